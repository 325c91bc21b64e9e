//! Reading tables of headings and of trials, and analysing the latter.

use bearings::data::{Answer, Trajectory};
use bearings::io::{
    Choices, Imported, Source, import_answers, import_movements, import_trajectories,
};
use bearings::ring::people::analyse;
use serde_json::{Value, json};

use crate::common::public_data;

const CLASS: &str = include_str!("../fixtures/ring/class.csv");

fn import<T>(
    reader: fn(&[Source], &Choices) -> Vec<Imported<T>>,
    text: &str,
    choices: &[(&str, &str)],
) -> Result<T, String> {
    let choices = choices
        .iter()
        .map(|&(key, value)| (key.into(), value.into()))
        .collect();
    let part = reader(
        &[Source::new("table.csv", text.as_bytes().to_vec())],
        &choices,
    )
    .remove(0);
    part.data.ok_or(part.review.problem.unwrap_or_default())
}

fn answers(text: &str) -> Vec<Answer> {
    import(import_answers, text, &[]).unwrap()
}

#[track_caller]
fn assert_close(ours: &[f64], theirs: &Value) {
    let theirs = theirs.as_array().unwrap();
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours
        .iter()
        .zip(theirs.iter().map(|value| value.as_f64().unwrap()))
    {
        assert!(
            (ours - theirs).abs() <= 1e-9 * theirs.abs().max(1e-3),
            "{ours} against {theirs}"
        );
    }
}

/// `scripts/fixtures/orientation_task.py` made the expected values.
#[test]
fn means_anovas_and_t_tests_equal_statsmodels_and_scipy() {
    let expected: Value =
        serde_json::from_str(include_str!("../fixtures/ring/class.json")).unwrap();
    for summary in analyse(&answers(CLASS)).unwrap().measures {
        let expected = &expected[json!(summary.measure).as_str().unwrap()];
        let counts =
            ["cells", "anova", "t_tests"].map(|key| expected[key].as_object().unwrap().len());
        assert_eq!(
            [
                summary.cells.len(),
                summary.anova.len(),
                summary.t_tests.len()
            ],
            counts
        );
        for cell in &summary.cells {
            let key = format!(
                "{} {} {}",
                cell.group,
                20 * u8::from(cell.delayed),
                cell.level_deg
            );
            assert_close(
                &[cell.value.mean, cell.value.standard_error.unwrap()],
                &expected["cells"][key],
            );
        }
        for effect in &summary.anova {
            assert_close(
                &[effect.f, effect.df[0], effect.df[1], effect.p],
                &expected["anova"][&effect.name],
            );
        }
        for row in &summary.t_tests {
            assert_close(
                &[row.test.t, row.test.df, row.test.p],
                &expected["t_tests"][&row.name],
            );
        }
    }
}

#[test]
fn one_player_gets_means_one_group_gets_no_group_effect_and_an_incomplete_player_is_named() {
    let errors = |keep: fn(&Answer) -> bool| {
        let trials: Vec<Answer> = answers(CLASS).into_iter().filter(keep).collect();
        analyse(&trials).unwrap().measures.remove(0)
    };
    let alone = errors(|trial| trial.participant == "young0");
    assert_eq!(
        (alone.cells.len(), alone.anova.len(), alone.t_tests.len()),
        (6, 0, 0)
    );
    assert!(alone.notes[0].contains("two participants"));

    let young = errors(|trial| trial.group == "young");
    let effects: Vec<&str> = young
        .anova
        .iter()
        .map(|effect| effect.name.as_str())
        .collect();
    assert_eq!(effects, ["delay", "rotation", "delay × rotation"]);
    assert!((young.anova[0].f - young.t_tests[0].test.t.powi(2)).abs() < 1e-9);

    let gap = errors(|trial| trial.participant != "young3" || !trial.is_delayed());
    assert_eq!(gap.anova[0].df, [1.0, 5.0]);
    assert!(gap.notes[0].ends_with("young3."));
}

