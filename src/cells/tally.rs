//! Spikes per bearing level for many candidates and shifts at once.
//!
//! Each bin holds one bit per candidate and level. Adding up the rows that a shifted spike train
//! hits is then a sum of bit vectors, done in bit-sliced counters by carry-save adders
//! (Harley and Seal's method). One vector instruction serves about ten candidates.

use super::counts::{Counts, rotate};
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
        let row = |bin: usize| self.rows[rotate(bin, shift, self.rows.len())];
        // Bit k of plane p is bit p of counter k.
        let mut planes = vec![u64x4::ZERO; counts.depth];
        for (bit, bins) in counts.lists.iter().enumerate() {
            let planes = &mut planes[bit..];
            let (groups, rest) = bins.as_chunks::<16>();
            // Sixteen bins in the list make the total large enough for four more planes to exist.
            if let Some(([ones, twos, fours, eights], higher)) = planes.split_first_chunk_mut() {
                for group in groups {
                    let mut two = |at: usize| add_pair(ones, row(group[at]), row(group[at + 1]));
                    let mut four = |at: usize| add_pair(twos, two(at), two(at + 2));
                    let mut eight = |at: usize| add_pair(fours, four(at), four(at + 4));
                    ripple(higher, add_pair(eights, eight(0), eight(8)));
                }
            }
            rest.iter().for_each(|&bin| ripple(planes, row(bin)));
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
