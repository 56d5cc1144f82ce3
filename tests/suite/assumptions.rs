//! What a kind assumes is checked, and a machine that keeps to it gets no message.

use std::f64::consts::PI;

use crate::support::*;

#[track_caller]
fn quiet(text: impl AsRef<str>) -> Spec {
    let spec = solve(text);
    assert_eq!(spec.compilation.messages(), "");
    spec
}

#[track_caller]
fn warns(text: impl AsRef<str>, words: &[&str]) {
    solve(text).says("warning", words);
}

fn starter(kind: &str) -> String {
    std::fs::read_to_string(format!("src/machines/{kind}/starter.mech")).unwrap()
}

#[test]
fn a_load_that_drives_its_motor_warns() {
    let reducer = "gears g { member motor { speed = 1450 rpm }\nmember drum { torque = -600 N*m }\nmesh { between = [motor, drum], teeth = [19, 72] } }";
    warns(reducer, &["`drum`", "`torque = 600 N*m`"]);
    close(
        quiet(edited(reducer, "-600", "600")).get("g.motor.power"),
        600.0 * 1450.0 * RPM * 19.0 / 72.0,
        1e-12,
    );
    quiet(edited(reducer, "-600 N*m", "-600 N*m, drives = true"));
    warns(
        edited(&example("virtual-power"), "-5 kN", "5 kN"),
        &["`hook`", "`force = -5 kN`"],
    );
}

#[test]
fn a_requirement_that_holds_only_by_its_sign_warns() {
    let jaw = edited(
        &example("jaw-linkage"),
        "abs(drive.power) <= 75 kW",
        "drive.power <= 50 kW",
    );
    warns(&jaw, &["-60.88 kW is negative", "`abs`"]);
    warns(
        starter("linkage") + "let M = max(pump.load_torque)\nrequire M <= 5 N*m",
        &["is negative", "5 N·m"],
    );
    quiet(
        starter("linkage")
            + "require max(pump.load_torque, 0)(0) <= 5 N*m\nrequire max(pump.load_torque) <= 1 kN*m",
    );
    quiet(
        "let x = -5 mm\nlet F = -2 kN\nrequire x <= 1 mm\nrequire F <= 3 kN\nrequire -3 kN <= F <= 1 kN",
    );
}

#[test]
fn a_planet_needs_its_carrier_on_both_meshes() {
    let planetary = |sun: &str, ring: &str, carriers: [&str; 2]| {
        format!(
            "gears g {{ member sun {{ speed = {sun} rpm }}\nmember planet {{}}\nmember ring {{ speed = {ring} rpm }}\nmember arm {{ torque = -30 N*m }}
             mesh {{ between = [sun, planet], teeth = [18, 27]{} }}\nmesh {{ between = [planet, ring], teeth = [27, 72], internal = true{} }} }}",
            carriers[0], carriers[1]
        )
    };
    const ARM: &str = ", carrier = arm";
    for (sun, ring) in [("700", "0"), ("0", "700")] {
        for carriers in [["", ARM], [ARM, ""]] {
            rejects(
                planetary(sun, ring, carriers),
                &[
                    "axis of `planet`",
                    "in the frame and on `arm`",
                    "`carrier = arm`",
                ],
            );
        }
    }
    close(
        quiet(planetary("700", "0", [ARM; 2])).get("g.arm.speed"),
        140.0 * RPM,
        1e-12,
    );
    warns(
        edited(&planetary("700", "0", [ARM; 2]), "72", "90"),
        &["does not fit", "72 teeth"],
    );
    warns(
        edited(&planetary("700", "0", [ARM; 2]), ", internal = true", ""),
        &["does not fit", "`internal = true`"],
    );
    warns(
        edited(&planetary("700", "0", [ARM; 2]), "[27, 72]", "[72, 27]"),
        &["makes it the ring", "order of `between`"],
    );
    let double = "gears g { member sun { speed = 1 Hz }\nmember a {}\nmember b {}\nmember ring { speed = 0 }\nmember arm {}
        mesh { between = [sun, a], teeth = [30, 20], module = 2 mm, carrier = arm }\nmesh { between = [a, b], teeth = [20, 20], module = 2 mm, carrier = arm }
        mesh { between = [b, ring], teeth = [20, 200], module = 2 mm, carrier = arm, internal = true } }";
    warns(double, &["50 mm and 180 mm", "40 mm apart"]);
    quiet(edited(double, "200", "90"));

    // A pinion drives the sun, and a cycloidal disc gives off its torque through pins.
    let geared = edited(
        &planetary("700", "0", [ARM; 2]),
        "sun { speed = 700 rpm }",
        "sun {}\nmember motor { speed = -1400 rpm }\nmesh { between = [motor, sun], teeth = [20, 40] }",
    );
    close(quiet(geared).get("g.arm.speed"), 140.0 * RPM, 1e-12);
    quiet(
        "gears g { member shaft { speed = 1500 rpm }\nmember disc { torque = 400 N*m }\nmember ring { speed = 0 }
         mesh { between = [disc, ring], teeth = [29, 30], internal = true, carrier = shaft } }",
    );
    warns(
        edited(
            &example("virtual-power"),
            "[200, 180] mm, carrier = hook",
            "[200, -180] mm",
        ),
        &["`sheave` rides on `hook`"],
    );
}

