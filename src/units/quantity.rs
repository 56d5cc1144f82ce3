//! A number with a dimension, and the rules for combining two of them.

use super::turn::Operation;
use super::{Digits, Dimension, Measure, Number, Turn, Unit};

/// Where a value comes from, which decides what it may stand for and how many digits it shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A bare `0`, or a multiple of one. It fits any quantity.
    Zero,
    /// A number written without a unit. It never stands for an angle.
    Bare,
    /// Computed from bare numbers alone.
    FromBare,
    /// Written with a unit.
    Written,
    Computed,
}

/// A value in coherent SI.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quantity {
    pub value: f64,
    pub dimension: Dimension,
    /// The unit to show it in. Without one, its dimension and size choose.
    pub unit: Option<Unit>,
    pub origin: Origin,
    pub turn: Turn,
}

/// Why one quantity cannot stand beside, or for, another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mismatch {
    Dimension,
    /// One is an angle and the other a number.
    Angle,
    /// One is a rotational speed and the other a plain rate.
    Rate,
}

impl Quantity {
    /// A number as written in a spec.
    pub fn written(number: f64, unit: Option<Unit>) -> Self {
        let Some(unit) = unit else {
            let origin = if number == 0.0 {
                Origin::Zero
            } else {
                Origin::Bare
            };
            return Self {
                origin,
                ..Self::plain(number)
            };
        };

        let turn = if unit.is_per_angle() {
            Turn::PerAngle(unit.count())
        } else {
            Turn::None
        };
        Self {
            value: number * unit.scale(),
            dimension: unit.dimension(),
            unit: Some(unit),
            origin: Origin::Written,
            turn,
        }
    }

    pub fn computed(value: f64, dimension: Dimension) -> Self {
        Self {
            value,
            dimension,
            unit: None,
            origin: Origin::Computed,
            turn: Turn::None,
        }
    }

    pub fn plain(value: f64) -> Self {
        Self::computed(value, Dimension::NONE)
    }

    /// A computed value of the same kind, in the same unit.
    pub fn with(self, value: f64) -> Self {
        Self {
            value,
            origin: self.origin_of_result(),
            ..self
        }
    }

    /// The same value as a computed one, which shows fewer digits than one that was written.
    pub fn as_result(self) -> Self {
        self.with(self.value)
    }

    /// Whether a spec writes it out. A bare zero does not count, since it may be a product.
    pub fn is_written(self) -> bool {
        matches!(self.origin, Origin::Bare | Origin::Written)
    }

    /// Whether it is a bare zero, which needs no unit.
    pub fn fits_anything(self) -> bool {
        self.origin == Origin::Zero
    }

    /// Whether it is made of numbers without a unit, and is no bare zero.
    pub fn is_bare(self) -> bool {
        matches!(self.origin, Origin::Bare | Origin::FromBare)
    }

    /// Whether it may be given where this dimension is expected.
    pub fn fits(self, expected: Dimension) -> Result<(), Mismatch> {
        if self.fits_anything() {
            return Ok(());
        }
        if !self.dimension.same_base(expected) {
            return Err(Mismatch::Dimension);
        }

        let reading = self.read_as(expected);
        let angles_differ = reading.dimension.carries_angle() != expected.carries_angle();
        if angles_differ && expected.is_rate() {
            Err(Mismatch::Rate)
        } else if angles_differ && expected.is_dimensionless() {
            Err(Mismatch::Angle)
        } else {
            Ok(())
        }
    }

    /// The kind of quantity that a sum or comparison of the two has, with the value of the first.
    pub fn beside(self, other: Self) -> Result<Self, Mismatch> {
        if other.fits_anything() {
            return Ok(self);
        }
        if self.fits_anything() {
            return Ok(Self {
                value: self.value,
                ..other
            });
        }

        // A computed ratio may meet an angle, as in `tan(a) - a`. A bare number may not: its author
        // meant degrees.
        let [first, second] = self.read_alike(other);
        match first.fits(second.dimension) {
            Ok(()) => {}
            Err(Mismatch::Angle) if !first.is_bare() && !second.is_bare() => {}
            Err(mismatch) => return Err(mismatch),
        }

        let dimension = first.dimension.merged(second.dimension);
        let fitting_unit = |term: Self| term.unit.filter(|_| term.dimension == dimension);
        let origin = if first.is_bare() && !second.is_bare() {
            Origin::Computed
        } else {
            first.origin
        };
        Ok(Self {
            value: first.value,
            dimension,
            unit: fitting_unit(first).or(fitting_unit(second)),
            origin,
            turn: first.turn.plus(second.turn),
        })
    }

