//! A periodic curve through tabulated points.

use super::Curve;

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
    /// Two points at one angle make a jump, which a spline cannot have. The last point leads on to the first.
    pub fn through(points: &[(f64, f64)], period: f64, interpolation: Interpolation) -> Self {
        let (origin, first_value) = points[0];
        let closed = points
            .iter()
            .map(|&(x, y)| ((x - origin).min(period), y))
            .chain([(period, first_value)]);
        let (mut knots, mut cubics) = (
            Vec::with_capacity(points.len() + 1),
            Vec::with_capacity(points.len()),
        );
        for ((x0, y0), (x1, y1)) in closed
            .clone()
            .zip(closed.skip(1))
            .filter(|(a, b)| b.0 > a.0)
        {
            knots.push(x0);
            cubics.push([
                y0,
                if interpolation == Interpolation::Hold {
                    0.0
                } else {
                    (y1 - y0) / (x1 - x0)
                },
                0.0,
                0.0,
            ]);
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
fn bend(knots: &[f64], pieces: &mut [[f64; 4]]) {
    let n = pieces.len();
    let width = |i: usize| knots[i % n + 1] - knots[i % n];
    // The system for the second derivatives is diagonally dominant by a factor of two, so each Gauss–Seidel
    // sweep at least halves the error. That avoids the special cases of a cyclic elimination.
    let mut second = vec![0.0; n];
    for _ in 0..60 {
        let (mut change, mut size) = (0.0f64, 0.0f64);
        for i in 0..n {
            let (before, after) = (
                if i == 0 { n - 1 } else { i - 1 },
                if i + 1 == n { 0 } else { i + 1 },
            );
            let (left, right) = (knots[before + 1] - knots[before], knots[i + 1] - knots[i]);
            let turn = 6.0 * (pieces[i][1] - pieces[before][1]);
            let next =
                (turn - left * second[before] - right * second[after]) / (2.0 * (left + right));
            (change, size) = (change.max((next - second[i]).abs()), size.max(next.abs()));
            second[i] = next;
        }
        if change <= 1e-15 * size {
            break;
        }
    }
    for (i, piece) in pieces.iter_mut().enumerate() {
        let (here, next) = (second[i], second[(i + 1) % n]);
        *piece = [
            piece[0],
            piece[1] - width(i) * (2.0 * here + next) / 6.0,
            here / 2.0,
            (next - here) / (6.0 * width(i)),
        ];
    }
}
