//! Judges a requirement, and measures how well it holds.

use super::Interpreter;
use super::conditions::Comparison;
use crate::diagnostic::{Fallible, both};
use crate::eval::noise::Equality;
use crate::eval::program::{Code, Op};
use crate::eval::value::Value;
use crate::eval::verdict::{Check, Junction, Verdict};
use crate::syntax::tree::{Operator, Relation};

/// What a requirement wants of a condition inside it. A `not` is pushed down to the comparisons,
/// so that they keep their margins.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Holds,
    Fails,
}

impl Wanted {
    fn opposite(self) -> Self {
        match self {
            Self::Holds => Self::Fails,
            Self::Fails => Self::Holds,
        }
    }

    /// De Morgan's laws.
    fn junction(self, written: Junction) -> Junction {
        match (self, written) {
            (Self::Holds, _) => written,
            (Self::Fails, Junction::Both) => Junction::Either,
            (Self::Fails, Junction::Either) => Junction::Both,
        }
    }
}

impl Interpreter<'_> {
    pub(in crate::eval) fn judge(&mut self, requirement: &Code) -> Fallible<Verdict> {
        self.verdict(requirement, Wanted::Holds)
    }

    fn verdict(&mut self, code: &Code, wanted: Wanted) -> Fallible<Verdict> {
        match &code.op {
            Op::Not(inner) => self.verdict(inner, wanted.opposite()),
            Op::If(parts) => {
                let [condition, yes, no] = &**parts;
                let branch = if self.condition(condition)? { yes } else { no };
                self.verdict(branch, wanted)
            }
            Op::Binary(Operator::And, sides) => self.verdict_on_pair(sides, Junction::Both, wanted),
            Op::Binary(Operator::Or, sides) => {
                self.verdict_on_pair(sides, Junction::Either, wanted)
            }
            Op::Compare(operands, relations) => self.verdict_on_chain(operands, relations, wanted),
            _ => {
                let holds = self.condition(code)?;
                Ok(Verdict::plain(holds == (wanted == Wanted::Holds)))
            }
        }
    }

    fn verdict_on_pair(
        &mut self,
        sides: &[Code; 2],
        written: Junction,
        wanted: Wanted,
    ) -> Fallible<Verdict> {
        let junction = wanted.junction(written);
        let decides_alone = |verdict: &Verdict| match junction {
            Junction::Both => !verdict.passed,
            Junction::Either => verdict.passed,
        };

        match sides.each_ref().map(|side| self.verdict(side, wanted)) {
            // The first side may guard the second, as in `x == 0 or 1 / x < 5`.
            [Ok(first), Err(_)] if decides_alone(&first) => Ok(first),
            [first, second] => {
                let (first, second) = both(first, second)?;
                Ok(first.joined(second, junction))
            }
        }
    }

    fn verdict_on_chain(
        &mut self,
        operands: &[Code],
        relations: &[Relation],
        wanted: Wanted,
    ) -> Fallible<Verdict> {
        let values = self.values(operands)?;

        let mut verdicts = Vec::new();
        for (index, mut link) in Comparison::chain(&values, relations, operands).enumerate() {
            if wanted == Wanted::Fails {
                link.relation = link.relation.negated();
            }
            let passed = link.holds(Equality::Tolerant)?;
            let (&Value::Number(left), &Value::Number(right)) = (link.left, link.right) else {
                verdicts.push(Verdict::plain(passed));
                continue;
            };

            // In `low <= x <= high` and in `30 m/s >= v`, the limit comes first.
            let opens_a_chain = index == 0 && relations.len() > 1;
            let only_left_is_literal = link.codes.map(Code::is_literal) == [true, false];
            let check = if opens_a_chain || only_left_is_literal {
                Check::new(right, link.relation.mirrored(), left, passed)
            } else {
                Check::new(left, link.relation, right, passed)
            };
            verdicts.push(Verdict::of(check));
        }

        let junction = wanted.junction(Junction::Both);
        let join = |first: Verdict, second| first.joined(second, junction);
        let verdict = verdicts.into_iter().reduce(join);
        Ok(verdict.unwrap_or_else(|| Verdict::plain(true)))
    }
}
