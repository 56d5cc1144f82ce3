//! What a `curve` says about how its file is to be read.

use std::ops::Range;

use super::declaration::{CurveBlock, DecimalMark};
use crate::data::{Request, Selector};
use crate::diagnostic::{Fallible, Topic};
use crate::eval::Value;
use crate::eval::kind::Input;
use crate::phrase::phrase;
use crate::units::Quantity;

/// The numbers that a column or a sheet may have. No table comes near the upper end.
const SELECTOR_NUMBERS: Range<f64> = 1.0..1e6;

pub fn of(block: CurveBlock) -> Fallible<Request> {
    let row_number = |row: usize| u32::try_from(row).unwrap_or(u32::MAX);
    Ok(Request {
        separator: separator(block)?,
        x: selector(block.x_column)?,
        y: selector(block.y_column)?,
        sheet: selector(block.sheet)?,
        x_unit: block.x_unit().map(String::from),
        y_unit: block.y_unit().map(String::from),
        encoding: block.encoding().map(String::from),
        decimal: block.decimal().map(|mark| match mark {
            DecimalMark::Point => '.',
            DecimalMark::Comma => ',',
        }),
        first_row: block.first_row().map(row_number),
        last_row: block.last_row().map(row_number),
        is_evenly_spaced: block.repeats_first.is_given(),
    })
}

fn separator(block: CurveBlock) -> Fallible<Option<char>> {
    let separator = match block.separator() {
        None => return Ok(None),
        Some("tab") => '\t',
        Some("space") => ' ',
        Some(text) => text.parse().map_err(|_| {
            let hint = "write `\";\"`, `\",\"`, `\"tab\"` or `\"space\"`";
            block
                .separator
                .error("a separator is one character")
                .hint(hint)
        })?,
    };
    Ok(Some(separator))
}

fn selector(input: Input) -> Fallible<Option<Selector>> {
    match input.value() {
        None => Ok(None),
        Some(Value::Text(name)) => Ok(Some(Selector::Name(name.to_string()))),
        Some(&Value::Number(number)) if is_selector_number(number) => {
            Ok(Some(Selector::Number(number.value as usize)))
        }
        Some(other) => {
            let message = phrase!(
                "expected a name in quotes or a number from 1, found {other}",
                other
            );
            let error = input.error(message).hint("columns and sheets count from 1");
            Err(error.about(Topic::Mismatch).into())
        }
    }
}

fn is_selector_number(number: Quantity) -> bool {
    number.dimension.is_plain()
        && SELECTOR_NUMBERS.contains(&number.value)
        && number.value.fract() == 0.0
}
