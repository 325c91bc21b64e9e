//! Single simulations that characterise a network (Bernard 2024, section 4.2.4).

use serde::{Deserialize, Serialize};

use super::film::Film;
use super::head::{Head, Light};
use super::network::Network;
use super::velocity::TOP_SPEED;
use crate::data::Trajectory;
use crate::math::stats::mean;

/// A network that followed a trajectory (Figure 40).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Followed {
    /// The largest angle between the decoded and the true heading.
    pub largest_error_deg: f64,
    pub mean_error_deg: f64,
    /// The share of the turning that was lost because it was faster than the top speed.
    pub clipped_share: f64,
    pub film: Film,
}

/// Follows a trajectory for at most `seconds`.
pub fn follow(network: Network, trajectory: &Trajectory, seconds: f64, lit: bool) -> Followed {
    let seconds = seconds.min(trajectory.duration());
    let (dt, steps) = (network.time_step(), network.steps(seconds).max(1));
    let light = if lit { Light::On } else { Light::Off };
    let mut head = Head::facing(network, trajectory.at(0.0));
    head.record((seconds / 1200.0).max(0.04), false);
    let (mut largest, mut total, mut clipped) = (0.0, 0.0, 0.0);
    for step in 1..=steps {
        let speed = (trajectory.at(step as f64 * dt) - head.facing) / dt;
        head.step(speed, light);
        largest = head.error().abs().max(largest);
        total += head.error().abs();
        clipped += (speed.abs() - TOP_SPEED).max(0.0) * dt;
    }
    Followed {
        largest_error_deg: largest.to_degrees(),
        mean_error_deg: (total / steps as f64).to_degrees(),
        clipped_share: clipped / head.head_path.max(f64::MIN_POSITIVE),
        film: head.take_film(),
    }
}

/// A network left still in darkness (Figures 42 and 43).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rested {
    /// The sum of the bump's moves, signed and unsigned.
    pub drift_deg: f64,
    pub path_deg: f64,
    /// The furthest that it came from its start.
    pub separation_deg: f64,
    /// Means over time.
    pub fwhm_deg: f64,
    pub peak: f64,
    /// Of the Gaussian that fits the final bump best.
    pub fitted_fwhm_deg: f64,
    pub fitted_peak: f64,
    /// Each living excitatory cell's final [angle from the bump in degrees, rate].
    pub shape: Vec<[f32; 2]>,
    pub film: Film,
}

pub fn rest(network: Network, seconds: f64) -> Rested {
    let mut head = Head::new(network, 0.0);
    let start = head.decoded;
    head.record(seconds / 120.0, false);
    head.hold(seconds, Light::Off);
    let (film, network) = (head.take_film(), &head.network);
    let (fitted_peak, fitted_width) = network.profile().fitted();
    let from_start = film
        .decoded_deg
        .iter()
        .map(|at| (at - start.to_degrees()).abs());
    Rested {
        drift_deg: (head.decoded - start).to_degrees(),
        path_deg: head.bump_path.to_degrees(),
        separation_deg: from_start.fold(0.0, f64::max),
        fwhm_deg: mean(&film.fwhm_deg),
        peak: mean(&film.peak),
        fitted_fwhm_deg: fitted_width.to_degrees(),
        fitted_peak,
        shape: network.profile().points(),
        film,
    }
}

/// Where a bump that starts at a heading is, at 41 even times in darkness (Figure 25).
pub fn slide(network: Network, start_deg: f64, seconds: f64) -> Vec<f64> {
    let mut head = Head::facing(network, start_deg.to_radians());
    let mut path = vec![head.decoded.to_degrees()];
    for _ in 0..40 {
        head.hold(seconds / 40.0, Light::Off);
        path.push(head.decoded.to_degrees());
    }
    path
}

/// Whether the bump stalls in darkness on its way through a rotation (Figure 44).
pub fn gets_stuck(network: Network, rotation_deg: f64, speed_deg: f64) -> bool {
    let mut head = Head::facing(network, -rotation_deg.to_radians());
    !head.seek_landmark(speed_deg.copysign(rotation_deg).to_radians())
}

/// The bump's steady speed in darkness as a share of the head's.
pub fn gain(network: Network, speed_deg: f64) -> f64 {
    let speed = speed_deg.to_radians();
    let mut head = Head::new(network, 0.0);
    head.spin(speed, 1.0, Light::Off);
    let start = head.decoded;
    head.spin(speed, 1.0, Light::Off);
    (head.decoded - start) / speed
}
