//! PLS decoding, against scikit-learn 1.9 and on awkward tables.

#[path = "../common/mod.rs"]
mod common;
mod guards;
mod reference;
