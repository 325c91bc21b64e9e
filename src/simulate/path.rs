//! A forager that wanders through an arena.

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

/// It heads for one random spot after another, swaying as it goes, and turns on the spot at a wall.
pub fn forage(
    arena: &Arena,
    seconds: f64,
    frames_per_second: f64,
    rng: &mut Stream,
) -> Result<Track, Invalid> {
    let (half, period) = (arena.half(), 1.0 / frames_per_second);
    // Spots are drawn from a wider area than the arena, so that the walls get their share of visits.
    let spot = |rng: &mut Stream| {
        arena
            .centre()
            .map(|centre| centre + half * rng.random_range(-1.5..1.5))
    };
    let kept = libm::exp(-period / MEMORY);
    let wander = |value: f64, rng: &mut Stream| {
        kept * value + (1.0 - kept * kept).sqrt() * rng.sample::<f64, _>(StandardNormal)
    };

    let (mut position, mut heading, mut goal) = (arena.centre(), 0.0, spot(rng));
    let (mut sway, mut pace) = (0.0, 0.0);
    let mut columns: [Vec<f64>; 4] = Default::default();
    for frame in 0..=(seconds * frames_per_second).round() as usize {
        for (column, value) in
            columns
                .iter_mut()
                .zip([frame as f64 * period, position[0], position[1], heading])
        {
            column.push(value);
        }
        (sway, pace) = (wander(sway, rng), wander(pace, rng));
        heading +=
            period * ((1.5 * bearing(position, heading, goal)).clamp(-TURN, TURN) + SWAY * sway);
        let stride = period * SPEED * half * (1.0 + 0.45 * pace).max(0.0);
        let next = [
            position[0] + stride * libm::cos(heading),
            position[1] + stride * libm::sin(heading),
        ];
        let blocked = arena.distance_outside(next) > 0.0;
        if !blocked {
            position = next;
        }
        if rng.random::<f64>() < period * if blocked { 1.5 } else { 0.2 } {
            goal = spot(rng);
        }
    }
    let [time, x, y, heading] = columns;
    Track::new(time, x, y, Some(heading))
}
