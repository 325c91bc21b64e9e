//! DeepLabCut's CSV: header rows for the scorer, any individuals, the body parts and the coordinates.

use super::rows::Row;
use crate::io::{
    array::{Column, File},
    options::Y_AXIS,
};

fn titled<'a>(rows: &'a [Row], title: &str) -> Option<(usize, &'a [String])> {
    let at = rows
        .iter()
        .take(8)
        .position(|(_, fields)| fields[0].eq_ignore_ascii_case(title))?;
    Some((at, &rows[at].1))
}

/// The place of the last header row, and a name for each column.
pub fn header(rows: &[Row]) -> Option<(usize, Vec<String>)> {
    let ((_, parts), (last, coordinates)) = (titled(rows, "bodyparts")?, titled(rows, "coords")?);
    let animals = titled(rows, "individuals").map_or(&[][..], |(_, animals)| animals);
    let name = |column: usize| match column {
        0 => "frame".to_owned(),
        _ => [animals, parts, coordinates]
            .iter()
            .filter_map(|row| row.get(column).cloned())
            .collect::<Vec<_>>()
            .join(" "),
    };
    Some((last, (0..coordinates.len()).map(name).collect()))
}

pub fn describe(rows: &[Row], columns: &mut [Column], file: &mut File) {
    for column in columns
        .iter_mut()
        .filter(|column| column.name.to_lowercase().ends_with(['x', 'y']))
    {
        "px".clone_into(&mut column.unit);
    }
    if titled(rows, "individuals").is_some_and(|(_, animals)| {
        animals[1..]
            .iter()
            .any(|animal| !animal.is_empty() && *animal != animals[1])
    }) {
        file.warnings.push(
            "It tracks several animals. Check that x and x2 belong to the one recorded.".into(),
        );
    }
    file.format = "DeepLabCut CSV".into();
    file.tell(&Y_AXIS, "down", "DeepLabCut counts pixel rows from the top");
}
