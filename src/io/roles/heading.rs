//! The heading: from an angle, from two markers or from movement, checked against running.

use super::{
    clock::{Clock, stamps_of},
    lost,
    markers::{Markers, Mounting},
    pool::{Item, Pool},
    position::Path,
    running::{Agreement, Running},
    shape,
    vocabulary::{ANGLE, HEADING as HEADING_WORDS, NOT_HEADING},
};
use crate::{
    data::{Invalid, require},
    io::{
        Result,
        array::Role,
        dialogue::{Dialogue, NONE},
        names::short,
        options::{HEADING, HEADING_OFFSET, HEADING_SENSE, HEADING_UNIT, Y_AXIS},
    },
    math::{
        angle::wrap,
        stats::{extent, quantile},
    },
};
use std::f64::consts::{PI, TAU};

const LEDS: &str = "leds";
const MOVEMENT: &str = "movement";
const DEGREE: f64 = PI / 180.0;
/// Heads lead and lag the body by less than this on average.
const TOLERATED_OFFSET_DEG: f64 = 20.0;

struct Context<'a> {
    pool: &'a Pool<'a>,
    path: &'a Path,
    clock: &'a Clock<'a>,
    running: Running,
}

pub fn heading(
    pool: &Pool,
    markers: &Markers,
    path: &Path,
    clock: &Clock,
    dialogue: &mut Dialogue,
) -> Result<Option<Vec<f64>>> {
    let context = Context {
        pool,
        path,
        clock,
        running: Running::new(clock, path),
    };
    let x = markers.first.x;
    let stated = dialogue.stated(&HEADING);
    let word = [LEDS, MOVEMENT, NONE]
        .into_iter()
        .find(|word| stated.is_some_and(|s| s.eq_ignore_ascii_case(word)));
    let (inferred, reason) = match stated
        .is_none()
        .then(|| context.likeliest(markers))
        .flatten()
    {
        Some((item, reason)) => (Some(item), reason),
        None if path.marker_angle.is_some() => (None, "there are two points on the animal"),
        None => (
            None,
            "no column is named or looks like an angle, and there is no second LED",
        ),
    };
    if word.is_none()
        && let Some(item) = pool.choose(&HEADING, inferred, reason, Some(x), dialogue)?
    {
        return context.column(item, dialogue).map(Some);
    }
    let word = word.unwrap_or(if path.marker_angle.is_some() {
        LEDS
    } else {
        NONE
    });
    dialogue
        .find(&HEADING, word, reason)
        .offering(pool.offers(&HEADING, Some(x)));
    match word {
        LEDS => context.markers(markers.mounting(), dialogue).map(Some),
        MOVEMENT => {
            dialogue.warn(
                "Heading is the direction of movement, not of the head. It is unknown while the \
                 animal stands still.",
            );
            Ok(Some(context.running.heading()))
        }
        _ => {
            if stated.is_none() {
                let text = "There is no heading, so only the analyses that need none can run.";
                dialogue.offer(
                    text,
                    "Use the direction of movement",
                    &[(HEADING, MOVEMENT.into())],
                );
            }
            Ok(None)
        }
    }
}

