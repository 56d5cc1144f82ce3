//! A solved design to a report. It knows no machine kind.
//!
//! `summary` makes page one, `body` all that follows in the order of the spec, and `appendix` the
//! end.

mod appendix;
mod block;
mod body;
mod bounds;
mod cells;
mod composer;
mod curves;
mod file_names;
mod formulas;
mod listing;
mod neighbourhood;
mod search;
mod statements;
mod steps;
mod summary;
mod sweep;
mod variants;

use std::path::Path;

use crate::data::file_name;
use crate::design::Design;
use crate::drawing::{Document, Framed, Sheet};
use crate::report::{DataFile, Report};
use composer::Composer;
use file_names::FileNames;

/// The report of a design that has no errors.
pub fn report(design: &Design, spec: &Path) -> Report {
    let composer = Composer::new(design);
    let mut body = composer.body();
    appendix::add(design, spec, &mut body);

    let mut document = body.document.unwrap_or_default();
    if document.title.trim().is_empty() {
        let stem = spec.file_stem().unwrap_or_default();
        document.title = stem.to_string_lossy().into_owned();
    }

    Report {
        sheets: framed(body.sheets, &document),
        document,
        spec: file_name(spec),
        passed: composer.passed(),
        verdict: composer.verdict(),
        summary: composer.summary().items,
        body: body.items,
        data: with_distinct_names(body.data),
        discrepancies: body.discrepancies,
    }
}

/// The sheets in their frames, numbered from 1, and each with a file name of its own.
fn framed(sheets: Vec<Sheet>, document: &Document) -> Vec<Framed> {
    let mut names = FileNames::default();
    let mut framed = Vec::new();
    for (number, mut sheet) in (1..).zip(sheets) {
        sheet.name = names.claim(&sheet.name);
        framed.push(sheet.framed(document, number));
    }
    framed
}

fn with_distinct_names(mut files: Vec<DataFile>) -> Vec<DataFile> {
    let mut names = FileNames::default();
    for file in &mut files {
        file.name = names.claim(&file.name);
    }
    files
}
