//! The functions that every spec has.

use super::Interpreter;
use super::arithmetic::{TOLERANCE, division_by_zero, each, finite};
use super::curves::require_bound;
use super::mismatch::{between, expected};
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::eval::program::{Builtin, Code};
use crate::eval::value::{Signal, Value};
use crate::limits;
use crate::numeric::denoised;
use crate::units::measure::ANGLE;
use crate::units::{Dimension, Quantity};

impl Interpreter<'_> {
    pub(super) fn builtin(
        &mut self,
        function: Builtin,
        values: Vec<Value>,
        codes: &[Code],
        span: Span,
    ) -> Fallible<Value> {
        let call = Call {
            function,
            codes,
            span,
        };
        if let [Value::Number(only)] = values[..] {
            return call.on_numbers(&[only]).map(Value::Number);
        }
        let values = values
            .into_iter()
            .map(|value| self.curve_if_function(value, span))
            .collect::<Fallible<Vec<_>>>()?;
        let reduces = function.arity().is_none();
        match &values[..] {
            [Value::Curve(signal), Value::Number(order)] if function == Builtin::Amplitude => {
                call.amplitude(signal, *order)
            }
            [Value::Number(constant), Value::Number(_)] if function == Builtin::Amplitude => {
                Ok(constant.with(0.0).into())
            }
            [Value::Curve(_), other] if function == Builtin::Amplitude => {
                Err(expected("an order", other, codes[1].span).into())
            }
            [other, _] if function == Builtin::Amplitude => {
                Err(expected("a curve", other, codes[0].span).into())
            }
            [Value::Curve(signal)] if reduces => call.reduce(signal),
            _ if values.iter().any(|value| matches!(value, Value::Curve(_))) => {
                self.pointwise(&values, codes, span, false, |numbers| {
                    call.on_numbers(numbers)
                })
            }
            [only] if !reduces => each(only, codes[0].span, &|number| call.on_numbers(&[number])),
            _ => {
                let mut numbers = Vec::new();
                for (value, code) in values.iter().zip(codes) {
                    let items = value
                        .as_quantity()
                        .map(|only| vec![only])
                        .or_else(|| value.quantities().filter(|_| reduces));
                    numbers.extend(items.ok_or_else(|| expected("a number", value, code.span))?);
                }
                self.steps += numbers.len() as u64;
                call.on_numbers(&numbers).map(Value::Number)
            }
        }
    }
}

/// How far the rounding of decimals and units may have moved a quotient.
pub(super) fn rounding_noise(value: f64) -> f64 {
    // This leaves room for a difference that has lost five digits, and keeps the fraction of a large number.
    (1e-11 * value.abs()).min(1e-6)
}

/// The whole number that a value is on paper, if only rounding keeps it from that.
fn as_on_paper(value: f64) -> f64 {
    if (value - value.round()).abs() <= rounding_noise(value) {
        value.round()
    } else {
        value
    }
}

/// From 0 up to the magnitude of the divisor.
fn remainder(dividend: f64, divisor: f64) -> f64 {
    let rest = dividend.rem_euclid(divisor);
    // Whole numbers hold no rounding, however large they are.
    let is_exact = dividend.fract() == 0.0 && divisor.fract() == 0.0;
    let divides = !is_exact && as_on_paper(dividend / divisor).fract() == 0.0;
    if divides || rest == divisor.abs() {
        0.0
    } else {
        rest
    }
}

struct Call<'a> {
    function: Builtin,
    codes: &'a [Code],
    span: Span,
}

