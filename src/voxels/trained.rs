//! A PLS model fitted to all samples: its weights, and what it makes of other trials.

use super::decoder::winner;
use super::pls::Kernel;
use crate::data::Samples;
use crate::math::linalg::{Cholesky, add_scaled, dot, gram};
use ndarray::Axis;

pub struct Trained {
    mean: Vec<f64>,
    prior: Vec<f64>,
    /// For each class, each voxel's regression coefficient.
    pub weights: Vec<Vec<f64>>,
}

impl Trained {
    /// The coefficients lie among the rows of the centred data, so they are the shortest ones that give
    /// the model's fitted values.
    pub fn new(samples: &Samples, components: usize) -> Option<Self> {
        let (labels, mean) = (samples.labels(), samples.values().mean_axis(Axis(0))?);
        let centred = &samples.values() - &mean;
        let model = Kernel::new(centred.clone())
            .fit(
                labels.of_row(),
                labels.names().len(),
                &[Vec::new()],
                components,
            )
            .next()?;
        let (wide, rows) = (
            centred.nrows() <= centred.ncols(),
            centred
                .rows()
                .into_iter()
                .map(|row| row.to_vec())
                .collect::<Vec<_>>(),
        );
        let products = gram(if wide { centred.view() } else { centred.t() });
        let products = Cholesky::new(
            products
                .rows()
                .into_iter()
                .enumerate()
                .map(|(i, row)| row.iter().take(i + 1).copied().collect()),
        );
        let of_class = |class: usize| {
            let (mut fitted, mut weights) = (vec![0.0; rows.len()], vec![0.0; mean.len()]);
            model.components.iter().for_each(|component| {
                add_scaled(&mut fitted, component.loadings[class], &component.scores)
            });
            if wide {
                products.solve(&mut fitted);
            }
            rows.iter()
                .zip(fitted)
                .for_each(|(row, share)| add_scaled(&mut weights, share, row));
            if !wide {
                products.solve(&mut weights);
            }
            weights
        };
        Some(Self {
            weights: (0..labels.names().len()).map(of_class).collect(),
            mean: mean.to_vec(),
            prior: model.prior,
        })
    }

    /// Each class's score for one sample.
    pub fn scores(&self, mut sample: Vec<f64>) -> Vec<f64> {
        add_scaled(&mut sample, -1.0, &self.mean);
        self.weights
            .iter()
            .zip(&self.prior)
            .map(|(weights, prior)| prior + dot(weights, &sample))
            .collect()
    }

    pub fn predict(&self, sample: Vec<f64>) -> usize {
        winner(&self.scores(sample))
    }
}
