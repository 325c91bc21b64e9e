//! The bearing ANOVA at many points at once, for any number of cells and shifts.

use super::Counts;
use super::anova::{Controls, Projection, Term};
use super::factor::{ANGLES, Factor, complete_rows};
use super::tally::{self, BinaryCounts, Tally};

/// What the ANOVA needs of behaviour at every point.
#[derive(Debug, Default)]
pub struct CandidateDesigns {
    /// Points that use the same rows share one entry, and usually all do.
    controls: Vec<Controls>,
    /// Each point's term, after the index of its controls.
    terms: Vec<(usize, Term)>,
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
                designs
                    .terms
                    .push((shared, designs.controls[shared].term(bearing)));
            }
            designs.tallies.push(Tally::new(&batch));
        }
    }

    /// The F at every point, for each shift of the spikes.
    pub fn f_maps(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<f64>> {
        let binary = BinaryCounts::new(counts);
        shifts
            .iter()
            .map(|&shift| {
                self.map(counts, &binary, shift, |term, _, projection, sums| {
                    term.f(projection, sums)
                })
            })
            .collect()
    }

    /// The tuning curve at every point.
    pub fn curves_hz(&self, counts: &Counts) -> Vec<Vec<Option<f64>>> {
        self.map(counts, &BinaryCounts::new(counts), 0, Term::means_hz)
    }

    fn map<T>(
        &self,
        counts: &Counts,
        binary: &BinaryCounts,
        shift: usize,
        value: impl Fn(&Term, &Controls, &Projection, &[f64]) -> T,
    ) -> Vec<T> {
        let projections: Vec<Projection> = self
            .controls
            .iter()
            .map(|controls| controls.project(counts, shift))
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
