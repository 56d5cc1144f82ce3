//! Tells a formula that counts turns from one that needs radians, by what stands beside its speed.
//!
//! `sign` is always that of the speed's power, and `pis` the power of π with that sign.

use super::factor::{Factor, sweeps_a_volume};
use super::formula::Formula;
use super::role::Role;
use crate::units::measure::*;
use crate::units::{Count, Dimension};

const VISCOSITY: Dimension = Dimension::new(1, -1, -1);
const FLOW: Dimension = Dimension::new(0, 3, -1);
const DAMPING: Dimension = Dimension::new(1, 0, -1);

impl Formula<'_> {
    /// Whether a speed is multiplied by what happens once in each turn.
    pub fn has_amount_per_turn(&self, sign: f64, pis: f64, is_converted: bool) -> bool {
        // Half a stroke is a radius, but half a power is that of a four-stroke.
        let is_halved = self.is_halved(sign) && !self.gives(POWER);
        let is_named = self.power_of_role(Role::PerTurn) * sign >= 1.0 && !is_halved;
        match () {
            _ if self.result.dimension.is_rate() => false,
            // Whoever writes rad/s beside a volume or a work means radians.
            _ if self.count() == Count::Radians => is_named && pis == 0.0 && !self.has(ENERGY),
            _ if sweeps_a_volume(self.product.factors(), sign) => {
                !self.is_a_flow_through_a_rim(pis)
            }
            _ if pis >= 1.0 => false,
            _ if sign < 0.0 => is_named || self.gives_amount_per_turn(),
            _ => {
                is_named
                    || (!is_halved && self.counts_strokes(is_converted))
                    || self.counts_pieces()
            }
        }
    }

    /// The mantle of an impeller times its rim speed, `pi * d * b * n * d / 2`. A piston's area has a 4 in it.
    fn is_a_flow_through_a_rim(&self, pis: f64) -> bool {
        let is_quartered = self
            .numbers()
            .any(|factor| [4.0, 0.25].contains(&factor.quantity.value));
        let diameters = self
            .product
            .factors()
            .filter(|factor| factor.role == Role::Diameter)
            .count();
        pis == 1.0 && diameters == 2 && self.is_halved(1.0) && !is_quartered
    }

    /// A flow, a velocity or a power over a speed, where what one turn takes of it is meant.
    fn gives_amount_per_turn(&self) -> bool {
        let has_teeth = self
            .numbers()
            .any(|factor| factor.is_whole() && factor.power < 0.0)
            && !self.purpose.role.is_radial();
        let is_advance =
            self.count() == Count::Cycles || self.purpose.role == Role::PerTurn || has_teeth;
        let is_work = self
            .purpose
            .unit
            .is_some_and(|unit| unit.dimension() == ENERGY.dimension);
        is_work
            || (self.dimensioned().count() == 2
                && (self.gives(VOLUME) || (self.gives(LENGTH) && is_advance)))
    }

    /// A rim speed has no whole factor, but two strokes a turn and the teeth of a sprocket have.
    fn counts_strokes(&self, is_converted: bool) -> bool {
        let has_count = self
            .numbers()
            .any(|factor| factor.is_whole() && factor.power > 0.0)
            && self.numbers().all(|factor| factor.power > 0.0);
        let is_bare_length =
            self.gives(VELOCITY) && self.dimensioned().count() == 2 && !self.has_radius();
        is_bare_length && (has_count || is_converted || self.count() == Count::Cycles)
    }

    /// A mass in each turn. With a 2 and a share, it is the damping 2·ζ·m·ω.
    fn counts_pieces(&self) -> bool {
        let is_damping =
            self.is_doubled() && self.numbers().any(|factor| factor.quantity.value < 1.0);
        !is_damping
            && self.dimensioned().count() == 2
            && self.count() == Count::Revolutions
            && self.power_of_measure(MASS) == 1.0
    }

    /// The laws that are stated in turns a second by convention: those of propellers, pumps and stirrers on their
    /// diameter, Sommerfeld's number, and a string's tension.
    pub fn is_stated_in_turns(&self, speeds: f64) -> bool {
        let is_a_number = self.result.dimension.is_plain();
        let is_on_a_diameter = self.power_of_role(Role::Diameter) * speeds >= 1.0
            && !self
                .numbers()
                .any(|factor| factor.is_a_share_of_a_diameter(speeds.signum()))
            && (is_a_number
                || self.has(DENSITY)
                || self.result.dimension == FLOW
                    && !self.has(AREA)
                    && self.dimensioned().count() == 2);
        // With the pressure above the line it is the European number, which takes radians.
        let is_sommerfelds = speeds > 0.0 && self.is_a_number_of_an_oil_film();
        let is_a_string = speeds == 2.0
            && self.count() == Count::Cycles
            && self.has(LINE_DENSITY)
            && self.gives(FORCE)
            && !self.has_radius();
        self.count() != Count::Radians && (is_on_a_diameter || is_sommerfelds || is_a_string)
    }

    fn is_a_number_of_an_oil_film(&self) -> bool {
        let viscosities = self.product.power_of(|factor| factor.is(VISCOSITY));
        self.result.dimension.is_plain() && self.has(STRESS) && viscosities == self.speed_power()
    }

    fn is_doubled(&self) -> bool {
        self.product
            .factors()
            .any(|factor| factor.halves(-1.0) || factor.role == Role::Pi(2.0))
    }

    /// Whether a π beside the speed is that of a turn, and not that of a circle's area or of a round section.
    pub fn is_pi_a_turn(&self, sign: f64, pis_for_each_speed: f64) -> bool {
        // Petroff's friction and the viscous equivalent of dry friction have one π of their own.
        let is_petroffs = self.is_a_number_of_an_oil_film() && self.has_radius();
        let is_dry_friction = sign < 0.0 && self.has(FORCE) && self.result.dimension == DAMPING;
        if pis_for_each_speed == 1.0 && !self.is_doubled() && (is_petroffs || is_dry_friction) {
            return false;
        }

        let lengths = || {
            self.product
                .factors()
                .filter(|factor| factor.is(LENGTH.dimension) && factor.power * sign > 0.0)
        };
        let radial: f64 = lengths()
            .filter(|factor| factor.role.is_radial())
            .map(|factor| factor.power * sign)
            .sum();
        let is_a_circumference =
            sign > 0.0 && radial == 1.0 && lengths().all(|factor| factor.power == 1.0);
        let has_section = lengths().map(|factor| factor.power * sign).sum::<f64>() >= 2.0
            || self
                .result
                .dimension
                .length_power()
                .is_some_and(|power| power.abs() >= 2.0)
            || self.gives(STRESS)
            || self.has(STRESS);

        // Beside rad/s, a π has many honest uses.
        let is_usual = self.result.dimension.is_rate()
            || self.result.dimension.is_dimensionless()
            || [VELOCITY, POWER, TORQUE]
                .into_iter()
                .any(|measure| self.gives(measure));
        let is_suspect = is_usual || self.count() != Count::Radians;
        pis_for_each_speed >= 2.0
            || self.speed_power().abs() >= 2.0
            || (is_suspect && (is_a_circumference || !has_section))
    }

    /// Whether a rate is a flow over what one turn takes of it: `v / lead`, `Q / V`, or a belt's `2 * v / L` in hertz.
    pub fn divides_into_turns(&self) -> bool {
        let has_velocity = self.has(VELOCITY) || self.has_radius();
        let has_speed = self.speed_power() != 0.0;
        let is_over_a_lead = self.power_of_role(Role::PerTurn) == -1.0
            && !self.is_halved(-1.0)
            && (has_velocity || !has_speed);

        // `omega * r / l` is the speed of a lever, so any other length needs a further sign.
        let other_lengths = self
            .product
            .power_of(|factor| factor.is(LENGTH.dimension) && factor.role == Role::Other);
        let counts_pulleys = has_speed
            && self
                .numbers()
                .any(|factor| factor.is_whole() && factor.power > 0.0)
            && self
                .numbers()
                .all(|factor| factor.power > 0.0 || factor.quantity.value == 2.0);
        let is_over_a_belt = has_velocity
            && other_lengths == -1.0
            && (counts_pulleys || self.shown_count() == Some(Count::Cycles));
        is_over_a_lead || is_over_a_belt || self.power_of_measure(VOLUME) == -1.0
    }

    /// Whether a rate is a velocity over a radius, or a power over a torque.
    pub fn divides_into_radians(&self) -> bool {
        let is_over_a_radius = self.product.power_of(|factor| factor.role.is_radial()) == -1.0;
        let is_over_a_torque = self
            .product
            .power_of(|factor| factor.quantity.dimension == TORQUE.dimension)
            == -1.0;
        let has_coefficient = self
            .numbers()
            .any(|factor| ![0.5, 1.0, 2.0].contains(&factor.quantity.value.abs()));
        (self.power_of_measure(VELOCITY) == 1.0 && is_over_a_radius && !has_coefficient)
            || (self.power_of_measure(POWER) == 1.0 && is_over_a_torque)
    }

    /// Whether it leads from a torque to a power or back, which takes radians.
    pub fn relates_power_and_torque(&self) -> bool {
        let has_torque = self.product.factors().any(|factor| {
            factor.quantity.dimension == TORQUE.dimension && factor.role != Role::PerTurn
        });
        let is_work = self
            .purpose
            .unit
            .is_some_and(|unit| unit.dimension() == ENERGY.dimension);
        (self.gives(POWER) && has_torque) || (self.gives(TORQUE) && self.has(POWER) && !is_work)
    }

    /// Whether an amount for each angle is used as the lever that it is for each radian: `F * lead`, `m * lead^2`, `lead / r`.
    pub fn uses_a_lever(&self) -> bool {
        let is_scaled = self.dimensioned().count() == 1;
        // A stress on a chip, whose thickness is the feed. A piston would show its area.
        let is_cutting =
            self.has(STRESS) && !self.has(AREA) && !self.has(VOLUME) && self.pi_power(&[]) == 0.0;
        if is_cutting {
            return false;
        }
        is_scaled
            || self.has_radius() && self.result.dimension.is_dimensionless()
            || [TORQUE, INERTIA]
                .into_iter()
                .any(|measure| self.gives(measure) || self.has(measure))
    }
}

impl Factor {
    /// Whether it is the 1/2, 1/4 or the like with which a diameter stands for a radius.
    fn is_a_share_of_a_diameter(&self, sign: f64) -> bool {
        self.power * sign < 0.0 && self.is_whole() && self.quantity.value % 2.0 == 0.0
            || [0.5, 0.25, 0.125].contains(&self.quantity.value)
    }
}
