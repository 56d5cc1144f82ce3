//! Faults of a file, which have no place in a spec until their caller gives them one.

use std::path::Path;

use super::request::Setting;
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
    pub field: Option<Setting>,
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

    pub(super) fn uncalculated(column: Phrase) -> Self {
        Self::new(
            phrase!("the formula in column {column} has no stored value", column),
            "open the workbook in a spreadsheet program, have it calculated, and save it",
        )
    }

    pub fn in_row(self, row: u32) -> Self {
        Self {
            row: Some(row),
            ..self
        }
    }

    pub(super) fn of_field(self, field: Setting) -> Self {
        Self {
            field: Some(field),
            ..self
        }
    }

    /// Puts the file and the row before the message.
    pub fn in_file(self, path: &Path) -> Self {
        let file = file_name(path);
        let fault = &self.message;
        let message = match self.row {
            Some(row) => phrase!("`{file}`, row {row}: {fault}", file, row, fault),
            None => phrase!("`{file}`: {fault}", file, fault),
        };
        Self { message, ..self }
    }

    /// As an error at a place in a spec.
    pub fn at(self, span: impl Into<Option<Span>>) -> Diagnostic {
        Diagnostic::error(span, self.message).hint(self.hint)
    }
}

/// What the user calls a file: its name without its folder.
pub fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}
