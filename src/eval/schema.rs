//! How a kind declares its fields and outputs. Validation, hints, `mechc explain` and the reference
//! pages follow from it.

use std::ops::{Bound, RangeBounds};

use super::block::{Block, Context, Solved};
use crate::diagnostic::Fallible;
use crate::phrase::{Phrase, listed, phrase};
use crate::report::OutputName;
use crate::units::Measure;
use crate::units::measure::NUMBER;

/// A kind of top-level block.
pub struct Machine {
    pub kind: &'static Kind,
    /// How it is solved, in paragraphs. Text in backticks is an expression, and a paragraph of
    /// only that is an equation.
    pub method: &'static [&'static str],
    /// What the method assumes and leaves out.
    pub assumptions: &'static str,
    pub literature: &'static [&'static str],
    /// A small working spec, for `mechc new` and the reference page.
    pub starter: &'static str,
    pub solve: fn(&Block, &mut Context) -> Fallible<Box<dyn Solved>>,
}

/// A kind of block, top-level or nested.
pub struct Kind {
    pub name: &'static str,
    pub summary: &'static str,
    pub fields: &'static [Field],
    pub outputs: &'static [Output],
    pub nested: &'static [Nested],
    /// The kind whose fields it shares, and for which it can stand in.
    pub like: Option<&'static Kind>,
    /// Checks the block's own fields against each other. It runs even if another block of the
    /// machine is faulty.
    pub check: fn(&Block) -> Fallible<()>,
}

impl Kind {
    pub fn field_index(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    pub fn output(&self, name: &str) -> Option<&'static Output> {
        self.outputs.iter().find(|output| output.name == name)
    }

    /// The names of its outputs and fields.
    pub fn members(&self) -> impl Iterator<Item = &'static str> + use<> {
        let outputs = self.outputs.iter().map(|output| output.name);
        let fields = self.fields.iter().map(|field| field.name);
        outputs.chain(fields)
    }
}

/// A kind of block that may stand inside another.
pub struct Nested {
    pub kind: &'static Kind,
    pub count: Count,
}

/// How many blocks of a nested kind there may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Count {
    /// Exactly one, which goes by its kind.
    One,
    /// At most one, which goes by its kind.
    Optional,
    /// Any number, each with a name.
    Named,
    /// Any number, with or without names.
    Any,
}

impl Count {
    pub fn is_single(self) -> bool {
        matches!(self, Self::One | Self::Optional)
    }
}

/// The shape of a field's or an output's value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Scalar,
    Whole,
    /// A curve. A field also takes a one-argument function or a constant.
    Curve,
    Point,
    Range,
    List,
    Bool,
    Text,
    Choice(&'static [&'static str]),
    /// A block of one of these kinds.
    Reference(&'static [&'static str]),
    References(&'static [&'static str]),
    /// Described in words, and checked by the kind itself.
    Custom(&'static str),
}

/// What holds when a field is left out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Absent {
    Error,
    Allowed,
    /// A default, in SI.
    Number(f64),
    Bool(bool),
    Choice(&'static str),
}

/// The values that a number may take, in SI.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Valid {
    pub low: Bound<f64>,
    pub high: Bound<f64>,
}

impl Valid {
    pub const ANY: Self = Self {
        low: Bound::Unbounded,
        high: Bound::Unbounded,
    };

    pub fn contains(self, value: f64) -> bool {
        (self.low, self.high).contains(&value)
    }

    /// As in "above 0 and at most 1".
    pub fn describe(self, measure: Measure) -> Phrase {
        // 0 is the same in every unit, so it stands without one.
        let shown = |limit: f64| {
            if limit == 0.0 {
                NUMBER.of(0.0)
            } else {
                measure.exactly(limit)
            }
        };
        let low = match self.low {
            Bound::Excluded(low) => Some(phrase!("above {low}", low = shown(low))),
            Bound::Included(low) => Some(phrase!("at least {low}", low = shown(low))),
            Bound::Unbounded => None,
        };
        let high = match self.high {
            Bound::Excluded(high) => Some(phrase!("below {high}", high = shown(high))),
            Bound::Included(high) => Some(phrase!("at most {high}", high = shown(high))),
            Bound::Unbounded => None,
        };
        listed(low.into_iter().chain(high), "and")
    }
}

/// The angle over which a function becomes a curve.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Period {
    /// A default, which is replaced if the function reads curves that have another period.
    Usual(f64),
    /// The author gave it.
    Chosen(f64),
}

impl Period {
    pub const TURN: Self = Self::Usual(std::f64::consts::TAU);

    pub fn angle(self) -> f64 {
        let (Self::Usual(angle) | Self::Chosen(angle)) = self;
        angle
    }
}

/// The declaration of a value that a spec may give to a block.
#[derive(Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    /// Its symbol in the report, spelled like a name: `omega_max`.
    pub symbol: &'static str,
    /// What it is. The first sentence labels it in the report.
    pub help: &'static str,
    pub shape: Shape,
    pub measure: Measure,
    /// A second quantity that it may be, such as an angle in place of a length.
    pub alternative: Option<Measure>,
    pub valid: Valid,
    pub absent: Absent,
    /// The period of a function given for this curve, if the other fields decide it.
    pub period: Option<fn(&Block) -> Period>,
}

