//! The ways to pass on what is on show.

use super::project::{save_project, save_review_copy};
use crate::files;
use crate::places::Places;
use crate::widgets::Progress;
use crate::work::Work;
use leptos::{html, prelude::*};
use wasm_bindgen::JsCast;

/// The key and the label of each control that a link can hide, on the screen as it is.
fn controls() -> Vec<(String, String)> {
    let found = document()
        .query_selector_all("main [data-control]")
        .into_iter()
        .flat_map(|list| (0..list.length()).filter_map(move |index| list.get(index)));
    let mut all: Vec<(String, String)> = found
        .filter_map(|node| node.dyn_into::<web_sys::Element>().ok())
        .filter_map(|control| {
            control
                .get_attribute("data-control")
                .zip(control.get_attribute("data-label"))
        })
        .collect();
    all.sort_by(|a, b| a.1.cmp(&b.1));
    all.dedup();
    all
}

#[component]
pub fn SharePanel() -> impl IntoView {
    let (places, work, field, copied) = (
        expect_context::<Places>(),
        Work::new(),
        NodeRef::<html::Input>::new(),
        RwSignal::new(None),
    );
    let address = Memo::new(move |_| {
        format!(
            "{}{}",
            window()
                .location()
                .href()
                .unwrap_or_default()
                .split('#')
                .next()
                .unwrap_or_default(),
            places.link(places.route.get(), true)
        )
    });
    let copy = move |_| {
        field
            .get_untracked()
            .iter()
            .for_each(|field| field.select());
        // The newer clipboard is absent over plain HTTP.
        let done = document()
            .unchecked_into::<web_sys::HtmlDocument>()
            .exec_command("copy");
        copied.set(done.unwrap_or(false).then(|| address.get_untracked()));
    };
    let tick = move |(key, label): (String, String)| {
        let (is_hidden, toggle) = (Places::hides(key.clone()), move |_| {
            places.hidden.update(|hidden| {
                if hidden.contains(&key) {
                    hidden.retain(|other| *other != key)
                } else {
                    hidden.push(key.clone())
                }
            })
        });
        view! {
            <label class="tick">
                <input type="checkbox" prop:checked=is_hidden on:change=toggle />
                {label}
            </label>
        }
    };
    let holds_data = move || {
        places.origins().iter().any(|(route, origin)| {
            *route == places.route.get()
                && origin.own.read().is_some()
                && origin.example.read().is_none()
        })
    };
    view! {
        <section class="card share" aria-label="Share">
            <div class="control">
                <h2>"Link"</h2>
                <div class="row">
                    <input
                        type="text"
                        readonly
                        aria-label="Link"
                        node_ref=field
                        prop:value=address
                    />
                    <button on:click=copy>
                        {move || {
                            if copied.get() == Some(address.get()) { "Copied" } else { "Copy" }
                        }}
                    </button>
                </div>
                <small>
                    "It holds the screen, its settings and the seed, and never your data."
                </small>
                <fieldset class="ticks">
                    <legend>"Hide in the link"</legend>
                    {controls().into_iter().map(tick).collect_view()}
                </fieldset>
            </div>
            <div class="control">
                <h2>"Review copy"</h2>
                <small>
                    "One HTML file with the app and this screen. It opens by double-click, with no network."
                </small>
                <p>
                    {move || {
                        if holds_data() {
                            "It contains your data files in full. Send it only to those who may have them."
                        } else {
                            "It contains the data on show, which are simulated."
                        }
                    }}
                </p>
                <div class="actions">
                    <button on:click=move |_| {
                        work.start(0, save_review_copy(places))
                    }>"Save review copy"</button>
                </div>
            </div>
            <div class="control">
                <h2>"Project"</h2>
                <small>
                    "One file with every screen's settings. It contains your data files too."
                </small>
                <div class="actions">
                    <button on:click=move |_| {
                        work.start(0, save_project(places))
                    }>"Save project"</button>
                    <button on:click=move |_| files::pick(
                        false,
                        move |files| places.open(files),
                    )>"Open project"</button>
                </div>
            </div>
            <Progress work doing="Packing" />
        </section>
    }
}
