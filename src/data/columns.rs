//! Reads the angles and the values of a curve out of a table. No row is dropped or guessed at silently.

use super::display::{Display, Format};
use super::grid::Row;
use super::heading::{self, Stated};
use super::layout::Layout;
use super::number::{self, EXACT, Sign, UNCALCULATED};
use super::records::{Separator, comment};
use super::table::Table;
use super::text::decode_as;
use super::{Problem, Request, delimited, workbook};
use crate::diagnostic::counted;
use crate::phrase::Phrase;
use crate::units::Unit;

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
    pub label: Phrase,
    pub unit: Option<Unit>,
    /// As written, in its unit.
    pub values: Vec<f64>,
}

pub(super) fn read(bytes: &[u8], request: &Request) -> Result<Columns, Problem> {
    if bytes.starts_with(b"PK\x03\x04") {
        let workbook::Sheet { grid, display } = &workbook::read(bytes, request)?;
        let separator = Separator::None;
        return Table {
            grid,
            separator,
            layout: Layout::find(grid, separator, &[])?,
            display,
            request,
        }
        .columns(Vec::new());
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Problem::new(
            "this is an old or a password-protected workbook",
            "save it as .xlsx without a password, or as .csv",
        ));
    }
    let text = decode_as(bytes, request.encoding.as_deref())?;
    let delimited::Delimited {
        grid,
        separator,
        head,
        warnings,
    } = delimited::read(&text, request)?;
    Table {
        grid: &grid,
        separator,
        layout: Layout::find(&grid, separator, &head)?,
        display: &Display::default(),
        request,
    }
    .columns(warnings)
}

