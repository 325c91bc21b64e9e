//! A report as one HTML page for printing: results, warnings, methods, and all that it takes to get
//! them again. It has no script and loads nothing.

use super::{Exhibit, Figure, Presented, Table, Value, words::count};
use std::fmt::Write;

/// A longer table is cut, since paper is not where its rows are read.
const MOST_ROWS: usize = 100;
const STYLE: &str = "body{max-width:190mm;margin:16px auto;padding:0 \
     12px;color:#1c2430;background:#fff;font:10pt/1.45 \
     system-ui,Helvetica,Arial,sans-serif}h1{margin:0;font-size:17pt}h2{margin:1.4em 0 \
     .4em;font-size:12pt;break-after:avoid}h3{margin:1em 0 \
     .2em;font-size:10pt;break-after:avoid}.lead{font-size:11.5pt}.figures{display:grid;\
     grid-template-columns:repeat(auto-fill,minmax(58mm,1fr));gap:8px}figure{margin:0;\
     break-inside:avoid}svg{width:100%;height:auto}figcaption,small{color:#586374;font-size:8pt}.\
     table{overflow-x:auto}table{border-collapse:collapse;font-size:8pt}td,th{padding:1px \
     5px;border-bottom:1px solid \
     #dde2ea;text-align:right}.text{text-align:left;overflow-wrap:break-word}pre{font-size:7.5pt;\
     white-space:pre-wrap;overflow-wrap:anywhere}.warning{padding:2px 8px;border-left:3px solid \
     #b98100}@page{margin:14mm}@media \
     screen{body{max-width:1100px}.figures{grid-template-columns:repeat(auto-fill,\
     minmax(min(300px,100%),1fr))}}";

/// Text as HTML.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// `more` follows the report's own exhibits, as the views of single cells do.
pub fn printable(report: &dyn Presented, more: impl IntoIterator<Item = Exhibit>) -> String {
    let (recipe, methods) = (report.recipe(), report.methods());
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" \
         content=\"width=device-width, initial-scale=1\"><meta \
         http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src \
         'unsafe-inline'\"><title>Bearings report</title><style>{STYLE}</style><main><h1>Bearings \
         report</h1><p><small>Version {}, seed {}.</small></p>",
        env!("CARGO_PKG_VERSION"),
        recipe.seed
    );
    page.extend(
        report
            .warnings()
            .iter()
            .map(|warning| format!("<p class=\"warning\">{}</p>", escaped(warning))),
    );
    page += "<h2>Results</h2>";
    page.extend(report.exhibits().into_iter().chain(more).map(exhibit));
    let sources: String = methods
        .sources
        .iter()
        .map(|source| format!("<li>{}</li>", escaped(source)))
        .collect();
    let inputs = recipe.inputs.iter().map(|input| {
        vec![
            Value::text(&input.name),
            Value::number(input.bytes.map(|bytes| bytes as f64), 0),
            Value::text(input.hash.clone().unwrap_or_default()),
        ]
    });
    let inputs = Table::new("Inputs", ["File", "Bytes", "Hash"], inputs);
    writeln!(
        page,
        "<h2>Methods</h2><p>{}</p><ul>{sources}</ul>{}<h2>Recipe</h2><p>Open this page or the \
         text below with the inputs, in Bearings or with <code>bearings run</code>, to get these \
         numbers again.</p><pre id=\"recipe\">{}</pre></main></html>",
        escaped(&methods.text),
        if inputs.rows.is_empty() {
            String::new()
        } else {
            table(&inputs, usize::MAX)
        },
        // JSON's own escapes keep the text inert, and still readable as JSON.
        serde_json::to_string_pretty(recipe)
            .unwrap_or_default()
            .replace('<', "\\u003c")
            .replace('&', "\\u0026")
    )
    .ok();
    page
}

fn exhibit(exhibit: Exhibit) -> String {
    let figure = |figure: Figure| {
        format!(
            "<figure>{}<figcaption>{}</figcaption></figure>",
            figure.svg(340.0).unwrap_or_default(),
            escaped(&figure.caption)
        )
    };
    let figures: String = exhibit
        .figures
        .into_iter()
        .chain(exhibit.details.into_iter().flat_map(|(_, figures)| figures))
        .map(figure)
        .collect();
    let tables: String = exhibit
        .tables
        .iter()
        .map(|each| table(each, MOST_ROWS))
        .collect();
    format!(
        "<p class=\"lead\">{}</p><div class=\"figures\">{figures}</div>{tables}",
        escaped(&exhibit.headline.unwrap_or_default())
    )
}

fn table(table: &Table, most_rows: usize) -> String {
    let classes: Vec<&str> = (0..table.columns.len())
        .map(|column| {
            if table.is_text(column) {
                " class=\"text\""
            } else {
                ""
            }
        })
        .collect();
    let line = |tag: &str, texts: Vec<String>| {
        format!(
            "<tr>{}</tr>",
            texts
                .iter()
                .zip(&classes)
                .map(|(text, class)| format!("<{tag}{class}>{}</{tag}>", escaped(text)))
                .collect::<String>()
        )
    };
    let rows: String = table
        .rows
        .iter()
        .take(most_rows)
        .map(|row| line("td", row.iter().map(Value::to_string).collect()))
        .collect();
    let cut = if table.rows.len() > most_rows {
        format!(
            "<small>The first {most_rows} of {} rows. The CSV has all.</small>",
            count(table.rows.len())
        )
    } else {
        String::new()
    };
    format!(
        "<h3>{}</h3><div class=\"table\"><table>{}{rows}</table></div>{cut}",
        escaped(&table.title),
        line("th", table.columns.clone())
    )
}
