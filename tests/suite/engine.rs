use crate::support::*;

#[test]
fn the_aircraft_engine_meets_the_reference_values_in_both_firing_orders() {
    for order in ["c1, c2, c4, c3", "c1, c3, c4, c2"] {
        let spec = solve(
            edited(&example("aircraft-engine"), "c1, c2, c4, c3", order)
                + "let F = max(aero.gas_force)\nlet c = aero.cylinder_torque\nlet M = [mean(c), amplitude(c, 0.5), amplitude(c, 1), amplitude(c, 1.5), amplitude(c, 2)]",
        );
        let actual = [vec![spec.get("F")], spec.list("M")].concat();
        // Published by Příborský.
        all_close(
            &actual,
            &[21_612.0, 36.263, 77.41, 90.45, 71.94, 32.15],
            0.015,
        );
        all_close(
            &["displacement", "mean_piston_speed", "rotating_moment"]
                .map(|name| spec.get(&format!("aero.{name}"))),
            &[1.598e-3, 14.483, 864.87],
            0.015,
        );
        // Computed.
        all_close(
            &actual,
            &[21_586.0, 35.962, 78.04, 91.35, 72.23, 32.44],
            2e-3,
        );
        all_close(
            &["force_1", "force_2", "moment_1", "moment_2"]
                .map(|name| spec.get(&format!("aero.free_{name}"))),
            &[0.0, 0.0, 693.8, 34.17],
            2e-3,
        );
    }
}

/// Published by Příborský.
#[test]
fn the_three_ways_of_balancing_meet_the_published_values() {
    for (method, weights) in [
        ("per_throw", [0.437, 0.0]),
        ("end_planes", [0.0, 0.670]),
        ("combined", [0.2, 0.364]),
    ] {
        let spec = solve(edited(
            &example("aircraft-engine"),
            "= \"per_throw\"",
            &format!("= \"{method}\""),
        ));
        all_close(
            &["throw_weight", "end_weight", "rotating_moment"]
                .map(|name| spec.get(&format!("weights.{name}"))),
            &[weights[0], weights[1], 0.0],
            0.015,
        );
    }
    let four = solve(example("inline-four"));
    close(four.get("four.free_force_2"), 5323.0, 0.03);
    close(
        2.0 * four.get("weights.shaft_weight") * 0.02 * libm::pow(10_000.0 * RPM, 2.0),
        four.get("four.free_force_2"),
        1e-12,
    );
}

/// With a reciprocating force of 1 N, a rod ratio of 1/4 and a pitch of 1 m.
fn layout(angles: &[u32], banks: &[u32], more: &str) -> String {
    let throw = |(i, angle): (usize, &u32)| {
        let cylinders: String = banks
            .iter()
            .enumerate()
            .map(|(j, bank)| {
                format!(
                    "cylinder c{} {{ throw = t{i}, bank = {bank} deg }}\n",
                    j * angles.len() + i + 1
                )
            })
            .collect();
        format!("throw t{i} {{ angle = {angle} deg, position = {i} m }}\n{cylinders}")
    };
    let throws: String = angles.iter().enumerate().map(throw).collect();
    format!(
        "engine e {{ speed = 1 rad/s, bore = 1 m, stroke = 2 m, rod_length = 4 m, piston_mass = 1 kg\n{throws}{more} }}\n"
    )
}

#[test]
fn classic_layouts_have_their_known_free_forces() {
    let second = 0.25 + libm::pow(0.25, 3.0) / 4.0 + 15.0 * libm::pow(0.25, 5.0) / 128.0;
    let (root2, root3) = (2f64.sqrt(), 3f64.sqrt());
    let layouts: [(&[u32], &[u32], [f64; 4]); 6] = [
        (&[0], &[0], [1.0, second, 0.0, 0.0]),
        (&[0], &[0, 90], [1.0, root2 * second, 0.0, 0.0]),
        (&[0, 240, 120], &[0], [0.0, 0.0, root3, root3 * second]),
        (&[0, 180, 180, 0], &[0], [0.0, 4.0 * second, 0.0, 0.0]),
        (&[0, 240, 120, 120, 240, 0], &[0], [0.0; 4]),
        (&[0, 90, 270, 180], &[0, 90], [0.0, 0.0, 10f64.sqrt(), 0.0]),
    ];
    for (angles, banks, expected) in layouts {
        let spec = solve(layout(angles, banks, ""));
        all_close(
            &["force_1", "force_2", "moment_1", "moment_2"]
                .map(|name| spec.get(&format!("e.free_{name}"))),
            &expected,
            1e-4,
        );
    }
    // Counterweights alone cancel order 1 of both 90° layouts.
    for (angles, method) in [(&[0][..], "per_throw"), (&[0, 90, 270, 180], "end_planes")] {
        let spec = solve(
            layout(angles, &[0, 90], "")
                + &format!(
                    "balance b {{ engine = e, method = {method}, radius = 1 m, span = 4 m, reciprocating_share = 0.5 }}"
                ),
        );
        assert_eq!(
            [spec.get("b.free_force_1"), spec.get("b.free_moment_1")],
            [0.0; 2]
        );
    }
}

#[test]
fn the_firing_is_the_most_even_that_the_order_allows() {
    let fires = |angles: &[u32], banks: &[u32], order: &str| {
        solve(layout(angles, banks, &format!("firing_order = [{order}]"))).list("e.firing_angles")
    };
    all_close(
        &fires(&[0, 120, 240, 240, 120, 0], &[0], "c1, c5, c3, c6, c2, c4"),
        &[0.0, 480.0, 240.0, 600.0, 120.0, 360.0].map(|angle| angle * DEG),
        1e-12,
    );
    all_close(
        &fires(&[0, 180, 180, 0], &[0], "c1, c3, c4, c2"),
        &[0.0, 540.0, 180.0, 360.0].map(|angle| angle * DEG),
        1e-12,
    );
    all_close(&fires(&[0], &[0, 90], "c1, c2"), &[0.0, 450.0 * DEG], 1e-12);
    all_close(&fires(&[0, 0], &[0], "c1, c2"), &[0.0, 360.0 * DEG], 1e-12);
    rejects(
        layout(&[0, 180, 180, 0], &[0], "firing_order = [c1, c2, c3, c4]"),
        &["cannot give the firing order", "`c4`"],
    );
}

#[test]
fn the_work_of_the_loop_is_that_of_the_torque() {
    let spec = solve(example("aircraft-engine") + "let P = mean(aero.torque) * aero.speed");
    let trace = columns(
        std::fs::read_to_string("specs/data/aircraft-pressure.csv")
            .unwrap()
            .split_once('\n')
            .unwrap()
            .1
            .as_bytes(),
    );
    let travel = |degrees: f64| {
        0.04345 * (1.0 - libm::cos(degrees * DEG)) + 0.138
            - (0.138f64 * 0.138 - libm::pow(0.04345 * libm::sin(degrees * DEG), 2.0)).sqrt()
    };
    let strip = |i: usize| {
        (trace[1][i] + trace[1][(i + 1) % 720])
            * 0.5e6
            * (travel(i as f64 + 1.0) - travel(i as f64))
    };
    let work = (0..720).map(strip).sum::<f64>() * std::f64::consts::FRAC_PI_4 * 0.0765 * 0.0765;
    all_close(
        &[spec.get("P"), spec.get("aero.indicated_power")],
        &[4.0 * work * 5000.0 / 120.0; 2],
        1e-4,
    );
    close(
        spec.get("aero.imep") * spec.get("aero.displacement"),
        4.0 * work,
        1e-4,
    );
}
