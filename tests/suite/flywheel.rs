use std::f64::consts::PI;

use proptest::prelude::*;

use crate::support::*;

/// Published by Horký, who worked graphically.
const PUBLISHED: f64 = 0.025;
const COMPUTED: f64 = 0.003;

#[test]
fn the_crusher_and_its_studies_meet_the_reference_values() {
    let spec = solve(std::fs::read_to_string("specs/crusher.mech").unwrap());
    let row = |index: usize| {
        spec.json["sweeps"]["sizing"]["rows"][index][1]
            .as_f64()
            .unwrap()
    };
    let faster = spec.json["variants"]["faster"]["values"]["drive.required_inertia"]["value"]
        .as_f64()
        .unwrap();
    let tighter = solve(edited(
        &edited(
            &edited(&example("crusher"), "= false", "= true"),
            "= 275 rpm",
            "= 320 rpm",
        ),
        "= 0.09",
        "= 0.08",
    ));
    let actual = [
        spec.get("drive.energy_swing"),
        spec.get("drive.required_inertia"),
        row(0),
        row(2),
        row(10),
        faster,
        tighter.get("drive.required_inertia"),
    ];
    all_close(
        &actual,
        &[13_270.0, 281.23, 520.42, 365.86, 160.52, 277.23, 313.80],
        PUBLISHED,
    );
    all_close(
        &actual,
        &[13_172.0, 285.46, 529.99, 372.78, 163.32, 282.01, 319.70],
        COMPUTED,
    );
    // The thesis has 123 mm and 201 mm; `docs/validation.md` says why these differ.
    all_close(
        &[
            spec.get("drive.free.rim_width"),
            spec.get("drive.pulley.rim_width"),
        ],
        &[0.127, 0.192],
        1e-12,
    );
    close(
        solve(edited(&example("crusher"), "= spline", "= linear")).get("drive.required_inertia"),
        276.79,
        COMPUTED,
    );
}

#[test]
fn given_wheels_meet_the_reference_values() {
    let spec = solve(edited(
        &edited(&example("crusher"), "share = 0.407", "rim_width = 123 mm"),
        "share = 0.593",
        "rim_width = 165 mm",
    ));
    let actual = ["pulley.inertia", "pulley.mass", "free.inertia", "free.mass"]
        .map(|name| spec.get(&format!("drive.{name}")));
    all_close(&actual, &[147.51, 615.0, 113.22, 491.0], PUBLISHED);
    all_close(&actual, &[147.59, 616.3, 113.28, 492.1], COMPUTED);
    let installed = solve(
        example("crusher")
            + "flywheel old { speed = 275 rpm, torque = shaft_torque, machine_inertia = jaw_inertia, installed_inertia = 366.68 kg*m^2 }",
    );
    close(installed.get("old.delta"), 0.07, PUBLISHED);
    close(installed.get("old.delta"), 0.07110, COMPUTED);
}

#[test]
fn a_harmonic_torque_and_a_pulse_have_their_closed_forms() {
    let spec = solve(
        "let wave(a) = 40 N*m + 100 N*m * sin(3 * a)\nlet pulse(a) = if a < 90 deg then -400 N*m else 0
         flywheel a { speed = 20 rad/s, delta_target = 0.05, torque = wave }
         flywheel b { speed = 20 rad/s, delta_target = 0.05, torque = pulse, machine_inertia = 3 kg*m^2 }",
    );
    all_close(
        &[
            spec.get("a.energy_swing"),
            spec.get("a.required_inertia"),
            spec.get("a.power"),
        ],
        &[200.0 / 3.0, 200.0 / 3.0 / 20.0, 800.0],
        1e-9,
    );
    close(
        spec.get("b.required_inertia"),
        300.0 * PI / 2.0 / 20.0 - 3.0,
        1e-9,
    );
}

#[test]
fn without_torque_the_kinetic_energy_stays() {
    let spec = solve(
        "let J(a) = (2 + cos(2 * a)) * 1 kg*m^2\nflywheel f { speed = 10 rad/s, torque = 0, machine_inertia = J, installed_inertia = 5 kg*m^2 }",
    );
    close(
        spec.get("f.max_speed") / spec.get("f.min_speed"),
        (8.0f64 / 6.0).sqrt(),
        1e-9,
    );
}

#[test]
fn a_thin_rim_has_the_stress_of_a_hoop() {
    let spec = solve(
        "material m { density = 8000 kg/m^3 }\nflywheel f { speed = 100 rad/s, torque = 0\nwheel w { material = m, outer_diameter = 2 m, rim_thickness = 0.1 mm, rim_width = 1 m } }",
    );
    close(spec.get("f.w.stress"), 8000.0 * 100.0 * 100.0, 1e-4);
}

#[test]
fn a_plain_disc_may_have_a_bore() {
    let spec = solve(
        "material m { density = 8000 kg/m^3 }\nflywheel f { speed = 1 Hz, torque = 0\nwheel w { material = m, outer_diameter = 1 m, rim_thickness = 0.5 m, rim_width = 0.1 m, bore = 0.2 m } }",
    );
    close(spec.get("f.w.mass"), 800.0 * PI / 4.0 * 0.96, 1e-12);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_sized_wheel_just_meets_its_target(delta in 0.005..0.2f64, swing in 0.0..0.9f64, phase in 0.0..6.0f64, share in 0.2..0.8f64) {
        let spec = solve(format!(
            "let M(a) = 9 kN*m * sin(a + {phase} rad)\nlet J(a) = 4 kg*m^2 * (1 + {swing} * cos(2 * a))\nmaterial m {{ density = 7200 kg/m^3 }}
             flywheel f {{ speed = 30 rad/s, delta_target = {delta}, torque = M, machine_inertia = J
             wheel a {{ material = m, outer_diameter = 1 m, rim_thickness = 0.1 m, share = {share} }}\nwheel b {{ material = m, outer_diameter = 2 m, rim_thickness = 0.1 m }} }}
             let swing = (max(f.speed_curve) - min(f.speed_curve)) / 30 rad/s"
        ));
        prop_assert!(spec.get("f.delta") <= delta * (1.0 + 1e-12));
        all_close(&[spec.get("f.delta"), spec.get("swing"), spec.get("f.a.inertia") / spec.get("f.inertia")], &[delta, delta, share], 1e-5);
    }
}
