//! Errors for values of the wrong type or dimension.

use super::program::Code;
use super::value::Value;
use crate::diagnostic::{Diagnostic, Fallible, Span, Topic};
use crate::phrase::{Form, Phrase, phrase};
use crate::units::{Dimension, Mismatch, Quantity};

const ACCELERATION: Dimension = Dimension::new(0, 1, -2);

/// The error for a value of the wrong type. `wanted` is as in "a number".
#[cold]
pub fn expected(wanted: impl Into<Phrase>, found: &Value, span: Span) -> Diagnostic {
    let wanted: Phrase = wanted.into();
    let hint = match found {
        Value::Curve(_) => "reduce it with `max`, `min`, `mean` or `rms`, or read it at an angle, \
                            as in `c(30 deg)`"
            .into(),
        Value::List(_) => {
            "pick an item, as in `list[1]`, or reduce it with `max`, `min` or `sum`".into()
        }
        Value::Function(_) => "call it, as in `f(30 deg)`".into(),
        Value::Block(block) => phrase!(
            "`{name}` is a block here, and nested blocks win over `let`s; read a value of it, as \
             in `{name}.name`",
            name = block.name
        ),
        Value::Text(_) => "a number has no quotes".into(),
        _ => phrase!("write {wanted} here", wanted),
    };
    expected_but_found(wanted, found.describe(), span).hint(hint)
}

/// The same error for any description of what was found. The hint is left to the caller.
pub fn expected_but_found(
    wanted: impl Into<Phrase>,
    found: impl Into<Phrase>,
    span: Span,
) -> Diagnostic {
    let message = phrase!(
        "expected {wanted}, found {found}",
        wanted = wanted.into(),
        found = found.into()
    );
    Diagnostic::error(span, message).about(Topic::Mismatch)
}

/// The hint for a quantity `found` in a place that needs the dimension `wanted`. `unit` is a usual
/// unit of that dimension, for the hint to suggest.
pub fn advice(why: Mismatch, found: Quantity, wanted: Dimension, unit: &str) -> Phrase {
    let number = Phrase::figure(found, Form::NumberAlone(found.digits()));
    match why {
        Mismatch::Rate if wanted.carries_angle() => Phrase::from(
            "say what the rate counts: `* 1 rad` for radians, as with `sqrt(k / m)`, `v / r` and \
             `P / M`, or `* 1 rev` for turns or cycles, as with `1 / T`, `v / (pi * d)`, a root \
             that is divided by 2π, and any formula that its source gives in hertz or rpm",
        ),
        Mismatch::Rate => {
            "a speed carries an angle; say what to count with `/ 1 rev` or `/ 1 rad`".into()
        }

        Mismatch::Angle if !wanted.carries_angle() => Phrase::from(
            "to use an angle as a number, divide it by `1 rad`, or by `1 rev` to count its turns",
        ),
        Mismatch::Angle if found.is_bare() => phrase!(
            "give the unit: `{number} deg`, `{number} rad` or `{number} rev`",
            number
        ),
        Mismatch::Angle => Phrase::from(
            "say what the number counts: `* 1 rad`, as for an arc over a radius or an angle times \
             a ratio, or `* 1 deg`",
        ),

        Mismatch::Dimension if found.is_bare() => {
            phrase!("give the unit, as in `{number} {unit}`", number, unit)
        }
        Mismatch::Dimension => advice_on_dimension(found.dimension, wanted, unit),
    }
}

fn advice_on_dimension(found: Dimension, wanted: Dimension, unit: &str) -> Phrase {
    if wanted.is_plain() {
        return "it takes no unit".into();
    }

    // A mass was given for a force, or a mass times a length for a torque.
    let missing_factor = wanted.over(found);
    if missing_factor.is_some_and(|factor| factor.same_base(ACCELERATION)) {
        return "a factor of gravity is missing; the force units are `N`, `kgf`, `kp` and `lbf`"
            .into();
    }

    if found.is_plain() {
        return phrase!("the unit should be like `{unit}`, but there is none", unit);
    }
    phrase!(
        "the unit should be like `{unit}`, but it is `{found}`",
        unit,
        found = found.si_code()
    )
}

/// A place where two quantities meet, and so must be of one kind.
#[derive(Clone, Copy)]
pub enum Meeting {
    Sum,
    Difference,
    Comparison,
    /// The two branches of an `if`.
    Branches,
    /// The two numbers of a point or a range.
    Pair,
    List,
    /// The arguments of a function such as `max`.
    Arguments,
}

impl Meeting {
    /// The kind of quantity that the two have together: see [`Quantity::beside`].
    pub fn common_kind(
        self,
        first: Quantity,
        second: Quantity,
        codes: [&Code; 2],
    ) -> Fallible<Quantity> {
        first
            .beside(second)
            .map_err(|why| self.error(why, [first, second], codes).into())
    }

    /// The error for two quantities that are not of one kind.
    #[cold]
    pub fn error(self, why: Mismatch, quantities: [Quantity; 2], codes: [&Code; 2]) -> Diagnostic {
        let [first, second] = quantities.map(|quantity| quantity.dimension.describe().into());
        let [first_span, second_span] = codes.map(|code| code.span);

        // The first need not stand first in the text: it may be the `else` branch.
        let whole = first_span.min(second_span).to(first_span.max(second_span));
        Diagnostic::error(whole, self.message(&first, &second))
            .about(self.topic())
            .hint(advice_on_pair(why, quantities))
            .label(first_span, first)
            .label(second_span, second)
    }

    fn message(self, a: &Phrase, b: &Phrase) -> Phrase {
        match self {
            Self::Sum => phrase!("cannot add {a} and {b}", a, b),
            Self::Difference => phrase!("cannot take the difference of {a} and {b}", a, b),
            Self::Comparison => phrase!("cannot compare {a} with {b}", a, b),
            Self::Branches => phrase!("the branches of this `if` give {a} and {b}", a, b),
            Self::Pair => phrase!("expected two of a kind, found {a} and {b}", a, b),
            Self::List => phrase!("this list mixes {a} and {b}", a, b),
            Self::Arguments => phrase!("expected values of one kind, found {a} and {b}", a, b),
        }
    }

    fn topic(self) -> Topic {
        match self {
            Self::Sum | Self::Difference | Self::Comparison | Self::Branches | Self::List => {
                Topic::Mismatch
            }
            Self::Pair | Self::Arguments => Topic::General,
        }
    }
}

/// Advice for the one of the two that most likely lacks something.
fn advice_on_pair(why: Mismatch, [first, second]: [Quantity; 2]) -> Phrase {
    let first_lacks_the_angle = why != Mismatch::Dimension && second.dimension.carries_angle();
    let (blamed, model) = if first.is_bare() || first_lacks_the_angle {
        (first, second)
    } else {
        (second, first)
    };

    if why == Mismatch::Dimension && model.dimension.is_plain() {
        let unit = blamed.unit_code();
        return phrase!("one side is in `{unit}` and the other has no unit", unit);
    }
    advice(why, blamed, model.dimension, &model.unit_code())
}
