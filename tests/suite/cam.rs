use std::f64::consts::{PI, TAU};

use libm::{cos, hypot, sin};

use crate::support::*;

/// Published by Šimon, but for the last two columns, which are computed.
#[test]
fn the_three_laws_meet_the_reference_values() {
    let references: [(&str, &[f64], [f64; 5]); 3] = [
        (
            "sley",
            &[1.0, 0.0, -3.5, 0.0, 0.0, 14.0, -17.5, 6.0],
            [24.979, -3749.1, 35.83, 29.96, 46.34],
        ),
        (
            "second",
            &[1.0, 0.0, -10.5, 17.5, 0.0, -21.0, 17.5, -4.5],
            [19.923, -11_247.3, 21.62, 30.09, 12.2],
        ),
        (
            "third",
            &[1.0, 0.0, -7.0, 0.0, 35.0, -56.0, 35.0, -8.0],
            [21.400, -7498.2, 24.84, 30.33, 24.29],
        ),
    ];
    for (name, coefficients, [lift, acceleration, fastest, pressure_angle, radius]) in references {
        let spec = solve(
            example("loom-cam")
                + &format!(
                    "let s = {name}.lift(20 deg)\nlet a = {name}.acceleration(0)\nfind top in 5 deg .. 50 deg where {name}.acceleration(top) == 0"
                ),
        );
        assert_eq!(
            spec.list(&format!("{name}.retreat.coefficients")),
            coefficients
        );
        close(spec.get("s") / DEG, lift, 1e-3);
        close(spec.get("a"), acceleration, 2e-3);
        close(spec.get("top") / DEG, fastest, 0.1 / fastest);
        close(
            spec.get(&format!("{name}.max_pressure_angle")) / DEG,
            pressure_angle,
            0.05 / pressure_angle,
        );
        close(
            spec.get(&format!("{name}.min_curvature_radius")) * 1e3,
            radius,
            5e-3,
        );
    }
}

#[test]
fn the_loom_cam_meets_the_reference_values() {
    let spec = solve(
        example("loom-cam")
            + "let R = [sley.pitch_radius(0), sley.pitch_radius(20 deg), sley.pitch_radius(40 deg), sley.pitch_radius(90 deg)]",
    );
    // Published; the rest is computed.
    all_close(&spec.list("R"), &[0.13438, 0.12864, 0.11481, 0.1], 1e-3);
    all_close(
        &[
            spec.get("sley.max_contact_stress"),
            spec.get("sley.conjugate.max_contact_stress"),
        ],
        &[669e6, 724e6],
        0.01,
    );
    let sized = solve(edited(
        &example("loom-cam"),
        "\n  base_radius = 70 mm",
        "\n  pressure_angle_limit = 45 deg",
    ));
    close(sized.get("sley.base_radius"), 0.05752, 1e-4);
    assert!(
        sized
            .get("sley.max_pressure_angle")
            .max(sized.get("sley.conjugate.max_pressure_angle"))
            <= 45.0 * DEG
    );
}

fn cam(fields: &str, follower: &str, law: &str, lift: &str) -> String {
    format!(
        "material steel {{ density = 8000 kg/m^3, youngs_modulus = 200 GPa, poisson = 0.3 }}
         cam c {{ speed = 10 rad/s, material = steel, width = 10 mm\n{fields}\nfollower {{ {follower} }}
         segment up {{ span = 180 deg, to = {lift}, law = {law} }}\nsegment down {{ span = 180 deg, to = 0, law = {law} }} }}\n"
    )
}

/// The first three rows are published, and the others are closed forms.
#[test]
fn laws_have_their_peak_factors() {
    let factors = [
        ("modified_sine", 1.760, 5.528),
        ("poly345", 1.875, 5.774),
        ("cycloidal", 2.0, TAU),
        ("harmonic", PI / 2.0, PI * PI / 2.0),
        ("parabolic", 2.0, 4.0),
        ("modified_trapezoid", 2.0, 8.0 * PI / (PI + 2.0)),
        ("poly4567", 35.0 / 16.0, 84.0 * 5f64.sqrt() / 25.0),
        ("double_harmonic", 3.0 * 3f64.sqrt() * PI / 8.0, PI * PI),
    ];
    for (law, velocity, acceleration) in factors {
        let (spec, rate) = (
            solve(cam("base_radius = 9 m", "flat = true", law, "1 m")),
            10.0 / PI,
        );
        all_close(
            &[
                spec.get("c.down.peak_velocity") / rate,
                spec.get("c.down.peak_acceleration") / rate / rate,
            ],
            &[velocity, acceleration],
            3e-4,
        );
    }
}

