//! Checks a field's value against its declaration.

use std::sync::Arc;

use super::mismatch::{advice, expected, expected_but_found};
use super::noise::is_whole;
use super::schema::{Absent, Field, Shape, Valid};
use super::value::{Signal, Value, article};
use crate::diagnostic::{Diagnostic, Fallible, Span, Topic};
use crate::limits;
use crate::phrase::{Argument, Phrase, did_you_mean, listed, phrase, quoted};
use crate::units::measure::{ANGLE, NUMBER};
use crate::units::{Measure, Mismatch, Origin, Quantity};

/// The value of a field that was left out, if it has one.
pub fn default(field: &Field) -> Option<Value> {
    match field.absent {
        Absent::Error | Absent::Allowed => None,
        // A bare 0 fits either of the field's quantities.
        Absent::Number(0.0) if field.alternative.is_some() => {
            Some(Quantity::written(0.0, None).into())
        }
        // The unit is chosen when it is shown, since most defaults never are.
        Absent::Number(value) => Some(Value::Number(Quantity {
            origin: Origin::Written,
            ..Quantity::computed(value, field.measure.dimension)
        })),
        Absent::Bool(truth) => Some(Value::Bool(truth)),
        Absent::Choice(word) => Some(Value::Text(word.into())),
    }
}

/// What a field takes, as in "a torque, as a curve or a constant".
pub fn describe(field: &Field) -> Phrase {
    let quantity = describe_quantity(field);
    match field.shape {
        Shape::Scalar => quantity,
        Shape::Whole => "a whole number".into(),
        Shape::Curve => phrase!("{quantity}, as a curve or a constant", quantity),
        Shape::Point => phrase!("a point `(x, y)`, each {quantity}", quantity),
        Shape::Range => phrase!("a range `low .. high`, each {quantity}", quantity),
        Shape::List => phrase!("a list, each {quantity}", quantity),
        Shape::Bool => "`true` or `false`".into(),
        Shape::Text => "a string".into(),
        Shape::Choice(choices) => quoted(choices, "or"),
        Shape::Reference(kinds) => phrase!("the name of {kind}", kind = one_of(kinds)),
        Shape::References(kinds) => phrase!("a list of names, each {kind}", kind = one_of(kinds)),
        Shape::Custom(description) => description.into(),
    }
}

/// As in "a length or an angle".
fn describe_quantity(field: &Field) -> Phrase {
    let names = measures(field).map(|measure| Phrase::from(measure.name));
    listed(names, "or")
}

/// As in "a `joint` or `pivot`".
fn one_of(kinds: &[&str]) -> Phrase {
    let article = article(kinds[0]);
    phrase!("{article} {kinds}", article, kinds = quoted(kinds, "or"))
}

/// The one or two quantities that a field may be.
fn measures(field: &Field) -> impl Iterator<Item = Measure> {
    std::iter::once(field.measure).chain(field.alternative)
}

pub(super) fn unknown_choice(word: &str, choices: &[&str], span: Span) -> Diagnostic {
    let hint = did_you_mean(word, choices.iter().copied())
        .unwrap_or_else(|| phrase!("the choices are {all}", all = quoted(choices, "and")));
    Diagnostic::error(span, phrase!("`{word}` is not one of the choices", word)).hint(hint)
}

/// Rejects a range that does not rise.
pub(super) fn require_rising([low, high]: &[Quantity; 2], span: Span) -> Fallible<()> {
    if low.value < high.value {
        return Ok(());
    }
    let message = phrase!("the range from {low} to {high} is empty", low, high);
    let hint = "write the lower end first";
    Err(Diagnostic::error(span, message).hint(hint).into())
}

/// The value as the field's kind will see it. A function stays one until its block knows the
/// period.
pub(super) fn check(field: &Field, value: Value, span: Span) -> Fallible<Value> {
    Checker { field, span }.value(value)
}

struct Checker<'a> {
    field: &'a Field,
    /// Where the value was written.
    span: Span,
}

