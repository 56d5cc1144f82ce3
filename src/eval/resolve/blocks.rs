//! Checks blocks against the declarations of their kinds.

use super::{Binding, Resolver, defined_twice};
use crate::diagnostic::{Diagnostic, did_you_mean, quoted};
use crate::eval::block::BlockId;
use crate::eval::program::{BlockPlan, NodeId, Task};
use crate::eval::schema::{Absent, Count, Kind, label};
use crate::eval::value::article;
use crate::limits;
use crate::syntax::tree::{self, Expr, Word};

/// A field whose expression waits until all names are declared.
pub struct PendingField<'t> {
    pub node: NodeId,
    pub block: BlockId,
    pub index: usize,
    pub value: &'t Expr,
}

impl Resolver<'_> {
    /// Declares a top-level block, and gives the node that solves it.
    pub(super) fn declare_machine<'t>(
        &mut self,
        block: &'t tree::Block,
        fields: &mut Vec<PendingField<'t>>,
    ) -> Option<NodeId> {
        let name = block.name.as_ref().unwrap_or(&block.kind);
        let Some(&machine) = self
            .machines
            .iter()
            .find(|machine| machine.kind.name == block.kind.text)
        else {
            self.errors.push(self.unknown_machine(&block.kind));
            self.bind(name, Binding::Broken);
            return None;
        };
        let solve = self.add_node(name.text.clone(), block.kind.span.to(name.span), None);
        let first_field = fields.len();
        let id = self.add_block(block, &machine.kind, None, solve, Some(name.text.clone()));
        self.fill(id, block, fields);
        self.bind(name, Binding::Block(id));
        let node = &mut self.program.nodes[solve];
        (node.task, node.reads) = (
            Task::Solve(id, machine),
            fields[first_field..]
                .iter()
                .map(|field| field.node)
                .collect(),
        );
        Some(solve)
    }

    fn unknown_machine(&self, kind: &Word) -> Diagnostic {
        let kinds = self.machines.iter().map(|machine| &machine.kind);
        let parent = kinds.clone().find(|parent| {
            parent
                .nested
                .iter()
                .any(|nested| nested.kind.name == kind.text)
        });
        let hint = parent
            .map(|parent| {
                format!(
                    "`{}` belongs inside {} `{}` block",
                    kind.text,
                    article(parent.name),
                    parent.name
                )
            })
            .or_else(|| did_you_mean(&kind.text, kinds.clone().map(|kind| kind.name)))
            .unwrap_or_else(|| {
                format!(
                    "the kinds are {}",
                    quoted(kinds.map(|kind| kind.name), "and")
                )
            });
        Diagnostic::error(
            kind.span,
            format!("there is no kind of block called `{}`", kind.text),
        )
        .hint(hint)
    }

    fn add_block(
        &mut self,
        block: &tree::Block,
        kind: &'static Kind,
        parent: Option<BlockId>,
        solve: NodeId,
        name: Option<String>,
    ) -> BlockId {
        let id = BlockId(self.program.blocks.len());
        let owner = parent.map(|parent| self.program.block(parent));
        let siblings = owner.iter().flat_map(|owner| &owner.nested);
        let index = siblings
            .filter(|&&sibling| self.program.block(sibling).kind.name == kind.name)
            .count();
        let path = match owner {
            Some(owner) => owner
                .path
                .as_ref()
                .zip(name.as_ref())
                .map(|(path, name)| format!("{path}.{name}")),
            None => name.clone(),
        };
        self.program.blocks.push(BlockPlan {
            kind,
            name: name
                .unwrap_or_else(|| format!("{} {}", kind.name, index + 1))
                .into(),
            path,
            span: block
                .kind
                .span
                .to(block.name.as_ref().unwrap_or(&block.kind).span),
            parent,
            solve,
            fields: vec![None; kind.fields.len()],
            nested: Vec::new(),
            index,
            is_broken: block.body.is_broken,
        });
        if let Some(parent) = parent {
            self.program.blocks[parent.0].nested.push(id);
        }
        id
    }

    fn reject(&mut self, id: BlockId, error: Diagnostic) {
        self.errors.push(error);
        self.program.blocks[id.0].is_broken = true;
    }

    fn fill<'t>(
        &mut self,
        id: BlockId,
        block: &'t tree::Block,
        pending: &mut Vec<PendingField<'t>>,
    ) {
        let kind = self.program.block(id).kind;
        for field in &block.body.fields {
            let plan = self.program.block(id);
            match kind
                .field_index(&field.name.text)
                .map(|index| (index, plan.fields[index]))
            {
                None => self.reject(id, unknown_field(kind, &field.name)),
                Some((_, Some(first))) => self.reject(
                    id,
                    defined_twice(&field.name, self.program.nodes[first].span),
                ),
                Some((index, None)) => {
                    let name = format!(
                        "{}.{}",
                        plan.path.as_deref().unwrap_or(&plan.name),
                        field.name.text
                    );
                    let node = self.add_node(name, field.name.span, None);
                    self.program.blocks[id.0].fields[index] = Some(node);
                    pending.push(PendingField {
                        node,
                        block: id,
                        index,
                        value: &field.value,
                    });
                }
            }
        }
        if let Some(extra) = block.body.blocks.get(limits::PARTS) {
            let message = format!("a block holds at most {} nested blocks", limits::PARTS);
            return self.reject(
                id,
                Diagnostic::error(extra.kind.span, message)
                    .hint("split the model, or lump its small parts"),
            );
        }
        for part in &block.body.blocks {
            match self.admit(id, part) {
                Ok((kind, name)) => {
                    let nested =
                        self.add_block(part, kind, Some(id), self.program.block(id).solve, name);
                    self.fill(nested, part, pending);
                }
                Err(error) => self.reject(id, *error),
            }
        }
        // A misspelt member is most likely the one that is missing.
        if !self.program.block(id).is_broken {
            self.missing(id)
                .into_iter()
                .for_each(|error| self.reject(id, error));
        }
    }

    /// The kind and the name of a nested block, if it may stand here.
    fn admit(
        &self,
        parent: BlockId,
        part: &tree::Block,
    ) -> Result<(&'static Kind, Option<String>), Box<Diagnostic>> {
        let parent = self.program.block(parent);
        let (owner, word) = (parent.kind, &part.kind);
        let Some(nested) = owner
            .nested
            .iter()
            .find(|nested| nested.kind.name == word.text)
        else {
            let kinds = owner.nested.iter().map(|nested| nested.kind.name);
            let hint = match () {
                _ if owner.field_index(&word.text).is_some() => {
                    format!("`{0}` is a field: write `{0} = …`", word.text)
                }
                _ if self
                    .machines
                    .iter()
                    .any(|machine| machine.kind.name == word.text) =>
                {
                    format!(
                        "move it to the top level, or close `{}` with `}}` before it",
                        parent.name
                    )
                }
                _ if owner.nested.is_empty() => "it holds only fields".into(),
                _ => did_you_mean(&word.text, kinds.clone())
                    .unwrap_or_else(|| format!("it holds {}", quoted(kinds, "and"))),
            };
            return Err(Diagnostic::error(
                word.span,
                format!("`{}` holds no `{}` block", owner.name, word.text),
            )
            .hint(hint)
            .into());
        };
        let name = match (&part.name, nested.count) {
            (Some(name), count) if count.is_single() => Err(Diagnostic::error(
                name.span,
                format!("`{}` occurs only once, so it takes no name", word.text),
            )
            .hint(format!(
                "remove the name, and read it as `{}.{}`",
                parent.name, word.text
            )))?,
            (None, Count::Named) => Err(Diagnostic::error(
                word.span,
                format!("this `{}` needs a name", word.text),
            )
            .hint(format!("write `{} name {{ … }}`", word.text)))?,
            (None, Count::Any) => return Ok((nested.kind, None)),
            (name, _) => name.as_ref().unwrap_or(word),
        };
        match parent
            .nested
            .iter()
            .map(|&id| self.program.block(id))
            .find(|sibling| *sibling.name == name.text)
        {
            Some(first) => Err(defined_twice(name, first.span).into()),
            None => Ok((nested.kind, Some(name.text.clone()))),
        }
    }

    fn missing(&self, id: BlockId) -> Vec<Diagnostic> {
        let plan = self.program.block(id);
        let fields = plan
            .kind
            .fields
            .iter()
            .zip(&plan.fields)
            .filter(|(field, node)| field.absent == Absent::Error && node.is_none());
        let (names, meanings): (Vec<_>, Vec<_>) = fields
            .map(|(field, _)| {
                (
                    field.name,
                    format!("`{}`: {}", field.name, label(field.help)),
                )
            })
            .unzip();
        let mut errors = Vec::new();
        if !names.is_empty() {
            let error = Diagnostic::error(
                plan.span,
                format!("`{}` needs {}", plan.name, quoted(names, "and")),
            );
            errors.push(error.hint(format!("add {}", meanings.join("\nand "))));
        }
        for nested in plan
            .kind
            .nested
            .iter()
            .filter(|nested| nested.count == Count::One)
        {
            let name = nested.kind.name;
            if !plan
                .nested
                .iter()
                .any(|&part| self.program.block(part).kind.name == name)
            {
                let error = Diagnostic::error(
                    plan.span,
                    format!("`{}` needs {} `{name}` block", plan.name, article(name)),
                );
                errors.push(error.hint(format!(
                    "add `{name} {{ … }}`; `mechc explain {}` lists its fields",
                    plan.kind.name
                )));
            }
        }
        errors
    }
}

fn unknown_field(kind: &Kind, name: &Word) -> Diagnostic {
    let fields = kind.fields.iter().map(|field| field.name);
    let holder = kind
        .nested
        .iter()
        .find(|nested| nested.kind.field_index(&name.text).is_some());
    let hint = if kind
        .nested
        .iter()
        .any(|nested| nested.kind.name == name.text)
    {
        format!("`{0}` is a nested block: write `{0} {{ … }}`", name.text)
    } else if let Some(holder) = holder {
        format!("it belongs in a nested `{}` block", holder.kind.name)
    } else if let Some(suggestion) = did_you_mean(&name.text, fields.clone()) {
        suggestion
    } else if kind.output(&name.text).is_some() {
        format!(
            "`{}` is an output, which the compiler works out; limit it with `require`",
            name.text
        )
    } else {
        format!("its fields are {}", quoted(fields, "and"))
    };
    Diagnostic::error(
        name.span,
        format!("`{}` has no field `{}`", kind.name, name.text),
    )
    .hint(hint)
}
