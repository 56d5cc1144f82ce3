//! A number with a dimension, and the rules for combining two of them.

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
        match unit {
            Some(given) => {
                let value = number * given.scale();
                let written = Self {
                    value,
                    dimension: given.dimension(),
                    unit,
                    origin: Origin::Written,
                    turn: Turn::None,
                };
                Self {
                    turn: if given.is_per_angle() {
                        Turn::PerAngle(written.count())
                    } else {
                        Turn::None
                    },
                    ..written
                }
            }
            None => Self {
                origin: if number == 0.0 {
                    Origin::Zero
                } else {
                    Origin::Bare
                },
                ..Self::plain(number)
            },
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
            origin: if self.is_bare() {
                Origin::FromBare
            } else {
                Origin::Computed
            },
            ..self
        }
    }

    pub fn fits_anything(self) -> bool {
        self.origin == Origin::Zero
    }

    pub fn is_bare(self) -> bool {
        matches!(self.origin, Origin::Bare | Origin::FromBare)
    }

    /// The kind of quantity that a sum or comparison of the two has, with the value of the first.
    ///
    /// A computed ratio may meet an angle, as in `tan(a) - a`. A bare number may not: its author meant degrees.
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
        let [first, second] = self.read_alike(other);
        match first.fits(second.dimension) {
            Err(Mismatch::Angle) if !first.is_bare() && !second.is_bare() => {}
            fit => fit?,
        }
        let dimension = first.dimension.merged(second.dimension);
        let unit = [first, second]
            .into_iter()
            .find_map(|q| q.unit.filter(|_| q.dimension == dimension));
        let origin = if second.is_bare() || !first.is_bare() {
            first.origin
        } else {
            Origin::Computed
        };
        Ok(Self {
            value: first.value,
            dimension,
            unit,
            origin,
            turn: first.turn_of_sum(second),
        })
    }

    /// Whether it may be given where this dimension is expected.
    pub fn fits(self, expected: Dimension) -> Result<(), Mismatch> {
        let angles_differ =
            self.read_as(expected).dimension.carries_angle() != expected.carries_angle();
        match () {
            _ if self.fits_anything() => Ok(()),
            _ if !self.dimension.same_base(expected) => Err(Mismatch::Dimension),
            _ if angles_differ && expected.is_rate() => Err(Mismatch::Rate),
            _ if angles_differ && expected.is_dimensionless() => Err(Mismatch::Angle),
            _ => Ok(()),
        }
    }

    /// The same value, shown in another unit.
    pub fn shown_in(self, unit: Unit) -> Result<Self, Mismatch> {
        let dimension = unit.dimension();
        match self.fits(dimension) {
            Err(Mismatch::Angle) if !self.is_bare() => {}
            fit => fit?,
        }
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
        let unit = self.unit_scaled_by(other).or(other.unit_scaled_by(self));
        let origin = if other.fits_anything() {
            Origin::Zero
        } else {
            self.origin_with(other)
        };
        let product = Self::computed(
            self.value * other.value,
            self.dimension.times(other.dimension)?,
        );
        Some(self.follow_turn(
            other,
            false,
            Self {
                unit,
                origin,
                ..product
            },
        ))
    }

    /// The quotient, or `None` if its dimension gets out of hand.
    pub fn over(self, other: Self) -> Option<Self> {
        let (unit, origin) = (self.unit_scaled_by(other), self.origin_with(other));
        let quotient = Self::computed(
            self.value / other.value,
            self.dimension.over(other.dimension)?,
        );
        Some(self.follow_turn(
            other,
            true,
            Self {
                unit,
                origin,
                ..quotient
            },
        ))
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
            self.with(value).origin
        };
        let turn = if exponent > 0.0 {
            self.turn
        } else {
            Turn::None
        };
        Some(
            Self {
                value,
                dimension: self.dimension.power(exponent)?,
                unit: None,
                origin,
                turn,
            }
            .revived(),
        )
    }

    /// A multiple of a value keeps its unit, but a multiple of a percentage is a number.
    fn unit_scaled_by(self, factor: Self) -> Option<Unit> {
        self.unit
            .filter(|_| factor.dimension.is_plain() && !self.dimension.is_plain())
    }

    fn origin_with(self, other: Self) -> Origin {
        match () {
            _ if self.fits_anything() => Origin::Zero,
            _ if self.is_bare() && other.is_bare() => Origin::FromBare,
            _ => Origin::Computed,
        }
    }

    fn display_unit(self) -> Option<Unit> {
        self.unit.or_else(|| {
            Measure::recognise(self.dimension).map(|measure| measure.unit_for(self.value))
        })
    }

    /// The same value, with the unit that it shows in fixed, so that values made by [`Self::with`] share it.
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
        self.display_unit()
            .map_or_else(|| self.dimension.si_symbol(), |unit| unit.symbol())
    }

    /// The unit that it shows in, as a spec spells it.
    pub fn unit_code(self) -> String {
        self.display_unit()
            .map_or_else(|| self.dimension.si_code(), |unit| unit.code())
    }

    /// All the digits of an input, and four of a result.
    pub fn digits(self) -> Digits {
        if matches!(self.origin, Origin::Bare | Origin::Written) {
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
