//! What the tests share.

use std::path::{Path, PathBuf};

use mechc::{Compilation, Status};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;

pub const DEG: f64 = std::f64::consts::PI / 180.0;
pub const RPM: f64 = std::f64::consts::TAU / 60.0;
pub const HZ: f64 = std::f64::consts::TAU;
pub const KP: f64 = 9.80665;

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The text of a spec in `specs/`, without its studies.
pub fn example(name: &str) -> String {
    let text = std::fs::read_to_string(format!("specs/{name}.mech")).unwrap();
    let mut in_sweep = false;
    let is_kept = |line: &&str| {
        let is_study = in_sweep || line.starts_with("sweep ") || line.starts_with("variant ");
        in_sweep = is_study && !line.ends_with('}');
        !is_study
    };
    text.lines()
        .filter(is_kept)
        .map(|line| format!("{line}\n"))
        .collect()
}

/// The text with one passage replaced, which must be in it.
#[track_caller]
pub fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}`");
    text.replace(old, new)
}

pub fn files_in(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> = paths
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect();
    paths.sort();
    paths
}

/// A compiled spec.
pub struct Spec {
    pub compilation: Compilation,
    pub json: Value,
}

/// Compiles a spec beside the examples' data and some further files.
pub fn compile_with(text: impl AsRef<[u8]>, files: &[(&str, &[u8])]) -> Spec {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("data")).unwrap();
    for path in files_in("specs/data", "csv") {
        std::fs::copy(
            &path,
            folder.path().join(path.strip_prefix("specs").unwrap()),
        )
        .unwrap();
    }
    for (name, bytes) in [("test.mech", text.as_ref())].iter().chain(files) {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let compilation = Compilation::new(folder.path().join("test.mech"), &[]);
    Spec {
        json: serde_json::from_str(&compilation.results_json()).unwrap(),
        compilation,
    }
}

/// Compiles a spec that has no errors.
#[track_caller]
pub fn solve(text: impl AsRef<str>) -> Spec {
    compile_with(text.as_ref(), &[]).sound()
}

/// Asserts that a spec has exactly one error, whose message and hint hold all the words.
#[track_caller]
pub fn rejects(text: impl AsRef<str>, words: &[&str]) {
    compile_with(text.as_ref(), &[]).says("error", words);
}

#[track_caller]
pub fn close(actual: f64, expected: f64, relative: f64) {
    assert!(
        (actual - expected).abs() <= relative * expected.abs(),
        "{actual} is not {expected} within {relative}"
    );
}

#[track_caller]
pub fn all_close(actual: &[f64], expected: &[f64], relative: f64) {
    assert!(
        actual.len() >= expected.len(),
        "{actual:?} is shorter than {expected:?}"
    );
    actual
        .iter()
        .zip(expected)
        .for_each(|(actual, expected)| close(*actual, *expected, relative));
}

impl Spec {
    #[track_caller]
    pub fn sound(self) -> Self {
        assert_ne!(
            self.compilation.status(),
            Status::Error,
            "{}",
            self.compilation.messages()
        );
        self
    }

    /// A value in SI.
    #[track_caller]
    pub fn get(&self, path: &str) -> f64 {
        self.json["values"][path]["value"]
            .as_f64()
            .unwrap_or_else(|| panic!("no number `{path}`"))
    }

    #[track_caller]
    pub fn list(&self, path: &str) -> Vec<f64> {
        serde_json::from_value(self.json["values"][path]["value"].clone()).unwrap()
    }

    /// Asserts that there is exactly one message of this severity, and that it holds all the words.
    #[track_caller]
    pub fn says(&self, severity: &str, words: &[&str]) {
        let found: Vec<&Value> = self.json["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|message| message["severity"] == severity)
            .collect();
        let holds = |message: &Value| {
            words
                .iter()
                .all(|word| format!("{} {}", message["message"], message["hint"]).contains(word))
        };
        assert!(
            found.len() == 1 && holds(found[0]),
            "expected one {severity} with {words:?}:\n{}",
            self.compilation.messages()
        );
    }
}

/// The columns of a CSV file of numbers.
pub fn columns(bytes: &[u8]) -> Vec<Vec<f64>> {
    let rows: Vec<Vec<f64>> = std::str::from_utf8(bytes)
        .unwrap()
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column]).collect())
        .collect()
}
