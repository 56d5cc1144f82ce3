//! The functions that every spec has, and how they spread over lists and curves.

mod on_curves;
mod on_numbers;

use super::Interpreter;
use super::collections::map_numbers;
use crate::diagnostic::{Fallible, Span};
use crate::eval::mismatch::expected;
use crate::eval::program::{Builtin, Code};
use crate::eval::value::Value;
use crate::units::Quantity;

/// A builtin function at its place in the text. The resolver has checked its count of arguments.
struct Call<'a> {
    function: Builtin,
    arguments: &'a [Code],
    /// One for each argument.
    values: &'a [Value],
    span: Span,
}

impl Interpreter<'_> {
    pub(super) fn builtin(
        &mut self,
        function: Builtin,
        arguments: &[Code],
        code: &Code,
    ) -> Fallible<Value> {
        let mut values = self.values(arguments)?;
        if let Some(sampling) = &mut self.sampling {
            sampling.note_builtin(function, &values, code);
        }

        // One number is by far the most common case, and needs no look for functions and curves.
        let span = code.span;
        if !matches!(values[..], [Value::Number(_)]) {
            let sampled = |value| self.curve_if_function(value, span);
            values = values.into_iter().map(sampled).collect::<Fallible<_>>()?;
        }

        let call = Call {
            function,
            arguments,
            values: &values,
            span,
        };
        match values[..] {
            [Value::Number(only)] => call.on_numbers(&[only]).map(Value::Number),
            _ => self.spread(&call),
        }
    }

    /// Applies a function to values of any shape.
    fn spread(&mut self, call: &Call) -> Fallible<Value> {
        let values = call.values;
        let has_curve = values.iter().any(|value| matches!(value, Value::Curve(_)));
        match values {
            [curve, order] if call.function == Builtin::Amplitude => {
                call.amplitude(curve, order).map(Value::Number)
            }
            [Value::Curve(signal)] if call.reduces() => call.reduce(signal).map(Value::Number),
            _ if has_curve => {
                let apply = |numbers: &[Quantity]| call.on_numbers(numbers);
                let mut signal = self.pointwise(values, call.arguments, call.span, apply)?;
                signal.provenance = signal.provenance.after_nonlinear_formula();
                Ok(Value::Curve(signal))
            }
            [only] if !call.reduces() => {
                let apply = |number| call.on_numbers(&[number]);
                map_numbers(only, call.arguments[0].span, &apply)
            }
            _ => {
                let numbers = call.numbers()?;
                self.steps += numbers.len() as u64;
                call.on_numbers(&numbers).map(Value::Number)
            }
        }
    }
}

impl Call<'_> {
    /// Whether it makes one value of any number of them.
    fn reduces(&self) -> bool {
        self.function.arity().is_none()
    }

    /// The numbers of all the arguments. Only a function that reduces looks into lists.
    fn numbers(&self) -> Fallible<Vec<Quantity>> {
        let mut numbers = Vec::new();
        for (value, code) in self.values.iter().zip(self.arguments) {
            if let Value::Number(number) = value {
                numbers.push(*number);
            } else if self.reduces()
                && let Some(items) = value.quantities()
            {
                numbers.extend(items);
            } else {
                return Err(expected("a number", value, code.span).into());
            }
        }
        Ok(numbers)
    }

    /// The argument that gave the number at this index. A list gives several numbers.
    fn argument_of(&self, index: usize) -> &Code {
        let mut numbers_so_far = 0;
        let position = self.values.iter().position(|value| {
            numbers_so_far += value.quantities().map_or(1, |items| items.len());
            index < numbers_so_far
        });
        &self.arguments[position.unwrap_or(0)]
    }
}
