//! Tables in the report, and those that go to `data/`. Both are built column by column.

use super::{Shown, Text};
use crate::numeric::{denoised, peak};
use crate::phrase::Phrase;
use crate::units::{Digits, Number, Quantity};

#[derive(Debug, Clone, Default)]
pub struct Table {
    pub caption: Phrase,
    pub columns: Vec<Column>,
    /// Rows that start a group, with its title.
    pub groups: Vec<(usize, Text)>,
    /// A remark below it.
    pub note: Text,
}

#[derive(Debug, Clone)]
pub struct Column {
    pub heading: Text,
    pub unit: String,
    pub cells: Vec<Cell>,
    /// Whether it takes the width that the others leave.
    pub is_wide: bool,
}

#[derive(Debug, Clone)]
pub enum Cell {
    Text(Text),
    /// Aligned on the point, and followed by a mark that refers to the table's note.
    Number(Number, &'static str),
    Verdict(bool),
}

impl<T: Into<Text>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Cell {
    /// The number before a quantity's unit.
    pub fn number(quantity: Quantity) -> Self {
        Self::Number(quantity.number(quantity.digits()), "")
    }
}

impl Table {
    pub fn new(caption: impl Into<Phrase>) -> Self {
        Self {
            caption: caption.into(),
            ..Self::default()
        }
    }

    /// Adds a column whose numbers are in `unit`.
    pub fn column<C: Into<Cell>>(
        mut self,
        heading: impl Into<Text>,
        unit: String,
        cells: impl IntoIterator<Item = C>,
    ) -> Self {
        self.columns.push(Column {
            heading: heading.into(),
            unit,
            cells: cells.into_iter().map(Into::into).collect(),
            is_wide: false,
        });
        self
    }

    pub fn words<C: Into<Cell>>(
        self,
        heading: impl Into<Text>,
        cells: impl IntoIterator<Item = C>,
    ) -> Self {
        self.column(heading, String::new(), cells)
    }

    /// Lets the last column take the spare width.
    pub fn wide(mut self) -> Self {
        self.columns
            .last_mut()
            .into_iter()
            .for_each(|column| column.is_wide = true);
        self
    }

    /// Adds a column of SI values.
    pub fn numbers<N: Into<Option<f64>>>(
        self,
        heading: impl Into<Text>,
        shown: impl Into<Shown>,
        values: impl IntoIterator<Item = N>,
    ) -> Self {
        let values: Vec<Option<f64>> = values
            .into_iter()
            .map(|value| value.into().filter(|value| value.is_finite()))
            .collect();
        let largest = peak(values.iter().flatten().copied());
        let pattern = shown.into().pattern(largest);
        let scaled: Vec<Option<f64>> = values
            .iter()
            .map(|value| value.map(|value| denoised(value, largest) / pattern.unit_scale()))
            .collect();
        let digits = common_digits(&scaled.iter().flatten().copied().collect::<Vec<_>>());
        let cell = |value: Option<f64>| {
            value.map_or("–".into(), |value| {
                Cell::Number(Number::new(value, digits), "")
            })
        };
        self.column(heading, pattern.unit_symbol(), scaled.into_iter().map(cell))
    }

    /// Adds a column of SI values with a fixed count of decimals.
    pub fn fixed(
        self,
        heading: impl Into<Text>,
        like: Quantity,
        decimals: usize,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        let cell = |value| Cell::Number(like.with(value).number(Digits::Decimals(decimals)), "");
        self.column(heading, like.unit_symbol(), values.into_iter().map(cell))
    }

    pub fn note(self, note: impl Into<Text>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    pub fn rows(&self) -> usize {
        self.columns
            .iter()
            .map(|column| column.cells.len())
            .max()
            .unwrap_or(0)
    }

    /// A long, narrow table cut into parts that stand side by side.
    pub fn folded(self, parts: usize) -> Self {
        let height = self.rows().div_ceil(parts).max(1);
        let part = |start: usize| {
            let cut = move |column: &Column| Column {
                cells: column
                    .cells
                    .iter()
                    .skip(start)
                    .take(height)
                    .cloned()
                    .collect(),
                ..column.clone()
            };
            self.columns.iter().map(cut)
        };
        Self {
            columns: (0..self.rows()).step_by(height).flat_map(part).collect(),
            ..self.clone()
        }
    }
}

/// The decimals that show all values exactly if they are short, or else the largest to four digits.
fn common_digits(values: &[f64]) -> Digits {
    let largest = peak(values.iter().copied());
    if largest == 0.0 {
        return Digits::Decimals(0);
    }
    let magnitude = libm::log10(largest * (1.0 + 1e-9)).floor() as i32;
    let is_exact = |&decimals: &i32| {
        values
            .iter()
            .map(|value| value * libm::exp10(decimals.into()))
            .all(|shifted| (shifted - shifted.round()).abs() <= 1e-11 * shifted.abs())
    };
    // One value alone is more likely short by chance.
    let most = if values.len() > 1 { 6 } else { 4 };
    match (0..=(most - magnitude).min(7)).find(is_exact) {
        Some(decimals) => Digits::Decimals(decimals as usize),
        // Values of very different sizes each need their own digits.
        None if !(-3..7).contains(&magnitude)
            || 2 * values
                .iter()
                .filter(|value| **value != 0.0 && value.abs() < largest / 50.0)
                .count()
                >= values.len() =>
        {
            Digits::RESULT
        }
        None => Digits::Decimals((3 - magnitude).max(0) as usize),
    }
}

/// A CSV file in `data/`.
pub struct DataFile {
    /// Without folder and extension.
    pub name: String,
    pub columns: Vec<(String, Vec<Datum>)>,
}

#[derive(Debug, Clone)]
pub enum Datum {
    Number(f64),
    Text(String),
}

impl DataFile {
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            columns: Vec::new(),
        }
    }

    /// Adds a column of SI values, under a header that a `curve` can read back.
    pub fn numbers<N: Into<Option<f64>>>(
        mut self,
        name: &str,
        shown: impl Into<Shown>,
        values: impl IntoIterator<Item = N>,
    ) -> Self {
        let values: Vec<Option<f64>> = values.into_iter().map(Into::into).collect();
        let largest = peak(values.iter().flatten().copied());
        let pattern = shown.into().pattern(largest);
        let (unit, scale) = (pattern.unit_code(), pattern.unit_scale());
        let datum = |value: Option<f64>| {
            value.map_or(Datum::Text(String::new()), |value| {
                Datum::Number(denoised(value, 1e-3 * largest) / scale)
            })
        };
        let header = if unit.is_empty() {
            name.into()
        } else {
            format!("{name} [{unit}]")
        };
        self.columns
            .push((header, values.into_iter().map(datum).collect()));
        self
    }

    pub fn words(mut self, name: &str, values: impl IntoIterator<Item = String>) -> Self {
        self.columns
            .push((name.into(), values.into_iter().map(Datum::Text).collect()));
        self
    }
}
