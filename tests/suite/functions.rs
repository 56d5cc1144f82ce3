//! Functions that serve as curves: their periods, their narrow pulses and their high orders.

use std::f64::consts::{LN_2, PI};

use proptest::prelude::*;

use crate::support::*;

/// Two triangles, each with a mean of 50 N·m.
const CURVES: &str =
    "curve kick { x = [0, 20, 90, 720] deg, y = [0, 800, 0, 0] N*m, period = 720 deg }
curve cut { x = [0, 30, 60, 360] deg, y = [0, 600, 0, 0] N*m }
let blow(x) = if x < 36 deg then 500 N*m else 0\n";

fn with(body: &str) -> Spec {
    solve(format!(
        "{CURVES}let f(a) = {body}\nlet c = 1 * f\nlet m = mean(c)\nlet top = max(c)"
    ))
}

#[track_caller]
fn has_mean(body: &str, mean: f64, relative: f64) -> Spec {
    let spec = with(body);
    assert_eq!(spec.compilation.messages(), "", "{body}");
    assert!(
        (spec.get("m") / mean - 1.0).abs() <= relative,
        "{body} has a mean of {}, not {mean}",
        spec.get("m")
    );
    spec
}

#[test]
fn a_shifted_or_scaled_curve_keeps_its_mean_and_its_peak() {
    for (body, peak) in [
        ("kick(a - 390 deg)", 800.0),
        ("kick(-a)", 800.0),
        ("kick(2 * a + 1 rad)", 800.0),
        ("cut(a / 2)", 600.0),
        ("cut(1.5 * a)", 600.0),
        ("cut(a / 7.3)", 600.0),
        ("cut(a * 19 / 72)", 600.0),
        ("cut(a * sqrt(2))", 600.0),
        ("cut(400 * a)", 600.0),
        ("kick(mod(a - 400 deg, 720 deg))", 800.0),
        ("(kick(a) + kick(a - 360 deg)) / 2", 400.0),
        ("blow(mod(a - 350 deg, 360 deg))", 500.0),
        ("2 * blow(mod(a, 720 deg))", 1000.0),
        ("2 * blow(a - 720 deg * floor(a / 720 deg))", 1000.0),
    ] {
        close(has_mean(body, 50.0, 1e-8).get("top"), peak, 1e-8);
    }
    has_mean("cut(a / 2) + cut(a / 3)", 100.0, 1e-9);
    has_mean("kick(a) + 10 N*m", 60.0, 1e-12);
    // A whole cycle, squeezed into a quarter of the turn.
    has_mean("if a < 100 deg then cut(3.6 * a) else 0", 50.0 / 3.6, 1e-9);
    has_mean(
        "if a > 260 deg then cut(3.6 * (a - 260 deg)) else 0",
        50.0 / 3.6,
        1e-9,
    );
}

#[test]
fn a_geared_load_sizes_the_same_flywheel() {
    let spec = solve(format!(
        "{CURVES}let geared(a) = cut(a / 6) / 6
         flywheel slow {{ speed = 40 rpm, delta_target = 0.1, torque = cut }}
         flywheel fast {{ speed = 240 rpm, delta_target = 0.1, torque = geared }}"
    ));
    close(
        spec.get("fast.required_inertia") * 36.0,
        spec.get("slow.required_inertia"),
        1e-9,
    );
}

#[test]
fn a_function_that_does_not_fit_its_period_says_so() {
    for (body, words) in [
        ("if a < 90 deg then kick(a) else 0", "720°"),
        ("if a < 90 deg then kick(a - 390 deg) else 0", "720°"),
        ("cut(a) + cut(a * sqrt(2))", "no period"),
        ("cut(a^2 / 1 rev)", "no period"),
        ("cut(1.5 * a) + 1 N*m * a", "240°"),
        ("sin(1.5 * a)", "repeats after 240°"),
        ("sin(a) + cos(a / 2)", "repeats after 720°"),
        (
            "if mod(a, 100 deg) < 5 deg then 1 else 0",
            "repeats after 100°",
        ),
        ("if -20 deg < a < 20 deg then 1 else 0", "-20°"),
        ("if abs(a) < 5 deg then 1 else 0", "-5°"),
        ("max(0, 1 - abs(a - 358 deg) / 5 deg)", "363°"),
        ("blow(a - 90 deg)", "`blow` at -90°"),
        ("blow(2 * a)", "`blow` at 396°"),
        ("blow(a / 2)", "only from 0° to 180°"),
        ("if a < 360 deg then 0 else kick(a - 360 deg)", "above 360°"),
        ("if a >= 360 deg then 5 else 0", "above 360°"),
        ("if a > 360 deg and a < 540 deg then 1 else 0", "540°"),
        ("exp(-(a / 5 deg)^2)", "past 0°"),
        ("10 + exp(-((a - 358 deg) / 5 deg)^2)", "past 360°"),
        ("exp(-((a - 400 deg) / 2 deg)^2)", "past 360°"),
        ("1 / (1 + (a / 2 deg)^2)", "past 0°"),
        ("if round(a / 10 deg) == 0 then 1 else 0", "past 0°"),
        (
            "if a > 350 deg and a < 10 deg then 1 else 0",
            "`a > 350 deg or a < 10 deg`",
        ),
        (
            "if 350 deg <= a < 10 deg then 1 else 0",
            "`a > 350 deg or a < 10 deg`",
        ),
    ] {
        with(body).says("warning", &[words]);
    }
    has_mean(
        "if abs(a) < 5 deg or abs(a - 360 deg) < 5 deg then 36 else 0",
        1.0,
        1e-7,
    );
    has_mean("if a >= 90 deg then blow(a - 90 deg) else 0", 50.0, 1e-8);
    has_mean("sin(a / 2)^2", 0.5, 1e-9);
    has_mean("if a > 350 deg or a < 10 deg then 18 else 0", 1.0, 1e-9);
    has_mean("if 270 deg < a and a < 360 deg then 5 else 1", 2.0, 1e-9);
    has_mean("if a <= 360 deg then a / 180 deg else 0", 1.0, 1e-9);
    has_mean("floor(a / 100 deg)", 4.0 / 3.0, 1e-9);
    has_mean("exp(-a / 10 deg)", 1.0 / 36.0, 1e-9);
    has_mean("1 - exp(-a / 10 deg)", 35.0 / 36.0, 1e-9);
    has_mean("tanh(a / 5 deg)", 1.0 - LN_2 / 72.0, 1e-9);
    has_mean(
        "exp(-((mod(a - 2 deg + 180 deg, 360 deg) - 180 deg) / 5 deg)^2)",
        PI.sqrt() / 72.0,
        1e-9,
    );
    has_mean(
        "if abs(a - 90 deg) < 30 deg then cos(1.5 * 2 * (a - 90 deg)) else 0",
        1.0 / (3.0 * PI),
        1e-9,
    );
}

