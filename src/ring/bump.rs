//! Measures of a bump of activity.

use std::f64::consts::{LN_2, TAU};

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

    /// Each cell's [angle from the centre in degrees, rate].
    pub fn points(&self) -> Vec<[f32; 2]> {
        self.0
            .iter()
            .map(|&(offset, rate)| [offset.to_degrees() as f32, rate as f32])
            .collect()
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

    /// The peak and the full width at half maximum of the least-squares Gaussian on the centre.
    pub fn fitted(&self) -> (f64, f64) {
        // For a given SD the best height is linear; return it with the sum of squares it explains.
        let fit = |sd: f64| {
            let (along, norm) = self.0.iter().fold((0.0, 0.0), |(along, norm), (x, rate)| {
                let bell = libm::exp(-0.5 * x * x / (sd * sd));
                (along + bell * rate, norm + bell * bell)
            });
            (along / norm, along * along / norm)
        };
        let (mut low, mut high) = (0.05, 2.0);
        while high - low > 1e-4 {
            let third = (high - low) / 3.0;
            if fit(low + third).1 < fit(high - third).1 {
                low += third;
            } else {
                high -= third;
            }
        }
        (fit(low).0, low * (8.0 * LN_2).sqrt())
    }

    /// The mean rate in equal bins of heading from −π, in 255ths. `centre` is as for `new`.
    pub fn binned<const BINS: usize>(&self, centre: f64) -> [u8; BINS] {
        let mut sums = [(0.0, 0.0); BINS];
        for (offset, rate) in &self.0 {
            let (sum, count) =
                &mut sums[((wrap(offset + centre) / TAU + 0.5) * BINS as f64) as usize % BINS];
            (*sum, *count) = (*sum + rate, *count + 1.0);
        }
        sums.map(|(sum, count)| (255.0 * sum / f64::max(count, 1.0)).round() as u8)
    }
}
