use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use tempfile::TempDir;

const REPORT: &str = if cfg!(feature = "pdf") {
    "report.pdf"
} else {
    "report.typ"
};
const SPEC: &str = "let a = 127 mm\nlet b = 2 * a\nrequire b <= 300 mm \"Fits\"\n";

/// A folder with specs in it, in which `mechc` runs.
pub struct Office(pub TempDir);

impl Office {
    pub fn new() -> Self {
        let office = Self(tempfile::tempdir().unwrap());
        office.write("a.mech", SPEC);
        office
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| fs::write(path, text))
            .unwrap();
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        fs::read(self.0.path().join(name)).ok()
    }

    fn command(&self, arguments: &[&str]) -> std::process::Command {
        let mut command = std::process::Command::new(assert_cmd::cargo::cargo_bin!("mechc"));
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// Asserts the exit status, and gives standard output and standard error.
    #[track_caller]
    pub fn run(&self, arguments: &[&str], status: i32) -> [String; 2] {
        let output = assert_cmd::Command::from_std(self.command(arguments))
            .assert()
            .code(status)
            .get_output()
            .clone();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(
            !texts.concat().contains('\x1b'),
            "colour without a terminal"
        );
        texts
    }
}

#[test]
fn the_exit_status_tells_passed_from_failed_from_wrong() {
    let office = Office::new();
    office.run(&["check", "a.mech"], 0);
    assert!(office.run(&["check", "a.mech", "--set", "a = 1 m"], 1)[0].contains("FAIL"));
    for wrong in [
        &["check", "a.mech", "--set", "a = 1 kg"][..],
        &["check", "a.mech", "--set", "c = 1"],
        &["check", "a.mech", "none.mech"],
        &["chek"],
        &["explain", "flywheal"],
    ] {
        assert!(!office.run(wrong, 2)[1].is_empty());
    }
    assert_eq!(
        fs::read_dir(office.0.path()).unwrap().count(),
        1,
        "`check` writes nothing"
    );
}

#[test]
fn a_warning_fails_only_where_it_is_denied() {
    let office = Office::new();
    office.write("w.mech", "let T = 1 / 600 rpm");
    office.run(&["check", "w.mech"], 0);
    office.run(&["check", "--deny-warnings", "a.mech"], 0);
    assert!(
        office.run(&["check", "--deny-warnings", "w.mech", "a.mech"], 1)[1]
            .contains("w.mech: 1 warning")
    );
    office.run(&["check", "--deny-warnings", "--json", "w.mech"], 1);
    office.run(&["check", "--deny-warnings", "w.mech", "none.mech"], 2);
    office.run(&["snapshot", "--deny-warnings", "--update", "w.mech"], 1);
    office.run(&["build", "--deny-warnings", "w.mech"], 1);
    assert!(office.read(&format!("out/w/{REPORT}")).is_some());
}

#[test]
fn json_comes_on_an_error_too() {
    let office = Office::new();
    office.write("bad.mech", "\nlet a = 1 m + 1 kg");
    let json: serde_json::Value =
        serde_json::from_str(&office.run(&["check", "--json", "bad.mech"], 2)[0]).unwrap();
    assert_eq!(
        (json["schema"].as_u64(), json["passed"].as_bool()),
        (Some(1), Some(false))
    );
    assert_eq!(
        (
            json["diagnostics"][0]["file"].as_str(),
            json["diagnostics"][0]["line"].as_u64()
        ),
        (Some("bad.mech"), Some(2))
    );
}

#[test]
fn a_build_clears_its_own_stale_files_and_no_others() {
    let office = Office::new();
    office.write(
        "a.mech",
        &format!("{SPEC}sweep old over a in [1, 2] mm {{ c = b }}"),
    );
    office.run(&["build", "a.mech"], 0);
    office.write("out/a/data/mine.csv", "kept");
    let before = office.read(&format!("out/a/{REPORT}"));

    office.write("a.mech", "let a = ");
    office.run(&["build", "a.mech"], 2);
    office.write(
        "a.mech",
        &format!("{SPEC}sweep mine over a in [1, 2] mm {{ c = b }}"),
    );
    assert!(office.run(&["build", "a.mech"], 2)[1].contains("in the way"));
    assert!(
        office.read(&format!("out/a/{REPORT}")) == before
            && office.read("out/a/data/old.csv").is_some()
    );

    office.write("a.mech", SPEC);
    office.run(&["build", "a.mech", "--set", "a = 1 m"], 1);
    assert_eq!(
        (
            office.read("out/a/data/old.csv"),
            office.read("out/a/data/mine.csv")
        ),
        (None, Some(b"kept".into()))
    );
    assert!(
        String::from_utf8(office.read("out/a/report.typ").unwrap())
            .unwrap()
            .contains("#verdict(false")
    );
}

