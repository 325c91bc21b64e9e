//! The tables of a classification of time series.

use crate::figures::{Table, Value};
use crate::jobs::scans::{Extent, Report, Subject, VoxelSet};

/// A table with some rows for each set of each participant.
fn by_set(
    report: &Report,
    title: &str,
    columns: &[&str],
    rows: impl Fn(&Subject, &VoxelSet) -> Vec<Vec<Value>>,
) -> Option<Table> {
    let name = |set: &VoxelSet| {
        if set.extent == Extent::Without {
            format!("without {}", set.name)
        } else {
            set.name.clone()
        }
    };
    let sets = report
        .subjects
        .iter()
        .flat_map(|subject| subject.sets.iter().map(move |set| (subject, set)));
    let rows = sets.flat_map(|(subject, set)| {
        rows(subject, set).into_iter().map(move |row| {
            [
                vec![Value::text(&subject.name), Value::text(name(set))],
                row,
            ]
            .concat()
        })
    });
    Some(
        Table::new(
            title,
            [&["Participant", "Voxels of"], columns].concat(),
            rows,
        )
        .without_empty_columns(),
    )
    .filter(|table| !table.rows.is_empty())
}

pub(super) fn accuracy_table(report: &Report) -> Option<Table> {
    by_set(
        report,
        "Accuracy",
        &[
            "Voxels",
            "Accuracy",
            "Balanced",
            "By leave-one-out",
            "Baseline",
            "Permutation p",
            "p, training labels only",
        ],
        |subject, set| {
            let row = set.classified.as_ref().map(|own| {
                let shares = [
                    Some(own.decoding.accuracy),
                    Some(own.decoding.balanced_accuracy),
                    own.by_sample,
                    subject.baseline,
                ]
                .map(|share| Value::number(share, 3));
                [
                    vec![Value::count(set.voxels)],
                    shares.into(),
                    vec![Value::p(set.p), Value::p(set.p_training_only)],
                ]
                .concat()
            });
            Vec::from_iter(row)
        },
    )
}

pub(super) fn lag_table(report: &Report) -> Option<Table> {
    by_set(
        report,
        "Accuracy against lag",
        &["Lag (s)", "Accuracy"],
        |_, set| {
            set.by_lag
                .iter()
                .map(|&[lag, accuracy]| vec![Value::number(lag, 1), Value::number(accuracy, 3)])
                .collect()
        },
    )
}

pub(super) fn applied_table(report: &Report) -> Option<Table> {
    let taken: Vec<String> = report
        .classes
        .iter()
        .map(|class| format!("Taken for {class}"))
        .collect();
    by_set(
        report,
        "Other trials",
        &["Events", "Accuracy"]
            .into_iter()
            .chain(taken.iter().map(String::as_str))
            .collect::<Vec<_>>(),
        |_, set| {
            let all = set.classified.iter().flat_map(|own| &own.applied);
            all.map(|applied| {
                [
                    Value::text(&applied.events),
                    Value::number(applied.accuracy, 3),
                ]
                .into_iter()
                .chain(applied.predicted.iter().copied().map(Value::count))
                .collect()
            })
            .collect()
        },
    )
}

pub(super) fn pairs_table(report: &Report) -> Option<Table> {
    by_set(
        report,
        "Pattern correlations",
        &["Class", "Run", "First map", "Second map", "r"],
        |_, set| {
            let all = set.classified.iter().flat_map(|own| &own.pairs);
            all.map(|pair| {
                vec![
                    Value::text(&pair.class),
                    Value::text(&pair.run),
                    Value::count(pair.rows[0] + 1),
                    Value::count(pair.rows[1] + 1),
                    Value::number(pair.r, 3),
                ]
            })
            .collect()
        },
    )
}

pub(super) fn design_table(report: &Report) -> Option<Table> {
    let design = &report.subjects.first()?.glm.as_ref()?.design;
    let rows = (0..design[0].1.len()).map(|volume| {
        design
            .iter()
            .map(|(_, column)| Value::number(column[volume], 3))
            .collect()
    });
    Some(Table::new(
        "Design of the first run",
        design.iter().map(|(name, _)| name),
        rows,
    ))
}
