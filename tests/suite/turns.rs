//! A formula as an engineer types it gives what it does on paper, or a warning whose hint does.

use std::f64::consts::{PI, TAU};

use crate::support::*;

const GIVEN: &str = "let n = 1450 rpm\nlet omega = 100 rad/s\nlet f = 50 Hz\nlet t = 5 ms\nlet life = 8000 h
let r = 40 mm\nlet d = 80 mm\nlet d1 = 160 mm\nlet d2 = 740 mm\nlet stroke = 90 mm\nlet lead = 5 mm\nlet L = 4 m
let k = 20 N/mm\nlet m = 3 kg\nlet g = 9.81 m/s^2\nlet J = 2 kg*m^2\nlet P = 11 kW\nlet M = 70 N*m\nlet F = 2 kN
let p = 100 bar\nlet V = 20 cm^3\nlet W_t = 20 cm^3\nlet tau = 40 MPa\nlet z = 19\nlet phi = 30 deg\nlet h = 20 mm
let v = r * n\nlet nd = n * d1\nlet power = M * n\nlet shake = m * r * n^2\nlet torque = P / n
let round_trip = pi * d\nlet work = p * V\nlet to_radians = 2 * pi / 60\nlet f_0 = sqrt(k / m) / (2 * pi)
let d_pitch = z * 12.7 mm / pi\nlet area = pi / 4 * d^2
let feed = 0.2 mm/rev\nlet leads = [5, 10] mm\nlet per_minute = 1450 min^-1\nlet spindle = 2 m/s / (pi * d)\n";

/// The turns a second of `n`, and its radians.
const TURNS: f64 = 1450.0 / 60.0;
const RADIANS: f64 = 1450.0 * RPM;

fn with(formula: &str) -> Spec {
    solve(format!("{GIVEN}let x = {formula}"))
}

#[track_caller]
fn is_quiet(formula: &str, value: f64) {
    let spec = with(formula);
    assert_eq!(spec.compilation.messages(), "", "{formula}");
    assert!(
        (spec.get("x") - value).abs() <= 1e-9 * value.abs(),
        "{formula} is {}, not {value}",
        spec.get("x")
    );
}

/// Puts the first formula of the hint in the place of the one between « and », or else of the
/// whole.
#[track_caller]
fn hint_gives(formula: &str, value: f64) {
    let marked = if formula.contains('«') {
        formula.into()
    } else {
        format!("«{formula}»").replace(" -> ", "» -> ")
    };
    let (before, rest) = marked.split_once('«').unwrap();
    let (slip, after) = rest.split_once('»').unwrap();
    let after = after.trim_end_matches('»');

    let spec = with(&format!("{before}{slip}{after}"));
    let [warning] = &spec.json["diagnostics"].as_array().unwrap()[..] else {
        panic!(
            "{formula} has not one warning:\n{}",
            spec.compilation.messages()
        )
    };
    let cure = warning["hint"].as_str().unwrap().split('`').nth(1).unwrap();
    is_quiet(&format!("{before}{cure}{after}"), value);
}

#[test]
fn a_speed_times_a_ratio_is_a_speed_in_any_order() {
    let driven = RADIANS * 160.0 / 740.0;
    for formula in [
        "1450 rpm * 160 mm / 740 mm",
        "d1 * n / d2",
        "n / d2 * d1",
        "d1 / d2 * n",
        "d1 * (n / d2)",
        "(n * d1) / d2",
        "1 / d2 * n * d1",
        "n * (d1 / 2) / (d2 / 2)",
        "n * pi * d1 / (pi * d2)",
        "sqrt(n^2 * d1^2 / d2^2)",
        "n * shake * d1 / (shake * d2)",
        "n * torque / torque * d1 / d2",
        "n * 160 N*m / 740 N*m",
        "n * 16 s / 74 s",
        "nd / d2",
        "power / (M * d2 / d1)",
        "(J * n * d1 + J * 0 rpm * d2) / (J * d2)",
    ] {
        is_quiet(&format!("{formula} -> rpm"), driven);
    }
    is_quiet(
        "(J * n + 3 * J * omega) / (4 * J) -> rpm",
        (RADIANS + 300.0) / 4.0,
    );
    is_quiet("2 m/s / 5 mm/rev -> rpm", 400.0 * TAU);

    let spec = with(
        "n * d1 / d2\nlet ratio = x / n\nflywheel w { speed = x, torque = 0, installed_inertia = J }\nrequire x < n",
    );
    assert_eq!(spec.json["values"]["x"]["unit"], "rad/s");
    assert_eq!(spec.json["values"]["ratio"]["unit"], "");
    close(spec.get("w.max_speed"), driven, 1e-12);
}

