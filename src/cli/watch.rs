//! `mechc watch`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify::{RecursiveMode, Watcher};

use super::terminal::Terminal;
use super::{BuildOptions, Outcome, build};
use crate::compilation::Compilation;
use crate::diagnostic::Diagnostic;

/// Editors save in several steps, so a build waits this long after a change.
const QUIET: Duration = Duration::from_millis(80);
/// Network drives send no events, so the files are also looked at this often.
const POLL: Duration = Duration::from_secs(2);

/// Builds until the process is stopped.
pub fn run(spec: &Path, options: &BuildOptions, terminal: &Terminal) -> Outcome {
    if !spec.is_file() {
        return build(&terminal.compile(spec, &options.solving), options, terminal);
    }
    let (sender, events) = mpsc::channel();
    let notice = move |event: notify::Result<notify::Event>| {
        if !event.is_ok_and(|event| event.kind.is_access()) {
            _ = sender.send(());
        }
    };
    let mut watcher = notify::recommended_watcher(notice)
        .map_err(|error| Diagnostic::error(None, format!("cannot watch for changes: {error}")))?;
    let mut watched = BTreeSet::new();
    loop {
        let compilation = terminal.compile(spec, &options.solving);
        if let Err(error) = build(&compilation, options, terminal) {
            terminal.fail(&error);
        }
        // Folders are watched, because an editor that saves by renaming would end a watch on the file.
        for folder in folders(&compilation) {
            if !watched.contains(&folder)
                && watcher.watch(&folder, RecursiveMode::NonRecursive).is_ok()
            {
                watched.insert(folder);
            }
        }
        terminal.print("waiting for changes; stop with Ctrl-C\n");
        while !compilation.design.inputs.have_changed() {
            _ = events.recv_timeout(POLL);
            std::thread::sleep(QUIET);
            events.try_iter().for_each(drop);
        }
    }
}

fn folders(compilation: &Compilation) -> Vec<PathBuf> {
    let paths = compilation
        .design
        .inputs
        .all()
        .into_iter()
        .map(|(path, file)| file.map_or(path, |file| file.identity.clone()));
    paths
        .filter_map(|path| Some(std::path::absolute(path).ok()?.parent()?.to_owned()))
        .collect()
}
