//! The contract of every job, the examples' truth, and the saved recipes of each version.

use crate::sources;
use bearings::data::Recording;
use bearings::io::Choices;
use bearings::jobs::cells::{self, CellsJob};
use bearings::jobs::decode::{self, DecodeJob};
use bearings::jobs::{Analysis, Job, Opened, Prepared, Recipe, Study};
use bearings::math::angle::distance;
use bearings::simulate::{cells_example, voxels_example};
use serde_json::{from_value, to_value};

fn example_cells() -> CellsJob {
    let opened: Opened<Recording> =
        Opened::new(&sources(cells_example().unwrap()), &Choices::new()).unwrap();
    CellsJob::new(&opened, &cells::Settings::default(), 1).unwrap()
}

fn example_voxels(settings: &decode::Settings) -> DecodeJob {
    DecodeJob::new(
        &Opened::new(&sources(voxels_example().unwrap()), &Choices::new()).unwrap(),
        settings,
        1,
    )
    .unwrap()
}

/// Two copies of the job, sent as messages, share the tasks and run them backwards.
pub fn assert_workers_agree<J: Job>(job: &J) -> J::Report {
    let copies: [J; 2] =
        [(); 2].map(|()| serde_json::from_str(&serde_json::to_string(job).unwrap()).unwrap());
    let mut report = job.empty_report();
    for task in (0..job.tasks()).rev() {
        job.absorb(
            &mut report,
            from_value(to_value(copies[task % 2].run(task)).unwrap()).unwrap(),
        );
    }
    assert!(
        to_value(&report).unwrap() == to_value(job.complete()).unwrap(),
        "{:?}",
        job.recipe().analysis
    );
    report
}

#[test]
fn reports_do_not_depend_on_workers_or_order() {
    assert_workers_agree(&example_cells());
    assert_workers_agree(&example_voxels(&decode::Settings {
        permutations: Some(25),
        ..Default::default()
    }));
}

#[test]
fn the_cells_example_shows_what_was_planted() {
    let report = example_cells().complete();
    assert_eq!(report.warnings, [""; 0]);
    for cell in &report.cells {
        assert_eq!(
            cell.verdict.as_ref().unwrap().egocentric,
            cell.name.starts_with("bearing"),
            "{}",
            cell.name
        );
    }
    let left = report.cells[0].bearing.as_ref().unwrap();
    assert!(
        distance(left.point, [82.0, 44.0]) < 11.0
            && (left.preferred_deg.unwrap() - 70.0).abs() < 10.0
    );
    let direction = report
        .cells
        .iter()
        .find(|cell| cell.name == "direction")
        .unwrap()
        .direction
        .as_ref()
        .unwrap();
    assert!(direction.p <= 0.05 && (direction.preferred_deg.unwrap() - 120.0).abs() < 5.0);
}

#[test]
fn the_voxels_example_has_the_papers_design_and_shows_what_was_planted() {
    let report = example_voxels(&decode::Settings::default()).complete();
    assert_eq!(
        (report.labels.len(), report.voxels, report.regions.len()),
        (54, 7639, 7)
    );
    assert_eq!(report.classes, ["E", "N", "W"]);
    assert!(report.p.unwrap() <= 0.05);
    // A lesson rests on this.
    assert!(
        report
            .warnings
            .iter()
            .any(|warning| warning.contains("The first leaks"))
    );
    let accuracy = |name: &str| {
        report
            .regions
            .iter()
            .find(|region| region.name == name)
            .unwrap()
            .accuracy
            .unwrap()
    };
    assert!(accuracy("striatum") < 0.5 && accuracy("medial_prefrontal") > 0.5);
}

#[test]
fn version_1_recipes_open_whole() {
    let samples = [
        include_str!("../fixtures/recipes/v1-cells.json"),
        include_str!("../fixtures/recipes/v1-decode.json"),
        include_str!("../fixtures/recipes/v1-ring-turn.json"),
    ];
    let [cells, decode, turn] = samples.map(|text| Recipe::from_json(text, "sample").unwrap());
    assert_eq!(
        (
            cells.seed,
            cells.import["arena"].as_str(),
            cells.inputs.len()
        ),
        (7, "square:50,50,50", 2)
    );
    let Analysis::Cells(settings) = &cells.analysis else {
        panic!("{cells:?}")
    };
    assert_eq!(
        (settings.surrogates, &settings.only[..]),
        (
            Some(39),
            &[cells::Part::Bearing, cells::Part::VectorField][..]
        )
    );
    let Analysis::Decode(settings) = &decode.analysis else {
        panic!("{decode:?}")
    };
    assert_eq!(
        (settings.components, settings.cv, settings.permutations),
        (4, Some(bearings::voxels::Scheme::Sample), Some(19))
    );
    let Ok(Prepared::RingTurn(job)) = turn.prepare(&[]) else {
        panic!("{turn:?}")
    };
    assert!((job.complete().turn.unwrap().turned_deg + 100.0).abs() < 10.0);
}

#[test]
fn a_recipe_that_cannot_be_trusted_is_refused() {
    let refusal = |text: &str| {
        Recipe::from_json(text, "my.json")
            .and_then(|recipe| recipe.prepare(&[]).map(drop))
            .unwrap_err()
            .0
    };
    assert!(refusal(r#"{"bearings_recipe": 99}"#).contains("newer"));
    assert!(
        refusal(r#"{"bearings_recipe": 1, "anal"#).starts_with("my.json is not a whole recipe")
    );
    assert!(refusal("[1, 2]").starts_with("my.json is not a recipe"));
    assert!(
        refusal(r#"{"bearings_recipe": 1, "analysis": {"ring_turn": {"secnds": 1}}}"#)
            .contains("secnds")
    );
    assert!(
        refusal(r#"{"bearings_recipe": 1, "analysis": {"ring_turn": {"seconds": -1}}}"#)
            .contains("from 0 to")
    );
}
