//! Puts spikes on the tracking's clock, and says how well the two fit.

use super::{
    clock::{Clock, UNITS},
    pool::Pool,
    shape,
    spike_units::from_times,
    spikes::Train,
};
use crate::{
    data::{SpikeTrain, require},
    io::{
        Result,
        dialogue::Dialogue,
        limits,
        names::{short, some_of},
        options::{SPIKE_OFFSET, SPIKE_UNIT},
    },
    math::stats::extent,
};

pub fn cells(
    pool: &Pool,
    trains: Vec<Train>,
    clock: &Clock,
    dialogue: &mut Dialogue,
) -> Result<Vec<SpikeTrain>> {
    let times = match trains.first() {
        Some(train) if train.counted => from_counts(&trains, clock)?,
        _ => {
            let offset = dialogue.number(
                &SPIKE_OFFSET,
                0.0,
                "spikes and tracking are taken to share a clock",
            );
            let times = from_times(pool, &trains, clock, offset, dialogue)?;
            offer_shift(&trains, &times, clock, offset, dialogue);
            times
        }
    };
    let named = |test: &dyn Fn(&[f64]) -> bool| -> Vec<&str> {
        let passing = trains.iter().zip(&times).filter(|(_, times)| test(times));
        passing.map(|(train, _)| train.name.as_str()).collect()
    };
    let [start, stop] = clock.span();
    let tracked = |t: &f64| (start..=stop).contains(t);
    let (unsorted, silent) = (
        named(&|times| !times.is_sorted()),
        named(&|times| !times.iter().any(tracked)),
    );
    if !unsorted.is_empty() {
        dialogue.warn(format!(
            "Spikes were unsorted, and have been sorted, in {}.",
            some_of(&unsorted)
        ));
    }
    let all = times.iter().flatten().count();
    let outside = all - times.iter().flatten().filter(|t| tracked(t)).count();
    let span = format!("the tracked span, {} to {} s", short(start), short(stop));
    if let Some([first, last]) = extent(times.iter().flatten().copied()) {
        let spikes = format!("spikes run from {} to {} s", short(first), short(last));
        require!(
            outside < all,
            "No spike falls in {span}: {spikes}. Set spike-unit, time-unit or spike-offset."
        );
        if outside > 0 {
            dialogue.warn(format!(
                "{outside} of {all} spikes lie outside {span}, and enter no rate."
            ));
        }
        if all >= 100 && last.min(stop) - first.max(start) < 0.8 * (stop - start) {
            dialogue.warn(format!(
                "The {spikes}, which is only part of {span}. Rates will be too low: check the \
                 units, or set epoch."
            ));
        }
    }
    if !silent.is_empty() {
        dialogue.warn(format!(
            "These cells are silent in the tracked span: {}.",
            some_of(&silent)
        ));
    }
    Ok(trains
        .iter()
        .zip(times)
        .map(|(train, times)| SpikeTrain::new(&train.name, times))
        .collect())
}

/// Each counted spike takes the time of its row.
fn from_counts(trains: &[Train], clock: &Clock) -> Result<Vec<Vec<f64>>> {
    let total: f64 = trains
        .iter()
        .flat_map(|train| shape::known(&train.values))
        .sum();
    require!(
        total <= limits::VALUES as f64 / 2.0,
        "The counts add up to {} spikes, which is past the limit. Check spikes and spike-form.",
        short(total)
    );
    let times = |train: &Train| {
        let rows = clock
            .rows
            .iter()
            .zip(&clock.time)
            .filter(|&(&row, _)| train.values[row].is_finite());
        rows.flat_map(|(&row, &time)| std::iter::repeat_n(time, train.values[row] as usize))
            .collect()
    };
    Ok(trains.iter().map(times).collect())
}

/// Warns of spikes that last as long as the tracking but start at another time.
fn offer_shift(
    trains: &[Train],
    times: &[Vec<f64>],
    clock: &Clock,
    offset: f64,
    dialogue: &mut Dialogue,
) {
    let [start, stop] = clock.span();
    let raw = extent(trains.iter().flat_map(|train| shape::known(&train.values)));
    let (Some([first, last]), Some(raw)) = (extent(times.iter().flatten().copied()), raw) else {
        return;
    };
    let slack = (0.01 + 5.0 / times.iter().flatten().count() as f64).min(0.2) * (stop - start);
    let lasts_as_long = |[first, last]: [f64; 2]| (last - first - (stop - start)).abs() < slack;
    let in_other_unit = || {
        UNITS
            .iter()
            .map(|&(unit, count)| (Some(unit), raw.map(|t| t / count + offset)))
            .find(|&(_, span)| lasts_as_long(span))
    };
    let reading = Some((None, [first, last]))
        .filter(|&(_, span)| lasts_as_long(span))
        .or_else(in_other_unit);
    let Some((unit, [first, last])) = reading else {
        return;
    };
    let beyond = (start - first).max(last - stop);
    let within = (first - start).max(stop - last);
    if beyond > 1.0_f64.max(0.002 * (stop - start)) && within > beyond / 2.0 {
        // A clock that was set back to zero starts there, and not at the first spike.
        let first = first - offset;
        let shift = if first.abs() < slack {
            start
        } else {
            start - first
        };
        let mut fix = vec![(SPIKE_OFFSET, ((shift * 1e6).round() / 1e6).to_string())];
        fix.extend(unit.map(|unit| (SPIKE_UNIT, unit.to_owned())));
        let text = format!(
            "The spikes last as long as the tracking, but their clock starts at {} s and the \
             tracking's at {} s.",
            short(first + offset),
            short(start)
        );
        dialogue.offer(text, "Start them together", &fix);
    }
}
