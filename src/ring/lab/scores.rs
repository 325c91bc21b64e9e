//! How agents did in the task.

use serde::{Deserialize, Serialize};

use super::run::{Found, Outcome};
use crate::math::inference::Estimate;
use crate::ring::{DELAYS_S, Settings, Trial};

/// A reset has failed when the bump is further than this from the heading after phase A.
const FAILED_RESET_DEG: f64 = 45.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AgentTrial {
    /// Both count from 1.
    pub agent: usize,
    pub trial: usize,
    pub settings: Settings,
    #[serde(flatten)]
    pub result: Trial,
}

/// Means over the agents of one condition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub settings: Settings,
    /// The absolute error after the short and the long delay.
    pub error_deg: [Estimate; 2],
    pub stuck_share: f64,
    pub failed_reset_share: f64,
}

/// Each agent's trials, with the outcome that holds them.
fn agents<'a>(outcomes: &[&'a Outcome]) -> impl Iterator<Item = (&'a Outcome, &'a [Trial])> {
    outcomes
        .iter()
        .filter_map(move |&outcome| match &outcome.found {
            Found::Trials(trials) => Some((outcome, &trials[..])),
            _ => None,
        })
}

/// One agent's mean absolute error after each delay. Any two of its trials or more hold both.
pub(super) fn mean_errors(trials: &[Trial]) -> [f64; 2] {
    DELAYS_S.map(|delay| {
        let errors = trials
            .iter()
            .filter(|t| t.delay_s == delay)
            .map(|t| t.error_deg);
        Estimate::of(errors).map_or(0.0, |estimate| estimate.mean)
    })
}

/// The agents that ran with these settings.
pub(super) fn agents_at<'a>(outcomes: &[&'a Outcome], settings: Settings) -> Vec<&'a [Trial]> {
    let matching = agents(outcomes).filter(|(outcome, _)| outcome.settings == settings);
    matching.map(|(_, trials)| trials).collect()
}

impl Score {
    /// `None` until an agent with these settings has finished.
    pub(super) fn at(outcomes: &[&Outcome], settings: Settings) -> Option<Self> {
        let agents = agents_at(outcomes, settings);
        let error =
            |delay: usize| Estimate::of(agents.iter().map(|trials| mean_errors(trials)[delay]));
        let share = |holds: fn(&Trial) -> bool| {
            Some(
                Estimate::of(
                    agents
                        .iter()
                        .copied()
                        .flatten()
                        .map(|trial| f64::from(holds(trial))),
                )?
                .mean,
            )
        };
        Some(Self {
            settings,
            error_deg: [error(0)?, error(1)?],
            stuck_share: share(|trial| trial.stuck)?,
            failed_reset_share: share(|trial| trial.phase_error_deg[0].abs() > FAILED_RESET_DEG)?,
        })
    }
}

pub(super) fn all_trials(outcomes: &[&Outcome]) -> Vec<AgentTrial> {
    let mut all = Vec::new();
    for (outcome, trials) in agents(outcomes) {
        all.extend(trials.iter().zip(1..).map(|(result, trial)| AgentTrial {
            agent: outcome.agent,
            trial,
            settings: outcome.settings,
            result: result.clone(),
        }));
    }
    all
}
