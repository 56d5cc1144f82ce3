//! `curve`: a periodic function of the shaft angle, from a file or from lists.

mod points;
mod source;

use std::f64::consts::TAU;

use crate::diagnostic::{Diagnostic, Fallible, counted};
use crate::eval::schema::{Absent, Field, Kind, Machine, Period, Shape};
use crate::eval::{Block, Context, Reading, Signal, Solved, Value};
use crate::limits;
use crate::numeric::{Curve, Interpolation};
use crate::report::{Axis, Chart, DataFile, Look, Section, Table};
use crate::units::measure::ANGLE;

const SELECTOR: Shape = Shape::Custom("a name in quotes, or a number from 1");

pub static MACHINE: Machine = Machine {
    kind: &Kind::new(
        "curve",
        "A periodic function of the shaft angle, from a table in a file, from two lists or from a function",
        &[
            Field::of("file", Shape::Text, "File of the table. Text or .xlsx, with its path from the spec's folder")
                .optional(),
            Field::of(
                "x_column",
                SELECTOR,
                "Column of the angles. By default the one in the unit of an angle, or else the first",
            )
            .optional(),
            Field::of("y_column", SELECTOR, "Column of the values. By default the one beside the angles").optional(),
            Field::of("x_unit", Shape::Text, "Unit of the angles. Needed where the header gives none").optional(),
            Field::of(
                "y_unit",
                Shape::Text,
                "Unit of the values. Needed where the header gives none; \"1\" for plain numbers",
            )
            .optional(),
            Field::of("sheet", SELECTOR, "Sheet of the workbook. Needed where several hold numbers").optional(),
            Field::of(
                "separator",
                Shape::Text,
                "What separates the cells. One character, \"tab\" or \"space\"; found out by default",
            )
            .optional(),
            Field::of("encoding", Shape::Text, "Encoding of the text. Such as \"windows-1251\"; found out by default")
                .optional(),
            Field::of("decimal", Shape::Choice(&[".", ","]), "Decimal mark. Found out by default").optional(),
            Field::of(
                "first_row",
                Shape::Whole,
                "First row that is read. It counts the file's lines from 1, and may be the header",
            )
            .at_least(1.0)
            .optional(),
            Field::of("last_row", Shape::Whole, "Last row that is read").at_least(1.0).optional(),
            Field::new("x", "", ANGLE, "Angles. With `y`, in place of a file").shape(Shape::List).optional(),
            Field::of(
                "y",
                Shape::Custom("a list of numbers with one unit, or a function of the angle"),
                "Values. Without `x`, those of a list are evenly spaced",
            )
            .period(|block| {
                block.optional("period").filter(|_| block.has("period")).map_or(Period::TURN, Period::Chosen)
            })
            .optional(),
            Field::of(
                "repeats_first",
                Shape::Bool,
                "Whether the last value starts the next period. Only for evenly spaced values; found out by default",
            )
            .optional(),
            Field::new("period", "", ANGLE, "Period")
                .at_least(TAU / 3600.0)
                .at_most(limits::PERIOD_REVOLUTIONS * TAU)
                .default(TAU),
            Field::of(
                "interpolation",
                Shape::Choice(&["linear", "spline", "hold"]),
                "Interpolation. A spline is the periodic cubic one, and `hold` is constant until the next point",
            )
            .absent(Absent::Choice("linear")),
        ],
    )
    .check(source::check),
    method: &[],
    assumptions: "",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve,
};

struct Tabulated {
    signal: Signal,
    /// Rising, within one period.
    points: Vec<(f64, f64)>,
    /// How the data were read, where that was not plain.
    remarks: Vec<String>,
}

fn solve(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    if let Some(Value::Curve(signal)) = block.value("y") {
        let period = signal.curve.period();
        if block.has("period") && (period / block.number("period") - 1.0).abs() > 1e-9 {
            let error = block.error(
                "period",
                format!("`y` has a period of its own, {}", ANGLE.of(period)),
            );
            Err(error.hint(
                "remove `period`, or give `y` a function that reads the curve at another angle",
            ))?;
        }
        return Ok(Box::new(Tabulated {
            signal: signal.clone(),
            points: Vec::new(),
            remarks: Vec::new(),
        }));
    }
    let interpolation = match block.text("interpolation") {
        Some("spline") => Interpolation::Spline,
        Some("hold") => Interpolation::Hold,
        _ => Interpolation::Linear,
    };
    let (period, data) = (block.number("period"), source::read(block, context)?);
    let arranged = points::arrange(&data, period, interpolation)
        .map_err(|problem| data.diagnostic(block, problem))?;
    let warn = |problem| Diagnostic {
        severity: crate::diagnostic::Severity::Warning,
        ..data.diagnostic(block, problem)
    };
    context.warnings.extend(
        data.warnings
            .iter()
            .cloned()
            .chain(arranged.warnings)
            .map(warn),
    );
    let curve = Curve::through(&arranged.points, period, interpolation);
    if !curve.is_finite() {
        Err(Diagnostic::error(
            block.span,
            format!("`{}` is too steep or too large to compute", block.name),
        )
        .hint("check its values and their units"))?;
    }
    Ok(Box::new(Tabulated {
        signal: Signal::like(curve, data.kind),
        points: arranged.points,
        remarks: arranged.remarks,
    }))
}

impl Solved for Tabulated {
    fn output(&self, _: &Block, _: &Block, _: &str) -> Option<Reading> {
        None
    }

    fn as_value(&self) -> Option<Value> {
        Some(Value::Curve(self.signal.clone()))
    }

    fn report(&self, block: &Block, section: &mut Section) {
        let (curve, like, points) = (&self.signal.curve, self.signal.peak(), &self.points);
        let [mean, rms] = [curve.mean(), curve.rms()].map(|value| like.with(value).print());
        let count = if points.is_empty() {
            String::new()
        } else {
            format!("{}, ", counted(points.len(), "point"))
        };
        section.paragraph(format!(
            "One period has {count}a mean of {mean} and a root mean square of {rms}. {}",
            self.remarks.join(" ")
        ));
        let mut chart = Chart::of_curve(
            format!("Curve “{}”", block.name),
            "Shaft angle",
            Axis::new(block.name.replace('_', " "), like),
            curve,
        );
        if points.len() <= 80 {
            chart = chart.series(
                "",
                Look::Dots,
                points
                    .iter()
                    .map(|&(x, y)| (x.rem_euclid(curve.period()), y)),
            );
        }
        section.chart(chart);
        if points.len() <= 40 {
            let table = Table::new(format!("Points of “{}”", block.name)).numbers(
                "Angle",
                ANGLE,
                points.iter().map(|point| point.0),
            );
            section.table(
                table
                    .numbers("Value", like, points.iter().map(|point| point.1))
                    .folded(4),
            );
        }
        // The file holds the points themselves where they are closer than a grid would be.
        let grid = || {
            crate::numeric::spaced(0.0, curve.period(), 720)
                .map(|angle| (angle, curve.at(angle)))
                .collect::<Vec<_>>()
        };
        let rows = if points.len() > 720 { points } else { &grid() };
        let file =
            DataFile::new(&*block.name).numbers("angle", ANGLE, rows.iter().map(|point| point.0));
        section
            .data
            .push(file.numbers(&block.name, like, rows.iter().map(|point| point.1)));
    }
}
