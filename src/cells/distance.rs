//! Tuning to the distance of the reference point (Kunz et al. 2021, STAR Methods): linear, and as a
//! field in the map of bearing and distance.

use super::anova::{Anova, Fit};
use super::factor::Factor;
use super::{BIN_SECONDS, Counts, Rules, Session};
use crate::math::angle::{bearing, distance};
use crate::math::clusters::{Grid, ranks_high, wins};
use crate::math::linalg::dot;
use crate::math::random::Stream;
use crate::math::stats::{centred, finite, line_fit, mean_of};
use serde::{Deserialize, Serialize};

/// Both span 0 to twice the arena's half-width.
const DISTANCE_LEVELS: usize = 20;
const MAP: Grid = Grid {
    columns: 24,
    rows: 50,
    wraps: true,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DistanceTuning {
    /// Between distance and the three-factor model's residuals. Place absorbs most of distance, so
    /// it is tiny, and only its rank means anything.
    pub r: f64,
    /// Two-tailed.
    pub p: f64,
    pub distances: Vec<f64>,
    /// The marginal means of distance as a fourth factor.
    pub rates_hz: Vec<Option<f64>>,
    /// The slope and intercept of an unweighted line through them.
    pub line: Option<[f64; 2]>,
}

/// Rates over bearing (24 columns from −180°) and distance (50 rows), by column.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BearingDistanceMap {
    pub largest_distance: f64,
    pub rates_hz: Vec<Option<f64>>,
    /// The largest cluster of bins that rank above 0.95, significant or not.
    pub field: Vec<usize>,
    /// The shifts remove bearing tuning too, so a small p is no evidence of distance tuning.
    pub p: f64,
    /// The field's share of the visited bearings, distances and bins.
    pub extents: [f64; 3],
}

impl BearingDistanceMap {
    pub const GRID: Grid = MAP;

    /// The mean rate inside and outside the field.
    pub fn rates_in_and_out(&self) -> [Option<f64>; 2] {
        [true, false].map(|inside| {
            mean_of(
                self.rates_hz
                    .iter()
                    .enumerate()
                    .filter(|(bin, _)| self.field.contains(bin) == inside)
                    .map(|(_, rate)| *rate),
            )
        })
    }
}

impl Session {
    pub fn distance_tuning(
        &self,
        counts: &Counts,
        point: [f64; 2],
        shifts: &[usize],
    ) -> Option<DistanceTuning> {
        let bearing = self.bearing(point).well_sampled();
        let anova = Anova::new(&[&self.place, &self.direction], &bearing);
        let distances: Vec<f64> = self
            .bins
            .positions()
            .iter()
            .map(|&position| distance(position, point))
            .collect();
        let used = centred(&among(&distances, &anova.rows()));
        // The product of the counts' residuals with distance equals that of the counts with distance's residuals.
        let (spread, residuals) = (dot(&used, &used), anova.residuals(&distances));
        let r = |(fit, &shift): (Fit, &usize)| {
            counts.weighted(shift, &residuals) / (spread * fit.unexplained()).sqrt()
        };
        let observed = finite(r((anova.fit(counts), &0)))?;
        let null = anova.fits(counts, shifts).into_iter().zip(shifts).map(r);

        let reach = 2.0 * self.arena.half();
        let levels = Factor::of_values(distances.into_iter(), reach, DISTANCE_LEVELS);
        let rates_hz = Anova::new(&[&self.place, &self.direction, &bearing], &levels)
            .fit(counts)
            .means_hz();
        let distances: Vec<f64> = (0..DISTANCE_LEVELS)
            .map(|level| (level as f64 + 0.5) * reach / DISTANCE_LEVELS as f64)
            .collect();
        Some(DistanceTuning {
            r: observed,
            p: self.rules.two_tailed_p(observed, &Vec::from_iter(null)),
            line: line_fit(
                distances
                    .iter()
                    .zip(&rates_hz)
                    .filter_map(|(&distance, rate)| Some([distance, (*rate)?])),
            ),
            distances,
            rates_hz,
        })
    }

