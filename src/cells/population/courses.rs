//! Cluster permutation tests on time courses, with cells as the observations.
//!
//! Each bin gets a t. Adjacent bins above the one-sided 5% point form a cluster whose mass is Σt, and
//! the null is the largest mass after random changes of sign, or of group.

use super::{Class, Cohort};
use crate::cells::{Contrast, Rules};
use crate::math::inference::{Estimate, TTest};
use crate::math::random::Stream;
use crate::math::stats::mean_of;
use rand::{RngExt, seq::SliceRandom};
use serde::{Deserialize, Serialize};
use statrs::distribution::{ContinuousCDF, StudentsT};

/// One value per time bin, for one cell.
type Curve = Vec<Option<f64>>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cluster {
    /// From the first bin's start to the last one's end.
    pub window_s: [f64; 2],
    pub mass: f64,
    pub p: f64,
    /// The mean over the window of what was tested.
    pub mean_hz: Option<f64>,
}

/// One class of cells in one contrast. Each test gives its heaviest cluster, if it has any.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GroupCourse {
    pub contrast: Contrast,
    pub class: Class,
    pub cells: usize,
    pub times_s: Vec<f64>,
    pub changes_hz: [Vec<Option<Estimate>>; 2],
    /// The first condition above the second.
    pub difference: Option<Cluster>,
    /// The first condition above its baseline.
    pub rise: Option<Cluster>,
    /// This class's difference above that of non-spatial cells.
    pub interaction: Option<Cluster>,
}

/// The mean of the values whose times lie within a window.
pub fn window_mean(times: &[f64], values: &[Option<f64>], [from, to]: [f64; 2]) -> Option<f64> {
    mean_of(
        times
            .iter()
            .zip(values)
            .filter(|(time, _)| (from..=to).contains(time))
            .map(|(_, value)| *value),
    )
}

pub struct TimeTest<'a> {
    /// The middles of the bins, evenly spaced.
    pub times: &'a [f64],
    pub permutations: usize,
    /// The upper tail at which a bin's t joins a cluster.
    pub threshold: f64,
    /// Which form of p to give.
    pub rules: Rules,
}

fn estimates<'c>(
    curves: impl Iterator<Item = &'c Curve> + Clone,
    bins: usize,
) -> Vec<Option<Estimate>> {
    (0..bins)
        .map(|bin| Estimate::of(curves.clone().filter_map(|curve| curve[bin])))
        .collect()
}

impl TimeTest<'_> {
    /// Whether the cells' curves lie above zero. On differences, this is the paired test.
    pub fn above_zero(&self, curves: &[Curve], rng: &mut Stream) -> Option<Cluster> {
        let mut signed = curves.to_vec();
        let statistic = |curves: &[Curve]| -> Vec<Option<[f64; 3]>> {
            let one = |estimate: Option<Estimate>| {
                estimate.and_then(|e| Some([e.mean, e.mean / e.standard_error?, e.n as f64 - 1.0]))
            };
            estimates(curves.iter(), self.times.len())
                .into_iter()
                .map(one)
                .collect()
        };
        self.run(statistic(curves), curves.len(), || {
            for curve in signed.iter_mut().filter(|_| rng.random()) {
                curve
                    .iter_mut()
                    .flatten()
                    .for_each(|value| *value = -*value);
            }
            statistic(&signed)
        })
    }

    /// Whether one group's curves lie above another's, with a pooled variance.
    pub fn above_group(
        &self,
        first: &[Curve],
        second: &[Curve],
        rng: &mut Stream,
    ) -> Option<Cluster> {
        let mut all: Vec<&Curve> = first.iter().chain(second).collect();
        let statistic = |all: &[&Curve]| -> Vec<Option<[f64; 3]>> {
            let [a, b] = [&all[..first.len()], &all[first.len()..]]
                .map(|group| estimates(group.iter().copied(), self.times.len()));
            a.into_iter()
                .zip(b)
                .map(|(a, b)| {
                    TTest::of_estimates(a?, b?).map(|test| [test.difference, test.t, test.df])
                })
                .collect()
        };
        self.run(statistic(&all), all.len(), || {
            all.shuffle(rng);
            statistic(&all)
        })
    }

    /// A statistic holds each bin's effect, t and degrees of freedom.
    fn run(
        &self,
        observed: Vec<Option<[f64; 3]>>,
        cells: usize,
        mut permuted: impl FnMut() -> Vec<Option<[f64; 3]>>,
    ) -> Option<Cluster> {
        let critical = |df: usize| {
            StudentsT::new(0.0, 1.0, df as f64)
                .map_or(f64::INFINITY, |law| law.inverse_cdf(1.0 - self.threshold))
        };
        let critical: Vec<f64> = (0..cells).map(critical).collect();
        let heaviest = |statistic: &[Option<[f64; 3]>]| {
            let above: Vec<(usize, f64)> = (0..)
                .zip(statistic)
                .filter_map(|(bin, values)| {
                    values
                        .filter(|&[_, t, df]| t.is_finite() && t > critical[df as usize])
                        .map(|[_, t, _]| (bin, t))
                })
                .collect();
            let runs = above.chunk_by(|a, b| b.0 == a.0 + 1).map(|run| {
                (
                    run.iter().map(|bin| bin.1).sum::<f64>(),
                    run[0].0,
                    run[run.len() - 1].0,
                )
            });
            runs.max_by(|a, b| a.0.total_cmp(&b.0))
        };
        let (mass, first, last) = heaviest(&observed)?;
        let null: Vec<f64> = (0..self.permutations)
            .map(|_| heaviest(&permuted()).map_or(0.0, |run| run.0))
            .collect();
        let half_step = (self.times[1] - self.times[0]) / 2.0;
        let window_s = [self.times[first] - half_step, self.times[last] + half_step];
        let effects: Vec<Option<f64>> = observed
            .iter()
            .map(|values| values.map(|[effect, ..]| effect))
            .collect();
        let p = self.rules.p(mass, &null);
        Some(Cluster {
            window_s,
            mass,
            p,
            mean_hz: window_mean(self.times, &effects, window_s),
        })
    }
}

