//! Checks of fields that several kinds make.

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::Block;
use crate::eval::kind::Input;
use crate::numeric::{Curve, common_period};
use crate::phrase::{Phrase, phrase};
use crate::units::Origin;

/// The angle after which the curves of a machine all repeat. It is a multiple of `own_period`.
pub fn cycle<'a>(
    machine: &Block,
    own_period: f64,
    curves: impl IntoIterator<Item = &'a Curve>,
) -> Fallible<f64> {
    common_period(own_period, curves).ok_or_else(|| {
        let message = phrase!(
            "the curves of `{name}` have periods that do not repeat together",
            name = machine.name
        );
        let hint =
            "give them periods that are multiples of one another, such as 360 deg and 720 deg";
        Diagnostic::error(machine.span, message).hint(hint).into()
    })
}

/// Rejects a field whose value is at or above a limit. One that is not given passes. `what` names
/// the limit, as in "the diameter".
pub fn below(input: Input, limit: f64, what: impl Into<Phrase>) -> Fallible<()> {
    let Some(given) = input.quantity().filter(|given| given.value >= limit) else {
        return Ok(());
    };

    let field = input.name();
    let message = phrase!(
        "`{field}` is {given}, which is not less than {what} of {limit}",
        field,
        given,
        what = what.into(),
        limit = given.with(limit),
    );
    let hint = phrase!("make `{field}` smaller, and check its unit", field);
    Err(input.error(message).hint(hint).into())
}

/// Rejects two fields of which only one may be given.
pub fn exclusive(first: Input, second: Input) -> Fallible<()> {
    if !(first.is_given() && second.is_given()) {
        return Ok(());
    }

    let message = phrase!(
        "`{block}` takes `{first}` or `{second}`, but not both",
        block = first.block.name,
        first = first.name(),
        second = second.name(),
    );
    let label = phrase!("`{first}` is given here", first = first.name());
    Err(second
        .error(message)
        .label(first.span(), label)
        .hint("remove one of them")
        .into())
}

/// A warning for a damping ratio of 1 or more that is typed as a bare number, since data sheets
/// give it in per cent. One that is computed, or written with `%`, is meant as it stands.
pub fn damping_in_per_cent(damping_ratio: Input) -> Option<Diagnostic> {
    let ratio = damping_ratio.quantity()?;
    if ratio.origin != Origin::Bare || ratio.value < 1.0 {
        return None;
    }

    let message = phrase!(
        "a damping ratio of {ratio} is at or above critical damping, so `{name}` cannot swing \
         freely",
        ratio,
        name = damping_ratio.block.name,
    );
    let hint = phrase!(
        "for per cent, write `{ratio} %`; if it is that heavily damped, write `{percentage} %`",
        ratio,
        percentage = ratio.with(100.0 * ratio.value),
    );
    Some(damping_ratio.warning(message).hint(hint))
}
