//! Tables of events and of cells beside a recording.

use crate::support::*;
use bearings::data::{Phase, Recording};

const EVENTS: &str =
    "Onset (ms);Duration (ms);Trial_Type;Object;Target X;Target Y;Response X;Response Y;Correct
1000;2000;Cue;drum;10;20;;;
3000;4000;retrieval;;;;12;25;yes
9000;1500;waiting;;;;;;
12000;2000;cue;lamp;30;40;;;
14000;3000;Re-encoding;;;;31;38;no
";

fn with(table: &str, options: &str) -> bearings::io::Imported<Recording> {
    let session = Session::lasting(500);
    import(
        &[session.files().to_vec(), vec![file("log.csv", table)]].concat(),
        options,
    )
}

#[check]
fn events_get_their_unit_phases_trials_and_objects() {
    let recording = with(EVENTS, "").data.unwrap();
    let all = recording.events.all();
    assert_eq!(
        all.iter()
            .map(|event| (event.phase, event.trial))
            .collect::<Vec<_>>(),
        [
            (Phase::Cue, 1),
            (Phase::Navigation, 1),
            (Phase::Other, 1),
            (Phase::Cue, 2),
            (Phase::Navigation, 2)
        ]
    );
    assert_eq!(
        (all[4].onset, all[4].end, all[4].success),
        (14.0, 17.0, Some(false))
    );
    assert_eq!(
        (
            recording.events.objects()[all[4].object.unwrap()].as_str(),
            all[4].target,
            all[4].response
        ),
        ("lamp", Some([30.0, 40.0]), Some([31.0, 38.0]))
    );
    assert_eq!(
        recording.cells.len(),
        with("", "skip=log.csv").data.unwrap().cells.len()
    );
}

#[check]
fn choices_overrule_them_and_y_down_turns_targets_too() {
    let events = |options: &str| with(EVENTS, options).data.unwrap().events;
    assert_eq!(
        events("phases=waiting=transport").all()[2].phase,
        Phase::Transport
    );
    assert_eq!(events("y-axis=down").all()[0].target, Some([10.0, -20.0]));
    assert!(events("events=none").all().is_empty());
}

#[check]
fn a_bad_event_is_refused_by_file_and_row() {
    assert_refused(
        &with(&EVENTS.replace(";4000", ";-4000"), ""),
        "log.csv: Event 2",
    );
    assert_refused(&with(&EVENTS.replace("yes", "perhaps"), ""), "data row 2");
}

#[check]
fn a_table_of_cells_gives_regions_and_names_strangers() {
    let name = with(EVENTS, "").data.unwrap().cells[0].name().to_owned();
    let imported = with(
        &format!("cell,region,wire,peak,noise\n{name},amygdala,3,-60,8\nnobody,amygdala,4,50,8\n"),
        "",
    );
    assert!(
        imported
            .review
            .warnings
            .iter()
            .any(|warning| warning.text.contains("nobody"))
    );
    let notes = &imported.data.unwrap().notes[&name];
    assert_eq!(
        (notes.region.as_deref(), notes.peak_and_noise),
        (Some("amygdala"), Some([-60.0, 8.0]))
    );
}
