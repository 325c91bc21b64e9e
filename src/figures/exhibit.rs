//! A result as the page and the command show it.

use super::{Figure, Table};

/// What there is to show so far.
#[derive(Clone, Default)]
pub struct Exhibit {
    pub headline: Option<String>,
    pub figures: Vec<Figure>,
    /// Further figures of each trajectory, level or region, under its name.
    pub details: Vec<(String, Vec<Figure>)>,
    pub tables: Vec<Table>,
}

impl Exhibit {
    /// Leaves out what is absent.
    pub fn new(
        headline: impl Into<String>,
        figures: impl IntoIterator<Item = Option<Figure>>,
        tables: impl IntoIterator<Item = Option<Table>>,
    ) -> Self {
        Self {
            headline: Some(headline.into()),
            figures: figures.into_iter().flatten().collect(),
            details: Vec::new(),
            tables: tables.into_iter().flatten().collect(),
        }
    }

    /// Names whose figures and tables these are.
    pub fn of(mut self, subject: &str) -> Self {
        self.figures
            .iter_mut()
            .for_each(|figure| figure.subject = subject.to_owned());
        self.tables
            .iter_mut()
            .for_each(|table| table.title = format!("{subject} {}", table.title));
        self
    }
}
