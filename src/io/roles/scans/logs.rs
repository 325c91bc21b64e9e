//! What goes with each run: its events, its confounds and its headings.

use super::options::{APART, CONDITION, CONFOUND_COLUMNS, ONSET_SHIFT};
use super::shelf::Table;
use crate::data::{Block, Headings, Invalid, Run, require};
use crate::io::array::Labels;
use crate::io::dialogue::{Dialogue, NONE};
use crate::io::roles::pool::{Item, Pool};
use crate::io::roles::sample_roles::is_named;
use crate::io::roles::sheets::{ONSET, called, plain_name};
use crate::io::roles::trajectories;
use crate::io::{ImportOption, Result, names};
use crate::math::stats::extent;

const MOTION: &str = "transx transy transz rotx roty rotz x y z";

/// The rows of a table that belong to a run: all, unless it has a column of runs.
fn rows_of(items: &[Item], run: &Run) -> Vec<usize> {
    let is_own = |name: &str| {
        name == run.name
            || name
                .trim_start_matches("run-")
                .parse::<u64>()
                .is_ok_and(|number| run.name.rsplit('/').next() == Some(&number.to_string()))
    };
    match called(items, "run") {
        Some(runs) => runs
            .column
            .to_labels()
            .rows()
            .enumerate()
            .filter(|(_, name)| is_own(name))
            .map(|(row, _)| row)
            .collect(),
        None => (0..items.iter().map(Item::len).min().unwrap_or(0)).collect(),
    }
}

fn text_column(
    pool: &Pool,
    option: &ImportOption,
    vocabulary: &str,
    dialogue: &mut Dialogue,
) -> Result<Option<Labels>> {
    let inferred = called(&pool.items, vocabulary);
    let reason = if inferred.is_some() {
        "its name says so"
    } else {
        "no column has such a name"
    };
    let chosen = pool.choose(option, inferred, reason, pool.items.first(), dialogue)?;
    let offers = option
        .form
        .split('|')
        .skip(1)
        .chain(pool.items.iter().map(|item| item.id.as_str()));
    dialogue
        .find(option, chosen.map_or(NONE, |item| &item.id), reason)
        .offering(offers)
        .minor = chosen.is_none();
    Ok(chosen.map(|item| item.labels_in_any_case(dialogue)))
}

fn text_at(labels: &Option<Labels>, row: usize) -> Option<&str> {
    labels
        .as_ref()
        .and_then(|labels| Some(labels.names[*labels.of_row.get(row)? as usize].as_str()))
}

/// The last time in a table of events or headings, with its runs laid end to end.
pub fn length(table: &Table) -> Option<f64> {
    let files = [table.content];
    let pool = Pool::new(&files);
    let times = called(&pool.items, ONSET)
        .or(called(&pool.items, "time* t"))?
        .values();
    Some(
        times
            .windows(2)
            .filter(|pair| pair[1] < pair[0] && called(&pool.items, "run").is_some())
            .map(|pair| pair[0])
            .sum::<f64>()
            + extent(times.last().copied())?[1],
    )
}

/// The number of runs that a table names within itself.
pub fn runs_named(table: &Table) -> Option<Vec<String>> {
    Some(
        called(&Pool::new(&[table.content]).items, "run")?
            .column
            .to_labels()
            .names,
    )
}

