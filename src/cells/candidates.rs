//! The bearing ANOVA at many points at once, for any number of cells and shifts.

use super::Counts;
use super::anova::{Controls, Projection, Term};
use super::factor::{ANGLES, Factor, complete_rows};
use super::tally::{self, BinaryCounts, Tally};
use crate::math::lanes::Operator;
use wide::f64x4;

/// What the ANOVA needs of behaviour at every point.
#[derive(Debug, Default)]
pub struct CandidateDesigns {
    /// Points that use the same rows share one entry, and usually all do.
    controls: Vec<Controls>,
    /// For each point the index of its controls, its term, and that term's matrix.
    terms: Vec<(usize, Term, Operator<f64x4>)>,
    tallies: Vec<Tally>,
}

impl CandidateDesigns {
    /// `bearings` yields each point's bearing levels.
    pub fn new(controls: &[&Factor], mut bearings: impl Iterator<Item = Factor>) -> Self {
        let (mut designs, mut row_sets) = (Self::default(), Vec::<Vec<bool>>::new());
        loop {
            let mut batch: Vec<Factor> = bearings
                .by_ref()
                .take(tally::CANDIDATES)
                .map(Factor::well_sampled)
                .collect();
            if batch.is_empty() {
                return designs;
            }
            for bearing in &mut batch {
                let rows = complete_rows(&[controls, &[bearing]].concat());
                *bearing = bearing.on(&rows);
                let shared = row_sets
                    .iter()
                    .position(|known| *known == rows)
                    .unwrap_or_else(|| {
                        designs.controls.push(Controls::new(controls, &rows));
                        row_sets.push(rows);
                        row_sets.len() - 1
                    });
                let term = designs.controls[shared].term(bearing);
                let operator = Operator::new(&term.matrix());
                designs.terms.push((shared, term, operator));
            }
            designs.tallies.push(Tally::new(&batch));
        }
    }

    /// The F at every point, for each shift of the spikes. Four shifts go side by side, and each tally
    /// serves all shifts while it is in cache.
    pub fn f_maps(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<f64>> {
        /// Shifts per pass, which bounds the memory of their projections.
        const PASS: usize = 256;
        let (binary, mut maps) = (
            BinaryCounts::new(counts),
            vec![Vec::with_capacity(self.terms.len()); shifts.len()],
        );
        for (shifts, maps) in shifts.chunks(PASS).zip(maps.chunks_mut(PASS)) {
            let project = |controls: &Controls| {
                shifts
                    .iter()
                    .map(|&shift| controls.project(counts, shift))
                    .collect()
            };
            let projections: Vec<Vec<Projection>> = self.controls.iter().map(project).collect();
            let pack = |four: &[Projection]| {
                side_by_side(
                    &four
                        .iter()
                        .map(|one| &one.coordinates[..])
                        .collect::<Vec<_>>(),
                )
            };
            let mut inputs: Vec<Vec<Vec<f64x4>>> = projections
                .iter()
                .map(|all| all.chunks(4).map(pack).collect())
                .collect();
            for (tally, terms) in self
                .tallies
                .iter()
                .zip(self.terms.chunks(tally::CANDIDATES))
            {
                for (four, (shifts, maps)) in shifts.chunks(4).zip(maps.chunks_mut(4)).enumerate() {
                    let sums: Vec<[f64; 256]> = shifts
                        .iter()
                        .map(|&shift| tally.sums(&binary, shift))
                        .collect();
                    let sums = side_by_side(&sums.iter().map(|one| &one[..]).collect::<Vec<_>>());
                    for ((shared, term, operator), sums) in terms.iter().zip(sums.chunks(ANGLES)) {
                        let input = &mut inputs[*shared][four];
                        input.extend(sums);
                        let explained = operator
                            .apply(input)
                            .into_iter()
                            .fold(f64x4::ZERO, |sum, own| sum + own * own);
                        input.truncate(input.len() - ANGLES);
                        for ((map, projection), explained) in maps
                            .iter_mut()
                            .zip(&projections[*shared][4 * four..])
                            .zip(explained.to_array())
                        {
                            map.push(term.f_of(projection, explained));
                        }
                    }
                }
            }
        }
        maps
    }

    /// The tuning curve at every point.
    pub fn curves_hz(&self, counts: &Counts) -> Vec<Vec<Option<f64>>> {
        let binary = BinaryCounts::new(counts);
        let projections: Vec<Projection> = self
            .controls
            .iter()
            .map(|controls| controls.project(counts, 0))
            .collect();
        let sums: Vec<f64> = self
            .tallies
            .iter()
            .flat_map(|tally| {
                tally
                    .sums(&binary, 0)
                    .into_iter()
                    .take(tally::CANDIDATES * ANGLES)
            })
            .collect();
        let each = self.terms.iter().zip(sums.chunks(ANGLES));
        each.map(|((shared, term, _), sums)| {
            term.means_hz(&self.controls[*shared], &projections[*shared], sums)
        })
        .collect()
    }
}

/// Up to four vectors of one length, as the lanes of one. Spare lanes repeat the last.
fn side_by_side(vectors: &[&[f64]]) -> Vec<f64x4> {
    let lanes = [0, 1, 2, 3].map(|lane| vectors[lane.min(vectors.len() - 1)]);
    (0..lanes[0].len())
        .map(|k| f64x4::from([lanes[0][k], lanes[1][k], lanes[2][k], lanes[3][k]]))
        .collect()
}
