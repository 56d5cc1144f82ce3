//! Splits a product into its factors, through powers, roots and the `let`s that only hold a part
//! of it.

use super::factor::{Factor, sweep_a_volume};
use super::frame::Frame;
use super::role::Role;
use super::side::Side;
use crate::eval::lint::{Linter, without_conversion};
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::syntax::tree::Operator;
use crate::units::Quantity;
use crate::units::measure::{FORCE, LENGTH, RATE, STRESS, TORQUE};

/// How many `let`s deep an operand is followed, and into how many factors. Each `let` may read the
/// one before twice, which doubles the factors.
const MOST_LETS: usize = 6;
const MOST_FACTORS: usize = 64;

/// The operands of a chain of `*` and `/`, from left to right.
pub fn operands(code: &Code) -> Vec<(&Code, Side)> {
    let mut operands = Vec::new();
    let mut unvisited = vec![(code, Side::Above)];
    while let Some((code, side)) = unvisited.pop() {
        let (pair, right_side) = match &code.op {
            Op::Binary(Operator::Multiply, pair) => (pair, side),
            Op::Binary(Operator::Divide, pair) => (pair, side.opposite()),
            _ => {
                operands.push((code, side));
                continue;
            }
        };
        let [left, right] = &**pair;
        unvisited.push((right, right_side));
        unvisited.push((left, side));
    }
    operands
}

/// The factors of one operand. Absent if one of them cannot be evaluated.
pub fn factors(linter: Linter, operand: &Code, frame: &Frame, side: Side) -> Option<Vec<Factor>> {
    let mut splitter = Splitter::new(linter, MOST_LETS);
    splitter.split(operand, frame, Exponent::ONE.on(side))?;
    Some(splitter.factors)
}

/// The power with which an expression stands in the whole product.
#[derive(Clone, Copy)]
struct Exponent {
    power: f64,
    /// Whether a root is among the powers that make it.
    is_rooted: bool,
}

impl Exponent {
    const ONE: Self = Self {
        power: 1.0,
        is_rooted: false,
    };

    fn times(self, power: f64) -> Self {
        Self {
            power: self.power * power,
            is_rooted: self.is_rooted || power.fract() != 0.0,
        }
    }

    fn on(self, side: Side) -> Self {
        match side {
            Side::Above => self,
            Side::Below => self.times(-1.0),
        }
    }
}

struct Splitter<'a> {
    linter: Linter<'a>,
    factors: Vec<Factor>,
    /// How many `let`s deeper it may go.
    lets_left: usize,
}

impl<'a> Splitter<'a> {
    fn new(linter: Linter<'a>, lets_left: usize) -> Self {
        Self {
            linter,
            factors: Vec::new(),
            lets_left,
        }
    }

    /// Adds the factors of an expression. Fails if one of them cannot be evaluated.
    fn split(&mut self, code: &Code, frame: &Frame, exponent: Exponent) -> Option<()> {
        match &code.op {
            Op::Binary(Operator::Multiply | Operator::Divide, _) => {
                for (operand, side) in operands(code) {
                    self.split(operand, frame, exponent.on(side))?;
                }
                Some(())
            }
            Op::Binary(Operator::Power, pair) => {
                let [base, power] = &**pair;
                let power = frame.quantity(self.linter, power)?;
                self.split(base, frame, exponent.times(power.value))
            }
            Op::Builtin(Builtin::Sqrt, arguments) => {
                self.split(&arguments[0], frame, exponent.times(0.5))
            }
            Op::Negate(inner) => {
                self.push(Quantity::written(-1.0, None), Role::Literal, exponent);
                self.split(inner, frame, exponent)
            }
            _ => self.leaf(code, frame, exponent),
        }
    }

    /// Adds what is no product itself, though it may be the name of one.
    fn leaf(&mut self, code: &Code, frame: &Frame, exponent: Exponent) -> Option<()> {
        let quantity = frame.quantity(self.linter, code)?;
        if let Op::Node(node) = code.op
            && let Some(formula) = self.formula_of(node)
            && is_split_further(formula, quantity)
        {
            self.lets_left -= 1;
            self.split(formula, &Frame::default(), exponent)?;
            self.lets_left += 1;
        } else {
            self.push(quantity, self.role(code, frame, quantity), exponent);
        }
        Some(())
    }

    fn push(&mut self, quantity: Quantity, role: Role, exponent: Exponent) {
        self.factors.push(Factor {
            quantity,
            power: exponent.power,
            role,
            is_rooted: exponent.is_rooted,
        });
    }

