//! The import review: each inferred role and unit with its reason, and the means to change it.

use super::{Fold, FoldedTable};
use crate::bench::Bench;
use bearings::figures::recording::found_table;
use bearings::io::{Finding, Review, Warning};
use bearings::jobs::Study;
use leptos::prelude::*;

/// Reviews the latest files. `part` picks one recording of several, and the children go beside the
/// findings.
#[component]
pub fn ReviewPanel<J: Study>(
    bench: Bench<J>,
    #[prop(optional)] part: RwSignal<usize>,
    #[prop(optional)] children: Option<ChildrenFn>,
) -> impl IntoView {
    let reviews = Memo::new(move |_| {
        let parts = |latest: &crate::bench::Loaded<J::Data>| {
            latest
                .opened
                .parts
                .iter()
                .map(|part| part.review.clone())
                .collect::<Vec<_>>()
        };
        bench
            .latest
            .with(|latest| latest.as_deref().map(parts))
            .unwrap_or_default()
    });
    let review = Memo::new(move |_| {
        reviews
            .with(|all| all.get(part.get()).or(all.first()).cloned())
            .unwrap_or_default()
    });
    let (open, is_hidden) = (RwSignal::new(false), crate::places::Places::hides("files"));
    Effect::new(move || {
        if bench.refusal.read().is_some() && !review.read().findings.is_empty() {
            open.set(true);
        }
    });

    let digest = move || {
        let main = review
            .get()
            .findings
            .into_iter()
            .filter(|finding| !finding.minor && (finding.stated || finding.value != "none"));
        main.map(|finding| view! { <span class="fact">{finding.label.clone()} " " <b>{shown_value(&finding)}</b></span> }).collect_view()
    };
    let findings = move |minor: bool| {
        let keys = move || {
            review
                .get()
                .findings
                .into_iter()
                .filter(move |finding| finding.minor == minor)
                .map(|finding| finding.key)
        };
        view! {
            <div class="findings">
                <For
                    each=keys
                    key=String::clone
                    children=move |key| finding_control(bench, review, key)
                />
            </div>
        }
    };
    let picker = move || {
        let option = move |(index, review): (usize, Review)| {
            view! {
                <option value=index prop:selected=move || part.get() == index>
                    {review.name}
                </option>
            }
        };
        view! {
            <label class="row">
                "Recording"
                <select on:change=move |event| {
                    part.set(event_target_value(&event).parse().unwrap_or(0))
                }>{reviews.get().into_iter().enumerate().map(option).collect_view()}</select>
            </label>
        }
    };
    let body = move || {
        view! {
            <div class="review-body">
                {move || (reviews.read().len() > 1).then(picker)} {findings(false)}
                {children.as_ref().map(|children| children())}
                <Show when=move || review.read().findings.iter().any(|finding| finding.minor)>
                    <Fold title="More about the files".to_owned()>{findings(true)}</Fold>
                </Show>
                <FoldedTable table=Signal::derive(move || Some(found_table(&review.read()))) />
            </div>
        }
    };
    view! {
        <details
            class="card review"
            hidden=move || review.read().findings.is_empty() || is_hidden()
            prop:open=open
            on:toggle=move |event| {
                open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))
            }
        >
            <summary>
                <span class="lead">"Read as"</span>
                {digest}
                <span class="more">"Review or change"</span>
            </summary>
            {move || open.get().then(&body)}
        </details>
        {move || notes(bench, reviews.get())}
    }
}

/// Each warning with its fix, and what kept some recordings of several from being analysed.
fn notes<J: Study>(bench: Bench<J>, reviews: Vec<Review>) -> impl IntoView {
    /// More warnings than this are folded away, unless they offer a fix.
    const IN_VIEW: usize = 3;
    let (several, any_usable) = (
        reviews.len() > 1,
        reviews.iter().any(|review| review.problem.is_none()),
    );
    let mut all = Vec::new();
    for review in reviews {
        let left_out = review
            .problem
            .filter(|_| any_usable)
            .map(|problem| Warning {
                text: format!("It was left out. {problem}"),
                fix: None,
            });
        let whose = if several {
            format!("{}: ", review.name)
        } else {
            String::new()
        };
        all.extend(
            left_out
                .into_iter()
                .chain(review.warnings)
                .map(|warning| Warning {
                    text: format!("{whose}{}", warning.text),
                    ..warning
                }),
        );
    }
    all.sort_by_key(|warning| warning.fix.is_none());
    let folded = all.split_off(
        all.iter()
            .filter(|warning| warning.fix.is_some())
            .count()
            .max(IN_VIEW)
            .min(all.len()),
    );
    let note = move |Warning { text, fix }| {
        let button = fix.map(|fix| {
            view! {
                <button on:click=move |_| {
                    bench.choose(|choices| choices.extend(fix.choices.clone()))
                }>{fix.label}</button>
            }
        });
        view! {
            <div class="note" role="status">
                <p>{text}</p>
                {button}
            </div>
        }
    };
    let title = format!("More warnings ({})", folded.len());
    view! {
        {all.into_iter().map(note).collect_view()}
        {(!folded.is_empty())
            .then(|| {
                view! { <Fold title>{folded.iter().cloned().map(note).collect_view()}</Fold> }
            })}
    }
}

fn shown_value(finding: &Finding) -> String {
    finding
        .offers
        .iter()
        .find(|offer| offer.value == finding.value)
        .map_or(&finding.value, |offer| &offer.label)
        .clone()
}

/// The control lasts as long as its key, so that it keeps the focus when the files are read again.
fn finding_control<J: Study>(bench: Bench<J>, review: Memo<Review>, key: String) -> impl IntoView {
    let id = format!("import-{key}").replace(char::is_whitespace, "-");
    let key = StoredValue::new(key);
    let finding = Memo::new(move |_| {
        review
            .read()
            .findings
            .iter()
            .find(|finding| finding.key == *key.read_value())
            .cloned()
    });
    let read =
        move |part: fn(Finding) -> String| move || finding.get().map(part).unwrap_or_default();
    let state = move |event| {
        bench.choose(|choices| drop(choices.insert(key.get_value(), event_target_value(&event))))
    };
    let forget = move |_| bench.choose(|choices| drop(choices.remove(&key.get_value())));
    let options = move || {
        let Finding { offers, value, .. } = finding.get()?;
        let option = |offer: bearings::io::Offer| {
            view! {
                <option prop:selected=offer.value == value value=offer.value.clone()>
                    {offer.label.clone()}
                </option>
            }
        };
        Some(offers.into_iter().map(option).collect_view())
    };
    let is_typed = Memo::new(move |_| {
        finding
            .read()
            .as_ref()
            .is_none_or(|finding| finding.offers.is_empty())
    });
    let own_id = id.clone();
    let input = move || match is_typed.get() {
        true => view! {
            <input
                type="text"
                id=own_id.clone()
                prop:value=read(|finding| finding.value)
                on:change=state
            />
        }
        .into_any(),
        false => view! {
            <select id=own_id.clone() on:change=state>
                {options}
            </select>
        }
        .into_any(),
    };
    view! {
        <div class="control">
            <div class="row">
                <label for=id>{read(|finding| finding.label)}</label>
                <button
                    class="quiet"
                    hidden=move || !finding.get().is_some_and(|finding| finding.stated)
                    on:click=forget
                >
                    "Infer again"
                </button>
            </div>
            {input}
            <small>{read(|finding| finding.reason)}</small>
        </div>
    }
}
