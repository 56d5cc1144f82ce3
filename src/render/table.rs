//! Tables as they are set on paper: each column gets its unit, and each number its digits.

use std::ops::Range;

use super::text::{Piece, on_paper, pieces};
use crate::numeric::{denoised, peak};
use crate::report::{Cell, Column, Content, Table, unit_of};
use crate::units::{Digits, Number, Quantity};

/// Rounding may leave 1000 as 999.999…. Enlarged by this share, it has the magnitude of 1000.
const MAGNITUDE_NUDGE: f64 = 1e-9;

/// A value that misses a short decimal by this share does so only through a unit conversion.
const CONVERSION_NOISE: f64 = 1e-11;

/// A column of short decimals, such as 12.5 and 1250.25, is shown exactly if its largest value
/// needs no more than this many places after its first digit.
const EXACT_PLACES: i32 = 6;
/// A single value gets fewer, since it is more likely to be short by chance.
const EXACT_PLACES_OF_ONE_VALUE: i32 = 4;
const MOST_DECIMALS: i32 = 7;

/// The places after its first digit that a rounded result has.
const RESULT_PLACES: i32 = 3;

/// Outside these powers of ten, common decimals would give long rows of zeros.
const PLAIN_MAGNITUDES: Range<i32> = -3..7;

/// With the decimals of the largest value, one that is this many times smaller may keep only two
/// digits: beside 1000, 19.6 shows as 20.
const DWARFED: f64 = 50.0;

/// A column that is typeset: its unit is chosen, and its numbers are rounded.
#[derive(Debug, Clone)]
pub struct SetColumn {
    pub heading: Vec<Piece>,
    /// It may be empty.
    pub unit: String,
    pub cells: Vec<SetCell>,
    /// Whether it takes the width that the others leave.
    pub is_wide: bool,
}

#[derive(Debug, Clone)]
pub enum SetCell {
    Text(Vec<Piece>),
    Number { number: Number, mark: &'static str },
    Verdict(bool),
}

/// The columns from left to right, after any folding.
pub fn columns(table: &Table) -> Vec<SetColumn> {
    let columns: Vec<SetColumn> = table.columns.iter().map(set_column).collect();
    match table.folds {
        Some(parts) => folded(&columns, parts),
        None => columns,
    }
}

pub fn row_count(columns: &[SetColumn]) -> usize {
    let lengths = columns.iter().map(|column| column.cells.len());
    lengths.max().unwrap_or(0)
}

/// The rows cut into parts of one height, each with all the columns.
fn folded(columns: &[SetColumn], parts: usize) -> Vec<SetColumn> {
    let rows = row_count(columns);
    let height = rows.div_ceil(parts).max(1);

    let mut side_by_side = Vec::new();
    for first_row in (0..rows).step_by(height) {
        for column in columns {
            let cells = column.cells.iter().skip(first_row).take(height);
            side_by_side.push(SetColumn {
                heading: column.heading.clone(),
                unit: column.unit.clone(),
                cells: cells.cloned().collect(),
                is_wide: column.is_wide,
            });
        }
    }
    side_by_side
}

fn set_column(column: &Column) -> SetColumn {
    let (unit, cells) = match &column.content {
        Content::Cells { unit, cells } => (on_paper(unit), cells.iter().map(set_cell).collect()),
        Content::Numbers { shown, values } => {
            let largest = shown.of(peak(values.iter().flatten().copied()));
            (on_paper(&unit_of(largest)), set_numbers(values, largest))
        }
        Content::Fixed {
            unit_sample,
            decimals,
            values,
        } => {
            let digits = Digits::Decimals(*decimals);
            let cell = |&value| set_cell(&Cell::rounded(unit_sample.with(value), digits));
            (
                on_paper(&unit_of(*unit_sample)),
                values.iter().map(cell).collect(),
            )
        }
    };
    SetColumn {
        heading: pieces(&column.heading),
        unit,
        cells,
        is_wide: column.is_wide,
    }
}

fn set_cell(cell: &Cell) -> SetCell {
    match *cell {
        Cell::Text(ref text) => SetCell::Text(pieces(text)),
        Cell::Number {
            quantity,
            digits,
            mark,
        } => SetCell::Number {
            number: quantity.number(digits),
            mark,
        },
        Cell::Verdict(passed) => SetCell::Verdict(passed),
    }
}

/// The cells of SI values, in the unit of the largest and with common digits.
fn set_numbers(values: &[Option<f64>], largest: Quantity) -> Vec<SetCell> {
    let unit_scale = largest.unit_scale();
    let in_unit = |value: f64| denoised(value, largest.value) / unit_scale;

    let present: Vec<f64> = values.iter().flatten().copied().map(in_unit).collect();
    let digits = common_digits(&present);
    let cell = |value: &Option<f64>| match *value {
        Some(value) => SetCell::Number {
            number: Number::new(in_unit(value), digits),
            mark: "",
        },
        None => set_cell(&Cell::dash()),
    };
    values.iter().map(cell).collect()
}

/// The decimals that show all values exactly if they are short, or else the largest to four digits.
fn common_digits(values: &[f64]) -> Digits {
    let largest = peak(values.iter().copied());
    if largest == 0.0 {
        return Digits::Decimals(0);
    }
    let magnitude = libm::log10(largest * (1.0 + MAGNITUDE_NUDGE)).floor() as i32;

    let exact_places = if values.len() > 1 {
        EXACT_PLACES
    } else {
        EXACT_PLACES_OF_ONE_VALUE
    };
    for decimals in 0..=(exact_places - magnitude).min(MOST_DECIMALS) {
        if values.iter().all(|&value| is_exact(value, decimals)) {
            return Digits::Decimals(decimals as usize);
        }
    }

    // Values of very different sizes each need their own digits.
    let is_dwarfed = |value: &&f64| **value != 0.0 && value.abs() < largest / DWARFED;
    let half_are_dwarfed = 2 * values.iter().filter(is_dwarfed).count() >= values.len();
    if half_are_dwarfed || !PLAIN_MAGNITUDES.contains(&magnitude) {
        return Digits::RESULT;
    }
    Digits::Decimals((RESULT_PLACES - magnitude).max(0) as usize)
}

/// Whether this many decimals lose nothing of the value.
fn is_exact(value: f64, decimals: i32) -> bool {
    let shifted = value * libm::exp10(decimals.into());
    (shifted - shifted.round()).abs() <= CONVERSION_NOISE * shifted.abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_has_the_digits_that_its_values_need() {
        assert_eq!(common_digits(&[0.5, 12.25]), Digits::Decimals(2));
        assert_eq!(common_digits(&[10.0 / 3.0, 12.25]), Digits::Decimals(2));
        assert_eq!(common_digits(&[1000.0 / 3.0, 12.25]), Digits::Decimals(1));
        assert_eq!(common_digits(&[1000.0 / 3.0, 0.25]), Digits::RESULT);
    }
}
