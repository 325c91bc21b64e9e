//! Deflation for more voxels than samples.

use super::{Component, Deflation, Fold, above_rounding, combine, times};
use crate::math::linalg::{add_scaled, dot};

/// Works on G = X Xᵀ. Vectors have an entry for every row, and held-out rows ride along.
pub(super) struct BySamples<'a> {
    products: &'a [Vec<f64>],
    /// 1 for a training row and 0 for a held-out one.
    training: Vec<f64>,
    shown: Vec<usize>,
    /// Per class, F (zero on held-out rows) and the centred G F.
    residuals: Vec<Vec<f64>>,
    images: Vec<Vec<f64>>,
    /// Each earlier component's scores on all rows, and with held-out rows zeroed.
    earlier: Vec<[Vec<f64>; 2]>,
}

impl<'a> BySamples<'a> {
    pub(super) fn new(products: &'a [Vec<f64>], mut images: Vec<Vec<f64>>, fold: &Fold) -> Self {
        let mut training = vec![1.0; fold.labels.len()];
        fold.held_out.iter().for_each(|&row| training[row] = 0.0);
        let residual = |(class, share): (usize, f64)| {
            fold.labels
                .iter()
                .zip(&training)
                .map(|(&label, used)| used * (f64::from(label == class) - share))
                .collect()
        };
        let residuals = fold.prior().into_iter().enumerate().map(residual).collect();
        images.iter_mut().for_each(|image| centre(image, &training));
        Self {
            products,
            training,
            shown: fold.shown_rows(),
            residuals,
            images,
            earlier: Vec::new(),
        }
    }
}

/// Subtracts the training rows' mean from every row.
fn centre(values: &mut [f64], training: &[f64]) {
    let mean = dot(values, training) / dot(training, training);
    values.iter_mut().for_each(|value| *value -= mean);
}

impl Deflation for BySamples<'_> {
    fn trace(&self) -> f64 {
        let row_sums: Vec<f64> = self
            .products
            .iter()
            .map(|row| dot(row, &self.training))
            .collect();
        let diagonal: Vec<f64> = self
            .products
            .iter()
            .enumerate()
            .map(|(i, row)| row[i])
            .collect();
        let about_mean = dot(&diagonal, &self.training)
            - dot(&row_sums, &self.training) / dot(&self.training, &self.training);
        above_rounding(about_mean, diagonal.iter().sum())
    }

    fn unexplained(&self) -> f64 {
        self.residuals
            .iter()
            .map(|residual| dot(residual, residual))
            .sum()
    }

    fn covariance(&self, a: usize, b: usize) -> f64 {
        dot(&self.residuals[a], &self.images[b])
    }

    fn remove(&mut self, mix: &[f64]) -> Component {
        let mut scores = combine(&self.images, mix);
        // The second pass restores the orthogonality that rounding cost the first.
        for [all, trained] in self.earlier.iter().chain(&self.earlier) {
            let overlap = dot(trained, &scores);
            add_scaled(&mut scores, -overlap, all);
        }
        let mut trained: Vec<f64> = scores
            .iter()
            .zip(&self.training)
            .map(|(score, used)| score * used)
            .collect();
        let length = dot(&trained, &trained).sqrt();
        scores
            .iter_mut()
            .chain(&mut trained)
            .for_each(|score| *score /= length);

        let loadings: Vec<f64> = self
            .residuals
            .iter()
            .map(|residual| dot(residual, &trained))
            .collect();
        let mut image = times(self.products, &trained);
        centre(&mut image, &self.training);
        for (class, &loading) in loadings.iter().enumerate() {
            add_scaled(&mut self.residuals[class], -loading, &trained);
            add_scaled(&mut self.images[class], -loading, &image);
        }
        let component = Component {
            scores: self.shown.iter().map(|&row| scores[row]).collect(),
            loadings,
        };
        self.earlier.push([scores, trained]);
        component
    }
}
