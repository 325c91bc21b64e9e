//! fMRI time series of any number of participants, as a job: PLS on windows after events, the GLM with
//! an SVM on its t maps, or the encoding model of heading.

mod group;
mod report;
mod settings;
mod tasks;
mod voxel;

pub(super) use group::leak_warning;
pub use report::{Applied, Classified, Extent, Glm, GroupTest, Report, Subject, VoxelSet};
pub use settings::{Method, Settings};
pub use voxel::OneVoxel;

use super::recent::Recent;
use super::{Analysis, Job, Openable, Opened, Recipe, Study};
use crate::data::{Categories, Invalid, Participant, Samples, require};
use crate::io::{self, Choices, Imported, Source};
use crate::voxels::encoding::{Model, Tuning, Voxels, WIDTHS_DEG, coverage};
use crate::voxels::{Cleaner, Nuisance, Scheme, baseline, svm::Nested};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tasks::{BATCH, Found, Task};

/// The lags of the accuracy curve, in seconds from the one that is set.
const LAGS: [f64; 10] = [-10.0, -8.0, -6.0, -4.0, -2.0, 0.0, 2.0, 4.0, 6.0, 8.0];

impl Openable for Participant {
    const NAME: &'static str = "scans";
    const EXAMPLES: &'static [(&'static str, &'static str)] = &[
        ("navigation", "Heading (encoding)"),
        ("goals", "Goals (PLS)"),
        ("translations", "Directions (SVM)"),
    ];

    fn import(sources: &[Source], choices: &Choices) -> Vec<Imported<Self>> {
        io::import_scans(sources, choices)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ScansJob {
    recipe: Recipe,
    settings: Settings,
    /// The settings that were left open, as the data decide them.
    method: Method,
    classes: Vec<String>,
    permutations: usize,
    participants: Vec<Arc<Participant>>,
    /// Their reports before any result.
    subjects: Vec<Subject>,
    tasks: Vec<(usize, Task)>,
    warnings: Vec<String>,
    #[serde(skip)]
    shared: Shared,
}

#[derive(Debug, Default)]
struct Shared {
    samples: Recent<usize, Result<Arc<Samples>, Invalid>, 8>,
    others: Recent<usize, Vec<(String, Samples)>, 2>,
    voxels: Recent<(usize, usize), Voxels, 2>,
    models: Recent<(usize, usize), Model, 16>,
}

impl Study for ScansJob {
    type Data = Participant;
    type Settings = Settings;

    fn new(opened: &Opened<Participant>, settings: &Settings, seed: u32) -> Result<Self, Invalid> {
        settings.check()?;
        let participants = opened.usable()?;
        let method = settings.method.unwrap_or(Method::suiting(&participants[0]));
        let default_classes = participants[0]
            .conditions()
            .into_iter()
            .filter(|name| method != Method::Glm || !settings.separate.contains(name))
            .take(if method == Method::Glm { 2 } else { usize::MAX })
            .collect();
        let classes: Vec<String> = if settings.classes.is_empty() {
            default_classes
        } else {
            settings.classes.clone()
        };
        let mut job = Self {
            recipe: Recipe::new(Analysis::Scans(settings.clone()), seed).on(opened),
            settings: settings.clone(),
            method,
            classes: if method == Method::Encode {
                Vec::new()
            } else {
                classes
            },
            permutations: settings.permutations_for(method, participants.len()),
            participants,
            subjects: Vec::new(),
            tasks: Vec::new(),
            warnings: opened.warnings(),
            shared: Shared::default(),
        };
        for index in 0..job.participants.len() {
            let subject = job
                .subject(index)
                .map_err(|why| Invalid(format!("{}: {why}", job.participants[index].name)))?;
            job.subjects.push(subject);
        }
        job.tasks = job.plan();
        Ok(job)
    }

    fn check(settings: &Settings) -> Result<(), Invalid> {
        settings.check()
    }

    fn nameless(settings: &Settings) -> Settings {
        Settings {
            classes: Vec::new(),
            contrast: None,
            separate: Settings::default().separate,
            ..settings.clone()
        }
    }

    fn for_other_data(settings: &Settings) -> Settings {
        Settings {
            method: None,
            ..Self::nameless(settings)
        }
    }

    fn settings_in(analysis: &Analysis) -> Option<&Settings> {
        match analysis {
            Analysis::Scans(settings) => Some(settings),
            _ => None,
        }
    }
}

impl ScansJob {
    /// Checks the settings against a participant, and gives the samples' design without their values.
    fn outline(&mut self, index: usize) -> Result<Option<Samples>, Invalid> {
        let (participant, settings) = (self.participants[index].clone(), &self.settings);
        if self.method == Method::Encode {
            return Model::check(&participant, settings.high_pass_s).map(|()| None);
        }
        let conditions = participant.conditions();
        require!(
            !conditions.is_empty(),
            "There are no events, which this method needs. Add tables of onset, duration and \
             trial_type."
        );
        if let Some(stranger) = self
            .classes
            .iter()
            .find(|class| !conditions.contains(class))
        {
            return Err(Invalid(format!(
                "There is no condition \"{stranger}\". Choose the classes among {}.",
                conditions.join(", ")
            )));
        }
        let further = if self.method == Method::Glm {
            2 * conditions.len()
        } else {
            0
        };
        participant
            .runs
            .iter()
            .try_for_each(|run| Nuisance::check(run, settings.high_pass_s, further))?;
        if self.method == Method::Pls {
            require!(
                (2..=100).contains(&self.classes.len()),
                "Decoding needs 2 to 100 classes, and there are {}.",
                self.classes.len()
            );
            let windows = self.windows(index, settings.lag_s);
            let (dropped, outline) = (
                windows.dropped,
                windows.outline(&participant).map_err(|_| {
                    Invalid(
                        "No event's window holds a volume. Check the lag, the window and the TR."
                            .into(),
                    )
                })?,
            );
            require!(
                outline.labels().names().len() == self.classes.len(),
                "Some class has no event whose window lies within its run. Check the lag."
            );
            self.scheme(index).folds(&outline)?;
            self.warnings.extend((dropped > 0).then(|| {
                format!(
                    "{}: {dropped} events were left out, since their window is empty or passes an \
                     end of the run.",
                    participant.name
                )
            }));
            return Ok(Some(outline));
        }
        self.contrast(index)?;
        let (runs, labels): (Vec<&str>, Vec<String>) = participant
            .runs
            .iter()
            .flat_map(|run| {
                Cleaner::labels(run, &self.classes, settings.maps)
                    .into_iter()
                    .map(|label| (run.name.as_str(), label))
            })
            .unzip();
        let outline = Samples::new(
            vec![0.0; labels.len()],
            vec![String::new()],
            Categories::new(&labels),
            Some(Categories::new(&runs)),
            None,
        )?;
        let refusal = Nested::check(&outline, Scheme::Run).err();
        self.warnings.extend(
            refusal
                .iter()
                .map(|why| format!("{}: there is no SVM result. {why}", participant.name)),
        );
        Ok(refusal.is_none().then_some(outline))
    }

    fn subject(&mut self, index: usize) -> Result<Subject, Invalid> {
        let (outline, participant) = (self.outline(index)?, &self.participants[index]);
        let set = |name: &str, extent, voxels| VoxelSet {
            name: name.into(),
            extent,
            voxels,
            ..VoxelSet::default()
        };
        let (regions, all) = (&participant.regions, participant.voxels.len());
        let mut sets: Vec<VoxelSet> = regions
            .iter()
            .map(|region| set(&region.name, Extent::Region, region.columns.len()))
            .collect();
        if self.method == Method::Pls && regions.len() > 1 {
            sets.push(set("all together", Extent::Joined, all));
            sets.extend(
                regions
                    .iter()
                    .filter(|region| region.columns.len() < all)
                    .map(|region| set(&region.name, Extent::Without, all - region.columns.len())),
            );
        }
        for set in sets.iter_mut().filter(|set| {
            outline.is_some()
                && (self.method == Method::Glm
                    || (set.voxels == all && set.extent != Extent::Without))
        }) {
            set.null = vec![None; self.permutations];
        }
        let labels = outline.as_ref().map(Samples::labels);
        Ok(Subject {
            name: participant.name.clone(),
            tr: participant.runs[0].tr,
            runs: participant.runs.len(),
            confounds: participant.runs[0].confounds.len(),
            voxels: Arc::new(participant.voxels.clone()),
            layout: participant.layout.clone().map(Arc::new),
            mean: Arc::new(participant.mean.clone()),
            regions: Arc::new(regions.clone()),
            labels: labels
                .iter()
                .flat_map(|labels| {
                    labels
                        .of_row()
                        .iter()
                        .map(|&class| labels.names()[class].clone())
                })
                .collect(),
            baseline: labels.map(baseline),
            sets,
            glm: None,
            coverage: participant
                .runs
                .iter()
                .filter_map(|run| run.headings.as_ref())
                .filter(|_| self.method == Method::Encode)
                .map(coverage)
                .collect(),
        })
    }

    /// Every participant's main results, and then the curves and permutations.
    fn plan(&self) -> Vec<(usize, Task)> {
        let (mut first, mut later) = (Vec::new(), Vec::new());
        for (index, subject) in self.subjects.iter().enumerate() {
            first.extend((self.method == Method::Glm).then_some((index, Task::Glm)));
            later.extend(
                LAGS.iter()
                    .filter(|_| self.method == Method::Pls)
                    .map(|lag| (index, Task::Lag(self.settings.lag_s + lag))),
            );
            for (place, set) in subject.sets.iter().enumerate() {
                first.extend(
                    (0..WIDTHS_DEG.len())
                        .filter(|_| self.method == Method::Encode)
                        .map(|width| (index, Task::Encode(place, width))),
                );
                first.extend(subject.baseline.map(|_| (index, Task::Classify(place))));
                later.extend(
                    (0..set.null.len())
                        .step_by(BATCH)
                        .map(|number| (index, Task::Permute(place, number))),
                );
            }
        }
        [first, later].concat()
    }
}

impl Job for ScansJob {
    const NAME: &'static str = "scans";
    type Output = (usize, Result<Found, String>);
    type Report = Report;

    fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    fn tasks(&self) -> usize {
        self.tasks.len()
    }

    fn run(&self, task: usize) -> Self::Output {
        let (subject, task) = self.tasks[task];
        (
            subject,
            self.carry_out(subject, task)
                .map_err(|why| format!("{}: {why}", self.subjects[subject].name)),
        )
    }

    fn empty_report(&self) -> Report {
        Report {
            method: self.method,
            best_width_deg: None,
            widths: Vec::new(),
            classes: Categories::new(&self.classes).names().to_vec(),
            contrast: (self.method == Method::Glm).then(|| self.contrast_text()),
            permutations: self.permutations,
            subjects: self.subjects.clone(),
            group: Vec::new(),
            warnings: self.warnings.clone(),
            problems: Vec::new(),
            recipe: self.recipe.clone(),
        }
    }

    fn absorb(&self, report: &mut Report, (subject, found): Self::Output) {
        let Subject { sets, glm, .. } = &mut report.subjects[subject];
        match found {
            Ok(Found::Classified(set, classified)) => {
                sets[set].classified = Some(classified.into())
            }
            Ok(Found::Permuted(set, first, accuracies)) => sets[set].null[first..]
                .iter_mut()
                .zip(accuracies)
                .for_each(|(slot, pair)| *slot = Some(pair)),
            Ok(Found::Lag(lag, accuracies)) => {
                sets.iter_mut().zip(accuracies).for_each(|(set, accuracy)| {
                    set.by_lag.extend(accuracy.map(|accuracy| [lag, accuracy]));
                    set.by_lag.sort_by(|a, b| a[0].total_cmp(&b[0]));
                })
            }
            Ok(Found::Glm(found)) => *glm = Some(found.into()),
            Ok(Found::Encoded(set, width, fit)) => {
                let VoxelSet { fits, tuning, .. } = &mut sets[set];
                fits.resize(WIDTHS_DEG.len(), None);
                fits[width] = Some(fit.into());
                if let Some(all) = fits
                    .iter()
                    .map(Option::as_deref)
                    .collect::<Option<Vec<_>>>()
                {
                    *tuning = Some(Arc::new(Tuning::new(&all)));
                    fits.clear();
                }
            }
            Err(problem) => {
                report.problems = Vec::from_iter(
                    report
                        .problems
                        .drain(..)
                        .chain([problem])
                        .collect::<std::collections::BTreeSet<_>>(),
                )
            }
        }
        group::sum_up(report);
        let left_out = |subject: &Subject| {
            let runs = Some(&subject.glm.as_ref()?.contrast.runs_left_out)
                .filter(|runs| !runs.is_empty())?;
            Some(format!(
                "{}: the contrast goes without run {}, for lack of one of its conditions.",
                subject.name,
                runs.join(", ")
            ))
        };
        report.warnings = self
            .warnings
            .iter()
            .cloned()
            .chain(group::leak(report))
            .chain(report.subjects.iter().filter_map(left_out))
            .collect();
    }
}
