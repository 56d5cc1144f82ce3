//! Reads the formulas that the compiler itself writes, which are in the language of specs.

use super::math::{Math, Var};
use crate::numeric::Formula;
use crate::phrase::Phrase;
use crate::syntax::parse_expression;
use crate::syntax::tree::{Expr, ExprKind, Operator};
use crate::units::Quantity;

/// The names that are functions in the equations of a kind. Any other name before brackets is a
/// symbol with arguments, as in `T(phi)`.
#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "sqrt", "abs", "sign", "exp", "ln", "hypot", "min", "max", "mean", "ceil", "Re",
    "sin", "cos", "tan", "asin", "acos", "atan",
    "integral", "total", "diff", "prime", "dot", "ddot", "bar", "hat", "vector", "transpose",
];

/// Gives the formula that stands for a name.
type Names<'a> = &'a dyn Fn(&str) -> Math;

impl From<&Var> for Math {
    fn from(var: &Var) -> Self {
        Self::known(Self::parse(&var.symbol), Self::Number(var.quantity))
    }
}

impl Math {
    /// An expression in symbols. Text that is no expression becomes one symbol.
    pub fn parse(text: &str) -> Self {
        parse(text, &|name| Self::Symbol(name.into()))
    }

    /// A formula with its parameters replaced.
    pub fn of<const N: usize>(formula: Formula<N>, arguments: [&Var; N]) -> Self {
        let argument_or_constant = |name: &str| {
            match formula
                .parameters
                .iter()
                .position(|&parameter| parameter == name)
            {
                Some(index) => arguments[index].into(),
                // Rust spells its constants in capitals, as in `PI`.
                None => Self::Symbol(name.to_lowercase()),
            }
        };
        parse(&formula.text.replace('\n', " "), &argument_or_constant)
    }
}

fn parse(text: &str, names: Names) -> Math {
    match parse_expression(text) {
        Some(expression) => convert(&expression, names),
        None => Math::Symbol(text.into()),
    }
}

fn convert(expression: &Expr, names: Names) -> Math {
    let part = |part: &Expr| convert(part, names);
    match &expression.kind {
        ExprKind::Number(number) => Math::Number(Quantity::written(*number, None)),
        ExprKind::WithUnit(bare, unit) => match bare.kind {
            ExprKind::Number(number) => {
                Math::Number(Quantity::written(number, unit.unit.clone().ok()))
            }
            _ => part(bare),
        },
        ExprKind::Name(name) => names(name),
        ExprKind::Text(text) => Math::Text(Phrase::verbatim(text)),
        ExprKind::Brackets(inner) | ExprKind::Convert(inner, _) | ExprKind::Access(inner, _) => {
            part(inner)
        }
        ExprKind::Negate(inner) => Math::Negate(Box::new(part(inner))),
        ExprKind::Not(inner) => Math::Not(Box::new(part(inner))),
        ExprKind::Binary(operator, operands) => {
            let [left, right] = &**operands;
            Math::binary(*operator, part(left), part(right))
        }
        ExprKind::Compare(operands, relations) => {
            Math::Compare(convert_each(operands, names), relations.clone())
        }
        ExprKind::If(parts) => {
            let [condition, then, otherwise] = &**parts;
            Math::conditional(part(condition), part(then), part(otherwise))
        }
        ExprKind::Index(parts) => {
            let [list, index] = &**parts;
            Math::item(part(list), part(index))
        }
        ExprKind::List(items) => Math::List(convert_each(items, names)),
        ExprKind::Point(coordinates) => Math::Point(convert_each(&coordinates[..], names)),
        ExprKind::Call(callee, arguments) => convert_call(callee, arguments, names),
        ExprKind::Bool(_) | ExprKind::Broken => Math::Text(Phrase::default()),
    }
}

fn convert_each(expressions: &[Expr], names: Names) -> Vec<Math> {
    let converted = expressions.iter().map(|each| convert(each, names));
    converted.collect()
}

/// A `formula!` is Rust as well, so it calls some functions by the names that `libm` has for them.
fn convert_call(callee: &Expr, arguments: &[Expr], names: Names) -> Math {
    let function = |name: &str| Math::Function(name.into(), convert_each(arguments, names));
    if let ExprKind::Name(name) = &callee.kind {
        match (name.as_str(), arguments) {
            ("pow", [base, exponent]) => {
                let base = convert(base, names);
                return Math::binary(Operator::Power, base, convert(exponent, names));
            }
            ("fabs", _) => return function("abs"),
            ("fmax", _) => return function("max"),
            ("fmin", _) => return function("min"),
            (name, _) if FUNCTIONS.contains(&name) => return function(name),
            _ => {}
        }
    }

    let callee = convert(callee, names);
    Math::Call(Box::new(callee), convert_each(arguments, names))
}
