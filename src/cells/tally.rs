//! Spikes per bearing level for many candidates and shifts at once.
//!
//! Each bin holds one bit per candidate and level. Adding up the rows that a shifted spike train
//! hits is then a sum of bit vectors, done in bit-sliced counters by carry-save adders
//! (Harley and Seal's method). One vector instruction serves about ten candidates.

use super::counts::Counts;
use super::factor::{ANGLES, Factor, MISSING};
use wide::{u32x8, u64x4};

/// How many candidates' bits fit in one vector.
pub const CANDIDATES: usize = 256 / ANGLES;

/// The bearing levels of up to [`CANDIDATES`] candidates, one vector per bin.
#[derive(Debug)]
pub struct Tally {
    rows: Vec<u64x4>,
}

/// A spike train in binary: list b holds the bins whose count has bit b set.
pub struct BinaryCounts {
    lists: Vec<Vec<usize>>,
    /// How many bits the largest possible sum has.
    depth: usize,
}

impl BinaryCounts {
    pub fn new(counts: &Counts) -> Self {
        let largest = counts.per_bin().iter().fold(0, |bits, count| bits | count);
        let with_bit = |bit: u32| {
            counts
                .shifted(0)
                .filter(|(_, count)| count >> bit & 1 == 1)
                .map(|(bin, _)| bin)
                .collect()
        };
        Self {
            lists: (0..u32::BITS - largest.leading_zeros())
                .map(with_bit)
                .collect(),
            depth: (u64::BITS - counts.total().leading_zeros()) as usize,
        }
    }
}

impl Tally {
    pub fn new(bearings: &[Factor]) -> Self {
        let mut rows = vec![[0u64; 4]; bearings.first().map_or(0, |factor| factor.levels.len())];
        for (candidate, factor) in bearings.iter().enumerate() {
            for (row, &level) in rows
                .iter_mut()
                .zip(&factor.levels)
                .filter(|(_, level)| **level != MISSING)
            {
                let bit = candidate * ANGLES + usize::from(level);
                row[bit / 64] |= 1 << (bit % 64);
            }
        }
        Self {
            rows: rows.into_iter().map(u64x4::from).collect(),
        }
    }

    /// The level sums of each candidate in turn, after the spikes have been shifted.
    pub fn sums(&self, counts: &BinaryCounts, shift: usize) -> [f64; 256] {
        // Bit k of plane p is bit p of counter k.
        let mut planes = vec![u64x4::ZERO; counts.depth];
        let (start, shifted) = self.rows.split_at(shift % self.rows.len());
        for (bit, bins) in counts.lists.iter().enumerate() {
            let (within, wrapped) = bins.split_at(bins.partition_point(|&bin| bin < shifted.len()));
            let mut carries = Vec::with_capacity(bins.len() / 16);
            for (rows, first, bins) in [(shifted, 0, within), (start, shifted.len(), wrapped)] {
                // No bin is past the last. Saying so spares a bounds check, whose branches would
                // push the rows out of registers.
                if let Some(last) = rows.len().checked_sub(1) {
                    add_all(
                        &mut planes[bit..],
                        bins,
                        |&bin| rows[(bin - first).min(last)],
                        &mut carries,
                    );
                }
            }
            let mut plane = bit;
            while !carries.is_empty() {
                plane += 4;
                add_all(
                    &mut planes[plane..],
                    &std::mem::take(&mut carries),
                    |&row| row,
                    &mut carries,
                );
            }
        }
        // Counter 32·j + k is bit k of each plane's j-th word.
        let mut sums = [0.0; 256];
        for k in 0..32u32 {
            let next_bit = |sum: u32x8, &plane: &u64x4| {
                (sum + sum) | ((bytemuck::cast::<_, u32x8>(plane) >> k) & u32x8::splat(1))
            };
            let counters = planes.iter().rev().fold(u32x8::splat(0), next_bit);
            (0..)
                .zip(counters.to_array())
                .for_each(|(j, sum): (usize, u32)| sums[32 * j + k as usize] = f64::from(sum));
        }
        sums
    }
}

/// Adds each item's row to the counters. Every sixteen rows leave a carry, which is worth sixteen.
#[inline(always)]
fn add_all<T>(
    planes: &mut [u64x4],
    items: &[T],
    row: impl Fn(&T) -> u64x4,
    carries: &mut Vec<u64x4>,
) {
    let (groups, rest) = items.as_chunks::<16>();
    // With fewer than four planes the total is below sixteen, and there is no group.
    if let Some(lowest) = planes.first_chunk_mut() {
        let [mut ones, mut twos, mut fours, mut eights] = *lowest;
        for group in groups {
            let mut eight = [u64x4::ZERO; 2];
            for (eight, items) in eight.iter_mut().zip(group.as_chunks::<8>().0) {
                let mut two = |at: usize| add_pair(&mut ones, row(&items[at]), row(&items[at + 1]));
                let first = add_pair(&mut twos, two(0), two(2));
                *eight = add_pair(&mut fours, first, add_pair(&mut twos, two(4), two(6)));
            }
            carries.push(add_pair(&mut eights, eight[0], eight[1]));
        }
        *lowest = [ones, twos, fours, eights];
    }
    rest.iter().for_each(|item| ripple(planes, row(item)));
}

/// A full adder: adds two bits to each counter of a plane and returns the carries.
#[inline(always)]
fn add_pair(plane: &mut u64x4, a: u64x4, b: u64x4) -> u64x4 {
    let odd = a ^ b;
    let carry = (a & b) | (odd & *plane);
    *plane ^= odd;
    carry
}

#[inline(always)]
fn ripple(planes: &mut [u64x4], mut carry: u64x4) {
    for plane in planes {
        (*plane, carry) = (*plane ^ carry, *plane & carry);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::stream;
    use rand::RngExt;

    #[test]
    fn equals_adding_the_spikes_one_by_one() {
        let mut rng = stream(1, "tally");
        for (bins, most) in [
            (1, 1),
            (15, 1),
            (16, 1),
            (40, 0),
            (500, 3),
            (3000, 70),
            (64, 100_000),
        ] {
            let mut level = || {
                Some(rng.random_range(0..=ANGLES as u8))
                    .filter(|&k| k < 12)
                    .unwrap_or(MISSING)
            };
            let mut factor = || Factor {
                levels: (0..bins).map(|_| level()).collect(),
                size: ANGLES,
            };
            let mut factors: Vec<Factor> = (1..CANDIDATES).map(|_| factor()).collect();
            // One counter takes every spike, and so needs every plane.
            factors.push(Factor {
                levels: vec![11; bins],
                size: ANGLES,
            });
            let counts = Counts::new(
                (0..bins)
                    .map(|_| rng.random_range(most.min(1)..=most))
                    .collect(),
            );
            for shift in [0, bins / 3, bins - 1] {
                let plain: Vec<f64> = factors
                    .iter()
                    .flat_map(|f| f.sums(counts.shifted(shift)))
                    .collect();
                let fast = Tally::new(&factors).sums(&BinaryCounts::new(&counts), shift);
                assert_eq!(fast[..plain.len()], plain, "{bins} bins, shift {shift}");
            }
        }
    }
}
