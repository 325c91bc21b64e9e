//! `#/cells`: the table of cells, and the figures of the chosen one.

use crate::bench::Bench;
use crate::widgets::{
    DataTable, FoldedTable, NumberField, Plot, ReviewPanel, SaveButtons, SeedField, SourceBar,
    Warnings,
};
use bearings::cells::SURROGATES;
use bearings::data::Arena;
use bearings::figures::cells::{self as figures, CellFigures};
use bearings::figures::{Figure, Point, recording};
use bearings::jobs::{Study, cells::CellsJob};
use leptos::prelude::*;

/// How far an arrow key moves the reference point, in arena half-widths.
const KEY_STEP: f64 = 1.0 / 22.0;

#[component]
pub fn Screen(bench: Bench<CellsJob>) -> impl IntoView {
    let (selected, part) = (RwSignal::new(0), RwSignal::new(0));
    let inputs = Memo::new(move |_| bench.run.with(|job, _| Some(job.recipe().inputs.clone())));
    Effect::watch(
        move || inputs.track(),
        move |_, _, _| selected.set(0),
        false,
    );
    let path_warnings = Signal::derive(move || {
        bench
            .run
            .with(|job, _| Some(job.path_warnings().to_vec()))
            .unwrap_or_default()
    });
    view! {
        <SourceBar bench title="Egocentric bearing cells" lead="Drop tracking and spike files anywhere on the page." />
        <ReviewPanel bench part><AsRead bench part /></ReviewPanel>
        <Warnings warnings=path_warnings />
        <div class="card">
            <DataTable table=Signal::derive(move || bench.run.with(|job, report| Some(figures::cells_table(job, report)))) selected />
        </div>
        <Cell bench selected />
        <div class="card controls">
            <NumberField
                parameter=&SURROGATES
                value=Signal::derive(move || bench.settings.read().surrogates as f64)
                on_change=move |value: f64| bench.settings.update(|settings| settings.surrogates = value as usize)
            />
            <SeedField seed=bench.seed />
            <SaveButtons bench />
        </div>
    }
}

