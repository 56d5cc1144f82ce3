//! A stretch of angles across 0° that is written with `and`, and so holds nowhere:
//! `a > 350 deg and a < 10 deg`.

use super::Linter;
use crate::diagnostic::{Diagnostic, Topic};
use crate::eval::program::{Code, Op};
use crate::phrase::phrase;
use crate::syntax::tree::{Operator, Relation};

/// A comparison of a function's parameter with a fixed angle.
struct Bound<'a> {
    /// The index of the parameter.
    parameter: usize,
    /// The parameter as it is written.
    variable: &'a Code,
    limit: &'a Code,
    /// The value of the limit.
    angle: f64,
    end: End,
}

/// Which end of a stretch a bound sets.
#[derive(Clone, Copy)]
enum End {
    Lower,
    Upper,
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
    let (lower, upper) = match (first.end, second.end) {
        (End::Lower, End::Upper) => (first, second),
        (End::Upper, End::Lower) => (second, first),
        _ => return None,
    };

    let is_empty = lower.parameter == upper.parameter && lower.angle > upper.angle;
    is_empty.then(|| warning(linter, code, lower, upper))
}

fn warning(linter: Linter, stretch: &Code, lower: &Bound, upper: &Bound) -> Diagnostic {
    let start = linter.text(lower.limit.span);
    let end = linter.text(upper.limit.span);
    let message = phrase!(
        "this never holds: no angle lies above `{start}` and below `{end}`",
        start,
        end
    );
    let hint = phrase!(
        "write a stretch across 0° as `{name} > {start} or {name} < {end}`",
        name = linter.text(lower.variable.span),
        start,
        end
    );
    Diagnostic::warning(stretch.span, message)
        .hint(hint)
        .about(Topic::MarkedText)
}

/// The bounds that the links of a comparison set, on whichever side their parameter stands.
fn bounds<'a>(linter: Linter, comparison: &'a Code) -> Vec<Bound<'a>> {
    let Op::Compare(operands, relations) = &comparison.op else {
        return Vec::new();
    };

    let mut bounds = Vec::new();
    for ([left, right], &relation) in operands.array_windows().zip(relations) {
        let bound = Bound::of(linter, left, relation, right)
            .or_else(|| Bound::of(linter, right, relation.mirrored(), left));
        bounds.extend(bound);
    }
    bounds
}

impl<'a> Bound<'a> {
    /// Absent unless the variable is a parameter, and the limit a fixed angle.
    fn of(linter: Linter, variable: &'a Code, relation: Relation, limit: &'a Code) -> Option<Self> {
        let Op::Parameter(parameter) = variable.op else {
            return None;
        };
        let end = match relation {
            Relation::Greater | Relation::AtLeast => End::Lower,
            Relation::Less | Relation::AtMost => End::Upper,
            Relation::Equal | Relation::NotEqual => return None,
        };
        let angle = linter.fixed_quantity(limit)?;
        angle.dimension.is_angle().then_some(Self {
            parameter,
            variable,
            limit,
            angle: angle.value,
            end,
        })
    }
}
