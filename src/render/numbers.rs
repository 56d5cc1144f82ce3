//! What several formats need to know about numbers and their units.

use crate::units::{Quantity, Unit};

/// A number with at most this many decimals, and no zeros at its end. `decimals` must be at least
/// 1, or 100 would lose its zeros too.
pub fn short(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" | "" => "0".into(),
        trimmed => trimmed.into(),
    }
}

/// Degrees are special: an axis steps by 15° or 30°, and no space stands before the sign.
pub fn shows_in_degrees(quantity: Quantity) -> bool {
    quantity.dimension.carries_angle() && quantity.pinned().unit == Some(Unit::known("deg"))
}
