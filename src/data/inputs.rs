//! The one door through which files are read.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::columns::{self, Columns};
use super::problem::{Problem, file_name};
use super::request::Request;
use crate::limits;
use crate::phrase::{Phrase, did_you_mean, phrase};

/// The most files of a folder that are compared with a missing name, so that the hint comes fast.
const COMPARED_NAMES: usize = 10_000;

pub struct File {
    /// The same for all paths that lead to it.
    pub identity: PathBuf,
    pub bytes: Vec<u8>,
}

/// What came of reading something, for all who ask for it.
type Shared<T> = Result<Arc<T>, Problem>;

/// The files of one compilation. Each is read once, so every design sees the same bytes.
#[derive(Default)]
pub struct Inputs {
    /// By their paths and the limits on their sizes.
    files: Mutex<BTreeMap<(PathBuf, u64), Shared<File>>>,
    /// By the identities of their files and what was asked of them.
    tables: Mutex<BTreeMap<(PathBuf, Request), Shared<Columns>>>,
}

impl Inputs {
    /// A file of at most `limit` bytes.
    pub fn read(&self, path: &Path, limit: u64) -> Result<Arc<File>, Problem> {
        locked(&self.files)
            .entry((path.to_owned(), limit))
            .or_insert_with(|| load(path, limit).map(Arc::new))
            .clone()
    }

    /// Two columns of a table.
    pub fn columns(&self, path: &Path, request: Request) -> Result<Arc<Columns>, Problem> {
        let file = self.read(path, limits::DATA_BYTES)?;
        let table = locked(&self.tables)
            .entry((file.identity.clone(), request))
            .or_insert_with_key(|(_, request)| columns::read(&file.bytes, request).map(Arc::new))
            .clone();
        table.map_err(|problem| problem.in_file(path))
    }

    /// Every path that was asked for, with the file if it could be read.
    pub fn all(&self) -> Vec<(PathBuf, Option<Arc<File>>)> {
        locked(&self.files)
            .iter()
            .map(|((path, _), file)| (path.clone(), file.clone().ok()))
            .collect()
    }

    /// Whether a file now differs from what was read, or can be read where it could not.
    pub fn have_changed(&self) -> bool {
        locked(&self.files).iter().any(|((path, limit), before)| {
            match (before, load(path, *limit)) {
                (Ok(before), Ok(now)) => before.bytes != now.bytes,
                (before, now) => before.is_ok() != now.is_ok(),
            }
        })
    }
}

/// A path that a spec gives. Backslashes separate folders on every system, so a spec from Windows
/// works anywhere.
pub fn beside(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.replace('\\', "/"))
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn load(path: &Path, limit: u64) -> Result<File, Problem> {
    let metadata = fs::metadata(path).map_err(|error| refused(path, &error))?;
    if metadata.is_dir() {
        return Err(unreadable(path, "it is a folder", "name a file"));
    }
    if !metadata.is_file() {
        return Err(unreadable(path, "it is no regular file", "name a file"));
    }
    if metadata.len() > limit {
        return Err(too_large(path, limit));
    }

    // The file may hold more than its metadata said.
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    fs::File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(|error| refused(path, &error))?;
    if bytes.len() as u64 > limit {
        return Err(too_large(path, limit));
    }

    let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    Ok(File { identity, bytes })
}

fn unreadable(path: &Path, reason: impl Into<Phrase>, hint: impl Into<Phrase>) -> Problem {
    let path = path.to_string_lossy().replace('\n', "\\n");
    let reason: Phrase = reason.into();
    Problem::new(
        phrase!("cannot read `{path}`: {reason}", path, reason),
        hint,
    )
}

fn too_large(path: &Path, limit: u64) -> Problem {
    let size = limit / limits::MEBIBYTE;
    let reason = phrase!("it is larger than the limit of {size} MiB", size);
    unreadable(path, reason, "thin it out or split it")
}

/// The problem of a file that the system would not give.
fn refused(path: &Path, error: &io::Error) -> Problem {
    match error.kind() {
        ErrorKind::NotFound => unreadable(path, "there is no such file", missing_file_hint(path)),
        kind => {
            let words_of_the_system = Phrase::verbatim(kind.to_string());
            let hint = "check the path and the file's permissions";
            unreadable(path, words_of_the_system, hint)
        }
    }
}

fn missing_file_hint(path: &Path) -> Phrase {
    if path.to_string_lossy().contains('\n') {
        return "in a string, `\\n` is a line break; write `/` between folders".into();
    }

    let neighbours = names_beside(path);
    did_you_mean(&file_name(path), neighbours.iter().map(String::as_str))
        .unwrap_or_else(|| "check the path; inside a spec, it starts from the spec's folder".into())
}

/// The names in the folder of a path, sorted so that they are the same on every system.
fn names_beside(path: &Path) -> Vec<String> {
    let folder = path.parent().filter(|&folder| folder != Path::new(""));
    let Ok(entries) = fs::read_dir(folder.unwrap_or(Path::new("."))) else {
        return Vec::new();
    };

    let entries = entries.flatten().take(COMPARED_NAMES);
    let mut names: Vec<String> = entries.map(|entry| file_name(&entry.path())).collect();
    names.sort();
    names
}