    pub fn bearing_distance_map(
        &self,
        counts: &Counts,
        point: [f64; 2],
        rng: &mut Stream,
    ) -> Option<BearingDistanceMap> {
        let (rows, largest_distance) = (
            self.three_way(self.bearing(point)).rows(),
            2.0 * self.arena.half(),
        );
        let poses = || self.bins.positions().iter().zip(self.bins.headings());
        let columns = Factor::of_angles(
            poses().map(|(&position, &heading)| bearing(position, heading, point)),
            MAP.columns,
        );
        let rings = Factor::of_values(
            poses().map(|(&position, _)| distance(position, point)),
            largest_distance,
            MAP.rows,
        );
        let bin = |(&column, &ring): (&u8, &u8)| {
            (usize::from(ring) < MAP.rows)
                .then(|| usize::from(column) * MAP.rows + usize::from(ring))
        };
        // Here the spikes are shifted after the level filter.
        let bins: Vec<Option<usize>> = among(
            &columns
                .levels
                .iter()
                .zip(&rings.levels)
                .map(bin)
                .collect::<Vec<_>>(),
            &rows,
        );
        let counts = Counts::new(among(counts.per_bin(), &rows));
        let possible = bins.len().checked_sub(1).filter(|&possible| possible > 0)?;
        let shifts = rand::seq::index::sample(rng, possible, self.rules.about(1000).min(possible));

        let mut dwell = vec![0.0; MAP.columns * MAP.rows];
        bins.iter()
            .flatten()
            .for_each(|&bin| dwell[bin] += BIN_SECONDS);
        let smoother = Smoother::new(dwell, self.rules);
        let map = |shift: usize| {
            let mut spikes = vec![0.0; MAP.columns * MAP.rows];
            counts
                .shifted(shift)
                .filter_map(|(row, count)| Some((bins[row]?, count)))
                .for_each(|(bin, count)| spikes[bin] += f64::from(count));
            smoother.rates(spikes)
        };
        let maps: Vec<Vec<f64>> = [0]
            .into_iter()
            .chain(shifts.into_iter().map(|shift| shift + 1))
            .map(map)
            .collect();
        let largest = |wins: Vec<usize>| {
            let marked = wins
                .iter()
                .map(|&wins| ranks_high(wins, maps.len() - 1))
                .collect();
            MAP.clusters(marked, 0..wins.len())
                .into_iter()
                .rev()
                .max_by_key(Vec::len)
                .unwrap_or_default()
        };
        let mut fields = wins(&maps).into_iter().map(largest);
        let field = fields.next()?;
        let visited: Vec<usize> = (0..maps[0].len())
            .filter(|&bin| maps[0][bin].is_finite())
            .collect();
        let extent = |key: fn(usize) -> usize| {
            let [own, all] = [&field, &visited].map(|bins| {
                bins.iter()
                    .map(|&bin| key(bin))
                    .collect::<std::collections::BTreeSet<_>>()
                    .len()
            });
            own as f64 / all.max(1) as f64
        };
        Some(BearingDistanceMap {
            largest_distance,
            rates_hz: maps[0].iter().copied().map(finite).collect(),
            p: self.rules.cluster_p(
                field.len() as f64,
                &fields.map(|field| field.len() as f64).collect::<Vec<_>>(),
            ),
            extents: [
                extent(|bin| bin / MAP.rows),
                extent(|bin| bin % MAP.rows),
                extent(|bin| bin),
            ],
            field,
        })
    }
}

fn among<T: Copy>(values: &[T], rows: &[bool]) -> Vec<T> {
    values
        .iter()
        .zip(rows)
        .filter(|(_, used)| **used)
        .map(|(value, _)| *value)
        .collect()
}

/// A 5 × 5 Gaussian of SD 2. By default a bin weighs as much as its dwell time; for the authors every
/// visited bin weighs the same.
struct Smoother {
    /// Each bin's weight over its dwell time.
    factors: Vec<f64>,
    /// The blurred weights; NaN where a bin was never visited.
    divisors: Vec<f64>,
}

impl Smoother {
    fn new(dwell: Vec<f64>, rules: Rules) -> Self {
        let weights: Vec<f64> = dwell
            .iter()
            .map(|&time| {
                if rules.is_sound() {
                    time
                } else {
                    f64::from(time > 0.0)
                }
            })
            .collect();
        Self {
            factors: weights
                .iter()
                .zip(&dwell)
                .map(|(weight, time)| weight / time.max(BIN_SECONDS))
                .collect(),
            divisors: Self::blur(&weights)
                .iter()
                .zip(&dwell)
                .map(|(&sum, &time)| if time > 0.0 { sum } else { f64::NAN })
                .collect(),
        }
    }

    fn blur(values: &[f64]) -> Vec<f64> {
        MAP.blur(values, 2.0, 2)
    }

    fn rates(&self, mut spikes: Vec<f64>) -> Vec<f64> {
        spikes
            .iter_mut()
            .zip(&self.factors)
            .for_each(|(count, factor)| *count *= factor);
        Self::blur(&spikes)
            .iter()
            .zip(&self.divisors)
            .map(|(sum, divisor)| sum / divisor)
            .collect()
    }
}
