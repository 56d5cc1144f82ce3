//! Writes a spec's output folder, so that a failure leaves the old files whole and nobody else's
//! are touched.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::fault::{CommandResult, fault, shown, unwritable};
use super::manifest::{self, Manifest};
use super::swap::{self, Change};
use crate::diagnostic::Diagnostic;
use crate::phrase::phrase;
use crate::render::Files;

/// The folder inside the output folder in which new files wait, and old ones are put aside.
const STAGING: &str = ".mechc-staging";

/// Rejects two specs that would share a folder, also where names ignore case.
pub fn check_names(specs: &[PathBuf]) -> CommandResult<()> {
    let lower_case_name = |spec: &Path| folder_name(spec).to_string_lossy().to_lowercase();
    let collide = |a: &Path, b: &Path| {
        lower_case_name(a) == lower_case_name(b) && a.canonicalize().ok() != b.canonicalize().ok()
    };

    for (index, spec) in specs.iter().enumerate() {
        if let Some(earlier) = specs[..index].iter().find(|earlier| collide(earlier, spec)) {
            let message = phrase!(
                "`{earlier}` and `{spec}` would both write the folder `{folder}`",
                earlier = shown(earlier),
                spec = shown(spec),
                folder = shown(folder_name(spec)),
            );
            let hint = "rename one, or build them one by one with different `-o`";
            return Err(fault(message, hint));
        }
    }
    Ok(())
}

/// The spec's file name without its extension. For `...mech` that would be `..`, which leads out of
/// the output folder, so a name of only dots is replaced.
fn folder_name(spec: &Path) -> &Path {
    match spec.file_stem() {
        Some(stem) if stem.to_string_lossy().contains(|c| c != '.') => Path::new(stem),
        _ => Path::new("spec"),
    }
}

/// Replaces a file in one step.
pub fn replace(path: &Path, bytes: &[u8]) -> CommandResult<()> {
    let draft = path.with_added_extension("mechc-new");
    let written = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path));
    written.map_err(|error| {
        _ = fs::remove_file(&draft);
        unwritable(path, error)
    })
}

/// The output folder of one spec.
pub struct Folder {
    pub path: PathBuf,
    /// The path of the spec, relative to the folder.
    owner: String,
    /// What the last build wrote.
    old_files: BTreeSet<String>,
    /// Makes a second build of the same spec wait, where the system can lock a folder.
    _lock: Option<fs::File>,
}

impl Folder {
    /// Creates and locks it, unless it belongs to another spec.
    pub fn claim(parent: &Path, spec: &Path) -> CommandResult<Self> {
        let path = parent.join(folder_name(spec));
        let canonical = fs::create_dir_all(&path)
            .and_then(|()| path.canonicalize())
            .map_err(|error| unwritable(&path, error))?;
        let handle = fs::File::open(&path).ok();
        let lock = handle.filter(|handle| handle.lock().is_ok());

        // An owner that no longer exists has given the folder up.
        let spec = spec.canonicalize().unwrap_or_else(|_| spec.to_owned());
        let manifest = Manifest::read(&path);
        if let Some(path_to_owner) = manifest.owner
            && let Ok(owner) = canonical.join(path_to_owner).canonicalize()
            && owner != spec
        {
            let message = phrase!(
                "`{folder}` holds the output of another spec, `{owner}`",
                folder = shown(&path),
                owner = shown(&owner),
            );
            let hint = "choose another folder with `-o`, rename one spec, or delete that output";
            return Err(fault(message, hint));
        }

        Ok(Self {
            path,
            owner: manifest::relative_path(&canonical, &spec),
            old_files: manifest.files,
            _lock: lock,
        })
    }

    /// Replaces the files of the last build with these.
    pub fn write(&self, files: &Files) -> CommandResult<()> {
        for (name, bytes) in files {
            self.check_place(name, bytes)?;
        }

        // What a killed build left there is of no more use.
        let staging = self.path.join(STAGING);
        _ = fs::remove_dir_all(&staging);
        let clean_up = || {
            _ = fs::remove_dir_all(&staging);
            self.remove_empty_folders(files);
        };

        let changes = self.stage(files, &staging).inspect_err(|_| clean_up())?;
        match swap::apply(&changes, &staging) {
            Ok(()) => {
                clean_up();
                self.record(files.keys())
            }
            Err(failure) if failure.is_undone => {
                clean_up();
                _ = self.record(&self.old_files);
                Err(unwritable(&failure.path, failure.error))
            }
            // The staging folder stays, since it holds old files.
            Err(failure) => Err(self.left_mixed(failure)),
        }
    }

