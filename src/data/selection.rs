//! Which column of a table holds the angles, and which the values.

use super::heading::Stated;
use super::number::{self, Sign};
use super::table::Table;
use super::{Problem, Selector};
use crate::diagnostic::{counted, did_you_mean, listed, quoted};
use crate::units::Unit;
use crate::units::measure::{ANGLE, TIME};

/// The rows from which a column is judged.
const SAMPLE: usize = 100;

impl Table<'_> {
    /// The column of the angles, if there is one, and that of the values.
    pub(super) fn selection(
        &self,
        warnings: &mut Vec<Problem>,
    ) -> Result<(Option<usize>, usize), Problem> {
        // A table may stand anywhere on its sheet.
        let margin = (0..self.layout.numeric[0])
            .take_while(|&column| self.cells(column).all(str::is_empty))
            .count();
        let skipped = self.uncounted_columns(margin, warnings);
        let find = |selector: &Option<Selector>, field| {
            selector
                .as_ref()
                .map(|selector| self.find(selector, skipped).map_err(|p| p.of_field(field)))
                .transpose()
        };
        let (given_x, given_y) = (
            find(&self.request.x, "x_column")?,
            find(&self.request.y, "y_column")?,
        );

        let (x, y) = match self
            .only_column(margin)
            .filter(|&only| given_x.is_none() && given_y.is_none_or(|y| y == only))
        {
            Some(only) => (None, only),
            None => {
                let has_constants_before = self
                    .layout
                    .asides
                    .iter()
                    .any(|&aside| aside < self.layout.numeric[0]);
                let first = if has_constants_before {
                    self.layout.numeric[0]
                } else {
                    margin
                };
                let x = given_x.map_or_else(|| self.angles(first, given_y, warnings), Ok)?;
                let y = match given_y {
                    Some(y) => y,
                    None if x == first || (given_x.is_some() && x != first + 1) => first + 1,
                    None => self.values_beside(x)?,
                };
                (Some(x), y)
            }
        };
        if x == Some(y) {
            let message = format!(
                "column {} would be both the angles and the values",
                self.label(y)
            );
            return Err(Problem::new(message, "give both `x_column` and `y_column`"));
        }
        x.map_or(Ok(()), |x| {
            self.check_visible(x, &self.request.x, "x_column", warnings)
        })?;
        self.check_visible(y, &self.request.y, "y_column", warnings)?;
        Ok((x, y))
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.body().take(SAMPLE).map(move |row| row.cell(column))
    }

    /// From each number to the next.
    fn steps(&self, column: usize) -> impl Iterator<Item = Option<f64>> {
        let numbers = self
            .cells(column)
            .map(|cell| number::parse(cell, '.').or(number::parse(cell, ',')));
        numbers
            .clone()
            .zip(numbers.skip(1))
            .map(|(before, after)| Some(after? - before?))
    }

    fn numbers_the_rows(&self, column: usize) -> bool {
        const NAMES: [&str; 9] = [
            "no", "nr", "i", "id", "idx", "index", "row", "point", "sample",
        ];
        let name = self
            .heading(column)
            .map(|heading| heading.name.trim_end_matches('.').to_lowercase());
        name.is_some_and(|name| NAMES.contains(&name.as_str()))
            && self.steps(column).all(|step| step == Some(1.0))
    }

    fn stated_unit(&self, column: usize) -> Option<Unit> {
        match self.heading(column)?.unit {
            Stated::Certain(unit) | Stated::Likely(unit) => Some(unit),
            Stated::Nothing | Stated::Unknown(_) => None,
        }
    }

    fn holds_angles(&self, column: usize) -> bool {
        let is_in_degrees = self
            .cells(column)
            .any(|cell| number::sign(cell) == Some(Sign::Degree));
        !self.layout.asides.contains(&column)
            && (is_in_degrees
                || self
                    .stated_unit(column)
                    .is_some_and(|unit| unit.dimension() == ANGLE.dimension))
    }

    fn all_columns(&self) -> std::ops::Range<usize> {
        0..self.layout.width.max(self.layout.headings.len())
    }

    /// The one column of a table of evenly spaced values. Whatever stands beside it may be angles that cannot be read.
    fn only_column(&self, margin: usize) -> Option<usize> {
        let &[only] = &self.layout.numeric[..] else {
            return None;
        };
        let has_one_name = self
            .layout
            .headings
            .iter()
            .filter(|heading| !heading.text.is_empty())
            .count()
            < 2
            || only > margin;
        let is_filled = |column: usize| {
            2 * self.cells(column).filter(|cell| !cell.is_empty()).count()
                >= self.cells(column).count()
        };
        let may_be_angles = |column: usize| {
            self.holds_angles(column) || (is_filled(column) && !self.request.is_evenly_spaced)
        };
        let is_alone = self.layout.width == only + 1
            && !self
                .all_columns()
                .any(|column| column != only && may_be_angles(column));
        (has_one_name && is_alone).then_some(only)
    }

    /// The first column, unless its unit is no angle and that of another is.
    fn angles(
        &self,
        first: usize,
        y: Option<usize>,
        warnings: &mut Vec<Problem>,
    ) -> Result<usize, Problem> {
        let others: Vec<usize> = self
            .all_columns()
            .filter(|&column| Some(column) != y && self.holds_angles(column))
            .collect();
        if others.contains(&first) {
            return Ok(first);
        }
        let labels = listed(others.iter().map(|&column| self.label(column)), "and");
        let may_be_angles =
            self.stated_unit(first).is_none() && y != Some(first) && !self.numbers_the_rows(first);
        let takes_given_unit = self.request.x_unit.is_some() && may_be_angles;
        match others[..] {
            [] => Ok(first),
            // The second column holds the values, which may well be angles too.
            [second]
                if takes_given_unit
                    && second == first + 1
                    && y.is_none()
                    && self.layout.numeric.len() == 2 =>
            {
                Ok(first)
            }
            _ if takes_given_unit => {
                let message = format!(
                    "column {} is taken for the angles, but the unit of an angle stands at {labels}",
                    self.label(first)
                );
                warnings.push(Problem::new(message, "say which is meant with `x_column`"));
                Ok(first)
            }
            [_] if may_be_angles
                && self.layout.numeric.len() == 2
                && self.steps(first).all(|step| step > Some(0.0)) =>
            {
                let message = format!(
                    "column {} rises like angles, but the unit of an angle stands at {labels}",
                    self.label(first)
                );
                Err(Problem::new(
                    message,
                    "say which holds the angles with `x_column`",
                ))
            }
            [only] => Ok(only),
            _ => Err(Problem::new(
                format!("the columns {labels} all hold angles"),
                "name that of the shaft with `x_column`",
            )),
        }
    }

    /// The values for angles that do not stand first.
    fn values_beside(&self, x: usize) -> Result<usize, Problem> {
        let others: Vec<usize> = self
            .layout
            .numeric
            .iter()
            .copied()
            .filter(|&column| column != x)
            .collect();
        let only_counts = |column: usize| match self.stated_unit(column) {
            Some(unit) if !unit.dimension().is_plain() => unit.dimension() == TIME.dimension,
            _ => self.steps(column).all(|step| step == Some(1.0)),
        };
        match others[..] {
            // Row numbers and times come before the angle, and then the values follow it as usual.
            _ if self.cells(x + 1).any(|cell| !cell.is_empty())
                && others
                    .iter()
                    .all(|&column| column > x || only_counts(column)) =>
            {
                Ok(x + 1)
            }
            [only] => Ok(only),
            [] => Ok(x.saturating_sub(1)),
            _ => {
                let labels = listed(others.iter().map(|&column| self.label(column)), "or");
                Err(Problem::new(
                    format!("the values may be in column {labels}"),
                    "name them with `y_column`",
                ))
            }
        }
    }

    /// A column that is hidden must be asked for, and one that is counted past it may not be the one that is meant.
    fn check_visible(
        &self,
        column: usize,
        selector: &Option<Selector>,
        field: &str,
        warnings: &mut Vec<Problem>,
    ) -> Result<(), Problem> {
        let is_hidden = |column: &usize| {
            self.display
                .hidden
                .iter()
                .any(|range| range.contains(column))
        };
        let hint = format!(
            "give the name of the column that is meant in `{field}`, or show the hidden one"
        );
        match selector {
            None if is_hidden(&column) => Err(Problem::new(
                format!("column {} would be read, but is hidden", self.label(column)),
                hint,
            )),
            Some(Selector::Number(_)) => {
                let counted = (0..=column).find(is_hidden).map(|hidden| {
                    format!(
                        "`{field}` counts the hidden column {}, and so means {}",
                        self.label(hidden),
                        self.label(column)
                    )
                });
                warnings.extend(counted.map(|message| Problem::new(message, hint)));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Numbers count from the file's first column, unless they make sense only after the `margin` of empty ones.
    fn uncounted_columns(&self, margin: usize, warnings: &mut Vec<Problem>) -> usize {
        let number = |selector: &Option<Selector>| {
            if let &Some(Selector::Number(number)) = selector {
                Some(number)
            } else {
                None
            }
        };
        let (x, y) = (number(&self.request.x), number(&self.request.y));
        let Some(last) = x.max(y).filter(|_| margin > 0) else {
            return 0;
        };
        let first_value = margin
            + if self.request.x.is_none() && self.layout.numeric.len() > 1 {
                2
            } else {
                1
            };
        if x.is_some_and(|x| x <= margin) || y.is_some_and(|y| y < first_value) {
            return margin;
        }
        if last + margin <= self.layout.width {
            let message = format!(
                "the table starts after {}, which the column numbers include",
                counted(margin, "empty column")
            );
            warnings.push(Problem::new(
                message,
                "give the columns by their names, or remove the empty ones",
            ));
        }
        0
    }

    fn find(&self, selector: &Selector, margin: usize) -> Result<usize, Problem> {
        let headings = &self.layout.headings;
        let wanted = match selector {
            Selector::Number(number)
                if margin + number <= self.layout.width.max(headings.len()) =>
            {
                return Ok(margin + number - 1);
            }
            Selector::Number(_) => {
                let hint = format!(
                    "the table has {}, counted from 1",
                    counted(self.layout.width - margin, "column")
                );
                return Err(Problem::new(format!("there is no column {selector}"), hint));
            }
            Selector::Name(name) => name,
        };
        let mut fits: Vec<(u8, usize)> = headings
            .iter()
            .enumerate()
            .filter_map(|(i, heading)| Some((heading.distance(wanted)?, i)))
            .collect();
        fits.sort();
        let names = || {
            headings
                .iter()
                .map(|heading| heading.name.as_str())
                .filter(|name| !name.is_empty())
        };
        match fits[..] {
            [(best, first), (next, second), ..] if best == next => {
                let message = format!(
                    "columns {} and {} are both called {selector}",
                    first + 1 - margin.min(first),
                    second + 1 - margin.min(second)
                );
                Err(Problem::new(message, "give the column's number"))
            }
            [(_, column), ..] => Ok(column),
            [] if headings.is_empty() => Err(Problem::new(
                format!("there is no header, so no column is called {selector}"),
                "give the column's number, from 1",
            )),
            [] => {
                let hint = did_you_mean(wanted, names())
                    .unwrap_or_else(|| format!("the columns are {}", quoted(names(), "and")));
                let is_foreign = !wanted.is_ascii() && self.request.encoding.is_none();
                let more = if is_foreign {
                    "; if the names are garbled, give the file's `encoding`"
                } else {
                    ""
                };
                Err(Problem::new(
                    format!("no column is called {selector}"),
                    hint + more,
                ))
            }
        }
    }
}
