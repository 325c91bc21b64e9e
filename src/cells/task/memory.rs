//! Memory performance, and the cells whose firing follows it (Kunz et al. 2021, STAR Methods).

use crate::cells::{BIN_SECONDS, Counts, Session};
use crate::data::{Arena, Event, Phase, Shape};
use crate::math::angle::distance;
use crate::math::linalg::{add_scaled, dot};
use crate::math::stats::{finite, line_fit, mean, mean_of};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// The share of the arena that lies farther from the target than the response does: 1 is perfect and
/// 0.5 is chance. It is exact for a circle, and counted on a 200 × 200 grid for any other shape.
pub fn performance(arena: &Arena, target: [f64; 2], response: [f64; 2]) -> f64 {
    let (error, radius, apart) = (
        distance(target, response),
        arena.half(),
        distance(target, arena.centre()),
    );
    if arena.shape() != Shape::Circle {
        let offsets = || (0..200).map(|k| radius * ((f64::from(k) + 0.5) / 100.0 - 1.0));
        let spots = offsets()
            .flat_map(|u| offsets().map(move |v| [arena.centre()[0] + u, arena.centre()[1] + v]));
        let farther = spots
            .filter(|&spot| arena.distance_outside(spot) == 0.0)
            .map(|spot| Some(f64::from(distance(spot, target) > error)));
        return mean_of(farther).unwrap_or(0.5);
    }
    // The area that two discs share is two circular segments.
    let segment = |own: f64, other: f64| {
        let angle = libm::acos(
            ((apart * apart + own * own - other * other) / (2.0 * apart * own)).clamp(-1.0, 1.0),
        );
        own * own * (angle - libm::sin(2.0 * angle) / 2.0)
    };
    let shared = if error == 0.0 || apart <= (radius - error).abs() {
        PI * radius.min(error).powi(2)
    } else {
        segment(radius, error) + segment(error, radius)
    };
    1.0 - shared / (PI * radius * radius)
}

/// How one participant did.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Performance {
    /// Each response's [`performance`], in order.
    pub responses: Vec<f64>,
    /// The performance in each object's first and last trial, averaged over the objects that recur.
    pub first_and_last: Option<[f64; 2]>,
    /// The share of object recalls that succeeded.
    pub objects_recalled: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MemoryTuning {
    /// Over bins, between the rate and the rank of the trial's performance, with clock time held level.
    pub r: f64,
    /// Two-tailed.
    pub p: f64,
    /// Each trial's rank from 0 to 1, and its mean rate in Hz about the trend over time.
    pub trials: Vec<[f64; 2]>,
    /// The slope and intercept of a line through them.
    pub line: Option<[f64; 2]>,
}

impl Session {
    pub(super) fn performance_in(&self, event: &Event) -> Option<f64> {
        Some(performance(&self.arena, event.target?, event.response?))
    }

    pub fn performance(&self) -> Performance {
        // A trial has one response, unless it has recalls of locations, each with its own.
        let has_recalls = self.events.of(Phase::LocationRecall).next().is_some();
        let mut seen = std::collections::BTreeSet::new();
        let counted = self.events.all().iter().filter(|event| {
            if has_recalls {
                event.phase == Phase::LocationRecall
            } else {
                seen.insert(event.trial)
            }
        });
        let scored: Vec<(Option<usize>, f64)> = counted
            .filter_map(|event| Some((event.object, self.performance_in(event)?)))
            .collect();
        let mut by_object: BTreeMap<usize, Vec<f64>> = BTreeMap::new();
        scored
            .iter()
            .filter_map(|&(object, score)| Some((object?, score)))
            .for_each(|(object, score)| by_object.entry(object).or_default().push(score));
        let recurring = || by_object.values().filter(|scores| scores.len() > 1);
        let ends = (
            mean_of(recurring().map(|scores| scores.first().copied())),
            mean_of(recurring().map(|scores| scores.last().copied())),
        );
        Performance {
            responses: scored.iter().map(|&(_, score)| score).collect(),
            first_and_last: ends.0.zip(ends.1).map(Into::into),
            objects_recalled: mean_of(
                self.events
                    .of(Phase::ObjectRecall)
                    .map(|event| event.success.map(f64::from)),
            ),
        }
    }

    /// `None` unless navigation trials have at least three different performances.
    pub fn memory_tuning(&self, counts: &Counts, shifts: &[usize]) -> Option<MemoryTuning> {
        let scores: Vec<Option<f64>> = self
            .events
            .all()
            .iter()
            .map(|event| self.performance_in(event))
            .collect();
        let mut distinct: Vec<f64> = self
            .bins
            .events
            .iter()
            .filter_map(|&event| scores[event])
            .collect();
        distinct.sort_by(f64::total_cmp);
        distinct.dedup();
        let rank = |score: f64| {
            distinct.partition_point(|&other| other <= score) as f64 / distinct.len() as f64
        };
        let ranks: Vec<Option<f64>> = (distinct.len() >= 3).then(|| {
            self.bins
                .events
                .iter()
                .map(|&event| scores[event].map(rank))
                .collect()
        })?;

        // An orthonormal basis of constant, time and rank, which is zero in bins without a performance.
        let mut basis: Vec<Vec<f64>> = Vec::new();
        let raw: [&dyn Fn(usize, f64) -> f64; 3] = [
            &|_, _| 1.0,
            &|bin, _| self.bins.time(bin) - self.bins.time(0),
            &|_, rank| rank,
        ];
        for value in raw {
            let mut column: Vec<f64> = ranks
                .iter()
                .enumerate()
                .map(|(bin, rank)| rank.map_or(0.0, |rank| value(bin, rank)))
                .collect();
            for earlier in &basis {
                let overlap = dot(earlier, &column);
                add_scaled(&mut column, -overlap, earlier);
            }
            let length = dot(&column, &column).sqrt();
            basis.push(column.iter().map(|value| value / length).collect());
        }
        let coordinates = |shift: usize| [0, 1, 2].map(|k| counts.weighted(shift, &basis[k]));
        let r = |shift: usize| {
            let squares: f64 = counts
                .shifted(shift)
                .filter(|&(bin, _)| ranks[bin].is_some())
                .map(|(_, count)| f64::from(count).powi(2))
                .sum();
            let [constant, time, rank] = coordinates(shift);
            rank / (squares - constant * constant - time * time).sqrt()
        };

        let [constant, time, _] = coordinates(0);
        let mut by_trial: BTreeMap<usize, (f64, Vec<f64>)> = BTreeMap::new();
        for (bin, rank) in ranks
            .iter()
            .enumerate()
            .filter_map(|(bin, rank)| Some((bin, (*rank)?)))
        {
            let detrended =
                f64::from(counts.per_bin()[bin]) - constant * basis[0][bin] - time * basis[1][bin];
            by_trial
                .entry(self.events.all()[self.bins.events[bin]].trial)
                .or_insert((rank, Vec::new()))
                .1
                .push(detrended / BIN_SECONDS);
        }
        let trials: Vec<[f64; 2]> = by_trial
            .values()
            .map(|(rank, rates)| [*rank, mean(rates)])
            .collect();
        Some(MemoryTuning {
            r: finite(r(0))?,
            p: self.rules.two_tailed_p(
                r(0),
                &shifts.iter().map(|&shift| r(shift)).collect::<Vec<_>>(),
            ),
            line: line_fit(trials.iter().copied()),
            trials,
        })
    }
}
