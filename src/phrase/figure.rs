//! The ways in which a quantity stands in a text.

use crate::units::{Digits, Quantity};

/// Where a text is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// Numbers are as a spec spells them. JSON and records take this form too.
    Terminal,
    /// Numbers have a true minus sign and grouped digits, and never part from their units.
    Paper,
}

/// How much of a quantity a text shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    WithUnit(Digits),
    /// For a dimension on a drawing, or where the unit stands elsewhere.
    NumberAlone(Digits),
    UnitAlone,
    /// As a spec spells it in every medium, for a hint to copy: `-600 N*m`.
    Code(Digits),
}

impl Form {
    pub(super) fn render(self, quantity: Quantity, medium: Medium) -> String {
        match self {
            Self::WithUnit(digits) => {
                let number = Self::NumberAlone(digits).render(quantity, medium);
                let unit = quantity.unit_symbol();
                let space = match medium {
                    _ if unit.is_empty() || unit == "°" => "",
                    Medium::Terminal => " ",
                    Medium::Paper => "\u{a0}",
                };
                number + space + &unit
            }
            Self::NumberAlone(digits) => match medium {
                Medium::Terminal => quantity.number(digits).to_string(),
                Medium::Paper => quantity.number(digits).print(),
            },
            Self::UnitAlone => quantity.unit_symbol(),
            Self::Code(digits) => {
                let number = quantity.number(digits);
                format!("{number} {}", quantity.unit_code())
            }
        }
    }
}
