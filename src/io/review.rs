//! What an import found and inferred, and how the user overrules it. The page's review panel and
//! `bearings inspect` both show a [`Review`] without knowing any one option.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Something about the files that the user may state. Its flag and its control derive from this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImportOption {
    /// The command-line flag without its dashes, and the key in [`Choices`].
    pub key: &'static str,
    pub label: &'static str,
    /// The form of the value in the command's help, such as `COLUMN` or `s|ms|us`.
    pub form: &'static str,
    /// One line.
    pub help: &'static str,
}

/// The user's statements by option key. `key@name` speaks of the recording `name` alone, and goes
/// before the plain key. Whatever is not stated is inferred.
pub type Choices = BTreeMap<String, String>;

/// The outcome of importing one recording or table.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Imported<T> {
    pub review: Review,
    /// `None` exactly when the review names a problem.
    pub data: Option<T>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    /// The recording's or table's name.
    pub name: String,
    pub found: Vec<Found>,
    pub findings: Vec<Finding>,
    pub warnings: Vec<Warning>,
    /// What keeps the files from being analysed: the file, the place and the fix.
    pub problem: Option<String>,
}

/// One array or column that a reader met.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Found {
    pub file: String,
    pub name: String,
    /// Size, type and range in words.
    pub summary: String,
}

/// The value in force for one option, and why.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    /// The key in [`Choices`] that overrules this finding.
    pub key: String,
    pub label: String,
    /// Stating this very value would change nothing.
    pub value: String,
    pub reason: String,
    /// Whether the user stated it.
    pub stated: bool,
    /// Whether it is rarely changed, and may be folded away.
    pub minor: bool,
    /// The values to pick from, which include the one in force. Empty where the value is typed.
    pub offers: Vec<Offer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub value: String,
    pub label: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    pub text: String,
    pub fix: Option<Fix>,
}

/// Choices that would settle a warning, for one click to apply.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    pub label: String,
    pub choices: Choices,
}
