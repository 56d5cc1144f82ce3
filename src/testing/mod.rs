//! Tests that need the whole compiler and its insides.

mod fuzz;
mod layers;
mod layout;
mod outputs;
mod plain;
mod released;
mod reports;

use proptest::test_runner::{Config, RngSeed};

use crate::report::Report;
use crate::{Compilation, Status, compose, machines};

/// Property tests run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Compiles a spec, with `table` as the file `table.csv` beside it.
fn compile(spec: &[u8], table: &[u8]) -> Compilation {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("test.mech"), spec).unwrap();
    std::fs::write(folder.path().join("table.csv"), table).unwrap();
    Compilation::new(folder.path().join("test.mech"), &[])
}

/// The specs in a folder, in the order of their names.
fn specs_in(folder: &str) -> impl Iterator<Item = Compilation> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "mech")
    });
    paths.sort();
    paths.into_iter().map(|path| Compilation::new(path, &[]))
}

fn examples_and_starters() -> impl Iterator<Item = Compilation> {
    let starters = machines::ALL
        .iter()
        .map(|machine| compile(machine.starter.as_bytes(), b""));
    specs_in("specs").chain(starters)
}

fn report(compilation: &Compilation) -> Report {
    assert_ne!(
        compilation.status(),
        Status::Error,
        "{}",
        compilation.messages()
    );
    compose::report(&compilation.design, &compilation.spec)
}
