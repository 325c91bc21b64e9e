//! The ring's experiments and the analysis of trials, as jobs and as commands.

use crate::command::{json, refusal, scratch};
use crate::jobs::assert_workers_agree;
use crate::sources;
use bearings::io::Choices;
use bearings::jobs::ring_answers::{RingAnswersJob, Settings};
use bearings::jobs::ring_lab::RingLabJob;
use bearings::jobs::{Analysis, Job, Opened, Recipe, Study};
use bearings::ring::lab::{Experiment, Lab, Size};
use bearings::ring::{Cue, Method, Source};
use bearings::simulate::class_example;
use std::path::Path;

fn class(agents: usize) -> RingAnswersJob {
    let opened = Opened::new(&sources(class_example()), &Choices::new()).unwrap();
    RingAnswersJob::new(
        &opened,
        &Settings {
            agents,
            ..Settings::default()
        },
        1,
    )
    .unwrap()
}

#[test]
fn reports_do_not_depend_on_workers_or_order() {
    for experiment in [Experiment::Levels, Experiment::Fit] {
        let lab = Lab {
            agents: Some(2),
            trials: Some(2),
            levels: [vec![0.0, 5.0], vec![1.0]],
            ..Lab::preset(experiment)
        };
        assert_workers_agree(&RingLabJob::open(&[], &Choices::new(), &lab, 1).unwrap());
    }
    assert_workers_agree(&class(1));
}

#[test]
fn the_class_example_shows_what_was_planted() {
    let report = class(0).complete();
    assert_eq!(
        (report.analysis.trials, report.warnings.len()),
        (24 * 144, 0)
    );
    let anova = &report.analysis.measures[0].anova;
    for name in ["group", "delay", "rotation"] {
        assert!(
            anova
                .iter()
                .any(|effect| effect.name == name && effect.p < 0.01),
            "{name}"
        );
    }
}

#[test]
fn ring_task_has_the_promised_keys_and_its_trials_can_be_analysed() {
    let out = scratch("ring-task");
    let report = json("ring task --agents 2 --death 7 --seed 3 --out", &[&out]);
    let trials = report["trials"].as_array().unwrap();
    let count = |key: &str, value: f64| {
        trials
            .iter()
            .filter(|trial| trial[key].as_f64() == Some(value))
            .count()
    };
    assert_eq!(
        [
            trials.len(),
            count("agent", 2.0),
            count("delay_s", 1.0),
            count("delay_s", 20.0)
        ],
        [120, 60, 60, 60]
    );
    assert!(
        trials
            .iter()
            .all(|trial| (0.0..=180.0).contains(&trial["error_deg"].as_f64().unwrap()))
    );
    assert!(trials.iter().any(|trial| trial["stuck"] == true));

    let analysis = json("ring answers --agents 0", &[&out.join("trials.csv")]);
    let delayed = |agent: usize| analysis["people"][agent]["error_deg"][1].as_f64().unwrap();
    let scored = report["scores"][0]["error_deg"][1]["mean"]
        .as_f64()
        .unwrap();
    assert!(((delayed(0) + delayed(1)) / 2.0 - scored).abs() < 1e-9);
}

#[test]
fn every_experiment_saves_figures_and_tables() {
    for (line, figure, table) in [
        (
            "follow",
            "simulated_headings-run-4-cumulative-drift",
            "drift",
        ),
        (
            "dead-neuron --speed 100 --agents 1",
            "three-rings",
            "fate-by-speed",
        ),
        (
            "rest --vary death --levels 0,20 --agents 1",
            "20-neuron-death-bump-shape",
            "at-rest",
        ),
        ("places --death 0", "paths", "starts-and-ends"),
        ("stuck --agents 1", "721-neurons-per-ring", "getting-stuck"),
        (
            "levels --levels 0,5 --agents 1 --trials 2",
            "failures",
            "trials",
        ),
        (
            "replay --agent 2 --trial 2",
            "activity-in-the-trial",
            "replay",
        ),
        ("calibrate", "gain", "calibration"),
        (
            "sweep --levels 0 --and background-noise --and-levels 0,50 --agents 1",
            "error-after-20-s",
            "scores",
        ),
        (
            "fit ring/class.csv --levels 0,5 --and-levels 0 --agents 1",
            "fit-to-older",
            "fit",
        ),
        (
            "answers ring/class.csv --agents 0",
            "fixed-heading",
            "mixed-anova",
        ),
    ] {
        let out = scratch("ring-lab");
        json(&format!("ring {line} --out"), &[&out]);
        let read = |name: String| std::fs::read_to_string(out.join(&name)).expect(&name);
        assert!(
            read(format!("{figure}.svg")).contains("<polyline"),
            "{line}"
        );
        assert!(read(format!("{table}.csv")).lines().count() > 2, "{line}");
    }
}

#[test]
fn refusals_name_the_cause() {
    for (line, cause) in [
        ("task --agents 0", "1 to 1000"),
        ("sweep --vary death", "two different sources"),
        ("rest --levels 0,99", "0 to 30 %, not 99"),
        ("stuck --death 5", "varies neuron death itself"),
        ("replay --trial 61", "has 60 trials"),
        ("calibrate --inhibition-shift 95", "single bump"),
        ("follow ring/class.csv", "class.csv"),
        ("task ring/class.csv", "turn_speed"),
        ("answers cells/spikes.csv", "no column is named delay"),
    ] {
        let message = refusal(&format!("ring {line}"), &[]);
        assert!(message.contains(cause), "{line}: {message}");
    }
}

#[test]
fn version_1_recipes_open_whole_and_run() {
    let sample = include_str!("../fixtures/recipes/v1-ring-lab.json");
    let Analysis::RingLab(lab) = Recipe::from_json(sample, "sample").unwrap().analysis else {
        panic!()
    };
    assert_eq!(
        (lab.size, lab.sources[0], lab.design.cue, lab.design.method),
        (Size::Full, Source::Death, Cue::Strong, Method::Exact)
    );
    let report = json("run", &[Path::new("recipes/v1-ring-lab.json")]);
    assert_eq!(report["trials"].as_array().unwrap().len(), 2 * 2);
    let report = json("run recipes/v1-ring-answers.json ring/class.csv", &[]);
    assert_eq!(
        (
            report["trials"].as_u64(),
            report["agents"].as_array().unwrap().len()
        ),
        (Some(144), 2)
    );
}