/// A harmonic lift under a flat face is an eccentric circle, whose every property is known.
#[test]
fn an_eccentric_has_its_closed_forms() {
    let spec = solve(
        cam(
            "base_radius = 40 mm, bore = 20 mm",
            "flat = true, mass = 2 kg, spring_rate = 3 N/mm, spring_preload = 40 N",
            "harmonic",
            "20 mm",
        ) + "let M = c.drive_torque(90 deg)",
    );
    let (disc, hole, force) = (80.0 * PI * 0.05 * 0.05, 80.0 * PI * 1e-4, 100.0 - 2.0);
    let expected = [
        ("min_curvature_radius", 0.05),
        ("face_width", 0.02),
        ("mass", disc - hole),
        ("inertia", disc * (0.0025 / 2.0 + 1e-4) - hole * 1e-4 / 2.0),
        ("unbalance", disc * 0.01 * 100.0),
        ("min_contact_force", 42.0),
        ("separation_speed", (100.0f64 / 0.02).sqrt()),
        (
            "max_contact_stress",
            (force * 200e9 / (2.0 * 0.91) / (PI * 0.01 * 0.05)).sqrt(),
        ),
    ];
    expected
        .into_iter()
        .for_each(|(name, value)| close(spec.get(&format!("c.{name}")), value, 1e-5));
    close(spec.get("M"), 70.0 * 0.01, 1e-7);
}

/// The closed curve on the layer PROFILE of a DXF, in millimetres.
fn contour(dxf: &[u8]) -> Vec<(f64, f64)> {
    let drawing = dxf::Drawing::load(&mut &dxf[..]).unwrap();
    let curves: Vec<_> = drawing
        .entities()
        .filter(|entity| entity.common.layer == "PROFILE")
        .collect();
    let [
        dxf::entities::Entity {
            specific: dxf::entities::EntityType::LwPolyline(curve),
            ..
        },
    ] = curves[..]
    else {
        panic!("not one curve")
    };
    assert!(curve.is_closed());
    curve
        .vertices
        .iter()
        .map(|vertex| (vertex.x, vertex.y))
        .collect()
}

