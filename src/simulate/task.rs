//! The two tasks of Kunz et al. 2021, and cells whose firing follows what happens in them.

use super::path::{Trail, Walker};
use super::{Cell, anywhere, spikes::fire_at};
use crate::data::{Arena, Event, Events, Invalid, Phase, SpikeTrain, Track};
use crate::math::angle::{bearing, distance};
use crate::math::random::Stream;
use rand::{RngExt, seq::SliceRandom};
use rand_distr::StandardNormal;

const PERIOD: f64 = 0.1;
const OBJECTS: [&str; 8] = [
    "aubergine",
    "bucket",
    "cactus",
    "drum",
    "globe",
    "kettle",
    "lamp",
    "whistle",
];
/// A goal is reached within this many arena half-widths, or given up after this many seconds.
const REACHED: f64 = 0.05;
const PATIENCE: f64 = 25.0;

#[derive(Clone, Debug)]
pub struct Task {
    pub arena: Arena,
    pub track: Track,
    pub events: Events,
}

/// What is added to a cell's rate, in Hz at the most.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Rises from the point to one and a half arena half-widths away.
    Distance { hz: f64, point: [f64; 2] },
    /// Where the point lies at about this bearing, and this many half-widths away.
    Field {
        hz: f64,
        point: [f64; 2],
        preferred: f64,
        away: f64,
    },
    /// Throughout a trial, more the smaller its error.
    Memory { hz: f64 },
    /// From the cue on, in the trials of these objects.
    Objects { hz: f64, objects: Vec<usize> },
    /// From 0.25 to 1.75 s after the cues of the two objects nearest a point.
    NearCue { hz: f64, point: [f64; 2] },
    /// Early in a correct recall of an object, and in the last second of a good one of a location.
    Recall { hz: f64 },
}

/// A session as it is being played.
struct Play<'a> {
    arena: Arena,
    walker: Walker,
    trail: Trail,
    events: Vec<Event>,
    rng: &'a mut Stream,
}

impl<'a> Play<'a> {
    fn new(arena: Arena, rng: &'a mut Stream) -> Self {
        Self {
            walker: Walker::new(&arena, rng),
            arena,
            trail: Trail::new(PERIOD),
            events: Vec::new(),
            rng,
        }
    }

    fn wait(&mut self, seconds: f64) {
        (0..(seconds / PERIOD).round() as u32).for_each(|_| self.trail.note(&self.walker));
    }

    fn walk(&mut self, goal: [f64; 2]) {
        let until = self.trail.now() + PATIENCE;
        while distance(self.walker.position, goal) > REACHED * self.arena.half()
            && self.trail.now() < until
        {
            self.trail.note(&self.walker);
            self.walker.approach(&self.arena, goal, PERIOD, self.rng);
        }
    }

    /// People search a little before they head for where they mean to go.
    fn search(&mut self, goal: [f64; 2]) {
        for _ in 0..self.rng.random_range(20..80) {
            self.trail.note(&self.walker);
            self.walker.wander(&self.arena, PERIOD, self.rng);
        }
        self.walk(goal);
    }

    /// Glides to a spot in five seconds while the view swings round.
    fn carry(&mut self) {
        let (from, to, turn) = (
            self.walker.position,
            anywhere(&self.arena, self.rng),
            self.rng.random_range(3.0..6.0),
        );
        for frame in 1..=50 {
            self.trail.note(&self.walker);
            self.walker.position =
                [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * f64::from(frame) / 50.0);
            self.walker.heading += turn / 50.0;
        }
    }

    /// A response that misses its target by an SD of so many half-widths, inside the arena.
    fn respond(&mut self, target: [f64; 2], scatter: f64) -> [f64; 2] {
        let (arena, rng) = (&self.arena, &mut *self.rng);
        let mut tries = (0..100).map(|_| {
            target
                .map(|value| value + scatter * arena.half() * rng.sample::<f64, _>(StandardNormal))
        });
        tries
            .find(|&spot| arena.distance_outside(spot) == 0.0)
            .unwrap_or(target)
    }

    /// Notes what `act` does as one event of a trial.
    fn phase(&mut self, phase: Phase, trial: &Event, act: impl FnOnce(&mut Self)) {
        let onset = self.trail.now();
        act(self);
        self.events.push(Event {
            onset,
            end: self.trail.now(),
            phase,
            ..trial.clone()
        });
    }

    fn finish(mut self, objects: Vec<String>) -> Result<Task, Invalid> {
        self.wait(2.0);
        Ok(Task {
            track: self.trail.track()?,
            events: Events::new(self.events, objects)?,
            arena: self.arena,
        })
    }
}

fn trial(number: usize, object: usize, target: [f64; 2], response: [f64; 2]) -> Event {
    Event {
        onset: 0.0,
        end: 0.0,
        phase: Phase::Other,
        trial: number,
        object: Some(object),
        target: Some(target),
        response: Some(response),
        success: None,
    }
}

