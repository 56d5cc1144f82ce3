//! Decides whether a product miscounts the turn, and how it is put right.

use super::conversions::Conversion;
use super::factor::Factor;
use super::formula::Formula;
use super::role::Role;
use crate::units::measure::{LENGTH, TIME, VELOCITY};
use crate::units::{Count, Dimension, Turn};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cause {
    /// A 2π beside a speed that already holds it.
    Doubled,
    /// A 2π that is to make turns of a speed or an angle, which stays one.
    Divided,
    /// An amount for each turn, which counts for each radian.
    PerRadian,
    /// The time of a radian, where that of a turn is meant.
    TimeOfRadian,
    /// A rate in radians that is given `1 rev`.
    RadiansAsTurns,
    /// A rate in turns that is taken as radians.
    TurnsAsRadians,
    /// A number that converts a unit, and nothing else.
    Conversion,
}

pub struct Fault {
    pub cause: Cause,
    /// The power of 2π that the product lacks.
    pub turns: f64,
    pub conversions: Vec<Conversion>,
}

impl Fault {
    fn of_conversions(conversions: Vec<Conversion>) -> Option<Self> {
        (!conversions.is_empty()).then_some(Self {
            cause: Cause::Conversion,
            turns: 0.0,
            conversions,
        })
    }
}