    /// A file may be overwritten if the last build wrote it, or if it has this content already.
    fn check_place(&self, name: &str, bytes: &[u8]) -> CommandResult<()> {
        let path = self.path.join(name);
        let is_foreign = path.symlink_metadata().is_ok()
            && !self.old_files.contains(name)
            && !fs::read(&path).is_ok_and(|content| content == bytes);
        if !is_foreign && !path.is_dir() {
            return Ok(());
        }

        let message = phrase!(
            "`{path}` is in the way, and mechc did not write it",
            path = shown(&path)
        );
        let hint = "move or delete it, or choose another folder with `-o`";
        Err(fault(message, hint))
    }

    /// Writes everything in full beside the old files, and lists what then has to change.
    fn stage(&self, files: &Files, staging: &Path) -> CommandResult<Vec<Change>> {
        fs::create_dir_all(staging).map_err(|error| unwritable(&self.path, error))?;

        let mut changes = Vec::new();
        for (index, (name, bytes)) in files.iter().enumerate() {
            let path = self.path.join(name);
            let draft = staging.join(format!("new-{index}"));
            fs::write(&draft, bytes)
                .and_then(|()| create_folder_of(&path))
                .map_err(|error| unwritable(&path, error))?;
            changes.push(Change {
                path,
                draft: Some(draft),
            });
        }

        // The PDF is the likeliest to fail, since a viewer may hold it open. It goes first, so that
        // no other file has to be put back then.
        changes.sort_by_key(|change| !change.path.ends_with("report.pdf"));
        changes.extend(self.removals(files));

        // If the build is killed from here on, the next one knows both sets of files as its own.
        self.record(self.old_files.iter().chain(files.keys()))?;
        Ok(changes)
    }

    /// The changes that remove the old files which no new one replaces.
    fn removals(&self, files: &Files) -> impl Iterator<Item = Change> {
        // Where names ignore case, a stale name may be that of a new file.
        let is_replaced = |old: &Path| {
            let mut new_paths = files.keys().map(|name| self.path.join(name));
            new_paths.any(|new| is_same_file(&new, old))
        };

        self.old_files
            .iter()
            .filter(|&name| !files.contains_key(name))
            .map(|name| self.path.join(name))
            .filter(move |path| !path.is_dir() && !is_replaced(path))
            .map(|path| Change { path, draft: None })
    }

    /// Removes the folders of old or new files that are left empty.
    fn remove_empty_folders(&self, files: &Files) {
        let names = self.old_files.iter().chain(files.keys());
        let splits = names.filter_map(|name| name.rsplit_once('/'));
        let folders: BTreeSet<&str> = splits.map(|(folder, _)| folder).collect();

        // The system refuses to remove a folder that holds something.
        for folder in folders {
            _ = fs::remove_dir(self.path.join(folder));
        }
    }

    /// Writes the manifest, which lists these files as ours.
    fn record<'a>(&self, files: impl IntoIterator<Item = &'a String>) -> CommandResult<()> {
        let text = manifest::text(&self.owner, files);
        replace(&self.path.join(manifest::FILE_NAME), text.as_bytes())
    }

    /// The error for a swap that failed and could not be undone.
    fn left_mixed(&self, failure: swap::Failure) -> Box<Diagnostic> {
        let hint = phrase!(
            "`{folder}` now holds old and new files; close them, and build again",
            folder = shown(&self.path)
        );
        Box::new(unwritable(&failure.path, failure.error).hint(hint))
    }
}

fn create_folder_of(file: &Path) -> io::Result<()> {
    file.parent().map_or(Ok(()), fs::create_dir_all)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    match (a.canonicalize(), b.canonicalize()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}
