use std::f64::consts::{PI, TAU};

use libm::{cos, sin};

use super::*;

#[track_caller]
fn close(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not {expected}"
    );
}

#[test]
fn a_smooth_function_keeps_its_closed_forms() {
    let curve = Sampler::fine(TAU).fit(0.0, |a| 2.0 + 3.0 * sin(2.0 * a + 0.3));
    close(curve.mean(), 2.0, 1e-10);
    close(curve.rms(), (4.0f64 + 4.5).sqrt(), 1e-9);
    close(curve.max(), 5.0, 1e-9);
    close(curve.harmonic(2.0).amplitude(), 3.0, 1e-9);
    assert_eq!(curve.harmonic(1.0).amplitude(), 0.0);
    close(curve.delayed(1.0).at(0.2), 2.0 + 3.0 * sin(-1.3), 1e-9);
}

#[test]
fn an_unannounced_jump_is_found_and_does_not_overshoot() {
    let pulse = Sampler::new(TAU).fit(0.0, |a| if (1.0..1.7).contains(&a) { 1.0 } else { 0.0 });
    close(pulse.mean(), 0.7 / TAU, 1e-11);
    assert_eq!((pulse.min(), pulse.max()), (0.0, 1.0));
    let breaks: Vec<f64> = pulse.breaks(TAU).collect();
    assert_eq!(breaks.len(), 2);
    close(breaks[0], 1.0, 1e-11);

    for (index, harmonic) in pulse.harmonics(40).into_iter().enumerate() {
        let k = (index + 1) as f64;
        close(
            harmonic.amplitude(),
            (2.0 * sin(0.35 * k) / (PI * k)).abs(),
            1e-9,
        );
    }
}

#[test]
fn a_spline_converges_with_the_fourth_power() {
    let error = |n: usize| {
        let points: Vec<_> = spaced(-1.0, TAU - 1.0, n)
            .take(n)
            .map(|a| (a, cos(a)))
            .collect();
        let spline = Curve::through(&points, TAU, Interpolation::Spline);
        peak(spaced(0.0, TAU, 997).map(|a| spline.at(a) - cos(a)))
    };
    close(error(16) / error(32), 16.0, 0.7);
}

#[test]
fn a_held_table_changes_at_its_points() {
    let held = Curve::through(&[(1.0, 5.0), (2.0, 7.0)], TAU, Interpolation::Hold);
    assert_eq!(
        [0.5, 1.0, 2.0, 1.0 + TAU].map(|a| held.at(a)),
        [7.0, 5.0, 7.0, 5.0]
    );
}

#[test]
fn roots_reach_the_last_bit_in_few_steps() {
    let mut calls = 0;
    let counted = |x: f64| {
        calls += 1;
        x * x - 2.0
    };
    close(roots::root(counted, 0.0, 10.0), 2f64.sqrt(), 3e-16);
    assert!(calls < 25, "{calls}");
}

#[test]
fn a_smooth_function_is_fitted_to_its_tolerance_also_near_a_pole() {
    for gap in [2.0, 0.3, 0.01] {
        let f = |angle: f64| 1.0 / (1.0 + gap + libm::cos(angle + 0.4)) + libm::sin(5.0 * angle);
        let curve = Sampler::smooth(TAU).fit(0.0, f);
        let error = peak(spaced(0.0, TAU, 9973).map(|angle| curve.at(angle) - f(angle)));
        assert!(error <= 2e-7 * curve.peak(), "{gap}: {error}");
    }
}

#[test]
fn a_kink_in_a_smooth_function_is_not_rounded_off() {
    for corner in spaced(0.3, 0.4, 40) {
        let curve = Sampler::smooth(TAU).fit(0.0, |angle| libm::sin(angle - corner).abs());
        assert!(
            curve.at(corner).abs() <= 1e-6,
            "{corner}: {}",
            curve.at(corner)
        );
    }
}
