//! The parts that screens are made of.

mod controls;
mod drop_zone;
mod exhibit;
mod plot;
mod progress;
mod review;
mod source;
mod table;

pub use controls::{Choice, Classes, Fold, NumberField, Picker, SeedField, Slider, TextField};
pub use drop_zone::DropZone;
pub use exhibit::{ExhibitView, hold};
pub use plot::{Plot, paint};
pub use progress::{Progress, Warnings};
pub use review::ReviewPanel;
pub use source::{SaveButtons, SourceBar};
pub use table::{DataTable, FoldedTable};
