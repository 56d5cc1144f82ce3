//! Draws each requirement's limit into the charts of the output that it bounds.

use super::Composer;
use crate::eval::Block;
use crate::eval::program::{Builtin, Code, Op, Task};
use crate::numeric::peak;
use crate::phrase::Phrase;
use crate::report::{Chart, Item, OutputName, Section};

/// A limit that lies more than this many times as far from 0 as the data would flatten them.
const FARTHEST: f64 = 4.0;

/// The parts of a machine that an expression is about, if it is one of their outputs or an extreme of those.
fn subjects<'a>(code: &Code, machine: &'a Block, outputs: &[OutputName]) -> Option<Vec<&'a Block>> {
    match &code.op {
        Op::Output(part, output) if outputs.iter().any(|shown| shown.as_str() == output.name) => {
            Some(vec![machine.find(*part)?])
        }
        Op::Builtin(Builtin::Max | Builtin::Min, arguments) => {
            let each = arguments
                .iter()
                .map(|argument| subjects(argument, machine, outputs));
            each.collect::<Option<Vec<_>>>().map(|parts| parts.concat())
        }
        _ => None,
    }
}

impl Composer<'_> {
    pub(super) fn add_limits(&self, machine: &Block, section: &mut Section) {
        for item in &mut section.items {
            let Item::Chart(chart) = item else { continue };
            let farthest = FARTHEST
                * peak(
                    chart
                        .series
                        .iter()
                        .flat_map(|series| &series.points)
                        .map(|point| point.1),
                );
            for (name, limit) in self
                .limits(machine, chart)
                .into_iter()
                .filter(|(_, limit)| limit.abs() <= farthest)
            {
                **chart = chart.clone().level(name, limit);
            }
        }
    }

    /// Each is named by its requirement, and by its part where it holds for only one of the lines.
    fn limits(&self, machine: &Block, chart: &Chart) -> Vec<(String, f64)> {
        let mut limits = Vec::new();
        for (number, &id) in (1..).zip(&self.design.program.requirements) {
            let Task::Require(Code {
                op: Op::Compare(operands, _),
                ..
            }) = &self.node(id).task
            else {
                continue;
            };
            for (value, limit) in operands
                .windows(2)
                .flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])])
            {
                let name = match subjects(value, machine, &chart.outputs).as_deref() {
                    None => continue,
                    Some([part]) if part.id != machine.id => {
                        if chart
                            .series
                            .iter()
                            .all(|series| series.name != Phrase::verbatim(&*part.name))
                        {
                            continue;
                        }
                        format!("R{number} for {}:", part.name)
                    }
                    Some(_) => format!("R{number}:"),
                };
                limits.extend(self.quantity(limit).map(|limit| (name, limit.value)));
            }
        }
        limits
    }
}
