//! Reads the angles and the values of a curve out of a table. No row is dropped or guessed at silently.

use super::delimited::{self, Separator};
use super::grid::{Grid, Row};
use super::heading::{self, Heading, Stated};
use super::layout::Layout;
use super::number::{self, EXACT};
use super::{Problem, text::decode_as, workbook};
use crate::diagnostic::{counted, did_you_mean, quoted};
use crate::units::Unit;

/// A column or a sheet.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Selector {
    Name(String),
    /// From 1.
    Number(usize),
}

impl std::fmt::Display for Selector {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Name(name) => write!(f, "`{name}`"),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}

/// What the user says about a table. The rest is found out.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Request {
    pub x: Option<Selector>,
    pub y: Option<Selector>,
    pub x_unit: Option<String>,
    pub y_unit: Option<String>,
    pub sheet: Option<Selector>,
    pub encoding: Option<String>,
    pub separator: Option<char>,
    pub decimal: Option<char>,
    pub first_row: Option<u32>,
    pub last_row: Option<u32>,
}

impl Request {
    pub(super) fn has_row(&self, number: u32) -> bool {
        (self.first_row.unwrap_or(1)..=self.last_row.unwrap_or(u32::MAX)).contains(&number)
    }
}

pub struct Columns {
    /// Absent if the table has a single column.
    pub x: Option<Column>,
    pub y: Column,
    /// The row of the file that each point comes from.
    pub rows: Vec<u32>,
    pub warnings: Vec<Problem>,
}

pub struct Column {
    /// Its name or number.
    pub label: String,
    pub unit: Option<Unit>,
    /// As written, in its unit.
    pub values: Vec<f64>,
}

pub(super) fn read(bytes: &[u8], request: &Request) -> Result<Columns, Problem> {
    if bytes.starts_with(b"PK\x03\x04") {
        return Table::new(&workbook::read(bytes, request)?, Separator::None, &[], request)?.columns();
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Problem::new(
            "this is an old or a password-protected workbook",
            "save it as .xlsx without a password, or as .csv",
        ));
    }
    let text = delimited::unwrapped(decode_as(bytes, request.encoding.as_deref())?);
    let delimited = delimited::read(&text, request)?;
    Table::new(&delimited.grid, delimited.separator, &delimited.head, request)?.columns()
}

struct Table<'a> {
    grid: &'a Grid,
    separator: Separator,
    layout: Layout,
    request: &'a Request,
}

impl<'a> Table<'a> {
    fn new(grid: &'a Grid, separator: Separator, head: &[(u32, &str)], request: &'a Request) -> Result<Self, Problem> {
        Ok(Self { grid, separator, layout: Layout::find(grid, separator, head)?, request })
    }

    fn body(&self) -> impl DoubleEndedIterator<Item = Row<'a>> + ExactSizeIterator + Clone + use<'a> {
        self.grid.rows_from(self.layout.start)
    }

