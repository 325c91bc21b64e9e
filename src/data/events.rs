//! What a participant was doing when: the phases of a task's trials.

use super::{Invalid, require};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    /// The object to be found is shown.
    Cue,
    /// The participant steers. Where there are such phases, only they enter the spatial tests.
    Navigation,
    /// The participant is carried.
    Transport,
    /// It starts with the recording of the spoken answer.
    ObjectRecall,
    /// It starts with the cue and ends with the response.
    LocationRecall,
    Other,
}

impl Phase {
    pub const ALL: [Self; 6] = [
        Self::Cue,
        Self::Navigation,
        Self::Transport,
        Self::ObjectRecall,
        Self::LocationRecall,
        Self::Other,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Cue => "cue",
            Self::Navigation => "navigation",
            Self::Transport => "transport",
            Self::ObjectRecall => "object-recall",
            Self::LocationRecall => "location-recall",
            Self::Other => "other",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Event {
    pub onset: f64,
    pub end: f64,
    pub phase: Phase,
    /// Events of one trial share this number.
    pub trial: usize,
    /// An index into the objects' names.
    pub object: Option<usize>,
    pub target: Option<[f64; 2]>,
    pub response: Option<[f64; 2]>,
    pub success: Option<bool>,
}

/// Events in order of onset, each with finite times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Events {
    all: Vec<Event>,
    objects: Vec<String>,
}

impl Events {
    /// An event without an object, target or response takes its trial's first.
    pub fn new(mut all: Vec<Event>, objects: Vec<String>) -> Result<Self, Invalid> {
        for (row, event) in (1..).zip(&all) {
            require!(
                event.onset.abs() < 1e13 && event.end.abs() < 1e13 && event.end >= event.onset,
                "Event {row} runs from {} to {} s. Give it an onset, and an end that is not \
                 before it.",
                event.onset,
                event.end
            );
            require!(
                event.object.is_none_or(|object| object < objects.len()),
                "Event {row} has an unknown object."
            );
        }
        all.sort_by_key(|event| event.trial);
        for trial in all.chunk_by_mut(|a, b| a.trial == b.trial) {
            let object = trial.iter().find_map(|event| event.object);
            let (target, response) = (
                trial.iter().find_map(|event| event.target),
                trial.iter().find_map(|event| event.response),
            );
            for event in trial {
                (event.object, event.target, event.response) = (
                    event.object.or(object),
                    event.target.or(target),
                    event.response.or(response),
                );
            }
        }
        all.sort_by(|a, b| a.onset.total_cmp(&b.onset));
        Ok(Self { all, objects })
    }

    pub fn all(&self) -> &[Event] {
        &self.all
    }

    pub fn objects(&self) -> &[String] {
        &self.objects
    }

    pub fn of(&self, phase: Phase) -> impl Iterator<Item = &Event> {
        self.all.iter().filter(move |event| event.phase == phase)
    }

    /// Each object's mean target, where it has one.
    pub fn object_places(&self) -> Vec<Option<[f64; 2]>> {
        let mut sums = vec![[0.0; 3]; self.objects.len()];
        for (object, [x, y]) in self
            .all
            .iter()
            .filter_map(|event| event.object.zip(event.target))
        {
            sums[object] = [
                sums[object][0] + x,
                sums[object][1] + y,
                sums[object][2] + 1.0,
            ];
        }
        sums.into_iter()
            .map(|[x, y, n]| (n > 0.0).then(|| [x / n, y / n]))
            .collect()
    }
}
