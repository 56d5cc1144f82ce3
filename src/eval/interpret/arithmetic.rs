//! Operators on numbers, lists and points.

use std::sync::Arc;

use super::Interpreter;
use super::mismatch::{advice, between, expected};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::program::Code;
use crate::eval::value::{Signal, Value};
use crate::syntax::tree::{Operator, Relation};
use crate::units::{Origin, Quantity, Unit};

/// The relative difference up to which two values are equal.
pub const TOLERANCE: f64 = 1e-9;

impl Interpreter<'_> {
    pub(super) fn negate(&mut self, value: Value, span: Span) -> Fallible<Value> {
        match self.curve_if_function(value, span)? {
            Value::Curve(signal) => Ok(Value::Curve(Signal {
                curve: signal.curve.affine(-1.0, 0.0),
                ..signal
            })),
            value => each(&value, span, &|quantity| {
                Ok(Quantity {
                    value: 0.0 - quantity.value,
                    ..quantity
                })
            }),
        }
    }

    /// `+`, `-`, `*`, `/` or `^`.
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        a: Value,
        b: Value,
        codes: &[Code; 2],
        span: Span,
    ) -> Fallible<Value> {
        let apply = |a, b| scalar(operator, a, b, codes, span);
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        match (&a, &b) {
            (Value::Number(a), Value::Number(b)) => apply(*a, *b).map(Value::Number),
            (Value::Curve(_) | Value::Function(_), _)
            | (_, Value::Curve(_) | Value::Function(_)) => {
                self.curve_arithmetic(operator, [a, b], codes, span)
            }
            (Value::List(_), Value::Number(b)) => each(&a, codes[0].span, &|a| apply(a, *b)),
            (Value::Number(a), Value::List(_)) => each(&b, codes[1].span, &|b| apply(*a, b)),
            (Value::Point(_), Value::Number(b)) if !is_sum => each(&a, span, &|a| apply(a, *b)),
            (Value::Number(a), Value::Point(_)) if operator == Operator::Multiply => {
                each(&b, span, &|b| apply(*a, b))
            }
            (Value::Point(a), Value::Point(b)) if is_sum => Ok(Value::Point(Arc::new([
                apply(a[0], b[0])?,
                apply(a[1], b[1])?,
            ]))),
            (Value::List(a), Value::List(b)) if a.len() == b.len() => {
                self.steps += a.len() as u64;
                let items = a
                    .iter()
                    .zip(b.iter())
                    .map(|(a, b)| self.binary(operator, a.clone(), b.clone(), codes, span));
                items.collect::<Fallible<_>>().map(Value::List)
            }
            (Value::List(a), Value::List(b)) => {
                let message = format!("these lists have {} and {} items", a.len(), b.len());
                Err(Diagnostic::error(span, message)
                    .hint("lists combine item by item, so they must be equally long")
                    .into())
            }
            (Value::Number(_), other) => Err(expected("a number", other, codes[1].span).into()),
            (other, _) => Err(expected("a number", other, codes[0].span).into()),
        }
    }
}

/// Applies a function to a number, or to each number of a list, point or range.
pub fn each(
    value: &Value,
    span: Span,
    f: &dyn Fn(Quantity) -> Fallible<Quantity>,
) -> Fallible<Value> {
    let pair = |pair: &[Quantity; 2]| Ok::<_, Failure>(Arc::new([f(pair[0])?, f(pair[1])?]));
    match value {
        Value::Number(quantity) => f(*quantity).map(Value::Number),
        Value::List(items) => items
            .iter()
            .map(|item| each(item, span, f))
            .collect::<Fallible<_>>()
            .map(Value::List),
        Value::Point(ends) => pair(ends).map(Value::Point),
        Value::Range(ends) => pair(ends).map(Value::Range),
        other => Err(expected("a number", other, span).into()),
    }
}