impl Table<'_> {
    fn columns(mut self, mut warnings: Vec<Problem>) -> Result<Columns, Problem> {
        let (x, y) = self.selection(&mut warnings)?;
        let wanted: Vec<usize> = x.into_iter().chain([y]).collect();
        self.layout.extend_upward(self.grid, &wanted);
        let decimal = self
            .request
            .decimal
            .map_or_else(|| self.decimal_mark(&wanted), Ok)?;
        let is_remark = |row: &Row| {
            !row.cells()
                .any(|cell| cell.contains(|c: char| c.is_ascii_digit()) || number::is_missing(cell))
        };
        let footer = if x.is_some() {
            self.body().rev().take_while(is_remark).last()
        } else {
            None
        };
        warnings.extend(footer.map(|row| {
            Problem::new(
                "the text after the last row of numbers is left out",
                "start it with `#`, or give `last_row`",
            )
            .in_row(row.number)
        }));
        let (mut values, mut rows, mut labelled) = ([Vec::new(), Vec::new()], Vec::new(), None);
        for row in self
            .body()
            .take_while(|row| footer.is_none_or(|footer| row.number < footer.number))
        {
            if wanted.iter().all(|&column| row.cell(column).is_empty()) {
                continue;
            }
            if self.is_comment(row) {
                let has_a_point = wanted
                    .iter()
                    .all(|&column| number::is_number(row.cell(column)));
                labelled = labelled.or(has_a_point.then_some(row));
                continue;
            }
            for (values, &column) in values.iter_mut().zip(&wanted) {
                values.push(
                    number::parse(row.cell(column), decimal)
                        .ok_or_else(|| self.bad_cell(row, column, decimal))?,
                );
            }
            self.check_width(row)?;
            rows.push(row.number);
        }
        warnings.extend(labelled.map(|row| {
            let message = format!(
                "this row is left out, because `{}` starts like a comment",
                row.cell(0)
            );
            Problem::new(
                message,
                "change that cell if the row is a point, or else remove the row",
            )
            .in_row(row.number)
        }));
        warnings.extend(x.and_then(|x| self.point_as_header(x, y)));
        if x.is_none() {
            warnings.extend(gap(&rows));
            values.reverse();
        }
        if self.layout.headings.is_empty()
            && self.layout.numeric.len() > 2
            && self.request.y.is_none()
        {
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
        let x = x
            .map(|x| {
                self.column(
                    x,
                    xs,
                    &rows,
                    (&self.request.x_unit, "x_unit"),
                    &mut warnings,
                )
            })
            .transpose()?;
        let y = self.column(
            y,
            ys,
            &rows,
            (&self.request.y_unit, "y_unit"),
            &mut warnings,
        )?;
        Ok(Columns {
            x,
            y,
            rows,
            warnings,
        })
    }

    fn is_comment(&self, row: Row) -> bool {
        let first = row.cell(0);
        // A column that is too narrow shows its number as `#####`.
        let is_overflow =
            || first.len() > 2 && first.chars().all(|c| c == '#') && number::is_number(row.cell(1));
        (first.starts_with('#') || self.separator != Separator::None)
            && comment(first).is_some()
            && !is_overflow()
    }

    /// A first row such as `TDC,10`, which may be a point as well as a header.
    fn point_as_header(&self, x: usize, y: usize) -> Option<Problem> {
        let (angle, value) = (self.heading(x)?, self.heading(y)?);
        let is_doubtful = self.layout.start == 1
            && self.layout.numeric.len() == 2
            && self.request.y.is_none()
            && angle.unit == Stated::Nothing
            && number::is_number(&value.text);
        is_doubtful.then(|| {
            let message = format!(
                "`{}` and `{}` are taken for the names of the columns",
                angle.text, value.text
            );
            Problem::new(
                message,
                "if this row is a point, write its angle as a number; if not, give `y_column`",
            )
            .in_row(self.grid.row(0).number)
        })
    }

    /// The mark that the cells prove, first those of the wanted columns.
    fn decimal_mark(&self, wanted: &[usize]) -> Result<char, Problem> {
        let cells = || {
            self.body().flat_map(|row| {
                wanted
                    .iter()
                    .map(move |&column| (row, column, row.cell(column)))
            })
        };
        let others = self.body().take(1000).flat_map(Row::cells);
        let mut written = cells()
            .map(|(_, _, cell)| cell)
            .chain(others)
            .filter(|cell| !cell.starts_with(EXACT));
        if let Some(mark) = written.find_map(number::proves) {
            return Ok(mark);
        }
        let Some((row, column, cell, mark)) = cells().find_map(|(row, column, cell)| {
            Some((row, column, cell, number::doubtful_mark(cell)?))
        }) else {
            return Ok('.');
        };
        // Beside 950, the cell 1.250 is more likely a thousand than one and a quarter.
        let has_hundreds = || {
            self.body().any(|row| {
                row.cell(column)
                    .parse::<i32>()
                    .is_ok_and(|whole| whole.unsigned_abs() >= 100)
            })
        };
        let has_semicolons = self.separator == Separator::Character(';');
        let is_usual = mark == '.' || has_semicolons;
        if is_usual && (self.separator == Separator::Character(',') || !has_hundreds()) {
            return Ok(mark);
        }
        let message =
            format!("in `{cell}`, the `{mark}` may be a decimal mark or may group thousands");
        Err(Problem::new(
            message,
            "say which the decimal mark is: `decimal = \",\"` or `decimal = \".\"`",
        )
        .in_row(row.number))
    }

    fn bad_cell(&self, row: Row, column: usize, decimal: char) -> Problem {
        let cell: String = row
            .cell(column)
            .chars()
            .filter(|character| !character.is_control())
            .take(40)
            .collect();
        let label = self.label(column);
        let mend =
            "mend it, or start the line with `#`; `first_row` and `last_row` limit what is read";
        match () {
            _ if cell == UNCALCULATED => Problem::uncalculated(&label),
            _ if cell.is_empty() => Problem::new(format!("column {label} has no value"), mend),
            _ if number::is_number(&cell) => {
                let message = format!("`{cell}` in column {label} is no number if the decimal mark is `{decimal}`");
                Problem::new(message, "use one decimal mark throughout, or give it with `decimal`")
            }
            _ if self.layout.numeric.len() == 1 && self.layout.numeric[0] > column => Problem::new(
                format!("`{cell}` in column {label} is not a number, so it is no angle"),
                "write the angles as numbers, with their unit in the header; if the values are evenly spaced, say so with `repeats_first`",
            ),
            _ => Problem::new(format!("`{cell}` in column {label} is not a number"), mend),
        }
        .in_row(row.number)
    }

    /// Where the separator may also stand inside a number, a row of another length has its cells in other columns.
    fn check_width(&self, row: Row) -> Result<(), Problem> {
        let named = self.layout.headings.len();
        let is_comma = self.separator == Separator::Character(',');
        let expected = if is_comma && named > 0 && self.request.decimal.is_none() {
            named
        } else {
            named.max(self.layout.width)
        };
        let is_padded = named > 0
            && self.separator == Separator::Character('\t')
            && row.cells().any(str::is_empty);
        let expected = if is_padded { named } else { expected };
        let is_value = |cell: &str| {
            number::is_number(cell) || (self.separator.is_blank() && heading::unit(cell).is_some())
        };
        let is_long = (is_comma || is_padded || self.separator.is_blank())
            && row.len > expected
            && row
                .cells()
                .skip(expected)
                .find(|cell| !cell.is_empty())
                .is_some_and(is_value);
        let is_short = row.len < expected
            && !is_padded
            && (self.separator.is_blank()
                || (is_comma
                    && named == 0
                    && expected - 1 == self.layout.numeric[self.layout.numeric.len() - 1]));
        if !is_long && !is_short {
            return Ok(());
        }
        let hint = if is_comma {
            "commas cannot both separate cells and stand in numbers; save it with semicolons, or, if the header is only short, give `decimal = \".\"`"
        } else {
            "fill every cell, and leave no space inside a number; or save it with tabs or semicolons"
        };
        Err(Problem::new(
            format!(
                "it has {} where {expected} are expected",
                counted(row.len, "cell")
            ),
            hint,
        )
        .in_row(row.number))
    }

    fn column(
        &self,
        index: usize,
        values: Vec<f64>,
        rows: &[u32],
        (given, field): (&Option<String>, &'static str),
        warnings: &mut Vec<Problem>,
    ) -> Result<Column, Problem> {
        let label = self.label(index);
        let parse = |text: &String| match Unit::parse(text) {
            Ok(unit) => Ok(unit),
            Err(error) => heading::unit(text).ok_or_else(|| {
                Problem::new(error.message().to_string(), error.hint().to_string()).of_field(field)
            }),
        };
        let cells = self
            .body()
            .filter(|row| rows.binary_search(&row.number).is_ok())
            .map(|row| row.cell(index));
        let has_signs = self
            .body()
            .any(|row| number::sign(row.cell(index)).is_some());
        let sign = has_signs
            .then(|| cells.clone().find_map(number::sign))
            .flatten();
        let stated = self
            .heading(index)
            .map_or(&Stated::Nothing, |heading| &heading.unit);
        let unit = match (given.as_ref().map(parse).transpose()?, stated) {
            (Some(given), &Stated::Certain(stated))
                if !is_same(given, stated) && stated != Unit::default() =>
            {
                let message = format!(
                    "column {label} is in `{}`, but `{field}` says `{}`",
                    stated.code(),
                    given.code()
                );
                return Err(Problem::new(
                    message,
                    format!("remove `{field}`, or correct the header"),
                )
                .of_field(field));
            }
            (Some(given), &Stated::Likely(stated)) if !is_same(given, stated) => {
                let message = format!(
                    "the header of column {label} seems to say `{}`, but it is read in `{}`",
                    stated.code(),
                    given.code()
                );
                warnings.push(Problem::new(
                    message,
                    format!("if the header is right, remove `{field}`"),
                ));
                Some(given)
            }
            (Some(unit), _) | (None, &(Stated::Certain(unit) | Stated::Likely(unit))) => Some(unit),
            (None, Stated::Unknown(text)) if sign.is_none() => {
                return Err(Problem::new(
                    format!("`{text}` in the header of column {label} is no known unit"),
                    format!("give the unit with `{field}`"),
                ));
            }
            (None, _) => None,
        };
        let column = Column {
            label: label.into(),
            unit,
            values,
        };
        let formats = rows
            .iter()
            .filter_map(|&row| Some((row, *self.display.formats.get(&(row, index))?)));
        warnings.extend(column.check_formats(formats)?);
        match sign {
            Some(sign) => column.with_sign(sign, cells.zip(rows.iter().copied())),
            None => Ok(column),
        }
    }
}

fn is_same(a: Unit, b: Unit) -> bool {
    a.dimension().same_base(b.dimension()) && (a.scale() / b.scale() - 1.0).abs() < 1e-9
}

impl Column {
    /// What a workbook shows must not contradict what is read. Each format comes with its row.
    fn check_formats(
        &self,
        formats: impl Iterator<Item = (u32, Format)>,
    ) -> Result<Option<Problem>, Problem> {
        let label = &self.label;
        let mut warning = None;
        for (row, format) in formats {
            match (format, self.unit) {
                // Plain numbers may be asked for, to give them their unit in a formula.
                (Format::Unit(shown), Some(unit))
                    if unit == Unit::default() && !shown.dimension().is_plain() => {}
                (Format::Unit(shown), Some(unit)) if !is_same(shown, unit) => {
                    let message = format!(
                        "column {label} is in `{}`, but this cell shows `{}`",
                        unit.code(),
                        shown.code()
                    );
                    return Err(Problem::new(
                        message,
                        "correct the unit, or the format of the cells",
                    )
                    .in_row(row));
                }
                (Format::Scaled, _) if warning.is_none() => {
                    let message = format!(
                        "column {label} shows its numbers in thousands or millions, but they are read in full"
                    );
                    let hint = "remove the comma that ends their format, and check the unit against what then shows";
                    warning = Some(Problem::new(message, hint).in_row(row));
                }
                _ => {}
            }
        }
        Ok(warning)
    }

    /// Takes its unit from the `°` or the `%` in its cells, each of which comes with its row.
    fn with_sign<'a>(
        mut self,
        sign: Sign,
        cells: impl Iterator<Item = (&'a str, u32)>,
    ) -> Result<Self, Problem> {
        let own = Unit::known(sign.symbol());
        let is_share =
            sign == Sign::Percent && self.unit.is_none_or(|unit| unit == Unit::default());
        let conflict = self.unit.filter(|&unit| !is_same(unit, own) && !is_share);
        for ((cell, row), value) in cells.zip(&mut self.values) {
            let problem =
                |message: String, hint: &str| Err(Problem::new(message, hint).in_row(row));
            match (number::sign(cell), conflict) {
                (Some(_), Some(unit)) => {
                    let message = format!(
                        "column {} is in `{}`, but this cell is in `{}`",
                        self.label,
                        unit.code(),
                        sign.symbol()
                    );
                    return problem(message, "correct the unit, or the cells or their format");
                }
                (Some(other), _) if other == sign => {}
                (None, _) if sign == Sign::Degree || *value == 0.0 => {}
                // A workbook stores 15 % as 0.15, in whatever format.
                (None, _) if is_share && cell.starts_with(EXACT) => *value *= 100.0,
                _ => {
                    let message = format!(
                        "column {} has cells in `{}`, but this is not one",
                        self.label,
                        sign.symbol()
                    );
                    return problem(message, "write all its cells alike, in one format");
                }
            }
        }
        Ok(Self {
            unit: Some(own),
            ..self
        })
    }
}

/// In a single column, an empty row may be a missing value, which would move all the others.
fn gap(rows: &[u32]) -> Option<Problem> {
    let step = rows
        .windows(2)
        .map(|pair| pair[1].abs_diff(pair[0]))
        .min()?;
    let before = rows
        .windows(2)
        .find(|pair| pair[1].abs_diff(pair[0]) > step)?[0];
    let message = "this row has no value, and the values around it are taken as neighbours";
    Some(Problem::new(message, "fill in the value, or remove the row").in_row(before + 1))
}
