//! The dual of a linear SVM with hinge loss and a free intercept, by sequential minimal optimisation
//! with second-order choice of the pair (Fan, Chen and Lin 2005).
//!
//! With β = yα it minimises ½ βᵀKβ − yᵀβ, where Σβ = 0 and each β lies between 0 and yC. Pairs alone
//! crawl where the classes overlap and C is large, so a long solve also takes Newton steps on the
//! multipliers that are off their bounds. Both lead to the same optimum.

use crate::math::linalg::{Cholesky, add_scaled};
use crate::math::stats::{mean, mean_of};
use wide::f64x4;

const MOST_STEPS: usize = 1_000_000;

/// What is searched for a pair is padded to a multiple of four, with multipliers that cannot move.
pub struct Dual {
    kernel: Vec<Vec<f64>>,
    diagonal: Vec<f64>,
    signs: Vec<f64>,
    pub beta: Vec<f64>,
    /// Kβ − y.
    gradient: Vec<f64>,
    bounds: Vec<[f64; 2]>,
    /// Infinite for a multiplier on its upper bound, and else 0.
    at_top: Vec<f64>,
    /// The same for the lower bound.
    at_bottom: Vec<f64>,
}

impl Dual {
    pub fn new(kernel: Vec<Vec<f64>>, signs: Vec<f64>) -> Self {
        let side = signs.len().next_multiple_of(4);
        let padded = |mut values: Vec<f64>| {
            values.resize(side, 0.0);
            values
        };
        Self {
            diagonal: padded(kernel.iter().enumerate().map(|(i, row)| row[i]).collect()),
            kernel: kernel.into_iter().map(padded).collect(),
            beta: vec![0.0; signs.len()],
            gradient: padded(signs.iter().map(|sign| -sign).collect()),
            bounds: Vec::new(),
            at_top: vec![f64::INFINITY; side],
            at_bottom: vec![f64::INFINITY; side],
            signs,
        }
    }

    /// Solves for a C that is larger than the last, starting from that solution.
    pub fn solve(&mut self, c: f64, tolerance: f64) {
        let binding = self.bounds.is_empty()
            || self
                .beta
                .iter()
                .zip(&self.bounds)
                .any(|(&beta, [low, high])| beta.abs() >= high - low);
        self.bounds = self
            .signs
            .iter()
            .map(|sign| [(sign * c).min(0.0), (sign * c).max(0.0)])
            .collect();
        let (n, mut due) = (self.beta.len(), 4 * self.beta.len());
        (0..n).for_each(|i| self.mark(i));
        for step in (0..MOST_STEPS).take_while(|_| binding) {
            let Some((i, j, length)) = self.next_pair(tolerance) else {
                break;
            };
            self.shift(i, length);
            self.shift(j, -length);
            if step >= due {
                due = step + n / 2 + self.newton().pow(2) / 16;
            }
        }
    }

    /// Moves one multiplier, onto its bound if it comes within rounding of it.
    fn shift(&mut self, i: usize, by: f64) {
        let ([low, high], moved) = (self.bounds[i], self.beta[i] + by);
        let edge = 1e-14 * (high - low);
        self.beta[i] = if moved >= high - edge && by > 0.0 {
            high
        } else if moved <= low + edge && by < 0.0 {
            low
        } else {
            moved
        };
        self.mark(i);
        add_scaled(&mut self.gradient, by, &self.kernel[i]);
    }

    fn mark(&mut self, i: usize) {
        let ([low, high], beta) = (self.bounds[i], self.beta[i]);
        self.at_top[i] = if beta < high { 0.0 } else { f64::INFINITY };
        self.at_bottom[i] = if beta > low { 0.0 } else { f64::INFINITY };
    }

    /// The multiplier to raise, the one to lower, and by how much. `None` at the optimum.
    fn next_pair(&self, tolerance: f64) -> Option<(usize, usize, f64)> {
        let (mut least, mut most) = (f64x4::splat(f64::INFINITY), f64x4::splat(f64::NEG_INFINITY));
        let barriers = fours(&self.at_top).zip(fours(&self.at_bottom));
        for (gradient, (top, bottom)) in fours(&self.gradient).zip(barriers) {
            least = least.fast_min(gradient + top);
            most = most.fast_max(gradient - bottom);
        }
        let least = least.to_array().into_iter().fold(f64::INFINITY, f64::min);
        let most = most.to_array().into_iter().fold(least, f64::max);
        let mut raisable = self.gradient.iter().zip(&self.at_top);
        let i = raisable.position(|(gradient, top)| gradient + top == least)?;
        (most - least >= tolerance).then(|| {
            let (j, length) = self.partner(i);
            let room = [
                self.bounds[i][1] - self.beta[i],
                self.beta[j] - self.bounds[j][0],
            ];
            (i, j, room.into_iter().fold(length, f64::min))
        })
    }

