//! Finds the columns that hold spikes: as times, as a table of cells and times, or as counts.

use super::{
    clock::stamps_of,
    markers::Markers,
    pool::{Item, Pool},
    shape, spike_table,
    vocabulary::{COUNTS, NOT_SPIKES, OTHER_DATA, SPIKES, TIME},
};
use crate::io::{array::Role, names};
use std::{
    collections::{HashMap, HashSet},
    ptr,
};

pub struct SpikeSource<'p> {
    pub item: &'p Item<'p>,
    /// The columns that say whose spike each row is.
    pub ids: Vec<&'p Item<'p>>,
    /// Whether it holds counts per tracking row.
    pub counted: bool,
    /// Whether more than its looks speak for it.
    pub is_sure: bool,
    pub reason: &'static str,
}

pub fn looks_like_times(item: &Item) -> bool {
    let values = item.values();
    matches!(item.column.role, Role::Spikes(_))
        || (item.leaf_says(TIME) && item.len() > 1)
        || (item.len() >= 8 && shape::is_train(values))
}

pub fn holds_counts(item: &Item, frames: usize) -> bool {
    item.len() == frames && shape::is_counts(item.values())
}

/// Every column that may hold spikes, in input order.
pub fn candidates<'p>(pool: &'p Pool<'p>, markers: &Markers) -> Vec<SpikeSource<'p>> {
    let x = markers.first.x;
    let time = stamps_of(pool, x).map(|(time, _)| time);
    let lone_ids: Vec<&Item> = pool
        .items
        .iter()
        .filter(|item| item.array.columns.len() == 1 && spike_table::is_id(item))
        .take(2000)
        .collect();
    let is_free = |item: &Item| !markers.uses(item) && time.is_none_or(|time| !time.is(item));
    let mut all = Vec::new();
    for items in pool.items.chunk_by(|a, b| a.shares_array(b)) {
        if let Some(table) = spike_table::find(items, &lone_ids).filter(|table| is_free(table.item))
        {
            all.push(table);
            continue;
        }
        // Beside a clock, a table's columns are sampled signals.
        let sampled = items.len() > 1
            && items.iter().any(|item| {
                item.len() > 20 && item.leaf_says(TIME) && shape::is_clock(item.values())
            });
        let all_counts = items.iter().all(|item| {
            holds_counts(item, x.len()) || (item.leaf_says(TIME) && !item.shares_array(x))
        });
        let free = items.iter().filter(|item| is_free(item));
        all.extend(free.filter_map(|item| single(item, x, sampled, all_counts)));
    }
    // Where a file names its spikes, its other columns are something else.
    let sure: HashSet<_> = all
        .iter()
        .filter(|s| s.is_sure)
        .map(|s| ptr::from_ref(s.item.file))
        .collect();
    all.retain(|source| source.is_sure || !sure.contains(&ptr::from_ref(source.item.file)));
    // Times hardly ever repeat, as the steps of a map or a mask do.
    all.retain(|source| {
        source.is_sure
            || source.counted
            || shape::share_distinct(shape::unpadded(source.item.values())) > 0.5
            || source.item.len() < 8
    });
    // A list too short to judge counts only beside true trains.
    let is_long = |source: &SpikeSource| shape::known(source.item.values()).nth(7).is_some();
    let family = |source: &SpikeSource<'p>| {
        (
            ptr::from_ref(source.item.file),
            source.item.array.name.split('{').next(),
        )
    };
    let with_long: HashSet<_> = all
        .iter()
        .filter(|source| is_long(source))
        .map(family)
        .collect();
    all.retain(|source| source.is_sure || with_long.contains(&family(source)));
    // Nor are a few rising columns spikes in a file that is mostly about something else.
    let mut counts: HashMap<_, usize> = HashMap::new();
    all.iter()
        .for_each(|source| *counts.entry(ptr::from_ref(source.item.file)).or_default() += 1);
    all.retain(|SpikeSource { item, is_sure, .. }| {
        *is_sure
            || item.shares_file(x)
            || 2 * counts[&ptr::from_ref(item.file)] >= item.file.arrays.len()
    });
    without_copies(all)
}

