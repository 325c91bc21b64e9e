//! Running a job on all cores, and presenting its report.

use crate::output::{Output, note};
use crate::ring_lab;
use bearings::data::Invalid;
use bearings::figures::cells::{CellFigures, candidates_table, cells_table, tuning_table};
use bearings::figures::{voxels, words::number};
use bearings::jobs::{
    Job, Prepared, Recipe, cells::CellsJob, decode::DecodeJob, ring_turn::RingTurnJob,
};
use rayon::prelude::*;
use serde::Serialize;
use std::sync::Arc;

pub fn run(prepared: Prepared, output: &Output) -> Result<(), Invalid> {
    match prepared {
        Prepared::Cells(job) => cells(&Arc::new(job), output),
        Prepared::Decode(job) => decode(&job, output),
        Prepared::RingTurn(job) => ring_turn(&job, output),
        Prepared::RingLab(job) => ring_lab::present_lab(&job, output),
        Prepared::RingAnswers(job) => ring_lab::present_answers(&job, output),
    }
}

pub fn complete<J: Job>(job: &J) -> J::Report {
    let outputs: Vec<J::Output> = (0..job.tasks())
        .into_par_iter()
        .with_max_len(1)
        .map(|task| job.run(task))
        .collect();
    let mut report = job.empty_report();
    outputs
        .into_iter()
        .for_each(|output| job.absorb(&mut report, output));
    report
}

/// What every report gets: its warnings noted, itself and its recipe saved, and then printed.
pub fn publish(
    output: &Output,
    report: &impl Serialize,
    recipe: &Recipe,
    warnings: &[String],
    text: &str,
) -> Result<(), Invalid> {
    warnings.iter().for_each(|warning| note("warning", warning));
    output.save_json("report.json", report)?;
    output.save_json("recipe.json", recipe)?;
    output.print(report, text)
}

fn cells(job: &Arc<CellsJob>, output: &Output) -> Result<(), Invalid> {
    let report = complete(&**job);
    let table = cells_table(job, &report);
    for (index, cell) in report.cells.iter().enumerate().filter(|_| output.saves()) {
        let cell = CellFigures::new(job, index, cell);
        let tables = [
            candidates_table(&cell),
            cell.tuning(None).map(|tuning| tuning_table(&cell, &tuning)),
        ];
        // The number keeps cells apart whose names differ only in what a file name cannot hold.
        output.save_all(
            &format!("cells/{}-", index + 1),
            cell.all(),
            tables.into_iter().flatten(),
        )?;
    }
    output.save_all("", [], [table.clone()])?;
    publish(
        output,
        &report,
        &report.recipe,
        &report.warnings,
        &table.to_string(),
    )
}

fn decode(job: &DecodeJob, output: &Output) -> Result<(), Invalid> {
    let report = complete(job);
    let tables: Vec<_> = voxels::TABLES
        .iter()
        .filter_map(|table| table(&report))
        .collect();
    let text = format!(
        "{}\n\n{}",
        voxels::headline(&report).unwrap_or_default(),
        tables.first().cloned().unwrap_or_default()
    );
    output.save_all(
        "",
        voxels::FIGURES.iter().filter_map(|figure| figure(&report)),
        tables,
    )?;
    publish(output, &report, &report.recipe, &report.warnings, &text)
}

fn ring_turn(job: &RingTurnJob, output: &Output) -> Result<(), Invalid> {
    let report = complete(job);
    let text = report.turn.map(|turn| {
        format!(
            "The bump turned {}°. It is {}° wide, with a peak of {}.\n",
            number(turn.turned_deg, 2),
            number(turn.fwhm_deg, 1),
            number(turn.peak, 3)
        )
    });
    publish(
        output,
        &report,
        &report.recipe,
        &[],
        &text.unwrap_or_default(),
    )
}
