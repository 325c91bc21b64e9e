//! A region's tuning width and strength, and each voxel's own.

use super::{Fit, WIDTHS_DEG};
use crate::math::stats::{argmax, mean};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WidthScore {
    pub width_deg: f64,
    /// Over all voxels, in the test run.
    pub mean_r: f64,
    pub mean_z: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lambda: Option<f64>,
}

/// A voxel at the width that gives its highest r. Choosing that width biases its r and Z upwards.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VoxelTuning {
    pub width_deg: f64,
    pub r: f64,
    pub z: f32,
    pub preferred_deg: f32,
    /// Its tuning curve is the sum of the kernels times these.
    pub weights: Vec<f32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    /// The width with the highest mean r. Z would favour narrow kernels, whose null is tighter.
    pub best_width_deg: f64,
    /// The mean Z at that width, over the quarter of the voxels that did best in validation.
    pub strength: f64,
    /// The same over all widths. The test run chose nothing in it, so on noise its mean is zero.
    pub unbiased_strength: f64,
    pub widths: Vec<WidthScore>,
    pub voxels: Vec<VoxelTuning>,
}

impl Tuning {
    /// `fits` has one for each width.
    pub fn new(fits: &[&Fit]) -> Self {
        let (count, mean_z) = (fits[0].r.len(), |fit: &Fit, voxels: &[usize]| {
            mean(
                &voxels
                    .iter()
                    .map(|&voxel| f64::from(fit.z[voxel]))
                    .collect::<Vec<_>>(),
            )
        });
        let validation: Vec<f64> = (0..count)
            .map(|voxel| fits.iter().map(|fit| fit.validation_r[voxel]).sum())
            .collect();
        let mut ranked: Vec<usize> = (0..count).collect();
        ranked.sort_by(|&a, &b| validation[b].total_cmp(&validation[a]));
        let widths: Vec<WidthScore> = fits
            .iter()
            .zip(WIDTHS_DEG)
            .map(|(fit, width_deg)| WidthScore {
                width_deg,
                mean_r: mean(&fit.r),
                mean_z: mean_z(fit, &ranked),
                lambda: fit.lambda,
            })
            .collect();
        let (best, strengths): (_, Vec<f64>) = (
            argmax(widths.iter().map(|width| width.mean_r)).unwrap_or(0),
            fits.iter()
                .map(|fit| mean_z(fit, &ranked[..count.div_ceil(4)]))
                .collect(),
        );
        let voxel = |voxel: usize| {
            let width = argmax(fits.iter().map(|fit| fit.r[voxel])).unwrap_or(0);
            let (fit, kernels) = (fits[width], fits[width].weights.len() / count);
            VoxelTuning {
                width_deg: WIDTHS_DEG[width],
                r: fit.r[voxel],
                z: fit.z[voxel],
                preferred_deg: fit.preferred_deg[voxel],
                weights: fit.weights[voxel * kernels..][..kernels].to_vec(),
            }
        };
        Self {
            best_width_deg: WIDTHS_DEG[best],
            strength: strengths[best],
            unbiased_strength: mean(&strengths),
            widths,
            voxels: (0..count).map(voxel).collect(),
        }
    }
}
