//! A network in a head that turns: the movements of which every experiment is made.

use std::collections::VecDeque;

use super::film::{Camera, Film};
use super::network::Network;
use crate::math::angle::wrap;

/// The bump counts as on the landmark within this angle (Bernard 2024, section 4.2.3).
const ON_LANDMARK: f64 = 4f64.to_radians();
/// The bump is stuck when it gains less than this in a second.
const LEAST_PROGRESS: f64 = 1f64.to_radians();
/// Steps between checks for rest.
const CHECK_EVERY: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Light {
    On,
    Off,
}

#[derive(Clone, Debug)]
pub(super) struct Head {
    pub network: Network,
    /// The true heading, unwrapped.
    pub facing: f64,
    /// The decoded heading, unwrapped.
    pub decoded: f64,
    pub time: f64,
    /// How far the head and the bump have moved, in either direction.
    pub head_path: f64,
    pub bump_path: f64,
    camera: Option<Camera>,
}

impl Head {
    pub fn new(network: Network, facing: f64) -> Self {
        Self {
            decoded: facing + wrap(network.heading() - facing),
            network,
            facing,
            time: 0.0,
            head_path: 0.0,
            bump_path: 0.0,
            camera: None,
        }
    }

    /// A head whose bump starts afresh where it faces.
    pub fn facing(mut network: Network, facing: f64) -> Self {
        network.restart(facing);
        Self::new(network, facing)
    }

    /// Starts a film, with a frame every `interval` seconds.
    pub fn record(&mut self, interval: f64, with_activity: bool) {
        self.camera = Some(Camera::new(self.time, interval, with_activity));
        self.pass(0.0);
    }

    pub fn take_film(&mut self) -> Film {
        self.camera
            .take()
            .map(|camera| camera.film)
            .unwrap_or_default()
    }

    /// The decoded minus the true heading.
    pub fn error(&self) -> f64 {
        wrap(self.decoded - self.facing)
    }

    pub fn step(&mut self, speed: f64, light: Light) {
        let dt = self.network.time_step();
        self.network
            .step(speed, (light == Light::On).then_some(self.facing));
        let moved = wrap(self.network.heading() - self.decoded);
        self.decoded += moved;
        self.bump_path += moved.abs();
        self.facing += speed * dt;
        self.head_path += speed.abs() * dt;
        self.pass(dt);
    }

    fn pass(&mut self, seconds: f64) {
        self.time += seconds;
        if let Some(camera) = self
            .camera
            .as_mut()
            .filter(|camera| camera.is_due(self.time))
        {
            camera.shoot(
                self.time,
                self.facing,
                self.decoded,
                &self.network.profile(),
            );
        }
    }

    pub fn spin(&mut self, speed: f64, seconds: f64, light: Light) {
        (0..self.network.steps(seconds)).for_each(|_| self.step(speed, light));
    }

    /// Turns by exactly `angle`, at about `speed` (positive).
    pub fn turn_by(&mut self, angle: f64, speed: f64, light: Light) {
        let steps = self.network.steps(angle.abs() / speed).max(1);
        let seconds = steps as f64 * self.network.time_step();
        self.spin(angle / seconds, seconds, light);
    }

    pub fn hold(&mut self, seconds: f64, light: Light) {
        let mut at_rest = false;
        for step in 1..=self.network.steps(seconds) {
            if at_rest {
                self.pass(self.network.time_step());
            } else {
                self.step(0.0, light);
                at_rest = step % CHECK_EVERY == 0 && self.network.may_skip();
            }
        }
    }

    /// Turns in darkness until the bump is on the landmark at 0. False if it gets stuck on the way.
    pub fn seek_landmark(&mut self, speed: f64) -> bool {
        let second = self.network.steps(1.0);
        let mut past = VecDeque::with_capacity(second + 1);
        while wrap(self.decoded).abs() > ON_LANDMARK {
            past.push_back(self.decoded);
            self.step(speed, Light::Off);
            if past.len() == second
                && past
                    .pop_front()
                    .is_some_and(|then| (self.decoded - then) * speed.signum() < LEAST_PROGRESS)
            {
                return false;
            }
        }
        true
    }
}
