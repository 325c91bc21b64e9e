//! The `ring` subcommands for the experiments and for people's trials.

use crate::flags::{choices, given, import_options, number, parameter, paths, switch, word};
use crate::recipes::{NETWORK, network, seeded};
use bearings::data::{Parameter, SEED};
use bearings::io::{ImportOption, TRAJECTORY_OPTIONS, TRIAL_OPTIONS};
use bearings::jobs::ring_answers;
use bearings::jobs::{Analysis, Recipe};
use bearings::ring::lab::{AGENTS, DRIVE_SPEED, Experiment, Lab, REPLAY, Size, TRIALS};
use bearings::ring::{self, Cue, Design, Method, Source, Wiring};
use clap::{Arg, ArgMatches, Command};

const ANSWERS: &str = "answers";
const WIRING: [&Parameter; 3] = [
    &ring::EXCITATION_WIDTH,
    &ring::INHIBITION_WIDTH,
    &ring::INHIBITION_SHIFT,
];
/// The flags of the first and the second source of noise, and of their levels.
const AXES: [[&str; 2]; 2] = [["vary", "levels"], ["and", "and-levels"]];

pub fn commands() -> impl Iterator<Item = Command> {
    let answers = Command::new(ANSWERS)
        .about("Analyse people's trials of the orientation task")
        .arg(paths("Tables with one row per trial").required(true))
        .args([&ring_answers::AGENTS, &SEED].map(parameter))
        .args(import_options(TRIAL_OPTIONS));
    Experiment::ALL.into_iter().map(command).chain([answers])
}

/// The experiment with its flags' defaults. `task` and `replay` are always the thesis's size.
fn preset(experiment: Experiment) -> Lab {
    let size = if has_size(experiment) || experiment == Experiment::Calibrate {
        Size::Quick
    } else {
        Size::Full
    };
    Lab {
        size,
        ..Lab::preset(experiment)
    }
}

fn has_size(experiment: Experiment) -> bool {
    !matches!(
        experiment,
        Experiment::Task | Experiment::Replay | Experiment::Calibrate
    )
}

fn options(experiment: Experiment) -> &'static [ImportOption] {
    match experiment {
        Experiment::Follow => TRAJECTORY_OPTIONS,
        _ if experiment.has_task() => TRIAL_OPTIONS,
        _ => &[],
    }
}

fn command(experiment: Experiment) -> Command {
    let lab = preset(experiment);
    let by_size = |count: &'static Parameter, of: fn(&Lab) -> usize| {
        let full = of(&Lab {
            size: Size::Full,
            ..lab.clone()
        });
        let default = if has_size(experiment) {
            format!("{}, or {full} with --full", of(&lab))
        } else {
            full.to_string()
        };
        parameter(count)
            .default_value(None)
            .help(format!("{} [default: {default}]", count.help))
    };
    let mut args = vec![parameter(&SEED), parameter(NETWORK[0])];
    args.extend(Source::ALL.map(|source| {
        parameter(source.parameter()).default_value(lab.settings.level(source).to_string())
    }));
    args.extend(
        has_size(experiment).then(|| switch("full", "The thesis's size, which may take minutes")),
    );
    args.extend(experiment.repeats().then(|| by_size(&AGENTS, Lab::agents)));
    args.extend(experiment.has_task().then(|| by_size(&TRIALS, Lab::trials)));
    args.extend((experiment == Experiment::DeadNeuron).then(|| parameter(&DRIVE_SPEED)));
    args.extend(
        REPLAY
            .iter()
            .filter(|_| experiment == Experiment::Replay)
            .map(parameter),
    );
    for ([source, levels], default) in AXES.into_iter().zip(lab.sources).take(experiment.axes()) {
        let names = Source::ALL.map(|source| source.parameter().key);
        args.push(
            Arg::new(source)
                .long(source)
                .value_name("SOURCE")
                .value_parser(names)
                .default_value(default.parameter().key)
                .help("A source of noise to vary"),
        );
        args.push(
            Arg::new(levels)
                .long(levels)
                .value_name("PERCENTS")
                .value_delimiter(',')
                .value_parser(clap::value_parser!(f64))
                .help("Its levels, separated by commas"),
        );
    }
    let method = if lab.design.method == Method::Exact {
        "exact"
    } else {
        "fast"
    };
    let design = [
        Arg::new("method")
            .long("method")
            .value_parser(["fast", "exact"])
            .default_value(method)
            .help("Steps of 4 ms with shortcuts, or of 2 ms without"),
        switch(
            "strong-cue",
            "A visual cue that resets the bump from any offset",
        ),
        switch(
            "recalibrate",
            "Measure the velocity input; other wiring always does",
        ),
    ];
    args.extend(
        design
            .into_iter()
            .chain(WIRING.map(parameter))
            .map(|arg| arg.help_heading("The network's design")),
    );
    if experiment.reads_files() {
        args.push(paths(match experiment {
            Experiment::Follow => "Tables of time and heading [default: a simulated example]",
            Experiment::Fit => "Tables of people's trials [default: a simulated example]",
            _ => "Tables of turning speeds and full-circle answers",
        }));
        args.extend(import_options(options(experiment)));
    }
    Command::new(experiment.key())
        .about(experiment.summary())
        .args(args)
}

pub fn recipe(name: &str, flags: &ArgMatches) -> Recipe {
    let Some(experiment) = Experiment::ALL
        .into_iter()
        .find(|experiment| experiment.key() == name)
    else {
        let agents = number(flags, &ring_answers::AGENTS) as usize;
        let analysis = Analysis::RingAnswers(ring_answers::Settings {
            agents,
            ..Default::default()
        });
        return Recipe {
            import: choices(flags, TRIAL_OPTIONS),
            ..seeded(analysis, flags)
        };
    };
    let count =
        |parameter: &Parameter| given(flags, parameter.key).map(|count: f64| count as usize);
    let [
        excitation_width_deg,
        inhibition_width_deg,
        inhibition_shift_deg,
    ] = WIRING.map(|parameter| number(flags, parameter));
    let mut lab = Lab {
        settings: network(flags),
        design: Design {
            wiring: Wiring {
                excitation_width_deg,
                inhibition_width_deg,
                inhibition_shift_deg,
            },
            cue: if flags.get_flag("strong-cue") {
                Cue::Strong
            } else {
                Cue::Normal
            },
            recalibrate: flags.get_flag("recalibrate"),
            method: if word(flags, "method") == Some("exact") {
                Method::Exact
            } else {
                Method::Fast
            },
        },
        agents: count(&AGENTS),
        trials: count(&TRIALS),
        speed_deg: given(flags, DRIVE_SPEED.key).unwrap_or(DRIVE_SPEED.default),
        replay: REPLAY
            .each_ref()
            .map(|parameter| count(parameter).unwrap_or(1)),
        ..preset(experiment)
    };
    if given(flags, "full") == Some(true) {
        lab.size = Size::Full;
    }
    for (axis, [source, levels]) in AXES.into_iter().enumerate().take(experiment.axes()) {
        let named = Source::ALL
            .into_iter()
            .find(|known| word(flags, source) == Some(known.parameter().key));
        lab.sources[axis] = named.unwrap_or(lab.sources[axis]);
        lab.levels[axis] = flags
            .get_many(levels)
            .into_iter()
            .flatten()
            .copied()
            .collect();
    }
    let mut recipe = seeded(Analysis::RingLab(lab), flags);
    if experiment.reads_files() {
        recipe.import = choices(flags, options(experiment));
    }
    recipe
}
