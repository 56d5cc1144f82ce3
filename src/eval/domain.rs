//! The values that an unknown or a swept name may take.

use super::field::rising;
use super::interpret::{Interpreter, advice, expected};
use super::program::{Code, Domain};
use super::value::Value;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::limits;
use crate::units::Quantity;

pub enum Choices {
    /// Anything from the first to the second.
    Between([Quantity; 2]),
    /// The items of a list, or the points of a grid.
    Among(Vec<Value>),
}

impl Interpreter<'_> {
    /// The ends of a rising range.
    pub(super) fn range(&mut self, code: &Code) -> Fallible<[Quantity; 2]> {
        match self.value(code)? {
            Value::Range(ends) => rising(&ends, code.span).map(|()| *ends),
            other => Err(expected("a range", &other, code.span)
                .hint("write `low .. high`")
                .into()),
        }
    }

    /// A grid starts at its range's first end. If `includes_end`, a last, shorter step leads to the other.
    pub fn choices(&mut self, domain: &Domain, includes_end: bool) -> Fallible<Choices> {
        let span = domain.values.span;
        match (self.value(&domain.values)?, &domain.step) {
            (Value::List(items), None) if items.is_empty() => {
                Err(Diagnostic::error(span, "this list is empty")
                    .hint("list the values to try")
                    .into())
            }
            (Value::List(items), None) => Ok(Choices::Among(items.to_vec())),
            (Value::List(_), Some(step)) => {
                Err(Diagnostic::error(step.span, "a list takes no `step`")
                    .hint("remove the step")
                    .into())
            }
            (Value::Range(ends), None) => rising(&ends, span).map(|()| Choices::Between(*ends)),
            (Value::Range(ends), Some(step)) => {
                self.grid(*ends, step, includes_end).map(Choices::Among)
            }
            (other, _) => Err(expected("a range or a list", &other, span)
                .hint("write `low .. high` or `[a, b, c]`")
                .into()),
        }
    }

    fn grid(
        &mut self,
        [first, last]: [Quantity; 2],
        code: &Code,
        includes_end: bool,
    ) -> Fallible<Vec<Value>> {
        let step = self.quantity(code)?;
        let error =
            |message: String, hint: String| Diagnostic::error(code.span, message).hint(hint);
        let like = first.beside(step).map_err(|why| {
            let message = format!(
                "expected {} for the step, found {}",
                first.dimension.describe(),
                step.dimension.describe()
            );
            error(
                message,
                advice(why, step, first.dimension, &first.unit_code()),
            )
        })?;
        let length = last.value - first.value;
        if step.value == 0.0 || length * step.value < 0.0 {
            Err(error(
                format!("a step of {step} never leads from {first} to {last}"),
                "check its sign and the order of the ends".into(),
            ))?;
        }
        let steps = length / step.value;
        if steps >= limits::SWEEP_ROWS as f64 {
            Err(error(
                format!(
                    "this step gives more than the limit of {} values",
                    limits::SWEEP_ROWS
                ),
                "use a larger step".into(),
            ))?;
        }
        let whole = (steps + 1e-9).floor();
        let mut values: Vec<f64> = (0..=whole as usize)
            .map(|i| tidy(first.value, i as f64 * step.value))
            .collect();
        if steps - whole < 1e-9 {
            values[whole as usize] = last.value;
        } else if includes_end {
            values.push(last.value);
        }
        let origin = if first.digits() == step.digits() {
            like.origin
        } else {
            like.with(0.0).origin
        };
        Ok(values
            .into_iter()
            .map(|value| {
                Quantity {
                    value,
                    origin,
                    ..like
                }
                .into()
            })
            .collect())
    }
}

/// A sum without the noise that would make 0.05 + 0.01 differ from 0.06, or -0.3 + 3 × 0.1 from 0.
fn tidy(start: f64, distance: f64) -> f64 {
    let sum = crate::numeric::denoised(start + distance, 1e-4 * start);
    let decimal = (sum * 1e9).round() / 1e9;
    if (decimal - sum).abs() <= 4.0 * f64::EPSILON * start.abs().max(distance.abs()) {
        decimal
    } else {
        sum
    }
}
