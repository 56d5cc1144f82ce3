//! Writes a spec's output folder, so that a failure leaves the old files whole and nobody else's are touched.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::Outcome;
use super::swap::{self, Change};
use crate::diagnostic::Diagnostic;
use crate::render::Files;

/// Names the spec that owns the folder, and the files that its last build wrote.
const MANIFEST: &str = ".mechc-files";
const STAGING: &str = ".mechc-staging";

fn unwritable(path: &Path, error: std::io::Error) -> Box<Diagnostic> {
    let message = format!("cannot write `{}`: {}", path.display(), error.kind());
    Diagnostic::error(None, message)
        .hint(
            "check the permissions and the free space, close the file in other programs, or choose a folder with `-o`",
        )
        .into()
}

fn folder_name(spec: &Path) -> &Path {
    Path::new(
        spec.file_stem()
            .filter(|stem| !stem.to_string_lossy().chars().all(|c| c == '.'))
            .unwrap_or("spec".as_ref()),
    )
}

/// Rejects two specs that would share a folder, also where names ignore case.
pub fn check_names(specs: &[PathBuf]) -> Outcome<()> {
    let key = |spec: &Path| folder_name(spec).to_string_lossy().to_lowercase();
    for (index, spec) in specs.iter().enumerate() {
        if let Some(other) = specs[..index].iter().find(|other| {
            key(other) == key(spec) && other.canonicalize().ok() != spec.canonicalize().ok()
        }) {
            let message = format!(
                "`{}` and `{}` would both write the folder `{}`",
                other.display(),
                spec.display(),
                folder_name(spec).display()
            );
            Err(Diagnostic::error(None, message)
                .hint("rename one, or build them one by one with different `-o`"))?;
        }
    }
    Ok(())
}

/// Replaces a file in one step.
pub fn replace(path: &Path, bytes: &[u8]) -> Outcome<()> {
    let draft = path.with_added_extension("mechc-new");
    let written = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path));
    written
        .inspect_err(|_| _ = fs::remove_file(&draft))
        .map_err(|error| unwritable(path, error))
}

pub struct Folder {
    pub path: PathBuf,
    /// The way from the folder to the spec, which stays true when the project moves.
    owner: String,
    listed: BTreeSet<String>,
    /// Makes a second build of the same spec wait, where the system can lock a folder.
    _lock: Option<fs::File>,
}

impl Folder {
    pub fn claim(parent: &Path, spec: &Path) -> Outcome<Self> {
        let path = parent.join(folder_name(spec));
        let whole = fs::create_dir_all(&path)
            .and_then(|()| path.canonicalize())
            .map_err(|error| unwritable(&path, error))?;
        let lock = fs::File::open(&path)
            .ok()
            .filter(|folder| folder.lock().is_ok());
        let spec = spec.canonicalize().unwrap_or_else(|_| spec.to_owned());
        let manifest = fs::read_to_string(path.join(MANIFEST)).unwrap_or_default();
        let earlier = manifest
            .lines()
            .find_map(|line| line.strip_prefix("spec "))
            .and_then(|way| whole.join(way).canonicalize().ok());
        if let Some(earlier) = earlier.filter(|earlier| *earlier != spec) {
            let message = format!(
                "`{}` holds the output of another spec, `{}`",
                path.display(),
                earlier.display()
            );
            Err(Diagnostic::error(None, message)
                .hint("choose another folder with `-o`, rename one spec, or delete that output"))?;
        }
        let is_inside = |name: &&str| {
            Path::new(name)
                .components()
                .all(|part| matches!(part, Component::Normal(_)))
        };
        let listed = manifest
            .lines()
            .filter_map(|line| line.strip_prefix("file "))
            .filter(is_inside)
            .map(String::from)
            .collect();
        Ok(Self {
            path,
            owner: way(&whole, &spec),
            listed,
            _lock: lock,
        })
    }

