//! What is measured on a set of trials (Bernard 2024, section 3.2.7).

use serde::{Deserialize, Serialize};

use crate::data::Answer;
use crate::math::angle::{Resultant, wrap};
use crate::math::stats::{finite, mean};

/// An answer that turns less than this keeps a fixed heading.
const FIXED_DEG: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Measure {
    /// The mean absolute error from the placed landmark (Figure 33).
    Error,
    /// That error over the size of the expected rotation, where it is not 0 (Figure 34).
    ErrorRatio,
    /// √(−2 ln R) of the uncorrected answers (Figure 36).
    CircularSd,
    /// The percentage of answers without a turn, where none was needed (Figure 35D).
    FixedHeading,
}

impl Measure {
    pub const ALL: [Self; 4] = [
        Self::Error,
        Self::ErrorRatio,
        Self::CircularSd,
        Self::FixedHeading,
    ];

    /// With its unit.
    pub fn label(self) -> &'static str {
        match self {
            Self::Error => "Corrected error (°)",
            Self::ErrorRatio => "Error ÷ rotation",
            Self::CircularSd => "Circular SD (°)",
            Self::FixedHeading => "Fixed-heading answers (%)",
        }
    }

    /// The factor that it is split by, besides the delay.
    pub fn factor(self) -> &'static str {
        match self {
            Self::FixedHeading => "first turn",
            _ => "rotation",
        }
    }

    /// A trial's level of that factor in whole degrees, or `None` if the trial does not count.
    pub(super) fn level(self, trial: &Answer) -> Option<i32> {
        // From −179 to 180, so that −180 and 180 are one level.
        let rotation = 180 - (180.0 - trial.rotation_deg?.round()).rem_euclid(360.0) as i32;
        match self {
            Self::Error | Self::CircularSd => Some(rotation),
            Self::ErrorRatio => (rotation != 0).then_some(rotation),
            Self::FixedHeading => {
                (rotation == 0).then(|| trial.first_turn_deg.unwrap_or(0.0).abs().round() as i32)
            }
        }
    }

    /// Its value on trials that count. A circular SD needs two of them.
    pub(super) fn of(self, trials: &[&Answer]) -> Option<f64> {
        let average =
            |value: fn(&Answer) -> f64| mean(&trials.iter().map(|t| value(t)).collect::<Vec<_>>());
        finite(match self {
            Self::Error => average(Answer::error_deg),
            Self::ErrorRatio => average(|t| {
                t.error_deg()
                    / wrap(t.rotation_deg.unwrap_or(0.0).to_radians())
                        .abs()
                        .to_degrees()
            }),
            Self::CircularSd if trials.len() < 2 => f64::NAN,
            Self::CircularSd => {
                let sum: Resultant = trials.iter().map(|t| t.answer_deg.to_radians()).collect();
                (-2.0 * libm::log(sum.length().min(1.0)))
                    .abs()
                    .sqrt()
                    .to_degrees()
            }
            Self::FixedHeading => average(|t| {
                // The trial starts on the landmark, so the answer itself tells the turn.
                let turned = t
                    .turned_deg
                    .unwrap_or(wrap(t.answer_deg.to_radians()).to_degrees());
                100.0 * f64::from(turned.abs() < FIXED_DEG)
            }),
        })
    }
}
