//! Checks blocks against the declarations of their kinds.

use super::names::Scope;
use super::{Binding, Resolver, block_errors, defined_twice};
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::block::BlockId;
use crate::eval::program::{BlockPlan, NodeId, Task};
use crate::eval::schema::{Count, Kind};
use crate::limits;
use crate::syntax::tree::{self, Expr, Word};

/// A field whose expression waits until all names are declared.
pub struct PendingField<'t> {
    node: NodeId,
    block: BlockId,
    /// Its place in the declaration of the block's kind.
    index: usize,
    value: &'t Expr,
}

/// A nested block that may stand where it does.
struct Part<'t> {
    kind: &'static Kind,
    /// Absent if it is anonymous.
    name: Option<&'t str>,
}

impl Resolver<'_> {
    /// Declares a top-level block, and gives the node that solves it.
    pub(super) fn declare_machine<'t>(
        &mut self,
        block: &'t tree::Block,
        pending: &mut Vec<PendingField<'t>>,
    ) -> Option<NodeId> {
        let name = name_or_kind(block);
        let mut machines = self.machines.iter();
        let Some(&machine) = machines.find(|machine| machine.kind.name == block.kind.text) else {
            let error = block_errors::unknown_machine(&block.kind, self.machines);
            self.errors.push(error);
            self.bind(name, Binding::Broken);
            return None;
        };

        let solve = self.add_node(name.text.clone(), head(block), None);
        let id = self.add_block(BlockPlan {
            path: Some(name.text.clone()),
            ..empty_plan(block, machine.kind, name.text.clone(), solve)
        });
        let first_field = pending.len();
        self.declare_body(id, &block.body, pending);
        self.bind(name, Binding::Block(id));

        // Solving reads the fields of the block and of all its parts.
        let node = &mut self.program.nodes[solve];
        node.task = Task::Solve(id, machine);
        node.reads = pending[first_field..]
            .iter()
            .map(|field| field.node)
            .collect();
        Some(solve)
    }

    pub(super) fn resolve_field(&mut self, field: PendingField) {
        let PendingField { block, index, .. } = field;
        let declared = &self.program.block(block).kind.fields[index];
        let task = Task::Field {
            block,
            index,
            value: self.code(field.value, Scope::field(block, declared.shape)),
        };
        self.assign(field.node, task);
    }

    fn declare_body<'t>(
        &mut self,
        id: BlockId,
        body: &'t tree::Body,
        pending: &mut Vec<PendingField<'t>>,
    ) {
        for field in &body.fields {
            match self.declare_field(id, field) {
                Ok(field) => pending.push(field),
                Err(error) => self.reject(id, *error),
            }
        }

        if let Some(one_too_many) = body.blocks.get(limits::PARTS) {
            self.reject(id, block_errors::too_many_parts(&one_too_many.kind));
            return;
        }
        for block in &body.blocks {
            match self.admit(id, block) {
                Ok(part) => {
                    let part = self.add_part(id, part, block);
                    self.declare_body(part, &block.body, pending);
                }
                Err(error) => self.reject(id, *error),
            }
        }

        // After an error in the block, a missing member is most likely the one that is misspelt.
        let plan = self.program.block(id);
        if !plan.is_broken {
            for error in block_errors::missing_members(&self.program, plan) {
                self.reject(id, error);
            }
        }
    }

    fn declare_field<'t>(
        &mut self,
        block: BlockId,
        field: &'t tree::Field,
    ) -> Result<PendingField<'t>, Box<Diagnostic>> {
        let plan = self.program.block(block);
        let Some(index) = plan.kind.field_index(&field.name.text) else {
            return Err(block_errors::unknown_field(plan.kind, &field.name).into());
        };
        if let Some(first) = plan.fields[index] {
            return Err(defined_twice(&field.name, self.program.nodes[first].span).into());
        }

        let owner = plan.path.as_deref().unwrap_or(&plan.name);
        let node = self.add_node(member_path(owner, &field.name.text), field.name.span, None);
        self.program.blocks[block.0].fields[index] = Some(node);
        Ok(PendingField {
            node,
            block,
            index,
            value: &field.value,
        })
    }

    /// Checks that a block of this kind and name may stand inside its parent.
    fn admit<'t>(
        &self,
        parent: BlockId,
        block: &'t tree::Block,
    ) -> Result<Part<'t>, Box<Diagnostic>> {
        let parent = self.program.block(parent);
        let mut allowed = parent.kind.nested.iter();
        let Some(nested) = allowed.find(|nested| nested.kind.name == block.kind.text) else {
            return Err(block_errors::unknown_part(parent, &block.kind, self.machines).into());
        };
        let kind = nested.kind;

        let name = match (&block.name, nested.count) {
            (Some(name), Count::One | Count::Optional) => {
                return Err(block_errors::needless_name(parent, &block.kind, name).into());
            }
            (None, Count::Named) => return Err(block_errors::missing_name(&block.kind).into()),
            (None, Count::Any) => return Ok(Part { kind, name: None }),
            (Some(name), Count::Named | Count::Any) => name,
            (None, Count::One | Count::Optional) => &block.kind,
        };

        let mut siblings = self.program.parts(parent);
        match siblings.find(|sibling| *sibling.name == name.text) {
            Some(first) => Err(defined_twice(name, first.span).into()),
            None => Ok(Part {
                kind,
                name: Some(&name.text),
            }),
        }
    }

    fn add_part(&mut self, parent: BlockId, part: Part, block: &tree::Block) -> BlockId {
        let owner = self.program.block(parent);
        let is_of_its_kind = |sibling: &&BlockPlan| sibling.kind.name == part.kind.name;
        let index = self.program.parts(owner).filter(is_of_its_kind).count();

        // With its space, a numbered name cannot clash with any in a spec.
        let numbered = || format!("{} {}", part.kind.name, index + 1);
        let name = part.name.map_or_else(numbered, str::to_owned);
        let path = match (&owner.path, part.name) {
            (Some(path), Some(name)) => Some(member_path(path, name)),
            _ => None,
        };

        let id = self.add_block(BlockPlan {
            has_name: part.name.is_some(),
            path,
            parent: Some(parent),
            index,
            ..empty_plan(block, part.kind, name, owner.solve)
        });
        self.program.blocks[parent.0].nested.push(id);
        id
    }

    fn add_block(&mut self, plan: BlockPlan) -> BlockId {
        self.program.blocks.push(plan);
        BlockId(self.program.blocks.len() - 1)
    }

    fn reject(&mut self, id: BlockId, error: Diagnostic) {
        self.errors.push(error);
        self.program.blocks[id.0].is_broken = true;
    }
}

/// A block without its members, and without a place among other blocks.
fn empty_plan(block: &tree::Block, kind: &'static Kind, name: String, solve: NodeId) -> BlockPlan {
    BlockPlan {
        kind,
        name: name.into(),
        has_name: true,
        path: None,
        span: head(block),
        parent: None,
        solve,
        fields: vec![None; kind.fields.len()],
        nested: Vec::new(),
        index: 0,
        is_broken: block.body.is_broken,
    }
}

fn name_or_kind(block: &tree::Block) -> &Word {
    block.name.as_ref().unwrap_or(&block.kind)
}

/// What stands before a block's brace.
fn head(block: &tree::Block) -> Span {
    block.kind.span.to(name_or_kind(block).span)
}

fn member_path(owner: &str, member: &str) -> String {
    format!("{owner}.{member}")
}