#[test]
fn a_chosen_period_holds() {
    let mean = |body: &str, period: &str| {
        let spec = solve(format!(
            "{CURVES}let f(a) = {body}\ncurve c {{ y = f, period = {period} }}\nlet m = mean(c)"
        ));
        assert_eq!(spec.compilation.messages(), "");
        spec.get("m")
    };
    close(mean("if a > 1080 deg then 8 else 0", "4 rev"), 2.0, 1e-12);
    close(mean("cut(a / 2)", "360 deg"), 100.0, 1e-9);
    close(mean("sin(a / 2)", "360 deg"), 2.0 / PI, 1e-9);
}

#[test]
fn a_narrow_pulse_is_found_however_it_is_written() {
    // Each is 0.002° wide, or has the area of such a one.
    for (body, area) in [
        ("if abs(a - 47.7 deg) < 0.001 deg then 1 else 0", 1.0),
        ("if (a - 47.7 deg)^2 < (0.001 deg)^2 then 1 else 0", 1.0),
        (
            "if sqrt((a - 47.7 deg)^2) / 0.001 deg <= 1 then 1 else 0",
            1.0,
        ),
        (
            "if a / 1 deg > 47.7 and a / 1 deg < 47.702 then 1 else 0",
            1.0,
        ),
        (
            "if mod(a - 47.7 deg, 360 deg) < 0.002 deg then 1 else 0",
            1.0,
        ),
        (
            "if mod(a + 1.23 deg, 30 deg) < 0.002 deg then 1 else 0",
            12.0,
        ),
        ("if floor(a / 0.1 deg) == 477 then 1 else 0", 50.0),
        (
            "if 1 - cos(a - 47.7 deg) < 1 - cos(0.001 deg) then 1 else 0",
            1.0,
        ),
        ("if cos(a - 47.7 deg) > cos(0.001 deg) then 1 else 0", 1.0),
        ("if cut(a + 0.123 deg) > 599.98 N*m then 1 else 0", 1.0),
        ("max(0, 1 - abs(a - 47.7 deg) / 0.002 deg)", 1.0),
        ("(sign(a - 47.7 deg) - sign(a - 47.702 deg)) / 2", 1.0),
        (
            "(tanh((a - 47.7 deg) / 0.0001 deg) - tanh((a - 47.702 deg) / 0.0001 deg)) / 2",
            1.0,
        ),
        ("exp(-((a - 47.7 deg) / 0.002 deg)^2)", PI.sqrt()),
        ("1 / (1 + ((a - 47.7 deg) / 0.002 deg)^2)", PI),
        (
            "if 47.7 deg < a < 47.702 deg then sin((a - 47.7 deg) * 90000) else 0",
            2.0 / PI,
        ),
    ] {
        has_mean(body, area * 0.002 / 360.0, 1e-4);
    }

    // It stays when the curve is shifted or squared.
    let spec = solve(
        "let g(a) = exp(-((a - 47.7 deg) / 0.01 deg)^2)\nlet c = 1 * g\nlet late(a) = c(a - 1 rad)\nlet m = [mean(late), mean(c * c)]",
    );
    all_close(
        &spec.list("m"),
        &[PI.sqrt(), (PI / 2.0).sqrt()].map(|area| area * 0.01 / 360.0),
        1e-7,
    );
}

#[test]
fn a_high_order_is_found_or_refused() {
    let spec = solve("let f(a) = sin(720 * a)\nlet m = amplitude(f, 720)");
    close(spec.get("m"), 1.0, 1e-8);
    let spec = solve(
        "let f(a) = 5 + sin(a) + 1e-3 * cos(1440 * a)\nlet m = [amplitude(f, 1440), mean(f)]",
    );
    all_close(&spec.list("m"), &[1e-3, 5.0], 1e-5);
    let spec =
        solve("let f(a) = 1 + sin(900 * a) * sin(901 * a)\nlet m = [amplitude(f, 1801), mean(f)]");
    all_close(&spec.list("m"), &[0.5, 1.0], 1e-8);
    rejects(
        "let f(a) = cos(28800 * a)\nlet m = mean(f)",
        &["`f` swings", "limit of 10000"],
    );
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_window_of_any_place_and_width_has_its_area(middle in 1.0..359.0f64, power in -4.0..0.0f64) {
        let half = libm::exp10(power);
        has_mean(&format!("if abs(a - {middle} deg) < {half} deg then 180 else 0"), half, 1e-6);
    }
}
