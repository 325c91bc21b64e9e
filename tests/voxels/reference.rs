//! Against `PLSRegression(scale=False)`. `scripts/fixtures/voxels.py` makes the fixture.

use crate::{checks::assert_close, common::public_data, support::samples};
use bearings::data::Samples;
use bearings::voxels::Trained;
use bearings::voxels::{Decoder, Scheme};
use serde_json::{Value, from_value};
use std::sync::Arc;

fn decoder(samples: Samples) -> Decoder {
    Decoder::new(Arc::new(samples)).unwrap()
}

fn worst(ours: &[Vec<f64>], theirs: &[Vec<f64>]) -> f64 {
    let (ours, theirs) = (ours.concat(), theirs.concat());
    assert!(ours.len() == theirs.len() && ours.iter().all(|value| value.is_finite()));
    ours.iter()
        .zip(theirs)
        .map(|(a, b)| (a - b).abs())
        .fold(0.0, f64::max)
}

#[test]
fn wide_and_long_tables_match() {
    let expected: Value =
        serde_json::from_str(include_str!("../fixtures/voxels/expected.json")).unwrap();
    for (name, table) in [
        ("wide", include_str!("../fixtures/voxels/wide.csv")),
        ("long", include_str!("../fixtures/voxels/long.csv")),
    ] {
        let decoder = decoder(samples(table));
        for k in [1, 4, 9] {
            for (key, cv) in [("sample", Scheme::Sample), ("run", Scheme::Run)] {
                let theirs: Vec<Vec<f64>> =
                    from_value(expected[name][k.to_string()][key].clone()).unwrap();
                let error = worst(&decoder.cross_validate(cv, k).unwrap().scores, &theirs);
                assert!(error < 1e-8, "{name}, K = {k}, by {key}: {error}");
            }
        }
        // A component's sign is arbitrary.
        let theirs: Vec<f64> = from_value(expected[name]["1"]["first_component"].clone()).unwrap();
        let alignment: f64 = decoder.component_scores(1)[0]
            .iter()
            .zip(theirs)
            .map(|(a, b)| a * b)
            .sum();
        assert!((alignment.abs() - 1.0).abs() < 1e-8, "{name}: {alignment}");
    }
}

/// Haxby et al. 2001, as block averages.
#[test]
fn haxby_predictions_are_equal_and_scores_match() {
    let Some(folder) = public_data("fmri/expected") else {
        return;
    };
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let expected: Value = serde_json::from_str(&read("pls.json")).unwrap();
    for set in ["blocks8", "blocks3"] {
        let classes: Vec<String> = from_value(expected[set]["classes"].clone()).unwrap();
        let decoder = decoder(
            samples(&read("haxby_blocks.csv"))
                .of_classes(&classes)
                .unwrap(),
        );
        for (key, cv) in [("loo", Scheme::Sample), ("loro", Scheme::Run)] {
            let (theirs, all_scores) = (
                &expected[set][key],
                read(&format!("pls_blocks8_{key}_scores.csv")),
            );
            let curve = decoder.cross_validate(cv, 30).unwrap().accuracy_by_k;
            for (index, k) in from_value::<Vec<usize>>(expected[set]["K"].clone())
                .unwrap()
                .into_iter()
                .enumerate()
            {
                let ours = decoder.cross_validate(cv, k).unwrap();
                let digits: String = ours
                    .predicted
                    .iter()
                    .map(|label| {
                        classes
                            .iter()
                            .position(|class| class == label)
                            .unwrap()
                            .to_string()
                    })
                    .collect();
                assert_eq!(
                    digits,
                    theirs["predicted"][k.to_string()],
                    "{set}, {key}, K = {k}"
                );
                assert_eq!(
                    (curve[k - 1] * digits.len() as f64).round(),
                    theirs["correct"][index]
                );
                assert!(
                    worst(
                        &ours.scores[..3],
                        &from_value::<Vec<_>>(theirs["scores_first3"][k.to_string()].clone())
                            .unwrap()
                    ) < 1e-6
                );
                let rows = all_scores
                    .lines()
                    .filter(|line| set == "blocks8" && line.starts_with(&format!("{k},")));
                let rows: Vec<Vec<f64>> = rows
                    .map(|line| {
                        line.split(',')
                            .skip(2)
                            .map(|score| score.parse().unwrap())
                            .collect()
                    })
                    .collect();
                assert!(
                    rows.is_empty() || worst(&ours.scores, &rows) < 1e-6,
                    "{key}, K = {k}"
                );
            }
        }
    }
}

/// A model trained on three runs must score the fourth as scikit-learn's does.
#[test]
fn a_trained_model_scores_other_trials() {
    let expected: Value =
        serde_json::from_str(include_str!("../fixtures/voxels/expected.json")).unwrap();
    for (name, table) in [
        ("wide", include_str!("../fixtures/voxels/wide.csv")),
        ("long", include_str!("../fixtures/voxels/long.csv")),
    ] {
        let training: Vec<&str> = table
            .lines()
            .filter(|line| line.split(',').nth(1) != Some("4"))
            .collect();
        let (all, model) = (
            samples(table),
            Trained::new(&samples(&training.join("\n")), 4).unwrap(),
        );
        let theirs: Vec<Vec<f64>> = from_value(expected[name]["4"]["run"].clone()).unwrap();
        for &row in &all.runs().unwrap().groups()[3] {
            assert_close(
                &model.scores(all.values().row(row).to_vec()),
                &theirs[row],
                1e-8,
            );
        }
    }
}
