//! Standard output and error. Colour and progress appear only on a terminal.

use std::cell::Cell;
use std::env;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};
use std::path::Path;

use super::arguments::SolveOptions;
use super::fault::{CommandResult, shown};
use super::progress::SweepBar;
use crate::compilation::{Compilation, Status};
use crate::diagnostic::{Diagnostic, Sources};
use crate::phrase::{Medium, Phrase, counted, phrase};
use crate::render::{Colouring, messages};

pub struct Terminal {
    wants_colour: bool,
    has_lost_output: Cell<bool>,
    has_denied_warnings: Cell<bool>,
}

impl Terminal {
    pub fn new() -> Self {
        let refuses_colour = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self {
            wants_colour: !refuses_colour && !is_dumb,
            has_lost_output: Cell::new(false),
            has_denied_warnings: Cell::new(false),
        }
    }

    /// How to colour what goes to standard output.
    pub fn colouring(&self) -> Colouring {
        self.colouring_of(stdout())
    }

    fn colouring_of(&self, stream: impl IsTerminal) -> Colouring {
        if self.wants_colour && stream.is_terminal() {
            Colouring::Coloured
        } else {
            Colouring::Plain
        }
    }

    /// An error if output was lost, as on a full disk, and a failure if a warning was denied.
    pub fn status(&self) -> Status {
        if self.has_lost_output.get() {
            Status::Error
        } else if self.has_denied_warnings.get() {
            Status::Failed
        } else {
            Status::Passed
        }
    }

    /// Writes a text to standard output as it is.
    pub fn print(&self, text: &str) {
        let mut output = stdout();
        let written = output.write_all(text.as_bytes());
        let Err(error) = written.and_then(|()| output.flush()) else {
            return;
        };

        // A closed pipe, as with `| head`, is no error. Any other loss is reported once.
        if error.kind() == ErrorKind::BrokenPipe || self.has_lost_output.get() {
            return;
        }
        self.has_lost_output.set(true);
        let reason = error.kind().to_string();
        let message = phrase!("cannot write the output: {reason}", reason);
        self.show(&Diagnostic::error(None, message), &Sources::default());
    }

    /// Writes one line to standard output.
    pub fn say(&self, line: impl Into<Phrase>) {
        self.print(&(line.into().render(Medium::Terminal) + "\n"));
    }

    /// Shows the error in which a command ended, if it did, and gives the command's status.
    pub fn show_if_error(&self, result: CommandResult<Status>) -> Status {
        result.unwrap_or_else(|error| {
            self.show(&error, &Sources::default());
            Status::Error
        })
    }

    /// Solves a spec, and shows its errors and warnings.
    pub fn compile(&self, spec: &Path, options: &SolveOptions) -> Compilation {
        let bar = SweepBar::new();
        let progress = |sweep: &str, done, total| bar.show(sweep, done, total);
        let compilation = Compilation::with_progress(spec, &options.set, &progress);
        bar.clear();

        let design = &compilation.design;
        for diagnostic in &design.diagnostics {
            self.show(diagnostic, &design.sources);
        }

        let errors = design.errors().count();
        if errors > 0 {
            complain(phrase!(
                "{spec}: {errors}",
                spec = shown(spec),
                errors = counted(errors, "error"),
            ));
        } else {
            self.deny_warnings(spec, design.warnings().count(), options);
        }
        compilation
    }

    /// Shows warnings that arose after the spec was solved.
    pub fn warn(&self, compilation: &Compilation, warnings: &[Diagnostic], options: &SolveOptions) {
        for warning in warnings {
            self.show(warning, &compilation.design.sources);
        }
        self.deny_warnings(&compilation.spec, warnings.len(), options);
    }

    /// Counts them as a failure, if the options say so.
    fn deny_warnings(&self, spec: &Path, count: usize, options: &SolveOptions) {
        if options.deny_warnings && count > 0 {
            complain(phrase!(
                "{spec}: {warnings}, which `--deny-warnings` counts as a failure",
                spec = shown(spec),
                warnings = counted(count, "warning"),
            ));
            self.has_denied_warnings.set(true);
        }
    }

    fn show(&self, diagnostic: &Diagnostic, sources: &Sources) {
        let text = messages::show(diagnostic, sources, self.colouring_of(stderr()));
        _ = writeln!(stderr(), "{text}");
    }
}

/// Writes one line to standard error. If that fails, there is nowhere left to say so.
fn complain(line: Phrase) {
    _ = writeln!(stderr(), "{}", line.render(Medium::Terminal));
}
