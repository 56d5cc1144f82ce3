//! The values that an unknown or a swept name may take.

use super::Interpreter;
use crate::diagnostic::{Diagnostic, Fallible, Span, Topic};
use crate::eval::field::require_rising;
use crate::eval::mismatch::{advice, expected};
use crate::eval::noise::SUM_NOISE;
use crate::eval::program::{Code, Domain};
use crate::eval::value::Value;
use crate::limits;
use crate::numeric::denoised;
use crate::phrase::phrase;
use crate::units::Quantity;

/// A step that misses the end of its range by less than this share of itself lands on it.
const LANDING: f64 = 1e-9;

/// The points of a grid are tidied to nine decimals in SI, which is finer than anyone writes.
const DECIMAL_GRID: f64 = 1e9;

/// A point of a grid is [`denoised`] against this share of the grid's start. One sum has far less
/// noise than the solvers that `denoised` allows for.
const NOISE_SCALE: f64 = 1e-4;

pub enum Choices {
    /// Anything from the first to the second.
    Between([Quantity; 2]),
    /// The items of a list, or the points of a grid.
    Among(Vec<Value>),
}

/// What becomes of the far end of a range, if no whole number of steps leads to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GridEnd {
    /// A last, shorter step leads to it.
    Included,
    LeftOut,
}

impl Interpreter<'_> {
    /// The ends of a rising range.
    pub(in crate::eval) fn range(&mut self, code: &Code) -> Fallible<[Quantity; 2]> {
        let value = self.value(code)?;
        let Value::Range(ends) = &value else {
            let error = expected("a range", &value, code.span);
            return Err(error.hint("write `low .. high`").into());
        };
        require_rising(ends, code.span)?;
        Ok(**ends)
    }

    /// The values of a domain. A grid starts at its range's first end.
    pub fn choices(&mut self, domain: &Domain, end: GridEnd) -> Fallible<Choices> {
        let span = domain.values.span;
        match (self.value(&domain.values)?, &domain.step) {
            (Value::List(items), None) if items.is_empty() => {
                let error = Diagnostic::error(span, "this list is empty");
                Err(error.hint("list the values to try").into())
            }
            (Value::List(items), None) => Ok(Choices::Among(items.to_vec())),
            (Value::List(_), Some(step)) => {
                let error = Diagnostic::error(step.span, "a list takes no `step`");
                Err(error.hint("remove the step").into())
            }

            (Value::Range(ends), None) => {
                require_rising(&ends, span)?;
                Ok(Choices::Between(*ends))
            }
            (Value::Range(ends), Some(step)) => {
                let grid = Grid {
                    first: ends[0],
                    last: ends[1],
                    step: self.quantity(step)?,
                    step_span: step.span,
                };
                grid.values(end).map(Choices::Among)
            }

            (other, _) => {
                let error = expected("a range or a list", &other, span);
                Err(error.hint("write `low .. high` or `[a, b, c]`").into())
            }
        }
    }
}

/// `first .. last step size`, which may rise or fall.
struct Grid {
    first: Quantity,
    last: Quantity,
    step: Quantity,
    step_span: Span,
}

impl Grid {
    fn values(&self, end: GridEnd) -> Fallible<Vec<Value>> {
        let kind = self.kind()?;
        let steps = self.step_count()?;

        let whole_steps = (steps + LANDING).floor();
        let last_index = whole_steps as usize;
        let point = |index: usize| tidy_sum(self.first.value, index as f64 * self.step.value);
        let mut points: Vec<f64> = (0..=last_index).map(point).collect();
        if steps - whole_steps < LANDING {
            points[last_index] = self.last.value;
        } else if end == GridEnd::Included {
            points.push(self.last.value);
        }

        let value_of = |value| Value::Number(Quantity { value, ..kind });
        Ok(points.into_iter().map(value_of).collect())
    }

    /// What its points have in common: their dimension, unit and digits.
    fn kind(&self) -> Fallible<Quantity> {
        let Self { first, step, .. } = *self;
        let kind = first.beside(step).map_err(|why| {
            let message = phrase!(
                "expected {wanted} for the step, found {found}",
                wanted = first.dimension.describe(),
                found = step.dimension.describe()
            );
            let hint = advice(why, step, first.dimension, &first.unit_code());
            let error = Diagnostic::error(self.step_span, message).about(Topic::Mismatch);
            error.hint(hint)
        })?;

        // The points show as results, unless both the start and the step were written out.
        if first.is_written() == step.is_written() {
            Ok(kind)
        } else {
            Ok(kind.as_result())
        }
    }

    /// How many steps lead from end to end. It need not be whole.
    fn step_count(&self) -> Fallible<f64> {
        let Self {
            first,
            last,
            step,
            step_span,
        } = *self;

        let length = last.value - first.value;
        if step.value == 0.0 || length * step.value < 0.0 {
            let message = phrase!(
                "a step of {step} never leads from {first} to {last}",
                step,
                first,
                last
            );
            let hint = "check its sign and the order of the ends";
            return Err(Diagnostic::error(step_span, message).hint(hint).into());
        }

        let steps = length / step.value;
        if steps >= limits::SWEEP_ROWS as f64 {
            let message = phrase!(
                "this step gives more than the limit of {limit} values",
                limit = limits::SWEEP_ROWS
            );
            let hint = "use a larger step";
            return Err(Diagnostic::error(step_span, message).hint(hint).into());
        }
        Ok(steps)
    }
}

/// A sum without the noise that would make 0.05 + 0.01 differ from 0.06, or -0.3 + 3 × 0.1 from 0.
fn tidy_sum(start: f64, distance: f64) -> f64 {
    let sum = denoised(start + distance, NOISE_SCALE * start);
    let decimal = (sum * DECIMAL_GRID).round() / DECIMAL_GRID;
    let noise = SUM_NOISE * start.abs().max(distance.abs());
    if (decimal - sum).abs() <= noise {
        decimal
    } else {
        sum
    }
}
