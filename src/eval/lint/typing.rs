//! Text that reads one way on paper and another way here, because of where a unit starts and ends.

use super::Linter;
use crate::diagnostic::{Diagnostic, Span};
use crate::eval::program::{Code, Node, Op, Task};
use crate::eval::value::Value;
use crate::syntax::tree::Operator;
use crate::units::measure::*;
use crate::units::{Dimension, Quantity, Unit};

/// The slips in one expression, without those in its parts. It stands in the node `owner`.
pub fn slip(linter: Linter, owner: &Node, code: &Code) -> Option<Diagnostic> {
    let Op::Binary(Operator::Divide, pair) = &code.op else {
        return swallowed_name(linter, owner, code, false);
    };
    let above = last_operand(&pair[0]);
    let between = linter.text(Span {
        start: above.span.end,
        end: pair[1].span.start,
        ..code.span
    });
    // Brackets say what is meant.
    if between.contains(['(', ')']) {
        return None;
    }
    let is_tight = !between.contains(char::is_whitespace);
    fraction_before_unit(linter, above, &pair[1], is_tight).or_else(|| {
        fraction_in_exponent(linter, above, &pair[1], is_tight)
            .filter(|_| slip(linter, owner, above).is_none())
    })
}

/// What stands just before the next operator.
fn last_operand(code: &Code) -> &Code {
    match &code.op {
        Op::Binary(Operator::Multiply, pair) => last_operand(&pair[1]),
        Op::Negate(inner) => last_operand(inner),
        _ => code,
    }
}

fn literal(code: &Code) -> Option<Quantity> {
    if let Op::Constant(Value::Number(quantity)) = code.op {
        Some(quantity)
    } else {
        None
    }
}

/// In `3/8 in`, the unit belongs to the 8.
fn fraction_before_unit(
    linter: Linter,
    above: &Code,
    below: &Code,
    is_tight: bool,
) -> Option<Diagnostic> {
    let divisor = literal(below)?;
    let unit = divisor.unit?;
    let denominator = divisor.value / unit.scale();
    let is_fraction = match literal(above) {
        None => {
            matches!(above.op, Op::Pi)
                && divisor.dimension.is_angle()
                && denominator != 1.0
                && !unit.mentions("deg")
        }
        Some(numerator) if !numerator.is_bare() => false,
        // `1/50 Hz` is a period, which is judged with the turns.
        Some(numerator) if divisor.dimension.is_rate() => {
            is_tight && (numerator.value != 1.0 || (1.5..8.5).contains(&denominator))
        }
        Some(_) if is_tight => denominator != 1.0,
        // With spaces it is a fraction only if it looks like a common one, and is no frequency from a period.
        Some(numerator) => {
            let is_common = [2.0, 3.0, 4.0, 6.0, 8.0, 16.0, 32.0, 64.0]
                .iter()
                .any(|common| (denominator - common).abs() < 1e-9);
            let is_proper = numerator.value.fract() == 0.0 && numerator.value < denominator;
            let is_inch = unit == Unit::known("in") && denominator != 1.0;
            is_inch || (is_common && is_proper && divisor.dimension != TIME.dimension)
        }
    };
    if !is_fraction {
        return None;
    }

    let (numerator, written) = (linter.text(above.span), linter.text(below.span));
    let (denominator, unit) = number_and_unit(written);
    let meant = match above.op {
        Op::Pi => format!("{numerator} / {denominator} * 1 {unit}"),
        _ => format!("{numerator} {unit} / {denominator}"),
    };
    let message = format!(
        "this divides by {}, because the unit belongs to the {denominator}",
        divisor.dimension.describe()
    );
    let hint = format!(
        "for a fraction of the unit, write `{meant}`; to divide by it, write `{numerator} / ({written})`"
    );
    Some(Diagnostic::warning(above.span.to(below.span), message).hint(hint))
}

