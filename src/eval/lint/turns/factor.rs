//! One factor of a product, and what can be told of it alone.

use super::role::Role;
use crate::units::measure::{LENGTH, RATE};
use crate::units::{Count, Dimension, Quantity, Turn};

/// How far a handbook's rounding takes a constant from its value: 0.105 for 0.1047.
const HANDBOOK_ROUNDING: f64 = 3e-3;

/// No ratio or count of teeth is larger than this.
const LARGEST_RATIO: f64 = 5000.0;

/// Whole constants below this are exact, such as 60 or 231. Larger ones may be rounded, as 974 is.
const EXACT_WHOLE_NUMBERS: f64 = 300.0;

/// Multiples of ten below this are exact, such as 360 or 3600. Larger ones may be rounded, as
/// 71 620 is.
const EXACT_TENS: f64 = 5000.0;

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
    /// Whether it has this dimension, where the radian is 1.
    pub fn is(&self, dimension: Dimension) -> bool {
        self.quantity.dimension.same_base(dimension)
    }

    /// Whether it is more than a number or an angle.
    pub fn has_dimension(&self) -> bool {
        !self.quantity.dimension.is_dimensionless()
    }

    /// Whether its unit has the factor that a spec calls by this name.
    pub fn is_written_in(&self, name: &str) -> bool {
        self.quantity.unit.is_some_and(|unit| unit.has_factor(name))
    }

    /// How often it brings an angle into the product.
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

    /// Whether it is a counter: `1 rad`, `1 rev` or `1 deg`, which only say what is counted.
    pub fn is_counter(&self) -> bool {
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

    /// Whether it halves what stands with this sign of the power, as in `stroke / 2`, which is a
    /// radius.
    pub fn halves(&self, sign: f64) -> bool {
        self.is_number() && libm::pow(self.quantity.value, self.power * sign) == 0.5
    }

    /// Whether it is this constant, as a handbook would round it.
    pub fn is_constant(&self, constant: f64) -> bool {
        // A number with a name is most likely a ratio or a count, unless it is too large for one.
        let may_be_constant = match self.role {
            Role::Literal => true,
            Role::NamedNumber => constant > LARGEST_RATIO,
            _ => false,
        };
        if !may_be_constant || self.is_rooted {
            return false;
        }

        // Nobody rounds 60 or 360, so 60.1 is another number.
        let is_exact = (constant % 1.0 == 0.0 && constant < EXACT_WHOLE_NUMBERS)
            || (constant % 10.0 == 0.0 && constant < EXACT_TENS);
        let tolerance = if is_exact { 0.0 } else { HANDBOOK_ROUNDING };
        (self.quantity.value / constant - 1.0).abs() <= tolerance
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

/// Whether the lengths with this sign of the power make a swept volume, as `d^2 * stroke` does.
pub fn sweep_a_volume<'a>(factors: impl IntoIterator<Item = &'a Factor>, sign: f64) -> bool {
    let mut lengths = 0.0;
    let mut radial_lengths = 0.0;
    for factor in factors {
        if factor.is_of_a_section() {
            return false;
        }
        lengths += factor.length_power() * sign;
        if factor.role.is_radial() {
            radial_lengths += factor.length_power() * sign;
        }
    }

    // Radii make an area in pairs. One that is left over is a lever, as in `p * area * r`.
    let has_lever = radial_lengths % 2.0 == 1.0;
    lengths == 3.0 && !has_lever
}
