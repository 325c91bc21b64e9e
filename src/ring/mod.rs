//! A head-direction ring attractor that ages (Bernard 2024, thesis chapter 3).
//!
//! An excitatory ring holds a bump of activity. Two inhibitory rings press on it from either side,
//! and their imbalance moves it. Noise in the weights, noise in the background drive and neuron
//! death stand for age. `docs/ring.md` gives the equations and marks what is reconstructed.

mod background;
mod bump;
mod design;
mod fourier;
mod lanes;
mod network;
mod settings;
mod synapses;
mod turn;
mod velocity;

pub use network::{Network, Ring, STEP};
pub use settings::{BACKGROUND_NOISE, DEATH, NEURONS, Settings, WEIGHT_NOISE};
pub use turn::{SECONDS, SPEED, Turn, turn};
pub use velocity::TOP_SPEED;
