//! A sweep's charts, table and data file.

use super::Composer;
use super::listing::pattern;
use crate::design::{Row, SweepTable};
use crate::diagnostic::{counted, listed};
use crate::eval::Value;
use crate::report::{Axis, Cell, Chart, DataFile, Look, Math, Run, Section, Table, Text};
use crate::units::Quantity;

const ROWS: usize = 40;
const LINES: usize = 6;
/// The columns of one table, besides the swept names.
const COLUMNS: usize = 6;

/// At most `most` indices below `count`, evenly spread and with both ends.
fn spread(count: usize, most: usize) -> Vec<usize> {
    let stride = count.saturating_sub(1).div_ceil(most - 1).max(1);
    let mut indices: Vec<usize> = (0..count)
        .step_by(stride)
        .chain(count.checked_sub(1))
        .collect();
    indices.dedup();
    indices
}

fn number(row: &Row, column: usize) -> Option<f64> {
    Some(row.cells[column].as_ref()?.as_quantity()?.value)
}

struct Study<'a> {
    table: &'a SweepTable,
    names: Vec<&'a str>,
    /// For each column that holds numbers, a quantity in its unit.
    patterns: Vec<Option<Quantity>>,
}

impl Composer<'_> {
    pub(super) fn sweep(&self, table: &SweepTable) -> Section {
        let (rows, mut section) = (&table.rows, Section::default());
        let unit = |column: usize| {
            pattern(
                rows.iter()
                    .filter_map(|row| row.cells[column].as_ref()?.as_quantity()),
            )
        };
        let names = table
            .nodes
            .iter()
            .map(|&id| self.node(id).name.as_str())
            .collect();
        let study = Study {
            table,
            names,
            patterns: (0..table.nodes.len()).map(unit).collect(),
        };
        let variables = table.counts.len();
        section.paragraph(format!(
            "The design is solved again for {} of {}. {}.",
            counted(
                rows.len(),
                if variables == 1 {
                    "value"
                } else {
                    "combination"
                }
            ),
            listed(
                study.names[..variables].iter().map(|name| name.to_string()),
                "and"
            ),
            table.tally().capitalised(),
        ));
        for (&id, name) in table.nodes.iter().zip(&study.names).skip(variables) {
            let sides = vec![
                Math::Symbol(name.to_string()),
                self.math(self.node(id).task.codes()[0], &[]).in_symbols(),
            ];
            if sides[0] != sides[1] {
                section.equation("", sides);
            }
        }
        (variables..table.nodes.len())
            .filter_map(|column| study.chart(column))
            .for_each(|chart| section.chart(chart));

        let shown: Vec<&Row> = study
            .shown_rows()
            .into_iter()
            .map(|row| &rows[row])
            .collect();
        let note = if shown.len() < rows.len() {
            format!(
                "{} of the {} rows. All are in the data folder.",
                shown.len(),
                rows.len()
            )
        } else {
            String::new()
        };
        let results: Vec<usize> = (variables..table.nodes.len()).collect();
        for chunk in results
            .chunks(COLUMNS)
            .chain(results.is_empty().then_some(&[][..]))
        {
            let empty = Table::new(format!("Sweep “{}”", table.name)).note(note.as_str());
            let table = (0..variables)
                .chain(chunk.iter().copied())
                .fold(empty, |table, column| study.column(table, column, &shown));
            let mut table = table.words(
                "Result",
                shown.iter().map(|row| Cell::Verdict(row.passed())),
            );
            if shown.iter().any(|row| !row.passed()) {
                table = table
                    .words("Reason", shown.iter().map(|row| self.reason(row)))
                    .wide();
            }
            section.table(table);
        }
        let reason = |row: &Row| match &row.status {
            Ok(failing) => failing
                .iter()
                .map(|&id| self.node(id).label())
                .collect::<Vec<_>>()
                .join("; "),
            Err(error) => error.message.to_string(),
        };
        let file = study
            .file()
            .words("passed", rows.iter().map(|row| row.passed().to_string()));
        section
            .data
            .push(file.words("reason", rows.iter().map(reason)));
        section
    }

    fn reason(&self, row: &Row) -> Text {
        let requirements = (1..).zip(&self.design.program.requirements);
        match &row.status {
            Ok(failing) => listed(
                requirements
                    .filter(|(_, id)| failing.contains(id))
                    .map(|(number, _)| format!("R{number}")),
                "and",
            )
            .into(),
            Err(error) => {
                Text::from(Run::Quiet("Not solved: ".into())).then(Text::message(&error.message))
            }
        }
    }
}

