//! Tables to CSV.

use crate::report::{DataFile, Datum};
use crate::units::{Digits, Number};

pub fn write(file: &DataFile) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let rows = file
        .columns
        .iter()
        .map(|(_, cells)| cells.len())
        .max()
        .unwrap_or(0);
    let cell = |datum: Option<&Datum>| match datum {
        Some(Datum::Number(value)) if value.is_finite() => number(*value),
        Some(Datum::Text(text)) => inert(text),
        _ => String::new(),
    };
    // Rows of one length into memory cannot fail.
    _ = writer.write_record(file.columns.iter().map(|(header, _)| inert(header)));
    for row in 0..rows {
        _ = writer.write_record(file.columns.iter().map(|(_, cells)| cell(cells.get(row))));
    }
    writer.into_inner().unwrap_or_default()
}

/// Ten digits keep all that is known, and drop the noise of a unit conversion.
fn number(value: f64) -> String {
    if (1e-4..1e9).contains(&value.abs()) {
        super::short(
            value,
            (9 - libm::log10(value.abs()).floor() as i32).max(1) as usize,
        )
    } else {
        Number::new(value, Digits::Significant(10)).to_string()
    }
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
