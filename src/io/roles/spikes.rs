//! Settles which columns hold spikes, in what form, and for which cells.

use super::{
    cell_names::{split, tell_apart},
    markers::Markers,
    pool::{Item, Pool},
    shape,
    spike_sources::{self, SpikeSource},
};
use crate::{
    data::require,
    io::{
        Result,
        array::{Quality, Role},
        dialogue::{AUTO, Dialogue, NONE},
        limits, names,
        options::{CELL_ID, CLUSTERS, SPIKE_FORM, SPIKES},
    },
};
use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    ptr,
};

/// One cell's spikes as the file has them.
pub struct Train<'p> {
    pub name: String,
    pub item: &'p Item<'p>,
    /// Times in the file's unit, or a count for each tracking row.
    pub values: Cow<'p, [f64]>,
    pub counted: bool,
}

pub fn choose<'p>(
    pool: &'p Pool<'p>,
    markers: &Markers,
    dialogue: &mut Dialogue,
) -> Result<Vec<Train<'p>>> {
    let x = markers.first.x;
    let candidates = spike_sources::candidates(pool, markers);
    let mut sources = match dialogue.stated(&SPIKES) {
        Some(list) => {
            dialogue.find(&SPIKES, list, "");
            stated(pool, list, candidates, x.len())?
        }
        None => inferred(pool, candidates, x, dialogue),
    };
    require!(
        !sources.is_empty(),
        "No spikes were found in {}.{} Add the files with the spikes, or set spikes to their \
         columns.",
        pool.file_names(),
        pool.left_out()
    );
    for file in pool.files.iter().filter(|file| file.is_blank) {
        dialogue.warn(format!(
            "{} yields no cell. {}",
            file.name,
            file.left_out.as_deref().unwrap_or_default()
        ));
    }
    settle_form(&mut sources, x.len(), dialogue)?;
    settle_ids(pool, &mut sources, dialogue)?;
    settle_clusters(&mut sources, dialogue)?;
    let mut per_file: HashMap<_, usize> = HashMap::new();
    sources
        .iter()
        .for_each(|source| *per_file.entry(ptr::from_ref(source.item.file)).or_default() += 1);
    let mut trains = Vec::new();
    for source in &sources {
        let (item, values) = (source.item, source.item.numbers()?);
        let declared = matches!(item.column.role, Role::Spikes(_));
        let is_padded =
            !(declared || source.counted) && source.ids.is_empty() && item.array.columns.len() > 1;
        let values = if is_padded {
            shape::unpadded(values)
        } else {
            values
        };
        let mut add = |name: String, values| {
            trains.push(Train {
                name,
                item,
                values,
                counted: source.counted,
            })
        };
        let prefixed = |name: &str| match per_file.len() > 1 && !declared {
            true => format!("{} {name}", item.file.stem()),
            false => name.to_owned(),
        };
        if !source.ids.is_empty() {
            split(source, values)?
                .into_iter()
                .for_each(|(name, times)| add(prefixed(&name), Cow::Owned(times)));
        } else if per_file[&ptr::from_ref(item.file)] == 1 && !declared {
            add(item.file.stem().to_owned(), Cow::Borrowed(values));
        } else {
            add(
                prefixed(if declared {
                    &item.column.name
                } else {
                    &item.name
                }),
                Cow::Borrowed(values),
            );
        }
        require!(
            trains.len() <= limits::CELLS,
            "{}: there are more than {} cells, which is the limit. Check spikes and cell-id.",
            item.file.name,
            limits::CELLS
        );
    }
    tell_apart(pool, &mut trains, dialogue);
    Ok(trains)
}