    /// The same value, shown in another unit.
    pub fn shown_in(self, unit: Unit) -> Result<Self, Mismatch> {
        // A computed ratio may be shown as an angle, and an angle as a number.
        let dimension = unit.dimension();
        match self.fits(dimension) {
            Ok(()) => {}
            Err(Mismatch::Angle) if !self.is_bare() => {}
            Err(mismatch) => return Err(mismatch),
        }

        // In another unit, its digits are no longer those that the author wrote.
        let origin = if self.unit == Some(unit) {
            self.origin
        } else {
            Origin::Computed
        };
        Ok(Self {
            dimension,
            unit: Some(unit),
            origin,
            ..self.read_as(dimension)
        })
    }

    /// The product, or `None` if its dimension gets out of hand.
    pub fn times(self, other: Self) -> Option<Self> {
        let origin = if other.fits_anything() {
            Origin::Zero
        } else {
            self.origin_with(other)
        };
        let product = Self {
            value: self.value * other.value,
            dimension: self.dimension.times(other.dimension)?,
            unit: self.unit_scaled_by(other).or(other.unit_scaled_by(self)),
            origin,
            turn: Turn::None,
        };
        Some(product.with_turn_of(self, Operation::Product, other))
    }

    /// The quotient, or `None` if its dimension gets out of hand.
    pub fn over(self, other: Self) -> Option<Self> {
        let quotient = Self {
            value: self.value / other.value,
            dimension: self.dimension.over(other.dimension)?,
            unit: self.unit_scaled_by(other),
            origin: self.origin_with(other),
            turn: Turn::None,
        };
        Some(quotient.with_turn_of(self, Operation::Quotient, other))
    }

    /// The power, or `None` if its dimension would be no simple fraction.
    pub fn power(self, exponent: f64) -> Option<Self> {
        let value = match exponent {
            2.0 => self.value * self.value,
            0.5 => self.value.sqrt(),
            _ => libm::pow(self.value, exponent),
        };
        let origin = if self.fits_anything() && value == 0.0 {
            Origin::Zero
        } else {
            self.origin_of_result()
        };
        let turn = if exponent > 0.0 {
            self.turn
        } else {
            Turn::None
        };

        let power = Self {
            value,
            dimension: self.dimension.power(exponent)?,
            unit: None,
            origin,
            turn,
        };
        Some(power.with_angle_restored())
    }

    /// The unit that it keeps when multiplied or divided by `factor`: `2 * 5 mm` is in mm, but
    /// `2 * 5 %` is a number.
    fn unit_scaled_by(self, factor: Self) -> Option<Unit> {
        if factor.dimension.is_plain() && !self.dimension.is_plain() {
            self.unit
        } else {
            None
        }
    }

    /// The origin of what is computed from it alone.
    fn origin_of_result(self) -> Origin {
        if self.is_bare() {
            Origin::FromBare
        } else {
            Origin::Computed
        }
    }

    /// The origin of its product with another, or of its quotient by another.
    fn origin_with(self, other: Self) -> Origin {
        if self.fits_anything() {
            Origin::Zero
        } else if self.is_bare() && other.is_bare() {
            Origin::FromBare
        } else {
            Origin::Computed
        }
    }
}

/// How it shows.
impl Quantity {
    /// Absent if it has no unit of its own and its dimension has no name. It then shows in SI.
    fn display_unit(self) -> Option<Unit> {
        if self.unit.is_some() {
            return self.unit;
        }
        let measure = Measure::recognise(self.dimension)?;
        Some(measure.unit_for(self.value))
    }

    /// The same value with its unit fixed, so that values made by [`Self::with`] share that unit.
    pub fn pinned(self) -> Self {
        Self {
            unit: self.display_unit(),
            ..self
        }
    }

    /// The size in SI of the unit that it shows in.
    pub fn unit_scale(self) -> f64 {
        self.display_unit().map_or(1.0, |unit| unit.scale())
    }

    /// The unit that it shows in, for print.
    pub fn unit_symbol(self) -> String {
        match self.display_unit() {
            Some(unit) => unit.symbol(),
            None => self.dimension.si_symbol(),
        }
    }

    /// The unit that it shows in, as a spec spells it.
    pub fn unit_code(self) -> String {
        match self.display_unit() {
            Some(unit) => unit.code(),
            None => self.dimension.si_code(),
        }
    }

    /// All the digits of an input, and four of a result.
    pub fn digits(self) -> Digits {
        if self.is_written() {
            Digits::WRITTEN
        } else {
            Digits::RESULT
        }
    }

    /// The number that stands before the unit.
    pub fn number(self, digits: Digits) -> Number {
        Number::new(self.value / self.unit_scale(), digits)
    }
}
