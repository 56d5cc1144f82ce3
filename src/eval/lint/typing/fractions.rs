//! A `/` that was meant as the bar of a fraction, as in `3/8 in` and `m^1/2`.

use std::ops::{Range, RangeInclusive};

use super::literal::{literal, number_and_unit};
use crate::diagnostic::{Diagnostic, Span, Topic};
use crate::eval::lint::Linter;
use crate::eval::program::{Code, Op};
use crate::phrase::phrase;
use crate::syntax::tree::Operator;
use crate::units::measure::TIME;
use crate::units::{Quantity, Unit};

/// The denominators of everyday fractions, and of those of an inch.
const COMMON_DENOMINATORS: [f64; 8] = [2.0, 3.0, 4.0, 6.0, 8.0, 16.0, 32.0, 64.0];

/// A number that was converted to SI and back differs from the one that was typed by less.
const CONVERSION_NOISE: f64 = 1e-9;

/// `1/2 Hz` to `1/8 Hz` are fractions, while `1/50 Hz` is a period, which is judged with the turns.
const FRACTIONS_OF_A_RATE: Range<f64> = 1.5..8.5;

/// The denominators that the fractional power of a unit is likely to have.
const LIKELY_ROOTS: RangeInclusive<f64> = 2.0..=5.0;

/// What stands on the two sides of a `/`.
pub struct Fraction<'a> {
    linter: Linter<'a>,
    pub above: &'a Code,
    below: &'a Code,
    /// Whether the `/` has no spaces round it.
    is_tight: bool,
}

impl<'a> Fraction<'a> {
    /// Absent if a bracket touches the `/`, since brackets say what is meant.
    pub fn of(linter: Linter<'a>, [dividend, below]: &'a [Code; 2]) -> Option<Self> {
        let above = last_operand(dividend);
        let between = linter.text(Span {
            start: above.span.end,
            end: below.span.start,
            ..below.span
        });
        if between.contains(['(', ')']) {
            return None;
        }
        Some(Self {
            linter,
            above,
            below,
            is_tight: !between.contains(char::is_whitespace),
        })
    }

    fn span(&self) -> Span {
        self.above.span.to(self.below.span)
    }

    /// Catches `3/8 in`, where the unit belongs to the 8.
    pub fn before_a_unit(&self) -> Option<Diagnostic> {
        let divisor = literal(self.below)?;
        if !self.is_share_of_unit(divisor, divisor.unit?) {
            return None;
        }

        let numerator = self.linter.text(self.above.span);
        let written = self.linter.text(self.below.span);
        let (denominator, unit) = number_and_unit(written);
        let meant = match self.above.op {
            // No unit can follow `pi`.
            Op::Pi => format!("{numerator} / {denominator} * 1 {unit}"),
            _ => format!("{numerator} {unit} / {denominator}"),
        };

        let message = phrase!(
            "this divides by {quantity}, because the unit belongs to the {denominator}",
            quantity = divisor.dimension.describe(),
            denominator
        );
        let hint = phrase!(
            "for a fraction of the unit, write `{meant}`; to divide by it, write \
             `{numerator} / ({written})`",
            meant,
            numerator,
            written
        );
        Some(
            Diagnostic::warning(self.span(), message)
                .hint(hint)
                .about(Topic::MarkedText),
        )
    }

    /// Whether a share of the divisor's unit is more likely meant than a division by it.
    fn is_share_of_unit(&self, divisor: Quantity, unit: Unit) -> bool {
        let denominator = divisor.value / unit.scale();

        // `pi/2 rad` is an angle, but `pi / 180 deg` is a conversion.
        if matches!(self.above.op, Op::Pi) {
            return divisor.dimension.is_angle() && denominator != 1.0 && !unit.has_factor("deg");
        }

        let Some(numerator) = literal(self.above).filter(|number| number.is_bare()) else {
            return false;
        };
        if divisor.dimension.is_rate() {
            let is_a_period = numerator.value == 1.0 && !FRACTIONS_OF_A_RATE.contains(&denominator);
            return self.is_tight && !is_a_period;
        }
        if self.is_tight || unit == Unit::known("in") {
            return denominator != 1.0;
        }

        // With spaces it is a fraction only if it looks like a common one, as `1 / 2 mm` does, and
        // is no frequency from a period, as `1 / 4 s` is.
        let is_common = COMMON_DENOMINATORS
            .iter()
            .any(|common| (denominator - common).abs() < CONVERSION_NOISE);
        let is_proper = numerator.value.fract() == 0.0 && numerator.value < denominator;
        is_common && is_proper && divisor.dimension != TIME.dimension
    }

