//! Decoding of fMRI patterns. Make a [`Decoder`] from a table once, then cross-validate on it.

mod decoder;
mod folds;
mod pls;

pub use decoder::{COMPONENTS, Decoder, Decoding, PERMUTATIONS, Region, baseline, regions};
pub use folds::Scheme;
pub use pls::Limit;
