//! One factor of a product, and what can be told of it alone.

use super::role::Role;
use super::side::Side;
use crate::units::measure::{LENGTH, RATE};
use crate::units::{Count, Dimension, Quantity, Turn};

#[derive(Debug, Clone, Copy)]
pub struct Factor {
    pub quantity: Quantity,
    /// Its exponent in the whole product, which is negative below the line.
    pub power: f64,
    pub role: Role,
    /// Whether it stands under a root.
    pub is_rooted: bool,
}

impl Factor {
    /// Whether it has this dimension, if angles are ignored: `N*m/rad` is a torque here.
    pub fn is(&self, dimension: Dimension) -> bool {
        self.quantity.dimension.same_base(dimension)
    }

    /// Whether it is more than a number or an angle.
    pub fn has_dimension(&self) -> bool {
        !self.quantity.dimension.is_dimensionless()
    }

    /// Whether this name occurs in its unit, as `min` does in `m/min`.
    pub fn is_written_in(&self, name: &str) -> bool {
        self.quantity.unit.is_some_and(|unit| unit.has_factor(name))
    }

    /// The power of the angle that it brings into the product: 2 for `n^2`, and -1 for `1 / n` and
    /// for `0.2 mm/rev`.
    pub fn angle_power(&self) -> f64 {
        let own = match self.quantity.turn {
            Turn::PerAngle(_) => -1.0,
            _ => self.quantity.dimension.angle_power(),
        };
        own * self.power
    }

    pub fn brings_an_angle(&self) -> bool {
        self.angle_power() != 0.0
    }

    /// Whether it is a speed of rotation, or a power or a rate of one.
    pub fn is_speed(&self) -> bool {
        self.quantity.dimension.angle_power() > 0.0 && self.has_dimension()
    }

    /// Whether it is `1 rad`, `1 rev` or `1 deg`, with which a formula says what it counts.
    pub fn is_unit_angle(&self) -> bool {
        let quantity = self.quantity;
        quantity.dimension.is_angle()
            && quantity
                .unit
                .is_some_and(|unit| quantity.value == unit.scale())
    }

    /// Whether it is an amount such as `0.2 mm/rev`.
    pub fn is_per_rev(&self) -> bool {
        self.quantity.turn == Turn::PerAngle(Count::Revolutions)
    }

    /// Whether it is a plain rate in `min^-1`, which is how much of the world writes rpm.
    pub fn is_per_minute(&self) -> bool {
        self.quantity.dimension == RATE.dimension && self.is_written_in("min")
    }

    pub fn is_pi(&self) -> bool {
        matches!(self.role, Role::Pi(_))
    }

    /// Whether it is a number without a unit, other than π.
    pub fn is_number(&self) -> bool {
        matches!(self.role, Role::Literal | Role::NamedNumber)
    }

    /// Whether it is a whole number from 2, such as a count of teeth.
    pub fn is_whole(&self) -> bool {
        self.is_number() && self.quantity.value >= 2.0 && self.quantity.value.fract() == 0.0
    }

    /// Whether it is a number without a unit that is written in the formula, outside any root.
    pub fn is_plain_literal(&self) -> bool {
        self.role == Role::Literal && !self.is_rooted
    }

    /// Whether it is a number that halves what stands on this side of the line. `s / 2` and
    /// `0.5 * s` halve what stands above, and `v / (s / 2)` what stands below.
    pub fn halves(&self, side: Side) -> bool {
        let multiplier = || libm::pow(self.quantity.value, side.power_here(self.power));
        self.is_number() && multiplier() == 0.5
    }

    /// Whether it is a number that doubles the product, which is to halve its denominator.
    pub fn doubles(&self) -> bool {
        self.halves(Side::Below)
    }

    /// Whether it holds an angle, or may stand for one or for a constant that converts one.
    pub fn may_concern_turns(&self) -> bool {
        let is_decimal = self.quantity.is_bare() && self.quantity.value.fract() != 0.0;
        self.quantity.involves_angle() || self.is_per_minute() || self.is_pi() || is_decimal
    }

    /// How many lengths it brings into the product, if it is a length, an area or the like.
    fn length_power(&self) -> f64 {
        self.quantity.dimension.length_power().unwrap_or(0.0) * self.power
    }

    /// Whether it is `d^3`, a second moment of area or a section modulus.
    fn is_of_a_section(&self) -> bool {
        let is_cubed_length = self.is(LENGTH.dimension) && self.power.abs() >= 3.0;
        is_cubed_length || self.length_power().abs() == 4.0 || self.role == Role::SectionModulus
    }
}

/// Whether the lengths on this side of the line make a swept volume, as `d^2 * stroke` does.
pub fn sweep_a_volume<'a>(factors: impl IntoIterator<Item = &'a Factor>, side: Side) -> bool {
    let mut lengths = 0.0;
    let mut radial_lengths = 0.0;
    for factor in factors {
        if factor.is_of_a_section() {
            return false;
        }
        lengths += side.power_here(factor.length_power());
        if factor.role.is_radial() {
            radial_lengths += side.power_here(factor.length_power());
        }
    }

    // Radii make an area in pairs. One that is left over is a lever, as in `p * area * r`.
    let has_lever = radial_lengths % 2.0 == 1.0;
    lengths == 3.0 && !has_lever
}
