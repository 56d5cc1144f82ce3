//! The motion and the forces of one cylinder.

use std::f64::consts::PI;

use libm::pow;

use crate::numeric::{Curve, Formula, formula, spaced};

pub const PISTON_AREA: Formula<1> = formula!(|bore| PI / 4.0 * pow(bore, 2.0));
pub const RECIPROCATING_MASS: Formula<4> =
    formula!(|piston, rod, center, l| piston + rod * center / l);
pub const ROTATING_MASS: Formula<3> = formula!(|rod, center, l| rod * (1.0 - center / l));

pub struct Cylinder {
    pub radius: f64,
    pub rod: f64,
    pub area: f64,
    pub reciprocating: f64,
    /// The share of the rod that turns with the pin.
    pub rotating: f64,
    pub omega: f64,
    /// Above that in the crankcase.
    pub overpressure: Curve,
    /// The angle of the curve at which it fires.
    pub tdc: f64,
}

/// At one angle of the pressure curve.
#[derive(Debug, Clone, Copy)]
pub struct Instant {
    /// From top dead centre, with its first two derivatives by the angle.
    pub travel: [f64; 3],
    pub gas: f64,
    pub inertia: f64,
    pub rod: f64,
    pub side: f64,
    pub tangential: f64,
    pub radial: f64,
}

impl Cylinder {
    pub fn at(&self, angle: f64) -> Instant {
        let ((sin, cos), lambda, r) = (
            libm::sincos(angle - self.tdc),
            self.radius / self.rod,
            self.radius,
        );
        let lean = lambda * sin;
        let upright = (1.0 - lean * lean).sqrt();
        let tan = lean / upright;
        let bend = cos
            + lambda * (cos * cos - sin * sin + lean * lean * sin * sin)
                / (upright * upright * upright);
        let travel = [
            r * (1.0 - cos) + self.rod * (1.0 - upright),
            r * (sin + cos * tan),
            r * bend,
        ];
        let (gas, inertia) = (
            self.overpressure.at(angle) * self.area,
            -self.reciprocating * travel[2] * self.omega * self.omega,
        );
        let force = gas + inertia;
        Instant {
            travel,
            gas,
            inertia,
            rod: force / upright,
            side: force * tan,
            tangential: force * (sin + cos * tan),
            radial: force * (cos - sin * tan),
        }
    }

    /// The mean of a function over one turn. Even samples give that of a smooth periodic function to rounding.
    fn mean(&self, f: impl Fn(f64, Instant) -> f64) -> f64 {
        spaced(0.0, 2.0 * PI, 128)
            .skip(1)
            .map(|alpha| f(alpha, self.at(self.tdc + alpha)))
            .sum::<f64>()
            / 128.0
    }

    /// The amplitude of the second order of the acceleration over that of the first. It is a little above r / l.
    pub fn second_order(&self) -> f64 {
        2.0 * self.mean(|alpha, instant| instant.travel[2] * libm::cos(2.0 * alpha)) / self.radius
    }

    /// Of piston and rod, reduced to the crank.
    pub fn inertia(&self, instant: Instant) -> f64 {
        self.reciprocating * instant.travel[1] * instant.travel[1]
            + self.rotating * self.radius * self.radius
    }

    pub fn mean_inertia(&self) -> f64 {
        self.mean(|_, instant| self.inertia(instant))
    }
}