#[test]
fn a_mean_stress_that_counts_for_nothing_warns() {
    let seat = "material steel { bending_endurance = 250 MPa, torsion_endurance = 150 MPa, yield_strength = 490 MPa }
        fatigue seat { material = steel\nbending { max = 50 MPa, min = -50 MPa, notch = 2 }\ntorsion { max = 120 MPa, min = 120 MPa, notch = 2 } }";
    warns(seat, &["120 MPa in torsion", "Soderberg's line has 0.53"]);
    let counted = quiet(edited(
        seat,
        "min = 120 MPa",
        "min = 120 MPa, mean_sensitivity = 0.53",
    ));
    close(
        counted.get("seat.safety"),
        1.0 / libm::hypot(100.0 / 250.0, 0.53 * 120.0 / 150.0),
        1e-12,
    );
    quiet(edited(
        seat,
        "min = 120 MPa",
        "min = 120 MPa, mean_sensitivity = 0",
    ));
    quiet(edited(seat, "min = 120 MPa", "min = -115 MPa"));

    let crank = starter("crankshaft");
    warns(
        edited(&crank, "diameter = 38 mm", "diameter = 22 mm"),
        &["`pin`", "in torsion"],
    );
    warns(
        edited(&crank, "density = 7850 kg/m^3,", "yield_strength = 37 MPa,"),
        &["peak stress in `pin`"],
    );
}

const LINEAR_CAM: &str = "cam feed { speed = 400 rpm, base_radius = 60 mm\nfollower { roller_radius = 0 mm, mass = 1 kg, spring_preload = 90 N }
    segment up { span = 200 deg, to = 25 mm, law = linear }\nsegment down { span = 160 deg, to = 0 mm, law = linear } }\n";