impl Call<'_> {
    fn error(&self, message: String, hint: &str) -> Diagnostic {
        Diagnostic::error(self.span, format!("`{}` {message}", self.function.name())).hint(hint)
    }

    fn on_numbers(&self, numbers: &[Quantity]) -> Fallible<Quantity> {
        let result = match numbers {
            [] => Err(self.error("needs at least one value".into(), "the list is empty"))?,
            [only] if self.function.arity().is_some() => self.on_one(*only)?,
            _ => self.on_several(numbers)?,
        };
        finite(result, self.span)
    }

    fn on_one(&self, argument: Quantity) -> Fallible<Quantity> {
        let x = argument.value;
        let outside = |needed: &str| {
            self.error(
                format!("needs {needed}, but has {argument}"),
                "check the inputs, or guard it with `if`",
            )
        };
        let keeps_kind = |value| {
            if argument.fits_anything() {
                argument
            } else {
                argument.with(value)
            }
        };
        match self.function {
            Builtin::Abs => return Ok(keeps_kind(x.abs())),
            Builtin::Sign => return Ok(Quantity::plain(if x == 0.0 { 0.0 } else { x.signum() })),
            Builtin::Sqrt if x < 0.0 => Err(outside("a value that is not negative"))?,
            Builtin::Sqrt => {
                return argument
                    .power(0.5)
                    .ok_or_else(|| outside("a unit that has a root").into());
            }
            _ => {}
        }
        let rounds = matches!(
            self.function,
            Builtin::Floor | Builtin::Ceil | Builtin::Round
        );
        if !argument.fits_anything()
            && (!argument.dimension.is_dimensionless()
                || (rounds && argument.read_as(Dimension::NONE).dimension.is_angle()))
        {
            let is_circular = matches!(self.function, Builtin::Sin | Builtin::Cos | Builtin::Tan);
            let hint = if argument.dimension.is_angle() {
                "say what to count: divide by `1 rev` for turns, or by `1 deg` for degrees".into()
            } else {
                format!(
                    "divide by a unit or a reference value first, as in `x / 1 {}`",
                    argument.unit_code()
                )
            };
            Err(expected(
                if is_circular {
                    "an angle"
                } else {
                    "a plain number"
                },
                &argument.into(),
                self.codes[0].span,
            )
            .hint(hint))?;
        }
        // An angle in degrees is rounded on its way to radians, so `sin(180 deg)` would miss 0.
        let circular = |value: f64| {
            if value.abs() < 2.0 * f64::EPSILON * x.abs() {
                0.0
            } else {
                value
            }
        };
        let angle = |value| Quantity::computed(value, ANGLE.dimension);
        Ok(match self.function {
            Builtin::Ln | Builtin::Log10 if x <= 0.0 => Err(outside("a positive number"))?,
            Builtin::Asin | Builtin::Acos if x.abs() > 1.0 + 1e-12 => {
                Err(outside("a number from -1 to 1"))?
            }
            Builtin::Tan if circular(libm::cos(x)) == 0.0 => {
                Err(outside("an angle that is no right angle"))?
            }
            Builtin::Sin => Quantity::plain(circular(libm::sin(x))),
            Builtin::Cos => Quantity::plain(circular(libm::cos(x))),
            Builtin::Tan => Quantity::plain(circular(libm::tan(x))),
            Builtin::Asin => angle(libm::asin(x.clamp(-1.0, 1.0))),
            Builtin::Acos => angle(libm::acos(x.clamp(-1.0, 1.0))),
            Builtin::Atan => angle(libm::atan(x)),
            Builtin::Exp => Quantity::plain(libm::exp(x)),
            Builtin::Ln => Quantity::plain(libm::log(x)),
            Builtin::Log10 => Quantity::plain(libm::log10(x)),
            Builtin::Sinh => Quantity::plain(libm::sinh(x)),
            Builtin::Cosh => Quantity::plain(libm::cosh(x)),
            Builtin::Tanh => Quantity::plain(libm::tanh(x)),
            Builtin::Floor => Quantity::plain(as_on_paper(x).floor()),
            Builtin::Ceil => Quantity::plain(as_on_paper(x).ceil()),
            _ => Quantity::plain((as_on_paper(2.0 * x) / 2.0).round()),
        })
    }

    fn on_several(&self, numbers: &[Quantity]) -> Fallible<Quantity> {
        let last = self.codes.len() - 1;
        let mut like = numbers[0];
        for (i, &number) in numbers.iter().enumerate().skip(1) {
            let mixed = |why| {
                between(
                    "expected values of one kind, found {} and {}",
                    why,
                    [like, number],
                    [&self.codes[0], &self.codes[i.min(last)]],
                )
            };
            like = like.beside(number).map_err(mixed)?;
        }
        let values = numbers.iter().map(|number| number.value);
        let count = numbers.len() as f64;
        let sum = || {
            denoised(
                values.clone().sum(),
                1e-5 * crate::numeric::peak(values.clone()),
            )
        };
        let value = match self.function {
            Builtin::Atan2 => {
                return Ok(Quantity::computed(
                    libm::atan2(numbers[0].value, numbers[1].value),
                    ANGLE.dimension,
                ));
            }
            Builtin::Mod if numbers[1].value == 0.0 => {
                Err(division_by_zero(self.codes[last].span, "this is 0"))?
            }
            Builtin::Mod => remainder(numbers[0].value, numbers[1].value),
            Builtin::Min => values.fold(f64::INFINITY, f64::min),
            Builtin::Max => values.fold(f64::NEG_INFINITY, f64::max),
            Builtin::Sum => sum(),
            Builtin::Mean => sum() / count,
            Builtin::Rms => values.fold(0.0, libm::hypot) / count.sqrt(),
            _ => values.fold(0.0, libm::hypot),
        };
        Ok(if like.fits_anything() {
            like
        } else {
            like.with(value)
        })
    }

    fn reduce(&self, signal @ Signal { curve, kind, .. }: &Signal) -> Fallible<Value> {
        if self.function != Builtin::Mean
            || signal
                .provenance
                .impulse()
                .is_some_and(|impulse| !impulse.cancels_in_the_mean)
        {
            require_bound(signal, self.span)?;
        }
        let value = match self.function {
            Builtin::Min => curve.min(),
            Builtin::Max => curve.max(),
            Builtin::Mean => curve.mean(),
            Builtin::Rms => curve.rms(),
            _ => Err(self.error(
                "does not apply to a single curve".into(),
                "the integral of a curve is `mean(c)` times its period",
            ))?,
        };
        finite(kind.with(value), self.span).map(Value::Number)
    }

    fn amplitude(
        &self,
        signal @ Signal { curve, kind, .. }: &Signal,
        order: Quantity,
    ) -> Fallible<Value> {
        require_bound(signal, self.span)?;
        let at_order =
            |message: String, hint: &str| Diagnostic::error(self.codes[1].span, message).hint(hint);
        if order.fits(Dimension::NONE).is_err() || order.value <= 0.0 || order.value > limits::ORDER
        {
            let message = format!(
                "expected an order above 0 and at most {}, found {order}",
                limits::ORDER
            );
            Err(at_order(
                message,
                "an order counts cycles per shaft revolution; for the constant part use `mean`",
            ))?;
        }
        // An order that does not repeat with the curve is not in it. That is no slip if an engine could have it.
        let repeats_with = |base: f64| {
            ((order.value / base).round() * base - order.value).abs() <= TOLERANCE * order.value
        };
        if !repeats_with(curve.base_order()) && !repeats_with(0.5) {
            let base = Quantity::plain(curve.base_order());
            Err(at_order(
                format!("this curve has no order {order}"),
                &format!("its orders are the multiples of {base}"),
            ))?;
        }
        let amplitude = if repeats_with(curve.base_order()) {
            curve.harmonic(order.value).amplitude()
        } else {
            0.0
        };
        finite(kind.with(amplitude), self.span).map(Value::Number)
    }
}
