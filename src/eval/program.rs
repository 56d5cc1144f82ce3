//! A spec with its names resolved: a graph of nodes, each of which is evaluated once for a design.

use std::sync::Arc;

use super::block::BlockId;
use super::schema::{Kind, Machine, Output};
use super::value::Value;
use crate::diagnostic::Span;
use crate::syntax::tree::{Operator, Relation, Sense, Word};
use crate::units::Unit;

/// An index into [`Program::nodes`].
pub type NodeId = usize;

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
}

pub enum Entry {
    Heading(String),
    Note(String),
    Node(NodeId),
    Sweep(usize),
    Variant(usize),
}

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

pub struct Domain {
    pub values: Code,
    pub step: Option<Code>,
}

pub struct Sweep {
    pub name: Word,
    /// The `let`s that it overrides, and their values.
    pub variables: Vec<(NodeId, Domain)>,
    pub columns: Vec<NodeId>,
}

pub struct Variant {
    pub name: Word,
    /// Each `let` that it overrides, and the node of its new value.
    pub changes: Vec<(NodeId, NodeId)>,
}

/// A block before its fields are evaluated.
pub struct BlockPlan {
    pub kind: &'static Kind,
    pub name: Arc<str>,
    /// Its full name, such as `main.rim`, unless it is anonymous.
    pub path: Option<String>,
    pub span: Span,
    pub parent: Option<BlockId>,
    /// The node that solves the machine to which it belongs.
    pub solve: NodeId,
    /// In the order of the declaration.
    pub fields: Vec<Option<NodeId>>,
    pub nested: Vec<BlockId>,
    pub index: usize,
    /// Whether an error in its text is already reported.
    pub is_broken: bool,
}

/// An expression with its names resolved.
pub struct Code {
    pub op: Op,
    pub span: Span,
}

pub enum Op {
    Constant(Value),
    Pi,
    Parameter(usize),
    Node(NodeId),
    Block(BlockId),
    /// A field that has no node, because it was left out.
    Default(BlockId, usize),
    Output(BlockId, &'static Output),
    WithUnit(Box<Code>, Unit),
    List(Vec<Code>),
    Point(Box<[Code; 2]>),
    Negate(Box<Code>),
    Not(Box<Code>),
    Binary(Operator, Box<[Code; 2]>),
    Compare(Vec<Code>, Vec<Relation>),
    If(Box<[Code; 3]>),
    Builtin(Builtin, Vec<Code>),
    Call(Box<Code>, Vec<Code>),
    Index(Box<[Code; 2]>),
    Access(Box<Code>, Word),
    Convert(Box<Code>, Unit),
    /// Its error is already reported.
    Broken,
}

impl Code {
    /// The expressions directly inside this one.
    pub fn children(&self) -> impl Iterator<Item = &Code> {
        let (first, rest): (Option<&Code>, &[Code]) = match &self.op {
            Op::WithUnit(inner, _)
            | Op::Negate(inner)
            | Op::Not(inner)
            | Op::Access(inner, _)
            | Op::Convert(inner, _) => (Some(inner), &[]),
            Op::List(items) | Op::Compare(items, _) | Op::Builtin(_, items) => (None, items),
            Op::Point(pair) | Op::Binary(_, pair) | Op::Index(pair) => (None, &pair[..]),
            Op::If(parts) => (None, &parts[..]),
            Op::Call(callee, arguments) => (Some(callee), arguments),
            _ => (None, &[]),
        };
        first.into_iter().chain(rest)
    }

    /// Whether this expression or one inside it passes a test.
    pub fn any(&self, test: &impl Fn(&Op) -> bool) -> bool {
        test(&self.op) || self.children().any(|child| child.any(test))
    }

    /// Whether it reads no name.
    pub fn is_literal(&self) -> bool {
        !self.any(&|op| {
            matches!(
                op,
                Op::Parameter(_) | Op::Node(_) | Op::Block(_) | Op::Default(..) | Op::Output(..)
            )
        })
    }
}

impl Task {
    /// The expressions that it evaluates.
    pub fn codes(&self) -> Vec<&Code> {
        match self {
            Self::Let { value, replaced } => [value].into_iter().chain(replaced).collect(),
            Self::Function { body: code, .. }
            | Self::Field { value: code, .. }
            | Self::Require(code)
            | Self::Objective(_, code)
            | Self::Study(code) => vec![code],
            Self::Equation { range, sides } => [range].into_iter().chain(sides).collect(),
            Self::Unknown(domain) => [&domain.values].into_iter().chain(&domain.step).collect(),
            Self::Solve(..) | Self::Broken => Vec::new(),
        }
    }
}

macro_rules! builtins {
    ($($variant:ident $name:literal $arity:expr,)*) => {
        /// A function that every spec has.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin { $($variant),* }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            /// How many arguments it takes, unless any number from one.
            pub fn arity(self) -> Option<usize> {
                match self { $(Self::$variant => $arity),* }
            }
        }
    };
}

builtins! {
    Sqrt "sqrt" Some(1),
    Abs "abs" Some(1),
    Sign "sign" Some(1),
    Exp "exp" Some(1),
    Ln "ln" Some(1),
    Log10 "log10" Some(1),
    Sin "sin" Some(1),
    Cos "cos" Some(1),
    Tan "tan" Some(1),
    Asin "asin" Some(1),
    Acos "acos" Some(1),
    Atan "atan" Some(1),
    Sinh "sinh" Some(1),
    Cosh "cosh" Some(1),
    Tanh "tanh" Some(1),
    Floor "floor" Some(1),
    Ceil "ceil" Some(1),
    Round "round" Some(1),
    Atan2 "atan2" Some(2),
    Mod "mod" Some(2),
    Hypot "hypot" None,
    Min "min" None,
    Max "max" None,
    Sum "sum" None,
    Mean "mean" None,
    Rms "rms" None,
    Amplitude "amplitude" Some(2),
}
