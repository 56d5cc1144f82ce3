//! Gives a column its unit. The spec, the header, the cells and their formats may each state one,
//! and must agree.

use super::appearance::Format;
use super::heading::Stated;
use super::number::{self, STORED_MARK, UnitSign};
use super::problem::Problem;
use super::request::ColumnRequest;
use super::spelling::{self, is_one};
use super::table::Table;
use crate::phrase::{Phrase, phrase};
use crate::units::Unit;

/// Two spellings of one unit differ in their scales by less than this share, which is rounding.
const SAME_SCALE: f64 = 1e-9;

pub struct Column {
    /// Its name or number.
    pub label: Phrase,
    pub unit: Option<Unit>,
    /// As written, in its unit.
    pub values: Vec<f64>,
}

/// Where the numbers of a column come from.
pub struct ColumnSource<'a> {
    pub table: &'a Table<'a>,
    /// Counted from 0.
    pub column: usize,
    /// The rising numbers of the rows that hold a point.
    pub rows: &'a [u32],
    pub request: ColumnRequest<'a>,
}

impl ColumnSource<'_> {
    /// The column of these values, one for each of the rows.
    pub fn with_values(
        &self,
        mut values: Vec<f64>,
        warnings: &mut Vec<Problem>,
    ) -> Result<Column, Problem> {
        let sign = self.first_sign();
        let mut unit = match self.given_unit()? {
            Some(given) => {
                self.check_against_header(given, warnings)?;
                Some(given)
            }
            None => self.unit_in_header(sign)?,
        };
        self.check_formats(unit, warnings)?;

        if let Some(sign) = sign {
            self.bring_to_sign(sign, unit, &mut values)?;
            unit = Some(Unit::known(sign.symbol()));
        }
        Ok(Column {
            label: self.label(),
            unit,
            values,
        })
    }

    fn label(&self) -> Phrase {
        self.table.label(self.column)
    }

    fn stated(&self) -> &Stated {
        let heading = self.table.heading(self.column);
        heading.map_or(&Stated::Nothing, |heading| &heading.unit)
    }

    /// The cells that hold the values.
    fn cells(&self) -> impl Iterator<Item = &str> {
        let rows = self.table.body();
        rows.filter(|row| self.rows.binary_search(&row.number).is_ok())
            .map(|row| row.cell(self.column))
    }

    /// The `°` or `%` of the first value that has one.
    fn first_sign(&self) -> Option<UnitSign> {
        // Few cells have a sign, so that is tested before the row is looked up.
        self.table.body().find_map(|row| {
            let sign = number::unit_sign(row.cell(self.column))?;
            let holds_a_point = self.rows.binary_search(&row.number).is_ok();
            holds_a_point.then_some(sign)
        })
    }

    /// The unit that the spec gives, which may be spelt as in a header.
    fn given_unit(&self) -> Result<Option<Unit>, Problem> {
        let Some(text) = self.request.unit else {
            return Ok(None);
        };
        let error = match Unit::parse(text) {
            Ok(unit) => return Ok(Some(unit)),
            Err(error) => error,
        };
        if let Some(unit) = spelling::unit(text) {
            return Ok(Some(unit));
        }
        Err(Problem::new(error.message(), error.hint()).of_field(self.request.unit_field))
    }

    fn check_against_header(
        &self,
        given: Unit,
        warnings: &mut Vec<Problem>,
    ) -> Result<(), Problem> {
        let field = self.request.unit_field;
        match *self.stated() {
            Stated::Certain(stated) if !is_same(given, stated) && !is_one(stated) => {
                let message = phrase!(
                    "column {label} is in `{stated}`, but `{field}` says `{given}`",
                    label = self.label(),
                    stated = stated.code(),
                    field,
                    given = given.code(),
                );
                let hint = phrase!("remove `{field}`, or correct the header", field);
                return Err(Problem::new(message, hint).of_field(field));
            }
            Stated::Likely(stated) if !is_same(given, stated) => {
                let message = phrase!(
                    "the header of column {label} seems to say `{stated}`, but it is read in \
                     `{given}`",
                    label = self.label(),
                    stated = stated.code(),
                    given = given.code(),
                );
                let hint = phrase!("if the header is right, remove `{field}`", field);
                warnings.push(Problem::new(message, hint));
            }
            _ => {}
        }
        Ok(())
    }

    /// Brackets that hold no known unit are an error, unless the cells have a sign.
    fn unit_in_header(&self, sign: Option<UnitSign>) -> Result<Option<Unit>, Problem> {
        match self.stated() {
            Stated::Certain(unit) | Stated::Likely(unit) => Ok(Some(*unit)),
            Stated::Unknown(text) if sign.is_none() => {
                let message = phrase!(
                    "`{text}` in the header of column {label} is no known unit",
                    text,
                    label = self.label(),
                );
                let field = self.request.unit_field;
                let hint = phrase!("give the unit with `{field}`", field);
                Err(Problem::new(message, hint))
            }
            Stated::Unknown(_) | Stated::Nothing => Ok(None),
        }
    }

    /// What a workbook shows must not contradict what is read.
    fn check_formats(
        &self,
        unit: Option<Unit>,
        warnings: &mut Vec<Problem>,
    ) -> Result<(), Problem> {
        let mut first_scaled_row = None;
        for &row in self.rows {
            match (self.table.appearance.formats.get(&(row, self.column)), unit) {
                (Some(&Format::Unit(shown)), Some(unit)) if contradicts(shown, unit) => {
                    let message = phrase!(
                        "column {label} is in `{unit}`, but this cell shows `{shown}`",
                        label = self.label(),
                        unit = unit.code(),
                        shown = shown.code(),
                    );
                    let hint = "correct the unit, or the format of the cells";
                    return Err(Problem::new(message, hint).in_row(row));
                }
                (Some(Format::Scaled), _) => first_scaled_row = first_scaled_row.or(Some(row)),
                _ => {}
            }
        }

        if let Some(row) = first_scaled_row {
            let message = phrase!(
                "column {label} shows its numbers in thousands or millions, but they are read in \
                 full",
                label = self.label(),
            );
            let hint = "remove the comma that ends their format, and check the unit against what \
                then shows";
            warnings.push(Problem::new(message, hint).in_row(row));
        }
        Ok(())
    }

    /// Brings all values into the unit of the `°` or `%` that some cells have. `unit` is the one
    /// that the spec or the header states.
    fn bring_to_sign(
        &self,
        sign: UnitSign,
        unit: Option<Unit>,
        values: &mut [f64],
    ) -> Result<(), Problem> {
        // Percentages are plain numbers, so they need no unit of their own.
        let is_share = sign == UnitSign::Percent && unit.is_none_or(is_one);
        let unit_of_sign = Unit::known(sign.symbol());
        let conflict = unit.filter(|&unit| !is_share && !is_same(unit, unit_of_sign));

        for ((cell, &row), value) in self.cells().zip(self.rows).zip(values) {
            match (number::unit_sign(cell), conflict) {
                (Some(_), Some(unit)) => {
                    return Err(self.sign_against_unit(sign, unit).in_row(row));
                }
                (Some(own), None) if own == sign => {}
                // A bare number among degrees is in degrees, and zero is the same in any unit.
                (None, _) if sign == UnitSign::Degree || *value == 0.0 => {}
                // A workbook stores 15 % as 0.15, in whatever format.
                (None, _) if is_share && cell.starts_with(STORED_MARK) => *value *= 100.0,
                _ => return Err(self.missing_sign(sign).in_row(row)),
            }
        }
        Ok(())
    }

    fn sign_against_unit(&self, sign: UnitSign, unit: Unit) -> Problem {
        let message = phrase!(
            "column {label} is in `{unit}`, but this cell is in `{sign}`",
            label = self.label(),
            unit = unit.code(),
            sign = sign.symbol(),
        );
        Problem::new(message, "correct the unit, or the cells or their format")
    }

    fn missing_sign(&self, sign: UnitSign) -> Problem {
        let message = phrase!(
            "column {label} has cells in `{sign}`, but this is not one",
            label = self.label(),
            sign = sign.symbol(),
        );
        Problem::new(message, "write all its cells alike, in one format")
    }
}

fn is_same(a: Unit, b: Unit) -> bool {
    a.dimension().same_base(b.dimension()) && (a.scale() / b.scale() - 1.0).abs() < SAME_SCALE
}

/// Whether a cell that shows one unit cannot be read in another.
fn contradicts(shown: Unit, read: Unit) -> bool {
    // Plain numbers may be asked for, to give them their unit in a formula.
    let is_stripped = is_one(read) && !shown.dimension().is_plain();
    !is_stripped && !is_same(shown, read)
}
