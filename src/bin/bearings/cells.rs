//! `bearings cells`.

use crate::flags::{choices, import_options, number, parameter, paths, word};
use crate::recipes::seeded;
use bearings::cells::{Part, Rules, SURROGATES};
use bearings::data::SEED;
use bearings::io::RECORDING_OPTIONS;
use bearings::jobs::{Analysis, Recipe, cells::Settings, path_check::PLANTED};
use clap::{Arg, ArgMatches, Command, value_parser};

const ALL: &str = "all";

pub fn command() -> Command {
    let parts = |name: &'static str, help: &'static str| {
        let names: Vec<&str> = Part::NAMED
            .iter()
            .map(|&(name, _)| name)
            .chain([ALL])
            .collect();
        Arg::new(name)
            .long(name)
            .value_name("PARTS")
            .value_delimiter(',')
            .value_parser(names)
            .help(help)
    };
    let landmarks = Arg::new("landmarks")
        .long("landmarks")
        .value_name("DEGREES")
        .value_delimiter(',')
        .allow_hyphen_values(true)
        .value_parser(value_parser!(f64));
    Command::new("cells")
        .about("Test every cell of some recordings for egocentric bearing tuning")
        .arg(paths("Tracking, spikes and any events, as files or folders").required(true))
        .arg(
            Arg::new("preset")
                .long("preset")
                .value_parser(Rules::NAMED.map(|(name, _)| name))
                .default_value("sound")
                .help(
                    "The rules to follow: the sound ones, or exactly those of a study of Kunz et \
                     al. 2021",
                ),
        )
        .arg(parameter(&SURROGATES).default_value(None).help(format!(
            "{} [default: 199, or 101 under a study's preset]",
            SURROGATES.help
        )))
        .args([&PLANTED, &SEED].map(parameter))
        .arg(parts(
            "only",
            "Compute these parts alone [default: bearing, verdict, direction, place, \
             vector-field, maps]",
        ))
        .arg(parts("with", "Compute these parts too"))
        .arg(
            landmarks.help(
                "The directions of distal landmarks from the arena's centre, for the population",
            ),
        )
        .args(import_options(RECORDING_OPTIONS))
}

pub fn recipe(flags: &ArgMatches) -> Recipe {
    let parts = |flag: &str| -> Option<Vec<Part>> {
        let given: Vec<&String> = flags.get_many(flag)?.collect();
        Some(
            Part::NAMED
                .iter()
                .filter(|(name, _)| given.iter().any(|word| word == name || *word == ALL))
                .map(|&(_, part)| part)
                .collect(),
        )
    };
    let mut settings = Settings {
        preset: Rules::NAMED
            .iter()
            .find(|(name, _)| word(flags, "preset") == Some(name))
            .map_or(Rules::Sound, |&(_, rules)| rules),
        surrogates: flags
            .get_one::<f64>(SURROGATES.key)
            .map(|&count| count as usize),
        planted: number(flags, &PLANTED) as usize,
        landmarks_deg: flags
            .get_many("landmarks")
            .into_iter()
            .flatten()
            .copied()
            .collect(),
        ..Settings::default()
    };
    if let Some(only) = parts("only") {
        settings.only.clear();
        settings.add(&only);
    }
    settings.add(&parts("with").unwrap_or_default());
    Recipe {
        import: choices(flags, RECORDING_OPTIONS),
        ..seeded(Analysis::Cells(settings), flags)
    }
}
