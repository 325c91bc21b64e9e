//! `#/ring/lab`: the experiments on the ageing ring.

mod controls;
mod replay;

use crate::bench::{Bench, Origin};
use crate::files;
use crate::knob::{Knob, set_if_new};
use crate::protocol::NamedFile;
use crate::widgets::{
    ExhibitView, FoldedTable, Progress, ReviewPanel, SaveButtons, SourceBar, Warnings, hold,
};

use bearings::data::{Answer, Moved, Trajectory};
use bearings::figures::lab::{exhibit, trials_table};
use bearings::jobs::ring_lab::{Material, RingLabJob};
use bearings::jobs::{Analysis, Openable};
use bearings::ring::lab::{Experiment, Lab};
use controls::{Controls, MoreControls};
use leptos::{prelude::*, task::spawn_local};
use replay::Replay;

const TITLE: &str = "Ageing laboratory";
const PRESETS: [(Experiment, &str); 10] = [
    (Experiment::DeadNeuron, "Dead neuron"),
    (Experiment::Follow, "Follow a path"),
    (Experiment::Rest, "At rest"),
    (Experiment::Places, "Resting places"),
    (Experiment::Stuck, "Getting stuck"),
    (Experiment::Levels, "Task by noise"),
    (Experiment::Task, "Task, own noise"),
    (Experiment::Calibrate, "Calibration"),
    (Experiment::Sweep, "Two noises"),
    (Experiment::Fit, "Fit to people"),
];

/// One bench for each kind of file that an experiment reads.
#[derive(Clone, Copy)]
pub struct State {
    experiment: RwSignal<Experiment>,
    follow: Bench<RingLabJob<Trajectory>>,
    fit: Bench<RingLabJob<Answer>>,
    others: Bench<RingLabJob<Moved>>,
}

impl State {
    pub fn new() -> Self {
        let this = Self {
            experiment: RwSignal::new(PRESETS[0].0),
            follow: Bench::new(),
            fit: Bench::new(),
            others: Bench::new(),
        };
        this.follow.settings.set(Lab::preset(Experiment::Follow));
        this.fit.settings.set(Lab::preset(Experiment::Fit));
        this.others.settings.set(Lab::preset(PRESETS[0].0));
        this
    }

    pub fn origins(self) -> [Origin; 3] {
        [self.follow.origin, self.fit.origin, self.others.origin]
    }

    pub fn knobs(self) -> Vec<Knob> {
        let seeds = [self.follow.seed, self.fit.seed, self.others.seed];
        let seed = move |_| {
            match self.experiment.get() {
                Experiment::Follow => seeds[0],
                Experiment::Fit => seeds[1],
                _ => seeds[2],
            }
            .get()
        };
        let set_lab = move |lab: Lab| {
            if untrack(|| self.settings(self.experiment.get()).get()) != lab {
                self.show(&lab)
            }
        };
        vec![
            Knob::new(
                "",
                move |_| self.settings(self.experiment.get()).get(),
                set_lab,
                Lab::check,
            ),
            Knob::new(
                "seed",
                seed,
                move |seed| seeds.iter().for_each(|&own| set_if_new(own, seed)),
                |_| Ok(()),
            ),
        ]
    }

    fn show(self, lab: &Lab) {
        switch(self.follow, lab);
        switch(self.fit, lab);
        switch(self.others, lab);
        set_if_new(self.experiment, lab.experiment);
    }

    fn settings(self, experiment: Experiment) -> RwSignal<Lab> {
        match experiment {
            Experiment::Follow => self.follow.settings,
            Experiment::Fit => self.fit.settings,
            _ => self.others.settings,
        }
    }

    /// Loads an experiment's preset. The network's size and wiring carry over.
    fn choose(self, experiment: Experiment) {
        let last = self
            .settings(self.experiment.get_untracked())
            .get_untracked();
        let mut lab = Lab::preset(experiment);
        lab.settings.neurons = last.settings.neurons;
        lab.design = bearings::ring::Design {
            method: lab.design.method,
            ..last.design
        };
        self.show(&lab);
    }

    /// Opens files for the experiment on show, or for that of a recipe among them.
    pub fn open(self, given: Vec<NamedFile>) {
        spawn_local(async move {
            let recipe = files::take_recipe(given.clone())
                .await
                .ok()
                .and_then(|(recipe, _)| recipe);
            if let Some(Analysis::RingLab(lab)) = recipe.map(|recipe| recipe.analysis) {
                self.experiment.set(lab.experiment);
            } else if !self.experiment.get_untracked().reads_files() {
                self.choose(Experiment::Follow);
            }
            match self.experiment.get_untracked() {
                Experiment::Follow => self.follow.open(given),
                Experiment::Fit => self.fit.open(given),
                _ => self.others.open(given),
            }
        });
    }
}

