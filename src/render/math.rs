//! Formulas to Typst's mathematics, with the brackets that their meaning needs.

use crate::limits;
use crate::report::Math;
use crate::syntax::tree::{Operator, Relation};
use crate::units::Quantity;

/// Items of a list that are shown.
const ITEMS: usize = 12;

#[rustfmt::skip]
const GREEK: &[&str] = &[
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu", "nu", "xi",
    "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
    "Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Phi", "Psi", "Omega",
];

/// How tightly a formula holds together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bond {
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

/// A string literal of Typst, in which nothing is markup.
pub fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            _ if character.is_control() => literal.push(' '),
            _ => literal.push(character),
        }
    }
    literal + "\""
}

/// A formula in pieces between which a line may break: the terms of a sum, or the factors of a product.
pub fn pieces(math: &Math) -> Vec<String> {
    match math {
        Math::Binary(
            operator @ (Operator::Add | Operator::Subtract | Operator::Multiply),
            pair,
        ) => {
            let own = bond(math);
            let mut pieces = if bond(&pair[0]) == own {
                pieces(&pair[0])
            } else {
                vec![operand(&pair[0], own.min(Bond::Sign))]
            };
            pieces.push(tail(*operator, pair));
            pieces
        }
        _ => vec![write(math)],
    }
}

/// Whether written mathematics surely fits a line, which spares Typst measuring it.
pub fn is_short(written: &str) -> bool {
    let markup = [
        "thin", "unit(", "frac(", "display(", "word(", "tag(", "\"", " ", "^(", "_(",
    ];
    markup
        .iter()
        .fold(written.to_owned(), |rest, markup| rest.replace(markup, ""))
        .chars()
        .count()
        <= 56
}

