//! A requirement that holds only because its value is negative, as `force <= 2 kN` does for -5 kN.

use super::{Linter, without_conversion};
use crate::diagnostic::{Diagnostic, Topic};
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::eval::schema::Period;
use crate::eval::value::Value;
use crate::phrase::phrase;
use crate::syntax::tree::Relation;
use crate::units::measure::{
    ACCELERATION, ANGULAR_ACCELERATION, FORCE, POWER, SPEED, STRESS, TORQUE, VELOCITY,
};
use crate::units::{Measure, Quantity};

/// Quantities whose sign only says which way they point, and whose limit is one on the magnitude.
const DIRECTED: [Measure; 8] = [
    POWER,
    TORQUE,
    FORCE,
    STRESS,
    SPEED,
    VELOCITY,
    ACCELERATION,
    ANGULAR_ACCELERATION,
];

pub fn passes_by_its_sign(linter: Linter, requirement: NodeId) -> Option<Diagnostic> {
    let node = &linter.program.nodes[requirement];
    let Task::Require(condition) = &node.task else {
        return None;
    };
    let Op::Compare(sides, _) = &condition.op else {
        return None;
    };
    let verdict = linter.state.verdict(requirement)?;
    let [check] = &verdict.checks[..] else {
        return None;
    };

    let is_upper_limit = matches!(check.relation, Relation::Less | Relation::AtMost);
    let limits_a_magnitude = is_upper_limit && check.limit.value > 0.0 && is_directed(check.value);
    if !verdict.passed || !limits_a_magnitude {
        return None;
    }

    // `max` of a curve misses a trough that is deeper than the peak is high.
    let checked = check.value.value;
    let trough = sides.iter().find_map(|side| trough(linter, side, checked));
    let lowest = check.value.with(trough.unwrap_or(checked));
    let exceeds_the_limit = -lowest.value > check.limit.value;
    if !exceeds_the_limit {
        return None;
    }

    let message = phrase!(
        "this holds only because {lowest} is negative; its magnitude is above the limit of {limit}",
        lowest,
        limit = check.limit
    );
    let hint = "to limit the magnitude, use `abs`; if any negative value will do, use `max(…, 0)`";
    Some(
        Diagnostic::warning(node.span, message)
            .hint(hint)
            .about(Topic::MarkedText),
    )
}

fn is_directed(quantity: Quantity) -> bool {
    DIRECTED
        .iter()
        .any(|measure| measure.dimension.same_base(quantity.dimension))
}

/// The lowest value of the curve `c`, if this side of a requirement is `max(c)`. `highest` is the
/// value that was checked, which tells the side of that value from the side of the limit.
fn trough(linter: Linter, side: &Code, highest: f64) -> Option<f64> {
    let formula = without_conversion(definition(linter, side));
    let Op::Builtin(Builtin::Max, arguments) = &formula.op else {
        return None;
    };
    let [argument] = &arguments[..] else {
        return None;
    };
    let is_a_name = matches!(argument.op, Op::Output(..) | Op::Node(_) | Op::Block(_));
    if !is_a_name {
        return None;
    }

    let mut interpreter = linter.interpreter();
    let signal = match interpreter.value(argument).ok()? {
        Value::Curve(signal) => signal,
        Value::Function(function) => interpreter
            .sample(&function, Period::TURN, formula.span)
            .ok()?,
        _ => return None,
    };
    let (low, high) = signal.curve.extremes();
    (high.value == highest).then_some(low.value)
}

/// The formula that a name stands for. Any other expression stands for itself.
fn definition<'a>(linter: Linter<'a>, code: &'a Code) -> &'a Code {
    let Op::Node(node) = code.op else {
        return code;
    };
    let formulas = linter.program.nodes[node].task.codes();
    formulas.first().copied().unwrap_or(code)
}
