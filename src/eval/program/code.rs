//! Expressions with their names resolved.

use super::builtin::Builtin;
use crate::diagnostic::Span;
use crate::eval::block::BlockId;
use crate::eval::schema::Output;
use crate::eval::value::Value;
use crate::syntax::tree::{Operator, Relation, Word};
use crate::units::Unit;

/// An index into [`Program::nodes`](super::Program::nodes).
pub type NodeId = usize;

/// An expression with its names resolved.
pub struct Code {
    pub op: Op,
    pub span: Span,
}

pub enum Op {
    Constant(Value),
    Pi,
    /// An argument of the function in which it stands, by its place.
    Parameter(usize),
    Node(NodeId),
    Block(BlockId),
    /// A field that has no node, because it was left out. It goes by its place in the declaration.
    Default(BlockId, usize),
    Output(BlockId, &'static Output),
    /// A list or a point, followed by a unit.
    WithUnit(Box<Code>, Unit),
    List(Vec<Code>),
    Point(Box<[Code; 2]>),
    Negate(Box<Code>),
    Not(Box<Code>),
    Binary(Operator, Box<[Code; 2]>),
    /// A chain such as `a <= b < c`, with one more operand than relations.
    Compare(Vec<Code>, Vec<Relation>),
    /// The condition and the two branches.
    If(Box<[Code; 3]>),
    Builtin(Builtin, Vec<Code>),
    /// A function of the spec or a curve, and its arguments.
    Call(Box<Code>, Vec<Code>),
    /// `list[index]`.
    Index(Box<[Code; 2]>),
    /// `value.member`, where the text does not decide what the value is.
    Access(Box<Code>, Word),
    /// `value -> unit`.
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
            Op::Constant(_)
            | Op::Pi
            | Op::Parameter(_)
            | Op::Node(_)
            | Op::Block(_)
            | Op::Default(..)
            | Op::Output(..)
            | Op::Broken => (None, &[]),
        };
        first.into_iter().chain(rest)
    }

    /// Whether this expression or one inside it passes a test.
    pub fn any(&self, test: &impl Fn(&Op) -> bool) -> bool {
        test(&self.op) || self.children().any(|child| child.any(test))
    }

    /// Whether it has a value only inside a call of its function.
    pub fn reads_a_parameter(&self) -> bool {
        self.any(&|op| matches!(op, Op::Parameter(_)))
    }

    /// Whether it reads no name.
    pub fn is_literal(&self) -> bool {
        let is_name = |op: &Op| {
            matches!(
                op,
                Op::Parameter(_) | Op::Node(_) | Op::Block(_) | Op::Default(..) | Op::Output(..)
            )
        };
        !self.any(&is_name)
    }
}
