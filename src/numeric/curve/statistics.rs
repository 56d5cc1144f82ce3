//! The extremes and the means of a curve. They are exact for its cubics, and need no samples.

use super::{Curve, Piece};
use crate::numeric::{GAUSS, denoised, peak, polynomial};

/// A peak must pass an earlier one by this share, so that rounding does not choose between equals.
const CLEARLY_PAST: f64 = 1e-13;
/// The lowest value is the worst only if it is larger in size than the highest by this share. So a
/// curve that swings evenly has its positive peak as its worst.
const CLEARLY_WORSE: f64 = 1e-9;

/// Sampling leaves up to a millionth of the peak where a curve only touches 0. That is this many
/// times the noise of rounding.
const NOISE_OF_AN_EXTREME: f64 = 1e4;
/// In an integral, the errors of sampling mostly cancel, but still leave this many times the noise
/// of rounding.
const NOISE_OF_AN_INTEGRAL: f64 = 100.0;

/// The most pieces that a rough size is taken from.
const PIECES_FOR_SCALE: usize = 64;

/// A largest or smallest value, and where it occurs first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extreme {
    pub angle: f64,
    pub value: f64,
}

/// Zero, if an integral over a curve is only noise. `gross` is the integral without the signs.
pub fn denoised_integral(net: f64, gross: f64) -> f64 {
    denoised(net, NOISE_OF_AN_INTEGRAL * gross)
}

impl Curve {
    /// The smallest and the largest value.
    pub fn extremes(&self) -> (Extreme, Extreme) {
        let mut lowest = Extreme {
            angle: 0.0,
            value: self.first_value(),
        };
        let mut highest = lowest;
        for piece in self.pieces() {
            for offset in polynomial::extreme_candidates(&piece.cubic, piece.width) {
                let angle = piece.start + offset;
                let value = piece.at(offset);
                let margin = CLEARLY_PAST * value.abs();
                if value < lowest.value - margin {
                    lowest = Extreme { angle, value };
                }
                if value > highest.value + margin {
                    highest = Extreme { angle, value };
                }
            }
        }

        let scale = NOISE_OF_AN_EXTREME * lowest.value.abs().max(highest.value.abs());
        lowest.value = denoised(lowest.value, scale);
        highest.value = denoised(highest.value, scale);
        (lowest, highest)
    }

    pub fn min(&self) -> f64 {
        let (lowest, _) = self.extremes();
        lowest.value
    }

    pub fn max(&self) -> f64 {
        let (_, highest) = self.extremes();
        highest.value
    }

    /// The value of the largest magnitude, with its sign.
    pub fn worst(&self) -> Extreme {
        let (lowest, highest) = self.extremes();
        if -lowest.value > highest.value * (1.0 + CLEARLY_WORSE) {
            lowest
        } else {
            highest
        }
    }

    /// The largest magnitude.
    pub fn peak(&self) -> f64 {
        self.worst().value.abs()
    }

    /// The size of the values, cheaply and roughly.
    pub fn scale(&self) -> f64 {
        let stride = self.piece_count() / PIECES_FOR_SCALE + 1;
        let some_cubics = self.data.cubics.iter().step_by(stride);
        peak(some_cubics.map(|&[start_value, ..]| start_value))
    }

    pub fn mean(&self) -> f64 {
        let mut net = 0.0;
        let mut gross = 0.0;
        for piece in self.pieces() {
            let area = polynomial::value(&polynomial::integral(piece.cubic, 0.0), piece.width);
            net += area;
            gross += area.abs();
        }
        denoised_integral(net, gross) / self.period()
    }

    /// The root of the mean square.
    pub fn rms(&self) -> f64 {
        let integral: f64 = self.pieces().map(integral_of_square).sum();
        (integral / self.period()).sqrt()
    }
}

/// The square of a cubic has the degree six, for which Gauss's rule is exact.
fn integral_of_square(piece: Piece) -> f64 {
    let term = |&(node, weight): &(f64, f64)| {
        let value = piece.at(node * piece.width);
        weight * piece.width * value * value
    };
    GAUSS.iter().map(term).sum()
}
