//! Sorts files into recordings. Each file with a path makes one, and the other files join the
//! recording whose folder and name are nearest to theirs.

use super::{
    marker_search,
    markers::{self, Evidence},
    pool::Pool,
    spike_sources,
    vocabulary::LED,
};
use crate::{
    data::require,
    io::{Result, array::File, limits, names},
};
use std::collections::{HashMap, HashSet};

pub struct Session<'a> {
    pub name: String,
    pub files: Vec<&'a File>,
    /// What is uncertain about which files belong to it.
    pub doubt: Option<String>,
}

/// A file with a path in it.
struct Anchor<'a> {
    file: &'a File,
    evidence: Evidence,
    has_spikes: bool,
    words: Vec<String>,
}

impl<'a> Anchor<'a> {
    fn of(file: &'a File) -> Option<Self> {
        let files = [file];
        let pool = Pool::of_recording(&files);
        let first = *marker_search::candidates(&pool).first()?;
        let markers = markers::Markers {
            first,
            second: None,
        };
        Some(Self {
            file,
            evidence: first.evidence,
            has_spikes: spike_sources::candidates(&pool, &markers)
                .iter()
                .any(|source| source.is_sure),
            words: names::words(file.stem()),
        })
    }

    /// Its path without the words that tell LEDs apart, which is the same for both LEDs' files.
    fn identity(&self) -> Vec<String> {
        let mut words = names::words(&self.file.name);
        let Some(at) = words
            .iter()
            .rposition(|word| names::is_among(word, LED))
            .filter(|_| !self.has_spikes)
        else {
            return vec![self.file.name.clone()];
        };
        let numbered = words.get(at + 1).is_some_and(|next| next.len() == 1);
        words.drain(at..=at + usize::from(numbered));
        words.retain(|word| !names::is_among(word, LED));
        words
    }
}

pub fn sessions(files: &[File]) -> Result<Vec<Session<'_>>> {
    let mut anchors: Vec<Anchor> = files.iter().filter_map(Anchor::of).collect();
    // Beside a file that names its path, another that only looks like one is something else.
    let named = anchors.iter().filter(|a| a.evidence > Evidence::Values);
    let named: HashSet<&str> = named.map(|a| names::folder(&a.file.name)).collect();
    anchors.retain(|a| {
        a.evidence > Evidence::Values
            || a.has_spikes
            || !named.contains(names::folder(&a.file.name))
    });
    let mut seen = HashSet::new();
    anchors.retain(|anchor| seen.insert(anchor.identity()));
    if anchors.len() <= 1 {
        let root = files
            .iter()
            .map(|file| names::folder(&file.name))
            .reduce(names::shared_folder);
        let file = anchors.first().map(|anchor| anchor.file).or(files.first());
        let name = root
            .and_then(folder_name)
            .or(file.map(File::stem))
            .unwrap_or("recording");
        return Ok(vec![Session {
            name: name.to_owned(),
            files: files.iter().collect(),
            doubt: None,
        }]);
    }
    require!(
        anchors.len() <= limits::RECORDINGS,
        "There are {} recordings, and the limit is {}. Open fewer at once.",
        anchors.len(),
        limits::RECORDINGS
    );
    let named = session_names(&anchors).into_iter();
    let mut sessions: Vec<Session> = named
        .map(|name| Session {
            name,
            files: Vec::new(),
            doubt: None,
        })
        .collect();
    for file in files {
        let homes = homes(file, &anchors);
        for &home in &homes {
            sessions[home].files.push(file);
            if homes.len() > 1 {
                sessions[home].doubt = Some(format!(
                    "Neither folder nor name says to which of {} recordings {} belongs, so it was \
                     read with each. If that is wrong, put each recording in a folder of its own.",
                    homes.len(),
                    file.name
                ));
            }
        }
    }
    Ok(sessions)
}

/// The recordings that a file belongs to.
fn homes(file: &File, anchors: &[Anchor]) -> Vec<usize> {
    if let Some(own) = anchors
        .iter()
        .position(|anchor| std::ptr::eq(anchor.file, file))
    {
        return vec![own];
    }
    let words = names::words(file.stem());
    let nearness = |anchor: &Anchor| {
        let leading = words
            .iter()
            .zip(&anchor.words)
            .take_while(|(a, b)| a == b)
            .count();
        let shared = anchor
            .words
            .iter()
            .filter(|word| words.contains(word))
            .count();
        let folder = names::shared_folder(&file.name, &anchor.file.name).len();
        let same_folder = names::folder(&file.name) == names::folder(&anchor.file.name);
        (folder, same_folder, !anchor.has_spikes, leading, shared)
    };
    let scores: Vec<_> = anchors.iter().map(nearness).collect();
    let best = scores.iter().max();
    let mut homes: Vec<usize> = (0..anchors.len())
        .filter(|&i| Some(&scores[i]) == best)
        .collect();
    let (files, few) = ([file], homes.len() <= 20);
    let matters = || {
        file.broken.is_some()
            || !file.facts.is_empty()
            || Pool::of_recording(&files)
                .items
                .iter()
                .any(spike_sources::looks_like_times)
    };
    if homes.len() > 1 && !(few && matters()) {
        homes.truncate(1);
    }
    homes
}

fn folder_name(folder: &str) -> Option<&str> {
    folder
        .rsplit('/')
        .find(|part| !matches!(*part, "" | "." | ".."))
}

/// The first of folder, stem and whole path that tells each recording from the others.
fn session_names(anchors: &[Anchor]) -> Vec<String> {
    let spellings = |file: &File| {
        let folder = folder_name(names::folder(&file.name));
        let both = folder.map(|folder| format!("{folder}/{}", file.stem()));
        [
            folder.map(str::to_owned),
            Some(file.stem().to_owned()),
            both,
        ]
    };
    let mut uses: HashMap<String, usize> = HashMap::new();
    for name in anchors
        .iter()
        .flat_map(|anchor| spellings(anchor.file))
        .flatten()
    {
        *uses.entry(name).or_default() += 1;
    }
    let name = |anchor: &Anchor| {
        spellings(anchor.file)
            .into_iter()
            .flatten()
            .find(|name| uses[name] == 1)
    };
    anchors
        .iter()
        .map(|anchor| name(anchor).unwrap_or_else(|| anchor.file.name.clone()))
        .collect()
}
