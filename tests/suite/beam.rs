use std::f64::consts::PI;

use crate::support::*;

/// A beam 2 m long, with EI = 1000 N·m² and a mass of 10 kg/m.
fn beam(parts: &str) -> Spec {
    solve(format!(
        "material m {{ youngs_modulus = 100 GPa }}\nlet wave(a) = 50 N + 100 N * sin(a + 1 rad)
         beam b {{ length = 2 m, material = m, mass_per_length = 10 kg/m\nsection {{ second_moment = 1 cm^4, section_modulus = 1 cm^3 }}\n{parts} }}"
    ))
}

#[track_caller]
fn check(spec: &Spec, expected: &[(&str, f64)]) {
    expected
        .iter()
        .for_each(|(name, value)| close(spec.get(&format!("b.{name}")), *value, 1e-8));
}

#[test]
fn the_standard_cases_have_their_closed_forms() {
    let (pinned, spread) = (
        "support A { at = 0 }\nsupport B { at = 2 m }\n",
        "load { from = 0, to = 2 m, y = -30 N/m }\n",
    );
    check(
        &beam(&format!("{pinned}load {{ at = 1 m, z = wave }}")),
        &[
            ("max_moment", 75.0),
            ("max_deflection", 150.0 * 8.0 / 48e3),
            ("A.max_reaction", 75.0),
        ],
    );
    check(
        &beam(&format!("{pinned}{spread}")),
        &[
            ("max_moment", 15.0),
            ("max_deflection", 5.0 * 30.0 * 16.0 / 384e3),
            ("max_stress", 15e6),
        ],
    );
    check(
        &beam("support A { at = 0, clamped = true }\nload { at = 2 m, y = 30 N, z = 40 N }"),
        &[
            ("max_deflection", 50.0 * 8.0 / 3e3),
            ("A.moment_z", -60.0),
            ("A.moment_y", 80.0),
        ],
    );
    check(
        &beam(&format!(
            "support A {{ at = 0, clamped = true }}\nsupport B {{ at = 2 m }}\n{spread}"
        )),
        &[("B.y", 22.5), ("max_moment", 15.0)],
    );
    check(
        &beam(&format!(
            "support A {{ at = 0, clamped = true }}\nsupport B {{ at = 2 m, clamped = true }}\n{spread}"
        )),
        &[
            ("max_moment", 10.0),
            ("max_deflection", 30.0 * 16.0 / 384e3),
        ],
    );
    check(
        &beam(&format!("{pinned}support C {{ at = 1 m }}\n{spread}")),
        &[("C.y", 37.5), ("A.y", 11.25)],
    );
    check(
        &beam(&format!(
            "{pinned}load {{ at = 0.5 m, moment_y = 10 N*m, moment_z = 20 N*m }}"
        )),
        &[("B.z", 5.0), ("B.y", -10.0)],
    );
}

#[test]
fn frequencies_have_their_closed_forms() {
    let frequencies = |roots: [f64; 3]| roots.map(|root| root * root * 10.0 / 4.0);
    all_close(
        &beam("support A { at = 0 }\nsupport B { at = 2 m }").list("b.frequencies"),
        &frequencies([PI, 2.0 * PI, 3.0 * PI]),
        2e-5,
    );
    all_close(
        &beam("support A { at = 0, clamped = true }").list("b.frequencies"),
        &frequencies([1.875_104, 4.694_091, 7.854_757]),
        2e-5,
    );
}

#[test]
fn a_stepped_cantilever_and_a_rectangle_have_their_closed_forms() {
    let spec = solve(
        "material m { youngs_modulus = 120 GPa }\nbeam b { length = 2 m, material = m\nsection { to = 1 m, width = 20 mm, height = 50 mm }\nsection { width = 20 mm, height = 25 mm }
         support A { at = 0, clamped = true }\nload { at = 2 m, y = 10 N, z = 1 N } }",
    );
    let bend = |force: f64, root: f64, tip: f64| force / 3.0 * (7.0 / root + 1.0 / tip) / 1e10;
    let (y, z) = (
        bend(10.0, 0.02 * 1.25e-4, 0.02 * 1.5625e-5),
        bend(1.0, 0.05 * 8e-6, 0.025 * 8e-6),
    );
    check(
        &spec,
        &[
            ("max_deflection", libm::hypot(y, z)),
            ("max_stress", 60.0 / (0.02 * 6.25e-4) + 6.0 / (0.025 * 4e-4)),
        ],
    );
}

#[test]
fn the_flax_breaker_meets_the_reference_values() {
    let spec = solve(
        example("flax-breaker")
            + "beam edge { length = 420 mm, material = mild_steel, mass_per_length = 0.754 kg / 420 mm\nsection { second_moment = 4.72 cm^4 }\nsupport A { at = 0 }\nsupport B { at = 420 mm } }",
    );
    let knife = [
        spec.get("knife.A.max_reaction") / KP,
        spec.get("knife.max_moment") / KP * 100.0,
        925e4 * KP / spec.get("knife.max_stress"),
    ];
    let bearings =
        ["B.y", "B.z", "A.y", "A.z"].map(|name| spec.get(&format!("crankshaft.{name}")) / KP);
    let (frequency, stalk) = (
        spec.list("edge.frequencies")[0],
        [
            spec.get("first_pull") / KP * 1e3,
            11.0 * KP / spec.get("first_pull"),
        ],
    );
    // Published by Sassmann.
    all_close(
        &[&knife[..], &bearings[..2]].concat(),
        &[2.311, 13.875, 100.0, 8.25, 0.391],
        5e-3,
    );
    close(frequency, 4220.0, 0.03);
    all_close(&stalk, &[37.9, 290.0], 0.04);
    // As it is shipped, which `docs/validation.md` quotes.
    close(spec.list("knife.frequencies")[0], 8768.0, 1e-4);
    // Computed.
    all_close(
        &[&knife[..], &bearings, &[frequency], &stalk].concat(),
        &[
            2.312, 13.839, 100.3, 8.252, 0.390, -11.959, -1.700, 4117.0, 39.02, 281.9,
        ],
        2e-3,
    );
}

#[test]
fn a_beam_that_can_move_or_has_a_gap_is_an_error() {
    rejects(
        "beam b { length = 1 m\nsupport A { at = 0 } }",
        &["free to turn"],
    );
    rejects(
        "beam b { length = 1 m\nsupport A { at = 0, clamped = true }\nsection { to = 0.4 m, diameter = 9 mm }\nsection { from = 0.5 m, diameter = 9 mm } }",
        &["no section between 400 mm and 500 mm"],
    );
}

#[test]
fn a_point_gives_its_results_and_carries_its_mass() {
    let spec = beam(
        "support A { at = 0, clamped = true }\nload { at = 2 m, y = wave }\npoint P { at = 1 m }\npoint tip { at = 2 m, mass = 2000 kg }",
    );
    check(
        &spec,
        &[
            ("P.moment", 150.0),
            ("P.stress", 150e6),
            ("P.deflection", 150.0 * 5.0 / 6e3),
            ("tip.slope", 0.3),
            ("tip.moment", 0.0),
        ],
    );
    // Rayleigh's share of the beam's own mass is exact for a heavy tip.
    close(
        spec.list("b.frequencies")[0],
        (3e3f64 / 8.0 / (2000.0 + 20.0 * 33.0 / 140.0)).sqrt(),
        1e-6,
    );
}
