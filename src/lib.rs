//! Analyses for the neuroscience of orientation: a head-direction ring attractor, egocentric
//! bearing cells, and fMRI decoding.
//!
//! Data flows one way: bytes → [`io`] → [`data`] → science → report → figures. Angles are radians
//! counter-clockwise from +x, y is up, time is in seconds, and positive bearing is left. A name
//! that ends in `_deg` is in degrees.

pub mod cells;
pub mod data;
pub mod io;
pub mod math;
pub mod ring;
pub mod simulate;
pub mod voxels;
