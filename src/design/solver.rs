//! Solves a design again after some of its `let`s changed, and nothing that they do not reach.

use super::goal::Goal;
use super::search::{self, Search};
use crate::eval::program::{NodeId, Program, Task};
use crate::eval::{Mask, Plan, Runner, State};

pub struct Solver<'a> {
    pub program: &'a Program,
    pub runner: &'a Runner<'a>,
    /// The plan of the whole program.
    plan: &'a Plan,
    /// The unknowns of the optimiser, and all that depends on one.
    varying: Mask,
}

/// What to evaluate after a change.
pub struct Pass {
    /// What does not depend on an unknown of the optimiser.
    fixed: Plan,
    /// What the optimiser evaluates for each trial. Absent if the change does not affect it.
    trial: Option<Plan>,
    /// The sweep columns that are wanted.
    columns: Plan,
}

impl<'a> Solver<'a> {
    pub fn new(runner: &'a Runner<'a>, plan: &'a Plan) -> Self {
        let program = runner.program;
        Self {
            program,
            runner,
            plan,
            varying: Mask::downstream(program, program.unknowns.iter().copied()),
        }
    }

    /// The pass that evaluates a design from nothing.
    pub fn first_pass(&self) -> Pass {
        self.pass_over(|_| true, &[], &[])
    }

    /// The pass after the `changed` nodes got new values. The `pinned` ones keep theirs.
    pub fn pass(&self, changed: &[NodeId], pinned: &[NodeId], columns: &[NodeId]) -> Pass {
        let stale = Mask::downstream(self.program, changed.iter().copied());
        self.pass_over(|node| stale.has(node), pinned, columns)
    }

    /// What the optimiser evaluates for each design that it tries.
    pub fn trial_plan(&self, pinned: &[NodeId]) -> Plan {
        self.plan_of_design(|node| self.varying.has(node), pinned)
    }

    /// Runs a pass. It gives the result of the optimiser, if that ran and found a design.
    pub fn solve(&self, pass: &Pass, state: &mut State, goal: Goal) -> Option<Search> {
        self.runner.run(&pass.fixed, state);
        let search = match &pass.trial {
            Some(trial) => search::run(self.runner, trial, state, goal),
            None => None,
        };
        self.runner.run(&pass.columns, state);
        search
    }

    fn pass_over(
        &self,
        is_stale: impl Fn(NodeId) -> bool,
        pinned: &[NodeId],
        columns: &[NodeId],
    ) -> Pass {
        let reaches_optimiser = (0..self.program.nodes.len())
            .any(|node| is_stale(node) && self.varying.has(node) && !self.is_study(node));
        Pass {
            fixed: self.plan_of_design(|node| is_stale(node) && !self.varying.has(node), pinned),
            trial: reaches_optimiser.then(|| self.trial_plan(pinned)),
            columns: self.plan.only(&|node| columns.contains(&node)),
        }
    }

    /// The plan of the wanted nodes, without those that are pinned or belong to a study.
    fn plan_of_design(&self, is_wanted: impl Fn(NodeId) -> bool, pinned: &[NodeId]) -> Plan {
        let is_free = |node| !pinned.contains(&node) && !self.is_study(node);
        self.plan.only(&|node| is_wanted(node) && is_free(node))
    }

    /// Whether it is a sweep's column or a variant's new value.
    fn is_study(&self, node: NodeId) -> bool {
        matches!(self.program.nodes[node].task, Task::Study(_))
    }
}
