//! Errors for values of the wrong type or dimension.

use crate::diagnostic::{Diagnostic, Failure, Span};
use crate::eval::program::Code;
use crate::eval::value::Value;
use crate::units::{Dimension, Mismatch, Quantity};

/// The error for a value of the wrong type.
pub fn expected(wanted: impl Into<crate::phrase::Phrase>, found: &Value, span: Span) -> Diagnostic {
    let wanted = wanted.into();
    let hint = match found {
        Value::Curve(_) => {
            "reduce it with `max`, `min`, `mean` or `rms`, or read it at an angle, as in `c(30 deg)`".into()
        }
        Value::List(_) => "pick an item, as in `list[1]`, or reduce it with `max`, `min` or `sum`".into(),
        Value::Function(_) => "call it, as in `f(30 deg)`".into(),
        Value::Block(block) => {
            format!(
                "`{0}` is a block here, and nested blocks win over `let`s; read a value of it, as in `{0}.name`",
                block.name
            )
        }
        Value::Text(_) => "a number has no quotes".into(),
        _ => format!("write {wanted} here"),
    };
    Diagnostic::error(
        span,
        format!("expected {wanted}, found {}", found.describe()),
    )
    .hint(hint)
}

/// What to do when `found` stands where a quantity of another dimension, usually given in `unit`, belongs.
pub fn advice(why: Mismatch, found: Quantity, wanted: Dimension, unit: &str) -> String {
    match why {
        Mismatch::Rate if wanted.carries_angle() => {
            "say what the rate counts: `* 1 rad` for radians, as with `sqrt(k / m)`, `v / r` and `P / M`, or `* 1 rev` for \
             turns or cycles, as with `1 / T`, `v / (pi * d)`, a root that is divided by 2π, and any formula that its source \
             gives in hertz or rpm".into()
        }
        Mismatch::Rate => "a speed carries an angle; say what to count with `/ 1 rev` or `/ 1 rad`".into(),
        Mismatch::Angle if !wanted.carries_angle() => "to use an angle as a number, divide it by `1 rad`, or by `1 rev` to count its turns".into(),
        Mismatch::Angle if found.is_bare() => format!("give the unit: `{0} deg`, `{0} rad` or `{0} rev`", found.number(found.digits())),
        Mismatch::Angle => "say what the number counts: `* 1 rad`, as for an arc over a radius or an angle times a ratio, or `* 1 deg`".into(),
        Mismatch::Dimension if found.is_bare() => format!("give the unit, as in `{} {unit}`", found.number(found.digits())),
        Mismatch::Dimension if wanted.is_plain() => "it takes no unit".into(),
        Mismatch::Dimension => match wanted.over(found.dimension) {
            Some(factor) if factor.same_base(Dimension::new(0, 1, -2)) => {
                "a factor of gravity is missing; the force units are `N`, `kgf`, `kp` and `lbf`".into()
            }
            _ => format!("the unit should be like `{unit}`, but it is `{}`", found.dimension.si_code()).replace("but it is ``", "but there is none"),
        },
    }
}

/// The error for two quantities that should be alike. The message has a `{}` for each.
pub fn between(
    message: &str,
    why: Mismatch,
    quantities: [Quantity; 2],
    codes: [&Code; 2],
) -> Failure {
    let [a, b] = quantities;
    let message = message
        .replacen("{}", &a.dimension.describe().to_string(), 1)
        .replacen("{}", &b.dimension.describe().to_string(), 1);
    // The advice is for the side that most likely lacks something.
    let blames_first = a.is_bare() || (why != Mismatch::Dimension && b.dimension.carries_angle());
    let (wrong, right) = if blames_first { (a, b) } else { (b, a) };
    let hint = if why == Mismatch::Dimension && right.dimension.is_plain() {
        format!(
            "one side is in `{}` and the other has no unit",
            wrong.unit_code()
        )
    } else {
        advice(why, wrong, right.dimension, &right.unit_code())
    };
    let (first, last) = (
        codes[0].span.min(codes[1].span),
        codes[0].span.max(codes[1].span),
    );
    let error = Diagnostic::error(first.to(last), message).hint(hint);
    error
        .label(codes[0].span, a.dimension.describe())
        .label(codes[1].span, b.dimension.describe())
        .into()
}
