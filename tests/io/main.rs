//! Tests of the import. They also run in WebAssembly, where `usize` has 32 bits.

#[cfg(not(target_arch = "wasm32"))]
#[path = "../common/mod.rs"]
mod common;

mod damage;
mod events;
mod formats;
mod heading;
mod limits;
#[cfg(not(target_arch = "wasm32"))]
mod public;
mod review;
mod scans;
mod spikes;
mod support;
mod text;
mod tracking;
mod voxels;