/// Gives a bench the settings if they are its own, and else stops its work, which is out of sight.
fn switch<M: Material>(bench: Bench<RingLabJob<M>>, lab: &Lab)
where
    Vec<M>: Openable,
{
    if M::suits(lab.experiment) {
        bench.run.result.set(None);
        bench.settings.set(lab.clone());
    } else if untrack(|| bench.run.work.is_busy()) {
        bench.run.work.cancel();
    }
}

#[component]
pub fn Screen(state: State) -> impl IntoView {
    let presets = move || {
        let preset = move |(experiment, name): (Experiment, &'static str)| {
            view! {
                <button
                    aria-pressed=move || (state.experiment.get() == experiment).to_string()
                    on:click=move |_| state.choose(experiment)
                >
                    {name}
                </button>
            }
        };
        view! {
            <div class="presets" role="group" aria-label="Experiment">
                {PRESETS.map(preset)}
            </div>
        }
    };
    move || {
        match state.experiment.get() {
        Experiment::Follow => view! {
            <SourceBar
                bench=state.follow
                title=TITLE
                lead="Follow heading trajectories, lit and dark. Drop your own: a table with a time and a heading column."
            />
            {presets()}
            {body(state.follow, None)}
        }
        .into_any(),
        Experiment::Fit => view! {
            <SourceBar
                bench=state.fit
                title=TITLE
                lead="Find the noise that reproduces people's errors. Drop a table with a participant, a delay and an error column."
            />
            {presets()}
            {body(state.fit, None)}
        }
        .into_any(),
        experiment => {
            let replays = matches!(experiment, Experiment::Task | Experiment::Levels);
            view! {
                <SpeedsBar state experiment />
                {presets()}
                {body(state.others, replays.then_some(state.others))}
            }.into_any()
        }
    }
    }
}

/// The heading of the experiments that need no file. Those with the task can take speeds from one.
#[component]
fn SpeedsBar(state: State, experiment: Experiment) -> impl IntoView {
    let (bench, places) = (state.others, expect_context::<crate::places::Places>());
    bench.follow_origin();
    let file_count = move |slot: crate::bench::Slot<Vec<Moved>>| {
        slot.get().map_or(0, |loaded| loaded.files.len())
    };
    let origin = move || match file_count(bench.shown) {
        1.. if experiment.has_task() => "Simulated, with your speeds",
        _ => "Simulated",
    };
    let take = move |event| {
        let files = files::picked(&event_target(&event));
        places.open(files);
    };
    view! {
        <div class="intro">
            <div>
                <h1>{TITLE} <span class="chip">{origin}</span></h1>
                <p>{experiment.summary()} "."</p>
            </div>
            <div class="actions" hidden=!experiment.has_task()>
                <label
                    class="button"
                    title="A table with a column named turn_speed, answer_speed or full_circle"
                >
                    "Open a table of speeds"
                    <input type="file" multiple class="unseen" on:change=take />
                </label>
                <button
                    hidden=move || file_count(bench.latest) == 0
                    on:click=move |_| bench.open(Vec::new())
                >
                    "Use stand-in speeds"
                </button>
            </div>
        </div>
        <Progress work=bench.opening doing="Reading files" />
        <Progress work=bench.run.work doing="Simulating" on_restart=move || bench.run.restart() />
        {move || {
            bench
                .refusal
                .get()
                .map(|reason| {
                    view! {
                        <div class="note error" role="alert">
                            <p>{reason}</p>
                        </div>
                    }
                })
        }}
        <Warnings warnings=Signal::derive(move || Vec::from_iter(bench.mismatch.get())) />
    }
}

fn body<M: Material>(bench: Bench<RingLabJob<M>>, replay: Option<Bench<RingLabJob>>) -> AnyView
where
    Vec<M>: Openable,
{
    let run = bench.run;
    let experiment = bench.settings.read_untracked().experiment;
    // The first level of noise is none, which shows nothing.
    let detail = RwSignal::new(usize::from(experiment.axes() > 0));
    let problem = move || run.with(|_, report| report.problem.clone());
    let warnings =
        Signal::derive(move || bench.beyond_import(run.with(|_, report| Some(report.warnings()))));
    view! {
        {experiment.reads_files().then(|| view! { <ReviewPanel bench /> })}
        <Controls settings=bench.settings />
        {move || {
            problem()
                .map(|reason| {
                    view! {
                        <div class="note error" role="alert">
                            <p>{reason}</p>
                        </div>
                    }
                })
        }}
        <Warnings warnings />
        <ExhibitView
            exhibit=hold(move || run.with(|_, report| Some(exhibit(report))))
            busy=Signal::derive(move || run.work.is_busy())
            detail
        >
            {replay
                .map(|bench| {
                    view! {
                        <div class="card">
                            <Replay bench detail />
                            <FoldedTable table=Signal::derive(move || {
                                if run.work.is_busy() {
                                    return None;
                                }
                                run.with(|_, report| trials_table(report))
                            }) />
                        </div>
                    }
                })}
        </ExhibitView>
        <div class="card">
            <MoreControls settings=bench.settings seed=bench.seed />
        </div>
        <div class="card">
            <SaveButtons bench />
        </div>
    }
    .into_any()
}
