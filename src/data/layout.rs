//! Finds where a table's numbers start, and what its columns are called.

use std::collections::BTreeMap;

use super::Problem;
use super::grid::{Grid, Row, commonest};
use super::heading::{Heading, Stated, unit_cell};
use super::number::{EXACT, UNCALCULATED, is_missing, is_number};
use super::records::{Separator, comment};

pub struct Layout {
    /// The index of the first row of data.
    pub start: usize,
    /// The columns that hold numbers in most rows.
    pub numeric: Vec<usize>,
    /// The columns of numbers that stand apart from the table, such as constants beside their names.
    pub asides: Vec<usize>,
    /// The cells in most rows.
    pub width: usize,
    /// Empty without a header.
    pub headings: Vec<Heading>,
}

impl Layout {
    /// `head` holds the first lines of a text, and is empty for a sheet.
    pub fn find(grid: &Grid, separator: Separator, head: &[(u32, &str)]) -> Result<Self, Problem> {
        let asides = if separator.is_blank() {
            Vec::new()
        } else {
            asides(grid)
        };
        let pattern = |row: Row| {
            numbers_in(row)
                .filter(|column| !asides.contains(column))
                .collect::<Vec<_>>()
        };
        let patterns = grid
            .sample()
            .map(pattern)
            .filter(|pattern| !pattern.is_empty());
        let ((_, numeric), _) = commonest(patterns.map(|pattern| (pattern.len(), pattern))).ok_or_else(|| {
            let hint = "it needs a row for each point; if its cells are separated oddly, give `separator`";
            first_uncalculated(grid).unwrap_or_else(|| Problem::new("it holds no rows of numbers", hint))
        })?;
        let width = commonest(
            grid.sample()
                .filter(|&row| pattern(row) == numeric)
                .map(|row| row.len),
        )
        .map_or(1, |(width, _)| width);
        let mut layout = Self {
            start: 0,
            numeric,
            asides,
            width,
            headings: Vec::new(),
        };
        layout.start = layout.first_data_row(grid, separator);
        let first = grid.row(layout.start).number;
        let rows = grid
            .rows()
            .take(layout.start)
            .map(|row| row.cells().map(|cell| cell.replace(EXACT, "")).collect());
        let lines = head
            .iter()
            .filter(|&&(number, _)| number < first)
            .map(|&(_, line)| line);
        let cells = |line: &str| layout.header_cells(line, separator);
        let above: Vec<Vec<String>> = if separator.is_blank() {
            lines
                .clone()
                .filter(|line| comment(line).is_none())
                .map(cells)
                .collect()
        } else {
            rows.collect()
        };
        let mut headings = layout.headings_in(&above, separator);
        if headings.is_empty() {
            // Some programs write the header as a comment. Any other comment is prose, which seldom has as many cells.
            let comments: Vec<_> = lines
                .filter_map(comment)
                .map(cells)
                .filter(|cells| cells.len() == width)
                .collect();
            headings = layout.headings_in(&comments, separator);
        }
        Ok(Self { headings, ..layout })
    }

    /// The first row that is data, sound or not: a bad first row must not pass for a title.
    fn first_data_row(&self, grid: &Grid, separator: Separator) -> usize {
        let numbers = |row: Row| {
            self.numeric
                .iter()
                .filter(|&&column| is_number(row.cell(column)))
                .count()
        };
        let fits = |row: Row| !separator.is_blank() || row.len == self.width;
        let is_data = |row: Row| {
            let is_full = numbers(row) == self.numeric.len() && self.numeric.len() > 1;
            is_full
                || (is_number(row.cell(self.numeric[0]))
                    && numbers(row) >= self.numeric.len().min(2)
                    && fits(row))
        };
        let first = grid.rows().position(is_data).unwrap_or(0);
        let is_word = |cell: &str| {
            let has_number = cell.split(' ').next().is_some_and(is_number);
            cell.chars()
                .filter(|character| character.is_alphabetic())
                .count()
                > 1
                && !is_missing(cell)
                && !has_number
        };
        let is_names = |row: Row| {
            self.numeric.len() > 1 && self.numeric.iter().all(|&column| is_word(row.cell(column)))
        };
        let has_units = |row: Row| {
            self.numeric
                .iter()
                .all(|&column| matches!(Heading::parse(row.cell(column)).unit, Stated::Certain(_)))
        };
        let (header, final_header) = (
            grid.rows().take(first).position(is_names),
            grid.rows().take(first).rposition(has_units),
        );
        let is_spoilt = |index: usize| {
            let (row, is_below) = (grid.row(index), |header: Option<usize>| {
                header.is_some_and(|header| header < index)
            });
            let lead = row.cell(self.numeric[0]);
            let is_numberlike = lead
                .trim_start_matches(['-', '+', '−'])
                .starts_with(|c: char| c.is_ascii_digit())
                && !is_word(lead);
            let (is_whole, is_units) = (
                fits(row) && (row.len > 1 || self.width == 1),
                row.cells().all(|cell| unit_cell(cell).is_some()),
            );
            let is_below_header = is_below(header) && !is_units;
            is_missing(lead)
                || (is_numberlike && (is_below_header || is_whole))
                || (numbers(row) > 0 && is_whole && (is_below_header || !is_word(lead)))
                || (is_below(final_header)
                    && is_whole
                    && (lead == "-" && self.width == 1 || !(is_units || is_rule(row.cells()))))
        };
        (0..first)
            .rev()
            .take_while(|&index| is_spoilt(index))
            .last()
            .unwrap_or(first)
    }

