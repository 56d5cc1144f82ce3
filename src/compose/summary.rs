//! Page one: the verdict, the requirements, the solved dimensions and the warnings.

use super::Composer;
use super::listing::value_cells;
use crate::data::file_name;
use crate::design::Role;
use crate::diagnostic::{Diagnostic, Topic, capitalised, listed};
use crate::eval::Check;
use crate::eval::program::{Node, Task};
use crate::report::{Cell, Item, Run, Section, Table, Text, percentage};
use crate::units::Digits;

/// The bytes of a formula that a warning quotes, which is about a line.
const LONGEST_QUOTE: usize = 80;

/// A requirement's number, name and verdict.
type Head = (usize, Text, bool);

/// A requirement's label, or else its text.
pub fn requirement_name(node: &Node) -> Text {
    node.description
        .clone()
        .map_or_else(|| Run::Code(node.name.clone().into()).into(), Text::from)
}

/// A share as a percentage.
pub fn margin_cell(margin: Option<f64>) -> Cell {
    let digits = |margin: f64| {
        if margin != 0.0 && margin.abs() < 5e-4 {
            Digits::Significant(1)
        } else {
            Digits::Decimals(1)
        }
    };
    margin.map_or("–".into(), |margin| {
        Cell::rounded(percentage(margin), digits(margin))
    })
}

impl Composer<'_> {
    pub(super) fn verdict(&self) -> (Option<bool>, String) {
        let design = self.design;
        let failing = (1..)
            .zip(design.base.verdicts(&design.program))
            .filter(|(_, (_, verdict))| !verdict.is_some_and(|verdict| verdict.passed));
        let failing: Vec<String> = failing.map(|(number, _)| format!("R{number}")).collect();
        let mut sentence = capitalised(&design.base.tally(&design.program).to_string());
        if !failing.is_empty() {
            sentence += &format!(": {}", listed(failing.iter().cloned(), "and"));
        }
        if !failing.is_empty() && design.base.search.is_some() {
            sentence += ". No design was found that meets them all, and this is the nearest";
        }
        let warnings = design.warnings().count();
        let warned = if warnings == 0 {
            ""
        } else if warnings == 1 {
            " Read the warning below."
        } else {
            " Read the warnings below."
        };
        (
            (!design.program.requirements.is_empty()).then_some(failing.is_empty()),
            format!("{sentence}.{warned}"),
        )
    }

    pub(super) fn summary(&self) -> Section {
        let (design, mut section) = (self.design, Section::default());
        let mut titled = |title: &str, table: Table| {
            if table.rows() > 0 {
                section.heading(title);
                section.table(table);
            }
        };
        titled("Requirements", self.requirements());
        titled("Solved dimensions", self.solved());
        let overridden = design.program.nodes.iter().enumerate().filter(|(_, node)| {
            matches!(
                node.task,
                Task::Let {
                    replaced: Some(_),
                    ..
                }
            )
        });
        let overridden: Vec<String> = overridden
            .filter_map(|(id, node)| {
                Some(format!(
                    "{} = {}",
                    node.name,
                    design.base.state.value(id)?.print()
                ))
            })
            .collect();
        if !overridden.is_empty() {
            section.heading("Set on the command line");
            section.paragraph(format!(
                "These replace the values in the specification: {}.",
                overridden.join("; ")
            ));
        }
        let warnings: Vec<Text> = design
            .warnings()
            .map(|warning| self.warning(warning))
            .collect();
        if !warnings.is_empty() {
            section.heading("Warnings");
            section.items.push(Item::List(warnings));
        }
        section
    }

    fn warning(&self, warning: &Diagnostic) -> Text {
        let sources = &self.design.sources;
        let place = warning.span.map(|span| {
            format!(
                " ({}, line {})",
                file_name(&sources.get(span.source).path),
                sources.line(span)
            )
        });

        // A terminal underlines what "this" is. Paper has to quote it.
        let formula = warning
            .span
            .and_then(|span| sources.get(span.source).text.get(span.range()));
        let is_quotable = |text: &&str| text.len() <= LONGEST_QUOTE && !text.contains(['\n', '`']);
        let message = match formula.filter(is_quotable) {
            Some(formula) if warning.topic == Topic::MarkedText => {
                format!("`{formula}`: {}", warning.message)
            }
            _ => warning.message.clone().capitalised().to_string(),
        };
        Text::message(&message)
            .then(Run::Quiet(place.unwrap_or_default().into()))
            .then(".")
    }

    /// One row for each comparison.
    fn requirements(&self) -> Table {
        let design = self.design;
        let mut rows: Vec<(Option<Head>, Option<Check>)> = Vec::new();
        for (index, (node, verdict)) in design.base.verdicts(&design.program).enumerate() {
            let remark = if self.binds(index) { " (binding)" } else { "" };
            let mut head = Some((
                index + 1,
                requirement_name(node).then(Run::Quiet(remark.into())),
                verdict.is_some_and(|verdict| verdict.passed),
            ));
            rows.extend(
                verdict
                    .iter()
                    .flat_map(|verdict| &verdict.checks)
                    .map(|&check| (head.take(), Some(check))),
            );
            rows.extend(head.map(|head| (Some(head), None)));
        }
        let heads = |cell: fn(&Head) -> Cell| {
            rows.iter()
                .map(move |(head, _)| head.as_ref().map_or("".into(), cell))
        };
        let checks = |cell: fn(Check) -> Cell| {
            rows.iter()
                .map(move |(_, check)| check.map_or("".into(), cell))
        };
        Table::default()
            .words("", heads(|(number, ..)| format!("R{number}").into()))
            .words("Requirement", heads(|(_, name, _)| name.clone().into()))
            .wide()
            .words(
                "Value",
                checks(|check| Cell::rounded(check.value, check.digits())),
            )
            .words("", checks(|check| check.relation.symbol().into()))
            .words(
                "Limit",
                checks(|check| Cell::rounded(check.limit, check.limit_digits())),
            )
            .words("Unit", checks(|check| check.limit.unit_symbol().into()))
            .column(
                "Margin",
                "%".into(),
                checks(|check| margin_cell((check.limit.value != 0.0).then(|| check.margin()))),
            )
            .words("Result", heads(|&(.., passed)| Cell::Verdict(passed)))
    }

    fn solved(&self) -> Table {
        let design = self.design;
        let solved = design
            .base
            .values
            .iter()
            .filter(|named| named.role == Role::Solved);
        let mut rows: Vec<_> = solved
            .map(|named| (named.path.clone(), named.meaning.to_string(), &named.value))
            .collect();
        if let Some((node, value)) = design
            .program
            .objective
            .and_then(|id| Some((self.node(id), design.base.state.value(id)?)))
            && rows.iter().all(|(path, ..)| *path != node.name)
        {
            let meaning = node
                .description
                .as_ref()
                .map_or("Objective".into(), |description| {
                    format!("{description}, the objective")
                });
            rows.push((node.name.clone(), meaning, value));
        }
        let (values, units): (Vec<_>, Vec<_>) =
            rows.iter().map(|(.., value)| value_cells(value)).unzip();
        Table::default()
            .words(
                "Name",
                rows.iter().map(|(path, ..)| Run::Code(path.clone().into())),
            )
            .words(
                "Meaning",
                rows.iter().map(|(_, meaning, _)| meaning.as_str()),
            )
            .wide()
            .words("Value", values)
            .words("Unit", units)
            .note(
                design
                    .base
                    .search
                    .as_ref()
                    .map_or(String::new(), |search| search.claim().to_string()),
            )
    }
}
