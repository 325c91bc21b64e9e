//! The figures, tables and sentences of single cells.

mod lattice;
mod maps;
mod sentences;
mod tables;

pub use sentences::{headline, verdict_sentence};
pub use tables::{candidates_table, cells_table, tuning_table};

use super::{Figure, recording::Floor};
use crate::cells::{Counts, Session, Tuning};
use crate::data::{Recording, SpikeTrain};
use crate::jobs::cells::{CellReport, CellsJob};
use std::sync::Arc;

/// One cell's results together with its data, from which each of its figures can be made. A figure
/// is `None` where the result that it shows is absent.
#[derive(Clone)]
pub struct CellFigures {
    job: Arc<CellsJob>,
    index: usize,
    report: Arc<CellReport>,
    counts: Arc<Counts>,
}

/// Equal when they would draw the same figures.
impl PartialEq for CellFigures {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.job, &other.job)
            && self.index == other.index
            && self.report == other.report
    }
}

impl CellFigures {
    /// `index` is the cell's place in the job's report.
    pub fn new(job: &Arc<CellsJob>, index: usize, report: &CellReport) -> Self {
        let (_, session, cell) = job.cell(index);
        Self {
            job: job.clone(),
            index,
            report: Arc::new(report.clone()),
            counts: Arc::new(session.bins().count(cell)),
        }
    }

    pub fn report(&self) -> &CellReport {
        &self.report
    }

    pub fn floor(&self) -> Floor {
        Floor::of(self.data().0)
    }

    /// The tuning to a chosen point, or else to the best estimate.
    pub fn tuning(&self, point: Option<[f64; 2]>) -> Option<Tuning> {
        let best = self.report.bearing.as_ref()?.point;
        Some(self.data().1.tuning(&self.counts, point.unwrap_or(best)))
    }

    /// Every figure there is, at the best estimate of the reference point.
    pub fn all(&self) -> Vec<Figure> {
        let at_point = self.tuning(None).map(|tuning| {
            [
                self.reference_field(tuning.point),
                Some(self.tuning_curve(&tuning, None)),
                self.vector_field(tuning.point),
                self.f_map(tuning.point),
            ]
        });
        let maps = [
            Some(self.spike_path()),
            Some(self.rate_map()),
            self.heading_curve(),
        ];
        at_point
            .into_iter()
            .flatten()
            .chain(maps)
            .flatten()
            .collect()
    }

    fn data(&self) -> (&Recording, &Session, &SpikeTrain) {
        self.job.cell(self.index)
    }
}
