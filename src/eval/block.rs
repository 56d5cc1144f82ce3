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

/// A block with its fields evaluated and checked. Its kind reads them through a [`View`](super::kind::View).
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
        // Blocks are numbered in the order of the text.
        if self.id == id {
            Some(self)
        } else {
            self.nested[..self.nested.partition_point(|part| part.id <= id)]
                .last()?
                .find(id)
        }
    }

    /// This block and all those inside it, in the order of the text.
    pub fn with_parts(&self) -> Vec<&Block> {
        [self]
            .into_iter()
            .chain(self.nested.iter().flat_map(Self::with_parts))
            .collect()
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

/// Why an output has no value.
#[derive(Debug, Clone)]
pub struct Absence {
    pub reason: Phrase,
    pub cure: Phrase,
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

/// A solved machine of any kind. A kind gets this through [`Solution`](super::kind::Solution).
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
        output
            .alternative
            .filter(|_| self.solved.is_alternative())
            .unwrap_or(output.measure)
    }

    /// An output's value, or why it has none. No value that it gives is NaN or infinite.
    pub fn read(&self, part: &Block, output: &Output) -> Fallible<Result<Value, Absence>> {
        let measure = self.measure(output);
        let reading = self.solved.output(&self.block, part, output.name);
        debug_assert!(
            reading.is_some(),
            "`{}` does not answer for `{}`",
            part.kind.name,
            output.name
        );
        let (is_finite, value) = match reading.unwrap_or(Reading::Number(f64::NAN)) {
            Reading::Needs(input) => {
                let reason = phrase!("it needs {input}", input);
                return Ok(Err(Absence {
                    reason,
                    cure: "add what it needs".into(),
                }));
            }
            Reading::Absent(reason) => {
                let cure = "change the design so that it has one, or do not read it".into();
                return Ok(Err(Absence { reason, cure }));
            }
            Reading::Number(number) => (
                number.abs() <= limits::RESULT_MAGNITUDE,
                measure.of(number + 0.0).into(),
            ),
            Reading::List(numbers) => (
                numbers.iter().all(|n| n.is_finite()),
                Value::List(numbers.iter().map(|&n| measure.of(n).into()).collect()),
            ),
            Reading::Curve(curve) => {
                let provenance = self.solved.provenance(&self.block, part, output.name);
                (
                    curve.is_finite(),
                    Value::Curve(Signal {
                        provenance,
                        ..Signal::new(curve, measure)
                    }),
                )
            }
        };
        if !is_finite {
            Err(Diagnostic::error(
                self.block.span,
                format!(
                    "`{}` gives numbers too large or small to compute",
                    self.block.name
                ),
            )
            .hint("check the sizes and units of its inputs"))?;
        }
        Ok(Ok(value))
    }
}
