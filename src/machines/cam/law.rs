//! Laws of motion: a rise from 0 to 1 while `u` goes from 0 to 1.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::lift::Lift;
use crate::eval::kind::choice;

choice! {
    pub enum Law {
        Dwell = "dwell",
        Linear = "linear",
        Parabolic = "parabolic",
        Harmonic = "harmonic",
        DoubleHarmonic = "double_harmonic",
        Cycloidal = "cycloidal",
        ModifiedSine = "modified_sine",
        ModifiedTrapezoid = "modified_trapezoid",
        Poly345 = "poly345",
        Poly4567 = "poly4567",
        Polynomial = "polynomial",
    }
}

impl Law {
    /// Its smooth stretches. Absent for the polynomial that a segment's own conditions fix.
    pub fn stretches(self) -> Option<Vec<Stretch>> {
        let polynomial = |coefficients: &[f64]| vec![Stretch::of_polynomial(coefficients.into())];
        let constant = Acceleration::constant;
        let sine = Acceleration::sine;

        Some(match self {
            Self::Polynomial => return None,
            Self::Dwell => polynomial(&[0.0]),
            Self::Linear => polynomial(&[0.0, 1.0]),
            Self::Poly345 => polynomial(&[0.0, 0.0, 0.0, 10.0, -15.0, 6.0]),
            Self::Poly4567 => polynomial(&[0.0, 0.0, 0.0, 0.0, 35.0, -84.0, 70.0, -20.0]),
            Self::Parabolic => rise_from_rest([(0.5, constant(1.0)), (1.0, constant(-1.0))]),
            Self::Harmonic => rise_from_rest([(1.0, sine(PI, FRAC_PI_2))]),
            Self::DoubleHarmonic => {
                rise_from_rest([(1.0, sine(PI, FRAC_PI_2).less_sine(TAU, FRAC_PI_2))])
            }
            Self::Cycloidal => rise_from_rest([(1.0, sine(TAU, 0.0))]),
            Self::ModifiedSine => rise_from_rest([
                (0.125, sine(4.0 * PI, 0.0)),
                (0.875, sine(4.0 * PI / 3.0, FRAC_PI_2)),
                (1.0, sine(4.0 * PI, -FRAC_PI_2)),
            ]),
            Self::ModifiedTrapezoid => rise_from_rest([
                (0.125, sine(4.0 * PI, 0.0)),
                (0.375, constant(1.0)),
                (0.625, sine(4.0 * PI, FRAC_PI_2)),
                (0.875, constant(-1.0)),
                (1.0, sine(4.0 * PI, -FRAC_PI_2)),
            ]),
        })
    }
}

/// `amplitude · sin(wave_number · x + phase)`.
#[derive(Debug, Clone, Copy)]
struct Wave {
    amplitude: f64,
    wave_number: f64,
    phase: f64,
}

impl Wave {
    fn integrated_twice(self) -> Self {
        Self {
            amplitude: -self.amplitude / (self.wave_number * self.wave_number),
            ..self
        }
    }
}

/// A smooth stretch of a law: a polynomial plus sines, both of the distance from its start.
#[derive(Debug, Clone)]
pub struct Stretch {
    pub start: f64,
    pub end: f64,
    /// In rising powers.
    polynomial: Vec<f64>,
    waves: Vec<Wave>,
}

impl Stretch {
    /// One that is the whole of its law.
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

    /// The law's value, and its derivatives by `u`.
    pub fn at(&self, u: f64) -> Lift {
        let x = u - self.start;

        // Horner's scheme, with the product rule for the derivatives.
        let mut sum = Lift::default();
        for coefficient in self.polynomial.iter().rev() {
            sum = Lift {
                value: sum.value * x + coefficient,
                velocity: sum.velocity * x + sum.value,
                acceleration: sum.acceleration * x + 2.0 * sum.velocity,
                jerk: sum.jerk * x + 3.0 * sum.acceleration,
            };
        }

        for wave in &self.waves {
            let k = wave.wave_number;
            let (sin, cos) = libm::sincos(k * x + wave.phase);
            sum.value += wave.amplitude * sin;
            sum.velocity += wave.amplitude * (k * cos);
            sum.acceleration += wave.amplitude * (-k * k * sin);
            sum.jerk += wave.amplitude * (-k * k * k * cos);
        }
        sum
    }

    fn divide_by(&mut self, divisor: f64) {
        for coefficient in &mut self.polynomial {
            *coefficient /= divisor;
        }
        for wave in &mut self.waves {
            wave.amplitude /= divisor;
        }
    }
}

/// The shape of the acceleration over one stretch: a constant plus sines.
struct Acceleration {
    constant: f64,
    waves: Vec<Wave>,
}

impl Acceleration {
    fn constant(constant: f64) -> Self {
        Self {
            constant,
            waves: Vec::new(),
        }
    }

    fn sine(wave_number: f64, phase: f64) -> Self {
        Self {
            constant: 0.0,
            waves: vec![Wave {
                amplitude: 1.0,
                wave_number,
                phase,
            }],
        }
    }

    fn less_sine(mut self, wave_number: f64, phase: f64) -> Self {
        self.waves.push(Wave {
            amplitude: -1.0,
            wave_number,
            phase,
        });
        self
    }
}

/// The law whose acceleration has these shapes. Each comes with the `u` at which it ends, and
/// starts where the one before it ends.
fn rise_from_rest<const N: usize>(shapes: [(f64, Acceleration); N]) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    let mut start = 0.0;
    let mut reached = Lift::default();
    for (end, acceleration) in shapes {
        let mut stretch = Stretch {
            start,
            end,
            polynomial: vec![0.0, 0.0, acceleration.constant / 2.0],
            waves: acceleration
                .waves
                .into_iter()
                .map(Wave::integrated_twice)
                .collect(),
        };

        // The constants of integration make it go on from the stretch before.
        let at_start = stretch.at(start);
        stretch.polynomial[0] = reached.value - at_start.value;
        stretch.polynomial[1] = reached.velocity - at_start.velocity;

        start = end;
        reached = stretch.at(end);
        stretches.push(stretch);
    }

    // The rise must end at 1.
    for stretch in &mut stretches {
        stretch.divide_by(reached.value);
    }
    stretches
}
