//! An experiment on the ageing ring, as a job: one task for each network.

use std::marker::PhantomData;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::{Analysis, Job, Openable, Opened, Recipe, Study};
use crate::data::{Answer, Invalid, Moved, Trajectory};
use crate::io::{self, Choices, Imported, Source};
use crate::ring::Habits;
use crate::ring::lab::{Experiment, Findings, Inputs, Lab, Outcome, Run};

/// A trajectory that loses more of its turning than this to the top speed is warned of.
const CLIPPED: f64 = 0.01;

impl Openable for Vec<Trajectory> {
    const NAME: &'static str = "trajectories";
    const EXAMPLES: &'static [(&'static str, &'static str)] = &[("headings", "Head turns")];

    fn import(sources: &[Source], choices: &Choices) -> Vec<Imported<Self>> {
        io::import_trajectories(sources, choices)
    }
}

impl Openable for Vec<Moved> {
    const NAME: &'static str = "movements";
    const EXAMPLES: &'static [(&'static str, &'static str)] = &[];

    fn import(sources: &[Source], choices: &Choices) -> Vec<Imported<Self>> {
        io::import_movements(sources, choices)
    }
}

/// The rows of every file that could be read.
pub(super) fn rows<T: Clone>(opened: &Opened<Vec<T>>) -> Result<Vec<T>, Invalid>
where
    Vec<T>: Openable,
{
    Ok(opened
        .usable()?
        .iter()
        .flat_map(|part| part.iter().cloned())
        .collect())
}

/// A row of the files that an experiment reads.
pub trait Material: Clone + Send + Sync + 'static {
    /// Whether this is the kind that the experiment reads.
    fn suits(experiment: Experiment) -> bool;

    fn inputs(rows: Vec<Self>) -> Result<Inputs, Invalid>;
}

impl Material for Trajectory {
    fn suits(experiment: Experiment) -> bool {
        experiment == Experiment::Follow
    }

    fn inputs(trajectories: Vec<Self>) -> Result<Inputs, Invalid> {
        Ok(Inputs {
            trajectories,
            ..Inputs::default()
        })
    }
}

impl Material for Answer {
    fn suits(experiment: Experiment) -> bool {
        experiment == Experiment::Fit
    }

    /// Agents move like the people where the table says how those moved.
    fn inputs(people: Vec<Self>) -> Result<Inputs, Invalid> {
        let moved: Vec<Moved> = people.iter().map(Answer::moved).collect();
        Ok(Inputs {
            habits: Habits::of(&moved).unwrap_or_default(),
            people,
            ..Inputs::default()
        })
    }
}

/// It also serves the experiments that read nothing.
impl Material for Moved {
    fn suits(experiment: Experiment) -> bool {
        !Trajectory::suits(experiment) && !Answer::suits(experiment)
    }

