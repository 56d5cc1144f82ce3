//! Solves a design again after some of its `let`s changed, and nothing that they do not reach.

use super::search::Search;
use crate::eval::program::{NodeId, Program, Task};
use crate::eval::{Mask, Plan, Runner, State};

pub struct Solver<'a> {
    pub runner: &'a Runner<'a>,
    /// The plan of the whole program.
    pub plan: &'a Plan,
}

/// What to evaluate after a change.
pub struct Pass {
    /// What does not depend on an unknown of the optimiser.
    fixed: Plan,
    /// What does, if the change reaches the optimiser.
    trial: Option<Plan>,
    /// The sweep columns that are wanted.
    columns: Plan,
}

impl Solver<'_> {
    pub fn program(&self) -> &Program {
        self.runner.program
    }

    fn is_study(&self, node: NodeId) -> bool {
        matches!(self.program().nodes[node].task, Task::Study(_))
    }

    /// What the optimiser evaluates for each design that it tries.
    pub fn trial_plan(&self, pinned: &[NodeId]) -> Plan {
        let varying = Mask::downstream(self.program(), self.program().unknowns.iter().copied());
        self.plan
            .only(&|node| varying.has(node) && !pinned.contains(&node) && !self.is_study(node))
    }

    pub fn first_pass(&self) -> Pass {
        self.pass_over(&|_| true, &[], &[])
    }

    /// The pass after the `changed` nodes got new values. The `pinned` ones keep theirs.
    pub fn pass(&self, changed: &[NodeId], pinned: &[NodeId], columns: &[NodeId]) -> Pass {
        let stale = Mask::downstream(self.program(), changed.iter().copied());
        self.pass_over(&|node| stale.has(node), pinned, columns)
    }

    fn pass_over(
        &self,
        is_stale: &dyn Fn(NodeId) -> bool,
        pinned: &[NodeId],
        columns: &[NodeId],
    ) -> Pass {
        let program = self.program();
        let varying = Mask::downstream(program, program.unknowns.iter().copied());
        let searches = !program.unknowns.is_empty()
            && (0..program.nodes.len())
                .any(|node| varying.has(node) && is_stale(node) && !self.is_study(node));
        Pass {
            fixed: self.plan.only(&|node| {
                is_stale(node)
                    && !varying.has(node)
                    && !pinned.contains(&node)
                    && !self.is_study(node)
            }),
            trial: searches.then(|| self.trial_plan(pinned)),
            columns: self.plan.only(&|node| columns.contains(&node)),
        }
    }

    /// Runs a pass. If the spec `is_faulty`, the optimiser only looks for further errors.
    pub fn solve(&self, pass: &Pass, state: &mut State, is_faulty: bool) -> Option<Search> {
        self.runner.run(&pass.fixed, state);
        let search = pass
            .trial
            .as_ref()
            .and_then(|trial| self.search(trial, state, is_faulty));
        self.runner.run(&pass.columns, state);
        search
    }
}
