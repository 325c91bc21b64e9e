//! The experiments, their presets, and their quick and full sizes (Bernard 2024, Tables 4.2 and 4.3).

use serde::{Deserialize, Serialize};

use crate::data::{Invalid, Parameter, require};
use crate::ring::{Design, Settings, Source};

pub const AGENTS: Parameter = Parameter {
    key: "agents",
    label: "Agents",
    unit: "",
    help: "Networks per condition, each with its own noise.",
    min: 1.0,
    max: 1000.0,
    step: 1.0,
    whole: true,
    default: 30.0,
};

pub const TRIALS: Parameter = Parameter {
    key: "trials",
    label: "Trials",
    help: "Trials per agent. Every 30 hold each kind once.",
    min: 2.0,
    max: 240.0,
    step: 2.0,
    default: 60.0,
    ..AGENTS
};

pub const DRIVE_SPEED: Parameter = Parameter {
    key: "speed",
    label: "Turning speed",
    unit: "°/s",
    help: "The single ring collapses only within a window of speeds.",
    min: 5.0,
    max: 200.0,
    step: 1.0,
    whole: false,
    default: 30.0,
};

/// Which agent to replay, and which of its trials.
pub static REPLAY: [Parameter; 2] = [
    Parameter {
        key: "agent",
        label: "Agent",
        help: "Which agent to replay.",
        default: 1.0,
        ..AGENTS
    },
    Parameter {
        key: "trial",
        label: "Trial",
        help: "Which of its trials.",
        max: TRIALS.max,
        default: 1.0,
        ..AGENTS
    },
];

/// [`summary`](Self::summary) says what each does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Experiment {
    Follow,
    #[default]
    DeadNeuron,
    Rest,
    Places,
    Stuck,
    Task,
    Levels,
    Replay,
    Calibrate,
    Sweep,
    Fit,
}

impl Experiment {
    pub const ALL: [Self; 11] = [
        Self::Follow,
        Self::DeadNeuron,
        Self::Rest,
        Self::Places,
        Self::Stuck,
        Self::Task,
        Self::Levels,
        Self::Replay,
        Self::Calibrate,
        Self::Sweep,
        Self::Fit,
    ];

    /// Its name in recipes and on the command line.
    pub fn key(self) -> String {
        serde_json::json!(self)
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::Follow => "Follow heading trajectories, lit and dark (thesis Figure 40)",
            Self::DeadNeuron => {
                "Drive one ring and three rings over dead neurons (thesis Figure 41)"
            }
            Self::Rest => {
                "Stay still in darkness at each level of noise (thesis Figures 42 and 43)"
            }
            Self::Places => {
                "See where bumps from all round the ring come to rest (thesis Figure 25)"
            }
            Self::Stuck => {
                "Count the bumps that stall, by death, speed and size (thesis Figure 44)"
            }
            Self::Task => "Run agents through the six-phase task, with any mix of noise",
            Self::Levels => {
                "Run the six-phase task at each level of noise (thesis Figures 45 to 50)"
            }
            Self::Replay => "Film one trial of the six-phase task",
            Self::Calibrate => "Calibrate the velocity input, and measure the gain at each speed",
            Self::Sweep => "Run the task over a grid of two sources of noise (beyond the thesis)",
            Self::Fit => "Find the noise that reproduces people's errors (beyond the thesis)",
        }
    }

    /// How many of [`Lab::sources`] it varies.
    pub fn axes(self) -> usize {
        match self {
            Self::Rest | Self::Levels => 1,
            Self::Sweep | Self::Fit => 2,
            _ => 0,
        }
    }

    /// Whether it repeats each condition over several networks.
    pub fn repeats(self) -> bool {
        !matches!(
            self,
            Self::Follow | Self::Places | Self::Replay | Self::Calibrate
        )
    }

    /// Whether it can take headings, speeds or errors from files.
    pub fn reads_files(self) -> bool {
        self.has_task() || self == Self::Follow
    }

    /// Whether its agents do the six-phase task.
    pub fn has_task(self) -> bool {
        matches!(
            self,
            Self::Task | Self::Levels | Self::Replay | Self::Sweep | Self::Fit
        )
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Size {
    /// A few seconds.
    #[default]
    Quick,
    /// The thesis's.
    Full,
}

/// An experiment with its settings. Each experiment reads only those that concern it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lab {
    pub experiment: Experiment,
    pub size: Size,
    /// The levels of the sources of noise that the experiment does not vary.
    pub settings: Settings,
    pub design: Design,
    /// The sources to vary. Only the sweep and the fit vary the second.
    pub sources: [Source; 2],
    /// Their levels in percent. Empty takes the experiment's own.
    pub levels: [Vec<f64>; 2],
    /// `None` takes the experiment's own number for its size.
    pub agents: Option<usize>,
    pub trials: Option<usize>,
    pub speed_deg: f64,
    /// The agent and its trial to replay, each counted from 1.
    pub replay: [usize; 2],
}

impl Default for Lab {
    fn default() -> Self {
        Self {
            experiment: Experiment::default(),
            size: Size::default(),
            settings: Settings::default(),
            design: Design::default(),
            sources: [Source::WeightNoise, Source::Death],
            levels: Default::default(),
            agents: None,
            trials: None,
            speed_deg: DRIVE_SPEED.default,
            replay: [1, 1],
        }
    }
}

