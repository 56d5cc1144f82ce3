//! Curves in expressions: reading them and combining them.

use std::f64::consts::TAU;

use super::Interpreter;
use super::arithmetic::{division_by_zero, scalar};
use super::mismatch::{advice, expected};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::program::Code;
use crate::eval::provenance::Provenance;
use crate::eval::schema::Period;
use crate::eval::value::{Signal, Value};
use crate::numeric::{Curve, Sampler, common_period, denoised};
use crate::syntax::tree::Operator;
use crate::units::measure::ANGLE;
use crate::units::{Mismatch, Quantity};

impl Interpreter<'_> {
    /// `curve(angle)`.
    pub(super) fn read_curve(
        &mut self,
        signal: &Signal,
        arguments: &[Value],
        code: &Code,
    ) -> Fallible<Value> {
        let span = code.span;
        let [Value::Number(angle)] = arguments else {
            return Err(Diagnostic::error(span, "a curve is read at one angle")
                .hint("write `c(30 deg)`")
                .into());
        };
        match angle.fits(ANGLE.dimension) {
            Err(Mismatch::Angle) if !angle.is_bare() => {}
            fit => fit.map_err(|why| {
                expected("an angle", &arguments[0], span).hint(advice(
                    why,
                    *angle,
                    ANGLE.dimension,
                    "deg",
                ))
            })?,
        }
        let value = signal.curve.at(angle.value);
        let value = match &mut self.sampling {
            None => denoised(value, signal.curve.scale()),
            Some(sampling) => {
                sampling.note_reading(signal, angle.value, code);
                value
            }
        };
        Ok(signal.kind.with(value).into())
    }

    pub(super) fn curve_if_function(&mut self, value: Value, span: Span) -> Fallible<Value> {
        match value {
            Value::Function(function) => {
                self.sample(&function, Period::TURN, span).map(Value::Curve)
            }
            value => Ok(value),
        }
    }

    pub(super) fn curve_arithmetic(
        &mut self,
        operator: Operator,
        [a, b]: [Value; 2],
        codes: &[Code; 2],
        span: Span,
    ) -> Fallible<Value> {
        let values = [
            self.curve_if_function(a, codes[0].span)?,
            self.curve_if_function(b, codes[1].span)?,
        ];
        let apply = |a, b| scalar(operator, a, b, codes, span);
        match (&values, operator) {
            ([_, Value::Curve(divisor)], Operator::Divide)
                if divisor.curve.min() <= 0.0 && divisor.curve.max() >= 0.0 =>
            {
                Err(division_by_zero(codes[1].span, "this curve reaches 0").into())
            }
            (
                [Value::Curve(_), Value::Number(_)],
                Operator::Add | Operator::Subtract | Operator::Multiply | Operator::Divide,
            )
            | (
                [Value::Number(_), Value::Curve(_)],
                Operator::Add | Operator::Subtract | Operator::Multiply,
            ) => {
                // The result is linear in the curve, so its values for 0 and 1 settle it.
                let with = |x: f64| apply(number_or(&values[0], x), number_or(&values[1], x));
                let (offset, kind) = (with(0.0)?.value, with(1.0)?);
                let (factor, curve) = match (&values, operator) {
                    (
                        [Value::Curve(signal), _] | [_, Value::Curve(signal)],
                        Operator::Multiply | Operator::Divide,
                    ) => (kind.value, signal),
                    ([_, Value::Curve(signal)], Operator::Subtract) => (-1.0, signal),
                    ([Value::Curve(signal), _] | [_, Value::Curve(signal)], _) => (1.0, signal),
                    _ => return Err(Failure::upstream()),
                };
                let provenance = curve.provenance.clone();
                bounded(
                    Signal {
                        curve: curve.curve.affine(factor, offset),
                        kind,
                        provenance,
                    },
                    span,
                )
                .map(Value::Curve)
            }
            _ => {
                let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
                self.pointwise(&values, codes, span, is_sum, |numbers| {
                    apply(numbers[0], numbers[1])
                })
            }
        }
    }

    /// Applies a function at every angle to values that are curves or numbers.
    pub(super) fn pointwise(
        &mut self,
        values: &[Value],
        codes: &[Code],
        span: Span,
        is_sum: bool,
        f: impl Fn(&[Quantity]) -> Fallible<Quantity>,
    ) -> Fallible<Value> {
        let mut curves = Vec::new();
        for (index, (value, code)) in values.iter().zip(codes).enumerate() {
            match value {
                Value::Curve(signal) => curves.push((index, &signal.curve, signal.curve.scale())),
                Value::Number(_) => {}
                other => Err(expected("a curve or a number", other, code.span))?,
            }
        }
        let read = || curves.iter().map(|&(_, curve, _)| curve);
        let longest = read()
            .filter(|curve| curve.as_constant().is_none())
            .map(Curve::period)
            .reduce(f64::max);
        let period = common_period(longest.unwrap_or(TAU), read()).ok_or_else(|| {
            Diagnostic::error(span, "the periods of these curves do not fit each other")
                .hint("one must be a small multiple of the other")
        })?;
        let mut numbers: Vec<Quantity> = values.iter().map(|value| number_or(value, 0.0)).collect();
        let mut kind = None;
        let fitted = Sampler::fine(period)
            .reading(read())
            .try_fit(&[0.0], |angle, row| {
                self.steps += 1;
                curves.iter().for_each(|&(index, curve, scale)| {
                    numbers[index].value = denoised(curve.at(angle), 1e-2 * scale)
                });
                let at_angle =
                    |error: Diagnostic| error.label(span, format!("at {}", ANGLE.of(angle)));
                let result = f(&numbers).map_err(|failure| {
                    if kind.is_some() {
                        failure.map(at_angle)
                    } else {
                        failure
                    }
                })?;
                (row[0], kind) = (result.value, Some(result));
                Ok::<_, Failure>(())
            });
        let curve = fitted?.remove(0);
        let signals = values.iter().filter_map(|value| {
            if let Value::Curve(signal) = value {
                Some(signal)
            } else {
                None
            }
        });
        let provenance = Provenance::joined(signals.map(|signal| &signal.provenance));
        let provenance = if is_sum {
            provenance
        } else {
            provenance.distorted()
        };
        bounded(
            Signal {
                curve,
                kind: kind.ok_or_else(Failure::upstream)?,
                provenance,
            },
            span,
        )
        .map(Value::Curve)
    }
}

