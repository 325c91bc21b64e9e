//! The analyses of Kunz et al. 2021 that need a table of trials.

mod courses;
mod goal;
mod memory;
mod objects;
mod transport;

pub use courses::{Contrast, TimeCourse};
pub use goal::GoalTuning;
pub use memory::{MemoryTuning, Performance, performance};
pub use transport::TransportTuning;