impl Checker<'_> {
    fn value(&self, value: Value) -> Fallible<Value> {
        match (self.field.shape, &value) {
            (Shape::Scalar | Shape::Curve, Value::Number(number)) => {
                self.number(*number).map(Value::Number)
            }
            (Shape::Whole, Value::Number(number)) if is_whole(number.value) => {
                let rounded = Quantity {
                    value: number.value.round(),
                    ..*number
                };
                self.number(rounded).map(Value::Number)
            }
            (Shape::Curve, Value::Curve(signal)) => self.curve(signal).map(Value::Curve),
            (Shape::Point, Value::Point(pair)) => self.pair(pair).map(Value::Point),
            (Shape::Range, Value::Range(ends)) => {
                require_rising(ends, self.span)?;
                self.pair(ends).map(Value::Range)
            }
            (Shape::List, Value::List(_)) => self.list(&value),
            (Shape::Choice(choices), Value::Text(word)) if !choices.contains(&word.as_ref()) => {
                Err(unknown_choice(word, choices, self.span).into())
            }
            (Shape::Reference(kinds), _) => {
                self.require_block(kinds, &value)?;
                Ok(value)
            }
            (Shape::References(kinds), Value::List(items)) => {
                for item in items.iter() {
                    self.require_block(kinds, item)?;
                }
                Ok(value)
            }
            (Shape::Curve, Value::Function(_))
            | (Shape::Bool, Value::Bool(_))
            | (Shape::Text | Shape::Choice(_), Value::Text(_))
            | (Shape::Custom(_), _) => Ok(value),
            _ => Err(self.wrong_shape(&value).into()),
        }
    }

    fn number(&self, number: Quantity) -> Fallible<Quantity> {
        let number = self.measured(number)?;
        self.require_valid(number, None)?;
        Ok(number)
    }

    fn pair(&self, &[first, second]: &[Quantity; 2]) -> Fallible<Arc<[Quantity; 2]>> {
        Ok(Arc::new([self.number(first)?, self.number(second)?]))
    }

    fn list(&self, list: &Value) -> Fallible<Value> {
        let Some(numbers) = list.quantities() else {
            return Err(self.wrong_shape(list).into());
        };
        let checked = |number| self.number(number).map(Value::Number);
        let items = numbers.into_iter().map(checked).collect::<Fallible<_>>()?;
        Ok(Value::List(items))
    }

    fn curve(&self, signal: &Signal) -> Fallible<Signal> {
        let kind = self.measured(signal.kind)?;
        signal.require_no_impulse(self.span)?;

        if self.field.valid != Valid::ANY {
            let (lowest, highest) = signal.curve.extremes();
            for extreme in [lowest, highest] {
                self.require_valid(kind.with(extreme.value), Some(extreme.angle))?;
            }
        }
        Ok(Signal {
            kind,
            ..signal.clone()
        })
    }

    fn require_block(&self, kinds: &[&str], value: &Value) -> Fallible<()> {
        match value {
            Value::Block(block) if kinds.contains(&block.kind) => Ok(()),
            _ => Err(self.wrong_shape(value).into()),
        }
    }

    /// The number as one of the quantities that the field may be.
    fn measured(&self, number: Quantity) -> Fallible<Quantity> {
        // A missing angle is the more telling fault, so it is kept over a wrong dimension.
        let mut why = Mismatch::Dimension;
        for measure in measures(self.field) {
            let candidate = number.read_as(measure.dimension);
            match candidate.fits(measure.dimension) {
                Ok(()) => return Ok(self.with_unit_of(measure, candidate)),
                Err(Mismatch::Dimension) => {}
                Err(other) => why = other,
            }
        }
        Err(self.wrong_dimension(why, number).into())
    }

    /// Gives the measure's unit to a number that fits it and has none of its own.
    fn with_unit_of(&self, measure: Measure, number: Quantity) -> Quantity {
        if number.fits_anything() {
            // A bare 0 does not decide between two quantities.
            return match self.field.alternative {
                Some(_) => number,
                None => measure.exactly(0.0),
            };
        }

        if number.unit.is_some() || measure == NUMBER {
            number
        } else {
            measure.of(number.value)
        }
    }

    /// Rejects a number outside the field's range. For a curve, `angle` is where it has that value.
    fn require_valid(&self, number: Quantity, angle: Option<f64>) -> Fallible<()> {
        self.require_computable(number)?;
        if self.field.valid.contains(number.value) {
            return Ok(());
        }

        let found = match angle {
            Some(angle) => phrase!("{number} at {angle}", number, angle = ANGLE.of(angle)),
            None => number.into(),
        };
        let message = phrase!(
            "`{name}` must be {valid}, but is {found}",
            name = self.field.name,
            valid = self.field.valid.describe(self.field.measure),
            found
        );
        let hint = phrase!("check the value and its unit\n{help}", help = self.help());
        Err(Diagnostic::error(self.span, message).hint(hint).into())
    }

    /// Rejects a number that is too large or too small for any field.
    fn require_computable(&self, number: Quantity) -> Fallible<()> {
        let [least, most] = limits::FIELD_MAGNITUDES;
        let is_huge = number.value.abs() > most;
        let is_tiny = number.value > 0.0 && number.value < least;

        // In a field that may be 0, a tiny number is allowed: it may be a 0 with rounding noise.
        if is_huge || (is_tiny && !self.field.valid.contains(0.0)) {
            let message = phrase!(
                "`{name}` is {number}, which is outside the limits of {least} and {most} in SI",
                name = self.field.name,
                number,
                least = NUMBER.exactly(least),
                most = NUMBER.exactly(most)
            );
            let hint = "check the value and its unit";
            return Err(Diagnostic::error(self.span, message).hint(hint).into());
        }
        Ok(())
    }

    fn wrong_shape(&self, value: &Value) -> Diagnostic {
        let shape = self.field.shape;

        // The lint adds a hint about misread units to a `Topic::Mismatch`. No unit is to blame for
        // a wrong flag, choice or name.
        let topic = match shape {
            Shape::Bool | Shape::Choice(_) | Shape::Reference(_) => Topic::General,
            _ => Topic::Mismatch,
        };
        let error = expected(describe(self.field), value, self.span).about(topic);

        match (shape, value) {
            (Shape::Text, _) => error.hint("put the text in double quotes"),
            (Shape::Whole, Value::Number(found)) => {
                expected_but_found("a whole number", *found, self.span).hint("round it")
            }
            (Shape::Reference(_) | Shape::References(_), Value::Text(_)) => {
                error.hint("write the name without quotes")
            }
            // The usual hint says how to make a number of the value.
            (Shape::Scalar | Shape::Whole | Shape::Curve, _) => error,
            _ => error.hint(self.help()),
        }
    }

    fn wrong_dimension(&self, why: Mismatch, number: Quantity) -> Diagnostic {
        let found = if number.is_bare() {
            "a bare number".into()
        } else {
            number.dimension.describe().to_phrase()
        };

        // If the field may be an angle, and an angle is all that the number lacks, suggest that.
        let meant = if why == Mismatch::Angle && self.field.alternative == Some(ANGLE) {
            ANGLE
        } else {
            self.field.measure
        };
        let hint = advice(why, number, meant.dimension, &meant.unit_for(0.0).code());
        expected_but_found(describe_quantity(self.field), found, self.span).hint(hint)
    }

    fn help(&self) -> Phrase {
        let help = Phrase::from(self.field.help);
        phrase!("`{name}`: {help}", name = self.field.name, help)
    }
}