#[test]
fn a_value_without_a_bound_passes_no_requirement() {
    for use_of_it in [
        "require max(abs(feed.acceleration)) <= 10 m/s^2",
        "let F = 2 kg * feed.acceleration + 5 N\nrequire min(F) >= 0",
        "let late(a) = feed.jerk(a - 1 rad)\nrequire rms(late) <= 1 m/s^3",
        "require mean(feed.acceleration^2) <= 1 m^2/s^4",
        "require max(feed.contact_force) <= 1 kN",
        "require feed.up.peak_acceleration <= 10 m/s^2",
        "oscillator o { mass = 1 kg, stiffness = 9 N/mm, speed = 400 rpm, force = feed.contact_force }",
    ] {
        rejects(
            format!("{LINEAR_CAM}{use_of_it}"),
            &["no bound", "jumps at 0°"],
        );
    }
    let harmonic = edited(LINEAR_CAM, "linear", "harmonic");
    rejects(
        format!("{harmonic}let j = max(feed.jerk)"),
        &["no bound", "acceleration of `feed` jumps"],
    );

    // Away from the jumps there are values.
    let spec = solve(format!(
        "{LINEAR_CAM}let inner(a) = if 10 deg < a < 190 deg then feed.acceleration(a) else 0\nlet a = [feed.acceleration(90 deg), max(inner)]\nlet v = max(feed.velocity)"
    ));
    assert_eq!(spec.list("a"), [0.0; 2]);
    close(spec.get("v"), 0.025 / (200.0 * DEG) * 400.0 * RPM, 1e-9);
}

#[test]
fn a_curve_that_is_used_at_another_speed_warns() {
    let pump = starter("linkage");
    let flywheel = |speed: &str, torque: &str| {
        format!(
            "{pump}let M(a) = {torque}\nflywheel f {{ speed = {speed}, delta_target = 0.05, torque = M }}"
        )
    };
    warns(
        flywheel("480 rpm", "-pump.drive_torque(a)"),
        &["`torque`", "`pump`", "only at 240 rpm", "at 480 rpm"],
    );
    warns(
        flywheel("240 rpm", "pump.drive_torque(a / 2)"),
        &["only at 480 rpm"],
    );
    quiet(flywheel("240 rpm", "-pump.drive_torque(a)"));
    quiet(flywheel("720 rpm", "-pump.drive_torque(a / 3) / 3"));
    let with_inertia = |text: String| {
        edited(
            &text,
            "torque = M",
            "torque = M, machine_inertia = pump.reduced_inertia",
        )
    };
    quiet(with_inertia(flywheel("480 rpm", "pump.load_torque(a)")));
    warns(
        flywheel("480 rpm", "pump.load_torque(a)"),
        &[
            "leaves out the inertia",
            "`machine_inertia = pump.reduced_inertia`",
        ],
    );
    warns(
        format!(
            "{pump}let F = 2 * pump.shaking_force + pump.A.reaction\noscillator o {{ mass = 90 kg, stiffness = 9 N/mm, speed = 300 rpm, force = F }}"
        ),
        &["`force`", "240 rpm"],
    );
    warns(
        starter("engine")
            + "driveline l { speed_range = 2000 rpm .. 4000 rpm, damping_ratio = 0.1\ndisc a { inertia = 1 kg*m^2, excitation = twin.torque }\nshaft { from = a, stiffness = 1 kN*m/rad } }",
        &["from 2000 rpm to 4000 rpm", "`throw`"],
    );
    warns(
        edited(
            &with_inertia(flywheel("240 rpm", "pump.load_torque(a)")),
            "0.05",
            "0.5",
        ),
        &["fluctuates by 0.5", "constant speed"],
    );
    warns(
        with_inertia(flywheel("240 rpm", "-pump.drive_torque(a)")),
        &["counts it twice"],
    );
}

#[test]
fn an_excitation_that_lacks_a_part_or_has_one_twice_warns() {
    let line = |disc: &str| {
        format!(
            "driveline l {{ speed_range = 3990 rpm .. 4000 rpm, damping_ratio = 0.1\ndisc a {{ inertia = 1 kg*m^2, {disc} }}\nshaft {{ from = a, stiffness = 1 kN*m/rad }} }}"
        )
    };
    quiet(starter("engine") + &line("excitation = twin.torque"));
    warns(
        starter("engine") + &line("excitation = twin.gas_torque"),
        &["leaves out the inertia forces"],
    );
    warns(
        starter("engine") + &line("throw = twin.only, excitation = twin.gas_torque"),
        &["and again"],
    );
    let torn = edited(
        &example("aircraft-engine"),
        "throw = aero.front,",
        "throw = aero.front, speed_ratio = 1.01,",
    );
    warns(torn, &["`front` and `rear`", "different speeds"]);
    let mount = "oscillator o { mass = 90 kg, stiffness = 9 N/mm, speed = 240 rpm, force = pump.shaking_force }";
    warns(starter("linkage") + mount, &["is a magnitude"]);
}

