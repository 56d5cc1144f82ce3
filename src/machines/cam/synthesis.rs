//! The polynomial law that meets given conditions at its two ends.

use nalgebra::{DMatrix, DVector};

use crate::numeric::denoised;

/// The matrix holds whole numbers, and so does its determinant. One below this is 0.
const ZERO_DETERMINANT: f64 = 0.5;

/// A pivot below this share of the largest is rounding noise, which large entries can lift to a
/// determinant that looks whole.
const ZERO_PIVOT: f64 = 1e-10;

/// Below this, a determinant is computed closely enough to be rounded to its whole number.
const EXACT_DETERMINANT: f64 = 1e9;

/// Each coefficient is [`denoised`] against this share of the largest.
const NOISE_SCALE: f64 = 0.01;

/// An end of a law, with its value of `u`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Boundary {
    Start = 0,
    End = 1,
}

/// A derivative by `u` that is prescribed at one end. The order 0 is the law's value itself.
#[derive(Debug, Clone, Copy)]
pub struct Condition {
    pub boundary: Boundary,
    pub order: usize,
    pub value: f64,
}

impl Condition {
    /// This derivative of `u^power` at this end. For the second derivative of u⁴ at 1 it is 4 · 3.
    pub fn factor(self, power: usize) -> f64 {
        // At u = 0, a term counts only if no power of u is left in its derivative.
        if self.boundary == Boundary::Start && power != self.order {
            return 0.0;
        }
        (0..self.order)
            .map(|step| power as f64 - step as f64)
            .product()
    }
}

/// The polynomial with as many coefficients as there are conditions, if they fix one.
pub fn synthesise(conditions: &[Condition]) -> Option<Vec<f64>> {
    let count = conditions.len();
    let matrix = DMatrix::from_fn(count, count, |row, power| conditions[row].factor(power));
    let values = DVector::from_fn(count, |row, _| conditions[row].value);

    let factors = matrix.clone().full_piv_lu();
    let pivots = factors.u().diagonal().abs();
    let is_regular =
        factors.determinant().abs() > ZERO_DETERMINANT && pivots.min() > ZERO_PIVOT * pivots.max();
    if !is_regular {
        return None;
    }

    // Solving again for the residual wins back the digits that the first solution lost.
    let mut coefficients = factors.solve(&values)?;
    let residual = values - matrix * &coefficients;
    coefficients += factors.solve(&residual)?;

    // Conditions in whole numbers give multiples of 1 / determinant, which are known exactly.
    let determinant = factors.determinant().round();
    let are_whole = conditions
        .iter()
        .all(|condition| condition.value.fract() == 0.0);
    let is_exact = are_whole && determinant.abs() < EXACT_DETERMINANT;
    let noise_scale = NOISE_SCALE * coefficients.amax();
    let cleaned = |&coefficient: &f64| {
        let nearest = if is_exact {
            (coefficient * determinant).round() / determinant
        } else {
            coefficient
        };
        denoised(nearest, noise_scale)
    };
    Some(coefficients.iter().map(cleaned).collect())
}
