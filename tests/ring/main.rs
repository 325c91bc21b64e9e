//! The ring attractor against its plain dense form and the values of Bernard 2024.

mod dense;
mod model;
