//! A unit as the author wrote it, such as `N*m*s/rad`.

use std::ops::RangeInclusive;

use super::dimension::Flavour;
use super::spelling::{self, Notation, SUPERSCRIPTS};
use super::table::{self, Entry, TABLE};
use super::{Count, Dimension, UnitError};

/// The most factors in one unit. A fixed number lets a quantity be copied without allocation.
const MOST_FACTORS: usize = 6;

/// The sizes that an exponent may have, counted in halves: from a square root to the twelfth power.
const HALVES: RangeInclusive<f64> = 1.0..=24.0;

/// What may stand between two factors, or round some of them.
const DELIMITERS: [char; 6] = ['*', '·', '⋅', '/', '(', ')'];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
struct Factor {
    /// An index into [`TABLE`].
    entry: u8,
    /// Twice the exponent, so that `m^0.5` can be written. Zero marks an unused factor.
    halves: i8,
}

/// The bracket in which a factor stands. Brackets do not nest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    None,
    /// As in `W*(m*K)`.
    Multiplying,
    /// As in `W/(m*K)`.
    Dividing,
}

/// A product of powers of units from the table. The default is the unit of a plain number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Unit([Factor; MOST_FACTORS]);

impl Unit {
    /// The signs that may stand between two factors.
    pub const OPERATORS: [char; 4] = ['*', '·', '⋅', '/'];

    /// Reads a unit such as `kg*m^2`, `1/min` or `W/(m*K)`.
    pub fn parse(text: &str) -> Result<Self, UnitError> {
        let malformed = || UnitError::Malformed(text.into());
        let mut factors = Vec::new();

        // A `/` divides by the next factor alone, or by the whole of the next bracket.
        let mut follows_slash = false;
        let mut bracket = Bracket::None;
        for piece in text.split_inclusive(DELIMITERS) {
            let written = piece.trim_end_matches(DELIMITERS);
            let delimiter = &piece[written.len()..];

            if !written.is_empty() && written != "1" {
                let (name, exponent) = split_exponent(written).ok_or_else(malformed)?;
                let entry = table::index_of(name).ok_or_else(|| UnitError::Unknown(name.into()))?;

                // Dividing twice multiplies, as by the `s` of `N/(m/s)`.
                let divides = follows_slash != (bracket == Bracket::Dividing);
                let exponent = if divides { -exponent } else { exponent };
                factors.push(Factor::new(entry, exponent).ok_or_else(malformed)?);
            }

            match delimiter {
                "(" if bracket == Bracket::None && written.is_empty() => {
                    bracket = if follows_slash {
                        Bracket::Dividing
                    } else {
                        Bracket::Multiplying
                    };
                    follows_slash = false;
                }
                ")" if bracket != Bracket::None => bracket = Bracket::None,
                "(" | ")" => return Err(malformed()),
                operator => follows_slash = operator == "/",
            }
        }

        let is_unfinished = bracket != Bracket::None || text.ends_with(Self::OPERATORS);
        if is_unfinished || factors.len() > MOST_FACTORS {
            return Err(malformed());
        }
        let mut unit = Self::default();
        unit.0[..factors.len()].copy_from_slice(&factors);
        Ok(unit)
    }

    /// A unit that the compiler itself spells.
    pub fn known(text: &str) -> Self {
        let unit = Self::parse(text);
        debug_assert!(unit.is_ok(), "{unit:?}");
        unit.unwrap_or_default()
    }

    /// The spellings of each unit in the table, with what it measures.
    pub fn catalogue() -> impl Iterator<Item = (&'static [&'static str], Dimension)> {
        TABLE.iter().map(|entry| (entry.names, entry.dimension))
    }

    /// The size of this unit in coherent SI.
    pub fn scale(&self) -> f64 {
        let mut scale = 1.0;
        for (entry, exponent) in self.factors() {
            scale *= if exponent == 1.0 {
                entry.scale
            } else {
                libm::pow(entry.scale, exponent)
            };
        }
        scale
    }

    pub fn dimension(&self) -> Dimension {
        let raw = self.raw_dimension().unwrap_or_default();
        let has_joules_or_watts = || self.factors().any(|(entry, _)| entry.is_of_energy());
        let flavour = if raw.is_per_angle() {
            Flavour::PerAngle
        } else if raw.is_torque_or_energy() && has_joules_or_watts() {
            Flavour::Energy
        } else {
            Flavour::None
        };
        raw.normalised().flavoured(flavour)
    }

    /// Whether it measures an amount for each angle, as `mm/rev` does.
    pub(super) fn is_per_angle(&self) -> bool {
        self.raw_dimension().is_some_and(Dimension::is_per_angle)
    }

    /// What it counts, if it is the unit of a speed or an angle.
    pub fn count(&self) -> Count {
        let has = |count| self.factors().any(|(entry, _)| entry.count == count);
        if has(Count::Revolutions) {
            Count::Revolutions
        } else if has(Count::Cycles) {
            Count::Cycles
        } else {
            Count::Radians
        }
    }

    /// Whether one of the factors is the unit that a spec calls by this name.
    pub fn has_factor(&self, name: &str) -> bool {
        self.factors().any(|(entry, _)| entry.names.contains(&name))
    }

    /// As a spec spells it: `kg*m^2`.
    pub fn code(&self) -> String {
        self.spelt(Notation::Code)
    }

    /// As a report prints it: `kg·m²`.
    pub fn symbol(&self) -> String {
        self.spelt(Notation::Print)
    }

    fn spelt(&self, notation: Notation) -> String {
        let named = self
            .factors()
            .map(|(entry, exponent)| (entry.names[0], exponent));
        notation.spell(named)
    }

    /// Each unit of the table that stands in it, with its exponent.
    fn factors(&self) -> impl Iterator<Item = (&'static Entry, f64)> {
        self.0
            .iter()
            .take_while(|factor| factor.halves != 0)
            .map(|factor| (&TABLE[usize::from(factor.entry)], factor.exponent()))
    }

    /// With the angle, whatever else it measures. Absent if an exponent gets out of hand.
    fn raw_dimension(&self) -> Option<Dimension> {
        let mut product = Dimension::NONE;
        for (entry, exponent) in self.factors() {
            product = product.raw_times(entry.dimension.raw_power(exponent)?)?;
        }
        Some(product)
    }
}

impl Factor {
    /// Absent unless a unit may have this exponent.
    fn new(entry: u8, exponent: f64) -> Option<Self> {
        let halves = 2.0 * exponent;
        if halves.fract() != 0.0 || !HALVES.contains(&halves.abs()) {
            return None;
        }
        Some(Self {
            entry,
            halves: halves as i8,
        })
    }

    fn exponent(self) -> f64 {
        f64::from(self.halves) / 2.0
    }
}

/// The name and the exponent of `m`, `m^2` or `m²`. Absent if the exponent is no number.
fn split_exponent(factor: &str) -> Option<(&str, f64)> {
    if let Some((name, exponent)) = factor.split_once('^') {
        return Some((name, exponent.replace('−', "-").parse().ok()?));
    }

    let name = factor.trim_end_matches(SUPERSCRIPTS);
    let raised = &factor[name.len()..];
    if raised.is_empty() {
        return Some((name, 1.0));
    }
    Some((name, spelling::lowered(raised).parse().ok()?))
}
