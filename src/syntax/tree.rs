//! A spec as it was written.

use crate::diagnostic::Span;
use crate::units::{Unit, UnitError};

/// A name or a string, with its place.
#[derive(Debug, Clone, PartialEq)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum Statement {
    Let {
        name: Word,
        /// Present if it defines a function.
        parameters: Option<Vec<Word>>,
        value: Expr,
        description: Option<String>,
    },
    Require {
        condition: Expr,
        label: Option<String>,
    },
    Import(Word),
    Heading(Word),
    Note(Word),
    Find {
        domain: Domain,
        /// What follows `where`. Without it, the optimiser chooses the value.
        equation: Option<Expr>,
        description: Option<String>,
    },
    Objective {
        sense: Sense,
        value: Expr,
        description: Option<String>,
    },
    Sweep {
        name: Word,
        domains: Vec<Domain>,
        columns: Vec<Field>,
    },
    Variant {
        name: Word,
        changes: Vec<Field>,
    },
    Block(Block),
    /// A statement with a syntax error, and the names that it may have meant to define.
    Broken(Vec<Word>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    Minimize,
    Maximize,
}

/// `name in values step size`.
#[derive(Debug, Clone)]
pub struct Domain {
    pub name: Word,
    pub values: Expr,
    pub step: Option<Expr>,
}

/// `kind name { body }`.
#[derive(Debug, Clone)]
pub struct Block {
    pub kind: Word,
    pub name: Option<Word>,
    pub body: Body,
}

/// What stands between braces.
#[derive(Debug, Clone, Default)]
pub struct Body {
    pub fields: Vec<Field>,
    pub blocks: Vec<Block>,
    /// Whether a syntax error hid a member, so that nothing can be said to be missing.
    pub is_broken: bool,
}

/// `name = value`.
#[derive(Debug, Clone)]
pub struct Field {
    pub name: Word,
    pub value: Expr,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Number(f64),
    /// A number, list or point followed by a unit.
    WithUnit(Box<Expr>, UnitText),
    Bool(bool),
    Text(String),
    Name(String),
    List(Vec<Expr>),
    Point(Box<[Expr; 2]>),
    Brackets(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// A chain such as `a <= b < c`, with one more operand than relations.
    Compare(Vec<Expr>, Vec<Relation>),
    /// The condition and the two branches.
    If(Box<[Expr; 3]>),
    /// The function and its arguments.
    Call(Box<Expr>, Vec<Expr>),
    /// `list[index]`.
    Index(Box<[Expr; 2]>),
    /// `value.member`.
    Access(Box<Expr>, Word),
    /// `value -> unit`.
    Convert(Box<Expr>, UnitText),
    /// Stands for an expression with a syntax error.
    Broken,
}

/// A unit, or why it is none. The error waits until the spec's names are known, which makes
/// for better hints.
#[derive(Debug, Clone)]
pub struct UnitText {
    pub unit: Result<Unit, UnitError>,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Range,
    And,
    Or,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    /// The relation that holds with the sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::NotEqual => self,
        }
    }

    /// The relation that holds where this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "≠",
            Self::Less => "<",
            Self::AtMost => "≤",
            Self::Greater => ">",
            Self::AtLeast => "≥",
        }
    }
}
