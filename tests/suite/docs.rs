//! The docs say what the compiler does. `UPDATE_DOCS=1` rewrites the generated pages.

use std::fs;

use mechc::Status;

#[cfg(feature = "cli")]
use crate::cli::Office;
use crate::support::*;

#[test]
#[cfg(feature = "cli")]
fn the_reference_pages_are_current() {
    let office = Office::new();
    let [index, _] = office.run(&["explain", "--markdown"], 0);
    let kinds = index
        .lines()
        .filter_map(|line| line.strip_prefix("| [`")?.split('`').next())
        .chain(["units"]);
    let pages: Vec<(String, String)> = kinds
        .map(|kind| {
            (
                kind.to_owned(),
                office.run(&["explain", "--markdown", kind], 0)[0].clone(),
            )
        })
        .chain([("README".into(), index.clone())])
        .collect();
    for (name, text) in &pages {
        let path = format!("docs/reference/{name}.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            fs::write(&path, text).unwrap();
        }
        assert!(
            fs::read_to_string(&path).is_ok_and(|stored| stored == *text),
            "{path} is stale; run the tests with UPDATE_DOCS=1"
        );
    }
    assert_eq!(files_in("docs/reference", "md").len(), pages.len());
}

/// A block marked `mech` is a spec that passes, and one marked `mech continued` goes on from the
/// one before.
#[test]
fn every_spec_in_the_docs_passes() {
    let mut count = 0;
    for path in [".", "docs", "docs/reference"]
        .into_iter()
        .flat_map(|folder| files_in(folder, "md"))
    {
        let (page, mut spec) = (fs::read_to_string(&path).unwrap(), String::new());
        for (mark, code) in page
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
            .filter(|(mark, _)| mark.starts_with("mech"))
        {
            spec = if mark == "mech" {
                code.into()
            } else {
                spec + code
            };
            let compilation = compile_with(&spec, &[]).compilation;
            assert_eq!(
                (compilation.status(), compilation.messages()),
                (Status::Passed, String::new()),
                "{}:\n{code}",
                path.display()
            );
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
#[cfg(feature = "cli")]
fn the_readme_shows_real_output() {
    let [printed, _] = Office::new().run(
        &[
            "check",
            fs::canonicalize("specs/crusher.mech")
                .unwrap()
                .to_str()
                .unwrap(),
        ],
        0,
    );
    assert!(
        fs::read_to_string("README.md")
            .unwrap()
            .contains(printed.split_once('\n').unwrap().1),
        "{printed}"
    );
}
