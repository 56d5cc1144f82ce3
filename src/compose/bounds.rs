//! Draws each requirement's limit into the charts of the output that it bounds.

use super::composer::{Composer, Requirement};
use crate::eval::Block;
use crate::eval::program::{Builtin, Code, Op, Task};
use crate::numeric::peak;
use crate::phrase::{Phrase, phrase};
use crate::report::{Chart, Item, Limit, Orientation, OutputName, Section};

/// A limit above this multiple of the data's peak is left out, since an axis that reached it would
/// flatten the data.
const MOST_TIMES_THE_PEAK: f64 = 4.0;

impl Composer<'_> {
    pub fn add_limits(&self, machine: &Block, section: &mut Section) {
        for item in &mut section.items {
            let Item::Chart(chart) = item else { continue };

            let points = chart.series.iter().flat_map(|series| &series.points);
            let farthest = MOST_TIMES_THE_PEAK * peak(points.map(|&(_, y)| y));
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

/// What stands before the value of a limit: "R1:", or "R1 for left:" if the requirement is about
/// the part `left` alone. Absent if the chart does not show the `bounded` side of the requirement.
fn name_of_limit(
    requirement: Requirement,
    bounded: &Code,
    machine: &Block,
    chart: &Chart,
) -> Option<Phrase> {
    let parts = blocks_read(bounded, machine, &chart.outputs)?;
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

/// The blocks whose outputs an expression reads: `a` and `b` in `max(m.a.stress, m.b.stress)`.
/// Absent unless it holds only `max`, `min`, and these outputs of the machine or its parts.
fn blocks_read<'a>(
    code: &Code,
    machine: &'a Block,
    outputs: &[OutputName],
) -> Option<Vec<&'a Block>> {
    match &code.op {
        Op::Output(part, output) if outputs.iter().any(|shown| shown.as_str() == output.name) => {
            Some(vec![machine.find(*part)?])
        }
        Op::Builtin(Builtin::Max | Builtin::Min, arguments) => {
            let mut parts = Vec::new();
            for argument in arguments {
                parts.extend(blocks_read(argument, machine, outputs)?);
            }
            Some(parts)
        }
        _ => None,
    }
}