    fn columns(&self) -> Result<Columns, Problem> {
        let mut warnings = Vec::new();
        let (x, y) = self.selection(&mut warnings)?;
        let wanted: Vec<usize> = x.into_iter().chain([y]).collect();
        let decimal = self.request.decimal.map_or_else(|| self.decimal_mark(&wanted), Ok)?;
        let is_remark = |row: &Row| {
            !row.cells().any(|cell| cell.contains(|c: char| c.is_ascii_digit()) || number::is_missing(cell))
        };
        let footer = if x.is_some() { self.body().rev().take_while(is_remark).last() } else { None };
        warnings.extend(footer.map(|row| {
            Problem::new("the text after the last row of numbers is left out", "start it with `#`, or give `last_row`")
                .in_row(row.number)
        }));
        let (mut values, mut rows) = ([Vec::new(), Vec::new()], Vec::new());
        for row in self.body().take_while(|row| footer.is_none_or(|footer| row.number < footer.number)) {
            if wanted.iter().all(|&column| row.cell(column).is_empty())
                || (row.cell(0).starts_with('#') && delimited::comment(row.cell(0)).is_some())
            {
                continue;
            }
            for (values, &column) in values.iter_mut().zip(&wanted) {
                values
                    .push(number::parse(row.cell(column), decimal).ok_or_else(|| self.bad_cell(row, column, decimal))?);
            }
            self.check_width(row)?;
            rows.push(row.number);
        }
        if x.is_none() {
            warnings.extend(gap(&rows));
            values.reverse();
        }
        if self.layout.headings.is_empty() && self.layout.numeric.len() > 2 && self.request.y.is_none() {
            let message = format!(
                "it has {} columns of numbers and no header, and the second is used",
                self.layout.numeric.len()
            );
            warnings.push(Problem::new(
                message,
                "confirm it with `y_column = 2`; if it should have two, its numbers hold the separator",
            ));
        }
        let [xs, ys] = values;
        let x = x.map(|x| self.column(x, xs, (&self.request.x_unit, "x_unit"), &mut warnings)).transpose()?;
        Ok(Columns { x, y: self.column(y, ys, (&self.request.y_unit, "y_unit"), &mut warnings)?, rows, warnings })
    }

    /// The column of the angles, if there is one, and that of the values.
    fn selection(&self, warnings: &mut Vec<Problem>) -> Result<(Option<usize>, usize), Problem> {
        // A table may stand anywhere on its sheet.
        let margin = (0..self.layout.numeric[0])
            .take_while(|&column| self.body().take(100).all(|row| row.cell(column).is_empty()))
            .count();
        let skipped = self.uncounted_columns(margin, warnings);
        let find = |selector: &Option<Selector>, field| {
            selector.as_ref().map(|selector| self.find(selector, skipped).map_err(|p| p.of_field(field))).transpose()
        };
        let (x, y) = (find(&self.request.x, "x_column")?, find(&self.request.y, "y_column")?);
        let has_one_name = self.layout.headings.iter().filter(|heading| !heading.text.is_empty()).count() < 2
            || self.layout.numeric[0] > margin;
        if let ([only], None, true) = (&self.layout.numeric[..], x, has_one_name)
            && self.layout.width == only + 1
            && y.is_none_or(|y| y == *only)
        {
            return Ok((None, *only));
        }
        let (x, y) = (x.unwrap_or(margin), y.unwrap_or(margin + 1));
        if x == y {
            let message = format!("column {} would be both the angles and the values", self.label(x));
            return Err(Problem::new(message, "give both `x_column` and `y_column`"));
        }
        Ok((Some(x), y))
    }

    /// Numbers count from the file's first column, unless they make sense only after the `margin` of empty ones.
    fn uncounted_columns(&self, margin: usize, warnings: &mut Vec<Problem>) -> usize {
        let number = |selector: &Option<Selector>| {
            if let &Some(Selector::Number(number)) = selector { Some(number) } else { None }
        };
        let (x, y) = (number(&self.request.x), number(&self.request.y));
        let Some(last) = x.max(y).filter(|_| margin > 0) else { return 0 };
        let first_value = margin + if self.request.x.is_none() && self.layout.numeric.len() > 1 { 2 } else { 1 };
        if x.is_some_and(|x| x <= margin) || y.is_some_and(|y| y < first_value) {
            return margin;
        }
        if last + margin <= self.layout.width {
            let message =
                format!("the table starts after {}, which the column numbers include", counted(margin, "empty column"));
            warnings.push(Problem::new(message, "give the columns by their names, or remove the empty ones"));
        }
        0
    }

