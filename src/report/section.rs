//! A part of the report, as a machine kind fills it.

use super::chart::Chart;
use super::data_file::DataFile;
use super::math::{Math, Var, var};
use super::output::{Claim, OutputId};
use super::shown::Shown;
use super::table::Table;
use super::text::Text;
use crate::diagnostic::Diagnostic;
use crate::drawing::{Document, Scene, Sheet};
use crate::numeric::Formula;
use crate::phrase::Phrase;
use crate::units::Quantity;

/// The share to which the arguments of a step are taken to be exact. They may come from fitted
/// curves.
const ARGUMENT_ACCURACY: f64 = 1e-6;

pub enum Item {
    /// Numbered and listed in the contents, with its depth from 1.
    Heading(usize, Phrase),
    Subheading(Phrase),
    Paragraph(Text),
    List(Vec<Text>),
    Step(Step),
    Table(Table),
    Chart(Box<Chart>),
    /// A sketch under its caption.
    Figure(Phrase, Scene),
}

/// *Symbol = formula = numbers = result.*
pub struct Step {
    pub label: Text,
    /// The sides of the equation. Those that would repeat another are left out in print.
    pub sides: Vec<Math>,
    /// Set if the sides are a requirement in symbols and in numbers.
    pub verdict: Option<bool>,
    /// Set if its result is an output.
    pub claim: Option<Claim>,
}

impl Step {
    /// The number on its last side.
    pub fn result(&self) -> Option<Quantity> {
        match self.sides.last()? {
            Math::Number(result) => Some(*result),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Section {
    pub items: Vec<Item>,
    pub sheets: Vec<Sheet>,
    pub data: Vec<DataFile>,
    /// Set by the block that describes the report itself.
    pub document: Option<Document>,
    /// The steps that differ from the outputs that they show.
    pub discrepancies: Vec<Diagnostic>,
    /// What the next step shows.
    next_claim: Option<Claim>,
}

impl Section {
    /// Says that the result of the next step is an output, as in
    /// `section.showing(wheel.output(Mass)).step(…)`. They are compared when the report is built.
    pub fn showing(&mut self, output: impl Into<Option<OutputId>>) -> &mut Self {
        self.next_claim = output.into().map(|output| Claim { output, noise: 0.0 });
        self
    }

    pub fn heading(&mut self, title: impl Into<Phrase>) {
        self.items.push(Item::Subheading(title.into()));
    }

    /// A paragraph, with formulas in backticks. One that is only a formula is set apart.
    pub fn prose(&mut self, words: impl Into<Phrase>) {
        self.paragraph(Text::prose(words));
    }

    pub fn paragraph(&mut self, text: impl Into<Text>) {
        self.items.push(Item::Paragraph(text.into()));
    }

    /// Computes a formula and shows its working. The label may hold formulas in backticks.
    pub fn step<const N: usize>(
        &mut self,
        label: impl Into<Phrase>,
        symbol: &str,
        shown: impl Into<Shown>,
        formula: Formula<N>,
        arguments: [&Var; N],
    ) -> Var {
        let values = arguments.map(|argument| argument.quantity.value);
        if let Some(claim) = &mut self.next_claim {
            claim.noise = formula.spread(values, ARGUMENT_ACCURACY);
        }

        let result = shown.into().of(formula.of(values));
        let working = Math::of(formula, arguments);
        let sides = vec![
            Math::parse(symbol),
            working.in_symbols(),
            working.in_numbers(),
            Math::Number(result),
        ];
        self.equation(Text::prose(label), sides);
        var(symbol, result)
    }

    /// Shows a value that a numerical method gave. `symbol` may go on with its definition, as in
    /// `E == max(A) - min(A)`.
    pub fn result(&mut self, label: impl Into<Phrase>, symbol: &str, quantity: Quantity) -> Var {
        let mut sides: Vec<Math> = symbol.split(" == ").map(Math::parse).collect();
        sides.push(Math::Number(quantity));
        self.equation(Text::prose(label), sides);

        let (symbol_alone, _) = symbol.split_once(" == ").unwrap_or((symbol, ""));
        var(symbol_alone, quantity)
    }

    /// Shows formulas that are all equal.
    pub fn equation(&mut self, label: impl Into<Text>, sides: Vec<Math>) {
        let claim = self.next_claim.take();
        self.items.push(Item::Step(Step {
            label: label.into(),
            sides,
            verdict: None,
            claim,
        }));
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

    pub fn figure(&mut self, caption: impl Into<Phrase>, scene: Scene) {
        let figure = Item::Figure(caption.into(), scene.lettered());
        self.items.push(figure);
    }

    /// Adds all that another section holds.
    pub fn append(&mut self, other: Self) {
        self.items.extend(other.items);
        self.sheets.extend(other.sheets);
        self.data.extend(other.data);
        self.discrepancies.extend(other.discrepancies);
    }
}
