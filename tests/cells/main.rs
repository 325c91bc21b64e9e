//! The single-neuron analyses, against statsmodels, real recordings and planted truth.

#[path = "../common/mod.rs"]
mod common;
mod planted;
mod properties;
mod real;
mod reference;
