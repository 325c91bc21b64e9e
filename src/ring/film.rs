//! A bump over time, sampled for figures and replay.

use serde::{Deserialize, Serialize};

use super::bump::Profile;

/// One entry per frame in each field. Headings are unwrapped.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Film {
    pub time_s: Vec<f64>,
    pub true_deg: Vec<f64>,
    pub decoded_deg: Vec<f64>,
    pub fwhm_deg: Vec<f64>,
    pub peak: Vec<f64>,
    /// The rate in 255ths, in [`Film::BINS`] bins of heading from −180°. Empty unless asked for.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub activity: Vec<Vec<u8>>,
}

impl Film {
    pub const BINS: usize = 90;
    /// The seconds between the frames of a trial's film.
    pub const REPLAY_INTERVAL: f64 = 0.08;

    /// The decoded minus the true heading in each frame: the cumulative drift.
    pub fn drift_deg(&self) -> impl Iterator<Item = f64> {
        let pairs = self.decoded_deg.iter().zip(&self.true_deg);
        pairs.map(|(decoded, truth)| decoded - truth)
    }
}

/// Takes a frame at a fixed interval.
#[derive(Clone, Debug)]
pub(super) struct Camera {
    pub film: Film,
    start: f64,
    interval: f64,
    with_activity: bool,
}

impl Camera {
    /// The film's clock reads 0 at the time `start`.
    pub fn new(start: f64, interval: f64, with_activity: bool) -> Self {
        Self {
            film: Film::default(),
            start,
            interval,
            with_activity,
        }
    }

    pub fn is_due(&self, time: f64) -> bool {
        time - self.start + 1e-6 >= self.film.time_s.len() as f64 * self.interval
    }

    /// `profile` is centred on `decoded`.
    pub fn shoot(&mut self, time: f64, facing: f64, decoded: f64, profile: &Profile) {
        let film = &mut self.film;
        film.time_s.push(((time - self.start) * 1e3).round() / 1e3);
        film.true_deg.push(facing.to_degrees());
        film.decoded_deg.push(decoded.to_degrees());
        film.fwhm_deg.push(profile.width().to_degrees());
        film.peak.push(profile.peak());
        if self.with_activity {
            film.activity
                .push(profile.binned::<{ Film::BINS }>(decoded).into());
        }
    }
}
