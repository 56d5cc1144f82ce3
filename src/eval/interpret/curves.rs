//! Curves in expressions: reading them and combining them.

use std::f64::consts::TAU;

use super::Interpreter;
use super::arithmetic::{Operation, division_by_zero, of_kind};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::mismatch::{advice, expected};
use crate::eval::program::Code;
use crate::eval::provenance::Provenance;
use crate::eval::schema::Period;
use crate::eval::value::{Signal, Value};
use crate::numeric::{Curve, Sampler, common_period, denoised};
use crate::phrase::phrase;
use crate::syntax::tree::Operator;
use crate::units::measure::ANGLE;
use crate::units::{Mismatch, Quantity};

/// A peak of more than this many times the curve's mean magnitude is a pole.
const POLE_HEIGHT: f64 = 1e7;

/// A value that goes into another curve is [`denoised`] against this share of its own curve's
/// scale. With the whole scale, the step from a small value to 0 would disturb the fit.
const NOISE_SCALE: f64 = 1e-2;

impl Interpreter<'_> {
    /// `curve(angle)`.
    pub(super) fn read_curve(
        &mut self,
        signal: &Signal,
        arguments: &[Value],
        code: &Code,
    ) -> Fallible<Value> {
        let angle = only_angle(arguments, code.span)?;
        let value = signal.curve.at(angle);
        let value = match &mut self.sampling {
            None => denoised(value, signal.curve.scale()),
            Some(sampling) => {
                sampling.note_reading(signal, angle, code);
                value
            }
        };
        Ok(signal.kind.with(value).into())
    }

    /// A function as a curve, and any other value as it is.
    pub(super) fn curve_if_function(&mut self, value: Value, span: Span) -> Fallible<Value> {
        match value {
            Value::Function(function) => {
                self.sample(&function, Period::TURN, span).map(Value::Curve)
            }
            value => Ok(value),
        }
    }

    /// Applies an operator to two values, of which at least one is a curve or a function.
    pub(super) fn calculate_with_curves(
        &mut self,
        operation: &Operation,
        left: &Value,
        right: &Value,
    ) -> Fallible<Signal> {
        use Operator::{Add, Divide, Multiply, Subtract};

        let [left_span, right_span] = operation.operand_spans();
        let operands = [
            self.curve_if_function(left.clone(), left_span)?,
            self.curve_if_function(right.clone(), right_span)?,
        ];

        match (&operands, operation.operator) {
            ([_, Value::Curve(divisor)], Divide) if reaches_zero(&divisor.curve) => {
                Err(division_by_zero(right_span, "this curve reaches 0").into())
            }
            // These have the form `factor * curve + offset`. A number over a curve has not.
            ([Value::Curve(signal), Value::Number(_)], Add | Subtract | Multiply | Divide)
            | ([Value::Number(_), Value::Curve(signal)], Add | Subtract | Multiply) => {
                scaled_or_shifted(signal, operation, &operands)
            }
            _ => {
                let apply = |numbers: &[Quantity]| operation.on_numbers(numbers[0], numbers[1]);
                let mut signal =
                    self.pointwise(&operands, operation.operands, operation.span, apply)?;
                if !operation.is_sum() {
                    signal.provenance = signal.provenance.after_nonlinear_formula();
                }
                Ok(signal)
            }
        }
    }

    /// Applies a formula at every angle to operands that are curves or numbers. Unless the formula
    /// is a sum, the caller applies [`Provenance::after_nonlinear_formula`] to the result.
    pub(super) fn pointwise(
        &mut self,
        operands: &[Value],
        codes: &[Code],
        span: Span,
        formula: impl Fn(&[Quantity]) -> Fallible<Quantity>,
    ) -> Fallible<Signal> {
        let varying = curves_among(operands, codes)?;
        let curves = || varying.iter().map(|operand| operand.curve);
        let period = shared_period(curves(), span)?;

        let mut numbers: Vec<Quantity> = operands
            .iter()
            .map(|value| number_for(value, 0.0))
            .collect();
        let mut kind = None;
        let sampler = Sampler::fine(period).reading(curves());
        let mut fitted = sampler.try_fit(&[0.0], |angle, row| -> Fallible<()> {
            self.steps += 1;
            for operand in &varying {
                numbers[operand.index].value = operand.at(angle);
            }

            // An error at the first angle most likely holds at all of them, and so names none.
            let is_first_angle = kind.is_none();
            let result = match formula(&numbers) {
                Err(failure) if !is_first_angle => return Err(at_angle(failure, angle, span)),
                result => result?,
            };
            row[0] = result.value;
            kind = Some(result);
            Ok(())
        })?;

        let signals = operands.iter().filter_map(Value::as_curve);
        let signal = Signal {
            curve: fitted.remove(0),
            kind: kind.ok_or_else(Failure::upstream)?,
            provenance: Provenance::joined(signals.map(|signal| &signal.provenance)),
        };
        bounded(signal, span)
    }
}

