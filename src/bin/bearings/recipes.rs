//! From flags, or from a saved file, to a recipe.

use crate::files;
use crate::flags::number;
use bearings::data::{Invalid, Parameter, SEED};
use bearings::io::saved_text;
use bearings::jobs::{Analysis, Recipe, ring_turn};
use bearings::ring::{self, BACKGROUND_NOISE, DEATH, NEURONS, WEIGHT_NOISE};
use clap::ArgMatches;
use std::path::PathBuf;

pub const NETWORK: [&Parameter; 4] = [&NEURONS, &WEIGHT_NOISE, &BACKGROUND_NOISE, &DEATH];

pub fn network(flags: &ArgMatches) -> ring::Settings {
    let [neurons, weight_noise, background_noise, death] =
        NETWORK.map(|parameter| number(flags, parameter));
    ring::Settings {
        neurons: neurons as usize,
        weight_noise,
        background_noise,
        death,
    }
}

pub fn seeded(analysis: Analysis, flags: &ArgMatches) -> Recipe {
    Recipe::new(analysis, number(flags, &SEED) as u32)
}

pub fn ring_turn(flags: &ArgMatches) -> Recipe {
    let settings = ring_turn::Settings {
        network: network(flags),
        speed_deg_per_s: number(flags, &ring::SPEED),
        seconds: number(flags, &ring::SECONDS),
    };
    seeded(Analysis::RingTurn(settings), flags)
}

/// A saved recipe, and the places where its inputs may be.
pub fn saved(flags: &ArgMatches) -> Result<(Recipe, Vec<PathBuf>), Invalid> {
    let path = flags
        .get_one::<PathBuf>("recipe")
        .cloned()
        .unwrap_or_default();
    let text = saved_text(&std::fs::read(&path).map_err(|error| files::unreadable(&path, &error))?);
    Ok((
        Recipe::from_json(&text, &path.display().to_string())?,
        vec![path.with_file_name(""), PathBuf::new()],
    ))
}
