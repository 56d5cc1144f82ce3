//! Judges a requirement, and measures how well it holds.

use super::interpret::{Interpreter, holds};
use super::program::{Code, Op};
use super::value::Value;
use crate::diagnostic::{Fallible, both};
use crate::syntax::tree::{Operator, Relation};
use crate::units::{Digits, Quantity};

/// One comparison of a requirement, with the limit on the right.
#[derive(Debug, Clone, Copy)]
pub struct Check {
    pub value: Quantity,
    pub relation: Relation,
    pub limit: Quantity,
    pub passed: bool,
}

impl Check {
    /// How far the value is above the limit: as a share of it, or in SI if the limit is 0.
    fn excess(self) -> f64 {
        let scale = if self.limit.value == 0.0 {
            1.0
        } else {
            self.limit.value.abs()
        };
        ((self.value.value - self.limit.value) / scale).clamp(-f64::MAX, f64::MAX)
    }

    /// How far the value is on the good side of the limit. It is negative only on a failure.
    pub fn margin(self) -> f64 {
        let margin = match self.relation {
            Relation::Less | Relation::AtMost => -self.excess(),
            Relation::Greater | Relation::AtLeast => self.excess(),
            Relation::Equal => -self.excess().abs(),
            Relation::NotEqual => self.excess().abs(),
        };
        if self.excess().abs() <= 1e-9 && self.limit.value != 0.0 {
            0.0
        } else {
            margin + 0.0
        }
    }

    /// Smooth measures for the optimiser, which are all at least 0 where the check holds safely.
    fn slacks(self) -> Vec<f64> {
        let excess = self.excess();
        match self.relation {
            Relation::AtMost => vec![-excess],
            Relation::AtLeast => vec![excess],
            Relation::Less => vec![-excess - 2e-9],
            Relation::Greater => vec![excess - 2e-9],
            Relation::Equal => vec![excess + 9e-10, 9e-10 - excess],
            Relation::NotEqual => vec![excess.abs() - 2e-9],
        }
    }

    /// All the digits of a limit that was written, and those of the value for one that was computed.
    pub fn limit_digits(self) -> Digits {
        if self.limit.digits() == Digits::RESULT {
            self.digits()
        } else {
            self.limit.digits()
        }
    }

    /// Four digits, or as many as it takes to tell a failing value from its limit.
    pub fn digits(self) -> Digits {
        let differs = |digits: &Digits| {
            self.value.number(*digits).to_string().parse::<f64>()
                != self.limit.number(*digits).to_string().parse()
        };
        (4..=10)
            .map(Digits::Significant)
            .find(|digits| self.passed || differs(digits))
            .unwrap_or(Digits::RESULT)
    }
}

#[derive(Debug, Clone)]
pub struct Verdict {
    pub passed: bool,
    /// The margin of the comparison that decides, if a comparison of numbers does.
    pub margin: Option<f64>,
    pub checks: Vec<Check>,
    /// What the optimiser keeps from going negative.
    pub slacks: Vec<f64>,
}

impl Verdict {
    fn plain(passed: bool) -> Self {
        Self {
            passed,
            margin: None,
            checks: Vec::new(),
            slacks: vec![if passed { 1.0 } else { -1.0 }],
        }
    }

    /// The margin, if it is a share of the limit.
    pub fn relative_margin(&self) -> Option<f64> {
        self.margin.filter(|&margin| {
            self.checks
                .iter()
                .any(|check| check.margin() == margin && check.limit.value != 0.0)
        })
    }

    fn joined(mut self, other: Self, needs_both: bool) -> Self {
        self.passed = if needs_both {
            self.passed && other.passed
        } else {
            self.passed || other.passed
        };
        let margin = self
            .margin
            .into_iter()
            .chain(other.margin)
            .reduce(if needs_both { f64::min } else { f64::max });
        self.margin = margin.filter(|&margin| margin == 0.0 || (margin > 0.0) == self.passed);
        self.checks.extend(other.checks);
        let least = |slacks: &[f64]| slacks.iter().copied().fold(f64::INFINITY, f64::min);
        self.slacks = if needs_both {
            [self.slacks, other.slacks].concat()
        } else {
            vec![least(&self.slacks).max(least(&other.slacks))]
        };
        self
    }
}

impl Interpreter<'_> {
    /// Judges a condition, or its opposite.
    pub(super) fn judge(&mut self, code: &Code, negated: bool) -> Fallible<Verdict> {
        match &code.op {
            Op::Not(inner) => self.judge(inner, !negated),
            Op::If(parts) => {
                let branch = if self.condition(&parts[0])? {
                    &parts[1]
                } else {
                    &parts[2]
                };
                self.judge(branch, negated)
            }
            Op::Binary(operator @ (Operator::And | Operator::Or), pair) => {
                let needs_both = (*operator == Operator::And) != negated;
                match (self.judge(&pair[0], negated), self.judge(&pair[1], negated)) {
                    // The first side decides, and may be the guard of the second.
                    (Ok(first), Err(_)) if first.passed != needs_both => Ok(first),
                    (first, second) => {
                        both(first, second).map(|(first, second)| first.joined(second, needs_both))
                    }
                }
            }
            Op::Compare(operands, relations) => {
                let values = self.values(operands)?;
                let mut verdicts = Vec::new();
                for (i, &relation) in relations.iter().enumerate() {
                    // In `low <= x <= high` and in `30 m/s >= v`, the limit comes first.
                    let limit_is_first = (i == 0 && relations.len() > 1)
                        || (operands[i].is_literal() && !operands[i + 1].is_literal());
                    let relation = if negated {
                        relation.negated()
                    } else {
                        relation
                    };
                    let passed = holds(
                        &values[i],
                        relation,
                        &values[i + 1],
                        [&operands[i], &operands[i + 1]],
                        false,
                    )?;
                    verdicts.push(match (&values[i], &values[i + 1]) {
                        (Value::Number(a), Value::Number(b)) if limit_is_first => {
                            compared(*b, relation.mirrored(), *a, passed)
                        }
                        (Value::Number(a), Value::Number(b)) => compared(*a, relation, *b, passed),
                        _ => Verdict::plain(passed),
                    });
                }
                Ok(verdicts
                    .into_iter()
                    .reduce(|a, b| a.joined(b, !negated))
                    .unwrap_or_else(|| Verdict::plain(true)))
            }
            _ => Ok(Verdict::plain(self.condition(code)? != negated)),
        }
    }
}

/// Both numbers show in the unit of the limit.
fn compared(value: Quantity, relation: Relation, limit: Quantity, passed: bool) -> Verdict {
    let like = limit.beside(value).unwrap_or(limit);
    let alike = |quantity| Quantity {
        dimension: like.dimension,
        unit: like.unit,
        ..quantity
    };
    let check = Check {
        value: alike(value),
        relation,
        limit: alike(limit),
        passed,
    };
    Verdict {
        passed,
        margin: Some(check.margin()),
        checks: vec![check],
        slacks: check.slacks(),
    }
}
