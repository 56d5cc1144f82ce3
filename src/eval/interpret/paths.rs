//! Reads blocks, their members and the items of lists.

use std::sync::Arc;

use super::Interpreter;
use super::mismatch::expected;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, counted};
use crate::eval::block::{Absence, Block, BlockId, Instance, Reference};
use crate::eval::field;
use crate::eval::program::Code;
use crate::eval::resolve::unknown_member;
use crate::eval::schema::Output;
use crate::eval::value::Value;
use crate::phrase::phrase;
use crate::syntax::tree::Word;

impl Interpreter<'_> {
    fn owner(&self, block: BlockId) -> Fallible<&Arc<Instance>> {
        self.state
            .instance(self.program.block(block).solve)
            .ok_or_else(Failure::upstream)
    }

    pub(super) fn block(&self, id: BlockId) -> Fallible<Value> {
        let plan = self.program.block(id);
        let owner = if self.machine == Some(plan.solve) {
            None
        } else {
            Some(self.owner(id)?.clone())
        };
        let stand_in = owner
            .as_ref()
            .filter(|_| plan.parent.is_none())
            .and_then(|owner| owner.solved.as_value());
        Ok(stand_in.unwrap_or_else(|| {
            Value::Block(Reference {
                id,
                kind: plan.kind.name,
                name: plan.name.clone(),
                owner,
            })
        }))
    }

    pub(super) fn default(&self, block: BlockId, index: usize, span: Span) -> Fallible<Value> {
        let plan = self.program.block(block);
        let field = &plan.kind.fields[index];
        field::default(field).ok_or_else(|| {
            Diagnostic::error(
                span,
                format!("`{}` does not give `{}`", plan.name, field.name),
            )
            .label(plan.span, "defined here")
            .hint(format!("add `{} = …` to `{}`", field.name, plan.name))
            .into()
        })
    }

    pub(super) fn output(&self, block: BlockId, output: &Output, span: Span) -> Fallible<Value> {
        let owner = self.owner(block)?;
        read(
            owner,
            owner.block.find(block).ok_or_else(Failure::upstream)?,
            output,
            span,
        )
    }

    /// A member of a value that is known only now, such as a material in a `let`.
    pub(super) fn access(&mut self, base: &Code, member: &Word) -> Fallible<Value> {
        let (id, owner) = match (self.value(base)?, member.text.as_str()) {
            (Value::Point(pair), "x") => return Ok(pair[0].into()),
            (Value::Point(pair), "y") => return Ok(pair[1].into()),
            (
                Value::Block(Reference {
                    id,
                    owner: Some(owner),
                    ..
                }),
                _,
            ) => (id, owner),
            (Value::Block(own), name) => Err(Diagnostic::error(
                member.span,
                "a machine's own parts can be read only by their names",
            )
            .hint(format!("write `{}.{name}`", own.name)))?,
            (other, name) => Err(Diagnostic::error(
                member.span,
                format!("{} has no `{name}`", other.describe()),
            )
            .hint("a block has outputs and fields, and a point has `x` and `y`"))?,
        };
        let block = owner.block.find(id).ok_or_else(Failure::upstream)?;
        if let Some(part) = block.nested.iter().find(|part| *part.name == member.text) {
            return self.block(part.id);
        }
        if let Some(output) = block.kind.output(&member.text) {
            return read(&owner, block, output, member.span);
        }
        let parts = block.nested.iter().map(|part| (&*part.name, part.kind));
        let index = block
            .kind
            .field_index(&member.text)
            .ok_or_else(|| unknown_member(&block.name, block.kind, parts, member))?;
        block.fields[index].as_ref().map_or_else(
            || self.default(id, index, member.span),
            |given| Ok(given.value.clone()),
        )
    }
}

fn read(owner: &Instance, part: &Block, output: &Output, span: Span) -> Fallible<Value> {
    owner
        .read(part, output)?
        .map_err(|Absence { reason, cure }| {
            let message = phrase!(
                "`{part}` has no `{output}`: {reason}",
                part = part.name,
                output = output.name,
                reason
            );
            Diagnostic::error(span, message).hint(cure).into()
        })
}

/// `list[index]`.
pub fn index(list: &Value, index: &Value, codes: &[Code; 2]) -> Fallible<Value> {
    let items: &[Value] = match list {
        Value::List(items) => items,
        Value::Point(pair) => &pair.map(Value::Number),
        Value::Curve(_) | Value::Function(_) => {
            Err(expected("a list", list, codes[0].span).hint("call it with round brackets"))?
        }
        other => Err(expected("a list", other, codes[0].span))?,
    };
    let position = index
        .as_quantity()
        .filter(|q| q.dimension.is_plain() && (q.value - q.value.round()).abs() < 1e-9);
    let position = position.ok_or_else(|| {
        Diagnostic::error(
            codes[1].span,
            format!("expected a whole number, found {index}"),
        )
        .hint("items count from 1")
    })?;
    (position.value.round() as usize)
        .checked_sub(1)
        .and_then(|i| items.get(i))
        .cloned()
        .ok_or_else(|| {
            let message = format!(
                "there is no item {position}: the list has {}",
                counted(items.len(), "item")
            );
            Diagnostic::error(codes[1].span, message)
                .hint("items count from 1")
                .into()
        })
}
