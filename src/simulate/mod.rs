//! Paths, spikes and voxel patterns with known truth, for the examples and the tests.

mod examples;
mod goals;
mod orientation;
mod path;
mod spikes;

pub use examples::{Example, cells_example, voxels_example};
pub use goals::{REGIONS, goal_samples};
pub use orientation::{class_example, headings_example};
pub use path::forage;
pub use spikes::Cell;
