//! Passing work on and keeping it: the address, projects, review copies and the device's storage.

pub mod address;
pub mod keeping;
mod panel;
pub mod project;

pub use panel::SharePanel;
