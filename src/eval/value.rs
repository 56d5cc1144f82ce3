//! What an expression evaluates to.

use std::f64::consts::TAU;
use std::mem::discriminant;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::block::Reference;
use super::provenance::Provenance;
use super::schema::Period;
use crate::diagnostic::{Diagnostic, Fallible, Span};
use crate::numeric::Curve;
use crate::phrase::{Argument, Phrase, joined, phrase};
use crate::units::{Measure, Quantity, Turn};

/// Two results that differ by less than this share may be one result, solved twice.
const SOLVER_NOISE: f64 = 1e-6;

/// It is cheap to clone.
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

impl Value {
    /// What an error calls it: "a list".
    pub fn describe(&self) -> Phrase {
        match self {
            Self::Number(quantity) => quantity.dimension.describe().into(),
            Self::Bool(_) => "a condition".into(),
            Self::Text(_) => "a string".into(),
            Self::List(_) => "a list".into(),
            Self::Point(_) => "a point".into(),
            Self::Range(_) => "a range".into(),
            Self::Block(reference) => describe_block(reference.kind),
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

    pub(super) fn as_curve(&self) -> Option<&Signal> {
        match self {
            Self::Curve(signal) => Some(signal),
            _ => None,
        }
    }

    /// A curve, or a number as a constant curve.
    pub fn to_signal(&self) -> Option<Signal> {
        match self {
            Self::Curve(signal) => Some(signal.clone()),
            Self::Number(quantity) => {
                let constant = Curve::constant(quantity.value, TAU);
                Some(Signal::like(constant, *quantity))
            }
            _ => None,
        }
    }

    /// Whether both are numbers, or both lists, and so on.
    pub(super) fn has_type_of(&self, other: &Self) -> bool {
        discriminant(self) == discriminant(other)
    }

    /// As a `let` holds it: see [`Quantity::named`].
    pub fn named(self) -> Self {
        let has_turn = |item: &Self| matches!(item, Self::Number(item) if item.turn != Turn::None);
        match self {
            Self::Number(quantity) => quantity.named().into(),
            // Any other list would stay as it is, and is not worth copying.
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

    /// The numbers of a point, a range, or a list that holds nothing else.
    pub fn quantities(&self) -> Option<Vec<Quantity>> {
        match self {
            Self::List(items) => items.iter().map(Self::as_quantity).collect(),
            Self::Point(pair) | Self::Range(pair) => Some(pair.to_vec()),
            _ => None,
        }
    }

    /// All the numbers in it, however deep.
    pub fn numbers(&self) -> Vec<Quantity> {
        match self {
            Self::Number(quantity) => vec![*quantity],
            Self::List(items) => items.iter().flat_map(Self::numbers).collect(),
            Self::Point(pair) | Self::Range(pair) => pair.to_vec(),
            _ => Vec::new(),
        }
    }

    /// Whether the two differ by no more than a solver's noise. Curves and functions are not
    /// looked into, since no table shows their values.
    pub fn is_close_to(&self, other: &Self) -> bool {
        let is_close = |own: Quantity, other: Quantity| {
            (own.value - other.value).abs() <= SOLVER_NOISE * own.value.abs()
        };
        match (self, other) {
            (Self::Number(own), Self::Number(other)) => is_close(*own, *other),
            (Self::Bool(own), Self::Bool(other)) => own == other,
            (Self::Text(own), Self::Text(other)) => own == other,
            (Self::List(own), Self::List(other)) => {
                let mut pairs = own.iter().zip(other.iter());
                own.len() == other.len() && pairs.all(|(own, other)| own.is_close_to(other))
            }
            (Self::Point(own), Self::Point(other)) | (Self::Range(own), Self::Range(other)) => {
                is_close(own[0], other[0]) && is_close(own[1], other[1])
            }
            (Self::Block(own), Self::Block(other)) => own.name == other.name,
            (Self::Curve(_), Self::Curve(_)) | (Self::Function(_), Self::Function(_)) => true,
            _ => false,
        }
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
            Self::Point(pair) => {
                let [x, y] = pair.map(number);
                phrase!("({x}, {y})", x, y)
            }
            Self::Range(ends) => {
                let [low, high] = ends.map(number);
                phrase!("{low} to {high}", low, high)
            }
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

/// As in "an `engine` block".
pub(super) fn describe_block(kind: &str) -> Phrase {
    phrase!("{article} `{kind}` block", article = article(kind), kind)
}

/// The "a" or "an" before the name of a kind.
pub(super) fn article(kind: &str) -> Phrase {
    if kind.starts_with(['a', 'e', 'i', 'o', 'u']) {
        "an".into()
    } else {
        "a".into()
    }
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

    /// Rejects a curve that leaves out an infinite peak. It is for uses in which the peaks count.
    pub(super) fn require_no_impulse(&self, span: Span) -> Fallible<()> {
        let Some(impulse) = self.provenance.impulse() else {
            return Ok(());
        };
        let message = phrase!("this has no bound, because {cause}", cause = impulse.cause);
        Err(Diagnostic::error(span, message).hint(&impulse.cure).into())
    }
}

/// A function of the spec, for one set of the values that it reads.
pub struct Function {
    /// The index of its node in the program.
    pub(super) node: usize,
    /// The curves that it was sampled into, which a sweep shares between its rows.
    curves: Mutex<Vec<Sampled>>,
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
    pub(super) fn new(node: usize) -> Self {
        Self {
            node,
            curves: Mutex::default(),
        }
    }

    /// Whether it has served as a curve.
    pub fn is_sampled(&self) -> bool {
        !self.curves().is_empty()
    }

    /// The curve that it gave when this period was asked for before.
    pub(super) fn recall(&self, period: Period) -> Option<Sampled> {
        let curves = self.curves();
        curves.iter().find(|curve| curve.period == period).cloned()
    }

    pub(super) fn remember(&self, sampled: Sampled) {
        self.curves().push(sampled);
    }

    fn curves(&self) -> MutexGuard<'_, Vec<Sampled>> {
        self.curves.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
