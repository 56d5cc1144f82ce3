use std::f64::consts::{PI, TAU};

use mechc::{Compilation, Status};
use proptest::prelude::*;

use crate::support::*;

#[test]
fn expressions_have_their_values() {
    let cases = [
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("8 / 4 / 2 - 1 - 1", -1.0),
        ("2 m/s", 2.0),
        ("2 m / s", 0.4),
        ("1 Hz", TAU),
        ("60 rpm * 2 N*m -> W", 2.0 * TAU),
        ("sqrt(4 N/m / 1 kg) * 1 rad -> Hz", 2.0),
        ("1 in + 0", 0.0254),
        ("[10, 20, 30][2] + (3, 4).y", 24.0),
        ("sum([1, 2, 3] mm)", 0.006),
        ("if 1 < 2 <= 2 and not false then 50 % else 0", 0.5),
        ("if 0.1 + 0.2 == 0.3 then 1 else 2", 1.0),
        ("atan2(1 mm, -1 mm)", 0.75 * PI),
        ("3\u{a0}kp × 2 − 1 kp", 5.0 * KP),
        ("2 cm² * 3 N/mm²", 600.0),
        ("rms(wave)", 0.5f64.sqrt()),
        ("amplitude(wave * wave, 2)", 0.5),
        ("1 +\n  2", 3.0),
    ];
    for (expression, value) in cases {
        close(
            solve(format!(
                "let x = {expression}\nlet s = 5\nlet wave(a) = sin(a)"
            ))
            .get("x"),
            value,
            1e-9,
        );
    }
}

#[test]
fn formulas_that_mislead_are_caught() {
    rejects("let k = 2\nlet a = 3 m^k", &["power of a unit"]);
    rejects("let a = 2 mm -> m * 1000", &["after `->`"]);
    solve("let T = 1 / 600 rpm").says("warning", &["1 rev"]);
    solve("let v = pi * 1 m * 600 rpm").says("warning", &["already contains"]);
    solve("let M = 9550 * 11 kW / 1460 rpm").says("warning", &["9550"]);
    solve("let Q = 0.9 L * 120 rpm").says("warning", &["each radian", "1 rev"]);
    solve("let life = (30 kN / 3 kN)^3 * 1e6 / 1000 rpm").says("warning", &["rev"]);
    solve("let d = 3/4 in").says("warning", &["`3 in / 4`"]);
    rejects(
        "let t = 2 mm\nlet A = 20 mm*t\nrequire A > 1 mm^2",
        &["`20 mm * t`"],
    );
    rejects("let F = 2 * 10^3 N", &["`2e3 N`"]);
    rejects(
        "find d in 1 mm .. 9 mm where d * 1 Nn == 2 J",
        &["`Nn`", "`Nm`"],
    );
}

#[test]
fn a_spec_reads_alike_in_any_encoding() {
    let text = "let δ = 30° \"Úhel\"\r\nlet s = 2 mm² × sin(δ)\r\n";
    let ascii_names = text.replace('δ', "d");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<u8>>()
    };
    let legacy = encoding_rs::WINDOWS_1252
        .encode(&ascii_names)
        .0
        .into_owned();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        legacy,
        text.replace('\n', "").into_bytes(),
    ] {
        close(compile_with(bytes, &[]).sound().get("s"), 1e-6, 1e-12);
    }
}

#[test]
fn imports_are_read_once_and_cannot_circle() {
    let files: [(&str, &[u8]); 3] = [
        ("a.mech", b"import \"b.mech\"\nlet a = b + 1"),
        ("b.mech", b"let b = 2"),
        ("loop.mech", b"import \"test.mech\""),
    ];
    assert_eq!(
        compile_with("import \"a.mech\"\nimport \"b.mech\"", &files)
            .sound()
            .get("a"),
        3.0
    );
    compile_with("import \"loop.mech\"", &files)
        .says("error", &["test.mech → loop.mech → test.mech"]);
}

#[test]
fn limits_refuse_clearly() {
    rejects(
        format!("let x = {}1{}", "(".repeat(5000), ")".repeat(5000)),
        &["limit of 64"],
    );
    rejects(format!("let x = 1{}", " + 1".repeat(50_000)), &["limit"]);
    rejects("let f(n) = f(n + 1)\nlet x = f(1)", &["limit of 200"]);
    rejects(
        "let a = 1\nsweep s over a in 0 .. 1 step 1e-9 { b = a }",
        &["limit"],
    );
    rejects(
        format!(
            "gears g {{\n{} }}",
            (0..300)
                .map(|i| format!("member m{i} {{}}\n"))
                .collect::<String>()
        ),
        &["at most 200"],
    );
    rejects(
        "flywheel f { speed = 1e300 rpm, torque = 0, installed_inertia = 1 kg*m^2 }",
        &["limits", "1e18"],
    );
    rejects(
        edited(&example("punch-press"), "7200 kg", "1e-300 kg"),
        &["limits", "1e-30"],
    );
    rejects(
        "let M(a) = 1e200 N*m * sin(a)\nflywheel f { speed = 1 Hz, delta_target = 0.1, torque = M }",
        &["too large"],
    );
    rejects("#".repeat(5 << 20), &["limit of 4 MiB"]);
}

#[test]
fn faulty_specs_give_these_messages() {
    insta::glob!("../faulty", "*.mech", |path| {
        let compilation = Compilation::new(
            path.strip_prefix(std::env::current_dir().unwrap().canonicalize().unwrap())
                .unwrap(),
            &[],
        );
        assert_eq!(compilation.status(), Status::Error);
        insta::assert_snapshot!(compilation.messages());
    });
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_order_of_statements_changes_no_value(lines in Just(vec!["let a = 2 m", "let b = a * f(c)", "let c = 3", "let f(x) = x + d", "find d in 0 .. 9 where d^2 == c + 1"]).prop_shuffle()) {
        close(solve(lines.join("\n")).get("b"), 10.0, 1e-14);
    }
}

#[test]
fn a_nested_block_wins_over_a_field_or_an_output_of_its_name() {
    let spec = solve(
        "gears g { member mobility { speed = 60 rpm }\nmember out {}\nmesh { between = [mobility, out], teeth = [20, 40] } }
         material m { density = 8000 kg/m^3 }
         flywheel f { speed = 1 Hz, torque = 0\nwheel torque { material = m, outer_diameter = 1 m, rim_thickness = 0.5 m, rim_width = 1 m } }
         let held = f\nlet n = g.mobility.speed\nlet masses = [f.torque.mass, held.torque.mass]",
    );
    close(spec.get("n"), TAU, 1e-12);
    all_close(&spec.list("masses"), &[2000.0 * PI; 2], 1e-12);
    assert!(
        spec.json["values"]["g.mobility"].is_null() && spec.json["values"]["f.torque"].is_null()
    );
}

#[test]
fn a_mismatch_after_a_list_marks_the_argument_that_does_not_fit() {
    let spec = compile_with("let a = max([1 mm, 2 mm], 3 N, 4 N)", &[]);
    let messages = spec.compilation.messages();
    let column_of = |text: &str| {
        let mut lines = messages.lines();
        let (before, _) = lines.find_map(|line| line.split_once(text)).unwrap();
        before.chars().count()
    };

    // A label hangs from the middle of what it marks.
    assert_eq!(column_of("╰── a force"), column_of("3 N") + 1, "{messages}");
}
