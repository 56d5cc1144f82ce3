//! The errors for nodes that cannot be put in order.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};

use super::groups::Group;
use super::mask::Mask;
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Node, NodeId, Op, Program, Task};
use crate::limits;
use crate::phrase::{Phrase, joined, phrase};

/// A message names at most this many nodes of a cycle.
const LONGEST_CHAIN: usize = 14;

/// Of a longer chain, it names this many at the start and this many at the end.
const CHAIN_HEAD: usize = 10;
const CHAIN_TAIL: usize = 2;

pub fn too_many_equations(first: &Node) -> Diagnostic {
    let message = phrase!(
        "more than {limit} equations depend on each other",
        limit = limits::COUPLED_EQUATIONS
    );
    let hint =
        "drop `where`, state the equations with `require`, and give the optimiser an objective";
    Diagnostic::error(first.span, message).hint(hint)
}

/// The error for an equation that does not read its unknown. There is none if it reads something
/// broken, which may be where the unknown was meant to come in.
pub fn undetermined(program: &Program, equation: NodeId) -> Option<Diagnostic> {
    if reads_something_broken(program, equation) {
        return None;
    }

    let Node { name, span, .. } = &program.nodes[equation];
    let message = phrase!("the equation does not depend on `{name}`", name);
    let hint = phrase!(
        "use `{name}` in the equation, or in a `let` or field that the equation reads",
        name
    );
    Some(Diagnostic::error(*span, message).hint(hint))
}

fn reads_something_broken(program: &Program, reader: NodeId) -> bool {
    let upstream = Mask::upstream(program, [reader]);
    let mut nodes = program.nodes.iter().enumerate();
    let mut blocks = program.blocks.iter();
    nodes.any(|(id, node)| upstream.has(id) && is_broken(&node.task))
        || blocks.any(|block| upstream.has(block.solve) && block.is_broken)
}

fn is_broken(task: &Task) -> bool {
    let is_broken_op = |op: &Op| matches!(op, Op::Broken);
    matches!(task, Task::Broken) || task.codes().iter().any(|code| code.any(&is_broken_op))
}

/// The error for a cycle that no equation resolves.
pub fn cycle(program: &Program, group: &Group) -> Diagnostic {
    let task = |node: NodeId| &program.nodes[node].task;

    // A function may call itself, so the error points at a node that is no function.
    let is_value = |&node: &NodeId| !matches!(task(node), Task::Function { .. });
    let start = group.nodes.iter().copied().find(is_value);
    let start = start.unwrap_or(group.nodes[0]);
    let chain = shortest_cycle(program, group, start);

    // The error points at `start`, so the hint speaks of `--set` only if that gave `start` its
    // value, as `--set "a = 2 * a"` does.
    let is_set_on_command_line =
        matches!(task(start), Task::Let { replaced, .. } if replaced.is_some());
    let is_machine = |&node: &NodeId| matches!(task(node), Task::Solve(..));
    let hint = if is_set_on_command_line {
        "`--set` replaces the value, so it cannot read the old one"
    } else if chain.iter().any(is_machine) {
        "a block's fields cannot read its results; for a load that follows the motion, take the \
         motion from a copy of the block without loads, and to solve for a value, use `find`"
    } else {
        "give one of them a value of its own; to solve for it, write \
         `find x in low .. high where left == right`"
    };

    let Node { name, span, .. } = &program.nodes[start];
    let chain = describe_chain(program, &chain);
    let message = phrase!("`{name}` depends on itself: {chain}", name, chain);
    Diagnostic::error(*span, message).hint(hint)
}

/// The shortest chain from a node back to it, in which each node reads the next.
fn shortest_cycle(program: &Program, group: &Group, start: NodeId) -> Vec<NodeId> {
    // A breadth-first search notes the reader through which it first comes to each node.
    let mut first_readers = BTreeMap::new();
    let mut to_visit = VecDeque::from([start]);
    while let Some(reader) = to_visit.pop_front() {
        for &read in &program.nodes[reader].reads {
            if group.contains(read)
                && let Entry::Vacant(entry) = first_readers.entry(read)
            {
                entry.insert(reader);
                to_visit.push_back(read);
            }
        }
    }

    let mut chain = vec![start];
    let mut node = start;
    while let Some(&reader) = first_readers.get(&node)
        && reader != start
    {
        chain.push(reader);
        node = reader;
    }
    chain.push(start);
    chain.reverse();
    chain
}

/// As in "a → b → a".
fn describe_chain(program: &Program, chain: &[NodeId]) -> Phrase {
    let name = |&node: &NodeId| program.nodes[node].name.as_str();
    let mut names: Vec<&str> = chain.iter().map(name).collect();
    if names.len() > LONGEST_CHAIN {
        names.splice(CHAIN_HEAD..names.len() - CHAIN_TAIL, ["…"]);
    }
    joined(names, " → ")
}
