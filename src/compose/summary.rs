//! Page one: the verdict, the requirements, the solved dimensions and the warnings.

use super::cells::{margin_cell, with_values};
use super::composer::{Composer, Requirement};
use crate::data::file_name;
use crate::design::Role;
use crate::diagnostic::{Diagnostic, Span, Topic};
use crate::eval::{Check, Value};
use crate::phrase::{Phrase, joined, listed, phrase};
use crate::report::{Cell, Item, Run, Section, Table, Text, percent_sign, unit_of};

/// The bytes of a formula that a warning quotes, which is about a line.
const LONGEST_QUOTE: usize = 80;

/// A row in the table of requirements.
struct RequirementRow<'a> {
    /// Only the first row of a requirement names it and gives its verdict.
    requirement: Option<Requirement<'a>>,
    /// Absent if the requirement compares no numbers.
    check: Option<Check>,
}

/// A row in the table of solved dimensions.
struct SolvedRow<'a> {
    path: &'a str,
    meaning: Phrase,
    value: &'a Value,
}

/// The verdict.
impl Composer<'_> {
    /// Absent if nothing is required.
    pub fn passed(&self) -> Option<bool> {
        if self.design.program.requirements.is_empty() {
            return None;
        }
        Some(self.requirements().all(Requirement::holds))
    }

    pub fn verdict(&self) -> Phrase {
        let base = &self.design.base;
        let tally = base.tally(&self.design.program).capitalised();
        let failing = self
            .requirements()
            .filter(|requirement| !requirement.holds());
        let failing = listed(failing.map(Requirement::tag), "and");

        let mut sentences = Vec::new();
        if failing.is_empty() {
            sentences.push(phrase!("{tally}.", tally));
        } else {
            sentences.push(phrase!("{tally}: {failing}.", tally, failing));
            if base.search.is_some() {
                let caveat = "No design was found that meets them all, and this is the nearest.";
                sentences.push(caveat.into());
            }
        }
        match self.design.warnings().count() {
            0 => {}
            1 => sentences.push("Read the warning below.".into()),
            _ => sentences.push("Read the warnings below.".into()),
        }
        joined(sentences, " ")
    }
}

/// What stands below the verdict.
impl<'a> Composer<'a> {
    pub fn summary(&self) -> Section {
        let mut section = Section::default();
        add_titled("Requirements", self.table_of_requirements(), &mut section);
        add_titled("Solved dimensions", self.table_of_solved(), &mut section);
        self.add_replaced_values(&mut section);
        self.add_warnings(&mut section);
        section
    }

    fn table_of_requirements(&self) -> Table {
        let rows = self.requirement_rows();
        let of_requirements = |cell: &dyn Fn(Requirement) -> Cell| -> Vec<Cell> {
            let cell_or_blank = |row: &RequirementRow| row.requirement.map_or(Cell::blank(), cell);
            rows.iter().map(cell_or_blank).collect()
        };
        let of_checks = |cell: fn(Check) -> Cell| -> Vec<Cell> {
            let cell_or_blank = |row: &RequirementRow| row.check.map_or(Cell::blank(), cell);
            rows.iter().map(cell_or_blank).collect()
        };

        let tags = of_requirements(&|requirement| requirement.tag().into());
        let names = of_requirements(&|requirement| self.name_with_remark(requirement).into());
        let values = of_checks(|check| Cell::rounded(check.value, check.digits()));
        let relations = of_checks(|check| check.relation.symbol().into());
        let limits = of_checks(|check| Cell::rounded(check.limit, check.limit_digits()));
        let units = of_checks(|check| unit_of(check.limit).into());
        let margins = of_checks(|check| margin_cell(share_of_limit(check)));
        let results = of_requirements(&|requirement| Cell::Verdict(requirement.holds()));

        Table::default()
            .words("", tags)
            .words("Requirement", names)
            .wide()
            .words("Value", values)
            .words("", relations)
            .words("Limit", limits)
            .words("Unit", units)
            .column("Margin", percent_sign(), margins)
            .words("Result", results)
    }

