//! The cells of a table, from a text or from a sheet.

use super::Problem;
use crate::limits;

/// Rows of trimmed cells in one buffer. Empty rows and the empty cells that end a row are left out.
#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in the text.
    ends: Vec<u32>,
    /// Each row's number in the file, and where its cells end.
    rows: Vec<(u32, u32)>,
    /// Empty cells that wait for a filled one.
    blanks: usize,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its number in the file, from 1.
    pub number: u32,
    grid: &'a Grid,
    first: usize,
    pub len: usize,
}

impl Grid {
    fn open_cells(&self) -> usize {
        self.ends.len() - self.rows.last().map_or(0, |&(_, end)| end as usize)
    }

    /// Adds a cell to the open row.
    pub fn push(&mut self, cell: &str) -> Result<(), Problem> {
        let cell = cell
            .trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
        if cell.is_empty() {
            self.blanks += 1;
            return Ok(());
        }
        if self.open_cells() + self.blanks >= limits::DATA_COLUMNS {
            let message = format!(
                "a row has more than the limit of {} columns",
                limits::DATA_COLUMNS
            );
            return Err(Problem::new(
                message,
                "put the angles and the values in columns, one point a row",
            ));
        }
        if self.ends.len() >= limits::DATA_CELLS
            || self.text.len() + cell.len() > limits::WORKBOOK_BYTES as usize
        {
            let message = format!("it has more than the limit of {} cells", limits::DATA_CELLS);
            return Err(Problem::new(
                message,
                "save only the columns that are needed",
            ));
        }
        self.ends.extend(std::iter::repeat_n(
            self.text.len() as u32,
            std::mem::take(&mut self.blanks),
        ));
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
        Ok(())
    }

    /// Adds a cell to the open row in a later column, counted from 0.
    pub fn put(&mut self, column: usize, cell: &str) -> Result<(), Problem> {
        self.blanks = column.saturating_sub(self.open_cells());
        self.push(cell)
    }

    pub fn end_row(&mut self, number: u32) -> Result<(), Problem> {
        self.blanks = 0;
        if self.open_cells() > 0 {
            self.rows.push((number, self.ends.len() as u32));
        }
        if self.rows.len() > limits::DATA_ROWS {
            let message = format!("it has more than the limit of {} rows", limits::DATA_ROWS);
            return Err(Problem::new(message, "keep one cycle, or thin it out"));
        }
        Ok(())
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let first = index
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].1 as usize);
        Row {
            number: self.rows[index].0,
            grid: self,
            first,
            len: self.rows[index].1 as usize - first,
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
        (0..self.rows.len())
            .step_by(self.rows.len() / 400 + 1)
            .map(|index| self.row(index))
    }
}

impl<'a> Row<'a> {
    /// A cell, counted from 0. It is empty past the end of the row.
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.len {
            return "";
        }
        let index = self.first + column;
        let start = index
            .checked_sub(1)
            .map_or(0, |before| self.grid.ends[before]);
        &self.grid.text[start as usize..self.grid.ends[index] as usize]
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.len).map(move |column| self.cell(column))
    }
}

/// The value that occurs most often. Of two that occur equally often, the greater wins.
pub fn commonest<T: Ord>(values: impl IntoIterator<Item = T>) -> Option<(T, usize)> {
    let mut counts = std::collections::BTreeMap::new();
    values
        .into_iter()
        .for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().max_by_key(|&(_, count)| count)
}
