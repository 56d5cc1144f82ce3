//! `mechc build`.

use super::arguments::BuildOptions;
use super::check;
use super::fault::{CommandResult, shown};
use super::output::Folder;
use super::terminal::Terminal;
use crate::compilation::{Compilation, Rendered, Status};
use crate::phrase::phrase;
use crate::render::MAIN_FILE;

/// Prints the verdicts, and writes the spec's own folder in the output folder.
pub fn run(
    compilation: &Compilation,
    options: &BuildOptions,
    terminal: &Terminal,
) -> CommandResult<Status> {
    let status = check::print_verdicts(compilation, terminal);
    if status == Status::Error {
        return Ok(status);
    }

    // Rendering is slow, so a folder that cannot be had is found out first.
    let folder = Folder::claim(&options.output, &compilation.spec)?;
    let Rendered { files, warnings } = compilation.render()?;
    terminal.warn(compilation, &warnings, &options.solving);
    folder.write(&files)?;

    terminal.say(phrase!(
        "wrote {report} and {others} other files",
        report = shown(&folder.path.join(MAIN_FILE)),
        others = files.len() - 1,
    ));
    Ok(status)
}
