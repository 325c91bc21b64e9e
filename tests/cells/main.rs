//! The single-neuron analyses, against statsmodels, real recordings and planted truth.

#[path = "../common/checks.rs"]
mod checks;
#[path = "../common/mod.rs"]
mod common;
mod further;
mod planted;
mod population;
mod properties;
mod published;
mod real;
mod reference;
mod spatial;
mod support;
