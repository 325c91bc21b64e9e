//! The single cells' further measures, taken together, and the participants' performance.

use super::points::spread;
use super::{Class, Cohort, Population};
use crate::cells::CellReport;
use crate::math::counts::{binomial_p, circular_correlation};
use crate::math::inference::{Estimate, TTest};
use crate::math::random::Stream;
use crate::math::stats::{mean, mean_of};
use rand::seq::{IndexedRandom, SliceRandom};

type Measure<T> = fn(&CellReport) -> Option<T>;

/// The share of responses with a performance above 0.5.
pub fn share_above_chance(responses: &[f64]) -> f64 {
    responses
        .iter()
        .filter(|&&performance| performance > 0.5)
        .count() as f64
        / responses.len() as f64
}

impl Population {
    pub(super) fn add_measures(&mut self, cohort: &Cohort, rng: &mut Stream) {
        let of = |class: Class, measure: Measure<f64>| {
            cohort
                .members(class)
                .filter_map(measure)
                .collect::<Vec<_>>()
        };
        let strengths = [Class::Direction, Class::Bearing]
            .map(|class| of(class, |cell| cell.vector_field.as_ref()?.strength));
        self.field_strengths = strengths
            .each_ref()
            .map(|values| Estimate::of(values.iter().copied()));
        let question = "Vector fields of direction cells are stronger than those of bearing cells";
        self.add_t(
            "field_strength",
            question,
            strengths[0].len() + strengths[1].len(),
            TTest::pooled(&strengths[0], &strengths[1]),
        );

        let shares: [(&str, &str, Measure<bool>); 3] = [
            (
                "linear_distance",
                "Bearing cells with linear distance tuning, against 5%",
                |cell| Some(cell.distance.as_ref()?.p <= 0.05),
            ),
            (
                "bearing_distance_field",
                "Bearing cells with a bearing-distance field, against 5%",
                |cell| Some(cell.bearing_distance.as_ref()?.p <= 0.05),
            ),
            (
                "without_direction",
                "Bearing cells that also pass without the direction factor, against 5%",
                |cell| Some(cell.controls.as_ref()?.without_direction.published),
            ),
        ];
        for (key, question, passes) in shares {
            self.add_share(
                key,
                question,
                cohort.members(Class::Bearing).filter_map(passes),
            );
        }
        let rotated = cohort
            .cells
            .iter()
            .filter_map(|cell| Some(cell.controls.as_ref()?.rotated.published));
        self.add_share(
            "rotated",
            "Cells that pass the published test with rotated spikes, against 5%",
            rotated,
        );
        for map in cohort
            .members(Class::Bearing)
            .filter_map(|cell| cell.bearing_distance.as_ref())
        {
            self.field_coverage.resize(map.rates_hz.len(), 0);
            map.field
                .iter()
                .for_each(|&bin| self.field_coverage[bin] += 1);
        }

        let means: [(&str, &str, Measure<f64>, f64); 3] = [
            (
                "stability",
                "The halves' curves correlate (cells and points were chosen on all data)",
                |cell| cell.stability.as_ref()?.r,
                0.0,
            ),
            (
                "goal_tuning",
                "Bearing cells' goal ranks differ from 0.5",
                |cell| Some(cell.goal.as_ref()?.rank),
                0.5,
            ),
            (
                "transport",
                "Bearing cells follow their tuning during transport",
                |cell| Some(cell.transport.as_ref()?.r),
                0.0,
            ),
        ];
        for (key, question, measure, against) in means {
            let values = of(Class::Bearing, measure);
            self.add_t(
                key,
                question,
                values.len(),
                TTest::one_sample(&values, against),
            );
        }
        self.add_stable_bearings(cohort, rng);
        self.add_transport(cohort);
        self.add_object_clustering(cohort, rng);
        self.add_performance(cohort);

        let qualities: [(&str, &str, Measure<f64>); 3] = [
            ("short_intervals", "Intervals under 3 ms (%)", |cell| {
                cell.quality.as_ref()?.short_intervals_percent
            }),
            ("mean_rate", "Firing rate (Hz)", |cell| {
                cell.quality.as_ref()?.mean_rate_hz
            }),
            ("signal_to_noise", "Waveform peak over noise", |cell| {
                cell.quality.as_ref()?.signal_to_noise
            }),
        ];
        for (key, name, measure) in qualities {
            self.add_mean(key, name, cohort.cells.iter().filter_map(measure));
        }
        self.add_mean(
            "units_per_wire",
            "Units per wire",
            cohort.units_per_wire.iter().map(|&units| units as f64),
        );
    }

    fn add_share(&mut self, key: &str, question: &str, outcomes: impl Iterator<Item = bool>) {
        let (passed, n) = outcomes.fold((0, 0), |(passed, n), passes| {
            (passed + usize::from(passes), n + 1)
        });
        self.add(
            key,
            question,
            n,
            Some((
                "cells".into(),
                passed as f64,
                Some(binomial_p(passed, n, 0.05)),
            )),
        );
    }

    fn add_mean(&mut self, key: &str, name: &str, values: impl Iterator<Item = f64>) {
        if let Some(Estimate {
            mean,
            standard_error,
            n,
        }) = Estimate::of(values)
        {
            self.add(
                key,
                name,
                n,
                Some((
                    standard_error.map_or("mean".into(), |error| format!("mean (SEM {error:.3})")),
                    mean,
                    None,
                )),
            );
        }
    }

