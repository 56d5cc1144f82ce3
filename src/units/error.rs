//! Why a text is no unit, and what its author may have meant.

use super::{Wording, table};

#[derive(Debug, Clone, PartialEq)]
pub enum UnitError {
    /// With the name that the table lacks.
    Unknown(String),
    /// With the whole text.
    Malformed(String),
}

impl UnitError {
    pub fn message(&self) -> Wording {
        match self {
            Self::Unknown(name) => Wording::UnknownUnit(name.clone()),
            Self::Malformed(text) => Wording::MalformedUnit(text.clone()),
        }
    }

    pub fn hint(&self) -> Wording {
        match self {
            Self::Unknown(name) => advice_on_common_name(name)
                .or_else(|| power_without_caret(name))
                .unwrap_or_else(|| Wording::ClosestUnit(name.clone())),
            Self::Malformed(_) => Wording::Fixed(
                "write a unit like `kg*m^2` or `W/(m*K)`, with up to six factors and whole or \
                 half powers",
            ),
        }
    }
}

/// What to write for a name that engineers use and the table leaves out.
fn advice_on_common_name(name: &str) -> Option<Wording> {
    let respell = |spelling: &str| Wording::Respelling(spelling.into());
    Some(match name.to_lowercase().as_str() {
        "°c" | "°f" | "degc" => {
            Wording::Fixed("only temperature differences are supported; give them in `K`")
        }
        "psig" | "barg" => Wording::Fixed(
            "pressures are absolute; add the atmosphere's, as in `100 psi + 14.7 psi`",
        ),
        "mil" | "mils" | "thou" => Wording::Fixed("write thousandths of an inch as `2e-3 in`"),
        "lbs" => Wording::Respellings("lb", "lbf"),
        "fpm" => respell("ft/min"),
        "fps" => respell("ft/s"),
        "psia" => respell("psi"),
        "sec" | "second" | "seconds" => respell("s"),
        "degree" | "degrees" | "degs" => respell("deg"),
        "radian" | "radians" => respell("rad"),
        "meter" | "metre" | "meters" | "metres" => respell("m"),
        "hr" | "hour" | "hours" => respell("h"),
        "ton" | "tons" | "tonne" | "tonnes" => respell("t"),
        "kgm2" | "kgm" => respell("kg*m^2"),
        "mpa" => respell("MPa"),
        "cc" | "ccm" => respell("cm^3"),
        _ => return None,
    })
}

/// Suggests `mm^2` for `mm2`.
fn power_without_caret(name: &str) -> Option<Wording> {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let digits = &name[stem.len()..];
    if digits.is_empty() || table::index_of(stem).is_none() {
        return None;
    }
    Some(Wording::Respelling(format!("{stem}^{digits}")))
}