    /// Takes in the rows above in which the columns that are read hold numbers, if the start was found from others.
    pub fn extend_upward(&mut self, grid: &Grid, wanted: &[usize]) {
        let is_data = |index: &usize| {
            wanted
                .iter()
                .all(|&column| is_number(grid.row(*index).cell(column)))
        };
        if !wanted.iter().all(|column| self.numeric.contains(column)) {
            self.start -= (0..self.start).rev().take_while(is_data).count();
        }
    }

    /// Between aligned columns a name may hold spaces, and so may its unit.
    fn header_cells(&self, line: &str, separator: Separator) -> Vec<String> {
        let split = |separator: Separator| separator.rows(line).concat();
        if !separator.is_blank() {
            return split(separator);
        }
        let mut joined: Vec<String> = Vec::new();
        for word in split(Separator::Space) {
            let is_open =
                |cell: &str| cell.matches(['[', '(']).count() > cell.matches([']', ')']).count();
            match joined.last_mut() {
                Some(last)
                    if is_open(last)
                        || (word.starts_with(['[', '(']) && !last.ends_with([']', ')'])) =>
                {
                    *last += &format!(" {word}")
                }
                _ => joined.push(word),
            }
        }
        [split(Separator::Gap), joined]
            .into_iter()
            .find(|cells| cells.len() == self.width)
            .unwrap_or_default()
    }

    /// The last of the rows above the data that names the columns, with the row of units below it.
    fn headings_in(&self, rows: &[Vec<String>], separator: Separator) -> Vec<Heading> {
        let is_own = |column: &usize| self.asides.is_empty() || self.numeric.contains(column);
        let own = |cells: &[String]| -> Vec<String> {
            cells
                .iter()
                .enumerate()
                .filter(|(column, cell)| is_own(column) && !cell.is_empty())
                .map(|(_, cell)| cell.clone())
                .collect()
        };
        let filled = |cells: &[String]| own(cells).len();
        let covers = |cells: &&Vec<String>| {
            filled(cells) >= self.numeric.len().min(2)
                && (!separator.is_blank() || cells.len() == self.width)
        };
        let is_units = |cells: &[String]| {
            let units = own(cells)
                .iter()
                .filter(|cell| unit_cell(cell).is_some() || cell.starts_with(['[', '(']))
                .count();
            units > 0 && 2 * units >= filled(cells)
        };
        let written = rows
            .iter()
            .rev()
            .filter(|cells| !is_rule(cells.iter().map(String::as_str)));
        let mut candidates = written.filter(|cells| covers(cells) || is_units(cells));
        let (names, units) = match (candidates.next(), candidates.find(covers)) {
            (Some(units), Some(names)) if is_units(units) => (names, Some(units)),
            (Some(names), _) => (names, None),
            (None, _) => return Vec::new(),
        };
        let heading = |(column, name): (usize, &String)| {
            let heading = Heading::parse(name);
            match units.and_then(|units| units.get(column)).filter(|cell| {
                !cell.is_empty() && (heading.unit == Stated::Nothing || !is_rule([cell.as_str()]))
            }) {
                Some(cell) => Heading {
                    unit: unit_cell(cell)
                        .map_or_else(|| Stated::Unknown(cell.clone()), Stated::Certain),
                    ..heading
                },
                None => heading,
            }
        };
        names.iter().enumerate().map(heading).collect()
    }
}

fn numbers_in(row: Row) -> impl Iterator<Item = usize> {
    (0..row.len).filter(move |&column| is_number(row.cell(column)))
}

/// The table is where two columns of numbers stand side by side. Numbers beyond a gap, in other rows, are no part of it.
fn asides(grid: &Grid) -> Vec<usize> {
    let mut rows_of: BTreeMap<usize, Vec<u32>> = BTreeMap::new();
    for row in grid.sample() {
        numbers_in(row).for_each(|column| rows_of.entry(column).or_default().push(row.number));
    }
    let shared_rows = |&column: &usize| {
        let (own, next) = (&rows_of[&column], rows_of.get(&(column + 1))?);
        let shared: Vec<u32> = own
            .iter()
            .copied()
            .filter(|row| next.binary_search(row).is_ok())
            .collect();
        (shared.len() >= 2 && 2 * shared.len() > own.len().max(next.len()))
            .then_some((column, shared))
    };
    let Some((first, rows)) = rows_of
        .keys()
        .rev()
        .filter_map(shared_rows)
        .max_by_key(|(_, rows)| rows.len())
    else {
        return Vec::new();
    };
    let is_beyond_a_gap = |column: usize| {
        (column.min(first)..column.max(first)).any(|between| !rows_of.contains_key(&between))
    };
    let is_aside = |(column, own): &(&usize, &Vec<u32>)| is_beyond_a_gap(**column) && **own != rows;
    rows_of
        .iter()
        .filter(is_aside)
        .map(|(&column, _)| column)
        .collect()
}

fn first_uncalculated(grid: &Grid) -> Option<Problem> {
    grid.rows().find_map(|row| {
        let column = row.cells().position(|cell| cell == UNCALCULATED)?;
        Some(Problem::uncalculated(&(column + 1).to_string()).in_row(row.number))
    })
}

/// Whether a row only underlines the header.
fn is_rule<'a>(cells: impl IntoIterator<Item = &'a str>) -> bool {
    cells
        .into_iter()
        .flat_map(str::chars)
        .all(|character| "-=_:+|–— ".contains(character))
}
