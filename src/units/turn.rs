//! Follows an angle through a product whose dimension has no room for it.
//!
//! The radian is 1, so a speed times a length is a plain velocity. Yet `n * d1 / d2` must be a
//! speed again, just as `n * (d1 / d2)` is. So a quantity remembers the angle that went into it,
//! and a rate gets that angle back.
//!
//! Such a rate has two readings, as a speed and as a plain rate of the same size, and serves as
//! either.

use super::measure::{ANGULAR_SPEED, RATE};
use super::{Dimension, Quantity, Unit};

/// What a quantity remembers of an angle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Turn {
    #[default]
    None,
    /// A speed or an angle went into it, as into `n * d1`. If it becomes a rate, as `n * d1 / d2`
    /// does, it shows as a speed.
    Absorbed(Count),
    /// One went into an earlier `let`, such as `let v = n * r`. Then `v / l` shows as a plain rate,
    /// since a velocity over a length may count anything.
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operation {
    Product,
    Quotient,
}

impl Turn {
    /// Whether a speed or an angle went into the quantity, here or earlier.
    fn holds_angle(self) -> bool {
        matches!(self, Self::Absorbed(_) | Self::Inherited)
    }

    /// What a product remembers.
    fn times(self, other: Self) -> Self {
        match (self, other) {
            (turn, Self::None) | (Self::None, turn) => turn,
            (Self::PerAngle(_), Self::PerAngle(_)) => self,
            // The angle cancels, as in `n * 0.2 mm/rev`.
            (Self::PerAngle(_), _) | (_, Self::PerAngle(_)) => Self::None,
            (Self::Inherited, _) => other,
            (Self::Absorbed(_), _) => self,
        }
    }

    /// What a sum remembers: only what both of its terms do.
    pub(super) fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Self::Absorbed(_), Self::Absorbed(_)) | (Self::PerAngle(_), Self::PerAngle(_)) => self,
            _ if self.holds_angle() && other.holds_angle() => Self::Inherited,
            _ => Self::None,
        }
    }
}

impl Count {
    /// The unit of a speed that counts this. Radians need none, since they are SI.
    fn unit_of_speed(self) -> Option<Unit> {
        match self {
            Self::Radians => None,
            Self::Revolutions => Some(Unit::known("rpm")),
            Self::Cycles => Some(Unit::known("Hz")),
        }
    }
}

impl Quantity {
    /// What its unit counts, if it is a speed or an angle.
    pub fn count(self) -> Count {
        self.unit.map_or(Count::Radians, |unit| unit.count())
    }

    /// Whether it carries an angle or remembers one.
    pub fn involves_angle(self) -> bool {
        self.dimension.has_angle() || self.turn != Turn::None
    }

    /// As a `let` holds it. A velocity, a power or a momentum keeps the speed that it was made
    /// from, but a force does not.
    pub fn named(self) -> Self {
        if !self.turn.holds_angle() || self.has_two_readings() {
            return self;
        }

        // The three are those with an odd power of time below the line.
        if self.dimension.time_power() % 2.0 == -1.0 {
            self.with_turn(Turn::Inherited)
        } else {
            self.with_turn(Turn::None)
        }
    }

    fn with_turn(self, turn: Turn) -> Self {
        Self { turn, ..self }
    }
}

/// The two readings, with the angle and without it.
impl Quantity {
    /// The reading that suits a place which expects this dimension.
    pub fn read_as(self, expected: Dimension) -> Self {
        if !self.has_two_readings() || !self.dimension.same_base(expected) {
            return self;
        }
        if self.dimension.carries_angle() == expected.carries_angle() {
            self.with_turn(Turn::None)
        } else {
            self.other_reading()
        }
    }

    /// The two in readings that agree, so that they can be added or compared.
    pub(super) fn read_alike(self, other: Self) -> [Self; 2] {
        let both_have_two = self.has_two_readings() && other.has_two_readings();
        if !both_have_two {
            return [self.read_as(other.dimension), other.read_as(self.dimension)];
        }
        if self.dimension == other.dimension {
            return [self, other];
        }

        // Neither decides, so both show without the angle and keep their second reading.
        [self, other].map(|quantity| {
            let without_angle = quantity.dimension.with_angle(false);
            quantity.read_as(without_angle).with_turn(Turn::Inherited)
        })
    }

    fn has_two_readings(self) -> bool {
        self.turn.holds_angle() && (self.dimension.is_rate() || self.dimension.is_dimensionless())
    }

    /// With the angle if it shows without, and the reverse. Itself, if it has only one reading.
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
}

