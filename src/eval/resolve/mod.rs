//! Turns the statements of a spec and its imports into a [`Program`].
//!
//! A first pass declares every name, so that the order of statements does not matter. A second
//! resolves the expressions.

mod block_errors;
mod blocks;
mod expressions;
mod imports;
mod names;
mod overrides;
mod statements;
mod undefined;

use std::collections::BTreeMap;
use std::path::Path;

use super::block::BlockId;
use super::program::{Node, NodeId, Op, Program, Task};
use super::schema::Machine;
use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::phrase::phrase;
use crate::syntax::tree::Word;

/// Reads a spec, applies the `--set` assignments, and resolves its names.
pub fn resolve(
    path: &Path,
    assignments: &[String],
    machines: &'static [&'static Machine],
    inputs: &Inputs,
    sources: &mut Sources,
) -> (Program, Vec<Diagnostic>) {
    let loaded = imports::load(path, assignments, inputs, sources);
    let mut resolver = Resolver {
        program: Program::default(),
        errors: loaded.errors,
        sources,
        machines,
        names: BTreeMap::new(),
        is_incomplete: loaded.is_incomplete,
    };
    resolver.resolve(&loaded.statements, &loaded.assignments);
    (resolver.program, resolver.errors)
}

struct Resolver<'a> {
    program: Program,
    errors: Vec<Diagnostic>,
    sources: &'a Sources,
    machines: &'static [&'static Machine],
    /// The names of the top level.
    names: BTreeMap<String, Definition>,
    /// Whether a whole file could not be read, so that any name may be defined in it.
    is_incomplete: bool,
}

#[derive(Clone, Copy)]
struct Definition {
    binding: Binding,
    span: Span,
}

/// What a top-level name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    Node(NodeId),
    Block(BlockId),
    /// Its definition has an error that is already reported.
    Broken,
}

impl Resolver<'_> {
    /// Adds a node, whose task the second pass fills in.
    fn add_node(&mut self, name: String, span: Span, description: Option<String>) -> NodeId {
        self.program.nodes.push(Node {
            name,
            span,
            description,
            task: Task::Broken,
            reads: Vec::new(),
        });
        self.program.nodes.len() - 1
    }

    /// Gives a node its task, and notes what that reads.
    fn assign(&mut self, node: NodeId, task: Task) {
        let reads = self.reads_of(&task);
        let node = &mut self.program.nodes[node];
        node.task = task;
        node.reads = reads;
    }

    /// The nodes whose values a task needs, sorted.
    fn reads_of(&self, task: &Task) -> Vec<NodeId> {
        let machine_of = |block: BlockId| self.program.block(block).solve;
        let own_machine = match *task {
            Task::Field { block, .. } => Some(machine_of(block)),
            _ => None,
        };

        let mut reads = Vec::new();
        let mut to_visit = task.codes();
        while let Some(code) = to_visit.pop() {
            to_visit.extend(code.children());
            match code.op {
                Op::Node(node) => reads.push(node),
                // A machine's parts may name each other before it is solved.
                Op::Block(block) if own_machine == Some(machine_of(block)) => {}
                Op::Block(block) | Op::Output(block, _) => reads.push(machine_of(block)),
                _ => {}
            }
        }
        reads.sort_unstable();
        reads.dedup();
        reads
    }

    /// Defines a top-level name.
    fn bind(&mut self, name: &Word, binding: Binding) {
        let definition = Definition {
            binding,
            span: name.span,
        };
        let Some(earlier) = self.names.get_mut(&name.text) else {
            self.names.insert(name.text.clone(), definition);
            return;
        };

        // That a broken statement defines this name is only a guess, so it is never reported as
        // a second definition.
        if earlier.binding == Binding::Broken {
            *earlier = definition;
        } else if binding != Binding::Broken {
            earlier.binding = Binding::Broken;
            let error = defined_twice(name, earlier.span);
            let hint = "a name has one value in the whole spec; rename one of them";
            self.errors.push(error.hint(hint));
        }
    }

    /// Reports each word that repeats an earlier one.
    fn require_distinct<'w>(&mut self, words: impl IntoIterator<Item = &'w Word>) {
        let mut seen: BTreeMap<&str, Span> = BTreeMap::new();
        for word in words {
            if let Some(earlier) = seen.insert(&word.text, word.span) {
                self.errors.push(defined_twice(word, earlier));
            }
        }
    }
}

fn defined_twice(name: &Word, first: Span) -> Diagnostic {
    let message = phrase!("`{name}` is defined twice", name = name.text);
    Diagnostic::error(name.span, message)
        .label(first, "first defined here")
        .hint("remove or rename one of them")
}
