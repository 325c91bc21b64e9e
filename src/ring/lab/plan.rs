//! From an experiment to its runs.
//!
//! Every condition gets its first agent before any gets its second, so the first results already
//! show the whole shape. An agent has the same seed in every condition.

use std::sync::Arc;

use rand::Rng;
use serde::{Deserialize, Serialize};

use super::experiment::{Experiment, Lab};
use super::fit::check_people;
use super::run::{Probe, Run};
use crate::data::{Answer, Invalid, Trajectory, require};
use crate::math::random::stream;
use crate::ring::{Design, Habits, SECONDS, Settings, Source};

/// What an experiment takes from files.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Inputs {
    pub trajectories: Vec<Trajectory>,
    pub habits: Habits,
    /// The trials that the fit is to reproduce.
    pub people: Vec<Answer>,
}

impl Lab {
    pub fn plan(&self, inputs: &Inputs, seed: u32) -> Result<Vec<Run>, Invalid> {
        self.check()?;
        let plan = Planner {
            lab: self,
            habits: Arc::new(inputs.habits.clone()),
            seed,
        };
        let at_each_level = || {
            self.levels(0)
                .into_iter()
                .map(|level| self.settings.with(self.sources[0], level))
        };
        let on_grid = || {
            self.grid()
                .into_iter()
                .map(|levels| self.settings_at(levels))
        };
        Ok(match self.experiment {
            Experiment::Follow => plan.follow(&inputs.trajectories)?,
            Experiment::DeadNeuron => plan.dead_neuron(),
            Experiment::Rest => plan.repeat(
                at_each_level(),
                Probe::Rest {
                    seconds: self.by_size(30.0, 120.0),
                },
            ),
            Experiment::Places => plan.places(),
            Experiment::Stuck => plan.stuck(),
            Experiment::Task => plan.repeat([self.settings], plan.trials()),
            Experiment::Levels => plan.repeat(at_each_level(), plan.trials()),
            Experiment::Replay => {
                let [agent, trial] = self.replay;
                let probe = Probe::Replay {
                    habits: plan.habits.clone(),
                    trials: self.trials(),
                    trial,
                };
                vec![plan.run(self.settings, agent, probe)]
            }
            Experiment::Calibrate => plan.calibrate(),
            Experiment::Sweep => plan.repeat(on_grid(), plan.trials()),
            Experiment::Fit => {
                check_people(&inputs.people)?;
                plan.repeat(on_grid(), plan.trials())
            }
        })
    }
}

struct Planner<'a> {
    lab: &'a Lab,
    habits: Arc<Habits>,
    seed: u32,
}

impl Planner<'_> {
    fn run(&self, settings: Settings, agent: usize, probe: Probe) -> Run {
        let seed = stream(self.seed, &format!("ring/agent/{agent}")).next_u32();
        Run {
            settings,
            design: self.lab.design,
            agent,
            seed,
            probe,
        }
    }

    /// The run of the experiment's first network.
    fn once(&self, probe: Probe) -> Run {
        self.run(self.lab.settings, 1, probe)
    }

    fn repeat(&self, conditions: impl IntoIterator<Item = Settings>, probe: Probe) -> Vec<Run> {
        let conditions: Vec<Settings> = conditions.into_iter().collect();
        let pairs = (1..=self.lab.agents())
            .flat_map(|agent| conditions.iter().map(move |&settings| (settings, agent)));
        pairs
            .map(|(settings, agent)| self.run(settings, agent, probe.clone()))
            .collect()
    }

    fn trials(&self) -> Probe {
        Probe::Trials {
            habits: self.habits.clone(),
            trials: self.lab.trials(),
        }
    }

    fn follow(&self, trajectories: &[Trajectory]) -> Result<Vec<Run>, Invalid> {
        require!(
            !trajectories.is_empty(),
            "There is no heading trajectory to follow."
        );
        let seconds = self.lab.by_size(120.0, SECONDS.max);
        let both_ways = |trajectory: &Trajectory| {
            let trajectory = Arc::new(trajectory.clone());
            [true, false].map(|lit| {
                self.once(Probe::Follow {
                    trajectory: trajectory.clone(),
                    seconds,
                    lit,
                })
            })
        };
        Ok(trajectories.iter().flat_map(both_ways).collect())
    }

    fn dead_neuron(&self) -> Vec<Run> {
        let passage = |single_ring, speed_deg, filmed| Probe::Passage {
            single_ring,
            speed_deg,
            filmed,
        };
        let mut runs: Vec<Run> = [true, false]
            .map(|single| self.once(passage(single, self.lab.speed_deg, true)))
            .into();
        for speed in (1..=16)
            .rev()
            .step_by(self.lab.by_size(2, 1))
            .map(|i| 5.0 * f64::from(i))
        {
            runs.push(self.once(passage(true, speed, false)));
            runs.extend(self.repeat([self.lab.settings], passage(false, speed, false)));
        }
        runs
    }

    fn places(&self) -> Vec<Run> {
        let (runs, seconds) = self.lab.by_size((6, 40.0), (30, 120.0));
        let twelve_starts = |run: u32| {
            let start = |i: u32| 360.0 * f64::from(i * runs + run) / f64::from(12 * runs) - 180.0;
            self.once(Probe::Slide {
                starts_deg: (0..12).map(start).collect(),
                seconds,
            })
        };
        (0..runs).map(twelve_starts).collect()
    }

    fn stuck(&self) -> Vec<Run> {
        let deaths: &[f64] = self.lab.by_size(
            &[1.0, 5.0, 10.0, 15.0],
            &[1.0, 3.0, 5.0, 7.0, 10.0, 13.0, 15.0],
        );
        let sized = |(neurons, scale): (usize, f64)| {
            let settings = Settings {
                neurons,
                ..self.lab.settings
            };
            deaths
                .iter()
                .map(move |death| settings.with(Source::Death, death * scale))
        };
        let speeds_deg = self
            .lab
            .by_size(vec![10.0, 20.0, 40.0], vec![10.0, 20.0, 30.0, 40.0, 60.0]);
        self.repeat(
            [(361, 1.0), (721, 2.0)].into_iter().flat_map(sized),
            Probe::Stuck { speeds_deg },
        )
    }

    /// The gain with the measured input, and with the thesis's where the wiring is the thesis's.
    fn calibrate(&self) -> Vec<Run> {
        let speeds = (0..=12).map(|i| f64::from(25 * i).max(1.0));
        let gains = self.once(Probe::Gains {
            speeds_deg: speeds.collect(),
        });
        let mut designs = [true, false]
            .map(|recalibrate| Design {
                recalibrate,
                ..self.lab.design
            })
            .to_vec();
        designs.dedup_by_key(|design| design.is_recalibrated());
        let runs = designs.into_iter().map(|design| Run {
            design,
            ..gains.clone()
        });
        [self.once(Probe::Calibrate)]
            .into_iter()
            .chain(runs)
            .collect()
    }
}
