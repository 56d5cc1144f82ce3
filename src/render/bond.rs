//! How tightly a printed formula holds together, which decides where it needs brackets.

use crate::report::Math;
use crate::syntax::tree::Operator;
use crate::units::Quantity;

/// From the loosest to the tightest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bond {
    Cases,
    Or,
    And,
    Not,
    Relation,
    Range,
    Sum,
    Sign,
    Product,
    /// A fraction, a power, or a number with its unit.
    Factor,
    Atom,
}

impl Bond {
    pub fn of(math: &Math) -> Self {
        match math {
            Math::Known { name, .. } => Self::of(name),
            Math::If { .. } => Self::Cases,
            Math::Not(_) => Self::Not,
            Math::Compare(..) => Self::Relation,
            Math::Negate(_) => Self::Sign,
            Math::Binary { operator, .. } => Self::of_operator(*operator),
            Math::Function(name, _) => Self::of_function(name),
            Math::Number(quantity) => Self::of_number(*quantity),
            Math::WithUnit(..) => Self::Factor,
            Math::Symbol(_)
            | Math::Text(_)
            | Math::Call(..)
            | Math::Index { .. }
            | Math::List(_)
            | Math::Point(_) => Self::Atom,
        }
    }

    fn of_operator(operator: Operator) -> Self {
        match operator {
            Operator::Or => Self::Or,
            Operator::And => Self::And,
            Operator::Range => Self::Range,
            Operator::Add | Operator::Subtract => Self::Sum,
            Operator::Multiply => Self::Product,
            Operator::Divide | Operator::Power => Self::Factor,
        }
    }

    fn of_function(name: &str) -> Self {
        match name {
            // Their sign reaches over all the factors after it.
            "total" | "integral" => Self::Product,
            // These are set as a power, a fraction or a root, so an exponent would be unclear.
            "exp" | "diff" | "transpose" | "prime" | "sqrt" | "hypot" => Self::Factor,
            _ => Self::Atom,
        }
    }

    fn of_number(quantity: Quantity) -> Self {
        if quantity.value < 0.0 {
            return Self::Sign;
        }

        let has_unit = !quantity.unit_symbol().is_empty();
        if has_unit || quantity.number(quantity.digits()).exponent.is_some() {
            Self::Factor
        } else {
            Self::Atom
        }
    }
}