/// In `50 MPa*m^1/2` and in `x^1/2`, the power ends before the `/`.
fn fraction_in_exponent(
    linter: Linter,
    above: &Code,
    below: &Code,
    is_tight: bool,
) -> Option<Diagnostic> {
    let denominator = literal(below)
        .filter(|number| number.is_bare() && number.value.fract() == 0.0)?
        .value;
    let is_unit = literal(above).is_some() || matches!(above.op, Op::WithUnit(..));
    if !is_unit && !matches!(above.op, Op::Binary(Operator::Power, _)) {
        return None;
    }
    let (base, exponent) = linter.text(above.span).rsplit_once('^')?;
    let numerator: f64 = exponent.trim().replace(['−', '–'], "-").parse().ok()?;

    // No one raises to the power 1 on purpose. But `d^2/4` and `h^3/12` mean what they say.
    let is_simple = (2.0..=5.0).contains(&denominator)
        && numerator.fract() == 0.0
        && numerator % denominator != 0.0;
    let is_reduced = numerator % 2.0 != 0.0 || denominator % 2.0 != 0.0;
    let is_of_a_roller_bearing = is_tight && (numerator, denominator) == (10.0, 3.0);
    if numerator != 1.0
        && !is_of_a_roller_bearing
        && !(is_unit && is_tight && is_simple && is_reduced)
    {
        return None;
    }

    let meant = match base.rfind(['*', '·', '⋅', '/', ' ']) {
        _ if !is_unit => format!("{base}^({numerator} / {denominator})"),
        _ if denominator == 2.0 => format!("{base}^{}", numerator / 2.0),
        // A unit has only whole and half powers.
        Some(at) => {
            let (head, last) = base.split_at(at);
            let operator = if last.starts_with('/') { '/' } else { '*' };
            format!(
                "{head} {operator} (1 {})^({numerator} / {denominator})",
                last.trim_start_matches(['*', '·', '⋅', '/', ' '])
            )
        }
        None => return None,
    };
    let message =
        format!("the power is {numerator}, and the whole is then divided by {denominator}");
    let hint = format!(
        "for the power {numerator}/{denominator}, write `{meant}`; to divide, put what is divided in brackets"
    );
    Some(Diagnostic::warning(above.span.to(below.span), message).hint(hint))
}

/// The two parts of `12.5 mm` or of `[1, 2] mm`.
fn number_and_unit(text: &str) -> (&str, &str) {
    let is_exponent = |at: usize| text[at..].starts_with(['e', 'E']);
    let is_number =
        |&(at, character): &(usize, char)| "0123456789.+-−–".contains(character) || is_exponent(at);
    let end = match text.chars().next() {
        Some('[') => text.rfind(']').map(|at| at + 1),
        Some('(') => text
            .rfind([','])
            .and_then(|comma| Some(comma + text[comma..].find(')')? + 1)),
        _ => text
            .char_indices()
            .find(|item| !is_number(item))
            .map(|(at, _)| at),
    };
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    (number, unit.trim_start())
}

/// One factor of a unit after the first, as it is written.
struct Piece<'a> {
    /// The unit before its operator.
    before: &'a str,
    divides: bool,
    name: &'a str,
    /// With its power.
    text: &'a str,
}

/// The factors that stand outside brackets.
fn pieces(unit: &str) -> Vec<Piece<'_>> {
    let is_outside = |&(at, _): &(usize, &str)| {
        unit[..at].matches('(').count() == unit[..at].matches(')').count()
    };
    let joints: Vec<(usize, &str)> = unit
        .match_indices(['*', '·', '⋅', '/'])
        .filter(is_outside)
        .collect();
    let ends = joints.iter().skip(1).map(|&(at, _)| at).chain([unit.len()]);
    let piece = |(&(at, joint), end): (&(usize, &str), usize)| {
        let text = &unit[at + joint.len()..end];
        let name = text
            .split(|character: char| !character.is_alphabetic())
            .next()
            .unwrap_or("");
        Piece {
            before: &unit[..at],
            divides: joint == "/",
            name,
            text,
        }
    };
    joints.iter().zip(ends).map(piece).collect()
}