pub fn events(table: &Table, run: &Run, dialogue: &mut Dialogue) -> Result<Vec<Block>> {
    let (files, file) = ([table.content], table.name);
    let pool = Pool::new(&files);
    let onset = called(&pool.items, ONSET).ok_or_else(|| {
        Invalid(format!(
            "{file}: no column is named onset. Events need onset, duration and trial_type."
        ))
    })?;
    let duration = called(&pool.items, "duration dur");
    let seconds = |item: &Item, row: usize| {
        Ok::<_, Invalid>(item.numbers()?.get(row).map_or(f64::NAN, |value| {
            value
                / item
                    .unit()
                    .and_then(crate::io::roles::clock::per_second)
                    .unwrap_or(1.0)
        }))
    };
    let conditions = text_column(
        &pool,
        &CONDITION,
        "trialtype condition label class goal direction stimulus type",
        dialogue,
    )?;
    let (sets, trials) = (
        text_column(&pool, &APART, "outcome success correct set", dialogue)?,
        called(&pool.items, "trial trialnumber trialid").map(|item| item.column.to_labels()),
    );
    // The main events are the successful ones, or else those of the commonest value.
    let is_good =
        |name: &str| names::is_among(&name.to_lowercase(), "1 true yes success correct hit main");
    let commonest = sets
        .as_ref()
        .filter(|sets| !sets.names.iter().any(|name| is_good(name)))
        .and_then(|sets| {
            sets.names
                .iter()
                .take(50)
                .max_by_key(|name| sets.rows().filter(|row| row == name).count())
        });
    let set = |name: &str| {
        if name.is_empty() || is_good(name) || commonest.is_some_and(|usual| usual == name) {
            ""
        } else if names::is_among(&name.to_lowercase(), "0 false no") {
            "error"
        } else {
            name
        }
        .to_owned()
    };
    let mut blocks = Vec::new();
    for row in rows_of(&pool.items, run) {
        let (onset, duration) = (
            seconds(onset, row)?,
            duration.map_or(Ok(0.0), |item| seconds(item, row))?,
        );
        require!(
            onset.abs() < 1e9 && (duration.is_nan() || (0.0..=1e9).contains(&duration)),
            "{file}: data row {} needs an onset, and a duration that is not negative.",
            row + 1
        );
        let (condition, trial) = (
            text_at(&conditions, row).unwrap_or("event").to_owned(),
            text_at(&trials, row)
                .filter(|name| !name.is_empty())
                .map_or(format!("row {row}"), str::to_owned),
        );
        blocks.extend((!condition.is_empty()).then(|| Block {
            onset,
            duration: duration.max(0.0),
            condition,
            trial,
            set: set(text_at(&sets, row).unwrap_or_default()),
        }));
    }
    Ok(blocks)
}

/// Each stretch of volumes with one label, except rest, as an event.
pub fn events_of_labels(labels: &[&str], tr: f64) -> Vec<Block> {
    let stretches = labels.chunk_by(|a, b| a == b).scan(0, |first, stretch| {
        Some((std::mem::replace(first, *first + stretch.len()), stretch))
    });
    let block = |(first, stretch): (usize, &[&str])| Block {
        onset: first as f64 * tr,
        duration: stretch.len() as f64 * tr,
        condition: stretch[0].into(),
        trial: first.to_string(),
        set: String::new(),
    };
    stretches
        .filter(|(_, stretch)| {
            !stretch[0].is_empty() && !names::is_among(stretch[0], "0 rest baseline")
        })
        .map(block)
        .collect()
}

/// Moves the onsets as the user asks, and leaves out events past the run's end.
pub fn place_events(run: &mut Run, file: &str, dialogue: &mut Dialogue) -> Result<()> {
    let (shift, end, all) = (
        dialogue.stated_number(&ONSET_SHIFT).unwrap_or(0.0),
        run.volumes as f64 * run.tr,
        run.events.len(),
    );
    dialogue.find(&ONSET_SHIFT, shift, "the onsets are as in the files");
    run.events.iter_mut().for_each(|event| event.onset += shift);
    let last = extent(run.events.iter().map(|event| event.onset)).unwrap_or_default()[1];
    run.events.retain(|event| event.onset < end);
    let words = format!(
        "{file}: {} of {all} events start after run {} ends at {} s; the last at {} s",
        all - run.events.len(),
        run.name,
        names::short(end),
        names::short(last)
    );
    require!(
        2 * run.events.len() >= all,
        "{words}. Check tr, and that onsets are seconds from the start of their run."
    );
    if run.events.len() < all {
        dialogue.warn(format!("{words}. They were left out; check tr."));
    }
    Ok(())
}

