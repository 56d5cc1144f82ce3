//! Formulas to be set in mathematical type.

use crate::numeric::Formula;
use crate::syntax::parse_expression;
use crate::syntax::tree::{Expr, ExprKind, Operator, Relation};
use crate::units::{Quantity, Unit};

#[derive(Debug, Clone, PartialEq)]
pub enum Math {
    /// Spelled as a name or a path: `omega_max`, `main.rim.mass`.
    Symbol(String),
    Number(Quantity),
    Text(String),
    /// A part of a formula, and the value that is put in for it.
    Known(Box<[Math; 2]>),
    Negate(Box<Math>),
    Not(Box<Math>),
    Binary(Operator, Box<[Math; 2]>),
    Compare(Vec<Math>, Vec<Relation>),
    /// The condition and the two branches.
    If(Box<[Math; 3]>),
    /// A function with a notation of its own, such as `sqrt`, `sin` or `integral`.
    Function(String, Vec<Math>),
    /// Any other function, or a curve.
    Call(Box<Math>, Vec<Math>),
    Index(Box<[Math; 2]>),
    List(Vec<Math>),
    Point(Vec<Math>),
    WithUnit(Box<Math>, Unit),
}

/// A symbol with its value.
#[derive(Debug, Clone)]
pub struct Var {
    pub symbol: String,
    pub quantity: Quantity,
}

pub fn var(symbol: impl Into<String>, quantity: Quantity) -> Var {
    Var {
        symbol: symbol.into(),
        quantity,
    }
}

impl From<&Var> for Math {
    fn from(var: &Var) -> Self {
        Self::known(Self::parse(&var.symbol), Self::Number(var.quantity))
    }
}

/// What a kind may write in its equations, besides a symbol called like a function.
const FUNCTIONS: &[&str] = &[
    "sqrt",
    "abs",
    "sign",
    "exp",
    "ln",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "hypot",
    "min",
    "max",
    "mean",
    "ceil",
    "Re",
    "integral",
    "diff",
    "prime",
    "dot",
    "ddot",
    "bar",
    "hat",
    "total",
    "vector",
    "transpose",
];

impl Math {
    pub fn known(name: Self, value: Self) -> Self {
        Self::Known(Box::new([name, value]))
    }

    pub fn binary(operator: Operator, a: Self, b: Self) -> Self {
        Self::Binary(operator, Box::new([a, b]))
    }

    pub fn equal(a: Self, b: Self) -> Self {
        Self::Compare(vec![a, b], vec![Relation::Equal])
    }

    /// A sum of multiples, written as by hand: without the terms that are 0, and with `−` for negative ones.
    pub fn sum(terms: impl IntoIterator<Item = (Quantity, Option<Self>)>) -> Self {
        let mut sum = None;
        for (factor, term) in terms.into_iter().filter(|(factor, _)| factor.value != 0.0) {
            let size = Quantity {
                value: factor.value.abs(),
                ..factor
            };
            let term = match term {
                Some(term) if (size.value - 1.0).abs() < 1e-12 && size.dimension.is_plain() => term,
                Some(term) => Self::binary(Operator::Multiply, Self::Number(size), term),
                None => Self::Number(size),
            };
            sum = Some(match (sum, factor.value < 0.0) {
                (None, false) => term,
                (None, true) => Self::Negate(Box::new(term)),
                (Some(sum), is_negative) => Self::binary(
                    if is_negative {
                        Operator::Subtract
                    } else {
                        Operator::Add
                    },
                    sum,
                    term,
                ),
            });
        }
        sum.unwrap_or(Self::Number(Quantity::plain(0.0)))
    }

    /// An expression that the compiler itself writes, in the language of specs.
    pub fn parse(text: &str) -> Self {
        Self::parse_with(text, &|name| Self::Symbol(name.into()))
    }

    /// A formula with its parameters replaced.
    pub fn of<const N: usize>(formula: Formula<N>, arguments: [&Var; N]) -> Self {
        let argument = |name: &str| {
            formula
                .parameters
                .iter()
                .position(|&parameter| parameter == name)
                .map(|index| arguments[index].into())
        };
        Self::parse_with(&formula.text.replace('\n', " "), &|name| {
            argument(name).unwrap_or_else(|| Self::Symbol(name.to_lowercase()))
        })
    }

    fn parse_with(text: &str, name: &dyn Fn(&str) -> Self) -> Self {
        parse_expression(text).map_or_else(
            || Self::Symbol(text.into()),
            |expr| Self::from_tree(&expr, name),
        )
    }

