//! An agent in the six-phase orientation task (Bernard 2024, sections 4.2.3 and 4.2.4).
//!
//! The landmark stands at 0°. In the light the agent holds still (A), turns to the start (B) and
//! holds still (C). In darkness it makes the first turn (D), waits (E), and turns until its bump
//! says that it faces the landmark (F). Nothing is reset between trials.

use std::f64::consts::TAU;

use rand::{RngExt, seq::SliceRandom};
use serde::{Deserialize, Serialize};

use super::film::Film;
use super::habits::Habits;
use super::head::{Head, Light};
use super::network::Network;
use crate::data::{Answer, Movement};
use crate::math::angle::wrap;
use crate::math::random::{Stream, stream};

pub const FIRST_TURNS_DEG: [f64; 3] = [50.0, 105.0, 160.0];
pub const ROTATIONS_DEG: [f64; 5] = [0.0, 45.0, 90.0, 135.0, 180.0];
pub const DELAYS_S: [f64; 2] = [1.0, 20.0];
pub const PHASES: [&str; 6] = [
    "A reset",
    "B to start",
    "C still",
    "D first turn",
    "E delay",
    "F answer",
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub delay_s: f64,
    /// The turn that a perfect answer takes.
    pub rotation_deg: f64,
    pub first_turn_deg: f64,
    /// The true heading at the answer.
    pub answer_deg: f64,
    /// The size of `answer_deg`.
    pub error_deg: f64,
    pub turned_deg: f64,
    /// The bump stalled for a second during the answer, which ended the trial.
    pub stuck: bool,
    pub movement: Movement,
    /// The decoded minus the true heading at the end of each phase.
    pub phase_error_deg: [f64; 6],
    /// The head's minus the bump's mean speed in each phase, in °/s.
    pub phase_rate_deg: [f64; 6],
    /// When each phase ended, from the start of the trial.
    pub phase_end_s: [f64; 6],
}

impl Trial {
    /// The trial as a row of the table that people's trials make.
    pub fn answer(&self, participant: &str, group: &str) -> Answer {
        Answer {
            participant: participant.to_owned(),
            group: group.to_owned(),
            delay_s: self.delay_s,
            rotation_deg: Some(self.rotation_deg),
            first_turn_deg: Some(self.first_turn_deg),
            answer_deg: self.answer_deg,
            placed_deg: None,
            turned_deg: Some(self.turned_deg),
            movement: self.movement,
        }
    }
}

/// What one trial asks. Angles are sizes; their signs are drawn in the trial.
#[derive(Clone, Copy)]
struct Condition {
    rotation_deg: f64,
    first_turn_deg: f64,
    delay_s: f64,
}

/// Yields its trials one by one.
pub struct Agent<'a> {
    head: Head,
    habits: &'a Habits,
    full_circle_share: f64,
    to_come: Vec<Condition>,
    random: Stream,
}

impl<'a> Agent<'a> {
    /// Every 30 trials hold each kind once. Fewer hold each pair of turns with both delays.
    pub fn new(network: Network, habits: &'a Habits, trials: usize, seed: u32) -> Self {
        let mut random = stream(seed, "ring/trials");
        let (mut rotations, mut turns) = (ROTATIONS_DEG, FIRST_TURNS_DEG);
        rotations.shuffle(&mut random);
        turns.shuffle(&mut random);
        // 5 and 3 are coprime, so cycling both meets all 15 pairs.
        let condition = |trial: usize| Condition {
            rotation_deg: rotations[trial / 2 % 5],
            first_turn_deg: turns[trial / 2 % 3],
            delay_s: DELAYS_S[trial % 2],
        };
        let mut to_come: Vec<_> = (0..trials).map(condition).collect();
        to_come.shuffle(&mut random);
        Self {
            head: Head::new(network, 0.0),
            habits,
            full_circle_share: habits.full_circle_share(&mut stream(seed, "ring/habit")),
            to_come,
            random,
        }
    }

    /// The next trial with a film of it.
    pub fn next_filmed(&mut self) -> Option<(Trial, Film)> {
        let head = &mut self.head;
        // Drop the laps of earlier trials from the film's copy of the headings.
        let laps = [head.facing, head.decoded - head.error()].map(|h| TAU * (h / TAU).round());
        head.record(Film::REPLAY_INTERVAL, true);
        let trial = self.next();
        let mut film = self.head.take_film();
        for (headings, laps) in [&mut film.true_deg, &mut film.decoded_deg]
            .into_iter()
            .zip(laps)
        {
            headings
                .iter_mut()
                .for_each(|heading| *heading -= laps.to_degrees());
        }
        Some((trial?, film))
    }
}

impl Iterator for Agent<'_> {
    type Item = Trial;

    fn next(&mut self) -> Option<Trial> {
        let condition = self.to_come.pop()?;
        let Self {
            head,
            habits,
            random,
            ..
        } = self;
        let mut signed = |size: f64| {
            if random.random() && size % 180.0 != 0.0 {
                -size
            } else {
                size
            }
        };
        let rotation_deg = signed(condition.rotation_deg);
        let first_turn_deg = signed(condition.first_turn_deg);
        let turn_speed = habits.turn_speed(first_turn_deg, random);
        let answer_speed = habits.answer_speed(rotation_deg, random);
        let full_circle = random.random::<f64>() < self.full_circle_share;
        let start = -(rotation_deg + first_turn_deg).to_radians();

        let began = head.time;
        let mut phases = Vec::with_capacity(PHASES.len());
        let mut phase = |head: &mut Head, act: &mut dyn FnMut(&mut Head)| {
            let (time, lead) = (head.time, head.head_path - head.bump_path);
            act(head);
            let seconds = (head.time - time).max(head.network.time_step());
            let rate = (head.head_path - head.bump_path - lead) / seconds;
            phases.push([
                head.error().to_degrees(),
                rate.to_degrees(),
                head.time - began,
            ]);
        };
        phase(head, &mut |head| head.hold(1.0, Light::On));
        phase(head, &mut |head| {
            head.turn_by(wrap(start - head.facing), turn_speed, Light::On)
        });
        phase(head, &mut |head| head.hold(1.0, Light::On));
        phase(head, &mut |head| {
            head.turn_by(first_turn_deg.to_radians(), turn_speed, Light::Off)
        });
        phase(head, &mut |head| head.hold(condition.delay_s, Light::Off));
        let (before, mut stuck) = (head.facing, false);
        let short_way = -wrap(head.decoded).signum();
        let direction = if full_circle { -short_way } else { short_way };
        phase(head, &mut |head| {
            stuck = !head.seek_landmark(direction * answer_speed)
        });

        let answer_deg = wrap(head.facing).to_degrees();
        let measure = |which: usize| std::array::from_fn(|phase| phases[phase][which]);
        Some(Trial {
            delay_s: condition.delay_s,
            rotation_deg,
            first_turn_deg,
            answer_deg,
            error_deg: answer_deg.abs(),
            turned_deg: (head.facing - before).to_degrees(),
            stuck,
            movement: Movement {
                turn_speed: Some(turn_speed.to_degrees()),
                answer_speed: Some(answer_speed.to_degrees()),
                full_circle: Some(full_circle.into()),
            },
            phase_error_deg: measure(0),
            phase_rate_deg: measure(1),
            phase_end_s: measure(2),
        })
    }
}
