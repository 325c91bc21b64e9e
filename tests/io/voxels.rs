//! The roles of a voxel table's columns.

use crate::support::*;

pub const TABLE: &str = "label,run,v1,v2,v3
face,1,0.5,-1.25,3.5
house,1,1.5,2.25,3.5
face,2,0.25,-0.5,3.5
house,2,-2.5,1.75,3.5
face,3,0.75,0.125,3.5
house,3,1.125,4.5,3.5
";

#[check]
fn label_and_run_are_found_and_constant_voxels_pass() {
    let imported = table(TABLE, "");
    let samples = data(&imported);
    assert_eq!(samples.voxels(), ["v1", "v2", "v3"]);
    assert_eq!(samples.values().row(3).to_vec(), [-2.5, 1.75, 3.5]);
    assert_eq!(samples.labels().of_row(), [0, 1, 0, 1, 0, 1]);
    assert_eq!(samples.runs().unwrap().of_row(), [0, 0, 1, 1, 2, 2]);
    assert_eq!(imported.review.warnings, []);
}

#[check]
fn without_a_header_or_with_numbers_for_names_no_row_is_lost_or_gained() {
    let (plain, body) = (table(TABLE, ""), TABLE.split_once('\n').unwrap().1);
    for header in ["", "label,run,56,57,63\n"] {
        let imported = table(format!("{header}{body}"), "");
        assert_eq!(data(&imported).values(), data(&plain).values());
        assert_eq!(data(&imported).runs(), data(&plain).runs());
    }
}

#[check]
fn labels_and_runs_may_be_lists_beside_the_matrix() {
    let plain = table(TABLE, "");
    let field = |at: usize| {
        TABLE
            .lines()
            .skip(1)
            .map(|row| row.splitn(3, ',').nth(at).unwrap().to_owned() + "\n")
            .collect::<String>()
    };
    for (name, header) in [("labels.txt", ""), ("design.txt", "condition\n")] {
        let files = [
            file("x.csv", field(2)),
            file(name, format!("{header}{}", field(0))),
            file("groups.txt", field(1)),
        ];
        let imported = bearings::io::import_samples(&files, &choices(""));
        assert_eq!(data(&imported).values(), data(&plain).values());
        assert_eq!(data(&imported).labels(), data(&plain).labels());
        assert_eq!(data(&imported).runs(), data(&plain).runs());
    }
}

#[check]
fn columns_about_rows_are_left_out_and_that_can_be_changed() {
    let row = |k: usize| {
        format!(
            "{k},{},{},plan,7,{}.5,0.{k}1,1.{k}\n",
            ["E", "W"][k % 2],
            k / 2,
            k * k
        )
    };
    let text = format!(
        ",goal,trial,phase,subject,onset,ca1,ca3\n{}",
        (0..8).map(row).collect::<String>()
    );
    let imported = table(&text, "");
    assert_eq!(data(&imported).voxels(), ["ca1", "ca3"]);
    assert_eq!(data(&imported).trials().unwrap().names().len(), 4);
    assert_eq!(
        finding(&imported, "ignore").value,
        "column 1,phase,subject,onset"
    );
    assert_eq!(
        data(&table(&text, "ignore=column_1,subject,ca*")).voxels(),
        ["onset"]
    );
    assert_eq!(data(&table(&text, "label=trial")).labels().names().len(), 4);
}

#[check]
fn a_run_that_is_not_used_does_not_become_a_voxel() {
    let imported = table(TABLE, "run=none");
    assert!(data(&imported).runs().is_none());
    assert_eq!(data(&imported).voxels().len(), 3);
}

#[check]
fn missing_values_and_unknown_columns_are_named() {
    assert_refused(
        &table(TABLE.replace("2.25", "NA"), ""),
        "v2 has no finite value in data row 2",
    );
    assert_refused(
        &table(TABLE.replace("2.25", "2.2x"), ""),
        "line 3 holds \"2.2x\"",
    );
    assert_refused(
        &table(TABLE.replacen("house", "", 1), ""),
        "label is missing in data row 2",
    );
    assert_refused(&table(TABLE, "label=class"), "no such column");
    assert_eq!(
        data(&table(TABLE.replace("2.25", "NA"), "ignore=v2")).voxels(),
        ["v1", "v3"]
    );
}

#[check]
fn a_stray_capital_or_a_row_of_totals_makes_no_class() {
    let imported = table(
        TABLE.replacen("face", "Face", 1) + "Total,12,1.6,6.9,21\n",
        "",
    );
    assert_eq!(data(&imported).labels().names(), ["face", "house"]);
    assert_warns(&imported, "\"Face\" was read as \"face\"");
    assert_warns(&imported, "8 (\"Total\")");
}
