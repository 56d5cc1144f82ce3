//! Lists the values of a design under their names.

use crate::diagnostic::Diagnostic;
use crate::eval::kind::Input;
use crate::eval::program::{Entry, Program, Task};
use crate::eval::schema::{Output, Shape, label};
use crate::eval::{Block, Instance, State, Value};
use crate::phrase::Phrase;

/// A value that is no curve, function or block.
pub struct Named {
    /// As a spec reads it: `main.rim.mass`.
    pub path: String,
    /// What it is, in words. It may be empty.
    pub meaning: Phrase,
    pub value: Value,
    pub role: Role,
    /// Present if it is an output of a block.
    pub output: Option<Declared>,
}

/// An output, by the names that the kinds declare.
#[derive(Debug, Clone, Copy)]
pub struct Declared {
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
pub fn collect(program: &Program, state: &State, diagnostics: &mut Vec<Diagnostic>) -> Vec<Named> {
    let mut values = Vec::new();
    for entry in &program.outline {
        let &Entry::Node(id) = entry else { continue };
        let node = &program.nodes[id];
        let role = match &node.task {
            Task::Let { value, .. } if value.is_literal() => Role::Input,
            Task::Let { .. } => Role::Result,
            Task::Equation { .. } | Task::Unknown(_) => Role::Solved,
            _ => {
                state.instance(id).into_iter().for_each(|instance| {
                    of_block(program, instance, &instance.block, &mut values, diagnostics)
                });
                continue;
            }
        };
        let listed = state
            .value(id)
            .filter(|value| is_plain(value) || matches!(value, Value::Block(_)))
            .cloned();
        values.extend(listed.map(|value| Named {
            path: node.name.clone(),
            meaning: Phrase::verbatim(node.description.clone().unwrap_or_default()),
            value,
            role,
            output: None,
        }));
    }
    values
}

fn is_plain(value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(is_plain),
        Value::Block(_) | Value::Curve(_) | Value::Function(_) => false,
        _ => true,
    }
}

fn of_block(
    program: &Program,
    instance: &Instance,
    block: &Block,
    values: &mut Vec<Named>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Some(path) = &program.block(block.id).path else {
        return;
    };
    let mut add = |name: &str, help: &str, value: Value, role, output| {
        if !is_hidden(block, name) {
            values.push(Named {
                path: format!("{path}.{name}"),
                meaning: label(help).into(),
                value,
                role,
                output,
            });
        }
    };
    // A part may take a dimension over from its machine.
    let is_written = |name: &str, value: f64| {
        let mut inputs = Input::all(block).chain(Input::all(&instance.block));
        inputs.any(|input| input.name() == name && input.number() == Some(value))
    };
    for (field, given) in block
        .kind
        .fields
        .iter()
        .zip(&block.fields)
        .filter(|(field, _)| block.kind.output(field.name).is_none())
    {
        if let Some(given) = given
            .as_ref()
            .filter(|given| is_plain(&given.value) && !matches!(given.value, Value::Text(_)))
        {
            add(
                field.name,
                field.help,
                given.value.clone(),
                Role::Field,
                None,
            );
        }
    }
    for output in block
        .kind
        .outputs
        .iter()
        .filter(|output| output.shape != Shape::Curve)
    {
        match instance.read(block, output) {
            Ok(Ok(value)) if is_plain(&value) => {
                let size = value.as_quantity().map_or(0.0, |quantity| quantity.value);
                let is_solved = output.is_sized && size != 0.0 && !is_written(output.name, size);
                let role = if is_solved {
                    Role::Solved
                } else {
                    Role::Result
                };
                add(
                    output.name,
                    output.help,
                    value,
                    role,
                    Some(declared(instance, block, output)),
                );
            }
            Ok(_) => {}
            Err(failure) => diagnostics.extend(failure.0),
        }
    }
    block
        .nested
        .iter()
        .for_each(|part| of_block(program, instance, part, values, diagnostics));
}

/// The paths of all outputs that are no curves, whether or not they have a value.
pub fn outputs(program: &Program, state: &State) -> Vec<(String, Declared)> {
    let mut outputs = Vec::new();
    for instance in (0..program.nodes.len()).filter_map(|node| state.instance(node)) {
        for block in instance.block.with_parts() {
            let Some(path) = &program.block(block.id).path else {
                continue;
            };
            let listed = block
                .kind
                .outputs
                .iter()
                .filter(|output| output.shape != Shape::Curve);
            let visible = listed.filter(|output| !is_hidden(block, output.name));
            outputs.extend(visible.map(|output| {
                (
                    format!("{path}.{}", output.name),
                    declared(instance, block, output),
                )
            }));
        }
    }
    outputs
}

fn declared(instance: &Instance, block: &Block, output: &Output) -> Declared {
    Declared {
        machine: instance.block.kind.name,
        part: block.kind.name,
        name: output.name,
    }
}

/// Whether a nested block has the name of a field or an output, and so takes its path.
fn is_hidden(block: &Block, member: &str) -> bool {
    block.nested.iter().any(|part| *part.name == *member)
}
