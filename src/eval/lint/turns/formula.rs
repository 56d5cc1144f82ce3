//! A product in its place, and the questions that the rules ask of it.

use super::factor::{Factor, Product};
use super::role::Role;
use crate::units::{Count, Dimension, Measure, Quantity, Unit};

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

pub struct Formula<'a> {
    pub product: &'a Product,
    pub purpose: Purpose,
    pub result: Quantity,
}

impl Formula<'_> {
    /// How often some of the factors bring an angle into it.
    pub fn angle_power(&self, counts: fn(&Factor) -> bool) -> f64 {
        self.product
            .factors()
            .filter(|factor| counts(factor))
            .map(Factor::angle_power)
            .sum()
    }

    pub fn speed_power(&self) -> f64 {
        self.angle_power(Factor::is_speed)
    }

    /// What the unit of its speed or angle counts.
    pub fn count(&self) -> Count {
        let turning = self
            .product
            .factors()
            .filter(|factor| factor.angle_power() != 0.0 && !factor.is_counter());
        turning
            .map(|factor| factor.quantity.count())
            .find(|&count| count != Count::Radians)
            .unwrap_or(Count::Radians)
    }

    /// What the unit counts in which it is shown.
    pub fn shown_count(&self) -> Option<Count> {
        self.purpose
            .unit
            .map(|unit| Quantity::written(1.0, Some(unit)).count())
    }

    /// Whether it makes hertz of rpm, or the like.
    pub fn changes_unit(&self) -> bool {
        self.result.dimension.is_rate()
            && self
                .shown_count()
                .is_some_and(|count| count != self.count())
    }

    pub fn gives(&self, measure: Measure) -> bool {
        self.result.dimension.same_base(measure.dimension)
    }

    pub fn has(&self, measure: Measure) -> bool {
        self.product
            .factors()
            .any(|factor| factor.is(measure.dimension))
    }

    pub fn has_radius(&self) -> bool {
        self.product.factors().any(|factor| factor.role.is_radial())
    }

    /// Whether a number halves what stands with this sign of the power.
    pub fn is_halved(&self, sign: f64) -> bool {
        self.product.factors().any(|factor| factor.halves(sign))
    }

    pub fn power_of_measure(&self, measure: Measure) -> f64 {
        self.product.power_of(|factor| factor.is(measure.dimension))
    }

    pub fn power_of_role(&self, role: Role) -> f64 {
        self.product.power_of(|factor| factor.role == role)
    }

    pub fn dimensioned(&self) -> impl Iterator<Item = &Factor> {
        self.product
            .factors()
            .filter(|factor| !factor.quantity.dimension.is_dimensionless())
    }

    pub fn numbers(&self) -> impl Iterator<Item = &Factor> {
        self.product
            .factors()
            .filter(|factor| matches!(factor.role, Role::Number { .. }))
    }

    pub fn literals(&self) -> impl Iterator<Item = &Factor> {
        self.numbers()
            .filter(|factor| factor.role == Role::Number { is_literal: true } && !factor.is_rooted)
    }
}
