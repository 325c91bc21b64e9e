//! The size of a network and its three sources of noise (Bernard 2024, section 4.2.2).

use serde::{Deserialize, Serialize};

use crate::data::{Invalid, Parameter, require};

pub const NEURONS: Parameter = Parameter {
    key: "neurons",
    label: "Neurons per ring",
    unit: "",
    help: "361 or 721, the two sizes of the thesis.",
    min: 361.0,
    max: 721.0,
    step: 360.0,
    whole: true,
    default: 361.0,
};

pub const WEIGHT_NOISE: Parameter = Parameter {
    key: "weight-noise",
    label: "Weight noise",
    unit: "%",
    help: "Each synapse is off by up to this share of the strongest weight.",
    min: 0.0,
    max: 30.0,
    step: 0.5,
    whole: false,
    default: 0.0,
};

pub const BACKGROUND_NOISE: Parameter = Parameter {
    key: "background-noise",
    label: "Background noise",
    help: "This share of each neuron's steady drive arrives as random spikes.",
    max: 100.0,
    step: 1.0,
    ..WEIGHT_NOISE
};

pub const DEATH: Parameter = Parameter {
    key: "death",
    label: "Neuron death",
    help: "This share of each ring never fires.",
    ..WEIGHT_NOISE
};

/// One of the three ways in which a network ages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    WeightNoise,
    BackgroundNoise,
    Death,
}

impl Source {
    pub const ALL: [Self; 3] = [Self::WeightNoise, Self::BackgroundNoise, Self::Death];

    pub fn parameter(self) -> &'static Parameter {
        match self {
            Self::WeightNoise => &WEIGHT_NOISE,
            Self::BackgroundNoise => &BACKGROUND_NOISE,
            Self::Death => &DEATH,
        }
    }
}

/// Noise levels are in percent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub neurons: usize,
    pub weight_noise: f64,
    pub background_noise: f64,
    pub death: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            neurons: NEURONS.default as usize,
            weight_noise: WEIGHT_NOISE.default,
            background_noise: BACKGROUND_NOISE.default,
            death: DEATH.default,
        }
    }
}

impl Settings {
    pub fn check(&self) -> Result<(), Invalid> {
        require!(
            [NEURONS.min, NEURONS.max].contains(&(self.neurons as f64)),
            "{} must be 361 or 721, not {}.",
            NEURONS.label,
            self.neurons
        );
        WEIGHT_NOISE.check(self.weight_noise)?;
        BACKGROUND_NOISE.check(self.background_noise)?;
        DEATH.check(self.death)?;
        Ok(())
    }

    pub fn level(&self, source: Source) -> f64 {
        match source {
            Source::WeightNoise => self.weight_noise,
            Source::BackgroundNoise => self.background_noise,
            Source::Death => self.death,
        }
    }

    /// These settings with one source of noise at another level.
    pub fn with(mut self, source: Source, level: f64) -> Self {
        match source {
            Source::WeightNoise => self.weight_noise = level,
            Source::BackgroundNoise => self.background_noise = level,
            Source::Death => self.death = level,
        }
        self
    }

    /// Table 4.1 halves the connection factors for the ring that has twice the neurons.
    pub(super) fn factor_scale(&self) -> f64 {
        360.0 / (self.neurons - 1) as f64
    }
}
