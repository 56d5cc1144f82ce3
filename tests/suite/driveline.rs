use crate::support::*;

/// Published by Příborský.
#[test]
fn the_aircraft_engine_meets_the_published_values() {
    for (inertia, frequencies) in [
        ("4019", [632.76, 1558.3]),
        ("1919", [725.05, 1929.2]),
        ("3850", [638.65, 1580.5]),
    ] {
        let spec = solve(edited(
            &example("aircraft-engine"),
            "4019 kg",
            &format!("{inertia} kg"),
        ));
        all_close(
            &spec.list("line.frequencies"),
            &frequencies.map(|frequency| frequency * HZ),
            1e-3,
        );
    }
    let spec = solve(example("aircraft-engine"));
    for (disc, shape) in [
        ("pulley", [1.0, 1.0]),
        ("front", [0.899, 0.388]),
        ("rear", [0.295, -1.811]),
        ("propeller", [-0.185, 0.123]),
    ] {
        spec.list(&format!("line.{disc}.mode_shape"))
            .iter()
            .zip(shape)
            .for_each(|(actual, published)| assert!((actual - published).abs() < 1e-3));
    }
    assert!(
        spec.list("line.critical_speeds")
            .iter()
            .any(|speed| (speed / RPM / 4746.0 - 1.0).abs() < 1e-3)
    );
    let orders = columns(&spec.compilation.files().unwrap()["data/line-orders.csv"]);
    all_close(
        &[0, 1, 3].map(|row| orders[3][row]),
        &[0.855, 0.0, 2.388],
        1e-3,
    );
    all_close(
        &[0, 1, 3].map(|row| orders[6][row]),
        &[3.109, 0.0, 2.845],
        1e-3,
    );
    // Computed, from the published harmonics in place of those of the synthetic pressure.
    all_close(
        &[(0, 77.41), (3, 32.15)]
            .map(|(row, published)| orders[4][row] * published / orders[1][row]),
        &[5.750, 6.671],
        1e-3,
    );
}

/// Published by Friswell.
#[test]
fn a_chain_has_its_published_frequencies() {
    let discs = [0.0035, 0.0035, 0.0035, 0.15, 0.05]
        .iter()
        .enumerate()
        .map(|(i, inertia)| format!("disc d{i} {{ inertia = {inertia} kg*m^2 }}\n"));
    let shafts = [12, 12, 14, 10].iter().enumerate().map(|(i, stiffness)| {
        format!(
            "shaft {{ from = d{i}, to = d{}, stiffness = {stiffness} kN*m/rad }}\n",
            i + 1
        )
    });
    let spec = solve(format!(
        "driveline l {{\n{} }}",
        discs.chain(shafts).collect::<String>()
    ));
    all_close(
        &spec.list("l.frequencies"),
        &[81.21, 141.21, 378.95, 536.36].map(|frequency| frequency * HZ),
        1e-4,
    );
}

fn two_discs(fields: &str, ratio: f64) -> String {
    format!(
        "let M(a) = 70 N*m + 10 N*m * sin(2 * a)\ndriveline l {{ speed_range = 10 rad/s .. 400 rad/s, {fields}\ndisc a {{ inertia = 1 kg*m^2, excitation = M }}
         disc b {{ inertia = {} kg*m^2, speed_ratio = {ratio} }}\nshaft s {{ from = a, to = b, stiffness = {} N*m/rad, speed_ratio = {ratio} }} }}",
        3.0 / (ratio * ratio),
        30_000.0 / (ratio * ratio)
    )
}

#[test]
fn two_discs_have_their_closed_form_however_sharp_the_resonance() {
    for (zeta, ratio) in [(0.2, 1.0), (0.01, 0.25), (1e-6, 2.0)] {
        let spec = solve(two_discs(&format!("damping_ratio = {zeta}"), ratio));
        close(spec.list("l.frequencies")[0], 200.0, 1e-12);
        close(
            spec.get("l.s.max_torque"),
            7.5 / (2.0 * zeta * (1.0f64 - zeta * zeta).sqrt()) / ratio,
            1e-6,
        );
        close(
            spec.get("l.s.worst_speed"),
            100.0 * (1.0f64 - 2.0 * zeta * zeta).sqrt(),
            1e-4,
        );
    }
    let undamped = solve(two_discs("max_order = 4", 1.0));
    undamped.says("warning", &["order 2", "no bound"]);
    assert!(undamped.json["values"]["l.s.max_torque"].is_null());
}

/// Computed once with openTorsion; `benches/peers.py` has the same model.
#[test]
fn the_damped_response_is_that_of_opentorsion() {
    let spec = solve(std::fs::read_to_string("benches/driveline.mech").unwrap());
    all_close(
        &spec.list("line.frequencies"),
        &[3973.403200, 9783.625336, 15123.06164],
        1e-8,
    );
    all_close(
        &["s1", "s2", "s3"].map(|shaft| spec.get(&format!("line.{shaft}.max_torque"))),
        &[112.9646, 1003.731, 970.0018],
        1e-4,
    );
}

#[test]
fn a_crankshaft_lends_its_stiffness() {
    let spec = solve(edited(
        &example("aircraft-engine"),
        "176713 N*m/rad",
        "crank.throw_stiffness",
    ));
    assert_eq!(
        spec.get("line.middle.stiffness"),
        spec.get("crank.throw_stiffness")
    );
}

#[test]
fn a_shaft_that_may_have_missed_its_ratio_is_a_warning() {
    let disc = |name: &str| format!("disc {name} {{ inertia = 1 kg*m^2, speed_ratio = 4 }}\n");
    solve(format!(
        "driveline l {{ {}{}shaft {{ from = a, to = b, stiffness = 1 N*m/rad }} }}",
        disc("a"),
        disc("b")
    ))
    .says("warning", &["`speed_ratio`"]);
}
