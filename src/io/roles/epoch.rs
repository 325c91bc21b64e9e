//! Restricts the tracking to trials, an epoch or a span. Spikes outside it then enter no rate.

use super::{clock::Clock, pool::Pool, position::Path};
use crate::{
    data::{Invalid, require},
    io::{Result, array::Role, dialogue::Dialogue, names, options::EPOCH},
};
use std::{collections::BTreeMap, ops::Range};

const ALL: &str = "all";

/// The chosen spans in seconds, sorted by their starts.
pub fn choose(pool: &Pool, clock: &Clock, dialogue: &mut Dialogue) -> Result<Vec<[f64; 2]>> {
    let named = named_spans(pool, clock);
    let value = dialogue.stated(&EPOCH).unwrap_or(ALL);
    let finding = dialogue
        .find(&EPOCH, value, "all of the tracking is used")
        .minor();
    if !named.is_empty() {
        finding.offering([ALL].into_iter().chain(named.keys().map(String::as_str)));
    }
    if value.eq_ignore_ascii_case(ALL) {
        return Ok(vec![clock.span()]);
    }
    let typed = value.split_once(',').and_then(|(start, stop)| {
        Some(vec![[
            start.trim().parse().ok()?,
            stop.trim().parse().ok()?,
        ]])
    });
    let is_meant = |name: &str| {
        names::matches(value, name)
            || name
                .split_once(':')
                .is_some_and(|(_, tag)| names::matches(value, tag))
    };
    let listed = named
        .iter()
        .find(|(name, _)| is_meant(name))
        .map(|(_, spans)| spans.clone());
    let mut spans = listed.or(typed).ok_or_else(|| {
        let known: Vec<&str> = [ALL]
            .into_iter()
            .chain(named.keys().map(String::as_str))
            .collect();
        Invalid(format!(
            "There is no epoch \"{value}\". Write START,STOP in seconds, or one of {}.",
            names::some_of(&known)
        ))
    })?;
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Ok(spans)
}

/// Each table of intervals as a whole, and its rows by tag.
fn named_spans(pool: &Pool, clock: &Clock) -> BTreeMap<String, Vec<[f64; 2]>> {
    let mut named: BTreeMap<String, Vec<[f64; 2]>> = BTreeMap::new();
    for array in pool.files.iter().flat_map(|file| &file.arrays) {
        let [start, stop, tags @ ..] = &array.columns[..] else {
            continue;
        };
        if start.role != Role::Interval {
            continue;
        }
        let spans = start
            .numbers
            .iter()
            .zip(&stop.numbers)
            .map(|(a, b)| [a, b].map(|t| t / clock.per_second));
        named.insert(array.name.clone(), spans.clone().collect());
        for labels in tags
            .iter()
            .filter_map(|tags| tags.labels.as_ref())
            .filter(|labels| labels.names.len() <= 40)
        {
            for (span, tag) in spans
                .clone()
                .zip(labels.rows())
                .filter(|(_, tag)| !tag.is_empty())
            {
                named
                    .entry(format!("{}:{tag}", array.name))
                    .or_default()
                    .push(span);
            }
        }
    }
    named
}

/// Blanks the path between the spans, and returns the rows from the first to the last within one.
pub fn restrict(spans: &[[f64; 2]], time: &[f64], path: &mut Path) -> Result<Range<usize>> {
    let (mut spans, mut reach) = (
        spans.iter().filter(|span| span[0] <= span[1]).peekable(),
        f64::NEG_INFINITY,
    );
    let mut rows = time.len()..0;
    for (row, &t) in time.iter().enumerate() {
        while let Some([_, stop]) = spans.next_if(|[start, _]| *start <= t) {
            reach = reach.max(*stop);
        }
        if t <= reach {
            rows = rows.start.min(row)..row + 1;
        } else {
            path.x[row] = f64::NAN;
        }
    }
    require!(
        rows.len() >= 2,
        "The epoch holds no tracking, which runs from {} to {} s. Choose another.",
        names::short(time[0]),
        names::short(time[time.len() - 1])
    );
    Ok(rows)
}
