//! Decoding a table, as a job: both cross-validations, the components, each region, and then the
//! permutations in batches.

use super::{Analysis, Job, Opened, Recipe, Study};
use crate::data::{Invalid, Region, Samples};
use crate::math::{random::stream, stats::permutation_p};
use crate::voxels::svm::{Nested, TOLERANCE};
use crate::voxels::{COMPONENTS, Decoder, Decoding, Exchangeable, Limit, PERMUTATIONS, Scheme};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// Permutations per task.
const BATCH: usize = 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    #[default]
    Pls,
    Svm,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub method: Method,
    /// If empty, all.
    pub classes: Vec<String>,
    pub components: usize,
    /// The scheme of the headline and the permutations. If absent: by run where there are several.
    pub cv: Option<Scheme>,
    /// If absent: 199 for PLS, and none for the SVM, which takes far longer.
    pub permutations: Option<usize>,
}

impl Settings {
    pub fn permutations(&self) -> usize {
        self.permutations.unwrap_or(if self.method == Method::Pls {
            PERMUTATIONS.default as usize
        } else {
            0
        })
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            components: COMPONENTS.default as usize,
            cv: None,
            permutations: None,
            method: Method::Pls,
            classes: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    #[serde(flatten)]
    pub headline: Option<Decoding>,
    /// The accuracy of always answering with the largest class.
    pub baseline: f64,
    /// Present once every permutation has run.
    pub p: Option<f64>,
    pub classes: Vec<String>,
    /// Each row's true class.
    pub labels: Vec<String>,
    pub voxels: usize,
    /// The other scheme, where the table allows it.
    pub other: Option<Decoding>,
    /// Every row's score on the first two components of a model fitted to all rows.
    pub component_scores: Vec<Vec<f64>>,
    pub regions: Vec<RegionReport>,
    /// The accuracies under permutation, from lowest to highest.
    pub null_accuracies: Vec<f64>,
    pub warnings: Vec<String>,
    pub recipe: Recipe,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RegionReport {
    pub name: String,
    pub voxels: usize,
    pub accuracy: Option<f64>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Output {
    Decoding(Option<Decoding>),
    Components(Vec<Vec<f64>>),
    Region(usize, Option<f64>),
    Permutations(Vec<f64>),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Task {
    CrossValidate(Scheme),
    Components,
    Region(usize),
    /// The batch that starts at this permutation.
    Permutations(usize),
}

#[derive(Serialize, Deserialize)]
pub struct DecodeJob {
    recipe: Recipe,
    settings: Settings,
    cv: Scheme,
    samples: Arc<Samples>,
    regions: Vec<Region>,
    tasks: Vec<Task>,
    warnings: Vec<String>,
    #[serde(skip)]
    decoder: OnceLock<Result<Decoder, Invalid>>,
}

impl Study for DecodeJob {
    type Data = Samples;
    type Settings = Settings;

    fn new(opened: &Opened<Samples>, settings: &Settings, seed: u32) -> Result<Self, Invalid> {
        Self::check(settings)?;
        let samples = opened.usable()?.remove(0);
        let file = opened
            .inputs
            .first()
            .filter(|_| opened.inputs.len() == 1)
            .map_or(&opened.parts[0].review.name, |input| &input.name);
        let in_table = |reason: Invalid| Invalid(format!("{file}: {reason}"));
        let samples = if settings.classes.is_empty() {
            samples
        } else {
            Arc::new(samples.of_classes(&settings.classes).map_err(in_table)?)
        };
        let constant = Decoder::check(&samples).map_err(in_table)?;
        let has_runs = samples.runs().is_some_and(|runs| runs.names().len() > 1);
        let cv = settings.cv.unwrap_or(if has_runs {
            Scheme::Run
        } else {
            Scheme::Sample
        });
        let by_pls = settings.method == Method::Pls;
        if by_pls {
            cv.folds(&samples)
        } else {
            Nested::check(&samples, cv)
        }
        .map_err(in_table)?;

        let mut warnings = opened.warnings();
        warnings.extend(constant_warning(&samples, &constant).filter(|_| by_pls));
        let mut tasks = vec![Task::CrossValidate(cv)];
        tasks.extend(by_pls.then_some(Task::Components));
        let regions = Region::named_by(samples.voxels());
        tasks.extend((0..regions.len()).map(Task::Region));
        let other = if cv == Scheme::Run {
            Scheme::Sample
        } else {
            Scheme::Run
        };
        match other.folds(&samples) {
            Ok(_) => tasks.extend(by_pls.then_some(Task::CrossValidate(other))),
            Err(reason) if has_runs => {
                warnings.push(format!("There is no {} result. {reason}", other.label()))
            }
            Err(_) => warnings.push(
                "No runs are known, so neighbouring samples may leak into each other and raise \
                 the accuracy. Name a run column if there is one."
                    .into(),
            ),
        }
        tasks.extend(
            (0..settings.permutations())
                .step_by(BATCH)
                .map(Task::Permutations),
        );
        Ok(Self {
            recipe: Recipe::new(Analysis::Decode(settings.clone()), seed).on(opened),
            settings: settings.clone(),
            cv,
            samples,
            regions,
            tasks,
            warnings,
            decoder: OnceLock::new(),
        })
    }

    fn check(settings: &Settings) -> Result<(), Invalid> {
        COMPONENTS
            .check(settings.components as f64)
            .and(PERMUTATIONS.check(settings.permutations() as f64))
            .map(drop)
    }

    fn nameless(settings: &Settings) -> Settings {
        Settings {
            classes: Vec::new(),
            ..settings.clone()
        }
    }

    fn settings_in(analysis: &Analysis) -> Option<&Settings> {
        match analysis {
            Analysis::Decode(settings) => Some(settings),
            _ => None,
        }
    }
}

impl DecodeJob {
    /// What the results so far give cause to say, after what was known before any.
    fn warnings(&self, report: &Report) -> Vec<String> {
        let (mut warnings, k) = (self.warnings.clone(), self.settings.components);
        if let Some((Limit::Rank, used)) =
            report.headline.as_ref().and_then(|headline| headline.limit)
        {
            warnings.push(format!(
                "K = {k} is above the rank of the training data, and the poorest fold ends after \
                 {used} components. Predictions stay as they were from there on."
            ));
        }
        let accuracy = |cv: Scheme| {
            report
                .headline
                .iter()
                .chain(&report.other)
                .find(|d| d.cv == cv)
                .map(|d| d.accuracy)
        };
        warnings.extend(
            accuracy(Scheme::Sample)
                .zip(accuracy(Scheme::Run))
                .and_then(|(sample, run)| super::scans::leak_warning(sample, run)),
        );
        warnings
    }
}

fn constant_warning(samples: &Samples, constant: &[usize]) -> Option<String> {
    const NAMED: usize = 5;
    let names: Vec<&str> = constant
        .iter()
        .take(NAMED)
        .map(|&column| samples.voxels()[column].as_str())
        .collect();
    let more = if constant.len() > NAMED { ", …" } else { "" };
    let subject = if constant.len() == 1 {
        "column was"
    } else {
        "columns were"
    };
    (!constant.is_empty()).then(|| {
        format!(
            "{} constant {subject} left out: {}{more}.",
            constant.len(),
            names.join(", ")
        )
    })
}

impl Job for DecodeJob {
    const NAME: &'static str = "decode";
    type Output = Output;
    type Report = Report;

    fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    fn tasks(&self) -> usize {
        self.tasks.len()
    }

    fn run(&self, task: usize) -> Output {
        let k = self.settings.components;
        let decoder = || {
            self.decoder
                .get_or_init(|| Decoder::new(self.samples.clone()))
                .as_ref()
                .ok()
        };
        let numbered = |first: usize| {
            (first..self.settings.permutations().min(first + BATCH))
                .map(|number| stream(self.recipe.seed, &format!("permutation/{number}")))
        };
        let (labels, all) = (self.samples.labels().of_row(), || {
            (0..self.samples.voxels().len()).collect::<Vec<_>>()
        });
        let by_svm = |columns: &[usize], labellings: &[Vec<usize>]| {
            Nested::new(&self.samples, columns, self.cv, TOLERANCE)
                .map(|nested| nested.decode(labellings))
                .unwrap_or_default()
        };
        let is_svm = self.settings.method == Method::Svm;
        match self.tasks[task] {
            Task::CrossValidate(_) if is_svm => {
                Output::Decoding(by_svm(&all(), &[labels.to_vec()]).pop())
            }
            Task::Region(index) if is_svm => Output::Region(
                index,
                by_svm(&self.regions[index].columns, &[labels.to_vec()])
                    .pop()
                    .map(|decoding| decoding.accuracy),
            ),
            Task::Permutations(first) if is_svm => {
                let labellings: Vec<_> = numbered(first)
                    .map(|mut rng| Exchangeable::new(&self.samples).permute(labels, &mut rng))
                    .collect();
                Output::Permutations(
                    by_svm(&all(), &labellings)
                        .iter()
                        .map(|decoding| decoding.accuracy)
                        .collect(),
                )
            }
            Task::CrossValidate(cv) => {
                Output::Decoding(decoder().and_then(|decoder| decoder.cross_validate(cv, k).ok()))
            }
            Task::Components => Output::Components(
                decoder()
                    .map(|decoder| decoder.component_scores(2))
                    .unwrap_or_default(),
            ),
            Task::Region(index) => {
                let decoder =
                    Decoder::on_columns(self.samples.clone(), &self.regions[index].columns);
                Output::Region(
                    index,
                    decoder
                        .and_then(|decoder| decoder.cross_validate(self.cv, k))
                        .ok()
                        .map(|d| d.accuracy),
                )
            }
            Task::Permutations(first) => Output::Permutations(
                numbered(first)
                    .filter_map(|mut rng| decoder()?.permuted_accuracy(self.cv, k, &mut rng).ok())
                    .collect(),
            ),
        }
    }

    fn empty_report(&self) -> Report {
        let labels = self.samples.labels();
        let describe = |region: &Region| RegionReport {
            name: region.name.clone(),
            voxels: region.columns.len(),
            accuracy: None,
        };
        Report {
            headline: None,
            baseline: crate::voxels::baseline(labels),
            p: None,
            classes: labels.names().to_vec(),
            labels: labels
                .of_row()
                .iter()
                .map(|&class| labels.names()[class].clone())
                .collect(),
            voxels: self.samples.voxels().len(),
            other: None,
            component_scores: Vec::new(),
            regions: self.regions.iter().map(describe).collect(),
            null_accuracies: Vec::new(),
            warnings: self.warnings.clone(),
            recipe: self.recipe.clone(),
        }
    }

    fn absorb(&self, report: &mut Report, output: Output) {
        match output {
            Output::Decoding(Some(decoding)) if decoding.cv == self.cv => {
                report.headline = Some(decoding)
            }
            Output::Decoding(other) => report.other = other,
            Output::Components(scores) => report.component_scores = scores,
            Output::Region(index, accuracy) => report.regions[index].accuracy = accuracy,
            Output::Permutations(accuracies) => {
                report.null_accuracies.extend(accuracies);
                report.null_accuracies.sort_by(f64::total_cmp);
            }
        }
        let whole = self.settings.permutations() > 0
            && report.null_accuracies.len() == self.settings.permutations();
        report.p = report
            .headline
            .as_ref()
            .filter(|_| whole)
            .map(|headline| permutation_p(headline.accuracy - 1e-9, &report.null_accuracies));
        report.warnings = self.warnings(report);
    }
}
