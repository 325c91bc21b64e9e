//! One training set: its z-scores, its ranking of the voxels, and SVMs on the best of them.
//!
//! Held-out rows ride along in the products, scaled by the training rows alone.

use super::smo::Dual;
use crate::math::lanes::add_outer_products_where;
use crate::math::linalg::dot;

/// The lower triangle of the rows' products over some voxels. Those of two held-out rows may be absent.
pub type Gram = Vec<Vec<f64>>;

pub struct Training<'a> {
    /// For each voxel its z-scores, padded to a multiple of four.
    z: Vec<f64>,
    side: usize,
    rows: Vec<usize>,
    held_out: &'a [usize],
}

/// An SVM for each pair of classes.
pub struct Machines {
    pairs: Vec<Machine>,
    classes: usize,
}

struct Machine {
    pair: [usize; 2],
    /// Its training rows, and each held-out row's products with them.
    rows: Vec<usize>,
    held_out: Vec<Vec<f64>>,
    dual: Dual,
}

/// A row's class, and each pair's decision, which is positive for its second class.
pub type Decided = (usize, Vec<f64>);

impl<'a> Training<'a> {
    /// `voxels` holds each voxel's value in every row.
    pub fn new(voxels: &[Vec<f64>], held_out: &'a [usize]) -> Self {
        let mut used = vec![1.0; voxels[0].len()];
        held_out.iter().for_each(|&row| used[row] = 0.0);
        let (side, n) = (used.len().next_multiple_of(4), dot(&used, &used));
        let (mut z, mut trained) = (Vec::with_capacity(side * voxels.len()), Vec::new());
        for values in voxels {
            let mean = dot(values, &used) / n;
            trained.clear();
            trained.extend(
                values
                    .iter()
                    .zip(&used)
                    .map(|(value, used)| (value - mean) * used),
            );
            let deviation = (dot(&trained, &trained) / n).sqrt();
            let scale = if deviation > 1e-14 * mean.abs() {
                1.0 / deviation
            } else {
                1.0
            };
            z.extend(values.iter().map(|value| (value - mean) * scale));
            z.resize(z.len().next_multiple_of(4), 0.0);
        }
        Self {
            z,
            side,
            rows: (0..used.len()).filter(|&row| used[row] > 0.0).collect(),
            held_out,
        }
    }

    pub fn voxel(&self, voxel: usize) -> &[f64] {
        &self.z[voxel * self.side..][..self.side]
    }

    /// The voxels by falling ANOVA F, and equal ones by index. On z-scores F rises with the sum of
    /// squares between the classes.
    pub fn ranked(&self, labels: &[usize], classes: usize) -> Vec<usize> {
        let mut members = vec![vec![0.0; self.side]; classes];
        self.rows
            .iter()
            .for_each(|&row| members[labels[row]][row] = 1.0);
        let sizes: Vec<f64> = members
            .iter()
            .map(|class| dot(class, class).max(1.0))
            .collect();
        let between = |z: &[f64]| {
            members
                .iter()
                .zip(&sizes)
                .map(|(class, size)| dot(class, z).powi(2) / size)
                .sum::<f64>()
        };
        let mut scored: Vec<(f64, usize)> =
            self.z.chunks(self.side).map(between).zip(0..).collect();
        scored.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        scored.into_iter().map(|(_, voxel)| voxel).collect()
    }

    pub fn add_to(&self, gram: &mut Gram, voxels: &[usize]) {
        gram.resize(self.side, vec![0.0; self.side]);
        let mut trains = vec![false; self.side / 4];
        self.rows.iter().for_each(|row| trains[row / 4] = true);
        let voxels = voxels.iter().map(|&voxel| self.voxel(voxel));
        add_outer_products_where(gram, voxels, |i, j| trains[i] || trains[j]);
    }

    pub fn machines(&self, gram: &Gram, labels: &[usize], classes: usize) -> Machines {
        let pair = |pair: [usize; 2]| {
            let rows: Vec<usize> = self
                .rows
                .iter()
                .copied()
                .filter(|&row| pair.contains(&labels[row]))
                .collect();
            let products = |of: &[usize]| {
                of.iter()
                    .map(|&a| rows.iter().map(|&b| gram[a.max(b)][a.min(b)]).collect())
                    .collect()
            };
            let (dual, held_out) = (
                Dual::new(
                    products(&rows),
                    rows.iter()
                        .map(|&row| if labels[row] == pair[1] { 1.0 } else { -1.0 })
                        .collect(),
                ),
                products(self.held_out),
            );
            (!rows.is_empty()).then_some(Machine {
                pair,
                rows,
                held_out,
                dual,
            })
        };
        Machines {
            pairs: (0..classes)
                .flat_map(|a| (a + 1..classes).map(move |b| [a, b]))
                .filter_map(pair)
                .collect(),
            classes,
        }
    }
}

impl Machines {
    /// Each held-out row gets the class with the most votes. C must rise from call to call.
    pub fn decide(&mut self, c: f64, tolerance: f64) -> Vec<Decided> {
        let mut decisions = vec![Vec::new(); self.pairs[0].held_out.len()];
        for Machine { dual, held_out, .. } in &mut self.pairs {
            dual.solve(c, tolerance);
            let intercept = dual.intercept();
            decisions
                .iter_mut()
                .zip(held_out)
                .for_each(|(own, products)| own.push(dot(products, &dual.beta) + intercept));
        }
        let elect = |decisions: Vec<f64>| {
            let mut votes = vec![0.0; self.classes];
            self.pairs
                .iter()
                .zip(&decisions)
                .for_each(|(Machine { pair, .. }, &decision)| {
                    votes[pair[usize::from(decision > 0.0)]] += 1.0
                });
            (crate::math::stats::argmax(votes).unwrap_or(0), decisions)
        };
        decisions.into_iter().map(elect).collect()
    }

    /// The first pair's weight on a voxel's z-scores.
    pub fn weight(&self, z: &[f64]) -> f64 {
        self.pairs[0]
            .rows
            .iter()
            .zip(&self.pairs[0].dual.beta)
            .map(|(&row, beta)| beta * z[row])
            .sum()
    }
}