#[test]
fn two_specs_of_one_name_cannot_share_a_folder() {
    let office = Office::new();
    office.write("other/a.mech", SPEC);
    office.run(&["build", "a.mech", "other/a.mech"], 2);
    office.run(&["build", "a.mech"], 0);
    assert!(office.run(&["build", "other/a.mech"], 2)[1].contains("another spec"));
    assert!(office.run(&["build", "a.mech", "-o", "a.mech"], 2)[1].contains("cannot write"));
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Office::new()
        .command(&["explain", "cam"])
        .stdout(writer)
        .output()
        .unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn a_snapshot_shows_what_changed_and_ignores_noise() {
    let office = Office::new();
    office.run(&["snapshot", "a.mech"], 1);
    office.run(
        &[
            "snapshot",
            "a.mech",
            "--update",
            "--set",
            "a = 127.0499999 mm",
        ],
        0,
    );
    office.run(&["snapshot", "a.mech", "--set", "a = 127.0500001 mm"], 0);
    let [changes, _] = office.run(&["snapshot", "a.mech", "--set", "a = 160 mm"], 1);
    assert!(
        changes.contains("a 127.0 mm → 160 mm") && changes.contains("require \"Fits\" pass → FAIL"),
        "{changes}"
    );
    office.write("a.snap", "mechc snapshot 2\n");
    assert!(office.run(&["snapshot", "a.mech", "--update"], 2)[1].contains("later mechc"));
}

const PRESS: &str =
    "material iron { density = 7200 kg/m^3 }\nlet n = 300 rpm\nlet load(a) = 900 N*m * sin(a)
flywheel drive { speed = n, delta_target = 0.05, torque = load
wheel main { material = iron, outer_diameter = 900 mm, rim_thickness = 80 mm } }
variant faster { n = 400 rpm }\n";

/// An office with a record of the press that lacks the lines of two outputs, as one of an earlier
/// mechc would.
fn office_with_an_old_record() -> (Office, Vec<u8>) {
    let office = Office::new();
    office.write("a.mech", PRESS);
    office.run(&["snapshot", "a.mech", "--update"], 0);
    let whole = office.read("a.snap").unwrap();
    let is_older =
        |line: &&str| !line.contains("drive.max_speed") && !line.contains("drive.main.rim_speed");
    office.write(
        "a.snap",
        &str::from_utf8(&whole)
            .unwrap()
            .lines()
            .filter(is_older)
            .collect::<Vec<_>>()
            .join("\n"),
    );
    (office, whole)
}

#[test]
fn a_record_passes_when_mechc_only_offers_more() {
    let (office, whole) = office_with_an_old_record();
    assert!(office.run(&["snapshot", "a.mech"], 0)[0].contains("would add 4 lines"));
    office.run(&["snapshot", "a.mech", "--update"], 0);
    assert_eq!(office.read("a.snap"), Some(whole));
}

#[test]
fn a_record_differs_when_the_spec_gains_or_loses_something() {
    let (office, _) = office_with_an_old_record();
    let second_wheel = "wheel spare { material = iron, outer_diameter = 1 mm, rim_thickness = 0.1 mm, rim_width = 1 mm }";
    for (spec, change) in [
        (format!("{PRESS}let d = 2 mm"), "d (new)"),
        (
            format!("{PRESS}require n > 0 \"Turns\""),
            "require \"Turns\" (new)",
        ),
        (
            format!("{PRESS}oscillator o {{ mass = 1 kg, stiffness = 1 N/m }}"),
            "o.natural_frequency (new)",
        ),
        (
            format!("{PRESS}sweep s over n in [1, 2] Hz {{ J = drive.inertia }}"),
            "sweep s: rows that pass (new)",
        ),
        (
            PRESS.replace("} }", &format!("}}\n{second_wheel} }}")),
            "drive.spare.rim_speed (new)",
        ),
        (
            PRESS.replace("kg/m^3", "kg/m^3, yield_strength = 160 MPa"),
            "drive.main.safety (new)",
        ),
        (
            PRESS.replace("variant", "# variant"),
            "variant faster: n 400 rpm → (gone)",
        ),
    ] {
        office.write("a.mech", &spec);
        let [changes, _] = office.run(&["snapshot", "a.mech"], 1);
        assert!(changes.contains(change), "{changes}");
    }
}

#[test]
fn the_records_of_the_examples_are_current() {
    let specs: Vec<String> = crate::support::files_in("specs", "mech")
        .iter()
        .map(|path| path.canonicalize().unwrap().display().to_string())
        .collect();
    Office::new().run(
        &["snapshot"]
            .into_iter()
            .chain(specs.iter().map(String::as_str))
            .collect::<Vec<_>>(),
        0,
    );
}

#[test]
fn watch_builds_again_when_an_import_changes() {
    let office = Office::new();
    office.write("w.mech", "import \"a.mech\"");
    let mut child = office
        .command(&["watch", "w.mech"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let mut round = || {
        lines
            .by_ref()
            .take_while(|line| !line.starts_with("waiting"))
            .collect::<String>()
    };
    let first = round();
    office.write("new.mech", &SPEC.replace("127", "200"));
    fs::rename(
        office.0.path().join("new.mech"),
        office.0.path().join("a.mech"),
    )
    .unwrap();
    let second = round();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(
        first.contains("passed") && second.contains("FAILED"),
        "{first}\n{second}"
    );
}

#[test]
fn completions_name_the_commands() {
    assert!(Office::new().run(&["completions", "bash"], 0)[0].contains("snapshot"));
}