    /// Catches `50 MPa*m^1/2` and `x^1/2`, where the power ends before the `/`.
    pub fn in_an_exponent(&self) -> Option<Diagnostic> {
        let power = self.as_power()?;
        if !power.is_likely_meant(self.is_tight) {
            return None;
        }

        let meant = power.code()?;
        let numerator = power.numerator.to_string();
        let denominator = power.denominator.to_string();
        let message = phrase!(
            "the power is {numerator}, and the whole is then divided by {denominator}",
            numerator,
            denominator
        );
        let hint = phrase!(
            "for the power {numerator}/{denominator}, write `{meant}`; to divide, put what is \
             divided in brackets",
            numerator,
            denominator,
            meant
        );
        Some(Diagnostic::warning(self.span(), message).hint(hint))
    }

    /// Absent unless it reads `base^number/whole number`.
    fn as_power(&self) -> Option<FractionalPower<'a>> {
        let denominator = literal(self.below)?;
        if !denominator.is_bare() || denominator.value.fract() != 0.0 {
            return None;
        }
        let raises = match self.above.op {
            Op::Binary(Operator::Power, _) => Raised::Value,
            Op::WithUnit(..) => Raised::Unit,
            _ if literal(self.above).is_some() => Raised::Unit,
            _ => return None,
        };

        let (base, exponent) = self.linter.text(self.above.span).rsplit_once('^')?;
        Some(FractionalPower {
            base,
            raises,
            numerator: exponent.trim().replace(['−', '–'], "-").parse().ok()?,
            denominator: denominator.value,
        })
    }
}

/// What stands just before the next operator.
fn last_operand(code: &Code) -> &Code {
    match &code.op {
        Op::Binary(Operator::Multiply, operands) => last_operand(&operands[1]),
        Op::Negate(inner) => last_operand(inner),
        _ => code,
    }
}

/// `base^numerator/denominator`, as it reads on paper.
struct FractionalPower<'a> {
    /// All the text before the `^`.
    base: &'a str,
    raises: Raised,
    numerator: f64,
    denominator: f64,
}

/// What a `^` applies to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Raised {
    /// The last factor of a unit, as in `50 MPa*m^1/2`.
    Unit,
    Value,
}

impl FractionalPower<'_> {
    /// `d^2/4` and `h^3/12` mean what they say, so only a few fractions count.
    fn is_likely_meant(&self, is_tight: bool) -> bool {
        // No one raises to the power 1 on purpose.
        if self.numerator == 1.0 {
            return true;
        }

        // The life of a roller bearing goes with the power 10/3.
        let is_of_a_roller_bearing = self.numerator == 10.0 && self.denominator == 3.0;
        is_tight && (is_of_a_roller_bearing || (self.raises == Raised::Unit && self.is_simple()))
    }

    /// Whether it is a fraction with a small denominator, in its lowest terms.
    fn is_simple(&self) -> bool {
        let both_divide_by =
            |divisor: f64| self.numerator % divisor == 0.0 && self.denominator % divisor == 0.0;
        LIKELY_ROOTS.contains(&self.denominator)
            && self.numerator.fract() == 0.0
            && !both_divide_by(self.denominator)
            && !both_divide_by(2.0)
    }

    /// As a spec has to spell it.
    fn code(&self) -> Option<String> {
        let base = self.base;
        let exponent = format!("({} / {})", self.numerator, self.denominator);
        if self.raises == Raised::Value {
            return Some(format!("{base}^{exponent}"));
        }
        if self.denominator == 2.0 {
            return Some(format!("{base}^{}", self.numerator / 2.0));
        }

        // A unit has only whole and half powers, so its last factor becomes a value of its own.
        let is_joint = |character| character == ' ' || Unit::OPERATORS.contains(&character);
        let (head, last) = base.split_at(base.rfind(is_joint)?);
        let operator = if last.starts_with('/') { '/' } else { '*' };
        let unit = last.trim_start_matches(is_joint);
        Some(format!("{head} {operator} (1 {unit})^{exponent}"))
    }
}
