//! A head-direction ring attractor that ages (Bernard 2024, thesis chapter 3).
//!
//! An excitatory ring holds a bump of activity. Two inhibitory rings press on it from either side,
//! and their imbalance moves it. Noise in the weights, noise in the background drive and neuron
//! death stand for age. `docs/ring.md` gives the equations and marks what is reconstructed.

mod agent;
mod background;
mod bump;
mod calibration;
mod design;
mod film;
mod fourier;
mod habits;
mod head;
pub mod lab;
mod lanes;
mod live;
mod network;
mod passage;
pub mod people;
pub mod probes;
mod settings;
mod synapses;
mod turn;
mod velocity;
mod zhang;

pub use agent::{Agent, DELAYS_S, PHASES, ROTATIONS_DEG, Trial};
pub use calibration::{Calibration, calibrate};
pub use design::{
    Cue, Design, EXCITATION_WIDTH, INHIBITION_SHIFT, INHIBITION_WIDTH, Method, Wiring,
};
pub use film::Film;
pub use habits::Habits;
pub use live::{Live, Moment, Steering};
pub use network::{Network, Ring, STEP};
pub use passage::{Fate, Passage};
pub use settings::{BACKGROUND_NOISE, DEATH, NEURONS, Settings, Source, WEIGHT_NOISE};
pub use turn::{SECONDS, SPEED, Turn, turn};
pub use velocity::TOP_SPEED;
