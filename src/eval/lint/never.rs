//! A stretch of angles across 0° that is written with `and`, and so holds nowhere.

use super::Linter;
use crate::diagnostic::Diagnostic;
use crate::eval::interpret::Interpreter;
use crate::eval::program::{Code, Op};
use crate::syntax::tree::{Operator, Relation};

/// A comparison of a function's parameter with a fixed angle.
struct Bound<'a> {
    parameter: usize,
    variable: &'a Code,
    limit: &'a Code,
    angle: f64,
    /// With the parameter on its left.
    relation: Relation,
}

pub fn empty_stretch(linter: Linter, code: &Code) -> Option<Diagnostic> {
    let comparisons = match &code.op {
        Op::Binary(Operator::And, sides) => &sides[..],
        Op::Compare(_, relations) if relations.len() == 2 => std::slice::from_ref(code),
        _ => return None,
    };
    let bounds: Vec<Bound> = comparisons
        .iter()
        .flat_map(|comparison| bounds(linter, comparison))
        .collect();
    let [first, second] = &bounds[..] else {
        return None;
    };
    let is_lower = |bound: &Bound| matches!(bound.relation, Relation::Greater | Relation::AtLeast);
    let (from, to) = if is_lower(first) {
        (first, second)
    } else {
        (second, first)
    };

    let is_empty =
        from.parameter == to.parameter && is_lower(from) && !is_lower(to) && from.angle > to.angle;
    is_empty.then(|| {
        let [name, start, end] =
            [from.variable, from.limit, to.limit].map(|code| linter.text(code.span));
        Diagnostic::warning(
            code.span,
            format!("this never holds: no angle lies above `{start}` and below `{end}`"),
        )
        .hint(format!(
            "write a stretch across 0° as `{name} > {start} or {name} < {end}`"
        ))
    })
}

fn bounds<'a>(linter: Linter, comparison: &'a Code) -> Vec<Bound<'a>> {
    let Op::Compare(operands, relations) = &comparison.op else {
        return Vec::new();
    };
    let bound = |variable: &'a Code, relation: Relation, limit: &'a Code| {
        let Op::Parameter(parameter) = variable.op else {
            return None;
        };
        if matches!(relation, Relation::Equal | Relation::NotEqual)
            || limit.any(&|op| matches!(op, Op::Parameter(_)))
        {
            return None;
        }
        let angle = Interpreter::new(linter.program, linter.state)
            .quantity(limit)
            .ok()?;
        angle.dimension.is_angle().then_some(Bound {
            parameter,
            variable,
            limit,
            angle: angle.value,
            relation,
        })
    };
    let pairs = operands.windows(2).zip(relations);
    pairs
        .filter_map(|(sides, &relation)| {
            bound(&sides[0], relation, &sides[1])
                .or_else(|| bound(&sides[1], relation.mirrored(), &sides[0]))
        })
        .collect()
}
