//! Finds the row in which a table's data start.
//!
//! A first row with a bad cell must not pass for a title, or its point would be lost in silence. So
//! the start is moved up from the first sound row, over all that look like spoilt data.

use super::grid::{Grid, Row};
use super::header::is_rule;
use super::heading::has_certain_unit;
use super::layout::Layout;
use super::number::{is_missing, is_number};
use super::spelling::unit_in_cell;

/// The index of the first row that is data, sound or not.
pub fn first_data_row(grid: &Grid, layout: &Layout) -> usize {
    let first_sound = grid.rows().position(|row| is_sound(row, layout));
    let mut start = first_sound.unwrap_or(0);

    let rows_above = || grid.rows().take(start);
    let preamble = Preamble {
        grid,
        layout,
        first_names: rows_above().position(|row| holds_names(row, layout)),
        last_with_units: rows_above().rposition(|row| holds_headings_with_units(row, layout)),
    };

    while start > 0 && preamble.is_spoilt_data(start - 1) {
        start -= 1;
    }
    start
}

/// The rows above the first sound one, with the indices of those that look like a header.
struct Preamble<'a> {
    grid: &'a Grid,
    layout: &'a Layout,
    /// The first row of words. It may still be a title, with settings below it.
    first_names: Option<usize>,
    /// The last row that gives each column a unit. Nothing but data is expected below it.
    last_with_units: Option<usize>,
}

impl Preamble<'_> {
    fn is_spoilt_data(&self, index: usize) -> bool {
        let layout = self.layout;
        let row = self.grid.row(index);
        let lead = row.cell(layout.first_numeric());
        if is_missing(lead) {
            return true;
        }

        let is_below = |header: Option<usize>| header.is_some_and(|header| header < index);
        let holds_only_units = row.cells().all(|cell| unit_in_cell(cell).is_some());
        let is_below_names = is_below(self.first_names) && !holds_only_units;

        // A title has one cell, or too many between spaces.
        let has_shape_of_data = layout.lines_up(row.width) && (row.width > 1 || layout.width == 1);

        // Its first number is mistyped, as in `1O`.
        if starts_like_a_number(lead) && (is_below_names || has_shape_of_data) {
            return true;
        }
        if !has_shape_of_data {
            return false;
        }

        // It has some of its numbers, and is no setting such as `speed,1500`.
        if count_numbers(row, layout) > 0 && (is_below_names || !is_word(lead)) {
            return true;
        }

        // A lone dash in a single column is a missing value, and neither a unit nor a rule.
        let is_lone_dash = lead == "-" && layout.width == 1;
        let is_part_of_header = holds_only_units || is_rule(row.cells());
        is_below(self.last_with_units) && (is_lone_dash || !is_part_of_header)
    }
}

/// Whether a row is plainly data: it has all its numbers, or enough of them from the first on.
fn is_sound(row: Row, layout: &Layout) -> bool {
    let numbers = count_numbers(row, layout);
    if numbers > 1 && numbers == layout.numeric.len() {
        return true;
    }
    is_number(row.cell(layout.first_numeric()))
        && numbers >= layout.fewest_cells()
        && layout.lines_up(row.width)
}

/// The cells of a row in the columns of numbers.
fn numeric_cells<'a>(row: Row<'a>, layout: &Layout) -> impl Iterator<Item = &'a str> {
    layout.numeric.iter().map(move |&column| row.cell(column))
}

fn count_numbers(row: Row, layout: &Layout) -> usize {
    let cells = numeric_cells(row, layout);
    cells.filter(|cell| is_number(cell)).count()
}

/// Above a single column, a name cannot be told from a title.
fn holds_names(row: Row, layout: &Layout) -> bool {
    layout.numeric.len() > 1 && numeric_cells(row, layout).all(is_word)
}

fn holds_headings_with_units(row: Row, layout: &Layout) -> bool {
    numeric_cells(row, layout).all(has_certain_unit)
}

fn starts_like_a_number(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['-', '+', '−']);
    unsigned.starts_with(|first: char| first.is_ascii_digit()) && !is_word(cell)
}

/// Whether a cell has several letters, and is neither `NaN` nor a number with a unit, as `12 Nm`.
fn is_word(cell: &str) -> bool {
    let letters = cell.chars().filter(|c| c.is_alphabetic()).count();
    let starts_with_number = cell.split(' ').next().is_some_and(is_number);
    letters > 1 && !is_missing(cell) && !starts_with_number
}