    fn find(&self, selector: &Selector, margin: usize) -> Result<usize, Problem> {
        let headings = &self.layout.headings;
        let wanted = match selector {
            Selector::Number(number) if margin + number <= self.layout.width.max(headings.len()) => {
                return Ok(margin + number - 1);
            }
            Selector::Number(_) => {
                let hint = format!("the table has {}, counted from 1", counted(self.layout.width - margin, "column"));
                return Err(Problem::new(format!("there is no column {selector}"), hint));
            }
            Selector::Name(name) => name,
        };
        let mut fits: Vec<(u8, usize)> =
            headings.iter().enumerate().filter_map(|(i, heading)| Some((heading.distance(wanted)?, i))).collect();
        fits.sort();
        let names = || headings.iter().map(|heading| heading.name.as_str()).filter(|name| !name.is_empty());
        match fits[..] {
            [(best, first), (next, second), ..] if best == next => {
                let message = format!(
                    "columns {} and {} are both called {selector}",
                    first + 1 - margin.min(first),
                    second + 1 - margin.min(second)
                );
                Err(Problem::new(message, "give the column's number"))
            }
            [(_, column), ..] => Ok(column),
            [] if headings.is_empty() => Err(Problem::new(
                format!("there is no header, so no column is called {selector}"),
                "give the column's number, from 1",
            )),
            [] => {
                let hint = did_you_mean(wanted, names())
                    .unwrap_or_else(|| format!("the columns are {}", quoted(names(), "and")));
                let is_foreign = !wanted.is_ascii() && self.request.encoding.is_none();
                let more = if is_foreign { "; if the names are garbled, give the file's `encoding`" } else { "" };
                Err(Problem::new(format!("no column is called {selector}"), hint + more))
            }
        }
    }

    fn heading(&self, column: usize) -> Option<&Heading> {
        self.layout.headings.get(column)
    }

    fn label(&self, column: usize) -> String {
        self.heading(column)
            .filter(|heading| !heading.name.is_empty())
            .map_or_else(|| (column + 1).to_string(), |heading| format!("`{}`", heading.name))
    }

    /// The mark that the cells prove, first those of the wanted columns.
    fn decimal_mark(&self, wanted: &[usize]) -> Result<char, Problem> {
        let cells = || self.body().flat_map(|row| wanted.iter().map(move |&column| (row, column, row.cell(column))));
        let others = self.body().take(1000).flat_map(Row::cells);
        let mut written = cells().map(|(_, _, cell)| cell).chain(others).filter(|cell| !cell.starts_with(EXACT));
        if let Some(mark) = written.find_map(number::proves) {
            return Ok(mark);
        }
        let Some((row, column, cell, mark)) =
            cells().find_map(|(row, column, cell)| Some((row, column, cell, number::doubtful_mark(cell)?)))
        else {
            return Ok('.');
        };
        // Beside 950, the cell 1.250 is more likely a thousand than one and a quarter.
        let has_hundreds =
            || self.body().any(|row| row.cell(column).parse::<i32>().is_ok_and(|whole| whole.unsigned_abs() >= 100));
        let has_semicolons = self.separator == Separator::Character(';');
        let is_usual = mark == '.' || has_semicolons;
        if is_usual && (self.separator == Separator::Character(',') || !has_hundreds()) {
            return Ok(mark);
        }
        let message = format!("in `{cell}`, the `{mark}` may be a decimal mark or may group thousands");
        Err(Problem::new(message, "say which the decimal mark is: `decimal = \",\"` or `decimal = \".\"`")
            .in_row(row.number))
    }

    fn bad_cell(&self, row: Row, column: usize, decimal: char) -> Problem {
        let cell: String = row.cell(column).chars().filter(|character| !character.is_control()).take(40).collect();
        let label = self.label(column);
        let mend = "mend it, or start the line with `#`; `first_row` and `last_row` limit what is read";
        match () {
            _ if cell == "#UNCALCULATED!" => Problem::new(
                format!("the formula in column {label} has no stored value"),
                "open the workbook in a spreadsheet program, and save it",
            ),
            _ if cell.is_empty() => Problem::new(format!("column {label} has no value"), mend),
            _ if number::is_number(&cell) => {
                let message = format!("`{cell}` in column {label} is no number if the decimal mark is `{decimal}`");
                Problem::new(message, "use one decimal mark throughout, or give it with `decimal`")
            }
            _ => Problem::new(format!("`{cell}` in column {label} is not a number"), mend),
        }
        .in_row(row.number)
    }

