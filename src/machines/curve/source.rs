//! The raw points of a curve, from its file or its lists.

use std::path::PathBuf;

use super::declaration::CurveBlock;
use super::request;
use crate::data::{self, Column, Problem, Setting};
use crate::diagnostic::{Diagnostic, Fallible, Severity, Topic};
use crate::eval::{Context, Value};
use crate::numeric::extent;
use crate::phrase::{counted, phrase};
use crate::units::Quantity;
use crate::units::measure::ANGLE;

/// The share of the values' range by which the two ends may differ and still be one point.
const SAME_ENDS: f64 = 0.02;

/// Points in SI, in the order given.
pub struct Data {
    /// Absent if the values are evenly spaced.
    pub angles: Option<Vec<f64>>,
    pub values: Vec<f64>,
    /// A quantity in the unit of the values. Its own value does not matter.
    pub unit: Quantity,
    /// Whether the last value starts the next period, if the spec says.
    pub repeats_first: Option<bool>,
    /// The file's row of each point, or its place in the list.
    pub rows: Vec<u32>,
    pub file: Option<PathBuf>,
    pub warnings: Vec<Problem>,
}

impl Data {
    pub fn is_from_file(&self) -> bool {
        self.file.is_some()
    }

    /// Whether the values at its two ends are close enough to be one point that was measured twice.
    pub fn ends_agree(&self, first: f64, last: f64) -> bool {
        let (lowest, highest) = extent(self.values.iter().copied());
        (last - first).abs() <= SAME_ENDS * (highest - lowest)
    }

    /// A problem of its points, at the field that they come from.
    pub fn error(&self, block: CurveBlock, problem: Problem) -> Diagnostic {
        match (&self.file, problem.row) {
            (Some(file), _) => problem.in_file(file).at(block.file.span()),
            (None, Some(item)) => {
                let message = phrase!("item {item}: {fault}", item, fault = problem.message);
                block.x.error(message).hint(problem.hint)
            }
            (None, None) if block.x.is_given() => problem.at(block.x.span()),
            (None, None) => problem.at(block.y.span()),
        }
    }

    /// As [`Self::error`], for a problem that leaves the points usable.
    pub fn warning(&self, block: CurveBlock, problem: Problem) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..self.error(block, problem)
        }
    }
}

pub fn read(block: CurveBlock, context: &Context) -> Fallible<Data> {
    match block.file() {
        Some(name) => from_file(block, context, data::beside(context.folder, name)),
        None => from_lists(block),
    }
}

fn from_lists(block: CurveBlock) -> Fallible<Data> {
    let values = listed_values(block)?;
    let angles = block.x();
    if let Some(angles) = &angles
        && angles.len() != values.len()
    {
        let message = phrase!(
            "`y` has {values}, but `x` has {angles}",
            values = counted(values.len(), "value"),
            angles = counted(angles.len(), "angle"),
        );
        return Err(block
            .y
            .error(message)
            .hint("give one value for each angle")
            .into());
    }

    // A bare 0 fits any unit, so in `[0, 40 N*m]` the second value tells it.
    let with_unit = values.iter().find(|value| !value.fits_anything());
    Ok(Data {
        angles,
        values: values.iter().map(|value| value.value).collect(),
        unit: *with_unit.unwrap_or(&values[0]),
        repeats_first: block.repeats_first(),
        rows: (1..=values.len() as u32).collect(),
        file: None,
        warnings: Vec::new(),
    })
}

/// The numbers in `y`, of which there is at least one.
fn listed_values(block: CurveBlock) -> Fallible<Vec<Quantity>> {
    if let Some(list @ Value::List(_)) = block.y()
        && let Some(values) = list.quantities()
        && !values.is_empty()
    {
        return Ok(values);
    }

    let hint = "write it like `[0, 40, 10] N*m`";
    let error = block.y.error("expected a list of numbers").hint(hint);
    Err(error.about(Topic::Mismatch).into())
}

fn from_file(block: CurveBlock, context: &Context, path: PathBuf) -> Fallible<Data> {
    let table = context
        .inputs
        .columns(&path, request::of(block)?)
        .map_err(|problem| reading_error(block, problem))?;
    if let Some(problem) = table.x.as_ref().and_then(problem_with_angle_unit) {
        return Err(problem.in_file(&path).at(block.file.span()).into());
    }

    let mut warnings = table.warnings.clone();
    if table.y.unit.is_none() {
        warnings.push(values_without_unit(&table.y));
    }

    Ok(Data {
        angles: table.x.as_ref().map(in_si),
        values: in_si(&table.y),
        unit: Quantity::written(1.0, Some(table.y.unit.unwrap_or_default())),
        repeats_first: block.repeats_first(),
        rows: table.rows.clone(),
        file: Some(path),
        warnings,
    })
}

/// It points at the field that is at fault if the spec gives that, or else at the file.
fn reading_error(block: CurveBlock, problem: Problem) -> Diagnostic {
    let field = problem.field.map(|setting| match setting {
        Setting::XColumn => block.x_column,
        Setting::YColumn => block.y_column,
        Setting::XUnit => block.x_unit,
        Setting::YUnit => block.y_unit,
        Setting::Sheet => block.sheet,
        Setting::Encoding => block.encoding,
    });
    let input = field.filter(|field| field.is_given()).unwrap_or(block.file);
    problem.at(input.span())
}

/// The problem of a column of angles, if its unit is missing or is that of something else.
fn problem_with_angle_unit(angles: &Column) -> Option<Problem> {
    let Some(unit) = angles.unit else {
        let message = phrase!(
            "the header gives no unit for the angles in column {column}",
            column = angles.label
        );
        let hint = "add `x_unit = \"deg\"` or `x_unit = \"rad\"`; for a single column with \
                    decimal commas, add `decimal = \",\"`";
        return Some(Problem::new(message, hint));
    };
    if unit.dimension() == ANGLE.dimension {
        return None;
    }

    let message = phrase!(
        "column {column} is in `{unit}`, which is no angle",
        column = angles.label,
        unit = unit.code(),
    );
    let hint = "name the column of the shaft angles with `x_column`";
    Some(Problem::new(message, hint))
}

fn values_without_unit(values: &Column) -> Problem {
    let message = phrase!(
        "the header gives no unit for column {column}, so its values are plain numbers",
        column = values.label
    );
    let hint = "give the unit, as in `y_unit = \"N*m\"`, or write `y_unit = \"1\"`";
    Problem::new(message, hint)
}

fn in_si(column: &Column) -> Vec<f64> {
    let scale = column.unit.map_or(1.0, |unit| unit.scale());
    column.values.iter().map(|value| value * scale).collect()
}
