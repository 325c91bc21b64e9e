//! Main-effects ANOVA with Type II sums of squares, from level sums (Kunz et al. 2021, STAR Methods).
//!
//! With X the indicator columns of the controls and then of the tested factor, and L Lᵀ = XᵀX, the
//! entries of t = L⁻¹Xᵀy are the coordinates of y on an orthonormal basis built in that order. The
//! tested factor's sum of squares is therefore the sum of its own t², and the residual's is
//! yᵀy − Σt². L depends on behaviour alone, so a shifted spike train costs only its level sums.

use super::factor::{Factor, MISSING, complete_rows};
use super::tally::Tally;
use super::{BIN_SECONDS, Counts};
use crate::math::linalg::{Cholesky, dot};

/// The factors that a test controls for, on the rows that it uses.
#[derive(Debug)]
pub struct Controls {
    factors: Vec<Factor>,
    occupancy: Vec<Vec<f64>>,
    cholesky: Cholesky,
}

/// One spike train's coordinates on the controls.
pub struct Projection {
    pub coordinates: Vec<f64>,
    /// The sum of squares that the controls leave.
    unexplained: f64,
}

/// The tested factor, on the rows of the [`Controls`] that it was made from.
#[derive(Debug)]
pub struct Term {
    occupancy: Vec<f64>,
    cholesky: Cholesky,
    /// Degrees of freedom of the factor and of the residual.
    freedom: [usize; 2],
}

impl Controls {
    /// Every factor must have a level in each of `rows`.
    pub fn new(factors: &[&Factor], rows: &[bool]) -> Self {
        let factors: Vec<Factor> = factors.iter().map(|factor| factor.on(rows)).collect();
        let occupancy: Vec<Vec<f64>> = factors.iter().map(Factor::occupancy).collect();
        let lower =
            (0..factors.len()).flat_map(|k| gram_rows(&factors[..k], &factors[k], &occupancy[k]));
        let cholesky = Cholesky::new(lower);
        Self {
            factors,
            occupancy,
            cholesky,
        }
    }

    /// `factor` must have a level in exactly the rows of the controls.
    pub fn term(&self, factor: &Factor) -> Term {
        let occupancy = factor.occupancy();
        let cholesky = self
            .cholesky
            .extension(gram_rows(&self.factors, factor, &occupancy));
        let rows = occupancy.iter().sum::<f64>() as usize;
        let added = cholesky.rank();
        let freedom = [added, rows.saturating_sub(self.cholesky.rank() + added)];
        Term {
            occupancy,
            cholesky,
            freedom,
        }
    }

    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    /// How many levels the factors have in all.
    pub fn levels(&self) -> usize {
        self.factors.iter().map(|factor| factor.size).sum()
    }

    /// `sums` holds the shifted spikes' level sums, for each factor in turn.
    pub fn project(&self, sums: Vec<f64>, counts: &Counts, shift: usize) -> Projection {
        // Σ c² = Σ c + Σ c(c − 1), and few bins count in the second.
        let first = &self.factors[0];
        let spikes: f64 = sums[..first.size].iter().sum();
        let pairs: u64 = counts
            .crowded(shift)
            .filter(|&(bin, _)| first.levels[bin] != MISSING)
            .map(|(_, count)| u64::from(count) * u64::from(count - 1))
            .sum();
        let mut coordinates = sums;
        self.cholesky.forward(&mut coordinates);
        Projection {
            unexplained: spikes + pairs as f64 - dot(&coordinates, &coordinates),
            coordinates,
        }
    }
}

impl Term {
    /// From the controls' coordinates followed by the level sums, it gives the factor's own coordinates.
    pub fn matrix(&self) -> Vec<Vec<f64>> {
        self.cholesky.forward_matrix()
    }

    /// F from the sum of the squares of those. NaN where the design or the spikes leave it undefined.
    pub fn f_of(&self, controls: &Projection, explained: f64) -> f64 {
        let residual = controls.unexplained - explained;
        let [added, left] = self.freedom.map(|freedom| freedom as f64);
        if added > 0.0 && left > 0.0 && residual > 1e-6 {
            (explained / added) / (residual / left)
        } else {
            f64::NAN
        }
    }

    /// The population marginal mean of each level in Hz: its prediction, averaged with equal weights
    /// over the levels of each control. Missing for a dropped level, and for all levels where the
    /// design cannot estimate them.
    pub fn means_hz(
        &self,
        controls: &Controls,
        projection: &Projection,
        sums: &[f64],
    ) -> Vec<Option<f64>> {
        let present = |occupancy: &[f64]| occupancy.iter().filter(|&&bins| bins > 0.0).count();
        let columns =
            present(&self.occupancy) + controls.occupancy.iter().map(|o| present(o)).sum::<usize>();
        let estimable =
            controls.cholesky.rank() + self.cholesky.rank() + controls.factors.len() == columns;

        let mut coefficients = self.coordinates(projection, sums);
        self.cholesky.backward(&mut coefficients);
        controls.cholesky.backward(&mut coefficients);
        let (mut rest, mut offset) = (&coefficients[..], 0.0);
        for occupancy in &controls.occupancy {
            let (own, later) = rest.split_at(occupancy.len());
            offset += own.iter().sum::<f64>() / present(occupancy) as f64;
            rest = later;
        }
        let mean = |(effect, &bins): (&f64, &f64)| {
            (estimable && bins > 0.0).then(|| (effect + offset) / BIN_SECONDS)
        };
        rest.iter().zip(&self.occupancy).map(mean).collect()
    }

