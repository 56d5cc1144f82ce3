//! Evaluates a part of a formula, which may stand in a function.

use crate::eval::lint::Linter;
use crate::eval::program::Code;
use crate::eval::value::Value;
use crate::units::Quantity;

/// The parameters of the function that an expression stands in, with the arguments of one call.
/// Outside a function there are none.
#[derive(Default)]
pub struct Frame<'a> {
    pub parameters: &'a [String],
    pub arguments: Vec<Value>,
}

impl Frame<'_> {
    pub fn value(&self, linter: Linter, code: &Code) -> Option<Value> {
        let mut interpreter = linter.interpreter().with_arguments(self.arguments.clone());
        interpreter.value(code).ok()
    }

    /// The [`representative`] of its value.
    pub fn quantity(&self, linter: Linter, code: &Code) -> Option<Quantity> {
        representative(&self.value(linter, code)?)
    }
}

/// A number itself. For a list or a curve, a number with the dimension and unit of its values.
pub fn representative(value: &Value) -> Option<Quantity> {
    match value {
        Value::Number(quantity) => Some(*quantity),
        Value::Curve(signal) => Some(signal.kind),
        Value::List(items) => representative(items.first()?),
        _ => None,
    }
}
