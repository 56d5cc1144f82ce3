//! `variant`: the design solved again with some `let`s changed.

use super::solver::Solver;
use super::{Outcome, values};
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::eval::program::{NodeId, Program, Task, Variant};
use crate::eval::{Mask, State, overriding};

pub struct VariantOutcome {
    pub name: String,
    pub outcome: Outcome,
    /// Its errors and warnings. Its errors do not fail the spec.
    pub diagnostics: Vec<Diagnostic>,
}

impl VariantOutcome {
    /// Why it could not be solved, if it could not.
    pub fn error(&self) -> Option<&Diagnostic> {
        self.diagnostics
            .iter()
            .find(|diagnostic| diagnostic.is_error())
    }

    pub fn passed(&self, program: &Program) -> bool {
        self.error().is_none() && self.outcome.failures(program) == 0
    }
}

impl Solver<'_> {
    /// Unless the base design `is_sound`, the variant is only checked.
    pub fn variant(
        &self,
        variant: &Variant,
        base: &State,
        base_doubts: &[Diagnostic],
        is_sound: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<VariantOutcome> {
        let mut state = base.clone();
        let pinned: Vec<NodeId> = variant.changes.iter().map(|&(node, _)| node).collect();
        self.change(variant, &pinned, &mut state)
            .map_err(|failure| diagnostics.extend(failure.0))
            .ok()
            .filter(|()| is_sound)?;
        let search = self.solve(&self.pass(&pinned, &pinned, &[]), &mut state, false);
        let mut own: Vec<Diagnostic> = state.diagnostics().cloned().collect();
        let values = values::collect(self.program(), &state, &mut own);
        if !own.iter().any(Diagnostic::is_error) {
            own.extend(state.doubts());
        }
        let name = variant.name.text.clone();
        for new in own.iter().filter(|diagnostic| {
            !base
                .diagnostics()
                .chain(base_doubts)
                .any(|old| old == *diagnostic)
        }) {
            let verb = if new.is_error() {
                " cannot be solved"
            } else {
                ""
            };
            let warning =
                Diagnostic::warning(new.span, format!("variant `{name}`{verb}: {}", new.message));
            diagnostics.push(warning.maybe_hint(new.hint.clone()));
        }
        Some(VariantOutcome {
            name,
            outcome: Outcome {
                state,
                values,
                search,
            },
            diagnostics: own,
        })
    }

    /// Sets the new values. One that reads its own name gets the old value, and one that reads another the new one.
    fn change(&self, variant: &Variant, pinned: &[NodeId], state: &mut State) -> Fallible<()> {
        let program = self.program();
        let mut waiting = variant.changes.clone();
        while let Some(&(_, first)) = waiting.first() {
            let is_ready = |&(own, value): &(NodeId, NodeId)| {
                let reads = Mask::upstream(program, [value]);
                !waiting
                    .iter()
                    .any(|&(other, _)| other != own && reads.has(other))
            };
            let (ready, rest): (Vec<_>, Vec<_>) = waiting.iter().copied().partition(is_ready);
            if ready.is_empty() {
                Err(Diagnostic::error(
                    program.nodes[first].span,
                    "the new values of this variant depend on each other",
                )
                .hint("write one of them as a number"))?;
            }
            let mut failure: Option<Failure> = None;
            for &(node, value) in &ready {
                let Task::Study(code) = &program.nodes[value].task else {
                    continue;
                };
                let new = self
                    .runner
                    .interpret(state, |interpreter| interpreter.value(code));
                match new.and_then(|new| {
                    overriding(
                        &program.nodes[node].name,
                        state.value(node).ok_or_else(Failure::upstream)?,
                        new,
                        code.span,
                    )
                }) {
                    Ok(new) => state.set(node, new),
                    Err(more) => failure.get_or_insert_default().0.extend(more.0),
                }
            }
            failure.map_or(Ok(()), Err)?;
            if !rest.is_empty() {
                self.solve(&self.pass(pinned, pinned, &[]), state, false);
            }
            waiting = rest;
        }
        Ok(())
    }
}
