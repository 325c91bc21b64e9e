//! The designs of the three fMRI papers, shortened, with planted signals. `signal` scales them all,
//! and 0 leaves pure noise.

use super::brain::{Brain, normal};
use crate::data::{Block, Headings, Participant, Run};
use crate::math::{hrf, linalg::add_scaled, random::Stream};
use rand::{RngExt, seq::SliceRandom};
use std::f64::consts::{LN_2, TAU};

/// Each region with the SD of its planted patterns, in SDs of the noise.
pub const GOAL_REGIONS: [(&str, f64); 7] = [
    ("hippocampus", 0.45),
    ("parahippocampus", 0.25),
    ("inferior_parietal", 0.45),
    ("superior_parietal", 0.2),
    ("retrosplenial", 0.25),
    ("striatum", 0.0),
    ("medial_prefrontal", 0.5),
];
pub const DIRECTION_REGIONS: [(&str, f64); 4] = [
    ("retrosplenial", 0.22),
    ("thalamus", 0.14),
    ("medial_prefrontal", 0.0),
    ("white_matter", 0.0),
];
/// Each region with its planted width, if it is tuned.
pub const HEADING_REGIONS: [(&str, Option<f64>); 4] = [
    ("visual", Some(15.0)),
    ("retrosplenial", Some(30.0)),
    ("parahippocampus", Some(60.0)),
    ("striatum", None),
];

fn block(onset: f64, duration: f64, condition: &str, trial: usize, set: &str) -> Block {
    Block {
        onset,
        duration,
        condition: condition.into(),
        trial: trial.to_string(),
        set: set.into(),
    }
}

fn response(run: &Run, events: impl Iterator<Item = (f64, f64)> + Clone) -> Vec<f64> {
    (0..run.volumes)
        .map(|i| {
            events
                .clone()
                .map(|(onset, duration)| hrf::to_event(i as f64 * run.tr - onset, duration))
                .sum()
        })
        .collect()
}

/// Scans runs in which each voxel answers each class with a size of its own, the same in all runs.
fn with_patterns(
    name: &str,
    regions: &[(&str, f64)],
    mut runs: Vec<Run>,
    signal: f64,
    responses: impl Fn(&Run) -> Vec<Vec<f64>>,
    rng: &mut Stream,
) -> Participant {
    let (brain, seed): (_, u32) = (
        Brain::new(&regions.iter().map(|region| region.0).collect::<Vec<_>>()),
        rng.random(),
    );
    for run in &mut runs {
        let (responses, mut patterns) = (
            responses(run),
            crate::math::random::stream(seed, "patterns"),
        );
        brain.scan(run, rng, |region, _| {
            let mut series = vec![0.0; responses[0].len()];
            responses.iter().for_each(|response| {
                add_scaled(
                    &mut series,
                    signal * regions[region].1 * normal(&mut patterns),
                    response,
                )
            });
            Some(series)
        });
    }
    brain.participant(name, runs)
}

/// Rodriguez 2010: three runs of twelve trials with goals E, W and N, each with two phases. The goal's
/// pattern comes in a phase's last seconds. Failed trials and the cue-place control have none.
pub fn goal_task(name: &str, signal: f64, rng: &mut Stream) -> Participant {
    const GOALS: [&str; 3] = ["E", "W", "N"];
    let mut run = |number: u32| {
        let mut trials: Vec<(&str, &str)> = (0..9)
            .map(|trial| (GOALS[trial % 3], ""))
            .chain([
                (GOALS[number as usize % 3], "error"),
                ("cue", "control"),
                ("cue", "control"),
            ])
            .collect();
        trials.shuffle(rng);
        let phases = trials
            .iter()
            .enumerate()
            .flat_map(|(trial, &(goal, set))| [0.0, 15.0].map(|phase| (trial, goal, set, phase)));
        let events = phases
            .map(|(trial, goal, set, phase)| {
                block(
                    4.0 + 30.0 * trial as f64 + phase,
                    f64::from(rng.random_range(10..18)) / 2.0,
                    goal,
                    trial + 1,
                    set,
                )
            })
            .collect();
        Run {
            name: number.to_string(),
            tr: 2.0,
            volumes: 190,
            events,
            ..Run::default()
        }
    };
    let runs = (1..=3).map(&mut run).collect();
    let at_goal = |run: &Run| {
        GOALS
            .map(|goal| {
                response(
                    run,
                    run.events
                        .iter()
                        .filter(|event| event.condition == goal && event.set.is_empty())
                        .map(|event| (event.onset + event.duration - 1.0, 3.0)),
                )
            })
            .into()
    };
    with_patterns(name, &GOAL_REGIONS, runs, signal, at_goal, rng)
}

