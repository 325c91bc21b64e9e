//! The tracking's time: its column, its unit, and the rows on which it rises.

use super::{
    pool::{Item, Pool},
    shape,
    spikes::Train,
    vocabulary::{FRAME, SPIKES, TIME},
};
use crate::{
    data::{Invalid, require},
    io::{
        ImportOption, Result,
        array::Role,
        dialogue::{AUTO, Dialogue},
        names::{self, short},
        options::{self, FRAME_RATE, SAMPLE_RATE, TIME_UNIT},
    },
    math::{angle::wrap, stats::extent},
};
use std::ops::RangeInclusive;

/// The units of fixed length, each with how many make a second.
pub const UNITS: [(&str, f64); 5] = [
    ("s", 1.0),
    ("ms", 1e3),
    ("us", 1e6),
    ("ns", 1e9),
    ("min", 1.0 / 60.0),
];

/// The frame rates that bear out a declared unit, and those that suggest an undeclared one.
const CREDIBLE_HZ: RangeInclusive<f64> = 0.45..=5000.0;
const USUAL_HZ: RangeInclusive<f64> = 3.9..=510.0;

pub fn per_second(unit: &str) -> Option<f64> {
    UNITS
        .iter()
        .find(|(name, _)| *name == unit)
        .map(|&(_, count)| count)
}

pub struct Clock<'p> {
    /// Seconds, rising strictly.
    pub time: Vec<f64>,
    /// The row of the tracking that each time belongs to.
    pub rows: Vec<usize>,
    /// The number of rows in the tracking.
    pub frames: usize,
    /// The median time between rows, in seconds.
    pub period: f64,
    pub column: Option<&'p Item<'p>>,
    pub unit: &'static str,
    /// How many of the column's units make a second.
    pub per_second: f64,
    x: &'p Item<'p>,
}

/// The time stamps that go with a column, and why.
pub fn stamps_of<'p>(pool: &'p Pool<'p>, of: &Item) -> Option<(&'p Item<'p>, &'static str)> {
    let rank = |item: &Item| {
        let values = item.values();
        if item.column.role == Role::Time {
            Some((4, "the format says so"))
        } else if !item.is_open() || (item.leaf_says(SPIKES) && !shape::is_clock(values)) {
            None
        } else if item.leaf_says(TIME) && (item.shares_array(of) || shape::rises(values)) {
            Some((3 + u8::from(shape::rises(values)), "its name says so"))
        } else if !(item.shares_file(of) && shape::is_clock(values)) {
            None
        } else if shape::is_index(values) {
            Some((1, "it numbers the frames"))
        } else {
            Some((2, "it rises in even steps"))
        }
    };
    let fitting = pool
        .items
        .iter()
        .filter(|item| item.len() == of.len() && !item.is(of));
    let ranked = fitting.filter_map(|item| Some((item, rank(item)?)));
    let best = ranked.rev().max_by_key(|&(item, (rank, _))| {
        (rank > 1, item.shares_array(of), rank, of.nearness(item))
    });
    best.map(|(item, (_, reason))| (item, reason))
}

impl<'p> Clock<'p> {
    pub fn new(
        pool: &'p Pool<'p>,
        x: &'p Item<'p>,
        trains: &[Train],
        dialogue: &mut Dialogue,
    ) -> Result<Self> {
        let stamps = stamps_of(pool, x);
        let reason = stamps.map_or(
            "no column of the tracking's length rises like a clock",
            |s| s.1,
        );
        let column = pool.choose(
            &options::TIME,
            stamps.map(|s| s.0),
            reason,
            Some(x),
            dialogue,
        )?;
        let counted: Vec<f64>;
        let (raw, unit) = match column {
            Some(column) => {
                require!(
                    column.len() == x.len(),
                    "{} has {} times but {} has {} positions. Set time to another column.",
                    column.id,
                    column.len(),
                    x.id,
                    x.len()
                );
                (column.numbers()?, unit(pool, column, dialogue)?)
            }
            None => {
                if x.file.empty_rows > 0 {
                    dialogue.warn(format!(
                        "{}: {} empty rows were passed over. If they are lost frames, every later time is too early: write NaN in them.",
                        x.file.name, x.file.empty_rows
                    ));
                }
                counted = (0..x.len()).map(|row| row as f64).collect();
                (&counted[..], "frames")
            }
        };
        let per_second = match unit {
            "frames" => frame_rate(pool, x, raw, trains, dialogue)?,
            "samples" => require_sample_rate(pool, column.unwrap_or(x), dialogue)?,
            fixed => per_second(fixed).unwrap_or(1.0),
        };
        let seconds: Vec<f64> = raw.iter().map(|stamp| stamp / per_second).collect();
        let rows = rising_rows(&seconds);
        let time: Vec<f64> = rows.iter().map(|&row| seconds[row]).collect();
        let period = shape::period(&time).ok_or_else(|| {
            Invalid(format!(
                "{}: time never rises. Sort the rows by time, or set time to another column.",
                x.file.name
            ))
        })?;
        let clock = Self {
            time,
            rows,
            frames: x.len(),
            period,
            column,
            unit,
            per_second,
            x,
        };
        clock.report(&seconds, dialogue)?;
        Ok(clock)
    }

