//! The verdict: does bearing predict spikes that the model has not seen?
//!
//! Each of ten folds chooses its reference point on its own training bins, adds bearing to that point
//! to the null model, and is scored on the bins it held out.

use super::model::Null;
use super::{Counts, Session};
use crate::data::Invalid;
use crate::math::{random::Stream, stats::signed_rank_p};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether `p` is at most 0.05 and `share` at least [`Verdict::LEAST_SHARE`].
    pub egocentric: bool,
    /// Bearing's part of all that the full model gains over a constant rate on held-out bins.
    pub share: f64,
    /// One-sided signed-rank test of the folds' gains.
    pub p: f64,
    /// The held-out log likelihood that bearing adds.
    pub gain_bits_per_spike: f64,
    /// The same for each fold, in bits.
    pub fold_gains_bits: Vec<f64>,
    /// The reference point that best explains all bins, and the preferred bearing to it.
    pub point: [f64; 2],
    pub preferred_deg: Option<f64>,
    /// The corners of the point's 95% confidence region. Empty unless the verdict is yes.
    pub region: Vec<[f64; 2]>,
}

impl Verdict {
    pub const LEAST_SHARE: f64 = 0.1;
}

impl Session {
    /// Only the confidence region draws from `rng`.
    pub fn verdict(&self, counts: &Counts, rng: &mut Stream) -> Result<Verdict, Invalid> {
        let null = Null::new(self, counts)?;
        let (mut gains, mut explained) = (Vec::new(), 0.0);
        for fold in null.folds() {
            let full = fold.held_out_bits(&fold.with(&fold.bearing_columns(fold.best_candidate())));
            gains.push(full - fold.held_out_bits(&fold.fit));
            explained += full - fold.held_out_bits(&fold.problem.constant());
        }
        let gain: f64 = gains.iter().sum();
        let share = if gain > 0.0 {
            gain / explained.max(gain)
        } else {
            0.0
        };
        let (p, point) = (signed_rank_p(&gains), null.locate());
        let egocentric = p <= 0.05 && share >= Verdict::LEAST_SHARE;
        Ok(Verdict {
            egocentric,
            share,
            p,
            gain_bits_per_spike: gain / counts.total() as f64,
            fold_gains_bits: gains,
            point,
            preferred_deg: self.tuning(counts, point).preferred_deg,
            region: if egocentric {
                null.region(point, rng)
            } else {
                Vec::new()
            },
        })
    }
}
