//! The raw points of a curve, from its file or its lists.

use std::path::PathBuf;

use crate::data::{self, Column, Problem, Request, Selector};
use crate::diagnostic::{Diagnostic, Fallible, counted};
use crate::eval::{Block, Context, Value};
use crate::machines::exclusive;
use crate::units::Quantity;
use crate::units::measure::ANGLE;

const FILE_FIELDS: [&str; 8] = [
    "encoding",
    "x_column",
    "y_column",
    "sheet",
    "separator",
    "decimal",
    "first_row",
    "last_row",
];

/// Points in SI, in the order given.
pub struct Data {
    /// Absent if the values are evenly spaced.
    pub angles: Option<Vec<f64>>,
    pub values: Vec<f64>,
    /// Has the dimension and unit of the values.
    pub kind: Quantity,
    pub repeats_first: Option<bool>,
    /// The file's row of each point, or its place in the list.
    pub rows: Vec<u32>,
    pub file: Option<PathBuf>,
    pub warnings: Vec<Problem>,
}

impl Data {
    pub fn diagnostic(&self, block: &Block, problem: Problem) -> Diagnostic {
        match (&self.file, problem.row) {
            (Some(file), _) => problem.in_file(file).at(block.span_of("file")),
            (None, Some(item)) => Problem {
                message: format!("item {item}: {}", problem.message).into(),
                ..problem
            }
            .at(block.span_of("x")),
            (None, None) => problem.at(block.span_of(if block.has("x") { "x" } else { "y" })),
        }
    }
}

pub fn check(block: &Block) -> Fallible<()> {
    exclusive(block.input("file"), block.input("y"))?;
    exclusive(block.input("file"), block.input("x"))?;
    if block.has("file") {
        return Ok(());
    }
    if !block.has("y") {
        let error = Diagnostic::error(
            block.span,
            format!("`{}` needs `file`, or `x` and `y`", block.name),
        );
        Err(error.hint(
            "add `file = \"data.csv\"`, or `x = [0, 90, 180] deg` and `y = [0, 40, 10] N*m`",
        ))?;
    }
    if matches!(block.value("y"), Some(Value::Curve(_))) {
        exclusive(block.input("y"), block.input("x"))?;
    }
    match FILE_FIELDS
        .into_iter()
        .chain(["x_unit", "y_unit"])
        .find(|field| block.has(field))
    {
        Some(field) => Err(block
            .error(field, format!("`{field}` is for a curve from a file"))
            .hint("remove it; a list takes its unit after the bracket")
            .into()),
        None => Ok(()),
    }
}

pub fn read(block: &Block, context: &Context) -> Fallible<Data> {
    let repeats_first = block
        .has("repeats_first")
        .then(|| block.flag("repeats_first"));
    let data = match block.text("file") {
        Some(name) => from_file(block, context, data::beside(context.folder, name))?,
        None => from_lists(block)?,
    };
    Ok(Data {
        repeats_first,
        ..data
    })
}

fn from_lists(block: &Block) -> Fallible<Data> {
    let list = block
        .value("y")
        .filter(|value| matches!(value, Value::List(_)))
        .and_then(Value::quantities)
        .filter(|list| !list.is_empty());
    let list = list.ok_or_else(|| {
        block
            .error("y", "expected a list of numbers")
            .hint("write it like `[0, 40, 10] N*m`")
    })?;
    let angles = block.has("x").then(|| block.numbers("x"));
    if let Some(angles) = angles.as_ref().filter(|angles| angles.len() != list.len()) {
        let message = format!(
            "`y` has {}, but `x` has {}",
            counted(list.len(), "value"),
            counted(angles.len(), "angle")
        );
        Err(block
            .error("y", message)
            .hint("give one value for each angle"))?;
    }
    let kind = list
        .iter()
        .copied()
        .find(|item| !item.fits_anything())
        .unwrap_or(list[0]);
    let (values, rows) = (
        list.iter().map(|item| item.value).collect(),
        (1..=list.len() as u32).collect(),
    );
    Ok(Data {
        angles,
        values,
        kind,
        repeats_first: None,
        rows,
        file: None,
        warnings: Vec::new(),
    })
}

