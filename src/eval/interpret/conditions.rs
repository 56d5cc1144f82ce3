//! Comparisons, and the `if` that they decide.

use super::Interpreter;
use crate::diagnostic::Fallible;
use crate::eval::mismatch::{Meeting, expected};
use crate::eval::noise::Equality;
use crate::eval::program::Code;
use crate::eval::value::Value;
use crate::limits;
use crate::syntax::tree::Relation;

/// The steps allowed to a branch that is not taken. They are few, because it may recurse without
/// end.
const PROBE_STEPS: u64 = 2000;

impl Interpreter<'_> {
    pub(super) fn condition(&mut self, code: &Code) -> Fallible<bool> {
        match self.value(code)? {
            Value::Bool(truth) => Ok(truth),
            other => {
                let hint = "compare it with a limit, using `<=` or `>=`";
                Err(expected("a condition", &other, code.span).hint(hint).into())
            }
        }
    }

    /// Whether each link of a chain such as `a <= b < c` holds. All are checked for their kinds.
    pub(super) fn compare(&mut self, operands: &[Code], relations: &[Relation]) -> Fallible<bool> {
        let values = self.values(operands)?;
        let mut all_hold = true;
        for comparison in Comparison::chain(&values, relations, operands) {
            let equality = match &mut self.sampling {
                Some(sampling) => sampling.note_comparison(&comparison),
                None => Equality::Tolerant,
            };
            all_hold &= comparison.holds(equality)?;
        }
        Ok(all_hold)
    }

    /// An `if`. The branch that is not taken is tried too, to check that both have one dimension,
    /// and so that `if on then 5 N else 0` is a force either way.
    pub(super) fn choose(&mut self, [condition, yes, no]: &[Code; 3]) -> Fallible<Value> {
        let [taken, not_taken] = if self.condition(condition)? {
            [yes, no]
        } else {
            [no, yes]
        };
        let value = self.value(taken)?;
        let Value::Number(number) = value else {
            return Ok(value);
        };
        let Some(Value::Number(alternative)) = self.probe(not_taken) else {
            return Ok(value);
        };

        let kind = Meeting::Branches.common_kind(number, alternative, [taken, not_taken])?;
        if number.fits_anything() {
            Ok(kind.into())
        } else {
            Ok(value)
        }
    }

    /// The value of a branch that is not taken, if it has one and is cheap to find.
    fn probe(&mut self, branch: &Code) -> Option<Value> {
        // In these cases the work would multiply.
        if self.is_probing || self.sampling.is_some() || self.call_depth > 1 {
            return None;
        }

        // The count is moved close to its limit, so that at most `PROBE_STEPS` are left.
        let steps_before = self.steps;
        self.steps = steps_before.max(limits::EVALUATION_STEPS - PROBE_STEPS);
        self.is_probing = true;
        let value = self.value(branch);
        self.is_probing = false;
        self.steps = steps_before;
        value.ok()
    }
}

/// One link in a chain of comparisons.
pub struct Comparison<'a> {
    pub left: &'a Value,
    pub relation: Relation,
    pub right: &'a Value,
    pub codes: [&'a Code; 2],
}

impl<'a> Comparison<'a> {
    /// The links of a chain, given the values and the code of its operands.
    pub fn chain(
        values: &'a [Value],
        relations: &'a [Relation],
        codes: &'a [Code],
    ) -> impl Iterator<Item = Self> {
        relations.iter().enumerate().map(|(index, &relation)| Self {
            left: &values[index],
            relation,
            right: &values[index + 1],
            codes: [&codes[index], &codes[index + 1]],
        })
    }

    /// Whether it asks only if the sides are the same, and not for their order.
    pub fn tests_equality(&self) -> bool {
        matches!(self.relation, Relation::Equal | Relation::NotEqual)
    }

    pub fn holds(&self, equality: Equality) -> Fallible<bool> {
        let (Value::Number(left), Value::Number(right)) = (self.left, self.right) else {
            let wants_the_same = self.relation == Relation::Equal;
            return Ok(self.are_the_same()? == wants_the_same);
        };
        Meeting::Comparison.common_kind(*left, *right, self.codes)?;

        let tolerance = equality.tolerance(left.value, right.value);
        let is_equal = (left.value - right.value).abs() <= tolerance;
        let is_less = left.value < right.value;
        Ok(match self.relation {
            Relation::Equal => is_equal,
            Relation::NotEqual => !is_equal,
            Relation::Less => is_less && !is_equal,
            Relation::AtMost => is_less || is_equal,
            Relation::Greater => !is_less && !is_equal,
            Relation::AtLeast => !is_less || is_equal,
        })
    }

    /// For sides that are not both numbers, and so have no order.
    fn are_the_same(&self) -> Fallible<bool> {
        let [left_span, right_span] = self.codes.map(|code| code.span);
        let error = match (self.left, self.right) {
            (Value::Number(_), right) => expected("a number", right, right_span),
            (left, _) if !self.tests_equality() => expected("a number", left, left_span),

            (Value::Bool(left), Value::Bool(right)) => return Ok(left == right),
            (Value::Text(left), Value::Text(right)) => return Ok(left == right),
            (Value::Block(left), Value::Block(right)) => return Ok(left.id == right.id),

            (Value::Bool(_) | Value::Text(_), right) => {
                expected(self.left.describe(), right, right_span)
            }
            (left, _) => expected("a number", left, left_span),
        };
        Err(error.into())
    }
}
