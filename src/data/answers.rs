//! Trials of the orientation task, by people or by agents (Bernard 2024, section 3.2.5).

use serde::{Deserialize, Serialize};

use crate::math::angle::wrap;

/// One trial. Angles are counter-clockwise, and the landmark truly stands at 0°.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub participant: String,
    /// Such as an age group. Empty when there are no groups.
    pub group: String,
    pub delay_s: f64,
    /// The turn that a perfect answer takes.
    pub rotation_deg: Option<f64>,
    pub first_turn_deg: Option<f64>,
    /// The heading at the answer.
    pub answer_deg: f64,
    /// Where the participant placed the landmark after this trial's block.
    pub placed_deg: Option<f64>,
    /// The turn that the answer took.
    pub turned_deg: Option<f64>,
    pub movement: Movement,
}

/// How someone moved in a trial. Speeds are in °/s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Movement {
    pub turn_speed: Option<f64>,
    pub answer_speed: Option<f64>,
    /// 1 if the answer went the long way round and 0 if not, or a share between them.
    pub full_circle: Option<f64>,
}

/// The part of a trial that agents can take their habits from.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Moved {
    pub participant: String,
    pub rotation_deg: Option<f64>,
    pub first_turn_deg: Option<f64>,
    pub movement: Movement,
}

impl Answer {
    pub fn moved(&self) -> Moved {
        Moved {
            participant: self.participant.clone(),
            rotation_deg: self.rotation_deg,
            first_turn_deg: self.first_turn_deg,
            movement: self.movement,
        }
    }

    /// The absolute error, measured from where the participant placed the landmark.
    pub fn error_deg(&self) -> f64 {
        let off = self.answer_deg - self.placed_deg.unwrap_or(0.0);
        wrap(off.to_radians()).abs().to_degrees()
    }

    /// Whether the trial has the long delay. The short one is 0 s for people and 1 s for agents.
    pub fn is_delayed(&self) -> bool {
        self.delay_s > 1.0
    }
}