    /// One row for each comparison, and at least one for each requirement.
    fn requirement_rows(&self) -> Vec<RequirementRow<'a>> {
        let mut rows = Vec::new();
        for requirement in self.requirements() {
            let verdict = requirement.verdict;
            let mut checks = verdict.iter().flat_map(|verdict| &verdict.checks).copied();
            rows.push(RequirementRow {
                requirement: Some(requirement),
                check: checks.next(),
            });
            rows.extend(checks.map(|check| RequirementRow {
                requirement: None,
                check: Some(check),
            }));
        }
        rows
    }

    fn name_with_remark(&self, requirement: Requirement) -> Text {
        if self.binds(requirement) {
            requirement.name().then(Run::Quiet(" (binding)".into()))
        } else {
            requirement.name()
        }
    }

    fn table_of_solved(&self) -> Table {
        let base = &self.design.base;
        let mut rows = Vec::new();
        for named in &base.values {
            if named.role == Role::Solved {
                rows.push(SolvedRow {
                    path: &named.path,
                    meaning: named.meaning.clone(),
                    value: &named.value,
                });
            }
        }

        // The objective may be one of them, as in `minimize width`.
        if let Some(objective) = self.row_of_objective()
            && rows.iter().all(|row| row.path != objective.path)
        {
            rows.push(objective);
        }

        let mut table = Table::default()
            .words("Name", rows.iter().map(|row| Text::code(row.path)))
            .words("Meaning", rows.iter().map(|row| &row.meaning))
            .wide();
        if let Some(search) = &base.search {
            table = table.note(search.claim());
        }
        with_values(table, rows.iter().map(|row| row.value))
    }

    fn row_of_objective(&self) -> Option<SolvedRow<'a>> {
        let id = self.design.program.objective?;
        let node = self.node(id);
        let meaning = match &node.description {
            Some(description) => phrase!("{description}, the objective", description),
            None => "Objective".into(),
        };
        Some(SolvedRow {
            path: &node.name,
            meaning,
            value: self.value(id)?,
        })
    }

    fn add_replaced_values(&self, section: &mut Section) {
        let mut assignments = Vec::new();
        for (id, node) in self.design.program.nodes.iter().enumerate() {
            if self.is_replaced(id)
                && let Some(value) = self.value(id)
            {
                assignments.push(phrase!("{name} = {value}", name = node.name, value));
            }
        }
        if assignments.is_empty() {
            return;
        }

        section.heading("Set on the command line");
        section.paragraph(phrase!(
            "These replace the values in the specification: {assignments}.",
            assignments = joined(assignments, "; ")
        ));
    }

    fn add_warnings(&self, section: &mut Section) {
        let warnings = self.design.warnings();
        let items: Vec<Text> = warnings.map(|warning| self.warning(warning)).collect();
        if !items.is_empty() {
            section.heading("Warnings");
            section.items.push(Item::List(items));
        }
    }

    fn warning(&self, warning: &Diagnostic) -> Text {
        let message = &warning.message;
        let mut text = Text::message(match self.quote(warning) {
            Some(formula) => phrase!("`{formula}`: {message}", formula, message),
            None => message.clone().capitalised(),
        });
        if let Some(span) = warning.span {
            text = text.then(Run::Quiet(self.place(span)));
        }
        text.then(".")
    }

    /// The text of the spec that a warning calls "this", if it is short and plain. A terminal
    /// underlines it, but the report has to quote it.
    fn quote(&self, warning: &Diagnostic) -> Option<&str> {
        if warning.topic != Topic::MarkedText {
            return None;
        }
        let span = warning.span?;
        let source = self.design.sources.get(span.source);
        let marked = source.text.get(span.range())?;

        let is_quotable = marked.len() <= LONGEST_QUOTE && !marked.contains(['\n', '`']);
        is_quotable.then_some(marked)
    }

    fn place(&self, span: Span) -> Phrase {
        let sources = &self.design.sources;
        phrase!(
            " ({file}, line {line})",
            file = file_name(&sources.get(span.source).path),
            line = sources.line(span)
        )
    }
}

/// Adds a table under a heading, unless it has no rows.
fn add_titled(title: &'static str, table: Table, section: &mut Section) {
    if table.rows() > 0 {
        section.heading(title);
        section.table(table);
    }
}

/// The margin as a share of the limit. A limit of 0 has none.
fn share_of_limit(check: Check) -> Option<f64> {
    (check.limit.value != 0.0).then(|| check.margin())
}
