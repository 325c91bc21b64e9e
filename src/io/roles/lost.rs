//! Tells the values that trackers write for a lost LED from true visits to the same place.

use super::shape;
use crate::math::stats::{extent, quantile};
use std::f64::consts::TAU;

/// The usual stand-ins for "not seen".
pub const STAND_INS: [f64; 10] = [
    -1.0, 0.0, 255.0, 1023.0, -99.0, -999.0, 999.0, -9999.0, 9999.0, 65535.0,
];

/// Whether the marked rows are mostly entered and left by a jump.
fn is_jumped_to(
    rows: usize,
    marked: impl Fn(usize) -> bool,
    is_jump: impl Fn(usize) -> Option<bool>,
) -> bool {
    let borders = (1..rows)
        .filter(|&row| marked(row) != marked(row - 1))
        .filter_map(is_jump);
    let (jumps, all) = borders.fold((0, 0), |(jumps, all), jump| {
        (jumps + usize::from(jump), all + 1)
    });
    2 * jumps > all
}

/// One marker's coordinates.
pub struct Points {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// A step that the animal does not make in one frame.
    jump: f64,
}

impl Points {
    pub fn new(x: Vec<f64>, y: Vec<f64>) -> Self {
        let mut points = Self { x, y, jump: 0.0 };
        let plain = |row: usize| {
            !STAND_INS.contains(&points.x[row])
                && (!STAND_INS.contains(&points.y[row]) || points.y[row] == 0.0)
        };
        let steps = (1..points.x.len())
            .filter(|&row| plain(row) && plain(row - 1))
            .map(|row| points.step(row));
        let fast = quantile(steps.filter(|&step| step > 0.0), 0.95).unwrap_or(0.0);
        let size = |axis: &[f64]| {
            extent(shape::known(axis).filter(|v| !STAND_INS.contains(v)))
                .map_or(0.0, |[low, high]| high - low)
        };
        points.jump = (4.0 * fast)
            .min(0.2 * size(&points.x).max(size(&points.y)))
            .max(1.5 * fast);
        points
    }

    fn step(&self, row: usize) -> f64 {
        libm::hypot(self.x[row] - self.x[row - 1], self.y[row] - self.y[row - 1])
    }

    /// Whether the rows with `value` on both axes, or on just one, are out of the path's way.
    fn stands_apart(&self, value: f64, axes: usize) -> bool {
        let marked = |row: usize| {
            usize::from(self.x[row] == value) + usize::from(self.y[row] == value) == axes
        };
        let is_jump = |row: usize| {
            Some(self.step(row))
                .filter(|step| step.is_finite())
                .map(|step| step > self.jump)
        };
        is_jumped_to(self.x.len(), marked, is_jump)
    }

    pub fn is_lost_at(&self, value: f64) -> bool {
        let all = || shape::known(&self.x).chain(shape::known(&self.y));
        let only_negative = || value < 0.0 && all().all(|v| v >= 0.0 || v == value);
        all().any(|v| v == value)
            && (only_negative() || self.stands_apart(value, 2) || self.stands_apart(value, 1))
    }

    /// Blanks the rows that hold a stand-in, and counts them. One axis alone may pass through the
    /// same number, so such rows go only if they stand apart.
    pub fn blank(&mut self, value: f64) -> usize {
        let either = self.stands_apart(value, 1);
        let mut count = 0;
        for (x, y) in self.x.iter_mut().zip(&mut self.y) {
            if (*x == value && *y == value) || (either && (*x == value || *y == value)) {
                (*x, *y) = (f64::NAN, f64::NAN);
                count += 1;
            }
        }
        count
    }
}

/// Whether a value in a column of angles stands for "not seen".
pub fn angle_is_lost_at(angles: &[f64], value: f64) -> bool {
    let others = shape::known(angles).filter(|v| !STAND_INS.contains(v));
    let Some([low, high]) = extent(others).filter(|_| angles.contains(&value)) else {
        return false;
    };
    let turn = if low.abs().max(high) < 1.02 * TAU {
        TAU
    } else {
        360.0
    };
    let beyond = (value < 0.0 && (low >= 0.0 || value < low.min(-turn))) || value > high.max(turn);
    let is_jump = |row: usize| {
        let change = (angles[row] - angles[row - 1]).rem_euclid(turn);
        change
            .is_finite()
            .then(|| change.min(turn - change) > turn / 8.0)
    };
    // In a heading that jumps all the time, a jump marks nothing.
    let restless = || {
        4 * (1..angles.len())
            .filter(|&row| {
                is_jump(row) == Some(true) && angles[row] != value && angles[row - 1] != value
            })
            .count()
            > angles.len()
    };
    beyond || (is_jumped_to(angles.len(), |row| angles[row] == value, is_jump) && !restless())
}
