//! `#/report`: a saved report, such as one merged on a cluster, shown without its input files.

use crate::save;
use leptos::prelude::*;

/// The file's name, and the report as a printable page.
pub type State = RwSignal<Option<(String, String)>>;

#[component]
pub fn Screen(state: State) -> impl IntoView {
    let page = move || state.get().map(|(_, page)| page);
    view! {
        <div class="intro">
            <div>
                <h1>
                    "Saved report"
                    {move || {
                        state.get().map(|(name, _)| view! { <span class="chip">{name}</span> })
                    }}
                </h1>
                <p>
                    "A report.json that is dropped on the page shows its stored results here. Drop it together with its input files to work them out again and explore them."
                </p>
            </div>
            <button
                hidden=move || state.read().is_none()
                on:click=move |_| {
                    untrack(page)
                        .iter()
                        .for_each(|page| save::text("report.html", "text/html", page))
                }
            >
                "Printable report"
            </button>
        </div>
        {move || {
            page()
                .map(|page| {
                    view! { <iframe class="printed" title="The report" sandbox="" srcdoc=page /> }
                })
        }}
    }
}
