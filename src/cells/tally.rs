//! Spikes per level for many factors and shifts at once.
//!
//! Each bin has a row with one bit per factor and level. Adding up the rows that a shifted spike train
//! hits is then a sum of bit vectors, done in bit-sliced counters by carry-save adders
//! (Harley and Seal's method). One vector instruction serves 128 levels.

use super::counts::Counts;
use super::factor::{Factor, MISSING};
use wide::u32x4;

/// Bins per stretch. Their rows stay in the second cache while every shift reads them.
const STRETCH: usize = 2048;

#[derive(Debug, Default)]
pub struct Tally {
    rows: Vec<u32x4>,
    /// Vectors in a row.
    width: usize,
}

impl Tally {
    pub fn new(factors: &[&Factor]) -> Self {
        let levels: usize = factors.iter().map(|factor| factor.size).sum();
        let bins = factors.first().map_or(0, |factor| factor.levels.len());
        let width = levels.div_ceil(128).max(1);
        let mut rows = vec![u32x4::ZERO; bins * width];
        let words: &mut [u32] = bytemuck::cast_slice_mut(&mut rows);
        for (stretch, words) in words.chunks_mut(4 * width * STRETCH).enumerate() {
            let mut first = 0;
            for factor in factors {
                let levels = &factor.levels[stretch * STRETCH..];
                for (row, &level) in words.chunks_exact_mut(4 * width).zip(levels) {
                    if level != MISSING {
                        // The four lanes of one bit are neighbours, so that they are read out together.
                        let at = first + usize::from(level);
                        row[at / 128 * 4 + at % 4] |= 1 << (at / 4 % 32);
                    }
                }
                first += factor.size;
            }
        }
        Self { rows, width }
    }

    /// For each shift of the spikes, the level sums of each factor in turn, and then some zeros.
    pub fn sums(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<u32>> {
        let (width, bins) = (self.width, counts.per_bin().len());
        // Bit k of plane p is bit p of counter k. Planes are worked in threes, so two are spare.
        let depth = (u64::BITS - counts.total().leading_zeros()) as usize;
        let mut counters = vec![vec![u32x4::ZERO; (depth + 2) * width]; shifts.len()];
        let (lists, mut adder) = (in_binary(counts), Adder::new(width));
        for (stretch, rows) in self.rows.chunks(STRETCH * width).enumerate() {
            for (&shift, planes) in shifts.iter().zip(&mut counters) {
                let first = (stretch * STRETCH + bins - shift % bins) % bins;
                for (bit, list) in lists.iter().enumerate() {
                    let [start, end] = [first, first + rows.len() / width]
                        .map(|edge| list.partition_point(|&bin| bin < edge));
                    adder.add(&mut planes[bit * width..], rows, &list[start..end], first);
                }
            }
        }
        let read = |planes: &Vec<u32x4>| read_out(&planes[..depth * width], width);
        counters.iter().map(read).collect()
    }
}

/// List b holds the bins whose count has bit b set. It runs for two laps, so that no stretch wraps.
fn in_binary(counts: &Counts) -> Vec<Vec<usize>> {
    let bins = counts.per_bin().len();
    let largest = counts.shifted(0).fold(0, |bits, (_, count)| bits | count);
    let with_bit = |bit: u32| {
        let set = counts.shifted(0).filter(|(_, count)| count >> bit & 1 == 1);
        let lap: Vec<usize> = set.map(|(bin, _)| bin).collect();
        let second = lap.iter().map(|bin| bin + bins);
        lap.iter().copied().chain(second).collect()
    };
    (0..u32::BITS - largest.leading_zeros())
        .map(with_bit)
        .collect()
}

fn read_out(planes: &[u32x4], width: usize) -> Vec<u32> {
    const ONE: u32x4 = u32x4::splat(1);
    let mut sums = vec![[u32x4::ZERO; 32]; width];
    for plane in planes.chunks_exact(width).rev() {
        for (sums, &(mut bits)) in sums.iter_mut().zip(plane) {
            for sum in sums {
                *sum = (*sum + *sum) | (bits & ONE);
                bits >>= 1;
            }
        }
    }
    bytemuck::cast_slice(&sums).to_vec()
}

/// Adds rows to counters. Every eight rows leave a row of carries, which go on to the next three planes.
struct Adder {
    zeros: Vec<u32x4>,
    carries: [Vec<u32x4>; 2],
    in_order: Vec<usize>,
}

impl Adder {
    fn new(width: usize) -> Self {
        Self {
            zeros: vec![u32x4::ZERO; width],
            carries: std::array::from_fn(|_| vec![u32x4::ZERO; STRETCH / 8 * width]),
            in_order: (0..STRETCH / 8).collect(),
        }
    }

