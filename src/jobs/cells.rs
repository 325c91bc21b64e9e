//! Every cell of some recordings, as a job: first each cell's tests, then each cell's verdict.

use super::{Analysis, Job, Opened, Recipe, Study};
use crate::cells::{
    BearingTest, DirectionTest, Frames, HeadingCurve, PlaceTest, RateMap, SURROGATES, Session,
    VectorField, Verdict,
};
use crate::data::{Invalid, Recording, SpikeTrain};
use crate::math::random::stream;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// More of the path than this outside the arena earns a warning.
const MOST_OUTSIDE: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Part {
    Bearing,
    Verdict,
    Direction,
    Place,
    VectorField,
    Maps,
}

impl Part {
    /// Each part by its name in recipes and after `--only`.
    pub const NAMED: &[(&str, Self)] = &[
        ("bearing", Self::Bearing),
        ("verdict", Self::Verdict),
        ("direction", Self::Direction),
        ("place", Self::Place),
        ("vector-field", Self::VectorField),
        ("maps", Self::Maps),
    ];
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub surrogates: usize,
    /// The parts to compute.
    pub only: Vec<Part>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            surrogates: SURROGATES.default as usize,
            only: Part::NAMED.iter().map(|&(_, part)| part).collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Report {
    pub warnings: Vec<String>,
    pub recordings: Vec<RecordingReport>,
    /// In input order. A cell whose task has not run yet holds its name and recording alone.
    pub cells: Vec<CellReport>,
    pub recipe: Recipe,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct RecordingReport {
    pub name: String,
    pub arena: String,
    pub length_unit: String,
    /// The 100 ms bins that the tests use.
    pub bins: usize,
}

/// A part that was not asked for, or could not be computed, is absent.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct CellReport {
    pub name: String,
    /// An index into the report's recordings.
    pub recording: usize,
    /// Spikes in tracked frames.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spikes: Option<usize>,
    /// The mean rate in the bins that the tests use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rate_hz: Option<f64>,
    /// Why there is neither a bearing test nor a verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skipped: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bearing: Option<BearingTest>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verdict: Option<Verdict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<DirectionTest>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<PlaceTest>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vector_field: Option<VectorField>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heading: Option<HeadingCurve>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spatial_information_bits_per_spike: Option<f64>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Output {
    Tests(usize, Box<CellReport>),
    Verdict(usize, Option<Verdict>),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct CellsJob {
    recipe: Recipe,
    settings: Settings,
    recordings: Vec<Arc<Recording>>,
    warnings: Vec<String>,
    /// Each cell's recording, and its place in it.
    cells: Vec<(usize, usize)>,
    #[serde(skip)]
    sessions: OnceLock<Vec<OnceLock<Session>>>,
    #[serde(skip)]
    path_warnings: OnceLock<Vec<String>>,
}

impl Study for CellsJob {
    type Data = Recording;
    type Settings = Settings;

    fn new(opened: &Opened<Recording>, settings: &Settings, seed: u32) -> Result<Self, Invalid> {
        SURROGATES.check(settings.surrogates as f64)?;
        let recordings = opened.usable()?;
        let members = |(r, recording): (usize, &Arc<Recording>)| {
            (0..recording.cells.len()).map(move |c| (r, c))
        };
        Ok(Self {
            recipe: Recipe::new(Analysis::Cells(settings.clone()), seed).on(opened),
            settings: settings.clone(),
            cells: recordings.iter().enumerate().flat_map(members).collect(),
            recordings,
            warnings: opened.warnings(),
            sessions: OnceLock::new(),
            path_warnings: OnceLock::new(),
        })
    }

    fn settings_in(analysis: &Analysis) -> Option<&Settings> {
        match analysis {
            Analysis::Cells(settings) => Some(settings),
            _ => None,
        }
    }

    fn recipe(&self) -> &Recipe {
        &self.recipe
    }
}

impl CellsJob {
    /// The recording, session and spikes of the report's cell with this index.
    pub fn cell(&self, index: usize) -> (&Recording, &Session, &SpikeTrain) {
        let (recording, cell) = self.cells[index];
        (
            &self.recordings[recording],
            self.session(recording),
            &self.recordings[recording].cells[cell],
        )
    }

    /// What is amiss with the paths, apart from what the import noticed.
    pub fn path_warnings(&self) -> &[String] {
        self.path_warnings.get_or_init(|| self.check_paths())
    }

    fn check_paths(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (index, recording) in self.recordings.iter().enumerate() {
            let whose = if self.recordings.len() > 1 {
                format!("{}: ", recording.name)
            } else {
                String::new()
            };
            let session = self.session(index);
            let outside = session.share_outside();
            if outside > MOST_OUTSIDE {
                warnings.push(format!("{whose}{:.0}% of the path lies outside the arena. Check the arena's centre and size.", 100.0 * outside));
            }
            warnings.extend(
                session
                    .check_path()
                    .err()
                    .map(|reason| format!("{whose}{reason}")),
            );
        }
        warnings
    }

    fn session(&self, recording: usize) -> &Session {
        let sessions = self
            .sessions
            .get_or_init(|| self.recordings.iter().map(|_| OnceLock::new()).collect());
        let Recording { track, arena, .. } = &*self.recordings[recording];
        sessions[recording].get_or_init(|| Session::new(track, arena))
    }

    fn wants(&self, part: Part) -> bool {
        self.settings.only.contains(&part)
    }

    fn named(&self, index: usize) -> CellReport {
        let (recording, cell) = self.cells[index];
        CellReport {
            name: self.recordings[recording].cells[cell].name().to_owned(),
            recording,
            ..CellReport::default()
        }
    }

    fn test(&self, index: usize) -> CellReport {
        let (recording, session, cell) = self.cell(index);
        let (frames, counts) = (Frames::new(&recording.track), session.bins().count(cell));
        let mut report = CellReport {
            spikes: Some(frames.of_spikes(cell).len()),
            rate_hz: (!session.bins().is_empty()).then(|| counts.rate_hz()),
            skipped: session
                .check_path()
                .and(session.check_cell(&counts))
                .err()
                .map(|reason| reason.0),
            ..self.named(index)
        };
        if self.wants(Part::Maps) {
            report.heading = HeadingCurve::new(&frames, cell);
            let map = RateMap::new(
                &frames,
                cell,
                &recording.arena,
                RateMap::SIDE,
                RateMap::SMOOTHING,
            );
            report.spatial_information_bits_per_spike = map.information();
        }
        if session.check_cell(&counts).is_err() {
            return report;
        }
        // The name alone identifies the stream, so a cell's result is the same in any company.
        let shifts = session.draw_shifts(
            self.settings.surrogates,
            &mut stream(self.recipe.seed, &format!("shifts/{}", cell.name())),
        );
        report.direction = self
            .wants(Part::Direction)
            .then(|| session.test_direction(&counts, &shifts))
            .flatten();
        report.place = self
            .wants(Part::Place)
            .then(|| session.test_place(&counts, &shifts))
            .flatten();
        if report.skipped.is_none() {
            report.vector_field = self
                .wants(Part::VectorField)
                .then(|| session.vector_field(&counts));
            match self
                .wants(Part::Bearing)
                .then(|| session.test_bearing(&counts, &shifts))
                .transpose()
            {
                Ok(test) => report.bearing = test,
                Err(reason) => report.skipped = Some(reason.0),
            }
        }
        report
    }
}

impl Job for CellsJob {
    const NAME: &'static str = "cells";
    type Output = Output;
    type Report = Report;

    fn tasks(&self) -> usize {
        self.cells.len() * (1 + usize::from(self.wants(Part::Verdict)))
    }

    fn run(&self, task: usize) -> Output {
        let Some(index) = task.checked_sub(self.cells.len()) else {
            return Output::Tests(task, Box::new(self.test(task)));
        };
        let (_, session, cell) = self.cell(index);
        Output::Verdict(index, session.verdict(&session.bins().count(cell)).ok())
    }

    fn empty_report(&self) -> Report {
        let describe = |(index, recording): (usize, &Arc<Recording>)| RecordingReport {
            name: recording.name.clone(),
            arena: recording.arena.to_string(),
            length_unit: recording.length_unit.clone(),
            bins: self.session(index).bins().len(),
        };
        Report {
            warnings: [&self.warnings, self.path_warnings()].concat(),
            recordings: self.recordings.iter().enumerate().map(describe).collect(),
            cells: (0..self.cells.len())
                .map(|index| self.named(index))
                .collect(),
            recipe: self.recipe.clone(),
        }
    }

    fn absorb(&self, report: &mut Report, output: Output) {
        match output {
            Output::Tests(index, tests) => {
                report.cells[index] = CellReport {
                    verdict: report.cells[index].verdict.take(),
                    ..*tests
                }
            }
            Output::Verdict(index, verdict) => report.cells[index].verdict = verdict,
        }
    }
}
