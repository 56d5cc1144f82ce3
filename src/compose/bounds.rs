//! Draws each requirement's limit into the charts of the output that it bounds.

use super::composer::{Composer, Requirement};
use crate::eval::Block;
use crate::eval::program::{Builtin, Code, Op, Task};
use crate::numeric::peak;
use crate::phrase::{Phrase, phrase};
use crate::report::{Chart, Item, Limit, Orientation, OutputName, Section};

/// A limit that lies more than this many times as far from 0 as the data would flatten them.
const FARTHEST: f64 = 4.0;

impl Composer<'_> {
    pub fn add_limits(&self, machine: &Block, section: &mut Section) {
        for item in &mut section.items {
            let Item::Chart(chart) = item else { continue };

            let points = chart.series.iter().flat_map(|series| &series.points);
            let farthest = FARTHEST * peak(points.map(|&(_, y)| y));
            for requirement in self.requirements() {
                let mut limits = self.limits(requirement, machine, chart);
                limits.retain(|limit| limit.value.abs() <= farthest);
                chart.limits.extend(limits);
            }
        }
    }

    /// The limits that a requirement sets on what a chart shows.
    fn limits(&self, requirement: Requirement, machine: &Block, chart: &Chart) -> Vec<Limit> {
        let Task::Require(condition) = &requirement.node.task else {
            return Vec::new();
        };
        let Op::Compare(operands, _) = &condition.op else {
            return Vec::new();
        };

        // The limit may stand on either side of each relation.
        let mut limits = Vec::new();
        for [left, right] in operands.array_windows() {
            for (bounded, bound) in [(left, right), (right, left)] {
                if let Some(name) = name_of_limit(requirement, bounded, machine, chart)
                    && let Some(bound) = self.quantity(bound)
                {
                    limits.push(Limit {
                        value: bound.value,
                        name,
                        orientation: Orientation::Horizontal,
                    });
                }
            }
        }
        limits
    }
}

/// A limit is named by its requirement, and by its part where it holds for only one of the lines.
/// Absent if the chart does not show what is bounded.
fn name_of_limit(
    requirement: Requirement,
    bounded: &Code,
    machine: &Block,
    chart: &Chart,
) -> Option<Phrase> {
    let parts = subjects(bounded, machine, &chart.outputs)?;
    let tag = requirement.tag();
    match parts[..] {
        [part] if part.id != machine.id => {
            let owner = Some(part.id.number());
            let has_line = chart.series.iter().any(|series| series.part == owner);
            has_line.then(|| phrase!("{tag} for {name}:", tag, name = part.name))
        }
        _ => Some(phrase!("{tag}:", tag)),
    }
}

/// The parts of a machine that an expression is about, if it is one of these outputs of theirs or
/// an extreme of those.
fn subjects<'a>(code: &Code, machine: &'a Block, outputs: &[OutputName]) -> Option<Vec<&'a Block>> {
    match &code.op {
        Op::Output(part, output) if outputs.iter().any(|shown| shown.as_str() == output.name) => {
            Some(vec![machine.find(*part)?])
        }
        Op::Builtin(Builtin::Max | Builtin::Min, arguments) => {
            let mut parts = Vec::new();
            for argument in arguments {
                parts.extend(subjects(argument, machine, outputs)?);
            }
            Some(parts)
        }
        _ => None,
    }
}
