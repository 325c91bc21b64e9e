//! Finds the pairs of columns that could be a tracked point, by their names or by their values.

use super::markers::{Evidence, Marker};
use super::{
    pool::{Item, Pool},
    shape,
    vocabulary::{CENTRAL, NOT_POSITION, POSITION, SPIKES, TIME},
};
use crate::io::{array::Role, names};
use std::{collections::HashMap, ptr};

/// Every marker among the columns, the likeliest first.
pub fn candidates<'p>(pool: &'p Pool<'p>) -> Vec<Marker<'p>> {
    let (mut named, mut all) = (HashMap::new(), Vec::new());
    let arrays = pool
        .items
        .chunk_by(|a, b| a.shares_array(b))
        .filter(|items| !lists_spikes(items));
    for items in arrays {
        all.extend(by_order(items));
        let eligible = |item: &&Item| item.is_named() && may_be_position(item) && item.len() > 1;
        named.extend(
            items
                .iter()
                .filter(eligible)
                .map(|item| (key(item, item.name.to_lowercase()), item)),
        );
    }
    for item in pool.items.iter().filter(|item| item.is_named()) {
        let name = item.name.to_lowercase();
        if named
            .get(&key(item, name.clone()))
            .is_some_and(|known| known.is(item))
        {
            let partner = |at: usize, axis: &str| {
                let name = [&name[..at], axis, &name[at + 1..]].concat();
                named
                    .get(&key(item, name))
                    .copied()
                    .filter(|other| other.len() == item.len())
            };
            let mut places = name.match_indices('x').map(|(at, _)| at).take(8);
            let pair = places.find_map(|at| {
                Some((partner(at, "y"), partner(at, "z"))).filter(|(y, z)| y.or(*z).is_some())
            });
            all.extend(match pair {
                Some((y, z)) => Some(on_floor(item, y, z, Evidence::Names)),
                None => is_linear(item).then_some(Marker {
                    x: item,
                    y: None,
                    evidence: Evidence::Values,
                    on_floor: false,
                }),
            });
        }
    }
    all.retain(|marker| marker.x.len() > 1);
    let longest = all
        .iter()
        .filter(|m| m.y.is_some())
        .map(|m| m.x.len())
        .max()
        .unwrap_or(0);
    all.sort_by_cached_key(|m| {
        let plain =
            m.x.leaf
                .iter()
                .all(|word| word == "x" || names::unit(word).is_some());
        let rank = (
            m.moves(),
            m.y.is_some(),
            m.x.len() >= longest / 2,
            m.evidence,
            plain,
            m.x.says(CENTRAL),
        );
        std::cmp::Reverse(rank)
    });
    all
}

/// Columns pair up within a file, or across files that hold one column each.
fn key(item: &Item, name: String) -> (Option<usize>, String) {
    (
        (!item.is_alone()).then(|| ptr::from_ref(item.file).addr()),
        name,
    )
}

fn may_be_position(item: &Item) -> bool {
    let excluded = if item.column.name.is_empty() && item.array.name.is_empty() {
        "spike* spk* waveform* vel*"
    } else {
        NOT_POSITION
    };
    item.column.role == Role::Position || (item.is_open() && !item.says(excluded))
}

/// Whether a table has one row per spike, so that any x and y in it are not the path.
fn lists_spikes(items: &[Item]) -> bool {
    let of_spikes = |item: &Item| {
        !item.column.name.is_empty()
            && (names::is_identifier(&item.leaf)
                || (item.leaf_says(SPIKES) && item.leaf_says(TIME)))
    };
    let is_frame_time = |item: &Item| item.leaf_says(TIME) && shape::is_clock(item.values());
    (names::any_among(&names::words(items[0].file.stem()), SPIKES) || items.iter().any(of_spikes))
        && items.iter().any(|item| item.leaf_says(TIME))
        && !items.iter().any(is_frame_time)
}

fn is_linear(item: &Item) -> bool {
    let is_plain = |word: &String| {
        names::is_among(word, "x pos position linear linpos") || names::unit(word).is_some()
    };
    let plain = item.leaf.iter().all(is_plain) && item.leaf_says("x pos position linpos");
    item.column.role == Role::Position
        || (plain && item.len() >= 20 && !shape::rises(item.values()))
}

fn on_floor<'p>(
    x: &'p Item<'p>,
    y: Option<&'p Item<'p>>,
    z: Option<&'p Item<'p>>,
    evidence: Evidence,
) -> Marker<'p> {
    let size = |axis: Option<&Item>| axis.map_or(-1.0, |axis| shape::spread(axis.values()));
    let on_floor = z.is_some() && size(y) < 0.5 * size(z).min(size(Some(x)));
    Marker {
        x,
        y: if on_floor { z } else { y },
        evidence,
        on_floor,
    }
}

/// The markers in a matrix or table whose columns have no telling names.
fn by_order<'p>(items: &'p [Item<'p>]) -> Vec<Marker<'p>> {
    let first = &items[0];
    let is_described = items
        .iter()
        .any(|item| !matches!(item.column.role, Role::Unknown | Role::Time));
    if !(2..=16).contains(&items.len())
        || is_described
        || (first.column.name.is_empty() && !may_be_position(first) && first.is_open())
    {
        return Vec::new();
    }
    let by_folder = first.leaf == ["data"] && first.says(POSITION);
    let titled =
        first.column.name.is_empty() && (names::any_among(&first.leaf, POSITION) || by_folder);
    let plainly = first.leaf.len() == 1 || first.array.name.is_empty();
    let is_axis = |item: &&Item| {
        let values = item.values();
        let evident = titled && plainly && (items.len() == 2 || item.len() < 50);
        let looks = || {
            item.len()
                >= if item.array.name.is_empty() || titled {
                    8
                } else {
                    500
                }
                && shape::wanders(values)
                && !shape::wraps(values)
        };
        may_be_position(item) && ((evident && !shape::is_clock(values)) || looks())
    };
    let axes: Vec<&Item> = items.iter().filter(is_axis).collect();
    let evidence = if titled {
        Evidence::ArrayName
    } else {
        Evidence::Values
    };
    match axes[..] {
        [x, y, z] if titled && !first.array.name.is_empty() && items.len() == 3 => {
            vec![on_floor(x, Some(y), Some(z), evidence)]
        }
        _ => axes
            .chunks_exact(2)
            .take(2)
            .map(|pair| on_floor(pair[0], Some(pair[1]), None, evidence))
            .collect(),
    }
}
