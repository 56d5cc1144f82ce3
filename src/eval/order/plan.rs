//! Puts the nodes in order.
//!
//! Two kinds of cycle are allowed. Functions may call each other, and an equation reads its own
//! unknown. The rest of an equation's cycle is ordered as if the unknown were known, and is run
//! again for each value that is tried.

use super::errors;
use super::groups::{Group, groups};
use crate::diagnostic::Diagnostic;
use crate::eval::program::{NodeId, Op, Program, Task};
use crate::limits;

/// Nodes in an order in which each follows those that it reads. A node on a faulty cycle is in no
/// plan.
#[derive(Clone, Default)]
pub struct Plan {
    pub(in crate::eval) steps: Vec<Step>,
}

#[derive(Clone)]
pub(in crate::eval) struct Step {
    pub node: NodeId,
    /// For an equation: what lies between its unknown and its sides, and is evaluated again for
    /// each trial.
    pub trial: Plan,
}

impl Plan {
    /// Orders the whole program, and reports its cycles.
    pub fn new(program: &Program, errors: &mut Vec<Diagnostic>) -> Self {
        let nodes: Vec<NodeId> = (0..program.nodes.len()).collect();
        let outer_equations = 0;
        Planner { program, errors }.order(&nodes, outer_equations)
    }

    /// The part of the plan that evaluates some of the nodes.
    pub fn only(&self, keep: &impl Fn(NodeId) -> bool) -> Self {
        let mut steps = Vec::new();
        for step in &self.steps {
            let node = step.node;
            let trial = step.trial.only(keep);
            if keep(node) {
                steps.push(Step { node, trial });
            } else {
                // The unknown keeps its value, so what depends on it runs once.
                steps.extend(trial.steps);
            }
        }
        Self { steps }
    }

    /// All its nodes, with those of the trials.
    pub fn nodes(&self) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        for step in &self.steps {
            nodes.push(step.node);
            nodes.extend(step.trial.nodes());
        }
        nodes
    }
}

struct Planner<'a> {
    program: &'a Program,
    errors: &'a mut Vec<Diagnostic>,
}

impl Planner<'_> {
    /// Orders some sorted nodes, which lie in the trials of this many equations.
    fn order(&mut self, nodes: &[NodeId], outer_equations: usize) -> Plan {
        let program = self.program;
        let mut steps = Vec::new();
        for group in groups(program, nodes) {
            let is_cycle = group.is_cycle(program);
            let first = group.nodes[0];

            if !is_cycle && self.is_equation(first) {
                self.errors.extend(errors::undetermined(program, first));
            } else if !is_cycle || self.is_recursion(&group) {
                steps.extend(group.nodes.into_iter().map(|node| Step {
                    node,
                    trial: Plan::default(),
                }));
            } else {
                steps.extend(self.break_cycle(&group, outer_equations));
            }
        }
        Plan { steps }
    }

    /// The step that solves a cycle by trial, if one of its equations allows that.
    fn break_cycle(&mut self, cycle: &Group, outer_equations: usize) -> Option<Step> {
        let program = self.program;
        let mut equations = cycle.nodes.clone();
        equations.retain(|&node| self.is_equation(node));
        if outer_equations + equations.len() > limits::COUPLED_EQUATIONS {
            let first = &program.nodes[equations[0]];
            self.errors.push(errors::too_many_equations(first));
            return None;
        }

        let can_be_outermost = |&equation: &NodeId| self.can_be_outermost(equation, cycle);
        let Some(node) = equations.into_iter().find(can_be_outermost) else {
            self.errors.push(errors::cycle(program, cycle));
            return None;
        };
        let trial = self.order(&cycle.without(node), outer_equations + 1);
        Some(Step { node, trial })
    }

    /// Whether an equation can be solved around the rest of its cycle.
    fn can_be_outermost(&self, equation: NodeId, cycle: &Group) -> bool {
        let program = self.program;
        let Task::Equation { range, .. } = &program.nodes[equation].task else {
            return false;
        };

        // Its range must be known before the first trial.
        let reads_the_cycle = |op: &Op| match *op {
            Op::Node(node) => cycle.contains(node),
            Op::Block(block) | Op::Output(block, _) => cycle.contains(program.block(block).solve),
            _ => false,
        };
        if range.any(&reads_the_cycle) {
            return false;
        }

        // With its unknown fixed, each other equation must still depend on its own.
        let inner_groups = groups(program, &cycle.without(equation));
        inner_groups
            .iter()
            .all(|group| group.is_cycle(program) || !self.is_equation(group.nodes[0]))
    }

    fn is_equation(&self, node: NodeId) -> bool {
        matches!(self.program.nodes[node].task, Task::Equation { .. })
    }

    /// Whether it holds only functions, which need no values of each other until they are called.
    fn is_recursion(&self, group: &Group) -> bool {
        let mut nodes = group.nodes.iter().map(|&node| &self.program.nodes[node]);
        nodes.all(|node| matches!(node.task, Task::Function { .. }))
    }
}
