//! What the command line accepts. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

/// A compiler for machine design: from a .mech spec to a checked calculation report with drawings.
#[derive(Parser)]
#[command(
    name = "mechc",
    version,
    after_help = "Exit status: 0 all requirements hold, 1 one fails, a snapshot differs or a \
        warning is denied, 2 an error."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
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
pub struct SolveOptions {
    /// Override a top-level `let`, as in --set "n = 320 rpm"
    #[arg(long, value_name = "NAME = VALUE")]
    pub set: Vec<String>,
    /// Exit with 1 if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
}

#[derive(Args)]
pub struct BuildOptions {
    /// The folder in which each spec gets a folder of its name
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    pub output: PathBuf,
    #[command(flatten)]
    pub solving: SolveOptions,
}
