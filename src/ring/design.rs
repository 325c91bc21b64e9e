//! The choices that the thesis leaves open: the shape of the connections and of the visual cue.

use serde::{Deserialize, Serialize};

/// Gaussian connection profiles, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Wiring {
    pub excitation_width_deg: f64,
    pub inhibition_width_deg: f64,
    pub inhibition_shift_deg: f64,
}

impl Default for Wiring {
    fn default() -> Self {
        Self {
            excitation_width_deg: 10.5,
            inhibition_width_deg: 52.0,
            inhibition_shift_deg: 100.0,
        }
    }
}

/// The visual input to the excitatory ring: a Gaussian on the true heading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cue {
    #[default]
    Normal,
    /// Resets the bump from any offset within a second, and widens it while lit.
    Strong,
}

impl Cue {
    /// The peak current, F_V · A_V, and the SD in radians.
    pub(super) fn shape(self) -> (f32, f32) {
        match self {
            Self::Normal => (10.0, 40f32.to_radians()),
            Self::Strong => (25.0, 30f32.to_radians()),
        }
    }
}
