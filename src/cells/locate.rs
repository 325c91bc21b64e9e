//! The continuous reference point, where the score test peaks, and its confidence region.
//!
//! The region holds the points whose score falls short of the peak by no more than the true point's
//! does in 95% of block-bootstrap samples. A sample reweights the blocks of the full model's
//! residuals, which keeps slow changes of rate and bursts within them.

use super::model::{BLOCKS, Null};
use super::score::Piece;
use super::{Counts, Session};
use crate::data::Invalid;
use crate::math::stats::{argmax, extent, quantile};
use crate::math::{polygon::convex_hull, random::Stream};
use rand::RngExt;

/// A search grid has this many steps from its middle to its edge.
const STEPS: i32 = 11;
/// How far outside the arena a point may lie, and the search's last step, in arena half-widths.
const MARGIN: f64 = 0.05;
const PRECISION: f64 = 0.002;
const RESAMPLES: usize = 400;
/// A region that fills less of its grid's width than this is sought again on a finer one.
const LEAST_FILL: f64 = 0.4;
const MOST_ZOOMS: usize = 2;

impl Session {
    /// The verdict's reference point, without its cross-validation.
    pub fn locate(&self, counts: &Counts) -> Result<[f64; 2], Invalid> {
        Ok(Null::new(self, counts)?.locate())
    }
}

impl Null<'_> {
    pub fn locate(&self) -> [f64; 2] {
        let (test, arena) = (self.score_test(), &self.session.arena);
        let best = |points: Vec<[f64; 2]>| {
            argmax(points.iter().map(|&point| test.at(point))).map(|index| points[index])
        };
        let mut step = arena.half() / f64::from(STEPS);
        let mut point = best(self.grid(arena.centre(), step, STEPS)).unwrap_or(arena.centre());
        while step > PRECISION * arena.half() {
            step /= 2.0;
            point = best(self.grid(point, step, 1)).unwrap_or(point);
        }
        point
    }

    /// The corners of a convex region around `point`.
    pub fn region(&self, point: [f64; 2], rng: &mut Stream) -> Vec<[f64; 2]> {
        let (test, arena) = (self.score_test(), &self.session.arena);
        let residuals = self
            .problem
            .residuals(&self.with(&self.bearing_columns(point)));
        let pieces: Vec<Piece> = (0..BLOCKS)
            .map(|block| {
                test.piece(
                    &self.session.facing,
                    &self.problem,
                    &residuals,
                    self.block(block),
                )
            })
            .collect();
        // How many times more than once each block is drawn.
        let mut resamples = vec![[-1.0; BLOCKS]; RESAMPLES];
        resamples
            .iter_mut()
            .for_each(|extra| (0..BLOCKS).for_each(|_| extra[rng.random_range(0..BLOCKS)] += 1.0));
        // A point's observed score, followed by its score in each sample.
        let scores = |point: [f64; 2]| -> Vec<f64> {
            let (observed, blocks) = test.split(point, &pieces);
            let resampled = |extra: &[f64; BLOCKS]| {
                blocks
                    .iter()
                    .zip(extra)
                    .fold(observed, |[u, v], ([a, b], w)| [u + w * a, v + w * b])
            };
            [observed]
                .into_iter()
                .chain(resamples.iter().map(resampled))
                .map(|[u, v]| u * u + v * v)
                .collect()
        };

        let at_point = scores(point);
        let (mut middle, mut reach, mut hull) = (arena.centre(), arena.half(), Vec::new());
        for _ in 0..=MOST_ZOOMS {
            let step = reach / f64::from(STEPS);
            let nodes: Vec<([f64; 2], Vec<f64>)> = self
                .grid(middle, step, STEPS)
                .into_iter()
                .map(|node| (node, scores(node)))
                .collect();
            let shortfall = |sample: usize| {
                nodes
                    .iter()
                    .map(|(_, scores)| scores[sample] - at_point[sample])
                    .fold(0.0, f64::max)
            };
            let least = at_point[0] - quantile((1..=RESAMPLES).map(shortfall), 0.95).unwrap_or(0.0);
            let inside = nodes
                .iter()
                .filter(|(_, scores)| scores[0] >= least)
                .map(|(node, _)| *node)
                .chain([point]);
            // The edge lies between the last node inside and the first outside.
            let halfway = |[x, y]: [f64; 2]| {
                [[-0.5, 0.0], [0.5, 0.0], [0.0, -0.5], [0.0, 0.5]]
                    .map(|[u, v]| [x + u * step, y + v * step])
            };
            hull = convex_hull(inside.flat_map(halfway).collect());
            let spans = [0, 1]
                .map(|axis| extent(hull.iter().map(|corner| corner[axis])).unwrap_or_default());
            let size = spans
                .iter()
                .map(|[low, high]| (high - low) / 2.0)
                .fold(0.0, f64::max);
            if size >= LEAST_FILL * reach {
                break;
            }
            (middle, reach) = (
                spans.map(|[low, high]| (low + high) / 2.0),
                1.5 * size + step,
            );
        }
        hull
    }

    /// The nodes of a square grid that lie in or just outside the arena.
    fn grid(&self, [x, y]: [f64; 2], step: f64, steps: i32) -> Vec<[f64; 2]> {
        let offsets = || (-steps..=steps).map(|k| f64::from(k) * step);
        let arena = &self.session.arena;
        let nodes = offsets().flat_map(|u| offsets().map(move |v| [x + u, y + v]));
        nodes
            .filter(|&node| arena.distance_outside(node) <= MARGIN * arena.half())
            .collect()
    }
}
