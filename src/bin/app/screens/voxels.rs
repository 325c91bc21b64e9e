//! `#/voxels`: decoding a table of samples.

use crate::bench::Bench;
use crate::widgets::{
    Choice, Classes, ExhibitView, Fold, NumberField, ReviewPanel, SaveButtons, SeedField, Slider,
    SourceBar, Warnings, hold,
};
use bearings::figures::{voxels::decoding, words::count};
use bearings::jobs::decode::{DecodeJob, Method};
use bearings::voxels::{COMPONENTS, PERMUTATIONS, Scheme};
use leptos::prelude::*;

#[component]
pub fn Screen(bench: Bench<DecodeJob>) -> impl IntoView {
    let (run, settings) = (bench.run, bench.settings);
    let size = move || {
        run.with(|_, report| {
            Some(format!(
                "{} samples of {} voxels, in {} classes. {}",
                count(report.labels.len()),
                count(report.voxels),
                report.classes.len(),
                bench.planted()
            ))
        })
    };
    let warnings = Signal::derive(move || {
        bench.beyond_import(run.with(|_, report| Some(report.warnings.clone())))
    });
    let all = Memo::new(move |_| {
        bench
            .shown
            .get()
            .and_then(|shown| Some(shown.opened.usable().ok()?[0].labels().names().to_vec()))
            .unwrap_or_default()
    });
    let chosen = Memo::new(move |_| {
        Some(settings.get().classes)
            .filter(|classes| !classes.is_empty())
            .unwrap_or_else(|| all.get())
    });
    let method = Memo::new(move |_| settings.read().method);
    view! {
        <SourceBar
            bench
            title="Decoding voxels"
            lead="Drop a table anywhere: one row per sample, with a label column and one column per voxel. Images open under Time series."
        />
        <ReviewPanel bench />
        <div class="card controls">
            <Choice
                label="Classifier"
                help="The SVM chooses its C and its voxels in inner folds."
                options=vec![(Method::Pls, "PLS"), (Method::Svm, "SVM")]
                value=method.into()
                on_change=move |method| settings.update(|settings| settings.method = method)
            />
            <Show when=move || method.get() == Method::Pls>
                <Slider
                    parameter=&COMPONENTS
                    reach=100.0
                    value=Signal::derive(move || settings.read().components as f64)
                    on_change=move |value: f64| {
                        settings.update(|settings| settings.components = value as usize)
                    }
                />
            </Show>
            <Choice
                label="Each fold leaves out"
                help="Automatic leaves out a run where runs are known."
                options=vec![
                    (None, "Automatic"),
                    (Some(Scheme::Run), "One run"),
                    (Some(Scheme::Sample), "One sample"),
                ]
                value=Signal::derive(move || settings.read().cv)
                on_change=move |cv| settings.update(|settings| settings.cv = cv)
            />
            <NumberField
                parameter=&PERMUTATIONS
                value=Signal::derive(move || settings.read().permutations() as f64)
                on_change=move |value: f64| {
                    settings.update(|settings| settings.permutations = Some(value as usize))
                }
            />
        </div>
        <Warnings warnings />
        <ExhibitView
            exhibit=hold(move || run.with(|_, report| Some(decoding(report))))
            busy=Signal::derive(move || run.work.is_busy())
            aside=Signal::derive(move || size().unwrap_or_default())
        />
        <div class="card">
            <Fold title="More settings".to_owned()>
                <div class="controls">
                    <Classes
                        all
                        chosen
                        on_change=move |classes| {
                            settings.update(|settings| settings.classes = classes)
                        }
                    />
                    <SeedField seed=bench.seed />
                </div>
            </Fold>
            <SaveButtons bench />
        </div>
    }
}
