//! The plan of a run of the task, and what has been done of it (Bernard 2024, sections 3.2.4–6).

use rand::{RngExt, seq::SliceRandom};
use serde::{Deserialize, Serialize};

use crate::data::{Answer, Invalid, require};
use crate::math::{random::stream, stats::mean};
use crate::ring::agent::FIRST_TURNS_DEG;

const VERSION: u32 = 1;
/// Learning ends once the mean of the latest errors is under this.
const CRITERION_DEG: f64 = 8.0;
const DELAY_S: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Length {
    /// About two minutes: up to three learning trials, then four test trials.
    Classroom,
    /// The thesis's: up to 100 learning trials, then four blocks of 36.
    Full,
}

impl Length {
    pub fn trials(self) -> usize {
        self.pick(4, 144)
    }

    pub fn block(self) -> usize {
        self.pick(4, 36)
    }

    /// How many of the latest learning errors the criterion averages.
    pub fn window(self) -> usize {
        self.pick(2, 5)
    }

    pub fn most_learning(self) -> usize {
        self.pick(3, 100)
    }

    fn pick<T>(self, classroom: T, full: T) -> T {
        match self {
            Self::Classroom => classroom,
            Self::Full => full,
        }
    }
}

/// What a trial asks. Angles are signed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Prompt {
    pub rotation_deg: f64,
    pub first_turn_deg: f64,
    pub delay_s: f64,
    /// Where the backward count starts.
    pub count_from: i32,
}

/// All that an interrupted run needs to resume.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    version: u32,
    pub(super) length: Length,
    seed: u32,
    pub(super) participant: String,
    pub(super) group: String,
    pub(super) learning_errors_deg: Vec<f64>,
    pub(super) answers: Vec<Answer>,
}

impl Progress {
    pub fn new(length: Length, participant: &str, group: &str, seed: u32) -> Self {
        Self {
            version: VERSION,
            length,
            seed,
            participant: participant.trim().to_owned(),
            group: group.trim().to_owned(),
            learning_errors_deg: Vec::new(),
            answers: Vec::new(),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::json!(self).to_string()
    }

    pub fn from_json(text: &str) -> Result<Self, Invalid> {
        let damaged = |cause| {
            Invalid(format!(
                "The saved run cannot be read ({cause}). Start a new one."
            ))
        };
        let value: serde_json::Value = serde_json::from_str(text).map_err(damaged)?;
        require!(
            value["version"] == VERSION,
            "The saved run has version {}, and this page reads version {VERSION}. Start a new one.",
            value["version"]
        );
        let progress: Self = serde_json::from_value(value).map_err(damaged)?;
        require!(
            progress.answers.len() <= progress.length.trials(),
            "The saved run has more trials than the task. Start a new one."
        );
        Ok(progress)
    }

    pub fn length(&self) -> Length {
        self.length
    }

    pub fn participant(&self) -> &str {
        &self.participant
    }

    pub fn learning_errors_deg(&self) -> &[f64] {
        &self.learning_errors_deg
    }

    /// The test trials so far.
    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    pub fn met_criterion(&self) -> bool {
        let latest = self
            .learning_errors_deg
            .windows(self.length.window())
            .next_back();
        latest.is_some_and(|errors| mean(errors) < CRITERION_DEG)
    }

    pub fn is_learning(&self) -> bool {
        !self.met_criterion() && self.learning_errors_deg.len() < self.length.most_learning()
    }

    /// Whether a block has ended and its landmark is not yet placed.
    pub(super) fn awaits_placement(&self) -> bool {
        let unplaced = self
            .answers
            .last()
            .is_some_and(|last| last.placed_deg.is_none());
        unplaced && self.answers.len().is_multiple_of(self.length.block())
    }

    pub fn is_finished(&self) -> bool {
        self.answers.len() == self.length.trials() && !self.awaits_placement()
    }

    /// The trial that comes next, or the last one once all are done.
    pub(super) fn prompt(&self) -> Prompt {
        if self.is_learning() {
            let mut random = stream(
                self.seed,
                &format!("task/learning/{}", self.learning_errors_deg.len()),
            );
            let first_turn = FIRST_TURNS_DEG[random.random_range(0..3u32) as usize];
            return Prompt {
                rotation_deg: random.random_range(-180.0..180.0),
                first_turn_deg: if random.random() {
                    first_turn
                } else {
                    -first_turn
                },
                delay_s: 0.0,
                count_from: 0,
            };
        }
        self.test_prompts()[self.answers.len().min(self.length.trials() - 1)]
    }

    fn test_prompts(&self) -> Vec<Prompt> {
        let mut random = stream(self.seed, "task/test");
        let all_rotations = [0.0, 45.0, 90.0, 135.0, 180.0, -135.0, -90.0, -45.0];
        let rotations: &[f64] = self.length.pick(&[0.0, 90.0], &all_rotations);
        let mut turns = FIRST_TURNS_DEG;
        turns.shuffle(&mut random);
        // Both delays, then each rotation, then each turn: 48 kinds in the full task.
        let prompt = |trial: usize| {
            let pair = trial / 2;
            Prompt {
                rotation_deg: rotations[pair % rotations.len()],
                first_turn_deg: turns[pair % 3] * if random.random() { 1.0 } else { -1.0 },
                delay_s: [0.0, DELAY_S][trial % 2],
                count_from: random.random_range(90..=110),
            }
        };
        let mut prompts: Vec<_> = (0..self.length.trials()).map(prompt).collect();
        prompts.shuffle(&mut random);
        prompts
    }
}
