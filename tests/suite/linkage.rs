use libm::{asin, cos, sin};

use crate::support::*;

#[test]
fn the_jaw_meets_the_reference_values() {
    let spec = solve(
        example("jaw-linkage")
            + "let v = [jaw.B.speed(0), jaw.B.speed(60 deg), jaw.B.speed(270 deg)]\nlet a = [jaw.C.acceleration(0), jaw.C.acceleration(180 deg)]
               let J = [jaw.reduced_inertia(45 deg), jaw.reduced_inertia(75 deg), jaw.reduced_inertia(270 deg)]",
    );
    let actual = [spec.list("v"), spec.list("a"), spec.list("J")].concat();
    // Published by Horký, who worked graphically; then computed.
    all_close(
        &actual,
        &[1.05, 4.325, 3.625, 108.0, 83.0, 25.64, 32.25, 29.13],
        0.06,
    );
    all_close(
        &actual,
        &[
            1.0566, 4.3849, 3.7047, 111.25, 82.15, 26.775, 33.276, 30.380,
        ],
        1e-3,
    );
    all_close(
        &["power", "required_inertia", "delta"].map(|name| spec.get(&format!("drive.{name}"))),
        &[-60_880.0, 140.23, 0.03764],
        1e-3,
    );
    let idle = solve(
        edited(&example("jaw-linkage"), "= 200 kN", "= 0 kN")
            + "let M = [max(jaw.drive_torque), min(jaw.drive_torque)]\nlet R = [max(jaw.A.reaction), max(jaw.O4.reaction)]",
    );
    all_close(
        &[
            idle.list("M"),
            idle.list("R"),
            vec![idle.get("drive.required_inertia")],
        ]
        .concat(),
        &[12_361.0, -9568.0, 313.1e3, 153.6e3, 109.85],
        1e-3,
    );
}

/// Published by Marghitu and Dupac.
#[test]
fn a_six_bar_with_a_slotted_link_meets_the_published_values() {
    let spec = solve(
        "linkage m { speed = 700 rpm\npivot A { at = (0, 0) m }\npivot C { at = (-0.3, 0) m }\njoint B {}\njoint D { near = (-0.5, 0) m }\njoint E { near = (-0.55, 0.13) m }
         crank AB { from = A, to = B, length = 0.15 m }\nlink CD { from = C, to = D, length = 0.2 m }\nlink DE { from = D, to = E, length = 0.14 m }
         slider block { joint = B, on = CD }\nslider ram { joint = E, through = (-0.55, 0) m, direction = 90 deg } }
         let w = m.CD.angular_speed(200 deg)\nlet e = m.CD.angular_acceleration(200 deg)\nlet v = m.ram.velocity(200 deg)\nlet a = m.ram.acceleration(200 deg)",
    );
    all_close(
        &["w", "e", "v", "a"].map(|name| spec.get(name)),
        &[-51.934, 7157.347, 8.383, -1660.866],
        1e-4,
    );
}

#[test]
fn a_slider_crank_has_its_closed_form_with_and_without_offset() {
    for offset in [0.0, 0.03] {
        let spec = solve(format!(
            "linkage m {{ speed = 10 rad/s\npivot O {{ at = (0, 0) m }}\njoint A {{}}\njoint B {{ near = (0.2, 0) m }}\ncrank c {{ from = O, to = A, length = 0.05 m }}
             link rod {{ from = A, to = B, length = 0.2 m }}\nslider s {{ joint = B, through = (0, {offset}) m, direction = 0 }}\nforce {{ at = B, x = -100 N }} }}
             let x = m.s.position(1 rad)\nlet v = m.s.velocity(1 rad)\nlet M = m.drive_torque(1 rad)\nlet R = m.A.reaction(1 rad)\nlet N = m.s.reaction(1 rad)"
        ));
        let lean = asin((0.05 * sin(1.0) - offset) / 0.2);
        let rate = -0.05 * sin(1.0 + lean) / cos(lean);
        let expected = [
            0.05 * cos(1.0) + 0.2 * cos(lean),
            10.0 * rate,
            100.0 * rate,
            100.0 / cos(lean),
            100.0 * libm::tan(lean),
        ];
        all_close(
            &["x", "v", "M", "R", "N"].map(|name| spec.get(name)),
            &expected,
            2e-6,
        );
    }
}

fn four_bar([crank, coupler, rocker, frame]: [f64; 4], near: &str) -> String {
    format!(
        "linkage m {{ speed = 1 rad/s\npivot O {{ at = (0, 0) m }}\npivot Q {{ at = ({frame}, 0) m }}\njoint A {{}}\njoint B {{ near = {near} m }}
         crank c {{ from = O, to = A, length = {crank} m }}\nlink coupler {{ from = A, to = B, length = {coupler} m }}\nlink rocker {{ from = Q, to = B, length = {rocker} m }} }}\n"
    )
}

#[test]
fn a_four_bar_keeps_either_assembly() {
    for side in [1.0, -1.0] {
        let spec = solve(
            four_bar([1.0, 5.0, 4.0, 4.0], &format!("(4, {side})"))
                + "let y = [m.B.y(0), min(m.B.y) * max(m.B.y) / 1 m]",
        );
        close(spec.list("y")[0], 4.0 * side, 1e-9);
        assert!(spec.list("y")[1] > 0.0);
        // The law of cosines, where the crank points at the other pivot.
        close(
            spec.get("m.min_transmission_angle"),
            libm::acos((25.0 + 16.0 - 9.0) / 40.0),
            1e-6,
        );
    }
}

