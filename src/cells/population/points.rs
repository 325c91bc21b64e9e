//! Where the reference points lie: towards the centre, together, near objects or towards landmarks.

use super::{Class, Cohort, Population, Reference};
use crate::cells::factor::{ANGLES, Factor};
use crate::cells::{CellReport, Rules};
use crate::math::angle::{distance, wrap};
use crate::math::counts::{
    ChiSquare, binomial_p, binomial_upper_p, fisher_upper_p, rayleigh_p, rayleigh_z,
};
use crate::math::random::Stream;
use crate::math::stats::{argmax, mean_of};
use rand::{RngExt, seq::SliceRandom};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

const RINGS: usize = 20;
/// Rivals of a point lie this much nearer to or farther from the centre, in arena half-widths.
const BAND: f64 = 450.0 / 5000.0;
const RIVALS: usize = 1000;

/// One of 20 rings of equal width out to the arena's half-width. Both p are times 20.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ring {
    pub cells: usize,
    /// The count expected from the ring's share of a disc, and the paper's two-sided binomial test of
    /// a count above it.
    pub by_area: f64,
    pub area_p: Option<f64>,
    /// The count expected from planted cells run through the same estimator, and Fisher's one-sided test.
    pub by_estimator: Option<f64>,
    pub estimator_p: Option<f64>,
}

/// Distances are from the centre, in arena half-widths.
pub fn centre_bias(distances: &[f64], planted: &[f64]) -> Vec<Ring> {
    let n = distances.len();
    let ring = |ring: usize| {
        let count = |all: &[f64]| {
            all.iter()
                .filter(|&&distance| (distance * RINGS as f64) as usize == ring)
                .count()
        };
        let (cells, area) = (
            count(distances),
            (2 * ring + 1) as f64 / (RINGS * RINGS) as f64,
        );
        let corrected = |p: f64| (p * RINGS as f64).min(1.0);
        Ring {
            cells,
            by_area: area * n as f64,
            area_p: (cells as f64 > area * n as f64).then(|| corrected(binomial_p(cells, n, area))),
            by_estimator: (!planted.is_empty())
                .then(|| (n * count(planted)) as f64 / planted.len() as f64),
            estimator_p: (!planted.is_empty())
                .then(|| corrected(fisher_upper_p([cells, n], [count(planted), planted.len()]))),
        }
    };
    (0..RINGS).map(ring).collect()
}

/// Whether directions favour some landmarks' sectors. A sector is what lies nearer to its landmark than
/// to any other. The authors test observed against rounded expected counts as two samples, which
/// about halves χ²; the default is goodness of fit.
pub fn landmark_test(directions: &[f64], landmarks: &[f64], rules: Rules) -> Option<ChiSquare> {
    const SPOKES: usize = 3600;
    let tally = |angles: &mut dyn Iterator<Item = f64>, weight: f64| {
        let mut counts = vec![0.0; landmarks.len()];
        angles
            .filter_map(|angle| {
                argmax(
                    landmarks
                        .iter()
                        .map(|landmark| -wrap(angle - landmark).abs()),
                )
            })
            .for_each(|sector| counts[sector] += weight);
        counts
    };
    let observed = tally(&mut directions.iter().copied(), 1.0);
    let expected = tally(
        &mut (0..SPOKES).map(|k| TAU * (k as f64 + 0.5) / SPOKES as f64),
        directions.len() as f64 / SPOKES as f64,
    );
    match rules.is_sound() {
        true => ChiSquare::fit(&observed, &expected),
        false => ChiSquare::two_rows([
            &observed,
            &expected
                .iter()
                .map(|count| count.round())
                .collect::<Vec<_>>(),
        ]),
    }
}

/// The mean distance between two different points of a group, averaged over the groups that have a pair.
pub(super) fn spread<'a>(groups: impl Iterator<Item = &'a [[f64; 2]]>) -> Option<f64> {
    let within = |points: &[[f64; 2]]| {
        let pairs = (0..points.len()).flat_map(|i| {
            points[..i]
                .iter()
                .map(move |&other| distance(points[i], other))
        });
        mean_of(pairs.map(|apart| (apart > 0.0).then_some(apart)))
    };
    mean_of(groups.map(within))
}

impl Cohort<'_> {
    /// A place in a cell's arena, from the centre in half-widths.
    pub(super) fn offset(&self, cell: &CellReport, place: [f64; 2]) -> [f64; 2] {
        let arena = self.session(cell).arena();
        [0, 1].map(|axis| (place[axis] - arena.centre()[axis]) / arena.half())
    }
}

