//! The curve's section of the report, and its data file.

use super::declaration::CurveBlock;
use super::solve::Tabulated;
use crate::numeric::spaced;
use crate::phrase::{Phrase, counted, joined, phrase};
use crate::report::{Axis, Chart, DataFile, Look, Section, Table};
use crate::units::measure::ANGLE;

/// The most points that the chart shows as dots. More would hide the curve.
const MOST_DOTS: usize = 80;

/// The most points that the table lists, and in how many parts it stands side by side.
const MOST_LISTED: usize = 40;
const TABLE_PARTS: usize = 4;

/// The even steps over one period in the data file.
const GRID_STEPS: usize = 720;

pub fn write(tabulated: &Tabulated, block: CurveBlock, section: &mut Section) {
    section.paragraph(summary(tabulated));
    section.chart(chart(tabulated, block));
    if tabulated.points.len() <= MOST_LISTED {
        section.table(table(tabulated, block));
    }
    section.data.push(data_file(tabulated, block));
}

fn summary(tabulated: &Tabulated) -> Phrase {
    let Tabulated {
        signal,
        points,
        remarks,
    } = tabulated;
    let unit = signal.peak();
    let count = (!points.is_empty())
        .then(|| phrase!("{points}, ", points = counted(points.len(), "point")));
    phrase!(
        "One period has {count}a mean of {mean} and a root mean square of {rms}. {remarks}",
        count,
        mean = unit.with(signal.curve.mean()),
        rms = unit.with(signal.curve.rms()),
        remarks = joined(remarks, " "),
    )
}

fn chart(tabulated: &Tabulated, block: CurveBlock) -> Chart {
    let Tabulated { signal, points, .. } = tabulated;
    let caption = phrase!("Curve “{name}”", name = block.name);
    let axis = Axis::new(
        Phrase::verbatim(block.name.replace('_', " ")),
        signal.peak(),
    );
    let chart = Chart::of_curve(caption, "Shaft angle", axis, &signal.curve);
    if points.len() > MOST_DOTS {
        return chart;
    }

    // The points may start at any angle, and the chart starts at 0.
    let period = signal.curve.period();
    let dots = points
        .iter()
        .map(|&(angle, value)| (angle.rem_euclid(period), value));
    chart.series("", Look::Dots, dots)
}

fn table(tabulated: &Tabulated, block: CurveBlock) -> Table {
    let Tabulated { signal, points, .. } = tabulated;
    Table::new(phrase!("Points of “{name}”", name = block.name))
        .numbers("Angle", ANGLE, points.iter().map(|&(angle, _)| angle))
        .numbers(
            "Value",
            signal.peak(),
            points.iter().map(|&(_, value)| value),
        )
        .folded(TABLE_PARTS)
}

/// The curve on an even grid, or the points themselves if there are more of them than it has steps.
fn data_file(tabulated: &Tabulated, block: CurveBlock) -> DataFile {
    let Tabulated { signal, points, .. } = tabulated;
    let rows = if points.len() > GRID_STEPS {
        points
    } else {
        let grid = spaced(0.0, signal.curve.period(), GRID_STEPS);
        &grid.map(|angle| (angle, signal.curve.at(angle))).collect()
    };

    DataFile::new(&*block.name)
        .numbers("angle", ANGLE, rows.iter().map(|&(angle, _)| angle))
        .numbers(
            &block.name,
            signal.peak(),
            rows.iter().map(|&(_, value)| value),
        )
}
