//! A numeric setting, defined once. Its control, help line, flag and range check all derive from it.

use super::{Invalid, require};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameter {
    /// The command-line flag without its dashes, and the control's name.
    pub key: &'static str,
    pub label: &'static str,
    /// Empty for a plain count.
    pub unit: &'static str,
    /// One line.
    pub help: &'static str,
    pub min: f64,
    pub max: f64,
    /// The step of its control. Values between steps are allowed unless `whole` is set.
    pub step: f64,
    pub whole: bool,
    pub default: f64,
}

pub const SEED: Parameter = Parameter {
    key: "seed",
    label: "Seed",
    unit: "",
    help: "The same seed gives the same random draws.",
    min: 0.0,
    max: u32::MAX as f64,
    step: 1.0,
    whole: true,
    default: 1.0,
};

impl Parameter {
    /// The allowed values in words, such as "0 to 30 %".
    pub fn range(&self) -> String {
        format!("{} to {} {}", self.min, self.max, self.unit)
            .trim_end()
            .to_owned()
    }

    pub fn check(&self, value: f64) -> Result<f64, Invalid> {
        require!(
            (self.min..=self.max).contains(&value) && !(self.whole && value.fract() != 0.0),
            "{}",
            self.refusal(&value.to_string())
        );
        Ok(value)
    }

    /// Reads and checks a typed value.
    pub fn parse(&self, text: &str) -> Result<f64, Invalid> {
        let value = text
            .trim()
            .parse()
            .map_err(|_| Invalid(self.refusal(&format!("\"{text}\""))))?;
        self.check(value)
    }

    fn refusal(&self, given: &str) -> String {
        let kind = if self.whole {
            "a whole number"
        } else {
            "a number"
        };
        format!(
            "{} must be {kind} from {}, not {given}.",
            self.label,
            self.range()
        )
    }
}
