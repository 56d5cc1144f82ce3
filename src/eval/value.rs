//! What an expression evaluates to.

use std::f64::consts::TAU;
use std::sync::{Arc, Mutex};

use super::block::Reference;
use super::provenance::Provenance;
use super::schema::Period;
use crate::diagnostic::Diagnostic;
use crate::numeric::Curve;
use crate::phrase::{Argument, Phrase, joined, phrase};
use crate::units::{Measure, Quantity, Turn};

#[derive(Clone)]
pub enum Value {
    Number(Quantity),
    Bool(bool),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Point(Arc<[Quantity; 2]>),
    Range(Arc<[Quantity; 2]>),
    Block(Reference),
    Curve(Signal),
    Function(Arc<Function>),
}

/// A curve with a dimension.
#[derive(Debug, Clone)]
pub struct Signal {
    pub curve: Curve,
    /// Has the dimension and unit of the curve's values. Its own value means nothing.
    pub kind: Quantity,
    pub provenance: Provenance,
}

impl Signal {
    /// Shown in the unit that suits the curve's size.
    pub fn new(curve: Curve, measure: Measure) -> Self {
        let kind = measure.of(curve.scale());
        Self::like(curve, kind)
    }

    /// With the dimension and the unit of `kind`.
    pub fn like(curve: Curve, kind: Quantity) -> Self {
        Self {
            curve,
            kind,
            provenance: Provenance::default(),
        }
    }

    /// The largest magnitude, with the unit fixed in which the whole curve shows.
    pub fn peak(&self) -> Quantity {
        self.kind.with(self.curve.peak()).pinned()
    }
}

/// A function of the spec, for one set of the values that it reads.
pub struct Function {
    /// The index of its node in the program.
    pub(super) node: usize,
    /// The curves that it was sampled into, which a sweep shares between its rows.
    pub(super) curves: Mutex<Vec<Sampled>>,
}

/// A function as a curve.
#[derive(Clone)]
pub(super) struct Sampled {
    /// The period that was asked for.
    pub period: Period,
    pub signal: Signal,
    pub warning: Option<Diagnostic>,
}

impl Function {
    /// Whether it has served as a curve.
    pub fn is_sampled(&self) -> bool {
        self.curves.lock().is_ok_and(|curves| !curves.is_empty())
    }
}

impl Value {
    /// What an error calls it: "a list".
    pub fn describe(&self) -> Phrase {
        match self {
            Self::Number(quantity) => quantity.dimension.describe().to_phrase(),
            Self::Bool(_) => "a condition".into(),
            Self::Text(_) => "a string".into(),
            Self::List(_) => "a list".into(),
            Self::Point(_) => "a point".into(),
            Self::Range(_) => "a range".into(),
            Self::Block(reference) => {
                phrase!(
                    "{a} `{kind}` block",
                    a = Phrase::from(article(reference.kind)),
                    kind = reference.kind
                )
            }
            Self::Curve(_) => "a curve".into(),
            Self::Function(_) => "a function".into(),
        }
    }

    pub fn as_quantity(&self) -> Option<Quantity> {
        match self {
            Self::Number(quantity) => Some(*quantity),
            _ => None,
        }
    }

    /// A curve, or a number as a constant curve.
    pub fn to_signal(&self) -> Option<Signal> {
        match self {
            Self::Curve(signal) => Some(signal.clone()),
            Self::Number(quantity) => Some(Signal::like(
                Curve::constant(quantity.value, TAU),
                *quantity,
            )),
            _ => None,
        }
    }

    /// As a `let` holds it: see [`Quantity::named`].
    pub fn named(self) -> Self {
        let has_turn = |item: &Self| {
            item.as_quantity()
                .is_some_and(|quantity| quantity.turn != Turn::None)
        };
        match self {
            Self::Number(quantity) => quantity.named().into(),
            Self::List(items) if items.iter().any(has_turn) => {
                Self::List(items.iter().cloned().map(Self::named).collect())
            }
            Self::Curve(signal) => Self::Curve(Signal {
                kind: signal.kind.named(),
                ..signal
            }),
            other => other,
        }
    }

    /// The numbers of a list, point or range.
    pub fn quantities(&self) -> Option<Vec<Quantity>> {
        match self {
            Self::List(items) => items.iter().map(Self::as_quantity).collect(),
            Self::Point(pair) | Self::Range(pair) => Some(pair.to_vec()),
            _ => None,
        }
    }

    /// All the numbers in it, through lists inside lists.
    pub fn numbers(&self) -> Vec<Quantity> {
        match self {
            Self::List(items) => items.iter().flat_map(Self::numbers).collect(),
            _ => self
                .quantities()
                .unwrap_or_else(|| self.as_quantity().into_iter().collect()),
        }
    }

    /// Whether the two differ by no more than a solver's noise.
    pub fn is_close_to(&self, other: &Self) -> bool {
        let is_close =
            |(a, b): (Quantity, Quantity)| (a.value - b.value).abs() <= 1e-6 * a.value.abs();
        let shape = |value: &Self| value.phrase_with(&|_| Phrase::default());
        shape(self) == shape(other)
            && self
                .numbers()
                .into_iter()
                .zip(other.numbers())
                .all(is_close)
    }

    /// On one line, with each number written by `number`.
    pub fn phrase_with(&self, number: &dyn Fn(Quantity) -> Phrase) -> Phrase {
        match self {
            Self::Number(quantity) => number(*quantity),
            Self::Bool(truth) => Phrase::verbatim(truth.to_string()),
            Self::Text(text) => text.to_phrase(),
            Self::List(items) => {
                let items = joined(items.iter().map(|item| item.phrase_with(number)), ", ");
                phrase!("[{items}]", items)
            }
            Self::Point(pair) => phrase!("({x}, {y})", x = number(pair[0]), y = number(pair[1])),
            Self::Range(pair) => phrase!(
                "{low} to {high}",
                low = number(pair[0]),
                high = number(pair[1])
            ),
            Self::Block(reference) => reference.name.to_phrase(),
            Self::Curve(_) | Self::Function(_) => self.describe(),
        }
    }
}

impl Argument for Value {
    fn to_phrase(&self) -> Phrase {
        self.phrase_with(&Phrase::from)
    }
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Self {
        Self::Number(quantity)
    }
}

pub(super) fn article(noun: &str) -> &'static str {
    if noun.starts_with(['a', 'e', 'i', 'o', 'u']) {
        "an"
    } else {
        "a"
    }
}
