//! Splits a table of spikes into cells, and gives every cell a name of its own.

use super::spikes::Train;
use super::{pool::Pool, spike_sources::SpikeSource};
use crate::{
    data::{Invalid, require},
    io::{Result, array::Labels, dialogue::Dialogue, names},
};
use std::collections::{HashMap, HashSet};

/// The times of each cell in a table of spikes, in the order in which the cells first appear.
/// Numbered cells whose rows are mixed go by number.
pub fn split(source: &SpikeSource, times: &[f64]) -> Result<Vec<(String, Vec<f64>)>> {
    let mut columns: Vec<Labels> = Vec::new();
    for id in &source.ids {
        require!(
            id.len() == times.len(),
            "{} has {} rows but {} has {}. Set cell-id to another column.",
            id.id,
            id.len(),
            source.item.id,
            times.len()
        );
        columns.push(id.column.to_labels());
    }
    let join = |a: Labels, b: Labels| {
        a.rows()
            .zip(b.rows())
            .map(|(a, b)| format!("{a}-{b}"))
            .collect()
    };
    let labels = columns.into_iter().reduce(join).unwrap_or_default();
    if let Some(row) = labels
        .rows()
        .zip(times)
        .position(|(name, time)| name.is_empty() && time.is_finite())
    {
        let file = &source.item.file.name;
        return Err(Invalid(format!(
            "{file}: spike {} has no cell. Name its cell, or remove its row.",
            row + 1
        )));
    }
    let mut cells: Vec<(String, Vec<f64>)> = labels
        .names
        .into_iter()
        .map(|name| (name, Vec::new()))
        .collect();
    labels
        .of_row
        .iter()
        .zip(times)
        .for_each(|(&cell, &time)| cells[cell as usize].1.push(time));
    cells.retain(|(name, _)| !name.is_empty());
    if !labels.of_row.is_sorted() && cells.iter().all(|(name, _)| name.parse::<i64>().is_ok()) {
        cells.sort_by_cached_key(|(name, _)| name.parse::<i64>().ok());
    }
    Ok(cells)
}

/// Gives namesakes their folder if that tells them apart, and else a number.
pub fn tell_apart(pool: &Pool, trains: &mut [Train], dialogue: &mut Dialogue) {
    let mut homes: HashMap<String, HashSet<&str>> = HashMap::new();
    for train in trains.iter() {
        homes
            .entry(train.name.clone())
            .or_default()
            .insert(names::folder(pool.path(train.item.file)));
    }
    let (mut uses, mut repeated) = (HashMap::<String, usize>::new(), Vec::new());
    for train in trains.iter_mut() {
        if homes[&train.name].len() > 1 {
            train
                .name
                .insert_str(0, names::folder(pool.path(train.item.file)));
        }
        let count = uses.entry(train.name.to_lowercase()).or_default();
        *count += 1;
        if *count == 2 {
            repeated.push(train.name.clone());
        }
        if *count > 1 {
            train.name += &format!(" ({count})");
        }
    }
    if !repeated.is_empty() {
        dialogue.warn(format!(
            "Duplicate cell names or ids: {}. The cells were kept apart and numbered in order.",
            names::some_of(&repeated)
        ));
    }
}
