//! Which rows each fold holds out, and which labels may change places under the null hypothesis.

use crate::data::{Invalid, Samples, require};
use crate::math::random::Stream;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scheme {
    /// Leave one sample out, as Rodriguez 2010 did.
    Sample,
    /// Leave one run out, which keeps neighbouring samples from helping each other.
    Run,
}

impl Scheme {
    pub fn label(self) -> &'static str {
        match self {
            Self::Sample => "leave-one-out",
            Self::Run => "leave-one-run-out",
        }
    }

    /// The held-out rows of each fold. Refuses folds whose training rows lack a class.
    pub fn folds(self, samples: &Samples) -> Result<Vec<Vec<usize>>, Invalid> {
        let classes = samples
            .labels()
            .names()
            .iter()
            .zip(samples.labels().groups());
        match self {
            Self::Sample => {
                for (class, rows) in classes {
                    require!(
                        rows.len() > 1,
                        "The class \"{class}\" has only sample {}, so the fold that leaves it out \
                         has none of that class to train on. Remove the sample, or choose another \
                         label column.",
                        rows[0] + 1
                    );
                }
                Ok((0..samples.labels().of_row().len())
                    .map(|row| vec![row])
                    .collect())
            }
            Self::Run => {
                let runs = samples
                    .runs()
                    .filter(|runs| runs.names().len() > 1)
                    .ok_or_else(|| {
                        Invalid(
                            "Leave-one-run-out needs at least two runs. Name the run column, or \
                             leave one sample out instead."
                                .into(),
                        )
                    })?;
                for (class, rows) in classes {
                    let first = runs.of_row()[rows[0]];
                    require!(
                        rows.iter().any(|&row| runs.of_row()[row] != first),
                        "The class \"{class}\" occurs only in run {}, so the fold that leaves \
                         that run out has none of that class to train on. Remove the class, or \
                         leave one sample out instead.",
                        runs.names()[first]
                    );
                }
                Ok(runs.groups())
            }
        }
    }
}

/// Within each run, the groups of rows that trade labels as wholes: trials, or else single rows.
pub struct Exchangeable {
    runs: Vec<Vec<Vec<usize>>>,
}

impl Exchangeable {
    /// Rows of one trial that differ in label are kept apart, since one label cannot stand for them.
    pub fn new(samples: &Samples) -> Self {
        let mut runs: BTreeMap<usize, BTreeMap<[usize; 2], Vec<usize>>> = BTreeMap::new();
        for (row, &label) in samples.labels().of_row().iter().enumerate() {
            let run = samples.runs().map_or(0, |runs| runs.of_row()[row]);
            let trial = samples.trials().map_or(row, |trials| trials.of_row()[row]);
            runs.entry(run)
                .or_default()
                .entry([trial, label])
                .or_default()
                .push(row);
        }
        Self {
            runs: runs
                .into_values()
                .map(|trials| trials.into_values().collect())
                .collect(),
        }
    }

    pub fn permute(&self, labels: &[usize], rng: &mut Stream) -> Vec<usize> {
        let mut permuted = labels.to_vec();
        for trials in &self.runs {
            let mut dealt: Vec<usize> = trials.iter().map(|rows| labels[rows[0]]).collect();
            dealt.shuffle(rng);
            for (rows, label) in trials.iter().zip(dealt) {
                rows.iter().for_each(|&row| permuted[row] = label);
            }
        }
        permuted
    }
}
