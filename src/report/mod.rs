//! A report as plain data: text, formulas, tables, charts and drawings.

mod chart;
mod math;
mod output;
mod section;
mod table;
mod text;

pub use chart::{Axis, Chart, Limit, Look, Series, Size};
pub use math::{Math, Var, var};
pub use output::{Claim, OutputId, OutputName, Pick};
pub use section::{Item, Section, Step};
pub use table::{Cell, Column, DataFile, Datum, Table};
pub use text::{Run, Text};

use crate::drawing::{Document, Framed};
use crate::phrase::Phrase;
use crate::units::{Measure, Quantity};

pub struct Report {
    pub document: Document,
    /// The name of the spec's file.
    pub spec: String,
    /// Absent if nothing is required.
    pub passed: Option<bool>,
    /// The verdict in a sentence.
    pub verdict: Phrase,
    /// What stands on page one, before the contents.
    pub summary: Vec<Item>,
    pub body: Vec<Item>,
    pub sheets: Vec<Framed>,
    pub data: Vec<DataFile>,
    /// The steps that differ from the outputs that they show. Each is marked in its place too.
    #[cfg_attr(
        not(test),
        expect(dead_code, reason = "the tests require that there are none")
    )]
    pub discrepancies: Vec<Phrase>,
}

/// The unit in which a row of numbers shows.
#[derive(Debug, Clone, Copy)]
pub enum Shown {
    /// The one that suits their size.
    As(Measure),
    /// That of this quantity.
    Like(Quantity),
}

impl Shown {
    /// A quantity in the unit for numbers up to `peak`.
    pub fn pattern(self, peak: f64) -> Quantity {
        match self {
            Self::As(measure) => measure.of(peak),
            Self::Like(quantity) => quantity.with(peak).pinned(),
        }
    }
}

impl From<Measure> for Shown {
    fn from(measure: Measure) -> Self {
        Self::As(measure)
    }
}

impl From<Quantity> for Shown {
    fn from(quantity: Quantity) -> Self {
        Self::Like(quantity)
    }
}
