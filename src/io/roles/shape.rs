//! What a column of numbers looks like, whatever it is called.

use crate::math::stats::{extent, quantile};
use std::{collections::HashSet, f64::consts::TAU};

/// The finite differences between neighbours.
pub fn steps(values: &[f64]) -> impl Iterator<Item = f64> + Clone + '_ {
    values
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .filter(|step| step.is_finite())
}

pub fn known(values: &[f64]) -> impl Iterator<Item = f64> + Clone + '_ {
    values.iter().copied().filter(|value| value.is_finite())
}

/// The share of the values that pass a test; 0 when there are none.
pub fn share(values: impl Iterator<Item = f64>, test: impl Fn(f64) -> bool) -> f64 {
    let (passed, all) = values.fold((0_usize, 0_usize), |(p, n), v| {
        (p + usize::from(test(v)), n + 1)
    });
    passed as f64 / all.max(1) as f64
}

/// The median step among those that go up.
pub fn period(values: &[f64]) -> Option<f64> {
    quantile(steps(values).filter(|&step| step > 0.0), 0.5)
}

/// The width of the middle 90% of the values.
pub fn spread(values: &[f64]) -> f64 {
    let at = |share| quantile(known(values), share).unwrap_or(0.0);
    at(0.95) - at(0.05)
}

pub fn is_whole(values: &[f64]) -> bool {
    known(values).all(|value| value.fract() == 0.0)
}

/// Rises nearly throughout, as times do.
pub fn rises(values: &[f64]) -> bool {
    share(steps(values), |step| step < 0.0) <= 0.05
        && share(steps(values), |step| step > 0.0) >= 0.4
}

/// Rises by about the same step each time, as frames do and spikes do not.
pub fn is_clock(values: &[f64]) -> bool {
    let even = |period: f64| {
        share(steps(values).filter(|&s| s != 0.0), |s| {
            (s / period - 1.0).abs() < 0.4
        })
    };
    rises(values) && period(values).is_some_and(|period| even(period) >= 0.7)
}

/// Rises in steps that tell nothing of the next, as spikes do and curves do not.
pub fn is_train(values: &[f64]) -> bool {
    let gaps: Vec<f64> = steps(values).collect();
    let surprise = quantile(steps(&gaps).map(f64::abs), 0.5);
    rises(values) && !is_clock(values) && surprise > period(values).map(|period| 0.3 * period)
}

/// Counts rows.
pub fn is_index(values: &[f64]) -> bool {
    is_whole(values) && share(steps(values), |step| step == 1.0) >= 0.9
}

/// Small whole numbers from zero up, as spikes per frame are.
pub fn is_counts(values: &[f64]) -> bool {
    let small = known(values).all(|v| (0.0..=1000.0).contains(&v) && v.fract() == 0.0);
    small && share(known(values), |v| v == 0.0) >= 0.02
}

/// Goes up and down in steps that are small against its range, as a coordinate does.
pub fn wanders(values: &[f64]) -> bool {
    let step = quantile(steps(values).map(f64::abs), 0.5).unwrap_or(f64::NAN);
    let moves = share(steps(values), |s| s > 0.0).min(share(steps(values), |s| s < 0.0));
    let size = spread(values);
    moves >= 0.02 && step < 0.15 * size && !(size <= 8.0 && is_whole(values))
}

/// Spans one turn, in degrees or radians, and jumps between its ends.
pub fn wraps(values: &[f64]) -> bool {
    let full = |turn: f64| {
        let on_circle = || known(values).filter(|v| v.abs() <= 1.01 * turn);
        let range = extent(on_circle()).map_or(0.0, |[low, high]| high - low);
        let jumps = |from: f64, to: f64| {
            steps(values)
                .filter(|s| (from * turn..to * turn).contains(&s.abs()))
                .count()
        };
        2 * on_circle().count() > known(values).count()
            && (0.9..=1.02).contains(&(range / turn))
            && jumps(0.85, 1.02) > jumps(0.6, 0.85) / 2
    };
    full(360.0) || full(TAU)
}

/// The share of different values among the first few thousand.
pub fn share_distinct(values: &[f64]) -> f64 {
    let some = || known(values).take(5000);
    some().map(f64::to_bits).collect::<HashSet<_>>().len() as f64 / some().count().max(1) as f64
}

/// A list of times without the zeros or −1s that pad it to the length of others.
pub fn unpadded(values: &[f64]) -> &[f64] {
    let padding = values
        .iter()
        .rev()
        .take_while(|&&v| v == 0.0 || v == -1.0 || v.is_nan());
    &values[..values.len() - padding.count()]
}
