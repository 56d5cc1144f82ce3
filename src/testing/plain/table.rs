//! A table with its columns lined up.

use super::text::{self, typed, words};
use crate::render::table::{self, SetCell, SetColumn};
use crate::report::Table;

pub fn lines(table: &Table) -> Vec<String> {
    let columns = table::columns(table);
    let rows = table::row_count(&columns);
    let written: Vec<Vec<String>> = columns.iter().map(|column| padded(column, rows)).collect();
    let line = |index: usize| {
        let cells: Vec<&str> = written.iter().map(|cells| cells[index].as_str()).collect();
        format!("  {}", cells.join(" | "))
    };

    let mut lines = vec![format!("Table: {}", words(&table.caption)), line(0)];
    for row in 0..rows {
        for group in table.groups.iter().filter(|group| group.first_row == row) {
            lines.push(format!("  -- {}", text::write(&group.title)));
        }
        lines.push(line(row + 1));
    }
    if !table.note.is_empty() {
        lines.push(format!("  Note: {}", text::write(&table.note)));
    }
    lines
}

pub fn verdict(passed: bool) -> &'static str {
    if passed { "pass" } else { "FAIL" }
}

/// The heading and a cell for each row, all of one width.
fn padded(column: &SetColumn, rows: usize) -> Vec<String> {
    let mut heading = text::write_pieces(&column.heading);
    if !column.unit.is_empty() {
        heading += &format!(" [{}]", typed(&column.unit));
    }

    let mut cells = vec![heading];
    cells.extend(column.cells.iter().map(cell));
    cells.resize(rows + 1, String::new());

    let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap();
    let is_number = |cell: &SetCell| matches!(cell, SetCell::Number { .. });
    let has_numbers = column.cells.iter().any(is_number);
    let pad = |cell: &String| {
        if has_numbers {
            format!("{cell:>width$}")
        } else {
            format!("{cell:width$}")
        }
    };
    cells.iter().map(pad).collect()
}

fn cell(cell: &SetCell) -> String {
    match cell {
        SetCell::Text(pieces) => text::write_pieces(pieces),
        SetCell::Number { number, mark } => typed(&number.print()) + mark,
        SetCell::Verdict(passed) => verdict(*passed).into(),
    }
}