    fn add_stable_bearings(&mut self, cohort: &Cohort, rng: &mut Stream) {
        let halves = |cell: &CellReport| {
            cell.stability.as_ref().and_then(|stability| {
                Some(
                    [stability.preferred_deg[0]?, stability.preferred_deg[1]?].map(f64::to_radians),
                )
            })
        };
        let pairs: Vec<[f64; 2]> = cohort.members(Class::Bearing).filter_map(halves).collect();
        let Some(observed) = circular_correlation(&pairs).filter(|_| pairs.len() > 2) else {
            return;
        };
        let mut later: Vec<f64> = pairs.iter().map(|pair| pair[1]).collect();
        let permuted = |_| {
            later.shuffle(rng);
            circular_correlation(
                &pairs
                    .iter()
                    .zip(&later)
                    .map(|(pair, &later)| [pair[0], later])
                    .collect::<Vec<_>>(),
            )
        };
        let p = cohort.rules().two_tailed_p(
            observed,
            &(0..cohort.rules().about(1000))
                .filter_map(permuted)
                .collect::<Vec<_>>(),
        );
        let question =
            "The halves' preferred bearings correlate (cells and points were chosen on all data)";
        self.add(
            "stable_bearings",
            question,
            pairs.len(),
            Some(("circular r".into(), observed, Some(p))),
        );
    }

    fn add_transport(&mut self, cohort: &Cohort) {
        let [own, others] = [true, false].map(|wanted| {
            let group = cohort
                .cells
                .iter()
                .filter(|cell| Class::Bearing.holds(cell, cohort.rules()) == Some(wanted));
            group
                .filter_map(|cell| cell.transport.as_ref())
                .collect::<Vec<_>>()
        });
        let [a, b] =
            [&own, &others].map(|group| group.iter().map(|tuning| tuning.r).collect::<Vec<_>>());
        self.add_t(
            "transport_against_others",
            "They follow it more than other cells follow theirs",
            a.len() + b.len(),
            TTest::pooled(&a, &b),
        );
        let null: Vec<f64> = (0..)
            .map_while(|surrogate| {
                mean_of(own.iter().map(|tuning| tuning.null.get(surrogate).copied()))
            })
            .collect();
        self.add(
            "transport_surrogates",
            "Their mean during transport exceeds its surrogates",
            a.len(),
            Some((
                "mean r".into(),
                mean(&a),
                Some(cohort.rules().p(mean(&a), &null)),
            )),
        );
    }

    /// Draws other sets of objects, of the same sizes.
    fn add_object_clustering(&mut self, cohort: &Cohort, rng: &mut Stream) {
        let (mut preferred, mut available) = (Vec::new(), Vec::new());
        for cell in cohort.members(Class::Object) {
            let places: Vec<Option<[f64; 2]>> = cohort
                .session(cell)
                .object_places()
                .into_iter()
                .map(|place| Some(cohort.offset(cell, place?)))
                .collect();
            let own: Vec<[f64; 2]> = cell
                .objects
                .iter()
                .flat_map(|test| &test.preferred)
                .filter_map(|&object| places[object])
                .collect();
            if own.len() > 1 {
                preferred.push(own);
                available.push(places.into_iter().flatten().collect::<Vec<_>>());
            }
        }
        let Some(observed) = spread(preferred.iter().map(Vec::as_slice)) else {
            return;
        };
        let drawn = |_| {
            let sets: Vec<Vec<[f64; 2]>> = available
                .iter()
                .zip(&preferred)
                .map(|(all, own)| all.sample(rng, own.len()).copied().collect())
                .collect();
            spread(sets.iter().map(Vec::as_slice))
        };
        let p = cohort.rules().lower_p(
            observed,
            &(0..cohort.rules().about(400))
                .filter_map(drawn)
                .collect::<Vec<_>>(),
        );
        self.add(
            "object_clustering",
            "An object cell's preferred objects lie together",
            preferred.len(),
            Some(("mean distance (half-widths)".into(), observed, Some(p))),
        );
    }

    fn add_performance(&mut self, cohort: &Cohort) {
        let all: Vec<_> = cohort
            .recordings
            .iter()
            .map(|(_, session)| session.performance())
            .collect();
        let responses: Vec<f64> = all.iter().flat_map(|one| one.responses.clone()).collect();
        self.add(
            "above_chance",
            "Responses with a performance above 0.5",
            responses.len(),
            Some(("%".into(), 100.0 * share_above_chance(&responses), None)),
        );
        let (first, last): (Vec<f64>, Vec<f64>) = all
            .iter()
            .filter_map(|one| one.first_and_last)
            .map(|[first, last]| (first, last))
            .unzip();
        self.add_t(
            "learning",
            "Performance rises from an object's first trial to its last",
            first.len(),
            TTest::paired(&last, &first),
        );
        self.add_mean(
            "objects_recalled",
            "Objects recalled (%)",
            all.iter()
                .filter_map(|one| Some(100.0 * one.objects_recalled?)),
        );
        self.performance = all;
    }
}

/// The mean and SD over recordings of each candidate's share of time in each bearing level.
pub fn sampling_over_recordings(all: Vec<&[Vec<f64>]>) -> Vec<Vec<[f64; 2]>> {
    let summary = |candidate: usize, level: usize| {
        let estimate = Estimate::of(all.iter().map(|shares| shares[candidate][level]));
        estimate.map_or([f64::NAN; 2], |e| {
            [
                e.mean,
                e.standard_error
                    .map_or(f64::NAN, |error| error * (e.n as f64).sqrt()),
            ]
        })
    };
    let first = all.first().copied().unwrap_or_default();
    first
        .iter()
        .enumerate()
        .map(|(candidate, levels)| {
            (0..levels.len())
                .map(|level| summary(candidate, level))
                .collect()
        })
        .collect()
}
