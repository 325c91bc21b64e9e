//! One path, prepared once for every cell recorded on it.

use super::anova::Anova;
use super::bearing::CandidateDesigns;
use super::bins::{BIN_SECONDS, Bins, Counts};
use super::factor::{self, ANGLES, Factor, complete_rows};
use super::lattice::Lattice;
use super::verdict::Regressors;
use crate::data::{Arena, Invalid, Parameter, Track, require};
use crate::math::{linalg::top_eigen, random::Stream};
use std::sync::OnceLock;

pub const SURROGATES: Parameter = Parameter {
    key: "surrogates",
    label: "Surrogates",
    unit: "shifts",
    help: "Circular shifts of each spike train. The smallest possible p is 1 / (shifts + 1).",
    min: 19.0,
    max: 9999.0,
    step: 1.0,
    whole: true,
    default: 199.0,
};

/// Cells below this rate are not tested.
const LEAST_RATE_HZ: f64 = 0.1;
/// Bearing is not tested on fewer usable bins, well-sampled place squares or direction levels.
const LEAST_BINS: usize = 600;
const LEAST_PLACES: usize = 20;
const LEAST_DIRECTIONS: usize = 8;
/// Nor on a path whose spread across is less than this share of its spread along.
const LEAST_BREADTH: f64 = 0.2;

/// The analyses are its methods. Each builds what depends on behaviour alone when first called.
#[derive(Debug)]
pub struct Session {
    pub(super) arena: Arena,
    pub(super) bins: Bins,
    pub(super) lattice: Lattice,
    pub(super) facing: Vec<[f64; 2]>,
    pub(super) place: Factor,
    pub(super) direction: Factor,
    has_heading: bool,
    pub(super) candidate_designs: OnceLock<CandidateDesigns>,
    pub(super) vector_designs: OnceLock<Vec<Anova>>,
    pub(super) regressors: OnceLock<Regressors>,
}

impl Session {
    pub fn new(track: &Track, arena: &Arena) -> Self {
        let bins = Bins::new(track, arena.half());
        let has_heading = track.heading().is_some();
        // Without a heading all bins share one level, which then stands for the constant term.
        let direction = Factor::direction(&bins);
        Self {
            arena: arena.clone(),
            lattice: Lattice::new(arena),
            facing: factor::facing(&bins),
            place: Factor::place(&bins, arena).well_sampled(),
            direction: if has_heading {
                direction.well_sampled()
            } else {
                direction
            },
            bins,
            has_heading,
            candidate_designs: OnceLock::new(),
            vector_designs: OnceLock::new(),
            regressors: OnceLock::new(),
        }
    }

    pub fn bins(&self) -> &Bins {
        &self.bins
    }

    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    pub fn has_heading(&self) -> bool {
        self.has_heading
    }

    /// The candidate reference points, by rising x and within each x by rising y.
    pub fn candidates(&self) -> &[[f64; 2]] {
        &self.lattice.points
    }

    /// The distance between neighbouring candidates.
    pub fn candidate_step(&self) -> f64 {
        self.lattice.step
    }

    /// The share of the kept bins that lie outside the arena by more than half a lattice step.
    pub fn share_outside(&self) -> f64 {
        let outside = |&&position: &&[f64; 2]| {
            self.arena.distance_outside(position) > self.lattice.step / 2.0
        };
        self.bins.positions().iter().filter(outside).count() as f64 / self.bins.len().max(1) as f64
    }

    /// Refuses a path on which bearing cannot be told from place and direction.
    pub fn check_path(&self) -> Result<(), Invalid> {
        require!(
            self.has_heading,
            "There is no heading, so bearing and direction cannot be tested."
        );
        let usable = complete_rows(&[&self.place, &self.direction])
            .iter()
            .filter(|&&row| row)
            .count();
        let visited = |factor: &Factor| {
            factor
                .occupancy()
                .iter()
                .filter(|&&bins| bins > 0.0)
                .count()
        };
        let (places, directions, breadth) = (
            visited(&self.place),
            visited(&self.direction),
            self.breadth(),
        );
        require!(
            self.bins.len() < LEAST_BINS || breadth >= LEAST_BREADTH,
            "The path is too narrow for the bearing test: it is {:.0}% as wide as it is long, like a linear track.",
            100.0 * breadth
        );
        require!(
            usable >= LEAST_BINS && places >= LEAST_PLACES && directions >= LEAST_DIRECTIONS,
            "The path is too sparse for the bearing test: it has {:.0} s of usable movement, and five visits to \
             {places} of {} place squares and {directions} of {ANGLES} directions. The test needs {:.0} s, \
             {LEAST_PLACES} squares and {LEAST_DIRECTIONS} directions. Check the arena and the units.",
            usable as f64 * BIN_SECONDS,
            self.place.size,
            LEAST_BINS as f64 * BIN_SECONDS
        );
        require!(
            !self.lattice.points.is_empty(),
            "The arena holds no candidate point. Draw it wider."
        );
        Ok(())
    }

    /// Refuses a cell that fires too seldom to be tested.
    pub fn check_cell(&self, counts: &Counts) -> Result<(), Invalid> {
        require!(self.bins.len() > 1, "The path has no tracked movement.");
        require!(
            counts.total() > 0,
            "It has no spikes during tracked movement."
        );
        require!(
            counts.rate_hz() >= LEAST_RATE_HZ,
            "It fires at {:.3} Hz during movement, and the tests need {LEAST_RATE_HZ} Hz.",
            counts.rate_hz()
        );
        Ok(())
    }

    /// Distinct shifts drawn uniformly from 1 to N − 1; all of them if there are too few.
    pub fn draw_shifts(&self, surrogates: usize, rng: &mut Stream) -> Vec<usize> {
        let possible = self.bins.len().saturating_sub(1);
        let drawn = rand::seq::index::sample(rng, possible, surrogates.min(possible));
        drawn.into_iter().map(|shift| shift + 1).collect()
    }

    /// The standard deviation of the positions along their minor axis over that along the major one.
    fn breadth(&self) -> f64 {
        let positions = self.bins.positions();
        let mean = [0, 1]
            .map(|axis| positions.iter().map(|p| p[axis]).sum::<f64>() / positions.len() as f64);
        let moment = |k: usize| {
            positions
                .iter()
                .map(|p| (p[k / 2] - mean[k / 2]) * (p[k % 2] - mean[k % 2]))
                .sum()
        };
        let scatter: Vec<f64> = (0..4).map(moment).collect();
        let total = scatter[0] + scatter[3];
        let (along, _) = top_eigen(scatter, 2);
        ((total - along) / along).max(0.0).sqrt()
    }
}
