//! A formula on one line, much as a spec spells it.

use super::text::words;
use crate::render::bond::Bond;
use crate::report::Math;
use crate::syntax::tree::Operator;

pub fn write(math: &Math) -> String {
    match math {
        Math::Symbol(name) => name.clone(),
        Math::Number(quantity) => words(&(*quantity).into()),
        Math::Text(text) => words(text),
        Math::Known { name, .. } => write(name),
        Math::Negate(inner) => format!("-{}", operand(inner, Bond::Product)),
        Math::Not(inner) => format!("not {}", operand(inner, Bond::Factor)),
        Math::Binary {
            operator,
            left,
            right,
        } => binary(*operator, left, right),
        Math::Compare(operands, relations) => {
            let mut chain = operand(&operands[0], Bond::Range);
            for (relation, side) in relations.iter().zip(&operands[1..]) {
                chain += &format!(" {} {}", relation.symbol(), operand(side, Bond::Range));
            }
            chain
        }
        Math::If {
            condition,
            then,
            otherwise,
        } => {
            let [condition, then, otherwise] = [condition, then, otherwise].map(|part| write(part));
            format!("if {condition} then {then} else {otherwise}")
        }
        Math::Function(name, arguments) => format!("{name}({})", list(arguments)),
        Math::Call(callee, arguments) => format!("{}({})", atom(callee), list(arguments)),
        Math::Index { list, index } => format!("{}[{}]", atom(list), write(index)),
        Math::List(items) => format!("[{}]", list(items)),
        Math::Point(items) => format!("({})", list(items)),
        Math::WithUnit(inner, unit) => format!("{} {}", atom(inner), unit.symbol()),
    }
}

fn binary(operator: Operator, left: &Math, right: &Math) -> String {
    let (least_left, sign, least_right) = match operator {
        Operator::Or => (Bond::Or, " or ", Bond::And),
        Operator::And => (Bond::And, " and ", Bond::Not),
        Operator::Range => (Bond::Sum, " to ", Bond::Sum),
        Operator::Add => (Bond::Sum, " + ", Bond::Product),
        Operator::Subtract => (Bond::Sum, " - ", Bond::Product),
        Operator::Multiply => (Bond::Sign, " * ", Bond::Factor),
        Operator::Divide => (Bond::Sign, " / ", Bond::Factor),
        Operator::Power => (Bond::Atom, "^", Bond::Atom),
    };
    operand(left, least_left) + sign + &operand(right, least_right)
}

/// In brackets, unless it holds together at least as tightly as `least`.
fn operand(math: &Math, least: Bond) -> String {
    if bond_on_one_line(math) >= least {
        write(math)
    } else {
        format!("({})", write(math))
    }
}

fn atom(math: &Math) -> String {
    operand(math, Bond::Atom)
}

/// Unlike in print, a quotient has no bar to hold it together, and each function has brackets.
fn bond_on_one_line(math: &Math) -> Bond {
    match math {
        Math::Known { name, .. } => bond_on_one_line(name),
        Math::Function(..) => Bond::Atom,
        Math::Binary {
            operator: Operator::Divide,
            ..
        } => Bond::Product,
        _ => Bond::of(math),
    }
}

fn list(items: &[Math]) -> String {
    let written: Vec<String> = items.iter().map(write).collect();
    written.join(", ")
}

#[test]
fn a_formula_keeps_the_brackets_that_it_needs() {
    for formula in [
        "a - (b - c) * (d + e)^2 / (f / g)",
        "-a * (-b) + (2 mm)^2",
        "sqrt(a / b)^3 / (c * d)",
    ] {
        assert_eq!(write(&Math::parse(formula)), formula);
    }
}
