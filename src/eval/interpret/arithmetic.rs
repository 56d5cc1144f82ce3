//! Operators on numbers, lists and points.

use std::sync::Arc;

use super::Interpreter;
use super::collections::map_numbers;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, Topic};
use crate::eval::mismatch::{Meeting, expected};
use crate::eval::noise::SUM_NOISE;
use crate::eval::program::Code;
use crate::eval::value::{Signal, Value};
use crate::phrase::phrase;
use crate::syntax::tree::Operator;
use crate::units::Quantity;

impl Interpreter<'_> {
    pub(super) fn negate(&mut self, value: Value, span: Span) -> Fallible<Value> {
        // `-value` would turn 0 into -0.
        let negated = |number: Quantity| {
            Ok(Quantity {
                value: 0.0 - number.value,
                ..number
            })
        };
        match self.curve_if_function(value, span)? {
            Value::Curve(signal) => Ok(Value::Curve(Signal {
                curve: signal.curve.affine(-1.0, 0.0),
                ..signal
            })),
            value => map_numbers(&value, span, &negated),
        }
    }

    /// Applies an operator to values of any shape.
    pub(super) fn calculate(
        &mut self,
        operation: &Operation,
        left: &Value,
        right: &Value,
    ) -> Fallible<Value> {
        let apply = |left, right| operation.on_numbers(left, right);
        let [left_span, right_span] = operation.operand_spans();
        match (left, right) {
            (Value::Number(left), Value::Number(right)) => apply(*left, *right).map(Value::Number),

            (Value::Curve(_) | Value::Function(_), _)
            | (_, Value::Curve(_) | Value::Function(_)) => {
                let signal = self.calculate_with_curves(operation, left, right)?;
                Ok(Value::Curve(signal))
            }

            (Value::List(_), Value::Number(right)) => {
                map_numbers(left, left_span, &|item| apply(item, *right))
            }
            (Value::Number(left), Value::List(_)) => {
                map_numbers(right, right_span, &|item| apply(*left, item))
            }
            (Value::List(left), Value::List(right)) => self.item_by_item(operation, left, right),

            // Points are vectors: they scale with a number, and add to each other.
            (Value::Point(_), Value::Number(right)) if !operation.is_sum() => {
                map_numbers(left, operation.span, &|part| apply(part, *right))
            }
            (Value::Number(left), Value::Point(_)) if operation.operator == Operator::Multiply => {
                map_numbers(right, operation.span, &|part| apply(*left, part))
            }
            (Value::Point(left), Value::Point(right)) if operation.is_sum() => {
                let x = apply(left[0], right[0])?;
                let y = apply(left[1], right[1])?;
                Ok(Value::Point(Arc::new([x, y])))
            }

            (Value::Number(_), right) => Err(expected("a number", right, right_span).into()),
            (left, _) => Err(expected("a number", left, left_span).into()),
        }
    }

    fn item_by_item(
        &mut self,
        operation: &Operation,
        left: &[Value],
        right: &[Value],
    ) -> Fallible<Value> {
        if left.len() != right.len() {
            let message = phrase!(
                "these lists have {left} and {right} items",
                left = left.len(),
                right = right.len()
            );
            let hint = "lists combine item by item, so they must be equally long";
            return Err(Diagnostic::error(operation.span, message).hint(hint).into());
        }

        self.steps += left.len() as u64;
        let pairs = left.iter().zip(right);
        let items = pairs.map(|(left, right)| self.calculate(operation, left, right));
        items.collect::<Fallible<_>>().map(Value::List)
    }
}

/// A `+`, `-`, `*`, `/` or `^`, at its place in the text.
pub struct Operation<'a> {
    pub operator: Operator,
    pub operands: &'a [Code; 2],
    pub span: Span,
}

