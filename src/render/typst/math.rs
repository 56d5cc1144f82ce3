//! Formulas to Typst's mathematics, with the brackets that their meaning needs.

use super::literal::string;
use super::symbol;
use crate::render::bond::Bond;
use crate::render::numbers::shows_in_degrees;
use crate::render::text::as_spelled;
use crate::report::Math;
use crate::syntax::tree::{Operator, Relation};
use crate::units::Quantity;

/// A longer list is cut to this many entries: its first items, an ellipsis, and its last item.
const LONGEST_LIST: usize = 12;

pub fn write(math: &Math) -> String {
    match math {
        Math::Symbol(name) => symbol::write(name),
        Math::Number(quantity) => number(*quantity),
        Math::Text(text) => format!("#{}", string(&as_spelled(text))),
        Math::Known { name, .. } => write(name),
        Math::Negate(inner) => format!("-{}", operand(inner, Bond::Product)),
        Math::Not(inner) => format!("\"not \" {}", operand(inner, Bond::Factor)),
        Math::Binary {
            operator,
            left,
            right,
        } => match operator {
            Operator::Add | Operator::Subtract | Operator::Multiply => pieces(math).join(" "),
            Operator::Divide => fraction(left, right),
            Operator::Power => power(left, right),
            Operator::Range => range(left, right),
            Operator::And => connective(left, "and", right, Bond::And),
            Operator::Or => connective(left, "or", right, Bond::Or),
        },
        Math::Compare(operands, relations) => comparison(operands, relations),
        Math::If { .. } => format!("cases({})", cases(math)),
        Math::Function(name, arguments) => function(name, arguments),
        Math::Call(callee, arguments) => {
            format!("{} ({})", operand(callee, Bond::Factor), list(arguments))
        }
        Math::Index { list, index } => format!("{} [{}]", atom(list), write(index)),
        Math::List(items) => format!("[{}]", list(items)),
        Math::Point(items) => format!("({})", list(items)),
        Math::WithUnit(inner, unit) => {
            format!("{} thin unit({})", atom(inner), string(&unit.symbol()))
        }
    }
}

/// A formula in pieces between which a line may break: the terms of a sum, or the factors of a
/// product. Each but the first starts with its operator.
pub fn pieces(math: &Math) -> Vec<String> {
    let Math::Binary {
        operator,
        left,
        right,
    } = math
    else {
        return vec![write(math)];
    };
    let last = match operator {
        Operator::Add => format!("+ {}", right_operand(right, Bond::Sum)),
        Operator::Subtract => format!("- {}", right_operand(right, Bond::Product)),
        Operator::Multiply => further_factor(left, right),
        _ => return vec![write(math)],
    };

    // A sign at the very start needs no brackets, as in `-a b`.
    let bond = Bond::of(math);
    let mut pieces = if Bond::of(left) == bond {
        pieces(left)
    } else {
        vec![operand(left, bond.min(Bond::Sign))]
    };
    pieces.push(last);
    pieces
}

/// In brackets, unless it holds together at least as tightly as `least`.
fn operand(math: &Math, least: Bond) -> String {
    if Bond::of(math) >= least {
        write(math)
    } else {
        format!("({})", write(math))
    }
}

/// In brackets, unless nothing can tear it apart.
fn atom(math: &Math) -> String {
    operand(math, Bond::Atom)
}

/// As [`operand`], and also in brackets if its sign would follow the operator.
fn right_operand(math: &Math, least: Bond) -> String {
    if starts_with_sign(math) {
        format!("({})", write(math))
    } else {
        operand(math, least)
    }
}

fn starts_with_sign(math: &Math) -> bool {
    match math {
        Math::Binary {
            operator: Operator::Add | Operator::Subtract | Operator::Multiply,
            left,
            ..
        } => starts_with_sign(left),
        _ => Bond::of(math) == Bond::Sign,
    }
}

/// The right side of a product. Letters stand side by side, but numbers, words and fractions need
/// the dot.
fn further_factor(left: &Math, right: &Math) -> String {
    let factor = right_operand(right, Bond::Product);
    let is_bracketed = factor.starts_with('(');
    if may_lead_without_dot(left) && may_follow_without_dot(right) && !is_bracketed {
        format!("thin {factor}")
    } else {
        format!("dot {factor}")
    }
}

/// Whether it may be the left side of a product that has no dot, as the 2 in 2 π. Its last factor
/// decides, without any exponent.
fn may_lead_without_dot(math: &Math) -> bool {
    let base = match math {
        Math::Binary {
            operator: Operator::Multiply,
            right,
            ..
        } => return may_lead_without_dot(right),
        _ => without_exponent(math),
    };
    match base {
        Math::Number(quantity) => quantity.unit_symbol().is_empty(),
        Math::Function(..) | Math::Call(..) => true,
        _ => is_letter(base),
    }
}

