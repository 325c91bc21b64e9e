//! Behaviour and spikes in 100 ms bins, without the long pauses (Kunz et al. 2021, STAR Methods).

use crate::data::{SpikeTrain, Track};
use crate::math::angle::{Resultant, distance, wrap};

pub const BIN_SECONDS: f64 = 0.1;

/// A bin is kept if any bin from this many before it to this many after it is moving.
const BEFORE: i64 = 9;
const AFTER: i64 = 10;
/// The least speed that counts as moving, in arena half-widths per second.
const LEAST_SPEED: f64 = 0.001 / 5000.0;
/// The least turning that counts as moving, in rad/s. Rounding alone would exceed zero.
const LEAST_TURN: f64 = 1e-9;

/// The kept bins, joined into one sequence. A bin without a tracking sample is never kept, so
/// nothing is interpolated over a gap.
#[derive(Clone, Debug)]
pub struct Bins {
    start: f64,
    /// Each kept bin's number, counted from the first tracking sample.
    numbers: Vec<i64>,
    positions: Vec<[f64; 2]>,
    /// All zero when the track has no heading.
    headings: Vec<f64>,
}

struct Bin {
    number: i64,
    position: [f64; 2],
    heading: f64,
}

impl Bins {
    /// `half` is the arena's half-width, which scales the threshold for moving.
    pub fn new(track: &Track, half: f64) -> Self {
        let all = resample(track);
        let moves = |[now, next]: [&Bin; 2]| {
            next.number == now.number + 1
                && (distance(now.position, next.position) > LEAST_SPEED * half * BIN_SECONDS
                    || wrap(next.heading - now.heading).abs() > LEAST_TURN * BIN_SECONDS)
        };
        let pairs = all.windows(2).filter(|pair| moves([&pair[0], &pair[1]]));
        let moving: Vec<i64> = pairs.map(|pair| pair[0].number).collect();
        let near_movement = |bin: &&Bin| {
            let first = moving.partition_point(|&number| number < bin.number - BEFORE);
            moving
                .get(first)
                .is_some_and(|&number| number <= bin.number + AFTER)
        };
        let kept: Vec<&Bin> = all.iter().filter(near_movement).collect();
        Self {
            start: track.span()[0],
            numbers: kept.iter().map(|bin| bin.number).collect(),
            positions: kept.iter().map(|bin| bin.position).collect(),
            headings: kept.iter().map(|bin| bin.heading).collect(),
        }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    pub fn positions(&self) -> &[[f64; 2]] {
        &self.positions
    }

    pub fn headings(&self) -> &[f64] {
        &self.headings
    }

    /// A cell's spikes in each kept bin. All other spikes are left out.
    pub fn count(&self, cell: &SpikeTrain) -> Counts {
        let mut counts = vec![0; self.len()];
        for &time in cell.times() {
            if let Ok(bin) = self.numbers.binary_search(&bin_number(time, self.start)) {
                counts[bin] += 1;
            }
        }
        Counts::new(counts)
    }
}

/// Bins are closed on the left, also for a time that rounding has put just short of an edge.
fn bin_number(time: f64, start: f64) -> i64 {
    ((time - start) / BIN_SECONDS + 1e-6).floor() as i64
}

/// Mean position and circular mean heading of every whole bin that has a complete sample.
fn resample(track: &Track) -> Vec<Bin> {
    let [start, end] = track.span();
    let heading = |i: usize| track.heading().map_or(0.0, |headings| headings[i]);
    let stub = bin_number(end, start);
    let samples: Vec<(i64, usize)> = (track.time().iter().zip(0..))
        .map(|(&time, i)| (bin_number(time, start), i))
        .filter(|&(number, i)| number < stub && (track.x()[i] + heading(i)).is_finite())
        .collect();
    let summarise = |bin: &[(i64, usize)]| {
        let mean =
            |values: &[f64]| bin.iter().map(|&(_, i)| values[i]).sum::<f64>() / bin.len() as f64;
        Bin {
            number: bin[0].0,
            position: [mean(track.x()), mean(track.y())],
            heading: bin
                .iter()
                .map(|&(_, i)| heading(i))
                .collect::<Resultant>()
                .angle(),
        }
    };
    samples.chunk_by(|a, b| a.0 == b.0).map(summarise).collect()
}

/// One cell's spike count in each kept bin.
#[derive(Clone, Debug)]
pub struct Counts {
    all: Vec<u32>,
    /// The bins that have spikes, with their counts.
    busy: Vec<(usize, u32)>,
}

impl Counts {
    pub(super) fn new(all: Vec<u32>) -> Self {
        let busy = all
            .iter()
            .copied()
            .enumerate()
            .filter(|&(_, count)| count > 0)
            .collect();
        Self { all, busy }
    }

    pub fn per_bin(&self) -> &[u32] {
        &self.all
    }

    pub fn total(&self) -> u64 {
        self.busy.iter().map(|&(_, count)| u64::from(count)).sum()
    }

    pub fn rate_hz(&self) -> f64 {
        self.total() as f64 / (self.all.len() as f64 * BIN_SECONDS)
    }

    /// The bins that have spikes, with their counts, after bin i has moved to (i + shift) mod N.
    pub(super) fn shifted(&self, shift: usize) -> impl Iterator<Item = (usize, u32)> + '_ {
        let n = self.all.len();
        self.busy
            .iter()
            .map(move |&(bin, count)| (rotate(bin, shift, n), count))
    }
}

/// (bin + shift) mod n for a bin and a shift below n, without a division or a branch.
#[inline]
pub(super) fn rotate(bin: usize, shift: usize, n: usize) -> usize {
    (bin + shift).min((bin + shift).wrapping_sub(n))
}
