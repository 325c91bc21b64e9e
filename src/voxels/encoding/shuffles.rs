//! The Z of a held-out r among shuffles of the weights (Nau et al. 2020, Figure 2c), for eight voxels
//! at once.
//!
//! Single precision doubles the speed of this, the costliest step. It moves Z by about 1e-5, which is
//! far less than another seed does.

use crate::math::lanes::{Operator, pairs, quadratic};
use crate::math::random::Stream;
use rand::seq::SliceRandom;
use wide::f32x8;

pub struct Shuffles {
    /// The kernel that each weight goes to, one shuffle after another.
    orders: Vec<u8>,
    power: Operator<f32x8>,
}

/// The same shuffles serve every voxel.
pub fn orders(kernels: usize, count: usize, rng: &mut Stream) -> Vec<Vec<u8>> {
    let mut order: Vec<u8> = (0..kernels as u8).collect();
    let shuffled = |_| {
        order.shuffle(rng);
        order.clone()
    };
    (0..count).map(shuffled).collect()
}

impl Shuffles {
    /// `products` are those of the test run's centred regressors.
    pub fn new(products: &[Vec<f64>], orders: &[Vec<u8>]) -> Self {
        let form = |order: &Vec<u8>| {
            quadratic(order.len(), |i, j| {
                products[usize::from(order[i])][usize::from(order[j])]
            })
        };
        Self {
            power: Operator::new(&orders.iter().map(form).collect::<Vec<_>>()),
            orders: orders.concat(),
        }
    }

    /// `held_out` is Xᵀy / ‖y‖ of the test run. Z is 0 where the shuffles all give one r.
    pub fn z(&self, weights: &[f32x8], held_out: &[f32x8], r: f32x8) -> [f32; 8] {
        let mut by_kernel = [f32x8::ZERO; 256];
        by_kernel[..held_out.len()].copy_from_slice(held_out);
        let mut null = self.power.apply(&pairs(weights));
        for (power, order) in null.iter_mut().zip(self.orders.chunks_exact(weights.len())) {
            let agreement = weights
                .iter()
                .zip(order)
                .fold(f32x8::ZERO, |sum, (&weight, &kernel)| {
                    sum + weight * by_kernel[usize::from(kernel)]
                });
            *power = agreement / (power.abs() + 1e-30).sqrt();
        }
        let mean = null.iter().fold(f32x8::ZERO, |sum, &r| sum + r) / null.len() as f32;
        let deviation = (null
            .iter()
            .fold(f32x8::ZERO, |sum, &r| sum + (r - mean) * (r - mean))
            / (null.len() as f32 - 1.0))
            .sqrt();
        let (lead, deviation) = ((r - mean).to_array(), deviation.to_array());
        std::array::from_fn(|lane| {
            if deviation[lane] > 1e-5 {
                lead[lane] / deviation[lane]
            } else {
                0.0
            }
        })
    }
}