impl Study<'_> {
    /// A coarser grid of all variables, with the first row that could not be solved.
    fn shown_rows(&self) -> Vec<usize> {
        let mut kept = self.table.counts.clone();
        while kept.iter().product::<usize>() > ROWS && kept.iter().any(|&count| count > 2) {
            kept.iter_mut()
                .max()
                .into_iter()
                .for_each(|count| *count = (*count - 1).min(ROWS));
        }
        let refine = |rows: Vec<usize>, (&count, kept): (&usize, usize)| {
            let indices = spread(count, kept.max(2));
            rows.iter()
                .flat_map(|row| indices.iter().map(move |index| row * count + index))
                .take(2 * ROWS)
                .collect()
        };
        let mut rows = self.table.counts.iter().zip(kept).fold(vec![0], refine);
        rows.extend(self.table.rows.iter().position(|row| row.status.is_err()));
        rows.sort();
        rows.dedup();
        rows
    }

    fn column(&self, table: Table, column: usize, rows: &[&Row]) -> Table {
        let heading = Math::Symbol(self.names[column].into());
        match self.patterns[column] {
            Some(like) => table.numbers(heading, like, rows.iter().map(|row| number(row, column))),
            None => table.words(
                heading,
                rows.iter()
                    .map(|row| row.cells[column].as_ref().map_or("–".into(), Value::print)),
            ),
        }
    }

    fn file(&self) -> DataFile {
        let rows = &self.table.rows;
        let add = |file: DataFile, (column, name): (usize, &&str)| match self.patterns[column] {
            Some(like) => file.numbers(name, like, rows.iter().map(|row| number(row, column))),
            None => file.words(
                name,
                rows.iter().map(|row| {
                    row.cells[column]
                        .as_ref()
                        .map(Value::to_string)
                        .unwrap_or_default()
                }),
            ),
        };
        self.names
            .iter()
            .enumerate()
            .fold(DataFile::new(&self.table.name), add)
    }

    /// One column against the variable with the most values, with a line for each combination of the others.
    fn chart(&self, column: usize) -> Option<Chart> {
        let SweepTable { counts, rows, .. } = self.table;
        let along = (0..counts.len()).rev().max_by_key(|&variable| {
            (
                self.patterns[variable].is_some() && counts[variable] > 1,
                counts[variable],
            )
        })?;
        let stride: usize = counts[along + 1..].iter().product();
        let line = |line: usize| {
            (0..counts[along]).map(move |index| {
                &rows[(line / stride * counts[along] + index) * stride + line % stride]
            })
        };
        let text = |row: &Row, variable: usize| {
            row.cells[variable]
                .as_ref()
                .map(Value::print)
                .unwrap_or_default()
        };
        let x = match self.patterns[along] {
            Some(like) => Axis::new(self.names[along], like),
            None => Axis::new(self.names[along], Quantity::plain(1.0))
                .named(line(0).map(|row| text(row, along))),
        };
        let mut chart = Chart::new(
            format!("{} against {}", self.names[column], self.names[along]),
            x,
            Axis::new(self.names[column], self.patterns[column]?),
        );
        let mut failing = Vec::new();
        for index in spread(rows.len() / counts[along], LINES) {
            let point = |(position, row): (usize, &Row)| {
                (
                    number(row, along).unwrap_or(position as f64),
                    number(row, column).unwrap_or(f64::NAN),
                )
            };
            let mut points: Vec<(f64, f64)> = line(index).enumerate().map(point).collect();
            failing.extend(
                line(index)
                    .zip(&points)
                    .filter(|(row, (_, y))| !row.passed() && y.is_finite())
                    .map(|(_, &point)| point),
            );
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            let first = line(index).next()?;
            let others = (0..counts.len())
                .filter(|&variable| variable != along)
                .map(|variable| format!("{} = {}", self.names[variable], text(first, variable)));
            chart = chart.series(
                others.collect::<Vec<_>>().join(", "),
                if self.patterns[along].is_some() {
                    Look::Dotted
                } else {
                    Look::Dots
                },
                points,
            );
        }
        Some(if failing.is_empty() {
            chart
        } else {
            chart.series("a requirement fails", Look::Crosses, failing)
        })
    }
}
