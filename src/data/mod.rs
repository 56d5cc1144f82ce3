//! A user's files to text and numbers.

mod columns;
mod delimited;
mod display;
mod grid;
mod heading;
mod inputs;
mod layout;
mod number;
mod package;
mod records;
mod request;
mod selection;
mod table;
mod text;
mod workbook;

use std::path::Path;

pub use columns::{Column, Columns};
pub use inputs::{Inputs, beside, file_name};
pub use request::{Request, Selector};
pub use text::decode;

use crate::diagnostic::{Diagnostic, Span};
use crate::phrase::{Phrase, phrase};

/// What is wrong with a file, or doubtful in it.
#[derive(Debug, Clone)]
pub struct Problem {
    pub message: Phrase,
    pub hint: Phrase,
    /// The line of a text, or the row of a sheet.
    pub row: Option<u32>,
    /// The field of the `curve` that is at fault, if it is not `file`.
    pub field: Option<&'static str>,
}

impl Problem {
    pub fn new(message: impl Into<Phrase>, hint: impl Into<Phrase>) -> Self {
        Self {
            message: message.into(),
            hint: hint.into(),
            row: None,
            field: None,
        }
    }

    fn uncalculated(column: &str) -> Self {
        Self::new(
            format!("the formula in column {column} has no stored value"),
            "open the workbook in a spreadsheet program, have it calculated, and save it",
        )
    }

    pub fn in_row(self, row: u32) -> Self {
        Self {
            row: Some(row),
            ..self
        }
    }

    fn of_field(self, field: &'static str) -> Self {
        Self {
            field: Some(field),
            ..self
        }
    }

    /// Puts the file and the row before the message.
    pub fn in_file(self, path: &Path) -> Self {
        let file = file_name(path);
        let message = match self.row {
            Some(row) => phrase!(
                "`{file}`, row {row}: {fault}",
                file,
                row,
                fault = self.message
            ),
            None => phrase!("`{file}`: {fault}", file, fault = self.message),
        };
        Self { message, ..self }
    }

    pub fn at(self, span: impl Into<Option<Span>>) -> Diagnostic {
        Diagnostic::error(span, self.message).hint(self.hint)
    }
}