impl<'a> Context<'a> {
    fn likeliest(&self, markers: &Markers) -> Option<(&'a Item<'a>, &'static str)> {
        let x = markers.first.x;
        let is_time = |item: &Item| {
            item.column.role == Role::Time || self.clock.column.is_some_and(|time| time.is(item))
        };
        let rank = |item: &Item| {
            let named = !item.leaf_says(NOT_HEADING)
                && item.array.columns.len() <= if item.is_named() { usize::MAX } else { 2 };
            let says = |words| {
                named
                    && (item.leaf_says(words)
                        || (item.says(words)
                            && (!item.is_named() || item.leaf_says("data value*"))))
            };
            let bare_head = item.says("head")
                && item.words.len() > 1
                && !item.says(ANGLE)
                && item.unit().is_none_or(|u| u != "deg" && u != "rad");
            if item.column.role == Role::Heading {
                Some((3, "the format says so"))
            } else if !item.is_open() || shape::is_clock(item.values()) && !item.is_named() {
                None
            } else if says(HEADING_WORDS) && !bare_head {
                Some((3, "its name says so"))
            } else if says(ANGLE) && shape::spread(item.values()) > 2.0 {
                Some((2, "it is named as an angle"))
            } else if item.leaf_says("rot rotation euler*") && item.shares_file(x) {
                // Game engines log a rotation about each axis.
                Some((0, "it is a rotation that follows the running direction"))
            } else {
                let near = item.shares_file(x)
                    && item.array.columns.len() <= 16
                    && !item.leaf_says(NOT_HEADING);
                let nameless = item.shares_array(x) && !item.is_named();
                let wraps = (near && shape::wraps(item.values()))
                    .then_some((1, "it spans one turn and wraps around"));
                wraps.or((near && nameless).then_some((0, "it follows the running direction")))
            }
        };
        let free = self
            .pool
            .items
            .iter()
            .filter(|item| !markers.uses(item) && !is_time(item) && item.is_usable());
        let ranked = free
            .filter(|item| item.len() > x.len() / 100)
            .filter_map(|item| Some((item, rank(item)?)))
            .take(32);
        let scored: Vec<_> = ranked
            .filter(|(item, _)| item.len() == x.len() || stamps_of(self.pool, item).is_some())
            .filter(|(item, _)| {
                extent(shape::known(item.values())).is_some_and(|[low, high]| low < high)
            })
            .map(|(item, (rank, reason))| {
                let fit = [
                    1.0,
                    DEGREE,
                    item.column.convert(1.0) - item.column.convert(0.0),
                ]
                .map(|factor| {
                    self.fit(item, item.values(), factor)
                        .map_or(0.0, |a| a.strength)
                });
                (item, rank, fit.into_iter().fold(0.0, f64::max), reason)
            })
            .filter(|&(item, rank, fit, _)| match rank {
                // Two LEDs are better evidence than a nameless angle.
                0 | 1 if markers.second.is_some() => false,
                0 => fit > 0.5 && self.clock.frames >= 1000,
                // A theta may be the phase of a brain rhythm.
                _ => fit > 0.15 || !item.says("theta phi") || self.clock.frames < 1000,
            })
            .collect();
        let best = scored
            .iter()
            .rev()
            .max_by(|a, b| a.1.cmp(&b.1).then(a.2.total_cmp(&b.2)))?;
        let rivals = scored.iter().filter(|other| other.1 == best.1).count() > 1;
        Some((
            best.0,
            if rivals {
                "of several angles, it follows the running direction best"
            } else {
                best.3
            },
        ))
    }

    fn fit(&self, item: &Item, values: &[f64], factor: f64) -> Option<Agreement> {
        let angles: Vec<f64> = values.iter().map(|value| value * factor).collect();
        let aligned = self.clock.align(self.pool, item, &angles, true).ok()?;
        Some(self.running.either_way(&aligned, 1.0))
    }

    fn column(&self, item: &Item, dialogue: &mut Dialogue) -> Result<Vec<f64>> {
        let mut values = item.numbers()?.to_vec();
        lost::blank_angles(item, &mut values, dialogue)?;
        require!(
            shape::known(&values).next().is_some(),
            "{} holds no angles. Set heading to another column, or none.",
            item.id
        );
        values
            .iter_mut()
            .for_each(|value| *value = item.column.convert(*value));
        let factor = self.unit(item, &values, dialogue);
        values.iter_mut().for_each(|value| *value *= factor);
        lost::settle_glitches(item, &mut values, dialogue);
        let mut angles = self.clock.align(self.pool, item, &values, true)?;
        let [plain, mirrored] = [1.0, -1.0].map(|sign| self.running.agreement(&angles, sign));
        let (sense, reason) = match self.path.flipped {
            false => ("counterclockwise", "angles usually grow from +x towards +y"),
            true if plain.beats(&mirrored) || item.file.fact(&HEADING_SENSE).is_some() => (
                "counterclockwise",
                "y points down, but the angle is as seen from above",
            ),
            true => (
                "clockwise",
                "angles usually grow from +x towards +y, which points down",
            ),
        };
        let clockwise = dialogue.word(&HEADING_SENSE, sense, reason) == "clockwise";
        angles
            .iter_mut()
            .filter(|_| clockwise)
            .for_each(|angle| *angle = -*angle);
        let offset = dialogue.number(&HEADING_OFFSET, 0.0, "0 usually faces +x");
        Ok(self.turn_and_check(angles, offset, Some(clockwise), dialogue))
    }

