//! Gives values a unit, or shows them in another.

use super::arithmetic::finite;
use super::collections::map_numbers;
use crate::diagnostic::{Diagnostic, Fallible, Span, Topic};
use crate::eval::mismatch::advice;
use crate::eval::value::{Signal, Value};
use crate::phrase::phrase;
use crate::units::{Origin, Quantity, Unit};

/// A list or a point, followed by a unit.
pub fn with_unit(value: &Value, unit: Unit, span: Span) -> Fallible<Value> {
    map_numbers(value, span, &|number| number_with_unit(number, unit, span))
}

fn number_with_unit(number: Quantity, unit: Unit, span: Span) -> Fallible<Quantity> {
    if !number.dimension.is_plain() {
        let message = phrase!("{number} has a unit already", number);
        let hint = "give the unit inside the brackets or after them";
        return Err(Diagnostic::error(span, message).hint(hint).into());
    }

    // In `[0.12345, 1 / 3] mm`, the first shows all its digits, and the second is rounded.
    let written = Quantity::written(number.value, Some(unit));
    let quantity = match number.origin {
        Origin::Bare | Origin::Zero => written,
        Origin::FromBare | Origin::Written | Origin::Computed => written.as_result(),
    };
    finite(quantity, span)
}

/// `value -> unit`.
pub fn convert(value: &Value, unit: Unit, span: Span) -> Fallible<Value> {
    match value {
        Value::Curve(signal) => Ok(Value::Curve(Signal {
            kind: convert_number(signal.kind, unit, span)?,
            ..signal.clone()
        })),
        _ => map_numbers(value, span, &|number| convert_number(number, unit, span)),
    }
}

fn convert_number(number: Quantity, unit: Unit, span: Span) -> Fallible<Quantity> {
    number.shown_in(unit).map_err(|why| {
        let message = phrase!(
            "cannot show {quantity} in `{unit}`",
            quantity = number.dimension.describe(),
            unit = unit.code()
        );
        let hint = advice(why, number, unit.dimension(), &unit.code());
        let error = Diagnostic::error(span, message).about(Topic::Mismatch);
        error.hint(hint).into()
    })
}
