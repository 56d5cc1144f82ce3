//! Polynomials as coefficients in rising powers: `[a, b, c]` is `a + b·x + c·x²`.

pub type Cubic = [f64; 4];

/// The value at `x`, by Horner's rule.
pub fn value(coefficients: &[f64], x: f64) -> f64 {
    let mut sum = 0.0;
    for coefficient in coefficients.iter().rev() {
        sum = sum * x + coefficient;
    }
    sum
}

/// The first derivative at `x`, by Horner's rule.
pub fn slope(coefficients: &[f64], x: f64) -> f64 {
    let mut sum = 0.0;
    for power in (1..coefficients.len()).rev() {
        sum = sum * x + power as f64 * coefficients[power];
    }
    sum
}

/// The same polynomial in powers of the distance from `origin`.
pub fn shifted<const N: usize>(mut coefficients: [f64; N], origin: f64) -> [f64; N] {
    if origin == 0.0 {
        return coefficients;
    }

    // Each pass of Horner's rule settles one more coefficient, from the constant up.
    for settled in 0..N - 1 {
        for power in (settled..N - 1).rev() {
            coefficients[power] += origin * coefficients[power + 1];
        }
    }
    coefficients
}

/// That integral of a cubic which has the value `start` at 0.
pub fn integral([a, b, c, d]: Cubic, start: f64) -> [f64; 5] {
    [start, a, b / 2.0, c / 3.0, d / 4.0]
}

/// Where a cubic may have its extremes from 0 to `width`: at the ends, and where it is level.
pub fn extreme_candidates(cubic: &Cubic, width: f64) -> impl Iterator<Item = f64> + use<> {
    // The slope is a·x² + b·x + c.
    let a = 3.0 * cubic[3];
    let b = 2.0 * cubic[2];
    let c = cubic[1];

    // This form of its roots loses no digits when `a` is tiny. Roots that do not exist come out as
    // NaN or infinite, and so are not inside.
    let q = -0.5 * (b + (b * b - 4.0 * a * c).sqrt().copysign(b));
    let roots = [q / a, c / q].into_iter();
    let level_points = roots.filter(move |&x| x > 0.0 && x < width);
    [0.0, width].into_iter().chain(level_points)
}
