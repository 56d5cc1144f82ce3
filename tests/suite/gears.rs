use proptest::prelude::*;

use crate::support::*;

/// Exact, from the two exercises' closed forms.
#[test]
fn the_exercises_meet_the_reference_values() {
    let spec = solve(example("virtual-power"));
    let reducer = ["arm.speed", "sun.torque", "ring.torque", "mobility"]
        .map(|name| spec.get(&format!("reducer.{name}")));
    all_close(&reducer, &[160.0 * RPM, 100.0, 800.0, 2.0], 1e-12);
    all_close(
        &["hook.velocity", "left_drum.torque", "right_drum.torque"]
            .map(|name| spec.get(&format!("hoist.{name}"))),
        &[0.42, 300.0, 400.0],
        1e-12,
    );
}

#[test]
fn three_planets_share_the_load_and_a_winch_reduces_its_mass() {
    let planet = |i| {
        format!(
            "member p{i} {{}}\nmesh m{i} {{ between = [sun, p{i}], teeth = [20, 30], carrier = arm, module = 2 mm }}\nmesh {{ between = [p{i}, ring], teeth = [30, 80], internal = true, carrier = arm }}\n"
        )
    };
    let spec = solve(format!(
        "gears g {{ member sun {{ speed = 50 rad/s }}\nmember ring {{ speed = 0 }}\nmember arm {{}}\nslide load {{ force = -3 kN, mass = 300 kg }}
         belt {{ between = [arm, load], radii = [100] mm }}\n{} }}",
        (1..=3).map(planet).collect::<String>()
    ));
    all_close(
        &[
            "load.velocity",
            "sun.torque",
            "m2.tangential_force",
            "m2.torque",
            "reduced_inertia",
        ]
        .map(|name| spec.get(&format!("g.{name}"))),
        &[1.0, 60.0, 1000.0, 20.0, 0.12],
        1e-10,
    );
}

#[test]
fn wrong_trains_say_what_they_need() {
    rejects(
        edited(&example("virtual-power"), "ring { speed = 0 }", "ring {}"),
        &["needs 2 prescribed speeds", "has 1"],
    );
    rejects(
        edited(
            &example("virtual-power"),
            "planet {}",
            "planet { speed = 1 rpm }",
        ),
        &["needs 2 prescribed speeds", "has 3"],
    );
    solve(edited(&example("virtual-power"), "[20, 80]", "[20, 84]"))
        .says("warning", &["centre distances", "60 mm and 64 mm"]);
}

#[test]
fn teeth_are_rounded_to_whole_numbers_above_zero() {
    let pair = |teeth: &str| {
        format!(
            "gears g {{ member a {{ speed = 1 Hz }}\nmember b {{}}
             mesh m {{ between = [a, b], teeth = [{teeth}, 40], module = 2 mm }} }}"
        )
    };
    let whole = solve(pair("20"));
    let nearly_whole = solve(pair("20 + 5e-10"));
    for output in ["g.b.speed", "g.m.center_distance"] {
        assert_eq!(nearly_whole.get(output), whole.get(output));
    }
    rejects(pair("1e-10"), &["two whole numbers of teeth"]);
}

#[test]
fn each_wrong_carrier_is_reported_once() {
    let stage = |i: u32, carrier: &str| {
        format!(
            "member sun{i} {{ speed = 700 rpm }}\nmember planet{i} {{}}
             member ring{i} {{ speed = 0 }}\nmember arm{i} {{}}
             mesh {{ between = [sun{i}, planet{i}], teeth = [18, 27], carrier = arm{i} }}
             mesh {{ between = [planet{i}, ring{i}], teeth = [27, 72], internal = true{carrier} }}
            "
        )
    };

    let two_slips = format!("gears g {{ {}{} }}", stage(1, ""), stage(2, ""));
    let messages = compile_with(two_slips, &[]).compilation.messages();
    for planet in ["planet1", "planet2"] {
        let error = format!("the axis of `{planet}` cannot be both");
        assert_eq!(messages.matches(&error).count(), 1, "{messages}");
    }

    // Each of the two meshes conflicts with the other.
    let wrong_carrier = stage(1, ", carrier = shaft");
    rejects(
        format!("gears g {{ member shaft {{ speed = 9 rpm }}\n{wrong_carrier} }}"),
        &["`planet1` cannot be both on `shaft` and on `arm1`"],
    );

    // The mesh between two planets conflicts with the other mesh of each.
    rejects(
        "gears g { member sun { speed = 1 Hz }\nmember a {}\nmember b {}
         member ring { speed = 0 }\nmember arm {}
         mesh { between = [sun, a], teeth = [30, 20], carrier = arm }
         mesh { between = [a, b], teeth = [20, 20] }
         mesh { between = [b, ring], teeth = [20, 90], internal = true, carrier = arm } }",
        &["`a` cannot be both in the frame and on `arm`"],
    );
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_powers_of_a_stepped_planet_sum_to_zero(z in proptest::array::uniform4(12..120u32), ring in -50.0..50.0f64, torque in 1.0..900.0f64) {
        let [sun, first, second, outer] = z.map(f64::from);
        let spec = solve(format!(
            "gears g {{ member sun {{ speed = 100 rad/s }}\nmember planet {{}}\nmember ring {{ speed = {ring} rad/s }}\nmember arm {{ torque = {torque} N*m }}
             mesh {{ between = [sun, planet], teeth = [{sun}, {first}], carrier = arm }}\nmesh {{ between = [planet, ring], teeth = [{second}, {outer}], internal = true, carrier = arm }} }}"
        ));
        close(spec.get("g.sun.torque") / torque, -sun * second / (sun * second + outer * first), 1e-10);
        let power = ["sun", "ring", "arm"].map(|name| spec.get(&format!("g.{name}.power"))).iter().sum::<f64>();
        prop_assert!(power.abs() < 1e-8 * torque);
    }
}