fn from_file(block: &Block, context: &Context, path: PathBuf) -> Fallible<Data> {
    let at = |problem: Problem| {
        let span = block.span_of(
            problem
                .field
                .filter(|field| block.has(field))
                .unwrap_or("file"),
        );
        problem.at(span)
    };
    let table = context.inputs.columns(&path, request(block)?).map_err(at)?;
    let in_si = |column: &Column| {
        let scale = column.unit.map_or(1.0, |unit| unit.scale());
        column
            .values
            .iter()
            .map(|value| value * scale)
            .collect::<Vec<f64>>()
    };
    if let Some(x) = table.x.as_ref().filter(|x| {
        !x.unit
            .is_some_and(|unit| unit.dimension() == ANGLE.dimension)
    }) {
        let problem = match x.unit {
            Some(unit) => Problem::new(
                format!(
                    "column {} is in `{}`, which is no angle",
                    x.label,
                    unit.code()
                ),
                "name the column of the shaft angles with `x_column`",
            ),
            None => Problem::new(
                format!(
                    "the header gives no unit for the angles in column {}",
                    x.label
                ),
                "add `x_unit = \"deg\"` or `x_unit = \"rad\"`; for a single column with decimal commas, add `decimal = \",\"`",
            ),
        };
        Err(at(problem.in_file(&path)))?;
    }
    let mut warnings = table.warnings.clone();
    if table.y.unit.is_none() {
        let message = format!(
            "the header gives no unit for column {}, so its values are plain numbers",
            table.y.label
        );
        warnings.push(Problem::new(
            message,
            "give the unit, as in `y_unit = \"N*m\"`, or write `y_unit = \"1\"`",
        ));
    }
    let kind = Quantity::written(1.0, Some(table.y.unit.unwrap_or_default()));
    let (angles, values) = (table.x.as_ref().map(in_si), in_si(&table.y));
    Ok(Data {
        angles,
        values,
        kind,
        repeats_first: None,
        rows: table.rows.clone(),
        file: Some(path),
        warnings,
    })
}

fn request(block: &Block) -> Fallible<Request> {
    let selector = |field| match block.value(field) {
        None => Ok(None),
        Some(Value::Text(name)) => Ok(Some(Selector::Name(name.to_string()))),
        Some(Value::Number(n))
            if n.dimension.is_plain()
                && (1.0..1e6).contains(&n.value)
                && n.value.fract() == 0.0 =>
        {
            Ok(Some(Selector::Number(n.value as usize)))
        }
        Some(other) => Err(block
            .error(
                field,
                format!("expected a name in quotes or a number from 1, found {other}"),
            )
            .hint("columns and sheets count from 1")),
    };
    let separator = match block.text("separator") {
        None => None,
        Some("tab") => Some('\t'),
        Some("space") => Some(' '),
        Some(text) => Some(text.parse().map_err(|_| {
            block
                .error("separator", "a separator is one character")
                .hint("write `\";\"`, `\",\"`, `\"tab\"` or `\"space\"`")
        })?),
    };
    let (text, row) = (
        |field| block.text(field).map(String::from),
        |field| block.optional(field).map(|row| row as u32),
    );
    Ok(Request {
        x: selector("x_column")?,
        y: selector("y_column")?,
        x_unit: text("x_unit"),
        y_unit: text("y_unit"),
        sheet: selector("sheet")?,
        encoding: text("encoding"),
        separator,
        decimal: block.text("decimal").and_then(|mark| mark.parse().ok()),
        first_row: row("first_row"),
        last_row: row("last_row"),
        is_evenly_spaced: block.has("repeats_first"),
    })
}