    pub fn write(&self, files: &Files) -> Outcome<()> {
        for name in files.keys() {
            let path = self.path.join(name);
            let is_ours = self.listed.contains(name);
            if path.is_dir()
                || (path.symlink_metadata().is_ok()
                    && !is_ours
                    && fs::read(&path).ok().as_ref() != files.get(name))
            {
                let message = format!(
                    "`{}` is in the way, and mechc did not write it",
                    path.display()
                );
                Err(Diagnostic::error(None, message)
                    .hint("move or delete it, or choose another folder with `-o`"))?;
            }
        }
        // What a killed build left there is of no more use.
        let staging = self.path.join(STAGING);
        _ = fs::remove_dir_all(&staging);
        let swapped = self
            .stage(files, &staging)
            .map(|changes| swap::apply(&changes, &staging));
        if let Ok(Err(
            failure @ swap::Failure {
                is_undone: false, ..
            },
        )) = swapped
        {
            let hint = format!(
                "`{}` now holds old and new files; close them, and build again",
                self.path.display()
            );
            return Err(unwritable(&failure.path, failure.error).hint(hint).into());
        }
        _ = fs::remove_dir_all(&staging);
        self.prune(files);
        let failure = swapped?.err();
        let recorded = if failure.is_some() {
            self.record(self.listed.iter())
        } else {
            self.record(files.keys())
        };
        failure.map_or(recorded, |failure| {
            Err(unwritable(&failure.path, failure.error))
        })
    }

    /// Writes everything in full beside the old files, and lists what then has to change.
    fn stage(&self, files: &Files, staging: &Path) -> Outcome<Vec<Change>> {
        fs::create_dir_all(staging).map_err(|error| unwritable(&self.path, error))?;
        let mut changes = Vec::new();
        for (index, (name, bytes)) in files.iter().enumerate() {
            let path = self.path.join(name);
            let draft = staging.join(format!("new-{index}"));
            fs::write(&draft, bytes)
                .and_then(|()| path.parent().map_or(Ok(()), fs::create_dir_all))
                .map_err(|error| unwritable(&path, error))?;
            changes.push(Change {
                path,
                draft: Some(draft),
            });
        }

        // A viewer most likely holds the PDF open. It goes first, so that there is then nothing to put back.
        changes.sort_by_key(|change| !change.path.ends_with("report.pdf"));

        // Where names ignore case, a stale name may be that of a new file.
        let is_stale = |path: &PathBuf| {
            !path.is_dir() && !changes.iter().any(|new| is_same_file(&new.path, path))
        };
        let unused = self
            .listed
            .iter()
            .filter(|name| !files.contains_key(*name))
            .map(|name| self.path.join(name));
        let stale: Vec<PathBuf> = unused.filter(is_stale).collect();
        changes.extend(stale.into_iter().map(|path| Change { path, draft: None }));

        // If the build is killed from here on, the next one knows both sets of files as its own.
        self.record(self.listed.iter().chain(files.keys()))?;
        Ok(changes)
    }

    /// Removes the folders of old or new files that are left empty.
    fn prune(&self, files: &Files) {
        let folders: BTreeSet<&str> = self
            .listed
            .iter()
            .chain(files.keys())
            .filter_map(|name| Some(name.rsplit_once('/')?.0))
            .collect();
        folders
            .into_iter()
            .for_each(|folder| _ = fs::remove_dir(self.path.join(folder)));
    }

    fn record<'a>(&self, names: impl Iterator<Item = &'a String>) -> Outcome<()> {
        let lines: String = names
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|name| format!("file {name}\n"))
            .collect();
        replace(
            &self.path.join(MANIFEST),
            format!("spec {}\n{lines}", self.owner).as_bytes(),
        )
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize()
        .is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The relative path from a folder to a file. Both are canonical.
fn way(from: &Path, to: &Path) -> String {
    let shared = from
        .components()
        .zip(to.components())
        .take_while(|(a, b)| a == b)
        .count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared))
        .collect::<PathBuf>()
        .to_string_lossy()
        .replace('\n', " ")
}
