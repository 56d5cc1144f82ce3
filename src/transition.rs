//! The forms by string that are on their way out. Nothing new may use them.
#![allow(dead_code, unused_imports)]

use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::eval::kind::Input;
use crate::eval::schema::*;
use crate::eval::{Block, Given, Reading, Reference, Signal, Solved, Value};
use crate::numeric::Curve;
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::{Medium, Phrase};
use crate::report::Text;
use crate::report::{Chart, OutputName, Var, var};
use crate::units::Measure;
use crate::units::{Digits, Quantity};
use std::f64::consts::TAU;

#[cfg(not(strict))]
impl From<String> for Phrase {
    fn from(text: String) -> Self {
        Self::verbatim(text)
    }
}

#[cfg(not(strict))]
impl From<&String> for Phrase {
    fn from(text: &String) -> Self {
        Self::verbatim(text)
    }
}

#[cfg(not(strict))]
impl std::fmt::Display for Phrase {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.render(Medium::Terminal))
    }
}

#[cfg(not(strict))]
impl std::fmt::Display for Quantity {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        Phrase::from(*self).fmt(f)
    }
}

#[cfg(not(strict))]
impl std::fmt::Display for crate::units::Wording {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        Phrase::from(self.clone()).fmt(f)
    }
}

#[cfg(not(strict))]
impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.show(&|quantity| quantity.to_string()))
    }
}

#[cfg(not(strict))]
impl Quantity {
    pub fn print(self) -> String {
        Phrase::from(self).render(Medium::Paper)
    }

    pub fn text(self, digits: Digits) -> String {
        Phrase::rounded(self, digits).render(Medium::Terminal)
    }
}

#[cfg(not(strict))]
impl Value {
    pub fn print(&self) -> String {
        self.show(&Quantity::print)
    }

    pub fn show(&self, number: &dyn Fn(Quantity) -> String) -> String {
        self.phrase_with(&|quantity| number(quantity).into())
            .to_string()
    }
}

#[cfg_attr(strict, deprecated)]
pub fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    crate::phrase::did_you_mean(word, candidates).map(|hint| hint.to_string())
}

#[cfg_attr(strict, deprecated)]
pub fn quoted<S: AsRef<str>>(
    names: impl IntoIterator<Item = S>,
    conjunction: &'static str,
) -> String {
    listed(
        names.into_iter().map(|name| format!("`{}`", name.as_ref())),
        conjunction,
    )
}

#[cfg_attr(strict, deprecated)]
pub fn listed(phrases: impl IntoIterator<Item = String>, conjunction: &'static str) -> String {
    crate::phrase::listed(phrases, conjunction).to_string()
}

#[cfg_attr(strict, deprecated)]
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg_attr(strict, deprecated)]
pub fn capitalised(text: &str) -> String {
    Phrase::verbatim(text).capitalised().to_string()
}