/// The angle's way through products, quotients and powers.
impl Quantity {
    /// This result of `left` and `right`, with what it keeps of their angles.
    #[inline]
    pub(super) fn with_turn_of(self, left: Self, operation: Operation, right: Self) -> Self {
        // Most arithmetic has no angle in it, and should pay for no call.
        if left.involves_angle() || right.involves_angle() {
            self.with_traced_turn(left, operation, right)
        } else {
            self
        }
    }

    /// As [`Self::with_turn_of`], where one of the two involves an angle.
    fn with_traced_turn(self, left: Self, operation: Operation, right: Self) -> Self {
        if self.dimension.has_room_for_angle() {
            if left.has_two_readings() || right.has_two_readings() {
                return self.with_settled_reading(left, operation, right);
            }
            // The dimension itself keeps count of the angle, so there is nothing to remember.
            if left.dimension.has_angle() || right.dimension.has_angle() {
                return self;
            }
        }

        let turn = match operation {
            Operation::Product => left.turn_as_factor().times(right.turn_as_factor()),
            Operation::Quotient => left.turn_over(right),
        };
        self.with_turn(turn).with_angle_restored()
    }

    /// What it brings into a product.
    fn turn_as_factor(self) -> Turn {
        let angle_power = self.dimension.angle_power();
        if angle_power > 0.0 {
            Turn::Absorbed(self.count())
        } else if angle_power < 0.0 {
            Turn::PerAngle(self.count())
        } else if self.dimension.is_dimensionless() {
            Turn::None
        } else {
            self.turn
        }
    }

    /// What its quotient by the divisor remembers.
    fn turn_over(self, divisor: Self) -> Turn {
        let own = self.turn_as_factor();

        // A velocity over `5 mm/rev` is a speed.
        if let Turn::PerAngle(count) = divisor.turn_as_factor() {
            return own.times(Turn::Absorbed(count));
        }
        // A length over an angle is an amount for each angle.
        if divisor.dimension.is_angle() {
            return own.times(Turn::PerAngle(divisor.count()));
        }
        // Dividing by a speed takes out the one that went in.
        if own.holds_angle() && divisor.dimension.angle_power() > 0.0 {
            return Turn::None;
        }
        own
    }

    /// A plain rate that absorbed an angle becomes a speed again. A number forgets its turn, and a
    /// rate forgets that it was an amount for each angle.
    pub(super) fn with_angle_restored(self) -> Self {
        match self.turn {
            Turn::Absorbed(count) if self.dimension == RATE.dimension => Self {
                dimension: ANGULAR_SPEED.dimension,
                unit: count.unit_of_speed(),
                ..self
            },
            Turn::PerAngle(_) if self.dimension.has_room_for_angle() => self.with_turn(Turn::None),
            _ if self.dimension.is_dimensionless() => self.with_turn(Turn::None),
            _ => self,
        }
    }

    /// This result of rates, angles and times, where `left` or `right` has two readings. The first
    /// choice of readings that gives a sound dimension is taken.
    fn with_settled_reading(self, left: Self, operation: Operation, right: Self) -> Self {
        // A number or a time leaves both readings open.
        if right.only_scales() {
            return self.with_turn(left.turn);
        }
        if left.only_scales() && operation == Operation::Product {
            return self.with_turn(right.turn);
        }

        // The ratio of two rates is a number. Anything else carries the angle not at all, once, or
        // once for each rate, as the square of a speed does.
        let is_ratio =
            operation == Operation::Quotient && left.dimension.same_base(right.dimension);
        let is_sound = |dimension: &Dimension| {
            let angle_power = dimension.angle_power();
            let is_once_or_once_per_rate =
                angle_power == 1.0 || angle_power == -dimension.time_power();
            angle_power == 0.0 || (is_once_or_once_per_rate && !is_ratio)
        };

        let readings = [
            (left, right),
            (left.other_reading(), right),
            (left, right.other_reading()),
        ];
        let first_sound = readings
            .into_iter()
            .filter_map(|(left, right)| match operation {
                Operation::Product => left.dimension.times(right.dimension),
                Operation::Quotient => left.dimension.over(right.dimension),
            })
            .find(is_sound);
        match first_sound {
            Some(dimension) if dimension != self.dimension => Self {
                dimension,
                unit: None,
                ..self
            },
            _ => self,
        }
    }

    /// Whether it is neither an angle nor a rate in any reading, like a number or a time.
    fn only_scales(self) -> bool {
        !self.has_two_readings()
            && !self.dimension.has_angle()
            && self.dimension.time_power() >= 0.0
    }
}