#[test]
fn a_shaft_whose_inertia_matters_warns() {
    let line = |disc: f64, shaft: &str| {
        format!(
            "material steel {{ shear_modulus = 80 GPa, density = 7850 kg/m^3 }}
             driveline l {{ disc a {{ inertia = {disc} kg*m^2 }}\nshaft s {{ from = a, {shaft} }} }}"
        )
    };
    let dimensions = "diameter = 100 mm, length = 2 m, material = steel";
    warns(
        line(0.3, dimensions),
        &["`s`", "0.1541 kg·m²", "add 0.05138 kg·m²", "392700 N·m/rad"],
    );
    warns(
        edited(&line(0.3, dimensions), ", density = 7850 kg/m^3", ""),
        &["`s`", "0.1534 kg·m²"],
    );
    quiet(line(30.0, dimensions));

    // Following the hint gives the root of x·tan x = J_shaft / J_disc, which is that of a
    // continuous shaft.
    let frequency =
        quiet(line(0.3 + 0.05138, "stiffness = 392700 N*m/rad")).list("l.frequencies")[0];
    let x = frequency * 2.0 / (80e9f64 / 7850.0).sqrt();
    close(x * libm::tan(x), 7850.0 * PI / 32.0 * 2e-4 / 0.3, 0.01);
}

#[test]
fn a_resonance_above_the_highest_order_warns() {
    let line = "let M(a) = 100 N*m * sin(a) + 20 N*m * sin(16 * a)\ndriveline l { speed_range = 50 rad/s .. 100 rad/s, damping_ratio = 0.02
        disc a { inertia = 1 kg*m^2, excitation = M }\nshaft s { from = a, stiffness = 1440 kN*m/rad } }";
    warns(line, &["order 16", "716.2 rpm", "500.0 N·m"]);
    close(
        quiet(edited(line, "0.02", "0.02, max_order = 16")).get("l.s.max_torque"),
        600.0,
        0.01,
    );

    let shaken = "let F(a) = 1 N * sin(a) + 0.1 N * sin(3 * a)\noscillator o { mass = 1 kg, stiffness = 9.2 N/m, speed = 1 rad/s, force = F, harmonics = 2 }";
    warns(shaken, &["order 3", "`harmonics`"]);
    quiet(edited(shaken, "9.2", "900"));
}

#[test]
fn a_damping_ratio_that_lacks_its_per_cent_sign_warns() {
    let resonant = |ratio: &str| {
        format!(
            "let F(a) = 10 N * cos(a)
            oscillator o {{
              mass = 1 kg, stiffness = 100 N/m, speed = 10 rad/s, force = F, damping_ratio = {ratio}
            }}"
        )
    };
    warns(resonant("5"), &["`5 %`", "`500 %`"]);

    // At resonance, the amplitude is F / (2 ζ k).
    close(quiet(resonant("5 %")).get("o.amplitude"), 1.0, 1e-6);
    close(quiet(resonant("500 %")).get("o.amplitude"), 0.01, 1e-6);
    quiet(resonant("100 N*s/m / (20 N*s/m)"));

    let line = edited(&starter("driveline"), "ratio = 0.03", "ratio = 1");
    warns(line, &["`1 %`"]);
}

