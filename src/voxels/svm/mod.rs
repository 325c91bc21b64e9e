//! A linear SVM in nested cross-validation (Bernard 2024, section 2.2.11).
//!
//! Every fit z-scores the voxels and ranks them by ANOVA F on its own training rows. The inner folds
//! choose C and the share of voxels to keep. More than two classes vote in pairs.

mod smo;
mod training;

use super::{Decoding, Scheme};
use crate::data::{Invalid, Samples, require};
use crate::math::stats::mean;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use training::{Gram, Training};

pub const COSTS: [f64; 7] = [1e-3, 1e-2, 1e-1, 1.0, 1e1, 1e2, 1e3];
pub const PERCENTS: [usize; 3] = [25, 50, 100];
/// The usual tolerance of the solver.
pub const TOLERANCE: f64 = 1e-3;
/// The inner folds where no runs are known.
const PLAIN_FOLDS: usize = 5;
const MOST_ROWS: usize = 4000;

/// What one outer fold chose, and how it did.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub cost: f64,
    pub percent: usize,
    /// The mean inner accuracy of each pair, with C slowest. Ties go to the first.
    pub inner: Vec<f64>,
    pub accuracy: f64,
}

pub struct Nested<'a> {
    samples: &'a Samples,
    voxels: Vec<Vec<f64>>,
    cv: Scheme,
    outer: Vec<Vec<usize>>,
    /// The held-out rows of each inner training set, with the outer folds that validate on some of them.
    /// Testing on run a and validating on b shares its model with the reverse.
    inner: BTreeMap<Vec<usize>, Vec<(usize, Vec<usize>)>>,
    tolerance: f64,
}

fn kept(voxels: usize, percent: usize) -> usize {
    if percent == 100 {
        voxels
    } else {
        ((voxels - 1) * percent).div_ceil(100).max(1)
    }
}

impl<'a> Nested<'a> {
    /// The held-out rows of each outer fold, if the design allows a nested cross-validation.
    pub fn check(samples: &Samples, cv: Scheme) -> Result<Vec<Vec<usize>>, Invalid> {
        let (outer, rows) = (cv.folds(samples)?, samples.labels().of_row().len());
        require!(
            cv == Scheme::Sample || outer.len() >= 3,
            "Nested cross-validation needs at least 3 runs, and there are {}.",
            outer.len()
        );
        require!(
            (2..=20).contains(&samples.labels().names().len()),
            "The SVM needs 2 to 20 classes, and there are {}. Choose the classes.",
            samples.labels().names().len()
        );
        require!(
            (2 * PLAIN_FOLDS - 4..=MOST_ROWS).contains(&rows),
            "The SVM takes 6 to {MOST_ROWS} samples, and there are {rows}."
        );
        Ok(outer)
    }

    pub fn new(
        samples: &'a Samples,
        columns: &[usize],
        cv: Scheme,
        tolerance: f64,
    ) -> Result<Self, Invalid> {
        let outer = Self::check(samples, cv)?;
        let by_class = samples.labels().groups().concat();
        let dealt = || {
            (0..PLAIN_FOLDS)
                .map(|fold| {
                    by_class
                        .iter()
                        .copied()
                        .skip(fold)
                        .step_by(PLAIN_FOLDS)
                        .collect()
                })
                .collect()
        };
        let groups: Vec<Vec<usize>> = samples
            .runs()
            .filter(|runs| runs.names().len() >= 3)
            .map_or_else(dealt, |runs| runs.groups());
        let mut inner = BTreeMap::<_, Vec<_>>::new();
        for (fold, tested) in outer.iter().enumerate() {
            for group in &groups {
                let validated: Vec<usize> = group
                    .iter()
                    .copied()
                    .filter(|row| !tested.contains(row))
                    .collect();
                let mut held_out = [&tested[..], &validated].concat();
                held_out.sort_unstable();
                if !validated.is_empty() {
                    inner.entry(held_out).or_default().push((fold, validated));
                }
            }
        }
        Ok(Self {
            samples,
            voxels: columns
                .iter()
                .map(|&column| samples.values().column(column).to_vec())
                .collect(),
            cv,
            outer,
            inner,
            tolerance,
        })
    }

