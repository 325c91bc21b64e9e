//! Samples from time series (Rodriguez 2010, Neural Decoding): each voxel's mean over the volumes whose
//! midpoint lies in a window after an event's end.

use super::Cleaner;
use crate::data::{Block, Categories, Invalid, Parameter, Participant, Run, Samples};
use std::ops::Range;

pub const LAG: Parameter = Parameter {
    key: "lag",
    label: "Lag",
    unit: "s",
    help: "From an event's end to the start of its window.",
    min: -60.0,
    max: 60.0,
    step: 0.5,
    whole: false,
    default: 5.0,
};

pub const WINDOW: Parameter = Parameter {
    key: "window",
    label: "Window",
    help: "A sample is the mean of the volumes in so long a window.",
    min: 0.5,
    max: 120.0,
    default: 4.0,
    ..LAG
};

/// The events that give samples, and where.
pub struct Windows<'a> {
    /// Each after the index of its run.
    kept: Vec<(usize, &'a Block, Range<usize>)>,
    /// Events whose window is empty or passes an end of the run.
    pub dropped: usize,
}

fn volumes(run: &Run, from: f64, length: f64) -> Option<Range<usize>> {
    let [first, end] = [from, from + length].map(|time| (time / run.tr - 0.5 - 1e-9).ceil());
    (first >= 0.0 && first < end && end <= run.volumes as f64)
        .then_some(first as usize..end as usize)
}

impl<'a> Windows<'a> {
    pub fn new(
        participant: &'a Participant,
        lag: f64,
        length: f64,
        wanted: impl Fn(&Block) -> bool,
    ) -> Self {
        let all: Vec<(usize, &Block)> = participant
            .runs
            .iter()
            .enumerate()
            .flat_map(|(index, run)| run.events.iter().map(move |event| (index, event)))
            .filter(|(_, event)| wanted(event))
            .collect();
        let kept: Vec<_> = all
            .iter()
            .filter_map(|&(run, event)| {
                Some((
                    run,
                    event,
                    volumes(
                        &participant.runs[run],
                        event.onset + event.duration + lag,
                        length,
                    )?,
                ))
            })
            .collect();
        Self {
            dropped: all.len() - kept.len(),
            kept,
        }
    }

    /// Samples of one voxel that is all zeros, which show the design without any work.
    pub fn outline(&self, participant: &Participant) -> Result<Samples, Invalid> {
        self.labelled(participant, vec![0.0; self.kept.len()], vec![String::new()])
    }

    pub fn samples(&self, cleaner: &Cleaner) -> Result<Samples, Invalid> {
        let (participant, mut row) = (cleaner.participant, 0);
        let width = participant.voxels.len();
        let mut values = vec![0.0; self.kept.len() * width];
        for events in self.kept.chunk_by(|a, b| a.0 == b.0) {
            for column in 0..width {
                let series = cleaner.nuisance[events[0].0]
                    .clean(participant.runs[events[0].0].voxel(column));
                (row..).zip(events).for_each(|(row, (_, _, volumes))| {
                    values[row * width + column] =
                        crate::math::stats::mean(&series[volumes.clone()])
                });
            }
            row += events.len();
        }
        self.labelled(participant, values, participant.voxels.clone())
    }

    fn labelled(
        &self,
        participant: &Participant,
        values: Vec<f64>,
        voxels: Vec<String>,
    ) -> Result<Samples, Invalid> {
        let column = |name: &dyn Fn(usize, &Block) -> String| {
            Categories::new(
                &self
                    .kept
                    .iter()
                    .map(|&(run, event, _)| name(run, event))
                    .collect::<Vec<_>>(),
            )
        };
        Samples::new(
            values,
            voxels,
            column(&|_, event| event.condition.clone()),
            Some(column(&|run, _| participant.runs[run].name.clone())),
            Some(column(&|_, event| event.trial.clone())),
        )
    }
}
