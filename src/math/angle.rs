//! Arithmetic on the circle.

use std::f64::consts::{PI, TAU};

/// The same angle in [−π, π).
pub fn wrap(angle: f64) -> f64 {
    let wrapped = angle - TAU * ((angle + PI) / TAU).floor();
    // Rounding can land a hair outside either end. NaN fails both comparisons and passes through.
    if wrapped >= PI || wrapped + PI < 0.0 {
        -PI
    } else {
        wrapped
    }
}

/// The egocentric bearing of `point` for someone at `position` who faces `heading`.
/// Zero is ahead and positive is left.
pub fn bearing(position: [f64; 2], heading: f64, point: [f64; 2]) -> f64 {
    wrap(libm::atan2(point[1] - position[1], point[0] - position[0]) - heading)
}

/// The distance between two points of the plane.
pub fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}

/// A running sum of weighted unit vectors.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resultant {
    x: f64,
    y: f64,
    weight: f64,
}

impl Resultant {
    pub fn add(&mut self, angle: f64, weight: f64) {
        let (sin, cos) = libm::sincos(angle);
        self.x += weight * cos;
        self.y += weight * sin;
        self.weight += weight;
    }

    /// The circular mean.
    pub fn angle(&self) -> f64 {
        libm::atan2(self.y, self.x)
    }

    /// The mean vector's length: 0 for no concentration, 1 for a single angle, NaN when empty.
    pub fn length(&self) -> f64 {
        libm::hypot(self.x, self.y) / self.weight
    }
}

impl FromIterator<f64> for Resultant {
    fn from_iter<I: IntoIterator<Item = f64>>(angles: I) -> Self {
        let mut sum = Self::default();
        angles.into_iter().for_each(|angle| sum.add(angle, 1.0));
        sum
    }
}
