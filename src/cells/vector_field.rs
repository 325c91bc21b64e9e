//! The vector field of Kunz et al. 2021, Figure 2: the preferred heading around each candidate, from
//! rate ~ place + direction on the bins in a square about it.

use super::anova::Anova;
use super::bins::Counts;
use super::factor::preferred_angle;
use super::session::Session;

/// The square's half-width, in arena half-widths.
const REACH: f64 = 3333.0 / 5000.0;

impl Session {
    /// The preferred heading at each candidate, where the bins around it give one.
    pub fn vector_field(&self, counts: &Counts) -> Vec<Option<f64>> {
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
            .vector_designs
            .get_or_init(|| self.candidates().iter().map(design).collect());
        designs
            .iter()
            .map(|anova| preferred_angle(&anova.means_hz(counts, 0)))
            .collect()
    }
}
