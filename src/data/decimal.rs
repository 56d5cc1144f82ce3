//! Finds out whether a table's decimal mark is the point or the comma.

use super::grid::Row;
use super::number::{self, STORED_MARK};
use super::problem::Problem;
use super::records::Separator;
use super::table::Table;
use crate::phrase::phrase;

/// The rows in which the columns that are not read are searched too. They may be many.
const ROWS_OF_OTHER_COLUMNS: usize = 1000;

/// In a column with a whole number this large, such as 950, the cell `1.250` may well mean 1250.
const NEAR_THOUSANDS: u32 = 100;

/// The mark that the user gives, or else the one that the cells of the wanted columns need.
pub fn mark(table: &Table, wanted: &[usize]) -> Result<char, Problem> {
    if let Some(mark) = table.request.decimal.or_else(|| proven_mark(table, wanted)) {
        return Ok(mark);
    }

    // No cell proves a mark. So the first whose value depends on it, such as `1.250`, decides.
    for row in table.body() {
        for &column in wanted {
            let cell = row.cell(column);
            match number::doubtful_mark(cell) {
                None => {}
                Some(mark) if is_surely_decimal(table, column, mark) => return Ok(mark),
                Some(mark) => return Err(ambiguous(cell, mark).in_row(row.number)),
            }
        }
    }
    Ok('.')
}

/// The mark of the first cell that can be read in only one way. The wanted columns come first.
fn proven_mark(table: &Table, wanted: &[usize]) -> Option<char> {
    let wanted_cells = table
        .body()
        .flat_map(|row| wanted.iter().map(move |&column| row.cell(column)));
    let other_cells = table
        .body()
        .take(ROWS_OF_OTHER_COLUMNS)
        .flat_map(Row::cells);

    wanted_cells
        .chain(other_cells)
        .filter(|cell| !cell.starts_with(STORED_MARK))
        .find_map(number::proven_mark)
}

/// Whether a mark that might group thousands in a column can be trusted not to.
fn is_surely_decimal(table: &Table, column: usize, mark: char) -> bool {
    // A decimal comma is usual only between semicolons.
    let separator = table.layout.separator;
    if mark == ',' && separator != Separator::SEMICOLON {
        return false;
    }
    if separator == Separator::COMMA {
        return true;
    }

    let mut whole_numbers = table
        .body()
        .filter_map(|row| row.cell(column).parse::<i32>().ok());
    whole_numbers.all(|whole| whole.unsigned_abs() < NEAR_THOUSANDS)
}

fn ambiguous(cell: &str, mark: char) -> Problem {
    let message = phrase!(
        "in `{cell}`, the `{mark}` may be a decimal mark or may group thousands",
        cell,
        mark
    );
    let hint = "say which the decimal mark is: `decimal = \",\"` or `decimal = \".\"`";
    Problem::new(message, hint)
}