    /// How many bins have each level.
    pub fn occupancy(&self) -> &[f64] {
        &self.occupancy
    }

    fn coordinates(&self, controls: &Projection, sums: &[f64]) -> Vec<f64> {
        let mut coordinates = [&controls.coordinates, sums].concat();
        self.cholesky.forward(&mut coordinates);
        coordinates
    }
}

/// One factor tested beside its controls, on the bins where all of them have a level.
#[derive(Debug)]
pub struct Anova {
    controls: Controls,
    factor: Factor,
    term: Term,
}

impl Anova {
    pub fn new(controls: &[&Factor], tested: &Factor) -> Self {
        let rows = complete_rows(&[controls, &[tested]].concat());
        let (controls, factor) = (Controls::new(controls, &rows), tested.on(&rows));
        Self {
            term: controls.term(&factor),
            controls,
            factor,
        }
    }

    pub fn fit(&self, counts: &Counts) -> Fit<'_> {
        let sums = |factor: &Factor| factor.sums(counts.shifted(0));
        let controls = self.controls.factors.iter().flat_map(sums);
        Fit {
            anova: self,
            projection: self.controls.project(controls.collect(), counts, 0),
            sums: sums(&self.factor),
        }
    }

    /// The fit after each shift of the spikes.
    pub fn fits(&self, counts: &Counts, shifts: &[usize]) -> Vec<Fit<'_>> {
        let factors = Vec::from_iter(self.controls.factors.iter().chain([&self.factor]));
        let fit = |(sums, &shift): (Vec<u32>, &usize)| {
            let mut sums = sums.into_iter().map(f64::from);
            let controls = sums.by_ref().take(self.controls.levels()).collect();
            Fit {
                anova: self,
                projection: self.controls.project(controls, counts, shift),
                sums: sums.take(self.factor.size).collect(),
            }
        };
        let sums = Tally::new(&factors).sums(counts, shifts);
        sums.into_iter().zip(shifts).map(fit).collect()
    }

    pub fn occupancy(&self) -> &[f64] {
        self.term.occupancy()
    }

    /// Which bins the model uses.
    pub fn rows(&self) -> Vec<bool> {
        complete_rows(&[&self.factor])
    }

    /// What the model leaves of any values. It is 0 in the bins that the model does not use.
    pub fn residuals(&self, values: &[f64]) -> Vec<f64> {
        let mut columns = vec![Vec::new(); values.len()];
        let mut width = 0;
        for factor in self.controls.factors.iter().chain([&self.factor]) {
            let used = columns
                .iter_mut()
                .zip(&factor.levels)
                .filter(|(_, level)| **level != MISSING);
            used.for_each(|(columns, &level)| columns.push(width + usize::from(level)));
            width += factor.size;
        }
        let mut effects = vec![0.0; width];
        columns.iter().zip(values).for_each(|(columns, value)| {
            columns.iter().for_each(|&column| effects[column] += value)
        });
        self.controls.cholesky.forward(&mut effects);
        self.term.cholesky.solve(&mut effects);
        self.controls.cholesky.backward(&mut effects);
        let residual = |(columns, value): (&Vec<usize>, &f64)| {
            f64::from(!columns.is_empty())
                * (value - columns.iter().map(|&column| effects[column]).sum::<f64>())
        };
        columns.iter().zip(values).map(residual).collect()
    }
}

/// An [`Anova`] of one spike train at one shift.
pub struct Fit<'a> {
    anova: &'a Anova,
    projection: Projection,
    /// Of the tested factor's levels.
    sums: Vec<f64>,
}

impl Fit<'_> {
    /// NaN where the design or the spikes leave it undefined.
    pub fn f(&self) -> f64 {
        self.anova.term.f_of(&self.projection, self.explained())
    }

    pub fn means_hz(&self) -> Vec<Option<f64>> {
        let Anova { controls, term, .. } = self.anova;
        term.means_hz(controls, &self.projection, &self.sums)
    }

    /// The residual sum of squares.
    pub fn unexplained(&self) -> f64 {
        self.projection.unexplained - self.explained()
    }

    fn explained(&self) -> f64 {
        let all = self.anova.term.coordinates(&self.projection, &self.sums);
        let own = &all[self.projection.coordinates.len()..];
        dot(own, own)
    }
}

/// The rows of XᵀX's lower triangle that belong to `factor`, which follows the `earlier` factors.
fn gram_rows(earlier: &[Factor], factor: &Factor, occupancy: &[f64]) -> Vec<Vec<f64>> {
    let mut rows = vec![Vec::new(); factor.size];
    for other in earlier {
        let mut table = vec![[0u32; 256]; factor.size];
        for (&level, &other) in factor.levels.iter().zip(&other.levels) {
            if let Some(row) = table.get_mut(usize::from(level)) {
                row[usize::from(other)] += 1;
            }
        }
        for (row, together) in rows.iter_mut().zip(&table) {
            row.extend(together[..other.size].iter().copied().map(f64::from));
        }
    }
    for (level, row) in rows.iter_mut().enumerate() {
        row.resize(row.len() + level, 0.0);
        row.push(occupancy[level]);
    }
    rows
}
