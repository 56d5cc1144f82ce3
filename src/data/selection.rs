//! Which column of a table holds the angles, and which the values.

use super::heading::Stated;
use super::lookup::{self, Asked};
use super::number::{self, UnitSign};
use super::problem::Problem;
use super::request::{ColumnRequest, Selector};
use super::table::Table;
use crate::phrase::{Phrase, listed, phrase};
use crate::units::Unit;
use crate::units::measure::{ANGLE, TIME};

/// The rows from which a column is judged, so that a long table costs no more than a short one.
const SAMPLE_ROWS: usize = 100;

/// What a column is called that only numbers the rows.
const INDEX_NAMES: [&str; 9] = [
    "no", "nr", "i", "id", "idx", "index", "row", "point", "sample",
];

/// The columns that are read, counted from 0.
#[derive(Clone, Copy)]
pub struct Selection {
    /// Absent if the table has a single column.
    pub angles: Option<usize>,
    pub values: usize,
}

impl Selection {
    pub fn columns(self) -> Vec<usize> {
        self.angles.into_iter().chain([self.values]).collect()
    }
}

/// The columns that the user asks for, and a guess at those that are left open.
pub fn select(table: &Table, warnings: &mut Vec<Problem>) -> Result<Selection, Problem> {
    // A table may stand anywhere on its sheet.
    let margin = (0..table.layout.first_numeric())
        .take_while(|&column| Sample::of(table, column).is_empty())
        .count();
    let asked = lookup::asked(table, margin, warnings)?;

    let guesser = Guesser {
        table,
        margin,
        asked,
    };
    let selection = guesser.selection(warnings)?;
    if selection.angles == Some(selection.values) {
        let message = phrase!(
            "column {label} would be both the angles and the values",
            label = table.label(selection.values),
        );
        return Err(Problem::new(message, "give both `x_column` and `y_column`"));
    }

    if let Some(angles) = selection.angles {
        check_visible(table, angles, table.request.angles(), warnings)?;
    }
    check_visible(table, selection.values, table.request.values(), warnings)?;
    Ok(selection)
}

/// It is an error to guess a hidden column. A column's number gets a warning if it counts a hidden
/// one, since the user may have counted only those that show.
fn check_visible(
    table: &Table,
    column: usize,
    request: ColumnRequest,
    warnings: &mut Vec<Problem>,
) -> Result<(), Problem> {
    let field = request.selector_field;
    let label = table.label(column);
    let hint = phrase!(
        "give the name of the column that is meant in `{field}`, or show the hidden one",
        field
    );

    if request.selector.is_none() && table.appearance.is_hidden(column) {
        let message = phrase!("column {label} would be read, but is hidden", label);
        return Err(Problem::new(message, hint));
    }

    if let Some(Selector::Number(_)) = request.selector
        && let Some(hidden) = (0..=column).find(|&counted| table.appearance.is_hidden(counted))
    {
        let message = phrase!(
            "`{field}` counts the hidden column {hidden}, and so means {label}",
            field,
            hidden = table.label(hidden),
            label,
        );
        warnings.push(Problem::new(message, hint));
    }
    Ok(())
}

/// Chooses the columns that the user has left open.
struct Guesser<'a> {
    table: &'a Table<'a>,
    /// The count of empty columns before the table.
    margin: usize,
    asked: Asked,
}

