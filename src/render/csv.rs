//! Data files to CSV.

use std::ops::Range;

use super::numbers::short;
use super::text::as_spelled;
use crate::numeric::{denoised, peak};
use crate::report::{Data, DataColumn, DataFile, Shown};
use crate::units::{Digits, Number, Quantity};

/// So many digits keep all that is known, and drop the noise of a unit conversion.
const DIGITS: i32 = 10;

/// The sizes that are written without a power of ten.
const PLAIN_SIZES: Range<f64> = 1e-4..1e9;

/// Noise is judged beside this share of a column's largest value, since a file shows far smaller
/// values than a printed table does.
const NOISE_SCALE: f64 = 1e-3;

pub fn write(file: &DataFile) -> Vec<u8> {
    let columns: Vec<Vec<String>> = file.columns.iter().map(cells).collect();

    // Writing rows of one length into memory cannot fail.
    let mut writer = csv::Writer::from_writer(Vec::new());
    _ = writer.write_record(file.columns.iter().map(header));
    for row in 0..file.rows() {
        let record = columns
            .iter()
            .map(|cells| cells.get(row).map_or("", String::as_str));
        _ = writer.write_record(record);
    }
    writer.into_inner().unwrap_or_default()
}

/// As in `torque [N*m]`, which a `curve` can read back.
pub fn header(column: &DataColumn) -> String {
    let unit = match &column.data {
        Data::Numbers { shown, values } => largest(*shown, values).unit_code(),
        Data::Words(_) => String::new(),
    };
    if unit.is_empty() {
        inert(&column.name)
    } else {
        inert(&format!("{} [{unit}]", column.name))
    }
}

/// The largest size in a column, in the unit of the whole column.
fn largest(shown: Shown, values: &[Option<f64>]) -> Quantity {
    shown.of(peak(values.iter().flatten().copied()))
}

fn cells(column: &DataColumn) -> Vec<String> {
    match &column.data {
        Data::Words(words) => words.iter().map(|word| inert(&as_spelled(word))).collect(),
        Data::Numbers { shown, values } => {
            let largest = largest(*shown, values);
            let unit_scale = largest.unit_scale();
            let cell = |value: &Option<f64>| match *value {
                Some(value) => number(denoised(value, NOISE_SCALE * largest.value) / unit_scale),
                None => String::new(),
            };
            values.iter().map(cell).collect()
        }
    }
}

/// Nothing, if it is not finite.
fn number(value: f64) -> String {
    if !value.is_finite() {
        return String::new();
    }
    if !PLAIN_SIZES.contains(&value.abs()) {
        return Number::new(value, Digits::Significant(DIGITS as usize)).to_string();
    }

    let magnitude = libm::log10(value.abs()).floor() as i32;
    let decimals = (DIGITS - 1 - magnitude).max(1);
    short(value, decimals as usize)
}

/// Text that no spreadsheet takes for a formula.
fn inert(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}
