//! The kinds of cell that the tests of bearing are scored on, drawn at random to suit an arena.

use super::Cell;
use crate::data::{Arena, Track};
use crate::math::random::Stream;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// At the effect size of Kunz et al. 2021: 2 Hz, and 1 Hz from peak to trough.
    Bearing,
    Untuned,
    Drifting,
    Direction,
    Place,
    PlaceByDirection,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self::Bearing,
        Self::Untuned,
        Self::Drifting,
        Self::Direction,
        Self::Place,
        Self::PlaceByDirection,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Bearing => "bearing",
            Self::Untuned => "untuned",
            Self::Drifting => "drifting",
            Self::Direction => "direction",
            Self::Place => "place",
            Self::PlaceByDirection => "place × direction",
        }
    }

    pub fn draw(self, arena: &Arena, track: &Track, rng: &mut Stream) -> Cell {
        let [start, end] = track.span();
        let (spot, preferred) = (anywhere(arena, rng), rng.random_range(-PI..PI));
        let (width, sharpness) = (
            arena.half() * rng.random_range(0.2..0.5),
            rng.random_range(1.0..4.0),
        );
        // A field's centre keeps off the walls.
        let centre = [0, 1].map(|axis| 0.8 * spot[axis] + 0.2 * arena.centre()[axis]);
        match self {
            Self::Bearing => Cell::Bearing {
                rate_hz: 2.0,
                depth_hz: 1.0,
                point: spot,
                preferred,
            },
            Self::Untuned => Cell::Untuned { rate_hz: 2.0 },
            Self::Drifting => Cell::Drifting {
                rate_hz: 2.0,
                period_s: (end - start) * rng.random_range(0.1..2.0),
            },
            Self::Direction => Cell::Direction {
                peak_hz: 15.0,
                preferred,
                sharpness: 2.0 * sharpness,
            },
            Self::Place => Cell::Place {
                peak_hz: 10.0,
                centre,
                width,
            },
            Self::PlaceByDirection => Cell::PlaceByDirection {
                peak_hz: 25.0,
                centre,
                width,
                preferred,
                sharpness,
            },
        }
    }
}

/// A uniform point of the arena; its centre if the outline is too thin to hit.
pub fn anywhere(arena: &Arena, rng: &mut Stream) -> [f64; 2] {
    let mut spots = (0..1000).map(|_| {
        arena
            .centre()
            .map(|centre| centre + arena.half() * rng.random_range(-1.0..1.0))
    });
    spots
        .find(|&spot| arena.distance_outside(spot) == 0.0)
        .unwrap_or(arena.centre())
}
