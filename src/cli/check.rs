//! `mechc check`.

use std::path::PathBuf;

use super::arguments::SolveOptions;
use super::fault::{CommandResult, fault, shown};
use super::terminal::Terminal;
use crate::compilation::{Compilation, Status};
use crate::render::verdicts;

/// Prints the spec's path and its verdicts, unless it has errors.
pub fn print_verdicts(compilation: &Compilation, terminal: &Terminal) -> Status {
    let status = compilation.status();
    if status != Status::Error {
        terminal.say(shown(&compilation.spec));
        terminal.print(&verdicts::show(&compilation.design, terminal.colouring()));
    }
    status
}

pub fn print_json(
    specs: &[PathBuf],
    options: &SolveOptions,
    terminal: &Terminal,
) -> CommandResult<Status> {
    let [spec] = specs else {
        return Err(fault(
            "`--json` takes one spec",
            "run it once for each spec",
        ));
    };

    let compilation = terminal.compile(spec, options);
    terminal.print(&compilation.results_json());
    Ok(compilation.status())
}
