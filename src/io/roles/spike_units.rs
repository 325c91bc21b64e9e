//! Turns spike times into seconds. Their unit is the one under which they fill the tracked span,
//! whatever the file declares.

use super::{
    clock::{Clock, per_second},
    pool::Pool,
    shape,
    spikes::Train,
    time_units::{require_sample_rate, told_sample_rate},
};
use crate::{
    data::{Invalid, require},
    io::{
        Result,
        dialogue::{AUTO, Dialogue},
        names::{self, some_of},
        options::{self, SAMPLE_RATE, SPIKE_UNIT, TIME_UNIT},
    },
    math::stats::extent,
};

/// The rates of common acquisition systems, in Hz.
const SAMPLE_RATES: [f64; 9] = [
    10_000.0,
    20_000.0,
    24_414.062_5,
    25_000.0,
    30_000.0,
    32_000.0,
    40_000.0,
    48_000.0,
    96_000.0,
];

/// Some of the spikes, spread evenly over all.
fn sample(trains: &[Train]) -> Vec<f64> {
    let total: usize = trains.iter().map(|train| train.values.len()).sum();
    trains
        .iter()
        .flat_map(|train| shape::known(&train.values))
        .step_by(1 + total / 20_000)
        .collect()
}

struct Units<'a> {
    clock: &'a Clock<'a>,
    sample_rate: Option<f64>,
    offset: f64,
}

impl Units<'_> {
    fn seconds(&self, unit: &str, value: f64) -> f64 {
        let time = match unit {
            "samples" => value / self.sample_rate.unwrap_or(f64::NAN),
            "frames" if self.clock.unit == "frames" => value / self.clock.per_second,
            "frames" => {
                let place = self
                    .clock
                    .rows
                    .partition_point(|&row| (row as f64) <= value)
                    .saturating_sub(1);
                self.clock.time[place] + (value - self.clock.rows[place] as f64) * self.clock.period
            }
            fixed => value / per_second(fixed).unwrap_or(f64::NAN),
        };
        time + self.offset
    }

    /// The share of the spikes in the tracked span, times the share of the span that they stretch over.
    fn fit(&self, times: impl Iterator<Item = f64> + Clone) -> f64 {
        let [start, stop] = self.clock.span();
        let inside = |t: f64| (start..=stop).contains(&t);
        let stretch =
            extent(times.clone().filter(|&t| inside(t))).map_or(0.0, |[first, last]| last - first);
        shape::share(times, inside) * (stretch / (stop - start)).max(1e-9)
    }

    fn fit_in(&self, unit: &str, values: &[f64]) -> f64 {
        self.fit(values.iter().map(|&value| self.seconds(unit, value)))
    }

    /// The unit that fits best, if it fits far better than the one expected.
    fn better(&self, expected: &str, values: &[f64]) -> Option<&'static str> {
        let whole = shape::is_whole(values);
        let units = ["s", "ms", "us", "ns", "samples", "frames"]
            .into_iter()
            .filter(|unit| whole || per_second(unit).is_some());
        let fits = units.map(|unit| (unit, self.fit_in(unit, values)));
        let (best, fit) = fits.rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
        // Frames and samples are within a factor of 30 of other units, so they have to fit closely.
        let needed = if per_second(best).is_none() {
            0.7
        } else if whole {
            0.2
        } else {
            0.05
        };
        (fit >= needed && fit > 8.0 * self.fit_in(expected, values)).then_some(best)
    }
}

/// The unit stated for a file's spikes.
fn stated_unit(pool: &Pool, train: &Train, list: &str) -> Result<Option<&'static str>> {
    let (mut general, mut own) = (None, None);
    for entry in list.split(',') {
        let (file, unit) = entry
            .rsplit_once('=')
            .map_or((None, entry), |(file, unit)| (Some(file), unit));
        let known = options::words_of(&TIME_UNIT);
        let unit = names::unit(unit)
            .filter(|unit| known.contains(unit))
            .ok_or_else(|| {
                Invalid(format!(
                    "The option spike-unit must be one of {}, not \"{unit}\".",
                    known.join(", ")
                ))
            })?;
        match file {
            None => general = Some(unit),
            Some(file) if pool.names_file(file, train.item.file) => own = Some(unit),
            Some(file) => require_file(pool, file)?,
        }
    }
    Ok(own.or(general))
}

fn require_file(pool: &Pool, pattern: &str) -> Result<()> {
    require!(
        pool.files.iter().any(|file| pool.names_file(pattern, file)),
        "The option spike-unit names \"{pattern}\", but there is no such file."
    );
    Ok(())
}