/// The chosen cell. Dragging the reference point on any map redraws the tuning curve.
#[component]
fn Cell(bench: Bench<CellsJob>, selected: RwSignal<usize>) -> impl IntoView {
    let busy = Signal::derive(move || bench.run.work.is_busy());
    let cell = Memo::new(move |_| {
        let index = selected.get();
        bench.run.with(|job, report| {
            Some(CellFigures::new(
                job,
                index,
                report
                    .cells
                    .get(index)
                    .filter(|cell| cell.spikes.is_some())?,
            ))
        })
    });
    let moved = RwSignal::new(None::<Point>);
    Effect::watch(
        move || (selected.track(), bench.shown.track()),
        move |_, _, _| moved.set(None),
        false,
    );
    let tuning_at = move |point: Option<Point>| cell.read().as_ref()?.tuning(point);
    let best = Memo::new(move |_| tuning_at(None));
    let tuning = Memo::new(move |_| {
        moved
            .get()
            .map_or_else(|| best.get(), |point| tuning_at(Some(point)))
    });

    let nudge = move |step: Point| {
        if let Some((tuning, cell)) = tuning.get_untracked().zip(cell.get_untracked()) {
            moved.set(Some([0, 1].map(|axis| {
                tuning.point[axis] + step[axis] * KEY_STEP * cell.floor().arena.half()
            })));
        }
    };
    let map = move |make: fn(&CellFigures, Point) -> Option<Figure>| {
        let figure =
            Signal::derive(move || make(cell.read().as_ref()?, tuning.read().as_ref()?.point));
        view! { <Plot figure busy on_drag=move |point: Point| moved.set(Some(point)) on_arrow=nudge /> }
    };
    let still = move |make: fn(&CellFigures) -> Option<Figure>| view! { <Plot figure=Signal::derive(move || make(cell.read().as_ref()?)) busy /> };
    let curve = Signal::derive(move || {
        Some(
            cell.read()
                .as_ref()?
                .tuning_curve(tuning.read().as_ref()?, best.read().as_ref()),
        )
    });
    let estimate =
        move |name: &'static str, point: fn(&bearings::cells::BearingTest) -> Option<Point>| {
            move || {
                let cell = cell.get()?;
                let point = point(cell.report().bearing.as_ref()?)?;
                let label = format!("{name} {}", cell.floor().name(point));
                Some(view! { <button on:click=move |_| moved.set(Some(point))>{label}</button> })
            }
        };
    let words = move |say: fn(&CellFigures) -> Option<String>| move || say(cell.read().as_ref()?);
    let planted = move || {
        bench
            .truth(&cell.read().as_ref()?.report().name)
            .map(|truth| format!(" Planted: {truth}."))
    };

    view! {
        <section class="result" aria-label="The chosen cell">
            <div>
                <h2 class="headline"><span class="name">{words(|cell| Some(cell.report().name.clone()))}</span> " " {words(|cell| Some(figures::headline(cell.report(), &cell.floor())))}</h2>
                <p>{words(|cell| figures::verdict_sentence(cell.report()))} <i>{planted}</i></p>
            </div>
            <div class="actions" hidden=move || best.read().is_none()>
                <small>"Drag the point on any map, or put it at:"</small>
                {estimate("Largest F", |test| Some(test.largest_f_at))}
                {estimate("Centroid", |test| test.centroid)}
            </div>
        </section>
        <div class="figures">
            {map(CellFigures::reference_field)}
            <Plot figure=curve busy />
            {map(CellFigures::vector_field)}
            {map(CellFigures::f_map)}
            {still(|cell| Some(cell.spike_path()))}
            {still(|cell| Some(cell.rate_map()))}
            {still(CellFigures::heading_curve)}
        </div>
        <div class="card" hidden=move || best.read().is_none()>
            <FoldedTable table=Signal::derive(move || Some(figures::tuning_table(cell.read().as_ref()?, tuning.read().as_ref()?))) />
            <FoldedTable table=Signal::derive(move || figures::candidates_table(cell.read().as_ref()?)) />
        </div>
    }
}

/// The path and the spikes as they were read. The arena can be drawn on the path, corner by corner.
#[component]
fn AsRead(bench: Bench<CellsJob>, part: RwSignal<usize>) -> impl IntoView {
    let imported = move || {
        bench.latest.with(|latest| {
            latest.as_ref().and_then(|latest| {
                latest
                    .opened
                    .parts
                    .get(part.get())
                    .or(latest.opened.parts.first())
                    .cloned()
            })
        })
    };
    let data = move || imported()?.data;
    let corners = RwSignal::new(None::<Vec<Point>>);
    let drawn = move || Arena::polygon(corners.get()?).ok();
    let finish = move |_| {
        let key = imported().and_then(|part| {
            part.review
                .findings
                .into_iter()
                .map(|finding| finding.key)
                .find(|key| key.split('@').next() == Some("arena"))
        });
        bench.choose(|choices| choices.extend(key.zip(drawn().map(|arena| arena.to_string()))));
        corners.set(None);
    };
    let add_corner = move |corner: Point| {
        let rounded = data().map(|recording| recording::Floor::of(&recording).round(corner));
        corners.update(|corners| {
            corners
                .iter_mut()
                .for_each(|corners| corners.extend(rounded))
        });
    };
    let drawing = move || corners.read().is_some();
    view! {
        <div class="as-read" hidden=move || data().is_none()>
            <div>
                <Plot figure=Signal::derive(move || Some(recording::path(&data()?, corners.get().unwrap_or_default()))) on_press=add_corner />
                <div class="actions">
                    <button on:click=move |_| corners.set((!drawing()).then(Vec::new))>{move || if drawing() { "Stop drawing" } else { "Draw the arena" }}</button>
                    <button class="primary" hidden=move || !drawing() disabled=move || drawn().is_none() on:click=finish>"Use this outline"</button>
                    <small hidden=move || !drawing()>"Click each corner in turn."</small>
                </div>
            </div>
            <Plot figure=Signal::derive(move || Some(recording::rasters(&data()?))) />
        </div>
    }
}
