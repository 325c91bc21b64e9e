//! Keeps the address and the screen in step. Each change that has settled is an entry in the history.

use crate::{frames::Pending, places::Places};
use bearings::share::Link;
use leptos::{ev, prelude::*};
use std::time::Duration;
use wasm_bindgen::JsValue;

/// A dragged slider makes one entry, once it has rested this long.
const SETTLED: Duration = Duration::from_millis(350);

fn address() -> String {
    window().location().hash().unwrap_or_default()
}

/// With `restored`, a bare address leaves its screen as the kept work has it, and no address the route too.
pub fn keep_in_step(places: Places, restored: bool) {
    let link = Memo::new(move |_| places.link(places.route.get(), true).to_string());
    let write = move |new_entry: bool| {
        let (link, history) = (link.get_untracked(), window().history().ok()?);
        let set = if new_entry {
            web_sys::History::push_state_with_url
        } else {
            web_sys::History::replace_state_with_url
        };
        (link != address()).then(|| set(&history, &JsValue::NULL, "", Some(&link)).ok())
    };
    let bare = Link::bare(&address());
    match crate::places::ROUTES
        .iter()
        .find(|(route, _)| *route == bare.route)
    {
        _ if restored && address().is_empty() => {}
        Some((route, _)) if restored && !address().contains('?') => places.route.set(route),
        _ => places.follow(&address()),
    }
    write(false);
    let pending = Pending::default();
    window_event_listener(ev::hashchange, move |_| {
        pending.cancel();
        places.follow(&address());
        write(false);
    });
    // A change that has not yet settled must not be lost to Back by following a link.
    window_event_listener(ev::click, move |event| {
        let link = event_target::<web_sys::Element>(&event).closest("a[href^='#']");
        if matches!(link, Ok(Some(_))) {
            write(true);
        }
    });
    let changed = move |route: &&str, before: Option<&&str>, _| {
        // A needless write could land just after Back, and undo it.
        if link.get_untracked() == address() {
            return pending.cancel();
        }
        let wait = if before == Some(route) {
            SETTLED
        } else {
            Duration::ZERO
        };
        pending.after(wait, move || write(true).map_or((), drop));
    };
    Effect::watch(move || link.with(|_| places.route.get()), changed, false);
}
