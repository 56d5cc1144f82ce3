//! The command line: arguments, files, the terminal and the exit status.

mod arguments;
mod build;
mod check;
mod explain;
mod fault;
mod manifest;
mod output;
mod page;
mod progress;
mod snapshot;
mod swap;
mod terminal;
mod watch;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use crate::compilation::Status;
use arguments::{Arguments, Command};
use fault::CommandResult;
use page::Format;
use terminal::Terminal;

/// Runs `mechc` with the arguments of the process.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let terminal = Terminal::new();
    let status = terminal.show_if_error(dispatch(arguments.command, &terminal));

    ExitCode::from(match status.max(terminal.status()) {
        Status::Passed => 0,
        Status::Failed => 1,
        Status::Error => 2,
    })
}

fn dispatch(command: Command, terminal: &Terminal) -> CommandResult<Status> {
    let print = |text: &str| {
        terminal.print(text);
        Ok(Status::Passed)
    };

    match command {
        Command::Build { specs, options } => {
            output::check_names(&specs)?;
            Ok(worst_of(&specs, |spec| {
                let compilation = terminal.compile(spec, &options.solving);
                terminal.show_if_error(build::run(&compilation, &options, terminal))
            }))
        }
        Command::Check {
            specs,
            json: false,
            solving,
        } => Ok(worst_of(&specs, |spec| {
            let compilation = terminal.compile(spec, &solving);
            check::print_verdicts(&compilation, terminal)
        })),
        Command::Check {
            specs,
            json: true,
            solving,
        } => check::print_json(&specs, &solving, terminal),
        Command::Snapshot {
            specs,
            update,
            solving,
        } => {
            let mode = if update {
                snapshot::Mode::Update
            } else {
                snapshot::Mode::Compare
            };
            Ok(worst_of(&specs, |spec| {
                let compilation = terminal.compile(spec, &solving);
                terminal.show_if_error(snapshot::run(&compilation, mode, terminal))
            }))
        }
        Command::Watch { spec, options } => watch::run(&spec, &options, terminal),
        Command::New { kind } => print(explain::find_machine(&kind)?.starter),
        Command::Explain { kind, markdown } => {
            let format = if markdown {
                Format::Markdown
            } else {
                Format::Plain
            };
            print(&explain::text(kind.as_deref(), format)?)
        }
        Command::Completions { shell } => print(&completion_script(shell)),
    }
}

/// Works through all the specs, however each fares, and gives the worst status.
fn worst_of(specs: &[PathBuf], action: impl Fn(&Path) -> Status) -> Status {
    let statuses = specs.iter().map(|spec| action(spec));
    statuses.max().unwrap_or(Status::Passed)
}

fn completion_script(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "mechc", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