    fn inputs(rows: Vec<Self>) -> Result<Inputs, Invalid> {
        Ok(Inputs {
            habits: Habits::of(&rows)?,
            ..Inputs::default()
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub struct Report {
    pub lab: Lab,

    /// Why the experiment cannot run, where only running it could tell.
    pub problem: Option<String>,
    pub recipe: Recipe,
    warnings: Vec<String>,
    people: Arc<Vec<Answer>>,
    /// By task.
    outcomes: Vec<Option<Arc<Outcome>>>,
    findings: OnceLock<Arc<Findings>>,
}

impl Report {
    /// Sums up the outcomes so far, once.
    pub fn findings(&self) -> &Arc<Findings> {
        self.findings.get_or_init(|| {
            let arrived: Vec<&Outcome> = self.outcomes.iter().flatten().map(Arc::as_ref).collect();
            Arc::new(Findings::of(&self.lab, &self.people, &arrived))
        })
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.warnings.clone();
        // A saved report has no outcomes, and lists these already.
        if let Findings::Follow { trajectories } = &**self.findings()
            && !self.outcomes.is_empty()
        {
            let clipped = trajectories
                .iter()
                .filter(|t| t.lit && t.result.clipped_share > CLIPPED);
            warnings.extend(clipped.map(|t| {
                format!(
                    "{}: {:.0}% of the turning is lost because it is faster than 300°/s, the \
                     ring's top speed.",
                    t.name,
                    100.0 * t.result.clipped_share
                )
            }));
        }
        warnings
    }
}

/// A report as it is saved.
#[derive(Serialize, Deserialize)]
struct Written {
    #[serde(flatten)]
    findings: Arc<Findings>,
    warnings: Vec<String>,
    recipe: Recipe,
}

impl From<Report> for Written {
    fn from(report: Report) -> Self {
        Self {
            findings: report.findings().clone(),
            warnings: report.warnings(),
            recipe: report.recipe,
        }
    }
}

impl From<Written> for Report {
    fn from(
        Written {
            findings,
            warnings,
            recipe,
        }: Written,
    ) -> Self {
        let lab = match &recipe.analysis {
            Analysis::RingLab(lab) => lab.clone(),
            _ => Lab::default(),
        };
        Self {
            lab,
            problem: None,
            recipe,
            warnings,
            people: Arc::default(),
            outcomes: Vec::new(),
            findings: findings.into(),
        }
    }
}

/// `M` says only how its files are opened. Once made, the job is the same for all.
#[derive(Debug, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct RingLabJob<M = Moved> {
    recipe: Recipe,
    lab: Lab,
    inputs: Inputs,
    warnings: Vec<String>,
    /// Runs share their inputs, which a message would repeat for each. A worker plans them anew.
    #[serde(skip)]
    runs: OnceLock<Vec<Run>>,
    #[serde(skip)]
    material: PhantomData<M>,
}

impl<M: Material> Study for RingLabJob<M>
where
    Vec<M>: Openable,
{
    type Data = Vec<M>;
    type Settings = Lab;

    fn new(opened: &Opened<Vec<M>>, lab: &Lab, seed: u32) -> Result<Self, Invalid> {
        Self::on(opened, lab, seed)
    }

    fn check(lab: &Lab) -> Result<(), Invalid> {
        lab.check()
    }

    fn settings_in(analysis: &Analysis) -> Option<&Lab> {
        match analysis {
            Analysis::RingLab(lab) if M::suits(lab.experiment) => Some(lab),
            _ => None,
        }
    }
}

impl RingLabJob {
    /// Opens the files as the experiment needs them.
    pub fn open(
        sources: &[Source],
        choices: &Choices,
        lab: &Lab,
        seed: u32,
    ) -> Result<Self, Invalid> {
        match lab.experiment {
            Experiment::Follow => Self::on_files::<Trajectory>(sources, choices, lab, seed),
            Experiment::Fit => Self::on_files::<Answer>(sources, choices, lab, seed),
            _ => Self::on_files::<Moved>(sources, choices, lab, seed),
        }
    }

    /// Without files it takes the example, if the experiment has one.
    fn on_files<Row: Material>(
        sources: &[Source],
        choices: &Choices,
        lab: &Lab,
        seed: u32,
    ) -> Result<Self, Invalid>
    where
        Vec<Row>: Openable,
    {
        let Some((name, _)) = <Vec<Row>>::EXAMPLES.first().filter(|_| sources.is_empty()) else {
            return Self::on::<Row>(&Opened::new(sources, choices)?, lab, seed);
        };
        let example = super::sources_of(super::example(name)?);
        Ok(Self {
            recipe: Recipe::new(Analysis::RingLab(lab.clone()), seed),
            warnings: example
                .iter()
                .map(|file| {
                    format!(
                        "No file was given, so this is the example, {}.",
                        file.name()
                    )
                })
                .collect(),
            ..Self::on::<Row>(&Opened::new(&example, &Choices::new())?, lab, seed)?
        })
    }
}

impl<M> RingLabJob<M> {
    fn on<Row: Material>(opened: &Opened<Vec<Row>>, lab: &Lab, seed: u32) -> Result<Self, Invalid>
    where
        Vec<Row>: Openable,
    {
        let mut recipe = Recipe::new(Analysis::RingLab(lab.clone()), seed);
        let (mut inputs, mut warnings) = (Inputs::default(), Vec::new());
        if lab.experiment.reads_files() && !opened.inputs.is_empty() {
            (inputs, warnings, recipe) = (
                Row::inputs(rows(opened)?)?,
                opened.warnings(),
                recipe.on(opened),
            );
        }
        let runs = lab.plan(&inputs, seed)?.into();
        Ok(Self {
            recipe,
            lab: lab.clone(),
            inputs,
            warnings,
            runs,
            material: PhantomData,
        })
    }

    fn runs(&self) -> &[Run] {
        self.runs.get_or_init(|| {
            self.lab
                .plan(&self.inputs, self.recipe.seed)
                .unwrap_or_default()
        })
    }
}

impl<M: Material> Job for RingLabJob<M> {
    const NAME: &'static str = "ring_lab";
    type Output = (usize, Result<Outcome, String>);
    type Report = Report;

    fn recipe(&self) -> &Recipe {
        &self.recipe
    }

    fn tasks(&self) -> usize {
        self.runs().len()
    }

    fn run(&self, task: usize) -> Self::Output {
        (
            task,
            self.runs()[task].carry_out().map_err(|reason| reason.0),
        )
    }

    fn empty_report(&self) -> Report {
        Report {
            lab: self.lab.clone(),

            problem: None,
            recipe: self.recipe.clone(),
            warnings: self.warnings.clone(),
            people: Arc::new(self.inputs.people.clone()),
            outcomes: vec![None; self.tasks()],
            findings: OnceLock::new(),
        }
    }

    fn absorb(&self, report: &mut Report, (task, outcome): Self::Output) {
        match outcome {
            Ok(outcome) => report.outcomes[task] = Some(Arc::new(outcome)),
            Err(problem) => report.problem = Some(problem),
        }
        report.findings = OnceLock::new();
    }
}
