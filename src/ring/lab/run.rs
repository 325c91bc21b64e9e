//! One independent piece of an experiment: one network, and what to do with it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::data::{Invalid, Trajectory};
use crate::ring::probes::{self, Followed, Rested};
use crate::ring::{
    Agent, Calibration, Design, Fate, Film, Habits, Network, Passage, Settings, Trial, calibrate,
};

/// The rotation on which a bump may get stuck.
const STUCK_ROTATION_DEG: f64 = 90.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    pub(super) settings: Settings,
    pub(super) design: Design,
    /// Counted from 1.
    pub(super) agent: usize,
    pub(super) seed: u32,
    pub(super) probe: Probe,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Probe {
    Follow {
        trajectory: Arc<Trajectory>,
        seconds: f64,
        lit: bool,
    },
    Passage {
        single_ring: bool,
        speed_deg: f64,
        filmed: bool,
    },
    Rest {
        seconds: f64,
    },
    Slide {
        starts_deg: Vec<f64>,
        seconds: f64,
    },
    Stuck {
        speeds_deg: Vec<f64>,
    },

    Trials {
        habits: Arc<Habits>,
        trials: usize,
    },
    Replay {
        habits: Arc<Habits>,
        trials: usize,
        trial: usize,
    },
    Calibrate,
    Gains {
        speeds_deg: Vec<f64>,
    },
}

/// What a run found, with the condition that it belongs to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub(super) settings: Settings,
    pub(super) agent: usize,
    pub(super) found: Found,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Found {
    Followed {
        name: String,
        lit: bool,
        followed: Followed,
    },
    Passage {
        single_ring: bool,
        passage: Passage,
    },
    Fate {
        single_ring: bool,
        speed_deg: f64,
        fate: Fate,
    },
    Rested(Rested),
    Slid {
        seconds: f64,
        paths_deg: Vec<Vec<f64>>,
    },
    /// By speed.
    Stuck(Vec<(f64, bool)>),
    Trials(Vec<Trial>),
    Replay(Box<(Trial, Film)>),
    Calibrated(Calibration),
    Gains {
        recalibrated: bool,
        by_speed: Vec<(f64, f64)>,
    },
}

impl Run {
    pub fn carry_out(&self) -> Result<Outcome, Invalid> {
        Ok(Outcome {
            settings: self.settings,
            agent: self.agent,
            found: self.find()?,
        })
    }

    fn find(&self) -> Result<Found, Invalid> {
        let network = Network::designed(&self.settings, &self.design, self.seed)?;
        Ok(match &self.probe {
            &Probe::Follow {
                ref trajectory,
                seconds,
                lit,
            } => Found::Followed {
                name: trajectory.name().to_owned(),
                lit,
                followed: probes::follow(network, trajectory, seconds, lit),
            },
            &Probe::Passage {
                single_ring,
                speed_deg,
                filmed,
            } => {
                let passage = if single_ring {
                    Passage::single_ring(speed_deg, true)
                } else {
                    Passage::three_rings(network, speed_deg)
                };
                if filmed {
                    Found::Passage {
                        single_ring,
                        passage,
                    }
                } else {
                    Found::Fate {
                        single_ring,
                        speed_deg,
                        fate: passage.fate,
                    }
                }
            }
            &Probe::Rest { seconds } => Found::Rested(probes::rest(network, seconds)),
            &Probe::Slide {
                ref starts_deg,
                seconds,
            } => {
                let slide = |&start: &f64| probes::slide(network.clone(), start, seconds);
                Found::Slid {
                    seconds,
                    paths_deg: starts_deg.iter().map(slide).collect(),
                }
            }
            Probe::Stuck { speeds_deg } => {
                let stuck = |speed| probes::gets_stuck(network.clone(), STUCK_ROTATION_DEG, speed);
                Found::Stuck(
                    speeds_deg
                        .iter()
                        .map(|&speed| (speed, stuck(speed)))
                        .collect(),
                )
            }
            &Probe::Trials { ref habits, trials } => {
                Found::Trials(Agent::new(network, habits, trials, self.seed).collect())
            }
            &Probe::Replay {
                ref habits,
                trials,
                trial,
            } => {
                let mut agent = Agent::new(network, habits, trials, self.seed);
                (&mut agent).take(trial.saturating_sub(1)).for_each(drop);
                let missing = || Invalid(format!("The agent has no trial {trial}."));
                Found::Replay(Box::new(agent.next_filmed().ok_or_else(missing)?))
            }
            Probe::Calibrate => {
                Found::Calibrated(calibrate(self.settings.neurons, self.design.wiring)?)
            }
            Probe::Gains { speeds_deg } => Found::Gains {
                recalibrated: self.design.is_recalibrated(),
                by_speed: speeds_deg
                    .iter()
                    .map(|&speed| (speed, probes::gain(network.clone(), speed)))
                    .collect(),
            },
        })
    }
}
