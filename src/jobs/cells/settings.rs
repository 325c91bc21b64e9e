//! The settings of a job on cells.

use crate::cells::{Part, Rules};
use crate::jobs::path_check;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub preset: Rules,
    /// If absent, the preset's.
    pub surrogates: Option<usize>,
    /// The parts to compute.
    pub only: Vec<Part>,
    /// Cells of each kind in the path check.
    pub planted: usize,
    /// The directions of distal landmarks from the arena's centre.
    pub landmarks_deg: Vec<f64>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            preset: Rules::Sound,
            surrogates: None,
            only: vec![
                Part::Bearing,
                Part::Verdict,
                Part::Direction,
                Part::Place,
                Part::VectorField,
                Part::Maps,
            ],
            planted: path_check::PLANTED.default as usize,
            landmarks_deg: Vec::new(),
        }
    }
}

impl Settings {
    pub fn surrogates(&self) -> usize {
        self.surrogates.unwrap_or(self.preset.surrogates())
    }

    /// Adds parts. The population brings along those that it sums up.
    pub fn add(&mut self, parts: &[Part]) {
        self.only.extend(parts);
        if parts.contains(&Part::Population) {
            self.only.extend(
                [
                    Part::FIRST,
                    &[
                        Part::Verdict,
                        Part::Distance,
                        Part::Controls,
                        Part::Task,
                        Part::Goal,
                    ],
                ]
                .concat(),
            );
        }
        self.only.sort_unstable();
        self.only.dedup();
    }
}