/// The one argument of a curve, in radians.
fn only_angle(arguments: &[Value], span: Span) -> Fallible<f64> {
    let [argument @ Value::Number(angle)] = arguments else {
        let error = Diagnostic::error(span, "a curve is read at one angle");
        return Err(error.hint("write `c(30 deg)`").into());
    };

    match angle.fits(ANGLE.dimension) {
        Ok(()) => Ok(angle.value),
        // A computed ratio may stand for an angle. The author of a bare number meant degrees.
        Err(Mismatch::Angle) if !angle.is_bare() => Ok(angle.value),
        Err(why) => {
            let hint = advice(why, *angle, ANGLE.dimension, "deg");
            Err(expected("an angle", argument, span).hint(hint).into())
        }
    }
}

fn reaches_zero(curve: &Curve) -> bool {
    curve.min() <= 0.0 && curve.max() >= 0.0
}

/// An operation that is linear in its one curve, and so needs no new fit.
fn scaled_or_shifted(
    signal: &Signal,
    operation: &Operation,
    [left, right]: &[Value; 2],
) -> Fallible<Signal> {
    // The results for the values 0 and 1 of the curve settle all others.
    let result_for =
        |value| operation.on_numbers(number_for(left, value), number_for(right, value));
    let at_zero = result_for(0.0)?;
    let at_one = result_for(1.0)?;

    let factor = match (operation.operator, right) {
        (Operator::Multiply | Operator::Divide, _) => at_one.value,
        (Operator::Subtract, Value::Curve(_)) => -1.0,
        _ => 1.0,
    };
    let result = Signal {
        curve: signal.curve.affine(factor, at_zero.value),
        kind: at_one,
        provenance: signal.provenance.clone(),
    };
    bounded(result, operation.span)
}

/// An operand at an angle at which a curve has this value. A number is the same at all angles.
fn number_for(operand: &Value, value_of_curve: f64) -> Quantity {
    match operand {
        Value::Number(number) => *number,
        Value::Curve(signal) => of_kind(signal.kind, value_of_curve),
        // The callers have rejected all else.
        _ => Quantity::plain(value_of_curve),
    }
}

/// A curve among the operands of a formula.
struct CurveOperand<'a> {
    /// Its place among all the operands.
    index: usize,
    curve: &'a Curve,
    noise_scale: f64,
}

impl CurveOperand<'_> {
    fn at(&self, angle: f64) -> f64 {
        denoised(self.curve.at(angle), self.noise_scale)
    }
}

/// The operands that are curves. The others must be numbers.
fn curves_among<'a>(operands: &'a [Value], codes: &[Code]) -> Fallible<Vec<CurveOperand<'a>>> {
    let mut curves = Vec::new();
    for (index, (operand, code)) in operands.iter().zip(codes).enumerate() {
        match operand {
            Value::Curve(Signal { curve, .. }) => curves.push(CurveOperand {
                index,
                curve,
                noise_scale: NOISE_SCALE * curve.scale(),
            }),
            Value::Number(_) => {}
            other => return Err(expected("a curve or a number", other, code.span).into()),
        }
    }
    Ok(curves)
}

/// The angle after which all the curves repeat together.
fn shared_period<'a>(curves: impl Iterator<Item = &'a Curve> + Clone, span: Span) -> Fallible<f64> {
    let varying = curves.clone().filter(|curve| curve.as_constant().is_none());
    let longest = varying.map(Curve::period).reduce(f64::max);
    common_period(longest.unwrap_or(TAU), curves).ok_or_else(|| {
        let error = Diagnostic::error(span, "the periods of these curves do not fit each other");
        let hint = "one must be a small multiple of the other";
        error.hint(hint).into()
    })
}

fn at_angle(failure: Failure, angle: f64, span: Span) -> Failure {
    let remark = phrase!("at {angle}", angle = ANGLE.of(angle));
    failure.map(|error| error.label(span, &remark))
}

/// Rejects a curve with a pole, which shows as a peak far above everything else. Any other is
/// shown in the unit that suits its peak.
pub fn bounded(signal: Signal, span: Span) -> Fallible<Signal> {
    let curve = &signal.curve;
    let peak = curve.worst();

    // The value at the start of each piece is enough for a rough mean.
    let areas = curve
        .pieces()
        .map(|piece| piece.cubic[0].abs() * piece.width);
    let mean_magnitude = areas.sum::<f64>() / curve.period();
    let has_pole = mean_magnitude > 0.0 && peak.value.abs() > POLE_HEIGHT * mean_magnitude;

    if has_pole || !curve.is_finite() {
        let angle = ANGLE.of(peak.angle);
        let message = phrase!("this curve grows without bound near {angle}", angle);
        let hint = "look for a division by something that passes through 0";
        return Err(Diagnostic::error(span, message).hint(hint).into());
    }
    Ok(Signal {
        kind: of_kind(signal.kind, peak.value),
        ..signal
    })
}
