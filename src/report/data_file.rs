//! The tables that go to `data/`, which are built column by column. Their numbers stay in SI.

use super::shown::Shown;
use crate::phrase::{Argument, Phrase};

/// A CSV file in `data/`.
pub struct DataFile {
    /// Without folder and extension.
    pub name: String,
    pub columns: Vec<DataColumn>,
}

pub struct DataColumn {
    /// Its header, without the unit. Programs read it, so it is a name and not a phrase.
    pub name: String,
    pub data: Data,
}

pub enum Data {
    /// SI values, which get one unit when they are written.
    Numbers {
        shown: Shown,
        values: Vec<Option<f64>>,
    },
    Words(Vec<Phrase>),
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
        self,
        name: &str,
        shown: impl Into<Shown>,
        values: impl IntoIterator<Item = N>,
    ) -> Self {
        let data = Data::Numbers {
            shown: shown.into(),
            values: values.into_iter().map(Into::into).collect(),
        };
        self.with_column(name, data)
    }

    pub fn words(self, name: &str, words: impl IntoIterator<Item = impl Argument>) -> Self {
        let words = words.into_iter().map(|word| word.to_phrase()).collect();
        self.with_column(name, Data::Words(words))
    }

    fn with_column(mut self, name: &str, data: Data) -> Self {
        self.columns.push(DataColumn {
            name: name.into(),
            data,
        });
        self
    }

    /// The count of its rows, without the header.
    pub fn rows(&self) -> usize {
        let length = |column: &DataColumn| match &column.data {
            Data::Numbers { values, .. } => values.len(),
            Data::Words(words) => words.len(),
        };
        self.columns.iter().map(length).max().unwrap_or(0)
    }
}
