//! One field or output of one block, as a table lists it.

use crate::eval::Value;
use crate::report::{Math, Table, Text};

pub struct Line {
    pub name: &'static str,
    /// It may be empty.
    pub symbol: &'static str,
    pub meaning: &'static str,
    pub value: Value,
    pub source: Source,
}

/// Where the value of a line comes from.
#[derive(PartialEq)]
pub enum Source {
    /// There is nothing to say: it was written as it shows, or it is a result.
    Plain,
    Default,
    /// As it stands in the spec.
    Expression(String),
}

/// Adds the columns that say what each line is: its symbol, if any has one, and its meaning.
pub fn with_descriptions(mut table: Table, lines: &[&Line]) -> Table {
    if lines.iter().any(|line| !line.symbol.is_empty()) {
        let symbols = lines.iter().map(|line| match line.symbol {
            "" => Text::default(),
            symbol => Math::parse(symbol).into(),
        });
        table = table.words("Symbol", symbols);
    }

    let meanings = lines.iter().map(|line| Text::message(line.meaning));
    table.words("Meaning", meanings).wide()
}
