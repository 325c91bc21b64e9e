//! Samples as MATLAB and NumPy keep them: a bare matrix, with vectors of labels and runs beside it.

use super::pool::{Item, Pool};
use super::sample_roles::{LABELS, RUNS, TRIALS};
use crate::io::array::{Array, Column, File};
use crate::io::dialogue::Dialogue;
use crate::io::names;
use crate::io::options::{LABEL, RUN, TRIAL};

/// The matrix and its vectors as one table. The labels' length tells which side the samples are.
pub fn joined(files: &[&File], dialogue: &Dialogue) -> Option<File> {
    let pool = Pool::new(files);
    let matrix = pool
        .items
        .chunk_by(|a, b| a.shares_array(b))
        .max_by_key(|table| table.len() * table[0].len())
        .filter(|table| table.iter().all(|item| !item.is_named()))?;
    let (vocabulary, stated) = (
        [&LABELS[..], &RUNS, &TRIALS].concat().join(" "),
        [LABEL, RUN, TRIAL].map(|option| dialogue.stated(&option)),
    );
    let is_meant = |item: &Item| {
        item.leaf_says(&vocabulary)
            || stated
                .iter()
                .flatten()
                .any(|name| names::matches(name, &item.name))
    };
    let vectors: Vec<&Item> = pool
        .items
        .iter()
        .filter(|item| {
            item.is_named()
                && is_meant(item)
                && [matrix.len(), matrix[0].len()].contains(&item.len())
        })
        .collect();
    let rows = vectors.first()?.len();
    let voxels: Vec<Vec<f64>> = match rows == matrix[0].len() {
        true => matrix.iter().map(|item| item.values().to_vec()).collect(),
        false => (0..matrix[0].len())
            .map(|voxel| {
                matrix
                    .iter()
                    .map(|item| item.values().get(voxel).copied().unwrap_or(f64::NAN))
                    .collect()
            })
            .collect(),
    };
    let described = vectors
        .iter()
        .filter(|item| item.len() == rows)
        .map(|item| Column {
            name: item
                .name
                .rsplit(['.', '/'])
                .next()
                .unwrap_or_default()
                .into(),
            ..item.column.clone()
        });
    let columns = described
        .chain(
            (1..)
                .zip(voxels)
                .map(|(number, values)| Column::new(format!("v{number}"), values)),
        )
        .collect();
    Some(File {
        name: matrix[0].file.name.clone(),
        ..File::new(
            "",
            vec![Array {
                name: String::new(),
                columns,
            }],
        )
    })
}
