//! The bearing ANOVA at many points at once, for any number of cells and shifts.

use super::Counts;
use super::anova::{Controls, Projection, Term};
use super::factor::{ANGLES, Factor, complete_rows};
use super::tally::Tally;
use crate::math::lanes::Operator;
use wide::f64x4;

/// What the ANOVA needs of behaviour at every point.
#[derive(Debug)]
pub struct CandidateDesigns {
    /// Points that use the same rows share one entry, and usually all do.
    controls: Vec<Controls>,
    /// For each point the index of its controls, its term, and that term's matrix.
    terms: Vec<(usize, Term, Operator<f64x4>)>,
    /// The bearing at each point, and then the factors of each entry of `controls`.
    tally: Tally,
}

impl CandidateDesigns {
    /// `bearings` yields each point's bearing levels.
    pub fn new(factors: &[&Factor], bearings: impl Iterator<Item = Factor>) -> Self {
        let mut bearings: Vec<Factor> = bearings.map(Factor::well_sampled).collect();
        let (mut controls, mut terms, mut row_sets) = (Vec::new(), Vec::new(), Vec::new());
        for bearing in &mut bearings {
            let rows = complete_rows(&[factors, &[bearing]].concat());
            *bearing = bearing.on(&rows);
            let known = row_sets.iter().position(|known| *known == rows);
            let shared = known.unwrap_or_else(|| {
                controls.push(Controls::new(factors, &rows));
                row_sets.push(rows);
                row_sets.len() - 1
            });
            let term = controls[shared].term(bearing);
            let operator = Operator::new(&term.matrix());
            terms.push((shared, term, operator));
        }
        let counted = bearings
            .iter()
            .chain(controls.iter().flat_map(Controls::factors));
        Self {
            tally: Tally::new(&Vec::from_iter(counted)),
            controls,
            terms,
        }
    }

    /// The F at every point, for each shift of the spikes.
    pub fn f_maps(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<f64>> {
        /// Shifts per pass, which bounds the memory of their sums and projections.
        const PASS: usize = 256;
        let pass = |shifts| self.f_maps_at_once(counts, shifts);
        shifts.chunks(PASS).flat_map(pass).collect()
    }

    /// Four shifts go side by side, and each point's matrix serves all shifts while it is in cache.
    fn f_maps_at_once(&self, counts: &Counts, shifts: &[usize]) -> Vec<Vec<f64>> {
        let sums = self.tally.sums(counts, shifts);
        let project = |shared: usize| {
            let each = sums.iter().zip(shifts);
            each.map(|(sums, &shift)| self.project(shared, sums, counts, shift))
                .collect()
        };
        let projections: Vec<Vec<Projection>> = (0..self.controls.len()).map(project).collect();
        let pack = |four: &[Projection]| {
            let coordinate = |k| side_by_side(four, |one| one.coordinates[k]);
            (0..four[0].coordinates.len()).map(coordinate).collect()
        };
        let mut inputs: Vec<Vec<Vec<f64x4>>> = projections
            .iter()
            .map(|all| all.chunks(4).map(pack).collect())
            .collect();
        let mut maps = vec![vec![0.0; self.terms.len()]; shifts.len()];
        for (point, (shared, term, operator)) in self.terms.iter().enumerate() {
            let mut results = maps.iter_mut().zip(&projections[*shared]);
            for (input, four) in inputs[*shared].iter_mut().zip(sums.chunks(4)) {
                let levels = point * ANGLES..(point + 1) * ANGLES;
                input.extend(levels.map(|level| side_by_side(four, |one| one[level].into())));
                let own = operator.apply(input).into_iter();
                let explained = own.fold(f64x4::ZERO, |sum, own| sum + own * own);
                input.truncate(input.len() - ANGLES);
                for (explained, (map, projection)) in
                    explained.to_array().into_iter().zip(&mut results)
                {
                    map[point] = term.f_of(projection, explained);
                }
            }
        }
        maps
    }

    /// The tuning curve at every point.
    pub fn curves_hz(&self, counts: &Counts) -> Vec<Vec<Option<f64>>> {
        let sums = self.tally.sums(counts, &[0]).concat();
        let project = |shared| self.project(shared, &sums, counts, 0);
        let projections: Vec<Projection> = (0..self.controls.len()).map(project).collect();
        let each = self.terms.iter().zip(sums.as_chunks::<ANGLES>().0);
        each.map(|((shared, term, _), sums)| {
            let sums = sums.map(f64::from);
            term.means_hz(&self.controls[*shared], &projections[*shared], &sums)
        })
        .collect()
    }

    /// Projects on one entry of `controls`, given the tally's sums for this shift.
    fn project(&self, shared: usize, sums: &[u32], counts: &Counts, shift: usize) -> Projection {
        let controls = &self.controls[shared];
        let levels = controls.levels();
        let own = &sums[self.terms.len() * ANGLES + shared * levels..][..levels];
        controls.project(own.iter().copied().map(f64::from).collect(), counts, shift)
    }
}

/// A value of each of up to four items, as the lanes of a vector. Spare lanes repeat the last.
#[inline]
fn side_by_side<T>(items: &[T], value: impl Fn(&T) -> f64) -> f64x4 {
    let lane = |lane: usize| value(&items[lane.min(items.len() - 1)]);
    f64x4::from([lane(0), lane(1), lane(2), lane(3)])
}