/// Whether it may be the right side of such a product. Its first factor decides, without any
/// exponent.
fn may_follow_without_dot(math: &Math) -> bool {
    let base = match math {
        Math::Binary {
            operator: Operator::Multiply,
            left,
            ..
        } => return may_follow_without_dot(left),
        _ => without_exponent(math),
    };
    match base {
        Math::Function(..) => true,
        Math::Call(callee, _) => is_letter(callee),
        _ => is_letter(base),
    }
}

fn without_exponent(math: &Math) -> &Math {
    match math {
        Math::Binary {
            operator: Operator::Power,
            left,
            ..
        } => left,
        _ => math,
    }
}

fn is_letter(math: &Math) -> bool {
    matches!(math, Math::Symbol(name) if symbol::is_letter(name))
}

fn fraction(numerator: &Math, denominator: &Math) -> String {
    // `a / b / c` takes one bar, with `b c` below it.
    if let Math::Binary {
        operator: Operator::Divide,
        left: above,
        right: first_divisor,
    } = numerator
    {
        let below = Math::binary(
            Operator::Multiply,
            Math::clone(first_divisor),
            denominator.clone(),
        );
        return format!("frac({}, {})", write(above), write(&below));
    }
    format!("frac({}, {})", unshrunk(numerator), unshrunk(denominator))
}

/// One side of a fraction. A fraction inside it keeps its size.
fn unshrunk(math: &Math) -> String {
    let written = write(math);
    if written.contains("frac(") {
        format!("display({written})")
    } else {
        written
    }
}

fn power(base: &Math, exponent: &Math) -> String {
    let is_counting_number = matches!(
        exponent,
        Math::Number(quantity) if quantity.value > 0.0 && quantity.value.fract() == 0.0
    );
    match base {
        // As in sin² φ. With the exponent −1 that would read as the inverse function.
        Math::Function(name, arguments) if base.is_trigonometric() && is_counting_number => {
            format!("{name}^({}) ({})", write(exponent), list(arguments))
        }
        _ => format!("{}^({})", atom(base), write(exponent)),
    }
}

fn range(low: &Math, high: &Math) -> String {
    let [low, high] = [low, high].map(|end| operand(end, Bond::Not));
    format!("{low} thin dots.h thin {high}")
}

/// Two conditions joined by a word. A row of them with one word needs no brackets.
fn connective(left: &Math, word: &str, right: &Math, bond: Bond) -> String {
    let left = if Bond::of(left) == bond {
        write(left)
    } else {
        operand(left, Bond::Not)
    };
    format!("{left} \" {word} \" {}", operand(right, Bond::Not))
}

fn comparison(operands: &[Math], relations: &[Relation]) -> String {
    let mut chain = operand(&operands[0], Bond::Range);
    for (relation, side) in relations.iter().zip(&operands[1..]) {
        chain += &format!(" {} {}", relation.symbol(), operand(side, Bond::Range));
    }
    chain
}

/// One line for each branch of a row of `if`s.
fn cases(math: &Math) -> String {
    let Math::If {
        condition,
        then,
        otherwise,
    } = math
    else {
        return format!("display({}) & quad \"otherwise\"", write(math));
    };
    format!(
        "display({}) & quad \"if \" {}, {}",
        operand(then, Bond::Or),
        operand(condition, Bond::Or),
        cases(otherwise)
    )
}

fn list(items: &[Math]) -> String {
    if items.len() > LONGEST_LIST {
        let first_ones = list(&items[..LONGEST_LIST - 2]);
        let last = write(&items[items.len() - 1]);
        return format!("{first_ones}, dots.h, {last}");
    }
    let written: Vec<String> = items.iter().map(write).collect();
    written.join(" , ")
}

