//! A turn at constant speed in darkness.

use serde::{Deserialize, Serialize};

use super::network::{Network, steps};
use super::settings::Settings;
use crate::data::{Invalid, Parameter};
use crate::math::angle::wrap;

pub const SPEED: Parameter = Parameter {
    key: "speed",
    label: "Turning speed",
    unit: "°/s",
    help: "Positive is counter-clockwise.",
    min: -300.0,
    max: 300.0,
    step: 1.0,
    whole: false,
    default: 60.0,
};

pub const SECONDS: Parameter = Parameter {
    key: "seconds",
    label: "Duration",
    unit: "s",
    help: "How long the simulation lasts.",
    min: 0.0,
    max: 3600.0,
    step: 1.0,
    whole: false,
    default: 3.0,
};

/// The bump at the end of a turn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Turn {
    /// How far it moved, whole laps included.
    pub turned_deg: f64,
    pub fwhm_deg: f64,
    pub peak: f64,
}

/// Turns a fresh network in darkness. The speed is in °/s, as [`SPEED`] gives it.
pub fn turn(settings: &Settings, speed_deg: f64, seconds: f64, seed: u32) -> Result<Turn, Invalid> {
    let speed = SPEED.check(speed_deg)?.to_radians();
    let seconds = SECONDS.check(seconds)?;
    let mut network = Network::new(settings, seed)?;
    let start = network.heading();
    let mut heading = start;
    for _ in 0..steps(seconds) {
        network.step(speed, None);
        heading += wrap(network.heading() - heading);
    }
    Ok(Turn {
        turned_deg: (heading - start).to_degrees(),
        fwhm_deg: network.width().to_degrees(),
        peak: network.peak(),
    })
}
