//! What a sweep, a variant or `--set` may put in place of a `let`'s own value.

use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::eval::mismatch::{advice, expected};
use crate::eval::value::Value;
use crate::phrase::phrase;
use crate::units::Quantity;

/// The new value of a `let`, if it is of the same kind as the old one.
pub fn overriding(name: &str, old: &Value, new: Value, span: Span) -> Fallible<Value> {
    if let (Value::Number(old), Value::Number(new)) = (old, &new) {
        return overriding_number(name, *old, *new, span).map(Value::Number);
    }
    if old.has_type_of(&new) || (can_be_a_curve(old) && can_be_a_curve(&new)) {
        return Ok(new);
    }

    let wanted = old.describe();
    let hint = phrase!("`{name}` is {wanted} in the spec", name, wanted);
    Err(expected(wanted, &new, span).hint(hint).into())
}

fn can_be_a_curve(value: &Value) -> bool {
    matches!(
        value,
        Value::Number(_) | Value::Curve(_) | Value::Function(_)
    )
}

fn overriding_number(name: &str, old: Quantity, new: Quantity, span: Span) -> Fallible<Quantity> {
    if new.fits_anything() {
        return Ok(old.with(0.0));
    }
    let Err(why) = old.beside(new) else {
        return Ok(new);
    };

    let message = phrase!(
        "`{name}` is {old}, but this is {new}",
        name,
        old = old.dimension.describe(),
        new = new.dimension.describe()
    );
    let hint = advice(why, new, old.dimension, &old.unit_code());
    Err(Diagnostic::error(span, message).hint(hint).into())
}
