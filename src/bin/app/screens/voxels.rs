//! `#/voxels`: PLS decoding of a table.

use crate::bench::Bench;
use crate::widgets::{
    Choice, ExhibitView, NumberField, ReviewPanel, SaveButtons, SeedField, Slider, SourceBar,
    Warnings, hold,
};
use bearings::figures::voxels::decoding;
use bearings::figures::words::count;
use bearings::jobs::decode::DecodeJob;
use bearings::voxels::{COMPONENTS, PERMUTATIONS, Scheme};
use leptos::prelude::*;

#[component]
pub fn Screen(bench: Bench<DecodeJob>) -> impl IntoView {
    let (run, settings) = (bench.run, bench.settings);
    let busy = Signal::derive(move || run.work.is_busy());
    let size = move || {
        run.with(|_, report| {
            Some(format!(
                "{} samples of {} voxels, in {} classes.",
                count(report.labels.len()),
                count(report.voxels),
                report.classes.len()
            ))
        })
    };
    let planted = move || {
        let truth = bench.shown.get()?.truth.clone()?;
        let each: Vec<String> = truth
            .iter()
            .map(|(region, planted)| format!("{region} {planted}"))
            .collect();
        Some(format!(
            " Planted goal patterns, in shares of the noise: {}.",
            each.join(", ")
        ))
    };
    let warnings = Signal::derive(move || {
        bench.beyond_import(run.with(|_, report| Some(report.warnings.clone())))
    });
    view! {
            <SourceBar bench title="Decoding voxels" lead="Drop a table anywhere: one row per sample, with a label column and one column per voxel." />
            <ReviewPanel bench />
            <div class="card controls">
                <Slider
                    parameter=&COMPONENTS
                    reach=100.0
                    value=Signal::derive(move || settings.read().components as f64)
                    on_change=move |value: f64| settings.update(|settings| settings.components = value as usize)
                />
                <Choice
                    label="Each fold leaves out"
                    help="Automatic leaves out a run where runs are known."
                    options=vec![(None, "Automatic"), (Some(Scheme::Run), "One run"), (Some(Scheme::Sample), "One sample")]
                    value=Signal::derive(move || settings.read().cv)
                    on_change=move |cv| settings.update(|settings| settings.cv = cv)
                />
                <NumberField
                    parameter=&PERMUTATIONS
                    value=Signal::derive(move || settings.read().permutations as f64)
                    on_change=move |value: f64| settings.update(|settings| settings.permutations = value as usize)
                />
            </div>
            <Warnings warnings />
            <ExhibitView exhibit=hold(move || run.with(|_, report| Some(decoding(report)))) busy><p class="aside">{size} <i>{planted}</i></p></ExhibitView>
    <div class="card controls"><SeedField seed=bench.seed /><SaveButtons bench /></div>
        }
}
