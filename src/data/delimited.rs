//! Reads a text into a grid.

use super::grid::Grid;
use super::number::is_number;
use super::problem::Problem;
use super::records::Separator;
use super::request::Request;
use super::sniff;

/// A line such as `sep=;`, by which Excel is told the separator, counts only among the first few.
const DECLARATION_LINES: usize = 3;

/// The lines that are kept as written, for the header. It seldom stands lower.
const HEAD_LINES: usize = 1000;

pub struct Delimited<'a> {
    pub grid: Grid,
    pub separator: Separator,
    /// The first lines, to look for the header in.
    pub head: Vec<Line<'a>>,
    pub warning: Option<Problem>,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// From 1.
    pub number: u32,
    pub text: &'a str,
}

/// A line that only names the separator.
#[derive(Clone, Copy)]
struct Declaration {
    line: u32,
    separator: char,
}

pub fn read<'a>(text: &'a str, request: &Request) -> Result<Delimited<'a>, Problem> {
    let filled_lines = (1..)
        .zip(text.split('\n'))
        .map(|(number, text)| Line { number, text })
        .filter(|line| request.has_row(line.number) && !line.text.trim().is_empty());

    let mut first_lines = filled_lines.clone().take(DECLARATION_LINES);
    let declaration = first_lines.find_map(Declaration::in_line);
    let declaration_line = declaration.map(|declaration| declaration.line);
    let is_content = |number: u32| request.has_row(number) && declaration_line != Some(number);
    let content = filled_lines.filter(|line| is_content(line.number));

    let declared = declaration.map(|declaration| declaration.separator);
    let separator = match request.separator.or(declared) {
        Some(character) => Separator::from_character(character),
        None => sniff::separator(content.clone().map(|line| line.text), text.len(), request),
    };

    let mut delimited = Delimited {
        grid: Grid::default(),
        separator,
        head: content.take(HEAD_LINES).collect(),
        warning: None,
    };

    // A quote above the first row must not reach into the table.
    let first_row = request.first_row.unwrap_or(1);
    separator.read(from_line(text, first_row), |lines_before, cells| {
        let number = first_row.saturating_add(lines_before);
        if is_content(number) {
            delimited.add_row(number, cells.iter())?;
        }
        Ok(())
    })?;
    Ok(delimited)
}

/// The text from the line of this number on.
fn from_line(text: &str, number: u32) -> &str {
    let lines_above = text.split_inclusive('\n').take(number as usize - 1);
    let start: usize = lines_above.map(str::len).sum();
    &text[start..]
}

impl Declaration {
    fn in_line(line: Line) -> Option<Self> {
        let text = line.text.trim_start().trim_start_matches('"');
        let (keyword, rest) = text.split_once('=')?;
        if !keyword.eq_ignore_ascii_case("sep") {
            return None;
        }
        Some(Self {
            line: line.number,
            separator: rest.chars().next()?,
        })
    }
}

impl Delimited<'_> {
    fn add_row<'a>(
        &mut self,
        number: u32,
        cells: impl Iterator<Item = &'a str>,
    ) -> Result<(), Problem> {
        for (column, cell) in cells.enumerate() {
            let pushed = if cell.contains('\n') {
                self.push_wrapped(number, column, cell)
            } else {
                self.grid.push(cell)
            };
            pushed.map_err(|problem| problem.in_row(number))?;
        }
        self.grid.end_row(number)
    }

    /// Adds a cell that runs over several lines.
    fn push_wrapped(&mut self, row: u32, column: usize, cell: &str) -> Result<(), Problem> {
        if self.warning.is_none() && swallows_rows(cell, column, self.separator) {
            let message =
                "a lone quote opens a cell that holds the next line, so that line is no row";
            self.warning = Some(Problem::new(message, "remove the lone quotes").in_row(row));
        }

        // A name may be wrapped, but a number may not: with its line break it stays unreadable.
        if cell.contains(char::is_alphabetic) {
            self.grid.push(&cell.replace('\n', " "))
        } else {
            self.grid.push(cell)
        }
    }
}

/// Two lone quotes in one column, such as ditto marks or inches, make one cell of all the rows
/// between them.
fn swallows_rows(cell: &str, column: usize, separator: Separator) -> bool {
    let Separator::Character(mark) = separator else {
        return false;
    };
    let Some((_, last_line)) = cell.rsplit_once('\n') else {
        return false;
    };

    // The cell's last line is then the start of a row, up to the same column.
    let pieces: Vec<&str> = last_line.split(mark).collect();
    let numbers_before = pieces
        .iter()
        .take(column)
        .filter(|piece| is_number(piece.trim()));
    let ends_like_a_row = pieces.len() == column + 1 && numbers_before.count() > 1;

    let is_between_ditto_marks = cell.starts_with('\n') && cell.ends_with(mark);
    ends_like_a_row || is_between_ditto_marks
}
