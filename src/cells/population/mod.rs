//! Tests over the cells of any number of recordings (Kunz et al. 2021, STAR Methods).
//!
//! All of them treat cells as independent, though cells share sessions and participants, so the
//! counts are also given for each recording.

mod classes;
mod courses;
mod measures;
mod points;

pub use classes::{Class, Count};
pub use courses::{Cluster, GroupCourse, TimeTest, window_mean};
pub use measures::{sampling_over_recordings, share_above_chance};
pub use points::{Ring, angle_counts, centre_bias, landmark_test};

use super::{CellReport, Performance, Rules, Session};
use crate::math::counts::ChiSquare;
use crate::math::inference::{Estimate, TTest};
use crate::math::random::Stream;
use serde::{Deserialize, Serialize};

/// What the tests draw on.
pub struct Cohort<'a> {
    pub cells: &'a [CellReport],
    /// Each recording's name and session.
    pub recordings: Vec<(&'a str, &'a Session)>,
    /// The units on each wire, where the cell table names wires.
    pub units_per_wire: Vec<usize>,
    /// Where the estimator put the points of planted cells that it detected, as distances from the
    /// centre in arena half-widths. Their true points were uniform.
    pub planted_distances: &'a [f64],
    /// The directions of distal landmarks from the arena's centre, in radians.
    pub landmarks: Vec<f64>,
}

/// One line of results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Test {
    /// A name for programs, which never changes.
    pub key: String,
    pub question: String,
    /// How many cells, sessions or responses it rests on.
    pub n: usize,
    pub statistic: String,
    pub value: f64,
    /// Absent for a plain description.
    pub p: Option<f64>,
}

/// A bearing cell's reference point.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reference {
    /// An index into the report's cells.
    pub cell: usize,
    /// From the arena's centre, in arena half-widths.
    pub offset: [f64; 2],
    pub preferred_deg: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Population {
    pub counts: Vec<Count>,
    pub tests: Vec<Test>,
    pub references: Vec<Reference>,
    pub rings: Vec<Ring>,
    /// The mean vector-field strength of direction cells and of bearing cells.
    pub field_strengths: [Option<Estimate>; 2],
    /// How many bearing cells' largest bearing-distance fields cover each bin of that map.
    pub field_coverage: Vec<usize>,
    pub time_courses: Vec<GroupCourse>,
    /// One per recording.
    pub performance: Vec<Performance>,
}

impl Population {
    pub fn new(cohort: &Cohort, rng: &mut Stream) -> Self {
        let mut population = Self::default();
        population.add_classes(cohort);
        population.add_points(cohort, rng);
        population.add_measures(cohort, rng);
        population.time_courses = courses::of_groups(cohort, rng);
        population
    }

    pub fn test(&self, key: &str) -> Option<&Test> {
        self.tests.iter().find(|test| test.key == key)
    }

    /// Adds a line, unless its statistic is undefined.
    fn add(
        &mut self,
        key: &str,
        question: &str,
        n: usize,
        outcome: Option<(String, f64, Option<f64>)>,
    ) {
        let defined = outcome.filter(|(_, value, _)| n > 0 && value.is_finite());
        self.tests.extend(defined.map(|(statistic, value, p)| Test {
            key: key.into(),
            question: question.into(),
            n,
            statistic,
            value,
            p,
        }));
    }

    fn add_t(&mut self, key: &str, question: &str, n: usize, test: Option<TTest>) {
        self.add(
            key,
            question,
            n,
            test.map(|test| (format!("t({})", test.df), test.t, Some(test.p))),
        );
    }

    fn add_chi(&mut self, key: &str, question: &str, n: usize, test: Option<ChiSquare>) {
        self.add(
            key,
            question,
            n,
            test.map(|test| (format!("χ²({})", test.df), test.value, Some(test.p))),
        );
    }
}

impl Cohort<'_> {
    fn rules(&self) -> Rules {
        self.recordings
            .first()
            .map_or(Rules::Sound, |(_, session)| session.rules())
    }

    fn session(&self, cell: &CellReport) -> &Session {
        self.recordings[cell.recording].1
    }

    fn members(&self, class: Class) -> impl Iterator<Item = &CellReport> + Clone {
        self.cells
            .iter()
            .filter(move |cell| class.holds(cell, self.rules()) == Some(true))
    }
}
