//! Lists the values of a design under their names.

use crate::diagnostic::Diagnostic;
use crate::eval::kind::Input;
use crate::eval::program::{Entry, NodeId, Program, Task};
use crate::eval::schema::{Output, Shape, label};
use crate::eval::{Block, Instance, State, Value};
use crate::phrase::Phrase;

/// A value that is no curve, function or block.
pub struct NamedValue {
    /// As a spec reads it: `main.rim.mass`.
    pub path: String,
    /// What it is, in words. It may be empty.
    pub meaning: Phrase,
    pub value: Value,
    pub role: Role,
    /// Present if it is an output of a block.
    pub output: Option<DeclaredOutput>,
}

/// An output, by the names that the kinds declare.
#[derive(Debug, Clone, Copy)]
pub struct DeclaredOutput {
    pub machine: &'static str,
    /// The kind of its own block, which may be the machine.
    pub part: &'static str,
    pub name: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A `let` that reads no name.
    Input,
    Field,
    Result,
    /// An unknown, or a dimension that a machine sized.
    Solved,
}

/// In the order of the text. An output that is not finite adds an error.
pub fn collect(
    program: &Program,
    state: &State,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<NamedValue> {
    let mut values = Vec::new();
    for entry in &program.outline {
        let &Entry::Node(node) = entry else { continue };
        let Some(instance) = state.instance(node) else {
            values.extend(of_statement(program, state, node));
            continue;
        };

        for block in NamedBlock::all_in(program, instance) {
            values.extend(block.fields());
            values.extend(block.results(diagnostics));
        }
    }
    values
}

/// The paths of all outputs that are no curves, whether or not they have a value.
pub fn outputs(program: &Program, state: &State) -> Vec<(String, DeclaredOutput)> {
    let instances = (0..program.nodes.len()).filter_map(|node| state.instance(node));
    let mut outputs = Vec::new();
    for block in instances.flat_map(|instance| NamedBlock::all_in(program, instance)) {
        for output in block.outputs_but_curves() {
            if let Some(path) = block.path_of(output.name) {
                outputs.push((path, block.declared(output)));
            }
        }
    }
    outputs
}

/// The value of a `let` or a `find`.
fn of_statement(program: &Program, state: &State, id: NodeId) -> Option<NamedValue> {
    let node = &program.nodes[id];
    let role = match &node.task {
        Task::Let { value, .. } if value.is_literal() => Role::Input,
        Task::Let { .. } => Role::Result,
        Task::Equation { .. } | Task::Unknown(_) => Role::Solved,
        _ => return None,
    };

    // A block that a statement chooses, such as a material, is listed by its name.
    let value = state.value(id)?;
    let is_listed = is_plain(value) || matches!(value, Value::Block(_));
    is_listed.then(|| NamedValue {
        path: node.name.clone(),
        meaning: Phrase::verbatim(node.description.clone().unwrap_or_default()),
        value: value.clone(),
        role,
        output: None,
    })
}

/// Whether it can be written out.
fn is_plain(value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(is_plain),
        Value::Block(_) | Value::Curve(_) | Value::Function(_) => false,
        _ => true,
    }
}

/// A solved machine or one of its parts, which a spec can read because it has a path.
struct NamedBlock<'a> {
    instance: &'a Instance,
    block: &'a Block,
    path: &'a str,
}

impl<'a> NamedBlock<'a> {
    /// The machine, and then its parts.
    fn all_in(program: &'a Program, instance: &'a Instance) -> impl Iterator<Item = Self> {
        let blocks = instance.block.with_parts().into_iter();
        blocks.filter_map(move |block| {
            Some(Self {
                instance,
                block,
                path: program.block(block.id).path.as_deref()?,
            })
        })
    }

    /// The path of a field or an output. It has none if a nested block has the same name, since the
    /// path then means that block.
    fn path_of(&self, member: &str) -> Option<String> {
        let is_hidden = self.block.nested.iter().any(|part| *part.name == *member);
        (!is_hidden).then(|| format!("{}.{member}", self.path))
    }

    /// A field that is an output too is left to [`Self::results`].
    fn fields(&self) -> impl Iterator<Item = NamedValue> {
        let kind = self.block.kind;
        let fields = kind.fields.iter().zip(&self.block.fields);
        fields.filter_map(move |(field, given)| {
            let value = &given.as_ref()?.value;
            let is_text = matches!(value, Value::Text(_));
            if !is_plain(value) || is_text || kind.output(field.name).is_some() {
                return None;
            }
            Some(NamedValue {
                path: self.path_of(field.name)?,
                meaning: label(field.help).into(),
                value: value.clone(),
                role: Role::Field,
                output: None,
            })
        })
    }

    /// The outputs that have a value. One that is not finite adds an error.
    fn results(&self, diagnostics: &mut Vec<Diagnostic>) -> Vec<NamedValue> {
        let mut results = Vec::new();
        for output in self.outputs_but_curves() {
            match self.instance.read(self.block, output) {
                Ok(Ok(value)) if is_plain(&value) => results.extend(self.result(output, value)),
                Ok(_) => {}
                Err(failure) => diagnostics.extend(failure.0),
            }
        }
        results
    }

    fn result(&self, output: &Output, value: Value) -> Option<NamedValue> {
        // A dimension counts as solved if the machine sized it, and the spec did not give it.
        let size = value.as_quantity().map_or(0.0, |quantity| quantity.value);
        let is_solved = output.is_sized && size != 0.0 && !self.is_written(output.name, size);
        Some(NamedValue {
            path: self.path_of(output.name)?,
            meaning: label(output.help).into(),
            value,
            role: if is_solved {
                Role::Solved
            } else {
                Role::Result
            },
            output: Some(self.declared(output)),
        })
    }

    /// Whether a field of this name has this value, in the block itself or in its machine.
    fn is_written(&self, name: &str, size: f64) -> bool {
        let mut inputs = Input::all(self.block).chain(Input::all(&self.instance.block));
        inputs.any(|input| input.name() == name && input.number() == Some(size))
    }

    fn outputs_but_curves(&self) -> impl Iterator<Item = &'static Output> + use<> {
        let outputs = self.block.kind.outputs.iter();
        outputs.filter(|output| output.shape != Shape::Curve)
    }

    fn declared(&self, output: &Output) -> DeclaredOutput {
        DeclaredOutput {
            machine: self.instance.block.kind.name,
            part: self.block.kind.name,
            name: output.name,
        }
    }
}