#[cfg(not(strict))]
impl Block {
    pub fn input(&self, field: &str) -> Input<'_> {
        Input::new(self, self.kind.field_index(field).unwrap())
    }

    fn given(&self, field: &str) -> Option<&Given> {
        let index = self.kind.field_index(field);
        debug_assert!(
            index.is_some(),
            "`{}` declares no `{field}`",
            self.kind.name
        );
        self.fields[index?].as_ref()
    }

    pub fn value(&self, field: &str) -> Option<&Value> {
        self.given(field).map(|given| &given.value)
    }

    /// Whether the author wrote the field.
    pub fn has(&self, field: &str) -> bool {
        self.given(field).is_some_and(|given| given.span.is_some())
    }

    pub fn quantity(&self, field: &str) -> Option<Quantity> {
        self.value(field)?.as_quantity()
    }

    /// A number in SI that may be absent.
    pub fn optional(&self, field: &str) -> Option<f64> {
        self.quantity(field).map(|quantity| quantity.value)
    }

    /// A number in SI that is required or has a default.
    pub fn number(&self, field: &str) -> f64 {
        let number = self.optional(field);
        debug_assert!(number.is_some(), "`{field}` may be absent");
        number.unwrap_or(f64::NAN)
    }

    /// A number that this use of the block cannot do without.
    pub fn need(&self, field: &str, purpose: &str) -> Fallible<f64> {
        self.optional(field)
            .ok_or_else(|| self.missing(field, purpose).into())
    }

    /// The numbers of a list, point or range, in SI.
    pub fn numbers(&self, field: &str) -> Vec<f64> {
        self.value(field)
            .and_then(Value::quantities)
            .into_iter()
            .flatten()
            .map(|quantity| quantity.value)
            .collect()
    }

    pub fn point(&self, field: &str) -> Option<Vec2> {
        match self.value(field)? {
            Value::Point(pair) => Some(xy(pair[0].value, pair[1].value)),
            _ => None,
        }
    }

    pub fn signal(&self, field: &str) -> Option<Signal> {
        match self.value(field)? {
            Value::Curve(signal) => Some(signal.clone()),
            Value::Number(quantity) => Some(Signal::like(
                Curve::constant(quantity.value, TAU),
                *quantity,
            )),
            _ => None,
        }
    }

    /// A curve in SI, which is zero if the field is absent.
    pub fn curve(&self, field: &str) -> Curve {
        self.signal(field)
            .map_or_else(|| Curve::constant(0.0, TAU), |signal| signal.curve)
    }

    /// A string or a choice.
    pub fn text(&self, field: &str) -> Option<&str> {
        match self.value(field)? {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub fn flag(&self, field: &str) -> bool {
        matches!(self.value(field), Some(Value::Bool(true)))
    }

    /// The blocks that a field names: none, one, or those of a list.
    pub fn references(&self, field: &str) -> impl Iterator<Item = &Reference> {
        let values = match self.value(field) {
            Some(Value::List(items)) => &items[..],
            value => value.map_or(&[][..], std::slice::from_ref),
        };
        values.iter().filter_map(|value| {
            if let Value::Block(reference) = value {
                Some(reference)
            } else {
                None
            }
        })
    }

    /// The block that a field names in another machine, such as a material.
    pub fn other(&self, field: &str) -> Option<&Block> {
        let reference = self.references(field).next()?;
        reference.owner.as_ref()?.block.find(reference.id)
    }

    /// The solution of the machine that a field names.
    pub fn solution<T: Solved>(&self, field: &str) -> Option<&T> {
        self.references(field).next()?.owner.as_ref()?.solution()
    }

    /// The parts of this machine that a field of `part` names.
    pub fn parts_in(&self, part: &Block, field: &str) -> Fallible<Vec<&Block>> {
        let own = |reference: &Reference| {
            self.find(reference.id).ok_or_else(|| {
                let error = part.error(
                    field,
                    format!("`{}` is no part of `{}`", reference.name, self.name),
                );
                error
                    .hint(format!(
                        "name a {} that is declared inside `{}`",
                        reference.kind, self.name
                    ))
                    .into()
            })
        };
        part.references(field).map(own).collect()
    }

    /// The part of this machine that a field of `part` names, if it is given.
    pub fn part_in(&self, part: &Block, field: &str) -> Fallible<Option<&Block>> {
        Ok(self.parts_in(part, field)?.pop())
    }

    /// The nested blocks of one kind.
    pub fn all<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Block> + Clone {
        self.nested
            .iter()
            .filter(move |part| part.kind.name == kind)
    }

    /// The first nested block of a kind.
    pub fn one(&self, kind: &str) -> Option<&Block> {
        self.nested.iter().find(|part| part.kind.name == kind)
    }

    /// Where a field was written, or else the head of the block.
    pub fn span_of(&self, field: &str) -> Span {
        self.given(field)
            .and_then(|given| given.span)
            .unwrap_or(self.span)
    }

    /// An error that points at a field.
    pub fn error(&self, field: &str, message: impl Into<Phrase>) -> Diagnostic {
        Diagnostic::error(self.span_of(field), message)
    }

    /// An error for a field that is optional, except for this purpose.
    pub fn missing(&self, field: &str, purpose: &str) -> Diagnostic {
        Diagnostic::error(
            self.span,
            format!("`{}` needs `{field}` {purpose}", self.name),
        )
        .hint(format!("add `{field} = …` to `{}`", self.name))
    }

    /// A number as the author wrote it, for a message.
    pub fn shown(&self, field: &str) -> String {
        self.value(field).map(Value::to_string).unwrap_or_default()
    }

    /// A number with its symbol, for the steps of the report.
    pub fn var(&self, field: &str) -> Var {
        let declared = self
            .kind
            .field_index(field)
            .map(|index| &self.kind.fields[index]);
        let default = || {
            declared.map_or(Quantity::plain(f64::NAN), |declared| {
                declared.measure.exactly(self.number(field))
            })
        };
        var(
            declared.map_or(field, |declared| declared.symbol),
            self.quantity(field)
                .filter(|_| self.has(field))
                .unwrap_or_else(default),
        )
    }

    /// The answer for an output that needs one of this block's optional fields.
    pub fn lacks(&self, field: &str) -> Reading {
        Reading::Needs(format!("`{field}` in `{}`", self.name).into())
    }
}

#[cfg(not(strict))]
impl Kind {
    pub const fn new(name: &'static str, summary: &'static str, fields: &'static [Field]) -> Self {
        Self {
            name,
            summary,
            fields,
            outputs: &[],
            nested: &[],
            like: None,
            check: |_| Ok(()),
        }
    }

    pub const fn outputs(self, outputs: &'static [Output]) -> Self {
        Self { outputs, ..self }
    }

    pub const fn nested(self, nested: &'static [Nested]) -> Self {
        Self { nested, ..self }
    }

    pub const fn check(self, check: fn(&Block) -> Fallible<()>) -> Self {
        Self { check, ..self }
    }
}

#[cfg(not(strict))]
impl Count {
    pub const fn of(self, kind: &'static Kind) -> Nested {
        Nested { kind, count: self }
    }
}

#[cfg(not(strict))]
impl Field {
    pub const fn new(
        name: &'static str,
        symbol: &'static str,
        measure: Measure,
        help: &'static str,
    ) -> Self {
        Self {
            name,
            ..Self::quantity(symbol, measure, help)
        }
    }

    pub const fn of(name: &'static str, shape: Shape, help: &'static str) -> Self {
        Self {
            name,
            shape,
            ..Self::plain(help)
        }
    }

    pub const fn reference(
        name: &'static str,
        kinds: &'static [&'static str],
        help: &'static str,
    ) -> Self {
        Self::of(name, Shape::Reference(kinds), help)
    }

    pub const fn shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub const fn curve(self) -> Self {
        self.shape(Shape::Curve)
    }

    pub const fn absent(self, absent: Absent) -> Self {
        Self { absent, ..self }
    }

    pub const fn optional(self) -> Self {
        self.absent(Absent::Allowed)
    }
}

