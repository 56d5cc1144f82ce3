//! Warnings about formulas that are valid but most likely not what their author meant.

use std::f64::consts::TAU;

use super::interpret::Interpreter;
use super::program::{Builtin, Code, Op, Program, Task};
use super::state::State;
use super::value::Value;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::Operator;
use crate::units::measure::{POWER, VELOCITY};
use crate::units::{Quantity, Unit};

/// Warnings for a design that was solved without errors.
pub fn warnings(program: &Program, state: &State) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut codes: Vec<&Code> = program.nodes.iter().flat_map(|node| node.task.codes()).collect();
    while let Some(code) = codes.pop() {
        let mut factors = Vec::new();
        flatten(code, &mut factors);
        if factors.len() > 1 {
            warnings.extend(doubled_turn(code, &factors, |code| number(program, state, code)));
            warnings.extend(time_of_a_radian(code, |code| number(program, state, code)));
            codes.extend(factors);
        } else {
            warnings.extend(degrees_as_radians(code, |code| number(program, state, code)));
            warnings.extend(name_in_unit(program, code));
            codes.extend(code.children());
        }
    }
    warnings
}

fn number(program: &Program, state: &State, code: &Code) -> Option<Quantity> {
    let is_closed = !code.any(&|op| matches!(op, Op::Parameter(_)));
    is_closed.then(|| Interpreter::new(program, state).quantity(code).ok())?
}

fn flatten<'a>(code: &'a Code, factors: &mut Vec<&'a Code>) {
    match &code.op {
        Op::Binary(Operator::Multiply | Operator::Divide, pair) => pair.iter().for_each(|side| flatten(side, factors)),
        _ => factors.push(code),
    }
}

/// `2 * pi * n` and `pi * d * n` count the turn twice, because a speed in rpm is already an angle per time.
fn doubled_turn(product: &Code, factors: &[&Code], number: impl Fn(&Code) -> Option<Quantity>) -> Option<Diagnostic> {
    factors.iter().find(|factor| matches!(factor.op, Op::Pi))?;
    let angles: Vec<Quantity> =
        factors.iter().filter_map(|factor| number(factor)).filter(|q| q.dimension.carries_angle()).collect();
    let result = number(product)?.dimension;
    let is_affected = result.is_rate() || result.same_base(VELOCITY.dimension) || result.same_base(POWER.dimension);
    let has_area = factors.iter().any(|factor| matches!(factor.op, Op::Binary(Operator::Power, _)));
    (matches!(angles[..], [speed] if speed.dimension.is_rate()) && is_affected && !has_area).then(|| {
        Diagnostic::warning(product.span, "this combines a rotational speed with π, which the speed already contains")
            .hint("1 rpm is 2π/60 rad/s: write `n -> rad/s`, `omega -> Hz`, `torque * n` or `d / 2 * n`; to count turns, write `n / 1 rev`")
    })
}

/// `1 / n` is the time of a radian, and not that of a turn.
fn time_of_a_radian(code: &Code, number: impl Fn(&Code) -> Option<Quantity>) -> Option<Diagnostic> {
    let Op::Binary(Operator::Divide, pair) = &code.op else { return None };
    let (count, unit) = (number(&pair[0])?, number(&pair[1]).filter(|speed| speed.dimension.is_rate())?.unit?);
    (count.is_bare() && count.value.fract() == 0.0 && !unit.mentions("rad") && unit.dimension().carries_angle()).then(
        || {
            Diagnostic::warning(
                code.span,
                format!("this is the time of {count} rad, since 1 {} counts 2π rad for each turn", unit.code()),
            )
            .hint(format!("for whole turns or cycles write `{count} rev / …`, and otherwise `{count} rad / …`"))
        },
    )
}

fn degrees_as_radians(code: &Code, number: impl Fn(&Code) -> Option<Quantity>) -> Option<Diagnostic> {
    let Op::Builtin(function @ (Builtin::Sin | Builtin::Cos | Builtin::Tan), arguments) = &code.op else { return None };
    let argument = number(&arguments[0]).filter(|argument| argument.is_bare() && argument.value.abs() > TAU)?;
    let message = format!("`{}` takes the bare number {argument} as radians", function.name());
    Some(
        Diagnostic::warning(arguments[0].span, message)
            .hint(format!("write `{argument} deg`, or `{argument} rad` if that is meant")),
    )
}

/// The gram in `2 kg*g`, where the spec defines `g`. No one writes a mass times a mass on purpose.
fn name_in_unit(program: &Program, code: &Code) -> Option<Diagnostic> {
    let unit =
        unit_of(code).filter(|unit| unit.mentions("g") && ["kg", "t", "lb"].iter().any(|mass| unit.mentions(mass)))?;
    (!unit.dimension().is_plain()).then_some(())?;
    Some(
        Diagnostic::warning(code.span, format!("the `g` in `{}` is the gram", unit.code()))
            .hint(captured_name(program, code)?),
    )
}

fn unit_of(code: &Code) -> Option<Unit> {
    match &code.op {
        Op::Constant(Value::Number(quantity)) => quantity.unit,
        Op::WithUnit(_, unit) => Some(*unit),
        _ => None,
    }
}

/// A hint, if a later factor of a unit in this expression has the name of a `let`.
fn captured_name(program: &Program, code: &Code) -> Option<String> {
    let Some(unit) = unit_of(code) else { return code.children().find_map(|child| captured_name(program, child)) };
    let text = unit.code();
    let is_defined =
        |name: &str| program.nodes.iter().any(|node| node.name == name && !matches!(node.task, Task::Solve(..)));
    let (at, name) = text
        .match_indices(['*', '/'])
        .map(|(at, _)| (at, text[at + 1..].split(['*', '/', '^']).next().unwrap_or("")))
        .find(|(_, name)| is_defined(name))?;
    let spaced = format!("{} {} {name}", &text[..at], &text[at..=at]);
    Some(format!(
        "in `{text}`, `{name}` is a unit and not your `{name}`; a unit ends at the first space, so write `{spaced}`"
    ))
}

/// Gives a dimension error a better hint where a unit swallowed a name, in its statement or in a `let` that it reads.
pub fn explain_captured_names(program: &Program, error: &mut Diagnostic) {
    const SIGNS: [&str; 4] = ["expected a", "cannot ", "this list mixes", "the branches"];
    let Some(span) = error.span.filter(|_| SIGNS.iter().any(|sign| error.message.starts_with(sign))) else { return };
    let Some(node) =
        program.nodes.iter().position(|node| node.task.codes().iter().any(|code| code.span.contains(span)))
    else {
        return;
    };
    let nearby = [node].into_iter().chain(program.nodes[node].reads.iter().copied());
    let mut codes = nearby.flat_map(|node| program.nodes[node].task.codes());
    let is_odd = |code: &&Code| {
        code.any(
            &|op| matches!(op, Op::Constant(Value::Number(q)) if q.dimension.describe().starts_with("a quantity in")),
        )
    };
    let hint = codes
        .clone()
        .filter(is_odd)
        .find_map(|code| captured_name(program, code))
        .or_else(|| captured_name(program, codes.next()?));
    error.hint = match (hint, error.hint.take()) {
        (Some(new), Some(old)) => Some(format!("{new}\notherwise, {old}")),
        (new, old) => new.or(old),
    };
}
