//! The specs of each release still get all their files. The PDF is left out, because typesetting
//! them all is slow.

use std::fs;
use std::path::PathBuf;

use super::report;
use crate::{Compilation, render};

fn entries(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
}

#[test]
fn released_specs_keep_their_files() {
    let paths = entries("tests/released".into())
        .flat_map(entries)
        .flat_map(entries);
    let lists: Vec<PathBuf> = paths
        .filter(|path| path.extension().is_some_and(|ending| ending == "files"))
        .collect();
    assert!(!lists.is_empty());
    for list in lists {
        let report = report(&Compilation::new(list.with_extension("mech"), &[]));
        let mut files = render::sources(&report);
        files.extend(render::exports(&report));
        for name in fs::read_to_string(&list).unwrap().lines() {
            let is_written =
                files.contains_key(name) || ["report.pdf", "results.json"].contains(&name);
            assert!(is_written, "{}: `{name}` is gone", list.display());
        }
    }
}
