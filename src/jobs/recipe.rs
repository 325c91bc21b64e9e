//! The recipe: all that it takes to get a report again, as versioned JSON.

use super::cells::{self, CellsJob};
use super::decode::{self, DecodeJob};
use super::ring_answers::{self, RingAnswersJob};
use super::ring_lab::RingLabJob;
use super::ring_turn::{self, RingTurnJob};
use super::scans::{self, ScansJob};
use super::{Input, Opened, Study};
use crate::data::{Invalid, SEED, require};
use crate::io::{Choices, Source};
use crate::ring::lab::Lab;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    /// The version of this format. Its name also marks a JSON file as a recipe.
    pub bearings_recipe: u32,
    pub analysis: Analysis,
    #[serde(default = "default_seed")]
    pub seed: u32,
    /// What the user stated about the files. All else is inferred from them.
    #[serde(default)]
    pub import: Choices,
    #[serde(default)]
    pub inputs: Vec<Input>,
}

fn default_seed() -> u32 {
    SEED.default as u32
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Analysis {
    Cells(cells::Settings),
    Decode(decode::Settings),
    RingTurn(ring_turn::Settings),
    RingLab(Lab),
    RingAnswers(ring_answers::Settings),
    Scans(scans::Settings),
}

/// A recipe's job, with its files read and its settings checked.
pub enum Prepared {
    Cells(CellsJob),
    Decode(DecodeJob),
    RingTurn(RingTurnJob),
    RingLab(RingLabJob),
    RingAnswers(RingAnswersJob),
    Scans(ScansJob),
}

/// Evaluates an expression with the job of a [`Prepared`], whichever it is.
#[macro_export]
macro_rules! with_job {
    ($prepared:expr, $job:ident => $body:expr) => {
        match $prepared {
            $crate::jobs::Prepared::Cells($job) => $body,
            $crate::jobs::Prepared::Decode($job) => $body,
            $crate::jobs::Prepared::RingTurn($job) => $body,
            $crate::jobs::Prepared::RingLab($job) => $body,
            $crate::jobs::Prepared::RingAnswers($job) => $body,
            $crate::jobs::Prepared::Scans($job) => $body,
        }
    };
}

impl Recipe {
    pub const VERSION: u32 = 1;

    pub fn new(analysis: Analysis, seed: u32) -> Self {
        Self {
            bearings_recipe: Self::VERSION,
            analysis,
            seed,
            import: Choices::new(),
            inputs: Vec::new(),
        }
    }

    /// The same recipe for these files, opened in this way.
    pub fn on<T>(self, opened: &Opened<T>) -> Self {
        Self {
            import: opened.choices.clone(),
            inputs: opened.inputs.clone(),
            ..self
        }
    }

    /// Reads a recipe, or takes it out of a saved or printable report. `file` names it in messages.
    pub fn from_json(text: &str, file: &str) -> Result<Self, Invalid> {
        let refusal = |error: serde_json::Error| {
            Invalid(format!(
                "{file} is not a whole recipe: {error}. Save it again."
            ))
        };
        let printed = text
            .rsplit_once("<pre id=\"recipe\">")
            .filter(|_| text.starts_with("<!"))
            .and_then(|(_, rest)| rest.split("</pre>").next());
        let text = printed.unwrap_or(text);
        let whole: serde_json::Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(refusal)?;
        let recipe = whole.get("recipe").unwrap_or(&whole);
        let version = recipe
            .get("bearings_recipe")
            .and_then(serde_json::Value::as_u64)
            .unwrap_or(0);
        require!(
            version > 0,
            "{file} is not a recipe: it has no \"bearings_recipe\" version. Save one from the \
             page or with --out."
        );
        require!(
            version <= u64::from(Self::VERSION),
            "{file} is a version {version} recipe, and this release reads up to version {}. Use a \
             newer Bearings.",
            Self::VERSION
        );
        Self::deserialize(recipe).map_err(refusal)
    }

    pub fn prepare(&self, sources: &[Source]) -> Result<Prepared, Invalid> {
        let (seed, choices) = (self.seed, &self.import);
        Ok(match &self.analysis {
            Analysis::Cells(settings) => Prepared::Cells(CellsJob::new(
                &Opened::new(sources, choices)?,
                settings,
                seed,
            )?),
            Analysis::Decode(settings) => Prepared::Decode(DecodeJob::new(
                &Opened::new(sources, choices)?,
                settings,
                seed,
            )?),
            Analysis::Scans(settings) => Prepared::Scans(ScansJob::new(
                &Opened::new(sources, choices)?,
                settings,
                seed,
            )?),
            Analysis::RingLab(lab) => {
                Prepared::RingLab(RingLabJob::open(sources, choices, lab, seed)?)
            }
            Analysis::RingAnswers(settings) => Prepared::RingAnswers(RingAnswersJob::new(
                &Opened::new(sources, choices)?,
                settings,
                seed,
            )?),
            Analysis::RingTurn(settings) => Prepared::RingTurn(RingTurnJob::new(settings, seed)?),
        })
    }
}