    pub fn span(&self) -> [f64; 2] {
        [self.time[0], self.time[self.time.len() - 1]]
    }

    /// The longest pause between samples that is not a gap.
    pub fn longest_step(period: f64) -> f64 {
        (5.0 * period).max(0.5)
    }

    fn report(&self, seconds: &[f64], dialogue: &mut Dialogue) -> Result<()> {
        let file = &self.x.file.name;
        let missing = seconds.len() - shape::known(seconds).count();
        let repeated = shape::steps(seconds).filter(|&step| step == 0.0).count();
        let back = shape::steps(seconds).filter(|&step| step < 0.0);
        if let Some(first) = seconds.windows(2).position(|pair| pair[1] < pair[0]) {
            let dropped = (seconds.len() - self.rows.len()).saturating_sub(missing + repeated);
            let text = format!(
                "{file}: time steps backwards {} time(s), first at sample {} and by up to {} s.",
                back.clone().count(),
                first + 2,
                short(-back.fold(0.0, f64::min))
            );
            require!(
                dropped <= 2.max(seconds.len() / 10),
                "{text} If the clock restarts, split the file there; if not, sort its rows by time."
            );
            dialogue.warn(format!(
                "{text} {dropped} sample(s) out of order were left out."
            ));
        }
        if repeated > 0 {
            dialogue.warn(format!(
                "{file}: {repeated} time stamp(s) are repeated. The first sample of each was kept."
            ));
        }
        if missing > 0 {
            dialogue.warn(format!(
                "{file}: {missing} sample(s) have no time and were left out."
            ));
        }
        let long = Self::longest_step(self.period);
        let gaps = shape::steps(&self.time).filter(|&step| step > long);
        if let Some([_, longest]) = extent(gaps.clone()) {
            dialogue.warn(format!(
                "{file}: time has {} gap(s) of up to {} s, {} s in all. Nothing is interpolated over them, and their spikes enter no rate.",
                gaps.clone().count(),
                short(longest),
                short(gaps.sum())
            ));
        }
        // A late frame is followed by an early one, so only the surplus over two steps is a loss.
        let steps: Vec<f64> = shape::steps(&self.time)
            .map(|step| step / self.period)
            .collect();
        let late = steps
            .windows(2)
            .filter(|s| s[0] > 1.6 && s[0] * self.period <= long && s[0] + s[1] > 2.6);
        let dropped: f64 = late.map(|s| (s[0] - 1.0).round()).sum();
        if dropped > 0.0 {
            dialogue.warn(format!(
                "{file}: about {dropped} frame(s) were dropped. The time stamps allow for that."
            ));
        }
        Ok(())
    }

