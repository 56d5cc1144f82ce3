//! Checks a field's value against its declaration.

use std::sync::Arc;

use super::interpret::{advice, expected, require_bound};
use super::schema::{Absent, Field, Shape};
use super::value::{Signal, Value, article};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::limits;
use crate::phrase::{Phrase, did_you_mean, phrase, quoted};
use crate::units::measure::{ANGLE, NUMBER};
use crate::units::{Mismatch, Origin, Quantity};

/// The value of a field that was left out, if it has one.
pub fn default(field: &Field) -> Option<Value> {
    match field.absent {
        Absent::Error | Absent::Allowed => None,
        Absent::Number(0.0) if field.alternative.is_some() => {
            Some(Quantity::written(0.0, None).into())
        }
        // The unit is chosen when it is shown, since most defaults never are.
        Absent::Number(value) => Some(
            Quantity {
                origin: Origin::Written,
                ..Quantity::computed(value, field.measure.dimension)
            }
            .into(),
        ),
        Absent::Bool(truth) => Some(Value::Bool(truth)),
        Absent::Choice(word) => Some(Value::Text(word.into())),
    }
}

/// What a field takes, as in "a torque, as a curve or a constant".
pub fn describe(field: &Field) -> Phrase {
    let measures = [field.measure].into_iter().chain(field.alternative);
    let quantity = crate::phrase::listed(measures.map(|measure| Phrase::from(measure.name)), "or");
    let one_of = |kinds: &[&str]| {
        phrase!(
            "{a} {kinds}",
            a = Phrase::from(article(kinds[0])),
            kinds = quoted(kinds, "or")
        )
    };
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
        Shape::Reference(kinds) => phrase!("the name of {block}", block = one_of(kinds)),
        Shape::References(kinds) => phrase!("a list of names, each {block}", block = one_of(kinds)),
        Shape::Custom(description) => description.into(),
    }
}

pub fn unknown_choice(word: &str, choices: &[&str], span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("`{word}` is not one of the choices"))
        .hint(format!("the choices are {}", quoted(choices, "and")))
        .maybe_hint(did_you_mean(word, choices.iter().copied()))
}

/// The value as the field's kind will see it. A function stays one until its block knows the period.
pub fn check(field: &Field, value: Value, span: Span) -> Fallible<Value> {
    let number = |quantity: Quantity| -> Fallible<Quantity> {
        let quantity = measured(field, quantity, span)?;
        within(field, quantity, String::new(), span).map(|()| quantity)
    };
    let is_of = |kinds: &[&str], value: &Value| matches!(value, Value::Block(block) if kinds.contains(&block.kind));
    match (field.shape, &value) {
        (Shape::Scalar | Shape::Curve, Value::Number(quantity)) => {
            number(*quantity).map(Value::Number)
        }
        (Shape::Whole, Value::Number(quantity))
            if (quantity.value - quantity.value.round()).abs() < 1e-9 =>
        {
            number(Quantity {
                value: quantity.value.round(),
                ..*quantity
            })
            .map(Value::Number)
        }
        (Shape::Curve, Value::Curve(signal)) => curve(field, signal, span).map(Value::Curve),
        (Shape::Point, Value::Point(pair)) => {
            Ok(Value::Point(Arc::new([number(pair[0])?, number(pair[1])?])))
        }
        (Shape::Range, Value::Range(pair)) => {
            rising(pair, span)?;
            Ok(Value::Range(Arc::new([number(pair[0])?, number(pair[1])?])))
        }
        (Shape::List, Value::List(_)) if value.quantities().is_some() => value
            .quantities()
            .into_iter()
            .flatten()
            .map(|item| number(item).map(Value::Number))
            .collect::<Fallible<_>>()
            .map(Value::List),
        (Shape::Choice(choices), Value::Text(word)) if !choices.contains(&&**word) => {
            Err(unknown_choice(word, choices, span).into())
        }
        (Shape::Reference(kinds), _) if is_of(kinds, &value) => Ok(value),
        (Shape::References(kinds), Value::List(items)) => {
            match items.iter().find(|item| !is_of(kinds, item)) {
                Some(item) => Err(wrong(field, item, span)),
                None => Ok(value),
            }
        }
        (Shape::Curve, Value::Function(_))
        | (Shape::Bool, Value::Bool(_))
        | (Shape::Text | Shape::Choice(_), Value::Text(_))
        | (Shape::Custom(_), _) => Ok(value),
        _ => Err(wrong(field, &value, span)),
    }
}

