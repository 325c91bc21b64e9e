//! The headings of a run, on its clock.

use super::rows_of;
use crate::data::{Headings, Run, require};
use crate::io::dialogue::Dialogue;
use crate::io::roles::pool::{Item, Pool};
use crate::io::roles::scans::shelf::Table;
use crate::io::roles::sheets::called;
use crate::io::roles::trajectories;
use crate::io::{Result, names};
use crate::math::stats::extent;

/// `before` is the number of volumes in earlier runs, and `all` that in every run.
pub fn headings(
    table: &Table,
    run: &Run,
    [before, all]: [usize; 2],
    dialogue: &mut Dialogue,
) -> Result<Option<Headings>> {
    let (files, file) = ([table.content], table.name);
    let pool = Pool::new(&files);
    let (column, angles) = trajectories::heading(&pool, dialogue)?;
    let (mut rows, named, end) = (
        rows_of(&pool.items, run),
        called(&pool.items, "volume vol scan"),
        run.volumes as f64 * run.tr,
    );
    let per_volume = called(&pool.items, "time* t *time").is_none()
        && dialogue.stated(&crate::io::options::TIME).is_none()
        && [run.volumes, all].contains(&rows.len());
    if per_volume && rows.len() == all {
        rows = (before..before + run.volumes).collect();
    }
    let times = if per_volume {
        (0..angles.len())
            .map(|row| (row as f64 - rows[0] as f64 + 0.5) * run.tr)
            .collect()
    } else {
        trajectories::time(&pool, column, dialogue)?
    };
    rows.retain(|&row| {
        times
            .get(row)
            .zip(angles.get(row))
            .is_some_and(|(time, angle)| (time + angle).is_finite())
    });
    let mut time: Vec<f64> = rows.iter().map(|&row| times[row]).collect();
    let Some([first, last]) = extent(time.iter().copied()) else {
        return Ok(None);
    };
    require!(
        time.is_sorted(),
        "{file}: time goes backwards within run {}. Sort the rows, or add a column named run.",
        run.name
    );
    if first > 0.9 * end {
        time.iter_mut().for_each(|time| *time -= first);
        dialogue.warn(format!("{file}: the times of run {} start at {} s, so they were counted from its first sample.", run.name, names::short(first)));
    }
    let span = format!(
        "{file}: the headings of run {} last {} s, and its {} volumes {} s",
        run.name,
        names::short(last - first),
        run.volumes,
        names::short(end)
    );
    require!(
        (0.5..2.0).contains(&((last - first) / end)),
        "{span}. Check tr and time-unit, and that the table has a column named run."
    );
    if !(0.95..1.05).contains(&((last - first + run.tr) / end)) {
        dialogue.warn(format!("{span}. Check tr."));
    }
    let mut volume: Vec<i32> = match named.map(Item::numbers).transpose()? {
        Some(numbers) => rows
            .iter()
            .map(|&row| {
                numbers
                    .get(row)
                    .filter(|number| number.is_finite())
                    .map_or(-1, |&number| number as i32)
            })
            .collect(),
        None => time
            .iter()
            .map(|time| (time / run.tr + 1e-9).floor() as i32)
            .collect(),
    };
    // Volumes may be counted from 1, or on through the runs.
    let least = volume
        .iter()
        .copied()
        .filter(|&number| number >= 0)
        .min()
        .filter(|_| named.is_some() && time[0] < run.tr)
        .unwrap_or(0);
    volume
        .iter_mut()
        .for_each(|number| *number = number.saturating_sub(least));
    Ok(Some(Headings {
        time,
        angle: rows.iter().map(|&row| angles[row]).collect(),
        volume,
    }))
}
