//! A block that reads two outputs of one machine, of which one contains the other.

use crate::diagnostic::Diagnostic;
use crate::eval::program::{BlockPlan, Code, NodeId, Op, Program, Task};
use crate::eval::state::State;
use crate::eval::value::Value;
use crate::report::OutputName;

pub fn counted_twice(program: &Program, state: &State, block: &BlockPlan) -> Option<Diagnostic> {
    let mut seen: Vec<NodeId> = block.fields.iter().flatten().copied().collect();
    let mut codes: Vec<&Code> = seen
        .iter()
        .flat_map(|&node| program.nodes[node].task.codes())
        .collect();
    let mut outputs = Vec::new();
    while let Some(code) = codes.pop() {
        codes.extend(code.children());
        match code.op {
            Op::Output(owner, output) => outputs.push((owner, output, code.span)),
            // A curve stays the same load under any name.
            Op::Node(node)
                if matches!(
                    state.value(node),
                    Some(Value::Curve(_) | Value::Function(_))
                ) =>
            {
                let task = &program.nodes[node].task;
                if !seen.contains(&node) && !matches!(task, Task::Field { .. }) {
                    seen.push(node);
                    codes.extend(task.codes());
                }
            }
            _ => {}
        }
    }
    outputs.iter().find_map(|&(owner, whole, span)| {
        let [part, rest] = whole.parts?.map(OutputName::as_str);
        outputs
            .iter()
            .any(|&(other, output, _)| other == owner && output.name == part)
            .then(|| {
                let message = format!(
                    "`{}` already contains the effect of `{part}`, so `{}` counts it twice",
                    whole.name, block.name
                );
                Diagnostic::warning(span, message)
                    .hint(format!("use `{rest}` in place of `{}`", whole.name))
            })
    })
}