/// The first release took such a product for a plain rate, and specs were written for that.
#[test]
fn a_speed_from_a_ratio_still_serves_as_a_plain_rate() {
    let driven = RADIANS * 160.0 / 740.0;
    is_quiet("n * d1 / d2 * 1 rad -> rpm", driven);
    is_quiet("n * d1 / d2 -> s^-1", driven);
    is_quiet("n * d1 / d2 + 1 s^-1", driven + 1.0);
    is_quiet("round(n * d1 / d2 * 1 s)", driven.round());
    is_quiet("if n * d1 / d2 / sqrt(k / m) < 0.5 then 1 else 2", 1.0);
    is_quiet("2 * v / L", 0.02 * RADIANS);
    is_quiet("2 * v / L * 1 rev -> Hz", 0.02 * RADIANS * TAU);
    assert_eq!(with("2 * v / L").json["values"]["x"]["unit"], "1/s");
    rejects(
        format!("{GIVEN}let x = V * n / 1 rev / V -> rpm"),
        &["say what the rate counts"],
    );
}

#[test]
fn right_formulas_stay_quiet() {
    let natural = (20_000.0f64 / 3.0).sqrt();
    for (formula, value) in [
        ("r * n", 0.04 * RADIANS),
        ("40 mm * 1450 rpm", 0.04 * RADIANS),
        ("d / 2 * n", 0.04 * RADIANS),
        ("stroke / 2 * n", 0.045 * RADIANS),
        ("3 mm * z / 2 * n", 0.0285 * RADIANS),
        ("d_pitch / 2 * n", 19.0 * 0.0127 * TURNS),
        ("r * n / 30", 0.04 * RADIANS / 30.0),
        ("r * f", 2.0 * TAU),
        ("m * r * n^2", 0.12 * RADIANS * RADIANS),
        (
            "7850 kg/m^3 * pi * r^2 * h * r * n^2",
            157.0 * PI * 6.4e-5 * RADIANS * RADIANS,
        ),
        ("J * n^2 / 2", RADIANS * RADIANS),
        ("J * n / M", RADIANS / 35.0),
        ("P / n", 11e3 / RADIANS),
        ("F * r * n", 80.0 * RADIANS),
        ("0.3 * p * area * r * n", 3e6 * PI * 6.4e-5 * RADIANS),
        ("tau * W_t * n", 800.0 * RADIANS),
        ("tau * pi * d^3 / 16 * n", 1280.0 * PI * RADIANS),
        (
            "16 * P / (pi * n * d^3)",
            16.0 * 11e3 / (PI * RADIANS * 5.12e-4),
        ),
        (
            "(16 * P / (pi * n * tau))^(1 / 3)",
            libm::cbrt(16.0 * 11e3 / (PI * RADIANS * 4e7)),
        ),
        ("sin(n * t)", libm::sin(RADIANS * 0.005)),
        ("2 * pi / omega", TAU / 100.0),
        ("1 / omega", 0.01),
        ("stroke * n / pi", 0.18 * TURNS),
        ("pi * h * omega / (2 * phi)", 6.0),
        ("omega * r / L", 1.0),
        ("n * 20 / 60", RADIANS / 3.0),
        ("n * 60 / z", RADIANS * 60.0 / 19.0),
        ("n / 30", RADIANS / 30.0),
        ("phi * 180 / 195", PI / 6.5),
        ("2 * pi * n / 1 rev", RADIANS),
        ("0.2 mm/rev * n", 2e-4 * TURNS),
        ("10 m/s / n", 10.0 / RADIANS),
        ("sqrt(k / m) * 1 rad -> Hz", natural),
        ("f_0 * 1 rev -> Hz", natural),
        ("0.56 * sqrt(k / m) * 1 rev -> Hz", 0.56 * natural * TAU),
        ("pi^2 * sqrt(k / m) * 1 rad -> Hz", PI * PI * natural),
        ("v / (pi * d) * 1 rev -> rpm", RADIANS),
        ("1 rev / t -> Hz", 200.0 * TAU),
        ("r * 2 rev", 0.08 * TAU),
        (
            "n / 3.15 + n / 6.3 + n / 19.1",
            RADIANS * (1.0 / 3.15 + 1.0 / 6.3 + 1.0 / 19.1),
        ),
        ("d * n / 2 * (20 / 60)", 0.04 * RADIANS / 3.0),
        ("P * L / (n * 80 GPa * 8 cm^4)", 44e3 / (RADIANS * 6400.0)),
        (
            "16 * P / (pi * n * (30 mm)^3)",
            16.0 * 11e3 / (PI * RADIANS * 2.7e-5),
        ),
        (
            "7850 kg/m^3 * n^2 * d^2 / 4",
            7850.0 * 0.0016 * RADIANS * RADIANS,
        ),
        ("sin(180 * phi + 1 rad)", libm::sin(1.0)),
        ("h / L * 180 / pi * 1 deg", 0.005),
        ("F * feed", 0.4 / TAU),
        ("m * feed^2", 1.2e-7 / (TAU * TAU)),
        ("L / feed -> rev", 2e4 * TAU),
        ("pi * d * per_minute", PI * 0.08 * TURNS),
        ("P / (2 * pi * per_minute)", 11e3 / RADIANS),
        ("V * per_minute", 2e-5 * TURNS),
        ("pi * d * h * 2.5", 0.004 * PI),
        ("L / r -> rev", 100.0),
        ("lead / (pi * d) -> deg", 0.0625 / PI),
        ("p * area * feed", 1e7 * PI * 0.0016 * 2e-4 / TAU),
        ("pi * 0.03 Pa*s * omega / p * r / 0.04 mm", 3e-4 * PI),
        ("p * 0.001^2 / (0.03 Pa*s * n)", 10.0 / (0.03 * RADIANS)),
        ("2 * 0.05 * n * m", 0.3 * RADIANS),
        ("4 * F / (pi * n * h)", 4e5 / (PI * RADIANS)),
        ("pi * d * h * 0.3 * (n * d / 2)", 1.92e-5 * PI * RADIANS),
        ("3 mm * 30 * n / 2", 0.045 * RADIANS),
        ("720 deg / (6 * n)", 1.0 / (3.0 * TURNS)),
    ] {
        is_quiet(formula, value);
    }
}

