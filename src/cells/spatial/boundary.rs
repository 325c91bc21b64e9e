//! The egocentric boundary map: firing against the bearing and distance at which a wall lies.
//!
//! Every time bin adds to one distance in each of 36 bearings. The test statistic is the length of the
//! map's mean vector over bearing.

use crate::cells::factor::{Factor, MISSING};
use crate::cells::{BIN_SECONDS, Counts, Session};
use crate::math::angle::Resultant;
use crate::math::clusters::Grid;
use crate::math::stats::{argmax, finite};
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

/// Distances reach the arena's half-width.
const MAP: Grid = Grid {
    columns: 36,
    rows: 20,
    wraps: true,
};
/// The wall-anchored model sees a wall fade with distance over these lengths, in arena half-widths.
const FADES: [f64; 2] = [0.15, 0.5];

/// Rates over the wall's bearing (36 columns from −180°) and distance (20 rows), by column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BoundaryMap {
    pub largest_distance: f64,
    pub rates_hz: Vec<Option<f64>>,
    pub vector_length: f64,
    /// Among circular shifts. These remove all tuning, so place or direction tuning can lower it too.
    pub p: f64,
    pub preferred_deg: f64,
    /// Where the map peaks along the preferred bearing.
    pub preferred_distance: f64,
}

impl BoundaryMap {
    pub const GRID: Grid = MAP;
}

/// For each bearing, the distance level of the wall in every time bin.
#[derive(Debug)]
pub struct Rays(Vec<Factor>);

fn bearing_of(column: usize) -> f64 {
    -PI + TAU * (column as f64 + 0.5) / MAP.columns as f64
}

impl Rays {
    fn new(session: &Session) -> Self {
        let ray = |column: usize| {
            let (sin, cos) = libm::sincos(bearing_of(column));
            let poses = session.bins.positions().iter().zip(&session.facing);
            let distances = poses.map(|(&position, [x, y])| {
                session
                    .arena
                    .distance_along(position, [x * cos - y * sin, x * sin + y * cos])
            });
            Factor::of_values(distances, session.arena.half(), MAP.rows)
        };
        Self((0..MAP.columns).map(ray).collect())
    }

    /// The regressors of the wall-anchored model: two harmonics over bearing of the walls' nearness.
    pub fn columns(&self) -> Vec<Vec<f64>> {
        let mut columns = Vec::new();
        for fade in FADES {
            let mut nearness = [0.0; MISSING as usize + 1];
            (0..MAP.rows).for_each(|row| {
                nearness[row] = libm::exp(-(row as f64 + 0.5) / MAP.rows as f64 / fade)
            });
            for (harmonic, phase) in [(1.0, 0.0), (1.0, PI / 2.0), (2.0, 0.0), (2.0, PI / 2.0)] {
                let mut sums = vec![0.0; self.0[0].levels.len()];
                for (column, ray) in self.0.iter().enumerate() {
                    let weight =
                        libm::cos(harmonic * bearing_of(column) - phase) * TAU / MAP.columns as f64;
                    sums.iter_mut()
                        .zip(&ray.levels)
                        .for_each(|(sum, &level)| *sum += weight * nearness[usize::from(level)]);
                }
                columns.push(sums);
            }
        }
        columns
    }
}

impl Session {
    pub(in crate::cells) fn rays(&self) -> &Rays {
        self.cache.rays.get_or_init(|| Rays::new(self))
    }

    /// `None` without a heading or without spikes.
    pub fn boundary_map(&self, counts: &Counts, shifts: &[usize]) -> Option<BoundaryMap> {
        let rays = self.has_heading().then(|| &self.rays().0)?;
        let smooth = |values: &[f64]| MAP.blur(values, 1.0, 2);
        let bins: Vec<f64> = rays.iter().flat_map(Factor::occupancy).collect();
        let time = smooth(&bins);
        let map = |shift: usize| -> Vec<f64> {
            let spikes = smooth(
                &rays
                    .iter()
                    .flat_map(|ray| ray.sums(counts.shifted(shift)))
                    .collect::<Vec<_>>(),
            );
            (0..bins.len())
                .map(|bin| {
                    if bins[bin] > 0.0 {
                        spikes[bin] / time[bin] / BIN_SECONDS
                    } else {
                        f64::NAN
                    }
                })
                .collect()
        };
        let mean_vector = |map: &[f64]| {
            let mut sum = Resultant::default();
            map.chunks(MAP.rows)
                .enumerate()
                .for_each(|(column, rates)| {
                    sum.add(
                        bearing_of(column),
                        rates.iter().filter(|rate| rate.is_finite()).sum(),
                    )
                });
            sum
        };
        let observed = map(0);
        let (vector, null): (_, Vec<f64>) = (
            mean_vector(&observed),
            shifts
                .iter()
                .map(|&shift| mean_vector(&map(shift)).length())
                .collect(),
        );
        let along = observed
            .chunks(MAP.rows)
            .nth(((vector.angle() + PI) / TAU * MAP.columns as f64) as usize % MAP.columns)?;
        Some(BoundaryMap {
            largest_distance: self.arena.half(),
            vector_length: finite(vector.length())?,
            p: self.rules.p(vector.length(), &null),
            preferred_deg: vector.angle().to_degrees(),
            preferred_distance: (argmax(along.iter().copied())? as f64 + 0.5) / MAP.rows as f64
                * self.arena.half(),
            rates_hz: observed.into_iter().map(finite).collect(),
        })
    }
}
