//! Measures how fast each imbalance ΔF moves an intact bump, and fits ΔF against speed
//! (Bernard 2024, section 4.2.1). A damaged network keeps the calibration of the intact one.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use super::design::{Design, Wiring};
use super::network::{INHIBITORY_FACTOR, Network};
use super::settings::Settings;
use super::velocity::{TOP_SPEED, VelocityMap};
use crate::data::{Invalid, require};
use crate::math::{angle::wrap, linalg::Cholesky};

const POINTS: usize = 40;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Calibration {
    /// Each ΔF that was held, and the speed that it gave.
    pub imbalance: Vec<f64>,
    pub speed_deg: Vec<f64>,
    /// ΔF = c₀x + c₁x³ + c₂x⁵, with x in units of 100°/s.
    pub coefficients: [f64; 3],
}

impl Calibration {
    /// The fitted ΔF for a speed in °/s.
    pub fn fitted(&self, speed_deg: f64) -> f64 {
        VelocityMap::Polynomial(self.coefficients).imbalance(speed_deg.to_radians())
    }
}

/// Holds 40 values of ΔF, up to the one that gives the top speed, and fits them by relative least
/// squares.
pub fn calibrate(neurons: usize, wiring: Wiring) -> Result<Calibration, Invalid> {
    let settings = Settings {
        neurons,
        ..Settings::default()
    };
    let design = Design {
        wiring,
        ..Design::THESIS
    };
    settings.check()?;
    design.check()?;
    let intact = Network::assemble(&settings, &design, VelocityMap::thesis(neurons), 0);
    let (mut slow, mut fast) = (0.0, 2.0 * INHIBITORY_FACTOR * settings.factor_scale());
    for _ in 0..8 {
        let middle = (slow + fast) / 2.0;
        match steady_speed(&intact, middle) {
            Some(speed) if speed < TOP_SPEED => slow = middle,
            _ => fast = middle,
        }
    }
    let imbalance: Vec<f64> = (1..=POINTS)
        .map(|i| slow * i as f64 / POINTS as f64)
        .collect();
    let speeds = imbalance
        .iter()
        .map_while(|&held| steady_speed(&intact, held));
    let speed_deg: Vec<f64> = speeds.map(f64::to_degrees).collect();
    require!(
        speed_deg
            .get(POINTS - 1)
            .is_some_and(|&top| top > 0.9 * TOP_SPEED.to_degrees()),
        "This wiring cannot hold a single bump through turns of up to 300°/s. Make the inhibition \
         wider, or shift it further."
    );
    Ok(Calibration {
        coefficients: fit(&imbalance, &speed_deg),
        imbalance,
        speed_deg,
    })
}

/// The bump's speed over the last 0.5 s of 1.5 s; `None` when it has split or spread.
fn steady_speed(intact: &Network, imbalance: f64) -> Option<f64> {
    let mut network = intact.clone();
    (0..network.steps(1.0)).for_each(|_| network.step_imbalanced(imbalance, None));
    let mut moved = 0.0;
    for _ in 0..network.steps(0.5) {
        let before = network.heading();
        network.step_imbalanced(imbalance, None);
        moved += wrap(network.heading() - before);
    }
    (network.width() < 120f64.to_radians()).then_some(moved / 0.5)
}

fn fit(imbalance: &[f64], speed_deg: &[f64]) -> [f64; 3] {
    let row = |(held, speed): (&f64, &f64)| {
        let x = speed / 100.0;
        [x, x * x * x, x * x * x * x * x].map(|term| term / held)
    };
    let rows: Vec<[f64; 3]> = imbalance.iter().zip(speed_deg).map(row).collect();
    let product = |i: usize, j: usize| rows.iter().map(|row| row[i] * row[j]).sum();
    let mut coefficients = [0, 1, 2].map(|i| rows.iter().map(|row| row[i]).sum());
    Cholesky::new((0..3).map(|i| (0..=i).map(|j| product(i, j)).collect()))
        .solve(&mut coefficients);
    coefficients
}

/// The velocity input of a design. A thread remembers its calibrations, since every agent of an
/// experiment needs the same one.
pub(super) fn velocity_map(neurons: usize, design: &Design) -> Result<VelocityMap, Invalid> {
    thread_local! {
        static KNOWN: RefCell<Vec<(usize, Wiring, VelocityMap)>> = const { RefCell::new(Vec::new()) };
    }
    if !design.is_recalibrated() {
        return Ok(VelocityMap::thesis(neurons));
    }
    KNOWN.with_borrow_mut(|known| {
        if let Some(&(.., map)) = known
            .iter()
            .find(|k| (k.0, k.1) == (neurons, design.wiring))
        {
            return Ok(map);
        }
        let map = VelocityMap::Polynomial(calibrate(neurons, design.wiring)?.coefficients);
        known.push((neurons, design.wiring, map));
        Ok(map)
    })
}
