//! One spec from its text to its outputs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::design::{Design, Progress};
use crate::diagnostic::Diagnostic;
use crate::render::{self, Colouring, Files, json, messages};
use crate::{compose, limits, machines};

/// How a spec fared, from best to worst. The command line exits with 0, 1 and 2 for these.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// All requirements hold.
    Passed,
    /// A requirement fails, or no design meets them all.
    Failed,
    /// The spec or its data is wrong.
    Error,
}

/// Why a compilation has no files. It prints as the command line would print it.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// A solved spec.
pub struct Compilation {
    pub(crate) spec: PathBuf,
    pub(crate) design: Design,
}

impl Compilation {
    /// Reads and solves a spec. Each override is written as for `--set`: `"n = 320 rpm"`.
    pub fn new(spec: impl AsRef<Path>, overrides: &[&str]) -> Self {
        let overrides: Vec<String> = overrides.iter().map(|&text| text.to_owned()).collect();
        let ignore_progress: Progress = &|_, _, _| {};
        Self::with_progress(spec.as_ref(), &overrides, ignore_progress)
    }

    pub(crate) fn with_progress(spec: &Path, overrides: &[String], progress: Progress) -> Self {
        Self {
            spec: spec.to_owned(),
            design: on_workers(|| Design::solve(spec, overrides, machines::ALL, progress)),
        }
    }

    pub fn status(&self) -> Status {
        if self.design.has_errors() {
            Status::Error
        } else if self.design.passed() {
            Status::Passed
        } else {
            Status::Failed
        }
    }

    /// The errors and warnings, as the command line prints them without colour.
    pub fn messages(&self) -> String {
        let diagnostics = self.design.diagnostics.iter();
        diagnostics
            .map(|diagnostic| self.show(diagnostic) + "\n")
            .collect()
    }

    /// The text of `results.json`. It exists after an error too.
    pub fn results_json(&self) -> String {
        json::results(&self.design)
    }

    /// The files that `mechc build` writes, by their paths below the spec's output folder.
    /// Without the feature `pdf`, `report.pdf` is not among them.
    pub fn files(&self) -> Result<BTreeMap<String, Vec<u8>>, Error> {
        if self.design.has_errors() {
            return Err(Error(self.messages()));
        }
        let rendered = self.render().map_err(|error| Error(self.show(&error)))?;
        Ok(rendered.files)
    }

    /// The files of a spec that has no errors.
    pub(crate) fn render(&self) -> Result<Rendered, Box<Diagnostic>> {
        let report = on_workers(|| compose::report(&self.design, &self.spec));
        let mut files = on_workers(|| render::files(&report))?;
        files.insert("results.json".into(), self.results_json().into_bytes());
        Ok(Rendered {
            files,
            warnings: report.discrepancies,
        })
    }

    fn show(&self, diagnostic: &Diagnostic) -> String {
        messages::show(diagnostic, &self.design.sources, Colouring::Plain)
    }
}

pub(crate) struct Rendered {
    pub files: Files,
    /// What came to light only as the report was built.
    pub warnings: Vec<Diagnostic>,
}

/// Runs on threads whose stacks hold the deepest expression that the limits allow.
fn on_workers<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
        let builder = ThreadPoolBuilder::new().stack_size(limits::STACK_BYTES);
        builder.build().ok()
    });

    // Where no thread can be started, the caller's own has to do.
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
