//! A report as plain data: text, formulas, tables, charts and drawings.

mod chart;
mod data_file;
mod math;
mod math_parsing;
mod output;
mod section;
mod shown;
mod table;
mod text;

pub use chart::{Axis, Chart, Limit, Look, Mark, Orientation, Series, Size};
pub use data_file::{Data, DataColumn, DataFile};
pub use math::{Math, Var, var};
pub use output::{OutputId, OutputName, Pick};
pub use section::{Item, Section, Step};
pub use shown::{Shown, percent_sign, percentage, unit_of};
pub use table::{Cell, Column, Content, Table};
pub use text::{Run, Text};

use crate::diagnostic::Diagnostic;
use crate::drawing::{Document, Framed};
use crate::phrase::Phrase;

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
    pub discrepancies: Vec<Diagnostic>,
}