impl Guesser<'_> {
    fn selection(&self, warnings: &mut Vec<Problem>) -> Result<Selection, Problem> {
        if let Some(only) = self.only_column()
            && self.asked.angles.is_none()
            && self.asked.values.is_none_or(|values| values == only)
        {
            return Ok(Selection {
                angles: None,
                values: only,
            });
        }

        let angles = match self.asked.angles {
            Some(angles) => angles,
            None => self.angles(warnings)?,
        };
        let values = match self.asked.values {
            Some(values) => values,
            None => self.values(angles)?,
        };
        Ok(Selection {
            angles: Some(angles),
            values,
        })
    }

    fn sample(&self, column: usize) -> Sample<'_> {
        Sample::of(self.table, column)
    }

    fn labels(&self, columns: &[usize], conjunction: &'static str) -> Phrase {
        let labels = columns.iter().map(|&column| self.table.label(column));
        listed(labels, conjunction)
    }

    /// Where the table itself begins: after the margin, and after constants that stand before it.
    fn first_column(&self) -> usize {
        let layout = &self.table.layout;
        let first_numeric = layout.first_numeric();
        let has_constants_before = layout.asides.iter().any(|&aside| aside < first_numeric);
        if has_constants_before {
            first_numeric
        } else {
            self.margin
        }
    }

    /// The column of the values, if the table has no angles: it is the only one with numbers, most
    /// rows end with it, and nothing suggests that a second one was meant.
    fn only_column(&self) -> Option<usize> {
        let table = self.table;
        let &[only] = &table.layout.numeric[..] else {
            return None;
        };
        if table.layout.width != only + 1 {
            return None;
        }

        // Under the header `angle,torque`, numbers in the first column alone are angles whose
        // values are missing.
        let headings = table.headings.iter();
        let names = headings.filter(|heading| !heading.text.is_empty()).count();
        if names > 1 && only <= self.margin {
            return None;
        }

        // Text beside it, such as `TDC` or `30 deg`, may be angles that cannot be read.
        let may_be_angles = |sample: Sample| {
            sample.has_angle_unit()
                || (sample.is_mostly_filled() && !table.request.is_evenly_spaced)
        };
        let mut others = (0..table.column_count()).filter(|&column| column != only);
        let is_alone = !others.any(|column| may_be_angles(self.sample(column)));
        is_alone.then_some(only)
    }

    /// The column of the angles. It is the first, unless that lacks the unit of an angle and has
    /// *rivals*: other columns that have one.
    fn angles(&self, warnings: &mut Vec<Problem>) -> Result<usize, Problem> {
        let first = self.first_column();
        let with_angle_unit: Vec<usize> = (0..self.table.column_count())
            .filter(|&column| Some(column) != self.asked.values)
            .filter(|&column| self.sample(column).has_angle_unit())
            .collect();
        if with_angle_unit.is_empty() || with_angle_unit.contains(&first) {
            return Ok(first);
        }

        // Under `crank,twist [deg]`, an `x_unit` is taken to give the unit that `crank` lacks.
        let rivals = with_angle_unit;
        if self.table.request.x_unit.is_some() && self.may_be_bare_angles(first) {
            warnings.extend(self.doubt_about_rivals(first, &rivals));
            return Ok(first);
        }
        self.clear_rival(first, &rivals)
    }

    /// Whether nothing says what a column holds: it has no unit, is not asked for as the values,
    /// and does not number the rows.
    fn may_be_bare_angles(&self, column: usize) -> bool {
        let sample = self.sample(column);
        sample.stated_unit().is_none()
            && self.asked.values != Some(column)
            && !sample.numbers_the_rows()
    }

    /// The rival that holds the angles. It is an error if there are several, or if the first column
    /// fits as well.
    fn clear_rival(&self, first: usize, rivals: &[usize]) -> Result<usize, Problem> {
        let labels = self.labels(rivals, "and");
        let &[rival] = rivals else {
            return Err(Problem::new(
                phrase!("the columns {labels} all hold angles", labels),
                "name that of the shaft with `x_column`",
            ));
        };

        if self.may_be_bare_angles(first) && self.has_two_columns() && self.sample(first).rises() {
            let message = phrase!(
                "column {label} rises like angles, but the unit of an angle stands at {labels}",
                label = self.table.label(first),
                labels,
            );
            let hint = "say which holds the angles with `x_column`";
            return Err(Problem::new(message, hint));
        }
        Ok(rival)
    }

    /// A warning that `x_unit` goes to the first column, though others state the unit of an angle.
    fn doubt_about_rivals(&self, first: usize, rivals: &[usize]) -> Option<Problem> {
        // The second of two columns holds the values, which may well be angles too.
        if rivals == [first + 1] && self.asked.values.is_none() && self.has_two_columns() {
            return None;
        }

        let message = phrase!(
            "column {label} is taken for the angles, but the unit of an angle stands at {labels}",
            label = self.table.label(first),
            labels = self.labels(rivals, "and"),
        );
        Some(Problem::new(message, "say which is meant with `x_column`"))
    }

    fn has_two_columns(&self) -> bool {
        self.table.layout.numeric.len() == 2
    }

    /// The column of the values. It is the second, if the angles are in the first or the user has
    /// put them anywhere but in the second.
    fn values(&self, angles: usize) -> Result<usize, Problem> {
        let first = self.first_column();
        let second = first + 1;
        if angles == first || (self.asked.angles.is_some() && angles != second) {
            Ok(second)
        } else {
            self.values_beside(angles)
        }
    }

    /// The column of the values, where the angles are not in the first.
    fn values_beside(&self, angles: usize) -> Result<usize, Problem> {
        let mut others = self.table.layout.numeric.clone();
        others.retain(|&column| column != angles);

        // Under `no,time [s],angle [deg],torque`, the values follow the angles as usual.
        let mut before = others.iter().filter(|&&column| column < angles);
        let only_counters_precede = before.all(|&column| self.sample(column).is_counter());
        if only_counters_precede && !self.sample(angles + 1).is_empty() {
            return Ok(angles + 1);
        }

        match others[..] {
            // Only the angles are numbers. Reading the column before them will say what is wrong.
            [] => Ok(angles - 1),
            [only] => Ok(only),
            _ => {
                let labels = self.labels(&others, "or");
                let message = phrase!("the values may be in column {labels}", labels);
                Err(Problem::new(message, "name them with `y_column`"))
            }
        }
    }
}