    /// Adds the rows of at most a stretch of `bins`. The first of `rows` is that of bin `first`.
    fn add(&mut self, planes: &mut [u32x4], rows: &[u32x4], bins: &[usize], first: usize) {
        let (zeros, [carries, spare]) = (&self.zeros[..], &mut self.carries);
        let mut threes = planes.chunks_exact_mut(3 * zeros.len());
        let Some(lowest) = threes.next().filter(|_| !bins.is_empty()) else {
            return;
        };
        let mut left = add_eights(lowest, rows, bins, first, zeros, carries);
        for three in threes {
            left = add_eights(three, carries, &self.in_order[..left], 0, zeros, spare);
            std::mem::swap(carries, spare);
        }
    }
}

/// Adds rows to three planes, and says how many rows of carries that left.
fn add_eights(
    planes: &mut [u32x4],
    rows: &[u32x4],
    bins: &[usize],
    first: usize,
    zeros: &[u32x4],
    carries: &mut [u32x4],
) -> usize {
    let width = zeros.len();
    let (ones, higher) = planes.split_at_mut(width);
    let (twos, fours) = higher.split_at_mut(width);
    let fours = &mut fours[..width];
    for (eight, carries) in bins.chunks(8).zip(carries.chunks_exact_mut(width)) {
        let row = |k: usize| {
            let own = eight.get(k).map(|bin| &rows[(bin - first) * width..]);
            &own.unwrap_or(zeros)[..width]
        };
        let [a, b, c, d] = [row(0), row(1), row(2), row(3)];
        let [e, f, g, h] = [row(4), row(5), row(6), row(7)];
        for v in 0..width {
            let mut two = |x: &[u32x4], y: &[u32x4]| add_pair(&mut ones[v], x[v], y[v]);
            let four = add_pair(&mut twos[v], two(a, b), two(c, d));
            let other = add_pair(&mut twos[v], two(e, f), two(g, h));
            carries[v] = add_pair(&mut fours[v], four, other);
        }
    }
    bins.len().div_ceil(8)
}

/// A full adder: adds two bits to each counter of a plane and returns the carries.
#[inline(always)]
fn add_pair(plane: &mut u32x4, a: u32x4, b: u32x4) -> u32x4 {
    let odd = a ^ b;
    let carry = (a & b) | (odd & *plane);
    *plane ^= odd;
    carry
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::stream;
    use rand::RngExt;

    #[test]
    fn equals_adding_the_spikes_one_by_one() {
        let mut rng = stream(1, "tally");
        for (bins, least, most) in [
            (1, 1, 1),
            (7, 1, 1),
            (8, 1, 1),
            (40, 0, 0),
            (500, 0, 3),
            (STRETCH, 1, 1),
            (2 * STRETCH + 1, 0, 70),
            (64, 1, 100_000),
        ] {
            let factor = |size: u8| {
                let mut level = || Some(rng.random_range(0..=size)).filter(|&k| k < size);
                Factor {
                    levels: (0..bins).map(|_| level().unwrap_or(MISSING)).collect(),
                    size: size.into(),
                }
            };
            let mut factors = Vec::from([100, 12, 12, 12, 1, 225].map(factor));
            // One counter takes every spike, and so needs every plane.
            factors.push(Factor {
                levels: vec![11; bins],
                size: 12,
            });
            let counts = Counts::new((0..bins).map(|_| rng.random_range(least..=most)).collect());
            let shifts = [0, bins / 3, bins - 1];
            let fast = Tally::new(&Vec::from_iter(&factors)).sums(&counts, &shifts);
            for (shift, fast) in shifts.into_iter().zip(fast) {
                let plain = factors.iter().flat_map(|f| f.sums(counts.shifted(shift)));
                let plain: Vec<u32> = plain.map(|sum| sum as u32).collect();
                assert_eq!(fast[..plain.len()], plain, "{bins} bins, shift {shift}");
            }
        }
    }
}
