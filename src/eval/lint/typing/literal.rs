//! Numbers and units as they are typed.

use crate::eval::program::{Code, Op};
use crate::eval::value::Value;
use crate::units::Quantity;

/// The value of an expression that is just a number, with or without a unit.
pub fn literal(code: &Code) -> Option<Quantity> {
    match code.op {
        Op::Constant(Value::Number(quantity)) => Some(quantity),
        _ => None,
    }
}

/// The two parts of `12.5 mm`, of `[1, 2] mm` or of `(1, 2) mm`.
pub fn number_and_unit(text: &str) -> (&str, &str) {
    let end = if text.starts_with('[') {
        text.rfind(']').map(|bracket| bracket + 1)
    } else if text.starts_with('(') {
        end_of_point(text)
    } else {
        text.find(|character| !"0123456789.+-−–eE".contains(character))
    };
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    (number, unit.trim_start())
}

/// The unit may have brackets too, but no comma. So the point ends at the first `)` after the last
/// comma.
fn end_of_point(text: &str) -> Option<usize> {
    let comma = text.rfind(',')?;
    let bracket = comma + text[comma..].find(')')?;
    Some(bracket + 1)
}
