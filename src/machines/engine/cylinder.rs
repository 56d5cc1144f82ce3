//! The motion and the forces of one cylinder.

use std::f64::consts::{PI, TAU};

use libm::{cos, pow, sincos};

use crate::numeric::{Curve, Formula, formula, spaced};

pub const CRANK_RADIUS: Formula<1> = formula!(|stroke| stroke / 2.0);
pub const ROD_RATIO: Formula<2> = formula!(|radius, length| radius / length);
pub const PISTON_AREA: Formula<1> = formula!(|bore| PI / 4.0 * pow(bore, 2.0));
pub const RECIPROCATING_MASS: Formula<4> =
    formula!(|piston, rod, center, length| piston + rod * center / length);
pub const ROTATING_MASS: Formula<3> = formula!(|rod, center, length| rod * (1.0 - center / length));

/// The amplitude of order 2 of the piston's acceleration or force, from that of order 1.
pub const SECOND_ORDER: Formula<2> = formula!(|share, first_order| share * first_order);

/// This many even samples give the mean of a smooth periodic function to rounding.
const SAMPLES_OF_A_MEAN: usize = 128;

/// What all the cylinders of an engine have in common.
pub struct Cylinder {
    pub crank_radius: f64,
    pub rod_length: f64,
    pub piston_area: f64,
    /// The piston, with the share of the rod that goes with it.
    pub reciprocating_mass: f64,
    /// The share of the rod that turns with the pin.
    pub rotating_mass: f64,
    pub speed: f64,
    /// The pressure above that in the crankcase.
    pub overpressure: Curve,
    /// The angle of that curve at which the piston is at its firing top dead centre.
    pub firing_tdc: f64,
}

/// A cylinder at one angle of its pressure curve.
#[derive(Debug, Clone, Copy)]
pub struct Instant {
    /// Of the piston, from top dead centre.
    pub travel: f64,
    /// The derivative of the travel by the crank angle. Times a force on the piston, it gives the
    /// torque.
    pub lever: f64,
    /// The derivative of the lever by the crank angle.
    pub lever_slope: f64,
    pub gas_force: f64,
    pub inertia_force: f64,
    pub rod_force: f64,
    pub side_force: f64,
    pub tangential_force: f64,
    pub radial_force: f64,
}

impl Cylinder {
    /// At an angle of the pressure curve.
    pub fn at(&self, angle: f64) -> Instant {
        // The crank stands at α from top dead centre, and the rod leans by β.
        let lambda = ROD_RATIO.of([self.crank_radius, self.rod_length]);
        let (sin_alpha, cos_alpha) = sincos(angle - self.firing_tdc);
        let sin_beta = lambda * sin_alpha;
        let cos_beta = (1.0 - sin_beta * sin_beta).sqrt();
        let tan_beta = sin_beta / cos_beta;

        // These are sin(α + β) / cos(β) and cos(α + β) / cos(β).
        let tangential_share = sin_alpha + cos_alpha * tan_beta;
        let radial_share = cos_alpha - sin_alpha * tan_beta;

        // The travel and its exact derivatives. A rod of endless length would have no `rod_term`.
        let travel = self.crank_radius * (1.0 - cos_alpha) + self.rod_length * (1.0 - cos_beta);
        let lever = self.crank_radius * tangential_share;
        let cos_two_alpha = cos_alpha * cos_alpha - sin_alpha * sin_alpha;
        let rod_term = lambda * (cos_two_alpha + sin_beta * sin_beta * sin_alpha * sin_alpha)
            / (cos_beta * cos_beta * cos_beta);
        let lever_slope = self.crank_radius * (cos_alpha + rod_term);

        let gas_force = self.overpressure.at(angle) * self.piston_area;
        let inertia_force = -self.reciprocating_mass * lever_slope * self.speed * self.speed;
        let piston_force = gas_force + inertia_force;
        Instant {
            travel,
            lever,
            lever_slope,
            gas_force,
            inertia_force,
            rod_force: piston_force / cos_beta,
            side_force: piston_force * tan_beta,
            tangential_force: piston_force * tangential_share,
            radial_force: piston_force * radial_share,
        }
    }

    /// At the crank angle `alpha` from firing top dead centre.
    pub fn after_tdc(&self, alpha: f64) -> Instant {
        self.at(self.firing_tdc + alpha)
    }

    pub fn stroke(&self) -> f64 {
        2.0 * self.crank_radius
    }

    pub fn piston_velocity(&self, instant: Instant) -> f64 {
        instant.lever * self.speed
    }

    pub fn piston_acceleration(&self, instant: Instant) -> f64 {
        instant.lever_slope * pow(self.speed, 2.0)
    }

    /// The centripetal acceleration of the pin, which is also the piston's of order 1.
    pub fn pin_acceleration(&self) -> f64 {
        self.crank_radius * self.speed * self.speed
    }

    /// The amplitude of the piston's acceleration of order 2, as a share of that of order 1. It is
    /// a little above r / l.
    pub fn second_order_share(&self) -> f64 {
        let projection = |alpha: f64| self.after_tdc(alpha).lever_slope * cos(2.0 * alpha);
        2.0 * mean_over_a_turn(projection) / self.crank_radius
    }

    /// The inertia of piston and rod, reduced to the crank.
    pub fn reduced_inertia(&self, instant: Instant) -> f64 {
        self.reciprocating_mass * instant.lever * instant.lever
            + self.rotating_mass * self.crank_radius * self.crank_radius
    }

    pub fn mean_inertia(&self) -> f64 {
        mean_over_a_turn(|alpha| self.reduced_inertia(self.after_tdc(alpha)))
    }
}

fn mean_over_a_turn(function: impl Fn(f64) -> f64) -> f64 {
    // The angles 0 and 2π are the same point, which must count only once.
    let angles = spaced(0.0, TAU, SAMPLES_OF_A_MEAN).skip(1);
    angles.map(function).sum::<f64>() / SAMPLES_OF_A_MEAN as f64
}
