//! Where a screen's data came from, how to open other data, and why that failed.

use super::{Progress, Warnings};
use crate::bench::Bench;
use crate::work::Status;
use crate::{files, save};
use bearings::jobs::{Openable, Study};
use leptos::{prelude::*, task::spawn_local};

#[component]
pub fn SourceBar<J: Study>(
    bench: Bench<J>,
    title: &'static str,
    lead: &'static str,
    /// Whether the screen has a main heading above this one.
    #[prop(optional)]
    secondary: bool,
) -> impl IntoView {
    bench.start_with_example();
    let simulated = move || {
        bench
            .shown
            .with(|shown| shown.as_ref().map(|shown| shown.truth.is_some()))
    };
    let origin = move || {
        let shown = bench.shown.get()?;
        Some(match (&shown.truth, &shown.files[..]) {
            (Some(_), _) => "Simulated example".to_owned(),
            (None, [file]) => file.name.clone(),
            (None, files) => format!("Your {} files", files.len()),
        })
    };
    let chip = move || origin().map(|origin| view! { <span class="chip">{origin}</span> });
    let take = move |event| {
        let files = files::picked(&event_target(&event));
        if !files.is_empty() {
            bench.open(files);
        }
    };
    let download = move |_| {
        spawn_local(async move {
            match bench.example_download().await {
                Ok(files) => files.iter().for_each(save::file),
                Err(reason) => bench.opening.status.set(Status::Failed(reason)),
            }
        });
    };
    let examples = match <J::Data as Openable>::EXAMPLES {
[_, _, ..] => {
let option = move |&(name, label): &(&'static str, &'static str)| view! { <option value=name prop:selected=move || simulated() == Some(true) && bench.example.get() == name>"Example: " {label}</option> };
view! {
    <select aria-label="Example" on:change=move |event| bench.choose_example(&event_target_value(&event))>
        <option disabled prop:selected=move || simulated() != Some(true)>"Show an example"</option>
        {<J::Data as Openable>::EXAMPLES.iter().map(option).collect_view()}
    </select>
}.into_any() }
_ => view! { <button hidden=move || simulated() == Some(true) on:click=move |_| bench.open_example()>"Show example"</button> }.into_any(),
};
    let refusal = move |reason: String| {
        view! {
            <div class="note error" role="alert">
                <p>{reason}<br /><small>{move || origin().map(|origin| format!("The earlier results stay on show ({origin})."))}</small></p>
                <button on:click=move |_| files::pick(false, move |more| bench.add(more))>"Add files"</button>
                <button hidden=move || origin().is_none() on:click=move |_| bench.go_back()>"Dismiss"</button>
            </div>
        }
    };
    view! {
        <div class="intro">
            <div>
                {if secondary { view! { <h2>{title} {chip}</h2> }.into_any() } else { view! { <h1>{title} {chip}</h1> }.into_any() }}
                <p>{lead}</p>
            </div>
            <div class="actions">
                <label class="button primary">"Open files"<input type="file" multiple class="unseen" on:change=take /></label>
                <button on:click=move |_| files::pick(true, move |files| bench.open(files))>"Open folder"</button>
                <button on:click=download>"Download example"</button>
                {examples}
            </div>
        </div>
        <Progress work=bench.opening doing="Reading files" />
        <Progress work=bench.run.work doing="Analysing" on_restart=move || bench.run.restart() />
        {move || bench.refusal.get().map(refusal)}
        <Warnings warnings=Signal::derive(move || Vec::from_iter(bench.mismatch.get())) />
    }
}

#[component]
pub fn SaveButtons<J: Study>(bench: Bench<J>) -> impl IntoView {
    let run = bench.run;
    let recipe = move |_| {
        run.result
            .read_untracked()
            .iter()
            .for_each(|(job, _)| save::json("recipe.json", job.recipe()))
    };
    let report = move |_| {
        run.result
            .read_untracked()
            .iter()
            .for_each(|(_, report)| save::json("report.json", report))
    };
    view! {
        <div class="control">
            <div class="actions">
                <button on:click=recipe>"Save recipe"</button>
                <button on:click=report disabled=move || run.work.status.get() != Status::Idle>"Save report"</button>
            </div>
            <small>"Open the recipe with its files, here or with " <code>"bearings run"</code> ", to get these numbers again."</small>
        </div>
    }
}
