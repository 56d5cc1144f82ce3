//! The torques and the bearing loads in the crankshaft's section of the report.

use std::cmp::Reverse;

use super::declaration::{CrankshaftBlock, CrankshaftOutput};
use super::history::History;
use super::spots::{Member, Part, main_torque};
use super::survey::{Check, Range, Survey};
use crate::machines::engine::over_the_cycle;
use crate::numeric::extent;
use crate::phrase::{Phrase, phrase};
use crate::report::{Axis, Chart, DataFile, Section, Table};
use crate::units::measure::{ANGLE, FORCE, TORQUE};

/// More lines than this could not be told apart in a chart. Its caption names the number.
const CHARTED_LINES: usize = 3;

/// Peaks within this share of each other are equal, so that rounding does not choose one to mark.
const SAME_PEAK: f64 = 1e-9;

/// A load on one journal or pin over the cycle.
struct Line {
    /// The number of that journal or pin, from 1 at the free end.
    number: usize,
    name: Phrase,
    points: Vec<(f64, f64)>,
}

impl Line {
    fn values(&self) -> impl Iterator<Item = f64> {
        self.points.iter().map(|&(_, value)| value)
    }

    /// The width of its range, as a key to sort by. Rounding it to `f32` makes widths tie that
    /// differ only by noise. Floats are not `Ord`, but the bits of positive ones sort as they do.
    fn variation(&self) -> u32 {
        let (low, high) = extent(self.values());
        ((high - low) as f32).to_bits()
    }
}

pub fn write(block: CrankshaftBlock, history: &History, survey: &Survey, section: &mut Section) {
    let main_torques = main_torques(history);
    let pin_torques = pin_torques(history);
    let bearing_loads = bearing_loads(history);

    let torque_chart = |subject, lines| chart(history, subject, Axis::new("Torque", TORQUE), lines);
    section.chart(torque_chart("Torque in the main journals", &main_torques));
    section.chart(torque_chart("Torque in the pins", &pin_torques));

    let subject = "Load on the main bearings";
    let bearing_chart = chart(history, subject, Axis::new("Force", FORCE), &bearing_loads);
    section.chart(bearing_chart.showing([CrankshaftOutput::BearingLoad]));
    section.table(extremes_table(history, survey));

    let columns = [
        ("main_torque", TORQUE, &main_torques),
        ("pin_torque", TORQUE, &pin_torques),
        ("bearing_load", FORCE, &bearing_loads),
    ];
    let mut file = DataFile::new(&*block.name).numbers("angle", ANGLE, history.angles());
    for (stem, measure, lines) in columns {
        for line in lines {
            file = file.numbers(&format!("{stem}_{}", line.number), measure, line.values());
        }
    }
    section.data.push(file);
}

/// The journal at the free end has no torque, and no line.
fn main_torques(history: &History) -> Vec<Line> {
    let line = |journal: usize| Line {
        number: journal + 1,
        name: history.name(Member::Main { journal }),
        points: history.line(|throws| main_torque(throws, journal)),
    };
    (1..=history.model.throw_count()).map(line).collect()
}

fn pin_torques(history: &History) -> Vec<Line> {
    let line = |place: usize| Line {
        number: place + 1,
        name: history.name(Member::Pin { place }),
        points: history.line(|throws| throws[place].pin_torque),
    };
    (0..history.model.throw_count()).map(line).collect()
}

fn bearing_loads(history: &History) -> Vec<Line> {
    let line = |journal: usize| Line {
        number: journal + 1,
        name: history.name(Member::Main { journal }),
        points: history.line(|throws| history.model.bearing_load(throws, journal)),
    };
    (0..=history.model.throw_count()).map(line).collect()
}

/// The lines that vary most, with their largest magnitude marked.
fn chart(history: &History, subject: &'static str, axis: Axis, lines: &[Line]) -> Chart {
    let mut charted: Vec<&Line> = lines.iter().collect();
    charted.sort_by_cached_key(|line| Reverse(line.variation()));
    charted.truncate(CHARTED_LINES);
    charted.sort_by_key(|line| line.number);

    let mut caption = Phrase::from(subject);
    if charted.len() < lines.len() {
        caption = phrase!("{caption}, for the three that vary most", caption);
    }

    let mut chart = over_the_cycle(history.model.engine, caption, axis);
    for line in &charted {
        chart = chart.line(&line.name, line.points.iter().copied());
    }
    chart.mark(largest_point(&charted))
}

/// The first of the points with the largest magnitude.
fn largest_point(lines: &[&Line]) -> (f64, f64) {
    let mut points = lines.iter().flat_map(|line| line.points.iter().copied());
    let mut largest = points.next().unwrap_or_default();
    for point in points {
        if point.1.abs() > largest.1.abs() * (1.0 + SAME_PEAK) {
            largest = point;
        }
    }
    largest
}

fn extremes_table(history: &History, survey: &Survey) -> Table {
    // All the spots of one journal have the same torque.
    let mut rows: Vec<&Check> = survey.checks_of(Part::Main).collect();
    rows.dedup_by_key(|check| check.spot.member());
    rows.extend(survey.checks_of(Part::Pin));

    let names = rows
        .iter()
        .map(|check| history.name(check.spot.member()).capitalised());
    let torques = |stress: fn(Range) -> f64| {
        let checks = rows.iter();
        checks.map(move |check| survey.torque_for(check.spot.part(), stress(check.torsion)))
    };
    let bearing_peaks = || {
        rows.iter().map(|check| match check.spot.member() {
            Member::Main { journal } => Some(survey.bearing_peaks[journal]),
            Member::Pin { .. } | Member::Web { .. } => None,
        })
    };

    Table::new("Torques and bearing loads over the cycle; the journals count from the free end")
        .words("Part", names)
        .numbers("Highest torque", TORQUE, torques(|range| range.high.value))
        .numbers("Lowest torque", TORQUE, torques(|range| range.low.value))
        .numbers("Range", TORQUE, torques(Range::width))
        .numbers(
            "Bearing load",
            FORCE,
            bearing_peaks().map(|peak| Some(peak?.value)),
        )
        .numbers("At", ANGLE, bearing_peaks().map(|peak| Some(peak?.angle)))
}
