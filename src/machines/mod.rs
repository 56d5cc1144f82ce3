//! The kinds of block. Each is one folder, and one line in the registry.

mod balance;
mod beam;
mod cam;
mod crankshaft;
mod curve;
mod document;
mod driveline;
mod engine;
mod fatigue;
mod flywheel;
mod gears;
mod linkage;
mod literature;
mod material;
mod oscillator;
mod pace;
mod tube;

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::Block;
use crate::eval::schema::Machine;
use crate::numeric::{Curve, common_period};

pub static ALL: &[&Machine] = &[
    &document::MACHINE,
    &material::MACHINE,
    &curve::MACHINE,
    &flywheel::MACHINE,
    &linkage::MACHINE,
    &gears::MACHINE,
    &cam::MACHINE,
    &driveline::MACHINE,
    &oscillator::MACHINE,
    &beam::MACHINE,
    &engine::MACHINE,
    &balance::MACHINE,
    &fatigue::MACHINE,
    &crankshaft::MACHINE,
];

/// The angle after which the curves of a machine all repeat. It is a multiple of `own`.
fn cycle<'a>(block: &Block, own: f64, curves: impl IntoIterator<Item = &'a Curve>) -> Fallible<f64> {
    common_period(own, curves).ok_or_else(|| {
        Diagnostic::error(
            block.span,
            format!("the curves of `{}` have periods that do not repeat together", block.name),
        )
        .hint("give them periods that are multiples of one another, such as 360 deg and 720 deg")
        .into()
    })
}

/// Rejects a field that is not below a limit, if it is given.
fn below(block: &Block, field: &str, limit: f64, what: &str) -> Fallible<()> {
    match block.quantity(field) {
        Some(given) if given.value >= limit => {
            let error = block
                .error(field, format!("`{field}` is {given}, which is not less than {what} of {}", given.with(limit)));
            Err(error.hint(format!("make `{field}` smaller, and check its unit")).into())
        }
        _ => Ok(()),
    }
}

/// Rejects two fields of which only one may be given.
fn exclusive(block: &Block, first: &str, second: &str) -> Fallible<()> {
    if !(block.has(first) && block.has(second)) {
        return Ok(());
    }
    let error = block.error(second, format!("`{}` takes `{first}` or `{second}`, but not both", block.name));
    Err(error.label(block.span_of(first), format!("`{first}` is given here")).hint("remove one of them").into())
}