#[test]
fn trial_tables_are_read_under_other_names_units_and_marks() {
    let plain = answers("participant,delay_s,rotation_deg,answer_deg\n7,0,90,-12.5\n7,20,180,30\n");
    for text in [
        "Subject ID;Delay (ms);Expected rotation (°);Response\r\n7;0;90;-12,5\r\n7;20000;180;30\r\n",
        "sub\tdelay\trotation\tangular_error\n7\t0\t90\t-12.5\n7\t1\t180\t30\n7\t1\t90\tNaN\n",
    ] {
        assert_eq!(answers(text), plain, "{text}");
    }
    let radians = answers("delay,rotation_rad,answer_rad\n20,1.5707963,0.5\n0,0,0.1\n").remove(0);
    assert!((radians.error_deg() - 28.648).abs() < 0.001 && radians.participant == "table");
    let moved = import(
        import_movements,
        "answer_speed_deg_per_s,full circle (%)\n40,25\n50,0\n",
        &[],
    )
    .unwrap();
    assert_eq!(
        (
            moved[0].movement.answer_speed,
            moved[0].movement.full_circle
        ),
        (Some(40.0), Some(0.25))
    );
}

#[test]
fn a_wrong_trial_table_is_refused_with_the_file_and_the_cause() {
    for (text, cause) in [
        ("a,b\n1,2\n3,4\n", "no column is named delay"),
        ("delay,rotation\n0,90\n20,90\n", "answer or error"),
        ("delay,answer\n0,1\n20,4\n0,2\n20,oops\n0,3\n", "line 5"),
        (
            "delay,rotation,answer\n0,1.57,0.1\n20,3.14,0.2\n",
            "radians",
        ),
        (
            "delay,answer,full_circle\n0,1,30\n20,2,0\n",
            "between 0 and 1",
        ),
    ] {
        let refusal = import(import_answers, text, &[]).unwrap_err();
        assert!(
            refusal.contains("table.csv") && refusal.contains(cause),
            "{refusal}"
        );
    }
}

#[test]
fn headings_are_unwrapped_whatever_their_units() {
    for (text, choices) in [
        ("time,heading\n10,350\n10.5,10\n11,30\n", &[][..]),
        (
            "t yaw pitch\n0 6.1086524 0\n500 0.1745329 0\n1000 0.5235988 0\n",
            &[],
        ),
        ("0,350\n0.5,10\n0.5,11\n1,30\n", &[]),
        ("frame,hd_deg\n1,-10\n2,10\n3,30\n", &[("frame-rate", "2")]),
    ] {
        let trajectory: Trajectory = import(import_trajectories, text, choices)
            .unwrap()
            .remove(0);
        assert_eq!(trajectory.duration(), 1.0, "{text}");
        assert!(
            (trajectory.at(0.75).to_degrees() - 20.0).abs() < 1e-3,
            "{text}"
        );
    }
    for (text, cause) in [
        ("time,x\n0,1\n1,2\n", "no column is named heading"),
        ("frame,heading\n0,1\n1,2\n", "frame-rate"),
        ("time,heading\n0,1\n1,2\n0.5,3\n", "time goes back"),
    ] {
        assert!(
            import(import_trajectories, text, &[])
                .unwrap_err()
                .contains(cause),
            "{text}"
        );
    }
}

#[test]
fn public_headset_and_scanner_headings_are_read_as_they_are() {
    for (file, runs, seconds, first_deg) in [
        ("fmri/vr_head_yaw/user1_euler.txt", 1, 272.0, 8.1),
        ("fmri/nau2020_heading/heading.csv", 5, 578.0, -110.5444),
    ] {
        let Some(path) = public_data(file) else {
            return;
        };
        let trajectories = import(
            import_trajectories,
            &std::fs::read_to_string(path).unwrap(),
            &[],
        )
        .unwrap();
        assert_eq!(trajectories.len(), runs);
        assert!((trajectories[0].duration() - seconds).abs() < 1.0);
        assert!((trajectories[0].at(0.0).to_degrees() - first_deg).abs() < 1e-3);
    }
}
