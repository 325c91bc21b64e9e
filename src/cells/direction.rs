//! Direction cells and place-like cells (Kunz et al. 2021, STAR Methods): each factor's F in
//! rate ~ place + direction, ranked among circular shifts.

use super::anova::Anova;
use super::bins::Counts;
use super::factor::preferred_angle;
use super::session::Session;
use crate::math::stats::{finite, permutation_p};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DirectionTest {
    pub p: f64,
    pub f: f64,
    pub preferred_deg: Option<f64>,
    /// Marginal means in levels of 30°, the first from −180° to −150°.
    pub rates_hz: Vec<Option<f64>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlaceTest {
    pub p: f64,
    pub f: f64,
}

impl Session {
    /// `None` without a heading, or where the path leaves F undefined.
    pub fn test_direction(&self, counts: &Counts, shifts: &[usize]) -> Option<DirectionTest> {
        let anova = self
            .has_heading()
            .then(|| Anova::new(&[&self.place], &self.direction))?;
        let (f, p) = ranked_f(&anova, counts, shifts)?;
        let rates_hz = anova.means_hz(counts, 0);
        Some(DirectionTest {
            p,
            f,
            preferred_deg: preferred_angle(&rates_hz).map(f64::to_degrees),
            rates_hz,
        })
    }

    /// Without a heading this is a one-way ANOVA. `None` where the path leaves F undefined.
    pub fn test_place(&self, counts: &Counts, shifts: &[usize]) -> Option<PlaceTest> {
        let (f, p) = ranked_f(&Anova::new(&[&self.direction], &self.place), counts, shifts)?;
        Some(PlaceTest { p, f })
    }
}

/// The observed F and its p among the shifts.
fn ranked_f(anova: &Anova, counts: &Counts, shifts: &[usize]) -> Option<(f64, f64)> {
    let observed = finite(anova.f(counts, 0))?;
    let null: Vec<f64> = shifts.iter().map(|&shift| anova.f(counts, shift)).collect();
    Some((observed, permutation_p(observed, &null)))
}