#[test]
fn the_hint_for_a_handbook_formula_gives_its_value() {
    let natural = (20_000.0f64 / 3.0).sqrt();
    for (formula, value) in [
        ("sin(«2 * pi * 50 Hz * 5 ms»)", 1.0),
        ("sin(«t * f * 6.283»)", 1.0),
        ("2 * pi * n", RADIANS),
        ("2 * pi * n / 60", RADIANS),
        ("pi * n / 30 -> rad/s", RADIANS),
        ("n * to_radians", RADIANS),
        ("omega / (2 * pi) -> Hz", 100.0),
        ("9.55 * omega -> rpm", 100.0),
        ("n / 60 -> Hz", RADIANS),
        ("z * n / 60 -> Hz", 19.0 * RADIANS),
        ("120 * f / 4 -> rpm", 1500.0 * RPM),
        ("n * d1 / d2 * 1 rev -> rpm", RADIANS * 160.0 / 740.0),
        ("pi * d * n", PI * 0.08 * TURNS),
        ("-pi * d * n / 1000", -PI * 0.08 * TURNS),
        ("pi * d * n / 60000", PI * 0.08 * TURNS),
        ("round_trip * n", PI * 0.08 * TURNS),
        ("10 m/s / (pi * n)", 10.0 / (PI * TURNS)),
        ("9550 * P / n", 11e3 / RADIANS),
        ("60 * P / (2 * pi * n)", 11e3 / RADIANS),
        ("M * n / 5252", 70.0 * RADIANS),
        ("m * r * («2 * pi * n»)^2", 0.12 * RADIANS * RADIANS),
        ("4 * pi^2 * m * r * n^2", 0.12 * RADIANS * RADIANS),
        ("2 * pi^2 * J * n^2", RADIANS * RADIANS),
        ("sqrt(k / m) / (2 * pi) * 1 rad -> Hz", natural),
        ("f_0 * 1 rad -> Hz", natural),
        ("sqrt(k / m) * 1 rev -> Hz", natural),
        (
            "30 / pi * sqrt(9.81 m/s^2 / 0.2 mm) * 1 rev -> rpm",
            (9.81f64 / 2e-4).sqrt(),
        ),
        ("60 / (2 * pi) * sqrt(k / m) * 1 rad -> rpm", natural),
        ("2 * pi / t * 1 rev -> Hz", 200.0 * TAU),
        ("10 m/s / r * 1 rev -> rpm", 250.0),
        ("P / M * 1 rev -> rpm", 11e3 / 70.0),
        ("1000 * 2 m/s / (pi * d) * 1 rev -> rpm", 50.0),
        ("275 min^-1 * 1 rad -> rpm", 275.0 * RPM),
        ("v / (pi * d) -> rpm", RADIANS),
        ("v / lead -> rpm", 8.0 * RADIANS * TAU),
        ("2 * v / L -> Hz", 0.02 * RADIANS * TAU),
        ("2 * r * n / L -> Hz", 0.02 * RADIANS * TAU),
        ("340 m/s / 50 Hz", 6.8),
        ("6.8 m * f", 340.0),
        ("2 * 80 mm * n", 0.16 * TURNS),
        ("n * stroke * 2", 0.18 * TURNS),
        ("stroke * n / 30", 0.18 * TURNS),
        ("lead * n", 0.005 * TURNS),
        ("z * 12.7 mm * n", 19.0 * 0.0127 * TURNS),
        ("L / (lead * n)", 800.0 / TURNS),
        ("100 bar * 20 cm^3 * n -> kW", 200.0 * TURNS),
        ("work * n", 200.0 * TURNS),
        ("p * area * stroke * n", 1e7 * PI * 0.0016 * 0.09 * TURNS),
        ("p * V * n / 120", 100.0 * TURNS),
        ("pi / 4 * d^2 * h * n", PI * 0.0016 * 0.02 * TURNS),
        ("F * stroke * n", 180.0 * TURNS),
        ("500 J * n", 500.0 * TURNS),
        ("P / n -> J", 11e3 / TURNS),
        ("30 L/min / n", 5e-4 / TURNS),
        ("0.2 kg * n", 0.2 * TURNS),
        ("1 / n", 1.0 / TURNS),
        ("60 / n", 1.0 / TURNS),
        ("(30 kN / F)^3 * 1e6 / (60 * n)", 3375e6 / TURNS),
        (
            "F * («60 * n * life / 1e6»)^(1 / 3)",
            2e3 * libm::cbrt(696.0),
        ),
        ("F * (n * life / 1e6)^(1 / 3)", 2e3 * libm::cbrt(696.0)),
        ("log10(«n * life»)", libm::log10(696e6)),
        ("n * t / (2 * pi)", 0.005 * TURNS),
        ("pi * d * 10 rev", 0.8 * PI),
        ("lead * 10 rev", 0.05),
        ("sin(«phi * pi / 180»)", 0.5),
        ("2 * pi * r * phi / 360", 0.04 * PI / 6.0),
        ("h / L * 180 / pi -> deg", 0.005),
        ("180 deg - «57.3 * d / L»", PI - 0.02),
        ("360 * n * t", 0.005 * RADIANS),
        ("2000 MPa * 2 mm * feed", 800.0),
        ("F * feed / (2 * pi)", 0.4 / TAU),
        ("atan(«feed / (pi * d)»)", libm::atan(0.0025 / PI)),
        ("L / feed", 2e4),
        ("feed * n / 1 rev", 2e-4 * TURNS),
        ("feed * n / 60", 2e-4 * TURNS),
        ("1e9 rev / (60 * n) -> h", 1e9 / TURNS),
        ("4 * n / 120 -> Hz", 2.0 * RADIANS),
        ("leads[2] * n", 0.01 * TURNS),
        ("300 mm/min / (n * z)", 0.005 / (19.0 * TURNS)),
        ("z * 0.5 in * n / 30", 38.0 * 0.0127 * TURNS),
        ("p * pi * d * n", 1e7 * PI * 0.08 * TURNS),
        ("h * L * pi * d * n / 60", 0.0064 * PI * TURNS),
        ("22 / 7 * d * n", PI * 0.08 * TURNS),
        ("d * n / 19.1", PI * 0.08 * TURNS),
        ("J * n^2 / 182.4", RADIANS * RADIANS),
        ("p * V * n / 1200", 100.0 * TURNS),
        (
            "900 * 500 J / (pi^2 * 0.02 * n^2)",
            25e3 / (RADIANS * RADIANS),
        ),
        ("4 * 0.1 kg/m * L^2 * f^2", 16e3),
        (
            "5 * 1000 kg/m^3 * n^3 * d^5",
            5e3 * libm::pow(TURNS, 3.0) * libm::pow(0.08, 5.0),
        ),
        ("0.03 Pa*s * n / p", 3e-9 * TURNS),
        ("9.55 * sqrt(k / m)", natural),
        ("P / per_minute", 11e3 / RADIANS),
        ("9550 * P / per_minute", 11e3 / RADIANS),
        ("r * per_minute", 0.04 * RADIANS),
        ("m * r * per_minute^2", 0.12 * RADIANS * RADIANS),
        ("pi * d * per_minute / 60000", PI * 0.08 * TURNS),
        ("P / spindle", 220.0),
        ("L / lead -> rev", 800.0 * TAU),
        ("L / (pi * d) -> rev", 100.0),
        ("360 * L / lead -> deg", 800.0 * TAU),
        ("2000 MPa * feed * d^2 / 8 -> N*m", 320.0),
        ("2000 MPa * 2 mm * feed * 120 m/min / 60000", 1600.0),
        ("1000 * 30 L/min / V * 1 rev -> rpm", 25.0 * TAU),
        (
            "2 * pi^2 * 0.03 Pa*s * n / p * r / 0.04 mm",
            6e-6 * PI * PI * TURNS,
        ),
        ("1.05e-4 * M * n", 70.0 * RADIANS),
        ("0.00548 * J * n^2", RADIANS * RADIANS),
        ("5.24e-5 * d * n", PI * 0.08 * TURNS),
        ("V * p / (20 * pi)", 200.0 / TAU),
        ("V * p / 62.8", 200.0 / TAU),
        ("phi / (6 * n)", 1.0 / (12.0 * TURNS)),
        ("n * t / 120", 0.0025 * TURNS),
    ] {
        hint_gives(formula, value);
    }
}

