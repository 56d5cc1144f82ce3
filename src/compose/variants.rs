//! The design and its variants side by side.

use std::collections::BTreeMap;

use super::Composer;
use super::listing::row_cells;
use super::summary::{margin_cell, requirement_name};
use crate::design::{Named, Outcome, Role, VariantOutcome};
use crate::eval::Value;
use crate::eval::program::NodeId;
use crate::report::{Cell, Run, Section, Table, Text};

/// Variants that stand beside the design in one table.
const ABREAST: usize = 3;

impl Composer<'_> {
    pub(super) fn variants(&self) -> Section {
        let mut section = Section::default();
        section.paragraph("A variant is the same design with some values changed, solved again. Its verdict does not change that of page one.");
        for (index, variants) in self.design.variants.chunks(ABREAST).enumerate() {
            let changes = self
                .design
                .program
                .variants
                .iter()
                .skip(index * ABREAST)
                .take(ABREAST)
                .flat_map(|variant| &variant.changes);
            let mut changed: Vec<NodeId> = changes.map(|&(node, _)| node).collect();
            changed.sort();
            changed.dedup();
            let others = variants
                .iter()
                .map(|VariantOutcome { name, outcome, .. }| (name.as_str(), outcome));
            let outcomes: Vec<(&str, &Outcome)> = [("Design", &self.design.base)]
                .into_iter()
                .chain(others)
                .collect();
            section.table(self.differences(&outcomes, &changed, index * ABREAST));
            section.table(self.verdicts(&outcomes));
            for (variant, error) in variants
                .iter()
                .filter_map(|variant| Some((variant, variant.error()?)))
            {
                section.paragraph(
                    Text::from(format!("Variant “{}” cannot be solved: ", variant.name))
                        .then(Text::message(&error.message))
                        .then("."),
                );
            }
        }
        section
    }

    /// `first` is the index of the first of these variants.
    fn differences(
        &self,
        outcomes: &[(&str, &Outcome)],
        changed: &[NodeId],
        first: usize,
    ) -> Table {
        let mut rows: Vec<(&str, String, _)> = Vec::new();
        for &id in changed {
            let values: Vec<Option<&Value>> = outcomes
                .iter()
                .map(|(_, outcome)| outcome.state.value(id))
                .collect();
            let (mut cells, unit) = row_cells(&values);
            // A curve or a function is known by the expression that it comes from.
            for (position, cell) in cells.iter_mut().enumerate().filter(|&(position, _)| {
                matches!(values[position], Some(Value::Curve(_) | Value::Function(_)))
            }) {
                let changes = position
                    .checked_sub(1)
                    .map(|variant| &self.design.program.variants[first + variant].changes);
                let source = changes
                    .and_then(|changes| changes.iter().find(|(node, _)| *node == id))
                    .map_or(id, |&(_, value)| value);
                *cell = Run::Code(
                    self.node(source)
                        .task
                        .codes()
                        .first()
                        .map(|code| self.design.sources.excerpt(code.span))
                        .unwrap_or_default()
                        .into(),
                )
                .into();
            }
            rows.push((
                &self.node(id).name,
                self.node(id).description.clone().unwrap_or_default(),
                (cells, unit),
            ));
        }
        let indices: Vec<BTreeMap<&str, &Value>> = outcomes
            .iter()
            .map(|(_, outcome)| outcome.by_path())
            .collect();
        let is_result = |named: &&Named| {
            named.role != Role::Field && !changed.iter().any(|&id| self.node(id).name == named.path)
        };
        for named in self.design.base.values.iter().filter(is_result) {
            let values: Vec<Option<&Value>> = indices
                .iter()
                .map(|index| index.get(named.path.as_str()).copied())
                .collect();
            if values
                .iter()
                .flatten()
                .any(|value| !value.is_close_to(&named.value))
            {
                rows.push((&named.path, named.meaning.to_string(), row_cells(&values)));
            }
        }
        let name = |(path, meaning, _): &(&str, String, _)| {
            Text::from(Run::Code((*path).into())).then(Run::Quiet(if meaning.is_empty() {
                String::new().into()
            } else {
                format!("\n{meaning}").into()
            }))
        };
        let table = Table::new("What differs")
            .words("Name", rows.iter().map(name))
            .wide()
            .group(0, "Changed")
            .group(changed.len(), "Follows from it");
        let add = |table: Table, (index, (name, _)): (usize, &(&str, _))| {
            table.words(
                *name,
                rows.iter().map(|(.., (cells, _))| cells[index].clone()),
            )
        };
        outcomes
            .iter()
            .enumerate()
            .fold(table, add)
            .words("Unit", rows.iter().map(|(.., (_, unit))| unit.as_str()))
    }

    fn verdicts(&self, outcomes: &[(&str, &Outcome)]) -> Table {
        let program = &self.design.program;
        let names = (1..).zip(&program.requirements).map(|(number, &id)| {
            Text::from(format!("R{number} ")).then(requirement_name(self.node(id)))
        });
        let add = |table: Table, (name, outcome): &(&str, &Outcome)| {
            let verdicts = || outcome.verdicts(program).map(|(_, verdict)| verdict);
            table
                .words(
                    *name,
                    verdicts().map(|verdict| {
                        verdict.map_or("–".into(), |verdict| Cell::Verdict(verdict.passed))
                    }),
                )
                .column(
                    "Margin",
                    "%".into(),
                    verdicts().map(|verdict| {
                        margin_cell(verdict.and_then(|verdict| verdict.relative_margin()))
                    }),
                )
        };
        outcomes.iter().fold(
            Table::new("The requirements in each variant")
                .words("Requirement", names)
                .wide(),
            add,
        )
    }
}
