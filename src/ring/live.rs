//! A head that turns in real time, the network that follows it, and their last half minute.

use super::{Network, STEP, Settings};
use crate::data::Invalid;
use crate::math::angle::wrap;
use std::collections::VecDeque;

/// Steps between two moments of the history.
const STEPS_PER_MOMENT: u64 = 25;
/// The fastest that the head follows a target, in rad/s. The ring's gain is near 1 up to here.
const FASTEST: f64 = 150f64.to_radians();
/// The head covers the remaining way to a target at this rate, per second.
const EAGERNESS: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Steering {
    /// Look around unattended.
    Wander,
    /// Turn at this speed, in rad/s.
    Speed(f64),
    /// Turn the short way to this heading.
    Towards(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub time: f64,
    pub heading: f64,
    pub decoded: f64,
    pub width: f64,
    pub peak: f64,
    pub lit: bool,
}

impl Moment {
    /// Decoded minus true heading.
    pub fn error(&self) -> f64 {
        wrap(self.decoded - self.heading)
    }
}

#[derive(Clone, Debug)]
pub struct Live {
    pub steering: Steering,
    pub lit: bool,
    network: Network,
    heading: f64,
    steps: u64,
    /// Time that has passed but did not fill a step.
    owed: f64,
    history: VecDeque<Moment>,
}

impl Live {
    /// How far back the history reaches, in seconds.
    pub const MEMORY: f64 = 30.0;

    pub fn new(settings: &Settings, seed: u32) -> Result<Self, Invalid> {
        let network = Network::new(settings, seed)?;
        Ok(Self {
            steering: Steering::Wander,
            lit: true,
            network,
            heading: 0.0,
            steps: 0,
            owed: 0.0,
            history: VecDeque::new(),
        })
    }

    /// The true heading.
    pub fn heading(&self) -> f64 {
        self.heading
    }

    pub fn network(&self) -> &Network {
        &self.network
    }

    pub fn set_noise(&mut self, settings: &Settings) -> Result<(), Invalid> {
        self.network.set_noise(settings)
    }

    pub fn advance(&mut self, seconds: f64) {
        self.owed += seconds;
        while self.owed >= STEP {
            if self.steps.is_multiple_of(STEPS_PER_MOMENT) {
                self.history.push_back(self.now());
                if self.history[0].time < self.time() - Self::MEMORY {
                    self.history.pop_front();
                }
            }
            let speed = self.speed();
            self.network.step(speed, self.lit.then_some(self.heading));
            self.heading = wrap(self.heading + speed * STEP);
            self.steps += 1;
            self.owed -= STEP;
        }
    }

    pub fn now(&self) -> Moment {
        let network = &self.network;
        Moment {
            time: self.time(),
            heading: self.heading,
            decoded: network.heading(),
            width: network.width(),
            peak: network.peak(),
            lit: self.lit,
        }
    }

    /// A moment every 50 ms, the oldest first.
    pub fn history(&self) -> Vec<Moment> {
        self.history.iter().copied().collect()
    }

    fn time(&self) -> f64 {
        self.steps as f64 * STEP
    }

    fn speed(&self) -> f64 {
        match self.steering {
            // Two waves whose periods share no factor, so that the path does not visibly repeat.
            Steering::Wander => {
                0.8 * libm::sin(0.53 * self.time()) + 0.6 * libm::sin(1.31 * self.time())
            }
            Steering::Speed(speed) => speed,
            Steering::Towards(target) => {
                (EAGERNESS * wrap(target - self.heading)).clamp(-FASTEST, FASTEST)
            }
        }
    }
}
