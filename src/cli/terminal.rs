//! Standard output and error. Colour and progress appear only on a terminal.

use std::cell::Cell;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::path::Path;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::SolveOptions;
use crate::compilation::{Compilation, Status};
use crate::diagnostic::{Diagnostic, Sources, counted};
use crate::render::messages;

/// How long a sweep runs before its bar appears.
const PATIENCE: Duration = Duration::from_millis(400);

pub struct Terminal {
    wants_colour: bool,
    has_lost_output: Cell<bool>,
    has_denied_warnings: Cell<bool>,
}

impl Terminal {
    pub fn new() -> Self {
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self {
            wants_colour: !is_plain,
            has_lost_output: Cell::new(false),
            has_denied_warnings: Cell::new(false),
        }
    }

    pub fn has_colour(&self) -> bool {
        self.wants_colour && stdout().is_terminal()
    }

    /// An error if output was lost, as on a full disk, and a failure if a warning was denied.
    pub fn status(&self) -> Status {
        match () {
            _ if self.has_lost_output.get() => Status::Error,
            _ if self.has_denied_warnings.get() => Status::Failed,
            _ => Status::Passed,
        }
    }

    /// A reader that has gone away wanted no more, so that loses nothing.
    pub fn print(&self, text: &str) {
        let written = stdout()
            .write_all(text.as_bytes())
            .and_then(|()| stdout().flush());
        if let Some(error) = written.err().filter(|error| {
            error.kind() != ErrorKind::BrokenPipe && !self.has_lost_output.replace(true)
        }) {
            self.fail(&Diagnostic::error(
                None,
                format!("cannot write the output: {}", error.kind()),
            ));
        }
    }

    fn show(&self, diagnostic: &Diagnostic, sources: &Sources) {
        _ = writeln!(
            stderr(),
            "{}",
            messages::show(
                diagnostic,
                sources,
                self.wants_colour && stderr().is_terminal()
            )
        );
    }

    /// Shows an error that has no place in a spec.
    pub fn fail(&self, error: &Diagnostic) -> Status {
        self.show(error, &Sources::default());
        Status::Error
    }

    /// Solves a spec, and shows its errors and warnings.
    pub fn compile(&self, spec: &Path, options: &SolveOptions) -> Compilation {
        let (bar, start, is_watched) = (OnceLock::new(), Instant::now(), stderr().is_terminal());
        let progress = |name: &str, done: usize, total: usize| {
            if is_watched && start.elapsed() > PATIENCE {
                let style = || {
                    ProgressStyle::with_template("sweep {msg} {wide_bar} {pos}/{len}")
                        .unwrap_or_else(|_| ProgressStyle::default_bar())
                };
                let bar = bar.get_or_init(|| ProgressBar::new(0).with_style(style()));
                if bar.message() != name {
                    bar.set_length(total as u64);
                    bar.set_message(name.to_owned());
                }
                bar.set_position(done as u64);
            }
        };
        let compilation = Compilation::with_progress(spec, &options.set, &progress);
        bar.get()
            .into_iter()
            .for_each(ProgressBar::finish_and_clear);
        let design = &compilation.design;
        design
            .diagnostics
            .iter()
            .for_each(|diagnostic| self.show(diagnostic, &design.sources));
        if design.has_errors() {
            let errors = design
                .diagnostics
                .iter()
                .filter(|diagnostic| diagnostic.is_error())
                .count();
            _ = writeln!(stderr(), "{}: {}", spec.display(), counted(errors, "error"));
        } else if options.deny_warnings && design.warnings().next().is_some() {
            let warnings = counted(design.warnings().count(), "warning");
            _ = writeln!(
                stderr(),
                "{}: {warnings}, which `--deny-warnings` counts as a failure",
                spec.display()
            );
            self.has_denied_warnings.set(true);
        }
        compilation
    }
}
