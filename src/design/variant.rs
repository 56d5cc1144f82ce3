//! `variant`: the design solved again with some `let`s changed.

use super::goal::Goal;
use super::outcome::Outcome;
use super::search::Search;
use super::solver::Solver;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Severity, gather};
use crate::eval::program::{Change, NodeId, Program, Task, Variant};
use crate::eval::{Mask, State, overriding};
use crate::phrase::phrase;

pub struct VariantOutcome {
    pub name: String,
    pub outcome: Outcome,
    /// Its errors and warnings. Its errors do not fail the spec.
    pub diagnostics: Vec<Diagnostic>,
}

impl VariantOutcome {
    /// Why it could not be solved, if it could not.
    pub fn error(&self) -> Option<&Diagnostic> {
        let mut diagnostics = self.diagnostics.iter();
        diagnostics.find(|diagnostic| diagnostic.is_error())
    }

    pub fn passed(&self, program: &Program) -> bool {
        self.error().is_none() && self.outcome.failures(program) == 0
    }

    /// A warning to the spec for each of its diagnostics that is not `known` from the base design.
    fn warnings(&self, known: &[&Diagnostic]) -> impl Iterator<Item = Diagnostic> {
        let all = self.diagnostics.iter();
        let new = all.filter(|diagnostic| !known.contains(diagnostic));
        new.map(|diagnostic| {
            let name = &self.name;
            let cause = &diagnostic.message;
            let message = match diagnostic.severity {
                Severity::Error => {
                    phrase!("variant `{name}` cannot be solved: {cause}", name, cause)
                }
                Severity::Warning => phrase!("variant `{name}`: {cause}", name, cause),
            };
            Diagnostic::warning(diagnostic.span, message).maybe_hint(diagnostic.hint.clone())
        })
    }
}

/// The outcome of each variant whose new values are sound, if the goal is results.
pub fn all(
    solver: &Solver,
    base: &State,
    base_doubts: &[Diagnostic],
    goal: Goal,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<VariantOutcome> {
    let known: Vec<&Diagnostic> = base.diagnostics().chain(base_doubts).collect();
    let mut outcomes = Vec::new();
    for variant in &solver.program.variants {
        let mut draft = Draft::new(solver, variant, base);
        match draft.set_new_values() {
            Err(failure) => diagnostics.extend(failure.0),
            Ok(()) if goal == Goal::FurtherErrors => {}
            Ok(()) => {
                let outcome = draft.finish();
                diagnostics.extend(outcome.warnings(&known));
                outcomes.push(outcome);
            }
        }
    }
    outcomes
}

/// A variant on its way from the base design.
struct Draft<'a> {
    solver: &'a Solver<'a>,
    name: &'a str,
    changes: &'a [Change],
    state: State,
}

impl<'a> Draft<'a> {
    fn new(solver: &'a Solver, variant: &'a Variant, base: &State) -> Self {
        Self {
            solver,
            name: &variant.name.text,
            changes: &variant.changes,
            state: base.clone(),
        }
    }

    /// Gives each `let` its new value. In `n = 2 * n`, the right side reads the old `n`. In
    /// `n = 2 * m`, it reads the new `m` if the variant changes that too, and so it has to wait.
    fn set_new_values(&mut self) -> Fallible<()> {
        let mut waiting = self.changes.to_vec();
        while let Some(first) = waiting.first() {
            let (blocked, ready): (Vec<Change>, Vec<Change>) = waiting
                .iter()
                .partition(|change| self.reads_another(change, &waiting));
            if ready.is_empty() {
                let span = self.solver.program.nodes[first.new_value].span;
                let message = "the new values of this variant depend on each other";
                let hint = "write one of them as a number";
                return Err(Diagnostic::error(span, message).hint(hint).into());
            }

            gather(ready.into_iter().map(|change| self.apply(change)))?;

            // Those that are left may read the new values through other names.
            if !blocked.is_empty() {
                self.solve();
            }
            waiting = blocked;
        }
        Ok(())
    }

    /// Whether its new value depends on the target of another of these changes.
    fn reads_another(&self, change: &Change, changes: &[Change]) -> bool {
        let reads = Mask::upstream(self.solver.program, [change.new_value]);
        let mut targets = changes.iter().map(|other| other.target);
        targets.any(|target| target != change.target && reads.has(target))
    }

    fn apply(&mut self, change: Change) -> Fallible<()> {
        let nodes = &self.solver.program.nodes;
        let Task::Study(code) = &nodes[change.new_value].task else {
            return Ok(());
        };

        let state = &mut self.state;
        let runner = self.solver.runner;
        let new = runner.interpret(state, |interpreter| interpreter.value(code))?;
        let old = state.value(change.target).ok_or_else(Failure::upstream)?;
        let new = overriding(&nodes[change.target].name, old, new, code.span)?;
        state.set(change.target, new);
        Ok(())
    }

    /// Evaluates all that the changed `let`s reach.
    fn solve(&mut self) -> Option<Search> {
        let targets: Vec<NodeId> = self.changes.iter().map(|change| change.target).collect();
        let pass = self.solver.pass(&targets, &targets, &[]);
        self.solver.solve(&pass, &mut self.state, Goal::Results)
    }

    fn finish(mut self) -> VariantOutcome {
        let search = self.solve();

        let mut diagnostics = Vec::new();
        let outcome = Outcome::new(self.solver.program, self.state, search, &mut diagnostics);
        if !diagnostics.iter().any(Diagnostic::is_error) {
            diagnostics.extend(outcome.state.doubts());
        }
        VariantOutcome {
            name: self.name.to_owned(),
            outcome,
            diagnostics,
        }
    }
}