impl Piece<'_> {
    /// Whether engineers write this factor in this place. Those units are listed that are also popular names.
    fn is_usual(&self) -> bool {
        let before = Unit::parse(self.before).map_or(Dimension::NONE, |unit| unit.dimension());
        let follows = |measures: &[Measure]| {
            measures
                .iter()
                .any(|measure| before.same_base(measure.dimension))
        };
        if !self.divides && self.before.contains('/') {
            // Only damping and viscosity are written so: `N/m*s`.
            return self.name == "s"
                && self.text == "s"
                && follows(&[STIFFNESS, TORSIONAL_STIFFNESS])
                && self.before.ends_with("/m");
        }
        match (self.name, self.divides) {
            ("m" | "s" | "min" | "K", true) => true,
            ("m", false) => follows(&[FORCE, MASS, STRESS]),
            ("s", false) => follows(&[FORCE, TORQUE, STRESS, POWER]),
            ("h", true) if self.before.ends_with("/kW") => true,
            ("h", true) => {
                follows(&[VOLUME, MASS, ENERGY, ANGLE, AREA]) && !self.before.contains(['N', '²'])
                    || ["km", "m", "1"].contains(&self.before)
            }
            ("h", false) => follows(&[POWER]),
            ("L" | "l", true) => {
                follows(&[MASS, POWER]) || before == ENERGY.dimension || self.before == "km"
            }
            ("t" | "g", true) => follows(&[POWER]) || before == ENERGY.dimension,
            ("N", true) => follows(&[LENGTH, ANGLE]),
            ("W", true) => follows(&[TEMPERATURE]),
            ("L" | "l" | "t" | "g" | "N" | "W" | "J" | "K" | "min", _) => false,
            _ => true,
        }
    }
}

/// The litre in `20 kN/m*L^2`, where the spec defines `L`. With `even_if_usual`, any such name counts.
pub fn swallowed_name(
    linter: Linter,
    owner: &Node,
    code: &Code,
    even_if_usual: bool,
) -> Option<Diagnostic> {
    if literal(code).is_none_or(|quantity| quantity.unit.is_none())
        && !matches!(code.op, Op::WithUnit(..))
    {
        return None;
    }
    let (number, unit) = number_and_unit(linter.text(code.span).trim_start_matches('+'));
    let pieces = pieces(unit);
    let is_users = |piece: &Piece| is_a_value(linter, owner, piece.name);
    let first = pieces
        .iter()
        .position(|piece| (even_if_usual || !piece.is_usual()) && is_users(piece))?;

    let spaced = |piece: &Piece| {
        let operator = if piece.divides { '/' } else { '*' };
        format!(
            " {operator} {}{}",
            if is_users(piece) { "" } else { "1 " },
            piece.text.replace('²', "^2").replace('³', "^3")
        )
    };
    let meant = format!(
        "{number} {}{}",
        pieces[first].before,
        pieces[first..].iter().map(spaced).collect::<String>()
    );
    let name = pieces[first].name;
    let message = format!("in `{unit}`, `{name}` is a unit and not your `{name}`");
    let hint = format!(
        "a unit ends at the first space, so write `{meant}`; if the unit is meant, rename your `{name}`"
    );
    Some(Diagnostic::warning(code.span, message).hint(hint))
}

/// Whether a name means a value that a formula in this node could multiply by.
fn is_a_value(linter: Linter, owner: &Node, name: &str) -> bool {
    let is_parameter = matches!(&owner.task, Task::Function { parameters, .. } if parameters.iter().any(|own| own == name));
    let is_value = |node: &Node| {
        matches!(
            node.task,
            Task::Let { .. } | Task::Equation { .. } | Task::Unknown(_)
        )
    };
    is_parameter
        || linter
            .program
            .nodes
            .iter()
            .any(|node| node.name == name && is_value(node) && !std::ptr::eq(node, owner))
}
