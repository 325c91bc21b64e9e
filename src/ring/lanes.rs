//! How a ring's cells are laid out in 128-bit vectors, and the functions applied to them.
//!
//! A ring is folded about 0°: the first half holds cells 0, 1, 2, … and the second their mirror
//! images –, N − 1, N − 2, …, which have the same cosines and the opposite sines. Spare slots hold 0.
//!
//! Loops take constant vectors, or ones made before them. The page is optimised for size, and there a
//! scalar becomes a vector by way of memory, which is ten times as slow.

use std::f32::consts::{LN_2, LOG2_E};
use std::f64::consts::TAU;

use wide::f32x4;

/// One value for each cell of a ring, folded.
pub(super) type Lanes = Vec<f32x4>;

/// The layout of a ring with an odd number of cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub cells: usize,
}

impl Layout {
    /// Vectors in each half.
    pub fn half(self) -> usize {
        (self.cells / 2 + 1).div_ceil(4)
    }

    pub fn slot(self, cell: usize) -> usize {
        if cell <= self.cells / 2 {
            cell
        } else {
            4 * self.half() + self.cells - cell
        }
    }

    /// The heading that a cell prefers.
    pub fn angle(self, cell: usize) -> f64 {
        TAU * cell as f64 / self.cells as f64
    }

    pub fn zeros(self) -> Lanes {
        vec![f32x4::ZERO; 2 * self.half()]
    }

    pub fn fold(self, mut value_of: impl FnMut(usize) -> f32) -> Lanes {
        let mut lanes = self.zeros();
        let slots: &mut [f32] = bytemuck::cast_slice_mut(&mut lanes);
        (0..self.cells).for_each(|cell| slots[self.slot(cell)] = value_of(cell));
        lanes
    }

    /// The values in the order of the cells.
    pub fn unfold(self, lanes: &[f32x4]) -> impl Iterator<Item = f32> {
        let slots: &[f32] = bytemuck::cast_slice(lanes);
        (0..self.cells).map(move |cell| slots[self.slot(cell)])
    }
}

/// The sum of the four lanes, in an order that no platform changes.
#[inline]
pub(super) fn total(lanes: f32x4) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    (a + b) + (c + d)
}

/// eˣ to single precision. `wide`'s own fuses multiplications on some platforms.
#[inline(always)]
pub(super) fn exp(x: f32x4) -> f32x4 {
    two_to(doublings(x))
}

/// The power of 2 that equals eˣ. It stays within ±40, which keeps slow subnormal numbers out of the sums.
#[inline(always)]
pub(super) fn doublings(x: f32x4) -> f32x4 {
    const LIMITS: [f32x4; 2] = [f32x4::splat(-40.0), f32x4::splat(40.0)];
    (x * const { f32x4::splat(LOG2_E) })
        .fast_max(LIMITS[0])
        .fast_min(LIMITS[1])
}

#[inline(always)]
pub(super) fn two_to(power: f32x4) -> f32x4 {
    /// Adding this rounds to a whole number, and leaves it in the low bits with the exponent's bias.
    const ROUND: f32x4 = f32x4::splat(12_582_912.0 + 127.0);
    /// 1 / k! from k = 2 on.
    const TERMS: [f32x4; 5] = [
        f32x4::splat(0.5),
        f32x4::splat(1.0 / 6.0),
        f32x4::splat(1.0 / 24.0),
        f32x4::splat(1.0 / 120.0),
        f32x4::splat(1.0 / 720.0),
    ];
    let rounded = power + ROUND;
    let r = (power - (rounded - ROUND)) * const { f32x4::splat(LN_2) };
    let square = r * r;
    let high = (r * TERMS[3] + TERMS[2]) + square * TERMS[4];
    let series = (r + f32x4::ONE) + square * ((r * TERMS[1] + TERMS[0]) + square * high);
    series * f32x4::from_bits(rounded.to_bits() << 23)
}
