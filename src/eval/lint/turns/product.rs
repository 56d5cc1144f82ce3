//! A product as it is written, with the factors of each operand.

use super::factor::Factor;
use super::frame::{Frame, representative};
use super::side::Side;
use super::split;
use crate::eval::lint::Linter;
use crate::eval::program::{Code, Op};
use crate::syntax::tree::Operator;
use crate::units::{Quantity, Unit};

pub struct Product {
    pub operands: Vec<Operand>,
    pub result: Quantity,
    /// Whether `result` is its only value. It is a mere sample for a list or a curve, and for a
    /// product inside a function.
    pub has_one_value: bool,
}

/// What stands between two of the `*` and `/` of a product.
pub struct Operand {
    /// In brackets, if it needs them there.
    pub text: String,
    pub side: Side,
    pub factors: Vec<Factor>,
}

impl Product {
    /// Absent if it has nothing to do with angles, or if it cannot be evaluated, as in a branch
    /// that is not taken.
    pub fn of(linter: Linter, code: &Code, frame: &Frame, shown_in: Option<Unit>) -> Option<Self> {
        let mut operands = Vec::new();
        for (operand, side) in split::operands(code) {
            operands.push(Operand {
                factors: split::factors(linter, operand, frame, side)?,
                text: text_as_operand(linter, operand),
                side,
            });
        }

        let is_shown_as_angle = shown_in.is_some_and(|unit| unit.dimension().is_angle());
        let mut factors = operands.iter().flat_map(|operand| &operand.factors);
        if !is_shown_as_angle && !factors.any(Factor::may_concern_turns) {
            return None;
        }

        let value = frame.value(linter, code)?;
        Some(Self {
            operands,
            result: representative(&value)?,
            has_one_value: frame.arguments.is_empty() && value.as_quantity().is_some(),
        })
    }

    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.operands.iter().flat_map(|operand| &operand.factors)
    }
}

fn text_as_operand(linter: Linter, code: &Code) -> String {
    let text = linter.sources.excerpt(code.span);
    let binds_loosely = matches!(
        code.op,
        Op::Binary(Operator::Add | Operator::Subtract, _) | Op::If(_) | Op::Convert(..)
    );
    if binds_loosely {
        format!("({text})")
    } else {
        text
    }
}
