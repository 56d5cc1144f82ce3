//! What users hold from a release keeps working. `tests/released/README.md` says what is kept.

use std::fs;
use std::path::PathBuf;

use mechc::Compilation;
use serde_json::Value;

#[cfg(feature = "cli")]
use crate::cli::Office;
use crate::support::*;

#[cfg(all(feature = "cli", feature = "pdf"))]
#[rustfmt::skip]
#[path = "../released/d48f329/program.rs"]
mod first_program;

/// The accuracy that the manual states for a machine's curves.
const ACCURACY: f64 = 1e-7;

/// The specs of all releases, by their full paths.
fn specs() -> Vec<PathBuf> {
    let releases = fs::read_dir("tests/released")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let folders = releases
        .filter(|path| path.is_dir())
        .flat_map(|path| [path.join("examples"), path.join("starters")]);
    let specs: Vec<PathBuf> = folders
        .flat_map(|folder| files_in(folder.canonicalize().unwrap(), "mech"))
        .collect();
    assert!(!specs.is_empty());
    specs
}

/// Asserts that the results of today hold all that was released. They may hold more keys.
fn assert_kept(today: &Value, released: &Value, place: &str) {
    match (today, released) {
        (Value::Object(today), Value::Object(released)) => {
            for (key, value) in released {
                let place = format!("{place}: {key}");
                assert_kept(
                    today.get(key).unwrap_or_else(|| panic!("{place} is gone")),
                    value,
                    &place,
                );
            }
        }
        (Value::Array(today), Value::Array(released)) => {
            assert_eq!(today.len(), released.len(), "{place}: {today:?}");
            today
                .iter()
                .zip(released)
                .for_each(|(today, released)| assert_kept(today, released, place));
        }
        (Value::Number(today), Value::Number(released)) => {
            let (today, released) = (today.as_f64().unwrap(), released.as_f64().unwrap());
            // A margin is a share of its limit, and may itself be next to nothing.
            let scale = if place.ends_with("margin") {
                released.abs().max(1.0)
            } else {
                released.abs()
            };
            assert!(
                (today - released).abs() <= ACCURACY * scale,
                "{place} was {released}, and is {today}"
            );
        }
        _ => assert_eq!(today, released, "{place}"),
    }
}

#[test]
fn released_specs_keep_their_results() {
    for spec in specs() {
        let today = serde_json::from_str(&Compilation::new(&spec, &[]).results_json()).unwrap();
        let released =
            serde_json::from_slice(&fs::read(spec.with_extension("results.json")).unwrap())
                .unwrap();
        assert_kept(&today, &released, spec.to_str().unwrap());
    }
}

#[test]
#[cfg(feature = "cli")]
fn released_records_still_pass() {
    let specs = specs();
    let arguments: Vec<&str> = ["snapshot"]
        .into_iter()
        .chain(specs.iter().map(|spec| spec.to_str().unwrap()))
        .collect();
    Office::new().run(&arguments, 0);
}

#[test]
#[cfg(all(feature = "cli", feature = "pdf"))]
fn released_programs_still_run() {
    first_program::main(std::path::Path::new("tests/released/d48f329"));
}
