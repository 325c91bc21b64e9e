//! The verdict: does bearing predict spikes that the model has not seen?
//!
//! The published test is additive, so it passes cells whose place and direction tuning multiply, and
//! most sharply tuned direction cells. Here the null model is a Poisson regression on heading
//! harmonics and place bumps, which covers both. Each fold chooses its reference point on its own
//! training bins, adds bearing to that point, and is scored on the bins it held out.

use super::bins::Counts;
use super::poisson::{Fit, Problem};
use super::score::{Patches, ScoreTest, unit_vector};
use super::session::Session;
use crate::data::Invalid;
use crate::math::linalg::Cholesky;
use crate::math::stats::{argmax, signed_rank_p};
use serde::{Deserialize, Serialize};
use std::f64::consts::LN_2;

/// Consecutive blocks of bins are dealt to the folds in turn.
const BLOCKS: usize = 50;
const FOLDS: usize = 10;
const HEADING_HARMONICS: usize = 6;
/// Gaussian place bumps per side of the arena, and their SD in arena half-widths.
const BUMPS: usize = 6;
const BUMP_WIDTH: f64 = 0.33;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether `p` is at most 0.05 and `share` at least [`Verdict::LEAST_SHARE`].
    pub egocentric: bool,
    /// Bearing's part of all that the full model gains over a constant rate on held-out bins.
    pub share: f64,
    /// One-sided signed-rank test of the folds' gains.
    pub p: f64,
    /// The held-out log likelihood that bearing adds.
    pub gain_bits_per_spike: f64,
    /// The same for each fold, in bits.
    pub fold_gains_bits: Vec<f64>,
}

impl Verdict {
    pub const LEAST_SHARE: f64 = 0.1;
}

/// The null model's columns: the constant, the heading harmonics and the place bumps.
#[derive(Debug)]
pub(super) struct Regressors {
    columns: Vec<Vec<f64>>,
    patches: Patches,
}

impl Regressors {
    fn new(session: &Session) -> Self {
        let (centre, half) = (session.arena.centre(), session.arena.half());
        let profile = |axis: usize, bump: usize| -> Vec<f64> {
            let middle = centre[axis] + half * (2.0 * bump as f64 / (BUMPS - 1) as f64 - 1.0);
            let height = |at: &[f64; 2]| {
                libm::exp(-0.5 * ((at[axis] - middle) / (BUMP_WIDTH * half)).powi(2))
            };
            session.bins.positions().iter().map(height).collect()
        };
        let [along_x, along_y] = [0, 1].map(|axis| {
            (0..BUMPS)
                .map(|bump| profile(axis, bump))
                .collect::<Vec<_>>()
        });
        let mut columns = vec![vec![1.0; session.bins.len()]];
        columns.extend(harmonics(&session.facing, HEADING_HARMONICS));
        for x in &along_x {
            columns.extend(
                along_y
                    .iter()
                    .map(|y| x.iter().zip(y).map(|(x, y)| x * y).collect()),
            );
        }
        Self {
            columns,
            patches: Patches::new(session),
        }
    }
}

/// The columns cos θ, sin θ, cos 2θ, sin 2θ and so on, from each bin's (cos θ, sin θ).
fn harmonics(angles: &[[f64; 2]], count: usize) -> Vec<Vec<f64>> {
    let mut power = vec![[1.0, 0.0]; angles.len()];
    let mut columns = Vec::new();
    for _ in 0..count {
        for (z, [cos, sin]) in power.iter_mut().zip(angles) {
            *z = [z[0] * cos - z[1] * sin, z[0] * sin + z[1] * cos];
        }
        columns.extend([0, 1].map(|part| power.iter().map(|z| z[part]).collect()));
    }
    columns
}

impl Session {
    pub fn verdict(&self, counts: &Counts) -> Result<Verdict, Invalid> {
        self.check_path()?;
        self.check_cell(counts)?;
        let regressors = self.regressors.get_or_init(|| Regressors::new(self));
        let n = self.bins.len();
        let spikes: Vec<f64> = counts.per_bin().iter().copied().map(f64::from).collect();
        let everything = Problem {
            columns: regressors.columns.iter().map(Vec::as_slice).collect(),
            counts: &spikes,
            training: &regressors.columns[0],
        };
        // The fit to all bins is only where each fold's search starts.
        let start = everything.solve_afresh();
        let start_hessian = Cholesky::new(everything.hessian_rows(&start, 0));

        let (mut gains, mut explained) = (Vec::new(), 0.0);
        for fold in 0..FOLDS {
            let held_out = |bin: &usize| bin * BLOCKS / n % FOLDS == fold;
            let training: Vec<f64> = (0..n).map(|bin| f64::from(!held_out(&bin))).collect();
            let problem = Problem {
                training: &training,
                ..everything.clone()
            };
            let null = problem.solve(start.clone(), start_hessian.clone());
            let full = self.add_best_bearing(&regressors.patches, &problem, &null);
            let score = |fit: &Fit| {
                (0..n)
                    .filter(held_out)
                    .map(|bin| fit.log_likelihood(&spikes, bin))
                    .sum::<f64>()
                    / LN_2
            };
            gains.push(score(&full) - score(&null));
            explained += score(&full) - score(&problem.constant());
        }
        let gain: f64 = gains.iter().sum();
        let share = if gain > 0.0 {
            gain / explained.max(gain)
        } else {
            0.0
        };
        let p = signed_rank_p(&gains);
        Ok(Verdict {
            egocentric: p <= 0.05 && share >= Verdict::LEAST_SHARE,
            share,
            p,
            gain_bits_per_spike: gain / counts.total() as f64,
            fold_gains_bits: gains,
        })
    }

    /// Refits with two harmonics of bearing to the candidate that scores best on the training bins.
    fn add_best_bearing(&self, patches: &Patches, problem: &Problem, null: &Fit) -> Fit {
        let hessian = Cholesky::new(problem.hessian_rows(null, 0));
        let test = ScoreTest::new(patches, &self.facing, problem, null, &hessian);
        let point = self.candidates()
            [argmax(self.candidates().iter().map(|&point| test.at(point))).unwrap_or(0)];
        let bearing = |(&position, &[cos, sin]): (&[f64; 2], &[f64; 2])| {
            let [x, y] = unit_vector(position, point);
            [x * cos + y * sin, y * cos - x * sin]
        };
        let added = harmonics(
            &self
                .bins
                .positions()
                .iter()
                .zip(&self.facing)
                .map(bearing)
                .collect::<Vec<_>>(),
            2,
        );
        let mut full = problem.clone();
        full.columns.extend(added.iter().map(Vec::as_slice));
        let start = full.at(null.coefficients.clone());
        let hessian = hessian.extended(full.hessian_rows(&start, problem.columns.len()));
        full.solve(start, hessian)
    }
}