/// A number as it is, or the value `x` of a curve.
fn number_or(value: &Value, x: f64) -> Quantity {
    match value {
        Value::Curve(signal) if signal.kind.fits_anything() => signal.kind,
        Value::Curve(signal) => signal.kind.with(x),
        other => other.as_quantity().unwrap_or(Quantity::plain(x)),
    }
}

/// Rejects a curve with a pole, which shows as a peak far above everything else.
pub(super) fn bounded(
    Signal {
        curve,
        kind,
        provenance,
    }: Signal,
    span: Span,
) -> Fallible<Signal> {
    let worst = curve.worst();
    let typical: f64 = curve
        .pieces()
        .map(|piece| piece.cubic[0].abs() * piece.width)
        .sum::<f64>()
        / curve.period();
    if !curve.is_finite() || (typical > 0.0 && worst.value.abs() > 1e7 * typical) {
        Err(Diagnostic::error(
            span,
            format!(
                "this curve grows without bound near {}",
                ANGLE.of(worst.angle)
            ),
        )
        .hint("look for a division by something that passes through 0"))?;
    }
    Ok(Signal {
        curve,
        kind: if kind.fits_anything() {
            kind
        } else {
            kind.with(worst.value)
        },
        provenance,
    })
}

/// Rejects a curve that leaves out an infinite peak, where its peaks count.
pub fn require_bound(signal: &Signal, span: Span) -> Fallible<()> {
    let Some(impulse) = signal.provenance.impulse() else {
        return Ok(());
    };
    Err(Diagnostic::error(
        span,
        format!("this has no bound, because {}", impulse.cause),
    )
    .hint(&impulse.cure)
    .into())
}
