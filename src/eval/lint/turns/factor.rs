//! Splits a product into its factors, through powers, roots and the `let`s that only hold a part of it.

use super::role::Role;
use crate::eval::interpret::Interpreter;
use crate::eval::lint::Linter;
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::eval::value::Value;
use crate::syntax::tree::Operator;
use crate::units::measure::{FORCE, LENGTH, RATE, STRESS, TORQUE};
use crate::units::{Count, Dimension, Quantity, Turn};

/// How many `let`s deep a factor is followed, and into how many factors. Each `let` may read the one before twice.
const DEPTH: usize = 6;
const FACTORS: usize = 64;

/// The parameters of the function that an expression stands in, with the arguments of one call.
#[derive(Default)]
pub struct Frame<'a> {
    pub parameters: &'a [String],
    pub arguments: Vec<Value>,
}

impl Frame<'_> {
    pub fn value(&self, linter: Linter, code: &Code) -> Option<Value> {
        Interpreter::new(linter.program, linter.state)
            .with_arguments(self.arguments.clone())
            .value(code)
            .ok()
    }

    /// The value, or one that is like those of a list or a curve.
    pub fn quantity(&self, linter: Linter, code: &Code) -> Option<Quantity> {
        representative(&self.value(linter, code)?)
    }
}

fn representative(value: &Value) -> Option<Quantity> {
    match value {
        Value::Number(quantity) => Some(*quantity),
        Value::Curve(signal) => Some(signal.kind),
        Value::List(items) => representative(items.first()?),
        _ => None,
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Factor {
    pub quantity: Quantity,
    pub power: f64,
    pub role: Role,
    /// Whether it stands under a root.
    pub is_rooted: bool,
}

/// One operand of a product, as it is written.
pub struct Operand {
    pub text: String,
    pub is_divisor: bool,
    pub factors: Vec<Factor>,
}

pub struct Product {
    pub operands: Vec<Operand>,
    pub result: Quantity,
    /// Whether the result is one number, and no list or curve.
    pub is_number: bool,
}

/// The operands of a chain of `*` and `/`, each with whether it divides.
pub fn operands(code: &Code) -> Vec<(&Code, bool)> {
    let mut operands = Vec::new();
    let mut open = vec![(code, false)];
    while let Some((code, is_divisor)) = open.pop() {
        match &code.op {
            Op::Binary(operator @ (Operator::Multiply | Operator::Divide), pair) => {
                open.push((&pair[1], is_divisor != (*operator == Operator::Divide)));
                open.push((&pair[0], is_divisor));
            }
            _ => operands.push((code, is_divisor)),
        }
    }
    operands
}

impl Product {
    /// Absent if it has nothing to do with angles, or if it cannot be evaluated, as in a branch that is not taken.
    pub fn of(linter: Linter, code: &Code, frame: &Frame, is_shown_as_angle: bool) -> Option<Self> {
        let mut written = Vec::new();
        for (operand, is_divisor) in operands(code) {
            let mut splitter = Splitter {
                linter,
                factors: Vec::new(),
                depth: 0,
            };
            splitter.split(operand, frame, if is_divisor { -1.0 } else { 1.0 }, false)?;
            written.push(Operand {
                text: text_as_operand(linter, operand),
                is_divisor,
                factors: splitter.factors,
            });
        }
        let mut factors = written.iter().flat_map(|operand| &operand.factors);
        (is_shown_as_angle || factors.any(Factor::may_concern_turns)).then_some(())?;
        let value = frame.value(linter, code)?;
        Some(Self {
            operands: written,
            result: representative(&value)?,
            is_number: value.as_quantity().is_some(),
        })
    }

    pub fn factors(&self) -> impl Iterator<Item = &Factor> + Clone {
        self.operands.iter().flat_map(|operand| &operand.factors)
    }

    /// The sum of the powers of some of the factors.
    pub fn power_of(&self, counts: impl Fn(&Factor) -> bool) -> f64 {
        self.factors()
            .filter(|factor| counts(factor))
            .map(|factor| factor.power)
            .sum()
    }
}

fn text_as_operand(linter: Linter, code: &Code) -> String {
    let text = linter.sources.excerpt(code.span);
    let is_loose = matches!(
        code.op,
        Op::Binary(Operator::Add | Operator::Subtract, _) | Op::If(_) | Op::Convert(..)
    );
    if is_loose { format!("({text})") } else { text }
}

impl Factor {
    pub fn is(&self, dimension: Dimension) -> bool {
        self.quantity.dimension.same_base(dimension)
    }

    /// How often it brings an angle into the product.
    pub fn angle_power(&self) -> f64 {
        let own = if matches!(self.quantity.turn, Turn::PerAngle(_)) {
            -1.0
        } else {
            self.quantity.dimension.angle_power()
        };
        own * self.power
    }

    /// Whether it is a speed of rotation, or a power or a rate of one.
    pub fn is_speed(&self) -> bool {
        self.quantity.dimension.angle_power() > 0.0 && !self.quantity.dimension.is_dimensionless()
    }

    /// Whether it is `1 rad`, `1 rev` or `1 deg`, which only say what is counted.
    pub fn is_counter(&self) -> bool {
        self.quantity.dimension.is_angle()
            && self
                .quantity
                .unit
                .is_some_and(|unit| self.quantity.value == unit.scale())
    }

    /// Whether it is an amount such as `0.2 mm/rev`.
    pub fn is_per_rev(&self) -> bool {
        self.quantity.turn == Turn::PerAngle(Count::Revolutions)
    }

    /// Whether it is a plain rate in `min^-1`, which is how much of the world writes rpm.
    pub fn is_per_minute(&self) -> bool {
        self.quantity.dimension == RATE.dimension
            && self.quantity.unit.is_some_and(|unit| unit.mentions("min"))
    }

    /// Whether it is a whole number from 2, such as a count of teeth.
    pub fn is_whole(&self) -> bool {
        matches!(self.role, Role::Number { .. })
            && self.quantity.value >= 2.0
            && self.quantity.value.fract() == 0.0
    }

    /// Whether it halves what stands with this sign of the power, as in `stroke / 2`, which is a radius.
    pub fn halves(&self, sign: f64) -> bool {
        matches!(self.role, Role::Number { .. })
            && libm::pow(self.quantity.value, self.power * sign) == 0.5
    }

    fn may_concern_turns(&self) -> bool {
        let is_a_constant = matches!(self.role, Role::Pi(_))
            || (self.quantity.is_bare() && self.quantity.value.fract() != 0.0);
        self.quantity.involves_angle() || self.is_per_minute() || is_a_constant
    }
}

struct Splitter<'a> {
    linter: Linter<'a>,
    factors: Vec<Factor>,
    depth: usize,
}

impl<'a> Splitter<'a> {
    fn split(&mut self, code: &Code, frame: &Frame, power: f64, is_rooted: bool) -> Option<()> {
        match &code.op {
            Op::Binary(Operator::Multiply | Operator::Divide, _) => operands(code)
                .into_iter()
                .try_for_each(|(operand, is_divisor)| {
                    self.split(
                        operand,
                        frame,
                        if is_divisor { -power } else { power },
                        is_rooted,
                    )
                }),
            Op::Binary(Operator::Power, pair) => {
                let exponent = frame.quantity(self.linter, &pair[1])?.value;
                self.split(
                    &pair[0],
                    frame,
                    power * exponent,
                    is_rooted || exponent.fract() != 0.0,
                )
            }
            Op::Builtin(Builtin::Sqrt, arguments) => {
                self.split(&arguments[0], frame, power / 2.0, true)
            }
            Op::Negate(inner) => {
                self.push(
                    Quantity::written(-1.0, None),
                    power,
                    Role::Number { is_literal: true },
                    is_rooted,
                );
                self.split(inner, frame, power, is_rooted)
            }
            _ => self.leaf(code, frame, power, is_rooted),
        }
    }

    fn leaf(&mut self, code: &Code, frame: &Frame, power: f64, is_rooted: bool) -> Option<()> {
        let quantity = frame.quantity(self.linter, code)?;
        let role = match named(code).op {
            Op::Pi => Role::Pi(1.0),
            Op::Constant(_) => Role::of_literal(quantity),
            Op::Parameter(index) => Role::of_name(&frame.parameters[index], "", quantity),
            Op::Output(_, output) => Role::of_name(output.name, "", quantity),
            Op::Node(node) => match self.formula(node) {
                Some(formula)
                    if std::ptr::eq(named(code), code) && is_a_part(formula, quantity) =>
                {
                    return self.within(formula, power, is_rooted);
                }
                Some(formula) if self.is_per_turn(formula, quantity) => Role::PerTurn,
                _ => Role::of_node(&self.linter.program.nodes[node], quantity),
            },
            _ => Role::of_name("", "", quantity),
        };
        self.push(quantity, power, role, is_rooted);
        Some(())
    }

    fn push(&mut self, quantity: Quantity, power: f64, role: Role, is_rooted: bool) {
        self.factors.push(Factor {
            quantity,
            power,
            role,
            is_rooted,
        });
    }

    /// The formula of a `let`, if there is room to follow it.
    fn formula(&self, node: NodeId) -> Option<&'a Code> {
        let Task::Let { value, .. } = &self.linter.program.nodes[node].task else {
            return None;
        };
        let formula = if let Op::Convert(inner, _) = &value.op {
            inner
        } else {
            value
        };
        (self.depth < DEPTH && self.factors.len() < FACTORS).then_some(formula)
    }

    fn within(&mut self, formula: &Code, power: f64, is_rooted: bool) -> Option<()> {
        self.depth += 1;
        let done = self.split(formula, &Frame::default(), power, is_rooted);
        self.depth -= 1;
        done
    }

    /// Whether a `let` is a circumference, or the work of a pressure on a volume or of a force along a stroke.
    fn is_per_turn(&self, formula: &Code, quantity: Quantity) -> bool {
        let is_length = quantity.dimension == LENGTH.dimension;
        if operands(formula).len() < 2
            || !(is_length || quantity.dimension.same_base(TORQUE.dimension))
        {
            return false;
        }
        // The factors are only looked at, and not followed any further.
        let mut inner = Splitter {
            linter: self.linter,
            factors: Vec::new(),
            depth: DEPTH,
        };
        if inner
            .split(formula, &Frame::default(), 1.0, false)
            .is_none()
        {
            return false;
        }
        let has = |test: &dyn Fn(&Factor) -> bool| {
            inner
                .factors
                .iter()
                .any(|factor| factor.power == 1.0 && test(factor))
        };
        let dimensioned = inner
            .factors
            .iter()
            .filter(|factor| !factor.quantity.dimension.is_dimensionless())
            .count();
        if is_length {
            let has_angle = inner
                .factors
                .iter()
                .any(|factor| factor.angle_power() != 0.0);
            return dimensioned == 1
                && !has_angle
                && has(&|factor| matches!(factor.role, Role::Pi(_)));
        }
        let has_stroke = has(&|factor| factor.role == Role::PerTurn && factor.is(LENGTH.dimension));
        let is_halved = inner.factors.iter().any(|factor| factor.halves(1.0));
        (has(&|factor| factor.is(STRESS.dimension)) && sweeps_a_volume(inner.factors.iter(), 1.0))
            || (has(&|factor| factor.is(FORCE.dimension))
                && has_stroke
                && !is_halved
                && dimensioned == 2)
    }
}

