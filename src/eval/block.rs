//! A block with its fields evaluated, as a machine kind sees it, and what the kind gives back.

use std::any::Any;
use std::f64::consts::TAU;
use std::path::Path;
use std::sync::Arc;

use super::provenance::Provenance;
use super::schema::{Kind, Machine, Output};
use super::value::{Signal, Value};
use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::limits;
use crate::numeric::Curve;
use crate::numeric::plane::{Vec2, xy};
use crate::report::{Section, Var, var};
use crate::units::{Measure, Quantity};

/// Identifies a block among all those of a spec.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId(pub(super) usize);

/// A block as a value.
#[derive(Clone)]
pub struct Reference {
    pub id: BlockId,
    pub kind: &'static str,
    pub name: Arc<str>,
    /// The solved machine that holds it, unless it is read from inside that machine.
    pub owner: Option<Arc<Instance>>,
}

/// A field's value, checked against its declaration.
#[derive(Clone)]
pub struct Given {
    pub value: Value,
    /// Where it was written. A default has no place.
    pub span: Option<Span>,
}

/// A block with its fields evaluated and checked.
///
/// Asking for a field that the kind does not declare, or in another shape, is a fault of the kind that its tests catch.
pub struct Block {
    pub id: BlockId,
    pub kind: &'static Kind,
    /// Its name, or else its kind, with a number if there may be several.
    pub name: Arc<str>,
    pub span: Span,
    /// In the order of the declaration.
    pub fields: Vec<Option<Given>>,
    pub nested: Vec<Block>,
    /// Its place among its parent's blocks of the same kind.
    pub index: usize,
}

impl Block {
    fn given(&self, field: &str) -> Option<&Given> {
        let index = self.kind.field_index(field);
        debug_assert!(index.is_some(), "`{}` declares no `{field}`", self.kind.name);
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
        self.optional(field).ok_or_else(|| self.missing(field, purpose).into())
    }

    /// The numbers of a list, point or range, in SI.
    pub fn numbers(&self, field: &str) -> Vec<f64> {
        self.value(field).and_then(Value::quantities).into_iter().flatten().map(|quantity| quantity.value).collect()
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
            Value::Number(quantity) => Some(Signal::like(Curve::constant(quantity.value, TAU), *quantity)),
            _ => None,
        }
    }

    /// A curve in SI, which is zero if the field is absent.
    pub fn curve(&self, field: &str) -> Curve {
        self.signal(field).map_or_else(|| Curve::constant(0.0, TAU), |signal| signal.curve)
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
        values.iter().filter_map(|value| if let Value::Block(reference) = value { Some(reference) } else { None })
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
                let error = part.error(field, format!("`{}` is no part of `{}`", reference.name, self.name));
                error.hint(format!("name a {} that is declared inside `{}`", reference.kind, self.name)).into()
            })
        };
        part.references(field).map(own).collect()
    }

    /// The part of this machine that a field of `part` names, if it is given.
    pub fn part_in(&self, part: &Block, field: &str) -> Fallible<Option<&Block>> {
        Ok(self.parts_in(part, field)?.pop())
    }

    /// This block or one inside it.
    pub fn find(&self, id: BlockId) -> Option<&Block> {
        // Blocks are numbered in the order of the text.
        if self.id == id {
            Some(self)
        } else {
            self.nested[..self.nested.partition_point(|part| part.id <= id)].last()?.find(id)
        }
    }

    /// This block and all those inside it, in the order of the text.
    pub fn with_parts(&self) -> Vec<&Block> {
        [self].into_iter().chain(self.nested.iter().flat_map(Self::with_parts)).collect()
    }

    /// The nested blocks of one kind.
    pub fn all<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Block> + Clone {
        self.nested.iter().filter(move |part| part.kind.name == kind)
    }

    /// The first nested block of a kind.
    pub fn one(&self, kind: &str) -> Option<&Block> {
        self.nested.iter().find(|part| part.kind.name == kind)
    }

    /// Where a field was written, or else the head of the block.
    pub fn span_of(&self, field: &str) -> Span {
        self.given(field).and_then(|given| given.span).unwrap_or(self.span)
    }

    /// An error that points at a field.
    pub fn error(&self, field: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span_of(field), message)
    }

    /// An error for a field that is optional, except for this purpose.
    pub fn missing(&self, field: &str, purpose: &str) -> Diagnostic {
        Diagnostic::error(self.span, format!("`{}` needs `{field}` {purpose}", self.name))
            .hint(format!("add `{field} = …` to `{}`", self.name))
    }

    /// A number as the author wrote it, for a message.
    pub fn shown(&self, field: &str) -> String {
        self.value(field).map(Value::to_string).unwrap_or_default()
    }

    /// A number with its symbol, for the steps of the report.
    pub fn var(&self, field: &str) -> Var {
        let declared = self.kind.field_index(field).map(|index| &self.kind.fields[index]);
        let default =
            || declared.map_or(Quantity::plain(f64::NAN), |declared| declared.measure.exactly(self.number(field)));
        var(
            declared.map_or(field, |declared| declared.symbol),
            self.quantity(field).filter(|_| self.has(field)).unwrap_or_else(default),
        )
    }

    /// The answer for an output that needs one of this block's optional fields.
    pub fn lacks(&self, field: &str) -> Reading {
        Reading::Absent(format!("it needs `{field}` in `{}`", self.name))
    }
}