/// How far a follower at the coordinate `q` is from a polygon: a height, or the angle of an arm.
/// Negative is into it.
fn gap(points: &[(f64, f64)], (is_flat, swings): (bool, bool), q: f64) -> f64 {
    if is_flat {
        let (normal, reach) = if swings {
            ((sin(q), cos(q)), 120.0 * sin(q) - 5.0)
        } else {
            ((0.0, 1.0), q)
        };
        return points
            .iter()
            .map(|(x, y)| reach - x * normal.0 - y * normal.1)
            .fold(f64::MAX, f64::min);
    }
    let (x, y) = if swings {
        (120.0 - 90.0 * cos(q), 90.0 * sin(q))
    } else {
        (5.0, q)
    };
    let distance = |(a, b): (&(f64, f64), &(f64, f64))| {
        let (dx, dy) = (b.0 - a.0, b.1 - a.1);
        let share = (((x - a.0) * dx + (y - a.1) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        hypot(a.0 + share * dx - x, a.1 + share * dy - y)
    };
    points
        .iter()
        .zip(points.iter().cycle().skip(1))
        .map(distance)
        .fold(f64::MAX, f64::min)
        - 12.0
}

/// The follower is put where the law says it is, and must then just touch the exported contour.
#[test]
fn every_follower_rolls_on_its_exported_contour() {
    let followers = [
        (
            (false, false),
            "roller_radius = 12 mm, offset = 5 mm",
            (62.0f64 * 62.0 - 25.0).sqrt(),
        ),
        ((true, false), "flat = true", 50.0),
        (
            (false, true),
            "motion = oscillating, roller_radius = 12 mm, arm_length = 90 mm, pivot_distance = 120 mm",
            libm::acos((120.0 * 120.0 + 8100.0 - 62.0 * 62.0) / 21_600.0),
        ),
        (
            (true, true),
            "motion = oscillating, flat = true, offset = 5 mm, pivot_distance = 120 mm",
            libm::asin(55.0 / 120.0),
        ),
    ];
    for ((kind, follower, start), (rotation, sense)) in followers
        .into_iter()
        .flat_map(|follower| [("ccw", 1.0), ("cw", -1.0)].map(|rotation| (follower, rotation)))
    {
        let (stroke, lift) = if kind.1 {
            (0.2, "0.2 rad")
        } else {
            (20.0, "20 mm")
        };
        let files = solve(cam(
            &format!("base_radius = 50 mm, rotation = {rotation}\nconjugate {{}}"),
            follower,
            "cycloidal",
            lift,
        ))
        .compilation
        .files()
        .unwrap();
        for (file, side) in [("drawings/c.dxf", 1.0), ("drawings/c-conjugate.dxf", -1.0)] {
            let profile = contour(&files[file]);
            for angle in (0..37).map(|step| f64::from(step) * 0.169) {
                let u = 1.0 - (angle / PI - 1.0).abs();
                let lift = stroke * (u - sin(TAU * u) / TAU);
                let (sin, cos) = libm::sincos(sense * angle);
                let turned: Vec<(f64, f64)> = profile
                    .iter()
                    .map(|(x, y)| (x * cos - y * sin, side * (x * sin + y * cos)))
                    .collect();
                let gap = gap(
                    &turned,
                    kind,
                    start + if side > 0.0 { lift } else { stroke - lift },
                );
                assert!(
                    gap.abs() <= 0.002,
                    "{follower}, {rotation}, {file} at {angle}: {gap} mm"
                );
            }
        }
    }
}

#[test]
fn faults_come_with_their_angle() {
    let roller = |fields: &str, radius: &str, law: &str| {
        cam(fields, &format!("roller_radius = {radius}"), law, "40 mm")
    };
    let flat = cam("base_radius = 2 mm", "flat = true", "cycloidal", "200 mm");
    let steep = edited(
        &edited(&flat, "up { span = 180", "up { span = 90"),
        "down { span = 180",
        "down { span = 270",
    );
    rejects(steep, &["undercut at", "°"]);
    rejects(
        roller("base_radius = 900 m", "3 mm", "harmonic"),
        &["limit", "tolerance"],
    );
    rejects(
        roller(
            "base_radius = 4 mm, cutter_radius = 90 mm",
            "3 mm",
            "harmonic",
        ),
        &["cutter", "at 0°"],
    );
    rejects(
        edited(
            &roller("base_radius = 50 mm", "9 mm", "harmonic"),
            "down { span = 180",
            "down { span = 170",
        ),
        &["350°", "10°"],
    );
    rejects(
        edited(
            &roller("base_radius = 50 mm", "9 mm", "harmonic"),
            "to = 0,",
            "to = 1 mm,",
        ),
        &["ends at 1 mm", "360°"],
    );
    rejects(
        edited(
            &roller("base_radius = 50 mm", "9 mm", "harmonic"),
            "40 mm, law = harmonic",
            "40 mm, law = polynomial, start { snap = 0 }",
        ),
        &["no unique polynomial"],
    );
    solve(roller("base_radius = 50 mm", "9 mm", "linear"))
        .says("warning", &["velocity", "0° and 180°"]);
    solve(cam(
        "base_radius = 50 mm",
        "roller_radius = 9 mm, mass = 20 kg, spring_preload = 10 N",
        "harmonic",
        "40 mm",
    ))
    .says("warning", &["leaves the cam", "180°", "47.75 rpm"]);
}

#[test]
fn a_sized_cam_fits_its_cutter() {
    let spec = solve(cam(
        "pressure_angle_limit = 50 deg, cutter_radius = 30 mm",
        "roller_radius = 3 mm",
        "harmonic",
        "40 mm",
    ));
    close(spec.get("c.min_hollow_radius"), 0.03, 1e-9);
}
