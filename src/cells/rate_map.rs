//! Smoothed rate maps, and their spatial information (Skaggs et al. 1993).

use super::frames::Frames;
use crate::data::{Arena, SpikeTrain};
use serde::{Deserialize, Serialize};

/// Rates on a square grid over the arena, by rising x and within each x by rising y.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RateMap {
    /// The lower left corner.
    pub origin: [f64; 2],
    pub bin_size: f64,
    pub side: usize,
    /// Missing where the path never went.
    pub rates_hz: Vec<Option<f64>>,
    pub occupancy_s: Vec<f64>,
}

impl RateMap {
    pub const SIDE: usize = 32;
    /// The Gaussian's standard deviation, in bins.
    pub const SMOOTHING: f64 = 1.2;

    /// Counts and dwell time are smoothed separately and then divided, so that a bin visited once
    /// weighs little. A smoothing of 0 gives the raw rates.
    pub fn new(
        frames: &Frames,
        cell: &SpikeTrain,
        arena: &Arena,
        side: usize,
        smoothing: f64,
    ) -> Self {
        let origin = arena.centre().map(|centre| centre - arena.half());
        let bin_size = 2.0 * arena.half() / side as f64;
        let index = |value: f64, axis: usize| {
            let at = (value - origin[axis]) / bin_size;
            (-1e-9..=side as f64 + 1e-9)
                .contains(&at)
                .then(|| (at as usize).min(side - 1))
        };
        let bin = |frame: usize| {
            Some(index(frames.track().x()[frame], 0)? * side + index(frames.track().y()[frame], 1)?)
        };
        let (mut occupancy_s, mut counts) = (vec![0.0; side * side], vec![0.0; side * side]);
        for (frame, dwell) in frames.dwell().iter().enumerate() {
            bin(frame)
                .into_iter()
                .for_each(|bin| occupancy_s[bin] += dwell);
        }
        frames
            .of_spikes(cell)
            .into_iter()
            .filter_map(bin)
            .for_each(|bin| counts[bin] += 1.0);

        let (time, counts) = (
            smooth(&occupancy_s, side, smoothing),
            smooth(&counts, side, smoothing),
        );
        let rate = |bin: usize| (occupancy_s[bin] > 0.0).then(|| counts[bin] / time[bin]);
        Self {
            origin,
            bin_size,
            side,
            rates_hz: (0..side * side).map(rate).collect(),
            occupancy_s,
        }
    }

    /// Σ pᵢ (rᵢ / r) log₂(rᵢ / r) in bits per spike, for occupancy shares pᵢ and mean rate r.
    pub fn information(&self) -> Option<f64> {
        let total: f64 = self.occupancy_s.iter().sum();
        let visited = || {
            self.rates_hz
                .iter()
                .zip(&self.occupancy_s)
                .filter_map(|(rate, time)| Some(((*rate)?, time / total)))
        };
        let mean: f64 = visited().map(|(rate, share)| rate * share).sum();
        let bits = visited()
            .filter(|&(rate, _)| rate > 0.0)
            .map(|(rate, share)| share * rate / mean * libm::log2(rate / mean));
        (mean > 0.0).then(|| bits.sum())
    }
}

/// A Gaussian blur along both axes, cut at three standard deviations, with zeros beyond the edges.
fn smooth(grid: &[f64], side: usize, deviation: f64) -> Vec<f64> {
    let reach = (3.0 * deviation).round() as usize;
    let weight = |offset: usize| {
        if offset == 0 {
            1.0
        } else {
            libm::exp(-0.5 * (offset as f64 / deviation).powi(2))
        }
    };
    let weights: Vec<f64> = (0..=reach).map(weight).collect();
    // Each pass blurs along one axis and swaps the two.
    let pass = |grid: &[f64]| -> Vec<f64> {
        let blurred = |bin: usize| {
            let (along, line) = (bin / side, bin % side);
            let window = along.saturating_sub(reach)..side.min(along + reach + 1);
            window
                .map(|k| weights[k.abs_diff(along)] * grid[line * side + k])
                .sum()
        };
        (0..side * side).map(blurred).collect()
    };
    pass(&pass(grid))
}
