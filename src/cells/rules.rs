//! Which rules the analyses follow: the sound defaults, or those of either study of Kunz et al. 2021.
//! `docs/cells.md` lists the differences.

use crate::data::Arena;
use crate::math::stats::permutation_p;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rules {
    #[default]
    Sound,
    /// The spatial reference memory task.
    Study1,
    /// The hybrid navigation and episodic memory task.
    Study2,
}

impl Rules {
    /// Each by its name in recipes and after `--preset`.
    pub const NAMED: [(&str, Self); 3] = [
        ("sound", Self::Sound),
        ("study1", Self::Study1),
        ("study2", Self::Study2),
    ];

    pub fn is_sound(self) -> bool {
        self == Self::Sound
    }

    /// The study's own arena, in its virtual units.
    pub fn arena(self) -> Option<Arena> {
        match self {
            Self::Sound => None,
            Self::Study1 => Arena::circle([0.0, 0.0], 5000.0).ok(),
            Self::Study2 => Arena::circle([370.0, 360.0], 50.0).ok(),
        }
    }

    /// How many surrogates stand for a round number: one more for the authors, as in 101, and by
    /// default one fewer, which makes p = 0.05 attainable.
    pub fn about(self, round: usize) -> usize {
        if self.is_sound() {
            round - 1
        } else {
            round + 1
        }
    }

    /// The circular shifts of each cell's tests, unless the user sets them.
    pub fn surrogates(self) -> usize {
        self.about(if self.is_sound() { 200 } else { 100 })
    }

    /// One-sided. The authors' is 1 − rank, which can be 0; the default counts the observation too.
    pub fn p<T: PartialOrd>(self, observed: T, null: &[T]) -> f64 {
        if self.is_sound() || null.is_empty() {
            return permutation_p(observed, null);
        }
        (null.len() - null.iter().filter(|&other| observed > *other).count()) as f64
            / null.len() as f64
    }

    /// Twice the smaller tail.
    pub fn two_tailed_p(self, observed: f64, null: &[f64]) -> f64 {
        (2.0 * self.p(observed, null).min(self.lower_p(observed, null))).min(1.0)
    }

    /// One-sided, for a value that is unusually small.
    pub fn lower_p(self, observed: f64, null: &[f64]) -> f64 {
        self.p(
            -observed,
            &null.iter().map(|value| -value).collect::<Vec<_>>(),
        )
    }

    /// The p of the heaviest cluster. The authors leave out the surrogates that have no cluster.
    pub fn cluster_p(self, mass: f64, null: &[f64]) -> f64 {
        if self.is_sound() {
            permutation_p(mass, null)
        } else {
            1.0 - cluster_rank(mass, null)
        }
    }

    /// The place grid's half-width in arena half-widths, and its squares per side.
    pub(super) fn place_grid(self) -> (f64, usize) {
        match self {
            Self::Sound => (1.0, 10),
            Self::Study1 => (0.9, 10),
            Self::Study2 => (1.2, 6),
        }
    }

    /// A study's lattice step, and how far out its candidates reach, in arena half-widths.
    pub(super) fn lattice(self) -> Option<(f64, f64)> {
        match self {
            Self::Sound => None,
            Self::Study1 => Some((900.0 / 5000.0, 5200.0 / 5000.0)),
            Self::Study2 => Some((10.0 / 50.0, 60.0 / 50.0)),
        }
    }

    /// What counts as moving: a speed in arena half-widths per second, or a turn in rad/s.
    /// Study 1's zero is exceeded by rounding alone.
    pub(super) fn least_movement(self) -> (f64, f64) {
        match self {
            Self::Sound => (0.001 / 5000.0, 1e-9),
            Self::Study1 => (0.001 / 5000.0, 0.0),
            Self::Study2 => (0.1 / 50.0, 0.01),
        }
    }
}

/// The authors' rank of a cluster's mass: the share of surrogates with a lighter cluster, among those
/// that have one. With few surrogates a strong cell can leave none of them a cluster.
pub fn cluster_rank(mass: f64, null: &[f64]) -> f64 {
    let rivals = null.iter().filter(|&&rival| rival > 0.0);
    match rivals.clone().count() {
        0 => f64::from(mass > 0.0),
        all => rivals.filter(|&&rival| rival < mass).count() as f64 / all as f64,
    }
}
