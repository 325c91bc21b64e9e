//! Goal tuning (Kunz et al. 2021, STAR Methods): is bearing to the objects' places special?
//!
//! The statistic is the largest bearing F over those places. Surrogates turn all places together
//! about the arena's centre and leave the spikes alone. A session's cells share the angles.

use crate::cells::candidates::CandidateDesigns;
use crate::cells::{Counts, Session};
use crate::math::random::Stream;
use crate::math::stats::finite;
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

/// Rotations per batch of designs, which bounds the memory.
const BATCH: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoalTuning {
    /// The bearing F at each object's place.
    pub f: Vec<Option<f64>>,
    /// The share of rotations whose largest F is below the true places'.
    pub rank: f64,
    pub p: f64,
}

impl Session {
    /// One result per cell; `None` where there are no places, or F is undefined at all of them.
    pub fn goal_tuning(&self, cells: &[Counts], rng: &mut Stream) -> Vec<Option<GoalTuning>> {
        let (objects, [cx, cy]) = (self.object_places(), self.arena.centre());
        let places: Vec<[f64; 2]> = objects.iter().flatten().copied().collect();
        if places.is_empty() || self.check_path().is_err() {
            return vec![None; cells.len()];
        }
        let rotations = self
            .rules
            .about(if self.rules.is_sound() { 200 } else { 1000 });
        let angles: Vec<f64> = [0.0]
            .into_iter()
            .chain((0..rotations).map(|_| rng.random_range(0.0..TAU)))
            .collect();
        let mut maps = vec![Vec::new(); cells.len()];
        for angles in angles.chunks(BATCH) {
            let turned = angles
                .iter()
                .copied()
                .map(libm::sincos)
                .flat_map(|(sin, cos)| {
                    places.iter().map(move |[x, y]| {
                        [
                            cx + (x - cx) * cos - (y - cy) * sin,
                            cy + (x - cx) * sin + (y - cy) * cos,
                        ]
                    })
                });
            let designs = CandidateDesigns::new(
                &[&self.place, &self.direction],
                turned.map(|point| self.bearing(point)),
            );
            maps.iter_mut()
                .zip(cells)
                .for_each(|(map, counts)| map.extend(designs.f_maps(counts, &[0]).concat()));
        }
        let summarise = |map: Vec<f64>| {
            let largest: Vec<f64> = map
                .chunks(places.len())
                .map(|f| f.iter().copied().fold(f64::NAN, f64::max))
                .collect();
            let (observed, null) = (finite(largest[0])?, &largest[1..]);
            let mut own = map.iter().copied();
            Some(GoalTuning {
                f: objects
                    .iter()
                    .map(|place| place.and_then(|_| finite(own.next()?)))
                    .collect(),
                rank: null.iter().filter(|&&other| other < observed).count() as f64
                    / null.len() as f64,
                p: self.rules.p(observed, null),
            })
        };
        maps.into_iter().map(summarise).collect()
    }
}
