//! The factors of the ANOVA: the place, direction or bearing level of each bin
//! (Kunz et al. 2021, STAR Methods).

use super::Rules;
use crate::math::angle::{Resultant, wrap};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// Direction and bearing have levels of 30°, the first from −180° to −150°.
pub const ANGLES: usize = 12;
/// A level must be visited this many separate times.
const LEAST_RUNS: u32 = 5;
/// The level of a bin that takes no part.
pub const MISSING: u8 = u8::MAX;
/// Levels are closed on the left, also for a value that rounding has put this much short of an
/// edge. Headings in whole degrees lie on edges all the time.
const EDGE: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factor {
    pub levels: Vec<u8>,
    pub size: usize,
}

impl Factor {
    /// `size` equal levels from 0 to `end`, the last closed on both sides. Other values are missing.
    pub fn of_values(values: impl Iterator<Item = f64>, end: f64, size: usize) -> Self {
        Self {
            levels: values
                .map(|value| level(value / end, size).map_or(MISSING, |level| level as u8))
                .collect(),
            size,
        }
    }

    /// A grid of `side` squares a side, over `centre` ± `half`.
    pub fn place(positions: &[[f64; 2]], centre: [f64; 2], half: f64, side: usize) -> Self {
        let square = |position: &[f64; 2]| {
            let [column, row] = [0, 1]
                .map(|axis| level((position[axis] - centre[axis] + half) / (2.0 * half), side));
            column
                .zip(row)
                .map_or(MISSING, |(column, row)| (column * side + row) as u8)
        };
        Self {
            levels: positions.iter().map(square).collect(),
            size: side * side,
        }
    }

    /// `size` levels around the circle, from −180°.
    pub fn of_angles(angles: impl Iterator<Item = f64>, size: usize) -> Self {
        Self::of_values(angles.map(|angle| wrap(angle + EDGE) + PI), TAU, size)
    }

    /// `facing` holds the [`facing`] vector of each bin. Comparing the point's distances ahead and
    /// to the left gives the level without an arctangent.
    pub fn bearing(positions: &[[f64; 2]], facing: &[[f64; 2]], point: [f64; 2]) -> Self {
        let root3 = 3f64.sqrt();
        let level = |(&[x, y], &[cos, sin]): (&[f64; 2], &[f64; 2])| {
            let (dx, dy) = (point[0] - x, point[1] - y);
            // Standing on the point, it lies along +x, as atan2(0, 0) has it.
            let dx = if dx == 0.0 && dy == 0.0 { 1.0 } else { dx };
            let (ahead, left) = (dx * cos + dy * sin, dy * cos - dx * sin);
            let (side, depth) = (left.abs(), ahead.abs());
            let sector = u8::from(side * root3 > depth) + u8::from(side > depth * root3);
            let from_ahead = if ahead > 0.0 { sector } else { 5 - sector };
            if left > 0.0 {
                6 + from_ahead
            } else {
                5 - from_ahead
            }
        };
        Self {
            levels: positions.iter().zip(facing).map(level).collect(),
            size: ANGLES,
        }
    }

    /// One level for each group of samples: the most frequent, and of equals the lowest.
    pub fn majority(&self, groups: &[Range<usize>]) -> Self {
        let winner = |group: &Range<usize>| {
            let mut votes = [0u32; ANGLES];
            self.levels[group.clone()]
                .iter()
                .for_each(|&level| votes[usize::from(level)] += 1);
            (0..ANGLES)
                .rev()
                .max_by_key(|&level| votes[level])
                .unwrap_or(0) as u8
        };
        Self {
            levels: groups.iter().map(winner).collect(),
            size: ANGLES,
        }
    }

    /// Drops the levels that were visited too seldom. A visit is a run of equal levels.
    pub fn well_sampled(self) -> Self {
        let runs = count_runs(self.levels.iter().copied());
        self.without_rare(&runs)
    }

