//! One field of one block, for all that a kind does with it besides taking its value.

use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::eval::block::{Block, Given, Reading, Reference, Solved};
use crate::eval::schema::Field;
use crate::eval::value::{Signal, Value};
use crate::phrase::{Argument, Phrase, phrase};
use crate::report::{Var, var};
use crate::units::Quantity;

/// A field of a block. In a [`phrase!`] it stands for its value, as the author wrote it.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub block: &'a Block,
    index: usize,
}

impl<'a> Input<'a> {
    /// For [`kind!`](super::kind). `index` is the field's place in the declaration.
    pub fn new(block: &'a Block, index: usize) -> Self {
        Self { block, index }
    }

    /// All the fields of a block.
    pub fn all(block: &'a Block) -> impl Iterator<Item = Self> {
        (0..block.fields.len()).map(move |index| Self::new(block, index))
    }

    pub fn declaration(self) -> &'static Field {
        &self.block.kind.fields[self.index]
    }

    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    fn given(self) -> Option<&'a Given> {
        self.block.fields[self.index].as_ref()
    }

    /// Whether the author wrote it. A default is not given.
    pub fn is_given(self) -> bool {
        self.given().is_some_and(|given| given.span.is_some())
    }

    /// Where it was written, or else the head of its block.
    pub fn span(self) -> Span {
        self.given()
            .and_then(|given| given.span)
            .unwrap_or(self.block.span)
    }

    /// What was written, or else the default.
    pub fn value(self) -> Option<&'a Value> {
        Some(&self.given()?.value)
    }

    /// A number with its unit.
    pub fn quantity(self) -> Option<Quantity> {
        self.value()?.as_quantity()
    }

    /// A number in SI, for code that serves several fields.
    pub fn number(self) -> Option<f64> {
        Some(self.quantity()?.value)
    }

    /// A curve with its unit and its provenance.
    pub fn signal(self) -> Option<Signal> {
        self.value()?.to_signal()
    }

    /// A number with its symbol, for the steps of the report. It must be given or have a default.
    pub fn var(self) -> Var {
        let field = self.declaration();
        debug_assert!(self.quantity().is_some(), "`{}` has no number", field.name);

        let written = self.quantity().filter(|_| self.is_given());
        let default = || field.measure.exactly(self.number().unwrap_or(f64::NAN));
        var(field.symbol, written.unwrap_or_else(default))
    }

    /// An optional number that this use of the block cannot do without. `purpose` is as in "to
    /// follow its force".
    pub fn need(self, purpose: impl Into<Phrase>) -> Fallible<f64> {
        self.number().ok_or_else(|| self.missing(purpose).into())
    }

    /// An error that points at it.
    pub fn error(self, message: impl Into<Phrase>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }

    /// A warning that points at it.
    pub fn warning(self, message: impl Into<Phrase>) -> Diagnostic {
        Diagnostic::warning(self.span(), message)
    }

    /// The error for a field that is optional, except for this purpose.
    pub fn missing(self, purpose: impl Into<Phrase>) -> Diagnostic {
        let block = &self.block.name;
        let field = self.name();
        let message = phrase!(
            "`{block}` needs `{field}` {purpose}",
            block,
            field,
            purpose = purpose.into()
        );
        Diagnostic::error(self.block.span, message).hint(phrase!(
            "add `{field} = …` to `{block}`",
            field,
            block
        ))
    }

    /// The answer for an output that needs this optional field.
    pub fn lacks(self) -> Reading {
        Reading::Needs(phrase!(
            "`{field}` in `{block}`",
            field = self.name(),
            block = self.block.name
        ))
    }

    /// The blocks that it names: none, one, or those of a list.
    pub fn references(self) -> impl Iterator<Item = &'a Reference> {
        let values = match self.value() {
            Some(Value::List(items)) => &items[..],
            Some(value) => std::slice::from_ref(value),
            None => &[],
        };
        values.iter().filter_map(|value| match value {
            Value::Block(reference) => Some(reference),
            _ => None,
        })
    }

    /// The block that it names in another machine, such as a material.
    pub fn other(self) -> Option<&'a Block> {
        let reference = self.references().next()?;
        reference.owner.as_ref()?.block.find(reference.id)
    }

    /// The solution of the other machine that it names, or of which it names a part.
    pub fn solution<T: Solved>(self) -> Option<&'a T> {
        self.references().next()?.owner.as_ref()?.solution()
    }

    /// The parts of its own machine that it names. A part of another machine is an error.
    pub fn parts_of(self, machine: &'a Block) -> Fallible<Vec<&'a Block>> {
        let find = |reference: &Reference| {
            let part = machine.find(reference.id);
            part.ok_or_else(|| self.foreign_part(reference, machine).into())
        };
        self.references().map(find).collect()
    }

    /// The one part of its own machine that it names, if it is given.
    pub fn part_of(self, machine: &'a Block) -> Fallible<Option<&'a Block>> {
        Ok(self.parts_of(machine)?.pop())
    }

    fn foreign_part(self, part: &Reference, machine: &Block) -> Diagnostic {
        let machine = &machine.name;
        let hint = phrase!(
            "name a {kind} that is declared inside `{machine}`",
            kind = part.kind,
            machine
        );
        self.error(phrase!(
            "`{part}` is no part of `{machine}`",
            part = part.name,
            machine
        ))
        .hint(hint)
    }
}

impl Argument for Input<'_> {
    fn to_phrase(&self) -> Phrase {
        self.value().to_phrase()
    }
}