    /// Puts values that go row by row with a column onto this clock. A column with time stamps of
    /// its own is interpolated, on the circle if it holds angles, but never over a gap.
    pub fn align(
        &self,
        pool: &Pool,
        item: &Item,
        values: &[f64],
        angular: bool,
    ) -> Result<Vec<f64>> {
        let own = stamps_of(pool, item).map(|(stamps, _)| stamps);
        let usual = stamps_of(pool, self.x).map(|(stamps, _)| stamps);
        let Some(own) = own
            .filter(|own| usual.is_none_or(|usual| !usual.is(own)) && !item.shares_array(self.x))
        else {
            require!(
                values.len() == self.frames,
                "{} has {} values and no time stamps, but the tracking has {} rows. Choose another column, or none.",
                item.id,
                values.len(),
                self.frames
            );
            return Ok(self.rows.iter().map(|&row| values[row]).collect());
        };
        let stamps = own.numbers()?;
        let step = shape::period(stamps).unwrap_or(f64::NAN);
        let units = [self.per_second]
            .into_iter()
            .chain(UNITS.map(|(_, count)| count));
        let per_second = units
            .clone()
            .find(|count| USUAL_HZ.contains(&(count / step)))
            .unwrap_or(self.per_second);
        let known: Vec<(f64, f64)> = rising_rows(stamps)
            .into_iter()
            .map(|row| (stamps[row] / per_second, values[row]))
            .collect();
        let period = step / per_second;
        let at = |&time: &f64| {
            let next = known.partition_point(|&(t, _)| t < time);
            let (before, after) = (
                next.checked_sub(1).map(|i| known[i]),
                known.get(next).copied(),
            );
            match (before, after) {
                (_, Some((t, value))) | (Some((t, value)), _)
                    if (t - time).abs() < 0.05 * period =>
                {
                    value
                }
                (Some((t0, v0)), Some((t1, v1))) if t1 - t0 <= Self::longest_step(period) => {
                    let change = if angular { wrap(v1 - v0) } else { v1 - v0 };
                    v0 + change * (time - t0) / (t1 - t0)
                }
                _ => f64::NAN,
            }
        };
        Ok(self.time.iter().map(at).collect())
    }
}

fn unit(pool: &Pool, column: &Item, dialogue: &mut Dialogue) -> Result<&'static str> {
    let step = shape::period(column.values()).unwrap_or(1.0);
    let sample_rate = dialogue
        .stated_number(&SAMPLE_RATE)
        .or(told_sample_rate(pool, column).map(|r| r.0));
    let rate_in =
        |unit: &str| Some(per_second(unit).or(sample_rate.filter(|_| unit == "samples"))? / step);
    let gives = |unit: &str, range: RangeInclusive<f64>| {
        rate_in(unit).is_some_and(|rate| range.contains(&rate))
    };
    let whole = shape::is_whole(column.values());
    let declared = column
        .unit()
        .filter(|unit| options::words_of(&TIME_UNIT).contains(unit));
    let counts_frames = whole && (step == 1.0 || (step <= 4.0 && column.leaf_says(FRAME)));
    let by_rate = ["samples", "s", "ms", "us", "ns"]
        .into_iter()
        .filter(|&unit| whole || unit != "samples");
    let usual = by_rate.clone().find(|unit| gives(unit, USUAL_HZ));
    let inferred = match declared {
        Some(unit) if gives(unit, CREDIBLE_HZ) => Some(unit),
        _ if counts_frames => Some("frames"),
        Some("samples") if whole => Some("samples"),
        _ => usual.or_else(|| {
            by_rate
                .clone()
                .find(|unit| gives(unit, CREDIBLE_HZ) && (*unit == "s" || !whole))
        }),
    };
    let rate = |unit: &str| short(rate_in(unit).unwrap_or(f64::NAN));
    let reason = match inferred {
        Some("frames") => "it counts in whole steps, as frames do".to_owned(),
        Some("samples") if sample_rate.is_none() => "the file says so".to_owned(),
        Some(unit) if inferred == declared => format!(
            "the file says so, and that makes {} frames a second",
            rate(unit)
        ),
        Some(unit) => format!(
            "its usual step of {} then makes {} frames a second",
            short(step),
            rate(unit)
        ),
        None => format!(
            "its usual step of {} makes no usual frame rate in any unit of time",
            short(step)
        ),
    };
    let unit = dialogue.word(&TIME_UNIT, inferred.unwrap_or("samples"), reason);
    let stated = dialogue.stated(&TIME_UNIT).is_some();
    if let Some(declared) = declared.filter(|&declared| declared != unit && !stated) {
        dialogue.warn(format!(
            "{}: time is declared in {declared}, but its usual step is {}. It was read in {unit}; set time-unit if that is wrong.",
            column.file.name, short(step)
        ));
    } else if rate_in(unit).is_some()
        && !gives(
            unit,
            if stated || declared.is_some() {
                CREDIBLE_HZ
            } else {
                3.9..=260.0
            },
        )
    {
        dialogue.warn(format!(
            "Time in {unit} makes {} frames a second, which is unusual. Check time-unit.",
            rate(unit)
        ));
    }
    Ok(unit)
}