/// Every contrast, for the classes in which the paper looks at it.
pub(super) fn of_groups(cohort: &Cohort, rng: &mut Stream) -> Vec<GroupCourse> {
    let rules = cohort.rules();
    let spatial = [
        Contrast::NearCue,
        Contrast::ObjectRecall,
        Contrast::LocationRecall,
    ]
    .map(|contrast| [(contrast, Class::Bearing), (contrast, Class::NonSpatial)]);
    let course = |(contrast, class): (Contrast, Class)| {
        let curves_of = |class: Class| -> [Vec<Curve>; 3] {
            let own: Vec<_> = cohort
                .members(class)
                .filter_map(|cell| {
                    cell.time_courses
                        .as_ref()?
                        .iter()
                        .find(|course| course.contrast == contrast)
                })
                .collect();
            let [first, second]: [Vec<Curve>; 2] = [0, 1].map(|side| {
                own.iter()
                    .map(|course| course.changes_hz[side].clone())
                    .collect()
            });
            let differences = first
                .iter()
                .zip(&second)
                .map(|(a, b)| a.iter().zip(b).map(|(a, b)| Some((*a)? - (*b)?)).collect())
                .collect();
            [first, second, differences]
        };
        let ([first, second, differences], times_s) = (curves_of(class), contrast.times());
        let is_cue = matches!(contrast, Contrast::PreferredCue | Contrast::NearCue);
        let permutations = rules.about(if is_cue && !rules.is_sound() {
            10_000
        } else {
            1000
        });
        let test = TimeTest {
            times: &times_s,
            permutations,
            threshold: 0.05,
            rules: Rules::Sound,
        };
        // The authors' own test against zero has a two-sided threshold, and their form of p.
        let against_zero = TimeTest {
            threshold: if rules.is_sound() { 0.05 } else { 0.025 },
            rules,
            ..test
        };
        (!first.is_empty()).then(|| GroupCourse {
            contrast,
            class,
            cells: first.len(),
            changes_hz: [&first, &second].map(|curves| estimates(curves.iter(), times_s.len())),
            difference: test.above_zero(&differences, rng),
            rise: against_zero.above_zero(&first, rng),
            interaction: (class == Class::Bearing)
                .then(|| test.above_group(&differences, &curves_of(Class::NonSpatial)[2], rng))
                .flatten(),
            times_s: times_s.clone(),
        })
    };
    [(Contrast::PreferredCue, Class::Object)]
        .into_iter()
        .chain(spatial.into_iter().flatten())
        .filter_map(course)
        .collect()
}
