//! Means, mixed ANOVAs and t tests of a table of trials (Bernard 2024, section 3.3).
//!
//! Each participant gives one value to each cell of delay × rotation, and the tests are on those.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::errors::group_of;
use super::measure::Measure;
use crate::data::{Answer, Invalid, require};
use crate::math::inference::{Effect, Estimate, TTest, mixed_anova};
use crate::math::stats::mean;

/// More groups or rotations than this mean that a column holds something else.
const MOST_GROUPS: usize = 8;
const MOST_LEVELS: usize = 24;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Analysis {
    pub trials: usize,
    /// Each group's name and size, in the order of the table.
    pub groups: Vec<(String, usize)>,
    /// One for each of [`Measure::ALL`].
    pub measures: Vec<Summary>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub measure: Measure,
    pub cells: Vec<Cell>,
    pub anova: Vec<Effect>,
    pub t_tests: Vec<Comparison>,
    /// Who was left out of the tests, or why there are none.
    pub notes: Vec<String>,
}

/// The mean over a group's participants.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub group: String,
    pub delayed: bool,
    /// The level of [`Measure::factor`].
    pub level_deg: i32,
    pub value: Estimate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub name: String,
    pub test: TTest,
}

/// A participant's value for each (delayed, level).
type Values = BTreeMap<(bool, i32), f64>;

struct Group<'a> {
    name: &'a str,
    people: BTreeMap<&'a str, Vec<&'a Answer>>,
}

pub fn analyse(trials: &[Answer]) -> Result<Analysis, Invalid> {
    require!(
        trials.iter().any(|trial| trial.rotation_deg.is_some()),
        "No trial has an expected rotation. The analysis needs a column named rotation."
    );
    let mut groups: Vec<Group> = Vec::new();
    for trial in trials {
        let name = group_of(trial);
        let at = groups
            .iter()
            .position(|group| group.name == name)
            .unwrap_or_else(|| {
                groups.push(Group {
                    name,
                    people: BTreeMap::new(),
                });
                groups.len() - 1
            });
        require!(
            at < MOST_GROUPS,
            "The trials fall into more than {MOST_GROUPS} groups. The group column should hold \
             names such as young and older, not each person's age."
        );
        groups[at]
            .people
            .entry(&trial.participant)
            .or_default()
            .push(trial);
    }
    let summaries = Measure::ALL
        .iter()
        .map(|&measure| summarise(measure, &groups));
    Ok(Analysis {
        trials: trials.len(),
        groups: groups
            .iter()
            .map(|group| (group.name.to_owned(), group.people.len()))
            .collect(),
        measures: summaries.collect::<Result<_, _>>()?,
    })
}

fn values(measure: Measure, trials: &[&Answer]) -> Values {
    let mut cells = BTreeMap::<_, Vec<&Answer>>::new();
    for trial in trials {
        if let Some(level) = measure.level(trial) {
            cells
                .entry((trial.is_delayed(), level))
                .or_default()
                .push(trial);
        }
    }
    let valued = |(cell, trials): (_, Vec<_>)| Some((cell, measure.of(&trials)?));
    cells.into_iter().filter_map(valued).collect()
}

fn summarise(measure: Measure, groups: &[Group]) -> Result<Summary, Invalid> {
    let of_group = |group: &Group| {
        group
            .people
            .values()
            .map(|trials| values(measure, trials))
            .collect()
    };
    let people: Vec<Vec<Values>> = groups.iter().map(of_group).collect();
    let seen = || people.iter().flatten().flat_map(Values::keys);
    let delays: BTreeSet<bool> = seen().map(|cell| cell.0).collect();
    let levels: BTreeSet<i32> = seen().map(|cell| cell.1).collect();
    require!(
        levels.len() <= MOST_LEVELS,
        "The {} takes {} different values. It should hold the few angles of the design, such as \
         45 or 105, not the angles that were measured.",
        measure.factor(),
        levels.len()
    );
    let design: Vec<(bool, i32)> = delays
        .iter()
        .flat_map(|&d| levels.iter().map(move |&l| (d, l)))
        .collect();

    let mut summary = Summary {
        measure,
        cells: Vec::new(),
        anova: Vec::new(),
        t_tests: Vec::new(),
        notes: Vec::new(),
    };
    if design.is_empty() {
        return Ok(summary);
    }
    let (mut names, mut complete, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for (group, people) in groups.iter().zip(&people) {
        summary
            .cells
            .extend(design.iter().filter_map(|&at| cell(group.name, people, at)));
        let mut rows: Vec<Vec<f64>> = Vec::new();
        for (&name, values) in group.people.keys().zip(people) {
            if values.len() == design.len() {
                rows.push(values.values().copied().collect());
            } else {
                left_out.push(name);
            }
        }
        if !rows.is_empty() {
            names.push(group.name);
            complete.push(rows);
        }
    }
    let factors = ["group", "delay", measure.factor()];
    summary.anova = mixed_anova(&complete, factors, [delays.len(), levels.len()]);
    summary.t_tests = t_tests(&names, &complete, &delays);
    summary.notes.extend(note_left_out(&left_out, measure));
    if summary.anova.is_empty() {
        let note =
            "An ANOVA needs two participants of one group who have every condition and differ.";
        summary.notes.push(note.to_owned());
    }
    Ok(summary)
}

fn cell(group: &str, people: &[Values], at: (bool, i32)) -> Option<Cell> {
    Some(Cell {
        group: group.to_owned(),
        delayed: at.0,
        level_deg: at.1,
        value: Estimate::of(people.iter().filter_map(|values| values.get(&at).copied()))?,
    })
}

fn note_left_out(names: &[&str], measure: Measure) -> Option<String> {
    const SHOWN: usize = 5;
    let more = names.len().saturating_sub(SHOWN);
    let rest = if more > 0 {
        format!(" and {more} more")
    } else {
        String::new()
    };
    let (factor, list) = (measure.factor(), names[..names.len() - more].join(", "));
    (!names.is_empty()).then(|| {
        format!("Left out of the tests, for lack of a delay × {factor} condition: {list}{rest}.")
    })
}

/// The delay within each group (paired), and each pair of groups at each delay (Welch).
fn t_tests(names: &[&str], groups: &[Vec<Vec<f64>>], delays: &BTreeSet<bool>) -> Vec<Comparison> {
    let at_delay = |group: usize, delay: usize| -> Vec<f64> {
        let part = |cells: &Vec<f64>| {
            mean(&cells[delay * cells.len() / delays.len()..][..cells.len() / delays.len()])
        };
        groups[group].iter().map(part).collect()
    };
    let mut tests = Vec::new();
    let mut add =
        |name, test: Option<TTest>| tests.extend(test.map(|test| Comparison { name, test }));
    for (a, first) in names.iter().enumerate() {
        if delays.len() == 2 {
            add(
                format!("{first}: delay − no delay"),
                TTest::paired(&at_delay(a, 1), &at_delay(a, 0)),
            );
        }
        for (b, second) in names.iter().enumerate().take(a) {
            for (delay, &delayed) in delays.iter().enumerate() {
                let when = if delayed { "delay" } else { "no delay" };
                add(
                    format!("{when}: {first} − {second}"),
                    TTest::welch(&at_delay(a, delay), &at_delay(b, delay)),
                );
            }
        }
    }
    tests
}
