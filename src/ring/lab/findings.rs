//! What an experiment has found so far.

use serde::{Deserialize, Serialize};

use super::experiment::{Experiment, Lab};
use super::fit::{Fit, fits};
use super::run::{Found, Outcome};
use super::scores::{AgentTrial, Score, all_trials};
use crate::data::Answer;
use crate::math::angle::{Resultant, wrap};
use crate::math::inference::Estimate;
use crate::ring::probes::{Followed, Rested};
use crate::ring::{Calibration, Fate, Film, Passage, Trial};

/// Bumps that end closer than this to a neighbour share its resting place.
const SAME_PLACE_DEG: f64 = 2.0;

/// Lists are in the order of the plan, or of rising level.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Findings {
    Follow {
        trajectories: Vec<FollowedTrajectory>,
    },
    DeadNeuron {
        single_ring: Option<Box<Passage>>,
        three_rings: Option<Box<Passage>>,
        scan: Vec<PassageScan>,
    },
    Rest {
        levels: Vec<RestLevel>,
    },
    /// Each path holds the decoded heading at even times from 0 to `seconds`.
    Places {
        seconds: f64,
        paths_deg: Vec<Vec<f64>>,
        places: Vec<Place>,
    },
    Stuck {
        chances: Vec<StuckChance>,
    },
    Task {
        scores: Vec<Score>,
        trials: Vec<AgentTrial>,
    },
    Calibrate {
        calibration: Option<Calibration>,
        gains: Vec<Gain>,
    },
    Sweep {
        grid: Vec<Score>,
        fits: Vec<Fit>,
    },
    /// It stands last because it fits any saved report.
    Replay {
        replay: Option<Box<(Trial, Film)>>,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FollowedTrajectory {
    pub name: String,
    pub lit: bool,
    #[serde(flatten)]
    pub result: Followed,
}

/// The fate of a bump at one speed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PassageScan {
    pub speed_deg: f64,
    pub single_ring: Fate,
    /// One for each network.
    pub three_rings: Vec<Fate>,
}

