//! What a name or a path stands for, where it stands.

use super::{Binding, Resolver};
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::block::BlockId;
use crate::eval::field::unknown_choice;
use crate::eval::member::unknown_member;
use crate::eval::program::{BlockPlan, Op};
use crate::eval::schema::Shape;
use crate::eval::value::Value;
use crate::limits;
use crate::syntax::tree::Word;

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// The block of which it gives a field.
    block: Option<BlockId>,
    pub parameters: &'a [Word],
    /// The words that the field offers, which win over names.
    choices: &'static [&'static str],
}

impl<'a> Scope<'a> {
    /// Outside all blocks and functions.
    pub const TOP: Self = Self {
        block: None,
        parameters: &[],
        choices: &[],
    };

    pub fn field(block: BlockId, shape: Shape) -> Self {
        let choices = match shape {
            Shape::Choice(choices) => choices,
            _ => &[],
        };
        Self {
            block: Some(block),
            choices,
            ..Self::TOP
        }
    }

    pub fn function(parameters: &'a [Word]) -> Self {
        Self {
            parameters,
            ..Self::TOP
        }
    }

    /// For a part of the expression that cannot be the field's value itself.
    pub fn without_choices(self) -> Self {
        Self {
            choices: &[],
            ..self
        }
    }
}

impl Resolver<'_> {
    pub(super) fn name(&mut self, name: &str, span: Span, scope: Scope) -> Op {
        if scope.choices.contains(&name) {
            return Op::Constant(Value::Text(name.into()));
        }
        if let Some(op) = self.lookup(name, scope) {
            return op;
        }

        // An earlier error may have swallowed the definition. And the hint is too slow to work out
        // for errors that are never shown.
        let may_be_hidden = self.is_incomplete || self.enclosing(scope).any(may_hide_parts);
        if may_be_hidden || self.errors.len() > limits::ERRORS {
            return Op::Broken;
        }

        let error = if scope.choices.is_empty() {
            self.undefined(name, span, scope)
        } else {
            unknown_choice(name, scope.choices, span)
        };
        self.fail(error)
    }

    /// Looks from the inside out: parameters, the parts of the blocks around, the top level, π.
    pub(super) fn lookup(&self, name: &str, scope: Scope) -> Option<Op> {
        let mut parameters = scope.parameters.iter();
        if let Some(index) = parameters.position(|parameter| parameter.text == name) {
            return Some(Op::Parameter(index));
        }

        let part_of = |block| self.program.part_named(block, name);
        if let Some(part) = self.enclosing_ids(scope).find_map(part_of) {
            return Some(Op::Block(part));
        }

        match self.names.get(name).map(|definition| definition.binding) {
            Some(Binding::Node(node)) => Some(Op::Node(node)),
            Some(Binding::Block(block)) => Some(Op::Block(block)),
            Some(Binding::Broken) => Some(Op::Broken),
            None => matches!(name, "pi" | "π").then_some(Op::Pi),
        }
    }

    /// A part, a field or an output of a block.
    pub(super) fn member(&mut self, id: BlockId, member: &Word) -> Op {
        let block = self.program.block(id);
        let name = member.text.as_str();
        let field_index = block.kind.field_index(name);

        if let Some(part) = self.program.part_named(id, name) {
            return Op::Block(part);
        }
        // An output with the name of a field that is given has that field's value.
        if let Some(node) = field_index.and_then(|index| block.fields[index]) {
            return Op::Node(node);
        }
        if let Some(output) = block.kind.output(name) {
            return Op::Output(id, output);
        }

        // The error in a broken block may have swallowed the member.
        match field_index {
            Some(_) if block.is_broken => Op::Broken,
            Some(index) => Op::Default(id, index),
            None if may_hide_parts(block) => Op::Broken,
            None => self.fail(unknown_member(&self.program, id, member)),
        }
    }

    /// Reports an error, and gives what stands in for the faulty expression.
    pub(super) fn fail(&mut self, error: Diagnostic) -> Op {
        self.errors.push(error);
        Op::Broken
    }

    /// The blocks around an expression, from the inside out.
    pub(super) fn enclosing(&self, scope: Scope) -> impl Iterator<Item = &BlockPlan> {
        self.enclosing_ids(scope).map(|id| self.program.block(id))
    }

    fn enclosing_ids(&self, scope: Scope) -> impl Iterator<Item = BlockId> {
        std::iter::successors(scope.block, |&block| self.program.block(block).parent)
    }
}

/// Whether an error may have swallowed one of a block's parts.
fn may_hide_parts(block: &BlockPlan) -> bool {
    block.is_broken && !block.kind.nested.is_empty()
}