impl Lab {
    /// The experiment with the noise that shows its point.
    pub fn preset(experiment: Experiment) -> Self {
        let intact = Settings::default();
        let settings = match experiment {
            Experiment::DeadNeuron => intact.with(Source::Death, 1.0),
            Experiment::Places => intact.with(Source::Death, 5.0),
            _ => intact,
        };
        // The longer step adds about 0.1° of drift at each abrupt reversal, and these measure drift.
        let design = match experiment {
            Experiment::Follow | Experiment::Calibrate => Design::THESIS,
            _ => Design::default(),
        };
        Self {
            experiment,
            settings,
            design,
            ..Self::default()
        }
    }

    pub fn check(&self) -> Result<(), Invalid> {
        self.settings.check()?;
        self.design.check()?;
        AGENTS.check(self.agents() as f64)?;
        TRIALS.check(self.trials() as f64)?;
        DRIVE_SPEED.check(self.speed_deg)?;
        for (source, levels) in self.sources.iter().zip(&self.levels) {
            require!(
                levels.len() <= 30,
                "Give at most 30 levels of noise, not {}.",
                levels.len()
            );
            require!(
                levels.is_sorted_by(|a, b| a < b),
                "Give the levels of noise in rising order, each once."
            );
            levels
                .iter()
                .try_for_each(|&level| source.parameter().check(level).map(drop))?;
        }
        require!(
            self.experiment.axes() < 2 || self.sources[0] != self.sources[1],
            "Choose two different sources of noise to combine."
        );
        for source in self.varied() {
            require!(
                self.settings.level(*source) == 0.0,
                "This experiment varies {} itself. Leave its fixed level at 0.",
                source.parameter().label.to_lowercase()
            );
        }
        let [agent, trial] = self.replay;
        require!(
            self.experiment != Experiment::Replay
                || (agent >= 1 && (1..=self.trials()).contains(&trial)),
            "There is no trial {trial} of agent {agent}. Both count from 1, and an agent has {} \
             trials.",
            self.trials()
        );
        Ok(())
    }

    /// The sources of noise whose levels the experiment sets.
    pub fn varied(&self) -> &[Source] {
        match self.experiment {
            Experiment::Stuck => &[Source::Death],
            experiment => &self.sources[..experiment.axes()],
        }
    }

    pub(super) fn by_size<T>(&self, quick: T, full: T) -> T {
        match self.size {
            Size::Quick => quick,
            Size::Full => full,
        }
    }

    /// Networks per condition.
    pub fn agents(&self) -> usize {
        self.agents.unwrap_or(match self.experiment {
            Experiment::DeadNeuron => self.by_size(2, 20),
            Experiment::Rest => self.by_size(8, 50),
            Experiment::Stuck => self.by_size(12, 100),
            Experiment::Sweep => self.by_size(2, 30),
            Experiment::Fit => self.by_size(4, 30),
            _ => self.by_size(5, 30),
        })
    }

    /// Trials per agent.
    pub fn trials(&self) -> usize {
        self.trials.unwrap_or(match self.experiment {
            Experiment::Sweep | Experiment::Fit => self.by_size(4, 30),
            _ => self.by_size(10, 60),
        })
    }

    /// The levels of the first (0) or the second (1) source.
    pub fn levels(&self, axis: usize) -> Vec<f64> {
        use {Experiment::*, Source::*};
        if !self.levels[axis].is_empty() {
            return self.levels[axis].clone();
        }
        let all = match (self.experiment, self.sources[axis]) {
            (Sweep | Fit, WeightNoise) => [0.0, 2.5, 5.0, 7.5, 10.0, 15.0, 20.0],
            (Sweep | Fit, BackgroundNoise) => [0.0, 10.0, 25.0, 40.0, 50.0, 75.0, 100.0],
            (Sweep | Fit, Death) => [0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 7.0],
            (Rest, BackgroundNoise) => [0.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0],
            (Rest, Death) | (_, WeightNoise) => [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0],
            (_, BackgroundNoise) => [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 50.0],
            (_, Death) => [0.0, 1.0, 3.0, 5.0, 7.0, 10.0, 13.0],
        };
        match (self.size, self.experiment) {
            (Size::Quick, Sweep) => all.into_iter().step_by(2).collect(),
            (Size::Quick, Fit) => vec![all[0], all[1], all[2], all[4]],
            (Size::Quick, Levels) => vec![all[0], all[1], all[3], all[6]],
            _ => all.to_vec(),
        }
    }

    /// The settings at a level of each source.
    pub(super) fn settings_at(&self, levels: [f64; 2]) -> Settings {
        self.settings
            .with(self.sources[0], levels[0])
            .with(self.sources[1], levels[1])
    }

    /// Every pair of levels, the first source's varying fastest.
    pub(super) fn grid(&self) -> Vec<[f64; 2]> {
        let row = |y| self.levels(0).into_iter().map(move |x| [x, y]);
        self.levels(1).into_iter().flat_map(row).collect()
    }

    /// The replay of one trial of this task, by an agent that had the given noise.
    pub fn replay_of(&self, settings: Settings, agent: usize, trial: usize) -> Self {
        Self {
            experiment: Experiment::Replay,
            settings,
            trials: Some(self.trials()),
            replay: [agent, trial],
            ..self.clone()
        }
    }
}
