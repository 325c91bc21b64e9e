//! The candidate reference points: a 12 × 12 lattice over the arena.

use super::Rules;
use crate::data::{Arena, Shape};
use crate::math::{angle::distance, clusters::Grid, stats::argmax};

pub(super) const GRID: Grid = Grid::square(12);

/// The candidates in order of rising x, and within each x of rising y.
#[derive(Clone, Debug)]
pub struct Lattice {
    /// Each candidate's bin in the whole grid.
    pub(super) nodes: Vec<usize>,
    pub points: Vec<[f64; 2]>,
    pub step: f64,
    pub(super) rules: Rules,
}

impl Lattice {
    pub fn new(arena: &Arena, rules: Rules) -> Self {
        let (centre, half, last) = (arena.centre(), arena.half(), (GRID.rows - 1) as f64);
        let step = half * rules.lattice().map_or(2.0 / last, |(step, _)| step);
        let is_kept = |point: [f64; 2]| match rules.lattice() {
            Some((_, reach)) => distance(point, centre) <= reach * half,
            // A circle's margin keeps the paper's 112 candidates.
            None if arena.shape() == Shape::Circle => arena.distance_outside(point) <= 0.05 * half,
            None => arena.distance_outside(point) <= 0.5 * step * (1.0 + 1e-9),
        };
        let coordinate =
            |axis: usize, index: usize| centre[axis] + (index as f64 - last / 2.0) * step;
        let all = (0..GRID.columns * GRID.rows).map(|node| {
            (
                node,
                [
                    coordinate(0, node / GRID.rows),
                    coordinate(1, node % GRID.rows),
                ],
            )
        });
        let (nodes, points) = all.filter(|&(_, point)| is_kept(point)).unzip();
        Self {
            nodes,
            points,
            step,
            rules,
        }
    }

    /// The weighted mean of a field's candidates. `weights` has one entry per candidate.
    pub fn centroid(&self, field: &[usize], weights: &[f64]) -> Option<[f64; 2]> {
        let sum = |value: &dyn Fn(usize) -> f64| {
            field
                .iter()
                .map(|&candidate| weights[candidate] * value(candidate))
                .sum::<f64>()
        };
        (!field.is_empty()).then(|| {
            [0, 1].map(|axis| sum(&|candidate| self.points[candidate][axis]) / sum(&|_| 1.0))
        })
    }

    /// The member of a field that is nearest to a point. Of equals it is the first, and in Study 2 the last.
    pub fn nearest(&self, field: &[usize], point: [f64; 2]) -> Option<usize> {
        let mut field = field.to_vec();
        if self.rules == Rules::Study2 {
            field.reverse();
        }
        // Whole units make equal distances equal.
        let closeness = |&candidate: &usize| {
            -(distance(self.points[candidate], point) / self.step * 1e9).round()
        };
        argmax(field.iter().map(closeness)).map(|member| field[member])
    }
}
