//! The order in which nodes are evaluated, and which of them a change reaches.

use petgraph::graph::{DiGraph, NodeIndex};

use super::program::{NodeId, Op, Program, Task};
use crate::diagnostic::Diagnostic;
use crate::limits;

/// A set of nodes.
#[derive(Clone)]
pub struct Mask(Vec<bool>);

impl Mask {
    fn reached<'a>(
        size: usize,
        starts: impl IntoIterator<Item = NodeId>,
        next: impl Fn(NodeId) -> &'a [NodeId],
    ) -> Self {
        let mut mask = vec![false; size];
        let mut open: Vec<NodeId> = starts.into_iter().collect();
        while let Some(node) = open.pop() {
            if !std::mem::replace(&mut mask[node], true) {
                open.extend(next(node));
            }
        }
        Self(mask)
    }

    /// These nodes and all that they read, directly or not.
    pub fn upstream(program: &Program, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self::reached(program.nodes.len(), nodes, |node| {
            &program.nodes[node].reads
        })
    }

    /// These nodes and all that read them, directly or not.
    pub fn downstream(program: &Program, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let mut readers = vec![Vec::new(); program.nodes.len()];
        for (reader, node) in program.nodes.iter().enumerate() {
            node.reads
                .iter()
                .for_each(|&read| readers[read].push(reader));
        }
        Self::reached(program.nodes.len(), nodes, |node| &readers[node])
    }

    pub fn has(&self, node: NodeId) -> bool {
        self.0[node]
    }
}

/// Nodes in an order in which each follows those that it reads. A node on a cycle is in no plan.
#[derive(Clone, Default)]
pub struct Plan(pub(super) Vec<Step>);

#[derive(Clone)]
pub(super) struct Step {
    pub node: NodeId,
    /// For an equation: what lies between its unknown and its sides, and is evaluated again for each trial.
    pub trial: Plan,
}

impl Plan {
    /// Orders the whole program, and reports its cycles.
    pub fn new(program: &Program, errors: &mut Vec<Diagnostic>) -> Self {
        order(
            program,
            &(0..program.nodes.len()).collect::<Vec<_>>(),
            0,
            errors,
        )
    }

    /// The part of the plan that evaluates some of the nodes.
    pub fn only(&self, keep: &impl Fn(NodeId) -> bool) -> Self {
        let mut steps = Vec::new();
        for step in &self.0 {
            let trial = step.trial.only(keep);
            if keep(step.node) {
                steps.push(Step {
                    node: step.node,
                    trial,
                })
            } else {
                steps.extend(trial.0)
            }
        }
        Self(steps)
    }

    pub fn nodes(&self) -> Vec<NodeId> {
        self.0
            .iter()
            .flat_map(|step| [step.node].into_iter().chain(step.trial.nodes()))
            .collect()
    }
}

