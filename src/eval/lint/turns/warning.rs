//! The words for a miscounted turn.

use super::fault::{Cause, Fault};
use super::formula::Formula;
use super::rewrite::Rewritten;
use crate::diagnostic::{Diagnostic, Span, Topic};
use crate::eval::lint::Linter;
use crate::eval::program::{Builtin, Code};
use crate::phrase::{Phrase, listed, phrase};
use crate::units::{Digits, Quantity};

/// The warning for the formula at `span`.
pub fn miscounted_turn(formula: &Formula, fault: &Fault, span: Span) -> Diagnostic {
    let topic = match fault.cause {
        // The other messages say "this", so the report has to quote the formula beside them.
        Cause::DividedByTwoPi => Topic::General,
        _ => Topic::MarkedText,
    };

    let cure = cure(formula, fault);
    let hint = match alternative(formula, fault) {
        Some(alternative) => phrase!("{cure}\n{alternative}", cure, alternative),
        None => cure,
    };
    Diagnostic::warning(span, message(formula, fault))
        .hint(hint)
        .about(topic)
}

fn message(formula: &Formula, fault: &Fault) -> Phrase {
    let converting_numbers: Vec<Quantity> = formula
        .factors()
        .filter(|factor| fault.conversion(factor).is_some())
        .map(|factor| factor.quantity)
        .collect();

    match fault.cause {
        Cause::ExtraTwoPi if converting_numbers.is_empty() => {
            "this has a π of its own, but a speed or an angle already contains the 2π of each turn"
                .into()
        }
        Cause::ExtraTwoPi | Cause::Conversion => phrase!(
            "this converts units with {numbers}, but units convert by themselves",
            numbers = listed(converting_numbers, "and")
        ),
        Cause::DividedByTwoPi => {
            "dividing by 2π makes no turns of a speed or an angle, and only makes it smaller".into()
        }
        Cause::PerRadian => {
            "this counts an amount for each radian of the turning, and not for each turn".into()
        }
        Cause::TimeOfRadian => {
            "this is the time of a radian, and not that of a turn or a cycle".into()
        }
        Cause::RadiansAsTurns => {
            "this rate counts radians, and `1 rev` makes it 2π times too large".into()
        }
        Cause::TurnsAsRadians => "this counts turns or cycles, but is taken as radians".into(),
    }
}

/// The product as it should be written, with its value if it has only one.
fn cure(formula: &Formula, fault: &Fault) -> Phrase {
    let rewritten = Rewritten::of(formula.product, fault);
    let code = rewritten.code();
    match rewritten.value(formula.purpose.unit) {
        Some(value) => phrase!(
            "write `{code}`, which is {value}",
            code,
            value = Phrase::rounded(value, Digits::RESULT)
        ),
        None => phrase!("write `{code}`", code),
    }
}

/// What to write if the product is meant as it stands, so that the warning goes away.
fn alternative(formula: &Formula, fault: &Fault) -> Option<Phrase> {
    let has_conversions = !fault.conversions.is_empty();
    let advice = match fault.cause {
        Cause::PerRadian | Cause::TimeOfRadian if !has_conversions => {
            "if it is meant for each radian, write `1 rad` in place of that `1 rev`"
        }
        Cause::TurnsAsRadians if formula.dimension().is_plain() => {
            "if it counts radians, write `* 1 rad`"
        }
        Cause::Conversion | Cause::ExtraTwoPi | Cause::DividedByTwoPi if has_conversions => {
            "if the number is a ratio, give it a name with `let`"
        }
        _ => return None,
    };
    Some(advice.into())
}

pub fn logarithm_of_angle(linter: Linter, logarithm: Builtin, angle: &Code) -> Diagnostic {
    let message = phrase!(
        "`{logarithm}` takes this angle as a number of radians",
        logarithm = logarithm.name()
    );
    let hint = phrase!(
        "to count its turns, write `({angle}) / 1 rev`; for radians, divide by `1 rad`",
        angle = linter.sources.excerpt(angle.span)
    );
    Diagnostic::warning(angle.span, message).hint(hint)
}
