//! The contract that scripts rely on.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");
const CELLS: &str = "cells cells/tracking.csv cells/spikes.csv";

fn bearings(line: &str, more: &[&Path]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_bearings"))
        .args(line.split(' '))
        .args(more)
        .current_dir(FIXTURES)
        .output()
        .unwrap()
}

pub fn json(line: &str, more: &[&Path]) -> Value {
    let output = bearings(&format!("--json {line}"), more);
    assert!(
        output.status.success(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}

pub fn refusal(line: &str, more: &[&Path]) -> String {
    let output = bearings(line, more);
    assert!(
        matches!(output.status.code(), Some(1 | 2)) && output.stdout.is_empty(),
        "{line}: {output:?}"
    );
    String::from_utf8(output.stderr).unwrap()
}

pub fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::remove_dir_all(&folder).ok();
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn cells_has_the_promised_keys() {
    let report = json(
        &format!("{CELLS} --arena square:50,50,50 --surrogates 99 --seed 3"),
        &[],
    );
    let cell = &report["cells"][0];
    assert!(
        report["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .all(Value::is_string)
    );
    assert!(
        cell["name"] == "spikes"
            && cell["spikes"].as_u64().unwrap() > 1000
            && cell.get("skipped").is_none()
    );
    assert!(
        cell["bearing"]["p"] == 0.01
            && cell["bearing"]["published"] == true
            && cell["verdict"]["egocentric"] == true
    );
    for (key, length) in [
        ("candidates", 144),
        ("f", 144),
        ("centroid", 2),
        ("point", 2),
    ] {
        assert_eq!(cell["bearing"][key].as_array().unwrap().len(), length);
    }
    // Planted at 1 radian.
    assert!((cell["bearing"]["preferred_deg"].as_f64().unwrap() - 57.3).abs() < 15.0);
    assert!(
        ["/verdict/share", "/direction/p", "/direction/preferred_deg"]
            .iter()
            .all(|key| cell.pointer(key).unwrap().is_f64())
    );

    let alone = json(
        &format!("{CELLS} --arena square:50,50,50 --surrogates 99 --seed 3 --only bearing"),
        &[],
    );
    assert!(
        alone["cells"][0]["bearing"]["f"] == cell["bearing"]["f"]
            && alone["cells"][0]["bearing"]["ranks"] == cell["bearing"]["ranks"]
            && alone["cells"][0].get("verdict").is_none()
    );
}

#[test]
fn a_cell_that_cannot_be_analysed_stays_in_its_place() {
    let quiet = scratch("quiet");
    for name in ["tracking.csv", "spikes.csv"] {
        std::fs::copy(
            Path::new(FIXTURES).join("cells").join(name),
            quiet.join(name),
        )
        .unwrap();
    }
    std::fs::write(quiet.join("z.txt"), "10.5\n120.25\n260.125\n").unwrap();
    let report = json(
        "cells --only bearing",
        &[
            &quiet.join("z.txt"),
            &quiet.join("tracking.csv"),
            &quiet.join("spikes.csv"),
        ],
    );
    assert!(
        report["cells"][0]["name"] == "z"
            && report["cells"][0]["skipped"]
                .as_str()
                .unwrap()
                .contains("0.1 Hz")
    );
    assert!(report["cells"][1]["bearing"].is_object());
}

#[test]
fn decode_and_ring_turn_have_the_promised_keys() {
    let report = json(
        "decode voxels/wide.csv --label label --run run --method pls --components 4 --cv sample",
        &[],
    );
    let correct = report["predicted"]
        .as_array()
        .unwrap()
        .iter()
        .zip(report["labels"].as_array().unwrap())
        .filter(|(a, b)| a == b)
        .count();
    assert!(
        report["accuracy"] == correct as f64 / 28.0
            && report["baseline"] == 8.0 / 28.0
            && report["cv"] == "sample"
    );

    let turn = json(
        "ring turn --speed -100 --seconds 5 --weight-noise 0 --background-noise 0 --death 0 --seed 2",
        &[],
    );
    for (key, value, tolerance) in [
        ("turned_deg", -491.0, 5.0),
        ("fwhm_deg", 45.0, 5.0),
        ("peak", 0.85, 0.05),
    ] {
        assert!(
            (turn[key].as_f64().unwrap() - value).abs() < tolerance,
            "{turn}"
        );
    }
}

#[test]
fn run_repeats_a_saved_report_and_refuses_changed_inputs() {
    let out = scratch("run");
    let report = json(&format!("{CELLS} --seed 5 --surrogates 39 --out"), &[&out]);
    assert!(
        out.join("cells.csv").exists() && out.join("cells/1-spikes-reference-field.svg").exists()
    );
    let recipe = out.join("recipe.json");
    assert!(refusal("run", &[&recipe]).contains("tracking.csv, which was not found"));
    assert_eq!(json("run", &[&recipe, Path::new("cells")]), report);

    std::fs::copy(
        Path::new(FIXTURES).join("cells/tracking.csv"),
        out.join("tracking.csv"),
    )
    .unwrap();
    std::fs::write(out.join("spikes.csv"), "time\n1.5\n").unwrap();
    assert!(
        refusal("run", &[&recipe])
            .contains("spikes.csv is not the file that the recipe was made with")
    );
}

#[test]
fn a_recipe_saved_again_as_utf16_still_runs() {
    let text = std::fs::read_to_string(format!("{FIXTURES}/recipes/v1-decode.json")).unwrap();
    let wide: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let path = scratch("utf16").join("recipe.json");
    std::fs::write(&path, wide).unwrap();
    assert_eq!(
        json("run", &[&path, Path::new("voxels")]),
        json("run recipes/v1-decode.json voxels", &[])
    );
}

#[test]
fn version_1_recipes_still_find_their_inputs() {
    assert_eq!(
        json("run recipes/v1-cells.json cells", &[])["cells"][0]["bearing"]["p"],
        0.025
    );
    assert_eq!(json("run recipes/v1-decode.json voxels", &[])["p"], 0.05);
}

#[test]
fn refusals_name_their_cause() {
    let empty = scratch("refusals").join("empty.csv");
    std::fs::write(&empty, "").unwrap();
    assert!(refusal("decode", &[&empty]).contains("empty.csv"));
    assert!(refusal("cells nowhere", &[]).contains("nowhere cannot be read"));
    assert!(refusal("decode voxels/wide.csv --label nope", &[]).contains("nope"));
    assert!(refusal(&format!("{CELLS} --arena square:1,2"), &[]).contains("square:CX,CY,HALF"));
    assert!(refusal("ring turn --death 101", &[]).contains("not 101"));
}

#[test]
fn inspect_gives_each_inference_a_reason() {
    let review = json("inspect cells/tracking.csv cells/spikes.csv", &[])["reviews"][0].clone();
    let unit = review["findings"]
        .as_array()
        .unwrap()
        .iter()
        .find(|finding| finding["key"] == "heading-unit")
        .unwrap();
    assert!(
        unit["value"].as_str().unwrap().starts_with("rad")
            && unit["reason"].as_str().unwrap().len() > 10
    );
    assert_eq!(json("inspect voxels/wide.csv", &[])["as"], "voxels");
}

#[test]
fn encode_and_the_svm_have_the_promised_keys() {
    let report = json("encode scans --tr 2 --shuffles 20", &[]);
    let widths = report["widths"].as_array().unwrap();
    assert_eq!(
        widths
            .iter()
            .map(|width| width["width_deg"].as_f64().unwrap())
            .collect::<Vec<_>>(),
        [10.0, 15.0, 20.0, 24.0, 30.0, 36.0, 45.0, 60.0]
    );
    let by_scikit_learn: Value =
        serde_json::from_str(include_str!("../fixtures/scans.json")).unwrap();
    let theirs = by_scikit_learn["encoding_r"]
        .as_array()
        .unwrap()
        .iter()
        .map(|r| r.as_f64().unwrap() / 36.0)
        .sum::<f64>();
    let best = widths
        .iter()
        .max_by(|a, b| {
            a["mean_r"]
                .as_f64()
                .partial_cmp(&b["mean_r"].as_f64())
                .unwrap()
        })
        .unwrap();
    assert!(
        report["best_width_deg"] == best["width_deg"]
            && (widths[6]["mean_r"].as_f64().unwrap() - theirs).abs() < 1e-4
            && widths[6]["mean_z"].as_f64().unwrap() > 0.5
    );
    let by_svm = json("decode voxels/long.csv --label label --method svm", &[]);
    assert!(
        by_svm["accuracy"].as_f64() > by_svm["baseline"].as_f64()
            && by_svm["predicted"].as_array().unwrap().len() == 48
    );
}
