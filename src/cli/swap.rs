//! Replaces and removes several files as one step: if one of them fails, all are put back.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// What becomes of one file.
pub struct Change {
    pub path: PathBuf,
    /// Where its new content waits. Without it, the file is removed.
    pub draft: Option<PathBuf>,
}

pub struct Failure {
    /// The file that could not be changed.
    pub path: PathBuf,
    pub error: io::Error,
    /// Whether all files are as they were. Otherwise the old ones that could not be put back are
    /// still aside.
    pub is_undone: bool,
}

/// A change that was made.
struct Done<'a> {
    change: &'a Change,
    /// Where the old file now is, if there was one.
    backup: Option<PathBuf>,
}

/// Makes all the changes or none. The old files go into the folder `aside`, which is on the same
/// disk.
pub fn apply(changes: &[Change], aside: &Path) -> Result<(), Failure> {
    let mut made = Vec::new();
    for (index, change) in changes.iter().enumerate() {
        match change.make(aside.join(format!("old-{index}"))) {
            Ok(done) => made.push(done),
            Err(error) => {
                return Err(Failure {
                    path: change.path.clone(),
                    error,
                    is_undone: undo_all(&made),
                });
            }
        }
    }
    Ok(())
}

/// Puts back as much as it can, and tells whether that was all.
fn undo_all(made: &[Done]) -> bool {
    let mut is_undone = true;
    for done in made.iter().rev() {
        is_undone &= done.undo().is_ok();
    }
    is_undone
}

impl Change {
    fn make(&self, backup: PathBuf) -> io::Result<Done<'_>> {
        let exists = self.path.symlink_metadata().is_ok();
        match &self.draft {
            None if exists => fs::rename(&self.path, &backup)?,
            None => {}
            Some(draft) => {
                // The old file keeps its name until the new one takes it, so that a viewer never
                // finds it missing.
                if exists && fs::hard_link(&self.path, &backup).is_err() {
                    fs::copy(&self.path, &backup)?;
                }
                fs::rename(draft, &self.path)?;
            }
        }

        Ok(Done {
            change: self,
            backup: exists.then_some(backup),
        })
    }
}

impl Done<'_> {
    fn undo(&self) -> io::Result<()> {
        let Change { path, draft } = self.change;
        match (&self.backup, draft) {
            (Some(backup), _) => fs::rename(backup, path),
            (None, Some(_)) => fs::remove_file(path),
            (None, None) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Changes that replace a file, add one, remove one, and then add `last`.
    fn changes_in(folder: &Path) -> [Change; 4] {
        for name in ["changed", "stale", "draft-1", "draft-2", "draft-3"] {
            fs::write(folder.join(name), name).unwrap();
        }

        let change = |name: &str, draft: Option<&str>| Change {
            path: folder.join(name),
            draft: draft.map(|draft| folder.join(draft)),
        };
        [
            change("changed", Some("draft-1")),
            change("new", Some("draft-2")),
            change("stale", None),
            change("last", Some("draft-3")),
        ]
    }

    fn content(folder: &Path, name: &str) -> Option<String> {
        fs::read_to_string(folder.join(name)).ok()
    }

    #[test]
    fn files_are_replaced_added_and_removed() {
        let temporary = tempfile::tempdir().unwrap();
        let folder = temporary.path();

        assert!(apply(&changes_in(folder), folder).is_ok());

        assert_eq!(content(folder, "changed").unwrap(), "draft-1");
        assert_eq!(content(folder, "new").unwrap(), "draft-2");
        assert_eq!(content(folder, "stale"), None);
    }

    #[test]
    fn a_file_that_cannot_be_replaced_leaves_all_as_they_were() {
        let temporary = tempfile::tempdir().unwrap();
        let folder = temporary.path();
        fs::create_dir(folder.join("last")).unwrap();

        let failure = apply(&changes_in(folder), folder).unwrap_err();

        assert_eq!(failure.path, folder.join("last"));
        assert!(failure.is_undone);
        assert_eq!(content(folder, "changed").unwrap(), "changed");
        assert_eq!(content(folder, "new"), None);
        assert_eq!(content(folder, "stale").unwrap(), "stale");
    }
}
