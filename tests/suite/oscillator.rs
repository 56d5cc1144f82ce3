use std::f64::consts::PI;

use libm::{cos, pow, sin, tan};

use crate::support::*;

/// A mass of 1 kg on a spring of 1 N/m, so that the speed is the frequency ratio.
fn oscillator(force: &str, fields: &str) -> String {
    format!(
        "let F(a) = {force}\noscillator o {{ mass = 1 kg, stiffness = 1 N/m, force = F, {fields} }}\n"
    )
}

#[test]
fn a_harmonic_force_has_its_closed_form() {
    for (r, zeta) in [(0.3, 0.0), (0.5, 0.0), (1.0, 0.05), (2.5, 0.2), (0.7, 3.0)] {
        let spec = solve(
            oscillator(
                "2 N + 1 N * cos(a)",
                &format!("speed = {r} rad/s, damping_ratio = {zeta}"),
            ) + "let x = o.displacement(0)",
        );
        let square = pow(1.0 - r * r, 2.0) + pow(2.0 * zeta * r, 2.0);
        all_close(
            &[
                spec.get("o.amplitude"),
                spec.get("x"),
                spec.get("o.resonance_margin"),
            ],
            &[
                1.0 / square.sqrt(),
                2.0 + (1.0 - r * r) / square,
                (r - 1.0).abs(),
            ],
            1e-6,
        );
    }
}

#[test]
fn a_square_wave_includes_all_its_harmonics_unless_told_otherwise() {
    let square = |fields: &str| {
        solve(
            oscillator("if a < 180 deg then 1 N else -1 N", fields)
                + "let x = o.displacement(90 deg)",
        )
        .get("x")
    };
    close(
        square("speed = 0.23 rad/s"),
        1.0 - 1.0 / cos(PI / 2.0 / 0.23),
        1e-6,
    );
    close(
        square("speed = 0.23 rad/s, harmonics = 2"),
        4.0 / PI / (1.0 - 0.23 * 0.23),
        1e-6,
    );
}

/// Den Hartog's exact solution, for motion that does not stop.
#[test]
fn dry_friction_has_den_hartogs_amplitude() {
    for (r, friction) in [(0.8, 0.3), (1.4, 0.5), (0.95, 0.7), (3.0, 0.2)] {
        let (v, u) = (1.0 / (1.0 - r * r), tan(PI / (2.0 * r)) / r);
        let spec = solve(oscillator(
            "1 N * cos(a)",
            &format!("speed = {r} rad/s, friction = {friction} N"),
        ));
        close(
            spec.get("o.amplitude"),
            (v * v - pow(friction * u, 2.0)).sqrt(),
            1e-6,
        );
    }
}

#[test]
fn friction_can_hold_the_mass() {
    assert_eq!(
        solve(oscillator(
            "1 N * cos(a)",
            "speed = 0.6 rad/s, friction = 1.1 N"
        ))
        .get("o.amplitude"),
        0.0
    );
    // Very slowly, it moves until the spring and the friction balance the force, and then sticks.
    let slow = solve(
        oscillator(
            "1 N * sin(a)",
            "speed = 0.01 rad/s, friction = 0.4 N, damping_ratio = 0.7",
        ) + "let x = [o.displacement(100 deg), o.displacement(160 deg), o.displacement(200 deg)]",
    );
    all_close(
        &slow.list("x"),
        &[0.6, 0.6, sin(200.0 * DEG) + 0.4 + 0.014 * cos(20.0 * DEG)],
        5e-3,
    );
}

#[test]
fn an_unbounded_resonance_is_an_error() {
    rejects(
        oscillator("1 N * sin(2 * a)", "speed = 0.5 rad/s"),
        &["resonance", "order 2"],
    );
    rejects(
        oscillator("1 N * sin(a)", "speed = 1 rad/s, friction = 0.7 N"),
        &["resonance", "friction is too weak"],
    );
    rejects(
        oscillator("1 N * sin(a)", "speed = 1 rad/s, damping_ratio = 1e-9"),
        &["resonance", "its damping is too weak"],
    );
}

#[test]
fn the_flax_breaker_meets_the_reference_values() {
    let samples = (0..36)
        .map(|i| {
            format!(
                "{}",
                [3.423, 3.688, 3.020, 1.508, 0.357]
                    .get(usize::wrapping_sub(i, 5))
                    .unwrap_or(&0.0)
            )
        })
        .collect::<Vec<_>>()
        .join(", ");
    let spec = solve(
        example("flax-breaker")
            + &format!(
                "curve sampled {{ y = [{samples}] kp, interpolation = spline }}\nlet F = [mean(breaking), amplitude(sampled, 1), amplitude(sampled, 2), amplitude(sampled, 3)]"
            ),
    );
    // Published, and then computed. The spline through the samples has the harmonics of their plain
    // transform.
    close(spec.get("idle.amplitude"), 2.21e-3, 5e-3);
    close(spec.get("idle.natural_frequency"), 148.30, 1e-4);
    all_close(
        &spec.list("F"),
        &[0.3332, 0.654, 0.619, 0.563].map(|force| force * KP),
        2e-3,
    );
}