impl Operation<'_> {
    /// Whether it adds or subtracts.
    pub fn is_sum(&self) -> bool {
        matches!(self.operator, Operator::Add | Operator::Subtract)
    }

    pub fn operand_spans(&self) -> [Span; 2] {
        [self.operands[0].span, self.operands[1].span]
    }

    pub fn on_numbers(&self, left: Quantity, right: Quantity) -> Fallible<Quantity> {
        let result = match self.operator {
            Operator::Multiply => left.times(right),
            Operator::Divide if right.value == 0.0 => {
                return Err(division_by_zero(self.operands[1].span, "this is 0").into());
            }
            Operator::Divide => left.over(right),
            Operator::Power => Some(self.power(left, right)?),
            Operator::Add | Operator::Subtract => Some(self.sum(left, right)?),
            // No `Operation` is made of these.
            Operator::Range | Operator::And | Operator::Or => return Err(Failure::upstream()),
        };

        let Some(result) = result else {
            let error = Diagnostic::error(self.span, "the powers of this unit are too large");
            return Err(error.hint("check the formula").into());
        };
        finite(result, self.span)
    }

    fn sum(&self, left: Quantity, right: Quantity) -> Fallible<Quantity> {
        let (sum, meeting) = if self.operator == Operator::Subtract {
            (left.value - right.value, Meeting::Difference)
        } else {
            (left.value + right.value, Meeting::Sum)
        };
        let kind = meeting.common_kind(left, right, self.operands.each_ref())?;

        // `0.1 + 0.2 - 0.3` must be exactly 0, so that dividing by it is a division by zero.
        let is_noise = sum.abs() <= SUM_NOISE * left.value.abs();
        Ok(of_kind(kind, if is_noise { 0.0 } else { sum }))
    }

    fn power(&self, base: Quantity, exponent: Quantity) -> Fallible<Quantity> {
        let [base_span, exponent_span] = self.operand_spans();

        if !exponent.dimension.is_dimensionless() && !exponent.fits_anything() {
            let error = expected("a plain number", &exponent.into(), exponent_span);
            let hint = "an exponent has no unit; write a power of ten as in `2e3 N`";
            return Err(error.hint(hint).into());
        }
        if base.value == 0.0 && exponent.value < 0.0 {
            let remark = "this is 0, and its exponent is negative";
            return Err(division_by_zero(base_span, remark).into());
        }
        if base.value < 0.0 && exponent.value.fract() != 0.0 {
            let message = phrase!("{base} is negative, so it has no fractional power", base);
            let hint = "check its sign, or use `abs`";
            return Err(Diagnostic::error(self.span, message).hint(hint).into());
        }

        base.power(exponent.value)
            .ok_or_else(|| self.unit_without_power(base, exponent).into())
    }

    #[cold]
    fn unit_without_power(&self, base: Quantity, exponent: Quantity) -> Diagnostic {
        let message = phrase!(
            "cannot raise {base} to the power {exponent}",
            base = base.dimension.describe(),
            exponent
        );
        let hint = phrase!(
            "in an empirical formula, divide by the unit first: `(x / 1 {unit})^{exponent}`",
            unit = base.unit_code(),
            exponent
        );
        Diagnostic::error(self.span, message)
            .about(Topic::Mismatch)
            .hint(hint)
    }
}

/// A result with the dimension and unit of `kind`. What is made of bare zeros alone stays one, and
/// so still fits anything.
pub fn of_kind(kind: Quantity, value: f64) -> Quantity {
    if kind.fits_anything() {
        kind
    } else {
        kind.with(value)
    }
}

/// Rejects a result that has overflowed.
pub fn finite(result: Quantity, span: Span) -> Fallible<Quantity> {
    if result.value.is_finite() {
        Ok(result)
    } else {
        Err(overflow(span).into())
    }
}

#[cold]
fn overflow(span: Span) -> Diagnostic {
    Diagnostic::error(span, "this is too large to compute")
        .hint("check the sizes and units of its parts")
}

#[cold]
pub fn division_by_zero(divisor: Span, remark: &'static str) -> Diagnostic {
    Diagnostic::error(divisor, "division by zero")
        .label(divisor, remark)
        .hint("change the inputs, or guard it with `if`")
}