    /// Where the separator may also stand inside a number, a row of another length has its cells in other columns.
    fn check_width(&self, row: Row) -> Result<(), Problem> {
        let named = self.layout.headings.len();
        let is_comma = self.separator == Separator::Character(',');
        let expected =
            if is_comma && named > 0 && self.request.decimal.is_none() { named } else { named.max(self.layout.width) };
        let is_padded = named > 0 && self.separator == Separator::Character('\t') && row.cells().any(str::is_empty);
        let expected = if is_padded { named } else { expected };
        let is_value =
            |cell: &str| number::is_number(cell) || (self.separator.is_blank() && heading::unit(cell).is_some());
        let is_long = (is_comma || is_padded || self.separator.is_blank())
            && row.len > expected
            && row.cells().skip(expected).find(|cell| !cell.is_empty()).is_some_and(is_value);
        let is_short = row.len < expected
            && !is_padded
            && (self.separator.is_blank()
                || (is_comma && named == 0 && expected - 1 == self.layout.numeric[self.layout.numeric.len() - 1]));
        if !is_long && !is_short {
            return Ok(());
        }
        let hint = if is_comma {
            "commas cannot both separate cells and stand in numbers; save it with semicolons, or, if the header is only short, give `decimal = \".\"`"
        } else {
            "fill every cell, and leave no space inside a number; or save it with tabs or semicolons"
        };
        Err(Problem::new(format!("it has {} where {expected} are expected", counted(row.len, "cell")), hint)
            .in_row(row.number))
    }

    fn column(
        &self,
        index: usize,
        values: Vec<f64>,
        (given, field): (&Option<String>, &'static str),
        warnings: &mut Vec<Problem>,
    ) -> Result<Column, Problem> {
        let label = self.label(index);
        let parse = |text: &String| match Unit::parse(text) {
            Ok(unit) => Ok(unit),
            Err(error) => {
                heading::unit(text).ok_or_else(|| Problem::new(error.to_string(), error.hint()).of_field(field))
            }
        };
        let is_same =
            |a: Unit, b: Unit| a.dimension().same_base(b.dimension()) && (a.scale() / b.scale() - 1.0).abs() < 1e-9;
        let stated = self.heading(index).map_or(&Stated::Nothing, |heading| &heading.unit);
        let unit = match (given.as_ref().map(parse).transpose()?, stated) {
            (Some(given), &Stated::Certain(stated)) if !is_same(given, stated) && stated != Unit::default() => {
                let message =
                    format!("column {label} is in `{}`, but `{field}` says `{}`", stated.code(), given.code());
                return Err(Problem::new(message, format!("remove `{field}`, or correct the header")).of_field(field));
            }
            (Some(given), &Stated::Likely(stated)) if !is_same(given, stated) => {
                let message = format!(
                    "the header of column {label} seems to say `{}`, but it is read in `{}`",
                    stated.code(),
                    given.code()
                );
                warnings.push(Problem::new(message, format!("if the header is right, remove `{field}`")));
                Some(given)
            }
            (Some(unit), _) | (None, &(Stated::Certain(unit) | Stated::Likely(unit))) => Some(unit),
            (None, Stated::Unknown(text)) => {
                return Err(Problem::new(
                    format!("`{text}` in the header of column {label} is no known unit"),
                    format!("give the unit with `{field}`"),
                ));
            }
            (None, Stated::Nothing) => None,
        };
        Ok(Column { label, unit, values })
    }
}

/// In a single column, an empty row may be a missing value, which would move all the others.
fn gap(rows: &[u32]) -> Option<Problem> {
    let step = rows.windows(2).map(|pair| pair[1].abs_diff(pair[0])).min()?;
    let before = rows.windows(2).find(|pair| pair[1].abs_diff(pair[0]) > step)?[0];
    let message = "this row has no value, and the values around it are taken as neighbours";
    Some(Problem::new(message, "fill in the value, or remove the row").in_row(before + 1))
}
