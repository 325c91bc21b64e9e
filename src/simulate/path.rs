//! A walker that heads for goals with some sway, and a forager made of it.

use crate::data::{Arena, Invalid, Track};
use crate::math::{angle::bearing, random::Stream};
use rand::RngExt;
use rand_distr::StandardNormal;

/// Mean speed, in arena half-widths per second.
const SPEED: f64 = 0.22;
/// The fastest deliberate turn, and the SD of the sway around it, in rad/s.
const TURN: f64 = 2.0;
const SWAY: f64 = 0.9;
/// How long a sway or a change of pace lasts, in seconds.
const MEMORY: f64 = 0.7;

#[derive(Clone, Debug)]
pub struct Walker {
    pub position: [f64; 2],
    pub heading: f64,
    goal: [f64; 2],
    sway: f64,
    pace: f64,
}

/// Spots are drawn from a wider area than the arena, so that the walls get their share of visits.
fn spot(arena: &Arena, rng: &mut Stream) -> [f64; 2] {
    arena
        .centre()
        .map(|centre| centre + arena.half() * rng.random_range(-1.5..1.5))
}

impl Walker {
    pub fn new(arena: &Arena, rng: &mut Stream) -> Self {
        Self {
            position: arena.centre(),
            heading: 0.0,
            goal: spot(arena, rng),
            sway: 0.0,
            pace: 0.0,
        }
    }

    /// Moves ahead by a length unless a wall is in the way, and says whether one was.
    pub fn stride(&mut self, arena: &Arena, length: f64) -> bool {
        let next = [
            self.position[0] + length * libm::cos(self.heading),
            self.position[1] + length * libm::sin(self.heading),
        ];
        let blocked = arena.distance_outside(next) > 0.0;
        if !blocked {
            self.position = next;
        }
        blocked
    }

    /// One step of `period` seconds towards a goal. At a wall it turns on the spot.
    pub fn approach(
        &mut self,
        arena: &Arena,
        goal: [f64; 2],
        period: f64,
        rng: &mut Stream,
    ) -> bool {
        let kept = libm::exp(-period / MEMORY);
        for value in [&mut self.sway, &mut self.pace] {
            *value =
                kept * *value + (1.0 - kept * kept).sqrt() * rng.sample::<f64, _>(StandardNormal);
        }
        self.heading += period
            * ((1.5 * bearing(self.position, self.heading, goal)).clamp(-TURN, TURN)
                + SWAY * self.sway);
        self.stride(
            arena,
            period * SPEED * arena.half() * (1.0 + 0.45 * self.pace).max(0.0),
        )
    }

    /// One step towards one random spot after another.
    pub fn wander(&mut self, arena: &Arena, period: f64, rng: &mut Stream) {
        let blocked = self.approach(arena, self.goal, period, rng);
        if rng.random::<f64>() < period * if blocked { 1.5 } else { 0.2 } {
            self.goal = spot(arena, rng);
        }
    }
}

/// A walker's poses, one per frame.
#[derive(Clone, Debug)]
pub struct Trail {
    period: f64,
    poses: Vec<[f64; 3]>,
}

impl Trail {
    pub fn new(period: f64) -> Self {
        Self {
            period,
            poses: Vec::new(),
        }
    }

    pub fn note(&mut self, walker: &Walker) {
        self.poses
            .push([walker.position[0], walker.position[1], walker.heading]);
    }

    /// The time of the next frame.
    pub fn now(&self) -> f64 {
        self.poses.len() as f64 * self.period
    }

    /// Each frame's x, y and heading.
    pub fn poses(&self) -> &[[f64; 3]] {
        &self.poses
    }

    pub fn track(&self) -> Result<Track, Invalid> {
        let [x, y, heading] = [0, 1, 2].map(|k| self.poses.iter().map(|pose| pose[k]).collect());
        Track::new(
            (0..self.poses.len())
                .map(|frame| frame as f64 * self.period)
                .collect(),
            x,
            y,
            Some(heading),
        )
    }
}

pub fn forage(
    arena: &Arena,
    seconds: f64,
    frames_per_second: f64,
    rng: &mut Stream,
) -> Result<Track, Invalid> {
    let (mut walker, mut trail) = (Walker::new(arena, rng), Trail::new(1.0 / frames_per_second));
    for _ in 0..=(seconds * frames_per_second).round() as usize {
        trail.note(&walker);
        walker.wander(arena, trail.period, rng);
    }
    trail.track()
}
