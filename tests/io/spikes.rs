//! The forms that spikes come in, their clock, and their names.

use crate::support::*;

fn with_spikes(s: &Session, text: impl AsRef<[u8]>) -> [bearings::io::Source; 2] {
    [s.tracking(), file("spikes.csv", text)]
}

#[check]
fn spikes_may_have_another_unit_than_the_tracking_whatever_they_declare() {
    let s = Session::planted();
    for factor in [1.0, 1e3, 1e6] {
        for header in ["cell,time", "unit,time_s", "Neuron,Spike time (ms)"] {
            s.assert_all(&import(
                &with_spikes(&s, s.spikes_text(header, |t| t * factor)),
                "",
            ));
        }
    }
    assert_warns(
        &import(
            &with_spikes(&s, s.spikes_text("cell,time_s", |t| t * 1e3)),
            "",
        ),
        "declared in s",
    );
}

#[check]
fn each_spike_file_may_have_a_unit_of_its_own() {
    let s = Session::planted();
    let train = |k: usize, factor: f64| {
        file(
            &format!("T{k}.txt"),
            list(s.spikes[k].iter().map(|t| t * factor)),
        )
    };
    let files = [s.tracking(), train(0, 1.0), train(1, 1e6), train(2, 1.0)];
    let imported = import(&files, "");
    s.assert_all(&imported);
    assert_eq!(cell_names(&imported), ["T0", "T1", "T2"]);
    assert_warns(&imported, "T1.txt=us");
    s.assert_all(&import(&files, "spike-unit=s,T1.txt=us"));
}

#[check]
fn sample_numbers_ask_for_the_rate_and_suggest_it() {
    let s = Session::planted();
    for rate in [20_000.0, 30_000.0] {
        let files = with_spikes(&s, s.spikes_text("cell,time", |t| (t * rate).round()));
        let imported = import(&files, "");
        assert_refused(&imported, "sample-rate");
        s.assert_all(&fixed(&files, &imported, "Use that rate"));
    }
}

#[check]
fn frame_numbers_take_their_frames_times() {
    let s = Session::planted();
    s.assert_spikes(
        &import(
            &with_spikes(&s, s.spikes_text("cell,frame", |t| (t * 25.0).round())),
            "",
        ),
        0.0201,
    );
}

#[check]
fn spikes_that_start_at_zero_when_the_tracking_does_not_are_caught() {
    for start in [20.0, 1.7e9] {
        let mut s = Session::planted();
        let spikes = s.spike_table();
        s.time
            .iter_mut()
            .chain(s.spikes.iter_mut().flatten())
            .for_each(|t| *t += start);
        let files = [s.tracking(), spikes];
        s.assert_all(&fixed(&files, &import(&files, ""), "Start them together"));
    }
}

#[check]
fn spikes_outside_the_tracked_span_are_counted() {
    let mut s = Session::planted();
    s.spikes[0].extend([130.0, 500.0]);
    assert_warns(&import(&s.files(), ""), "2 of 827 spikes lie outside");
}

#[check]
fn unsorted_spikes_are_sorted_with_a_warning() {
    let s = Session::planted();
    let mut shuffled = s.clone();
    shuffled.spikes[1].sort_by_key(|t| t.to_bits() % 1009);
    let lists = shuffled
        .spikes
        .iter()
        .zip(0..)
        .map(|(train, k)| file(&format!("c{k}.txt"), list(train.iter().copied())));
    for files in [
        shuffled.files().to_vec(),
        lists.chain([s.tracking()]).collect(),
    ] {
        let imported = import(&files, "");
        s.assert_all(&imported);
        assert_warns(&imported, "sorted, in c1.");
    }
}

/// One column for each cell, the shorter ones padded.
fn side_by_side(header: &str, trains: &[Vec<f64>]) -> String {
    let row = |i| {
        trains
            .iter()
            .map(|train| train.get(i).map_or(String::new(), f64::to_string))
            .collect::<Vec<_>>()
            .join(",")
    };
    let rows = (0..trains.iter().map(Vec::len).max().unwrap()).map(row);
    [header.to_owned()]
        .into_iter()
        .chain(rows)
        .map(|line| line + "\n")
        .collect()
}

#[check]
fn cells_may_be_columns_or_rows() {
    let s = Session::planted();
    s.assert_all(&import(
        &with_spikes(&s, side_by_side("TT1,TT2,TT3", &s.spikes)),
        "",
    ));
    let rows: String = s
        .spikes
        .iter()
        .map(|train| list(train.iter().copied()).replace('\n', " ") + "\n")
        .collect();
    s.assert_all(&import(&with_spikes(&s, rows), ""));
}

