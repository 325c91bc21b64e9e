//! The links among the ring's three screens.

use leptos::prelude::*;

const ROUTES: [(&str, &str); 3] = [
    ("ring", "Live"),
    ("ring/lab", "Laboratory"),
    ("ring/task", "Task for people"),
];

#[component]
pub fn RingRoutes(route: Memo<String>) -> impl IntoView {
    let link = move |(own, name): (&'static str, &'static str)| {
        view! { <a href=format!("#/{own}") aria-current=move || (route.get() == own).then_some("page")>{name}</a> }
    };
    view! { <nav class="subroutes" aria-label="Ring screens" hidden=move || !route.read().starts_with("ring")>{ROUTES.map(link)}</nav> }
}
