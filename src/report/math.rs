//! Formulas to be set in mathematical type.

use crate::phrase::Phrase;
use crate::syntax::tree::{Operator, Relation};
use crate::units::{Quantity, Unit};

/// A factor this close to 1 differs from it only by rounding, and is not written.
const UNITY_NOISE: f64 = 1e-12;

#[derive(Debug, Clone, PartialEq)]
pub enum Math {
    /// Spelled as a name or a path: `omega_max`, `main.rim.mass`.
    Symbol(String),
    Number(Quantity),
    /// A value that is no number: a string, a truth or the name of a block.
    Text(Phrase),
    /// A part of a formula, and the value that is put in for it: `d` and 20 mm. It prints as its
    /// `name`, until [`Math::in_numbers`] puts the value in.
    Known {
        name: Box<Math>,
        value: Box<Math>,
    },
    Negate(Box<Math>),
    Not(Box<Math>),
    Binary {
        operator: Operator,
        left: Box<Math>,
        right: Box<Math>,
    },
    /// A chain such as `a < b <= c`, with a relation between each two operands.
    Compare(Vec<Math>, Vec<Relation>),
    If {
        condition: Box<Math>,
        then: Box<Math>,
        otherwise: Box<Math>,
    },
    /// A function with a notation of its own, such as `sqrt`, `sin` or `integral`.
    Function(String, Vec<Math>),
    /// Any other function, or a curve, and its arguments.
    Call(Box<Math>, Vec<Math>),
    Index {
        list: Box<Math>,
        index: Box<Math>,
    },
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

impl Math {
    pub fn known(name: Self, value: Self) -> Self {
        Self::Known {
            name: Box::new(name),
            value: Box::new(value),
        }
    }

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary {
            operator,
            left: Box::new(left),
            right: Box::new(right),
        }
    }

    pub fn equal(left: Self, right: Self) -> Self {
        Self::Compare(vec![left, right], vec![Relation::Equal])
    }

    pub fn conditional(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::If {
            condition: Box::new(condition),
            then: Box::new(then),
            otherwise: Box::new(otherwise),
        }
    }

    pub fn item(list: Self, index: Self) -> Self {
        Self::Index {
            list: Box::new(list),
            index: Box::new(index),
        }
    }

    /// A sum as it is written by hand. Each term is a factor and what it multiplies, or `None` for
    /// a constant. So `(1, x)`, `(0, y)`, `(−2, z)` and `(3, None)` give x − 2 z + 3.
    pub fn sum(terms: impl IntoIterator<Item = (Quantity, Option<Self>)>) -> Self {
        let mut sum = None;
        for (factor, multiplicand) in terms {
            if factor.value == 0.0 {
                continue;
            }

            let term = Self::unsigned_multiple(factor, multiplicand);
            let is_negative = factor.value < 0.0;
            sum = Some(match sum {
                None if is_negative => Self::Negate(Box::new(term)),
                None => term,
                Some(sum) if is_negative => Self::binary(Operator::Subtract, sum, term),
                Some(sum) => Self::binary(Operator::Add, sum, term),
            });
        }
        sum.unwrap_or(Self::Number(Quantity::plain(0.0)))
    }

    /// One term of a sum without its sign. A factor of 1 is not written.
    fn unsigned_multiple(factor: Quantity, multiplicand: Option<Self>) -> Self {
        let size = Quantity {
            value: factor.value.abs(),
            ..factor
        };
        let is_one = (size.value - 1.0).abs() < UNITY_NOISE && size.dimension.is_plain();
        match multiplicand {
            Some(multiplicand) if is_one => multiplicand,
            Some(multiplicand) => {
                Self::binary(Operator::Multiply, Self::Number(size), multiplicand)
            }
            None => Self::Number(size),
        }
    }

    /// With its angles and speeds put in as radians, so that the printed numbers multiply out to
    /// the result.
    pub fn in_radians(self) -> Self {
        match self {
            Self::Number(quantity) => match converted_to_radians(quantity) {
                Some(radians) => Self::known(self, Self::Number(radians)),
                None => self,
            },
            Self::Known { name, value } => Self::known(*name, value.in_radians().in_numbers()),
            Self::Negate(inner) => Self::Negate(Box::new(inner.in_radians())),
            Self::Binary {
                operator,
                left,
                right,
            } => Self::binary(operator, left.in_radians(), right.in_radians()),
            // The sine of an angle is the same in any unit.
            Self::Function(..) if self.is_trigonometric() => self,
            Self::Function(name, arguments) => {
                Self::Function(name, arguments.into_iter().map(Self::in_radians).collect())
            }
            Self::If {
                condition,
                then,
                otherwise,
            } => Self::conditional(*condition, then.in_radians(), otherwise.in_radians()),
            other => other,
        }
    }

    /// Whether it is the sine, cosine or tangent of something.
    pub fn is_trigonometric(&self) -> bool {
        matches!(self, Self::Function(name, _) if ["sin", "cos", "tan"].contains(&name.as_str()))
    }

    /// With the symbols, and without their values.
    pub fn in_symbols(&self) -> Self {
        match self {
            Self::Known { name, .. } => name.in_symbols(),
            _ => self.with_each_part(Self::in_symbols),
        }
    }

    /// With the values put in.
    pub fn in_numbers(&self) -> Self {
        match self {
            Self::Known { value, .. } => value.in_numbers(),
            _ => self.with_each_part(Self::in_numbers),
        }
    }

    /// A copy in which each formula directly inside it is changed.
    fn with_each_part(&self, change: fn(&Self) -> Self) -> Self {
        let boxed = |part: &Self| Box::new(change(part));
        let each = |parts: &[Self]| parts.iter().map(change).collect();
        match self {
            Self::Symbol(_) | Self::Number(_) | Self::Text(_) => self.clone(),
            Self::Known { name, value } => Self::known(change(name), change(value)),
            Self::Negate(inner) => Self::Negate(boxed(inner)),
            Self::Not(inner) => Self::Not(boxed(inner)),
            Self::Binary {
                operator,
                left,
                right,
            } => Self::binary(*operator, change(left), change(right)),
            Self::Compare(operands, relations) => Self::Compare(each(operands), relations.clone()),
            Self::If {
                condition,
                then,
                otherwise,
            } => Self::conditional(change(condition), change(then), change(otherwise)),
            Self::Function(name, arguments) => Self::Function(name.clone(), each(arguments)),
            Self::Call(callee, arguments) => Self::Call(boxed(callee), each(arguments)),
            Self::Index { list, index } => Self::item(change(list), change(index)),
            Self::List(items) => Self::List(each(items)),
            Self::Point(items) => Self::Point(each(items)),
            Self::WithUnit(inner, unit) => Self::WithUnit(boxed(inner), *unit),
        }
    }
}

/// An angle in radians or a speed in radians per second, unless it is neither or shows so already.
fn converted_to_radians(quantity: Quantity) -> Option<Quantity> {
    if !quantity.dimension.carries_angle() || quantity.unit_scale() == 1.0 {
        return None;
    }

    let unit = if quantity.dimension.is_rate() {
        "rad/s"
    } else {
        "rad"
    };
    quantity.shown_in(Unit::known(unit)).ok()
}
