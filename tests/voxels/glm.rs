//! Designs and t maps, against statsmodels on the fixture and nilearn 0.14 on Haxby et al. 2001.

use crate::{checks::assert_close, common::public_data, support::*};
use bearings::io::Source;
use bearings::math::stats::correlation;
use bearings::voxels::{Cleaner, Grain, Windows, parse_contrast, pattern_correlations};
use std::path::Path;

fn face_minus_house(cleaner: &Cleaner) -> Vec<f64> {
    let weights = parse_contrast("face - house", &cleaner.participant.conditions()).unwrap();
    cleaner.fixed_effects(&weights).unwrap().t
}

#[test]
fn four_kinds_of_image_give_the_t_maps_of_statsmodels() {
    let (participant, expected) = fixture();
    assert_close(
        participant
            .layout
            .as_ref()
            .unwrap()
            .space
            .affine
            .as_flattened(),
        &numbers(&expected["affine"]),
        1e-6,
    );
    let (cleaner, classes) = (Cleaner::new(&participant, 128.0), names(["face", "house"]));
    let kept: Vec<f64> = cleaner
        .nuisance
        .iter()
        .map(|nuisance| nuisance.noise_components as f64)
        .collect();
    assert_eq!(kept, numbers(&expected["noise_components"]));
    for (grain, key) in [(Grain::Run, "run_t"), (Grain::Trial, "trial_t")] {
        assert_close(
            &flat(&cleaner.t_maps(&classes, grain, &[]).unwrap()),
            &numbers(&expected[key]),
            1e-3,
        );
    }
    assert_close(
        &face_minus_house(&cleaner),
        &numbers(&expected["fixed_t"]),
        1e-3,
    );
}

#[test]
fn patterns_are_correlated_within_class_and_run() {
    let (participant, expected) = fixture();
    let maps = Cleaner::new(&participant, 128.0)
        .t_maps(&names(["face", "house"]), Grain::Trial, &[])
        .unwrap();
    let pairs = pattern_correlations(&maps, &Vec::from_iter(0..36));
    assert_eq!(pairs.len(), 4 * 2 * 6);
    for pair in pairs {
        let [a, b] = pair.rows.map(|row| numbers(&expected["trial_t"][row]));
        assert_eq!(pair.rows[0] / 8, pair.rows[1] / 8);
        assert_close(
            &[pair.r],
            &[correlation(a.into_iter().zip(b).map(Into::into)).unwrap()],
            1e-3,
        );
    }
}

/// The first block ends at 12 s. Volumes 8 and 9 have their midpoints from 17 s up to 21 s.
#[test]
fn a_sample_is_the_mean_of_the_volumes_in_its_window() {
    let (participant, _) = fixture();
    let cleaner = Cleaner::new(&participant, 128.0);
    let samples = Windows::new(&participant, 5.0, 4.0, |_| true)
        .samples(&cleaner)
        .unwrap();
    let series = cleaner.nuisance[0].clean(participant.runs[0].voxel(7));
    assert_close(
        &[samples.values()[[0, 7]]],
        &[(series[8] + series[9]) / 2.0],
        1e-12,
    );
    assert_eq!(Windows::new(&participant, 20.0, 4.0, |_| true).dropped, 4);
}

#[test]
fn a_contrast_that_cannot_be_read_or_estimated_is_refused() {
    let (mut participant, _) = fixture();
    let conditions = participant.conditions();
    assert!(
        parse_contrast("face - hose", &conditions)
            .unwrap_err()
            .0
            .contains("from \"- hose\" on")
    );
    assert!(
        parse_contrast("face - face", &conditions)
            .unwrap_err()
            .0
            .contains("no condition a weight")
    );
    participant.runs[1]
        .events
        .iter_mut()
        .for_each(|event| event.onset = 10.0);
    let weights = parse_contrast("2*face − house", &conditions).unwrap();
    assert!(
        Cleaner::new(&participant, 128.0)
            .fixed_effects(&weights)
            .unwrap_err()
            .0
            .contains("run 2 cannot estimate")
    );
}

fn haxby(folder: &Path, wanted: impl Fn(&str) -> bool) -> Vec<Source> {
    [
        files(&folder.join("haxby_runs"), wanted),
        vec![source(&folder.join("haxby_slice/mask.nii.gz"))],
    ]
    .concat()
}

#[track_caller]
fn assert_maps(cleaner: &Cleaner, classes: &[String], grain: Grain, path: &Path) {
    let (ours, theirs) = (
        cleaner.t_maps(classes, grain, &[]).unwrap(),
        samples(&std::fs::read_to_string(path).unwrap()),
    );
    assert_eq!(
        (ours.voxels(), ours.labels(), ours.runs()),
        (theirs.voxels(), theirs.labels(), theirs.runs())
    );
    assert_close(&flat(&ours), &flat(&theirs), 1e-3);
}

#[test]
fn haxby_runs_give_the_designs_and_maps_of_nilearn() {
    let Some(folder) = public_data("fmri") else {
        return;
    };
    let (sources, expected) = (
        haxby(&folder, |name| !name.contains("25mm")),
        folder.join("expected"),
    );
    let [plain, shifted] =
        ["0", "-7.5"].map(|shift| participant(&sources, &[("onset-shift", shift)]));
    let cleaner = Cleaner::new(&plain, 128.0);
    let (ours, theirs) = (
        cleaner.design(0),
        columns(&expected.join("glm_run01_design_spec.csv")),
    );
    assert_eq!(ours.len(), theirs.len());
    for (name, column) in theirs {
        let name = name
            .strip_prefix("reg")
            .map_or(name.replace('_', " "), |index| {
                format!("motion {}", 1 + index.parse::<u8>().unwrap())
            });
        assert_close(
            &ours
                .iter()
                .find(|own| own.0 == name)
                .unwrap_or_else(|| panic!("no {name}"))
                .1,
            &column,
            1e-8,
        );
    }
    assert_maps(
        &cleaner,
        &plain.conditions(),
        Grain::Run,
        &expected.join("glm_tmaps_spec.csv"),
    );
    assert_maps(
        &Cleaner::new(&shifted, 128.0),
        &plain.conditions(),
        Grain::Run,
        &expected.join("glm_tmaps_spec_shifted.csv"),
    );
    assert_close(
        &face_minus_house(&cleaner),
        &columns(&expected.join("glm_face_minus_house_fixed.csv"))[2].1,
        1e-3,
    );
}

#[test]
fn haxby_stimuli_give_the_single_trial_maps_of_nilearn() {
    let Some(folder) = public_data("fmri") else {
        return;
    };
    let events = files(&folder.join("bids_events"), |name| {
        name.starts_with("ds105")
    });
    let mut participant = participant(
        &[
            haxby(&folder, |name| {
                name.contains("1slice") || name.contains("moest")
            }),
            events,
        ]
        .concat(),
        &[],
    );
    participant.runs.truncate(8);
    assert_maps(
        &Cleaner::new(&participant, 128.0),
        &names(["face", "house"]),
        Grain::Trial,
        &folder.join("expected/glm_lss_tmaps_spec.csv"),
    );
}
