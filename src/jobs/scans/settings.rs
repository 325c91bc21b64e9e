//! The settings of a job on time series. Each method reads those that concern it.

use crate::data::{Invalid, Participant, require};
use crate::voxels::encoding::SHUFFLES;
use crate::voxels::{COMPONENTS, Grain, HIGH_PASS, LAG, PERMUTATIONS, WINDOW};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    /// Rodriguez 2010.
    Pls,
    /// Nau et al. 2020.
    Encode,
    /// Bernard 2024, with the SVM.
    Glm,
}

impl Method {
    pub(super) fn suiting(participant: &Participant) -> Self {
        if participant.runs.iter().all(|run| run.events.is_empty()) {
            Self::Encode
        } else {
            Self::Glm
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// If absent: the GLM where there are events, and else the encoding model.
    pub method: Option<Method>,
    pub high_pass_s: f64,
    /// If empty: all conditions for PLS, and for the SVM the first two that are not kept separate.
    pub classes: Vec<String>,
    pub permutations: Option<usize>,
    pub components: usize,
    pub lag_s: f64,
    pub window_s: f64,
    /// If absent, the first class minus the second.
    pub contrast: Option<String>,
    pub maps: Grain,
    /// The conditions that keep a regressor of their own in a single trial's model.
    pub separate: Vec<String>,
    /// Keeps each sample's t map in the report, however large they are.
    pub all_maps: bool,
    pub shuffles: usize,
    /// Gives each voxel its own λ, after which weights cannot be compared between voxels.
    pub own_lambda: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: None,
            high_pass_s: HIGH_PASS.default,
            classes: Vec::new(),
            permutations: None,
            components: COMPONENTS.default as usize,
            lag_s: LAG.default,
            window_s: WINDOW.default,
            contrast: None,
            maps: Grain::Run,
            separate: vec!["pointing".into()],
            all_maps: false,
            shuffles: SHUFFLES.default as usize,
            own_lambda: false,
        }
    }
}

impl Settings {
    pub(super) fn check(&self) -> Result<(), Invalid> {
        let counts = [
            (COMPONENTS, self.components),
            (SHUFFLES, self.shuffles),
            (PERMUTATIONS, self.permutations.unwrap_or(0)),
        ]
        .map(|(parameter, count)| (parameter, count as f64));
        for (parameter, value) in counts.into_iter().chain([
            (HIGH_PASS, self.high_pass_s),
            (LAG, self.lag_s),
            (WINDOW, self.window_s),
        ]) {
            parameter.check(value)?;
        }
        require!(
            self.classes
                .iter()
                .collect::<std::collections::BTreeSet<_>>()
                .len()
                == self.classes.len(),
            "Name each class once."
        );
        Ok(())
    }

    /// As in the sources, several participants get a t test instead, except on the maps of single trials.
    pub fn permutations_for(&self, method: Method, participants: usize) -> usize {
        let usual = match method {
            Method::Glm if participants == 1 || self.maps == Grain::Trial => 1000,
            Method::Pls if participants == 1 => PERMUTATIONS.default as usize,
            _ => 0,
        };
        self.permutations
            .filter(|_| method != Method::Encode)
            .unwrap_or(usual)
    }
}