/// A rate from a format's settings, or from a single number named so, with the reason.
fn told_rate(
    pool: &Pool,
    option: &ImportOption,
    vocabulary: &str,
    range: RangeInclusive<f64>,
    beside: &Item,
) -> Option<(f64, String)> {
    let fact = pool
        .fact(option, beside.file)
        .and_then(|fact| Some((fact.value.parse().ok()?, fact.reason.clone())));
    let scalar = || {
        pool.scalar(vocabulary, beside)
            .map(|item| (item.values()[0], format!("{} says so", item.id)))
    };
    fact.or_else(scalar)
        .filter(|(rate, _)| range.contains(rate))
}

const RATE_NAMES: &str = "fs sr *samplerate *samplingrate *samplingfrequency samplefreq* srate";

pub fn told_sample_rate(pool: &Pool, beside: &Item) -> Option<(f64, String)> {
    told_rate(pool, &SAMPLE_RATE, RATE_NAMES, 1000.0..=1e7, beside)
}

pub fn require_sample_rate(pool: &Pool, of: &Item, dialogue: &mut Dialogue) -> Result<f64> {
    settle_rate(&SAMPLE_RATE, told_sample_rate(pool, of), dialogue).ok_or_else(|| {
        Invalid(format!(
            "{}: the times in {} seem to be sample numbers, and no file gives their rate. Set sample-rate, in Hz, or state their unit.",
            of.file.name, of.name
        ))
    })
}

fn settle_rate(
    option: &ImportOption,
    told: Option<(f64, String)>,
    dialogue: &mut Dialogue,
) -> Option<f64> {
    let rate = dialogue
        .stated_number(option)
        .or(told.as_ref().map(|told| told.0));
    let reason = told.map_or("the files do not say".to_owned(), |told| told.1);
    dialogue.find(
        option,
        rate.map_or(AUTO.to_owned(), |rate| rate.to_string()),
        reason,
    );
    rate
}

fn frame_rate(
    pool: &Pool,
    x: &Item,
    frames: &[f64],
    trains: &[Train],
    dialogue: &mut Dialogue,
) -> Result<f64> {
    let told = told_rate(pool, &FRAME_RATE, "fps *framerate *fps", 0.01..=1e4, x)
        .or_else(|| told_rate(pool, &FRAME_RATE, RATE_NAMES, 1.0..=500.0, x))
        .or_else(|| {
            let step = pool
                .scalar("dt binsize binwidth timestep", x)
                .filter(|item| item.values()[0] < 1.0)?;
            Some((
                1.0 / step.values()[0],
                format!("{} gives the seconds per row", step.id),
            ))
        });
    settle_rate(&FRAME_RATE, told, dialogue).ok_or_else(|| {
        let timed = trains.iter().filter(|train| !train.counted).flat_map(|train| train.values.iter().copied());
        if let (Some([_, last]), Some([_, count])) = (extent(timed), extent(shape::known(frames)))
            && let Some(rate) = UNITS.iter().map(|(_, unit)| count * unit / last).find(|rate| USUAL_HZ.contains(rate))
        {
            let text = format!("If tracking and spikes end together, there are {} frames a second.", short(rate));
            dialogue.offer(text, "Use that rate", &[(FRAME_RATE, names::short(rate))]);
        }
        Invalid(format!(
            "{}: the tracking has no time stamps, and no file gives its frame rate. Set frame-rate to its rows per second.",
            x.file.name
        ))
    })
}

/// The most rows on which time rises strictly, so that one wild stamp costs one row.
fn rising_rows(time: &[f64]) -> Vec<usize> {
    // `ends[k]` is the row that ends the best rising run of k + 1 rows.
    let (mut ends, mut before) = (Vec::<usize>::new(), vec![0; time.len()]);
    for (row, &t) in time.iter().enumerate().filter(|(_, t)| t.is_finite()) {
        let length = match ends.last() {
            Some(&last) if time[last] >= t => ends.partition_point(|&end| time[end] < t),
            _ => ends.len(),
        };
        before[row] = length.checked_sub(1).map_or(0, |shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) if time[*end] > t => *end = row,
            Some(_) => {}
            None => ends.push(row),
        }
    }
    for length in (1..ends.len()).rev() {
        ends[length - 1] = before[ends[length]];
    }
    ends
}
