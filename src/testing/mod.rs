//! Tests that need the whole compiler and its insides.

mod fuzz;
mod layout;
mod released;

use proptest::test_runner::{Config, RngSeed};

use crate::report::Report;
use crate::{Compilation, Status, compose};

/// Property tests run the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Compiles a spec, with `table` as the file `table.csv` beside it.
fn compile(spec: &[u8], table: &[u8]) -> Compilation {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("test.mech"), spec).unwrap();
    std::fs::write(folder.path().join("table.csv"), table).unwrap();
    Compilation::new(folder.path().join("test.mech"), &[])
}

fn report(compilation: &Compilation) -> Report {
    assert_ne!(compilation.status(), Status::Error, "{}", compilation.messages());
    compose::report(&compilation.design, &compilation.spec)
}