impl Task {
    /// Study 1: eight objects keep their places. Each trial cues one, and the participant walks to where
    /// they remember it and then to where it is. With `learns`, errors shrink over the session.
    pub fn reference_memory(seconds: f64, learns: bool, rng: &mut Stream) -> Result<Self, Invalid> {
        let mut play = Play::new(Arena::circle([0.0; 2], 5000.0)?, rng);
        let places = OBJECTS.map(|_| anywhere(&play.arena, play.rng).map(|value| 0.9 * value));
        let (mut order, mut number) = ([0, 1, 2, 3, 4, 5, 6, 7], 0);
        while play.trail.now() < seconds {
            if number % order.len() == 0 {
                order.shuffle(play.rng);
            }
            let object = order[number % order.len()];
            let scatter = 0.22
                + if learns {
                    0.5 * libm::exp(-5.0 * play.trail.now() / seconds)
                } else {
                    0.1
                };
            let response = play.respond(places[object], scatter);
            number += 1;
            let trial = trial(number, object, places[object], response);
            play.wait(2.0);
            play.phase(Phase::Cue, &trial, |play| play.wait(2.0));
            play.phase(Phase::Navigation, &trial, |play| {
                play.search(response);
                play.walk(places[object]);
            });
        }
        play.finish(OBJECTS.map(str::to_owned).into())
    }

    /// Study 2: the participant is carried in, finds three new objects, is carried off, and then either
    /// names the object of each place or marks the place of each object.
    pub fn treasure_hunt(seconds: f64, rng: &mut Stream) -> Result<Self, Invalid> {
        let (mut play, mut found) = (Play::new(Arena::circle([370.0, 360.0], 50.0)?, rng), 0);
        while play.trail.now() < seconds {
            let chests = [0, 1, 2].map(|chest| {
                let (target, scatter) = (
                    anywhere(&play.arena, play.rng),
                    if play.rng.random() { 0.12 } else { 0.9 },
                );
                trial(
                    found + chest + 1,
                    found + chest,
                    target,
                    play.respond(target, scatter),
                )
            });
            let names_objects = found % 6 == 0;
            found += chests.len();
            play.phase(Phase::Transport, &chests[0], Play::carry);
            for chest in &chests {
                play.phase(
                    Phase::Navigation,
                    &Event {
                        response: chest.response.filter(|_| !names_objects),
                        ..chest.clone()
                    },
                    |play| play.search(chest.target.unwrap_or_default()),
                );
                play.wait(1.5);
            }
            play.phase(Phase::Transport, &chests[2], Play::carry);
            for chest in &chests {
                let (success, seconds) = (play.rng.random(), play.rng.random_range(4.0..7.0));
                play.wait(1.5);
                match names_objects {
                    true => play.phase(
                        Phase::ObjectRecall,
                        &Event {
                            success: Some(success),
                            response: None,
                            ..chest.clone()
                        },
                        |play| play.wait(5.0),
                    ),
                    false => play.phase(Phase::LocationRecall, chest, |play| play.wait(seconds)),
                }
            }
            if names_objects {
                play.events
                    .iter_mut()
                    .filter(|event| event.trial + chests.len() > found)
                    .for_each(|event| event.response = None);
            }
        }
        play.finish(
            (1..=found)
                .map(|object| format!("object {object}"))
                .collect(),
        )
    }

    pub fn fire(
        &self,
        name: &str,
        cell: &Cell,
        effects: &[Effect],
        rng: &mut Stream,
    ) -> SpikeTrain {
        let (all, half, places) = (
            self.events.all(),
            self.arena.half(),
            self.events.object_places(),
        );
        let error = |event: &Event| {
            event
                .target
                .zip(event.response)
                .map(|(target, response)| distance(target, response) / half)
        };
        let is_near = |object: usize, point: [f64; 2]| {
            places
                .iter()
                .flatten()
                .filter(|&&other| {
                    Some(distance(other, point)) < places[object].map(|own| distance(own, point))
                })
                .count()
                < 2
        };
        let rate = |time: f64, position: [f64; 2], heading: f64| {
            let event = all[..all.partition_point(|event| event.onset <= time)]
                .last()
                .filter(|event| time < event.end);
            let during = |holds: &dyn Fn(&Event) -> bool| f64::from(event.is_some_and(holds));
            let added = |effect: &Effect| match effect {
                Effect::Distance { hz, point } => {
                    hz * (distance(position, *point) / half / 1.5).min(1.0)
                }
                Effect::Field {
                    hz,
                    point,
                    preferred,
                    away,
                } => {
                    hz * libm::exp(
                        6.0 * (libm::cos(bearing(position, heading, *point) - preferred) - 1.0)
                            - 0.5 * ((distance(position, *point) / half - away) / 0.15).powi(2),
                    )
                }
                Effect::Memory { hz } => {
                    hz * event
                        .and_then(error)
                        .map_or(0.0, |error| libm::exp(-error / 0.35))
                }
                Effect::Objects { hz, objects } => {
                    hz * during(&|event| {
                        event.object.is_some_and(|object| objects.contains(&object))
                    })
                }
                Effect::NearCue { hz, point } => {
                    hz * during(&|event| {
                        event.phase == Phase::Cue
                            && (0.25..1.75).contains(&(time - event.onset))
                            && event.object.is_some_and(|object| is_near(object, *point))
                    })
                }
                Effect::Recall { hz } => {
                    hz * during(&|event| match event.phase {
                        Phase::ObjectRecall => {
                            event.success == Some(true)
                                && (0.25..1.25).contains(&(time - event.onset))
                        }
                        Phase::LocationRecall => {
                            error(event).is_some_and(|error| error < 0.3) && event.end - time < 1.0
                        }
                        _ => false,
                    })
                }
            };
            cell.rate_hz(time, position, heading) + effects.iter().map(added).sum::<f64>()
        };
        fire_at(name, &self.track, rng, rate)
    }
}
