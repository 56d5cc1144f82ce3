//! What counts as rounding noise, so that a spec gives what it would give on paper.

/// The relative difference up to which two numbers are equal. The language promises it, so that
/// the rounding of units never decides a comparison.
pub const TOLERANCE: f64 = 1e-9;

/// A count or an index may be computed, and so may miss its whole number by this much.
const WHOLE_TOLERANCE: f64 = 1e-9;

/// The noise in a quotient, as a share of it. This leaves room for a difference that has lost five
/// digits.
const QUOTIENT_NOISE: f64 = 1e-11;

/// The noise in a quotient is never taken for more than this, so that a large one keeps its
/// fraction.
const LARGEST_QUOTIENT_NOISE: f64 = 1e-6;

/// The error of a sum, as a share of its terms: a few roundings of each.
pub const SUM_NOISE: f64 = 4.0 * f64::EPSILON;

/// When a comparison takes two numbers for equal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equality {
    /// Within the [`TOLERANCE`].
    Tolerant,
    Exact,
}

impl Equality {
    /// By how much these two may differ and still be equal.
    pub fn tolerance(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Tolerant => TOLERANCE * left.abs().max(right.abs()),
            Self::Exact => 0.0,
        }
    }
}

/// Whether a number may serve as a count or an index, once it is rounded.
pub fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() < WHOLE_TOLERANCE
}

/// How far the rounding of decimals and units may have moved a quotient.
pub fn rounding_noise(quotient: f64) -> f64 {
    (QUOTIENT_NOISE * quotient.abs()).min(LARGEST_QUOTIENT_NOISE)
}

/// The whole number that a quotient is on paper, if only rounding keeps it from that.
pub fn as_on_paper(quotient: f64) -> f64 {
    let nearest = quotient.round();
    if (quotient - nearest).abs() <= rounding_noise(quotient) {
        nearest
    } else {
        quotient
    }
}
