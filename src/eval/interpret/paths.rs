//! Reads blocks and their members.

use std::sync::Arc;

use super::Interpreter;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span};
use crate::eval::block::{Block, BlockId, Instance, Reference};
use crate::eval::field;
use crate::eval::member::unknown_member;
use crate::eval::program::Code;
use crate::eval::schema::Output;
use crate::eval::value::Value;
use crate::phrase::phrase;
use crate::syntax::tree::Word;

impl Interpreter<'_> {
    /// What the name of a block stands for.
    pub(super) fn block(&self, id: BlockId) -> Fallible<Value> {
        let plan = self.program.block(id);

        // The fields of a machine name its parts before it is solved.
        let owner = if self.machine == Some(plan.solve) {
            None
        } else {
            Some(self.owner(id)?.clone())
        };

        if let Some(owner) = &owner
            && plan.parent.is_none()
            && let Some(stand_in) = owner.solved.as_value()
        {
            return Ok(stand_in);
        }
        Ok(Value::Block(Reference {
            id,
            kind: plan.kind.name,
            name: plan.name.clone(),
            owner,
        }))
    }

    /// The value of a field that was left out.
    pub(super) fn default(&self, block: BlockId, index: usize, span: Span) -> Fallible<Value> {
        let plan = self.program.block(block);
        let declared = &plan.kind.fields[index];
        if let Some(value) = field::default(declared) {
            return Ok(value);
        }

        let block = &plan.name;
        let field = declared.name;
        let message = phrase!("`{block}` does not give `{field}`", block, field);
        let hint = phrase!("add `{field} = …` to `{block}`", field, block);
        let error = Diagnostic::error(span, message).label(plan.span, "defined here");
        Err(error.hint(hint).into())
    }

    pub(super) fn output(&self, block: BlockId, output: &Output, span: Span) -> Fallible<Value> {
        let owner = self.owner(block)?;
        let part = owner.block.find(block).ok_or_else(Failure::upstream)?;
        read_output(owner, part, output, span)
    }

    /// A member of a value that is known only now, such as a material in a `let`.
    pub(super) fn access(&mut self, base: &Code, member: &Word) -> Fallible<Value> {
        match (self.value(base)?, member.text.as_str()) {
            (Value::Point(pair), "x") => Ok(pair[0].into()),
            (Value::Point(pair), "y") => Ok(pair[1].into()),
            (Value::Block(block), _) => self.member(&block, member),
            (other, name) => {
                let message = phrase!("{value} has no `{name}`", value = other.describe(), name);
                let hint = "a block has outputs and fields, and a point has `x` and `y`";
                Err(Diagnostic::error(member.span, message).hint(hint).into())
            }
        }
    }

    /// A part, an output or a field of a block.
    fn member(&self, reference: &Reference, member: &Word) -> Fallible<Value> {
        let name = member.text.as_str();
        let Some(owner) = &reference.owner else {
            let message = "a machine's own parts can be read only by their names";
            let hint = phrase!("write `{block}.{name}`", block = reference.name, name);
            return Err(Diagnostic::error(member.span, message).hint(hint).into());
        };
        let id = reference.id;
        let block = owner.block.find(id).ok_or_else(Failure::upstream)?;

        if let Some(part) = self.program.part_named(id, name) {
            return self.block(part);
        }
        if let Some(output) = block.kind.output(name) {
            return read_output(owner, block, output, member.span);
        }

        let Some(index) = block.kind.field_index(name) else {
            return Err(unknown_member(self.program, id, member).into());
        };
        match &block.fields[index] {
            Some(given) => Ok(given.value.clone()),
            None => self.default(id, index, member.span),
        }
    }

    /// The solved machine that holds a block.
    fn owner(&self, block: BlockId) -> Fallible<&Arc<Instance>> {
        let solve = self.program.block(block).solve;
        self.state.instance(solve).ok_or_else(Failure::upstream)
    }
}

fn read_output(owner: &Instance, part: &Block, output: &Output, span: Span) -> Fallible<Value> {
    owner.read(part, output)?.map_err(|absence| {
        let message = phrase!(
            "`{part}` has no `{output}`: {reason}",
            part = part.name,
            output = output.name,
            reason = absence.reason
        );
        Diagnostic::error(span, message).hint(absence.cure).into()
    })
}