    /// The role of an expression that has this value.
    fn role(&self, code: &Code, frame: &Frame, quantity: Quantity) -> Role {
        match namesake(code).op {
            Op::Pi => Role::Pi(1.0),
            Op::Constant(_) => Role::of_literal(quantity),
            Op::Parameter(index) => Role::of_name(&frame.parameters[index], quantity),
            Op::Output(_, output) => Role::of_name(output.name, quantity),
            Op::Node(node) if self.is_made_per_turn(node, quantity) => Role::PerTurn,
            Op::Node(node) => Role::of_node(&self.linter.program.nodes[node], quantity),
            _ => Role::of_unnamed(quantity),
        }
    }

    /// The formula of a `let`, if there is room to follow it.
    fn formula_of(&self, node: NodeId) -> Option<&'a Code> {
        let Task::Let { value, .. } = &self.linter.program.nodes[node].task else {
            return None;
        };
        let has_room = self.lets_left > 0 && self.factors.len() < MOST_FACTORS;
        has_room.then(|| without_conversion(value))
    }

    /// Whether the formula of a `let` shows it to be an amount for each turn, whatever its name.
    fn is_made_per_turn(&self, node: NodeId, quantity: Quantity) -> bool {
        let is_per_turn: fn(&[Factor]) -> bool = if quantity.dimension == LENGTH.dimension {
            is_a_circumference
        } else if quantity.dimension.same_base(TORQUE.dimension) {
            is_the_work_of_a_stroke
        } else {
            return false;
        };
        self.own_factors(node)
            .is_some_and(|factors| is_per_turn(&factors))
    }

    /// The factors of a `let` that is a product, without following any further `let`.
    fn own_factors(&self, node: NodeId) -> Option<Vec<Factor>> {
        let formula = self.formula_of(node)?;
        if !matches!(
            formula.op,
            Op::Binary(Operator::Multiply | Operator::Divide, _)
        ) {
            return None;
        }
        let lets_left = 0;
        let mut splitter = Splitter::new(self.linter, lets_left);
        splitter.split(formula, &Frame::default(), Exponent::ONE)?;
        Some(splitter.factors)
    }
}

/// What gives an expression its name: `lead` in `lead[2]` and in `max(lead, 2 mm)`.
fn namesake(code: &Code) -> &Code {
    match &code.op {
        Op::Index(pair) => &pair[0],
        Op::Builtin(Builtin::Min | Builtin::Max | Builtin::Abs, arguments) => &arguments[0],
        _ => code,
    }
}

/// Whether the factors of a `let` count as factors of the product that reads it. They do for a
/// conversion such as `2 * pi / 60`, and for a computed plain rate such as `sqrt(k / m)`.
fn is_split_further(formula: &Code, quantity: Quantity) -> bool {
    let is_conversion = quantity.dimension.is_plain()
        && formula.is_literal()
        && formula.any(&|op| matches!(op, Op::Pi));
    let is_computed_rate = quantity.dimension == RATE.dimension && quantity.unit.is_none();
    is_conversion || is_computed_rate
}

/// Whether the factors of a length are those of `pi * d`. With an angle they make an arc.
fn is_a_circumference(factors: &[Factor]) -> bool {
    count_dimensioned(factors) == 1
        && has_unraised(factors, Factor::is_pi)
        && !factors.iter().any(Factor::brings_an_angle)
}

/// Whether the factors of a torque or an energy are those of `p * V` or of `F * stroke`.
fn is_the_work_of_a_stroke(factors: &[Factor]) -> bool {
    let has_pressure = has_unraised(factors, |factor| factor.is(STRESS.dimension));
    if has_pressure && sweep_a_volume(factors, Side::Above) {
        return true;
    }

    // `F * stroke / 2` is the torque on a crank.
    let is_stroke = |factor: &Factor| factor.role == Role::PerTurn && factor.is(LENGTH.dimension);
    count_dimensioned(factors) == 2
        && has_unraised(factors, |factor| factor.is(FORCE.dimension))
        && has_unraised(factors, is_stroke)
        && !factors.iter().any(|factor| factor.halves(Side::Above))
}

/// Whether a factor with the power 1 passes the test.
fn has_unraised(factors: &[Factor], test: impl Fn(&Factor) -> bool) -> bool {
    factors
        .iter()
        .any(|factor| factor.power == 1.0 && test(factor))
}

fn count_dimensioned(factors: &[Factor]) -> usize {
    factors
        .iter()
        .filter(|factor| factor.has_dimension())
        .count()
}
