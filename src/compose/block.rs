//! The section of a top-level block: sketch, inputs, method, the kind's own working, and results.

use super::composer::Composer;
use super::listing::{self, Line, Source};
use super::{curves, steps};
use crate::eval::program::{NodeId, Op, Task};
use crate::eval::schema::{Field, Machine, Shape, label};
use crate::eval::{Block, Given, Instance, Value};
use crate::phrase::{Phrase, phrase};
use crate::report::{Run, Section, Text};

/// The most characters of an expression that a table quotes.
const LONGEST_EXPRESSION: usize = 160;
/// A longer one is cut to this many, and an ellipsis.
const SHORTENED_EXPRESSION: usize = 158;

pub fn title(block: &Block) -> Phrase {
    let kind = Phrase::verbatim(block.kind.name).capitalised();
    if *block.name == *block.kind.name {
        kind
    } else {
        phrase!("{kind} “{name}”", kind, name = block.name)
    }
}

impl Composer<'_> {
    /// The first block of a kind gives the method, and later ones refer to it.
    pub fn block(&self, instance: &Instance, first_of_its_kind: Option<&Block>) -> Section {
        let block = &instance.block;
        let mut section = Section::default();

        instance.solved.sketch(block, &mut section);
        for table in listing::tables("Inputs", block, &|part| self.inputs(part)) {
            section.table(table);
        }
        add_method(instance.machine, first_of_its_kind, &mut section);

        instance.solved.report(block, &mut section);
        steps::check(instance, &mut section);
        self.add_limits(block, &mut section);

        add_results(instance, &mut section);
        if let Some(file) = curves::of_outputs(instance) {
            section.data.insert(0, file);
        }
        section
    }

    /// The fields of a part that have a value.
    fn inputs(&self, part: &Block) -> Vec<Line> {
        let nodes = &self.design.program.block(part.id).fields;

        let mut lines = Vec::new();
        for (index, field) in part.kind.fields.iter().enumerate() {
            if let Some(given) = &part.fields[index] {
                lines.push(Line {
                    name: field.name,
                    symbol: field.symbol,
                    meaning: label(field.help),
                    value: shown_value(field, given),
                    source: self.source(given, nodes[index]),
                });
            }
        }
        lines
    }

    /// Where the value of a field comes from. The field has a node if it was written.
    fn source(&self, given: &Given, node: Option<NodeId>) -> Source {
        if given.span.is_none() {
            return Source::Default;
        }
        let Some(Task::Field { value: code, .. }) = node.map(|node| &self.node(node).task) else {
            return Source::Plain;
        };

        // In `material = steel` the value already shows as "steel". But where a block stands for a
        // curve, the value shows only as "curve".
        let names_only_blocks = !code.any(&|op| !matches!(op, Op::Block(_) | Op::List(_)));
        let repeats_the_value = names_only_blocks && !matches!(given.value, Value::Curve(_));
        if code.is_literal() || repeats_the_value {
            Source::Plain
        } else {
            Source::Expression(shortened(self.excerpt(code)))
        }
    }
}

/// A default shows in the unit of its field, with all its digits.
fn shown_value(field: &Field, given: &Given) -> Value {
    match &given.value {
        Value::Number(default) if given.span.is_none() && !default.fits_anything() => {
            field.measure.exactly(default.value).into()
        }
        value => value.clone(),
    }
}

fn shortened(expression: String) -> String {
    if expression.chars().count() <= LONGEST_EXPRESSION {
        return expression;
    }
    let start = expression.chars().take(SHORTENED_EXPRESSION);
    start.chain(['…']).collect()
}

fn add_method(machine: &Machine, first_of_its_kind: Option<&Block>, section: &mut Section) {
    if machine.method.is_empty() {
        return;
    }
    section.heading("Method");

    if let Some(first) = first_of_its_kind {
        section.paragraph(phrase!(
            "The method and its assumptions are those given for “{name}”.",
            name = first.name
        ));
        return;
    }

    for &paragraph in machine.method {
        section.prose(paragraph);
    }
    let lead = Text::from(Run::Strong("Assumptions and limits. ".into()));
    section.paragraph(lead.then(Text::prose(machine.assumptions)));
}

fn add_results(instance: &Instance, section: &mut Section) {
    let tables = listing::tables("Results", &instance.block, &|part| results(instance, part));
    if tables.iter().any(|table| table.rows() > 0) {
        section.heading("Results");
    }
    for table in tables {
        section.table(table);
    }
}

/// The outputs of a part that have a value. Curves go to a data file instead.
fn results(instance: &Instance, part: &Block) -> Vec<Line> {
    let mut lines = Vec::new();
    for output in part.kind.outputs {
        if output.shape != Shape::Curve
            && let Ok(Ok(value)) = instance.read(part, output)
            && !matches!(value, Value::Curve(_))
        {
            lines.push(Line {
                name: output.name,
                symbol: output.symbol,
                meaning: label(output.help),
                value,
                source: Source::Plain,
            });
        }
    }
    lines
}
