//! One module per route.

pub mod cells;
pub mod ring;
pub mod voxels;
