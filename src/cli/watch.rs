//! `mechc watch`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::arguments::BuildOptions;
use super::build;
use super::fault::CommandResult;
use super::terminal::Terminal;
use crate::compilation::Status;
use crate::data::Inputs;
use crate::diagnostic::Diagnostic;
use crate::phrase::phrase;

/// Editors save in several steps, so a build waits this long after a change.
const QUIET: Duration = Duration::from_millis(80);
/// Network drives send no events, so the files are also looked at this often.
const POLL: Duration = Duration::from_secs(2);

/// Builds until the process is stopped.
pub fn run(spec: &Path, options: &BuildOptions, terminal: &Terminal) -> CommandResult<Status> {
    // A mistyped path ends in the error of a build, and is not waited for.
    if !spec.is_file() {
        let compilation = terminal.compile(spec, &options.solving);
        return build::run(&compilation, options, terminal);
    }

    let mut folders = FolderWatch::new()?;
    loop {
        let compilation = terminal.compile(spec, &options.solving);
        terminal.show_if_error(build::run(&compilation, options, terminal));

        let inputs = &compilation.design.inputs;
        folders.add(inputs);
        terminal.say("waiting for changes; stop with Ctrl-C");
        while !inputs.have_changed() {
            folders.wait();
        }
    }
}

/// Tells when it is worth looking at the files again.
struct FolderWatch {
    watcher: RecommendedWatcher,
    watched: BTreeSet<PathBuf>,
    events: Receiver<()>,
}

impl FolderWatch {
    fn new() -> CommandResult<Self> {
        let (sender, events) = mpsc::channel();
        let notice = move |event: notify::Result<Event>| {
            // Looking at the files is an access too, which must not lead to the next look.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                _ = sender.send(());
            }
        };

        let watcher = notify::recommended_watcher(notice).map_err(|error| {
            let reason = error.to_string();
            Diagnostic::error(None, phrase!("cannot watch for changes: {reason}", reason))
        })?;
        Ok(Self {
            watcher,
            watched: BTreeSet::new(),
            events,
        })
    }

    /// Folders are watched, because an editor that saves by renaming would end a watch on the file.
    fn add(&mut self, inputs: &Inputs) {
        for folder in folders_of(inputs) {
            if self.watched.contains(&folder) {
                continue;
            }
            let started = self.watcher.watch(&folder, RecursiveMode::NonRecursive);
            if started.is_ok() {
                self.watched.insert(folder);
            }
        }
    }

    /// Returns soon after an event in a folder, or when it is time to poll.
    fn wait(&self) {
        _ = self.events.recv_timeout(POLL);
        std::thread::sleep(QUIET);

        // One look serves all the events so far.
        self.events.try_iter().for_each(drop);
    }
}

/// The folders of all files that were asked for. That of a link is the folder of its target.
fn folders_of(inputs: &Inputs) -> impl Iterator<Item = PathBuf> {
    inputs.all().into_iter().filter_map(|(asked_path, file)| {
        let path = file.as_ref().map_or(&asked_path, |file| &file.identity);
        let absolute = std::path::absolute(path).ok()?;
        absolute.parent().map(Path::to_owned)
    })
}
