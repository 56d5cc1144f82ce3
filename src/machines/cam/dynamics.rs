//! The forces between a cam and its follower.

use std::f64::consts::PI;

use libm::{pow, sqrt};

use super::geometry::Disc;
use super::programme::{Lift, Programme};
use crate::numeric::{Curve, Formula, formula};

/// Hertz's peak pressure in a line contact of two bodies of one material, with the sum of their curvatures.
pub const HERTZ: Formula<5> = formula!(|force, modulus, curvature, width, nu| sqrt(
    force * modulus * curvature / (2.0 * PI * width * (1.0 - pow(nu, 2.0)))
));
pub const UNBALANCE_FORCE: Formula<3> = formula!(|m, e, omega| m * e * pow(omega, 2.0));

/// Forces are torques, and the mass is an inertia, for an oscillating follower.
pub struct Dynamics {
    pub omega: f64,
    pub mass: f64,
    pub load: Curve,
    pub spring_rate: f64,
    pub preload: f64,
    /// The lift at which the spring has its preload.
    pub lowest: f64,
    /// After which the load and the motion repeat.
    pub period: f64,
}

impl Dynamics {
    /// What opposes lift at rest.
    pub fn resistance(&self, angle: f64, lift: Lift) -> f64 {
        self.load.at(angle) + self.preload + self.spring_rate * (lift[0] - self.lowest)
    }

    /// What the cams must supply.
    pub fn demand(&self, angle: f64, lift: Lift) -> f64 {
        self.mass * lift[2] * self.omega * self.omega + self.resistance(angle, lift)
    }

    pub fn curve(&self, programme: &Programme, f: impl Fn(f64, Lift) -> f64) -> Curve {
        programme
            .sampler(self.period)
            .reading([&self.load])
            .fit(0.0, |angle| f(angle, programme.at(angle)))
    }

    /// One of a conjugate pair only ever pushes.
    pub fn contact_force(&self, disc: &Disc, is_paired: bool) -> impl Fn(f64, Lift) -> f64 {
        let (contact, side) = (disc.contacts(), disc.side);
        move |angle, lift| {
            (side * self.demand(angle, lift) / contact(lift).lever).max(if is_paired {
                0.0
            } else {
                f64::NEG_INFINITY
            })
        }
    }

    /// The speed above which inertia outweighs the load and the spring somewhere, if it ever does.
    pub fn separation_speed(&self, programme: &Programme) -> Option<f64> {
        let resistance = self.curve(programme, |angle, lift| self.resistance(angle, lift));
        let is_held = resistance.min() >= 0.0;
        let ratio = |angle: f64, lift: Lift| {
            -self.mass * lift[2]
                / self
                    .resistance(angle, lift)
                    .max(1e-12 * resistance.scale() + f64::MIN_POSITIVE)
        };
        // A load can be lowest between any two samples, so its own corners are looked at too.
        let corners = self
            .load
            .breaks(self.period)
            .flat_map(|angle| [angle - 1e-9, angle])
            .map(|angle| ratio(angle, programme.at(angle)));
        let turns = (0..(self.period / (2.0 * PI)).round() as u32).map(|turn| {
            programme
                .greatest(|angle, lift| ratio(angle + 2.0 * PI * f64::from(turn), lift))
                .value
        });
        let worst = corners.chain(turns).fold(0.0, f64::max);
        if is_held {
            (worst > 0.0).then(|| crate::numeric::denoised(sqrt(1.0 / worst), 1e6 * self.omega))
        } else {
            Some(0.0)
        }
    }
}

/// The sum of the curvatures of the profile and of the follower.
pub fn curvature_sum(disc: &Disc, profile_radius: f64) -> f64 {
    1.0 / profile_radius + disc.follower.roller.map_or(0.0, |roller| 1.0 / roller)
}