/// What gives an expression its name: `lead` in `lead[2]` and in `max(lead, 2 mm)`.
fn named(code: &Code) -> &Code {
    match &code.op {
        Op::Index(pair) => &pair[0],
        Op::Builtin(Builtin::Min | Builtin::Max | Builtin::Abs, arguments) => &arguments[0],
        _ => code,
    }
}

/// Whether a `let` is only a part of the formula that reads it: a plain rate, or a conversion such as `2 * pi / 60`.
fn is_a_part(formula: &Code, quantity: Quantity) -> bool {
    let is_conversion = quantity.dimension.is_plain()
        && formula.is_literal()
        && formula.any(&|op| matches!(op, Op::Pi));
    is_conversion || (quantity.dimension == RATE.dimension && quantity.unit.is_none())
}

/// Whether the lengths with this sign of the power make a volume, and not an area on a lever or a section modulus.
pub fn sweeps_a_volume<'a>(factors: impl Iterator<Item = &'a Factor> + Clone, sign: f64) -> bool {
    let lengths = |factor: &Factor| {
        factor.quantity.dimension.length_power().unwrap_or(0.0) * factor.power * sign
    };
    let radial: f64 = factors
        .clone()
        .filter(|factor| factor.role.is_radial())
        .map(lengths)
        .sum();
    let is_of_a_section = |factor: &Factor| {
        let is_cubed = factor.is(LENGTH.dimension) && factor.power.abs() >= 3.0;
        is_cubed || lengths(factor).abs() == 4.0 || factor.role == Role::SectionModulus
    };
    factors.clone().map(lengths).sum::<f64>() == 3.0
        && radial % 2.0 != 1.0
        && !factors.clone().any(is_of_a_section)
}
