//! The tracking's time: its column, its unit, and the rows on which it rises.

use super::{
    pool::{Item, Pool},
    shape,
    spikes::Train,
    time_units::{USUAL_HZ, frame_rate, require_sample_rate, unit},
    vocabulary::{SPIKES, TIME},
};
use crate::data::counted;
use crate::{
    data::{Invalid, require},
    io::{
        Result,
        array::Role,
        dialogue::Dialogue,
        names::short,
        options::{self},
    },
    math::{angle::wrap, stats::extent},
};

/// The units of fixed length, each with how many make a second.
pub const UNITS: [(&str, f64); 5] = [
    ("s", 1.0),
    ("ms", 1e3),
    ("us", 1e6),
    ("ns", 1e9),
    ("min", 1.0 / 60.0),
];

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
                        "{}: {} empty rows were passed over. If they are lost frames, every later \
                         time is too early: write NaN in them.",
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
                "{file}: time steps backwards {}, first at sample {} and by up to {} s.",
                counted(back.clone().count(), "time", "times"),
                first + 2,
                short(-back.fold(0.0, f64::min))
            );
            require!(
                dropped <= 2.max(seconds.len() / 10),
                "{text} If the clock restarts, split the file there; if not, sort its rows by \
                 time."
            );
            dialogue.warn(format!(
                "{text} {} out of order and left out.",
                counted(dropped, "sample was", "samples were")
            ));
        }
        if repeated > 0 {
            dialogue.warn(format!(
                "{file}: {} repeated. The first sample of each was kept.",
                counted(repeated, "time stamp is", "time stamps are")
            ));
        }
        if missing > 0 {
            dialogue.warn(format!(
                "{file}: {} left out for having no time.",
                counted(missing, "sample was", "samples were")
            ));
        }
        let long = Self::longest_step(self.period);
        let gaps = shape::steps(&self.time).filter(|&step| step > long);
        if let Some([_, longest]) = extent(gaps.clone()) {
            dialogue.warn(format!(
                "{file}: time has {} of up to {} s, {} s in all. Nothing is interpolated \
                 over a gap, and its spikes enter no rate.",
                counted(gaps.clone().count(), "gap", "gaps"),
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
                "{file}: about {} dropped. The time stamps allow for that.",
                counted(dropped as usize, "frame was", "frames were")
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
                "{} has {} values and no time stamps, but the tracking has {} rows. Choose \
                 another column, or none.",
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