    fn from_tree(expr: &Expr, name: &dyn Fn(&str) -> Self) -> Self {
        let one = |expr: &Expr| Self::from_tree(expr, name);
        let all = |exprs: &[Expr]| exprs.iter().map(one).collect::<Vec<_>>();
        match &expr.kind {
            ExprKind::Number(number) => Self::Number(Quantity::written(*number, None)),
            ExprKind::WithUnit(bare, unit) => match bare.kind {
                ExprKind::Number(number) => {
                    Self::Number(Quantity::written(number, unit.unit.clone().ok()))
                }
                _ => one(bare),
            },
            ExprKind::Name(word) => name(word),
            ExprKind::Text(text) => Self::Text(text.clone()),
            ExprKind::Brackets(inner)
            | ExprKind::Convert(inner, _)
            | ExprKind::Access(inner, _) => one(inner),
            ExprKind::Negate(inner) => Self::Negate(Box::new(one(inner))),
            ExprKind::Not(inner) => Self::Not(Box::new(one(inner))),
            ExprKind::Binary(operator, pair) => {
                Self::binary(*operator, one(&pair[0]), one(&pair[1]))
            }
            ExprKind::Compare(operands, relations) => {
                Self::Compare(all(operands), relations.clone())
            }
            ExprKind::If(parts) => Self::If(Box::new(parts.each_ref().map(one))),
            ExprKind::Index(pair) => Self::Index(Box::new(pair.each_ref().map(one))),
            ExprKind::List(items) => Self::List(all(items)),
            ExprKind::Point(pair) => Self::Point(all(&pair[..])),
            ExprKind::Call(callee, arguments) => match (&callee.kind, &arguments[..]) {
                (ExprKind::Name(function), [base, power]) if function == "pow" => {
                    Self::binary(Operator::Power, one(base), one(power))
                }
                (ExprKind::Name(function), _)
                    if ["fabs", "fmax", "fmin"].contains(&function.as_str()) =>
                {
                    Self::Function(function[1..].into(), all(arguments))
                }
                (ExprKind::Name(function), _) if FUNCTIONS.contains(&function.as_str()) => {
                    Self::Function(function.clone(), all(arguments))
                }
                _ => Self::Call(Box::new(one(callee)), all(arguments)),
            },
            ExprKind::Bool(_) | ExprKind::Broken => Self::Text(String::new()),
        }
    }

    /// With its angles and speeds put in as radians, so that the printed numbers multiply out to the result.
    pub fn in_radians(self) -> Self {
        let converted = |quantity: Quantity| {
            let unit = Unit::known(if quantity.dimension.is_rate() {
                "rad/s"
            } else {
                "rad"
            });
            let turns = quantity.dimension.carries_angle() && quantity.unit_scale() != 1.0;
            quantity
                .shown_in(unit)
                .ok()
                .filter(|_| turns)
                .map(Self::Number)
        };
        match self {
            Self::Number(quantity) => {
                converted(quantity).map_or(self.clone(), |radians| Self::known(self, radians))
            }
            Self::Known(pair) => {
                let [name, value] = *pair;
                Self::known(name, value.in_radians().in_numbers())
            }
            Self::Negate(inner) => Self::Negate(Box::new(inner.in_radians())),
            Self::Binary(operator, pair) => {
                Self::Binary(operator, Box::new(pair.map(Self::in_radians)))
            }
            Self::Function(name, arguments) if !["sin", "cos", "tan"].contains(&name.as_str()) => {
                Self::Function(name, arguments.into_iter().map(Self::in_radians).collect())
            }
            Self::If(parts) => {
                let [condition, yes, no] = *parts;
                Self::If(Box::new([condition, yes.in_radians(), no.in_radians()]))
            }
            other => other,
        }
    }

    /// With the symbols, and without their values.
    pub fn in_symbols(&self) -> Self {
        self.choosing(0)
    }

    /// With the values put in.
    pub fn in_numbers(&self) -> Self {
        self.choosing(1)
    }

    fn choosing(&self, side: usize) -> Self {
        let one = |math: &Self| math.choosing(side);
        let all = |items: &[Self]| items.iter().map(one).collect();
        match self {
            Self::Known(pair) => one(&pair[side]),
            Self::Symbol(_) | Self::Number(_) | Self::Text(_) => self.clone(),
            Self::Negate(inner) => Self::Negate(Box::new(one(inner))),
            Self::Not(inner) => Self::Not(Box::new(one(inner))),
            Self::Binary(operator, pair) => Self::binary(*operator, one(&pair[0]), one(&pair[1])),
            Self::Compare(operands, relations) => Self::Compare(all(operands), relations.clone()),
            Self::If(parts) => Self::If(Box::new(parts.each_ref().map(one))),
            Self::Function(name, arguments) => Self::Function(name.clone(), all(arguments)),
            Self::Call(callee, arguments) => Self::Call(Box::new(one(callee)), all(arguments)),
            Self::Index(pair) => Self::Index(Box::new(pair.each_ref().map(one))),
            Self::List(items) => Self::List(all(items)),
            Self::Point(items) => Self::Point(all(items)),
            Self::WithUnit(inner, unit) => Self::WithUnit(Box::new(one(inner)), *unit),
        }
    }
}