/// What a machine may use while it is solved.
pub struct Context<'a> {
    pub inputs: &'a Inputs,
    /// The folder of the file in which the block stands.
    pub folder: &'a Path,
    pub warnings: Vec<Diagnostic>,
}

/// The value of an output, in SI.
#[derive(Debug, Clone)]
pub enum Reading {
    Number(f64),
    List(Vec<f64>),
    Curve(Curve),
    /// Why there is no value, as in "it needs `density` in `steel`".
    Absent(String),
}

impl From<f64> for Reading {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Result<f64, Reading>> for Reading {
    fn from(number: Result<f64, Reading>) -> Self {
        number.map_or_else(|absent| absent, Self::Number)
    }
}

impl From<&Curve> for Reading {
    fn from(curve: &Curve) -> Self {
        Self::Curve(curve.clone())
    }
}

/// A solved machine.
pub trait Solved: Any + Send + Sync {
    /// A declared output of `part`, which is the machine's block or one inside it. It may be computed on demand.
    fn output(&self, machine: &Block, part: &Block, name: &str) -> Option<Reading>;

    /// What one of its curves passes on to whatever reads it.
    fn provenance(&self, _machine: &Block, _part: &Block, _name: &str) -> Provenance {
        Provenance::default()
    }

    /// The warnings that take too long to work out for each row of a sweep or each trial of the optimiser.
    fn doubts(&self, _machine: &Block) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Adds the steps, charts and drawings of its section. The inputs, method and results are added for it.
    fn report(&self, machine: &Block, section: &mut Section);

    /// Adds the sketch that opens its section.
    fn sketch(&self, _machine: &Block, _section: &mut Section) {}

    /// Whether its outputs are of the alternative quantity that they declare.
    fn is_alternative(&self) -> bool {
        false
    }

    /// What its name stands for in an expression, if not the block itself.
    fn as_value(&self) -> Option<Value> {
        None
    }
}

/// A top-level block with its solution.
pub struct Instance {
    pub machine: &'static Machine,
    pub block: Block,
    pub solved: Box<dyn Solved>,
}

impl Instance {
    pub fn solution<T: Solved>(&self) -> Option<&T> {
        (self.solved.as_ref() as &dyn Any).downcast_ref()
    }

    pub fn measure(&self, output: &Output) -> Measure {
        output.alternative.filter(|_| self.solved.is_alternative()).unwrap_or(output.measure)
    }

    /// An output's value, or why it has none. No value that it gives is NaN or infinite.
    pub fn read(&self, part: &Block, output: &Output) -> Fallible<Result<Value, String>> {
        let measure = self.measure(output);
        let reading = self.solved.output(&self.block, part, output.name);
        debug_assert!(reading.is_some(), "`{}` does not answer for `{}`", part.kind.name, output.name);
        let (is_finite, value) = match reading.unwrap_or(Reading::Number(f64::NAN)) {
            Reading::Absent(reason) => return Ok(Err(reason)),
            Reading::Number(number) => (number.abs() <= limits::RESULT_MAGNITUDE, measure.of(number + 0.0).into()),
            Reading::List(numbers) => (
                numbers.iter().all(|n| n.is_finite()),
                Value::List(numbers.iter().map(|&n| measure.of(n).into()).collect()),
            ),
            Reading::Curve(curve) => {
                let provenance = self.solved.provenance(&self.block, part, output.name);
                (curve.is_finite(), Value::Curve(Signal { provenance, ..Signal::new(curve, measure) }))
            }
        };
        if !is_finite {
            Err(Diagnostic::error(
                self.block.span,
                format!("`{}` gives numbers too large or small to compute", self.block.name),
            )
            .hint("check the sizes and units of its inputs"))?;
        }
        Ok(Ok(value))
    }
}
