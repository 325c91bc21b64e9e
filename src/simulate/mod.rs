//! Paths, spikes and voxel patterns with known truth, for the examples and the tests.

mod examples;
mod goals;
mod kinds;
mod orientation;
mod path;
mod spikes;
mod studies;
mod task;

pub use examples::{EXAMPLES, Example, cells_example, example, voxels_example};
pub use goals::{REGIONS, goal_samples};
pub use kinds::{Kind, anywhere};
pub use orientation::{class_example, headings_example};
pub use path::{Trail, Walker, forage};
pub use spikes::{Cell, fire_at};
pub use task::{Effect, Task};
