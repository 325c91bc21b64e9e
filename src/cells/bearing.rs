//! The published test for egocentric bearing cells (Kunz et al. 2021, STAR Methods): at every
//! candidate reference point, the bearing F of rate ~ place + direction + bearing, ranked among
//! circular shifts and corrected by cluster permutation.

use super::anova::{Anova, Controls, Projection, Term};
use super::bins::{BIN_SECONDS, Counts};
use super::cluster::ClusterTest;
use super::factor::{self, ANGLES, Factor, complete_rows, preferred_angle};
use super::session::Session;
use super::tally::{self, BinaryCounts, Tally};
use crate::data::{Invalid, require};
use crate::math::angle::distance;
use crate::math::stats::{argmax, finite};
use serde::{Deserialize, Serialize};

/// Ranks saturate, so the centroid of a larger field says more about the arena than about the cell.
const LARGEST_TELLING_FIELD: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BearingTest {
    /// (1 + surrogates whose heaviest cluster is at least as heavy) / (1 + surrogates).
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

/// What the test needs of behaviour at every candidate.
#[derive(Debug)]
pub(super) struct CandidateDesigns {
    /// Candidates that use the same rows share one entry, and usually all do.
    controls: Vec<Controls>,
    /// Each candidate's term, after the index of its controls.
    terms: Vec<(usize, Term)>,
    tallies: Vec<Tally>,
}

impl CandidateDesigns {
    fn new(session: &Session) -> Self {
        let mut designs = Self {
            controls: Vec::new(),
            terms: Vec::new(),
            tallies: Vec::new(),
        };
        let mut row_sets: Vec<Vec<bool>> = Vec::new();
        for points in session.candidates().chunks(tally::CANDIDATES) {
            let mut bearings = Vec::new();
            for &point in points {
                let bearing = session.bearing_factor(point);
                let rows = complete_rows(&[&session.place, &session.direction, &bearing]);
                let bearing = bearing.on(&rows);
                let shared = row_sets
                    .iter()
                    .position(|known| *known == rows)
                    .unwrap_or_else(|| {
                        designs
                            .controls
                            .push(Controls::new(&[&session.place, &session.direction], &rows));
                        row_sets.push(rows);
                        row_sets.len() - 1
                    });
                designs
                    .terms
                    .push((shared, designs.controls[shared].term(&bearing)));
                bearings.push(bearing);
            }
            designs.tallies.push(Tally::new(&bearings));
        }
        designs
    }

    /// One value per candidate, from its design and the level sums of the shifted spikes.
    fn map<T>(
        &self,
        (counts, binary): (&Counts, &BinaryCounts),
        shift: usize,
        value: impl Fn(&Term, &Controls, &Projection, &[f64]) -> T,
    ) -> Vec<T> {
        let projections: Vec<Projection> = self
            .controls
            .iter()
            .map(|c| c.project(counts, shift))
            .collect();
        let mut map = Vec::with_capacity(self.terms.len());
        for (tally, terms) in self
            .tallies
            .iter()
            .zip(self.terms.chunks(tally::CANDIDATES))
        {
            let sums = tally.sums(binary, shift);
            for ((shared, term), sums) in terms.iter().zip(sums.chunks(ANGLES)) {
                map.push(value(
                    term,
                    &self.controls[*shared],
                    &projections[*shared],
                    sums,
                ));
            }
        }
        map
    }
}

impl Session {
    fn bearing_factor(&self, point: [f64; 2]) -> Factor {
        Factor::bearing(&self.bins, &self.facing, point).well_sampled()
    }

    fn candidate_designs(&self) -> &CandidateDesigns {
        self.candidate_designs
            .get_or_init(|| CandidateDesigns::new(self))
    }

    /// The bearing F at every candidate for each shift of the spikes. Shift 0 is the observed map.
    pub fn f_maps(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<f64>> {
        let spikes = (counts, &BinaryCounts::new(counts));
        let map = |&shift: &usize| {
            self.candidate_designs()
                .map(spikes, shift, |term, _, projection, sums| {
                    term.f(projection, sums)
                })
        };
        shifts.iter().map(map).collect()
    }

    pub fn test_bearing(&self, counts: &Counts, shifts: &[usize]) -> Result<BearingTest, Invalid> {
        self.check_path()?;
        self.check_cell(counts)?;
        require!(
            !shifts.is_empty(),
            "The bearing test needs at least one shift."
        );
        let maps = self.f_maps(counts, &[&[0], shifts].concat());
        let candidates = self.candidates();
        let largest = argmax(maps[0].iter().copied()).ok_or_else(|| {
            Invalid("Its counts do not vary, so F is undefined at every candidate.".into())
        })?;
        let test = ClusterTest::new(&maps, &self.lattice);
        let bearings_deg = self.candidate_designs().map(
            (counts, &BinaryCounts::new(counts)),
            0,
            |term, controls, projection, sums| {
                preferred_angle(&term.means_hz(controls, projection, sums)).map(f64::to_degrees)
            },
        );

        let weight: f64 = test.field.iter().map(|&c| test.ranks[c]).sum();
        let weighted = |axis: usize| {
            test.field
                .iter()
                .map(|&c| test.ranks[c] * candidates[c][axis])
                .sum::<f64>()
        };
        let centroid =
            (!test.field.is_empty()).then(|| [weighted(0) / weight, weighted(1) / weight]);
        let nearest = centroid.and_then(|centroid| {
            // Whole units make equal distances equal, so that the first of them is taken.
            let closeness =
                |&c: &usize| -(distance(candidates[c], centroid) / self.lattice.step * 1e9).round();
            argmax(test.field.iter().map(closeness))
        });
        let point = centroid
            .filter(|_| test.field.len() <= LARGEST_TELLING_FIELD)
            .unwrap_or(candidates[largest]);

        Ok(BearingTest {
            p: test.p,
            published: test.cluster_rank > 0.95,
            cluster_rank: test.cluster_rank,
            candidates: candidates.to_vec(),
            f: maps[0].iter().copied().map(finite).collect(),
            centroid,
            centroid_preferred_deg: nearest.and_then(|member| bearings_deg[test.field[member]]),
            largest_f_at: candidates[largest],
            point,
            preferred_deg: self.tuning(counts, point).preferred_deg,
            ranks: test.ranks,
            bearings_deg,
            field: test.field,
        })
    }

    /// The tuning curve for any point, quick enough to follow a dragged one.
    pub fn tuning(&self, counts: &Counts, point: [f64; 2]) -> Tuning {
        let anova = Anova::new(&[&self.place, &self.direction], &self.bearing_factor(point));
        let rates_hz = anova.means_hz(counts, 0);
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
            preferred_deg: preferred_angle(&rates_hz).map(f64::to_degrees),
            f: finite(anova.f(counts, 0)),
            rates_hz,
        }
    }
}
