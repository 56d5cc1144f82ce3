//! What the seven evenly spaced samples of a cell say about a function.
//!
//! A cubic has no fourth differences, so those of the samples measure how far the function is from
//! one. In the same way, the fifth and sixth show how good the polynomial through all seven is.

use crate::numeric::peak;
use crate::numeric::polynomial::Cubic;

/// The even steps of a cell: three for each of its two cubics.
pub const STEPS: usize = 6;
pub const SAMPLES: usize = STEPS + 1;
/// The sample in the middle, which the two cubics share.
pub const MIDDLE: usize = STEPS / 2;

/// In a smooth function, each difference is at most about this share of the one before.
const DECAY: f64 = 0.3;
/// The polynomial through all seven samples is out by a sixtieth of the seventh difference. Given
/// the decay, the fifth and the sixth may then be this many times the error that is allowed.
const FIFTH_PER_ERROR: f64 = 500.0;
const SIXTH_PER_ERROR: f64 = 100.0;

/// The weights of the samples in the polynomial through them, halfway along each of the first three
/// steps. Those of the last three are their mirror images.
const HALFWAY_WEIGHTS: [[f64; SAMPLES]; 3] = [
    [231.0, 1386.0, -1155.0, 924.0, -495.0, 154.0, -21.0],
    [-21.0, 378.0, 945.0, -420.0, 189.0, -54.0, 7.0],
    [7.0, -70.0, 525.0, 700.0, -175.0, 42.0, -5.0],
];
const SUM_OF_WEIGHTS: f64 = 1024.0;

/// The values of one function in one cell.
#[derive(Clone, Copy)]
pub struct Samples(pub [f64; SAMPLES]);

impl Samples {
    pub fn middle(self) -> f64 {
        self.0[MIDDLE]
    }

    fn fourth_differences(self) -> [f64; 3] {
        let y = self.0;
        [0, 1, 2].map(|i| y[i] - 4.0 * y[i + 1] + 6.0 * y[i + 2] - 4.0 * y[i + 3] + y[i + 4])
    }

    /// Whether no fourth difference is above a limit. A NaN is not above it: halving cannot mend
    /// that, and the caller rejects the curve.
    pub fn are_nearly_cubic(self, limit: f64) -> bool {
        let is_too_large = |difference: f64| difference.abs() > limit;
        !self.fourth_differences().into_iter().any(is_too_large)
    }

    /// Whether the polynomial through all of them is within `allowed` of the function.
    pub fn are_nearly_sextic(self, allowed: f64) -> bool {
        let fourths @ [a, b, c] = self.fourth_differences();
        let fifth = (c - a).abs() / 2.0;
        let sixth = (a - 2.0 * b + c).abs();

        // At a kink the differences grow instead.
        let die_away = sixth <= (DECAY * peak(fourths)).max(allowed);
        die_away && fifth <= FIFTH_PER_ERROR * allowed && sixth <= SIXTH_PER_ERROR * allowed
    }

    /// The value of the polynomial through all of them, halfway along one of the steps.
    pub fn halfway_along(self, step: usize) -> f64 {
        let weights = if step < MIDDLE {
            HALFWAY_WEIGHTS[step]
        } else {
            let mut mirrored = HALFWAY_WEIGHTS[STEPS - 1 - step];
            mirrored.reverse();
            mirrored
        };
        let terms = weights.iter().zip(self.0).map(|(weight, y)| weight * y);
        terms.sum::<f64>() / SUM_OF_WEIGHTS
    }
}

/// The cubic through four evenly spaced values, by Newton's forward differences.
pub fn cubic_through([a, b, c, d]: [f64; 4], steps_per_radian: f64) -> Cubic {
    let first = b - a;
    let second = (c - b) - (b - a);
    let third = (d - a) - 3.0 * (c - b);

    // The differences give it in powers of the count of steps, and `k` turns those into angles.
    let k = steps_per_radian;
    [
        a,
        (first - second / 2.0 + third / 3.0) * k,
        (second - third) / 2.0 * k * k,
        third / 6.0 * k * k * k,
    ]
}
