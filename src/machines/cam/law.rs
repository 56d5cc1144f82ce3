//! Laws of motion: a rise from 0 to 1 while `u` goes from 0 to 1.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{DMatrix, DVector};

use crate::numeric::denoised;

pub const NAMES: &[&str] = &[
    "dwell",
    "linear",
    "parabolic",
    "harmonic",
    "double_harmonic",
    "cycloidal",
    "modified_sine",
    "modified_trapezoid",
    "poly345",
    "poly4567",
    "polynomial",
];

/// The amplitude, wave number and phase of a sine.
type Wave = [f64; 3];

/// A smooth stretch of a law: a polynomial plus sines, both of the distance from its start.
#[derive(Debug, Clone)]
pub struct Stretch {
    pub start: f64,
    pub end: f64,
    polynomial: Vec<f64>,
    waves: Vec<Wave>,
}

/// A derivative of some order that is prescribed at `u` = 0 or 1.
#[derive(Debug, Clone, Copy)]
pub struct Condition {
    pub u: f64,
    pub order: usize,
    pub value: f64,
}

impl Stretch {
    pub fn of_polynomial(polynomial: Vec<f64>) -> Self {
        Self {
            start: 0.0,
            end: 1.0,
            polynomial,
            waves: Vec::new(),
        }
    }

    pub fn as_polynomial(&self) -> Option<&[f64]> {
        self.waves.is_empty().then_some(&self.polynomial)
    }

    /// The value and its first three derivatives.
    pub fn at(&self, u: f64) -> [f64; 4] {
        let x = u - self.start;
        let mut sum = self
            .polynomial
            .iter()
            .rev()
            .fold([0.0; 4], |[f, a, b, c], coefficient| {
                [
                    f * x + coefficient,
                    a * x + f,
                    b * x + 2.0 * a,
                    c * x + 3.0 * b,
                ]
            });
        for &[amplitude, k, phase] in &self.waves {
            let (sin, cos) = libm::sincos(k * x + phase);
            sum.iter_mut()
                .zip([sin, k * cos, -k * k * sin, -k * k * k * cos])
                .for_each(|(sum, term)| *sum += amplitude * term);
        }
        sum
    }
}

/// A law that needs no conditions.
pub fn standard(name: &str) -> Vec<Stretch> {
    let polynomial = |coefficients: &[f64]| vec![Stretch::of_polynomial(coefficients.into())];
    let (level, sine) = (
        |value: f64| (value, Vec::new()),
        |k: f64, phase: f64| (0.0, vec![[1.0, k, phase]]),
    );
    match name {
        "linear" => polynomial(&[0.0, 1.0]),
        "poly345" => polynomial(&[0.0, 0.0, 0.0, 10.0, -15.0, 6.0]),
        "poly4567" => polynomial(&[0.0, 0.0, 0.0, 0.0, 35.0, -84.0, 70.0, -20.0]),
        "parabolic" => integrated([(0.5, level(1.0)), (1.0, level(-1.0))]),
        "harmonic" => integrated([(1.0, sine(PI, FRAC_PI_2))]),
        "double_harmonic" => integrated([(
            1.0,
            (0.0, vec![[1.0, PI, FRAC_PI_2], [-1.0, TAU, FRAC_PI_2]]),
        )]),
        "cycloidal" => integrated([(1.0, sine(TAU, 0.0))]),
        "modified_sine" => integrated([
            (0.125, sine(4.0 * PI, 0.0)),
            (0.875, sine(4.0 * PI / 3.0, FRAC_PI_2)),
            (1.0, sine(4.0 * PI, -FRAC_PI_2)),
        ]),
        "modified_trapezoid" => integrated([
            (0.125, sine(4.0 * PI, 0.0)),
            (0.375, level(1.0)),
            (0.625, sine(4.0 * PI, FRAC_PI_2)),
            (0.875, level(-1.0)),
            (1.0, sine(4.0 * PI, -FRAC_PI_2)),
        ]),
        _ => polynomial(&[0.0]),
    }
}

/// The rise from rest whose acceleration has this shape: up to each end, a constant plus sines.
fn integrated<const N: usize>(shape: [(f64, (f64, Vec<Wave>)); N]) -> Vec<Stretch> {
    let (mut stretches, mut start, mut state) = (Vec::new(), 0.0, [0.0; 4]);
    for (end, (level, waves)) in shape {
        let waves = waves
            .into_iter()
            .map(|[amplitude, k, phase]| [-amplitude / (k * k), k, phase])
            .collect();
        let mut stretch = Stretch {
            start,
            end,
            polynomial: vec![0.0, 0.0, level / 2.0],
            waves,
        };
        let own = stretch.at(start);
        (stretch.polynomial[0], stretch.polynomial[1]) = (state[0] - own[0], state[1] - own[1]);
        (start, state) = (end, stretch.at(end));
        stretches.push(stretch);
    }
    for stretch in &mut stretches {
        stretch
            .polynomial
            .iter_mut()
            .chain(stretch.waves.iter_mut().map(|wave| &mut wave[0]))
            .for_each(|factor| *factor /= state[0]);
    }
    stretches
}

impl Condition {
    /// What the term of one power adds to this derivative, for a coefficient of 1.
    pub fn factor(self, power: usize) -> f64 {
        let falling: f64 = (0..self.order)
            .map(|step| power as f64 - step as f64)
            .product();
        if self.u == 1.0 || power == self.order {
            falling
        } else {
            0.0
        }
    }
}

/// The polynomial with as many coefficients as there are conditions, if they fix one.
pub fn synthesise(conditions: &[Condition]) -> Option<Vec<f64>> {
    let count = conditions.len();
    let matrix = DMatrix::from_fn(count, count, |row, power| conditions[row].factor(power));
    let (values, factors) = (
        DVector::from_fn(count, |row, _| conditions[row].value),
        matrix.clone().full_piv_lu(),
    );
    // The matrix holds whole numbers, and so does its determinant.
    let pivots = factors.u().diagonal().abs();
    (factors.determinant().abs() > 0.5 && pivots.min() > 1e-10 * pivots.max()).then_some(())?;
    let mut coefficients = factors.solve(&values)?;
    coefficients += factors.solve(&(values - matrix * &coefficients))?;
    // Conditions in whole numbers give multiples of 1 / determinant, which are known exactly.
    let determinant = factors.determinant().round();
    let exact = |coefficient: f64| {
        if conditions
            .iter()
            .all(|condition| condition.value.fract() == 0.0)
            && determinant.abs() < 1e9
        {
            (coefficient * determinant).round() / determinant
        } else {
            coefficient
        }
    };
    Some(
        coefficients
            .iter()
            .map(|&coefficient| denoised(exact(coefficient), 0.01 * coefficients.amax()))
            .collect(),
    )
}
