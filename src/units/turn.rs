//! Follows an angle through a product whose dimension has no room for it.
//!
//! The radian is 1, so a speed times a length is a plain velocity. Yet `n * d1 / d2` must be a speed again, just as
//! `n * (d1 / d2)` is. So a quantity remembers the angle that went into it, and a rate gets that angle back.
//!
//! Such a rate has two readings, as a speed and as a plain rate of the same size, and serves as either.

use super::measure::{ANGULAR_SPEED, RATE};
use super::{Dimension, Quantity, Unit};

/// What a quantity remembers of an angle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Turn {
    #[default]
    None,
    /// A speed or an angle went into it. As a rate, it shows as a speed.
    Absorbed(Count),
    /// The same, in an earlier `let`. As a rate it shows as a plain one, since a velocity over a length may count anything.
    Inherited,
    /// It is an amount for each angle, such as a lead in `mm/rev`.
    PerAngle(Count),
}

/// What the unit of a speed or an angle counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Count {
    Radians,
    Revolutions,
    Cycles,
}

impl Turn {
    fn times(self, other: Self) -> Self {
        match (self, other) {
            (turn, Self::None) | (Self::None, turn) => turn,
            (Self::PerAngle(_), Self::PerAngle(_)) => self,
            (Self::PerAngle(_), _) | (_, Self::PerAngle(_)) => Self::None,
            (Self::Inherited, turn) | (turn, _) => turn,
        }
    }
}

impl Quantity {
    /// What its unit counts, if it is a speed or an angle.
    pub fn count(self) -> Count {
        let mentions = |names: &[&str]| {
            self.unit
                .is_some_and(|unit| names.iter().any(|name| unit.mentions(name)))
        };
        match () {
            _ if mentions(&["rpm", "rev"]) => Count::Revolutions,
            _ if mentions(&["Hz", "kHz", "MHz"]) => Count::Cycles,
            _ => Count::Radians,
        }
    }

    /// As a `let` holds it. A velocity, a power or a momentum keeps the speed that it was made from, but a force does not.
    pub fn named(self) -> Self {
        match self.turn {
            Turn::Absorbed(_) | Turn::Inherited if !self.has_two_readings() => {
                let keeps_speed = self.dimension.time_power() % 2.0 == -1.0;
                Self {
                    turn: if keeps_speed {
                        Turn::Inherited
                    } else {
                        Turn::None
                    },
                    ..self
                }
            }
            _ => self,
        }
    }

    /// The reading that suits a place which expects this dimension.
    pub fn read_as(self, expected: Dimension) -> Self {
        if !self.has_two_readings() || !self.dimension.same_base(expected) {
            return self;
        }
        let reading = if self.dimension.carries_angle() == expected.carries_angle() {
            self
        } else {
            self.other_reading()
        };
        Self {
            turn: Turn::None,
            ..reading
        }
    }

    fn has_two_readings(self) -> bool {
        matches!(self.turn, Turn::Absorbed(_) | Turn::Inherited)
            && (self.dimension.is_rate() || self.dimension.is_dimensionless())
    }

    fn other_reading(self) -> Self {
        if !self.has_two_readings() {
            return self;
        }
        Self {
            dimension: self.dimension.with_angle(!self.dimension.carries_angle()),
            unit: None,
            turn: Turn::None,
            ..self
        }
    }

    /// The two in readings that agree, so that they can be added or compared.
    pub(super) fn read_alike(self, other: Self) -> [Self; 2] {
        match (self.has_two_readings(), other.has_two_readings()) {
            (true, true) if self.dimension == other.dimension => [self, other],
            (true, true) => [self, other].map(|quantity| Self {
                turn: Turn::Inherited,
                ..quantity.read_as(quantity.dimension.with_angle(false))
            }),
            _ => [self.read_as(other.dimension), other.read_as(self.dimension)],
        }
    }

    /// What the sum of the two remembers.
    pub(super) fn turn_of_sum(self, other: Self) -> Turn {
        match (self.turn, other.turn) {
            (Turn::Absorbed(_), Turn::Absorbed(_)) => self.turn,
            (Turn::Absorbed(_) | Turn::Inherited, Turn::Absorbed(_) | Turn::Inherited) => {
                Turn::Inherited
            }
            (Turn::PerAngle(_), Turn::PerAngle(_)) => self.turn,
            _ => Turn::None,
        }
    }