    /// The first multiplier whose lowering beside `i` gains most, gap² / curvature, and its best step.
    fn partner(&self, i: usize) -> (usize, f64) {
        let [least, first, flattest] =
            [self.gradient[i], self.diagonal[i], 1e-12].map(f64x4::splat);
        let gaps = fours(&self.gradient)
            .zip(fours(&self.at_bottom))
            .map(|(gradient, bottom)| (gradient - bottom - least).fast_max(f64x4::ZERO));
        let curvatures = fours(&self.diagonal)
            .zip(fours(&self.kernel[i]))
            .map(|(own, shared)| first + own - (shared + shared))
            .map(|curvature| curvature.simd_gt(flattest).select(curvature, flattest));
        let (mut j, mut best) = (0, [0.0, 1.0]);
        for (four, (gap, curvature)) in gaps.zip(curvatures).enumerate() {
            // Few beat the best so far, so four are ruled out at a time.
            let better = (gap * gap * best[1]).simd_gt(curvature * (best[0] * best[0]));
            if better.any() {
                for (k, (gap, curvature)) in
                    (4 * four..).zip(gap.to_array().into_iter().zip(curvature.to_array()))
                {
                    if gap * gap * best[1] > best[0] * best[0] * curvature {
                        (j, best) = (k, [gap, curvature]);
                    }
                }
            }
        }
        (j, best[0] / best[1])
    }

    fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.beta.len())
            .filter(|&i| self.bounds[i][0] < self.beta[i] && self.beta[i] < self.bounds[i][1])
    }

    /// Goes to the optimum over the free multipliers, fixing each that meets a bound on the way. Gives
    /// how many are left.
    fn newton(&mut self) -> usize {
        // A little ridge turns a direction without curvature into a long step.
        let ridge = 1e-7 * mean(&self.diagonal[..self.beta.len()]).max(1e-12);
        for _ in 0..self.beta.len() {
            let free: Vec<usize> = self.free().collect();
            let factor = Cholesky::new((0..free.len()).map(|a| {
                free[..=a]
                    .iter()
                    .map(|&b| self.kernel[free[a]][b] + ridge * f64::from(b == free[a]))
                    .collect()
            }));
            let [mut descent, mut level] = [
                free.iter().map(|&i| -self.gradient[i]).collect(),
                vec![1.0; free.len()],
            ];
            factor.solve(&mut descent);
            factor.solve(&mut level);
            let excess = mean(&descent) / mean(&level);
            add_scaled(&mut descent, -excess, &level);
            let descent = crate::math::stats::centred(&descent);
            let room = |(&i, &step): (&usize, &f64)| {
                ((self.bounds[i][usize::from(step > 0.0)] - self.beta[i]) / step).abs()
            };
            let length = free.iter().zip(&descent).map(room).fold(1.0, f64::min);
            if !excess.is_finite() {
                break;
            }
            free.iter()
                .zip(&descent)
                .for_each(|(&i, step)| self.shift(i, length * step));
            if length == 1.0 {
                break;
            }
        }
        self.free().count()
    }

    /// Without a free multiplier it is the middle of its feasible interval.
    pub fn intercept(&self) -> f64 {
        -mean_of(self.free().map(|i| Some(self.gradient[i]))).unwrap_or_else(|| {
            let at = |side: usize| {
                (0..self.beta.len())
                    .filter(move |&i| self.beta[i] == self.bounds[i][side])
                    .map(|i| self.gradient[i])
            };
            crate::math::stats::finite(
                (at(0).fold(f64::INFINITY, f64::min) + at(1).fold(f64::NEG_INFINITY, f64::max))
                    / 2.0,
            )
            .unwrap_or(-self.signs[0])
        })
    }
}

#[inline]
fn fours(values: &[f64]) -> impl Iterator<Item = f64x4> {
    values.as_chunks::<4>().0.iter().map(|&four| four.into())
}