    /// Radians per unit of the column.
    fn unit(&self, item: &Item, values: &[f64], dialogue: &mut Dialogue) -> f64 {
        let [low, high] = extent(shape::known(values)).unwrap_or_default();
        let declared = item.unit().filter(|&unit| unit == "deg" || unit == "rad");
        let range = format!("it runs from {} to {}", short(low), short(high));
        let (inferred, reason) = if low.abs().max(high) <= 1.02 * TAU {
            (
                if high - low < 1.5 {
                    declared.unwrap_or("rad")
                } else {
                    "rad"
                },
                range.clone(),
            )
        } else {
            // Unwrapped radians reach as far as degrees, but in much smaller steps.
            let step = quantile(shape::steps(values).map(f64::abs), 0.9).unwrap_or(0.0);
            match [1.0, DEGREE].map(|factor| self.fit(item, values, factor)) {
                _ if shape::wraps(values) && high - low > 300.0 => ("deg", range.clone()),
                _ if shape::wraps(values) => ("rad", format!("{range}, and wraps")),
                [Some(rad), Some(deg)] if rad.beats(&deg) => (
                    "rad",
                    format!("{range}, and follows the running direction only as unwrapped radians"),
                ),
                [Some(rad), Some(deg)]
                    if !deg.beats(&rad) && step < 0.5 && declared == Some("rad") =>
                {
                    ("rad", "the file says so".to_owned())
                }
                _ => ("deg", range.clone()),
            }
        };
        let unit = dialogue.word(&HEADING_UNIT, inferred, reason);
        if dialogue.stated(&HEADING_UNIT).is_some() && unit != inferred {
            let text = format!("{} is read in {unit} as stated, but {range}.", item.id);
            dialogue.offer(
                text,
                &format!("Read it in {inferred}"),
                &[(HEADING_UNIT, inferred.into())],
            );
        } else if let Some(declared) = declared.filter(|&declared| declared != unit) {
            dialogue.warn(format!(
                "{} is declared in {declared}, but {range}. It was read in {unit}.",
                item.id
            ));
        }
        if unit == "deg" { DEGREE } else { 1.0 }
    }

    fn markers(&self, mounting: Mounting, dialogue: &mut Dialogue) -> Result<Vec<f64>> {
        let angles = self.path.marker_angle.clone().ok_or_else(|| {
            Invalid(
                "A heading from LEDs needs a second LED or body part. Set x2 and y2, or choose \
                 another heading."
                    .into(),
            )
        })?;
        let agreement = self.running.agreement(&angles, 1.0);
        let (offset, reason) = match mounting {
            Mounting::Left => (-90.0, "the first point is to the left of the second"),
            Mounting::Ahead => (0.0, "the first point is ahead of the second"),
            Mounting::Unknown if agreement.is_real() && agreement.offset_deg.abs() > 135.0 => {
                (180.0, "the second LED leads when the animal runs")
            }
            Mounting::Unknown => (0.0, "the first LED is taken to be ahead of the second"),
        };
        let offset = dialogue.number(&HEADING_OFFSET, offset, reason);
        Ok(self.turn_and_check(angles, offset, None, dialogue))
    }

    /// Adds the offset, and warns if the outcome disagrees with running. `clockwise` is the sense
    /// in force, for a heading that has one to choose.
    fn turn_and_check(
        &self,
        mut angles: Vec<f64>,
        offset: f64,
        clockwise: Option<bool>,
        dialogue: &mut Dialogue,
    ) -> Vec<f64> {
        angles
            .iter_mut()
            .for_each(|angle| *angle += offset * DEGREE);
        let [plain, mirrored] = [1.0, -1.0].map(|sign| self.running.agreement(&angles, sign));
        let whole = |degrees: f64| (wrap(degrees * DEGREE) / DEGREE).round() + 0.0;
        // An offset too small to warn of is the animal's own, and no fix should remove it.
        let fix = |degrees: f64| {
            (
                HEADING_OFFSET,
                if whole(degrees).abs() <= 5.0 {
                    0.0
                } else {
                    whole(degrees)
                }
                .to_string(),
            )
        };
        let sense = |clockwise: bool| {
            (
                HEADING_SENSE,
                if clockwise {
                    "clockwise"
                } else {
                    "counterclockwise"
                }
                .to_owned(),
            )
        };
        if let Some(clockwise) = clockwise.filter(|_| mirrored.beats(&plain)) {
            let text = format!(
                "Heading is mirrored against the running direction: its mirror image agrees \
                 {:.2}, with an offset of {}°, and it agrees {:.2}.",
                mirrored.strength,
                whole(mirrored.offset_deg),
                plain.strength
            );
            dialogue.offer(
                text,
                "Mirror the heading",
                &[sense(!clockwise), fix(-offset - mirrored.offset_deg)],
            );
            let axis = if self.path.flipped { "up" } else { "down" };
            let text = format!(
                "A mirrored heading can also mean that y points {axis}. The two fixes give \
                 opposite left and right."
            );
            dialogue.offer(
                text,
                "Mirror the path",
                &[
                    (Y_AXIS, axis.into()),
                    sense(clockwise),
                    fix(offset + mirrored.offset_deg),
                ],
            );
        } else if plain.is_real() && plain.offset_deg.abs() > TOLERATED_OFFSET_DEG {
            let text = format!(
                "Heading is rotated by {}° against the running direction (agreement {:.2}).",
                whole(plain.offset_deg),
                plain.strength
            );
            dialogue.offer(
                text,
                "Turn the heading back",
                &[fix(offset - plain.offset_deg)],
            );
        } else if !plain.is_real() && plain.chance < 0.5 {
            dialogue.warn(format!(
                "Heading does not follow the running direction (agreement {:.2}), so its unit, \
                 sense and zero could not be checked.",
                plain.strength
            ));
        }
        angles
    }
}
