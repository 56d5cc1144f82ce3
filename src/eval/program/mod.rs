//! A spec with its names resolved: a graph of nodes, each of which is evaluated once for a design.

mod builtin;
mod code;

use std::iter::once;
use std::sync::Arc;

pub use builtin::Builtin;
pub use code::{Code, NodeId, Op};

use super::block::BlockId;
use super::schema::{Kind, Machine};
use crate::diagnostic::Span;
use crate::syntax::tree::{Sense, Word};

#[derive(Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    pub blocks: Vec<BlockPlan>,
    /// The statements in the order of the text, which is that of the report.
    pub outline: Vec<Entry>,
    pub requirements: Vec<NodeId>,
    /// The unknowns of the optimiser.
    pub unknowns: Vec<NodeId>,
    pub objective: Option<NodeId>,
    pub sweeps: Vec<Sweep>,
    pub variants: Vec<Variant>,
}

impl Program {
    pub fn block(&self, id: BlockId) -> &BlockPlan {
        &self.blocks[id.0]
    }

    /// The blocks directly inside one.
    pub fn parts<'a>(&'a self, block: &'a BlockPlan) -> impl Iterator<Item = &'a BlockPlan> {
        block.nested.iter().map(|&part| self.block(part))
    }

    /// The block of this name directly inside another.
    pub(super) fn part_named(&self, block: BlockId, name: &str) -> Option<BlockId> {
        let mut parts = self.block(block).nested.iter().copied();
        parts.find(|&part| *self.block(part).name == *name)
    }
}

/// A statement in the outline, from which the report is laid out.
pub enum Entry {
    Heading(String),
    Note(String),
    Node(NodeId),
    /// An index into [`Program::sweeps`].
    Sweep(usize),
    /// An index into [`Program::variants`].
    Variant(usize),
}

/// A `let`, a field, a machine, a requirement, or anything else that has one result.
pub struct Node {
    /// Its name or path. A requirement or objective has its source text here.
    pub name: String,
    pub span: Span,
    /// The author's description or label.
    pub description: Option<String>,
    pub task: Task,
    /// The nodes whose values it reads.
    pub reads: Vec<NodeId>,
}

impl Node {
    /// The description, or else the name.
    pub fn label(&self) -> &str {
        self.description.as_deref().unwrap_or(&self.name)
    }
}

/// What it takes to evaluate a node.
pub enum Task {
    Let {
        value: Code,
        /// The spec's own value, where `--set` replaced it.
        replaced: Option<Code>,
    },
    Function {
        parameters: Vec<String>,
        body: Code,
    },
    Field {
        block: BlockId,
        /// Its place in the declaration of the block's kind.
        index: usize,
        value: Code,
    },
    /// Solves a top-level block.
    Solve(BlockId, &'static Machine),
    /// `find … where`.
    Equation {
        range: Code,
        sides: [Code; 2],
    },
    /// `find` without `where`.
    Unknown(Domain),
    Require(Code),
    Objective(Sense, Code),
    /// A sweep's column or a variant's new value, which the design itself does not need.
    Study(Code),
    /// Its error is already reported.
    Broken,
}

impl Task {
    /// The expressions that it evaluates.
    pub fn codes(&self) -> Vec<&Code> {
        match self {
            Self::Let { value, replaced } => once(value).chain(replaced).collect(),
            Self::Function { body: code, .. }
            | Self::Field { value: code, .. }
            | Self::Require(code)
            | Self::Objective(_, code)
            | Self::Study(code) => vec![code],
            Self::Equation { range, sides } => once(range).chain(sides).collect(),
            Self::Unknown(domain) => once(&domain.values).chain(&domain.step).collect(),
            Self::Solve(..) | Self::Broken => Vec::new(),
        }
    }
}

/// `in values step size`, where the values are a range or a list.
pub struct Domain {
    pub values: Code,
    pub step: Option<Code>,
}

pub struct Sweep {
    pub name: Word,
    pub variables: Vec<SweptLet>,
    pub columns: Vec<NodeId>,
}

/// A `let` that a sweep overrides, and the values that it takes there.
pub struct SweptLet {
    pub target: NodeId,
    pub domain: Domain,
}

pub struct Variant {
    pub name: Word,
    pub changes: Vec<Change>,
}

/// One line of a variant.
#[derive(Clone, Copy)]
pub struct Change {
    /// The `let` that it overrides.
    pub target: NodeId,
    pub new_value: NodeId,
}

/// A block before its fields are evaluated.
pub struct BlockPlan {
    pub kind: &'static Kind,
    /// Its name, or else its kind with a number.
    pub name: Arc<str>,
    /// Whether a spec can call it by its name.
    pub has_name: bool,
    /// Its full name, such as `main.rim`, unless it is anonymous.
    pub path: Option<String>,
    pub span: Span,
    pub parent: Option<BlockId>,
    /// The node that solves the machine to which it belongs.
    pub solve: NodeId,
    /// The nodes of the fields that were written, in the order of the declaration.
    pub fields: Vec<Option<NodeId>>,
    pub nested: Vec<BlockId>,
    /// Its place among its parent's blocks of the same kind.
    pub index: usize,
    /// Whether an error in its text is already reported.
    pub is_broken: bool,
}
