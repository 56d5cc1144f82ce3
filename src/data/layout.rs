//! Finds which columns of a table hold its numbers.

use std::collections::BTreeMap;

use super::grid::{Grid, Row, commonest};
use super::number::{UNCALCULATED, is_number};
use super::problem::Problem;
use super::records::Separator;
use crate::phrase::Argument;

/// What most rows of a table look like. Columns are counted from 0.
pub struct Layout {
    pub separator: Separator,
    /// The columns that hold numbers in most rows. There is at least one.
    pub numeric: Vec<usize>,
    /// The columns of numbers that stand apart from the table, such as constants beside their
    /// names.
    pub asides: Vec<usize>,
    /// The cells in most rows.
    pub width: usize,
}

impl Layout {
    pub fn find(grid: &Grid, separator: Separator) -> Result<Self, Problem> {
        // Between spaces no cell is empty, so nothing can stand apart.
        let asides = if separator.is_spaces() {
            Vec::new()
        } else {
            asides(grid)
        };
        let numeric_in = |row: Row| -> Vec<usize> {
            let columns = columns_with_numbers(row);
            columns.filter(|column| !asides.contains(column)).collect()
        };

        // The commonest choice of columns wins. Its length comes first, so that a tie goes to the
        // one with more columns.
        let choices = grid.sample().map(numeric_in);
        let ranked = choices
            .filter(|columns| !columns.is_empty())
            .map(|columns| (columns.len(), columns));
        let Some(((_, numeric), _)) = commonest(ranked) else {
            return Err(no_numbers(grid));
        };

        let usual_rows = grid.sample().filter(|&row| numeric_in(row) == numeric);
        let width = commonest(usual_rows.map(|row| row.width)).map_or(1, |(width, _)| width);
        Ok(Self {
            separator,
            numeric,
            asides,
            width,
        })
    }

    pub fn first_numeric(&self) -> usize {
        self.numeric[0]
    }

    /// How many cells a row must fill to be part of the table: two, or one in a single column.
    pub fn fewest_cells(&self) -> usize {
        self.numeric.len().min(2)
    }

    /// Whether a row of this many cells has them in the table's columns. Between spaces a missing
    /// cell moves the others, so there the count must be right.
    pub fn lines_up(&self, cells: usize) -> bool {
        !self.separator.is_spaces() || cells == self.width
    }
}

fn columns_with_numbers(row: Row) -> impl Iterator<Item = usize> {
    (0..row.width).filter(move |&column| is_number(row.cell(column)))
}

/// For each column with numbers, the rising numbers of the rows that hold them.
type RowsByColumn = BTreeMap<usize, Vec<u32>>;

/// The columns of numbers that are no part of the table, which is the longest pair of such columns
/// side by side. A column is aside if one without numbers parts it from that pair, and its numbers
/// do not fill just the same rows.
fn asides(grid: &Grid) -> Vec<usize> {
    let mut rows_by_column = RowsByColumn::new();
    for row in grid.sample() {
        for column in columns_with_numbers(row) {
            rows_by_column.entry(column).or_default().push(row.number);
        }
    }

    // Of two pairs that are equally long, the left one is the table.
    let pairs = rows_by_column
        .keys()
        .rev()
        .filter_map(|&left| Some((left, rows_of_pair(&rows_by_column, left)?)));
    let Some((table_column, table_rows)) = pairs.max_by_key(|(_, rows)| rows.len()) else {
        return Vec::new();
    };

    let mut asides = Vec::new();
    for (&column, rows) in &rows_by_column {
        let mut between = column.min(table_column)..column.max(table_column);
        let is_beyond_a_gap = between.any(|other| !rows_by_column.contains_key(&other));
        if is_beyond_a_gap && *rows != table_rows {
            asides.push(column);
        }
    }
    asides
}

/// The rows in which a column and the next both hold numbers, if those are most rows of each.
fn rows_of_pair(rows_by_column: &RowsByColumn, left: usize) -> Option<Vec<u32>> {
    let left_rows = rows_by_column.get(&left)?;
    let right_rows = rows_by_column.get(&(left + 1))?;

    let mut shared = left_rows.clone();
    shared.retain(|row| right_rows.binary_search(row).is_ok());
    let are_most = 2 * shared.len() > left_rows.len().max(right_rows.len());
    (shared.len() > 1 && are_most).then_some(shared)
}

/// Why a table holds no numbers. They may all be formulas that were never worked out.
fn no_numbers(grid: &Grid) -> Problem {
    for row in grid.rows() {
        if let Some(column) = row.cells().position(|cell| cell == UNCALCULATED) {
            return Problem::uncalculated((column + 1).to_phrase()).in_row(row.number);
        }
    }
    Problem::new(
        "it holds no rows of numbers",
        "it needs a row for each point; if its cells are separated oddly, give `separator`",
    )
}
