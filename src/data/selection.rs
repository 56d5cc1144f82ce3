//! Which column of a table holds the angles, and which the values.

use super::heading::Stated;
use super::lookup::{self, Asked};
use super::number::{self, Sign};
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

/// A column that is hidden must be asked for, and one that is counted past a hidden one may not be
/// the one that is meant.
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
        && let Some(hidden) = (0..=column).find(|&other| table.appearance.is_hidden(other))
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

    /// The one column of a table of evenly spaced values.
    fn only_column(&self) -> Option<usize> {
        let table = self.table;
        let &[only] = &table.layout.numeric[..] else {
            return None;
        };
        if table.layout.width != only + 1 {
            return None;
        }

        // If the numbers come first, a second name is that of values that are missing.
        let headings = table.headings.iter();
        let names = headings.filter(|heading| !heading.text.is_empty()).count();
        if names > 1 && only <= self.margin {
            return None;
        }

        // Whatever stands beside it may be angles that cannot be read.
        let may_be_angles = |sample: Sample| {
            sample.holds_angles() || (sample.is_mostly_filled() && !table.request.is_evenly_spaced)
        };
        let mut others = (0..table.column_count()).filter(|&column| column != only);
        let is_alone = !others.any(|column| may_be_angles(self.sample(column)));
        is_alone.then_some(only)
    }

    /// The first column, unless its unit is no angle and that of another is.
    fn angles(&self, warnings: &mut Vec<Problem>) -> Result<usize, Problem> {
        let first = self.first_column();
        let rivals: Vec<usize> = (0..self.table.column_count())
            .filter(|&column| Some(column) != self.asked.values)
            .filter(|&column| self.sample(column).holds_angles())
            .collect();
        if rivals.is_empty() || rivals.contains(&first) {
            return Ok(first);
        }

        // The first column may still be meant, if nothing says what else it holds.
        let sample = self.sample(first);
        let is_first_free = sample.stated_unit().is_none()
            && self.asked.values != Some(first)
            && !sample.numbers_the_rows();
        if is_first_free && self.table.request.x_unit.is_some() {
            warnings.extend(self.doubt_about_rivals(first, &rivals));
            return Ok(first);
        }

        let labels = self.labels(&rivals, "and");
        let &[rival] = &rivals[..] else {
            return Err(Problem::new(
                phrase!("the columns {labels} all hold angles", labels),
                "name that of the shaft with `x_column`",
            ));
        };
        if is_first_free && self.has_two_columns() && sample.rises() {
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

    /// The second column, unless the angles take it or were found further on.
    fn values(&self, angles: usize) -> Result<usize, Problem> {
        let first = self.first_column();
        let second = first + 1;
        if angles == first || (self.asked.angles.is_some() && angles != second) {
            return Ok(second);
        }

        let mut others = self.table.layout.numeric.clone();
        others.retain(|&column| column != angles);

        // Row numbers and times come before the angle, and then the values follow it as usual.
        let mut before = others.iter().filter(|&&column| column < angles);
        let only_counters_precede = before.all(|&column| self.sample(column).is_counter());
        if only_counters_precede && !self.sample(angles + 1).is_empty() {
            return Ok(angles + 1);
        }

        match others[..] {
            [] => Ok(angles.saturating_sub(1)),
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

    /// From each cell to the next, where both are numbers.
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

    /// Angles may rise by one too, so the name has to say it.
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
    fn holds_angles(self) -> bool {
        if self.table.layout.asides.contains(&self.column) {
            return false;
        }
        let is_angle = |unit: Unit| unit.dimension() == ANGLE.dimension;
        let is_in_degrees = |cell| number::sign(cell) == Some(Sign::Degree);
        self.stated_unit().is_some_and(is_angle) || self.cells().any(is_in_degrees)
    }
}
