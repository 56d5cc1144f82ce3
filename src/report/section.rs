//! A part of the report, as a machine kind fills it.

use super::{Chart, DataFile, Math, Shown, Table, Text, Var, var};
use crate::drawing::{Document, Scene, Sheet};
use crate::numeric::Formula;
use crate::units::Quantity;

pub enum Item {
    /// Numbered and listed in the contents, with its depth from 1.
    Heading(usize, String),
    Subheading(String),
    Paragraph(Text),
    List(Vec<Text>),
    Equation(Math),
    Step(Step),
    Table(Table),
    Chart(Box<Chart>),
    Figure(String, Scene),
}

/// *Symbol = formula = numbers = result.*
pub struct Step {
    pub label: Text,
    /// The sides of the equation. Those that would repeat another are left out in print.
    pub sides: Vec<Math>,
    /// Set if the sides are a requirement in symbols and in numbers.
    pub verdict: Option<bool>,
}

#[derive(Default)]
pub struct Section {
    pub items: Vec<Item>,
    pub sheets: Vec<Sheet>,
    pub data: Vec<DataFile>,
    /// Set by the block that describes the report itself.
    pub document: Option<Document>,
}

impl Section {
    pub fn heading(&mut self, title: impl Into<String>) {
        self.items.push(Item::Subheading(title.into()));
    }

    /// A paragraph, with formulas in backticks. One that is only a formula is set apart.
    pub fn prose(&mut self, text: &str) {
        self.items.push(
            match text.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')).filter(|inner| !inner.contains('`')) {
                Some(equation) => Item::Equation(Math::parse(equation)),
                None => Item::Paragraph(Text::prose(text)),
            },
        );
    }

    pub fn paragraph(&mut self, text: impl Into<Text>) {
        self.items.push(Item::Paragraph(text.into()));
    }

    /// Computes a formula and shows its working. The label may hold formulas in backticks.
    pub fn step<const N: usize>(
        &mut self,
        label: &str,
        symbol: &str,
        shown: impl Into<Shown>,
        formula: Formula<N>,
        arguments: [&Var; N],
    ) -> Var {
        let value = formula.of(arguments.map(|argument| argument.quantity.value));
        let (result, working) = (shown.into().pattern(value), Math::of(formula, arguments));
        self.equation(
            Text::prose(label),
            vec![Math::parse(symbol), working.in_symbols(), working.in_numbers(), Math::Number(result)],
        );
        var(symbol, result)
    }

    /// Shows a value that a numerical method gave. `symbol` may go on with its definition, as in `E == max(A) - min(A)`.
    pub fn result(&mut self, label: &str, symbol: &str, quantity: Quantity) -> Var {
        let sides = symbol.split(" == ").map(Math::parse).chain([Math::Number(quantity)]);
        self.equation(Text::prose(label), sides.collect());
        var(symbol.split(" == ").next().unwrap_or(symbol), quantity)
    }

    pub fn equation(&mut self, label: impl Into<Text>, sides: Vec<Math>) {
        self.items.push(Item::Step(Step { label: label.into(), sides, verdict: None }));
    }

    /// Adds a table, unless it has no rows.
    pub fn table(&mut self, table: Table) {
        if table.rows() > 0 {
            self.items.push(Item::Table(table));
        }
    }

    pub fn chart(&mut self, chart: Chart) {
        self.items.push(Item::Chart(Box::new(chart)));
    }

    pub fn figure(&mut self, caption: impl Into<String>, scene: Scene) {
        self.items.push(Item::Figure(caption.into(), scene.lettered()));
    }
}
