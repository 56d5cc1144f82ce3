//! Uses every public item of this release, with its exact type.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use mechc::{Compilation, Error, Status};

fn is_shareable<T: Send + Sync + 'static>() {}

fn is_an_error<T: std::error::Error + Send + Sync + 'static>() {}

fn is_a_plain_value<T: std::fmt::Debug + Copy + Eq + Ord>() {}

/// It has no wildcard, so a further variant would break it.
fn exit_status(status: Status) -> u8 {
    match status {
        Status::Passed => 0,
        Status::Failed => 1,
        Status::Error => 2,
    }
}

pub fn main(folder: &Path) {
    let _command_line: fn() -> ExitCode = mechc::run;
    is_shareable::<Compilation>();
    is_an_error::<Error>();
    is_a_plain_value::<Status>();
    assert!(Status::Passed < Status::Failed && Status::Failed < Status::Error);

    let spec: PathBuf = folder.join("starters/document.mech");
    let passed = Compilation::new(&spec, &[]);
    assert_eq!(exit_status(passed.status()), 0);
    let messages: String = passed.messages();
    assert_eq!(messages, "");
    let results: String = passed.results_json();
    let files: BTreeMap<String, Vec<u8>> = passed.files().unwrap();
    assert_eq!(files["results.json"], results.as_bytes());
    assert!(files["report.pdf"].starts_with(b"%PDF"));

    let failed = Compilation::new(spec.to_str().unwrap(), &["d = 20 mm", "n = 900 rpm"]);
    assert_eq!(exit_status(failed.status()), 1);

    let wrong = Compilation::new(spec, &["d = 20 kg"]);
    assert_eq!(exit_status(wrong.status()), 2);
    let error: Error = wrong.files().unwrap_err();
    assert_eq!(error.to_string(), wrong.messages());
}
