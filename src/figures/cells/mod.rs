//! The figures, tables and sentences of cells.

mod bearing_parts;
mod lattice;
mod maps;
mod path_check;
mod population;
mod sentences;
mod space;
mod tables;
mod task;

pub use path_check::path_check;
pub use population::{cell_at, population};
pub use sentences::verdict_sentence;
pub use tables::{candidates_table, cells_table, tuning_table};

use super::{Exhibit, Point, recording::Floor};
use crate::cells::{CellReport, Counts, Part, Session, Tuning};
use crate::data::{Recording, SpikeTrain};
use crate::jobs::cells::{CellsJob, Report};
use std::sync::Arc;

/// A printable report draws no more cells than this.
pub const MOST_PRINTED: usize = 50;

/// The further views of a cell, each with the parts that it needs.
pub const SECTIONS: [(&str, &[Part]); 6] = [
    ("Maps", &[]),
    ("Model", &[Part::Model]),
    ("Distance", &[Part::Distance]),
    ("Controls", &[Part::Controls]),
    ("Space", &[Part::Spatial]),
    ("Task", &[Part::Task, Part::Goal]),
];

/// One cell's results together with its data, from which each of its figures can be made. A figure
/// is `None` where the result that it shows is absent.
#[derive(Clone)]
pub struct CellFigures {
    job: Arc<CellsJob>,
    index: usize,
    label: String,
    report: Arc<CellReport>,
    sampling: Option<Arc<[Vec<f64>]>>,
    counts: Arc<Counts>,
}

/// Equal when they would draw the same figures.
impl PartialEq for CellFigures {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.job, &other.job)
            && (self.index, &self.report, &self.sampling)
                == (other.index, &other.report, &other.sampling)
    }
}

/// The known values of twelve levels of 30°, at their centres.
fn curve_of_levels(values: &[Option<f64>]) -> Vec<Point> {
    (0..)
        .zip(values)
        .filter_map(|(level, value)| Some([30.0 * f64::from(level) - 165.0, (*value)?]))
        .collect()
}

impl CellFigures {
    /// `None` until the first task of the report's cell with this index has run.
    pub fn new(job: &Arc<CellsJob>, report: &Report, index: usize) -> Option<Self> {
        let (own, (_, session, cell)) = (
            report
                .cells
                .get(index)
                .filter(|cell| cell.spikes.is_some())?,
            job.cell(index),
        );
        let sampling = report.recordings[own.recording]
            .bearing_sampling
            .as_deref()
            .map(Arc::from);
        Some(Self {
            job: job.clone(),
            index,
            label: report.label(index),
            report: Arc::new(own.clone()),
            sampling,
            counts: Arc::new(session.bins().count(cell)),
        })
    }

    /// The same cell, with what another report of the same data holds of it.
    pub fn with(mut self, other: &Report) -> Self {
        Arc::make_mut(&mut self.report)
            .merge(other.cells[self.index].clone(), self.job.settings().preset);
        self.sampling = self.sampling.or(other.recordings[self.report.recording]
            .bearing_sampling
            .as_deref()
            .map(Arc::from));
        self
    }

    pub fn report(&self) -> &CellReport {
        &self.report
    }

    /// What tells this cell from all others of its report.
    pub fn label(&self) -> &str {
        &self.label
    }

    pub fn floor(&self) -> Floor {
        Floor {
            arena: self.data().1.arena().clone(),
            unit: self.data().0.length_unit.clone(),
        }
    }

    pub fn has_task(&self) -> bool {
        !self.data().0.events.all().is_empty()
    }

    /// The best estimate of the reference point.
    pub fn point(&self) -> Option<Point> {
        Some(self.report.bearing.as_ref()?.point)
    }

    /// The tuning to a chosen point, or else to the best estimate.
    pub fn tuning(&self, point: Option<Point>) -> Option<Tuning> {
        Some(
            self.data()
                .1
                .tuning(&self.counts, point.unwrap_or(self.point()?)),
        )
    }

    pub fn headline(&self) -> String {
        sentences::headline(&self.report, &self.floor(), self.job.settings().preset)
    }

    /// The sentence, the three panels of Kunz et al.'s Figure 2, and their numbers.
    pub fn overview(&self) -> Exhibit {
        let sentences = [Some(self.headline()), verdict_sentence(&self.report)];
        let tuning = self.tuning(None);
        let figures = tuning.iter().flat_map(|tuning| {
            [
                self.reference_field(tuning.point),
                Some(self.tuning_curve(tuning, None)),
                self.vector_field(tuning.point),
            ]
        });
        Exhibit::new(
            sentences
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" "),
            figures,
            [
                candidates_table(self),
                tuning.as_ref().map(|tuning| tuning_table(self, tuning)),
            ],
        )
    }

    /// The overview under the cell's name, without its long tables.
    pub fn printed(&self) -> Exhibit {
        let overview = self.overview();
        Exhibit {
            headline: overview
                .headline
                .map(|words| format!("{}: {words}", self.label)),
            tables: Vec::new(),
            ..overview
        }
    }

    /// One of the [`SECTIONS`], by the parts that it needs. `None` where they are absent.
    pub fn section(&self, parts: &[Part]) -> Option<Exhibit> {
        let exhibit = match parts.first() {
            Some(Part::Model) => self.model(),
            Some(Part::Distance) => self.distance(),
            Some(Part::Controls) => self.controls(),
            Some(Part::Spatial) => self.space(),
            Some(_) => self.task(),
            None => {
                let f_map = self.point().and_then(|point| self.f_map(point));
                Some(Exhibit {
                    figures: f_map.into_iter().chain(self.maps()).collect(),
                    ..Exhibit::default()
                })
            }
        };
        exhibit.map(|exhibit| exhibit.of(&self.label))
    }

    fn data(&self) -> (&Recording, &Session, &SpikeTrain) {
        self.job.cell(self.index)
    }
}
