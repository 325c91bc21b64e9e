//! Poisson neurons with planted tuning.

use crate::data::{SpikeTrain, Track};
use crate::math::angle::{bearing, distance};
use crate::math::random::Stream;
use rand::RngExt;
use rand_distr::Exp1;
use std::f64::consts::TAU;

/// A rate as a function of time, position and heading. Angles are radians, and a sharpness is a
/// von Mises concentration.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Untuned {
        rate_hz: f64,
    },
    /// A cosine of the bearing to `point`, which swings by `depth_hz` from peak to trough.
    Bearing {
        rate_hz: f64,
        depth_hz: f64,
        point: [f64; 2],
        preferred: f64,
    },
    Direction {
        peak_hz: f64,
        preferred: f64,
        sharpness: f64,
    },
    /// A Gaussian field with the standard deviation `width`.
    Place {
        peak_hz: f64,
        centre: [f64; 2],
        width: f64,
    },
    /// A place field times direction tuning, with no reference point.
    PlaceByDirection {
        peak_hz: f64,
        centre: [f64; 2],
        width: f64,
        preferred: f64,
        sharpness: f64,
    },
    /// A rate that swings slowly between half and one and a half times its mean.
    Drifting {
        rate_hz: f64,
        period_s: f64,
    },
}

impl Cell {
    /// The floor of the sharply tuned kinds, as a share of their peak.
    const FLOOR: f64 = 0.03;

    pub fn rate_hz(&self, time: f64, position: [f64; 2], heading: f64) -> f64 {
        let facing = |preferred: f64, sharpness: f64| {
            libm::exp(sharpness * (libm::cos(heading - preferred) - 1.0))
        };
        let near = |centre: [f64; 2], width: f64| {
            libm::exp(-0.5 * (distance(position, centre) / width).powi(2))
        };
        let floored = |tuning: f64| Self::FLOOR + (1.0 - Self::FLOOR) * tuning;
        match *self {
            Self::Untuned { rate_hz } => rate_hz,
            Self::Bearing {
                rate_hz,
                depth_hz,
                point,
                preferred,
            } => {
                rate_hz + depth_hz / 2.0 * libm::cos(bearing(position, heading, point) - preferred)
            }
            Self::Direction {
                peak_hz,
                preferred,
                sharpness,
            } => peak_hz * floored(facing(preferred, sharpness)),
            Self::Place {
                peak_hz,
                centre,
                width,
            } => peak_hz * floored(near(centre, width)),
            Self::PlaceByDirection {
                peak_hz,
                centre,
                width,
                preferred,
                sharpness,
            } => peak_hz * floored(near(centre, width)) * floored(facing(preferred, sharpness)),
            Self::Drifting { rate_hz, period_s } => {
                rate_hz * (1.0 + 0.5 * libm::sin(TAU * time / period_s))
            }
        }
    }

    /// What is planted, in words. `unit` follows each point.
    pub fn describe(&self, unit: &str) -> String {
        match self {
            Self::Bearing {
                point: [x, y],
                preferred,
                ..
            } => {
                format!(
                    "a reference point at ({x}, {y}){unit}, preferred at a bearing of {:.0}°",
                    preferred.to_degrees()
                )
            }
            Self::Direction { preferred, .. } => format!(
                "a heading of {:.0}°, and no reference point",
                preferred.to_degrees()
            ),
            Self::Place { centre: [x, y], .. } => {
                format!("a place field at ({x}, {y}){unit}, and no reference point")
            }
            Self::PlaceByDirection { .. } => {
                "a place field times heading tuning, and no reference point".into()
            }
            Self::Untuned { .. } | Self::Drifting { .. } => "no tuning".into(),
        }
    }

    /// The reference point, if it has one.
    pub fn point(&self) -> Option<[f64; 2]> {
        match self {
            Self::Bearing { point, .. } => Some(*point),
            _ => None,
        }
    }

    pub fn fire(&self, name: &str, track: &Track, rng: &mut Stream) -> SpikeTrain {
        fire_at(name, track, rng, |time, position, heading| {
            self.rate_hz(time, position, heading)
        })
    }
}

/// Spikes along a path, at the rate of each frame until the next. Lost frames and gaps are silent.
/// The rate is a function of time, position and heading.
pub fn fire_at(
    name: &str,
    track: &Track,
    rng: &mut Stream,
    rate_hz: impl Fn(f64, [f64; 2], f64) -> f64,
) -> SpikeTrain {
    let longest = 5.0 * track.frame_period();
    let mut times = Vec::new();
    // The expected number of spikes still to pass before the next one.
    let mut wait: f64 = rng.sample(Exp1);
    for (i, frame) in track.time().windows(2).enumerate() {
        let heading = track.heading().map_or(0.0, |headings| headings[i]);
        let rate = rate_hz(frame[0], [track.x()[i], track.y()[i]], heading);
        if rate > 0.0 && track.x()[i].is_finite() {
            let expected = rate * (frame[1] - frame[0]).min(longest);
            while wait < expected {
                times.push(frame[0] + wait / rate);
                wait += rng.sample::<f64, _>(Exp1);
            }
            wait -= expected;
        }
    }
    SpikeTrain::new(name, times)
}
