//! From flags, or from a saved file, to a recipe.

use crate::files;
use crate::flags::{choices, given_paths, number, word};
use bearings::data::{Invalid, Parameter, SEED};
use bearings::io::{RECORDING_OPTIONS, SAMPLE_OPTIONS, Source};
use bearings::jobs::{Analysis, Recipe, cells, decode, ring_turn};
use bearings::ring::{self, BACKGROUND_NOISE, DEATH, NEURONS, WEIGHT_NOISE};
use bearings::voxels::{COMPONENTS, PERMUTATIONS, Scheme};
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

pub fn cells(flags: &ArgMatches) -> Recipe {
    let wanted = |name: &str| {
        flags
            .get_many::<String>("only")
            .is_none_or(|mut names| names.any(|given| given == name))
    };
    let settings = cells::Settings {
        surrogates: number(flags, &bearings::cells::SURROGATES) as usize,
        only: cells::Part::NAMED
            .iter()
            .filter(|(name, _)| wanted(name))
            .map(|&(_, part)| part)
            .collect(),
    };
    Recipe {
        import: choices(flags, RECORDING_OPTIONS),
        ..seeded(Analysis::Cells(settings), flags)
    }
}

pub fn decode(flags: &ArgMatches) -> Recipe {
    let settings = decode::Settings {
        components: number(flags, &COMPONENTS) as usize,
        cv: word(flags, "cv").map(|cv| {
            if cv == "run" {
                Scheme::Run
            } else {
                Scheme::Sample
            }
        }),
        permutations: number(flags, &PERMUTATIONS) as usize,
    };
    Recipe {
        import: choices(flags, SAMPLE_OPTIONS),
        ..seeded(Analysis::Decode(settings), flags)
    }
}

pub fn ring_turn(flags: &ArgMatches) -> Recipe {
    let settings = ring_turn::Settings {
        network: network(flags),
        speed_deg_per_s: number(flags, &ring::SPEED),
        seconds: number(flags, &ring::SECONDS),
    };
    seeded(Analysis::RingTurn(settings), flags)
}

/// A saved recipe with its inputs.
pub fn saved(flags: &ArgMatches) -> Result<(Recipe, Vec<Source>), Invalid> {
    let path = flags
        .get_one::<PathBuf>("recipe")
        .cloned()
        .unwrap_or_default();
    let text = std::fs::read_to_string(&path).map_err(|error| files::unreadable(&path, &error))?;
    let recipe = Recipe::from_json(&text, &path.display().to_string())?;
    let given = files::gather(&given_paths(flags))?;
    if recipe.inputs.is_empty() {
        return Ok((recipe, given));
    }
    let folders = [path.with_file_name(""), PathBuf::new()];
    let sources = recipe
        .inputs
        .iter()
        .map(|input| files::find(input, &given, &folders))
        .collect::<Result<_, _>>()?;
    Ok((recipe, sources))
}
