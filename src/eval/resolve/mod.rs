//! Turns the statements of a spec and its imports into a [`Program`].
//!
//! A first pass declares every name, so that the order of statements does not matter. A second resolves expressions.

mod blocks;
mod imports;
mod names;
mod statements;

pub(super) use names::unknown_member;

use std::collections::BTreeMap;
use std::path::Path;

use super::block::BlockId;
use super::program::{Node, NodeId, Program, Task};
use super::schema::Machine;
use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Sources, Span};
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
    resolver.statements(&loaded.statements, &loaded.assignments);
    (resolver.program, resolver.errors)
}

/// What a top-level name stands for.
#[derive(Clone, Copy)]
enum Binding {
    Node(NodeId),
    Block(BlockId),
    /// Its definition has an error that is already reported.
    Broken,
}

struct Resolver<'a> {
    program: Program,
    errors: Vec<Diagnostic>,
    sources: &'a Sources,
    machines: &'static [&'static Machine],
    names: BTreeMap<String, (Binding, Span)>,
    /// Whether a whole file could not be read, so that any name may be defined in it.
    is_incomplete: bool,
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

    fn bind(&mut self, name: &Word, binding: Binding) {
        match self.names.get_mut(&name.text) {
            None => _ = self.names.insert(name.text.clone(), (binding, name.span)),
            Some(entry @ (Binding::Broken, _)) => *entry = (binding, name.span),
            Some(_) if matches!(binding, Binding::Broken) => {}
            Some(entry) => {
                self.errors.push(
                    defined_twice(name, entry.1)
                        .hint("a name has one value in the whole spec; rename one of them"),
                );
                entry.0 = Binding::Broken;
            }
        }
    }
}

fn defined_twice(name: &Word, first: Span) -> Diagnostic {
    Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
        .label(first, "first defined here")
        .hint("remove or rename one of them")
}
