//! The command line: arguments, files, the terminal and the exit status.

mod explain;
mod output;
mod swap;
mod terminal;
mod watch;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::compilation::{Compilation, Status};
use crate::data::{self, Inputs};
use crate::diagnostic::{Diagnostic, counted};
use crate::limits;
use crate::phrase::phrase;
use crate::render::snapshot::Snapshot;
use crate::render::{MAIN_FILE, verdicts};
use terminal::Terminal;

/// A compiler for machine design: from a .mech spec to a checked calculation report with drawings.
#[derive(Parser)]
#[command(
    name = "mechc",
    version,
    after_help = "Exit status: 0 all requirements hold, 1 one fails, a snapshot differs or a warning is denied, 2 an error."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve specs and write their reports, drawings and data
    Build {
        #[arg(required = true, value_name = "SPEC")]
        specs: Vec<PathBuf>,
        #[command(flatten)]
        options: BuildOptions,
    },
    /// Solve specs and print the verdicts, writing nothing
    Check {
        #[arg(required = true, value_name = "SPEC")]
        specs: Vec<PathBuf>,
        /// Print the results of one spec as JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        solving: SolveOptions,
    },
    /// Compare each spec's results with the .snap file beside it
    Snapshot {
        #[arg(required = true, value_name = "SPEC")]
        specs: Vec<PathBuf>,
        /// Record the present results
        #[arg(long)]
        update: bool,
        #[command(flatten)]
        solving: SolveOptions,
    },
    /// Build a spec again whenever it or a file that it reads changes
    Watch {
        spec: PathBuf,
        #[command(flatten)]
        options: BuildOptions,
    },
    /// Print a small working spec to start from
    New { kind: String },
    /// Print the kinds of block, or one kind's fields, outputs and method, or the `units`
    Explain {
        kind: Option<String>,
        /// Print it as a Markdown page
        #[arg(long)]
        markdown: bool,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
struct SolveOptions {
    /// Override a top-level `let`, as in --set "n = 320 rpm"
    #[arg(long, value_name = "NAME = VALUE")]
    set: Vec<String>,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Args)]
struct BuildOptions {
    /// The folder in which each spec gets a folder of its name
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    output: PathBuf,
    #[command(flatten)]
    solving: SolveOptions,
}

type Outcome<T = Status> = Result<T, Box<Diagnostic>>;

/// Runs `mechc` with the arguments of the process.
pub fn run() -> ExitCode {
    let (command, terminal) = (Arguments::parse().command, Terminal::new());
    let status = dispatch(command, &terminal).unwrap_or_else(|error| terminal.fail(&error));
    ExitCode::from(match status.max(terminal.status()) {
        Status::Passed => 0,
        Status::Failed => 1,
        Status::Error => 2,
    })
}

fn dispatch(command: Command, terminal: &Terminal) -> Outcome {
    let each = |specs: &[PathBuf], action: &dyn Fn(&Path) -> Outcome| {
        Ok(specs
            .iter()
            .map(|spec| action(spec).unwrap_or_else(|error| terminal.fail(&error)))
            .max()
            .unwrap_or(Status::Passed))
    };
    let print = |text: &str| {
        terminal.print(text);
        Ok(Status::Passed)
    };
    match command {
        Command::Build { specs, options } => {
            output::check_names(&specs)?;
            each(&specs, &|spec| {
                build(
                    &terminal.compile(spec, &options.solving),
                    &options,
                    terminal,
                )
            })
        }
        Command::Check {
            specs,
            json: false,
            solving,
        } => each(&specs, &|spec| {
            Ok(announce(&terminal.compile(spec, &solving), terminal))
        }),
        Command::Check { specs, .. } if specs.len() > 1 => {
            Err(Diagnostic::error(None, "`--json` takes one spec")
                .hint("run it once for each spec")
                .into())
        }
        Command::Check { specs, solving, .. } => each(&specs, &|spec| {
            let compilation = terminal.compile(spec, &solving);
            terminal.print(&compilation.results_json());
            Ok(compilation.status())
        }),
        Command::Snapshot {
            specs,
            update,
            solving,
        } => each(&specs, &|spec| {
            snapshot(&terminal.compile(spec, &solving), update, terminal)
        }),
        Command::Watch { spec, options } => watch::run(&spec, &options, terminal),
        Command::New { kind } => print(explain::machine(&kind)?.starter),
        Command::Explain { kind, markdown } => print(&explain::page(kind.as_deref(), markdown)?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "mechc", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

/// Prints the verdicts, unless there are errors.
fn announce(compilation: &Compilation, terminal: &Terminal) -> Status {
    if compilation.status() != Status::Error {
        terminal.print(&format!(
            "{}\n{}",
            compilation.spec.display(),
            verdicts::show(&compilation.design, terminal.has_colour())
        ));
    }
    compilation.status()
}

fn build(compilation: &Compilation, options: &BuildOptions, terminal: &Terminal) -> Outcome {
    let status = announce(compilation, terminal);
    if status != Status::Error {
        let folder = output::Folder::claim(&options.output, &compilation.spec)?;
        let files = compilation.render()?;
        folder.write(&files)?;
        terminal.print(&format!(
            "wrote {} and {} other files\n",
            folder.path.join(MAIN_FILE).display(),
            files.len() - 1
        ));
    }
    Ok(status)
}

fn snapshot(compilation: &Compilation, update: bool, terminal: &Terminal) -> Outcome {
    if compilation.status() == Status::Error {
        return Ok(Status::Error);
    }
    let (path, now) = (
        compilation.spec.with_extension("snap"),
        Snapshot::of(&compilation.design),
    );
    let say = |words: &str| terminal.print(&format!("{}: {words}\n", path.display()));
    if !path.metadata().is_ok_and(|file| file.len() > 0) {
        if update {
            output::replace(&path, now.text().as_bytes())?;
        }
        say(if update {
            "recorded"
        } else {
            "missing; record it with `mechc snapshot --update`"
        });
        return Ok(if update {
            Status::Passed
        } else {
            Status::Failed
        });
    }
    let file = Inputs::default()
        .read(&path, limits::DATA_BYTES)
        .map_err(|problem| problem.at(None))?;
    let stored = data::decode(&file.bytes).map_err(|problem| problem.in_file(&path).at(None))?;
    let review = now.review(&stored).map_err(|why| {
        let path = path.display().to_string();
        Diagnostic::error(None, phrase!("cannot read `{path}`: {why}", path, why))
            .hint("mend it, or delete it and record it again with `--update`")
    })?;
    if update && (review.offered > 0 || !review.changes.is_empty()) {
        output::replace(&path, review.text.as_bytes())?;
    }
    if review.changes.is_empty() {
        let offered = counted(review.offered, "line");
        say(&match (review.offered, update) {
            (0, _) => "unchanged".into(),
            (_, true) => {
                format!("unchanged; added {offered} for the outputs that mechc now offers")
            }
            (_, false) => format!(
                "unchanged; `--update` would add {offered} for the outputs that mechc now offers"
            ),
        });
        return Ok(Status::Passed);
    }
    say(if update {
        "updated"
    } else {
        "differs; if this is meant, record it with `mechc snapshot --update`"
    });
    review.changes.iter().for_each(|change| {
        terminal.print(&format!(
            "  {}\n",
            crate::render::messages::printable(&change.to_string())
        ))
    });
    Ok(if update {
        Status::Passed
    } else {
        Status::Failed
    })
}
