//! A heading over time.

use serde::{Deserialize, Serialize};

use super::{Invalid, require};
use crate::math::angle::wrap;

/// At least two finite samples in strictly rising time from 0, with the heading unwrapped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trajectory {
    name: String,
    time: Vec<f64>,
    heading: Vec<f64>,
}

impl Trajectory {
    /// Takes (seconds, radians). A sample with a missing value or a repeated time is left out.
    pub fn new(name: &str, samples: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Invalid> {
        let (mut time, mut heading) = (Vec::<f64>::new(), Vec::<f64>::new());
        for (index, (at, angle)) in samples.into_iter().enumerate() {
            let last = time.last().copied().unwrap_or(f64::NEG_INFINITY);
            if !(at.is_finite() && angle.is_finite()) || at == last {
                continue;
            }
            require!(
                at > last,
                "{name}: time goes back from {last} s to {at} s at sample {}. Sort the rows by \
                 time, or add a column named run.",
                index + 1
            );
            let previous = heading.last().copied().unwrap_or(0.0);
            time.push(at);
            heading.push(previous + wrap(angle - previous));
        }
        require!(
            time.len() >= 2,
            "{name} needs at least two samples with a time and a heading."
        );
        let start = time[0];
        time.iter_mut().for_each(|at| *at -= start);
        Ok(Self {
            name: name.to_owned(),
            time,
            heading,
        })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn duration(&self) -> f64 {
        self.time.last().copied().unwrap_or(0.0)
    }

    /// The heading at a time, interpolated linearly and held at the ends.
    pub fn at(&self, time: f64) -> f64 {
        let next = self
            .time
            .partition_point(|&at| at <= time)
            .clamp(1, self.time.len() - 1);
        let share = (time - self.time[next - 1]) / (self.time[next] - self.time[next - 1]);
        self.heading[next - 1]
            + share.clamp(0.0, 1.0) * (self.heading[next] - self.heading[next - 1])
    }

    /// Each sample's time and heading.
    pub fn samples(&self) -> impl Iterator<Item = (f64, f64)> {
        self.time.iter().copied().zip(self.heading.iter().copied())
    }
}
