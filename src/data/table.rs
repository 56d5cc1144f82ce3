//! A grid of cells, with what was found out about it and what the user says.

use super::appearance::Appearance;
use super::delimited::Line;
use super::grid::{Grid, Row};
use super::heading::Heading;
use super::layout::Layout;
use super::number::is_number;
use super::problem::Problem;
use super::records::Separator;
use super::request::Request;
use super::{header, start};
use crate::phrase::{Argument, Phrase, phrase};

/// Its columns are counted from 0.
pub struct Table<'a> {
    pub grid: &'a Grid,
    pub layout: Layout,
    /// The index of the first row of data.
    pub start: usize,
    /// Empty without a header.
    pub headings: Vec<Heading>,
    pub appearance: Appearance,
    pub request: &'a Request,
}

impl<'a> Table<'a> {
    /// `head` holds the first lines of the text.
    pub fn of_text(
        grid: &'a Grid,
        separator: Separator,
        head: &[Line],
        request: &'a Request,
    ) -> Result<Self, Problem> {
        let layout = Layout::find(grid, separator)?;
        let start = start::first_data_row(grid, &layout);
        Ok(Self {
            grid,
            headings: header::headings(grid, &layout, start, head),
            layout,
            start,
            appearance: Appearance::default(),
            request,
        })
    }

    pub fn of_sheet(
        grid: &'a Grid,
        appearance: Appearance,
        request: &'a Request,
    ) -> Result<Self, Problem> {
        let table = Self::of_text(grid, Separator::None, &[], request)?;
        Ok(Self {
            appearance,
            ..table
        })
    }

    /// The rows of data.
    pub fn body(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone + use<'a> {
        self.grid.rows_from(self.start)
    }

    /// Moves the start up over the rows that have numbers in the wanted columns. The start was
    /// found from the numeric columns, so this is needed only if a wanted one is not among them.
    pub fn extend_upwards(&mut self, wanted: &[usize]) {
        let numeric = &self.layout.numeric;
        if wanted.iter().all(|column| numeric.contains(column)) {
            return;
        }
        while self.start > 0 && has_numbers_in(self.grid.row(self.start - 1), wanted) {
            self.start -= 1;
        }
    }

    /// How many columns have data or a heading.
    pub fn column_count(&self) -> usize {
        self.layout.width.max(self.headings.len())
    }

    pub fn heading(&self, column: usize) -> Option<&Heading> {
        self.headings.get(column)
    }

    /// What a message calls a column: its name, or else its number.
    pub fn label(&self, column: usize) -> Phrase {
        match self.heading(column) {
            Some(Heading { name, .. }) if !name.is_empty() => phrase!("`{name}`", name),
            _ => (column + 1).to_phrase(),
        }
    }
}

/// Whether a row has a number in each of these columns.
pub fn has_numbers_in(row: Row, columns: &[usize]) -> bool {
    columns.iter().all(|&column| is_number(row.cell(column)))
}
