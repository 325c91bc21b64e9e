//! `#/voxels/scans`: fMRI time series, by PLS, by GLM and SVM, or by the encoding model.

mod controls;
mod viewer;

use crate::bench::Bench;
use crate::knob::Knob;
use crate::widgets::{ExhibitView, ReviewPanel, SaveButtons, SourceBar, Warnings, hold};
use bearings::figures::{Presented, scans as figures};
use bearings::jobs::scans::ScansJob;
use controls::{Controls, MoreControls};
use leptos::prelude::*;
use viewer::Viewer;

#[derive(Clone, Copy)]
pub struct State {
    pub bench: Bench<ScansJob>,
    /// The participant and the map in the slice viewer.
    subject: RwSignal<usize>,
    map: RwSignal<usize>,
    /// Of the voxel under the cross.
    steps: RwSignal<Option<bearings::figures::Exhibit>>,
}

impl State {
    pub fn new() -> Self {
        let this = Self {
            bench: Bench::new(),
            subject: RwSignal::new(0),
            map: RwSignal::new(0),
            steps: RwSignal::new(None),
        };
        this.bench.on_new_data(move || {
            [this.subject, this.map]
                .iter()
                .for_each(|choice| choice.set(0))
        });
        this
    }

    pub fn knobs(self) -> Vec<Knob> {
        self.bench
            .knobs()
            .into_iter()
            .chain([Knob::of("subject", self.subject), Knob::of("map", self.map)])
            .collect()
    }
}

#[component]
pub fn Screen(state: State) -> impl IntoView {
    let (bench, run) = (state.bench, state.bench.run);
    let steps = move || Vec::from_iter(state.steps.get());
    let warnings =
        Signal::derive(move || bench.beyond_import(run.with(|_, report| Some(report.warnings()))));
    view! {
        <SourceBar
            bench
            title="fMRI time series"
            lead="Drop preprocessed NIfTI images or tables, with masks, events or headings, and confounds. A folder is paired up by subject and run."
        />
        <ReviewPanel bench />
        <Controls bench />
        <Warnings warnings />
        <ExhibitView
            exhibit=hold(move || run.with(|_, report| Some(figures::exhibit(report))))
            busy=Signal::derive(move || run.work.is_busy())
            aside=Signal::derive(move || bench.planted())
        >
            <Viewer state />
        </ExhibitView>
        <div class="card">
            <MoreControls bench />
            <SaveButtons bench more=steps />
        </div>
    }
}
