//! What several formats need to know about numbers and their units.

use crate::units::{Quantity, Unit};

/// A number with at most this many decimals, which are one or more, and no zeros at its end.
pub fn short(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" | "" => "0".into(),
        trimmed => trimmed.into(),
    }
}

/// Degrees have round numbers of their own, and their sign stands close to the number.
pub fn shows_in_degrees(quantity: Quantity) -> bool {
    quantity.dimension.carries_angle() && quantity.pinned().unit == Some(Unit::known("deg"))
}