    /// The whole procedure for each of several labellings, which share what does not depend on labels.
    /// The accuracy is the mean over the outer folds.
    pub fn decode(&self, labellings: &[Vec<usize>]) -> Vec<Decoding> {
        let (classes, pairs) = (
            self.samples.labels().names().len(),
            COSTS.len() * PERCENTS.len(),
        );
        let mut sums = vec![vec![(vec![0.0; pairs], 0.0); self.outer.len()]; labellings.len()];
        for (held_out, users) in &self.inner {
            let (training, mut whole) = (Training::new(&self.voxels, held_out), None::<Gram>);
            for (labels, sums) in labellings.iter().zip(&mut sums) {
                let (ranked, mut gram, mut added) =
                    (training.ranked(labels, classes), Gram::new(), 0);
                for (step, percent) in PERCENTS.into_iter().enumerate() {
                    let count = kept(ranked.len(), percent);
                    if percent < 100 || whole.is_none() {
                        training.add_to(&mut gram, &ranked[added..count]);
                    }
                    let gram = if percent < 100 {
                        &gram
                    } else {
                        &*whole.get_or_insert(std::mem::take(&mut gram))
                    };
                    let mut machines = training.machines(gram, labels, classes);
                    for (level, cost) in COSTS.into_iter().enumerate() {
                        let decided = machines.decide(cost, self.tolerance);
                        for (fold, rows) in users {
                            let right = rows
                                .iter()
                                .filter(|row| {
                                    held_out
                                        .binary_search(row)
                                        .is_ok_and(|at| decided[at].0 == labels[**row])
                                })
                                .count();
                            sums[*fold].0[level * PERCENTS.len() + step] +=
                                right as f64 / rows.len() as f64;
                        }
                    }
                    added = count;
                }
                users.iter().for_each(|(fold, _)| sums[*fold].1 += 1.0);
            }
        }
        let mut results =
            vec![(Vec::new(), vec![(0, Vec::new()); self.voxels[0].len()]); labellings.len()];
        for (fold, tested) in self.outer.iter().enumerate() {
            let training = Training::new(&self.voxels, tested);
            for ((labels, sums), (choices, decided)) in
                labellings.iter().zip(&sums).zip(&mut results)
            {
                let inner: Vec<f64> = sums[fold].0.iter().map(|sum| sum / sums[fold].1).collect();
                let best = inner.iter().copied().fold(0.0, f64::max);
                let pair = inner
                    .iter()
                    .position(|&accuracy| accuracy >= best - 1e-9)
                    .unwrap_or(0);
                let (cost, percent) = (
                    COSTS[pair / PERCENTS.len()],
                    PERCENTS[pair % PERCENTS.len()],
                );
                tested
                    .iter()
                    .zip(
                        self.fit(&training, labels, percent)
                            .0
                            .decide(cost, self.tolerance),
                    )
                    .for_each(|(&row, outcome)| decided[row] = outcome);
                choices.push(Choice {
                    cost,
                    percent,
                    inner,
                    accuracy: tested
                        .iter()
                        .filter(|&&row| decided[row].0 == labels[row])
                        .count() as f64
                        / tested.len() as f64,
                });
            }
        }
        let summary =
            |(labels, (choices, decided)): (&Vec<usize>, (Vec<Choice>, Vec<training::Decided>))| {
                let (winners, scores): (Vec<usize>, _) = decided.into_iter().unzip();
                Decoding {
                    accuracy: mean(
                        &choices
                            .iter()
                            .map(|choice| choice.accuracy)
                            .collect::<Vec<_>>(),
                    ),
                    choices,
                    ..Decoding::new(
                        self.cv,
                        self.samples.labels().names(),
                        labels,
                        &winners,
                        scores,
                    )
                }
            };
        labellings.iter().zip(results).map(summary).collect()
    }

    /// The machines on the best voxels, and those voxels.
    fn fit(
        &self,
        training: &Training,
        labels: &[usize],
        percent: usize,
    ) -> (training::Machines, Vec<usize>) {
        let (classes, mut gram) = (self.samples.labels().names().len(), Gram::new());
        let mut ranked = training.ranked(labels, classes);
        ranked.truncate(kept(ranked.len(), percent));
        training.add_to(&mut gram, &ranked);
        (training.machines(&gram, labels, classes), ranked)
    }

    /// For two classes, the weights of a fit to all rows with the pair that the folds chose most often.
    /// A positive one speaks for the second class, and a voxel that was not kept has none.
    pub fn weights(&self, decoding: &Decoding) -> Option<Vec<Option<f64>>> {
        let times = |a: &&Choice| {
            decoding
                .choices
                .iter()
                .filter(|b| (a.cost, a.percent) == (b.cost, b.percent))
                .count()
        };
        let usual = decoding
            .choices
            .iter()
            .rev()
            .max_by_key(times)
            .filter(|_| self.samples.labels().names().len() == 2)?;
        let training = Training::new(&self.voxels, &[]);
        let ((mut machines, best), mut weights) = (
            self.fit(&training, self.samples.labels().of_row(), usual.percent),
            vec![None; self.voxels.len()],
        );
        machines.decide(usual.cost, self.tolerance);
        best.into_iter()
            .for_each(|voxel| weights[voxel] = Some(machines.weight(training.voxel(voxel))));
        Some(weights)
    }
}
