//! Files to checked data: bytes → named arrays (one reader per format) → roles → [`crate::data`].

mod review;
mod source;

pub use review::{Choices, Finding, Fix, Found, ImportOption, Imported, Offer, Review, Warning};
pub use source::{Source, Storage};
