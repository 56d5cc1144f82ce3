//! Reads the numbers of the chosen columns. No row is dropped or guessed at silently.

use super::decimal;
use super::grid::Row;
use super::number::{self, UNCALCULATED, is_missing, is_number};
use super::problem::Problem;
use super::records::{Separator, comment};
use super::selection::Selection;
use super::spelling;
use super::table::{Table, has_numbers_in};
use crate::phrase::{counted, phrase};

/// The most characters of a bad cell that a message quotes, so that it stays on one line.
const LONGEST_QUOTE: usize = 40;

/// Numbers as they are written, each in the unit of its column.
#[derive(Default)]
pub struct Points {
    /// Empty if the table has a single column.
    pub angles: Vec<f64>,
    pub values: Vec<f64>,
    /// The row of the file that each point comes from.
    pub rows: Vec<u32>,
}

pub fn read(
    table: &Table,
    selection: Selection,
    warnings: &mut Vec<Problem>,
) -> Result<Points, Problem> {
    let wanted = selection.columns();
    let decimal = decimal::mark(table, &wanted)?;
    let number_in = |row: Row, column: usize| {
        number::parse(row.cell(column), decimal)
            .ok_or_else(|| bad_cell(table, row, column, decimal).in_row(row.number))
    };

    // In a single column, text after the numbers cannot be told from a bad value.
    let footer = selection.angles.and_then(|_| footer_start(table));
    warnings.extend(footer.map(footer_warning));
    let is_above_footer = |row: &Row| footer.is_none_or(|footer| row.number < footer);

    let mut points = Points::default();
    let mut first_commented_point = None;
    for row in table.body().take_while(is_above_footer) {
        if wanted.iter().all(|&column| row.cell(column).is_empty()) {
            continue;
        }
        if is_comment(row, table.layout.separator) {
            if first_commented_point.is_none() && has_numbers_in(row, &wanted) {
                first_commented_point = Some(row);
            }
            continue;
        }

        if let Some(column) = selection.angles {
            points.angles.push(number_in(row, column)?);
        }
        points.values.push(number_in(row, selection.values)?);
        check_width(table, row)?;
        points.rows.push(row.number);
    }

    warnings.extend(first_commented_point.map(commented_point_warning));
    Ok(points)
}

/// The number of the first of the rows of mere text that end the table.
fn footer_start(table: &Table) -> Option<u32> {
    let may_be_data = |cell: &str| cell.contains(|c: char| c.is_ascii_digit()) || is_missing(cell);
    let upwards = table.body().rev();
    let footer = upwards.take_while(|row| !row.cells().any(may_be_data));
    footer.last().map(|row| row.number)
}

fn footer_warning(row: u32) -> Problem {
    let message = "the text after the last row of numbers is left out";
    Problem::new(message, "start it with `#`, or give `last_row`").in_row(row)
}

fn is_comment(row: Row, separator: Separator) -> bool {
    let first = row.cell(0);

    // On a sheet, only `#` marks a comment.
    let may_have_mark = first.starts_with('#') || separator != Separator::None;
    if !may_have_mark || comment(first).is_none() {
        return false;
    }

    // A column that is too narrow shows its number as `#####`.
    let is_only_hashes = first.starts_with("###") && first.chars().all(|c| c == '#');
    let is_overflow = is_only_hashes && is_number(row.cell(1));
    !is_overflow
}

fn commented_point_warning(row: Row) -> Problem {
    let message = phrase!(
        "this row is left out, because `{cell}` starts like a comment",
        cell = row.cell(0)
    );
    let hint = "change that cell if the row is a point, or else remove the row";
    Problem::new(message, hint).in_row(row.number)
}

/// Why a cell cannot be read as a number.
fn bad_cell(table: &Table, row: Row, column: usize, decimal: char) -> Problem {
    let printable = row.cell(column).chars().filter(|c| !c.is_control());
    let cell: String = printable.take(LONGEST_QUOTE).collect();
    let label = table.label(column);
    let usual_hint =
        "mend it, or start the line with `#`; `first_row` and `last_row` limit what is read";

    if cell == UNCALCULATED {
        return Problem::uncalculated(label);
    }
    if cell.is_empty() {
        return Problem::new(phrase!("column {label} has no value", label), usual_hint);
    }
    if is_number(&cell) {
        let message = phrase!(
            "`{cell}` in column {label} is no number if the decimal mark is `{decimal}`",
            cell,
            label,
            decimal,
        );
        let hint = "use one decimal mark throughout, or give it with `decimal`";
        return Problem::new(message, hint);
    }

    let is_before_all_numbers = matches!(table.layout.numeric[..], [only] if column < only);
    if is_before_all_numbers {
        let message = phrase!(
            "`{cell}` in column {label} is not a number, so it is no angle",
            cell,
            label
        );
        let hint = "write the angles as numbers, with their unit in the header; if the values are \
            evenly spaced, say so with `repeats_first`";
        return Problem::new(message, hint);
    }

    let message = phrase!("`{cell}` in column {label} is not a number", cell, label);
    Problem::new(message, usual_hint)
}

/// Rejects a row whose cells may have slipped into other columns. That happens where the separator
/// can also stand inside a number, as in `30,12,5` or `30 1 250`, or where tabs pad the cells.
fn check_width(table: &Table, row: Row) -> Result<(), Problem> {
    let layout = &table.layout;
    let names = table.headings.len();
    let has_header = names > 0;
    let has_commas = layout.separator == Separator::COMMA;
    let has_spaces = layout.separator.is_spaces();
    let is_padded_with_tabs =
        has_header && layout.separator == Separator::TAB && row.cells().any(str::is_empty);
    if !has_commas && !has_spaces && !is_padded_with_tabs {
        return Ok(());
    }

    // Decimal commas or padding may widen all rows alike, and then only the header is right.
    let may_have_decimal_commas = has_commas && table.request.decimal.is_none();
    let expected = if is_padded_with_tabs || (has_header && may_have_decimal_commas) {
        names
    } else {
        table.column_count()
    };

    // A remark may follow the last cell. A number may not, nor a unit between spaces: `30 12 kN`.
    let is_value = |cell: &str| is_number(cell) || (has_spaces && spelling::unit(cell).is_some());
    let mut surplus = (expected..row.width).map(|column| row.cell(column));
    let is_long = surplus.find(|cell| !cell.is_empty()).is_some_and(is_value);

    // Without a header, `60,13` among rows like `30,12,5` suggests that 12,5 is one number.
    let ends_in_number = layout
        .numeric
        .last()
        .is_some_and(|last| last + 1 == expected);
    let must_be_full = has_spaces || (has_commas && !has_header && ends_in_number);
    let is_short = must_be_full && row.width < expected;

    if is_long || is_short {
        return Err(wrong_width(row, expected, layout.separator));
    }
    Ok(())
}

fn wrong_width(row: Row, expected: usize, separator: Separator) -> Problem {
    let cells = counted(row.width, "cell");
    let message = phrase!(
        "it has {cells} where {expected} are expected",
        cells,
        expected
    );
    let hint = if separator == Separator::COMMA {
        "commas cannot both separate cells and stand in numbers; save it with semicolons, or, if \
         the header is only short, give `decimal = \".\"`"
    } else {
        "fill every cell, and leave no space inside a number; or save it with tabs or semicolons"
    };
    Problem::new(message, hint).in_row(row.number)
}
