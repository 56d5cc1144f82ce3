//! A product in its place, and the questions that the rules ask of it.

use super::factor::{Factor, sweep_a_volume};
use super::handbook::Conversion;
use super::product::Product;
use super::role::Role;
use super::side::Side;
use crate::units::measure::ENERGY;
use crate::units::{Count, Dimension, Measure, Unit};

pub struct Formula<'a> {
    pub product: &'a Product,
    pub purpose: Purpose,
}

/// What the value of a product is used as.
#[derive(Clone, Copy)]
pub struct Purpose {
    /// The unit in which it is shown.
    pub unit: Option<Unit>,
    /// What its place expects.
    pub dimension: Option<Dimension>,
    /// What its name makes it.
    pub role: Role,
}

/// Its result, and the use of that.
impl Formula<'_> {
    pub fn dimension(&self) -> Dimension {
        self.product.result.dimension
    }

    pub fn gives(&self, measure: Measure) -> bool {
        self.dimension().same_base(measure.dimension)
    }

    pub fn is_used_as_angle(&self) -> bool {
        self.purpose.dimension.is_some_and(Dimension::is_angle)
    }

    /// Whether it is shown in joules or the like, and so is no torque.
    pub fn is_shown_as_work(&self) -> bool {
        self.purpose
            .unit
            .is_some_and(|unit| unit.dimension() == ENERGY.dimension)
    }

    /// What the unit counts in which it is shown.
    pub fn shown_count(&self) -> Option<Count> {
        self.purpose.unit.map(|unit| unit.count())
    }

    /// Whether it makes hertz of rpm, or the like.
    pub fn changes_unit(&self) -> bool {
        self.dimension().is_rate()
            && self
                .shown_count()
                .is_some_and(|shown| shown != self.count())
    }
}

/// Its factors.
impl Formula<'_> {
    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.product.factors()
    }

    /// Those that are more than a number or an angle.
    pub fn dimensioned(&self) -> impl Iterator<Item = &Factor> {
        self.factors().filter(|factor| factor.has_dimension())
    }

    /// Those without a unit, other than π.
    pub fn numbers(&self) -> impl Iterator<Item = &Factor> {
        self.factors().filter(|factor| factor.is_number())
    }

    pub fn has(&self, measure: Measure) -> bool {
        self.factors().any(|factor| factor.is(measure.dimension))
    }

    /// Whether it has a radius or a diameter.
    pub fn has_radius(&self) -> bool {
        self.factors().any(|factor| factor.role.is_radial())
    }

    pub fn has_root(&self) -> bool {
        self.factors().any(|factor| factor.is_rooted)
    }

    /// Whether a whole number such as a count of teeth stands above the line.
    pub fn is_multiplied_by_a_count(&self) -> bool {
        self.factors()
            .any(|factor| factor.is_whole() && factor.power > 0.0)
    }

    /// Whether a number halves what stands on this side of the line.
    pub fn is_halved(&self, side: Side) -> bool {
        self.factors().any(|factor| factor.halves(side))
    }

    /// Whether it is multiplied by 2, or has a number that stands for 2π.
    pub fn is_doubled(&self) -> bool {
        self.factors()
            .any(|factor| factor.doubles() || factor.role == Role::Pi(2.0))
    }

    /// Whether it divides by an amount for each turn, as `v / lead` does. `v / (stroke / 2)` does
    /// not, since half a stroke is a radius.
    pub fn is_over_a_lead(&self) -> bool {
        self.power_of_role(Role::PerTurn) == -1.0 && !self.is_halved(Side::Below)
    }

    /// Whether the lengths on this side of the line make a swept volume.
    pub fn sweeps_a_volume(&self, side: Side) -> bool {
        sweep_a_volume(self.factors(), side)
    }

    /// The sum of the powers of some of the factors.
    pub fn power_of(&self, is_counted: impl Fn(&Factor) -> bool) -> f64 {
        let counted = self.factors().filter(|factor| is_counted(factor));
        counted.map(|factor| factor.power).sum()
    }

    pub fn power_of_measure(&self, measure: Measure) -> f64 {
        self.power_of(|factor| factor.is(measure.dimension))
    }

    pub fn power_of_role(&self, role: Role) -> f64 {
        self.power_of(|factor| factor.role == role)
    }

    pub fn power_of_conversion(&self, conversion: Conversion) -> f64 {
        self.power_of(|factor| conversion.matches(factor))
    }

    /// The power of the π that is written outside roots.
    pub fn pi_power(&self) -> f64 {
        self.pi_power_with(&[])
    }

    /// The same, with the π that hides in these conversions.
    pub fn pi_power_with(&self, conversions: &[Conversion]) -> f64 {
        let mut power = 0.0;
        for factor in self.factors() {
            if let Some(conversion) = Conversion::among(conversions, factor) {
                power += conversion.pi_power * factor.power;
            } else if factor.is_pi() && !factor.is_rooted {
                power += factor.power;
            }
        }
        power
    }
}

/// Its speeds and angles.
impl Formula<'_> {
    /// The power of the angle that some of the factors bring into it.
    pub fn angle_power_of(&self, is_counted: fn(&Factor) -> bool) -> f64 {
        let counted = self.factors().filter(|factor| is_counted(factor));
        counted.map(Factor::angle_power).sum()
    }

    pub fn speed_power(&self) -> f64 {
        self.angle_power_of(Factor::is_speed)
    }

    pub fn unit_angle_power(&self) -> f64 {
        self.angle_power_of(Factor::is_unit_angle)
    }

    /// What the units of its speeds and angles count: radians, unless one counts something else.
    pub fn count(&self) -> Count {
        self.factors()
            .filter(|factor| factor.brings_an_angle() && !factor.is_unit_angle())
            .map(|factor| factor.quantity.count())
            .find(|&count| count != Count::Radians)
            .unwrap_or(Count::Radians)
    }

    pub fn counts(&self, count: Count) -> bool {
        self.count() == count
    }
}