fn inferred<'p>(
    pool: &Pool<'p>,
    mut sources: Vec<SpikeSource<'p>>,
    x: &Item,
    dialogue: &mut Dialogue,
) -> Vec<SpikeSource<'p>> {
    // In a list of sessions, the path's own element.
    let element = x.name.rfind('}').map_or("", |end| &x.name[..=end]);
    // The best evidence wins: spikes beside the path, then a sorter's output, then other named ones.
    let rank = |s: &SpikeSource| {
        (
            s.is_sure,
            s.is_sure && s.item.shares_file(x),
            s.item.name.starts_with(element),
            matches!(s.item.column.role, Role::Spikes(_)),
            !s.counted,
        )
    };
    let best = sources.iter().map(rank).max();
    let others: Vec<SpikeSource> = sources
        .extract_if(.., |source| Some(rank(source)) != best)
        .collect();
    let reason = sources
        .first()
        .map_or("no column is named or looks like spikes", |source| {
            source.reason
        });
    let list = spell(pool, &sources);
    dialogue.find(&SPIKES, list.as_deref().unwrap_or(AUTO), reason);
    let ids = |sources: &[SpikeSource]| {
        names::some_of(
            &sources
                .iter()
                .map(|s| s.item.id.as_str())
                .collect::<Vec<_>>(),
        )
    };
    if best.is_some_and(|(is_sure, ..)| !is_sure) {
        dialogue.warn(format!(
            "Only their looks suggest that these are spikes: {}. Set spikes if they are not.",
            ids(&sources)
        ));
    }
    if others.iter().any(|other| other.is_sure || !other.counted) {
        dialogue.warn(format!(
            "These may be spikes too, and were left out: {}. Set spikes to use them.",
            ids(&others)
        ));
    }
    let all = sources
        .iter()
        .chain(&others)
        .flat_map(|s| s.ids.iter().chain([&s.item]));
    let used: HashSet<_> = all.map(|item| ptr::from_ref(item.file)).collect();
    let is_tracking = |item: &Item| {
        item.len().abs_diff(x.len()) <= x.len() / 100 || shape::is_clock(item.values())
    };
    let files = pool.items.chunk_by(|a, b| a.shares_file(b));
    let unused = files.filter(|items| {
        !used.contains(&ptr::from_ref(items[0].file)) && !items.iter().any(is_tracking)
    });
    let unused: Vec<&str> = unused.map(|items| pool.path(items[0].file)).collect();
    if !unused.is_empty() && !sources.is_empty() {
        dialogue.warn(format!(
            "Nothing was taken from {}. If there are spikes in it, set spikes.",
            names::some_of(&unused)
        ));
    }
    sources
}

/// The sources as the user would state them, unless that is too long to show.
fn spell(pool: &Pool, sources: &[SpikeSource]) -> Option<String> {
    let mut list: Vec<String> = Vec::new();
    for group in sources.chunk_by(|a, b| a.item.shares_array(b.item)) {
        let item = group[0].item;
        match item.array.name.as_str() {
            _ if group.len() == 1 || group.len() < item.array.columns.len() => {
                list.extend(group.iter().map(|s| s.item.id.clone()))
            }
            "" => list.push(pool.path(item.file).to_owned()),
            array => list.push(format!("{}:{array}", pool.path(item.file))),
        }
    }
    ((1..=24).contains(&list.len()) && !list.iter().any(|name| name.contains([',', '*'])))
        .then(|| list.join(","))
}

fn stated<'p>(
    pool: &'p Pool<'p>,
    list: &str,
    candidates: Vec<SpikeSource<'p>>,
    frames: usize,
) -> Result<Vec<SpikeSource<'p>>> {
    let mut known: HashMap<_, _> = candidates
        .into_iter()
        .map(|source| (ptr::from_ref(source.item), source))
        .collect();
    let mut chosen = HashSet::new();
    for pattern in list.split(',').filter(|pattern| !pattern.trim().is_empty()) {
        let in_whole = |item: &&Item<'p>| {
            let (file, array) = pattern.split_once(':').unwrap_or(("*", pattern));
            let in_array = item
                .array
                .name
                .split_once('{')
                .map_or(&*item.array.name, |(list, _)| list);
            pool.names_file(pattern, item.file)
                || (pool.names_file(file, item.file)
                    && [in_array, &item.array.name]
                        .iter()
                        .any(|name| names::matches(array, name)))
        };
        let mut items: Vec<&Item> = pool
            .items
            .iter()
            .filter(|item| names::matches(pattern, &item.id))
            .collect();
        if items.is_empty() {
            items = pool.items.iter().filter(in_whole).collect();
            // Of a whole file or array, the columns that look like spikes are meant, if any do.
            if items
                .iter()
                .any(|&item| known.contains_key(&ptr::from_ref(item)))
            {
                items.retain(|&item| known.contains_key(&ptr::from_ref(item)));
            }
        }
        if items.is_empty() {
            items.push(pool.resolve(&SPIKES, pattern.trim(), None)?);
        }
        chosen.extend(items.into_iter().map(ptr::from_ref));
    }
    let source = |item: &'p Item<'p>| {
        let counted = spike_sources::holds_counts(item, frames);
        known.remove(&ptr::from_ref(item)).unwrap_or(SpikeSource {
            item,
            ids: Vec::new(),
            counted,
            is_sure: true,
            reason: "",
        })
    };
    Ok(pool
        .items
        .iter()
        .filter(|&item| chosen.contains(&ptr::from_ref(item)))
        .map(source)
        .collect())
}