/// Means over networks of the measures of [`Rested`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RestLevel {
    pub level: f64,
    pub drift_deg: Estimate,
    pub path_deg: Estimate,
    pub separation_deg: Estimate,
    pub fwhm_deg: Estimate,
    pub peak: Estimate,
    pub fitted_fwhm_deg: Estimate,
    pub fitted_peak: Estimate,
    /// The first network.
    pub example: Rested,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub heading_deg: f64,
    /// How many starts ended here.
    pub starts: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StuckChance {
    pub neurons: usize,
    pub death: f64,
    pub speed_deg: f64,
    pub chance: Estimate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gain {
    /// Whether the velocity input is the measured one or the thesis's.
    pub recalibrated: bool,
    pub speed_deg: f64,
    pub gain: f64,
}

impl Findings {
    /// `outcomes` are those that have arrived, in the order of the plan. `people` are its input's.
    pub fn of(lab: &Lab, people: &[Answer], outcomes: &[&Outcome]) -> Self {
        let found = || outcomes.iter().map(|outcome| &outcome.found);
        let score = |settings| Score::at(outcomes, settings);
        match lab.experiment {
            Experiment::Follow => Self::Follow {
                trajectories: found().filter_map(followed).collect(),
            },
            Experiment::DeadNeuron => dead_neuron(outcomes),
            Experiment::Rest => Self::Rest {
                levels: lab
                    .levels(0)
                    .into_iter()
                    .filter_map(|level| rest(lab, level, outcomes))
                    .collect(),
            },
            Experiment::Places => places(outcomes),
            Experiment::Stuck => stuck(outcomes),
            Experiment::Task => Self::Task {
                scores: score(lab.settings).into_iter().collect(),
                trials: all_trials(outcomes),
            },
            Experiment::Levels => {
                let at = |level| score(lab.settings.with(lab.sources[0], level));
                Self::Task {
                    scores: lab.levels(0).into_iter().filter_map(at).collect(),
                    trials: all_trials(outcomes),
                }
            }
            Experiment::Replay => Self::Replay {
                replay: found().find_map(|found| match found {
                    Found::Replay(replay) => Some(replay.clone()),
                    _ => None,
                }),
            },
            Experiment::Calibrate => calibrated(outcomes),
            Experiment::Sweep | Experiment::Fit => Self::Sweep {
                grid: lab
                    .grid()
                    .into_iter()
                    .filter_map(|levels| score(lab.settings_at(levels)))
                    .collect(),
                fits: if lab.experiment == Experiment::Fit {
                    fits(lab, people, outcomes)
                } else {
                    Vec::new()
                },
            },
        }
    }
}

fn followed(found: &Found) -> Option<FollowedTrajectory> {
    let Found::Followed {
        name,
        lit,
        followed,
    } = found
    else {
        return None;
    };
    Some(FollowedTrajectory {
        name: name.clone(),
        lit: *lit,
        result: followed.clone(),
    })
}

fn dead_neuron(outcomes: &[&Outcome]) -> Findings {
    let (mut filmed, mut scan) = ([None, None], Vec::<PassageScan>::new());
    for outcome in outcomes {
        match outcome.found {
            Found::Passage {
                single_ring,
                ref passage,
            } => filmed[usize::from(single_ring)] = Some(Box::new(passage.clone())),
            Found::Fate {
                single_ring: true,
                speed_deg,
                fate,
            } => scan.push(PassageScan {
                speed_deg,
                single_ring: fate,
                three_rings: Vec::new(),
            }),
            Found::Fate {
                speed_deg, fate, ..
            } => {
                let row = scan.iter_mut().filter(|row| row.speed_deg == speed_deg);
                row.for_each(|row| row.three_rings.push(fate));
            }
            _ => {}
        }
    }
    scan.sort_by(|a, b| a.speed_deg.total_cmp(&b.speed_deg));
    let [three_rings, single_ring] = filmed;
    Findings::DeadNeuron {
        single_ring,
        three_rings,
        scan,
    }
}

fn rest(lab: &Lab, level: f64, outcomes: &[&Outcome]) -> Option<RestLevel> {
    let settings = lab.settings.with(lab.sources[0], level);
    let networks = outcomes.iter().filter_map(|outcome| match &outcome.found {
        Found::Rested(rested) if outcome.settings == settings => Some(rested),
        _ => None,
    });
    let mean = |measure: fn(&Rested) -> f64| Estimate::of(networks.clone().map(measure));
    Some(RestLevel {
        level,
        drift_deg: mean(|r| r.drift_deg)?,
        path_deg: mean(|r| r.path_deg)?,
        separation_deg: mean(|r| r.separation_deg)?,
        fwhm_deg: mean(|r| r.fwhm_deg)?,
        peak: mean(|r| r.peak)?,
        fitted_fwhm_deg: mean(|r| r.fitted_fwhm_deg)?,
        fitted_peak: mean(|r| r.fitted_peak)?,
        example: networks.clone().next()?.clone(),
    })
}

fn places(outcomes: &[&Outcome]) -> Findings {
    let (mut seconds, mut paths_deg) = (0.0, Vec::new());
    for outcome in outcomes {
        if let Found::Slid {
            seconds: lasted,
            paths_deg: paths,
        } = &outcome.found
        {
            seconds = *lasted;
            paths_deg.extend(paths.iter().cloned());
        }
    }
    Findings::Places {
        seconds,
        places: resting_places(&paths_deg),
        paths_deg,
    }
}

/// The clusters of the paths' ends that have drawn starts together. An intact ring has none.
fn resting_places(paths_deg: &[Vec<f64>]) -> Vec<Place> {
    let ends = paths_deg
        .iter()
        .filter_map(|path| Some([*path.first()?, *path.last()?]));
    let mut ends: Vec<[f64; 2]> = ends
        .map(|path| path.map(|at| wrap(at.to_radians())))
        .collect();
    ends.sort_by(|a, b| a[1].total_cmp(&b[1]));
    let near = |a: f64, b: f64| wrap(a - b).abs().to_degrees() < SAME_PLACE_DEG;
    // Neighbours that have not halved their distance only lie close because they started close.
    let joined = |a: &[f64; 2], b: &[f64; 2]| {
        near(a[1], b[1]) && wrap(a[1] - b[1]).abs() <= wrap(a[0] - b[0]).abs() / 2.0
    };
    // Start at a gap, so that no cluster is cut at ±180°.
    let gap = ends.windows(2).position(|pair| !joined(&pair[0], &pair[1]));
    ends.rotate_left(gap.map_or(0, |gap| gap + 1));
    let place = |cluster: &[[f64; 2]]| Place {
        heading_deg: cluster
            .iter()
            .map(|path| path[1])
            .collect::<Resultant>()
            .angle()
            .to_degrees(),
        starts: cluster.len(),
    };
    let mut places: Vec<Place> = ends
        .chunk_by(joined)
        .filter(|cluster| cluster.len() > 1)
        .map(place)
        .collect();
    places.sort_by(|a, b| a.heading_deg.total_cmp(&b.heading_deg));
    places
}

fn stuck(outcomes: &[&Outcome]) -> Findings {
    let mut turns = Vec::new();
    for outcome in outcomes {
        if let Found::Stuck(by_speed) = &outcome.found {
            let condition = |speed| (outcome.settings.neurons, outcome.settings.death, speed);
            turns.extend(
                by_speed
                    .iter()
                    .map(|&(speed, stuck)| (condition(speed), stuck)),
            );
        }
    }
    turns.sort_by(|(a, _), (b, _)| {
        a.0.cmp(&b.0)
            .then(a.1.total_cmp(&b.1))
            .then(a.2.total_cmp(&b.2))
    });
    let chances = turns.chunk_by(|a, b| a.0 == b.0).filter_map(|turns| {
        let (neurons, death, speed_deg) = turns[0].0;
        let chance = Estimate::of(turns.iter().map(|turn| f64::from(turn.1)))?;
        Some(StuckChance {
            neurons,
            death,
            speed_deg,
            chance,
        })
    });
    Findings::Stuck {
        chances: chances.collect(),
    }
}

fn calibrated(outcomes: &[&Outcome]) -> Findings {
    let (mut calibration, mut gains) = (None, Vec::new());
    for outcome in outcomes {
        match outcome.found {
            Found::Calibrated(ref measured) => calibration = Some(measured.clone()),
            Found::Gains {
                recalibrated,
                ref by_speed,
            } => {
                gains.extend(by_speed.iter().map(|&(speed_deg, gain)| Gain {
                    recalibrated,
                    speed_deg,
                    gain,
                }));
            }
            _ => {}
        }
    }
    Findings::Calibrate { calibration, gains }
}
