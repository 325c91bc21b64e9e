//! The orientation task for people, and the analysis of its tables (Bernard 2024, chapter 2).

mod analysis;
mod errors;
mod game;
mod measure;
mod progress;

pub use analysis::{Analysis, Cell, Comparison, Summary, analyse};
pub use errors::{Errors, errors_by_person};
pub use game::{Feedback, Game, Scene, Stage};
pub use measure::Measure;
pub use progress::{Length, Progress};
