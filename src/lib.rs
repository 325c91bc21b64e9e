//! Analyses for the neuroscience of orientation: a head-direction ring attractor, egocentric
//! bearing cells, and fMRI decoding.
//!
//! Data flows one way: bytes → [`io`] → [`data`] → [`ring`], [`cells`] or [`voxels`] → report →
//! [`figures`]. [`jobs`] is the one entry to all analyses. Angles are radians counter-clockwise
//! from +x, y is up, time is in seconds, and positive bearing is left. A name that ends in `_deg`
//! is in degrees.

pub mod cells;
pub mod data;
pub mod figures;
pub mod io;
pub mod jobs;
pub mod math;
pub mod ring;
pub mod share;
pub mod simulate;
pub mod voxels;
