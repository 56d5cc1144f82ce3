//! Whether a requirement holds, and how well.

use std::ops::RangeInclusive;

use super::noise::TOLERANCE;
use crate::syntax::tree::Relation;
use crate::units::{Digits, Quantity};

/// How far the optimiser keeps a value from a limit that it must not equal: safely outside the
/// tolerance.
const CLEARLY_APART: f64 = 2.0 * TOLERANCE;

/// How close it keeps a value to a limit that it must equal: safely inside the tolerance.
const CLEARLY_EQUAL: f64 = TOLERANCE - 0.1 * TOLERANCE;

/// From the usual digits to those that tell apart any two numbers beyond the tolerance.
const TELLING_DIGITS: RangeInclusive<usize> = 4..=10;

/// One comparison of a requirement, with the limit on the right.
#[derive(Debug, Clone, Copy)]
pub struct Check {
    pub value: Quantity,
    pub relation: Relation,
    pub limit: Quantity,
    pub passed: bool,
}

impl Check {
    /// Both numbers show in the unit of the limit.
    pub(super) fn new(value: Quantity, relation: Relation, limit: Quantity, passed: bool) -> Self {
        let common = limit.beside(value).unwrap_or(limit);
        let in_common_unit = |quantity| Quantity {
            dimension: common.dimension,
            unit: common.unit,
            ..quantity
        };
        Self {
            value: in_common_unit(value),
            relation,
            limit: in_common_unit(limit),
            passed,
        }
    }

    /// How far the value is above the limit: as a share of it, or in SI if the limit is 0.
    fn excess(self) -> f64 {
        let limit = self.limit.value;
        let scale = if limit == 0.0 { 1.0 } else { limit.abs() };

        // Over a tiny limit, the share may overflow.
        ((self.value.value - limit) / scale).clamp(-f64::MAX, f64::MAX)
    }

    /// How far the value is on the good side of the limit. It is negative only on a failure.
    pub fn margin(self) -> f64 {
        let excess = self.excess();
        if excess.abs() <= TOLERANCE && self.limit.value != 0.0 {
            return 0.0;
        }

        let margin = match self.relation {
            Relation::Less | Relation::AtMost => -excess,
            Relation::Greater | Relation::AtLeast => excess,
            Relation::Equal => -excess.abs(),
            Relation::NotEqual => excess.abs(),
        };
        // Adding 0 turns -0 into 0.
        margin + 0.0
    }

    /// Smooth measures for the optimiser, which are all at least 0 where the check holds safely.
    fn slacks(self) -> Vec<f64> {
        let excess = self.excess();
        match self.relation {
            Relation::AtMost => vec![-excess],
            Relation::AtLeast => vec![excess],
            Relation::Less => vec![-excess - CLEARLY_APART],
            Relation::Greater => vec![excess - CLEARLY_APART],
            Relation::Equal => vec![excess + CLEARLY_EQUAL, CLEARLY_EQUAL - excess],
            Relation::NotEqual => vec![excess.abs() - CLEARLY_APART],
        }
    }

    /// All the digits of a limit that was written, and those of the value for one that was
    /// computed.
    pub fn limit_digits(self) -> Digits {
        if self.limit.is_written() {
            self.limit.digits()
        } else {
            self.digits()
        }
    }

    /// Four digits, or as many as it takes to tell a failing value from its limit.
    pub fn digits(self) -> Digits {
        if self.passed {
            return Digits::RESULT;
        }
        let look_alike = |digits| {
            self.value
                .number(digits)
                .reads_as(&self.limit.number(digits))
        };
        TELLING_DIGITS
            .map(Digits::Significant)
            .find(|&digits| !look_alike(digits))
            .unwrap_or(Digits::RESULT)
    }
}

/// The margin of one comparison.
#[derive(Debug, Clone, Copy)]
struct Margin {
    value: f64,
    /// Whether it is a share of the limit. Beside a limit of 0 it is in SI.
    is_relative: bool,
}

impl Margin {
    /// The worse of two if both conditions must hold, and else the better. Of two equal ones, it is
    /// the one that can be shown as a percentage.
    fn deciding(self, other: Self, junction: Junction) -> Self {
        let other_decides = match junction {
            _ if other.value == self.value => other.is_relative,
            Junction::Both => other.value < self.value,
            Junction::Either => other.value > self.value,
        };
        if other_decides { other } else { self }
    }
}

#[derive(Debug, Clone)]
pub struct Verdict {
    pub passed: bool,
    margin: Option<Margin>,
    pub checks: Vec<Check>,
    /// What the optimiser keeps from going negative.
    pub slacks: Vec<f64>,
}

/// How many of two conditions must hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Junction {
    Both,
    Either,
}

impl Verdict {
    /// Of a condition that compares no numbers.
    pub(super) fn plain(passed: bool) -> Self {
        Self {
            passed,
            margin: None,
            checks: Vec::new(),
            slacks: vec![if passed { 1.0 } else { -1.0 }],
        }
    }

    pub(super) fn of(check: Check) -> Self {
        Self {
            passed: check.passed,
            margin: Some(Margin {
                value: check.margin(),
                is_relative: check.limit.value != 0.0,
            }),
            checks: vec![check],
            slacks: check.slacks(),
        }
    }

    /// The margin of the comparison that decides, if a comparison of numbers does.
    pub fn margin(&self) -> Option<f64> {
        Some(self.margin?.value)
    }

    /// The margin, if it is a share of the limit.
    pub fn relative_margin(&self) -> Option<f64> {
        let margin = self.margin?;
        margin.is_relative.then_some(margin.value)
    }

    /// The verdict on two conditions together.
    pub(super) fn joined(mut self, other: Self, junction: Junction) -> Self {
        match junction {
            Junction::Both => {
                self.passed &= other.passed;
                self.slacks.extend(other.slacks);
            }
            Junction::Either => {
                self.passed |= other.passed;
                self.slacks = vec![self.least_slack().max(other.least_slack())];
            }
        }

        let margins = self.margin.into_iter().chain(other.margin);
        let deciding = margins.reduce(|first, second| first.deciding(second, junction));

        // If `x < 5 and is_oiled` fails by its flag, the good margin of `x` would mislead.
        let agrees = |margin: &Margin| margin.value == 0.0 || (margin.value > 0.0) == self.passed;
        self.margin = deciding.filter(agrees);
        self.checks.extend(other.checks);
        self
    }

    fn least_slack(&self) -> f64 {
        self.slacks.iter().copied().fold(f64::INFINITY, f64::min)
    }
}