pub fn finite(quantity: Quantity, span: Span) -> Fallible<Quantity> {
    if quantity.value.is_finite() {
        return Ok(quantity);
    }
    Err(Diagnostic::error(span, "this is too large to compute")
        .hint("check the sizes and units of its parts")
        .into())
}

pub fn scalar(
    operator: Operator,
    a: Quantity,
    b: Quantity,
    codes: &[Code; 2],
    span: Span,
) -> Fallible<Quantity> {
    let result = match operator {
        Operator::Multiply => a.times(b),
        Operator::Divide if b.value == 0.0 => Err(division_by_zero(codes[1].span, "this is 0"))?,
        Operator::Divide => a.over(b),
        Operator::Power => Some(power(a, b, codes, span)?),
        _ => {
            let (sign, message) = if operator == Operator::Add {
                (1.0, "cannot add {} and {}")
            } else {
                (-1.0, "cannot take the difference of {} and {}")
            };
            let like = a
                .beside(b)
                .map_err(|why| between(message, why, [a, b], codes.each_ref()))?;
            let sum = a.value + sign * b.value;
            // What is left of a cancellation is rounding, and dividing by it must be a division by zero.
            let is_noise = sum.abs() <= 4.0 * f64::EPSILON * a.value.abs();
            Some(if like.fits_anything() {
                like
            } else {
                like.with(if is_noise { 0.0 } else { sum })
            })
        }
    };
    let result = result.ok_or_else(|| {
        Diagnostic::error(span, "the powers of this unit are too large").hint("check the formula")
    })?;
    finite(result, span)
}

pub fn division_by_zero(divisor: Span, remark: &str) -> Diagnostic {
    Diagnostic::error(divisor, "division by zero")
        .label(divisor, remark)
        .hint("change the inputs, or guard it with `if`")
}

fn power(base: Quantity, exponent: Quantity, codes: &[Code; 2], span: Span) -> Fallible<Quantity> {
    if !exponent.dimension.is_dimensionless() && !exponent.fits_anything() {
        Err(expected("a plain number", &exponent.into(), codes[1].span)
            .hint("an exponent has no unit; write a power of ten as in `2e3 N`"))?;
    }
    if base.value == 0.0 && exponent.value < 0.0 {
        Err(division_by_zero(
            codes[0].span,
            "this is 0, and its exponent is negative",
        ))?;
    }
    if base.value < 0.0 && exponent.value.fract() != 0.0 {
        Err(Diagnostic::error(
            span,
            format!("{base} is negative, so it has no fractional power"),
        )
        .hint("check its sign, or use `abs`"))?;
    }
    base.power(exponent.value).ok_or_else(|| {
        Diagnostic::error(
            span,
            format!(
                "cannot raise {} to the power {exponent}",
                base.dimension.describe()
            ),
        )
        .hint(format!(
            "in an empirical formula, divide by the unit first: `(x / 1 {})^{exponent}`",
            base.unit_code()
        ))
        .into()
    })
}

/// Whether a relation holds. Unless `is_exact`, numbers within the tolerance are equal.
pub fn holds(
    a: &Value,
    relation: Relation,
    b: &Value,
    codes: [&Code; 2],
    is_exact: bool,
) -> Fallible<bool> {
    let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
    let (is_equal, is_less) = match (a, b) {
        (Value::Number(a), Value::Number(b)) => {
            a.beside(*b)
                .map_err(|why| between("cannot compare {} with {}", why, [*a, *b], codes))?;
            let tolerance = if is_exact {
                0.0
            } else {
                TOLERANCE * a.value.abs().max(b.value.abs())
            };
            ((a.value - b.value).abs() <= tolerance, a.value < b.value)
        }
        (Value::Bool(a), Value::Bool(b)) if is_equality => (a == b, false),
        (Value::Text(a), Value::Text(b)) if is_equality => (a == b, false),
        (Value::Block(a), Value::Block(b)) if is_equality => (a.id == b.id, false),
        (Value::Number(_), other) => Err(expected("a number", other, codes[1].span))?,
        (Value::Bool(_) | Value::Text(_), other) if is_equality => {
            Err(expected(&a.describe(), other, codes[1].span))?
        }
        (other, _) => Err(expected("a number", other, codes[0].span))?,
    };
    Ok(match relation {
        Relation::Equal => is_equal,
        Relation::NotEqual => !is_equal,
        Relation::Less => is_less && !is_equal,
        Relation::AtMost => is_less || is_equal,
        Relation::Greater => !is_less && !is_equal,
        Relation::AtLeast => !is_less || is_equal,
    })
}

