//! The method, and its settings.

use crate::bench::Bench;
use crate::widgets::{Choice, Classes, Fold, NumberField, SeedField, Slider, TextField};
use bearings::data::Parameter;
use bearings::jobs::scans::{Method, ScansJob, Settings};
use bearings::voxels::{
    COMPONENTS, Grain, HIGH_PASS, LAG, PERMUTATIONS, WINDOW, encoding::SHUFFLES,
};
use leptos::prelude::*;

/// The method that was chosen, or else the one that the data led to.
fn method(bench: Bench<ScansJob>) -> Memo<Method> {
    Memo::new(move |_| {
        bench
            .settings
            .read()
            .method
            .or(bench.run.with(|_, report| Some(report.method)))
            .unwrap_or(Method::Encode)
    })
}

fn number(
    settings: RwSignal<Settings>,
    parameter: &'static Parameter,
    get: impl Fn(&Settings) -> f64 + Send + Sync + 'static,
    set: fn(&mut Settings, f64),
) -> AnyView {
    view! {
        <NumberField
            parameter
            value=Signal::derive(move || get(&settings.read()))
            on_change=move |value: f64| settings.update(|settings| set(settings, value))
        />
    }
    .into_any()
}

#[component]
pub fn Controls(bench: Bench<ScansJob>) -> impl IntoView {
    let (settings, method) = (bench.settings, method(bench));
    let conditions = Memo::new(move |_| {
        bench
            .latest
            .get()
            .or(bench.shown.get())
            .and_then(|loaded| Some(loaded.opened.usable().ok()?[0].conditions()))
            .unwrap_or_default()
    });
    let in_use = Memo::new(move |_| {
        Some(settings.get().classes)
            .filter(|classes| !classes.is_empty())
            .or(bench.run.with(|_, report| Some(report.classes.clone())))
            .unwrap_or_default()
    });
    let classes = move || {
        view! {
            <Classes
                all=conditions
                chosen=in_use
                on_change=move |classes| settings.update(|settings| settings.classes = classes)
            />
        }
    };
    let own = move || match method.get() {
        Method::Pls => view! {
            {classes()}
            <Slider
                parameter=&COMPONENTS
                reach=100.0
                value=Signal::derive(move || settings.read().components as f64)
                on_change=move |value: f64| {
                    settings.update(|settings| settings.components = value as usize)
                }
            />
            {number(
                settings,
                &LAG,
                |settings| settings.lag_s,
                |settings, value| settings.lag_s = value,
            )}
        }
        .into_any(),
        Method::Glm => view! {
            {classes()}
            <Choice
                label="t maps of each"
                help="The SVM's samples. Each trial gets a model of its own."
                options=vec![(Grain::Run, "Run"), (Grain::Trial, "Trial")]
                value=Signal::derive(move || settings.read().maps)
                on_change=move |maps| settings.update(|settings| settings.maps = maps)
            />
            <TextField
                label="Contrast"
                help="Such as a - b or 2*a - b - c. Empty takes the first two classes."
                value=Signal::derive(move || {
                    settings
                        .get()
                        .contrast
                        .or(bench.run.with(|_, report| report.contrast.clone()))
                        .unwrap_or_default()
                })
                on_change=move |text: String| {
                    settings
                        .update(|settings| {
                            settings.contrast = Some(text).filter(|text| !text.trim().is_empty());
                        })
                }
            />
        }
        .into_any(),
        Method::Encode => view! {
            <Choice
                label="λ for each"
                help="With a λ each, voxels' weights cannot be compared."
                options=vec![(false, "Region"), (true, "Voxel")]
                value=Signal::derive(move || settings.read().own_lambda)
                on_change=move |own| settings.update(|settings| settings.own_lambda = own)
            />
            {number(
                settings,
                &SHUFFLES,
                |settings| settings.shuffles as f64,
                |settings, value| settings.shuffles = value as usize,
            )}
        }
        .into_any(),
    };
    view! {
        <div class="card controls">
            <Choice
                label="Method"
                help="The first two need events, and the third headings."
                options=vec![
                    (Method::Pls, "PLS"),
                    (Method::Glm, "GLM and SVM"),
                    (Method::Encode, "Encoding"),
                ]
                value=method.into()
                on_change=move |method| settings.update(|settings| settings.method = Some(method))
            />
            {own}
        </div>
    }
}

#[component]
pub fn MoreControls(bench: Bench<ScansJob>) -> impl IntoView {
    let (settings, method) = (bench.settings, method(bench));
    let permutations = move |settings: &Settings| {
        settings
            .permutations
            .or(bench.run.with(|_, report| Some(report.permutations)))
            .unwrap_or(0) as f64
    };
    let by_method = move || {
        let separate = view! {
            <TextField
                label="Kept separate"
                help="Conditions that keep their own regressor in a trial's model."
                value=Signal::derive(move || settings.read().separate.join(", "))
                on_change=move |text: String| {
                    settings
                        .update(|settings| {
                            settings.separate = text
                                .split(',')
                                .map(|name| name.trim().to_owned())
                                .collect();
                        })
                }
            />
        };
        view! {
            {(method.get() != Method::Encode)
                .then(|| number(
                    settings,
                    &PERMUTATIONS,
                    permutations,
                    |settings, value| settings.permutations = Some(value as usize),
                ))}
            {(method.get() == Method::Pls)
                .then(|| number(
                    settings,
                    &WINDOW,
                    |settings| settings.window_s,
                    |settings, value| settings.window_s = value,
                ))}
            {(method.get() == Method::Glm).then_some(separate)}
        }
    };
    view! {
        <Fold title="More settings".to_owned()>
            <div class="controls">
                {by_method}
                {number(
                    settings,
                    &HIGH_PASS,
                    |settings| settings.high_pass_s,
                    |settings, value| settings.high_pass_s = value,
                )}<SeedField seed=bench.seed />
            </div>
        </Fold>
    }
}
