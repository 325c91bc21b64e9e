//! The model as its equations read: four dense matrices, in double precision and in degrees.

use bearings::math::random::stream;
use bearings::ring::{Network, Ring, Settings};
use ndarray::{Array1, Array2};
use rand::{RngExt, SeedableRng};

pub struct Dense {
    /// E→CW, E→CCW, CW→E and CCW→E, as (target, source).
    weights: [Array2<f64>; 4],
    living: [Array1<f64>; 3],
    u: [Array1<f64>; 3],
    angles: Array1<f64>,
}

pub fn wrap_deg(angle: f64) -> f64 {
    (angle + 180.0).rem_euclid(360.0) - 180.0
}

fn bell(x: f64, sd: f64) -> f64 {
    (-x * x / (2.0 * sd * sd)).exp()
}

fn wrapped_bell(x: f64, sd: f64) -> f64 {
    let laps = [-360.0, 0.0, 360.0];
    laps.iter().map(|lap| bell(wrap_deg(x) + lap, sd)).sum()
}

impl Dense {
    /// Has the dead cells and the weight draws of the network with these settings and seed.
    pub fn new(settings: &Settings, seed: u32) -> Self {
        let n = settings.neurons;
        let angles = Array1::from_shape_fn(n, |i| 360.0 * i as f64 / n as f64);
        let matrix = |(name, sd, shift): (&str, f64, f64)| {
            let mut source = stream(seed, &format!("ring/weights/{name}"));
            let mut random = rand_pcg::Pcg32::from_rng(&mut source);
            let by_source = Array2::from_shape_fn((n, n), |(j, i)| {
                let uniform = 2.0 * f64::from(random.random::<f32>()) - 1.0;
                let clean = wrapped_bell(angles[i] - angles[j] + shift, sd);
                (clean + settings.weight_noise / 100.0 * uniform).max(0.0)
            });
            by_source.t().as_standard_layout().into_owned()
        };
        let projections = [
            ("e-cw", 10.5, 0.0),
            ("e-ccw", 10.5, 0.0),
            ("cw-e", 52.0, 100.0),
            ("ccw-e", 52.0, -100.0),
        ];
        let twin = Network::new(settings, seed).unwrap();
        let inhibitory = angles.mapv(|x| 0.15 + 11.0 * wrapped_bell(x, 22.0));
        let excitatory = angles.mapv(|x| -4.0 + 14.0 * wrapped_bell(x, 25.0));
        let mut dense = Self {
            weights: projections.map(matrix),
            living: Ring::ALL.map(|ring| twin.living(ring).into_iter().map(f64::from).collect()),
            u: [excitatory, inhibitory.clone(), inhibitory],
            angles,
        };
        (0..500).for_each(|_| dense.step(0.0, Some(0.0)));
        dense
    }

    pub fn rates(&self, ring: usize) -> Array1<f64> {
        self.u[ring].mapv(|u| 1.0 / (1.0 + (-0.7 * (u - 6.0)).exp())) * &self.living[ring]
    }

    pub fn step(&mut self, speed: f64, seen: Option<f64>) {
        let (f_e, f_i, a, b): (f64, f64, f64, f64) = match self.angles.len() {
            361 => (0.45, 1.15, 146.2, 47.7),
            _ => (0.225, 0.575, 1.36, 2.49),
        };
        let delta = speed.signum() * ((a + b * speed.abs() * 0.002).sqrt() - a.sqrt());
        let [e, cw, ccw] = [0, 1, 2].map(|ring| self.rates(ring));
        let vision = self
            .angles
            .mapv(|x| seen.map_or(0.0, |heading| 10.0 * bell(wrap_deg(x - heading), 40.0)));
        let inputs = [
            28.0 + vision
                - (f_i + delta / 2.0) * self.weights[2].dot(&cw)
                - (f_i - delta / 2.0) * self.weights[3].dot(&ccw),
            0.15 + f_e * self.weights[0].dot(&e),
            0.15 + f_e * self.weights[1].dot(&e),
        ];
        for (u, input) in self.u.iter_mut().zip(inputs) {
            *u = &*u + 0.002 / 0.04 * (input - &*u);
        }
    }

    pub fn heading(&self) -> f64 {
        let (radians, rates) = (self.angles.to_radians(), self.rates(0));
        let (y, x) = (rates.dot(&radians.sin()), rates.dot(&radians.cos()));
        y.atan2(x).to_degrees()
    }
}
