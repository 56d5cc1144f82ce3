//! The design and its variants side by side.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{Cells, margin_cell};
use super::composer::Composer;
use crate::design::{Outcome, Role, VariantOutcome};
use crate::eval::program::{Change, NodeId, Variant};
use crate::eval::{Value, Verdict};
use crate::phrase::{Phrase, phrase};
use crate::report::{Cell, Run, Section, Table, Text, percent_sign};

/// The variants that the width of a page holds beside the design.
const MOST_VARIANTS_ABREAST: usize = 3;

/// The design itself or a variant, as one column of a table.
struct Case<'a> {
    heading: Phrase,
    outcome: &'a Outcome,
    changes: &'a [Change],
}

impl Case<'_> {
    /// The node whose expression gives a `let` its value in this case.
    fn definition_of(&self, id: NodeId) -> NodeId {
        let change = self.changes.iter().find(|change| change.target == id);
        change.map_or(id, |change| change.new_value)
    }
}

/// A value that is not the same in all cases.
struct Difference<'a> {
    path: &'a str,
    meaning: Phrase,
    /// With a cell for each case.
    values: Cells,
}

impl Difference<'_> {
    /// Its path, with its meaning below.
    fn name(&self) -> Text {
        let path = Text::code(self.path);
        if self.meaning.is_empty() {
            return path;
        }
        path.then(Run::Quiet(phrase!("\n{meaning}", meaning = self.meaning)))
    }
}

impl<'a> Composer<'a> {
    pub fn variants(&self) -> Section {
        let mut section = Section::default();
        section.paragraph(
            "A variant is the same design with some values changed, solved again. Its verdict \
             does not change that of page one.",
        );

        let declared = self.design.program.variants.chunks(MOST_VARIANTS_ABREAST);
        let solved = self.design.variants.chunks(MOST_VARIANTS_ABREAST);
        for (declared, solved) in declared.zip(solved) {
            let cases = self.cases(declared, solved);
            section.table(self.table_of_differences(&cases));
            section.table(self.table_of_verdicts(&cases));
            for variant in solved {
                add_error(variant, &mut section);
            }
        }
        section
    }

    /// The design, and then these variants.
    fn cases(&self, declared: &'a [Variant], solved: &'a [VariantOutcome]) -> Vec<Case<'a>> {
        let mut cases = vec![Case {
            heading: "Design".into(),
            outcome: &self.design.base,
            changes: &[],
        }];
        for (declared, solved) in declared.iter().zip(solved) {
            cases.push(Case {
                heading: Phrase::verbatim(&solved.name),
                outcome: &solved.outcome,
                changes: &declared.changes,
            });
        }
        cases
    }

    fn table_of_differences(&self, cases: &[Case]) -> Table {
        let changes = cases.iter().flat_map(|case| case.changes);
        let changed: BTreeSet<NodeId> = changes.map(|change| change.target).collect();

        let mut rows: Vec<Difference> = changed.iter().map(|&id| self.change(id, cases)).collect();
        rows.extend(self.consequences(&changed, cases));

        let mut table = Table::new("What differs")
            .group(0, "Changed")
            .group(changed.len(), "Follows from it")
            .words("Name", rows.iter().map(Difference::name))
            .wide();
        for (index, case) in cases.iter().enumerate() {
            let cells = rows.iter().map(|row| row.values.cells[index].clone());
            table = table.words(&case.heading, cells);
        }
        table.words("Unit", rows.iter().map(|row| &row.values.unit))
    }

    /// The row of a `let` that a variant overrides.
    fn change(&self, id: NodeId, cases: &[Case]) -> Difference<'a> {
        let values: Vec<Option<&Value>> = cases
            .iter()
            .map(|case| case.outcome.state.value(id))
            .collect();
        let mut row = Cells::of(&values);

        // A curve or a function is known by the expression that it comes from.
        for (index, case) in cases.iter().enumerate() {
            if matches!(values[index], Some(Value::Curve(_) | Value::Function(_))) {
                let codes = self.node(case.definition_of(id)).task.codes();
                let expression = codes.first().map(|code| self.excerpt(code));
                row.cells[index] = Text::code(expression.unwrap_or_default()).into();
            }
        }

        Difference {
            path: &self.node(id).name,
            meaning: self.description(id),
            values: row,
        }
    }

    /// The rows of the other values that differ. The fields of blocks are left out, since they only
    /// repeat the values that they read.
    fn consequences(&self, changed: &BTreeSet<NodeId>, cases: &[Case]) -> Vec<Difference<'a>> {
        let values_by_path: Vec<BTreeMap<&str, &Value>> =
            cases.iter().map(|case| case.outcome.by_path()).collect();

        let mut rows = Vec::new();
        for named in &self.design.base.values {
            let path = named.path.as_str();
            let is_changed = changed.iter().any(|&id| self.node(id).name == path);
            if named.role == Role::Field || is_changed {
                continue;
            }

            let values: Vec<Option<&Value>> = values_by_path
                .iter()
                .map(|values| values.get(path).copied())
                .collect();
            let differs = |value: &&Value| !value.is_close_to(&named.value);
            if values.iter().flatten().any(differs) {
                rows.push(Difference {
                    path,
                    meaning: named.meaning.clone(),
                    values: Cells::of(&values),
                });
            }
        }
        rows
    }

    fn table_of_verdicts(&self, cases: &[Case]) -> Table {
        let names = self.requirements().map(|requirement| {
            let tag = Text::from(phrase!("{tag} ", tag = requirement.tag()));
            tag.then(requirement.name())
        });
        let mut table = Table::new("The requirements in each variant")
            .words("Requirement", names)
            .wide();

        for case in cases {
            let verdicts: Vec<Option<&Verdict>> = self
                .requirements()
                .map(|requirement| case.outcome.state.verdict(requirement.id))
                .collect();
            let results = verdicts.iter().map(|verdict| match verdict {
                Some(verdict) => Cell::Verdict(verdict.passed),
                None => Cell::dash(),
            });
            let margins = verdicts
                .iter()
                .map(|verdict| margin_cell(verdict.and_then(Verdict::relative_margin)));

            table = table.words(&case.heading, results);
            table = table.column("Margin", percent_sign(), margins);
        }
        table
    }
}

/// Says why a variant cannot be solved, if it cannot.
fn add_error(variant: &VariantOutcome, section: &mut Section) {
    if let Some(error) = variant.error() {
        let lead = phrase!("Variant “{name}” cannot be solved: ", name = variant.name);
        let reason = Text::message(&error.message);
        section.paragraph(Text::from(lead).then(reason).then("."));
    }
}