/// A function in its own notation, or else by its name in upright type.
fn function(name: &str, arguments: &[Math]) -> String {
    let around_arguments = |notation: &str| format!("{notation}({})", list(arguments));
    match (name, arguments) {
        ("sqrt" | "abs" | "floor" | "ceil" | "dot" | "hat", [_]) => around_arguments(name),
        ("ddot", [_]) => around_arguments("dot.double"),
        ("bar", [_]) => around_arguments("overline"),
        ("vector", [_]) => around_arguments("bold"),
        ("exp", [_]) => around_arguments("upright(e)^"),
        ("asin", _) => around_arguments("arcsin"),
        ("acos", _) => around_arguments("arccos"),
        ("atan", _) => around_arguments("arctan"),
        ("log10", _) => around_arguments("log_10 "),
        ("transpose", [matrix]) => format!("{}^upright(T)", atom(matrix)),
        ("hypot", sides) => {
            let squares: Vec<String> = sides.iter().map(|side| atom(side) + "^2").collect();
            format!("sqrt({})", squares.join(" + "))
        }
        ("prime", [curve, order @ ..]) => {
            format!("attach({}, tr: {})", atom(curve), primes(order.first()))
        }
        ("diff", [curve, variable]) => {
            format!("frac(dif {}, dif {})", atom(curve), write(variable))
        }
        ("diff", [curve, variable, order]) => {
            let order = write(order);
            let above = format!("dif^{order} {}", atom(curve));
            format!("frac({above}, dif {}^{order})", write(variable))
        }
        ("integral", [integrand, variable]) => integral("integral.cont", integrand, variable),
        ("integral", [integrand, variable, from, to]) => {
            let sign = format!("integral_({})^({})", write(from), write(to));
            integral(&sign, integrand, variable)
        }
        ("total", [term, index]) => {
            format!("sum_({}) {}", write(index), operand(term, Bond::Product))
        }
        _ => around_arguments(&format!("op({})", string(name))),
    }
}

fn integral(sign: &str, integrand: &Math, variable: &Math) -> String {
    let integrand = operand(integrand, Bond::Product);
    format!("{sign} {integrand} dif {}", write(variable))
}

/// The marks of a derivative, which is the first unless its order is given.
fn primes(order: Option<&Math>) -> &'static str {
    let order = match order {
        Some(Math::Number(order)) => order.value as usize,
        _ => 1,
    };
    match order {
        0 | 1 => "prime",
        2 => "prime.double",
        3 => "prime.triple",
        _ => "prime.quad",
    }
}

fn number(quantity: Quantity) -> String {
    let number = quantity.number(quantity.digits());
    let mut written = String::from(if number.negative { "-" } else { "" });

    // The thin spaces between groups of digits survive only in a string.
    let digits = number.head().trim_start_matches('−').to_owned() + &number.decimals();
    written += &if digits.is_ascii() {
        digits
    } else {
        string(&digits)
    };
    if let Some(exponent) = number.exponent {
        written += &format!(" times 10^({exponent})");
    }

    let unit = quantity.unit_symbol();
    if shows_in_degrees(quantity) {
        written += " degree";
    } else if !unit.is_empty() {
        written += &format!(" thin unit({})", string(&unit));
    }
    written
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_follow_the_meaning() {
        for (formula, expected) in [
            ("a - (b - c)", "a - (b - c)"),
            ("(a + b) * c", "(a + b) dot c"),
            ("(a + b) / (c * d)", "frac(a + b, c thin d)"),
            ("a / b / c", "frac(a, b thin c)"),
            ("(-a)^2", "(-a)^(2)"),
            ("-a^2", "-a^(2)"),
            ("(a^b)^c", "(a^(b))^(c)"),
            ("(a / b)^2", "(frac(a, b))^(2)"),
            ("a * -b", "a dot (-b)"),
            ("a - -b * c", "a - (-b dot c)"),
            ("-(a + b)", "-(a + b)"),
            (
                "a and b and (c or d)",
                "a \" and \" b \" and \" (c \" or \" d)",
            ),
            ("(2 mm)^2", "(2 thin unit(\"mm\"))^(2)"),
            ("omega_max * 2", "omega_(tag(\"max\")) dot 2"),
        ] {
            assert_eq!(write(&Math::parse(formula)), expected, "{formula}");
        }
    }

    #[test]
    fn functions_have_their_own_notation() {
        for (formula, expected) in [
            ("sin(a)^2", "sin^(2) (a)"),
            ("exp(-x)", "upright(e)^(-x)"),
            ("hypot(a, b + c)", "sqrt(a^2 + (b + c)^2)"),
            ("atan(x)", "arctan(x)"),
            ("prime(s, 2)", "attach(s, tr: prime.double)"),
            ("diff(s, t, 2)", "frac(dif^2 s, dif t^2)"),
            ("integral(T, phi, 0, a)", "integral_(0)^(a) T dif phi"),
            ("total(m * r, i)", "sum_(i) m thin r"),
            ("max(a, b)", r#"op("max")(a , b)"#),
            ("f(x)", "f (x)"),
            (
                "if a < 0 then b else c",
                r#"cases(display(b) & quad "if " a < 0, display(c) & quad "otherwise")"#,
            ),
        ] {
            assert_eq!(write(&Math::parse(formula)), expected, "{formula}");
        }
    }

    #[test]
    fn numbers_are_set_with_their_units() {
        for (formula, expected) in [
            ("90 deg", "90 degree"),
            ("2.5e-7", "2.5 times 10^(-7)"),
            ("12500 rpm", "\"12\u{202f}500\" thin unit(\"rpm\")"),
        ] {
            assert_eq!(write(&Math::parse(formula)), expected, "{formula}");
        }
    }
}
