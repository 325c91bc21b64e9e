//! Poisson regression with a log link and a ridge penalty of 1 on all but the first column.
//!
//! It is Newton's method, except that a factorised Hessian is kept for as long as it converges
//! quickly. That changes the cost and not the optimum, which is unique.

use crate::math::linalg::{Cholesky, add_scaled, dot};
use std::rc::Rc;

/// The fit ends when twice the log likelihood still to be gained is below this.
const TOLERANCE: f64 = 1e-6;
const MOST_STEPS: usize = 100;

/// Counts, and the regressors that may explain them. The first regressor is the constant.
#[derive(Clone)]
pub struct Problem<'a> {
    pub columns: Vec<&'a [f64]>,
    pub counts: Rc<[f64]>,
    /// 1 for a training bin and 0 for a held-out one.
    pub training: Rc<[f64]>,
}

#[derive(Clone)]
pub struct Fit {
    pub coefficients: Vec<f64>,
    /// The log of the expected count in every bin, held-out ones too.
    pub log_means: Vec<f64>,
    pub means: Vec<f64>,
}

impl Fit {
    /// The log likelihood of one bin, without the term that depends on its count alone.
    pub fn log_likelihood(&self, counts: &[f64], bin: usize) -> f64 {
        counts[bin] * self.log_means[bin] - self.means[bin]
    }
}

impl Problem<'_> {
    /// The model with these coefficients, and zeros for any further columns.
    pub fn at(&self, mut coefficients: Vec<f64>) -> Fit {
        coefficients.resize(self.columns.len(), 0.0);
        let mut log_means = vec![0.0; self.counts.len()];
        for (column, &coefficient) in self.columns.iter().zip(&coefficients) {
            add_scaled(&mut log_means, coefficient, column);
        }
        let means = log_means.iter().copied().map(libm::exp).collect();
        Fit {
            coefficients,
            log_means,
            means,
        }
    }

    /// The best constant rate. Half a spike stands in for none, which has no logarithm.
    pub fn constant(&self) -> Fit {
        let spikes = dot(&self.counts, &self.training).max(0.5);
        self.at(vec![libm::log(
            spikes / dot(&self.training, &self.training),
        )])
    }

    /// The rows of the penalised Hessian's lower triangle, from column `first` on.
    pub fn hessian_rows(&self, fit: &Fit, first: usize) -> Vec<Vec<f64>> {
        /// Bins per pass, few enough that all columns' stretches stay in cache.
        const STRETCH: usize = 512;
        let penalty = |i: usize| (0..=i).map(|j| f64::from(i == j && i > 0)).collect();
        let mut rows: Vec<Vec<f64>> = (first..self.columns.len()).map(penalty).collect();
        let weights: Vec<f64> = fit
            .means
            .iter()
            .zip(&*self.training)
            .map(|(mean, used)| mean * used)
            .collect();
        for (stretch, weights) in weights.chunks(STRETCH).enumerate() {
            let from = stretch * STRETCH;
            for (row, column) in rows.iter_mut().zip(&self.columns[first..]) {
                let weighted: Vec<f64> = weights
                    .iter()
                    .zip(&column[from..])
                    .map(|(w, x)| w * x)
                    .collect();
                row.iter_mut()
                    .zip(&self.columns)
                    .for_each(|(entry, other)| *entry += dot(&weighted, &other[from..]));
            }
        }
        rows
    }

    /// Count minus expectation in the training bins, and 0 elsewhere.
    pub fn residuals(&self, fit: &Fit) -> Vec<f64> {
        let bins = self.counts.iter().zip(&fit.means).zip(&*self.training);
        bins.map(|((count, mean), used)| (count - mean) * used)
            .collect()
    }

    /// The optimum, from a start and a guess at the Hessian there.
    pub fn solve(&self, mut fit: Fit, mut hessian: Cholesky) -> Fit {
        let (mut objective, mut last_decrement) = (self.objective(&fit), f64::INFINITY);
        for _ in 0..MOST_STEPS {
            let residuals = self.residuals(&fit);
            let mut gradient: Vec<f64> = self
                .columns
                .iter()
                .map(|column| dot(column, &residuals))
                .collect();
            add_scaled(&mut gradient[1..], -1.0, &fit.coefficients[1..]);
            let newton = |hessian: &Cholesky| {
                let mut step = gradient.clone();
                hessian.solve(&mut step);
                (dot(&step, &gradient), step)
            };
            let (mut decrement, mut step) = newton(&hessian);
            if decrement < TOLERANCE {
                break;
            }
            if decrement > 0.2 * last_decrement {
                hessian = Cholesky::new(self.hessian_rows(&fit, 0));
                (decrement, step) = newton(&hessian);
            }
            last_decrement = decrement;
            let trials = (0..40).map(|halvings| {
                let mut coefficients = fit.coefficients.clone();
                add_scaled(&mut coefficients, 0.5f64.powi(halvings), &step);
                let trial = self.at(coefficients);
                (self.objective(&trial), trial)
            });
            match { trials }.find(|(value, _)| *value > objective) {
                Some(better) => (objective, fit) = better,
                None => break,
            }
        }
        fit
    }

    /// The optimum, from the constant rate.
    pub fn solve_afresh(&self) -> Fit {
        let start = self.constant();
        let hessian = Cholesky::new(self.hessian_rows(&start, 0));
        self.solve(start, hessian)
    }

    fn objective(&self, fit: &Fit) -> f64 {
        let bins = self
            .training
            .iter()
            .enumerate()
            .map(|(bin, used)| used * fit.log_likelihood(&self.counts, bin));
        bins.sum::<f64>() - 0.5 * dot(&fit.coefficients[1..], &fit.coefficients[1..])
    }
}
