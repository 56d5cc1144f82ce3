//! The one door through which files are read.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Columns, Problem, Request, columns};
use crate::diagnostic::did_you_mean;
use crate::limits;

pub struct File {
    /// The same for all paths that lead to it.
    pub identity: PathBuf,
    pub bytes: Vec<u8>,
}

type Loaded = Result<Arc<File>, Problem>;
type Tables = BTreeMap<(PathBuf, Request), Result<Arc<Columns>, Problem>>;

/// The files of one compilation. Each is read once, so every design sees the same bytes.
#[derive(Default)]
pub struct Inputs {
    /// By their paths and the limits on their sizes.
    files: Mutex<BTreeMap<(PathBuf, u64), Loaded>>,
    tables: Mutex<Tables>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Inputs {
    pub fn read(&self, path: &Path, limit: u64) -> Result<Arc<File>, Problem> {
        locked(&self.files)
            .entry((path.to_owned(), limit))
            .or_insert_with(|| load(path, limit).map(Arc::new))
            .clone()
    }

    /// Two columns of a table.
    pub fn columns(&self, path: &Path, request: Request) -> Result<Arc<Columns>, Problem> {
        let file = self.read(path, limits::DATA_BYTES)?;
        let read =
            |(_, request): &(PathBuf, Request)| columns::read(&file.bytes, request).map(Arc::new);
        let table = locked(&self.tables)
            .entry((file.identity.clone(), request))
            .or_insert_with_key(read)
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
        let differs = |((path, limit), before): (&(PathBuf, u64), &Loaded)| {
            load(path, *limit).ok().as_ref().map(|file| &file.bytes)
                != before.as_ref().ok().map(|file| &file.bytes)
        };
        locked(&self.files).iter().any(differs)
    }
}

fn load(path: &Path, limit: u64) -> Result<File, Problem> {
    let cannot = |why: &str, hint: &str| {
        Problem::new(
            format!("cannot read `{}`: {why}", path.display()).replace('\n', "\\n"),
            hint,
        )
    };
    let failed = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => cannot("there is no such file", &missing_hint(path)),
        kind => cannot(
            &kind.to_string(),
            "check the path and the file's permissions",
        ),
    };
    let too_large = || {
        cannot(
            &format!("it is larger than the limit of {} MiB", limit >> 20),
            "thin it out or split it",
        )
    };
    let metadata = std::fs::metadata(path).map_err(failed)?;
    if !metadata.is_file() {
        return Err(cannot(
            if metadata.is_dir() {
                "it is a folder"
            } else {
                "it is no regular file"
            },
            "name a file",
        ));
    }
    if metadata.len() > limit {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    std::fs::File::open(path)
        .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .map_err(failed)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(File {
        identity: path.canonicalize().unwrap_or_else(|_| path.to_owned()),
        bytes,
    })
}

fn missing_hint(path: &Path) -> String {
    if path.to_string_lossy().contains('\n') {
        return "in a string, `\\n` is a line break; write `/` between folders".into();
    }
    let folder = path
        .parent()
        .filter(|folder| folder != &Path::new(""))
        .unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .take(10_000);
    let mut names: Vec<String> = entries.map(|entry| file_name(&entry.path())).collect();
    names.sort();
    did_you_mean(&file_name(path), names.iter().map(String::as_str))
        .unwrap_or_else(|| "check the path; inside a spec, it starts from the spec's folder".into())
}

/// A path that a spec gives. Backslashes separate folders on every system, so a spec from Windows works anywhere.
pub fn beside(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.replace('\\', "/"))
}

pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}
