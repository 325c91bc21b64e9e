//! Finds the tracked points: the position itself, or two LEDs or body parts.

use super::{
    pool::{Item, Pool},
    shape,
    vocabulary::{
        BACK, CENTRAL, EAR, FRONT, LED, LEFT, NOT_POSITION, POSITION, RIGHT, SPIKES, TIME,
    },
};
use crate::{
    data::{Invalid, require},
    io::{
        Result,
        array::Role,
        dialogue::Dialogue,
        limits, names,
        options::{X, X2, Y, Y2},
    },
    math::stats::quantile,
};
use std::{collections::HashMap, ptr};

/// The columns of one tracked point.
#[derive(Clone, Copy)]
pub struct Marker<'p> {
    pub x: &'p Item<'p>,
    pub y: Option<&'p Item<'p>>,
    pub evidence: Evidence,
    /// Whether `y` is the third axis, because the second is height.
    on_floor: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    Values,
    ArrayName,
    Names,
}

/// How the first marker lies to the second on the animal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mounting {
    Ahead,
    Left,
    Unknown,
}

pub struct Markers<'p> {
    pub first: Marker<'p>,
    pub second: Option<Marker<'p>>,
}

impl Markers<'_> {
    pub fn uses(&self, item: &Item) -> bool {
        let all = [Some(self.first), self.second].into_iter().flatten();
        all.flat_map(|m| [Some(m.x), m.y])
            .flatten()
            .any(|used| used.is(item))
    }

    pub fn mounting(&self) -> Mounting {
        match self.second {
            Some(second) if self.first.is_side(LEFT) && second.is_side(RIGHT) => Mounting::Left,
            Some(_) if self.first.x.says(FRONT) => Mounting::Ahead,
            _ => Mounting::Unknown,
        }
    }
}

impl Marker<'_> {
    fn is_side(&self, side: &str) -> bool {
        let plain = self
            .x
            .words
            .iter()
            .all(|w| names::is_among(w, "x left right") || names::unit(w).is_some());
        self.x.says(side) && (self.x.says(EAR) || plain)
    }

    /// Whether it has more than one place, which an LED that was never seen has not.
    fn moves(&self) -> bool {
        [Some(self.x), self.y].into_iter().flatten().any(|axis| {
            let mut values = shape::known(axis.values());
            values
                .next()
                .is_some_and(|first| values.any(|value| value != first))
        })
    }

    fn reason(&self) -> &'static str {
        match self.evidence {
            _ if self.y.is_none() => "it is named as a position, and has no partner",
            _ if self.on_floor => {
                "x and z span the floor, and y varies too little to be anything but height"
            }
            Evidence::Names => "the names differ only in x and y",
            Evidence::ArrayName => "x comes before y in an array of positions",
            Evidence::Values => "x and y are the first two columns that wander in small steps",
        }
    }

    /// Whether another marker keeps close by, as two points on one head do.
    fn is_near(&self, other: &Marker) -> bool {
        let (Some(y), Some(other_y)) = (self.y, other.y) else {
            return false;
        };
        let apart = |a: &Item, b: &Item| {
            let gaps = a
                .values()
                .iter()
                .zip(b.values())
                .map(|(a, b)| (a - b).abs());
            quantile(gaps, 0.75).unwrap_or(f64::NAN)
        };
        let gap = apart(self.x, other.x) + apart(y, other_y);
        gap > 0.0 && gap < 0.2 * (shape::spread(self.x.values()) + shape::spread(y.values()))
    }
}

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
    items.iter().any(of_spikes)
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

/// The likeliest marker, or the pair that gives a heading.
fn infer<'p>(all: &[Marker<'p>]) -> Option<Markers<'p>> {
    let best = *all.first()?;
    let alike = |m: &&Marker| {
        m.y.is_some()
            && m.evidence == best.evidence
            && m.x.len().abs_diff(best.x.len()) <= best.x.len() / 10
    };
    let peers: Vec<Marker> = all.iter().filter(alike).take(200).copied().collect();
    let find = |test: &dyn Fn(&Marker) -> bool| peers.iter().copied().find(|m| test(m));
    let ears = find(&|m| m.is_side(LEFT)).zip(find(&|m| m.is_side(RIGHT)));
    let spine = find(&|m| m.x.says(FRONT)).zip(
        BACK.iter()
            .find_map(|back| find(&|m| m.x.says(back) && !m.x.says(FRONT))),
    );
    let is_led = |m: &Marker| {
        let mut words = m.x.words.iter();
        !m.x.is_named()
            || words
                .any(|w| names::is_among(w, LED) || names::is_among(w, "2 rx gx bx xg xr r g b"))
    };
    let leds = || {
        Some((
            best,
            find(&|m| !m.x.is(best.x) && is_led(m) && (best.is_near(m) || !m.moves()))?,
        ))
    };
    let (first, second) = ears
        .or(spine)
        .or_else(leds)
        .map_or((best, None), |(a, b)| (a, Some(b)));
    Some(Markers { first, second })
}

