//! A turn at constant speed in darkness.

use serde::{Deserialize, Serialize};

use super::head::{Head, Light};
use super::network::Network;
use super::settings::Settings;
use crate::data::{Invalid, Parameter};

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
    let mut head = Head::new(Network::new(settings, seed)?, 0.0);
    let start = head.decoded;
    head.spin(speed, seconds, Light::Off);
    Ok(Turn {
        turned_deg: (head.decoded - start).to_degrees(),
        fwhm_deg: head.network.width().to_degrees(),
        peak: head.network.peak(),
    })
}
