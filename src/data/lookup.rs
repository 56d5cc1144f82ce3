//! Finds the columns that the user asks for by name or by number.

use super::heading::Fit;
use super::problem::Problem;
use super::request::{ColumnRequest, Selector};
use super::table::Table;
use crate::phrase::{Phrase, counted, did_you_mean, phrase, quoted};

/// The columns that are asked for, counted from 0.
#[derive(Clone, Copy)]
pub struct Asked {
    pub angles: Option<usize>,
    pub values: Option<usize>,
}

/// `margin` is the count of empty columns before the table.
pub fn asked(table: &Table, margin: usize, warnings: &mut Vec<Problem>) -> Result<Asked, Problem> {
    let lookup = Lookup {
        table,
        uncounted: uncounted_columns(table, margin, warnings),
    };
    Ok(Asked {
        angles: lookup.find(table.request.angles())?,
        values: lookup.find(table.request.values())?,
    })
}

/// How many empty columns the user's column numbers leave out: none, or the whole margin.
///
/// They count from the file's first column, unless that makes no sense. If a table starts in column
/// C, `x_column = 1` would be empty, and so means C.
fn uncounted_columns(table: &Table, margin: usize, warnings: &mut Vec<Problem>) -> usize {
    let angle_number = table.request.angles().number();
    let value_number = table.request.values().number();
    let Some(highest_number) = angle_number.max(value_number) else {
        return 0;
    };
    if margin == 0 {
        return 0;
    }

    // Unless the angles are asked for, they take the table's first column.
    let angles_come_first = table.request.x.is_none() && table.layout.numeric.len() > 1;
    let columns_before_values = margin + usize::from(angles_come_first);
    let are_angles_too_early = angle_number.is_some_and(|number| number <= margin);
    let are_values_too_early = value_number.is_some_and(|number| number <= columns_before_values);
    if are_angles_too_early || are_values_too_early {
        return margin;
    }

    let would_fit_after_margin = highest_number + margin <= table.layout.width;
    if would_fit_after_margin {
        let message = phrase!(
            "the table starts after {columns}, which the column numbers include",
            columns = counted(margin, "empty column"),
        );
        let hint = "give the columns by their names, or remove the empty ones";
        warnings.push(Problem::new(message, hint));
    }
    0
}

struct Lookup<'a> {
    table: &'a Table<'a>,
    /// The empty columns that the user's numbers leave out.
    uncounted: usize,
}

impl Lookup<'_> {
    fn find(&self, request: ColumnRequest) -> Result<Option<usize>, Problem> {
        let found = match request.selector {
            None => return Ok(None),
            Some(Selector::Number(number)) => self.by_number(*number),
            Some(Selector::Name(name)) => self.by_name(name),
        };
        let column = found.map_err(|problem| problem.of_field(request.selector_field))?;
        Ok(Some(column))
    }

    fn by_number(&self, number: usize) -> Result<usize, Problem> {
        let column = self.uncounted + number - 1;
        if column < self.table.column_count() {
            return Ok(column);
        }

        let columns = counted(self.table.layout.width - self.uncounted, "column");
        Err(Problem::new(
            phrase!("there is no column {number}", number),
            phrase!("the table has {columns}, counted from 1", columns),
        ))
    }

    fn by_name(&self, name: &str) -> Result<usize, Problem> {
        if self.table.headings.is_empty() {
            return Err(Problem::new(
                phrase!("there is no header, so no column is called `{name}`", name),
                "give the column's number, from 1",
            ));
        }

        let headings = self.table.headings.iter().enumerate();
        let mut fits: Vec<(Fit, usize)> = headings
            .filter_map(|(column, heading)| Some((heading.fit(name)?, column)))
            .collect();
        fits.sort();

        match fits[..] {
            [(best, first), (next_best, second), ..] if best == next_best => {
                let message = phrase!(
                    "columns {first} and {second} are both called `{name}`",
                    first = self.number_of(first),
                    second = self.number_of(second),
                    name,
                );
                Err(Problem::new(message, "give the column's number"))
            }
            [(_, column), ..] => Ok(column),
            [] => Err(Problem::new(
                phrase!("no column is called `{name}`", name),
                self.unknown_name_hint(name),
            )),
        }
    }

    /// The number by which the user would ask for a column.
    fn number_of(&self, column: usize) -> usize {
        column.saturating_sub(self.uncounted) + 1
    }

    fn unknown_name_hint(&self, wanted: &str) -> Phrase {
        let headings = self.table.headings.iter();
        let names = headings
            .map(|heading| heading.name.as_str())
            .filter(|name| !name.is_empty());
        let hint = did_you_mean(wanted, names.clone())
            .unwrap_or_else(|| phrase!("the columns are {names}", names = quoted(names, "and")));

        let may_be_garbled = !wanted.is_ascii() && self.table.request.encoding.is_none();
        if may_be_garbled {
            phrase!(
                "{hint}; if the names are garbled, give the file's `encoding`",
                hint
            )
        } else {
            hint
        }
    }
}
