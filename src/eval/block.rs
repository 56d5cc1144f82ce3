//! A block with its fields evaluated, as a machine kind sees it, and what the kind gives back.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use super::provenance::Provenance;
use super::schema::{Kind, Machine, Output};
use super::value::{Signal, Value};
use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::limits;
use crate::numeric::Curve;
use crate::phrase::{Phrase, phrase};
use crate::report::Section;
use crate::units::Measure;

/// Identifies a block among all those of a spec.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BlockId(pub(super) usize);

impl BlockId {
    pub fn number(self) -> usize {
        self.0
    }
}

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

/// A block with its fields evaluated and checked. Its kind reads them through a
/// [`View`](super::kind::View).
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
    pub fn is(&self, kind: &Kind) -> bool {
        std::ptr::eq(self.kind, kind)
    }

    /// This block or one inside it.
    pub fn find(&self, id: BlockId) -> Option<&Block> {
        if self.id == id {
            return Some(self);
        }

        // Blocks are numbered in the order of the text. So only the last part whose id is not
        // above this one can be it or contain it.
        let earlier_parts = self.nested.partition_point(|part| part.id <= id);
        self.nested[..earlier_parts].last()?.find(id)
    }

    /// This block and all those inside it, in the order of the text.
    pub fn with_parts(&self) -> Vec<&Block> {
        let parts = self.nested.iter().flat_map(Self::with_parts);
        std::iter::once(self).chain(parts).collect()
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
    /// There is no value until the spec gives this, as in "`density` in `steel`".
    Needs(Phrase),
    /// Why this design has no such value, as in "its force is constant".
    Absent(Phrase),
}

impl Reading {
    /// Whether none of its numbers has overflowed, or is about to.
    fn is_computable(&self) -> bool {
        match self {
            Self::Number(number) => number.abs() <= limits::RESULT_MAGNITUDE,
            Self::List(numbers) => numbers.iter().all(|number| number.is_finite()),
            Self::Curve(curve) => curve.is_finite(),
            Self::Needs(_) | Self::Absent(_) => true,
        }
    }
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

impl From<Vec<f64>> for Reading {
    fn from(numbers: Vec<f64>) -> Self {
        Self::List(numbers)
    }
}

impl From<&Curve> for Reading {
    fn from(curve: &Curve) -> Self {
        Self::Curve(curve.clone())
    }
}

/// Why an output has no value.
#[derive(Debug, Clone)]
pub struct Absence {
    pub reason: Phrase,
    pub cure: Phrase,
}

/// A solved machine of any kind. A kind gets this through [`Solution`](super::kind::Solution).
pub trait Solved: Any + Send + Sync {
    /// A declared output of `part`, which is the machine's block or one inside it. It may be
    /// computed on demand.
    fn output(&self, machine: &Block, part: &Block, name: &str) -> Option<Reading>;

    /// What one of its curves passes on to whatever reads it.
    fn provenance(&self, _machine: &Block, _part: &Block, _name: &str) -> Provenance {
        Provenance::default()
    }

    /// The warnings that take too long to work out for each row of a sweep or each trial of the
    /// optimiser.
    fn doubts(&self, _machine: &Block) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Adds the steps, charts and drawings of its section. The inputs, method and results are added
    /// for it.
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
    /// Its solution, if that is of this type.
    pub fn solution<T: Solved>(&self) -> Option<&T> {
        (self.solved.as_ref() as &dyn Any).downcast_ref()
    }

    /// The quantity that an output is in this machine.
    pub fn measure(&self, output: &Output) -> Measure {
        match output.alternative {
            Some(alternative) if self.solved.is_alternative() => alternative,
            _ => output.measure,
        }
    }

    /// An output's value, or why it has none. No value that it gives is NaN or infinite.
    pub fn read(&self, part: &Block, output: &Output) -> Fallible<Result<Value, Absence>> {
        let reading = self.solved.output(&self.block, part, output.name);
        debug_assert!(
            reading.is_some(),
            "`{}` does not answer for `{}`",
            part.kind.name,
            output.name
        );
        let Some(reading) = reading.filter(Reading::is_computable) else {
            return Err(self.overflow().into());
        };

        let measure = self.measure(output);
        Ok(match reading {
            // Adding 0 turns -0 into 0.
            Reading::Number(number) => Ok(measure.of(number + 0.0).into()),
            Reading::List(numbers) => {
                let items = numbers.iter().map(|&number| measure.of(number).into());
                Ok(Value::List(items.collect()))
            }
            Reading::Curve(curve) => Ok(Value::Curve(Signal {
                provenance: self.solved.provenance(&self.block, part, output.name),
                ..Signal::new(curve, measure)
            })),
            Reading::Needs(input) => Err(Absence {
                reason: phrase!("it needs {input}", input),
                cure: "add what it needs".into(),
            }),
            Reading::Absent(reason) => Err(Absence {
                reason,
                cure: "change the design so that it has one, or do not read it".into(),
            }),
        })
    }

    fn overflow(&self) -> Diagnostic {
        let message = phrase!(
            "`{name}` gives numbers too large or small to compute",
            name = self.block.name
        );
        Diagnostic::error(self.block.span, message).hint("check the sizes and units of its inputs")
    }
}
