//! Where a sheet shows something other than what it stores.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::heading;
use super::number::{self, Sign};
use crate::units::Unit;

#[derive(Default)]
pub struct Display {
    /// The hidden columns, counted from 0.
    pub hidden: Vec<RangeInclusive<usize>>,
    /// By the number of the row, and the column from 0.
    pub formats: BTreeMap<(u32, usize), Format>,
}

/// What a number format adds to a cell.
#[derive(Clone, Copy)]
pub enum Format {
    Sign(Sign),
    /// A unit that is only printed after the number, as in `0" kN"`.
    Unit(Unit),
    /// The number is shown in thousands or millions, as in `0.0,`.
    Scaled,
}

impl Format {
    pub fn parse(code: &str) -> Option<Self> {
        let positive = code.split(';').next()?;
        let unquoted: String = positive.split('"').step_by(2).collect();
        // A `%` multiplies what is shown by 100, unless it is quoted or escaped.
        if unquoted.replace("\\%", "").replace("_%", "").contains('%') {
            return Some(Self::Sign(Sign::Percent));
        }
        if number::sign(positive.trim_end_matches(['"', ' '])) == Some(Sign::Degree) {
            return Some(Self::Sign(Sign::Degree));
        }

        let last_digit = positive.rfind(['0', '#'])?;
        let suffix = &positive[last_digit + 1..];
        if suffix.starts_with(',') {
            return Some(Self::Scaled);
        }
        let printed = suffix
            .starts_with(['"', '\\', ' '])
            .then(|| suffix.replace(['"', '\\'], ""))?;
        heading::unit_cell(printed.trim())
            .filter(|&unit| unit != Unit::default())
            .map(Self::Unit)
    }
}
