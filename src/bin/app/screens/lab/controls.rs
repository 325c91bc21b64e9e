//! The controls of an experiment: a few in view, and the network's design folded away.

use crate::widgets::{Choice, Fold, NumberField, SeedField, Slider};
use bearings::data::Parameter;
use bearings::ring::lab::{AGENTS, DRIVE_SPEED, Experiment, Lab, Size, TRIALS};
use bearings::ring::{self, Cue, Method, NEURONS, Source};
use leptos::prelude::*;

fn slider(
    settings: RwSignal<Lab>,
    parameter: &'static Parameter,
    field: fn(&mut Lab) -> &mut f64,
) -> AnyView {
    let value = Signal::derive(move || *field(&mut settings.get()));
    view! {
        <Slider
            parameter
            value
            on_change=move |value: f64| settings.update(|lab| *field(lab) = value)
        />
    }
    .into_any()
}

fn choice<T: Copy + PartialEq + Send + Sync + 'static>(
    settings: RwSignal<Lab>,
    [label, help]: [&'static str; 2],
    options: &[(T, &'static str)],
    field: fn(&mut Lab) -> &mut T,
) -> AnyView {
    let value = Signal::derive(move || *field(&mut settings.get()));
    view! {
        <Choice
            label
            help
            options=options.to_vec()
            value
            on_change=move |value| settings.update(|lab| *field(lab) = value)
        />
    }
    .into_any()
}

fn noise(settings: RwSignal<Lab>, source: Source) -> AnyView {
    let value = Signal::derive(move || settings.read().settings.level(source));
    let on_change =
        move |level: f64| settings.update(|lab| lab.settings = lab.settings.with(source, level));
    view! { <Slider parameter=source.parameter() value on_change /> }.into_any()
}

/// Choosing the other axis's source swaps the two.
fn source(settings: RwSignal<Lab>, axis: usize) -> AnyView {
    let options = Source::ALL
        .into_iter()
        .zip(["Weights", "Background", "Death"])
        .collect();
    let on_change = move |source| {
        settings.update(|lab| {
            if lab.sources[1 - axis] == source {
                lab.sources.swap(0, 1);
            }
            (lab.sources[axis], lab.levels) = (source, Default::default());
            lab.settings = lab.settings.with(source, 0.0);
        });
    };
    let value = Signal::derive(move || settings.read().sources[axis]);
    view! {
        <Choice
            label=["Noise to vary", "Second noise"][axis]
            help="It runs through a range of levels."
            options
            value
            on_change
        />
    }
    .into_any()
}

/// The sources whose level the experiment leaves to the user.
fn free_sources(lab: &Lab) -> Vec<Source> {
    Source::ALL
        .into_iter()
        .filter(|source| !lab.varied().contains(source))
        .collect()
}

#[component]
pub fn Controls(settings: RwSignal<Lab>) -> impl IntoView {
    let experiment = Memo::new(move |_| settings.read().experiment);
    let free = Memo::new(move |_| free_sources(&settings.read()));
    let own = move || {
        let experiment = experiment.get();
        let mut controls: Vec<AnyView> = (0..experiment.axes())
            .map(|axis| source(settings, axis))
            .collect();
        match experiment {
            Experiment::Calibrate => controls.extend(wiring(settings)),
            Experiment::DeadNeuron => {
                controls.push(slider(settings, &DRIVE_SPEED, |lab| &mut lab.speed_deg))
            }
            _ => {}
        }
        if experiment != Experiment::Calibrate {
            let words = [
                "Size",
                "Quick takes seconds. Full is the thesis's size, and may take minutes.",
            ];
            controls.push(choice(
                settings,
                words,
                &[(Size::Quick, "Quick"), (Size::Full, "Full")],
                |lab| &mut lab.size,
            ));
        }
        controls
    };
    let noises = move || {
        free.get()
            .into_iter()
            .map(|source| noise(settings, source))
            .collect_view()
    };
    view! { <div class="card controls">{own}{noises}</div> }
}

fn wiring(settings: RwSignal<Lab>) -> [AnyView; 3] {
    [
        slider(settings, &ring::EXCITATION_WIDTH, |lab| {
            &mut lab.design.wiring.excitation_width_deg
        }),
        slider(settings, &ring::INHIBITION_WIDTH, |lab| {
            &mut lab.design.wiring.inhibition_width_deg
        }),
        slider(settings, &ring::INHIBITION_SHIFT, |lab| {
            &mut lab.design.wiring.inhibition_shift_deg
        }),
    ]
}

#[component]
pub fn MoreControls(settings: RwSignal<Lab>, seed: RwSignal<u32>) -> impl IntoView {
    let count = move |parameter,
                      read: fn(&Lab) -> usize,
                      field: fn(&mut Lab) -> &mut Option<usize>| {
        let on_change = move |count: f64| settings.update(|lab| *field(lab) = Some(count as usize));
        view! {
            <NumberField
                parameter
                value=Signal::derive(move || read(&settings.read()) as f64)
                on_change
            />
        }
    };
    let controls = move || {
        let experiment = settings.read_untracked().experiment;
        let velocity = [
            "Velocity input",
            "A change of wiring always recalibrates it.",
        ];
        let method = [
            "Method",
            "Fast takes steps of 4 ms and skips rest. Exact is 2 to 10 times as slow.",
        ];
        let cue = [
            "Visual cue",
            "The strong cue resets the bump from any offset.",
        ];
        view! {
            <div class="controls">
                {experiment.repeats().then(|| count(&AGENTS, Lab::agents, |lab| &mut lab.agents))}
                {experiment.has_task().then(|| count(&TRIALS, Lab::trials, |lab| &mut lab.trials))}
                <SeedField seed />
                {(experiment != Experiment::Stuck)
                    .then(|| choice(
                        settings,
                        [NEURONS.label, NEURONS.help],
                        &[(361, "361"), (721, "721")],
                        |lab| &mut lab.settings.neurons,
                    ))}
                {choice(
                    settings,
                    method,
                    &[(Method::Fast, "Fast"), (Method::Exact, "Exact")],
                    |lab| &mut lab.design.method,
                )}
                {choice(
                    settings,
                    cue,
                    &[(Cue::Normal, "Normal"), (Cue::Strong, "Strong")],
                    |lab| &mut lab.design.cue,
                )}
                {(experiment != Experiment::Calibrate)
                    .then(|| (
                        choice(
                            settings,
                            velocity,
                            &[(false, "Thesis"), (true, "Recalibrated")],
                            |lab| &mut lab.design.recalibrate,
                        ),
                        wiring(settings),
                    ))}
            </div>
        }
    };
    view! {
        <Fold title="More settings: the network, the method and the seed"
            .to_owned()>{controls()}</Fold>
    }
}
