//! The vector field of Kunz et al. 2021, Figure 2: the preferred heading around each candidate, from
//! rate ~ place + direction on the bins in a square about it.

use super::anova::Anova;
use super::factor::preferred_angle;
use super::{Counts, Session};
use crate::math::{angle::Resultant, stats::finite};
use serde::{Deserialize, Serialize};

/// The square's half-width, in arena half-widths.
const REACH: f64 = 3333.0 / 5000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct VectorField {
    /// The preferred heading at each candidate, where the bins around it give one.
    pub arrows_deg: Vec<Option<f64>>,
    /// The length of the mean unit arrow: near 1 for a direction cell, near 0 around a central point.
    pub strength: Option<f64>,
}

impl VectorField {
    /// From each candidate's preferred heading, in radians.
    pub fn new(arrows: Vec<Option<f64>>) -> Self {
        Self {
            strength: finite(
                arrows
                    .iter()
                    .flatten()
                    .copied()
                    .collect::<Resultant>()
                    .length(),
            ),
            arrows_deg: arrows
                .into_iter()
                .map(|arrow| arrow.map(f64::to_degrees))
                .collect(),
        }
    }
}

impl Session {
    pub fn vector_field(&self, counts: &Counts) -> VectorField {
        let reach = REACH * self.arena.half();
        let design = |point: &[f64; 2]| {
            let near = |at: &[f64; 2]| {
                (at[0] - point[0]).abs() <= reach && (at[1] - point[1]).abs() <= reach
            };
            let rows: Vec<bool> = self.bins.positions().iter().map(near).collect();
            Anova::new(
                &[&self.place.well_sampled_within(&rows)],
                &self.direction.well_sampled_within(&rows),
            )
        };
        let designs = self
            .cache
            .vectors
            .get_or_init(|| self.candidates().iter().map(design).collect());
        VectorField::new(
            designs
                .iter()
                .map(|anova| preferred_angle(&anova.fit(counts).means_hz(), self.rules))
                .collect(),
        )
    }
}