impl Population {
    pub(super) fn add_points(&mut self, cohort: &Cohort, rng: &mut Stream) {
        let reference = |(index, cell): (usize, &CellReport)| {
            let test = cell
                .bearing
                .as_ref()
                .filter(|_| Class::Bearing.holds(cell, cohort.rules()) == Some(true))?;
            Some(Reference {
                cell: index,
                offset: cohort.offset(cell, test.point),
                preferred_deg: test.preferred_deg,
            })
        };
        let references: Vec<Reference> = cohort
            .cells
            .iter()
            .enumerate()
            .filter_map(reference)
            .collect();
        let (n, out) = (references.len(), |reference: &Reference| {
            distance(reference.offset, [0.0; 2])
        });
        let distances: Vec<f64> = references.iter().map(out).collect();
        self.rings = centre_bias(&distances, cohort.planted_distances);

        let central = |all: &[f64]| {
            [
                all.iter().filter(|&&distance| distance < 0.5).count(),
                all.len(),
            ]
        };
        let (own, planted) = (central(&distances), central(cohort.planted_distances));
        let question = format!(
            "Points in the inner half of the radius, against {} of {} planted cells",
            planted[0], planted[1]
        );
        self.add(
            "centre_bias",
            &question,
            n,
            (planted[1] > 0).then(|| {
                (
                    "cells".into(),
                    own[0] as f64,
                    Some(fisher_upper_p(own, planted)),
                )
            }),
        );
        let by_area = (
            "cells".into(),
            own[0] as f64,
            Some(binomial_p(own[0], n, 0.25)),
        );
        self.add(
            "centre_bias_by_area",
            "Points in the inner half of the radius, against a quarter of a disc",
            n,
            Some(by_area),
        );

        for (key, name, reach) in [
            ("all", "all", 0.0..f64::INFINITY),
            ("centre", "central", 0.0..0.5),
            ("periphery", "peripheral", 0.5..f64::INFINITY),
        ] {
            let angles = references
                .iter()
                .filter(|reference| reach.contains(&out(reference)))
                .filter_map(|reference| reference.preferred_deg);
            self.add_rayleigh(
                &format!("bearings_{key}"),
                &format!("Preferred bearings to {name} points"),
                angles,
            );
        }
        self.add_rayleigh(
            "headings",
            "Preferred headings of direction cells",
            cohort
                .members(Class::Direction)
                .filter_map(|cell| cell.direction.as_ref()?.preferred_deg),
        );

        self.add_togetherness(cohort, &references, rng);
        self.add_nearness(cohort, &references, rng);
        let directions: Vec<f64> = references
            .iter()
            .map(|reference| libm::atan2(reference.offset[1], reference.offset[0]))
            .collect();
        self.add_chi(
            "landmarks",
            "Directions of the points favour a landmark",
            n,
            landmark_test(&directions, &cohort.landmarks, cohort.rules()),
        );
        self.references = references;
    }

    fn add_rayleigh(&mut self, key: &str, subject: &str, angles_deg: impl Iterator<Item = f64>) {
        let angles: Vec<f64> = angles_deg.map(f64::to_radians).collect();
        for (suffix, claim, fold) in [
            ("", "cluster", 1.0),
            ("_twofold", "form two opposite clusters", 2.0),
        ] {
            let z = rayleigh_z(&angles, fold);
            self.add(
                &format!("{key}{suffix}"),
                &format!("{subject} {claim}"),
                angles.len(),
                (angles.len() > 1)
                    .then(|| ("Rayleigh z".into(), z, Some(rayleigh_p(z, angles.len())))),
            );
        }
    }

    /// Permutes which recording each point belongs to.
    fn add_togetherness(&mut self, cohort: &Cohort, references: &[Reference], rng: &mut Stream) {
        let sizes: Vec<usize> = references
            .chunk_by(|a, b| cohort.cells[a.cell].recording == cohort.cells[b.cell].recording)
            .map(<[_]>::len)
            .collect();
        let statistic = |mut points: &[[f64; 2]]| {
            spread(sizes.iter().filter_map(|&size| points.split_off(..size)))
        };
        let mut points: Vec<[f64; 2]> = references
            .iter()
            .map(|reference| reference.offset)
            .collect();
        let Some(observed) = statistic(&points).filter(|_| sizes.len() > 1) else {
            return;
        };
        let permuted = |_| {
            points.shuffle(rng);
            statistic(&points)
        };
        let p = cohort.rules().lower_p(
            observed,
            &(0..cohort.rules().about(1000))
                .filter_map(permuted)
                .collect::<Vec<_>>(),
        );
        self.add(
            "same_recording",
            "Points of one recording lie together",
            references.len(),
            Some(("mean distance (half-widths)".into(), observed, Some(p))),
        );
    }

    /// A point is close to an object if over 95% of the points about as far from the centre are farther.
    fn add_nearness(&mut self, cohort: &Cohort, references: &[Reference], rng: &mut Stream) {
        let is_close = |reference: &Reference| {
            let cell = &cohort.cells[reference.cell];
            let objects: Vec<[f64; 2]> = cohort
                .session(cell)
                .object_places()
                .into_iter()
                .flatten()
                .map(|place| cohort.offset(cell, place))
                .collect();
            let nearest = |point: [f64; 2]| {
                objects
                    .iter()
                    .map(|&object| distance(object, point))
                    .reduce(f64::min)
            };
            let (own, out) = (
                nearest(reference.offset)?,
                distance(reference.offset, [0.0; 2]),
            );
            let rival = |_| {
                let radius = rng
                    .random_range((out - BAND).max(0.0).powi(2)..(out + BAND).powi(2))
                    .sqrt();
                let (sin, cos) = libm::sincos(rng.random_range(0.0..TAU));
                nearest([radius * cos, radius * sin])
            };
            Some(
                100 * (0..RIVALS)
                    .filter_map(rival)
                    .filter(|&other| other > own)
                    .count()
                    > 95 * RIVALS,
            )
        };
        let outcomes: Vec<bool> = references.iter().filter_map(is_close).collect();
        let close = outcomes.iter().filter(|&&close| close).count();
        let outcome = (
            "cells".into(),
            close as f64,
            Some(binomial_upper_p(close, outcomes.len(), 0.05)),
        );
        self.add(
            "near_objects",
            "More than 5% of the points lie close to an object",
            outcomes.len(),
            Some(outcome),
        );
    }
}

/// How many angles fall into each level of 30°, from −180°.
pub fn angle_counts(angles_deg: impl Iterator<Item = f64>) -> Vec<f64> {
    Factor::of_angles(angles_deg.map(f64::to_radians), ANGLES).occupancy()
}
