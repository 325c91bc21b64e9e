//! The basis sets of Nau et al. 2020, Figure 2a: circular kernels of heading, and their regressors.

use crate::data::{Headings, Run};
use crate::math::{hrf, stats::argmax};
use std::f64::consts::{LN_2, PI, TAU};

/// Kernels of one full width at half height, with their centres that far apart from 0° on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kernels {
    pub width_deg: f64,
    pub kappa: f64,
    pub count: usize,
}

impl Kernels {
    pub fn new(width_deg: f64) -> Self {
        Self {
            width_deg,
            kappa: LN_2 / (1.0 - libm::cos(width_deg.to_radians() / 2.0)),
            count: (360.0 / width_deg).round() as usize,
        }
    }

    fn centre(self, kernel: usize) -> f64 {
        TAU * kernel as f64 / self.count as f64
    }

    fn height(self, cosine: f64) -> f64 {
        libm::exp(self.kappa * (cosine - 1.0))
    }

    pub fn at(self, kernel: usize, angle: f64) -> f64 {
        self.height(libm::cos(angle - self.centre(kernel)))
    }

    /// The weighted sum of the kernels at each whole degree from −180°.
    pub fn curve(self, weights: &[f32]) -> Vec<f64> {
        let at = |angle: f64| {
            weights
                .iter()
                .enumerate()
                .map(|(kernel, &weight)| f64::from(weight) * self.at(kernel, angle))
                .sum()
        };
        (0..360)
            .map(|degree| at(f64::from(degree).to_radians() - PI))
            .collect()
    }

    /// Where that curve peaks, for each voxel's weights in turn.
    pub fn preferred_deg(self, weights: &[f32]) -> Vec<f32> {
        let rows: Vec<Vec<f64>> = (0..360)
            .map(|degree| {
                (0..self.count)
                    .map(|kernel| self.at(kernel, f64::from(degree).to_radians() - PI))
                    .collect()
            })
            .collect();
        let (curves, mut peaks) = (
            crate::math::lanes::Operator::<wide::f32x8>::new(&rows),
            Vec::new(),
        );
        for voxels in weights.chunks(8 * self.count) {
            let lanes: Vec<wide::f32x8> = (0..self.count)
                .map(|kernel| {
                    std::array::from_fn(|lane| {
                        voxels
                            .get(lane * self.count + kernel)
                            .copied()
                            .unwrap_or(0.0)
                    })
                    .into()
                })
                .collect();
            let curves: Vec<[f32; 8]> = curves
                .apply(&lanes)
                .iter()
                .map(|at| at.to_array())
                .collect();
            peaks.extend((0..voxels.len() / self.count).map(|lane| {
                argmax(curves.iter().map(|at| f64::from(at[lane]))).unwrap_or(0) as f32 - 180.0
            }));
        }
        peaks
    }

    /// Each kernel at every sample, rescaled to run from 0 to 1, as its median within each volume, and
    /// convolved with the haemodynamic response. A kernel rises with the cosine, so the median and the
    /// extremes are found among the cosines.
    pub fn regressors(self, run: &Run, headings: &Headings) -> Vec<Vec<f64>> {
        let (members, response) = (members(run, headings), hrf::sampled(run.tr));
        let facing: Vec<(f64, f64)> = headings.angle.iter().copied().map(libm::sincos).collect();
        let regressor = |kernel: usize| {
            let (sin, cos) = libm::sincos(self.centre(kernel));
            let cosines: Vec<f64> = facing.iter().map(|(y, x)| y * sin + x * cos).collect();
            let [low, high] = crate::math::stats::extent(cosines.iter().copied())
                .unwrap_or_default()
                .map(|cosine| self.height(cosine));
            let mut own = Vec::new();
            let median = |samples: &Vec<usize>| {
                own.clear();
                own.extend(samples.iter().map(|&sample| cosines[sample]));
                own.sort_unstable_by(f64::total_cmp);
                let middle =
                    (self.height(own[(own.len() - 1) / 2]) + self.height(own[own.len() / 2])) / 2.0;
                if high > low {
                    (middle - low) / (high - low)
                } else {
                    0.0
                }
            };
            hrf::convolve(&members.iter().map(median).collect::<Vec<_>>(), &response)
        };
        (0..self.count).map(regressor).collect()
    }
}

/// The samples of each volume. One without any takes the sample nearest to its middle.
fn members(run: &Run, headings: &Headings) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); run.volumes];
    for (sample, &volume) in headings.volume.iter().enumerate() {
        usize::try_from(volume)
            .ok()
            .and_then(|volume| members.get_mut(volume))
            .into_iter()
            .for_each(|own| own.push(sample));
    }
    for (volume, own) in members
        .iter_mut()
        .enumerate()
        .filter(|(_, own)| own.is_empty())
    {
        let middle = (volume as f64 + 0.5) * run.tr;
        let later = headings
            .time
            .partition_point(|&time| time < middle)
            .min(headings.time.len() - 1);
        let earlier = later.saturating_sub(1);
        own.push(
            if middle - headings.time[earlier] <= headings.time[later] - middle {
                earlier
            } else {
                later
            },
        );
    }
    members
}

/// The share of a run's samples in each 10° of heading, from −180°.
pub fn coverage(headings: &Headings) -> Vec<f64> {
    let mut shares = vec![0.0; 36];
    headings.angle.iter().for_each(|&angle| {
        shares[((crate::math::angle::wrap(angle) + PI) / TAU * 36.0) as usize % 36] +=
            1.0 / headings.angle.len() as f64
    });
    shares
}
