//! The page: its routes and frame. Views hold no science; they show what the library returns.

mod appearance;
mod bench;
mod files;
mod pool;
#[path = "../worker/protocol.rs"]
mod protocol;
mod save;
mod screens;
mod widgets;
mod work;

use appearance::Appearance;
use bench::Bench;
use leptos::{ev, prelude::*};
use screens::{cells, lab, ring, ring_routes::RingRoutes, task, voxels};

/// The routes in the top bar. The first is where any other address leads.
const TABS: [(&str, &str); 3] = [("ring", "Ring"), ("cells", "Cells"), ("voxels", "Voxels")];

/// The address after `#/`, without any query.
fn current_route() -> String {
    let hash = window().location().hash().unwrap_or_default();
    let route = hash
        .split('?')
        .next()
        .unwrap_or_default()
        .trim_matches(['#', '/']);
    let known = TABS
        .iter()
        .any(|(tab, _)| route.split('/').next() == Some(tab));
    if known { route } else { TABS[0].0 }.to_owned()
}

#[component]
fn App() -> impl IntoView {
    let appearance = Appearance::provide();
    let address = RwSignal::new(current_route());
    window_event_listener(ev::hashchange, move |_| address.set(current_route()));
    let route = Memo::new(move |_| address.get());
    let tab = Memo::new(move |_| {
        TABS.into_iter()
            .find(|(tab, _)| route.read().starts_with(tab))
            .unwrap_or(TABS[0])
    });
    Effect::new(move || document().set_title(&format!("{} · Bearings", tab.get().1)));

    // Each screen's state lives here, so that it outlasts a visit to another.
    let (ring, cells, voxels) = (ring::State::new(), cells::State::new(), Bench::new());
    let (lab, answers) = (lab::State::new(), Bench::new());
    let screen = move || match route.get().as_str() {
        "cells" => view! { <cells::Screen state=cells /> }.into_any(),
        "voxels" => view! { <voxels::Screen bench=voxels /> }.into_any(),
        "ring/lab" => view! { <lab::Screen state=lab /> }.into_any(),
        "ring/task" => view! { <task::Screen bench=answers /> }.into_any(),
        _ => view! { <ring::Screen state=ring /> }.into_any(),
    };
    let on_drop = move |files: Result<Vec<protocol::NamedFile>, String>| {
        let files = match (route.get_untracked().as_str(), files) {
            ("ring/lab", Ok(files)) => return lab.open(files),
            ("ring/task", Ok(files)) => return answers.open(files),
            (_, files) => files,
        };
        // A lone table can only be voxels, since a recording in text takes several files.
        let is_table = |name: &str| {
            [".csv", ".tsv", ".txt", ".xlsx"]
                .iter()
                .any(|end| name.to_lowercase().ends_with(end))
        };
        let lone_table = matches!(files.as_deref(), Ok([file]) if is_table(&file.name));
        let to_voxels = match tab.get_untracked().0 {
            "ring" => lone_table,
            current => current == "voxels",
        };
        match files {
            Ok(files) if to_voxels => voxels.open(files),
            Ok(files) => cells.bench.open(files),
            Err(reason) => if to_voxels {
                voxels.opening
            } else {
                cells.bench.opening
            }
            .status
            .set(work::Status::Failed(reason)),
        }
        window()
            .location()
            .set_hash(if to_voxels { "/voxels" } else { "/cells" })
            .ok();
    };

    let link = move |(route, name): (&'static str, &'static str)| {
        view! { <a href=format!("#/{route}") aria-current=move || (tab.get().0 == route).then_some("page")>{name}</a> }
    };
    view! {
        <header class="top">
            <a class="brand" href="#/"><img src="icon.svg" alt="" /><span>"Bearings"</span></a>
            <nav aria-label="Screens">{TABS.map(link)}</nav>
            <span class="promise">"Your files never leave this device."</span>
            <button class="quiet" on:click=move |_| appearance.dark.update(|dark| *dark = !*dark)>
                {move || if appearance.dark.get() { "Light" } else { "Dark" }}
                <span class="unseen">" theme"</span>
            </button>
        </header>
        <main><RingRoutes route />{screen}</main>
        <widgets::DropZone on_drop />
    }
}

fn main() {
    console_error_panic_hook::set_once();
    document()
        .get_element_by_id("loading")
        .iter()
        .for_each(|note| note.remove());
    leptos::mount::mount_to_body(App);
}
