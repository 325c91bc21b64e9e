//! The ring attractor against its plain dense form and the values of Bernard 2024.

#[path = "../common/mod.rs"]
mod common;
mod dense;
mod experiments;
mod game;
mod model;
mod tables;
