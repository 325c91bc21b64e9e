//! Controls. Those for numbers take their label, unit, range and help from a [`Parameter`].

use bearings::data::{Parameter, SEED};
use leptos::prelude::*;

fn help_id(key: &str) -> String {
    format!("{key}-help")
}

/// `reach` ends the slider before the parameter's own limit, where that is far beyond usual values.
#[component]
pub fn Slider(
    parameter: &'static Parameter,
    #[prop(into)] value: Signal<f64>,
    #[prop(into)] on_change: Callback<(f64,)>,
    #[prop(optional)] reach: Option<f64>,
) -> impl IntoView {
    let max = move || reach.map_or(parameter.max, |reach| reach.max(value.get()));
    view! {
        <div class="control">
            <div class="row">
                <label for=parameter.key>{parameter.label}</label>
                <span class="value">{move || format!("{} {}", value.get(), parameter.unit)}</span>
            </div>
            <div class="row slider">
                <small>{parameter.min}</small>
                <input
                    type="range"
                    id=parameter.key
                    aria-describedby=help_id(parameter.key)
                    min=parameter.min
                    max=max
                    step=parameter.step
                    prop:value=value
                    on:input=move |event| parameter.parse(&event_target_value(&event)).into_iter().for_each(|value| on_change.run((value,)))
                />
                <small>{max}</small>
            </div>
            <small id=help_id(parameter.key)>{parameter.help}</small>
        </div>
    }
}

/// A typed number. One out of range is refused in place, and the setting stays as it was.
#[component]
pub fn NumberField(
    parameter: &'static Parameter,
    #[prop(into)] value: Signal<f64>,
    #[prop(into)] on_change: Callback<(f64,)>,
) -> impl IntoView {
    let refusal = RwSignal::new(None);
    let take = move |event| {
        let parsed = parameter.parse(&event_target_value(&event));
        refusal.set(parsed.clone().err().map(|reason| reason.0));
        parsed.into_iter().for_each(|value| on_change.run((value,)));
    };
    view! {
        <div class="control">
            <div class="row">
                <label for=parameter.key>{parameter.label}</label>
                <input
                    type="number"
                    id=parameter.key
                    aria-describedby=help_id(parameter.key)
                    aria-invalid=move || refusal.read().is_some().to_string()
                    min=parameter.min
                    max=parameter.max
                    step=if parameter.whole { "1" } else { "any" }
                    prop:value=value
                    on:change=take
                />
            </div>
            <small id=help_id(parameter.key)>{format!("{}. {}", parameter.range(), parameter.help)}</small>
            {move || refusal.get().map(|reason| view! { <small class="refused" role="alert">{reason}</small> })}
        </div>
    }
}

#[component]
pub fn SeedField(seed: RwSignal<u32>) -> impl IntoView {
    view! { <NumberField parameter=&SEED value=Signal::derive(move || f64::from(seed.get())) on_change=move |value: f64| seed.set(value as u32) /> }
}

/// One of a few options, side by side.
#[component]
pub fn Choice<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    help: &'static str,
    options: Vec<(T, &'static str)>,
    value: Signal<T>,
    on_change: impl Fn(T) + Copy + 'static,
) -> impl IntoView {
    let option = move |(option, name): (T, &'static str)| {
        let chosen = option.clone();
        view! {
            <label>
                <input type="radio" name=label prop:checked=move || value.get() == option on:change=move |_| on_change(chosen.clone()) />
                <span>{name}</span>
            </label>
        }
    };
    view! {
        <fieldset class="control">
            <legend>{label}</legend>
            <div class="segments">{options.into_iter().map(option).collect_view()}</div>
            <small>{help}</small>
        </fieldset>
    }
}

/// A section that is folded away. Its contents exist, and cost anything, only while it is open.
#[component]
pub fn Fold(#[prop(into)] title: Signal<String>, children: ChildrenFn) -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <details class="fold" on:toggle=move |event| open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))>
            <summary>{title}</summary>
            {move || open.get().then(|| children())}
        </details>
    }
}