/// Groups of nodes that read each other, each after the groups that it reads. `nodes` is sorted.
fn groups(program: &Program, nodes: &[NodeId]) -> Vec<Vec<NodeId>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(nodes.len(), nodes.len());
    nodes.iter().for_each(|_| _ = graph.add_node(()));
    for (from, &node) in nodes.iter().enumerate() {
        for to in program.nodes[node]
            .reads
            .iter()
            .filter_map(|read| nodes.binary_search(read).ok())
        {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    let sorted = |group: Vec<NodeIndex>| {
        let mut group: Vec<NodeId> = group
            .into_iter()
            .map(|index| nodes[index.index()])
            .collect();
        group.sort_unstable();
        group
    };
    petgraph::algo::kosaraju_scc(&graph)
        .into_iter()
        .map(sorted)
        .collect()
}

fn is_cycle(program: &Program, group: &[NodeId]) -> bool {
    group.len() > 1 || program.nodes[group[0]].reads.contains(&group[0])
}

fn without(group: &[NodeId], node: NodeId) -> Vec<NodeId> {
    group
        .iter()
        .copied()
        .filter(|&other| other != node)
        .collect()
}

fn order(program: &Program, nodes: &[NodeId], depth: usize, errors: &mut Vec<Diagnostic>) -> Plan {
    let task = |node: NodeId| &program.nodes[node].task;
    let mut steps = Vec::new();
    for group in groups(program, nodes) {
        let equations: Vec<NodeId> = group
            .iter()
            .copied()
            .filter(|&node| matches!(task(node), Task::Equation { .. }))
            .collect();
        let is_cyclic = is_cycle(program, &group);
        if let ([node], false) = (&equations[..], is_cyclic) {
            errors.extend(undetermined(program, *node));
        } else if !is_cyclic
            || group
                .iter()
                .all(|&node| matches!(task(node), Task::Function { .. }))
        {
            steps.extend(group.into_iter().map(|node| Step {
                node,
                trial: Plan::default(),
            }));
        } else if depth + equations.len() > limits::COUPLED_EQUATIONS {
            let message = format!(
                "more than {} equations depend on each other",
                limits::COUPLED_EQUATIONS
            );
            let error = Diagnostic::error(program.nodes[equations[0]].span, message);
            errors.push(
                error.hint("drop `where`, state the equations with `require`, and give the optimiser an objective"),
            );
        } else if let Some(node) = outermost(program, &group, &equations) {
            steps.push(Step {
                node,
                trial: order(program, &without(&group, node), depth + 1, errors),
            });
        } else {
            errors.push(cycle(program, &group));
        }
    }
    Plan(steps)
}

/// The equation to solve around the others: with its unknown fixed, each of them must still depend on its own.
fn outermost(program: &Program, group: &[NodeId], equations: &[NodeId]) -> Option<NodeId> {
    equations.iter().copied().find(|&candidate| {
        let in_group = |op: &Op| match op {
            Op::Node(node) => group.contains(node),
            Op::Block(block) | Op::Output(block, _) => group.contains(&program.block(*block).solve),
            _ => false,
        };
        let has_own_range =
            matches!(&program.nodes[candidate].task, Task::Equation { range, .. } if !range.any(&in_group));
        let rest = groups(program, &without(group, candidate));
        has_own_range && rest.iter().all(|part| is_cycle(program, part) || !equations.contains(&part[0]))
    })
}

/// An error for an equation without its unknown, unless another error may have swallowed it.
fn undetermined(program: &Program, node: NodeId) -> Option<Diagnostic> {
    let upstream = Mask::upstream(program, [node]);
    let is_broken = |task: &Task| {
        matches!(task, Task::Broken)
            || task
                .codes()
                .iter()
                .any(|code| code.any(&|op| matches!(op, Op::Broken)))
    };
    if program
        .nodes
        .iter()
        .enumerate()
        .any(|(id, node)| upstream.has(id) && is_broken(&node.task))
        || program
            .blocks
            .iter()
            .any(|block| block.is_broken && upstream.has(block.solve))
    {
        return None;
    }
    let node = &program.nodes[node];
    let hint = format!(
        "use `{}` in the equation, or in a `let` or field that the equation reads",
        node.name
    );
    Some(
        Diagnostic::error(
            node.span,
            format!("the equation does not depend on `{}`", node.name),
        )
        .hint(hint),
    )
}

/// Names the shortest chain that leads from the first node of a group back to it.
fn cycle(program: &Program, group: &[NodeId]) -> Diagnostic {
    let start = group
        .iter()
        .copied()
        .find(|&node| !matches!(program.nodes[node].task, Task::Function { .. }))
        .unwrap_or(group[0]);
    let mut reached_from = std::collections::BTreeMap::new();
    let mut open = std::collections::VecDeque::from([start]);
    while let Some(node) = open.pop_front() {
        for &read in program.nodes[node]
            .reads
            .iter()
            .filter(|read| group.binary_search(read).is_ok())
        {
            reached_from.entry(read).or_insert_with(|| {
                open.push_back(read);
                node
            });
        }
    }
    let earlier = |node: &NodeId| {
        reached_from
            .get(node)
            .copied()
            .filter(|&node| node != start)
    };
    let mut chain: Vec<NodeId> = std::iter::successors(Some(start), earlier)
        .chain([start])
        .collect();
    chain.reverse();
    let mut names: Vec<&str> = chain
        .iter()
        .map(|&node| program.nodes[node].name.as_str())
        .collect();
    if names.len() > 14 {
        names.splice(10..names.len() - 2, ["…"]);
    }
    let first = &program.nodes[start];
    let hint = match first.task {
        Task::Let {
            replaced: Some(_), ..
        } => "`--set` replaces the value, so it cannot read the old one",
        _ if chain
            .iter()
            .any(|&node| matches!(program.nodes[node].task, Task::Solve(..))) =>
        {
            "a block's fields cannot read its results; for a load that follows the motion, take the motion from a copy of the block without loads, and to solve for a value, use `find`"
        }
        _ => {
            "give one of them a value of its own; to solve for it, write `find x in low .. high where left == right`"
        }
    };
    Diagnostic::error(
        first.span,
        format!("`{}` depends on itself: {}", first.name, names.join(" → ")),
    )
    .hint(hint)
}
