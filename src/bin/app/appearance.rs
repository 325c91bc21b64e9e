//! Light or dark, and the screen's pixel density.

use bearings::figures::Theme;
use leptos::{ev, prelude::*};
use wasm_bindgen::prelude::*;

#[derive(Clone, Copy)]
pub struct Appearance {
    /// It follows the system until the user switches it, and again whenever the system changes.
    pub dark: RwSignal<bool>,
    pub density: RwSignal<f64>,
}

impl Appearance {
    pub fn provide() -> Self {
        let this = Self {
            dark: RwSignal::new(false),
            density: RwSignal::new(window().device_pixel_ratio()),
        };
        if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
            this.dark.set(query.matches());
            let watched = query.clone();
            let follow = Closure::<dyn Fn()>::new(move || this.dark.set(watched.matches()));
            query.set_onchange(Some(follow.into_js_value().unchecked_ref()));
        }
        window_event_listener(ev::resize, move |_| {
            this.density.set(window().device_pixel_ratio())
        });
        Effect::new(move || {
            let theme = if this.dark.get() { "dark" } else { "light" };
            document()
                .document_element()
                .map(|root| root.set_attribute("data-theme", theme));
        });
        provide_context(this);
        this
    }

    pub fn theme(self) -> Theme {
        if self.dark.get() {
            Theme::DARK
        } else {
            Theme::LIGHT
        }
    }
}

pub fn prefers_reduced_motion() -> bool {
    matches!(window().match_media("(prefers-reduced-motion: reduce)"), Ok(Some(query)) if query.matches())
}
