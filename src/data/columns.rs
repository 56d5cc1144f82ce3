//! Reads the angles and the values of a curve out of a file, and tells what was left to a guess.

use super::column::{Column, ColumnSource};
use super::heading::Stated;
use super::number::is_number;
use super::problem::Problem;
use super::request::Request;
use super::table::Table;
use super::{delimited, points, selection, text, workbook};
use crate::phrase::phrase;

/// How a zip archive starts, and so an .xlsx workbook.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// How the container of an .xls workbook starts, in which an encrypted .xlsx is also kept.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

pub struct Columns {
    /// The angles. Absent if the table has a single column.
    pub x: Option<Column>,
    /// The values.
    pub y: Column,
    /// The row of the file that each point comes from.
    pub rows: Vec<u32>,
    pub warnings: Vec<Problem>,
}

/// The content of a file tells its format, whatever its name.
pub fn read(bytes: &[u8], request: &Request) -> Result<Columns, Problem> {
    if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        return Err(Problem::new(
            "this is an old or a password-protected workbook",
            "save it as .xlsx without a password, or as .csv",
        ));
    }

    if bytes.starts_with(ZIP_SIGNATURE) {
        let sheet = workbook::read(bytes, request)?;
        let table = Table::of_sheet(&sheet.grid, sheet.appearance, request)?;
        return columns_of(table, Vec::new());
    }

    let text = text::decode_as(bytes, request.encoding.as_deref())?;
    let split = delimited::read(&text, request)?;
    let table = Table::of_text(&split.grid, split.separator, &split.head, request)?;
    columns_of(table, Vec::from_iter(split.warning))
}

fn columns_of(mut table: Table, mut warnings: Vec<Problem>) -> Result<Columns, Problem> {
    let selection = selection::select(&table, &mut warnings)?;
    table.extend_upwards(&selection.columns());
    let points = points::read(&table, selection, &mut warnings)?;

    warnings.extend(match selection.angles {
        Some(angles) => point_taken_for_header(&table, angles, selection.values),
        None => gap_in_single_column(&points.rows),
    });
    warnings.extend(guess_among_unnamed_columns(&table));

    let source = |column, request| ColumnSource {
        table: &table,
        column,
        rows: &points.rows,
        request,
    };
    let angles = selection
        .angles
        .map(|column| source(column, table.request.angles()));
    let values = source(selection.values, table.request.values());

    let x = match angles {
        Some(angles) => Some(angles.with_values(points.angles, &mut warnings)?),
        None => None,
    };
    let y = values.with_values(points.values, &mut warnings)?;
    Ok(Columns {
        x,
        y,
        rows: points.rows,
        warnings,
    })
}

/// A first row such as `TDC,10` may be a point as well as a header.
fn point_taken_for_header(table: &Table, angles: usize, values: usize) -> Option<Problem> {
    let angle = table.heading(angles)?;
    let value = table.heading(values)?;

    let is_only_row_above = table.start == 1;
    let is_left_to_guess = table.layout.numeric.len() == 2 && table.request.y.is_none();
    let is_like_a_point = angle.unit == Stated::Nothing && is_number(&value.text);
    if !(is_only_row_above && is_left_to_guess && is_like_a_point) {
        return None;
    }

    let message = phrase!(
        "`{angle}` and `{value}` are taken for the names of the columns",
        angle = angle.text,
        value = value.text,
    );
    let hint = "if this row is a point, write its angle as a number; if not, give `y_column`";
    Some(Problem::new(message, hint).in_row(table.grid.row(0).number))
}

/// In a single column, an empty row may be a missing value, which would move all the others.
fn gap_in_single_column(rows: &[u32]) -> Option<Problem> {
    // Some programs put an empty line after every row, which is no gap.
    let step = |pair: &[u32]| pair[1].abs_diff(pair[0]);
    let usual_step = rows.windows(2).map(step).min()?;
    let around_gap = rows.windows(2).find(|pair| step(pair) > usual_step)?;

    let message = "this row has no value, and the values around it are taken as neighbours";
    let hint = "fill in the value, or remove the row";
    Some(Problem::new(message, hint).in_row(around_gap[0] + 1))
}

fn guess_among_unnamed_columns(table: &Table) -> Option<Problem> {
    let count = table.layout.numeric.len();
    let is_guess = count > 2 && table.headings.is_empty() && table.request.y.is_none();
    if !is_guess {
        return None;
    }

    let message = phrase!(
        "it has {count} columns of numbers and no header, and the second is used",
        count
    );
    let hint =
        "confirm it with `y_column = 2`; if it should have two, its numbers hold the separator";
    Some(Problem::new(message, hint))
}
