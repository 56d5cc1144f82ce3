//! A requirement that holds only because its value is negative.

use super::Linter;
use crate::diagnostic::Diagnostic;
use crate::eval::interpret::Interpreter;
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::eval::schema::Period;
use crate::eval::value::Value;
use crate::syntax::tree::Relation;
use crate::units::measure::*;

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
    let Task::Require(code) = &node.task else {
        return None;
    };
    let verdict = linter.state.verdict(requirement)?;
    let (Op::Compare(sides, _), [check]) = (&code.op, &verdict.checks[..]) else {
        return None;
    };
    let is_upper_limit = verdict.passed
        && matches!(check.relation, Relation::Less | Relation::AtMost)
        && check.limit.value > 0.0;
    if !is_upper_limit
        || !DIRECTED
            .iter()
            .any(|measure| measure.dimension.same_base(check.value.dimension))
    {
        return None;
    }

    let trough = sides
        .iter()
        .find_map(|side| trough(linter, side, check.value.value));
    let lowest = check.value.with(trough.unwrap_or(check.value.value));
    (-lowest.value > check.limit.value).then(|| {
        let message = format!(
            "this holds only because {lowest} is negative; its magnitude is above the limit of {}",
            check.limit
        );
        Diagnostic::warning(node.span, message).hint(
            "to limit the magnitude, use `abs`; if any negative value will do, use `max(…, 0)`",
        )
    })
}

/// The lowest value of `c`, if this is `max(c)` and has the given value.
fn trough(linter: Linter, code: &Code, highest: f64) -> Option<f64> {
    let named = if let Op::Node(node) = code.op {
        linter.program.nodes[node].task.codes().first().copied()
    } else {
        None
    };
    let code = named.unwrap_or(code);
    let code = if let Op::Convert(inner, _) = &code.op {
        inner
    } else {
        code
    };
    let Op::Builtin(Builtin::Max, arguments) = &code.op else {
        return None;
    };
    let [
        argument @ Code {
            op: Op::Output(..) | Op::Node(_) | Op::Block(_),
            ..
        },
    ] = &arguments[..]
    else {
        return None;
    };
    let mut interpreter = Interpreter::new(linter.program, linter.state);
    let signal = match interpreter.value(argument).ok()? {
        Value::Curve(signal) => signal,
        Value::Function(function) => interpreter
            .sample(&function, Period::TURN, code.span)
            .ok()?,
        _ => return None,
    };
    let (low, high) = signal.curve.extremes();
    (high.value == highest).then_some(low.value)
}
