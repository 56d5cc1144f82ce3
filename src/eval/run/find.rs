//! `find x in low .. high where left == right`.

use super::runner::Runner;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, both};
use crate::eval::mismatch::Meeting;
use crate::eval::order::Step;
use crate::eval::program::{Code, Task};
use crate::eval::state::{Content, State};
use crate::numeric::zeros::{self, Residual, Zeros};
use crate::phrase::{Phrase, listed, phrase};
use crate::units::Quantity;

/// The intervals in which the range is scanned for roots.
const SCAN_INTERVALS: usize = 400;

/// Fewer where each trial solves another equation, since the counts multiply.
const COUPLED_SCAN_INTERVALS: usize = 24;

/// The most roots that a warning lists.
const LISTED_ROOTS: usize = 6;

impl Runner<'_> {
    /// Gives the unknown of `step` its smallest root.
    pub(super) fn solve_equation(
        &self,
        step: &Step,
        range: &Code,
        sides: &[Code; 2],
        state: &mut State,
    ) {
        let mut equation = Equation {
            runner: self,
            step,
            sides,
            state,
            warnings: Vec::new(),
        };
        let root = equation.smallest_root(range);
        let warnings = equation.warnings;
        let content = root.map(|root| Content::Value(root.into()));
        state.record(step.node, content, warnings);

        // What depends on the unknown still holds the last trial.
        self.run(&step.trial, state);
    }
}

/// An equation that is being solved.
struct Equation<'a> {
    runner: &'a Runner<'a>,
    step: &'a Step,
    sides: &'a [Code; 2],
    state: &'a mut State,
    warnings: Vec<Diagnostic>,
}

impl Equation<'_> {
    fn smallest_root(&mut self, range: &Code) -> Fallible<Quantity> {
        let [low, high] = self
            .runner
            .interpret(self.state, |interpreter| interpreter.range(range))?;

        let intervals = self.scan_intervals();
        let residual = |trial: f64| self.residual(high.with(trial));
        let zeros = zeros::search(residual, low.value, high.value, intervals);

        let Some(&smallest) = zeros.roots.first() else {
            return Err(self.no_root([low, high], &zeros));
        };
        if zeros.roots.len() > 1 {
            self.warnings.push(self.several_roots(&zeros.roots, high));
        }
        Ok(high.with(smallest))
    }

    fn scan_intervals(&self) -> usize {
        let nodes = &self.runner.program.nodes;
        let is_equation = |step: &Step| matches!(nodes[step.node].task, Task::Equation { .. });
        if self.step.trial.steps.iter().any(is_equation) {
            COUPLED_SCAN_INTERVALS
        } else {
            SCAN_INTERVALS
        }
    }

    /// Absent where the design cannot be evaluated.
    fn residual(&mut self, trial: Quantity) -> Option<Residual> {
        let [left, right] = self.sides_at(trial).ok()?;
        Some(Residual {
            difference: left.value - right.value,
            size: left.value.abs().max(right.value.abs()),
        })
    }

    /// Both sides for one value of the unknown.
    fn sides_at(&mut self, trial: Quantity) -> Fallible<[Quantity; 2]> {
        self.state.set(self.step.node, trial.into());
        self.runner.run(&self.step.trial, self.state);

        let codes = self.sides.each_ref();
        self.runner.interpret(self.state, |interpreter| {
            let [left, right] = codes.map(|side| interpreter.quantity(side));
            let (left, right) = both(left, right)?;
            Meeting::Comparison.common_kind(left, right, codes)?;
            Ok([left, right])
        })
    }

    /// Adds the errors of the nodes between the unknown and the sides, in the last trial.
    fn with_trial_errors(&self, mut failure: Failure) -> Failure {
        for node in self.step.trial.nodes() {
            let diagnostics = self.state.diagnostics_of(node).iter();
            let errors = diagnostics.filter(|diagnostic| diagnostic.is_error());
            failure.0.extend(errors.cloned());
        }
        failure
    }

    fn no_root(&mut self, [low, high]: [Quantity; 2], zeros: &Zeros) -> Failure {
        // If no value can be evaluated, the errors of the middle one say why.
        let middle = low.value.midpoint(high.value);
        let closest = high.with(zeros.closest.unwrap_or(middle));
        let [left, right] = match self.sides_at(closest) {
            Ok(sides) => sides,
            Err(failure) => return self.with_trial_errors(failure),
        };

        // Both sides show in one unit.
        let kind = right.beside(left).unwrap_or(right).pinned();
        let message = phrase!(
            "no `{name}` from {low} to {high} solves the equation; it comes closest at {closest}, \
             with {left} against {right}",
            name = self.unknown(),
            low,
            high,
            closest,
            left = kind.with(left.value),
            right = kind.with(right.value)
        );
        let hint = if zeros.crosses_break {
            "the sides change order only at a jump or a pole; for a limit, use `minimize` with a \
             `require`"
        } else if closest.value == low.value || closest.value == high.value {
            "the best value is at the end of the range; widen it"
        } else {
            "check the equation, and whether the design can reach this value at all"
        };
        Diagnostic::error(self.span(), message).hint(hint).into()
    }

    /// The roots show in the unit of `kind`.
    fn several_roots(&self, roots: &[f64], kind: Quantity) -> Diagnostic {
        let first_roots = roots.iter().take(LISTED_ROOTS);
        let mut shown: Vec<Phrase> = first_roots.map(|&root| kind.with(root).into()).collect();
        if roots.len() > LISTED_ROOTS {
            shown.push("more".into());
        }

        let message = phrase!(
            "the equation for `{name}` has several roots: {roots}; the smallest is used",
            name = self.unknown(),
            roots = listed(shown, "and")
        );
        Diagnostic::warning(self.span(), message).hint("narrow the range to the root that you want")
    }

    fn unknown(&self) -> &str {
        &self.runner.program.nodes[self.step.node].name
    }

    fn span(&self) -> Span {
        let [left, right] = self.sides;
        left.span.to(right.span)
    }
}
