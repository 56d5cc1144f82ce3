//! A bare number that was meant as degrees, as in `sin(30)`.

use std::f64::consts::TAU;

use super::Linter;
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Builtin, Code, Op};
use crate::phrase::phrase;

pub fn taken_as_radians(linter: Linter, code: &Code) -> Option<Diagnostic> {
    let Op::Builtin(function @ (Builtin::Sin | Builtin::Cos | Builtin::Tan), arguments) = &code.op
    else {
        return None;
    };
    let argument = &arguments[0];
    let number = linter.fixed_quantity(argument)?;

    // Up to a full turn, radians may well be meant.
    let looks_like_degrees = number.is_bare() && number.value.abs() > TAU;
    if !looks_like_degrees {
        return None;
    }

    let message = phrase!(
        "`{function}` takes the bare number {number} as radians",
        function = function.name(),
        number
    );
    let hint = phrase!(
        "write `{number} deg`, or `{number} rad` if that is meant",
        number
    );
    Some(Diagnostic::warning(argument.span, message).hint(hint))
}
