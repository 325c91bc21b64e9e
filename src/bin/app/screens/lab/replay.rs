//! Any one trial of the task, simulated again and played back.

use crate::bench::Bench;
use crate::widgets::{Fold, FoldedTable, NumberField, Plot, Progress, Warnings, hold};
use crate::work::Run;
use bearings::figures::lab::{exhibit, replay_frame};
use bearings::jobs::{Study, ring_lab::RingLabJob};
use bearings::ring::lab::{Findings, REPLAY};
use bearings::ring::{Film, Trial};
use leptos::prelude::*;
use std::{sync::Arc, time::Duration};

/// `detail` picks the level of noise.
#[component]
pub fn Replay(bench: Bench<RingLabJob>, detail: RwSignal<usize>) -> impl IntoView {
    view! {
        <Fold title="Replay a trial".to_owned()>
            <Player bench detail />
        </Fold>
    }
}

#[component]
fn Player(bench: Bench<RingLabJob>, detail: RwSignal<usize>) -> impl IntoView {
    let (run, which, refusal) = (
        Run::<RingLabJob>::new(),
        RwSignal::new([1, 1]),
        RwSignal::new(None),
    );
    let (frame, playing) = (RwSignal::new(0), RwSignal::new(true));
    let wanted = Memo::new(move |_| {
        bench.run.with(|_, report| {
            let Findings::Task { scores, .. } = &**report.findings() else {
                return None;
            };
            let [agent, trial] = which.get();
            Some((
                report.lab.replay_of(
                    scores.get(detail.get()).or(scores.last())?.settings,
                    agent,
                    trial,
                ),
                report.recipe.seed,
            ))
        })
    });
    Effect::new(move || {
        if let Some(((lab, seed), loaded)) = wanted.get().zip(bench.shown.get()) {
            refusal.set(
                RingLabJob::new(&loaded.opened, &lab, seed)
                    .map(|job| run.start(Arc::new(job)))
                    .err(),
            );
            frame.set(0);
        }
    });
    let film = Memo::new(move |_| -> Option<Box<(Trial, Film)>> {
        run.with(|_, report| match &**report.findings() {
            Findings::Replay { replay } => replay.clone(),
            _ => None,
        })
    });
    let frames = move || film.with(|film| film.as_ref().map_or(1, |film| film.1.time_s.len()));
    let advance = move || {
        if playing.get_untracked() {
            frame.set((frame.get_untracked() + 1) % untrack(frames));
        }
    };
    let clock = set_interval_with_handle(advance, Duration::from_secs_f64(Film::REPLAY_INTERVAL));
    let clock = clock.ok();
    on_cleanup(move || {
        clock.iter().for_each(IntervalHandle::clear);
        run.work.cancel();
    });

    let shown = hold(move || run.with(|_, report| Some(exhibit(report))));
    let busy = Signal::derive(move || run.work.is_busy());
    let field = move |index: usize| {
        let on_change = move |value: f64| which.update(|which| which[index] = value as usize);
        view! {
            <NumberField
                parameter=&REPLAY[index]
                value=Signal::derive(move || which.get()[index] as f64)
                on_change
            />
        }
    };
    let scrub = move |event| {
        playing.set(false);
        frame.set(event_target_value(&event).parse().unwrap_or(0));
    };
    let ring = Signal::derive(move || {
        film.with(|film| {
            film.as_deref()
                .and_then(|(trial, film)| replay_frame(trial, film, frame.get()))
        })
    });
    view! {
        <div class="replay">
            <div class="controls">
                {[0, 1].map(field)} <div class="row slider">
                    <input
                        type="range"
                        aria-label="Time in the trial"
                        min=0
                        max=move || frames() - 1
                        prop:value=frame
                        on:input=scrub
                    />
                    <button on:click=move |_| {
                        playing.update(|playing| *playing = !*playing)
                    }>{move || if playing.get() { "Pause" } else { "Play" }}</button>
                </div>
            </div>
            <Progress work=run.work doing="Replaying" />
            <Warnings warnings=Signal::derive(move || Vec::from_iter(
                refusal.get().map(|reason| reason.0),
            )) />
            <p class="headline">{move || shown.read().headline.clone()}</p>
            <div class="figures">
                <Plot figure=ring busy />
                {[0, 1]
                    .map(|index| {
                        view! {
                            <Plot
                                figure=Signal::derive(move || {
                                    shown.read().figures.get(index).cloned()
                                })
                                busy
                            />
                        }
                    })}
            </div>
            <FoldedTable table=Signal::derive(move || shown.read().tables.first().cloned()) />
        </div>
    }
}
