//! Noise in the background drive: I ← I + p · (K − I), where K is Poisson with mean I.

use rand::Rng;
use rand_pcg::Pcg32;
use wide::{f32x4, i32x4};

/// A draw picks one of this many equally likely quantiles, which keeps the variance within 0.2%.
const QUANTILES: usize = 4096;

/// The steady drive to one ring.
#[derive(Clone, Debug)]
pub(super) struct Drive {
    pub mean: f32,
    counts: Box<[u8; QUANTILES]>,
}

impl Drive {
    pub fn new(mean: f64) -> Self {
        let mut count = 0;
        let mut chance = libm::exp(-mean);
        let mut cumulative = chance;
        let counts = std::array::from_fn(|quantile| {
            while cumulative < (quantile as f64 + 0.5) / QUANTILES as f64 {
                count += 1;
                chance *= mean / f64::from(count);
                cumulative += chance;
            }
            count
        });
        Self {
            mean: mean as f32,
            counts: Box::new(counts),
        }
    }

    /// Adds p · (K − I) to each cell's input, with a fresh K for each.
    pub fn add_noise(&self, share: f32, random: &mut Pcg32, input: &mut [f32x4]) {
        let count = |bits: u32| i32::from(self.counts[bits as usize % QUANTILES]);
        for input in input {
            let (a, b) = (random.next_u32(), random.next_u32());
            let counts = i32x4::from_array([count(a), count(a >> 16), count(b), count(b >> 16)]);
            *input += (counts.round_float() - self.mean) * share;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn noise_has_no_mean_and_a_poisson_variance() {
        for mean in [0.15, 28.0] {
            let mut input = vec![f32x4::ZERO; 100_000];
            Drive::new(mean).add_noise(0.5, &mut Pcg32::seed_from_u64(1), &mut input);
            let draws: &[f32] = bytemuck::cast_slice(&input);
            let moment = |power| {
                let terms = draws.iter().map(|&x| f64::from(x).powi(power));
                terms.sum::<f64>() / draws.len() as f64
            };
            assert!(moment(1).abs() < 0.003 * mean.sqrt());
            assert!((moment(2) / (0.25 * mean) - 1.0).abs() < 0.02);
        }
    }
}
