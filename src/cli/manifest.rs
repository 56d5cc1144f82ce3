//! The file in an output folder that names the spec that owns it, and the files that its last
//! build wrote.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

pub const FILE_NAME: &str = ".mechc-files";

#[derive(Default)]
pub struct Manifest {
    /// The path of the spec. It is relative to the folder, so it stays true when the project moves.
    pub owner: Option<String>,
    /// By their paths in the folder.
    pub files: BTreeSet<String>,
}

impl Manifest {
    /// Empty if the folder has none that can be read.
    pub fn read(folder: &Path) -> Self {
        let text = fs::read_to_string(folder.join(FILE_NAME)).unwrap_or_default();
        let mut manifest = Self::default();
        for line in text.lines() {
            match line.split_once(' ') {
                Some(("spec", path)) => _ = manifest.owner.get_or_insert_with(|| path.to_owned()),
                Some(("file", name)) if is_inside(name) => _ = manifest.files.insert(name.into()),
                _ => {}
            }
        }
        manifest
    }
}

/// The manifest of a folder that holds these files. `owner` comes from [`relative_path`].
pub fn text<'a>(owner: &str, files: impl IntoIterator<Item = &'a String>) -> String {
    let mut text = format!("spec {owner}\n");
    for name in BTreeSet::from_iter(files) {
        text += &format!("file {name}\n");
    }
    text
}

/// The relative path from a folder to a file, on one line. Both are canonical.
pub fn relative_path(from: &Path, to: &Path) -> String {
    let pairs = from.components().zip(to.components());
    let shared = pairs.take_while(|(a, b)| a == b).count();

    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let down = to.components().skip(shared);
    let path: PathBuf = up.chain(down).collect();
    path.to_string_lossy().replace('\n', " ")
}

/// A listed file may be deleted, so none that lies outside the folder is believed.
fn is_inside(name: &str) -> bool {
    let mut parts = Path::new(name).components();
    parts.all(|part| matches!(part, Component::Normal(_)))
}
