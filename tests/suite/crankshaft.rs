use std::f64::consts::PI;

use libm::{cos, hypot, pow, sin};

use crate::support::*;

/// Published by Příborský.
#[test]
fn fatigue_meets_the_published_values() {
    let check = |bending: &str, torsion: &str| {
        solve(format!(
            "material m {{ bending_endurance = 350 MPa, torsion_endurance = 225.8 MPa, yield_strength = 400 MPa }}\nfatigue f {{ material = m
             bending {{ {bending}, notch = 2, size = 0.7, mean_sensitivity = 0.1 }}\ntorsion {{ {torsion}, notch = 1.8, size = 0.6, mean_sensitivity = 0.05 }} }}"
        ))
    };
    let spec = check(
        "max = 43.576 MPa, min = -37.738 MPa",
        "max = 22.024 MPa, min = -6.543 MPa",
    );
    all_close(
        &["bending_safety", "torsion_safety", "safety"].map(|name| spec.get(&format!("f.{name}"))),
        &[3.005, 5.222, 2.605],
        1e-3,
    );
    close(
        spec.get("f.yield_safety"),
        400.0 / hypot(43.576, 3f64.sqrt() * 22.024),
        1e-12,
    );
    // A compressive mean earns no credit, and a shear mean counts by its magnitude.
    let mirrored = check(
        "max = 0, min = -70 MPa",
        "max = 6.543 MPa, min = -22.024 MPa",
    );
    all_close(
        &[
            mirrored.get("f.bending_safety"),
            mirrored.get("f.torsion_safety"),
        ],
        &[3.5, spec.get("f.torsion_safety")],
        1e-12,
    );
}

#[test]
fn the_aircraft_crankshaft_meets_the_reference_values() {
    let text = example("aircraft-engine");
    let (spec, centred) = (
        solve(&text),
        solve(edited(&edited(&text, "-6.25 mm", "0"), "6.25 mm", "0")),
    );
    let actual = [
        spec.get("crank.main.torque_range"),
        centred.get("crank.pin.torque_range"),
        spec.get("crank.main.safety"),
    ];
    let thicker = edited(&text, "16.4 mm", "16.5 mm");
    // Published by Příborský.
    all_close(&actual, &[518.46, 371.26, 4.502], 0.015);
    close(
        solve(edited(
            &edited(&thicker, "bore = 35 mm,", ""),
            "bore = 24 mm,",
            "",
        ))
        .get("crank.throw_stiffness"),
        176_713.0,
        0.015,
    );
    // As it is shipped, which `docs/validation.md` quotes.
    close(spec.get("crank.throw_stiffness"), 155_270.0, 1e-5);
    // Computed.
    all_close(&actual, &[515.1, 371.5, 4.532], 2e-3);
    all_close(
        &[
            spec.get("crank.pin.torque_range"),
            solve(thicker).get("crank.throw_stiffness"),
        ],
        &[394.9, 155_597.0],
        2e-3,
    );
}

/// One throw under a constant gas force, with its rod off centre, worked out as a beam by hand.
#[test]
fn a_throw_is_a_beam_on_two_bearings() {
    let spec = solve(
        "material m { bending_endurance = 300 MPa, torsion_endurance = 200 MPa }
         engine e { speed = 100 rad/s, strokes = 2, bore = 100 mm, stroke = 100 mm, rod_length = 200 mm, pressure = 2.1 MPa
         throw t { rotating_mass = 4 kg }\ncylinder c { throw = t, offset = 10 mm } }
         balance b { engine = e, radius = 50 mm }
         crankshaft k { engine = e, material = m, balance = b\nmain { diameter = 50 mm, length = 30 mm }
         pin { diameter = 40 mm, length = 30 mm, oil_hole_angle = 30 deg, bending { mean_sensitivity = 0.2 } }\nweb { thickness = 20 mm, width = 60 mm } }",
    );
    let (force, whirl) = (2e6 * PI / 400.0, 4.0 * 0.05 * 1e4);
    let loads = (0..3600)
        .map(|step| f64::from(step) * PI / 1800.0)
        .map(|alpha| {
            let lean = libm::asin(sin(alpha) / 4.0);
            (
                -force * cos(alpha + lean) / cos(lean),
                force * sin(alpha + lean) / cos(lean),
            )
        });
    let cycle = |stress: &dyn Fn(f64, f64) -> f64| {
        let (low, high) = loads
            .clone()
            .map(|(outward, along)| stress(outward, along))
            .fold((f64::MAX, f64::MIN), |(low, high), value| {
                (low.min(value), high.max(value))
            });
        ((high - low) / 2.0, (high + low) / 2.0)
    };
    let safety = |bending: f64, torsion: f64| 1.0 / hypot(bending / 300e6, torsion / 200e6);
    // The span is 0.1 m, so the bearings take 0.4 and 0.6 of the rod's force. The weights, 25 mm
    // from the middle, take the throw's.
    let modulus = PI * pow(0.04, 3.0) / 32.0;
    let (amplitude, mean) = cycle(&|outward, along| {
        ((0.02 * outward + 0.0125 * whirl) * cos(PI / 6.0) + 0.02 * along * sin(PI / 6.0)) / modulus
    });
    let twist = cycle(&|_, along| 0.4 * along * 0.05 / (2.0 * modulus)).0;
    close(
        spec.get("k.pin.safety"),
        safety(amplitude + 0.2 * mean.max(0.0), twist),
        1e-5,
    );
    let bending =
        cycle(&|outward, _| 0.6 * outward * (0.025 / (0.06 * 4e-4 / 6.0) + 1.0 / 1.2e-3)).0;
    close(
        spec.get("k.web.safety"),
        safety(
            bending,
            cycle(&|_, along| 0.6 * along * 0.025 * (3.0 + 1.8 / 3.0) / (0.06 * 4e-4)).0,
        ),
        1e-5,
    );
    all_close(
        &spec.list("k.bearing_loads"),
        &[0.4, 0.6].map(|share| share * force / cos(libm::asin(0.25))),
        1e-5,
    );
}