fn wrong(field: &Field, value: &Value, span: Span) -> Failure {
    let error = expected(&describe(field), value, span);
    match (field.shape, value) {
        (Shape::Text, _) => error.hint("put the text in double quotes"),
        (Shape::Whole, Value::Number(found)) => {
            Diagnostic::error(span, format!("expected a whole number, found {found}"))
                .hint("round it")
        }
        (Shape::Reference(_) | Shape::References(_), Value::Text(_)) => {
            error.hint("write the name without quotes")
        }
        (Shape::Scalar | Shape::Whole | Shape::Curve, _) => error,
        _ => error.hint(format!("`{}`: {}", field.name, field.help)),
    }
    .into()
}

/// Rejects a range that does not rise.
pub fn rising([low, high]: &[Quantity; 2], span: Span) -> Fallible<()> {
    if low.value < high.value {
        return Ok(());
    }
    Err(
        Diagnostic::error(span, format!("the range from {low} to {high} is empty"))
            .hint("write the lower end first")
            .into(),
    )
}

fn curve(field: &Field, signal: &Signal, span: Span) -> Fallible<Signal> {
    let kind = measured(field, signal.kind, span)?;
    require_bound(signal, span)?;
    if field.valid != super::schema::Valid::ANY {
        let (low, high) = signal.curve.extremes();
        for extreme in [low, high] {
            within(
                field,
                kind.with(extreme.value),
                format!(" at {}", ANGLE.of(extreme.angle)),
                span,
            )?;
        }
    }
    Ok(Signal {
        kind,
        ..signal.clone()
    })
}

/// The quantity, with the dimension of the field.
fn measured(field: &Field, quantity: Quantity, span: Span) -> Fallible<Quantity> {
    let mut why = Mismatch::Dimension;
    for measure in [field.measure].into_iter().chain(field.alternative) {
        let quantity = quantity.read_as(measure.dimension);
        match quantity.fits(measure.dimension) {
            Ok(()) if quantity.fits_anything() && field.alternative.is_some() => {
                return Ok(quantity);
            }
            Ok(()) if quantity.fits_anything() => return Ok(measure.exactly(0.0)),
            Ok(()) if quantity.unit.is_some() || measure == NUMBER => return Ok(quantity),
            Ok(()) => return Ok(measure.of(quantity.value)),
            Err(Mismatch::Dimension) => {}
            Err(other) => why = other,
        }
    }
    let wanted = if why == Mismatch::Angle && field.alternative == Some(ANGLE) {
        ANGLE
    } else {
        field.measure
    };
    let found = if quantity.is_bare() {
        Phrase::from("a bare number")
    } else {
        quantity.dimension.describe().into()
    };
    let message = format!(
        "expected {}, found {found}",
        describe(&Field {
            shape: Shape::Scalar,
            ..*field
        })
    );
    Err(Diagnostic::error(span, message)
        .hint(advice(
            why,
            quantity,
            wanted.dimension,
            &wanted.unit_for(0.0).code(),
        ))
        .into())
}

fn within(field: &Field, quantity: Quantity, place: String, span: Span) -> Fallible<()> {
    let ([least, most], size) = (limits::FIELD_MAGNITUDES, quantity.value.abs());
    // A size that may be 0 may be rounding noise too.
    if size > most || (quantity.value > 0.0 && size < least && !field.valid.contains(0.0)) {
        let message = format!(
            "`{}` is {quantity}, which is outside the limits of {least:e} and {most:e} in SI",
            field.name
        );
        Err(Diagnostic::error(span, message).hint("check the value and its unit"))?;
    }
    if field.valid.contains(quantity.value) {
        return Ok(());
    }
    let message = format!(
        "`{}` must be {}, but is {quantity}{place}",
        field.name,
        field.valid.describe(field.measure)
    );
    Err(Diagnostic::error(span, message)
        .hint(format!(
            "check the value and its unit\n`{}`: {}",
            field.name, field.help
        ))
        .into())
}