impl Field {
    /// A field that holds numbers of one measure. `kind!` adds its name and its shape.
    pub const fn quantity(symbol: &'static str, measure: Measure, help: &'static str) -> Self {
        Self {
            name: "",
            symbol,
            help,
            shape: Shape::Scalar,
            measure,
            alternative: None,
            valid: Valid::ANY,
            absent: Absent::Error,
            period: None,
        }
    }

    /// A field without a symbol or a unit: a string, a choice, a flag or a count.
    pub const fn plain(help: &'static str) -> Self {
        Self::quantity("", NUMBER, help)
    }

    /// A field that names blocks of these kinds, such as `&[DiscBlock::NAME]`.
    pub const fn naming(kinds: &'static [&'static str], help: &'static str) -> Self {
        Self {
            shape: Shape::Reference(kinds),
            ..Self::plain(help)
        }
    }

    /// A field that the kind checks itself. `takes` is as in "a name in quotes, or a number".
    pub const fn custom(takes: &'static str, help: &'static str) -> Self {
        Self {
            shape: Shape::Custom(takes),
            ..Self::plain(help)
        }
    }

    /// With a second quantity that it may be.
    pub const fn or(self, alternative: Measure) -> Self {
        Self {
            alternative: Some(alternative),
            ..self
        }
    }

    pub const fn period(self, period: fn(&Block) -> Period) -> Self {
        Self {
            period: Some(period),
            ..self
        }
    }

    /// With a default, in SI.
    pub const fn default(self, value: f64) -> Self {
        Self {
            absent: Absent::Number(value),
            ..self
        }
    }

    pub const fn default_flag(self, truth: bool) -> Self {
        Self {
            absent: Absent::Bool(truth),
            ..self
        }
    }

    /// With a default such as `Rotation::Clockwise.word()`.
    pub const fn default_choice(self, word: &'static str) -> Self {
        Self {
            absent: Absent::Choice(word),
            ..self
        }
    }

    pub const fn positive(self) -> Self {
        self.above(0.0)
    }

    /// Never negative, and 0 if left out, as masses and damping are.
    pub const fn amount(self) -> Self {
        self.at_least(0.0).default(0.0)
    }

    pub const fn above(mut self, low: f64) -> Self {
        self.valid.low = Bound::Excluded(low);
        self
    }

    pub const fn at_least(mut self, low: f64) -> Self {
        self.valid.low = Bound::Included(low);
        self
    }

    pub const fn below(mut self, high: f64) -> Self {
        self.valid.high = Bound::Excluded(high);
        self
    }

    pub const fn at_most(mut self, high: f64) -> Self {
        self.valid.high = Bound::Included(high);
        self
    }
}

/// The declaration of a value that a spec may read from a solved block.
#[derive(Debug, Clone, Copy)]
pub struct Output {
    pub name: &'static str,
    pub symbol: &'static str,
    /// What it is. The first sentence labels it in the report.
    pub help: &'static str,
    pub shape: Shape,
    pub measure: Measure,
    /// The quantity that it is when the machine says so.
    pub alternative: Option<Measure>,
    /// Whether it is a size that the compiler chooses, unless a field of the same name gives it.
    pub is_sized: bool,
    /// The two outputs whose effects it adds up, as an engine's torque does those of
    /// `reduced_inertia` and `gas_torque`. A block that reads the first has to read the second in
    /// place of this sum, or it counts the first twice.
    pub parts: Option<[OutputName; 2]>,
}

impl Output {
    /// An output that is one number. `kind!` adds its name.
    pub const fn number(symbol: &'static str, measure: Measure, help: &'static str) -> Self {
        Self {
            name: "",
            symbol,
            help,
            shape: Shape::Scalar,
            measure,
            alternative: None,
            is_sized: false,
            parts: None,
        }
    }

    pub const fn list(symbol: &'static str, measure: Measure, help: &'static str) -> Self {
        Self {
            shape: Shape::List,
            ..Self::number(symbol, measure, help)
        }
    }

    pub const fn curve(symbol: &'static str, measure: Measure, help: &'static str) -> Self {
        Self {
            shape: Shape::Curve,
            ..Self::number(symbol, measure, help)
        }
    }

    /// For an output whose shape depends on the block. `gives` is as in "a number, or a curve if a
    /// load is one".
    pub const fn varying(self, gives: &'static str) -> Self {
        Self {
            shape: Shape::Custom(gives),
            ..self
        }
    }

    /// For `kind!`.
    pub const fn named(self, name: &'static str) -> Self {
        Self { name, ..self }
    }

    /// With a second quantity that it may be.
    pub const fn or(self, alternative: Measure) -> Self {
        Self {
            alternative: Some(alternative),
            ..self
        }
    }

    pub const fn made_of(self, first: OutputName, second: OutputName) -> Self {
        Self {
            parts: Some([first, second]),
            ..self
        }
    }

    pub const fn sized(self) -> Self {
        Self {
            is_sized: true,
            ..self
        }
    }
}

/// The first sentence of a help text, without its full stop.
pub fn label(help: &str) -> &str {
    help.split(". ").next().unwrap_or(help)
}
