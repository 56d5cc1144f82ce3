//! A block that reads two outputs of one machine, of which one contains the other.

use super::Linter;
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::block::BlockId;
use crate::eval::program::{BlockPlan, Code, NodeId, Op, Task};
use crate::eval::schema::Output;
use crate::eval::value::Value;
use crate::phrase::phrase;
use crate::report::OutputName;

/// A place where an output is read.
struct Mention {
    owner: BlockId,
    output: &'static Output,
    span: Span,
}

pub fn counted_twice(linter: Linter, block: &BlockPlan) -> Option<Diagnostic> {
    let mentions = outputs_read_by(linter, block);
    for whole in &mentions {
        let Some(parts) = whole.output.parts else {
            continue;
        };
        let [part, rest] = parts.map(OutputName::as_str);
        let is_the_part = |other: &Mention| other.owner == whole.owner && other.output.name == part;
        if !mentions.iter().any(is_the_part) {
            continue;
        }

        let message = phrase!(
            "`{whole}` already contains the effect of `{part}`, so `{reader}` counts it twice",
            whole = whole.output.name,
            part,
            reader = block.name
        );
        let hint = phrase!(
            "use `{rest}` in place of `{whole}`",
            rest,
            whole = whole.output.name
        );
        return Some(Diagnostic::warning(whole.span, message).hint(hint));
    }
    None
}

/// The outputs in the fields of a block, and in the curves that those name.
fn outputs_read_by(linter: Linter, block: &BlockPlan) -> Vec<Mention> {
    let formulas_of = |node: NodeId| linter.program.nodes[node].task.codes();
    let mut seen: Vec<NodeId> = block.fields.iter().flatten().copied().collect();
    let mut unvisited: Vec<&Code> = seen.iter().copied().flat_map(formulas_of).collect();

    let mut mentions = Vec::new();
    while let Some(code) = unvisited.pop() {
        unvisited.extend(code.children());
        match code.op {
            Op::Output(owner, output) => mentions.push(Mention {
                owner,
                output,
                span: code.span,
            }),
            // A curve stays the same load under any name.
            Op::Node(node) if names_a_curve(linter, node) && !seen.contains(&node) => {
                seen.push(node);
                unvisited.extend(formulas_of(node));
            }
            _ => {}
        }
    }
    mentions
}

/// Whether a node is a curve or a function, and no field of a block.
fn names_a_curve(linter: Linter, node: NodeId) -> bool {
    let is_field = matches!(linter.program.nodes[node].task, Task::Field { .. });
    let value = linter.state.value(node);
    !is_field && matches!(value, Some(Value::Curve(_) | Value::Function(_)))
}
