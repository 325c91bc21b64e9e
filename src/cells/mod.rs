//! The tuning of single neurons. Make a [`Session`] from a path once, then test each cell on it.

mod anova;
mod bearing;
mod bins;
mod cluster;
mod direction;
mod factor;
mod frames;
mod heading;
mod lattice;
mod poisson;
mod rate_map;
mod score;
mod session;
mod tally;
mod vector_field;
mod verdict;

pub use bearing::{BearingTest, Tuning};
pub use bins::{BIN_SECONDS, Bins, Counts};
pub use direction::{DirectionTest, PlaceTest};
pub use frames::Frames;
pub use heading::HeadingCurve;
pub use rate_map::RateMap;
pub use session::{SURROGATES, Session};
pub use vector_field::VectorField;
pub use verdict::Verdict;