pub fn confounds(
    table: &Table,
    run: &Run,
    dialogue: &mut Dialogue,
) -> Result<Vec<(String, Vec<f64>)>> {
    let (files, file, stated) = (
        [table.content],
        table.name,
        dialogue.stated(&CONFOUND_COLUMNS),
    );
    let pool = Pool::new(&files);
    let listed = |list: &str| {
        pool.items
            .iter()
            .filter(|item| list.split(',').any(|pattern| is_named(item, pattern)))
            .collect::<Vec<_>>()
    };
    let motion: Vec<&Item> = pool
        .items
        .iter()
        .filter(|item| names::is_among(&plain_name(item), MOTION))
        .collect();
    let (inferred, value, reason) = if motion.len() == 6 {
        let own: Vec<&str> = motion.iter().map(|item| item.name.as_str()).collect();
        (motion, own.join(","), "they are the six motion parameters")
    } else {
        (
            listed("*"),
            "*".into(),
            "the file does not name the motion parameters",
        )
    };
    let (chosen, rows) = (stated.map_or(inferred, listed), rows_of(&pool.items, run));
    dialogue
        .find(&CONFOUND_COLUMNS, stated.unwrap_or(&value), reason)
        .minor();
    require!(
        !chosen.is_empty(),
        "{file}: no column is among the confound-columns {}.",
        stated.unwrap_or_default()
    );
    if rows.len() != run.volumes {
        dialogue.offer(
            "The confounds do not fit the series.",
            "Go on without them",
            &[(super::options::CONFOUNDS, NONE.into())],
        );
        return Err(Invalid(format!(
            "{file} has {} rows, and run {} has {} volumes. If volumes were discarded, cut the same rows from it.",
            rows.len(),
            run.name,
            run.volumes
        )));
    }
    let column = |item: &&Item| {
        let all = item.numbers()?;
        // A difference has no value for the first volume.
        let values: Vec<f64> = rows
            .iter()
            .map(|&row| {
                all.get(row).map_or(f64::NAN, |&value| {
                    if row == rows[0] && value.is_nan() {
                        0.0
                    } else {
                        value
                    }
                })
            })
            .collect();
        let gap = values
            .iter()
            .position(|value| !(-1e30..1e30).contains(value));
        require!(
            gap.is_none(),
            "{file}: {} has no value in data row {}. Fill it in, or choose other confound-columns.",
            item.name,
            rows[gap.unwrap_or(0)] + 1
        );
        Ok((item.name.replace("column ", "motion "), values))
    };
    chosen
        .iter()
        .filter(|item| item.name != "run")
        .map(column)
        .collect()
}

/// `before` is the number of volumes in earlier runs, and `all` that in every run.
pub fn headings(
    table: &Table,
    run: &Run,
    [before, all]: [usize; 2],
    dialogue: &mut Dialogue,
) -> Result<Option<Headings>> {
    let (files, file) = ([table.content], table.name);
    let pool = Pool::new(&files);
    let (column, angles) = trajectories::heading(&pool, dialogue)?;
    let (mut rows, named, end) = (
        rows_of(&pool.items, run),
        called(&pool.items, "volume vol scan"),
        run.volumes as f64 * run.tr,
    );
    let per_volume = called(&pool.items, "time* t *time").is_none()
        && dialogue.stated(&crate::io::options::TIME).is_none()
        && [run.volumes, all].contains(&rows.len());
    if per_volume && rows.len() == all {
        rows = (before..before + run.volumes).collect();
    }
    let times = if per_volume {
        (0..angles.len())
            .map(|row| (row as f64 - rows[0] as f64 + 0.5) * run.tr)
            .collect()
    } else {
        trajectories::time(&pool, column, dialogue)?
    };
    rows.retain(|&row| {
        times
            .get(row)
            .zip(angles.get(row))
            .is_some_and(|(time, angle)| (time + angle).is_finite())
    });
    let mut time: Vec<f64> = rows.iter().map(|&row| times[row]).collect();
    let Some([first, last]) = extent(time.iter().copied()) else {
        return Ok(None);
    };
    require!(
        time.is_sorted(),
        "{file}: time goes backwards within run {}. Sort the rows, or add a column named run.",
        run.name
    );
    if first > 0.9 * end {
        time.iter_mut().for_each(|time| *time -= first);
        dialogue.warn(format!("{file}: the times of run {} start at {} s, so they were counted from its first sample.", run.name, names::short(first)));
    }
    let span = format!(
        "{file}: the headings of run {} last {} s, and its {} volumes {} s",
        run.name,
        names::short(last - first),
        run.volumes,
        names::short(end)
    );
    require!(
        (0.5..2.0).contains(&((last - first) / end)),
        "{span}. Check tr and time-unit, and that the table has a column named run."
    );
    if !(0.95..1.05).contains(&((last - first + run.tr) / end)) {
        dialogue.warn(format!("{span}. Check tr."));
    }
    let mut volume: Vec<i32> = match named.map(Item::numbers).transpose()? {
        Some(numbers) => rows
            .iter()
            .map(|&row| {
                numbers
                    .get(row)
                    .filter(|number| number.is_finite())
                    .map_or(-1, |&number| number as i32)
            })
            .collect(),
        None => time
            .iter()
            .map(|time| (time / run.tr + 1e-9).floor() as i32)
            .collect(),
    };
    // Volumes may be counted from 1, or on through the runs.
    let least = volume
        .iter()
        .copied()
        .filter(|&number| number >= 0)
        .min()
        .filter(|_| named.is_some() && time[0] < run.tr)
        .unwrap_or(0);
    volume
        .iter_mut()
        .for_each(|number| *number = number.saturating_sub(least));
    Ok(Some(Headings {
        time,
        angle: rows.iter().map(|&row| angles[row]).collect(),
        volume,
    }))
}
