//! Tests on counts and on angles.

use super::angle::Resultant;
use super::stats::finite;
use statrs::distribution::{Binomial, ChiSquared, ContinuousCDF, Discrete, Hypergeometric};

fn binomial_chances(n: usize, chance: f64) -> Vec<f64> {
    let law = Binomial::new(chance, n as u64).ok();
    (0..=n as u64)
        .map(|k| law.map_or(f64::NAN, |law| libm::exp(law.ln_pmf(k))))
        .collect()
}

/// The exact two-sided binomial test: the chance of every outcome no more probable than `k` of `n`.
pub fn binomial_p(k: usize, n: usize, chance: f64) -> f64 {
    let chances = binomial_chances(n, chance);
    let limit = chances.get(k).map_or(f64::NAN, |own| own * (1.0 + 1e-7));
    chances
        .iter()
        .filter(|&&other| other <= limit)
        .sum::<f64>()
        .min(1.0)
}

/// The chance of `k` or more of `n`.
pub fn binomial_upper_p(k: usize, n: usize, chance: f64) -> f64 {
    binomial_chances(n, chance)
        .iter()
        .skip(k)
        .sum::<f64>()
        .min(1.0)
}

/// Fisher's exact one-sided test that the first share, as [count, total], exceeds the second.
pub fn fisher_upper_p([k, n]: [usize; 2], [other_k, other_n]: [usize; 2]) -> f64 {
    let Ok(law) = Hypergeometric::new((n + other_n) as u64, (k + other_k) as u64, n as u64) else {
        return 1.0;
    };
    (k..=n.min(k + other_k))
        .map(|count| libm::exp(law.ln_pmf(count as u64)))
        .sum::<f64>()
        .min(1.0)
}

/// Pearson's χ², without a continuity correction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChiSquare {
    pub value: f64,
    pub df: usize,
    pub p: f64,
}

impl ChiSquare {
    /// Goodness of fit. `None` where an expected count is zero.
    pub fn fit(observed: &[f64], expected: &[f64]) -> Option<Self> {
        Self::new(
            observed.iter().copied().zip(expected.iter().copied()),
            observed.len().checked_sub(1)?,
        )
    }

    /// Whether two rows of counts are spread alike over their columns.
    pub fn two_rows(rows: [&[f64]; 2]) -> Option<Self> {
        let totals = rows.map(|row| row.iter().sum::<f64>());
        let cell = |(row, column): (usize, usize)| {
            (
                rows[row][column],
                (rows[0][column] + rows[1][column]) * totals[row] / (totals[0] + totals[1]),
            )
        };
        Self::new(
            (0..rows[0].len())
                .flat_map(|column| [(0, column), (1, column)])
                .map(cell),
            rows[0].len().checked_sub(1)?,
        )
    }

    /// Whether two shares, each as [count, total], differ.
    pub fn two_shares(a: [usize; 2], b: [usize; 2]) -> Option<Self> {
        let [a, b] = [a, b].map(|[count, total]| [count as f64, (total - count) as f64]);
        Self::two_rows([&a, &b])
    }

    fn new(cells: impl Iterator<Item = (f64, f64)>, df: usize) -> Option<Self> {
        let value = finite(
            cells
                .map(|(observed, expected)| (observed - expected).powi(2) / expected)
                .sum(),
        )?;
        Some(Self {
            value,
            df,
            p: ChiSquared::new(df as f64).ok()?.sf(value),
        })
    }
}

/// Rayleigh's z = n·r² of angles, each times `fold`: 2 tests for two opposite clusters.
pub fn rayleigh_z(angles: &[f64], fold: f64) -> f64 {
    angles.len() as f64
        * angles
            .iter()
            .map(|angle| fold * angle)
            .collect::<Resultant>()
            .length()
            .powi(2)
}

pub fn rayleigh_p(z: f64, n: usize) -> f64 {
    let n = n as f64;
    libm::exp((1.0 + 4.0 * n + 4.0 * (n * n - n * z)).sqrt() - 1.0 - 2.0 * n).min(1.0)
}

/// Σ sin a · sin b / √(Σ sin² a · Σ sin² b), for deviations a and b from the two circular means.
pub fn circular_correlation(pairs: &[[f64; 2]]) -> Option<f64> {
    let [a, b] = [0, 1].map(|side| {
        let mean = pairs
            .iter()
            .map(|pair| pair[side])
            .collect::<Resultant>()
            .angle();
        pairs
            .iter()
            .map(|pair| libm::sin(pair[side] - mean))
            .collect::<Vec<_>>()
    });
    let dot = super::linalg::dot;
    finite(dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt())
}
