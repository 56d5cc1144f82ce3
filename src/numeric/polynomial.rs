//! Polynomials as coefficients in rising powers.

pub fn value(coefficients: &[f64], x: f64) -> f64 {
    coefficients
        .iter()
        .rev()
        .fold(0.0, |sum, coefficient| sum * x + coefficient)
}

pub fn slope(coefficients: &[f64], x: f64) -> f64 {
    coefficients
        .iter()
        .enumerate()
        .skip(1)
        .rev()
        .fold(0.0, |sum, (power, coefficient)| {
            sum * x + power as f64 * coefficient
        })
}

/// The same polynomial about the origin `x`.
pub fn shifted<const N: usize>(mut coefficients: [f64; N], x: f64) -> [f64; N] {
    if x != 0.0 {
        for first in 0..N - 1 {
            for i in (first..N - 1).rev() {
                coefficients[i] += x * coefficients[i + 1];
            }
        }
    }
    coefficients
}

/// The integral of a cubic that has the value `start` at 0.
pub fn integral([a, b, c, d]: [f64; 4], start: f64) -> [f64; 5] {
    [start, a, b / 2.0, c / 3.0, d / 4.0]
}

/// Where a cubic is level between 0 and `width`.
pub fn level_points(cubic: &[f64; 4], width: f64) -> impl Iterator<Item = f64> + use<> {
    let (a, b, c) = (3.0 * cubic[3], 2.0 * cubic[2], cubic[1]);
    // This form loses no digits when `a` is tiny. Roots that do not exist come out as NaN or infinite.
    let q = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    [q / a, c / q]
        .into_iter()
        .filter(move |&x| x > 0.0 && x < width)
}
