//! Measures of a bump of activity.

use std::f64::consts::TAU;

use crate::math::angle::wrap;

/// The rates of a ring's living cells, ordered by their angle from the bump's centre.
pub(super) struct Profile(Vec<(f64, f64)>);

impl Profile {
    /// `cells` holds each living cell's preferred heading and rate.
    pub fn new(centre: f64, cells: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut cells: Vec<_> = cells.map(|(at, rate)| (wrap(at - centre), rate)).collect();
        cells.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self(cells)
    }

    pub fn peak(&self) -> f64 {
        self.0.iter().map(|cell| cell.1).fold(0.0, f64::max)
    }

    /// The angle between the outermost crossings of half the peak, interpolated.
    pub fn width(&self) -> f64 {
        let half = self.peak() / 2.0;
        let crossing = |inside: usize, outside: usize| {
            let ((from, high), &(to, low)) = (self.0[inside], self.0.get(outside)?);
            Some(from + (to - from) * (high - half) / (high - low))
        };
        let between = || {
            let first = self.0.iter().position(|cell| cell.1 >= half)?;
            let last = self.0.iter().rposition(|cell| cell.1 >= half)?;
            Some(crossing(last, last + 1)? - crossing(first, first.checked_sub(1)?)?)
        };
        between().unwrap_or(TAU)
    }
}
