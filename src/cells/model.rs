//! The null model of the verdict: a Poisson regression on heading harmonics and place bumps.
//!
//! Its log link makes place and direction multiply, and six harmonics follow sharp direction tuning.
//! It thus covers the two kinds of cell that the additive, 30° ANOVA mistakes for bearing cells.

use super::poisson::{Fit, Problem};
use super::score::{Patches, ScoreTest, unit_vector};
use super::{Counts, Session};
use crate::data::Invalid;
use crate::math::{linalg::Cholesky, stats::argmax};
use std::{f64::consts::LN_2, ops::Range};

/// Consecutive blocks of bins are dealt to the folds in turn.
pub const BLOCKS: usize = 50;
const FOLDS: usize = 10;
const HEADING_HARMONICS: usize = 6;
/// Gaussian place bumps per side of the arena, and their SD in arena half-widths.
const BUMPS: usize = 6;
const BUMP_WIDTH: f64 = 0.33;
/// Which columns are which.
pub const DIRECTION: Range<usize> = 1..1 + 2 * HEADING_HARMONICS;
pub const PLACE: Range<usize> = DIRECTION.end..DIRECTION.end + BUMPS * BUMPS;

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

/// The null model, fitted to all bins or to one fold's training bins.
pub struct Null<'a> {
    pub session: &'a Session,
    patches: &'a Patches,
    pub problem: Problem<'a>,
    pub fit: Fit,
    hessian: Cholesky,
    /// Its lower triangle before factorising.
    curvature: Vec<Vec<f64>>,
}

impl<'a> Null<'a> {
    pub fn new(session: &'a Session, counts: &Counts) -> Result<Self, Invalid> {
        session.check_path()?;
        session.check_cell(counts)?;
        let Regressors { columns, patches } = session
            .cache
            .regressors
            .get_or_init(|| Regressors::new(session));
        let problem = Problem {
            columns: columns.iter().map(Vec::as_slice).collect(),
            counts: counts.per_bin().iter().copied().map(f64::from).collect(),
            training: columns[0][..].into(),
        };
        let fit = problem.solve_afresh();
        let curvature = problem.hessian(&fit);
        Ok(Self {
            session,
            patches,
            hessian: Cholesky::new(curvature.clone()),
            curvature,
            problem,
            fit,
        })
    }

    /// The bins of a block.
    pub fn block(&self, block: usize) -> Range<usize> {
        let edge = |block: usize| {
            (block as u64 * self.session.bins.len() as u64).div_ceil(BLOCKS as u64) as usize
        };
        edge(block)..edge(block + 1)
    }

    /// The model of each fold. This fit is only where each one's search starts.
    pub fn folds(&self) -> impl Iterator<Item = Self> {
        (0..FOLDS).map(|fold| {
            let mut training = self.problem.training.to_vec();
            (fold..BLOCKS)
                .step_by(FOLDS)
                .for_each(|block| training[self.block(block)].fill(0.0));
            // The search starts with this fit's Hessian less that of the held-out bins, which is cheap.
            let held_out = Problem {
                training: training.iter().map(|used| 1.0 - used).collect(),
                ..self.problem.clone()
            }
            .hessian(&self.fit);
            let less = |(i, (all, part)): (usize, (&Vec<f64>, Vec<f64>))| {
                (0..=i)
                    .map(|j| all[j] - part[j] + f64::from(i == j && i > 0))
                    .collect()
            };
            let problem = Problem {
                training: training.into(),
                ..self.problem.clone()
            };
            let fit = problem.solve(
                self.fit.clone(),
                Cholesky::new(self.curvature.iter().zip(held_out).enumerate().map(less)),
            );
            let curvature = problem.hessian(&fit);
            Self {
                hessian: Cholesky::new(curvature.clone()),
                curvature,
                problem,
                fit,
                ..*self
            }
        })
    }

    /// A fit's log likelihood on the bins that this fold holds out.
    pub fn held_out_bits(&self, fit: &Fit) -> f64 {
        let held_out = self
            .problem
            .training
            .iter()
            .enumerate()
            .filter(|(_, used)| **used == 0.0);
        held_out
            .map(|(bin, _)| fit.log_likelihood(&self.problem.counts, bin))
            .sum::<f64>()
            / LN_2
    }

    pub fn score_test(&self) -> ScoreTest<'_> {
        ScoreTest::new(
            self.patches,
            &self.session.facing,
            &self.problem,
            &self.fit,
            &self.hessian,
        )
    }

    /// The candidate that scores best on the training bins.
    pub fn best_candidate(&self) -> [f64; 2] {
        let (test, candidates) = (self.score_test(), self.session.candidates());
        candidates[argmax(candidates.iter().map(|&point| test.at(point))).unwrap_or(0)]
    }

    /// The first two harmonics of the bearing to a point.
    pub fn bearing_columns(&self, point: [f64; 2]) -> Vec<Vec<f64>> {
        let bearing = |(&position, &[cos, sin]): (&[f64; 2], &[f64; 2])| {
            let [x, y] = unit_vector(position, point);
            [x * cos + y * sin, y * cos - x * sin]
        };
        harmonics(
            &self
                .session
                .bins
                .positions()
                .iter()
                .zip(&self.session.facing)
                .map(bearing)
                .collect::<Vec<_>>(),
            2,
        )
    }

    /// The model refitted with further columns.
    pub fn with(&self, added: &[Vec<f64>]) -> Fit {
        let mut full = self.problem.clone();
        full.columns.extend(added.iter().map(Vec::as_slice));
        let mut start = self.fit.clone();
        start.coefficients.resize(full.columns.len(), 0.0);
        let hessian = self
            .hessian
            .clone()
            .extended(full.hessian_rows(&start, self.problem.columns.len()));
        full.solve(start, hessian)
    }
}
