//! The nested SVM, against scikit-learn 1.9's `GridSearchCV` over `SVC(kernel="linear", tol=1e-8)`.

use crate::{checks::assert_close, common::public_data, support::*};
use bearings::data::Samples;
use bearings::voxels::{Cleaner, Decoding, Grain, Scheme, svm::Nested};

fn decode(samples: &Samples, labellings: &[Vec<usize>]) -> Vec<Decoding> {
    Nested::new(
        samples,
        &Vec::from_iter(0..samples.voxels().len()),
        Scheme::Run,
        1e-8,
    )
    .unwrap()
    .decode(labellings)
}

#[test]
fn the_fixture_gives_the_same_decisions_alone_and_among_permutations() {
    let (participant, expected) = fixture();
    let maps = Cleaner::new(&participant, 128.0)
        .t_maps(&names(["face", "house"]), Grain::Trial, &[])
        .unwrap();
    let labels = maps.labels().of_row().to_vec();
    let other: Vec<usize> = (0..labels.len()).map(|row| row % 2).collect();
    for labellings in [vec![labels.clone()], vec![other, labels]] {
        assert_close(
            &decode(&maps, &labellings).pop().unwrap().scores.concat(),
            &numbers(&expected["decisions"]),
            1e-3,
        );
    }
}

#[test]
fn haxby_gives_the_same_choices_accuracies_and_decisions() {
    let Some(folder) = public_data("fmri/expected") else {
        return;
    };
    for (key, theirs) in json(&folder.join("svm_nested.json")).as_object().unwrap() {
        let (table, classes) = key.split_once(':').unwrap();
        let classes: Vec<String> = classes.split('-').map(String::from).collect();
        let samples = samples(&std::fs::read_to_string(folder.join(table)).unwrap())
            .of_classes(&classes)
            .unwrap();
        let ours = decode(&samples, &[samples.labels().of_row().to_vec()]).remove(0);
        assert_close(&[ours.accuracy], &numbers(&theirs["accuracy"]), 1e-12);
        for (fold, (choice, rows)) in ours
            .choices
            .iter()
            .zip(samples.runs().unwrap().groups())
            .enumerate()
        {
            let theirs = &theirs["folds"][fold];
            assert_eq!(
                [choice.cost, choice.percent as f64],
                ["C", "percentile"].map(|key| numbers(&theirs[key])[0]),
                "{key}, fold {fold}"
            );
            assert_close(&choice.inner, &numbers(&theirs["inner"]), 1e-6);
            assert_close(
                &rows
                    .iter()
                    .map(|&row| ours.scores[row][0])
                    .collect::<Vec<_>>(),
                &numbers(&theirs["decision"]),
                1e-4,
            );
        }
    }
}
