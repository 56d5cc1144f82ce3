use std::f64::consts::PI;

use mechc::Status;
use serde_json::json;

use crate::support::*;

#[test]
fn an_equation_is_solved_to_full_precision() {
    close(
        solve("find d in 1 mm .. 900 mm where 32 * 500 N*m / (pi * d^3) == 120 MPa").get("d"),
        libm::cbrt(16_000.0 / (PI * 120e6)),
        1e-14,
    );
    close(
        solve("find x in -1 .. 2 where (x - 0.3)^2 == 0").get("x"),
        0.3,
        1e-7,
    );
    solve("find x in 0.5 .. 10 where sin(x) == 0").says("warning", &["3"]);
}

#[test]
fn a_pole_or_a_jump_is_no_root() {
    rejects("find x in 1 .. 2 where tan(x) == 0", &["1.557"]);
    assert_eq!(
        compile_with("find x in 0 .. 2 where (if x < 1 then -1 else 1) == 0", &[])
            .compilation
            .status(),
        Status::Error
    );
}

#[test]
fn the_optimiser_finds_optima_known_in_closed_form() {
    let can = solve(
        "find r in 10 mm .. 500 mm\nfind h in 10 mm .. 500 mm\nrequire pi * r^2 * h >= 1 L\nminimize 2 * pi * r * (r + h)",
    );
    assert_eq!(can.compilation.status(), Status::Passed);
    all_close(
        &[can.get("r"), can.get("h")],
        &[1.0, 2.0].map(|factor| factor * libm::cbrt(1e-3 / (2.0 * PI))),
        1e-3,
    );
    let beam = solve(
        "find b in 1 mm .. 300 mm\nfind h in 1 mm .. 300 mm\nrequire hypot(b, h) <= 300 mm\nmaximize b * h^2",
    );
    close(beam.get("b"), 0.3 / 3f64.sqrt(), 1e-3);
    let valley =
        solve("find x in -5 .. 5\nfind y in -5 .. 5\nminimize (1 - x)^2 + 100 * (y - x^2)^2");
    all_close(&[valley.get("x"), valley.get("y")], &[1.0; 2], 1e-5);
    // The deepest of many valleys.
    close(
        solve("find x in -20 .. 20\nminimize (x - 13)^2 / 100 - cos(2 * pi * (x - 13))").get("x"),
        13.0,
        1e-5,
    );
}

#[test]
fn grids_and_stock_sizes_give_the_best_that_passes() {
    let spec = solve(
        "find t in 1 mm .. 50 mm step 0.5 mm\nfind b in [20, 25, 32, 40] mm\nrequire b * t^2 / 6 >= 1000 mm^3\nminimize b * t",
    );
    all_close(&[spec.get("b"), spec.get("t")], &[0.02, 0.0175], 1e-12);
    // A design that cannot be built is only infeasible.
    close(
        solve("find x in -5 .. 5\nrequire sqrt(x) >= 1.5\nminimize x").get("x"),
        2.25,
        1e-6,
    );
}

#[test]
fn without_a_passing_design_the_nearest_is_shown() {
    let spec = solve("find x in 1 .. 5\nrequire x >= 7 \"Large\"\nrequire x >= 2\nminimize x");
    assert_eq!(spec.compilation.status(), Status::Failed);
    close(spec.get("x"), 5.0, 1e-6);
    assert_eq!(
        [0, 1].map(|index| &spec.json["requirements"][index]["passed"]),
        [false, true]
    );
}

#[test]
fn the_lightest_punch_wheel_is_the_best_of_a_full_sweep() {
    let text = example("punch-press");
    let fixed = edited(
        &edited(
            &text,
            "find D in 600 mm .. 2400 mm step 10 mm",
            "let D = 1 m",
        ),
        "find t in [40, 50, 60, 80, 100, 120] mm",
        "let t = 40 mm",
    );
    let swept = solve(edited(
        &fixed,
        "minimize press.main.mass \"Mass of the wheel\"",
        "sweep all over D in 600 mm .. 1400 mm step 10 mm, t in [40, 50, 60, 80] mm { m = press.main.mass }",
    ));
    let table = &swept.json["sweeps"]["all"];
    let masses = table["rows"]
        .as_array()
        .unwrap()
        .iter()
        .zip(table["passed"].as_array().unwrap())
        .filter(|(_, passed)| **passed == true);
    close(
        solve(text).get("press.main.mass"),
        masses
            .map(|(row, _)| row[2].as_f64().unwrap())
            .fold(f64::MAX, f64::min),
        1e-12,
    );
}

#[test]
fn a_sweep_has_a_fixed_order_and_survives_a_bad_row() {
    let spec = solve(
        "let a = 1\nlet b = 1\nlet c = 6 / (b - 2)\nrequire c < 0\nsweep s over a in [1, 2], b in 1 .. 3 step 1 { d = a * c }",
    );
    let table = &spec.json["sweeps"]["s"];
    assert_eq!(table["columns"], json!(["a", "b", "d"]));
    assert_eq!(
        table["rows"],
        json!([
            [1.0, 1.0, -6.0],
            [1.0, 2.0, null],
            [1.0, 3.0, 6.0],
            [2.0, 1.0, -12.0],
            [2.0, 2.0, null],
            [2.0, 3.0, 12.0]
        ])
    );
    assert_eq!(
        table["passed"],
        json!([true, false, false, true, false, false])
    );
    assert!(table["errors"][1].as_str().unwrap().contains("zero"));
    assert_eq!(spec.compilation.status(), Status::Passed);
}

#[test]
fn studies_solve_the_unknowns_again_and_do_not_set_the_status() {
    let spec = solve(
        "let a = 4\nfind x in 0 .. 9 where x^2 == a\nrequire x < 2.5\nvariant big { a = 9 }\nsweep s over a in 0.1 .. 0.3 step 0.1 { y = x }",
    );
    assert_eq!(
        (
            spec.compilation.status(),
            &spec.json["variants"]["big"]["passed"]
        ),
        (Status::Passed, &json!(false))
    );
    close(
        spec.json["variants"]["big"]["values"]["x"]["value"]
            .as_f64()
            .unwrap(),
        3.0,
        1e-14,
    );
    close(
        spec.json["sweeps"]["s"]["rows"][2][1].as_f64().unwrap(),
        0.3f64.sqrt(),
        1e-14,
    );
}

/// Trying all 5.8 million trains gives the teeth 16, 19, 43 and 49.
#[test]
fn scattered_solutions_on_a_large_grid_are_found() {
    let teeth: String = ["a", "b", "c", "d"]
        .map(|name| format!("find {name} in 12 .. 60 step 1\n"))
        .concat();
    let spec =
        solve(teeth + "require abs(c * d / (a * b) - 6.931) <= 1e-4\nminimize a + b + c + d");
    assert_eq!(
        [spec.get("a") * spec.get("b"), spec.get("c") * spec.get("d")],
        [16.0 * 19.0, 43.0 * 49.0]
    );
}
