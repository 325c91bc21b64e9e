//! Which noise levels reproduce a group's errors. The thesis leaves this open.
//!
//! Each person and each agent gives two numbers, the mean absolute error after either delay. The
//! best levels bring the two means closest. The region that fits holds every pair of levels whose
//! agents a t test cannot tell from the people, at 5% shared between the two delays.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::experiment::Lab;
use super::run::Outcome;
use super::scores::{agents_at, mean_errors};
use crate::data::{Answer, Invalid, require};
use crate::math::inference::{Estimate, TTest};
use crate::math::stats::{argmax, mean};
use crate::ring::people::errors_by_person;

const LEVEL: f64 = 0.05 / 2.0;
/// Means this close always agree: intact agents hardly vary, and their stopping rule is coarser.
const NEGLIGIBLE_DEG: f64 = 1.0;
const MOST_GROUPS: usize = 8;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fit {
    pub group: String,
    /// The people's absolute error after the short and the long delay.
    pub error_deg: [Estimate; 2],
    pub cells: Vec<FitCell>,
    /// The levels with the least misfit, whether or not they fit.
    pub best: [f64; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FitCell {
    /// Of the first and the second source.
    pub levels: [f64; 2],
    /// The root mean square of the two differences in mean error.
    pub misfit_deg: f64,
    pub fits: bool,
}

/// Each person's mean error after the short delay, and each one's after the long.
type Errors = [Vec<f64>; 2];

fn by_group(people: &[Answer]) -> BTreeMap<String, Errors> {
    let mut groups = BTreeMap::<_, Errors>::new();
    for person in errors_by_person(people) {
        let group = groups.entry(person.group).or_default();
        group
            .iter_mut()
            .zip(person.error_deg)
            .for_each(|(errors, error)| errors.extend(error));
    }
    groups
}

fn by_delay(means: impl Iterator<Item = [f64; 2]>) -> Errors {
    let (short, long) = means.map(|[short, long]| (short, long)).unzip();
    [short, long]
}

pub(super) fn check_people(people: &[Answer]) -> Result<(), Invalid> {
    let groups = by_group(people);
    require!(!groups.is_empty(), "There are no errors to fit.");
    require!(
        groups.len() <= MOST_GROUPS,
        "The table has {} groups; at most {MOST_GROUPS} can be fitted.",
        groups.len()
    );
    for (group, errors) in groups {
        require!(
            errors.iter().all(|errors| !errors.is_empty()),
            "The fit needs trials both with and without the delay, and the group \"{group}\" has \
             only one kind."
        );
    }
    Ok(())
}

fn agree(people: &[f64], agents: &[f64]) -> bool {
    // Welch's test needs a variance on each side.
    let test = if people.len().min(agents.len()) > 1 {
        TTest::welch
    } else {
        TTest::pooled
    };
    (mean(people) - mean(agents)).abs() < NEGLIGIBLE_DEG
        || test(people, agents).is_some_and(|test| test.p >= LEVEL)
}

/// One fit for each group of the people.
pub(super) fn fits(lab: &Lab, people: &[Answer], outcomes: &[&Outcome]) -> Vec<Fit> {
    let errors_at = |levels| {
        let agents = agents_at(outcomes, lab.settings_at(levels));
        (!agents.is_empty()).then(|| (levels, by_delay(agents.into_iter().map(mean_errors))))
    };
    let grid: Vec<([f64; 2], Errors)> = lab.grid().into_iter().filter_map(errors_at).collect();
    let fit = |(group, people): (String, Errors)| {
        let cell = |(levels, agents): &([f64; 2], Errors)| {
            let [short, long] = [0, 1].map(|delay| mean(&people[delay]) - mean(&agents[delay]));
            FitCell {
                levels: *levels,
                misfit_deg: ((short * short + long * long) / 2.0).sqrt(),
                fits: (0..2).all(|delay| agree(&people[delay], &agents[delay])),
            }
        };
        let cells: Vec<FitCell> = grid.iter().map(cell).collect();
        let [short, long] = people.map(Estimate::of);
        Some(Fit {
            group,
            error_deg: [short?, long?],
            best: cells[argmax(cells.iter().map(|cell| -cell.misfit_deg))?].levels,
            cells,
        })
    };
    by_group(people).into_iter().filter_map(fit).collect()
}