fn settle_form(sources: &mut [SpikeSource], frames: usize, dialogue: &mut Dialogue) -> Result<()> {
    let (inferred, reason) = match sources.iter().all(|source| source.counted) {
        true => (
            "counts",
            "there is a small whole number for each tracking row",
        ),
        false => (
            "times",
            "they are not one small whole number for each tracking row",
        ),
    };
    let counted = dialogue.word(&SPIKE_FORM, inferred, reason) == "counts";
    for source in sources {
        source.counted = counted;
        let (item, values) = (source.item, source.item.values());
        let fits = values.len() == frames
            && shape::is_whole(values)
            && shape::known(values).all(|v| v >= 0.0);
        require!(
            !counted || fits,
            "{} cannot be counts: they need a whole number from 0 up for each of the {frames} \
             tracking rows, and it has {} values.",
            item.id,
            values.len()
        );
    }
    Ok(())
}

fn settle_ids<'p>(
    pool: &'p Pool<'p>,
    sources: &mut [SpikeSource<'p>],
    dialogue: &mut Dialogue,
) -> Result<()> {
    let stated = dialogue.stated(&CELL_ID);
    if let Some(list) = stated {
        dialogue.find(&CELL_ID, list, "");
        for source in sources.iter_mut() {
            let wanted = list.split(',').filter(|_| !list.eq_ignore_ascii_case(NONE));
            source.ids = wanted
                .map(|name| pool.resolve(&CELL_ID, name.trim(), Some(source.item)))
                .collect::<Result<_>>()?;
        }
    } else if let [source] = sources
        && (source.item.array.columns.len() > 1 || !source.ids.is_empty())
        && !source.counted
    {
        let ids: Vec<&str> = source.ids.iter().map(|id| id.id.as_str()).collect();
        let (value, reason) = if ids.is_empty() {
            (NONE.to_owned(), "no column repeats names of cells")
        } else {
            (ids.join(","), source.reason)
        };
        let beside = pool
            .items
            .iter()
            .filter(|item| item.len() == source.item.len() && !item.is(source.item));
        dialogue.find(&CELL_ID, value, reason).offering(
            [NONE]
                .into_iter()
                .chain(beside.map(|item| item.id.as_str())),
        );
    }
    Ok(())
}

fn settle_clusters(sources: &mut Vec<SpikeSource>, dialogue: &mut Dialogue) -> Result<()> {
    let quality = |source: &SpikeSource| match source.item.column.role {
        Role::Spikes(quality) => quality,
        _ => Quality::Unrated,
    };
    let count = |wanted: Quality| {
        sources
            .iter()
            .filter(|source| quality(source) == wanted)
            .count()
    };
    let (good, noise, all) = (count(Quality::Good), count(Quality::Noise), sources.len());
    if good + noise > 0 {
        let reason =
            format!("of {all} clusters, {good} are rated good and {noise} are noise or unsorted");
        match dialogue.word(&CLUSTERS, "sorted", reason) {
            "good" => sources.retain(|source| quality(source) == Quality::Good),
            "sorted" => sources.retain(|source| quality(source) != Quality::Noise),
            _ => {}
        }
        require!(
            !sources.is_empty(),
            "None of the {all} clusters is rated well enough. Set clusters to all."
        );
    }
    Ok(())
}