/// The heading and the first cells of a column, by which it is judged.
#[derive(Clone, Copy)]
struct Sample<'a> {
    table: &'a Table<'a>,
    column: usize,
}

impl<'a> Sample<'a> {
    fn of(table: &'a Table<'a>, column: usize) -> Self {
        Self { table, column }
    }

    fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        let rows = self.table.body().take(SAMPLE_ROWS);
        rows.map(move |row| row.cell(self.column))
    }

    fn is_empty(self) -> bool {
        self.cells().all(str::is_empty)
    }

    fn is_mostly_filled(self) -> bool {
        let filled = self.cells().filter(|cell| !cell.is_empty()).count();
        2 * filled >= self.cells().count()
    }

    /// The change from each cell to the next, or `None` where one of them is no number.
    fn steps(self) -> impl Iterator<Item = Option<f64>> {
        let numbers = self.cells().map(number::parse_by_either_mark);
        let pairs = numbers.clone().zip(numbers.skip(1));
        pairs.map(|(before, after)| Some(after? - before?))
    }

    fn rises(self) -> bool {
        self.steps().all(|step| step.is_some_and(|step| step > 0.0))
    }

    fn rises_by_one(self) -> bool {
        self.steps().all(|step| step == Some(1.0))
    }

    /// Whether it is an index such as `No.`. Angles may rise by one too, so the name has to say it.
    fn numbers_the_rows(self) -> bool {
        let Some(heading) = self.table.heading(self.column) else {
            return false;
        };
        let name = heading.name.trim_end_matches('.').to_lowercase();
        INDEX_NAMES.contains(&name.as_str()) && self.rises_by_one()
    }

    /// Whether it counts the time or the rows.
    fn is_counter(self) -> bool {
        match self.stated_unit() {
            Some(unit) if !unit.dimension().is_plain() => unit.dimension() == TIME.dimension,
            _ => self.rises_by_one(),
        }
    }

    fn stated_unit(self) -> Option<Unit> {
        match self.table.heading(self.column)?.unit {
            Stated::Certain(unit) | Stated::Likely(unit) => Some(unit),
            Stated::Nothing | Stated::Unknown(_) => None,
        }
    }

    /// Whether it is part of the table, and its heading or its cells have the unit of an angle.
    fn has_angle_unit(self) -> bool {
        if self.table.layout.asides.contains(&self.column) {
            return false;
        }
        let is_angle = |unit: Unit| unit.dimension() == ANGLE.dimension;
        let is_in_degrees = |cell| number::unit_sign(cell) == Some(UnitSign::Degree);
        self.stated_unit().is_some_and(is_angle) || self.cells().any(is_in_degrees)
    }
}
