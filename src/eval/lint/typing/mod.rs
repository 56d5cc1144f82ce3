//! Text that reads one way on paper and another way here, because of where a unit starts and ends.

mod fractions;
mod literal;
mod names;

pub use names::{Suspicion, swallowed_name};

use super::Linter;
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Code, Node, Op};
use crate::syntax::tree::Operator;
use fractions::Fraction;

/// The warning for such a slip in one expression of the node `owner`. The expressions inside that
/// one need calls of their own.
pub fn slip(linter: Linter, owner: &Node, code: &Code) -> Option<Diagnostic> {
    let Op::Binary(Operator::Divide, operands) = &code.op else {
        return swallowed_name(linter, owner, code, Suspicion::UnusualUnits);
    };
    let fraction = Fraction::of(linter, operands)?;
    if let Some(warning) = fraction.before_a_unit() {
        return Some(warning);
    }

    // If a name went into the unit, that is the slip, and the power belongs to the name.
    let warning = fraction.in_an_exponent()?;
    slip(linter, owner, fraction.above)
        .is_none()
        .then_some(warning)
}
