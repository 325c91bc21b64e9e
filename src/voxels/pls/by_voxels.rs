//! Deflation for more samples than voxels.

use super::{Component, Deflation, Fold, above_rounding, combine, times};
use crate::math::linalg::{add_scaled, dot};

/// Works on C = XᵀX, from which the held-out rows are taken as it is applied
/// (Dayal and MacGregor 1997, algorithm 2).
pub(super) struct ByVoxels<'a> {
    products: &'a [Vec<f64>],
    rows: &'a [Vec<f64>],
    fold: &'a Fold<'a>,
    /// The mean of the training rows.
    mean: Vec<f64>,
    /// Per class, Xᵀ F.
    cross: Vec<Vec<f64>>,
    unexplained: f64,
    /// Each earlier component's weights r, and C r.
    earlier: Vec<[Vec<f64>; 2]>,
}

impl<'a> ByVoxels<'a> {
    pub(super) fn new(
        products: &'a [Vec<f64>],
        rows: &'a [Vec<f64>],
        cross: Vec<Vec<f64>>,
        fold: &'a Fold<'a>,
    ) -> Self {
        let n = fold.training_rows() as f64;
        // All rows together sum to zero.
        let mut mean = vec![0.0; products.len()];
        fold.held_out
            .iter()
            .for_each(|&row| add_scaled(&mut mean, -1.0 / n, &rows[row]));
        let unexplained = fold
            .prior()
            .iter()
            .map(|share| n * share * (1.0 - share))
            .sum();
        Self {
            products,
            rows,
            fold,
            mean,
            cross,
            unexplained,
            earlier: Vec::new(),
        }
    }

    /// The vectors v and weights w for which the training rows' C is the whole C − Σ w·v vᵀ.
    fn corrections(&self) -> impl Iterator<Item = (&[f64], f64)> {
        let held_out = self
            .fold
            .held_out
            .iter()
            .map(|&row| (&self.rows[row][..], 1.0));
        held_out.chain([(&self.mean[..], self.fold.training_rows() as f64)])
    }
}

impl Deflation for ByVoxels<'_> {
    fn trace(&self) -> f64 {
        let whole: f64 = self
            .products
            .iter()
            .enumerate()
            .map(|(i, row)| row[i])
            .sum();
        above_rounding(
            whole
                - self
                    .corrections()
                    .map(|(v, weight)| weight * dot(v, v))
                    .sum::<f64>(),
            whole,
        )
    }

    fn unexplained(&self) -> f64 {
        self.unexplained
    }

    fn covariance(&self, a: usize, b: usize) -> f64 {
        dot(&self.cross[a], &self.cross[b])
    }

    fn remove(&mut self, mix: &[f64]) -> Component {
        let mut weights = combine(&self.cross, mix);
        for [earlier, image] in self.earlier.iter().chain(&self.earlier) {
            let overlap = dot(image, &weights);
            add_scaled(&mut weights, -overlap, earlier);
        }
        let mut image = times(self.products, &weights);
        self.corrections()
            .for_each(|(v, weight)| add_scaled(&mut image, -weight * dot(v, &weights), v));
        let length = dot(&weights, &image).sqrt();
        weights
            .iter_mut()
            .chain(&mut image)
            .for_each(|value| *value /= length);

        let loadings: Vec<f64> = self
            .cross
            .iter()
            .map(|cross| dot(cross, &weights))
            .collect();
        self.cross
            .iter_mut()
            .zip(&loadings)
            .for_each(|(cross, &loading)| add_scaled(cross, -loading, &image));
        self.unexplained = above_rounding(
            self.unexplained - dot(&loadings, &loadings),
            self.unexplained,
        );
        let offset = dot(&self.mean, &weights);
        let scores = self
            .fold
            .shown_rows()
            .into_iter()
            .map(|row| dot(&self.rows[row], &weights) - offset)
            .collect();
        self.earlier.push([weights, image]);
        Component { scores, loadings }
    }
}
