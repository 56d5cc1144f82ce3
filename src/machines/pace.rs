//! Checks that a block takes each curve at the speed at which that curve was computed.

use std::ops::RangeInclusive;

use crate::diagnostic::Diagnostic;
use crate::eval::kind::Input;
use crate::eval::{Block, Value};
use crate::phrase::phrase;
use crate::units::measure::SPEED;

/// Speeds within this share count as one. Inertia forces go with the square of the speed, and so
/// differ by up to twice this share.
const SAME_SPEED: f64 = 0.01;

/// A warning for each curve of a machine that holds only at another speed than the one in its
/// `speed` field.
pub fn at_other_speeds(speed: Input) -> Vec<Diagnostic> {
    let machine = speed.block;
    let Some(speed) = speed.number() else {
        return Vec::new();
    };

    let hint = "give both blocks one speed, or read the curve at a geared angle, as in `c(a / 3)`; \
                a `load_torque` with its `reduced_inertia` holds at any speed";
    let parts = machine.with_parts().into_iter();
    parts
        .flat_map(|part| outside(part, speed..=speed, hint))
        .collect()
}

/// A warning for each curve of one block that holds at a single speed, and is used at others.
pub fn outside(part: &Block, speeds: RangeInclusive<f64>, hint: &'static str) -> Vec<Diagnostic> {
    let warning = |input| mismatch(input, &speeds).map(|warning| warning.hint(hint));
    Input::all(part).filter_map(warning).collect()
}

/// A warning if a field holds a curve that is bound to one speed, and either end of `speeds`
/// differs from that.
fn mismatch(input: Input, speeds: &RangeInclusive<f64>) -> Option<Diagnostic> {
    let Value::Curve(signal) = input.value()? else {
        return None;
    };
    let ends = [*speeds.start(), *speeds.end()];
    let differs = |own: f64| ends.iter().any(|end| (end - own).abs() > SAME_SPEED * own);
    let paces = signal.provenance.paces();
    let pace = paces
        .iter()
        .find(|pace| pace.is_binding && differs(pace.speed))?;

    let [slowest, fastest] = ends.map(|speed| SPEED.of(speed));
    let used = if slowest.value == fastest.value {
        phrase!("at {slowest}", slowest)
    } else {
        phrase!("from {slowest} to {fastest}", slowest, fastest)
    };
    Some(input.warning(phrase!(
        "`{field}` comes from `{source}` and holds only at {speed}, but `{block}` takes it {used}",
        field = input.name(),
        source = pace.machine,
        speed = SPEED.of(pace.speed),
        block = input.block.name,
        used,
    )))
}
