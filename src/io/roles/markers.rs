//! Settles the tracked points: the position itself, or two LEDs or body parts.

use super::{
    marker_search::candidates,
    pool::{Item, Pool},
    shape,
    vocabulary::{BACK, EAR, FRONT, LED, LEFT, RIGHT},
};
use crate::{
    data::{Invalid, require},
    io::{
        Result,
        dialogue::Dialogue,
        limits, names,
        options::{X, X2, Y, Y2},
    },
    math::stats::quantile,
};

/// The columns of one tracked point.
#[derive(Clone, Copy)]
pub struct Marker<'p> {
    pub x: &'p Item<'p>,
    pub y: Option<&'p Item<'p>>,
    pub evidence: Evidence,
    /// Whether `y` is the third axis, because the second is height.
    pub on_floor: bool,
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
    pub fn moves(&self) -> bool {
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
            "No tracking was found in {}.{} Add the file with the positions, or set x and y to \
             their columns.",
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
        dialogue.warn(format!(
            "{} has no partner, so the path is read as a line with y = 0. If there is a second \
             axis, set y.",
            x.id
        ));
    } else if guessed
        && known.is_some_and(|m| m.evidence == Evidence::Values)
        && !x.column.name.is_empty()
        && y.is_some()
    {
        dialogue.warn(format!(
            "No names say which columns are x and y, so {} and the next like it were taken. Check \
             the path.",
            x.id
        ));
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
