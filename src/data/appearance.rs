//! Where a sheet shows something other than what it stores.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::number::{self, UnitSign};
use super::spelling::{is_one, unit_in_cell};
use crate::units::Unit;

/// By the number of the row, and the column from 0.
pub type Formats = BTreeMap<(u32, usize), Format>;

/// It is empty for a text, which shows what it stores.
#[derive(Default)]
pub struct Appearance {
    /// Counted from 0.
    pub hidden_columns: Vec<RangeInclusive<usize>>,
    pub formats: Formats,
}

impl Appearance {
    pub fn is_hidden(&self, column: usize) -> bool {
        let mut ranges = self.hidden_columns.iter();
        ranges.any(|range| range.contains(&column))
    }
}

/// What a number format adds to a cell.
#[derive(Clone, Copy)]
pub enum Format {
    Sign(UnitSign),
    /// A unit that is only printed after the number, as in `0" kN"`.
    Unit(Unit),
    /// The number is shown in thousands or millions, as in `0.0,`.
    Scaled,
}

impl Format {
    /// Absent if the code only sets the digits.
    pub fn parse(code: &str) -> Option<Self> {
        // The first section of a code is that for positive numbers.
        let section = code.split(';').next()?;
        if is_percentage(section) {
            return Some(Self::Sign(UnitSign::Percent));
        }
        if number::unit_sign(section.trim_end_matches(['"', ' '])) == Some(UnitSign::Degree) {
            return Some(Self::Sign(UnitSign::Degree));
        }

        let last_digit = section.rfind(['0', '#'])?;
        let suffix = &section[last_digit + 1..];
        if suffix.starts_with(',') {
            return Some(Self::Scaled);
        }

        let is_literal = suffix.starts_with(['"', '\\', ' ']);
        if !is_literal {
            return None;
        }
        let unit = unit_in_cell(suffix.replace(['"', '\\'], "").trim())?;
        (!is_one(unit)).then_some(Self::Unit(unit))
    }
}

/// A `%` multiplies what is shown by 100, unless it is quoted or escaped.
fn is_percentage(section: &str) -> bool {
    let unquoted: String = section.split('"').step_by(2).collect();
    let unescaped = unquoted.replace("\\%", "").replace("_%", "");
    unescaped.contains('%')
}
