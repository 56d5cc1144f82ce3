//! A periodic curve through tabulated points.
//!
//! The points are first joined by chords or steps. A spline then bends the chords so that the slope
//! and the curvature run on through each point. That gives one equation for each point, which ties
//! its second derivative to those of its two neighbours.

use super::Curve;
use super::polynomial::Cubic;

/// Each sweep at least halves the error of a spline, so this many leave less than rounding.
const MOST_SWEEPS: usize = 60;
/// A sweep that changes the second derivatives by this share has changed only their last bits.
const SETTLED: f64 = 1e-15;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Interpolation {
    Linear,
    /// The periodic cubic spline.
    Spline,
    /// Constant until the next point.
    Hold,
}

impl Curve {
    /// The curve through points whose angles rise and span at most one period.
    ///
    /// Two points at one angle make a jump, which a spline cannot have. The last point leads on to
    /// the first.
    pub fn through(points: &[(f64, f64)], period: f64, interpolation: Interpolation) -> Self {
        // The curve is built with its first point at 0, and moved into place at the end.
        let (origin, first_value) = points[0];
        let closed = points
            .iter()
            .map(|&(angle, value)| ((angle - origin).min(period), value))
            .chain([(period, first_value)]);

        let mut knots = Vec::with_capacity(points.len() + 1);
        let mut cubics = Vec::with_capacity(points.len());
        for ((start, start_value), (end, end_value)) in closed.clone().zip(closed.skip(1)) {
            if end > start {
                let slope = match interpolation {
                    Interpolation::Hold => 0.0,
                    Interpolation::Linear | Interpolation::Spline => {
                        (end_value - start_value) / (end - start)
                    }
                };
                knots.push(start);
                cubics.push([start_value, slope, 0.0, 0.0]);
            }
        }
        let breaks = knots.clone();
        knots.push(period);

        if interpolation == Interpolation::Spline && cubics.len() > 1 {
            bend(&knots, &mut cubics);
        }
        Self::new(knots, cubics, breaks).delayed(origin)
    }
}

/// Turns chords into the pieces of the periodic spline.
fn bend(knots: &[f64], chords: &mut [Cubic]) {
    let curvatures = second_derivatives(knots, chords);
    for (index, chord) in chords.iter_mut().enumerate() {
        let [value, slope, ..] = *chord;
        let width = knots[index + 1] - knots[index];
        let at_start = curvatures[index];
        let at_end = curvatures[(index + 1) % curvatures.len()];
        *chord = [
            value,
            slope - width * (2.0 * at_start + at_end) / 6.0,
            at_start / 2.0,
            (at_end - at_start) / (6.0 * width),
        ];
    }
}

/// The spline's second derivative at the start of each chord.
///
/// The equations are diagonally dominant by a factor of two, so Gauss–Seidel sweeps solve them
/// fast. That avoids the special cases of a cyclic elimination.
fn second_derivatives(knots: &[f64], chords: &[Cubic]) -> Vec<f64> {
    let last = chords.len() - 1;
    let width = |chord: usize| knots[chord + 1] - knots[chord];
    let slope = |chord: usize| chords[chord][1];

    let mut curvatures = vec![0.0; chords.len()];
    for _ in 0..MOST_SWEEPS {
        let mut largest_change = 0.0_f64;
        let mut largest = 0.0_f64;
        for here in 0..=last {
            let before = if here == 0 { last } else { here - 1 };
            let after = if here == last { 0 } else { here + 1 };

            // The two pieces that meet here must have the same slope.
            let (left, right) = (width(before), width(here));
            let kink = slope(here) - slope(before);
            let curvature = (6.0 * kink - left * curvatures[before] - right * curvatures[after])
                / (2.0 * (left + right));

            largest_change = largest_change.max((curvature - curvatures[here]).abs());
            largest = largest.max(curvature.abs());
            curvatures[here] = curvature;
        }
        if largest_change <= SETTLED * largest {
            break;
        }
    }
    curvatures
}
