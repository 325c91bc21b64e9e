//! The published test for egocentric bearing cells (Kunz et al. 2021, STAR Methods): at every
//! candidate reference point, the bearing F of rate ~ place + direction + bearing, ranked among
//! circular shifts and corrected by cluster permutation.

use super::candidates::CandidateDesigns;
use super::cluster::ClusterTest;
use super::factor::{self, ANGLES};
use super::{BIN_SECONDS, Counts, Session};
use crate::data::{Invalid, require};
use crate::math::stats::{argmax, finite};
use serde::{Deserialize, Serialize};

/// Ranks saturate, so the centroid of a larger field says more about the arena than about the cell.
const LARGEST_TELLING_FIELD: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BearingTest {
    /// (1 + surrogates whose heaviest cluster is at least as heavy) / (1 + surrogates).
    /// Under a study's preset it is 1 − `cluster_rank`.
    pub p: f64,
    /// The paper's decision: `cluster_rank` exceeds 0.95.
    pub published: bool,
    /// The share of surrogates with a lighter cluster, among those that have one.
    pub cluster_rank: f64,
    pub candidates: Vec<[f64; 2]>,
    /// The bearing F at each candidate.
    pub f: Vec<Option<f64>>,
    /// The share of surrogates with a smaller F at each candidate.
    pub ranks: Vec<f64>,
    /// The preferred bearing to each candidate.
    pub bearings_deg: Vec<Option<f64>>,
    /// The reference field, as indices of candidates.
    pub field: Vec<usize>,
    /// The paper's estimate: the field's centroid, weighted by rank.
    pub centroid: Option<[f64; 2]>,
    /// The paper's preferred bearing: that to the field's member nearest the centroid.
    pub centroid_preferred_deg: Option<f64>,
    /// The candidate with the largest F.
    pub largest_f_at: [f64; 2],
    /// The best estimate: the centroid of a field of 1 to 40 candidates, and else `largest_f_at`.
    /// In a report that has a verdict, it is the verdict's point. A study's preset keeps the centroid.
    pub point: [f64; 2],
    /// The preferred bearing to `point`.
    pub preferred_deg: Option<f64>,
}

/// Firing against bearing to one point, with place and direction held level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    pub point: [f64; 2],
    /// The centres of the levels, which are 30° wide.
    pub centres_deg: Vec<f64>,
    /// Marginal means, which can be negative.
    pub rates_hz: Vec<Option<f64>>,
    pub occupancy_s: Vec<f64>,
    pub preferred_deg: Option<f64>,
    pub f: Option<f64>,
}

impl Session {
    fn candidate_designs(&self) -> &CandidateDesigns {
        let bearings = self
            .candidates()
            .iter()
            .map(|&point| self.voted_bearing(point));
        self.cache
            .candidates
            .get_or_init(|| CandidateDesigns::new(&[&self.place, &self.direction], bearings))
    }

    /// The bearing F at every candidate for each shift of the spikes. Shift 0 is the observed map.
    pub fn f_maps(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<f64>> {
        self.candidate_designs().f_maps(counts, shifts)
    }

    pub fn test_bearing(&self, counts: &Counts, shifts: &[usize]) -> Result<BearingTest, Invalid> {
        self.check_path()?;
        self.check_cell(counts)?;
        require!(
            !shifts.is_empty(),
            "The bearing test needs at least one shift."
        );
        let maps = self.f_maps(counts, &[&[0], shifts].concat());
        let largest = argmax(maps[0].iter().copied()).ok_or_else(|| {
            Invalid("Its counts do not vary, so F is undefined at every candidate.".into())
        })?;
        let (test, largest_f_at) = (
            ClusterTest::new(&maps, &self.lattice),
            self.candidates()[largest],
        );
        let bearings_deg: Vec<_> = self
            .candidate_designs()
            .curves_hz(counts)
            .iter()
            .map(|curve| self.preferred_deg(curve))
            .collect();
        let centroid = self.lattice.centroid(&test.field, &test.ranks);
        let centroid_preferred_deg = centroid
            .and_then(|centroid| bearings_deg[self.lattice.nearest(&test.field, centroid)?]);
        let (point, preferred_deg) = match centroid {
            Some(centroid) if !self.rules.is_sound() => (centroid, centroid_preferred_deg),
            Some(centroid) if test.field.len() <= LARGEST_TELLING_FIELD => {
                (centroid, self.tuning(counts, centroid).preferred_deg)
            }
            _ => (largest_f_at, bearings_deg[largest]),
        };
        Ok(BearingTest {
            p: test.p,
            published: test.published(),
            cluster_rank: test.cluster_rank,
            candidates: self.candidates().to_vec(),
            f: maps[0].iter().copied().map(finite).collect(),
            ranks: test.ranks,
            bearings_deg,
            field: test.field,
            centroid,
            centroid_preferred_deg,
            largest_f_at,
            point,
            preferred_deg,
        })
    }

    /// The tuning curve for any point, quick enough to follow a dragged one.
    pub fn tuning(&self, counts: &Counts, point: [f64; 2]) -> Tuning {
        let anova = self.three_way(self.voted_bearing(point));
        let fit = anova.fit(counts);
        let rates_hz = fit.means_hz();
        Tuning {
            point,
            centres_deg: (0..ANGLES)
                .map(|level| factor::centre(level).to_degrees().round())
                .collect(),
            occupancy_s: anova
                .occupancy()
                .iter()
                .map(|bins| bins * BIN_SECONDS)
                .collect(),
            preferred_deg: self.preferred_deg(&rates_hz),
            f: finite(fit.f()),
            rates_hz,
        }
    }
}
