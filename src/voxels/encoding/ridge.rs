//! Ridge regression from some runs, scored on another, for four voxels at once.
//!
//! With the z-scored regressors' products written as V E Vᵀ, the weights are V (E + λ)⁻¹ Vᵀ Zᵀy, so one
//! decomposition serves every λ. No prediction is formed: r = bᵀXᵀy / (√(bᵀXᵀXb) · ‖y‖).

use super::lambdas;
use crate::math::lanes::{Operator, pairs, quadratic};
use crate::math::linalg::{dot, eigen};
use crate::math::stats::{centred, mean};
use wide::f64x4;

/// One run's regressors about their means, their products, and those means.
pub struct Design {
    pub centred: Vec<Vec<f64>>,
    pub products: Vec<Vec<f64>>,
    means: Vec<f64>,
}

impl Design {
    pub fn new(regressors: &[Vec<f64>]) -> Self {
        let centred: Vec<Vec<f64>> = regressors.iter().map(|column| centred(column)).collect();
        Self {
            products: centred
                .iter()
                .map(|a| centred.iter().map(|b| dot(a, b)).collect())
                .collect(),
            means: regressors.iter().map(|column| mean(column)).collect(),
            centred,
        }
    }

    fn rows(&self) -> f64 {
        self.centred[0].len() as f64
    }
}

pub struct Ridge {
    strengths: Vec<f64>,
    /// Vᵀ over the regressors' SDs, and its transpose.
    forward: Operator<f64x4>,
    back: Operator<f64x4>,
    /// For each λ, what gives a held-out prediction's product with the data, and with itself.
    agreement: Operator<f64x4>,
    power: Operator<f64x4>,
}

impl Ridge {
    pub fn new(training: &[&Design], held_out: &Design) -> Self {
        let (size, rows) = (
            held_out.means.len(),
            training.iter().map(|run| run.rows()).sum::<f64>(),
        );
        let grand: Vec<f64> = (0..size)
            .map(|k| {
                training
                    .iter()
                    .map(|run| run.rows() * run.means[k])
                    .sum::<f64>()
                    / rows
            })
            .collect();
        let scatter = |i: usize, j: usize| {
            training
                .iter()
                .map(|run| {
                    run.products[i][j]
                        + run.rows() * (run.means[i] - grand[i]) * (run.means[j] - grand[j])
                })
                .sum::<f64>()
        };
        let scales: Vec<f64> = (0..size)
            .map(|k| {
                if scatter(k, k) > 1e-200 {
                    ((rows - 1.0) / scatter(k, k)).sqrt()
                } else {
                    0.0
                }
            })
            .collect();
        let (strengths, vectors): (Vec<f64>, Vec<Vec<f64>>) =
            eigen(size, |i, j| scatter(i, j) * scales[i] * scales[j])
                .into_iter()
                .unzip();
        let forward: Vec<Vec<f64>> = vectors
            .iter()
            .map(|vector| {
                vector
                    .iter()
                    .zip(&scales)
                    .map(|(v, scale)| v * scale)
                    .collect()
            })
            .collect();
        let images: Vec<Vec<f64>> = forward
            .iter()
            .map(|row| {
                held_out
                    .products
                    .iter()
                    .map(|products| dot(products, row))
                    .collect()
            })
            .collect();
        let shrinks: Vec<Vec<f64>> = lambdas()
            .iter()
            .map(|lambda| {
                strengths
                    .iter()
                    .map(|strength| 1.0 / (strength + lambda))
                    .collect()
            })
            .collect();
        let turned: Vec<Vec<f64>> = forward
            .iter()
            .map(|row| images.iter().map(|image| dot(row, image)).collect())
            .collect();
        Self {
            power: Operator::new(
                &shrinks
                    .iter()
                    .map(|shrink| quadratic(size, |i, j| shrink[i] * turned[i][j] * shrink[j]))
                    .collect::<Vec<_>>(),
            ),
            agreement: Operator::new(&shrinks),
            back: Operator::new(
                &(0..size)
                    .map(|k| forward.iter().map(|row| row[k]).collect())
                    .collect::<Vec<_>>(),
            ),
            forward: Operator::new(&forward),
            strengths,
        }
    }

    /// The held-out r at each λ, from Xᵀy of the training runs and Xᵀy / ‖y‖ of the held-out one.
    pub fn scores(&self, trained: &[f64x4], held_out: &[f64x4]) -> Vec<f64x4> {
        let own = self.forward.apply(trained);
        let shared: Vec<f64x4> = own
            .iter()
            .zip(self.forward.apply(held_out))
            .map(|(&a, b)| a * b)
            .collect();
        self.agreement
            .apply(&shared)
            .into_iter()
            .zip(self.power.apply(&pairs(&own)))
            .map(|(agreement, power)| correlation(agreement, power))
            .collect()
    }

    pub fn weights(&self, trained: &[f64x4], lambda: f64x4) -> Vec<f64x4> {
        self.back.apply(
            &self
                .forward
                .apply(trained)
                .into_iter()
                .zip(&self.strengths)
                .map(|(own, &strength)| own / (lambda + strength))
                .collect::<Vec<_>>(),
        )
    }
}

/// 0 where the prediction is flat.
pub fn correlation(agreement: f64x4, power: f64x4) -> f64x4 {
    (agreement / power.sqrt())
        .to_array()
        .map(|r| if r.is_finite() { r } else { 0.0 })
        .into()
}