#[test]
fn the_turn_is_followed_into_functions_lists_and_fields() {
    solve("let rim(d, n) = pi * d * n\nlet v = rim(1 m, 60 rpm)").says("warning", &["`d * n / 2`"]);
    solve("let n = 60 rpm\nlet F(a) = 1 kg*m * (2 * pi * n)^2 * sin(a)\nlet x = max(F)")
        .says("warning", &["`n`"]);
    solve("let v = pi * 1 m * [60, 120] rpm").says("warning", &["already contains"]);
    with("v / lead\nflywheel w { speed = x, torque = 0, installed_inertia = J }")
        .says("warning", &["`x * 1 rev`"]);
    with("2 * 80 mm * n").says("warning", &["3.867 m/s"]);
}

#[test]
fn a_unit_that_swallows_a_name_warns() {
    hint_gives("«20 kN/m*L^2»/8", 40e3);
    hint_gives("500 N*m/L", 125.0);
    hint_gives("2 kg*g", 19.62);
    hint_gives("20 mm*h", 4e-4);
    hint_gives("9.81 m/s^2*m", 29.43);
    hint_gives("1000 rpm*t", 5.0 * RPM);
    hint_gives("100 N*m/J", 50.0);
    solve("let f(t) = 3 m/s*t\nlet x = f(2 s)").says("warning", &["`3 m/s * t`"]);
    for (formula, value) in [
        ("5 N*m", 5.0),
        ("36 km/h", 10.0),
        ("1 kg/L", 1e3),
        ("2 g/cm^3", 2e3),
        ("1 kW*h", 3.6e6),
    ] {
        is_quiet(formula, value);
    }
}

