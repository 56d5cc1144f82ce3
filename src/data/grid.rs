//! The cells of a table, from a text or from a sheet.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use super::problem::Problem;
use crate::limits;
use crate::phrase::phrase;

/// The most rows in a sample, so that judging a long table costs no more than a short one.
const SAMPLE_ROWS: usize = 400;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Rows of trimmed cells in one buffer. Empty rows and the empty cells that end a row are left out.
#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in the text.
    cell_ends: Vec<u32>,
    rows: Vec<RowEnd>,
    /// Empty cells of the open row that wait for a filled one.
    waiting_blanks: usize,
}

struct RowEnd {
    /// The row's number in the file.
    number: u32,
    /// How many cells it and all earlier rows have.
    cells_so_far: u32,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its number in the file, from 1.
    pub number: u32,
    /// How many cells it has.
    pub width: usize,
    grid: &'a Grid,
    first_cell: usize,
}

impl Grid {
    /// Adds a cell to the open row.
    pub fn push(&mut self, cell: &str) -> Result<(), Problem> {
        let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
        if cell.is_empty() {
            self.waiting_blanks += 1;
            return Ok(());
        }

        if self.open_cells() + self.waiting_blanks >= limits::DATA_COLUMNS {
            return Err(too_many_columns());
        }
        let is_text_full = self.text.len() + cell.len() > limits::WORKBOOK_BYTES as usize;
        if self.cell_ends.len() >= limits::DATA_CELLS || is_text_full {
            return Err(too_many_cells());
        }

        // An empty cell ends where the one before it does.
        let blanks = std::mem::take(&mut self.waiting_blanks);
        self.cell_ends
            .extend(repeat_n(self.text.len() as u32, blanks));
        self.text.push_str(cell);
        self.cell_ends.push(self.text.len() as u32);
        Ok(())
    }

    /// Adds a cell to the open row in a later column, counted from 0.
    pub fn put(&mut self, column: usize, cell: &str) -> Result<(), Problem> {
        self.waiting_blanks = column.saturating_sub(self.open_cells());
        self.push(cell)
    }

    /// Closes the open row, which has this number in the file.
    pub fn end_row(&mut self, number: u32) -> Result<(), Problem> {
        self.waiting_blanks = 0;
        if self.open_cells() > 0 {
            let cells_so_far = self.cell_ends.len() as u32;
            self.rows.push(RowEnd {
                number,
                cells_so_far,
            });
        }

        if self.rows.len() > limits::DATA_ROWS {
            return Err(too_many_rows());
        }
        Ok(())
    }

    fn open_cells(&self) -> usize {
        self.cell_ends.len() - self.cells_before(self.rows.len())
    }

    /// How many cells the rows before the one of this index have.
    fn cells_before(&self, index: usize) -> usize {
        match index {
            0 => 0,
            _ => self.rows[index - 1].cells_so_far as usize,
        }
    }

    /// A row by its index, which counts only the rows that hold something.
    pub fn row(&self, index: usize) -> Row<'_> {
        let first_cell = self.cells_before(index);
        let end = &self.rows[index];
        Row {
            number: end.number,
            width: end.cells_so_far as usize - first_cell,
            grid: self,
            first_cell,
        }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.rows_from(0)
    }

    pub fn rows_from(
        &self,
        first: usize,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (first..self.rows.len()).map(|index| self.row(index))
    }

    /// A few hundred rows from all over the table.
    pub fn sample(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let stride = self.rows.len() / SAMPLE_ROWS + 1;
        let indices = (0..self.rows.len()).step_by(stride);
        indices.map(|index| self.row(index))
    }
}

impl<'a> Row<'a> {
    /// A cell, counted from 0. It is empty past the end of the row.
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.width {
            return "";
        }

        let ends = &self.grid.cell_ends;
        let index = self.first_cell + column;
        let start = if index == 0 { 0 } else { ends[index - 1] };
        &self.grid.text[start as usize..ends[index] as usize]
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width).map(move |column| self.cell(column))
    }
}

fn too_many_columns() -> Problem {
    let limit = limits::DATA_COLUMNS;
    Problem::new(
        phrase!("a row has more than the limit of {limit} columns", limit),
        "put the angles and the values in columns, one point a row",
    )
}

fn too_many_cells() -> Problem {
    let limit = limits::DATA_CELLS;
    Problem::new(
        phrase!("it has more than the limit of {limit} cells", limit),
        "save only the columns that are needed",
    )
}

fn too_many_rows() -> Problem {
    let limit = limits::DATA_ROWS;
    Problem::new(
        phrase!("it has more than the limit of {limit} rows", limit),
        "keep one cycle, or thin it out",
    )
}

/// The value that occurs most often, and how often. Of two that tie, the greater wins.
pub fn commonest<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count)
}
