//! One line of a record, and whether a stored line still holds.

use crate::design::DeclaredOutput;
use crate::eval::Value;
use crate::phrase::Phrase;
use crate::render::text::as_spelled;
use crate::units::{Digits, Quantity, Unit};

/// The places after its first digit that a recorded number has.
const PLACES: f64 = 3.0;

/// The share of its last digit by which a recorded number may miss the exact one. It is a little
/// over half, so that a number at the edge between two roundings agrees with both.
const ALLOWED_MISS: f64 = 0.51;

/// Rounding may leave 1000 as 999.999…. Enlarged by this share, it has the magnitude of 1000.
const MAGNITUDE_NUDGE: f64 = 1e-12;

/// It is written as `key = text`.
pub struct Entry {
    pub key: String,
    pub text: String,
    /// The numbers in the text, before rounding.
    exact: Vec<Quantity>,
    /// Present if it is an output of a block.
    pub output: Option<BlockOutput>,
}

pub struct BlockOutput {
    /// As a spec reads it. Unlike a key, it does not name a variant.
    pub path: String,
    pub declared: DeclaredOutput,
}

impl Entry {
    /// A line without numbers that may drift.
    pub fn word(key: String, text: impl Into<String>) -> Self {
        Self {
            key,
            text: text.into(),
            exact: Vec::new(),
            output: None,
        }
    }

    pub fn value(key: String, value: &Value) -> Self {
        let text = match value {
            Value::Text(text) => in_quotes(text),
            _ => as_spelled(&value.phrase_with(&as_code)),
        };
        Self {
            key,
            text: text.replace(char::is_control, " "),
            exact: value.numbers(),
            output: None,
        }
    }

    /// Says which output it is.
    pub fn of_output(self, path: String, declared: DeclaredOutput) -> Self {
        Self {
            output: Some(BlockOutput { path, declared }),
            ..self
        }
    }

    /// Whether a stored text is this value rounded, in any unit. Numbers are compared and not their
    /// texts, so that noise which tips the last digit is no change.
    pub fn agrees_with(&self, stored: &str) -> bool {
        if stored == self.text {
            return true;
        }

        // The items of lists and points, and the ends of ranges.
        let items: Vec<&str> = stored
            .split(", ")
            .flat_map(|item| item.split(" to "))
            .collect();
        let mut pairs = items.iter().zip(&self.exact);
        items.len() == self.exact.len() && pairs.all(|(item, &exact)| is_rounded_from(item, exact))
    }
}

/// A string as JSON writes it, which keeps it on one line.
pub fn in_quotes(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// As a spec spells it, so that its unit can be read back.
fn as_code(quantity: Quantity) -> Phrase {
    let number = quantity.number(Digits::RESULT);
    let code = format!("{number} {}", quantity.unit_code());
    Phrase::verbatim(code.trim_end())
}

/// Whether a stored number such as `14.48 m/s` is the exact one, to its fourth digit.
fn is_rounded_from(item: &str, exact: Quantity) -> bool {
    let Some((number, unit)) = number_and_unit(item) else {
        return false;
    };
    let magnitude = libm::log10(number.abs() * (1.0 + MAGNITUDE_NUDGE)).floor();
    let last_digit = libm::exp10(magnitude - PLACES);
    let miss = (exact.value / unit.scale() - number).abs();
    unit.dimension().same_base(exact.dimension) && miss <= ALLOWED_MISS * last_digit
}

/// Reads an item that may still have the brackets of its list or point.
fn number_and_unit(item: &str) -> Option<(f64, Unit)> {
    let item = item.trim_start_matches(['[', '(']).trim_end_matches(']');
    let plain_number = (item.trim_end_matches(')'), "1");
    let (number, unit) = item.split_once(' ').unwrap_or(plain_number);

    // A round bracket at the end is the unit's own, or else closes a point.
    let unit = Unit::parse(unit).or_else(|_| Unit::parse(unit.trim_end_matches(')')));
    Some((number.parse().ok()?, unit.ok()?))
}
