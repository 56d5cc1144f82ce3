//! A unit as the author wrote it, such as `N*m*s/rad`.

use super::Dimension;
use super::UnitError;
use super::dimension::Flavour;
use super::table::{self, TABLE};

/// The most factors in one unit.
const FACTORS: usize = 6;
const SUPERSCRIPTS: [char; 11] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹', '⁻'];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
struct Factor {
    entry: u8,
    /// Twice the exponent, so that `m^0.5` can be written. Zero marks an unused factor.
    halves: i8,
}

/// A product of powers of units from the table. The default is the unit of a plain number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Unit([Factor; FACTORS]);

impl Unit {
    pub fn parse(text: &str) -> Result<Self, UnitError> {
        let malformed = || UnitError::Malformed(text.into());
        let mut factors = Vec::new();
        // The sign of the bracket that is open, and that of the next factor.
        let (mut group, mut sign) = (None, 1.0);
        for piece in text.split_inclusive(['*', '·', '⋅', '/', '(', ')']) {
            let factor = piece.trim_end_matches(['*', '·', '⋅', '/', '(', ')']);
            if !factor.is_empty() && factor != "1" {
                let (name, exponent) = split_exponent(factor).ok_or_else(malformed)?;
                let entry = table::index_of(name).ok_or_else(|| UnitError::Unknown(name.into()))?;
                let halves = 2.0 * exponent * sign * group.unwrap_or(1.0);
                if halves.fract() != 0.0 || !(1.0..=24.0).contains(&halves.abs()) {
                    return Err(malformed());
                }
                factors.push(Factor {
                    entry,
                    halves: halves as i8,
                });
            }
            match &piece[factor.len()..] {
                "(" if group.is_none() && factor.is_empty() => (group, sign) = (Some(sign), 1.0),
                "(" => return Err(malformed()),
                ")" => _ = group.take().ok_or_else(malformed)?,
                operator => sign = if operator == "/" { -1.0 } else { 1.0 },
            }
        }
        if factors.len() > FACTORS || group.is_some() || text.ends_with(['*', '·', '⋅', '/']) {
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

    fn factors(&self) -> impl Iterator<Item = (&'static super::table::Entry, f64)> {
        let used = self.0.iter().take_while(|factor| factor.halves != 0);
        used.map(|factor| {
            (
                &TABLE[usize::from(factor.entry)],
                f64::from(factor.halves) / 2.0,
            )
        })
    }

    /// The size of this unit in coherent SI.
    pub fn scale(&self) -> f64 {
        self.factors()
            .map(|(entry, power)| {
                if power == 1.0 {
                    entry.scale
                } else {
                    libm::pow(entry.scale, power)
                }
            })
            .product()
    }

    /// With the angle, whatever else it measures.
    fn raw_dimension(&self) -> Dimension {
        let times = |product: Option<Dimension>, (entry, power): (&super::table::Entry, f64)| {
            product?.raw_times(entry.dimension.raw_power(power)?)
        };
        self.factors()
            .fold(Some(Dimension::NONE), times)
            .unwrap_or_default()
    }

    /// Whether it measures an amount for each angle, as `mm/rev` does.
    pub(super) fn is_per_angle(&self) -> bool {
        self.raw_dimension().is_per_angle()
    }

    pub fn dimension(&self) -> Dimension {
        let raw = self.raw_dimension();
        let flavour = if raw.is_per_angle() {
            Flavour::PerAngle
        } else if raw.same_base(Dimension::new(1, 2, -2))
            && self.factors().any(|(e, _)| e.names[0].contains(['J', 'W']))
        {
            Flavour::Energy
        } else {
            Flavour::None
        };
        raw.normalised().flavoured(flavour)
    }

    /// Whether one of the factors goes by this name.
    pub fn mentions(&self, name: &str) -> bool {
        self.factors().any(|(entry, _)| entry.names.contains(&name))
    }

    /// As a spec spells it: `kg*m^2`.
    pub fn code(&self) -> String {
        spell(
            self.factors().map(|(entry, power)| (entry.names[0], power)),
            false,
        )
    }

    /// As a report prints it: `kg·m²`.
    pub fn symbol(&self) -> String {
        spell(
            self.factors().map(|(entry, power)| (entry.names[0], power)),
            true,
        )
    }
}

fn split_exponent(factor: &str) -> Option<(&str, f64)> {
    if let Some((name, exponent)) = factor.split_once('^') {
        return Some((name, exponent.replace('−', "-").parse().ok()?));
    }
    let name = factor.trim_end_matches(SUPERSCRIPTS);
    let plain = |c| {
        SUPERSCRIPTS
            .iter()
            .position(|&s| s == c)
            .map(|i| char::from_digit(i as u32, 10).unwrap_or('-'))
    };
    let exponent: String = factor[name.len()..].chars().filter_map(plain).collect();
    Some((
        name,
        if exponent.is_empty() {
            1.0
        } else {
            exponent.parse().ok()?
        },
    ))
}

/// A whole number in raised digits.
pub(super) fn superscript(number: i32) -> String {
    number
        .to_string()
        .chars()
        .map(|c| SUPERSCRIPTS[c.to_digit(10).unwrap_or(10) as usize])
        .collect()
}

/// Writes a product of powers, for print or as code.
pub(super) fn spell<'a>(factors: impl Iterator<Item = (&'a str, f64)>, print: bool) -> String {
    let factors: Vec<_> = factors.collect();
    let alone = factors.len() == 1;
    let write = |&(name, power): &(&str, f64)| {
        let name = match name {
            "deg" if print && alone => "°".into(),
            "Nm" | "Nmm" | "mNm" | "kNm" | "MNm" if print && power == 1.0 => {
                name.replace('N', "N·")
            }
            _ => name.to_owned(),
        };
        match power {
            1.0 => name,
            _ if print && power.fract() == 0.0 => name + &superscript(power as i32),
            _ => format!("{name}^{}", (power * 1e4).round() / 1e4),
        }
    };
    let join = |factors: &[(&str, f64)]| {
        factors
            .iter()
            .map(write)
            .collect::<Vec<_>>()
            .join(if print { "·" } else { "*" })
    };
    let (above, below): (Vec<_>, Vec<_>) = factors.iter().partition(|(_, power)| *power > 0.0);
    let below: Vec<_> = below
        .into_iter()
        .map(|(name, power): (&str, f64)| (name, -power))
        .collect();
    match below.len() {
        0 => join(&above),
        _ if above.is_empty() => join(&factors),
        1 => format!("{}/{}", join(&above), join(&below)),
        _ => format!("{}/({})", join(&above), join(&below)),
    }
}
