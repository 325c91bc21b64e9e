//! A screen with its settings, as the part of an address after `#`: `#/ring?death=5&lit=false&v=1`.
//!
//! A setting is left out while it has its default, and its value is JSON or a bare word. The version
//! comes last, so that a link that was cut off is known as such.

use crate::data::{Invalid, require};
use serde_json::{Map, Value};
use std::fmt;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    /// Such as `ring/lab`.
    pub route: String,
    pub settings: Map<String, Value>,
    /// The controls that are not shown.
    pub hidden: Vec<String>,
    pub presenting: bool,
}

impl Link {
    pub const VERSION: u64 = 1;

    /// The screen with its defaults, from a whole address or from its `#` on.
    pub fn bare(address: &str) -> Self {
        let after = address.split_once('#').map_or("", |(_, after)| after);
        Self {
            route: after
                .split('?')
                .next()
                .unwrap_or_default()
                .trim_matches('/')
                .to_owned(),
            ..Self::default()
        }
    }

    pub fn parse(address: &str) -> Result<Self, Invalid> {
        let (mut link, query) = (
            Self::bare(address),
            address
                .split_once('#')
                .and_then(|(_, after)| after.split_once('?'))
                .map_or("", |(_, query)| query),
        );
        let mut version = query.is_empty().then_some(Self::VERSION);
        for (key, value) in form_urlencoded::parse(query.as_bytes()) {
            match &*key {
                "v" => version = value.parse().ok(),
                "hide" => link.hidden = value.split(',').map(str::to_owned).collect(),
                "present" => link.presenting = value == "true",
                _ => {
                    let parsed =
                        serde_json::from_str(&value).unwrap_or_else(|_| Value::from(&*value));
                    require!(
                        link.settings.insert(key.to_string(), parsed).is_none(),
                        "It sets {key} twice."
                    );
                }
            }
        }
        super::check_version(
            "It",
            version.ok_or_else(|| {
                Invalid("It does not end in its version, so it was probably cut off.".into())
            })?,
            Self::VERSION,
        )?;
        Ok(link)
    }

    pub fn is_bare(&self) -> bool {
        self.settings.is_empty() && self.hidden.is_empty() && !self.presenting
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut query = form_urlencoded::Serializer::new(String::new());
        for (key, value) in &self.settings {
            let word = value
                .as_str()
                .filter(|word| serde_json::from_str::<Value>(word).is_err());
            let json = value.to_string();
            query.append_pair(
                key,
                word.unwrap_or(if value.is_f64() {
                    json.strip_suffix(".0").unwrap_or(&json)
                } else {
                    &json
                }),
            );
        }
        query
            .extend_pairs((!self.hidden.is_empty()).then(|| ("hide", self.hidden.join(","))))
            .extend_pairs(self.presenting.then_some(("present", "true")));
        if self.is_bare() {
            write!(f, "#/{}", self.route)
        } else {
            write!(f, "#/{}?{}&v={}", self.route, query.finish(), Self::VERSION)
        }
    }
}
