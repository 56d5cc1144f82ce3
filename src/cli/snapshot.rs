//! `mechc snapshot`.

use std::path::Path;

use super::fault::{CommandResult, fault, shown};
use super::output;
use super::terminal::Terminal;
use crate::compilation::{Compilation, Status};
use crate::data::{self, Inputs};
use crate::limits;
use crate::phrase::{Medium, Phrase, counted, phrase};
use crate::render::messages::printable;
use crate::render::snapshot::{Review, Snapshot};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Compare,
    /// Compares, and then records the present results.
    Update,
}

/// What became of a record.
struct Finding {
    status: Status,
    summary: Phrase,
    /// One line for each value that changed.
    changes: Vec<Phrase>,
}

/// Compares the results with the record beside the spec.
pub fn run(compilation: &Compilation, mode: Mode, terminal: &Terminal) -> CommandResult<Status> {
    if compilation.status() == Status::Error {
        return Ok(Status::Error);
    }

    let path = compilation.spec.with_extension("snap");
    let snapshot = Snapshot::of(&compilation.design);
    let is_recorded = path.metadata().is_ok_and(|file| file.len() > 0);
    let finding = if is_recorded {
        with_record(&snapshot, &path, mode)?
    } else {
        without_record(&snapshot, &path, mode)?
    };

    terminal.say(phrase!(
        "{path}: {summary}",
        path = shown(&path),
        summary = finding.summary
    ));
    for change in &finding.changes {
        let line = printable(&change.render(Medium::Terminal));
        terminal.print(&format!("  {line}\n"));
    }
    Ok(finding.status)
}

fn without_record(snapshot: &Snapshot, path: &Path, mode: Mode) -> CommandResult<Finding> {
    let (status, summary) = match mode {
        Mode::Compare => (
            Status::Failed,
            "missing; record it with `mechc snapshot --update`",
        ),
        Mode::Update => {
            output::replace(path, snapshot.text().as_bytes())?;
            (Status::Passed, "recorded")
        }
    };
    Ok(Finding {
        status,
        summary: summary.into(),
        changes: Vec::new(),
    })
}

fn with_record(snapshot: &Snapshot, path: &Path, mode: Mode) -> CommandResult<Finding> {
    let review = review(snapshot, path)?;
    let differs = !review.changes.is_empty();
    if mode == Mode::Update && (differs || review.newly_offered > 0) {
        output::replace(path, review.text.as_bytes())?;
    }

    let (status, summary) = match mode {
        _ if !differs => (Status::Passed, unchanged(review.newly_offered, mode)),
        Mode::Update => (Status::Passed, "updated".into()),
        Mode::Compare => {
            let summary = "differs; if this is meant, record it with `mechc snapshot --update`";
            (Status::Failed, summary.into())
        }
    };
    Ok(Finding {
        status,
        summary,
        changes: review.changes,
    })
}

fn review(snapshot: &Snapshot, path: &Path) -> CommandResult<Review> {
    let file = Inputs::default()
        .read(path, limits::DATA_BYTES)
        .map_err(|problem| problem.at(None))?;
    let stored = data::decode(&file.bytes).map_err(|problem| problem.in_file(path).at(None))?;

    snapshot.review(&stored).map_err(|reason| {
        let message = phrase!("cannot read `{path}`: {reason}", path = shown(path), reason);
        fault(
            message,
            "mend it, or delete it and record it again with `--update`",
        )
    })
}

/// The summary for a record that is still true, but may lack some lines.
fn unchanged(lacking: usize, mode: Mode) -> Phrase {
    if lacking == 0 {
        return "unchanged".into();
    }

    let lines = counted(lacking, "line");
    match mode {
        Mode::Update => phrase!(
            "unchanged; added {lines} for the outputs that mechc now offers",
            lines
        ),
        Mode::Compare => phrase!(
            "unchanged; `--update` would add {lines} for the outputs that mechc now offers",
            lines
        ),
    }
}
