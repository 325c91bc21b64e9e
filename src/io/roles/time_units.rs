//! The unit of the tracking's time, and the rates that turn frames and samples into seconds.

use super::clock::{UNITS, per_second};
use super::{
    pool::{Item, Pool},
    shape,
    spikes::Train,
    vocabulary::FRAME,
};
use crate::{
    data::Invalid,
    io::{
        ImportOption, Result,
        dialogue::{AUTO, Dialogue},
        names::{self, short},
        options::{self, FRAME_RATE, SAMPLE_RATE, TIME_UNIT},
    },
    math::stats::extent,
};
use std::ops::RangeInclusive;

/// The frame rates that bear out a declared unit, and those that suggest an undeclared one.
const CREDIBLE_HZ: RangeInclusive<f64> = 0.45..=5000.0;
pub const USUAL_HZ: RangeInclusive<f64> = 3.9..=510.0;

pub fn unit(pool: &Pool, column: &Item, dialogue: &mut Dialogue) -> Result<&'static str> {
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
            "{}: time is declared in {declared}, but its usual step is {}. It was read in {unit}; \
             set time-unit if that is wrong.",
            column.file.name,
            short(step)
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
            "{}: the times in {} seem to be sample numbers, and no file gives their rate. Set \
             sample-rate, in Hz, or state their unit.",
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

pub fn frame_rate(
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
        let timed = trains
            .iter()
            .filter(|train| !train.counted)
            .flat_map(|train| train.values.iter().copied());
        if let (Some([_, last]), Some([_, count])) = (extent(timed), extent(shape::known(frames)))
            && let Some(rate) = UNITS
                .iter()
                .map(|(_, unit)| count * unit / last)
                .find(|rate| USUAL_HZ.contains(rate))
        {
            let text = format!(
                "If tracking and spikes end together, there are {} frames a second.",
                short(rate)
            );
            dialogue.offer(text, "Use that rate", &[(FRAME_RATE, names::short(rate))]);
        }
        Invalid(format!(
            "{}: the tracking has no time stamps, and no file gives its frame rate. Set \
             frame-rate to its rows per second.",
            x.file.name
        ))
    })
}
