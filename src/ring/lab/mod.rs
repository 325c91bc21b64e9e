//! The experiments of Bernard 2024, chapter 3, and two that it leaves open.
//!
//! A [`Lab`] is planned as independent [`Run`]s. They may be carried out in any order and place, and
//! [`Findings`] sum up whichever [`Outcome`]s have arrived.

mod experiment;
mod findings;
mod fit;
mod plan;
mod run;
mod scores;

pub use experiment::{AGENTS, DRIVE_SPEED, Experiment, Lab, REPLAY, Size, TRIALS};
pub use findings::{
    Findings, FollowedTrajectory, Gain, PassageScan, Place, RestLevel, StuckChance,
};
pub use fit::{Fit, FitCell};
pub use plan::Inputs;
pub use run::{Outcome, Run};
pub use scores::{AgentTrial, Score};
