//! `mechc build`.

use std::path::Path;

use super::check;
use super::fault::{CommandResult, shown};
use super::output::Folder;
use super::terminal::Terminal;
use crate::compilation::{Compilation, Status};
use crate::phrase::phrase;
use crate::render::MAIN_FILE;

/// Prints the verdicts, and writes the spec's own folder in the folder `output`.
pub fn run(compilation: &Compilation, output: &Path, terminal: &Terminal) -> CommandResult<Status> {
    let status = check::print_verdicts(compilation, terminal);
    if status == Status::Error {
        return Ok(status);
    }

    // Rendering is slow, so a folder that cannot be had is found out first.
    let folder = Folder::claim(output, &compilation.spec)?;
    let files = compilation.render()?;
    folder.write(&files)?;

    terminal.say(phrase!(
        "wrote {report} and {others} other files",
        report = shown(&folder.path.join(MAIN_FILE)),
        others = files.len() - 1,
    ));
    Ok(status)
}
