//! Downloads. They are made in the page, and nothing is sent anywhere.

use crate::{protocol::NamedFile, widgets::paint};
use bearings::figures::{Exhibit, Figure, Presented, Table};
use js_sys::Array;
use leptos::prelude::{document, set_timeout, window};
use std::time::Duration;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, HtmlAnchorElement, HtmlCanvasElement, Url};

/// Pixels of a saved PNG per pixel of the page: enough to print.
const PNG_DENSITY: f64 = 4.0;

pub fn text(name: &str, media_type: &str, text: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    tell_failure(
        name,
        Blob::new_with_str_sequence_and_options(&Array::of1(&text.into()), &options)
            .and_then(|blob| offer(name, &blob)),
    );
}

/// Saves a file that the page holds.
pub fn file(file: &NamedFile) {
    tell_failure(&file.name, offer(&file.name, &file.blob));
}

/// Saves a file, or says why there is none.
pub fn outcome(made: Result<NamedFile, String>) {
    made.map_or_else(
        |why| tell_failure("The file", Err(why.into())),
        |made| file(&made),
    );
}

pub fn printable(report: &dyn Presented, more: Vec<Exhibit>) {
    text(
        "report.html",
        "text/html",
        &bearings::figures::printable(report, more),
    );
}

pub fn json(name: &str, value: &impl serde::Serialize) {
    match serde_json::to_string_pretty(value) {
        Ok(json) => text(name, "application/json", &(json + "\n")),
        Err(error) => tell_failure(name, Err(error.to_string().into())),
    }
}

pub fn csv(table: &Table) {
    text(
        &format!("{}.csv", table.file_stem()),
        "text/csv",
        &table.csv(),
    );
}

pub fn svg(figure: &Figure) {
    let name = format!("{}.svg", figure.file_stem());
    match figure.svg(Figure::SAVED_WIDTH) {
        Ok(svg) => text(&name, "image/svg+xml", &svg),
        Err(error) => tell_failure(&name, Err(error.into())),
    }
}

pub fn png(figure: &Figure) {
    let name = format!("{}.png", figure.file_stem());
    let draw = || {
        let canvas: HtmlCanvasElement = document().create_element("canvas")?.unchecked_into();
        paint(
            &canvas,
            &figure.saved_scene(Figure::SAVED_WIDTH),
            PNG_DENSITY,
        )?;
        let name = name.clone();
        canvas.to_blob(
            Closure::once_into_js(move |blob: Blob| tell_failure(&name, offer(&name, &blob)))
                .unchecked_ref(),
        )
    };
    tell_failure(&name, draw());
}

fn offer(name: &str, blob: &Blob) -> Result<(), JsValue> {
    let link: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    let address = Url::create_object_url_with_blob(blob)?;
    link.set_href(&address);
    link.set_download(name);
    link.click();
    set_timeout(
        move || drop(Url::revoke_object_url(&address)),
        Duration::from_secs(60),
    );
    Ok(())
}

fn tell_failure(name: &str, outcome: Result<(), JsValue>) {
    if let Err(error) = outcome {
        window()
            .alert_with_message(&format!("{name} could not be saved: {error:?}"))
            .ok();
    }
}
