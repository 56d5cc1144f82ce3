//! The forces between a cam and its follower.

use std::f64::consts::PI;

use libm::{pow, sqrt};

use super::disc::Disc;
use super::lift::Lift;
use super::programme::{Programme, turn_starts};
use crate::numeric::{Curve, Formula, denoised, formula};

/// Hertz's peak pressure in a line contact of two bodies of one material, with the sum of their
/// curvatures.
pub const HERTZ: Formula<5> = formula!(|force, modulus, curvature, width, nu| sqrt(
    force * modulus * curvature / (2.0 * PI * width * (1.0 - pow(nu, 2.0)))
));
pub const UNBALANCE_FORCE: Formula<3> = formula!(|m, e, omega| m * e * pow(omega, 2.0));

/// This far before a jump, a function of the cam angle still has its earlier value.
pub const JUST_BEFORE: f64 = 1e-9;

/// The resistance is taken to be at least this share of its size, so that it can divide.
const LEAST_RESISTANCE: f64 = 1e-12;

/// A separation speed is [`denoised`] against this many times the cam's speed. Where nothing holds
/// the follower it is truly 0, but [`LEAST_RESISTANCE`] makes it slightly more.
const SPEED_NOISE_SCALE: f64 = 1e6;

/// Forces are torques, and the mass is an inertia, for an oscillating follower.
pub struct Dynamics {
    /// Of the cam.
    pub speed: f64,
    pub mass: f64,
    pub load: Curve,
    pub spring_rate: f64,
    pub preload: f64,
    /// The lift at which the spring has its preload.
    pub lowest_lift: f64,
    /// After which the load and the motion repeat.
    pub period: f64,
}

impl Dynamics {
    pub fn has_mass(&self) -> bool {
        self.mass > 0.0
    }

    pub fn spring_travel(&self, lift: Lift) -> f64 {
        lift.value - self.lowest_lift
    }

    /// The force of the load and the spring, which opposes lift.
    pub fn resistance(&self, angle: f64, lift: Lift) -> f64 {
        self.load.at(angle) + self.preload + self.spring_rate * self.spring_travel(lift)
    }

    /// The force that the discs must supply: the resistance, and the follower's inertia.
    pub fn demand(&self, angle: f64, lift: Lift) -> f64 {
        self.mass * lift.acceleration * self.speed * self.speed + self.resistance(angle, lift)
    }

    /// A function of the angle and the lift that reads the load, as a curve over the period.
    pub fn curve(&self, programme: &Programme, function: impl Fn(f64, Lift) -> f64) -> Curve {
        programme
            .sampler(self.period)
            .reading([&self.load])
            .fit(0.0, |angle| function(angle, programme.at(angle)))
    }

    /// The contact force at each angle and lift, which is negative where the disc would have to
    /// pull.
    pub fn signed_force(&self, disc: &Disc) -> impl Fn(f64, Lift) -> f64 {
        self.force_at_least(f64::NEG_INFINITY, disc)
    }

    /// The contact force at each angle and lift, which is 0 where the disc would have to pull.
    pub fn pressing_force(&self, disc: &Disc) -> impl Fn(f64, Lift) -> f64 {
        self.force_at_least(0.0, disc)
    }

    fn force_at_least(&self, least: f64, disc: &Disc) -> impl Fn(f64, Lift) -> f64 {
        let contact_at = disc.contacts();
        let sign = disc.side.sign();
        move |angle, lift| (sign * self.demand(angle, lift) / contact_at(lift).lever).max(least)
    }

    /// The speed above which inertia outweighs the load and the spring somewhere, if it ever does.
    pub fn separation_speed(&self, programme: &Programme) -> Option<f64> {
        let resistance = self.curve(programme, |angle, lift| self.resistance(angle, lift));
        let is_held_at_rest = resistance.min() >= 0.0;
        if !is_held_at_rest {
            return Some(0.0);
        }

        // The follower lifts off where this ratio times the square of the speed reaches 1.
        let least_resistance = LEAST_RESISTANCE * resistance.scale() + f64::MIN_POSITIVE;
        let inertia_ratio = |angle: f64, lift: Lift| {
            -self.mass * lift.acceleration / self.resistance(angle, lift).max(least_resistance)
        };

        // A load can be lowest between any two samples, so its own corners are looked at too.
        let mut worst_ratio: f64 = 0.0;
        for corner in self.load.breaks(self.period) {
            for angle in [corner - JUST_BEFORE, corner] {
                worst_ratio = worst_ratio.max(inertia_ratio(angle, programme.at(angle)));
            }
        }
        for start in turn_starts(self.period) {
            let worst_of_turn =
                programme.greatest(|angle, lift| inertia_ratio(angle + start, lift));
            worst_ratio = worst_ratio.max(worst_of_turn.value);
        }

        (worst_ratio > 0.0)
            .then(|| denoised(sqrt(1.0 / worst_ratio), SPEED_NOISE_SCALE * self.speed))
    }
}