    /// Keeps the given bins alone, joins them, and drops the levels visited too seldom among them.
    pub fn well_sampled_within(&self, rows: &[bool]) -> Self {
        let inside = self.levels.iter().zip(rows).filter(|(_, inside)| **inside);
        self.on(rows)
            .without_rare(&count_runs(inside.map(|(&level, _)| level)))
    }

    fn without_rare(mut self, runs: &[u32; 256]) -> Self {
        if runs[..self.size]
            .iter()
            .any(|runs| (1..LEAST_RUNS).contains(runs))
        {
            let rare = self
                .levels
                .iter_mut()
                .filter(|level| runs[usize::from(**level)] < LEAST_RUNS);
            rare.for_each(|level| *level = MISSING);
        }
        self
    }

    /// The same factor, missing outside the given bins.
    pub fn on(&self, rows: &[bool]) -> Self {
        let level = |(&level, &inside): (&u8, &bool)| if inside { level } else { MISSING };
        Self {
            levels: self.levels.iter().zip(rows).map(level).collect(),
            size: self.size,
        }
    }

    /// How many bins have each level.
    pub fn occupancy(&self) -> Vec<f64> {
        self.sums((0..self.levels.len()).map(|bin| (bin, 1)))
    }

    /// The sum of the counts at each level.
    pub fn sums(&self, counts: impl Iterator<Item = (usize, u32)>) -> Vec<f64> {
        let mut sums = [0u32; 256];
        counts.for_each(|(bin, count)| sums[usize::from(self.levels[bin])] += count);
        sums[..self.size].iter().copied().map(f64::from).collect()
    }
}

/// The level of a share from 0 to 1.
pub fn level(share: f64, size: usize) -> Option<usize> {
    (-EDGE..=1.0 + EDGE)
        .contains(&share)
        .then(|| ((share * size as f64 + EDGE) as usize).min(size - 1))
}

fn count_runs(levels: impl Iterator<Item = u8>) -> [u32; 256] {
    let (mut runs, mut previous) = ([0; 256], MISSING);
    for level in levels {
        runs[usize::from(level)] += u32::from(level != previous);
        previous = level;
    }
    runs
}

/// The bins in which every factor has a level.
pub fn complete_rows(factors: &[&Factor]) -> Vec<bool> {
    let mut rows = vec![true; factors[0].levels.len()];
    for factor in factors {
        rows.iter_mut()
            .zip(&factor.levels)
            .for_each(|(row, &level)| *row &= level != MISSING);
    }
    rows
}

/// Each bin's heading as a unit vector, turned by a hair so that bearings on an edge fall into the
/// level that starts there.
pub fn facing(headings: &[f64]) -> Vec<[f64; 2]> {
    let turned = headings.iter().map(|heading| libm::sincos(heading - EDGE));
    turned.map(|(sin, cos)| [cos, sin]).collect()
}

/// The centre of an angular level.
pub fn centre(level: usize) -> f64 {
    -PI + TAU * (level as f64 + 0.5) / ANGLES as f64
}

/// The direction of Σ curveₖ·exp(i·centreₖ), given at least two levels. Taking the mean off first
/// changes nothing in a whole curve, and keeps a missing level from pushing the angle away from it.
/// The authors leave the mean on, and give a flat curve an angle too.
pub fn preferred_angle(curve: &[Option<f64>], rules: Rules) -> Option<f64> {
    let present: Vec<(usize, f64)> = (0..)
        .zip(curve)
        .filter_map(|(k, rate)| Some((k, (*rate)?)))
        .collect();
    let mean = present.iter().map(|(_, rate)| rate).sum::<f64>() / present.len() as f64;
    let mut sum = Resultant::default();
    present.iter().for_each(|&(level, rate)| {
        sum.add(
            centre(level),
            if rules.is_sound() { rate - mean } else { rate },
        )
    });
    let varies = present.iter().any(|(_, rate)| (rate - mean).abs() > 1e-9);
    (varies || (!rules.is_sound() && present.len() > 1)).then(|| sum.angle())
}
