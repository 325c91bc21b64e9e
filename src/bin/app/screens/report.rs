//! `#/report`: a saved report, such as one merged on a cluster, shown without its input files.

use crate::save;
use crate::widgets::{ExhibitView, Warnings, hold};
use bearings::figures::Presented;
use leptos::prelude::*;
use std::sync::Arc;

/// The report after its file's name.
pub type State = RwSignal<Option<(String, Arc<dyn Presented>)>>;

#[component]
pub fn Screen(state: State) -> impl IntoView {
    move || {
        let Some((name, report)) = state.get() else {
            return view! { <h1>"Saved report"</h1><p>"Drop a report.json anywhere on the page."</p> }.into_any();
        };
        let exhibit = |exhibit: bearings::figures::Exhibit| view! { <ExhibitView exhibit=hold(move || Some(exhibit.clone())) busy=false.into() absent="" /> };
        let (warnings, exhibits, methods) =
            (report.warnings(), report.exhibits(), report.methods().text);
        view! {
            <div class="intro">
                <div>
                    <h1>"Saved report" <span class="chip">{name}</span></h1>
                    <p>"These are its stored results. Open it together with its input files to work them out again and explore them."</p>
                </div>
                <button on:click=move |_| save::printable(&*report, Vec::new())>"Printable report"</button>
            </div>
            <Warnings warnings />
            {exhibits.into_iter().map(exhibit).collect_view()}
            <div class="card"><h2>"Methods"</h2><p>{methods}</p></div>
        }
        .into_any()
    }
}
