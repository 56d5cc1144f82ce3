//! Numerical methods that know nothing of machines.
//!
//! A [`Curve`] is a periodic function of the shaft angle. It is made from a table, from harmonics,
//! or by a [`Sampler`] from any function, and [`scan`] tells the sampler where to look. [`roots`],
//! [`zeros`] and [`optimise`] solve for unknowns.
//!
//! The same input must give the same bytes, so the order of floating-point operations matters here.

mod curve;
mod fit;
mod formula;
mod fourier;
mod interpolation;
pub mod optimise;
pub mod plane;
pub mod polynomial;
pub mod roots;
pub mod scan;
pub mod zeros;

pub use curve::{Curve, Extreme, common_multiple, common_period};
pub use fit::Sampler;
pub use formula::Formula;
pub(crate) use formula::formula;
pub use fourier::{Harmonic, magnitude, turn};
pub use interpolation::Interpolation;

/// The share of a value that counts as noise. It is far above the rounding of one operation, since
/// rounding adds up in a long calculation.
const NOISE: f64 = 1e-10;

/// Nodes on 0…1 and weights of the four-point Gauss rule, which is exact to degree seven.
pub const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

/// Zero, if the value is only rounding noise beside values of the given size.
pub fn denoised(value: f64, scale: f64) -> f64 {
    if value.abs() <= NOISE * scale.abs() {
        0.0
    } else {
        value
    }
}

/// The ends of `intervals` equal steps from `start` to `end`. The last is exactly `end`.
pub fn spaced(
    start: f64,
    end: f64,
    intervals: usize,
) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=intervals).map(move |step| {
        if step == intervals {
            end
        } else {
            start + (end - start) * step as f64 / intervals as f64
        }
    })
}

/// The largest magnitude, or 0 for no values.
pub fn peak(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).fold(0.0, f64::max)
}

/// The least and the greatest value.
pub fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let mut least = f64::INFINITY;
    let mut greatest = f64::NEG_INFINITY;
    for value in values {
        least = least.min(value);
        greatest = greatest.max(value);
    }
    (least, greatest)
}

#[cfg(test)]
mod tests;
