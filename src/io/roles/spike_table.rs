//! Finds tables with one row per spike: a time, and the columns that say which cell fired.

use super::{
    pool::Item,
    shape,
    spike_sources::SpikeSource,
    vocabulary::{ELECTRODE, FRAME, NOT_SPIKES, OTHER_DATA, SPIKES, TIME},
};
use crate::io::{array::Role, names};

pub fn is_id(item: &Item) -> bool {
    item.is_named() && names::is_identifier(&item.leaf) && repeats(item)
}

fn repeats(item: &Item) -> bool {
    let few = || item.len() < 8 || shape::share_distinct(item.values()) < 0.9;
    item.column.role == Role::Unknown && (item.column.is_text() || few())
}

fn is_time(item: &Item) -> bool {
    let named = item.leaf_says(TIME) || item.leaf_says(FRAME) || item.leaf_says("spike spikes st");
    let other = item.leaf_says("start* stop* end onset* n num* count* amp*") || is_id(item);
    (item.is_open() || item.column.role == Role::Time) && named && !other
}

/// The table that an array's columns make. For a lone array of times, `lone_ids` may have the cells.
pub fn find<'p>(items: &'p [Item<'p>], lone_ids: &[&'p Item<'p>]) -> Option<SpikeSource<'p>> {
    let times = items.iter().filter(|item| is_time(item));
    let time = times
        .rev()
        .max_by_key(|item| (item.leaf_says(TIME), item.leaf_says(SPIKES)));
    let source = |item, ids, reason| SpikeSource {
        item,
        ids,
        counted: false,
        is_sure: true,
        reason,
    };
    let table = match (time, items.iter().find(|item| is_id(item))) {
        (Some(time), _) if items.len() == 1 => {
            let together = |id: &Item| id.shares_file(time) || (id.is_alone() && time.is_alone());
            let beside = lone_ids
                .iter()
                .filter(|id| id.len() == time.len() && together(id));
            let id = beside.rev().max_by_key(|id| time.nearness(id))?;
            source(
                time,
                vec![*id],
                "an array of the same length names each spike's cell",
            )
        }
        (Some(time), Some(id)) => {
            let electrodes = items
                .iter()
                .filter(|item| item.leaf_says(ELECTRODE) && repeats(item) && splits(item, id));
            source(
                time,
                electrodes.chain([id]).collect(),
                "the table has a cell and a time in each row",
            )
        }
        _ => {
            let (time, ids) = by_looks(items)?;
            SpikeSource {
                is_sure: items.len() == 2,
                ..source(
                    time,
                    ids,
                    "one column repeats a few names, and another rises for each",
                )
            }
        }
    };
    let of_cells = table.item.says(SPIKES) || table.ids.iter().any(|id| id.leaf_says(SPIKES));
    let stem = names::words(table.item.file.stem());
    let of_others = table.item.says(OTHER_DATA) || names::any_among(&stem, OTHER_DATA);
    (of_cells || !of_others).then_some(table)
}

/// Whether one cluster number is used on several electrodes.
fn splits(electrode: &Item, id: &Item) -> bool {
    let (electrodes, ids) = (electrode.column.to_labels(), id.column.to_labels());
    let mut first = vec![None; ids.names.len()];
    let mut rows = ids.of_row.iter().zip(&electrodes.of_row);
    rows.any(|(&id, electrode)| *first[id as usize].get_or_insert(electrode) != electrode)
}

fn by_looks<'p>(items: &'p [Item<'p>]) -> Option<(&'p Item<'p>, Vec<&'p Item<'p>>)> {
    let first = &items[0];
    let stands_alone = first.array.name.is_empty() || first.file.arrays.len() == 1;
    if !(2..=8).contains(&items.len()) || !(stands_alone || first.says(SPIKES)) {
        return None;
    }
    let names_cells = |item: &&Item| {
        let values = item.values();
        let is_full = shape::unpadded(values).len() > values.len() / 2
            || shape::share_distinct(values) < 0.05;
        let numbered = shape::is_whole(values) && !values.iter().any(|v| v.is_nan()) && is_full;
        let other = (item.leaf_says(NOT_SPIKES) || item.leaf_says(OTHER_DATA))
            && !item.leaf_says(ELECTRODE);
        repeats(item) && !other && (item.column.is_text() || numbered)
    };
    let mut ids: Vec<&Item> = items.iter().filter(names_cells).take(3).collect();
    if ids.len() > 1 {
        ids.retain(|id| id.column.to_labels().names.len() > 1);
    }
    let id = *ids.last()?;
    let is_signal =
        |item: &Item| item.len() > 20 && shape::is_clock(item.values()) && !id.column.is_text();
    let mut times = items
        .iter()
        .filter(|item| item.is_open() && !shape::is_index(item.values()) && !is_signal(item));
    let time = times.find(|time| !time.is(id) && rises_within(time, id))?;
    ids.retain(|id| !id.is(time));
    Some((time, ids))
}

/// Whether times rise from each row to the next of the same cell.
fn rises_within(time: &Item, id: &Item) -> bool {
    let labels = id.column.to_labels();
    let mut last = vec![f64::NAN; labels.names.len()];
    let rows = labels.of_row.iter().zip(time.values());
    let steps: Vec<f64> = rows
        .map(|(&cell, &t)| t - std::mem::replace(&mut last[cell as usize], t))
        .collect();
    shape::share(shape::known(&steps), |step| step > 0.0) > 0.9
}
