//! How a product miscounts the turn.

use super::factor::Factor;
use super::handbook::Conversion;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A 2π beside a speed that already holds it: `2 * pi * n`.
    ExtraTwoPi,
    /// A division that is meant to give turns, but leaves a speed or an angle: `omega / (2 * pi)`.
    DividedByTwoPi,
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
    /// The product has to be multiplied by 2π to this power: -1 for `2 * pi * n`, and 1 for
    /// `1 / n`.
    pub two_pi_power: f64,
    /// The numbers that have to go.
    pub conversions: Vec<Conversion>,
}

impl Fault {
    pub fn new(cause: Cause, two_pi_power: f64) -> Self {
        Self {
            cause,
            two_pi_power,
            conversions: Vec::new(),
        }
    }

    /// For a product that is 2π times too small.
    pub fn too_small(cause: Cause) -> Self {
        Self::new(cause, 1.0)
    }

    /// For a product that is 2π times too large.
    pub fn too_large(cause: Cause) -> Self {
        Self::new(cause, -1.0)
    }

    /// For a product whose value is wrong by no 2π.
    pub fn without_two_pi(cause: Cause) -> Self {
        Self::new(cause, 0.0)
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
        Some(Self::without_two_pi(Cause::Conversion).with(conversions))
    }

    /// The one of its conversions that a factor is.
    pub fn conversion(&self, factor: &Factor) -> Option<Conversion> {
        Conversion::among(&self.conversions, factor)
    }
}