    /// Gives the `result` of a product, or of a quotient, what it keeps of the angles in its two operands.
    #[inline]
    pub(super) fn follow_turn(self, other: Self, is_quotient: bool, result: Self) -> Self {
        if self.involves_angle() || other.involves_angle() {
            self.trace_turn(other, is_quotient, result)
        } else {
            result
        }
    }

    /// Whether it carries an angle or remembers one.
    pub fn involves_angle(self) -> bool {
        self.dimension.has_angle() || self.turn != Turn::None
    }

    fn trace_turn(self, other: Self, is_quotient: bool, result: Self) -> Self {
        let has_angle = self.dimension.has_angle() || other.dimension.has_angle();
        if result.dimension.is_pure() && (self.has_two_readings() || other.has_two_readings()) {
            return self.settle_readings(other, is_quotient, result);
        }
        if result.dimension.is_pure() && has_angle {
            return result;
        }

        let turn = match (self.carried(), other.carried()) {
            (first, second) if !is_quotient => first.times(second),
            (first, Turn::PerAngle(count)) => first.times(Turn::Absorbed(count)),
            // Dividing by an angle counts the turns off.
            (first, _) if other.dimension.is_angle() => first.times(Turn::PerAngle(other.count())),
            (Turn::Absorbed(_) | Turn::Inherited, _) if other.dimension.angle_power() > 0.0 => {
                Turn::None
            }
            (first, _) => first,
        };
        Self { turn, ..result }.revived()
    }

    /// What it brings into a product.
    fn carried(self) -> Turn {
        match self.dimension.angle_power() {
            power if power > 0.0 => Turn::Absorbed(self.count()),
            power if power < 0.0 => Turn::PerAngle(self.count()),
            _ if self.dimension.is_dimensionless() => Turn::None,
            _ => self.turn,
        }
    }

    /// With its angle back, if it has become a rate.
    pub(super) fn revived(self) -> Self {
        match self.turn {
            Turn::Absorbed(count) if self.dimension == RATE.dimension => {
                let unit = match count {
                    Count::Radians => None,
                    Count::Revolutions => Some(Unit::known("rpm")),
                    Count::Cycles => Some(Unit::known("Hz")),
                };
                Self {
                    dimension: ANGULAR_SPEED.dimension,
                    unit,
                    ..self
                }
            }
            Turn::PerAngle(_) if self.dimension.is_pure() => Self {
                turn: Turn::None,
                ..self
            },
            _ if self.dimension.is_dimensionless() => Self {
                turn: Turn::None,
                ..self
            },
            _ => self,
        }
    }

    /// A product of rates, angles and times, of which one has two readings.
    fn settle_readings(self, other: Self, is_quotient: bool, result: Self) -> Self {
        let only_scales = |factor: Self| {
            !factor.has_two_readings()
                && !factor.dimension.has_angle()
                && factor.dimension.time_power() >= 0.0
        };
        if only_scales(other) {
            return Self {
                turn: self.turn,
                ..result
            };
        }
        if only_scales(self) && !is_quotient {
            return Self {
                turn: other.turn,
                ..result
            };
        }

        // The ratio of two rates is a number. Anything else carries the angle once or not at all.
        let is_ratio = is_quotient && self.dimension.same_base(other.dimension);
        let is_sound = |dimension: &Dimension| {
            let power = dimension.angle_power();
            power == 0.0 || (!is_ratio && (power == 1.0 || power == -dimension.time_power()))
        };
        let readings = [
            (self, other),
            (self.other_reading(), other),
            (self, other.other_reading()),
        ];
        let mut dimensions = readings.into_iter().filter_map(|(first, second)| {
            if is_quotient {
                first.dimension.over(second.dimension)
            } else {
                first.dimension.times(second.dimension)
            }
        });
        match dimensions.find(is_sound) {
            Some(dimension) if dimension != result.dimension => Self {
                dimension,
                unit: None,
                ..result
            },
            _ => result,
        }
    }
}
