//! Each participant's mean error without and with the delay.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::data::Answer;
use crate::math::stats::{finite, mean};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Errors {
    /// "all" where the table has no groups.
    pub group: String,
    pub participant: String,
    /// `None` where the participant had no such trial.
    pub error_deg: [Option<f64>; 2],
}

pub(super) fn group_of(trial: &Answer) -> &str {
    if trial.group.is_empty() {
        "all"
    } else {
        &trial.group
    }
}

/// In the order of first appearance.
pub fn errors_by_person(trials: &[Answer]) -> Vec<Errors> {
    let mut people = BTreeMap::<_, (usize, [Vec<f64>; 2])>::new();
    for (row, trial) in trials.iter().enumerate() {
        let person = people
            .entry((group_of(trial), &trial.participant))
            .or_insert((row, Default::default()));
        person.1[usize::from(trial.is_delayed())].push(trial.error_deg());
    }
    let mut people: Vec<_> = people.into_iter().collect();
    people.sort_by_key(|(_, (first_row, _))| *first_row);
    let means = people
        .into_iter()
        .map(|((group, participant), (_, errors))| Errors {
            group: group.to_owned(),
            participant: participant.clone(),
            error_deg: errors.map(|errors| finite(mean(&errors))),
        });
    means.collect()
}
