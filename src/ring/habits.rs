//! How agents move: their turning speeds, and how often they answer the long way round
//! (Bernard 2024, Figure 39).

use std::collections::BTreeMap;

use rand::{RngExt, seq::IndexedRandom};
use serde::{Deserialize, Serialize};

use crate::data::{Invalid, Moved, require};
use crate::math::{random::Stream, stats};

/// A loaded speed is at least this, in °/s. Anything slower would count as stuck in any network.
const SLOWEST: f64 = 2.0;

/// The thesis gives its participants' distributions only as figures, so the default is a stand-in:
/// 30 to 70°/s for set turns, (20 + 0.2 · rotation)°/s ± 30% for answers, and always the short way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Habits {
    turn_speeds: Pools,
    answer_speeds: Pools,
    /// One share for each participant.
    full_circle_shares: Vec<f64>,
}

/// Speeds in °/s by the size of the turn in whole degrees.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Pools(Vec<(u32, Vec<f64>)>);

impl Pools {
    /// Drops the slowest and the fastest 5% of each pool, as the thesis does.
    fn new(speeds: impl Iterator<Item = (f64, Option<f64>)>) -> Self {
        let mut pools = BTreeMap::<u32, Vec<f64>>::new();
        for (size, speed) in speeds {
            if let Some(speed) = speed.map(f64::abs).filter(|&speed| speed >= SLOWEST) {
                pools
                    .entry(size.abs().round() as u32)
                    .or_default()
                    .push(speed);
            }
        }
        for pool in pools.values_mut() {
            pool.sort_by(f64::total_cmp);
            let tail = pool.len() / 20;
            *pool = pool[tail..pool.len() - tail].to_vec();
        }
        Self(pools.into_iter().collect())
    }

    /// The speed at a quantile (0 to under 1) of the pool nearest in size.
    fn at(&self, size_deg: f64, quantile: f64) -> Option<f64> {
        let size = size_deg.abs().round() as u32;
        let (_, pool) = self.0.iter().min_by_key(|(at, _)| at.abs_diff(size))?;
        pool.get((quantile * pool.len() as f64) as usize).copied()
    }
}

impl Habits {
    /// The habits that trials show. What they do not record keeps its stand-in.
    pub fn of(trials: &[Moved]) -> Result<Self, Invalid> {
        let mut circles = BTreeMap::<_, Vec<f64>>::new();
        for trial in trials {
            if let Some(share) = trial.movement.full_circle {
                circles.entry(&trial.participant).or_default().push(share);
            }
        }
        let turns = trials
            .iter()
            .map(|t| (t.first_turn_deg.unwrap_or(0.0), t.movement.turn_speed));
        let answers = trials
            .iter()
            .map(|t| (t.rotation_deg.unwrap_or(0.0), t.movement.answer_speed));
        let habits = Self {
            turn_speeds: Pools::new(turns),
            answer_speeds: Pools::new(answers),
            full_circle_shares: circles.values().map(|shares| stats::mean(shares)).collect(),
        };
        require!(
            habits != Self::default(),
            "The table has no turning speed of {SLOWEST}°/s or more and no full-circle answers. \
             Give it a column named turn_speed, answer_speed or full_circle."
        );
        Ok(habits)
    }

    /// In rad/s.
    pub(super) fn turn_speed(&self, turn_deg: f64, random: &mut Stream) -> f64 {
        let quantile: f64 = random.random();
        let loaded = self.turn_speeds.at(turn_deg, quantile);
        loaded.unwrap_or(30.0 + 40.0 * quantile).to_radians()
    }

    /// In rad/s.
    pub(super) fn answer_speed(&self, rotation_deg: f64, random: &mut Stream) -> f64 {
        let quantile: f64 = random.random();
        let stand_in = (20.0 + 0.2 * rotation_deg.abs()) * (0.7 + 0.6 * quantile);
        let loaded = self.answer_speeds.at(rotation_deg, quantile);
        loaded.unwrap_or(stand_in).to_radians()
    }

    /// An agent takes after one participant.
    pub(super) fn full_circle_share(&self, random: &mut Stream) -> f64 {
        self.full_circle_shares
            .choose(random)
            .copied()
            .unwrap_or(0.0)
    }
}
