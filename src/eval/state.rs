//! The values of one design.

use std::sync::Arc;

use super::block::Instance;
use super::program::{NodeId, Program};
use super::value::Value;
use super::verdict::Verdict;
use crate::diagnostic::{Diagnostic, Fallible};

/// What a node evaluated to.
#[derive(Clone)]
pub enum Content {
    Value(Value),
    Machine(Arc<Instance>),
    Verdict(Arc<Verdict>),
}

#[derive(Clone, Default)]
struct Slot {
    /// Empty if the node failed or has not run.
    content: Option<Content>,
    /// The warnings that came with its content, or the errors that came in place of it.
    diagnostics: Vec<Diagnostic>,
}

/// What each node of a program evaluated to. Cloning shares the solved machines.
#[derive(Clone)]
pub struct State {
    /// One for each node.
    slots: Vec<Slot>,
}

impl State {
    pub fn new(program: &Program) -> Self {
        Self {
            slots: vec![Slot::default(); program.nodes.len()],
        }
    }

    /// Gives a node a value in place of evaluating it.
    pub fn set(&mut self, node: NodeId, value: Value) {
        self.record(node, Ok(Content::Value(value)), Vec::new());
    }

    /// Keeps what a node evaluated to. The warnings of one that failed are dropped.
    pub fn record(&mut self, node: NodeId, result: Fallible<Content>, warnings: Vec<Diagnostic>) {
        self.slots[node] = match result {
            Ok(content) => Slot {
                content: Some(content),
                diagnostics: warnings,
            },
            Err(failure) => Slot {
                content: None,
                diagnostics: failure.0,
            },
        };
    }

    fn content(&self, node: NodeId) -> Option<&Content> {
        self.slots[node].content.as_ref()
    }

    pub fn is_solved(&self, node: NodeId) -> bool {
        self.content(node).is_some()
    }

    pub fn value(&self, node: NodeId) -> Option<&Value> {
        match self.content(node)? {
            Content::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn instance(&self, node: NodeId) -> Option<&Arc<Instance>> {
        match self.content(node)? {
            Content::Machine(instance) => Some(instance),
            _ => None,
        }
    }

    pub fn verdict(&self, node: NodeId) -> Option<&Verdict> {
        match self.content(node)? {
            Content::Verdict(verdict) => Some(verdict),
            _ => None,
        }
    }

    pub fn diagnostics_of(&self, node: NodeId) -> &[Diagnostic] {
        &self.slots[node].diagnostics
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.slots.iter().flat_map(|slot| &slot.diagnostics)
    }

    /// What the machines doubt about their own assumptions.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let instances = (0..self.slots.len()).filter_map(|node| self.instance(node));
        instances
            .flat_map(|instance| instance.solved.doubts(&instance.block))
            .collect()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics()
            .filter(|diagnostic| diagnostic.is_error())
    }
}
