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
    /// Whether all files are as they were. Otherwise the old ones that could not be put back are still aside.
    pub is_undone: bool,
}

/// Makes all the changes or none. The old files go into the folder `aside`, which is on the same disk.
pub fn apply(changes: &[Change], aside: &Path) -> Result<(), Failure> {
    let mut done = Vec::new();
    for (index, change) in changes.iter().enumerate() {
        match change.make(&aside.join(format!("old-{index}"))) {
            Ok(backup) => done.push((change, backup)),
            Err(error) => {
                let stuck = done
                    .iter()
                    .rev()
                    .filter(|(change, backup)| change.undo(backup.as_deref()).is_err());
                return Err(Failure {
                    path: change.path.clone(),
                    error,
                    is_undone: stuck.count() == 0,
                });
            }
        }
    }
    Ok(())
}

impl Change {
    /// Gives the place of the old file, if there was one.
    fn make(&self, backup: &Path) -> io::Result<Option<PathBuf>> {
        let exists = self.path.symlink_metadata().is_ok();
        match &self.draft {
            None if exists => fs::rename(&self.path, backup)?,
            None => {}
            Some(draft) => {
                // The old file keeps its name until the new one takes it, so that a viewer never finds it missing.
                if exists && fs::hard_link(&self.path, backup).is_err() {
                    fs::copy(&self.path, backup)?;
                }
                fs::rename(draft, &self.path)?;
            }
        }
        Ok(exists.then(|| backup.to_owned()))
    }

    fn undo(&self, backup: Option<&Path>) -> io::Result<()> {
        match (backup, &self.draft) {
            (Some(backup), _) => fs::rename(backup, &self.path),
            (None, Some(_)) => fs::remove_file(&self.path),
            (None, None) => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_replaced_leaves_all_as_they_were() {
        for is_blocked in [false, true] {
            let folder = tempfile::tempdir().unwrap();
            let at = |name: &str| folder.path().join(name);
            let read = |name: &str| fs::read_to_string(at(name)).ok();
            for name in ["changed", "stale", "draft-1", "draft-2", "draft-3"] {
                fs::write(at(name), name).unwrap();
            }
            if is_blocked {
                fs::create_dir(at("last")).unwrap();
            }
            let changes = [
                ("changed", Some("draft-1")),
                ("new", Some("draft-2")),
                ("stale", None),
                ("last", Some("draft-3")),
            ]
            .map(|(name, draft)| Change {
                path: at(name),
                draft: draft.map(at),
            });

            let failure = apply(&changes, folder.path())
                .err()
                .map(|failure| (failure.path, failure.is_undone));

            let contents = ["changed", "new", "stale"].map(read);
            let contents = contents.each_ref().map(Option::as_deref);
            if is_blocked {
                assert_eq!(
                    (failure, contents),
                    (
                        Some((at("last"), true)),
                        [Some("changed"), None, Some("stale")]
                    )
                );
            } else {
                assert_eq!(
                    (failure, contents),
                    (None, [Some("draft-1"), Some("draft-2"), None])
                );
            }
        }
    }
}
