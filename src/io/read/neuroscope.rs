//! Neuroscope and Klusters: `.res.N` sample numbers, `.clu.N` clusters, `.whl` LED positions, and
//! the rates in the `.xml` file.

use super::{
    Siblings,
    binary::{piece, whole},
    phy::by_cluster,
    text,
};
use crate::{
    data::{Invalid, require},
    io::{
        Choices, Result, Source,
        array::{Array, Column, File, Quality, Role},
        limits::Budget,
        names,
        options::{FRAME_RATE, SAMPLE_RATE},
    },
};

/// One position for every 32 samples of a 1250 Hz field potential.
const USUAL_FRAME_RATE: f64 = 39.0625;

/// `None` when the file is no part of such a session.
pub fn read(
    name: &str,
    siblings: &Siblings,
    choices: &Choices,
    budget: &mut Budget,
) -> Option<Result<File>> {
    let (session, kind, group) = parts(name)?;
    let source = siblings.get(name)?;
    let partner = |other: &str| {
        let spellings = [
            format!("{session}.{other}.{group}"),
            format!("{session}.{group}.{other}"),
            format!("{session}.{other}"),
        ];
        spellings
            .iter()
            .find_map(|name| siblings.get(name.as_str()).copied())
    };
    let settings = || {
        let bytes = siblings
            .get(format!("{session}.xml").as_str())
            .map(|xml| piece(xml, 0, 1 << 22));
        bytes
            .transpose()
            .map(|bytes| String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned())
    };
    let part = |format: &str| Ok(File::new(format, Vec::new()));
    Some(match (kind.as_str(), partner("clu"), partner("res")) {
        ("res", Some(clusters), _) => {
            settings().and_then(|settings| spikes(source, clusters, group, &settings, budget))
        }
        ("res", None, _) => Err(Invalid(
            "Its .clu file, which says whose spike each is, is missing. Add it.".into(),
        )),
        ("clu", _, None) => Err(Invalid(
            "Its .res file, which has the spike times, is missing. Add it.".into(),
        )),
        ("clu", ..) => part("Neuroscope clusters, read with their .res file"),
        ("whl", ..) => {
            settings().and_then(|settings| positions(source, &settings, choices, budget))
        }
        ("xml", ..) => part("settings"),
        _ => part("waveforms or features, which are not read"),
    })
}

/// The session, the kind and the electrode group of `rat.res.1`, `rat.1.res` or `rat.whl`.
fn parts(name: &str) -> Option<(&str, String, &str)> {
    let is_number = |text: &str| text.parse::<u16>().is_ok();
    let (rest, last) = name.rsplit_once('.')?;
    let (session, kind, group) = match rest.rsplit_once('.') {
        Some((session, kind)) if is_number(last) => (session, kind, last),
        Some((session, group)) if is_number(group) && matches!(last, "res" | "clu") => {
            (session, last, group)
        }
        _ => (rest, last, ""),
    };
    let kind = kind.to_lowercase();
    names::is_among(&kind, "res clu whl xml spk fet").then_some((session, kind, group))
}

/// The sampling rate within one section of the settings.
fn rate(settings: &str, section: &str) -> Option<f64> {
    let inside = |text: &'_ str, tag: &str| {
        Some(
            text.split_once(&format!("<{tag}>"))?
                .1
                .split_once(&format!("</{tag}>"))?
                .0
                .to_owned(),
        )
    };
    inside(&inside(settings, section)?, "samplingRate")?
        .trim()
        .parse()
        .ok()
}

fn whole_numbers(source: &Source, kind: &str, budget: &mut Budget) -> Result<Vec<f64>> {
    let bytes = whole(source)?;
    let text = String::from_utf8_lossy(&bytes);
    let words = text.trim_start_matches('\u{feff}').split_ascii_whitespace();
    budget.values(words.clone().count() as u64)?;
    let number = |(word, place): (&str, usize)| {
        let value = word
            .parse::<f64>()
            .ok()
            .filter(|value| value.fract() == 0.0);
        value.ok_or_else(|| {
            Invalid(format!(
                "Entry {place} of the .{kind} file is {}, not a whole number.",
                names::quoted(word)
            ))
        })
    };
    words.zip(1..).map(number).collect()
}

fn spikes(
    times: &Source,
    clusters: &Source,
    group: &str,
    settings: &str,
    budget: &mut Budget,
) -> Result<File> {
    let (times, clusters) = (
        whole_numbers(times, "res", budget)?,
        whole_numbers(clusters, "clu", budget)?,
    );
    // The first line counts the clusters.
    let clusters = clusters.get(1..).unwrap_or_default();
    require!(
        times.len() == clusters.len(),
        "It has {} spikes, but its .clu file has {}. One of the two is cut off.",
        times.len(),
        clusters.len()
    );
    let column = |(id, times): (i64, Vec<f64>)| {
        // Cluster 0 is artefacts, and 1 is unsorted spikes.
        let quality = if id < 2 {
            Quality::Noise
        } else {
            Quality::Unrated
        };
        let name = if group.is_empty() {
            id.to_string()
        } else {
            format!("{group}-{id}")
        };
        Column::new(name, times).declared(Role::Spikes(quality), "samples")
    };
    let columns = by_cluster(&times, clusters, budget)?
        .into_iter()
        .map(column)
        .collect();
    let mut file = File::new(
        "Neuroscope spikes",
        vec![Array {
            name: "clusters".into(),
            columns,
        }],
    );
    if let Some(rate) = rate(settings, "acquisitionSystem") {
        file.tell(&SAMPLE_RATE, rate, "the session's .xml file says so");
    }
    Ok(file)
}

fn positions(
    source: &Source,
    settings: &str,
    choices: &Choices,
    budget: &mut Budget,
) -> Result<File> {
    let mut file = text::read(&whole(source)?, choices, budget)?;
    for array in file
        .arrays
        .iter_mut()
        .filter(|array| matches!(array.columns.len(), 2 | 4))
    {
        for (column, name) in array.columns.iter_mut().zip(["x", "y", "x2", "y2"]) {
            (column.name, column.role) = (name.into(), Role::Position);
        }
    }
    file.format = "Neuroscope positions".into();
    match rate(settings, "video") {
        Some(rate) => file.tell(&FRAME_RATE, rate, "the session's .xml file says so"),
        None => file.tell(
            &FRAME_RATE,
            USUAL_FRAME_RATE,
            "it is the usual rate of .whl files",
        ),
    }
    Ok(file)
}