pub fn choose<'p>(pool: &'p Pool<'p>, dialogue: &mut Dialogue) -> Result<Markers<'p>> {
    let all = candidates(pool);
    let inferred = infer(&all);
    let guess = inferred.as_ref().map(|markers| markers.first);
    let reason = guess.map_or("no column is named or looks like a position", |m| {
        m.reason()
    });
    let x = pool.choose(&X, guess.map(|m| m.x), reason, guess.map(|m| m.x), dialogue)?;
    let of = |x: &Item| all.iter().copied().find(|marker| marker.x.is(x));
    let known = x.and_then(of);
    let y = pool.choose(
        &Y,
        known.and_then(|m| m.y),
        known.map_or("no column pairs with x", |m| m.reason()),
        x,
        dialogue,
    )?;
    let x = x.ok_or_else(|| {
        Invalid(format!(
            "No tracking was found in {}.{} Add the file with the positions, or set x and y to their columns.",
            pool.file_names(),
            pool.left_out()
        ))
    })?;
    require!(
        x.len() <= limits::FRAMES,
        "{}: it has {} rows of tracking, and the limit is {}. Split the session.",
        x.file.name,
        x.len(),
        limits::FRAMES
    );
    let first = checked(x, y)?;
    let guessed = dialogue.stated(&X).is_none();
    if y.is_none() && dialogue.stated(&Y).is_none() {
        dialogue.warn(format!("{} has no partner, so the path is read as a line with y = 0. If there is a second axis, set y.", x.id));
    } else if guessed
        && known.is_some_and(|m| m.evidence == Evidence::Values)
        && !x.column.name.is_empty()
        && y.is_some()
    {
        dialogue.warn(format!("No names say which columns are x and y, so {} and the next like it were taken. Check the path.", x.id));
    }
    let partner = inferred.filter(|m| m.first.x.is(x)).and_then(|m| m.second);
    let unseen = partner.is_some_and(|m| !m.moves())
        || pool
            .items
            .iter()
            .any(|item| item.len() == 0 && item.name == format!("{}2", x.name));
    if unseen && dialogue.stated(&X2).is_none() {
        dialogue.warn("The second LED is empty or never moves, so it gives no heading.");
    }
    let partner = partner.filter(Marker::moves);
    let reason = if partner.is_some() {
        "it is a second point on the same animal"
    } else {
        "no second LED or body part was found"
    };
    let x2 = pool.choose(&X2, partner.map(|m| m.x), reason, Some(x), dialogue)?;
    let y2 = pool.choose(
        &Y2,
        x2.and_then(of).and_then(|m| m.y),
        reason,
        x2.or(Some(x)),
        dialogue,
    )?;
    require!(
        x2.is_none() || y2.is_some(),
        "The second LED or body part needs both axes. Set y2, or set x2 to none."
    );
    let second = x2.map(|x2| checked(x2, y2)).transpose()?;
    let markers = Markers { first, second };
    let rivals = all
        .iter()
        .filter(|m| !markers.uses(m.x) && m.y.is_some() && m.moves() && !m.x.shares_array(x));
    let rivals = rivals
        .filter(|m| Some(m.evidence) == known.map(|k| k.evidence) && m.x.len() >= x.len() / 2);
    let in_list = |item: &Item| item.name.contains('}');
    let rivals: Vec<&str> = rivals
        .filter(|m| in_list(m.x) == in_list(x))
        .map(|m| m.x.id.as_str())
        .collect();
    if guessed && !rivals.is_empty() {
        dialogue.warn(format!(
            "The position is {}, but {} could be it too. Set x to choose.",
            x.id,
            names::some_of(&rivals)
        ));
    }
    Ok(markers)
}

fn checked<'p>(x: &'p Item<'p>, y: Option<&'p Item<'p>>) -> Result<Marker<'p>> {
    x.numbers()?;
    if let Some(y) = y {
        y.numbers()?;
        require!(
            !x.is(y),
            "x and y are both {}. Set them to different columns.",
            x.id
        );
        require!(
            x.len() == y.len(),
            "{} has {} values but {} has {}. Set x and y to columns of one length.",
            x.id,
            x.len(),
            y.id,
            y.len()
        );
    }
    Ok(Marker {
        x,
        y,
        evidence: Evidence::Names,
        on_floor: false,
    })
}
