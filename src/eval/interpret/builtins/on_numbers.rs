//! What each builtin function does to numbers.

use super::Call;
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::eval::interpret::arithmetic::{division_by_zero, finite, of_kind};
use crate::eval::mismatch::{Meeting, expected};
use crate::eval::noise::as_on_paper;
use crate::eval::program::Builtin;
use crate::numeric::{denoised, peak};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::ANGLE;
use crate::units::{Dimension, Quantity};

/// How far rounding may carry a sine or a cosine beyond 1.
const SINE_OVERSHOOT: f64 = 1e-12;

/// The error of an angle that was converted from degrees, as a share of it.
const ANGLE_NOISE: f64 = 2.0 * f64::EPSILON;

/// A sum is [`denoised`] against this share of its largest term. It has far less noise than the
/// solvers that `denoised` allows for.
const SUM_NOISE_SCALE: f64 = 1e-5;

impl Call<'_> {
    pub(super) fn on_numbers(&self, numbers: &[Quantity]) -> Fallible<Quantity> {
        let Some(&first) = numbers.first() else {
            return Err(self.no_values());
        };
        let plain = Quantity::plain;
        let angle = |radians| Quantity::computed(radians, ANGLE.dimension);
        let values = || numbers.iter().map(|number| number.value);
        let count = numbers.len() as f64;
        let of_common_kind = |value| self.common_kind(numbers).map(|kind| of_kind(kind, value));

        let result = match self.function {
            Builtin::Abs => of_kind(first, first.value.abs()),
            Builtin::Sign if first.value == 0.0 => plain(0.0),
            Builtin::Sign => plain(first.value.signum()),
            Builtin::Sqrt => self.square_root(first)?,

            Builtin::Exp => plain(libm::exp(self.ratio(first)?)),
            Builtin::Ln => plain(libm::log(self.positive(first)?)),
            Builtin::Log10 => plain(libm::log10(self.positive(first)?)),
            Builtin::Sinh => plain(libm::sinh(self.ratio(first)?)),
            Builtin::Cosh => plain(libm::cosh(self.ratio(first)?)),
            Builtin::Tanh => plain(libm::tanh(self.ratio(first)?)),

            Builtin::Sin => plain(circular(libm::sin, self.radians(first)?)),
            Builtin::Cos => plain(circular(libm::cos, self.radians(first)?)),
            Builtin::Tan => plain(self.tangent(first)?),
            Builtin::Asin => angle(libm::asin(self.within_one(first)?)),
            Builtin::Acos => angle(libm::acos(self.within_one(first)?)),
            Builtin::Atan => angle(libm::atan(self.ratio(first)?)),
            Builtin::Atan2 => {
                self.common_kind(numbers)?;
                angle(libm::atan2(first.value, numbers[1].value))
            }

            Builtin::Floor => plain(as_on_paper(self.countable(first)?).floor()),
            Builtin::Ceil => plain(as_on_paper(self.countable(first)?).ceil()),
            Builtin::Round => plain(round_as_on_paper(self.countable(first)?)),
            Builtin::Mod => {
                let kind = self.common_kind(numbers)?;
                of_kind(kind, self.remainder(first.value, numbers[1].value)?)
            }

            Builtin::Min => of_common_kind(values().fold(f64::INFINITY, f64::min))?,
            Builtin::Max => of_common_kind(values().fold(f64::NEG_INFINITY, f64::max))?,
            Builtin::Sum => of_common_kind(sum(values()))?,
            Builtin::Mean => of_common_kind(sum(values()) / count)?,
            Builtin::Hypot => of_common_kind(values().fold(0.0, libm::hypot))?,
            Builtin::Rms => of_common_kind(values().fold(0.0, libm::hypot) / count.sqrt())?,

            // A constant has no harmonics.
            Builtin::Amplitude => first.with(0.0),
        };
        finite(result, self.span)
    }

    fn square_root(&self, argument: Quantity) -> Fallible<Quantity> {
        if argument.value < 0.0 {
            return Err(self.needs("a value that is not negative", argument));
        }
        let root = argument.power(0.5);
        root.ok_or_else(|| self.needs("a unit that has a root", argument))
    }

    fn tangent(&self, argument: Quantity) -> Fallible<f64> {
        let angle = self.radians(argument)?;
        if circular(libm::cos, angle) == 0.0 {
            return Err(self.needs("an angle that is no right angle", argument));
        }
        Ok(circular(libm::tan, angle))
    }

    /// From 0 up to the magnitude of the divisor.
    fn remainder(&self, dividend: f64, divisor: f64) -> Fallible<f64> {
        if divisor == 0.0 {
            return Err(division_by_zero(self.arguments[1].span, "this is 0").into());
        }

        // Whole numbers hold no rounding, however large they are.
        let is_exact = dividend.fract() == 0.0 && divisor.fract() == 0.0;
        let divides_on_paper = !is_exact && as_on_paper(dividend / divisor).fract() == 0.0;

        let rest = dividend.rem_euclid(divisor);
        if divides_on_paper || rest == divisor.abs() {
            Ok(0.0)
        } else {
            Ok(rest)
        }
    }

    /// The kind of quantity that all the numbers share. There is at least one.
    fn common_kind(&self, numbers: &[Quantity]) -> Fallible<Quantity> {
        let mut kind = numbers[0];
        for (index, &number) in numbers.iter().enumerate().skip(1) {
            kind = kind.beside(number).map_err(|why| {
                let codes = [self.argument_of(0), self.argument_of(index)];
                Meeting::Arguments.error(why, [kind, number], codes)
            })?;
        }
        Ok(kind)
    }

    /// An argument without a dimension. An angle counts as its radians.
    fn ratio(&self, argument: Quantity) -> Fallible<f64> {
        self.dimensionless(argument, "a plain number")
    }

    fn radians(&self, argument: Quantity) -> Fallible<f64> {
        self.dimensionless(argument, "an angle")
    }

    fn dimensionless(&self, argument: Quantity, wanted: &'static str) -> Fallible<f64> {
        if argument.fits_anything() || argument.dimension.is_dimensionless() {
            Ok(argument.value)
        } else {
            Err(self.wrong_dimension(argument, wanted))
        }
    }

    /// An argument to round. An angle is none, since nobody counts whole radians.
    fn countable(&self, argument: Quantity) -> Fallible<f64> {
        if !argument.fits_anything() && argument.read_as(Dimension::NONE).dimension.is_angle() {
            return Err(self.wrong_dimension(argument, "a plain number"));
        }
        self.ratio(argument)
    }

    fn positive(&self, argument: Quantity) -> Fallible<f64> {
        let value = self.ratio(argument)?;
        if value <= 0.0 {
            return Err(self.needs("a positive number", argument));
        }
        Ok(value)
    }

    fn within_one(&self, argument: Quantity) -> Fallible<f64> {
        let value = self.ratio(argument)?;
        if value.abs() > 1.0 + SINE_OVERSHOOT {
            return Err(self.needs("a number from -1 to 1", argument));
        }
        Ok(value.clamp(-1.0, 1.0))
    }

    #[cold]
    fn no_values(&self) -> Failure {
        let name = self.function.name();
        let message = phrase!("`{name}` needs at least one value", name);
        let hint = "the list is empty";
        Diagnostic::error(self.span, message).hint(hint).into()
    }

    /// The error for an argument at which the function has no value.
    #[cold]
    fn needs(&self, wanted: &'static str, argument: Quantity) -> Failure {
        let message = phrase!(
            "`{name}` needs {wanted}, but has {argument}",
            name = self.function.name(),
            wanted = Phrase::from(wanted),
            argument
        );
        let hint = "check the inputs, or guard it with `if`";
        Diagnostic::error(self.span, message).hint(hint).into()
    }

    #[cold]
    fn wrong_dimension(&self, argument: Quantity, wanted: &'static str) -> Failure {
        let hint = if argument.dimension.is_angle() {
            "say what to count: divide by `1 rev` for turns, or by `1 deg` for degrees".into()
        } else {
            phrase!(
                "divide by a unit or a reference value first, as in `x / 1 {unit}`",
                unit = argument.unit_code()
            )
        };
        let error = expected(wanted, &argument.into(), self.arguments[0].span);
        error.hint(hint).into()
    }
}

/// A sine, cosine or tangent. An angle in degrees is rounded on its way to radians, so
/// `sin(180 deg)` would miss 0.
fn circular(function: impl Fn(f64) -> f64, angle: f64) -> f64 {
    let value = function(angle);
    if value.abs() < ANGLE_NOISE * angle.abs() {
        0.0
    } else {
        value
    }
}

/// Noise must not decide on which side of a half a number falls.
fn round_as_on_paper(number: f64) -> f64 {
    let halves = as_on_paper(2.0 * number);
    (halves / 2.0).round()
}

/// Terms that cancel give exactly 0.
fn sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = peak(terms.clone());
    denoised(terms.sum(), SUM_NOISE_SCALE * largest)
}
