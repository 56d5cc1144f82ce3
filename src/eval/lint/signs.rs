//! A requirement that holds only because its value is negative.

use super::Linter;
use crate::diagnostic::Diagnostic;
use crate::eval::program::{NodeId, Op, Task};
use crate::syntax::tree::Relation;
use crate::units::measure::*;

/// Quantities whose sign only says which way they point, and whose limit is one on the magnitude.
const DIRECTED: [Measure; 8] = [POWER, TORQUE, FORCE, STRESS, SPEED, VELOCITY, ACCELERATION, ANGULAR_ACCELERATION];

pub fn passes_by_its_sign(linter: Linter, requirement: NodeId) -> Option<Diagnostic> {
    let node = &linter.program.nodes[requirement];
    let Task::Require(code) = &node.task else { return None };
    let verdict = linter.state.verdict(requirement)?;
    let (Op::Compare(..), [check]) = (&code.op, &verdict.checks[..]) else { return None };

    let (value, limit) = (check.value, check.limit);
    matches!(check.relation, Relation::Less | Relation::AtMost).then_some(())?;
    let is_directed = DIRECTED.iter().any(|measure| measure.dimension.same_base(value.dimension));
    (is_directed && limit.value > 0.0 && -value.value > limit.value).then(|| {
        let message =
            format!("this holds only because {value} is negative; its magnitude is above the limit of {limit}");
        Diagnostic::warning(node.span, message)
            .hint("to limit the magnitude, use `abs`; if any negative value will do, use `max(…, 0)`")
    })
}
