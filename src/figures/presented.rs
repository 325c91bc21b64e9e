//! What every report can say of itself, without its job or its files.

use super::words::number;
use super::{Exhibit, answers, cells, lab, methods, scans, voxels};
use crate::jobs::{self, Analysis, Recipe};
use serde::{Deserialize, Deserializer};

pub trait Presented: Send + Sync {
    fn recipe(&self) -> &Recipe;

    fn warnings(&self) -> Vec<String>;

    /// The main result first.
    fn exhibits(&self) -> Vec<Exhibit>;

    /// A paragraph for a paper, from the settings that were used, and the sources that it cites.
    fn methods(&self) -> methods::Methods;
}

/// Reads a saved report of this analysis.
pub fn read_report<'de, D: Deserializer<'de>>(
    analysis: &Analysis,
    from: D,
) -> Result<Box<dyn Presented>, D::Error> {
    Ok(match analysis {
        Analysis::Cells(_) => Box::new(jobs::cells::Report::deserialize(from)?),
        Analysis::Decode(_) => Box::new(jobs::decode::Report::deserialize(from)?),
        Analysis::Scans(_) => Box::new(jobs::scans::Report::deserialize(from)?),
        Analysis::RingTurn(_) => Box::new(jobs::ring_turn::Report::deserialize(from)?),
        Analysis::RingLab(_) => Box::new(jobs::ring_lab::Report::deserialize(from)?),
        Analysis::RingAnswers(_) => Box::new(jobs::ring_answers::Report::deserialize(from)?),
    })
}

/// Implements the trait for a report that has a `recipe`, from its warnings, exhibits and methods.
macro_rules! presented {
    ($report:ty, $methods:path, |$own:ident| $warnings:expr, $exhibits:expr) => {
        impl Presented for $report {
            fn recipe(&self) -> &Recipe {
                &self.recipe
            }

            fn warnings(&self) -> Vec<String> {
                let $own = self;
                $warnings
            }

            fn exhibits(&self) -> Vec<Exhibit> {
                let $own = self;
                $exhibits
            }

            fn methods(&self) -> methods::Methods {
                $methods(self)
            }
        }
    };
}

presented!(
    jobs::cells::Report,
    methods::cells,
    |report| report.warnings.clone(),
    {
        let further = [
            cells::population(report),
            report.path_check.as_ref().map(cells::path_check),
        ];
        [Exhibit {
            tables: vec![cells::cells_table(report)],
            ..Exhibit::default()
        }]
        .into_iter()
        .chain(further.into_iter().flatten())
        .collect()
    }
);

presented!(
    jobs::decode::Report,
    methods::decode,
    |report| report.warnings.clone(),
    vec![voxels::decoding(report)]
);

presented!(
    jobs::ring_lab::Report,
    methods::ring_lab,
    |report| report.warnings(),
    {
        let mut exhibit = lab::exhibit(report);
        exhibit.tables.extend(lab::trials_table(report));
        vec![exhibit]
    }
);

presented!(
    jobs::ring_answers::Report,
    methods::ring_answers,
    |report| [report.warnings.clone(), answers::notes(report)].concat(),
    vec![answers::exhibit(report)]
);

presented!(
    jobs::ring_turn::Report,
    methods::ring_turn,
    |_report| Vec::new(),
    {
        let words = |turn: &crate::ring::Turn| {
            format!(
                "The bump turned {}°. It is {}° wide, with a peak of {}.",
                number(turn.turned_deg, 2),
                number(turn.fwhm_deg, 1),
                number(turn.peak, 3)
            )
        };
        vec![Exhibit {
            headline: _report.turn.as_ref().map(words),
            ..Exhibit::default()
        }]
    }
);

presented!(
    jobs::scans::Report,
    methods::scans,
    |report| [&report.warnings[..], &report.problems].concat(),
    {
        [scans::exhibit(report)]
            .into_iter()
            .chain(report.subjects.iter().map(scans::slices))
            .collect()
    }
);
