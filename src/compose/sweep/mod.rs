//! A sweep's charts, tables and data file.

mod chart;
mod sample;
mod study;

use super::composer::{Composer, Requirement};
use crate::design::{Row, SweepTable};
use crate::phrase::{Argument, Phrase, counted, joined, listed, phrase};
use crate::report::{Cell, DataFile, Math, Run, Section, Table, Text};
use study::{Column, Study};

/// The results that the width of a page holds beside the variables.
const MOST_RESULTS_ABREAST: usize = 6;

pub fn title(table: &SweepTable) -> Phrase {
    phrase!("Sweep “{name}”", name = table.name)
}

impl Composer<'_> {
    pub fn sweep(&self, table: &SweepTable) -> Section {
        let study = Study::new(self, table);
        let mut section = Section::default();
        section.paragraph(introduction(&study));

        for result in study.results() {
            self.add_definition(result, &mut section);
        }
        for result in study.results() {
            if let Some(chart) = chart::of_result(&study, result) {
                section.chart(chart);
            }
        }

        // A sweep without results still shows where the requirements hold.
        let rows = sample::rows(table);
        if study.results().is_empty() {
            section.table(self.table_of_rows(&study, &[], &rows));
        }
        for results in study.results().chunks(MOST_RESULTS_ABREAST) {
            section.table(self.table_of_rows(&study, results, &rows));
        }

        section.data.push(self.file_of_rows(&study));
        section
    }

    /// Adds the formula of a result, unless it only repeats the result's name.
    fn add_definition(&self, result: &Column, section: &mut Section) {
        let symbol = self.symbol(result.node);
        let code = self.node(result.node).task.codes()[0];
        let formula = self.formula(code).in_symbols();
        if formula != symbol {
            section.equation("", vec![symbol, formula]);
        }
    }

    fn table_of_rows(&self, study: &Study, results: &[Column], rows: &[&Row]) -> Table {
        let mut table = Table::new(title(study.table));
        if rows.len() < study.table.rows.len() {
            table = table.note(phrase!(
                "{shown} of the {all} rows. All are in the data folder.",
                shown = rows.len(),
                all = study.table.rows.len()
            ));
        }

        for column in study.variables().iter().chain(results) {
            table = with_column(table, column, rows);
        }
        table = table.words("Result", rows.iter().map(|row| Cell::Verdict(row.passed())));
        if rows.iter().all(|row| row.passed()) {
            return table;
        }

        let reasons = rows.iter().map(|row| self.reason_in_report(row));
        table.words("Reason", reasons).wide()
    }

    /// Why a row does not pass. It is empty if the row does.
    fn reason_in_report(&self, row: &Row) -> Text {
        match &row.status {
            Ok(failing) => {
                let requirements = self
                    .requirements()
                    .filter(|requirement| failing.contains(&requirement.id));
                listed(requirements.map(Requirement::tag), "and").into()
            }
            Err(error) => {
                let lead = Text::from(Run::Quiet("Not solved: ".into()));
                lead.then(Text::message(&error.message))
            }
        }
    }

    /// The same for the data file, whose reader has no report in which to look up "R1".
    fn reason_in_file(&self, row: &Row) -> Phrase {
        match &row.status {
            Ok(failing) => joined(failing.iter().map(|&id| self.node(id).label()), "; "),
            Err(error) => error.message.clone(),
        }
    }

    fn file_of_rows(&self, study: &Study) -> DataFile {
        let rows = &study.table.rows;
        let mut file = DataFile::new(&study.table.name);
        for column in &study.columns {
            let name = column.name;
            file = match column.unit {
                Some(unit) => file.numbers(name, unit, rows.iter().map(|row| column.number(row))),
                None => file.words(name, rows.iter().map(|row| column.value(row))),
            };
        }

        file.words("passed", rows.iter().map(|row| row.passed().to_string()))
            .words("reason", rows.iter().map(|row| self.reason_in_file(row)))
    }
}

fn introduction(study: &Study) -> Phrase {
    let variables = study.variables();
    let noun = match variables {
        [_] => "value",
        _ => "combination",
    };
    phrase!(
        "The design is solved again for {rows} of {variables}. {tally}.",
        rows = counted(study.table.rows.len(), noun),
        variables = listed(variables.iter().map(|variable| variable.name), "and"),
        tally = study.table.tally().capitalised()
    )
}

fn with_column(table: Table, column: &Column, rows: &[&Row]) -> Table {
    let heading = Math::Symbol(column.name.into());
    if let Some(unit) = column.unit {
        return table.numbers(heading, unit, rows.iter().map(|row| column.number(row)));
    }

    let cells = rows.iter().map(|row| match column.value(row) {
        Some(value) => value.to_phrase().into(),
        None => Cell::dash(),
    });
    table.words(heading, cells)
}
