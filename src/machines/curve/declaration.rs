//! The fields of a `curve`.

use std::f64::consts::TAU;

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::{Custom, Text, View, choice, kind};
use crate::eval::schema::{Field, Period};
use crate::eval::{Block, Signal, Value};
use crate::limits;
use crate::machines::checks::exclusive;
use crate::numeric::Interpolation;
use crate::phrase::phrase;
use crate::units::measure::ANGLE;

/// What a field takes that names a column or a sheet.
const SELECTOR: &str = "a name in quotes, or a number from 1";

choice! {
    pub enum DecimalMark {
        Point = ".",
        Comma = ",",
    }
}

choice! {
    pub enum InterpolationChoice {
        Linear = "linear",
        Spline = "spline",
        Hold = "hold",
    }
}

kind! {
    name: "curve",
    summary: "A periodic function of the shaft angle, from a table in a file, from two lists or \
        from a function",
    check: check_curve,
    fields: CurveBlock {
        file: Option<Text> =
            Field::plain("File of the table. Text or .xlsx, with its path from the spec's folder"),
        x_column: Option<Custom> = Field::custom(
            SELECTOR,
            "Column of the angles. By default the one in the unit of an angle, or else the first",
        ),
        y_column: Option<Custom> =
            Field::custom(SELECTOR, "Column of the values. By default the one beside the angles"),
        x_unit: Option<Text> =
            Field::plain("Unit of the angles. Needed where the header gives none"),
        y_unit: Option<Text> = Field::plain(
            "Unit of the values. Needed where the header gives none; \"1\" for plain numbers",
        ),
        sheet: Option<Custom> =
            Field::custom(SELECTOR, "Sheet of the workbook. Needed where several hold numbers"),
        separator: Option<Text> = Field::plain(
            "What separates the cells. One character, \"tab\" or \"space\"; found out by default",
        ),
        encoding: Option<Text> =
            Field::plain("Encoding of the text. Such as \"windows-1251\"; found out by default"),
        decimal: Option<DecimalMark> = Field::plain("Decimal mark. Found out by default"),
        first_row: Option<usize> = Field::plain(
            "First row that is read. It counts the file's lines from 1, and may be the header",
        )
        .at_least(1.0),
        last_row: Option<usize> = Field::plain("Last row that is read").at_least(1.0),
        x: Option<Vec<f64>> = Field::quantity("", ANGLE, "Angles. With `y`, in place of a file"),
        y: Option<Custom> = Field::custom(
            "a list of numbers with one unit, or a function of the angle",
            "Values. Without `x`, those of a list are evenly spaced",
        )
        .period(period_of_function),
        repeats_first: Option<bool> = Field::plain(
            "Whether the last value starts the next period. Only for evenly spaced values; found \
             out by default",
        ),
        period: f64 = Field::quantity("", ANGLE, "Period")
            .at_least(TAU / 3600.0)
            .at_most(limits::PERIOD_REVOLUTIONS * TAU)
            .default(TAU),
        interpolation: InterpolationChoice = Field::plain(
            "Interpolation. A spline is the periodic cubic one, and `hold` is constant until the \
             next point",
        )
        .default_choice(InterpolationChoice::Linear.word()),
    },
}

impl<'a> CurveBlock<'a> {
    /// The curve in `y`, if that holds a function or another curve. Absent for a list.
    pub fn y_as_curve(self) -> Option<&'a Signal> {
        match self.y()? {
            Value::Curve(signal) => Some(signal),
            _ => None,
        }
    }
}

impl From<InterpolationChoice> for Interpolation {
    fn from(choice: InterpolationChoice) -> Self {
        match choice {
            InterpolationChoice::Linear => Self::Linear,
            InterpolationChoice::Spline => Self::Spline,
            InterpolationChoice::Hold => Self::Hold,
        }
    }
}

/// The angle over which a function in `y` becomes a curve.
fn period_of_function(block: &Block) -> Period {
    let period = CurveBlock::new(block).period;
    match period.number() {
        Some(angle) if period.is_given() => Period::Chosen(angle),
        _ => Period::TURN,
    }
}

fn check_curve(curve: CurveBlock) -> Fallible<()> {
    exclusive(curve.file, curve.y)?;
    exclusive(curve.file, curve.x)?;
    if curve.file.is_given() {
        return Ok(());
    }

    if !curve.y.is_given() {
        let message = phrase!("`{name}` needs `file`, or `x` and `y`", name = curve.name);
        let hint = "add `file = \"data.csv\"`, or `x = [0, 90, 180] deg` and `y = [0, 40, 10] N*m`";
        return Err(Diagnostic::error(curve.span, message).hint(hint).into());
    }
    if curve.y_as_curve().is_some() {
        exclusive(curve.y, curve.x)?;
    }
    refuse_file_fields(curve)
}

/// Rejects the fields that say how to read a file, in a curve that has none.
fn refuse_file_fields(curve: CurveBlock) -> Fallible<()> {
    let file_fields = [
        curve.encoding,
        curve.x_column,
        curve.y_column,
        curve.sheet,
        curve.separator,
        curve.decimal,
        curve.first_row,
        curve.last_row,
        curve.x_unit,
        curve.y_unit,
    ];
    let Some(input) = file_fields.into_iter().find(|input| input.is_given()) else {
        return Ok(());
    };

    let message = phrase!("`{field}` is for a curve from a file", field = input.name());
    let hint = "remove it; a list takes its unit after the bracket";
    Err(input.error(message).hint(hint).into())
}
