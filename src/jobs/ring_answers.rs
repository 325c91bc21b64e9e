//! People's trials of the orientation task, as a job: their analysis, and then young and aged
//! agents to set beside them.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::ring_lab::rows;
use super::{Analysis, Job, Openable, Opened, Recipe, Study};
use crate::data::{Answer, Invalid, Parameter};
use crate::io::{self, Choices, Imported, Source};
use crate::ring::lab::{Experiment, Findings, Inputs, Lab, Run};
use crate::ring::people::{self, Errors, errors_by_person};
use crate::ring::{self, Source as Noise};

pub const AGENTS: Parameter = Parameter {
    help: "Young and aged agents to set beside the people; 0 leaves them out.",
    min: 0.0,
    default: 6.0,
    ..ring::lab::AGENTS
};

impl Openable for Vec<Answer> {
    const NAME: &'static str = "answers";
    const EXAMPLES: &'static [(&'static str, &'static str)] = &[("class", "A class")];

    fn import(sources: &[Source], choices: &Choices) -> Vec<Imported<Self>> {
        io::import_answers(sources, choices)
    }
}

/// The default levels of noise only illustrate: the thesis gives none for either age.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub young: ring::Settings,
    pub aged: ring::Settings,
    /// Of each age. 0 leaves them out.
    pub agents: usize,
}

impl Default for Settings {
    fn default() -> Self {
        let young = ring::Settings::default().with(Noise::WeightNoise, 2.5);
        Self {
            young,
            aged: young.with(Noise::WeightNoise, 5.0).with(Noise::Death, 0.5),
            agents: AGENTS.default as usize,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    #[serde(flatten)]
    pub analysis: Arc<people::Analysis>,
    pub people: Vec<Errors>,
    /// The young ones first.
    pub agents: Vec<Errors>,
    pub warnings: Vec<String>,
    pub recipe: Recipe,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct RingAnswersJob {
    recipe: Recipe,
    analysis: Arc<people::Analysis>,
    people: Vec<Errors>,
    warnings: Vec<String>,
    /// Each with its agent's group.
    runs: Vec<(String, Run)>,
}

impl Study for RingAnswersJob {
    type Data = Vec<Answer>;
    type Settings = Settings;

    fn check(settings: &Settings) -> Result<(), Invalid> {
        settings
            .young
            .check()
            .and(settings.aged.check())
            .and(AGENTS.check(settings.agents as f64).map(drop))
    }

    fn settings_in(analysis: &Analysis) -> Option<&Settings> {
        match analysis {
            Analysis::RingAnswers(settings) => Some(settings),
            _ => None,
        }
    }

    fn new(opened: &Opened<Vec<Answer>>, settings: &Settings, seed: u32) -> Result<Self, Invalid> {
        let trials = rows(opened)?;
        let mut runs = Vec::new();
        for (group, noise) in [
            ("young agents", settings.young),
            ("aged agents", settings.aged),
        ] {
            let lab = Lab {
                settings: noise,
                agents: Some(settings.agents),
                ..Lab::preset(Experiment::Task)
            };
            if settings.agents > 0 {
                runs.extend(
                    lab.plan(&Inputs::default(), seed)?
                        .into_iter()
                        .map(|run| (group.to_owned(), run)),
                );
            }
        }
        Ok(Self {
            recipe: Recipe::new(Analysis::RingAnswers(settings.clone()), seed).on(opened),
            analysis: Arc::new(people::analyse(&trials)?),
            people: errors_by_person(&trials),
            warnings: opened
                .warnings()
                .into_iter()
                .chain(namesakes(opened))
                .collect(),
            runs,
        })
    }
}

/// Two players of a class may have typed the same name.
fn namesakes(opened: &Opened<Vec<Answer>>) -> Vec<String> {
    let mut files = BTreeMap::<_, BTreeSet<usize>>::new();
    for (file, part) in opened.parts.iter().enumerate() {
        for trial in part.data.iter().flat_map(|trials| trials.iter()) {
            files
                .entry((&trial.participant, &trial.group))
                .or_default()
                .insert(file);
        }
    }
    let repeated = files.into_iter().filter(|(_, files)| files.len() > 1);
    let warn = |((name, _), files): ((&String, _), BTreeSet<_>)| {
        format!(
            "{name} appears in {} files, and counts as one participant.",
            files.len()
        )
    };
    repeated.map(warn).collect()
}

impl Job for RingAnswersJob {
    const NAME: &'static str = "ring_answers";
    type Output = Option<Errors>;
    type Report = Report;

    fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    fn tasks(&self) -> usize {
        self.runs.len()
    }

    fn run(&self, task: usize) -> Option<Errors> {
        let (group, run) = &self.runs[task];
        let Findings::Task { trials, .. } = Findings::of(
            &Lab::preset(Experiment::Task),
            &[],
            &[&run.carry_out().ok()?],
        ) else {
            return None;
        };
        let answers: Vec<Answer> = trials
            .iter()
            .map(|t| t.result.answer(&format!("agent {}", t.agent), group))
            .collect();
        errors_by_person(&answers).pop()
    }

    fn empty_report(&self) -> Report {
        Report {
            analysis: self.analysis.clone(),
            people: self.people.clone(),
            agents: Vec::new(),
            warnings: self.warnings.clone(),
            recipe: self.recipe.clone(),
        }
    }

    fn absorb(&self, report: &mut Report, agent: Option<Errors>) {
        report.agents.extend(agent);
        report.agents.sort_by(|a, b| {
            b.group
                .cmp(&a.group)
                .then(a.participant.cmp(&b.participant))
        });
    }
}