impl Formula<'_> {
    pub fn fault(&self) -> Option<Fault> {
        let all = self.angle_power(|_| true);
        let speeds = self.speed_power();
        let counters = self.angle_power(Factor::is_counter);
        let is_rate = self.result.dimension.is_rate();
        let is_used_as_speed = self.purpose.dimension.is_some_and(Dimension::carries_angle);
        let has_amount_per_rev = self.product.factors().any(Factor::is_per_rev);

        if is_rate && counters == 1.0 && all == speeds + 1.0 && (speeds == 0.0 || speeds == 1.0) {
            let counter = self.product.factors().find(|factor| factor.is_counter())?;
            self.counted_rate(counter.quantity.count() == Count::Revolutions, speeds)
        } else if is_rate && all == 0.0 && self.result.turn == Turn::Inherited && is_used_as_speed {
            self.counted_rate(false, 0.0)
        } else if speeds != 0.0 && all == speeds {
            self.uncounted_speed(speeds)
        } else if has_amount_per_rev && all != 0.0 {
            self.unspent_amount(all)
        } else if speeds != 0.0 && all == 0.0 {
            let conversions = self.conversions(speeds.signum());
            Fault::of_conversions(if has_amount_per_rev {
                self.with_scales(conversions)
            } else {
                conversions
            })
        } else if speeds == 0.0 && all != 0.0 && counters == 0.0 {
            self.uncounted_angle(all)
        } else if self
            .product
            .factors()
            .all(|factor| factor.angle_power() == 0.0)
        {
            self.without_angle()
        } else {
            None
        }
    }

    /// A speed stands in it with this power, and nothing says whether it counts turns or radians.
    fn uncounted_speed(&self, speeds: f64) -> Option<Fault> {
        let sign = speeds.signum();
        let conversions = self.conversions(sign);
        let pis = self.pi_power(&conversions) * sign;
        let is_converted = !conversions.is_empty();
        let is_angle = self.result.dimension.is_angle();

        let (cause, turns) = if pis <= -1.0 {
            // π against the speed makes turns of it, as in `2 * pi / omega`. That is right, unless a speed remains.
            match () {
                _ if is_angle => (Cause::Divided, 0.0),
                _ if self.result.dimension.carries_angle() => (Cause::Divided, speeds),
                _ if is_converted => (Cause::Conversion, 0.0),
                _ => return None,
            }
        } else if speeds.abs() == 1.0 && self.has_amount_per_turn(sign, pis, is_converted) {
            (Cause::PerRadian, -speeds)
        } else if pis >= speeds.abs() && self.is_pi_a_turn(sign, pis / speeds.abs()) {
            (Cause::Doubled, -speeds)
        } else if speeds == -1.0
            && self.count() != Count::Radians
            && self.gives(TIME)
            && !self.has(LENGTH)
        {
            (Cause::TimeOfRadian, 1.0)
        } else if speeds.fract() != 0.0 && self.power_of_measure(TIME) == speeds {
            // The turns of a life, under the root of a bearing's formula.
            (Cause::PerRadian, -speeds)
        } else if speeds == 1.0 && self.result.dimension.is_rate() && self.divides_into_turns() {
            (Cause::TurnsAsRadians, 1.0)
        } else if (is_converted && is_angle) || (pis == 0.0 && self.is_stated_in_turns(speeds)) {
            (Cause::PerRadian, -speeds)
        } else if is_converted {
            (Cause::Conversion, 0.0)
        } else {
            return None;
        };
        Some(Fault {
            cause,
            turns,
            conversions: self.with_scales(conversions),
        })
    }

    /// A rate is made a speed, by `1 rev`, by `1 rad`, or by being used as one.
    fn counted_rate(&self, is_taken_as_turns: bool, speeds: f64) -> Option<Fault> {
        let mut conversions = self.conversions(speeds);
        let pis = self.pi_power(&conversions);
        if pis <= -1.0 || self.divides_into_turns() {
            conversions = self.with_scales(conversions);
        }

        // A coefficient before a root may hold the 2π, as the 0.56 of a cantilever does.
        let is_known = |factor: &Factor| {
            conversions
                .iter()
                .any(|known| factor.is_number(known.number))
        };
        let is_bare_root = self
            .product
            .factors()
            .all(|factor| factor.is_rooted || factor.is_counter() || is_known(factor));
        let (is_in_turns, is_in_radians) = if self.has_root() {
            (pis <= -1.0, is_bare_root)
        } else {
            (
                pis <= -1.0
                    || self.dimensioned().all(Factor::is_per_minute) && pis == 0.0
                    || self.divides_into_turns(),
                pis >= 1.0 || speeds == 1.0 || self.divides_into_radians(),
            )
        };
        match () {
            _ if is_in_turns && !is_taken_as_turns => Some(Fault {
                cause: Cause::TurnsAsRadians,
                turns: 1.0,
                conversions,
            }),
            _ if is_in_radians && !is_in_turns && is_taken_as_turns => Some(Fault {
                cause: Cause::RadiansAsTurns,
                turns: -1.0,
                conversions,
            }),
            _ => Fault::of_conversions(conversions),
        }
    }

    /// An angle stands in it with this power.
    fn uncounted_angle(&self, angles: f64) -> Option<Fault> {
        let sign = angles.signum();
        let own = || {
            self.product
                .factors()
                .filter(|factor| factor.angle_power() != 0.0)
        };
        if !own().all(|factor| factor.quantity.dimension.is_dimensionless()) {
            return None;
        }
        if let Some(conversion) = self.conversion_of_degrees(sign) {
            return Fault::of_conversions(vec![conversion]);
        }

        let pis = self.pi_power(&[]) * sign;
        let cause = match () {
            _ if self.result.dimension.has_angle() => return None,
            // The turns of a life, under the root of a bearing's formula.
            _ if angles.fract() != 0.0 => Cause::PerRadian,
            _ if self.count() == Count::Radians || angles.abs() != 1.0 || pis <= -1.0 => {
                return None;
            }
            _ if self.has_amount_per_turn(sign, pis, false) => Cause::PerRadian,
            _ if pis >= 1.0 && self.is_pi_a_turn(sign, pis) => Cause::Doubled,
            _ => return None,
        };
        Some(Fault {
            cause,
            turns: -angles,
            conversions: Vec::new(),
        })
    }

    /// An amount such as `0.2 mm/rev` meets no angle, and so counts as that of a radian.
    fn unspent_amount(&self, angles: f64) -> Option<Fault> {
        let is_used_as_angle = angles == 1.0
            && (self.result.dimension.is_rate()
                || self.purpose.dimension.is_some_and(Dimension::is_angle));
        let has_own_pi = self.pi_power(&[]) * angles > 0.0;
        let is_counted_again = self.angle_power(Factor::is_counter) * angles > 0.0;
        let is_right =
            !has_own_pi && !is_counted_again && (is_used_as_angle || self.uses_a_lever());
        let conversions = self.with_scales(self.conversions(0.0));
        (!is_right).then_some(Fault {
            cause: Cause::PerRadian,
            turns: -angles,
            conversions,
        })
    }

    /// No angle goes into it, but a plain rate or a number may stand for one.
    fn without_angle(&self) -> Option<Fault> {
        if self.result.dimension.is_plain() {
            return self
                .number_as_angle()
                .filter(|_| self.purpose.dimension.is_some_and(Dimension::is_angle));
        }

        if let Some(conversion) = self.conversion_of_a_pump() {
            return Fault::of_conversions(vec![conversion]);
        }

        let per_minute = self.product.power_of(Factor::is_per_minute);
        if per_minute == 0.0 && self.result.dimension.is_rate() && self.has_root() {
            // A critical speed in rpm.
            let conversions = self.conversions(0.0);
            let counts_minutes = conversions.iter().any(|known| known.number > 1.0)
                && self.pi_power(&conversions) == -1.0;
            return counts_minutes.then_some(Fault {
                cause: Cause::TurnsAsRadians,
                turns: 1.0,
                conversions,
            });
        }

        // Turns a minute, or a velocity over a circumference, where radians are needed.
        let velocities = self.power_of_measure(VELOCITY);
        let is_over_a_circumference = velocities != 0.0 && self.pi_power(&[]) == -velocities;
        let rates = if is_over_a_circumference {
            velocities
        } else {
            per_minute
        };
        let conversions = if per_minute == 0.0 {
            Vec::new()
        } else {
            self.conversions(per_minute.signum())
        };
        let has_own_pi = self.pi_power(&conversions) * rates > 0.0;
        let is_on_a_radius =
            per_minute != 0.0 && self.has_radius() && (self.gives(VELOCITY) || per_minute == 2.0);
        if rates != 0.0 && !has_own_pi && (self.relates_power_and_torque() || is_on_a_radius) {
            return Some(Fault {
                cause: Cause::TurnsAsRadians,
                turns: rates,
                conversions,
            });
        }
        Fault::of_conversions(if has_own_pi {
            self.with_scales(conversions)
        } else {
            conversions
        })
    }

    /// A plain number is used as an angle, which takes it as radians.
    fn number_as_angle(&self) -> Option<Fault> {
        let is_over_a_lead = self.power_of_role(Role::PerTurn) == -1.0 && !self.is_halved(-1.0);
        if let Some(conversion) = self
            .conversion_of_degrees(0.0)
            .or(self.full_turn().filter(|_| is_over_a_lead))
        {
            return Fault::of_conversions(vec![conversion]);
        }

        let pis = self.pi_power(&[]);
        let is_an_arc_over_a_radius = pis == 0.0 && self.has_radius();
        let counts_turns = self.shown_count() == Some(Count::Revolutions)
            && pis <= 0.0
            && !is_an_arc_over_a_radius;
        counts_turns.then(|| Fault {
            cause: Cause::TurnsAsRadians,
            turns: 1.0,
            conversions: Vec::new(),
        })
    }

    fn has_root(&self) -> bool {
        self.product.factors().any(|factor| factor.is_rooted)
    }
}
