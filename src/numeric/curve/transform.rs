//! Curves that follow from another one piece by piece, with no new sampling.

use super::{Curve, Piece, SAME_ANGLE};
use crate::numeric::polynomial::{self, Cubic};

/// The shares of each piece at which a curve is checked for being level: its start, and one inside.
const LEVEL_PROBES: [f64; 2] = [0.0, 0.4];

impl Curve {
    /// The curve with other cubics between the same knots.
    fn with_cubics(&self, cubics: impl Iterator<Item = Cubic>) -> Self {
        let knots = self.data.knots.clone();
        Self::new(knots, cubics.collect(), self.data.breaks.clone())
    }

    /// The curve times `factor` plus `offset`.
    pub fn affine(&self, factor: f64, offset: f64) -> Self {
        let changed =
            |&[a, b, c, d]: &Cubic| [a * factor + offset, b * factor, c * factor, d * factor];
        self.with_cubics(self.data.cubics.iter().map(changed))
    }

    /// A constant, if the curve varies by no more than `noise`.
    pub fn levelled(self, noise: f64) -> Self {
        let level = self.first_value();
        for piece in self.pieces() {
            let is_on_level = |share| (piece.at(share * piece.width) - level).abs() <= noise;
            if !LEVEL_PROBES.into_iter().all(is_on_level) {
                return self.clone();
            }
        }

        let value = if level.abs() <= noise { 0.0 } else { level };
        Self::constant(value, self.period())
    }

    /// A fitted magnitude, with each piece raised that dips below 0 by the error of the fit.
    pub fn never_negative(self) -> Self {
        self.with_cubics(self.pieces().map(raised_to_zero))
    }

    /// The curve moved to later angles by `delay`.
    pub fn delayed(&self, delay: f64) -> Self {
        let period = self.period();
        let delay = delay.rem_euclid(period);
        if delay < SAME_ANGLE || delay > period - SAME_ANGLE {
            return self.clone();
        }

        // The new period holds the end of one cycle and the start of the next.
        let mut knots = Vec::new();
        let mut cubics = Vec::new();
        for origin in [delay - period, delay] {
            for piece in self.pieces() {
                let start = origin + piece.start;
                let is_inside = start + piece.width > SAME_ANGLE && start < period - SAME_ANGLE;
                if is_inside {
                    // The first piece loses what lies before 0.
                    let cut_off = (-start).max(0.0);
                    knots.push(if knots.is_empty() { 0.0 } else { start });
                    cubics.push(polynomial::shifted(piece.cubic, cut_off));
                }
            }
        }
        knots.push(period);

        let moved = |angle: &f64| (angle + delay) % period;
        let mut breaks: Vec<f64> = self.data.breaks.iter().map(moved).collect();
        breaks.sort_by(f64::total_cmp);
        Self::new(knots, cubics, breaks)
    }
}

/// The cubic of a piece, raised by as much as it dips below 0.
fn raised_to_zero(piece: Piece) -> Cubic {
    let offsets = polynomial::extreme_candidates(&piece.cubic, piece.width);
    let dip = offsets.map(|offset| piece.at(offset)).fold(0.0, f64::min);

    let [a, b, c, d] = piece.cubic;
    [a - dip, b, c, d]
}
