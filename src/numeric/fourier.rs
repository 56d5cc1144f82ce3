//! Harmonic analysis of a curve.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::{Curve, GAUSS, Sampler, denoised, peak, polynomial};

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

impl Harmonic {
    pub fn phase(self) -> f64 {
        libm::atan2(self.phasor.im + 0.0, self.phasor.re)
    }

    pub fn amplitude(self) -> f64 {
        self.phasor.norm_sqr().sqrt()
    }
}

impl Curve {
    /// The sum of a Fourier series.
    pub fn from_harmonics(mean: f64, harmonics: &[Harmonic], period: f64) -> Self {
        let highest = peak(harmonics.iter().map(|harmonic| harmonic.order));
        let sum = |angle: f64| {
            harmonics
                .iter()
                .map(|harmonic| (harmonic.phasor * turn(harmonic.order * angle)).re)
                .sum()
        };
        Sampler::new(period)
            .resolving(highest)
            .fit(0.0, sum)
            .affine(1.0, mean)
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

    /// Integrates piece by piece, so jumps and uneven steps cost no accuracy and nothing aliases.
    fn multiples_of(&self, order: f64, count: usize) -> Vec<Harmonic> {
        let mut sums = vec![Complex::new(0.0, 0.0); count];
        let mut gross = 0.0;
        for piece in self.pieces() {
            // Gauss's rule is good to 1e-10 over half a radian of the fastest term.
            let parts = (2.0 * piece.width * order * count as f64).ceil().max(1.0);
            let width = piece.width / parts;
            for part in 0..parts as usize {
                let offsets = GAUSS.map(|(node, _)| (part as f64 + node) * width);
                let turns = offsets.map(|offset| turn(-order * (piece.start + offset)));
                let mut terms: [Complex<f64>; 4] = std::array::from_fn(|i| {
                    (GAUSS[i].1 * width * polynomial::value(&piece.cubic, offsets[i])).into()
                });
                gross += terms.iter().map(|term| term.re.abs()).sum::<f64>();
                for sum in &mut sums {
                    terms = std::array::from_fn(|i| terms[i] * turns[i]);
                    *sum += (terms[0] + terms[1]) + (terms[2] + terms[3]);
                }
            }
        }
        let clean = |part: f64| denoised(part, 100.0 * gross) * 2.0 / self.period();
        let harmonic = |(i, sum): (usize, &Complex<f64>)| Harmonic {
            order: order * (i + 1) as f64,
            phasor: Complex::new(clean(sum.re), clean(sum.im)),
        };
        sums.iter().enumerate().map(harmonic).collect()
    }
}