/// Bernard 2024, chapter 1: eight runs of 5 s translations in two directions, with some pointing.
pub fn translation_task(name: &str, signal: f64, rng: &mut Stream) -> Participant {
    const DIRECTIONS: [&str; 2] = ["east", "west"];
    let mut run = |number: u32| {
        let mut trials: Vec<&str> = (0..20)
            .map(|trial| DIRECTIONS[trial % 2])
            .chain(["pointing"; 3])
            .collect();
        trials.shuffle(rng);
        let events = trials
            .iter()
            .enumerate()
            .map(|(trial, condition)| {
                block(
                    4.0 + 9.5 * trial as f64 + f64::from(rng.random_range(0..5)) / 2.0,
                    5.0,
                    condition,
                    trial + 1,
                    "",
                )
            })
            .collect();
        Run {
            name: number.to_string(),
            tr: 2.0,
            volumes: 118,
            events,
            ..Run::default()
        }
    };
    let runs = (1..=8).map(&mut run).collect();
    let moving = |run: &Run| {
        DIRECTIONS
            .map(|direction| {
                response(
                    run,
                    run.events
                        .iter()
                        .filter(|event| event.condition == direction)
                        .map(|event| (event.onset, event.duration)),
                )
            })
            .into()
    };
    with_patterns(name, &DIRECTION_REGIONS, runs, signal, moving, rng)
}

/// A voxel's response to headings, with an SD of 1: the sum of kernels of one width at some angles,
/// each with its weight, through the haemodynamic response.
pub fn tuned_response(
    run: &Run,
    headings: &Headings,
    width_deg: f64,
    peaks: &[(f64, f64)],
) -> Vec<f64> {
    let kappa = LN_2 / (1.0 - libm::cos(width_deg.to_radians() / 2.0));
    let mut sums = vec![[0.0, 0.0]; run.volumes];
    for (&volume, angle) in headings.volume.iter().zip(&headings.angle) {
        let drive: f64 = peaks
            .iter()
            .map(|(centre, weight)| weight * libm::exp(kappa * (libm::cos(angle - centre) - 1.0)))
            .sum();
        sums.get_mut(volume as usize)
            .into_iter()
            .for_each(|[sum, samples]| (*sum, *samples) = (*sum + drive, *samples + 1.0));
    }
    let series = hrf::convolve(
        &sums
            .iter()
            .map(|[sum, samples]| sum / samples.max(1.0))
            .collect::<Vec<_>>(),
        &hrf::sampled(run.tr),
    );
    let series = crate::math::stats::centred(&series);
    let scale =
        (series.len() as f64 / crate::math::linalg::dot(&series, &series).max(1e-300)).sqrt();
    series.iter().map(|value| value * scale).collect()
}

/// Someone who holds a heading for a few seconds and then turns, sampled twice a second.
fn steered(run: &Run, rng: &mut Stream) -> Headings {
    let (mut headings, mut angle, mut goal) = (Headings::default(), 0.0, 0.0);
    for sample in 0..(2.0 * run.volumes as f64 * run.tr) as u32 {
        if angle == goal && rng.random::<f64>() < 0.14 {
            goal = angle + f64::from(rng.random_range(-180..180));
        }
        angle += f64::clamp(goal - angle, -45.0, 45.0);
        headings.time.push(f64::from(sample) / 2.0);
        headings
            .angle
            .push(f64::rem_euclid(angle, 360.0).to_radians());
        headings
            .volume
            .push((f64::from(sample) / 2.0 / run.tr) as i32);
    }
    headings
}

/// Nau et al. 2020: five runs of free navigation. A tuned voxel prefers two of its width's directions.
pub fn navigation_task(name: &str, signal: f64, rng: &mut Stream) -> Participant {
    let (brain, seed): (_, u32) = (
        Brain::new(&HEADING_REGIONS.map(|region| region.0)),
        rng.random(),
    );
    let mut run = |number: u32| {
        let mut run = Run {
            name: number.to_string(),
            tr: 2.756,
            volumes: 210,
            ..Run::default()
        };
        let (headings, outline, mut tuning) = (
            steered(&run, rng),
            run.clone(),
            crate::math::random::stream(seed, "tuning"),
        );
        brain.scan(&mut run, rng, |region, _| {
            let width = HEADING_REGIONS[region].1?;
            let peaks = [1.0, 0.6].map(|weight| {
                (
                    TAU * width / 360.0 * f64::from(tuning.random_range(0..(360.0 / width) as u32)),
                    weight,
                )
            });
            Some(
                tuned_response(&outline, &headings, width, &peaks)
                    .iter()
                    .map(|value| 0.55 * signal * value)
                    .collect(),
            )
        });
        Run {
            headings: Some(headings),
            ..run
        }
    };
    let runs = (1..=5).map(&mut run).collect();
    brain.participant(name, runs)
}
