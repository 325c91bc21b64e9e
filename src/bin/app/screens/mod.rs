//! One module per route.

pub mod cells;
pub mod lab;
pub mod ring;
pub mod ring_routes;
pub mod task;
pub mod voxels;