#[test]
fn a_fraction_before_a_unit_or_in_its_exponent_warns() {
    hint_gives("500 mm * sin(«1/4 deg»)", 0.5 * libm::sin(DEG / 4.0));
    hint_gives("«1/2 rev» * 10 mm", 0.01 * PI);
    hint_gives("2 * «3/8 in»", 0.01905);
    hint_gives("-«1 / 2 mm»", -5e-4);
    hint_gives("1/4 s", 0.25);
    hint_gives("1/2 hp", 372.849_935_791_135);
    hint_gives("pi/2 rad", PI / 2.0);
    hint_gives("50 MPa*m^1/2", 5e7);
    hint_gives("2 MN/m^3/2", 2e6);
    hint_gives("2 N*mm^1/3", 0.2);
    hint_gives("1450/60 Hz", RADIANS);
    hint_gives("8^10/3", 1024.0);
    hint_gives("z^1/2", 19f64.sqrt());
    for (formula, value) in [
        ("1 / 20 ms", 50.0),
        ("1 / (4 mm)", 250.0),
        ("8 mm^2/4", 2e-6),
        ("F / 2 mm", 1e6),
        ("d^2/4", 0.0016),
    ] {
        is_quiet(formula, value);
    }
    rejects(
        "let K = 50 MPa*m^1/2\nrequire K > 40 MPa*m^0.5",
        &["`50 MPa*m^0.5`"],
    );
}

#[test]
fn remainders_and_roundings_are_those_on_paper() {
    for (formula, value) in [
        ("mod(360 deg, 24 deg)", 0.0),
        ("mod(300 mm, 100 mm)", 0.0),
        ("mod(-0.3, 0.1)", 0.0),
        ("mod(1000.1 mm - 1000 mm, 0.1 mm)", 0.0),
        ("mod(350 mm, 100 mm)", 0.05),
        ("mod(-50 mm, 200 mm)", 0.15),
        ("mod(1e15 + 1, 1e15)", 1.0),
        ("round(145 mm / 10 mm)", 15.0),
        ("round(-145 mm / 10 mm)", -15.0),
        ("round(1.005 * 100)", 101.0),
        ("round(14.4999999)", 14.0),
        ("floor(0.7 / 0.1)", 7.0),
        ("ceil(2.1 / 0.3)", 7.0),
        ("floor(0.9999999999)", 0.0),
        ("ceil(1e12 + 0.25) - 1e12", 1.0),
    ] {
        is_quiet(formula, value);
    }
}
