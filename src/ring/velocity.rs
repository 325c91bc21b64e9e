//! From turning speed to the imbalance ΔF of the inhibitory rings (Bernard 2024, equation 3).

use serde::{Deserialize, Serialize};

/// The fastest turn that the ring is told of, in rad/s: 300°/s. Faster turns are clipped to it.
pub const TOP_SPEED: f64 = 300f64.to_radians();

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum VelocityMap {
    /// √(a + b·V) − √a, with V in degrees per 2 ms.
    Root { a: f64, b: f64 },
    /// The coefficients of x, x³ and x⁵, with x in units of 100°/s.
    Polynomial([f64; 3]),
}

impl VelocityMap {
    /// Table 4.1. Its c is −√a rounded, and the rounding would move a resting bump.
    pub fn thesis(neurons: usize) -> Self {
        match neurons {
            721 => Self::Root { a: 1.36, b: 2.49 },
            _ => Self::Root { a: 146.2, b: 47.7 },
        }
    }

    /// ΔF for a speed in rad/s. A speed that is not a number counts as rest.
    pub fn imbalance(&self, speed: f64) -> f64 {
        if speed.is_nan() {
            return 0.0;
        }
        let degrees = speed.abs().min(TOP_SPEED).to_degrees();
        let size = match *self {
            Self::Root { a, b } => (a + b * degrees * 0.002).sqrt() - a.sqrt(),
            Self::Polynomial([first, third, fifth]) => {
                let x = degrees / 100.0;
                x * (first + x * x * (third + x * x * fifth))
            }
        };
        size * speed.signum()
    }
}