#[cfg(not(strict))]
impl Output {
    pub const fn new(
        name: &'static str,
        symbol: &'static str,
        measure: Measure,
        help: &'static str,
    ) -> Self {
        Self::number(symbol, measure, help).named(name)
    }

    pub const fn old_curve(
        name: &'static str,
        symbol: &'static str,
        measure: Measure,
        help: &'static str,
    ) -> Self {
        Self::curve(symbol, measure, help).named(name)
    }

    pub const fn shape(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    pub const fn old_made_of(self, first: &'static str, second: &'static str) -> Self {
        self.made_of(OutputName::declared(first), OutputName::declared(second))
    }
}

#[cfg(not(strict))]
impl Chart {
    pub fn old_showing(self, outputs: &'static [&'static str]) -> Self {
        self.showing(outputs.iter().map(|name| OutputName::declared(name)))
    }
}

pub fn topic(message: &Phrase) -> crate::diagnostic::Topic {
    let text = message.render(Medium::Terminal);
    match () {
        _ if ["expected a", "cannot ", "this list mixes", "the branches"]
            .iter()
            .any(|sign| text.starts_with(sign)) =>
        {
            crate::diagnostic::Topic::Mismatch
        }
        _ if text.starts_with("this ") => crate::diagnostic::Topic::MarkedText,
        _ => crate::diagnostic::Topic::General,
    }
}
