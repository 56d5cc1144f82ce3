//! Draws each requirement's limit into the charts of the output that it bounds.

use super::Composer;
use crate::eval::Block;
use crate::eval::program::{Builtin, Code, Op, Task};
use crate::numeric::peak;
use crate::report::{Chart, Item, Section};

/// A limit that lies more than this many times as far from 0 as the data would flatten them.
const FARTHEST: f64 = 4.0;

/// Whether the expression is one of a machine's outputs, or an extreme of it.
fn reads(code: &Code, machine: &Block, outputs: &[&str]) -> bool {
    match &code.op {
        Op::Output(part, output) => machine.find(*part).is_some() && outputs.contains(&output.name),
        Op::Builtin(Builtin::Max | Builtin::Min, arguments) => {
            arguments.iter().all(|argument| reads(argument, machine, outputs))
        }
        _ => false,
    }
}

impl Composer<'_> {
    pub(super) fn add_limits(&self, machine: &Block, section: &mut Section) {
        for item in &mut section.items {
            let Item::Chart(chart) = item else { continue };
            let farthest = FARTHEST * peak(chart.series.iter().flat_map(|series| &series.points).map(|point| point.1));
            for (number, limit) in self.limits(machine, chart).into_iter().filter(|(_, limit)| limit.abs() <= farthest)
            {
                **chart = chart.clone().level(format!("R{number}:"), limit);
            }
        }
    }

    /// Each with the number of its requirement.
    fn limits(&self, machine: &Block, chart: &Chart) -> Vec<(usize, f64)> {
        let mut limits = Vec::new();
        for (number, &id) in (1..).zip(&self.design.program.requirements) {
            let Task::Require(Code { op: Op::Compare(operands, _), .. }) = &self.node(id).task else { continue };
            for (value, limit) in operands.windows(2).flat_map(|pair| [(&pair[0], &pair[1]), (&pair[1], &pair[0])]) {
                if reads(value, machine, chart.outputs) {
                    limits.extend(self.quantity(limit).map(|limit| (number, limit.value)));
                }
            }
        }
        limits
    }
}