#[check]
fn duplicate_names_stay_apart_and_silent_cells_stay_in() {
    let mut s = Session::planted();
    s.spikes.push(Vec::new());
    let imported = import(
        &with_spikes(&s, side_by_side("unit 1,unit 1,unit 2,unit 3", &s.spikes)),
        "",
    );
    s.assert_all(&imported);
    assert_eq!(
        cell_names(&imported),
        ["unit 1", "unit 1 (2)", "unit 2", "unit 3"]
    );
    assert_warns(&imported, "Duplicate");
    assert_warns(&imported, "silent in the tracked span: unit 3");
}

#[check]
fn clusters_of_different_tetrodes_and_ids_that_look_equal_as_numbers_stay_apart() {
    let s = Session::planted();
    let text = s
        .spikes_text("tetrode,cluster,time", |t| t)
        .replace("c0", "1,1")
        .replace("c1", "2,1")
        .replace("c2", "2,2");
    assert_eq!(
        cell_names(&import(&with_spikes(&s, text), "")),
        ["1-1", "2-1", "2-2"]
    );
    let text = s
        .spikes_text("unit,time", |t| t)
        .replace("c0", "1.1")
        .replace("c1", "1.10")
        .replace("c2", "2");
    assert_eq!(
        cell_names(&import(&with_spikes(&s, text), "")),
        ["1.1", "1.10", "2"]
    );
}

#[check]
fn a_table_of_units_and_times_needs_no_header() {
    let s = Session::planted();
    for factor in [1.0, 1e6] {
        let text = s
            .spikes_text("", |t| (t * 1e6).round() / 1e6 * factor)
            .replace('c', "");
        s.assert_all(&import(&with_spikes(&s, text), ""));
    }
}

#[check]
fn counts_may_be_columns_of_the_tracking() {
    let s = Session::planted();
    let row = |i: usize| {
        vec![
            s.time[i],
            s.x[i],
            s.y[i],
            (i % 2) as f64,
            f64::from(i % 100 == 7) * 2.0,
        ]
    };
    let imported = import(
        &[file("rat.csv", s.table("time,x,y,moving,spikes", row))],
        "",
    );
    assert_eq!(cell_names(&imported), ["rat"]);
    assert_close(
        &data(&imported).cells[0].times()[..3],
        &[0.28, 0.28, 4.28],
        1e-9,
    );
}

#[check]
fn events_beside_the_spikes_are_not_a_cell() {
    let s = Session::planted();
    let others = [
        file("reward_times.txt", list(s.spikes[1].clone())),
        file("README.txt", "1\n2\n"),
        file("video.avi", [0; 9]),
    ];
    s.assert_all(&import(&[&s.files()[..], &others].concat(), ""));
}

#[check]
fn markup_and_formulas_in_names_are_kept_as_text() {
    let s = Session::planted();
    let text = s
        .spikes_text("cell,time", |t| t)
        .replace("c0", "<img src=x>")
        .replace("c1", "=1+1");
    assert_eq!(
        cell_names(&import(&with_spikes(&s, text), "")),
        ["<img src=x>", "=1+1", "c2"]
    );
}

#[check]
fn cells_are_not_merged_when_their_column_has_an_unknown_name_or_none() {
    let s = Session::planted();
    for header in ["Channel,Unit,Timestamp", "Zelle,Tier,Uhr", ""] {
        let text = s
            .spikes_text("", |t| t)
            .replace("c0", "4,1")
            .replace("c1", "7,1")
            .replace("c2", "9,1");
        let mut rows: Vec<&str> = text.lines().skip(1).collect();
        rows.sort_by_key(|row| (row[4..].parse::<f64>().unwrap() * 1e4) as u32);
        let imported = import(
            &with_spikes(&s, format!("{header}\n{}\n", rows.join("\n"))),
            "",
        );
        let mut counts: Vec<usize> = data(&imported)
            .cells
            .iter()
            .map(|cell| cell.times().len())
            .collect();
        counts.sort_unstable();
        assert_eq!(counts, [150, 300, 375], "{header}");
    }
}

#[check]
fn zeros_that_pad_a_column_are_not_spikes() {
    let s = Session::planted();
    let mut padded = s.spikes.clone();
    padded.iter_mut().for_each(|train| train.resize(375, 0.0));
    s.assert_all(&import(&with_spikes(&s, side_by_side("", &padded)), ""));
}

#[check]
fn the_place_of_each_spike_is_not_a_path() {
    let mut s = Session::planted();
    s.spikes.truncate(1);
    let rows: String = s.spikes[0]
        .iter()
        .map(|t| format!("{t},{},{}\n", t.sin(), t.cos()))
        .collect();
    s.assert_all(&import(&with_spikes(&s, format!("time,x,y\n{rows}")), ""));
}