#[test]
fn a_parallelogram_stays_one_through_its_change_points() {
    let spec = solve(
        four_bar([1.0, 3.0, 1.0, 3.0], "(4, 0)")
            + "let w = [min(m.rocker.angular_speed), max(m.rocker.angular_speed)]\nlet a = [min(m.B.acceleration), max(m.B.acceleration)]",
    );
    all_close(&[spec.list("w"), spec.list("a")].concat(), &[1.0; 4], 1e-7);
    close(
        solve(example("flax-breaker") + "let v = min(drive.edge.speed)").get("v"),
        0.025 * 42.0,
        1e-7,
    );
}

#[test]
fn a_kite_starts_where_it_is_told_and_repeats_after_two_turns() {
    let spec =
        solve(four_bar([1.0, 2.5, 2.5, 1.0], "(3.5, 0)") + "let x = [m.B.x(0), m.B.x(360 deg)]");
    all_close(&spec.list("x"), &[3.5, -1.5], 1e-7);
    spec.says("warning", &["other assembly", "720°"]);
}

#[test]
fn a_six_bar_that_needs_newtons_method_keeps_its_lengths_and_its_energy() {
    let text = String::from(
        "linkage m { speed = 5 rad/s\npivot O { at = (0, 0) m }\npivot P { at = (12, -8) m }\npivot Q { at = (10, 12) m }\njoint A {}\njoint B { near = (8, 0) m }\njoint C { near = (14, 0) m }
         crank c { from = O, to = A, length = 1 m }\nlink first { from = A, to = B, length = 7 m, mass = 2 kg }\nlink plate { from = B, to = C, length = 6 m, mass = 9 kg, inertia = 30 kg*m^2 }
         point D { on = plate, at = (2, 4) m }\nlink second { from = P, to = C, length = 8.2 m }\nlink third { from = Q, to = D, length = 7.8 m } }
         let reach = hypot(m.D.x - 10 m, m.D.y - 12 m)\nlet l = [min(reach), max(reach)]\nlet net = mean(m.drive_torque) / max(m.drive_torque)
         let slope = (m.reduced_inertia(1.001 rad) - m.reduced_inertia(0.999 rad)) / 0.004 * (5 rad/s)^2 / m.drive_torque(1 rad)",
    );
    // Computed by continuation with SciPy, which fails between 184.1° and 184.2°.
    rejects(
        edited(&text, "(10, 12)", "(16, 9)"),
        &["`plate`", "lock", "184.1°"],
    );
    let spec = solve(text);
    all_close(&spec.list("l"), &[7.8; 2], 1e-6);
    assert!(spec.get("net").abs() < 1e-7);
    close(spec.get("slope"), 1.0, 1e-4);
}

#[test]
fn a_mechanism_that_cannot_work_names_its_links_and_its_angle() {
    // The diagonal reaches 5 m, the sum of the two links, when the crank is square to the frame.
    rejects(
        four_bar([3.0, 2.8, 2.2, 4.0], "(5, 2)"),
        &["`coupler` and `rocker`", "from 90° to 270°"],
    );
    // The diagonal must be at least 5 m here, the difference of the two links.
    rejects(
        four_bar([3.0, 8.0, 3.0, 4.0], "(5, 2)"),
        &["jams", "from 270° through 0° to 90°"],
    );
    // And here it must lie between √13 m and √37 m.
    let [least, most] = [13f64.sqrt(), 37f64.sqrt()];
    let both = four_bar(
        [3.0, (most + least) / 2.0, (most - least) / 2.0, 4.0],
        "(5, 2)",
    );
    rejects(both, &["from 120° to 240° and from 300° through 0° to 60°"]);
    rejects(
        four_bar([1.0, 1.0, 1.0, 9.0], "(5, 2)"),
        &["`coupler` and `rocker`", "at any crank angle"],
    );
    rejects(
        edited(
            &four_bar([1.0, 5.0, 4.0, 4.0], "(4, 1)"),
            "link rocker { from = Q, to = B, length = 4 m }",
            "",
        ),
        &["mobility of 2", "`coupler`"],
    );
    rejects(
        four_bar([1.0, 5.0, 4.0, 4.0], "(4, 0)"),
        &["more than one way", "`near`"],
    );
}

#[test]
fn a_stroke_is_exact_enough_to_be_required() {
    let spec = solve(
        "linkage m { speed = 1 rad/s\npivot O { at = (0, 0) m }\njoint A {}\njoint B { near = (0.1, 0.1) m }\ncrank c { from = O, to = A, length = 50 mm }
         link rod { from = A, to = B, length = 120 mm }\nslider s { joint = B, through = O, direction = 45.1 deg } }
         let stroke = max(m.s.position) - min(m.s.position)",
    );
    close(spec.get("stroke"), 0.1, 1e-10);
}

#[test]
fn inertia_that_a_flywheel_counts_twice_is_a_warning() {
    solve(edited(
        &example("jaw-linkage"),
        "jaw.load_torque",
        "-jaw.drive_torque",
    ))
    .says("warning", &["twice", "`load_torque`"]);
}