/// Some files hold each train twice, in seconds and in samples. The one in the larger unit stays.
fn without_copies(mut all: Vec<SpikeSource>) -> Vec<SpikeSource> {
    let outline = |values: &[f64]| {
        let span = values[values.len() - 1] - values[0];
        (
            span,
            [1, 2, 3].map(|quarter| (values[quarter * (values.len() / 4)] - values[0]) / span),
        )
    };
    let is_timed = |source: &SpikeSource| !source.counted && source.item.len() >= 8;
    let key = |source: &SpikeSource| (ptr::from_ref(source.item.file), source.item.len());
    let mut peers: HashMap<_, Vec<_>> = HashMap::new();
    for source in all.iter().filter(|source| is_timed(source)) {
        peers
            .entry(key(source))
            .or_default()
            .push(outline(source.item.values()));
    }
    all.retain(|source| {
        !is_timed(source) || {
            let (span, marks) = outline(source.item.values());
            let alike =
                |other: &[f64; 3]| marks.iter().zip(other).all(|(a, b)| (a - b).abs() < 1e-5);
            !peers[&key(source)]
                .iter()
                .take(500)
                .any(|(other_span, other)| span / other_span > 100.0 && alike(other))
        }
    });
    all
}

/// Whether a name rules spikes out.
fn is_something_else(item: &Item) -> bool {
    // A file's name also tells of the session and the electrode, so few of its words count.
    let by_file = item.array.name.is_empty() && item.column.name.is_empty();
    let spike_times = item.leaf_says(SPIKES) && item.leaf_says(TIME);
    let other_leaf = !by_file && names::any_among(&item.leaf, NOT_SPIKES);
    let other_thing =
        names::any_among(&item.leaf, OTHER_DATA) || (item.says(OTHER_DATA) && !item.says(SPIKES));
    (other_leaf || other_thing) && !spike_times
}

/// One cell's spikes. `sampled` says that the array has a clock, and `all_counts` that every
/// column of it looks like counts.
fn single<'p>(
    item: &'p Item<'p>,
    x: &Item,
    sampled: bool,
    all_counts: bool,
) -> Option<SpikeSource<'p>> {
    let source = |counted, is_sure, reason| {
        Some(SpikeSource {
            item,
            ids: Vec::new(),
            counted,
            is_sure,
            reason,
        })
    };
    if matches!(item.column.role, Role::Spikes(_)) {
        return source(false, true, "the format says so");
    }
    let dated = item.column.role == Role::Time && item.is_alone();
    if !(item.is_open() || dated) || is_something_else(item) {
        return None;
    }
    let (values, wide) = (shape::unpadded(item.values()), item.array.columns.len() > 1);
    let named = item.says(SPIKES);
    if holds_counts(item, x.len()) {
        let is_sure = named || item.says(COUNTS) || (all_counts && wide) || item.is_alone();
        return source(
            true,
            is_sure,
            "it holds a small whole number for each tracking row",
        );
    }
    let even = item.len() >= 8 && shape::is_clock(values);
    let timed = item.leaf_says(TIME) || (item.is_alone() && item.column.name.is_empty());
    let follows_frames =
        item.len() == x.len() && (even || !shape::rises(values)) && !(named && timed);
    if follows_frames
        || (sampled && !named)
        || (!timed
            && item.len() >= 3
            && shape::share(shape::steps(values), |step| step == 1.0) > 0.5)
    {
        return None;
    }
    let known = shape::known(values).count();
    // One of many in a table or a cell array may be silent.
    let listed = wide || item.array.name.ends_with('}');
    let few = known < 2
        && (listed
            || timed
            || (known == 0 && names::any_among(&item.leaf[..item.leaf.len().min(1)], SPIKES)));
    let shuffled = || {
        timed
            && shape::share_distinct(values) > 0.9
            && shape::share(shape::known(values), |v| v < 0.0) < 0.1
    };
    let is_list = shape::rises(values) || few || shuffled();
    if named && is_list {
        source(false, true, "its name says so")
    } else if item.is_alone() && is_list && !(even && item.leaf_says(TIME)) {
        source(false, true, "each file is one list of times")
    } else if (known >= 8 && shape::is_train(values))
        || (known < 8 && listed && values.is_sorted_by(|a, b| a <= b || b.is_nan()))
    {
        let is_sure = !item.shares_file(x) && item.leaf_says(TIME);
        source(
            false,
            is_sure,
            "it rises in uneven steps, as spike times do",
        )
    } else {
        None
    }
}
