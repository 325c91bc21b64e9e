//! The choices that the thesis leaves open: the shape of the connections and of the visual cue, the
//! velocity calibration, and how closely the equations are followed.

use serde::{Deserialize, Serialize};

use super::network::STEP;
use crate::data::{Invalid, Parameter};

pub const EXCITATION_WIDTH: Parameter = Parameter {
    key: "excitation-width",
    label: "Width of excitation",
    unit: "°",
    help: "The SD of the weights from the excitatory ring.",
    min: 5.0,
    max: 20.0,
    step: 0.5,
    whole: false,
    default: 10.5,
};

pub const INHIBITION_WIDTH: Parameter = Parameter {
    key: "inhibition-width",
    label: "Width of inhibition",
    help: "The SD of the weights from the inhibitory rings.",
    min: 45.0,
    max: 65.0,
    default: 52.0,
    ..EXCITATION_WIDTH
};

pub const INHIBITION_SHIFT: Parameter = Parameter {
    key: "inhibition-shift",
    label: "Shift of inhibition",
    help: "How far to each side of the bump the inhibition is centred.",
    min: 95.0,
    max: 125.0,
    default: 100.0,
    ..EXCITATION_WIDTH
};

/// The default is the thesis's network by the fast method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Design {
    pub wiring: Wiring,
    pub cue: Cue,
    /// Measures the velocity input instead of taking the thesis's. Other wiring always does.
    pub recalibrate: bool,
    pub method: Method,
}

impl Design {
    /// The thesis's network, step for step.
    pub const THESIS: Self = Self {
        wiring: Wiring::THESIS,
        cue: Cue::Normal,
        recalibrate: false,
        method: Method::Exact,
    };

    pub fn check(&self) -> Result<(), Invalid> {
        EXCITATION_WIDTH.check(self.wiring.excitation_width_deg)?;
        INHIBITION_WIDTH.check(self.wiring.inhibition_width_deg)?;
        INHIBITION_SHIFT.check(self.wiring.inhibition_shift_deg)?;
        Ok(())
    }

    /// Whether the velocity input is measured, and not the thesis's.
    pub fn is_recalibrated(&self) -> bool {
        self.recalibrate || self.wiring != Wiring::THESIS
    }
}

/// Gaussian connection profiles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Wiring {
    pub excitation_width_deg: f64,
    pub inhibition_width_deg: f64,
    pub inhibition_shift_deg: f64,
}

impl Wiring {
    /// Reconstructed: these widths give the thesis's bump, and a gain near 1 with its calibration.
    const THESIS: Self = Self {
        excitation_width_deg: EXCITATION_WIDTH.default,
        inhibition_width_deg: INHIBITION_WIDTH.default,
        inhibition_shift_deg: INHIBITION_SHIFT.default,
    };
}

impl Default for Wiring {
    fn default() -> Self {
        Self::THESIS
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    /// Steps of 2 ms, equal to the dense equations to single precision.
    Exact,
    /// Steps of 4 ms. A still phase ends once the network is at rest, and a rate acts through the
    /// noise in its weights to the nearest 0.01.
    #[default]
    Fast,
}

impl Method {
    pub(super) fn time_step(self) -> f64 {
        match self {
            Self::Exact => STEP,
            Self::Fast => 2.0 * STEP,
        }
    }

    /// How far a rate may move before the noise in its weights is applied to the change.
    pub(super) fn tolerance(self) -> f32 {
        match self {
            // Such a change moves the input by less than its rounding error.
            Self::Exact => 1e-5,
            Self::Fast => 0.01,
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
