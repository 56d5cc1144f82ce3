//! Warnings about formulas that are valid but most likely not what their author meant.

use std::f64::consts::TAU;

use super::interpret::Interpreter;
use super::program::{BlockPlan, Builtin, Code, Op, Program, Task};
use super::state::State;
use super::value::Value;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::Operator;
use crate::units::measure::{ENERGY, POWER, TORQUE, VELOCITY, VOLUME};
use crate::units::{Quantity, Unit};

/// Warnings for a design that was solved without errors.
pub fn warnings(program: &Program, state: &State) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> =
        program.blocks.iter().filter_map(|block| counted_twice(program, block)).collect();
    let mut codes: Vec<&Code> = program.nodes.iter().flat_map(|node| node.task.codes()).collect();
    while let Some(code) = codes.pop() {
        let mut factors = Vec::new();
        flatten(code, &mut factors);
        if factors.len() > 1 {
            warnings.extend(doubled_turn(code, &factors, |code| number(program, state, code)));
            warnings.extend(amount_per_turn(code, &factors, |code| number(program, state, code)));
            warnings.extend(
                inch_fraction(code).map(|hint| Diagnostic::warning(code.span, "this divides by a length").hint(hint)),
            );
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

/// A block that reads two outputs of one machine, of which one contains the other.
fn counted_twice(program: &Program, block: &BlockPlan) -> Option<Diagnostic> {
    let mut codes: Vec<&Code> =
        block.fields.iter().flatten().flat_map(|&node| program.nodes[node].task.codes()).collect();
    let mut outputs = Vec::new();
    while let Some(code) = codes.pop() {
        codes.extend(code.children());
        if let Op::Output(owner, output) = code.op {
            outputs.push((owner, output, code.span));
        }
    }
    outputs.iter().find_map(|&(owner, whole, span)| {
        let (part, rest) = whole.parts?;
        outputs.iter().any(|&(other, output, _)| other == owner && output.name == part).then(|| {
            let message = format!(
                "`{}` already contains the effect of `{part}`, so `{}` counts it twice",
                whole.name, block.name
            );
            Diagnostic::warning(span, message).hint(format!("use `{rest}` in place of `{}`", whole.name))
        })
    })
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

/// Factors of workshop formulas that turn a speed in rpm or Hz into another unit.
const WORKSHOP_CONSTANTS: [f64; 9] = [9550.0, 9549.0, 9.55, 9.549, 5252.0, 63025.0, 716.2, 60.0, 120.0];

/// The one factor that carries an angle, if it is a speed.
fn only_speed(factors: &[Quantity]) -> Option<Quantity> {
    let angles: Vec<&Quantity> = factors.iter().filter(|factor| factor.dimension.carries_angle()).collect();
    matches!(angles[..], [speed] if speed.dimension.is_rate()).then(|| *angles[0])
}

/// `2 * pi * n` and `9550 * P / n` count the turn twice, because a speed in rpm is already an angle per time.
fn doubled_turn(product: &Code, factors: &[&Code], number: impl Fn(&Code) -> Option<Quantity>) -> Option<Diagnostic> {
    let conversion = factors.iter().find_map(|factor| match &factor.op {
        Op::Pi => Some("π".into()),
        Op::Constant(Value::Number(n)) if n.is_bare() && WORKSHOP_CONSTANTS.contains(&n.value) => {
            Some(format!("the conversion {n}"))
        }
        _ => None,
    })?;
    only_speed(&factors.iter().filter_map(|factor| number(factor)).collect::<Vec<_>>())?;
    let result = number(product)?.dimension;
    let is_affected =
        result.is_rate() || [VELOCITY, POWER, TORQUE].iter().any(|measure| result.same_base(measure.dimension));
    let has_area = factors.iter().any(|factor| matches!(factor.op, Op::Binary(Operator::Power, _)));
    (is_affected && !has_area).then(|| {
        Diagnostic::warning(product.span, format!("this combines a rotational speed with {conversion}, which the speed already contains"))
            .hint("1 rpm is 2π/60 rad/s: write `n -> rad/s`, `omega -> Hz`, `torque * n` or `d / 2 * n`; to count turns, write `n / 1 rev`")
    })
}

/// A displacement or a work times a speed counts once for each radian, and is mostly meant for each turn.
fn amount_per_turn(
    product: &Code,
    factors: &[&Code],
    number: impl Fn(&Code) -> Option<Quantity>,
) -> Option<Diagnostic> {
    let factors: Vec<Quantity> = factors.iter().filter_map(|factor| number(factor)).collect();
    let speed = only_speed(&factors).filter(|speed| speed.unit.is_some_and(|unit| !unit.mentions("rad")))?;
    let amount = factors.iter().find(|factor| [VOLUME.dimension, ENERGY.dimension].contains(&factor.dimension))?;
    number(product)?.dimension.same_base(amount.dimension.times(speed.dimension)?).then(|| {
        Diagnostic::warning(product.span, format!("this counts {amount} for each radian of the turning"))
            .hint("if it is for each turn, divide by `1 rev`; if this is meant, divide by `1 rad`")
    })
}

/// `1 / n` is the time of a radian, and not that of a turn.
fn time_of_a_radian(code: &Code, number: impl Fn(&Code) -> Option<Quantity>) -> Option<Diagnostic> {
    let Op::Binary(Operator::Divide, pair) = &code.op else { return None };
    let (count, unit) = (number(&pair[0])?, number(&pair[1]).filter(|speed| speed.dimension.is_rate())?.unit?);
    (count.dimension.is_plain() && !count.fits_anything() && !unit.mentions("rad") && unit.dimension().carries_angle())
        .then(|| {
            Diagnostic::warning(
                code.span,
                format!("this is the time of {count} rad, since 1 {} counts 2π rad for each turn", unit.code()),
            )
            .hint(format!("for whole turns or cycles write `{count} rev / …`, and otherwise `{count} rad / …`"))
        })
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

/// A hint, if this is a fraction such as `3/4 in`, whose unit belongs to the 4.
fn inch_fraction(code: &Code) -> Option<String> {
    let Op::Binary(Operator::Divide, pair) = &code.op else { return None };
    let [Op::Constant(Value::Number(above)), Op::Constant(Value::Number(below))] = pair.each_ref().map(|side| &side.op)
    else {
        return None;
    };
    (above.is_bare() && below.unit? == Unit::known("in")).then(|| {
        format!(
            "a unit belongs to the number just before it; for a fraction of an inch, write `{above} in / {}`",
            below.number(below.digits())
        )
    })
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
    let Some(unit) = unit_of(code) else {
        return inch_fraction(code).or_else(|| code.children().find_map(|child| captured_name(program, child)));
    };
    let text = unit.code();
    let is_defined =
        |name: &str| program.nodes.iter().any(|node| node.name == name && !matches!(node.task, Task::Solve(..)));
    let (at, name) = text
        .match_indices(['*', '/'])
        .map(|(at, _)| (at, text[at + 1..].split(['*', '/', '^']).next().unwrap_or("")))
        .find(|(_, name)| is_defined(name))?;
    let cure = match text.matches(['*', '/']).count() {
        1 => format!("write `{} {} {}`", &text[..at], &text[at..=at], &text[at + 1..]),
        _ => format!("put spaces round the operator before your `{name}`"),
    };
    Some(format!("in `{text}`, `{name}` is a unit and not your `{name}`; a unit ends at the first space, so {cure}"))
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
    // In another statement, only a unit that no one writes on purpose is suspect.
    let is_odd = |quantity: &Quantity| {
        let is_unnamed = quantity.dimension.describe().starts_with("a quantity in");
        is_unnamed || quantity.unit.is_some_and(|unit| ["t", "g", "h", "l", "L"].iter().any(|name| unit.mentions(name)))
    };
    let is_suspect = |code: &&Code| {
        inch_fraction(code).is_some()
            || code.any(&|op| matches!(op, Op::Constant(Value::Number(quantity)) if is_odd(quantity)))
    };
    let hint = codes
        .clone()
        .filter(is_suspect)
        .find_map(|code| captured_name(program, code))
        .or_else(|| captured_name(program, codes.next()?));
    error.hint = match (hint, error.hint.take()) {
        (Some(new), Some(old)) => Some(format!("{new}\notherwise, {old}")),
        (new, old) => new.or(old),
    };
}