/// Whether Typst can read written mathematics, which it cannot if the brackets are nested too deeply.
pub fn can_be_set(written: &str) -> bool {
    let mut depth = 0;
    let mut is_in_string = false;
    let mut characters = written.chars();
    while let Some(character) = characters.next().filter(|_| depth <= limits::FORMULA_DEPTH) {
        match character {
            '\\' => _ = characters.next(),
            '"' => is_in_string = !is_in_string,
            '(' | '[' if !is_in_string => depth += 1,
            ')' | ']' if !is_in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    depth <= limits::FORMULA_DEPTH
}

pub fn write(math: &Math) -> String {
    match math {
        Math::Symbol(name) => symbol(name),
        Math::Number(quantity) => number(*quantity),
        Math::Text(text) => format!("#{}", string(text)),
        Math::Known(pair) => write(&pair[0]),
        Math::Negate(inner) => format!("-{}", operand(inner, Bond::Product)),
        Math::Not(inner) => format!("\"not \" {}", operand(inner, Bond::Factor)),
        Math::Binary(Operator::Add | Operator::Subtract | Operator::Multiply, _) => {
            pieces(math).join(" ")
        }
        Math::Binary(Operator::Divide, pair) => match &pair[0] {
            Math::Binary(Operator::Divide, inner) => {
                format!(
                    "frac({}, {})",
                    write(&inner[0]),
                    write(&Math::binary(
                        Operator::Multiply,
                        inner[1].clone(),
                        pair[1].clone()
                    ))
                )
            }
            above => format!("frac({}, {})", unshrunk(above), unshrunk(&pair[1])),
        },
        Math::Binary(Operator::Power, pair) => match &pair[0] {
            Math::Function(name, arguments)
                if ["sin", "cos", "tan"].contains(&name.as_str()) && is_whole(&pair[1]) =>
            {
                format!("{name}^({}) ({})", write(&pair[1]), list(arguments))
            }
            base => format!("{}^({})", operand(base, Bond::Atom), write(&pair[1])),
        },
        Math::Binary(operator @ (Operator::Range | Operator::And | Operator::Or), pair) => {
            let word = match operator {
                Operator::Range => "thin dots.h thin",
                Operator::And => "\" and \"",
                _ => "\" or \"",
            };
            let goes_on = *operator != Operator::Range && bond(&pair[0]) == bond(math);
            let left = if goes_on {
                write(&pair[0])
            } else {
                operand(&pair[0], Bond::Not)
            };
            format!("{left} {word} {}", operand(&pair[1], Bond::Not))
        }
        Math::Compare(operands, relations) => {
            let link = |(relation, side): (&Relation, &Math)| {
                format!(" {} {}", relation.symbol(), operand(side, Bond::Range))
            };
            operand(&operands[0], Bond::Range)
                + &relations
                    .iter()
                    .zip(&operands[1..])
                    .map(link)
                    .collect::<String>()
        }
        Math::If(_) => format!("cases({})", cases(math)),
        Math::Function(name, arguments) => function(name, arguments),
        Math::Call(callee, arguments) => {
            format!("{} ({})", operand(callee, Bond::Factor), list(arguments))
        }
        Math::Index(pair) => format!("{} [{}]", operand(&pair[0], Bond::Atom), write(&pair[1])),
        Math::List(items) => format!("[{}]", list(items)),
        Math::Point(items) => format!("({})", list(items)),
        Math::WithUnit(inner, unit) => format!(
            "{} thin unit({})",
            operand(inner, Bond::Atom),
            string(&unit.symbol())
        ),
    }
}

/// One side of a fraction. A fraction inside it keeps its size.
fn unshrunk(math: &Math) -> String {
    let text = write(math);
    if text.contains("frac(") {
        format!("display({text})")
    } else {
        text
    }
}

fn bond(math: &Math) -> Bond {
    match math {
        Math::Known(pair) => bond(&pair[0]),
        Math::If(_) => Bond::Cases,
        Math::Binary(Operator::Or, _) => Bond::Or,
        Math::Binary(Operator::And, _) => Bond::And,
        Math::Not(_) => Bond::Not,
        Math::Compare(..) => Bond::Relation,
        Math::Binary(Operator::Range, _) => Bond::Range,
        Math::Binary(Operator::Add | Operator::Subtract, _) => Bond::Sum,
        Math::Negate(_) => Bond::Sign,
        Math::Number(quantity) if quantity.value < 0.0 => Bond::Sign,
        Math::Binary(Operator::Multiply, _) => Bond::Product,
        Math::Function(name, _) if name == "total" || name == "integral" => Bond::Product,
        Math::Function(name, _)
            if ["exp", "diff", "transpose", "prime", "sqrt", "hypot"].contains(&name.as_str()) =>
        {
            Bond::Factor
        }
        Math::Number(quantity)
            if !quantity.unit_symbol().is_empty()
                || quantity.number(quantity.digits()).exponent.is_some() =>
        {
            Bond::Factor
        }
        Math::Binary(Operator::Divide | Operator::Power, _) | Math::WithUnit(..) => Bond::Factor,
        _ => Bond::Atom,
    }
}

fn operand(math: &Math, least: Bond) -> String {
    if bond(math) >= least {
        write(math)
    } else {
        format!("({})", write(math))
    }
}

/// The operator and the right operand of a sum or product.
fn tail(operator: Operator, [left, right]: &[Math; 2]) -> String {
    let least = if operator == Operator::Add {
        Bond::Sum
    } else {
        Bond::Product
    };
    let is_signed = bond(end(right, 0, true)) == Bond::Sign;
    let text = if is_signed {
        format!("({})", write(right))
    } else {
        operand(right, least)
    };
    // Letters stand side by side. Numbers, words and fractions need the dot.
    let is_letter = |math: &Math| matches!(math, Math::Symbol(name) if letter(name).is_some());
    let is_plain =
        |math: &Math| matches!(math, Math::Number(quantity) if quantity.unit_symbol().is_empty());
    let (before, after) = (end(left, 1, false), end(right, 0, false));
    let may_lead = is_letter(before)
        || is_plain(before)
        || matches!(before, Math::Function(..) | Math::Call(..));
    let may_follow = is_letter(after)
        || matches!(after, Math::Function(..))
        || matches!(after, Math::Call(callee, _) if is_letter(callee));
    match operator {
        Operator::Add => format!("+ {text}"),
        Operator::Subtract => format!("- {text}"),
        _ if may_lead && may_follow && !text.starts_with('(') => format!("thin {text}"),
        _ => format!("dot {text}"),
    }
}

/// The first (0) or the last (1) factor of a formula, or of its terms too.
fn end(math: &Math, side: usize, of_terms: bool) -> &Math {
    match math {
        Math::Binary(Operator::Multiply, pair) => end(&pair[side], side, of_terms),
        Math::Binary(Operator::Add | Operator::Subtract, pair) if of_terms => {
            end(&pair[side], side, of_terms)
        }
        Math::Binary(Operator::Power, pair) if !of_terms => &pair[0],
        _ => math,
    }
}

fn is_whole(math: &Math) -> bool {
    matches!(math, Math::Number(quantity) if quantity.value > 0.0 && quantity.value.fract() == 0.0)
}

fn list(items: &[Math]) -> String {
    if items.len() > ITEMS {
        return format!(
            "{}, dots.h, {}",
            list(&items[..ITEMS - 2]),
            write(&items[items.len() - 1])
        );
    }
    items.iter().map(write).collect::<Vec<_>>().join(" , ")
}

fn cases(math: &Math) -> String {
    match math {
        Math::If(parts) => format!(
            "display({}) & quad \"if \" {}, {}",
            operand(&parts[1], Bond::Or),
            operand(&parts[0], Bond::Or),
            cases(&parts[2])
        ),
        otherwise => format!("display({}) & quad \"otherwise\"", write(otherwise)),
    }
}

fn function(name: &str, arguments: &[Math]) -> String {
    let all = list(arguments);
    match (name, arguments) {
        ("sqrt" | "abs" | "floor" | "ceil" | "dot" | "hat", [_]) => format!("{name}({all})"),
        ("ddot", [_]) => format!("dot.double({all})"),
        ("bar", [_]) => format!("overline({all})"),
        ("vector", [_]) => format!("bold({all})"),
        ("transpose", [matrix]) => format!("{}^upright(T)", operand(matrix, Bond::Atom)),
        ("exp", [_]) => format!("upright(e)^({all})"),
        ("hypot", _) => format!(
            "sqrt({})",
            arguments
                .iter()
                .map(|side| operand(side, Bond::Atom) + "^2")
                .collect::<Vec<_>>()
                .join(" + ")
        ),
        ("prime", [f, more @ ..]) => format!(
            "attach({}, tr: {})",
            operand(f, Bond::Atom),
            primes(more.first())
        ),
        ("diff", [f, x]) => format!("frac(dif {}, dif {})", operand(f, Bond::Atom), write(x)),
        ("diff", [f, x, order]) => {
            format!(
                "frac(dif^{0} {1}, dif {2}^{0})",
                write(order),
                operand(f, Bond::Atom),
                write(x)
            )
        }
        ("integral", [f, x]) => format!(
            "integral.cont {} dif {}",
            operand(f, Bond::Product),
            write(x)
        ),
        ("integral", [f, x, from, to]) => {
            format!(
                "integral_({})^({}) {} dif {}",
                write(from),
                write(to),
                operand(f, Bond::Product),
                write(x)
            )
        }
        ("total", [term, index]) => {
            format!("sum_({}) {}", write(index), operand(term, Bond::Product))
        }
        ("asin" | "acos" | "atan", _) => format!("arc{}({all})", &name[1..]),
        ("log10", _) => format!("log_10 ({all})"),
        _ => format!("op({})({all})", string(name)),
    }
}

fn primes(count: Option<&Math>) -> &'static str {
    let count = if let Some(Math::Number(count)) = count {
        count.value as usize
    } else {
        1
    };
    ["prime", "prime.double", "prime.triple", "prime.quad"][count.clamp(1, 4) - 1]
}

fn number(quantity: Quantity) -> String {
    let number = quantity.number(quantity.digits());
    let digits = number.head().trim_start_matches('−').to_owned() + &number.decimals();
    let digits = if digits.is_ascii() {
        digits
    } else {
        string(&digits)
    };
    let power = number
        .exponent
        .map(|power| format!(" times 10^({power})"))
        .unwrap_or_default();
    let unit = match quantity.unit_symbol().as_str() {
        "" => String::new(),
        "°" => " degree".into(),
        symbol => format!(" thin unit({})", string(symbol)),
    };
    format!(
        "{}{digits}{power}{unit}",
        if number.negative { "-" } else { "" }
    )
}

/// A name that is one letter with a subscript, in those two parts.
fn letter(name: &str) -> Option<(String, &str)> {
    let (head, rest) = name.split_once('_').unwrap_or((name, ""));
    let stem = head.trim_end_matches(|character: char| character.is_ascii_digit());
    let subscript = if stem.len() < head.len() {
        &name[stem.len()..]
    } else {
        rest
    };
    let is_letter = |text: &str| {
        text.chars().count() == 1
            && text
                .chars()
                .all(|c| c.is_ascii_alphabetic() || ('Α'..='ω').contains(&c))
    };
    if name.contains('.') || name.ends_with('_') {
        return None;
    }
    match stem.strip_prefix("Delta") {
        Some(rest) if is_letter(rest) || GREEK.contains(&rest) => {
            Some((format!("Delta {rest}"), subscript))
        }
        _ => (is_letter(stem) || GREEK.contains(&stem)).then(|| (stem.to_owned(), subscript)),
    }
}

fn symbol(name: &str) -> String {
    let Some((letter, subscript)) = letter(name) else {
        return format!("word({})", string(name));
    };
    let part = |part: &str| match part {
        _ if GREEK.contains(&part)
            || (part.len() == 1 && part.chars().all(|c| c.is_ascii_alphanumeric())) =>
        {
            part.to_owned()
        }
        _ => format!("tag({})", string(part)),
    };
    if subscript.is_empty() {
        letter
    } else {
        format!(
            "{letter}_({})",
            subscript
                .split('_')
                .map(part)
                .collect::<Vec<_>>()
                .join(" , ")
        )
    }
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
}
