//! A grid of cells with its layout.

use super::Request;
use super::display::Display;
use super::grid::{Grid, Row};
use super::heading::Heading;
use super::layout::Layout;
use super::records::Separator;

pub struct Table<'a> {
    pub grid: &'a Grid,
    pub separator: Separator,
    pub layout: Layout,
    pub display: &'a Display,
    pub request: &'a Request,
}

impl<'a> Table<'a> {
    /// The rows of data.
    pub fn body(
        &self,
    ) -> impl DoubleEndedIterator<Item = Row<'a>> + ExactSizeIterator + Clone + use<'a> {
        self.grid.rows_from(self.layout.start)
    }

    pub fn heading(&self, column: usize) -> Option<&Heading> {
        self.layout.headings.get(column)
    }

    /// What a message calls a column.
    pub fn label(&self, column: usize) -> String {
        self.heading(column)
            .filter(|heading| !heading.name.is_empty())
            .map_or_else(
                || (column + 1).to_string(),
                |heading| format!("`{}`", heading.name),
            )
    }
}
