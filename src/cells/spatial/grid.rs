//! The spatial autocorrelogram of a rate map, and its grid score.
//!
//! In a ring around the central peak, the autocorrelogram is correlated with itself turned: the lower
//! of 60° and 120° minus the highest of 30°, 90° and 150°. The score is the best mean of three
//! consecutive outer radii.

use super::RateMap;
use crate::math::clusters::Grid;
use crate::math::stats::{correlation, mean};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// Lags reach this share of the map's side, and need this many pairs of visited bins.
const REACH: f64 = 0.9;
const LEAST_PAIRS: usize = 20;
/// The central peak is what lies above this and touches the middle.
const PEAK: f64 = 0.2;

/// Pearson's r at each lag, by rising x and within each x by rising y.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Autocorrelogram {
    /// Lags run from minus this to plus this many bins.
    pub reach: usize,
    pub bin_size: f64,
    pub r: Vec<Option<f64>>,
    /// `None` where the central peak leaves no ring around it.
    pub grid_score: Option<f64>,
}

impl Autocorrelogram {
    pub fn new(map: &RateMap) -> Self {
        let reach = ((REACH * map.side as f64) as isize).min(map.side as isize - 1);
        let at_lag = |lag: (isize, isize)| {
            let pair = |(bin, rate): (usize, &Option<f64>)| {
                Some([
                    (*rate)?,
                    map.rates_hz[Grid::square(map.side).beside(bin, lag)?]?,
                ])
            };
            let pairs: Vec<[f64; 2]> = map.rates_hz.iter().enumerate().filter_map(pair).collect();
            (pairs.len() >= LEAST_PAIRS).then(|| correlation(pairs))?
        };
        let r = (-reach..=reach)
            .flat_map(|across| (-reach..=reach).map(move |up| (across, up)))
            .map(at_lag)
            .collect();
        let unscored = Self {
            reach: reach as usize,
            bin_size: map.bin_size,
            r,
            grid_score: None,
        };
        Self {
            grid_score: unscored.score(),
            ..unscored
        }
    }

    pub fn side(&self) -> usize {
        2 * self.reach + 1
    }

    fn score(&self) -> Option<f64> {
        let marked = self.r.iter().map(|r| r.is_some_and(|r| r > PEAK)).collect();
        let peak = Grid::square(self.side())
            .clusters(marked, [self.r.len() / 2])
            .pop()?;
        let inner = (peak.len() as f64 / PI).sqrt().floor();
        // Each lag's distance from the middle, its r, and the r of the lags 30° to 150° on.
        let sample = |(bin, r): (usize, &Option<f64>)| {
            let [x, y] = [bin / self.side(), bin % self.side()]
                .map(|index| index as f64 - self.reach as f64);
            let turned = [1.0, 2.0, 3.0, 4.0, 5.0]
                .map(|steps| libm::sincos(steps * PI / 6.0))
                .map(|(sin, cos)| self.between(x * cos - y * sin, x * sin + y * cos));
            Some((libm::hypot(x, y), (*r)?, turned))
        };
        let samples: Vec<(f64, f64, [f64; 5])> =
            self.r.iter().enumerate().filter_map(sample).collect();
        let within = |outer: usize| {
            let ring = || {
                samples
                    .iter()
                    .filter(|sample| sample.0 > inner && sample.0 < outer as f64)
            };
            let [a, b, c, d, e] = [0, 1, 2, 3, 4]
                .map(|turn| correlation(ring().map(|sample| [sample.1, sample.2[turn]])));
            Some(b?.min(d?) - a?.max(c?).max(e?))
        };
        let scores: Vec<f64> = ((inner as usize + 1).max(3)..=self.reach)
            .filter_map(within)
            .collect();
        scores.windows(3).map(mean).reduce(f64::max)
    }

    /// The bilinear value at a lag. NaN where a neighbour is missing.
    fn between(&self, x: f64, y: f64) -> f64 {
        let corner = |(across, up): (f64, f64)| {
            let (column, row) = (x.floor() + across, y.floor() + up);
            let bin =
                Grid::square(self.side()).beside(self.r.len() / 2, (column as isize, row as isize));
            (1.0 - (x - column).abs())
                * (1.0 - (y - row).abs())
                * bin.and_then(|bin| self.r[bin]).unwrap_or(f64::NAN)
        };
        [(0.0, 0.0), (0.0, 1.0), (1.0, 0.0), (1.0, 1.0)]
            .into_iter()
            .map(corner)
            .sum()
    }
}
