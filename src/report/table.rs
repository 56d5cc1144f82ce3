//! The tables of a report, which are built column by column. Their numbers stay in SI.

use super::shown::Shown;
use super::text::{Run, Text};
use crate::phrase::Phrase;
use crate::units::{Digits, Quantity};

#[derive(Debug, Clone, Default)]
pub struct Table {
    pub caption: Phrase,
    pub columns: Vec<Column>,
    pub groups: Vec<Group>,
    /// A remark below it.
    pub note: Text,
    /// Set if its rows are dealt into this many parts that stand side by side.
    pub folds: Option<usize>,
}

/// Rows that stand under a title of their own.
#[derive(Debug, Clone)]
pub struct Group {
    pub first_row: usize,
    pub title: Text,
}

#[derive(Debug, Clone)]
pub struct Column {
    pub heading: Text,
    pub content: Content,
    /// Whether it takes the width that the others leave.
    pub is_wide: bool,
}

#[derive(Debug, Clone)]
pub enum Content {
    /// Cells that each say how they show. The unit stands in the heading, and may be empty.
    Cells { unit: Phrase, cells: Vec<Cell> },
    /// SI values, which get one unit and common digits when they are rendered.
    Numbers {
        shown: Shown,
        values: Vec<Option<f64>>,
    },
    /// SI values in the unit of `unit_sample`, with a fixed count of decimals.
    Fixed {
        unit_sample: Quantity,
        decimals: usize,
        values: Vec<f64>,
    },
}

#[derive(Debug, Clone)]
pub enum Cell {
    Text(Text),
    /// The number before a quantity's unit, aligned on its point.
    Number {
        quantity: Quantity,
        digits: Digits,
        /// A sign after it that refers to the table's note. It may be empty.
        mark: &'static str,
    },
    Verdict(bool),
}

impl<T: Into<Text>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Cell {
    /// The number before a quantity's unit, with its usual digits.
    pub fn number(quantity: Quantity) -> Self {
        Self::rounded(quantity, quantity.digits())
    }

    pub fn rounded(quantity: Quantity, digits: Digits) -> Self {
        Self::Number {
            quantity,
            digits,
            mark: "",
        }
    }

    pub fn blank() -> Self {
        Self::Text(Text::default())
    }

    /// Stands where a row has no value.
    pub fn dash() -> Self {
        "–".into()
    }

    /// With a sign after it that refers to the table's note.
    pub fn marked(mut self, sign: &'static str) -> Self {
        match &mut self {
            Self::Text(text) => text.0.push(Run::Plain(sign.into())),
            Self::Number { mark, .. } => *mark = sign,
            Self::Verdict(_) => {}
        }
        self
    }
}

impl Column {
    fn rows(&self) -> usize {
        match &self.content {
            Content::Cells { cells, .. } => cells.len(),
            Content::Numbers { values, .. } => values.len(),
            Content::Fixed { values, .. } => values.len(),
        }
    }
}

impl Table {
    pub fn new(caption: impl Into<Phrase>) -> Self {
        Self {
            caption: caption.into(),
            ..Self::default()
        }
    }

    /// Adds a column of cells under a heading that names their unit.
    pub fn column<C: Into<Cell>>(
        self,
        heading: impl Into<Text>,
        unit: Phrase,
        cells: impl IntoIterator<Item = C>,
    ) -> Self {
        let cells = cells.into_iter().map(Into::into).collect();
        self.with_column(heading.into(), Content::Cells { unit, cells })
    }

    /// Adds a column of cells that share no unit.
    pub fn words<C: Into<Cell>>(
        self,
        heading: impl Into<Text>,
        cells: impl IntoIterator<Item = C>,
    ) -> Self {
        self.column(heading, Phrase::default(), cells)
    }

    /// Adds a column of SI values. One that is absent or not finite shows as a dash.
    pub fn numbers<N: Into<Option<f64>>>(
        self,
        heading: impl Into<Text>,
        shown: impl Into<Shown>,
        values: impl IntoIterator<Item = N>,
    ) -> Self {
        let finite = |value: N| value.into().filter(|value| value.is_finite());
        let content = Content::Numbers {
            shown: shown.into(),
            values: values.into_iter().map(finite).collect(),
        };
        self.with_column(heading.into(), content)
    }

    /// Adds a column of SI values, in the unit of `unit_sample` and with a fixed count of decimals.
    pub fn fixed(
        self,
        heading: impl Into<Text>,
        unit_sample: Quantity,
        decimals: usize,
        values: impl IntoIterator<Item = f64>,
    ) -> Self {
        let content = Content::Fixed {
            unit_sample,
            decimals,
            values: values.into_iter().collect(),
        };
        self.with_column(heading.into(), content)
    }

    fn with_column(mut self, heading: Text, content: Content) -> Self {
        self.columns.push(Column {
            heading,
            content,
            is_wide: false,
        });
        self
    }

    /// Lets the last column take the spare width.
    pub fn wide(mut self) -> Self {
        if let Some(column) = self.columns.last_mut() {
            column.is_wide = true;
        }
        self
    }

    /// Puts a title over the rows from `first_row` on.
    pub fn group(mut self, first_row: usize, title: impl Into<Text>) -> Self {
        self.groups.push(Group {
            first_row,
            title: title.into(),
        });
        self
    }

    pub fn note(self, note: impl Into<Text>) -> Self {
        Self {
            note: note.into(),
            ..self
        }
    }

    /// Cuts a long, narrow table into parts that stand side by side.
    pub fn folded(self, parts: usize) -> Self {
        Self {
            folds: Some(parts),
            ..self
        }
    }

    /// The count of its rows before it is folded.
    pub fn rows(&self) -> usize {
        self.columns.iter().map(Column::rows).max().unwrap_or(0)
    }
}
