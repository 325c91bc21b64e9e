//! `bearings decode` for tables of samples, and `pls`, `glm` and `encode` for time series.

use crate::flags::{choices, given, import_options, parameter, paths, switch, word, words};
use crate::recipes::seeded;
use bearings::data::{Parameter, SEED};
use bearings::io::{SAMPLE_OPTIONS, SCAN_OPTIONS};
use bearings::jobs::{Analysis, Recipe, decode, scans};
use bearings::voxels::encoding::SHUFFLES;
use bearings::voxels::{COMPONENTS, Grain, HIGH_PASS, LAG, PERMUTATIONS, Scheme, WINDOW};
use clap::{Arg, ArgMatches, Command};

fn list(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .value_name("NAMES")
        .value_delimiter(',')
        .help(help)
}

pub fn commands() -> [Command; 4] {
    let permutations = |default: &str| {
        parameter(&PERMUTATIONS)
            .default_value(None)
            .help(format!("{} [default: {default}]", PERMUTATIONS.help))
    };
    let on_series =
        |name: &'static str, about: &'static str, files: &'static str, own: Vec<Arg>| {
            Command::new(name)
                .about(about)
                .arg(paths(files).required(true))
                .args(own)
                .args([&HIGH_PASS, &SEED].map(parameter))
                .args(import_options(SCAN_OPTIONS))
        };
    let with_events = "Images or tables of time series, events, and any masks and confounds";
    let decode = Command::new("decode")
        .about("Decode a class from the voxel columns of a table")
        .arg(
            paths("The table: one row per sample")
                .value_name("TABLE")
                .required(true),
        )
        .arg(
            Arg::new("method")
                .long("method")
                .value_parser(["pls", "svm"])
                .default_value("pls")
                .help("The classifier"),
        )
        .arg(
            Arg::new("cv")
                .long("cv")
                .value_parser(["sample", "run"])
                .help("What each fold leaves out [default: a run, where runs are known]"),
        )
        .args([
            list("classes", "Use only these classes"),
            permutations("199 for PLS, and none for the SVM"),
        ])
        .args([&COMPONENTS, &SEED].map(parameter))
        .args(import_options(SAMPLE_OPTIONS));
    let pls = [
        list("classes", "The conditions to decode [default: all]"),
        permutations("199 for one participant, else none"),
    ]
    .into_iter()
    .chain([&COMPONENTS, &LAG, &WINDOW].map(parameter));
    let glm = vec![
        list(
            "classes",
            "The conditions to decode [default: the first two]",
        ),
        Arg::new("contrast")
            .long("contrast")
            .allow_hyphen_values(true)
            .help("Such as \"2*a - b - c\" [default: the first class minus the second]"),
        Arg::new("maps")
            .long("maps")
            .value_parser(["run", "trial"])
            .default_value("run")
            .help("Whose t maps the SVM is given"),
        list(
            "separate",
            "Conditions that keep their own regressor in a trial's model",
        )
        .default_value("pointing"),
        switch(
            "all-maps",
            "Keep each run's or trial's t map, however large they are",
        ),
        permutations("1000 for one participant or for trials' maps, else none"),
    ];
    let encode = vec![
        parameter(&SHUFFLES),
        switch("own-lambda", "Give each voxel its own λ"),
    ];
    [
        decode,
        on_series(
            "pls",
            "Decode events from time series by PLS, region by region",
            with_events,
            pls.collect(),
        ),
        on_series(
            "glm",
            "Fit a GLM to time series, and decode its t maps with an SVM",
            with_events,
            glm,
        ),
        on_series(
            "encode",
            "Find how widely voxels are tuned to heading",
            "BOLD series, headings, and any masks and confounds",
            encode,
        ),
    ]
}

pub fn recipe(name: &str, flags: &ArgMatches) -> Recipe {
    let number = |parameter: &Parameter| given(flags, parameter.key).unwrap_or(parameter.default);
    let (classes, components, permutations) = (
        words(flags, "classes"),
        number(&COMPONENTS) as usize,
        given(flags, PERMUTATIONS.key).map(|count: f64| count as usize),
    );
    if name == "decode" {
        let method = if word(flags, "method") == Some("svm") {
            decode::Method::Svm
        } else {
            decode::Method::Pls
        };
        let cv = word(flags, "cv").map(|cv| {
            if cv == "run" {
                Scheme::Run
            } else {
                Scheme::Sample
            }
        });
        return Recipe {
            import: choices(flags, SAMPLE_OPTIONS),
            ..seeded(
                Analysis::Decode(decode::Settings {
                    method,
                    classes,
                    components,
                    cv,
                    permutations,
                }),
                flags,
            )
        };
    }
    let settings = scans::Settings {
        method: Some(match name {
            "pls" => scans::Method::Pls,
            "glm" => scans::Method::Glm,
            _ => scans::Method::Encode,
        }),
        high_pass_s: number(&HIGH_PASS),
        classes,
        permutations,
        components,
        lag_s: number(&LAG),
        window_s: number(&WINDOW),
        contrast: given(flags, "contrast"),
        maps: if word(flags, "maps") == Some("trial") {
            Grain::Trial
        } else {
            Grain::Run
        },
        separate: if name == "glm" {
            words(flags, "separate")
        } else {
            scans::Settings::default().separate
        },
        all_maps: given(flags, "all-maps") == Some(true),
        shuffles: number(&SHUFFLES) as usize,
        own_lambda: given(flags, "own-lambda") == Some(true),
    };
    Recipe {
        import: choices(flags, SCAN_OPTIONS),
        ..seeded(Analysis::Scans(settings), flags)
    }
}
