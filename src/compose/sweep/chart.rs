//! One result of a sweep against one of its variables.

use super::sample::spread;
use super::study::{Column, Study};
use crate::design::Row;
use crate::phrase::{Argument, Phrase, joined, phrase};
use crate::report::{Axis, Chart, Look};
use crate::units::Quantity;

/// More lines could not be told apart.
const MOST_LINES: usize = 6;

/// The chart has one variable on its x axis, and a line for each combination of the others. Absent
/// unless the result is numbers.
pub fn of_result(study: &Study, result: &Column) -> Option<Chart> {
    let y = Axis::new(Phrase::verbatim(result.name), result.unit?);
    let lines = Lines {
        study,
        along: abscissa(study)?,
    };
    let caption = phrase!(
        "{result} against {variable}",
        result = result.name,
        variable = lines.along.name
    );
    let mut chart = Chart::new(caption, lines.axis(), y);

    // Nothing lies between values that are no numbers, so no line joins them.
    let look = match lines.along.unit {
        Some(_) => Look::Dotted,
        None => Look::Dots,
    };

    let mut failing = Vec::new();
    for line in spread(lines.count(), MOST_LINES) {
        let rows = lines.rows(line);
        let mut points = Vec::new();
        for (position, row) in rows.iter().enumerate() {
            let x = lines.along.number(row).unwrap_or(position as f64);
            let y = result.number(row).unwrap_or(f64::NAN);
            points.push((x, y));
            if !row.passed() && y.is_finite() {
                failing.push((x, y));
            }
        }

        // A list may give the values in any order.
        points.sort_by(|(first, _), (second, _)| first.total_cmp(second));
        chart = chart.series(lines.name(rows.first()?), look, points);
    }

    if !failing.is_empty() {
        chart = chart.series("a requirement fails", Look::Crosses, failing);
    }
    Some(chart)
}

/// The variable with the most values, and one with numbers if there is any.
fn abscissa<'a>(study: &'a Study) -> Option<&'a Column<'a>> {
    let rank = |variable: &&Column| {
        let count = study.table.counts[variable.index];
        let has_several_numbers = variable.unit.is_some() && count > 1;
        (has_several_numbers, count)
    };

    // Reversed, so that the first wins a tie.
    study.variables().iter().rev().max_by_key(rank)
}

/// The rows of a sweep, as lines on each of which only one variable changes.
struct Lines<'a> {
    study: &'a Study<'a>,
    /// The variable that changes.
    along: &'a Column<'a>,
}

impl<'a> Lines<'a> {
    fn count(&self) -> usize {
        self.study.table.rows.len() / self.length()
    }

    /// How many rows each has.
    fn length(&self) -> usize {
        self.study.table.counts[self.along.index]
    }

    /// With the variables a, b and c of 2, 3 and 4 values, a line along b takes every fourth row:
    /// line 0 has the rows 0, 4 and 8, line 1 the rows 1, 5 and 9, and line 4 starts at row 12.
    fn rows(&self, line: usize) -> Vec<&'a Row> {
        let table = self.study.table;
        let stride: usize = table.counts[self.along.index + 1..].iter().product();
        let earlier_combination = line / stride;
        let later_combination = line % stride;

        let first = earlier_combination * self.length() * stride + later_combination;
        let rows = table.rows[first..].iter().step_by(stride);
        rows.take(self.length()).collect()
    }

    /// The values of the other variables, on the line that has this row.
    fn name(&self, row: &Row) -> Phrase {
        let mut settings = Vec::new();
        for variable in self.study.variables() {
            if variable.index != self.along.index {
                let value = variable.value(row);
                settings.push(phrase!("{name} = {value}", name = variable.name, value));
            }
        }
        joined(settings, ", ")
    }

    fn axis(&self) -> Axis {
        let title = Phrase::verbatim(self.along.name);
        if let Some(unit) = self.along.unit {
            return Axis::new(title, unit);
        }

        let name = |row| self.along.value(row).to_phrase();
        Axis::new(title, Quantity::plain(1.0)).named(self.rows(0).into_iter().map(name))
    }
}
