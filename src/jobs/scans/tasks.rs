//! The tasks of the three methods. Each concerns one participant.

use super::report::{Applied, Classified, Extent, Glm, Subject};
use super::{Method, ScansJob};
use crate::data::{Block, Invalid, Samples};
use crate::math::random::stream;
use crate::math::stats::mean;
use crate::voxels::encoding::{Fit, Model, Voxels, WIDTHS_DEG, orders};
use crate::voxels::svm::{Nested, TOLERANCE};
use crate::voxels::{
    Cleaner, Decoder, Exchangeable, Grain, Scheme, Trained, Windows, parse_contrast,
    pattern_correlations, regressor_name,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Permutations per task.
pub const BATCH: usize = 20;
/// Each sample's map is kept in the report while all of a participant's hold no more values than this.
const MOST_MAP_VALUES: usize = 2_000_000;

/// A number is a set's place among the participant's, unless it says otherwise.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Task {
    Classify(usize),
    /// With the number of its first permutation.
    Permute(usize, usize),
    Lag(f64),
    Glm,
    /// With the width's place among the eight.
    Encode(usize, usize),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Found {
    Classified(usize, Box<Classified>),
    Permuted(usize, usize, Vec<[f64; 2]>),
    /// For each set that is a region or all of them.
    Lag(f64, Vec<Option<f64>>),
    Glm(Box<Glm>),
    Encoded(usize, usize, Box<Fit>),
}

impl ScansJob {
    pub(super) fn cleaner(&self, subject: usize) -> Cleaner<'_> {
        Cleaner::new(&self.participants[subject], self.settings.high_pass_s)
    }

    pub(super) fn windows(&self, subject: usize, lag: f64) -> Windows<'_> {
        Windows::new(
            &self.participants[subject],
            lag,
            self.settings.window_s,
            |event| event.set.is_empty() && self.classes.contains(&event.condition),
        )
    }

    pub(super) fn scheme(&self, subject: usize) -> Scheme {
        if self.participants[subject].runs.len() > 1 {
            Scheme::Run
        } else {
            Scheme::Sample
        }
    }

    fn samples(&self, subject: usize) -> Result<Arc<Samples>, Invalid> {
        let make = || match self.method {
            Method::Glm => self.cleaner(subject).t_maps(
                &self.classes,
                self.settings.maps,
                &self.settings.separate,
            ),
            _ => self
                .windows(subject, self.settings.lag_s)
                .samples(&self.cleaner(subject)),
        };
        (*self.shared.samples.get(subject, || make().map(Arc::new))).clone()
    }

    pub(super) fn carry_out(&self, subject: usize, task: Task) -> Result<Found, Invalid> {
        let (own, settings): (&Subject, _) = (&self.subjects[subject], &self.settings);
        let columns = |set: usize| own.columns(&own.sets[set]);
        Ok(match task {
            Task::Classify(set) if self.method == Method::Glm => {
                Found::Classified(set, Box::new(self.by_svm(subject, &columns(set))?))
            }
            Task::Classify(set) => Found::Classified(
                set,
                Box::new(self.by_pls(
                    subject,
                    &columns(set),
                    own.sets[set].extent != Extent::Without,
                )?),
            ),
            Task::Permute(set, first) => {
                Found::Permuted(set, first, self.permuted(subject, &columns(set), first)?)
            }
            Task::Lag(lag) => {
                let samples = self
                    .windows(subject, lag)
                    .samples(&self.cleaner(subject))
                    .map(Arc::new);
                let accuracy = |set: usize| {
                    Some(
                        Decoder::on_columns(samples.clone().ok()?, &columns(set))
                            .ok()?
                            .cross_validate(self.scheme(subject), settings.components)
                            .ok()?
                            .accuracy,
                    )
                };
                Found::Lag(
                    lag,
                    (0..own.sets.len())
                        .filter(|&set| own.sets[set].extent != Extent::Without)
                        .map(accuracy)
                        .collect(),
                )
            }
            Task::Glm => Found::Glm(Box::new(self.glm(subject)?)),
            Task::Encode(set, width) => {
                let voxels = self.shared.voxels.get((subject, set), || {
                    Voxels::new(&self.cleaner(subject), &columns(set))
                });
                let model = self.model(subject, width);
                let orders = orders(
                    model.kernels.count,
                    settings.shuffles,
                    &mut stream(self.recipe.seed, &format!("shuffles/{width}")),
                );
                Found::Encoded(
                    set,
                    width,
                    Box::new(model.fit(&voxels, !settings.own_lambda, &orders)),
                )
            }
        })
    }

    fn model(&self, subject: usize, width: usize) -> Arc<Model> {
        self.shared.models.get((subject, width), || {
            Model::new(&self.participants[subject], WIDTHS_DEG[width])
        })
    }

    fn by_pls(
        &self,
        subject: usize,
        columns: &[usize],
        in_full: bool,
    ) -> Result<Classified, Invalid> {
        let (samples, components, cv) = (
            Arc::new(self.samples(subject)?.of_columns(columns)?),
            self.settings.components,
            self.scheme(subject),
        );
        let decoder = Decoder::new(samples.clone())?;
        let mut found = Classified {
            decoding: decoder.cross_validate(cv, components)?,
            by_sample: None,
            weights: Vec::new(),
            applied: Vec::new(),
            pairs: Vec::new(),
        };
        let Some(trained) = in_full
            .then(|| Trained::new(&samples, components))
            .flatten()
        else {
            return Ok(found);
        };
        found.by_sample = (cv == Scheme::Run)
            .then(|| {
                Some(
                    decoder
                        .cross_validate(Scheme::Sample, components)
                        .ok()?
                        .accuracy,
                )
            })
            .flatten();
        let classes = samples.labels().names();
        if columns.len() == self.participants[subject].voxels.len() {
            found.weights = classes
                .iter()
                .zip(&trained.weights)
                .map(|(class, weights)| {
                    (
                        format!("PLS weights for {class}"),
                        weights.iter().copied().map(Some).collect(),
                    )
                })
                .collect();
        }
        for (events, others) in self.others(subject).iter() {
            let (mut predicted, mut right) = (vec![0; classes.len()], Vec::new());
            for (row, &label) in others
                .values()
                .rows()
                .into_iter()
                .zip(others.labels().of_row())
            {
                let (class, truth) = (
                    trained.predict(columns.iter().map(|&column| row[column]).collect()),
                    &others.labels().names()[label],
                );
                predicted[class] += 1;
                right.push(
                    classes
                        .contains(truth)
                        .then(|| f64::from(classes[class] == *truth)),
                );
            }
            found.applied.push(Applied {
                events: events.clone(),
                predicted,
                accuracy: crate::math::stats::mean_of(right),
            });
        }
        Ok(found)
    }

    /// The samples that no model is trained on: by their set, or else their condition.
    fn others(&self, subject: usize) -> Arc<Vec<(String, Samples)>> {
        let (participant, settings) = (&self.participants[subject], &self.settings);
        let name = |event: &Block| {
            if event.set.is_empty() {
                Some(event.condition.clone()).filter(|condition| !self.classes.contains(condition))
            } else {
                Some(event.set.clone())
            }
        };
        self.shared.others.get(subject, || {
            let (cleaner, names): (_, BTreeSet<String>) = (
                self.cleaner(subject),
                participant
                    .runs
                    .iter()
                    .flat_map(|run| &run.events)
                    .filter_map(name)
                    .collect(),
            );
            let samples = |wanted: String| {
                Windows::new(participant, settings.lag_s, settings.window_s, |event| {
                    name(event).as_ref() == Some(&wanted)
                })
                .samples(&cleaner)
                .ok()
                .map(|samples| (wanted, samples))
            };
            names.into_iter().take(20).filter_map(samples).collect()
        })
    }

    fn by_svm(&self, subject: usize, columns: &[usize]) -> Result<Classified, Invalid> {
        let samples = self.samples(subject)?;
        let nested = Nested::new(&samples, columns, Scheme::Run, TOLERANCE)?;
        let (decoding, classes) = (
            nested
                .decode(&[samples.labels().of_row().to_vec()])
                .remove(0),
            samples.labels().names(),
        );
        let weights = nested.weights(&decoding).map(|weights| {
            (
                format!("SVM weights, {} over {}", classes[1], classes[0]),
                weights,
            )
        });
        let pairs = if self.settings.maps == Grain::Trial {
            pattern_correlations(&samples, columns)
        } else {
            Vec::new()
        };
        Ok(Classified {
            decoding,
            by_sample: None,
            weights: weights.into_iter().collect(),
            applied: Vec::new(),
            pairs,
        })
    }

    fn permuted(
        &self,
        subject: usize,
        columns: &[usize],
        first: usize,
    ) -> Result<Vec<[f64; 2]>, Invalid> {
        let samples = self.samples(subject)?;
        let streams = (first..self.permutations.min(first + BATCH)).map(|number| {
            stream(
                self.recipe.seed,
                &format!("permutation/{}/{number}", self.subjects[subject].name),
            )
        });
        if self.method == Method::Pls {
            let decoder = Decoder::on_columns(samples, columns)?;
            return streams
                .map(|mut rng| {
                    Ok([decoder.permuted_accuracy(
                        self.scheme(subject),
                        self.settings.components,
                        &mut rng,
                    )?; 2])
                })
                .collect();
        }
        let (exchangeable, labels) = (Exchangeable::new(&samples), samples.labels());
        let decodings = Nested::new(&samples, columns, Scheme::Run, TOLERANCE)?.decode(
            &streams
                .map(|mut rng| exchangeable.permute(labels.of_row(), &mut rng))
                .collect::<Vec<_>>(),
        );
        let against_truth = |predicted: &[String]| {
            mean(
                &predicted
                    .iter()
                    .zip(labels.of_row())
                    .map(|(name, &label)| f64::from(*name == labels.names()[label]))
                    .collect::<Vec<_>>(),
            )
        };
        Ok(decodings
            .iter()
            .map(|decoding| [decoding.accuracy, against_truth(&decoding.predicted)])
            .collect())
    }

    pub(super) fn contrast_text(&self) -> String {
        self.settings.contrast.clone().unwrap_or_else(|| {
            self.classes
                .iter()
                .take(2)
                .cloned()
                .collect::<Vec<_>>()
                .join(" - ")
        })
    }

    pub(super) fn contrast(
        &self,
        subject: usize,
    ) -> Result<std::collections::BTreeMap<String, f64>, Invalid> {
        let names: BTreeSet<String> = self.participants[subject]
            .runs
            .iter()
            .flat_map(|run| &run.events)
            .map(regressor_name)
            .collect();
        parse_contrast(&self.contrast_text(), &Vec::from_iter(names))
    }

    fn glm(&self, subject: usize) -> Result<Glm, Invalid> {
        let cleaner = self.cleaner(subject);
        let contrast = cleaner.fixed_effects(&self.contrast(subject)?)?;
        let size = self.subjects[subject].labels.len() * contrast.t.len();
        let samples = (size <= MOST_MAP_VALUES || self.settings.all_maps)
            .then(|| self.samples(subject))
            .transpose()?;
        let maps = samples.iter().flat_map(|samples| {
            let name = move |column: Option<&crate::data::Categories>, row: usize| {
                column.map_or(String::new(), |column| {
                    column.names()[column.of_row()[row]].clone()
                })
            };
            (0..samples.values().nrows()).map(move |row| {
                (
                    format!(
                        "t map {}: {}, run {}",
                        row + 1,
                        name(Some(samples.labels()), row),
                        name(samples.runs(), row)
                    ),
                    samples
                        .values()
                        .row(row)
                        .iter()
                        .map(|&t| t as f32)
                        .collect(),
                )
            })
        });
        Ok(Glm {
            design: cleaner.design(0),
            noise_components: cleaner
                .nuisance
                .iter()
                .map(|nuisance| nuisance.noise_components)
                .collect(),
            mean_t: cleaner
                .participant
                .regions
                .iter()
                .map(|region| {
                    mean(
                        &region
                            .columns
                            .iter()
                            .map(|&column| contrast.t[column])
                            .collect::<Vec<_>>(),
                    )
                })
                .collect(),
            maps: maps.collect(),
            contrast,
        })
    }
}
