//! The values of one design.

use std::sync::Arc;

use super::block::Instance;
use super::program::{NodeId, Program};
use super::require::Verdict;
use super::value::Value;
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
    diagnostics: Vec<Diagnostic>,
}

/// What each node of a program evaluated to. Cloning shares the solved machines.
#[derive(Clone)]
pub struct State(Vec<Slot>);

impl State {
    pub fn new(program: &Program) -> Self {
        Self(vec![Slot::default(); program.nodes.len()])
    }

    pub fn set(&mut self, node: NodeId, value: Value) {
        self.record(node, Ok(Content::Value(value)), Vec::new());
    }

    pub fn record(&mut self, node: NodeId, result: Fallible<Content>, warnings: Vec<Diagnostic>) {
        self.0[node] = match result {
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

    pub fn is_solved(&self, node: NodeId) -> bool {
        self.0[node].content.is_some()
    }

    pub fn value(&self, node: NodeId) -> Option<&Value> {
        if let Some(Content::Value(value)) = &self.0[node].content {
            Some(value)
        } else {
            None
        }
    }

    pub fn instance(&self, node: NodeId) -> Option<&Arc<Instance>> {
        if let Some(Content::Machine(instance)) = &self.0[node].content {
            Some(instance)
        } else {
            None
        }
    }

    pub fn verdict(&self, node: NodeId) -> Option<&Verdict> {
        if let Some(Content::Verdict(verdict)) = &self.0[node].content {
            Some(verdict)
        } else {
            None
        }
    }

    pub fn diagnostics_of(&self, node: NodeId) -> &[Diagnostic] {
        &self.0[node].diagnostics
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter().flat_map(|slot| &slot.diagnostics)
    }

    /// What the machines doubt about their own assumptions.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let instances = (0..self.0.len()).filter_map(|node| self.instance(node));
        instances
            .flat_map(|instance| instance.solved.doubts(&instance.block))
            .collect()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics()
            .filter(|diagnostic| diagnostic.is_error())
    }
}