/// The quantity, which takes its dimension from `like` if it is a bare 0.
fn adopting(quantity: Quantity, like: Quantity) -> Quantity {
    if quantity.fits_anything() {
        Quantity { value: 0.0, ..like }
    } else {
        quantity
    }
}

/// The two numbers of a point or range.
pub fn alike(a: &Value, b: &Value, codes: &[Code; 2]) -> Fallible<Arc<[Quantity; 2]>> {
    let number = |value: &Value, code: &Code| {
        value
            .as_quantity()
            .ok_or_else(|| Failure::from(expected("a number", value, code.span)))
    };
    let (a, b) = (number(a, &codes[0])?, number(b, &codes[1])?);
    let like = a.beside(b).map_err(|why| {
        between(
            "expected two of a kind, found {} and {}",
            why,
            [a, b],
            codes.each_ref(),
        )
    })?;
    Ok(Arc::new([adopting(a, like), adopting(b, like)]))
}

/// A list, whose items are all of one type and dimension.
pub fn list(mut values: Vec<Value>, codes: &[Code]) -> Fallible<Value> {
    let Some(model) = values
        .iter()
        .position(|value| !value.as_quantity().is_some_and(Quantity::fits_anything))
    else {
        return Ok(Value::List(values.into()));
    };
    let first = values[model].clone();
    for (value, code) in values.iter_mut().zip(codes) {
        match (&first, &*value) {
            (Value::Number(like), Value::Number(item)) => {
                let mixed = |why| {
                    between(
                        "this list mixes {} and {}",
                        why,
                        [*like, *item],
                        [&codes[model], code],
                    )
                };
                *value = adopting(*item, like.beside(*item).map_err(mixed)?).into();
            }
            (_, Value::List(_)) => Err(Diagnostic::error(code.span, "a list cannot hold lists")
                .hint("give each list a name, or use points"))?,
            (a, b) if std::mem::discriminant(a) == std::mem::discriminant(b) => {}
            (_, other) => Err(expected(&first.describe(), other, code.span)
                .hint("the items of a list are all of one kind"))?,
        }
    }
    Ok(Value::List(values.into()))
}

/// A list or point followed by a unit.
pub fn with_unit(value: &Value, unit: Unit, span: Span) -> Fallible<Value> {
    each(value, span, &|number| {
        if !number.dimension.is_plain() {
            Err(
                Diagnostic::error(span, format!("{number} has a unit already"))
                    .hint("give the unit inside the brackets or after them"),
            )?;
        }
        let is_written = matches!(number.origin, Origin::Bare | Origin::Zero);
        let quantity = Quantity::written(number.value, Some(unit));
        finite(
            if is_written {
                quantity
            } else {
                quantity.with(quantity.value)
            },
            span,
        )
    })
}

/// `value -> unit`.
pub fn convert(value: &Value, unit: Unit, span: Span) -> Fallible<Value> {
    let show = |quantity: Quantity| {
        quantity.shown_in(unit).map_err(|why| {
            let message = format!(
                "cannot show {} in `{}`",
                quantity.dimension.describe(),
                unit.code()
            );
            Failure::from(Diagnostic::error(span, message).hint(advice(
                why,
                quantity,
                unit.dimension(),
                &unit.code(),
            )))
        })
    };
    match value {
        Value::Curve(signal) => Ok(Value::Curve(Signal {
            kind: show(signal.kind)?,
            ..signal.clone()
        })),
        value => each(value, span, &show),
    }
}
