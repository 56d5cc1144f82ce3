//! How a product miscounts the turn.

use super::factor::Factor;
use super::handbook::Conversion;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A 2π beside a speed that already holds it: `2 * pi * n`.
    Doubled,
    /// A 2π that is to make turns of a speed or an angle, which stays one: `omega / (2 * pi)`.
    Divided,
    /// An amount for each turn, which counts for each radian: `lead * n`.
    PerRadian,
    /// The time of a radian, where that of a turn is meant: `1 / n`.
    TimeOfRadian,
    /// A rate in radians that is given `1 rev`: `sqrt(k / m) * 1 rev`.
    RadiansAsTurns,
    /// A rate in turns that is taken as radians: `275 min^-1 * 1 rad`.
    TurnsAsRadians,
    /// A number that converts a unit, and nothing else: `n / 60`.
    Conversion,
}

pub struct Fault {
    pub cause: Cause,
    /// The power of 2π that the product lacks. It is negative if the product is too large.
    pub missing_turns: f64,
    /// The numbers that have to go.
    pub conversions: Vec<Conversion>,
}

impl Fault {
    pub fn new(cause: Cause, missing_turns: f64) -> Self {
        Self {
            cause,
            missing_turns,
            conversions: Vec::new(),
        }
    }

    pub fn with(self, conversions: Vec<Conversion>) -> Self {
        Self {
            conversions,
            ..self
        }
    }

    /// The fault of a product that counts its turns rightly. Absent without any conversion.
    pub fn of_conversions(conversions: Vec<Conversion>) -> Option<Self> {
        if conversions.is_empty() {
            return None;
        }
        Some(Self::new(Cause::Conversion, 0.0).with(conversions))
    }

    /// The one of its conversions that a factor is.
    pub fn conversion(&self, factor: &Factor) -> Option<Conversion> {
        Conversion::among(&self.conversions, factor)
    }
}
