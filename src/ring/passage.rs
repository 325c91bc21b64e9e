//! A bump driven over dead neurons, in one ring and in three (Bernard 2024, Figure 41).

use serde::{Deserialize, Serialize};

use super::film::{Camera, Film};
use super::head::{Head, Light};
use super::network::{Network, Ring, STEP};
use super::zhang::SingleRing;
use crate::math::angle::wrap;

const FRAMES: usize = 160;
/// The single ring's dead cell, in degrees ahead of the bump.
const DEAD_CELL: usize = 90;
/// A bump has collapsed when its peak is under this.
const FLAT: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fate {
    /// It completed a lap.
    Passed,
    /// It kept its shape but did not complete the lap.
    Halted,
    Collapsed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Passage {
    pub fate: Fate,
    /// The headings that the dead cells of the ring that is read would prefer.
    pub dead_deg: Vec<f64>,
    pub film: Film,
}

/// Time for a lap and a quarter.
fn duration(speed_deg: f64) -> f64 {
    450.0 / speed_deg
}

impl Passage {
    fn new(film: Film, dead_deg: Vec<f64>) -> Self {
        let fate = if film.peak.last().is_some_and(|&peak| peak < FLAT) {
            Fate::Collapsed
        } else if film.decoded_deg.iter().any(|&heading| heading >= 360.0) {
            Fate::Passed
        } else {
            Fate::Halted
        };
        Self {
            fate,
            dead_deg,
            film,
        }
    }

    /// Zhang's ring, with one dead cell or intact. The speed is positive.
    pub fn single_ring(speed_deg: f64, with_dead_cell: bool) -> Self {
        let dead = with_dead_cell.then_some(DEAD_CELL);
        let mut ring = SingleRing::new(speed_deg, dead);
        let mut camera = Camera::new(0.0, duration(speed_deg) / FRAMES as f64, true);
        let mut decoded = 0.0;
        for step in 0..=(duration(speed_deg) / STEP).ceil() as usize {
            let time = step as f64 * STEP;
            if camera.is_due(time) {
                // A flat ring has no heading, so the last one stands.
                if ring.profile(decoded).peak() >= FLAT {
                    decoded += wrap(ring.heading() - decoded);
                }
                camera.shoot(
                    time,
                    (speed_deg * time).to_radians(),
                    decoded,
                    &ring.profile(decoded),
                );
            }
            ring.step();
        }
        Self::new(camera.film, dead.iter().map(|&cell| cell as f64).collect())
    }

    /// A fresh three-ring network in darkness. The speed is positive.
    pub fn three_rings(network: Network, speed_deg: f64) -> Self {
        let living = network.living(Ring::Excitatory);
        let dead = (0..living.len()).filter(|&cell| !living[cell]);
        let dead_deg = dead
            .map(|cell| 360.0 * cell as f64 / living.len() as f64)
            .collect();
        let mut head = Head::new(network, 0.0);
        head.record(duration(speed_deg) / FRAMES as f64, true);
        head.spin(
            speed_deg.to_radians(),
            duration(speed_deg) + STEP,
            Light::Off,
        );
        Self::new(head.take_film(), dead_deg)
    }
}
