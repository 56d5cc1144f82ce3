//! Writes a spec's output folder, so that a failure leaves the old files whole and nobody else's are touched.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use super::Outcome;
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
        spec.file_stem().filter(|stem| !stem.to_string_lossy().chars().all(|c| c == '.')).unwrap_or("spec".as_ref()),
    )
}

/// Rejects two specs that would share a folder, also where names ignore case.
pub fn check_names(specs: &[PathBuf]) -> Outcome<()> {
    let key = |spec: &Path| folder_name(spec).to_string_lossy().to_lowercase();
    for (index, spec) in specs.iter().enumerate() {
        if let Some(other) = specs[..index]
            .iter()
            .find(|other| key(other) == key(spec) && other.canonicalize().ok() != spec.canonicalize().ok())
        {
            let message = format!(
                "`{}` and `{}` would both write the folder `{}`",
                other.display(),
                spec.display(),
                folder_name(spec).display()
            );
            Err(Diagnostic::error(None, message).hint("rename one, or build them one by one with different `-o`"))?;
        }
    }
    Ok(())
}

/// Replaces a file in one step.
pub fn replace(path: &Path, bytes: &[u8]) -> Outcome<()> {
    let draft = path.with_added_extension("mechc-new");
    let written = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path));
    written.inspect_err(|_| _ = fs::remove_file(&draft)).map_err(|error| unwritable(path, error))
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
        let whole =
            fs::create_dir_all(&path).and_then(|()| path.canonicalize()).map_err(|error| unwritable(&path, error))?;
        let lock = fs::File::open(&path).ok().filter(|folder| folder.lock().is_ok());
        let spec = spec.canonicalize().unwrap_or_else(|_| spec.to_owned());
        let manifest = fs::read_to_string(path.join(MANIFEST)).unwrap_or_default();
        let earlier = manifest
            .lines()
            .find_map(|line| line.strip_prefix("spec "))
            .and_then(|way| whole.join(way).canonicalize().ok());
        if let Some(earlier) = earlier.filter(|earlier| *earlier != spec) {
            let message = format!("`{}` holds the output of another spec, `{}`", path.display(), earlier.display());
            Err(Diagnostic::error(None, message)
                .hint("choose another folder with `-o`, rename one spec, or delete that output"))?;
        }
        let is_inside = |name: &&str| Path::new(name).components().all(|part| matches!(part, Component::Normal(_)));
        let listed = manifest
            .lines()
            .filter_map(|line| line.strip_prefix("file "))
            .filter(is_inside)
            .map(String::from)
            .collect();
        Ok(Self { path, owner: way(&whole, &spec), listed, _lock: lock })
    }

    pub fn write(&self, files: &Files) -> Outcome<()> {
        for name in files.keys() {
            let path = self.path.join(name);
            let is_ours = self.listed.contains(name);
            if path.is_dir()
                || (path.symlink_metadata().is_ok() && !is_ours && fs::read(&path).ok().as_ref() != files.get(name))
            {
                let message = format!("`{}` is in the way, and mechc did not write it", path.display());
                Err(Diagnostic::error(None, message).hint("move or delete it, or choose another folder with `-o`"))?;
            }
        }
        let staging = self.path.join(STAGING);
        let result = self.swap_in(files, &staging);
        _ = fs::remove_dir_all(&staging);
        result
    }

    /// Everything is written in full before the first old file is replaced, and replacing is only renaming.
    fn swap_in(&self, files: &Files, staging: &Path) -> Outcome<()> {
        fs::create_dir_all(staging).map_err(|error| unwritable(&self.path, error))?;
        let places = || {
            files
                .iter()
                .enumerate()
                .map(|(index, (name, bytes))| (staging.join(index.to_string()), self.path.join(name), bytes))
        };
        let mut folders = BTreeSet::new();
        for (draft, path, bytes) in places() {
            fs::write(draft, bytes).map_err(|error| unwritable(&path, error))?;
            folders.extend(path.parent().map(Path::to_owned));
        }
        for folder in folders {
            let probe = folder.join(".mechc-probe");
            fs::create_dir_all(&folder)
                .and_then(|()| fs::write(&probe, ""))
                .and_then(|()| fs::remove_file(&probe))
                .map_err(|error| unwritable(&folder, error))?;
        }
        self.record(self.listed.iter().chain(files.keys()))?;
        // A viewer may hold the PDF open, so it goes first: if that fails, nothing has changed.
        let (pdf, rest): (Vec<_>, Vec<_>) = places().partition(|(_, path, _)| path.ends_with("report.pdf"));
        for (draft, path, _) in pdf.into_iter().chain(rest) {
            fs::rename(draft, &path).map_err(|error| unwritable(&path, error))?;
        }
        // Where names ignore case, a stale name may be that of a new file.
        let is_stale = |name: &&String| {
            !files.keys().any(|new| new == *name || is_same_file(&self.path.join(new), &self.path.join(name)))
        };
        for stale in self
            .listed
            .iter()
            .filter(|name| !files.contains_key(*name))
            .filter(is_stale)
            .map(|name| self.path.join(name))
        {
            _ = fs::remove_file(&stale).and_then(|()| stale.parent().map_or(Ok(()), fs::remove_dir));
        }
        self.record(files.keys())
    }

    fn record<'a>(&self, names: impl Iterator<Item = &'a String>) -> Outcome<()> {
        let lines: String = names.collect::<BTreeSet<_>>().into_iter().map(|name| format!("file {name}\n")).collect();
        replace(&self.path.join(MANIFEST), format!("spec {}\n{lines}", self.owner).as_bytes())
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

/// The relative path from a folder to a file. Both are canonical.
fn way(from: &Path, to: &Path) -> String {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(to.components().skip(shared)).collect::<PathBuf>().to_string_lossy().replace('\n', " ")
}