pub fn from_times(
    pool: &Pool,
    trains: &[Train],
    clock: &Clock,
    offset: f64,
    dialogue: &mut Dialogue,
) -> Result<Vec<Vec<f64>>> {
    let stated_rate = dialogue.stated_number(&SAMPLE_RATE);
    let units_of = |train: &Train| Units {
        clock,
        offset,
        sample_rate: stated_rate.or(told_sample_rate(pool, train.item).map(|told| told.0)),
    };
    let declared_by = |train: &Train| {
        train
            .item
            .unit()
            .filter(|unit| options::words_of(&TIME_UNIT).contains(unit))
    };
    let Some(first) = trains.first() else {
        return Ok(Vec::new());
    };
    let (mut units, all) = (units_of(first), sample(trains));
    let (common, reason) = common_unit(&units, declared_by(first), stated_rate.is_some(), &all);
    let stated = dialogue.stated(&SPIKE_UNIT);
    let offers = options::words_of(&TIME_UNIT);
    dialogue
        .find(&SPIKE_UNIT, stated.unwrap_or(common), &reason)
        .offering(&offers);
    let (mut times, mut exceptions, mut overruled) = (Vec::new(), Vec::new(), Vec::new());
    for file in trains.chunk_by(|a, b| a.item.shares_file(b.item)) {
        let (item, declared) = (file[0].item, declared_by(&file[0]));
        let unit = match stated
            .map(|list| stated_unit(pool, &file[0], list))
            .transpose()?
            .flatten()
        {
            Some(unit) => unit,
            None if declared == Some("samples") && common == "samples" => common,
            None => {
                let expected = declared
                    .filter(|_| declared != declared_by(first))
                    .unwrap_or(common);
                let own = sample(file);
                let unit = units
                    .better(expected, &own)
                    .filter(|&unit| own.len() >= 5 && (unit != "frames" || common == "frames"))
                    .unwrap_or(expected);
                overruled.extend(
                    declared
                        .filter(|&declared| declared != unit)
                        .map(|declared| (item.file, declared, unit)),
                );
                unit
            }
        };
        if unit != common && stated.is_none() {
            exceptions.push(format!("{}={unit}", pool.path(item.file)));
        }
        if unit == "samples"
            && (times.is_empty()
                || item.file.fact(&SAMPLE_RATE).is_some()
                || units.sample_rate.is_none())
        {
            if units_of(&file[0]).sample_rate.is_none()
                && let Some(rate) = likeliest_rate(&units, &all)
            {
                let text = format!("At {rate} samples a second the spikes fill the tracked span.");
                dialogue.offer(text, "Use that rate", &[(SAMPLE_RATE, rate.to_string())]);
            }
            units.sample_rate = Some(require_sample_rate(pool, item, dialogue)?);
        }
        times.extend(file.iter().map(|train| {
            shape::known(&train.values)
                .map(|value| units.seconds(unit, value))
                .collect::<Vec<f64>>()
        }));
    }
    if let Some((file, declared, unit)) = overruled.first() {
        dialogue.warn(format!(
            "{}: spike times are declared in {declared}, but fit the tracking only in {unit}. \
             They were read in {unit}.",
            file.name
        ));
    }
    if !exceptions.is_empty() {
        let value = if exceptions.len() > 24 {
            AUTO.to_owned()
        } else {
            format!("{common},{}", exceptions.join(","))
        };
        dialogue.find(&SPIKE_UNIT, value, reason).offering(&offers);
        dialogue.warn(format!(
            "The spike files differ in their time unit. Apart from {common}, there are {}.",
            some_of(&exceptions)
        ));
    }
    Ok(times)
}

fn common_unit(
    units: &Units,
    declared: Option<&'static str>,
    rate_stated: bool,
    values: &[f64],
) -> (&'static str, String) {
    let whole = shape::is_whole(values);
    let (expected, reason) = match (declared, units.clock.unit) {
        (Some("samples"), _) if whole => return ("samples", "the file says so".to_owned()),
        (Some(unit), _) => (unit, "the file says so"),
        (None, _) if whole && rate_stated => (
            "samples",
            "they are whole numbers, and a sample rate is stated",
        ),
        (None, "frames") => ("s", "it is the usual unit"),
        (None, unit) => (unit, "it is the tracking's unit"),
    };
    let (unit, reason) = match units.better(expected, values) {
        Some(unit) => (unit, "no other unit makes them fill the tracked span"),
        None => (expected, reason),
    };
    let fit = units.fit_in(unit, values);
    if fit < 0.5
        && (whole || unit != expected)
        && units.sample_rate.is_none()
        && likeliest_rate(units, values).is_some()
    {
        return (
            "samples",
            "they fill the tracked span only as samples".to_owned(),
        );
    }
    let [start, stop] = units.clock.span();
    let inside = shape::share(
        values.iter().map(|&value| units.seconds(unit, value)),
        |t| (start..=stop).contains(&t),
    );
    (
        unit,
        format!(
            "{reason}; {:.0}% of them then fall in the span",
            100.0 * inside
        ),
    )
}

fn likeliest_rate(units: &Units, values: &[f64]) -> Option<f64> {
    let fits = SAMPLE_RATES.map(|rate| {
        (
            rate,
            units.fit(values.iter().map(|value| value / rate + units.offset)),
        )
    });
    let best = fits.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    best.filter(|&(_, fit)| fit > 0.7 && values.len() >= 10)
        .map(|(rate, _)| rate)
}