#[test]
fn a_beam_outside_its_theory_warns() {
    let beam = |length: f64, diameter: f64, force: &str| {
        format!(
            "material m {{ youngs_modulus = 210 GPa, density = 7850 kg/m^3, yield_strength = 1500 MPa }}
             beam b {{ length = {length} m, material = m\nsection {{ diameter = {diameter} mm }}
             support A {{ at = 0 }}\nsupport B {{ at = {length} m }}\nload {{ at = {length} m / 2, y = {force} }} }}\n"
        )
    };
    quiet(beam(1.0, 50.0, "5 kN"));
    warns(beam(0.5, 50.0, "200 kN"), &["peak stress", "1500 MPa"]);
    warns(beam(1.0, 5.0, "40 N"), &["small deflections"]);
    // 12·E·I / (κ·G·A·l²), for a load in the middle.
    warns(beam(0.1, 50.0, "5 kN"), &["shear", "57 %"]);
    // q·l² / 8, with q = 151.2 N/m.
    warns(
        beam(4.0, 50.0, "200 N"),
        &["weight", "302.3 N·m", "151.2 N/m"],
    );
    quiet(edited(
        &beam(4.0, 50.0, "200 N"),
        "load {",
        "load { from = 0, to = 4 m, y = -151.2 N/m }\nload {",
    ));
    let geared = edited(
        &beam(1.0, 50.0, "500 N"),
        "load {",
        "point gear { at = 0.5 m, mass = 100 kg }\nload {",
    );
    warns(&geared, &["weight", "980.7 N at 500 mm"]);
    quiet(edited(
        &geared,
        "load {",
        "load { at = 0.5 m, z = -981 N }\nload {",
    ));
    warns(
        starter("linkage") + &beam(4.0, 50.0, "pump.A.reaction"),
        &["does not vary slowly", "`pump`"],
    );
    quiet(starter("linkage") + &beam(0.5, 50.0, "pump.A.reaction"));
}

#[test]
fn the_other_kinds_check_their_assumptions() {
    let press = starter("flywheel");
    warns(
        edited(&press, "160 MPa", "1 MPa"),
        &["peak stress in `main`"],
    );
    warns(
        edited(&press, "900 mm", "400 mm"),
        &["more than its diameter"],
    );

    warns(
        edited(&starter("fatigue"), "size = 0.85", "size = 85"),
        &["`size` is 85"],
    );
    warns(
        edited(
            &example("geared-driveline"),
            "81 GPa",
            "81 GPa, yield_strength = 20 MPa",
        ),
        &["peak stress in"],
    );

    let twin = starter("engine");
    warns(
        edited(&twin, "firing_tdc = 360 deg", "firing_tdc = 410 deg"),
        &["takes work in", "`firing_tdc`"],
    );
    warns(
        edited(
            &twin,
            "pressure = indicator",
            "pressure = indicator - 1 bar",
        ),
        &["absolute", "`crankcase_pressure = 0`"],
    );
    warns(
        edited(&starter("balance"), "bore = 74 mm", "bore = 94 mm"),
        &["`c1` and `c2`", "overlap"],
    );
    warns(
        edited(&starter("balance"), "164 mm", "0 mm"),
        &["same position"],
    );

    warns(
        edited(
            &example("quick-return"),
            "mass = 24 kg, inertia = 0.8 kg*m^2",
            "mass = 240 kg",
        ),
        &["`lever`", "7.2 kg·m²"],
    );

    let steep = edited(
        &edited(
            &starter("cam"),
            "pressure_angle_limit = 30 deg",
            "base_radius = 11 mm",
        ),
        "to = 25 mm",
        "to = 110 mm",
    );
    warns(
        edited(&steep, "300 rpm", "30 rpm"),
        &["pressure angle", "friction"],
    );
}

#[test]
fn a_row_of_a_sweep_that_passes_with_a_warning_is_named() {
    let reducer = edited(&starter("gears"), "-600 N*m", "M")
        + "let M = -600 N*m\nsweep s over M in [-600, 300, 400] N*m { P = reducer.motor.power }";
    warns(
        reducer,
        &["sweep `s`, row 2 and 1 more", "drives the train"],
    );
}
