//! Finds what a table's columns are called, in the rows above its data.

use super::delimited::Line;
use super::grid::{Grid, Row};
use super::heading::{Heading, Stated};
use super::layout::Layout;
use super::number::STORED_MARK;
use super::records::{Separator, comment};
use super::spelling::unit_in_cell;

const OPENING: [char; 2] = ['[', '('];
const CLOSING: [char; 2] = [']', ')'];

type Cells = Vec<String>;

/// One heading for each column, or none if the table has no header.
///
/// `start` is the index of the first row of data. `head` holds the first lines of a text, and is
/// empty for a sheet.
pub fn headings(grid: &Grid, layout: &Layout, start: usize, head: &[Line]) -> Vec<Heading> {
    let start_number = grid.row(start).number;
    let lines_above = head
        .iter()
        .filter(|line| line.number < start_number)
        .map(|line| line.text);

    // The grid has split aligned names at every space, so those are split anew.
    let rows_above: Vec<Cells> = if layout.separator.is_spaces() {
        let lines = lines_above.clone().filter(|line| comment(line).is_none());
        lines.map(|line| split_line(line, layout)).collect()
    } else {
        grid.rows().take(start).map(cells_as_text).collect()
    };
    let headings = headings_in(&rows_above, layout);
    if !headings.is_empty() {
        return headings;
    }

    // Some programs write the header as a comment. Any other comment is prose, which seldom has as
    // many cells.
    let comments: Vec<Cells> = lines_above
        .filter_map(comment)
        .map(|text| split_line(text, layout))
        .filter(|cells| cells.len() == layout.width)
        .collect();
    headings_in(&comments, layout)
}

fn cells_as_text(row: Row) -> Cells {
    row.cells()
        .map(|cell| cell.replace(STORED_MARK, ""))
        .collect()
}

/// Between aligned columns a name may hold spaces, and so may its unit. Such a line has no cells
/// unless it can be split into as many as the table has.
fn split_line(line: &str, layout: &Layout) -> Cells {
    let split_at = |separator: Separator| separator.rows(line).concat();
    if !layout.separator.is_spaces() {
        return split_at(layout.separator);
    }

    let at_gaps = split_at(Separator::Gap);
    let at_spaces = with_units_attached(split_at(Separator::Space));
    [at_gaps, at_spaces]
        .into_iter()
        .find(|cells| cells.len() == layout.width)
        .unwrap_or_default()
}

/// Joins words such as `torque`, `[N` and `m]` into one cell.
fn with_units_attached(words: Vec<String>) -> Cells {
    let mut cells = Cells::new();
    for word in words {
        match cells.last_mut() {
            Some(cell) if is_continued_by(cell, &word) => {
                cell.push(' ');
                cell.push_str(&word);
            }
            _ => cells.push(word),
        }
    }
    cells
}

fn is_continued_by(cell: &str, word: &str) -> bool {
    let has_open_bracket = cell.matches(OPENING).count() > cell.matches(CLOSING).count();
    let is_its_unit = word.starts_with(OPENING) && !cell.ends_with(CLOSING);
    has_open_bracket || is_its_unit
}

/// The last of the rows that names the columns, with the row of units below it.
fn headings_in(rows: &[Cells], layout: &Layout) -> Vec<Heading> {
    let mut upwards = rows
        .iter()
        .rev()
        .filter(|cells| !is_rule(cells.iter().map(String::as_str)));
    let Some(lowest) =
        upwards.find(|cells| may_be_names(cells, layout) || are_units(cells, layout))
    else {
        return Vec::new();
    };

    if are_units(lowest, layout)
        && let Some(names) = upwards.find(|cells| may_be_names(cells, layout))
    {
        let columns = names.iter().enumerate();
        return columns
            .map(|(column, name)| heading_above_unit(name, lowest.get(column)))
            .collect();
    }
    lowest.iter().map(|name| Heading::parse(name)).collect()
}

/// The unit below a name counts before one in it, unless it is only a dash.
fn heading_above_unit(name: &str, unit_cell: Option<&String>) -> Heading {
    let heading = Heading::parse(name);
    let Some(cell) = unit_cell.filter(|cell| !cell.is_empty()) else {
        return heading;
    };
    if heading.unit != Stated::Nothing && is_rule([cell.as_str()]) {
        return heading;
    }

    let unit = match unit_in_cell(cell) {
        Some(unit) => Stated::Certain(unit),
        None => Stated::Unknown(cell.clone()),
    };
    Heading { unit, ..heading }
}

/// The cells of a row that hold something. If anything stands beside the table, only those above
/// its numbers count.
fn filled_cells<'a>(cells: &'a [String], layout: &Layout) -> Vec<&'a str> {
    let mut filled = Vec::new();
    for (column, cell) in cells.iter().enumerate() {
        let belongs = layout.asides.is_empty() || layout.numeric.contains(&column);
        if belongs && !cell.is_empty() {
            filled.push(cell.as_str());
        }
    }
    filled
}

fn may_be_names(cells: &[String], layout: &Layout) -> bool {
    filled_cells(cells, layout).len() >= layout.fewest_cells() && layout.lines_up(cells.len())
}

/// Whether at least half of the filled cells are units, known or in brackets.
fn are_units(cells: &[String], layout: &Layout) -> bool {
    let filled = filled_cells(cells, layout);
    let units = filled
        .iter()
        .filter(|cell| unit_in_cell(cell).is_some() || cell.starts_with(OPENING))
        .count();
    units > 0 && 2 * units >= filled.len()
}

/// Whether a row only underlines the header.
pub fn is_rule<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    cells
        .into_iter()
        .flat_map(str::chars)
        .all(|character| "-=_:+|–— ".contains(character))
}
