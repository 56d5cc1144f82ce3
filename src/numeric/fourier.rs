//! Harmonic analysis of a curve.
//!
//! The phasor of an order is twice the mean of `curve · e^(−i·order·angle)`. That is integrated
//! piece by piece with Gauss's rule, so jumps and uneven steps cost no accuracy and nothing
//! aliases, as it would in an FFT.

use std::array;
use std::f64::consts::TAU;

use nalgebra::Complex;

use super::curve::{Piece, denoised_integral};
use super::{Curve, GAUSS, Sampler, peak, polynomial};

/// Gauss's rule is good to 1e-10 over half a radian of the fastest term.
const PARTS_PER_RADIAN: f64 = 2.0;

/// The term `Re(phasor · e^(i·order·angle))` of a Fourier series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Harmonic {
    /// Cycles per shaft revolution.
    pub order: f64,
    pub phasor: Complex<f64>,
}

/// `e^(i·angle)`.
pub fn turn(angle: f64) -> Complex<f64> {
    let (sin, cos) = libm::sincos(angle);
    Complex::new(cos, sin)
}

/// Unlike `Complex::norm`, it gives the same bits on every platform.
pub fn magnitude(vector: Complex<f64>) -> f64 {
    vector.norm_sqr().sqrt()
}

impl Harmonic {
    pub fn phase(self) -> f64 {
        // Adding 0 turns −0 into 0, so that a negative real phasor has the phase π and not −π.
        libm::atan2(self.phasor.im + 0.0, self.phasor.re)
    }

    pub fn amplitude(self) -> f64 {
        magnitude(self.phasor)
    }

    fn at(self, angle: f64) -> f64 {
        (self.phasor * turn(self.order * angle)).re
    }
}

impl Curve {
    /// The sum of a Fourier series.
    pub fn from_harmonics(mean: f64, harmonics: &[Harmonic], period: f64) -> Self {
        let highest_order = peak(harmonics.iter().map(|harmonic| harmonic.order));
        let sum = |angle: f64| harmonics.iter().map(|harmonic| harmonic.at(angle)).sum();

        // The mean is added last, since a large one would loosen the tolerance of the fit.
        let sampler = Sampler::new(period).resolving(highest_order);
        sampler.fit(0.0, sum).affine(1.0, mean)
    }

    /// The order of the lowest harmonic. All the others are its multiples.
    pub fn base_order(&self) -> f64 {
        TAU / self.period()
    }

    /// The first `count` harmonics, without the mean.
    pub fn harmonics(&self, count: usize) -> Vec<Harmonic> {
        self.multiples_of(self.base_order(), count)
    }

    /// The harmonic of one order, which is a multiple of the base order.
    pub fn harmonic(&self, order: f64) -> Harmonic {
        self.multiples_of(order, 1)[0]
    }

    /// The harmonics of the first `count` multiples of an order.
    fn multiples_of(&self, order: f64, count: usize) -> Vec<Harmonic> {
        let mut integrals = Integrals::new(order, count);
        for piece in self.pieces() {
            integrals.add_piece(&piece);
        }

        let component = |sum: f64| denoised_integral(sum, integrals.gross) * 2.0 / self.period();
        let harmonic = |(index, sum): (usize, &Complex<f64>)| Harmonic {
            order: order * (index + 1) as f64,
            phasor: Complex::new(component(sum.re), component(sum.im)),
        };
        integrals.sums.iter().enumerate().map(harmonic).collect()
    }
}

/// The integrals of `curve · e^(−i·k·order·angle)` over the pieces so far, for k = 1, 2, 3 and on.
struct Integrals {
    order: f64,
    sums: Vec<Complex<f64>>,
    /// The integral of the curve's magnitude, which says how much of a sum is noise.
    gross: f64,
}

impl Integrals {
    fn new(order: f64, count: usize) -> Self {
        Self {
            order,
            sums: vec![Complex::new(0.0, 0.0); count],
            gross: 0.0,
        }
    }

    fn add_piece(&mut self, piece: &Piece) {
        let highest_multiple = self.sums.len() as f64;
        let parts_needed = PARTS_PER_RADIAN * piece.width * self.order * highest_multiple;
        let parts = parts_needed.ceil().max(1.0);
        let width = piece.width / parts;

        for part in 0..parts as usize {
            // At each of Gauss's nodes: its share of the area, and e^(−i·order·angle).
            let offsets = GAUSS.map(|(node, _)| (part as f64 + node) * width);
            let areas: [f64; 4] = array::from_fn(|node| {
                let (_, weight) = GAUSS[node];
                weight * width * polynomial::value(&piece.cubic, offsets[node])
            });
            let turns = offsets.map(|offset| turn(-self.order * (piece.start + offset)));
            self.gross += areas.iter().map(|area| area.abs()).sum::<f64>();

            // Each multiple of the order turns the terms once more, so it needs no sine of its own.
            let mut terms = areas.map(Complex::from);
            for sum in &mut self.sums {
                terms = array::from_fn(|node| terms[node] * turns[node]);
                *sum += (terms[0] + terms[1]) + (terms[2] + terms[3]);
            }
        }
    }
}
