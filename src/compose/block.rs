//! The section of a top-level block: sketch, inputs, method, the kind's own working, and results.

use super::listing::{self, Line, curve_file};
use super::{Composer, steps};
use crate::diagnostic::capitalised;
use crate::eval::program::{Op, Task};
use crate::eval::schema::{Field, Output, Shape, label};
use crate::eval::{Block, Given, Instance, Signal, Value};
use crate::report::{Run, Section, Text};

pub fn title(block: &Block) -> String {
    let kind = capitalised(block.kind.name);
    if *block.name == *block.kind.name {
        kind
    } else {
        format!("{kind} “{}”", block.name)
    }
}

impl Composer<'_> {
    /// `first` is an earlier block of the same kind, whose section gives the method.
    pub(super) fn block(&self, instance: &Instance, first: Option<&Block>) -> Section {
        let (
            Instance {
                machine,
                block,
                solved,
            },
            mut section,
        ) = (instance, Section::default());
        solved.sketch(block, &mut section);
        listing::tables("Inputs", block, &|part| self.inputs(part))
            .into_iter()
            .for_each(|table| section.table(table));
        if !machine.method.is_empty() {
            section.heading("Method");
            if let Some(first) = first {
                section.paragraph(format!(
                    "The method and its assumptions are those given for “{}”.",
                    first.name
                ));
            } else {
                machine
                    .method
                    .iter()
                    .for_each(|paragraph| section.prose(*paragraph));
                section.paragraph(
                    Text::from(Run::Strong("Assumptions and limits. ".into()))
                        .then(Text::prose(machine.assumptions)),
                );
            }
        }
        solved.report(block, &mut section);
        steps::check(instance, &mut section);
        self.add_limits(block, &mut section);
        let results: Vec<_> = listing::tables("Results", block, &|part| results(instance, part))
            .into_iter()
            .filter(|table| table.rows() > 0)
            .collect();
        if !results.is_empty() {
            section.heading("Results");
        }
        results.into_iter().for_each(|table| section.table(table));
        let mut curves = Vec::new();
        collect_curves(instance, block, "", &mut curves);
        if !curves.is_empty() {
            section.data.insert(0, curve_file(&block.name, &curves));
        }
        section
    }

    fn inputs(&self, part: &Block) -> Vec<Line> {
        let nodes = &self.design.program.block(part.id).fields;
        let line = |((field, given), node): ((&Field, &Option<Given>), &Option<usize>)| {
            let given = given.as_ref()?;
            let value = match &given.value {
                Value::Number(default) if given.span.is_none() && !default.fits_anything() => {
                    field.measure.exactly(default.value).into()
                }
                value => value.clone(),
            };
            let source = node.and_then(|node| match &self.node(node).task {
                Task::Field { value: code, .. }
                    if code.any(&|op| !matches!(op, Op::Block(_) | Op::List(_)))
                        || matches!(value, Value::Curve(_)) =>
                {
                    Some(code).filter(|code| !code.is_literal())
                }
                _ => None,
            });
            let source = source.map(|code| shortened(self.design.sources.excerpt(code.span)));
            Some(Line {
                name: field.name,
                symbol: field.symbol,
                meaning: label(field.help),
                value,
                source,
                is_default: given.span.is_none(),
            })
        };
        part.kind
            .fields
            .iter()
            .zip(&part.fields)
            .zip(nodes)
            .filter_map(line)
            .collect()
    }
}

fn shortened(code: String) -> String {
    if code.chars().count() <= 160 {
        code
    } else {
        code.chars().take(158).chain(['…']).collect()
    }
}

fn results(instance: &Instance, part: &Block) -> Vec<Line> {
    let line = |output: &Output| {
        let value = instance
            .read(part, output)
            .ok()?
            .ok()
            .filter(|value| !matches!(value, Value::Curve(_)))?;
        Some(Line {
            name: output.name,
            symbol: output.symbol,
            meaning: label(output.help),
            value,
            source: None,
            is_default: false,
        })
    };
    part.kind
        .outputs
        .iter()
        .filter(|output| output.shape != Shape::Curve)
        .filter_map(line)
        .collect()
}

fn collect_curves(
    instance: &Instance,
    part: &Block,
    prefix: &str,
    curves: &mut Vec<(String, Signal)>,
) {
    for output in part.kind.outputs {
        if let Ok(Ok(Value::Curve(signal))) = instance.read(part, output) {
            curves.push((format!("{prefix}{}", output.name), signal));
        }
    }
    part.nested.iter().for_each(|inner| {
        collect_curves(instance, inner, &format!("{prefix}{}.", inner.name), curves)
    });
}
