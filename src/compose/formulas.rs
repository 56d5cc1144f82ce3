//! The author's own statements, set from the expressions that were evaluated.

use super::Composer;
use super::listing::{curve_file, value_cells};
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::eval::{Interpreter, Value};
use crate::report::{Axis, Chart, Item, Math, Run, Section, Step, Table, Text};
use crate::syntax::tree::Operator;
use crate::units::{Count, Quantity, Turn};

pub fn value_math(value: &Value) -> Option<Math> {
    Some(match value {
        Value::Number(quantity) => Math::Number(*quantity),
        Value::Bool(_) | Value::Text(_) | Value::Block(_) => Math::Text(value.to_string().into()),
        Value::List(items) => Math::List(items.iter().map(value_math).collect::<Option<_>>()?),
        Value::Point(pair) => Math::Point(pair.map(Math::Number).into()),
        Value::Range(pair) => Math::binary(
            Operator::Range,
            Math::Number(pair[0]),
            Math::Number(pair[1]),
        ),
        Value::Curve(_) | Value::Function(_) => return None,
    })
}

fn is_scaled_speed(result: Quantity) -> bool {
    result.dimension.is_rate()
        && matches!(
            result.turn,
            Turn::Absorbed(Count::Revolutions | Count::Cycles)
        )
}

impl Composer<'_> {
    /// Whether a node is a `let` that states a value and computes nothing.
    pub(super) fn is_given(&self, id: NodeId) -> bool {
        let computes = |op: &Op| {
            !matches!(
                op,
                Op::Constant(_)
                    | Op::WithUnit(..)
                    | Op::Negate(_)
                    | Op::List(_)
                    | Op::Point(_)
                    | Op::Binary(Operator::Range, _)
            )
        };
        matches!(&self.node(id).task, Task::Let { value, .. } if !value.any(&computes))
    }

    pub(super) fn givens(&self, ids: &[NodeId]) -> Table {
        let nodes = || ids.iter().map(|&id| self.node(id));
        let (values, units): (Vec<_>, Vec<_>) = ids
            .iter()
            .filter_map(|&id| self.design.base.state.value(id))
            .map(value_cells)
            .unzip();
        let meaning = nodes().map(|node| match node.task {
            Task::Let {
                replaced: Some(_), ..
            } => Text::from(node.description.clone().unwrap_or_default())
                .then(Run::Quiet(" (set on the command line)".into())),
            _ => node.description.clone().unwrap_or_default().into(),
        });
        let symbols = nodes().map(|node| Math::Symbol(node.name.clone()));
        Table::default()
            .words("Symbol", symbols)
            .words("Meaning", meaning)
            .wide()
            .words("Value", values)
            .words("Unit", units)
    }

    pub(super) fn statement(&self, id: NodeId, section: &mut Section) {
        let (node, state) = (self.node(id), &self.design.base.state);
        let (label, symbol) = (
            node.description.clone().unwrap_or_default(),
            Math::Symbol(node.name.clone()),
        );
        let result = state.value(id).and_then(value_math);
        match &node.task {
            Task::Let { value: code, .. } => {
                let formula = self.math(code, &[]);
                section.equation(
                    label,
                    [symbol, formula.in_symbols(), formula.in_numbers()]
                        .into_iter()
                        .chain(result)
                        .collect(),
                );
                if let Some(Value::Curve(signal)) = state.value(id) {
                    section.chart(Chart::of_curve(
                        node.label(),
                        "Shaft angle",
                        Axis::new(&node.name, signal.peak()),
                        &signal.curve,
                    ));
                    section.data.push(curve_file(
                        &node.name,
                        &[(node.name.clone(), signal.clone())],
                    ));
                }
            }
            Task::Function { parameters, body } => {
                let head = Math::Call(
                    Box::new(symbol),
                    parameters.iter().cloned().map(Math::Symbol).collect(),
                );
                section.equation(label, vec![head, self.math(body, parameters).in_symbols()]);
            }
            Task::Equation { range, sides } => {
                let [left, right] = sides.each_ref().map(|side| self.math(side, &[]));
                let range = self
                    .value(range)
                    .map(|range| range.print())
                    .unwrap_or_default();
                let lead = Text::from(if label.is_empty() {
                    label
                } else {
                    label + ": "
                });
                let sides = vec![left.in_symbols(), right.in_symbols()];
                section.equation(
                    lead.then(symbol.clone())
                        .then(format!(" is sought from {range}, such that")),
                    sides,
                );
                section.equation(
                    "Its solution, found numerically",
                    [symbol].into_iter().chain(result).collect(),
                );
            }
            Task::Unknown(_) => {
                let label = if label.is_empty() {
                    "Chosen by the optimiser".into()
                } else {
                    label + ", chosen by the optimiser"
                };
                section.equation(label, [symbol].into_iter().chain(result).collect());
            }
            Task::Require(code) => {
                let number = self
                    .design
                    .program
                    .requirements
                    .iter()
                    .position(|&other| other == id)
                    .unwrap_or(0)
                    + 1;
                let (formula, verdict) = (
                    self.math(code, &[]),
                    state.verdict(id).map(|verdict| verdict.passed),
                );
                let label = Text::from(Run::Strong(format!("R{number} ").into())).then(label);
                let sides = [formula.in_symbols(), formula.in_numbers()]
                    .into_iter()
                    .chain(self.comparison(code));
                section.items.push(Item::Step(Step {
                    label,
                    sides: sides.collect(),
                    verdict,
                    claim: None,
                }));
            }
            _ => {}
        }
    }

    /// A comparison with its sides evaluated, in the unit of the last.
    fn comparison(&self, code: &Code) -> Option<Math> {
        let Op::Compare(operands, relations) = &code.op else {
            return None;
        };
        let sides: Vec<Quantity> = operands
            .iter()
            .map(|side| self.quantity(side))
            .collect::<Option<_>>()?;
        let like = sides.iter().rfind(|side| !side.fits_anything())?.pinned();
        let alike = |side: Quantity| {
            let is_alike = side.fits_anything() || side.unit_scale() == like.unit_scale();
            Math::Number(if is_alike {
                side
            } else {
                like.with(side.value)
            })
        };
        Some(Math::Compare(
            sides.into_iter().map(alike).collect(),
            relations.clone(),
        ))
    }

    pub(super) fn quantity(&self, code: &Code) -> Option<Quantity> {
        self.value(code)?.as_quantity()
    }

    fn value(&self, code: &Code) -> Option<Value> {
        let is_closed = !code.any(&|op| matches!(op, Op::Parameter(_)));
        is_closed.then(|| {
            Interpreter::new(&self.design.program, &self.design.base.state)
                .value(code)
                .ok()
        })?
    }

    /// A product with its factors as they are written.
    fn product(&self, code: &Code, parameters: &[String]) -> Math {
        match &code.op {
            Op::Binary(operator @ (Operator::Multiply | Operator::Divide), pair) => Math::binary(
                *operator,
                self.product(&pair[0], parameters),
                self.product(&pair[1], parameters),
            ),
            _ => self.math(code, parameters),
        }
    }

    /// An expression, with the value of each name in it.
    pub(super) fn math(&self, code: &Code, parameters: &[String]) -> Math {
        let one = |code: &Code| self.math(code, parameters);
        let all = |codes: &[Code]| codes.iter().map(one).collect();
        let known = |name: Math| match self.value(code).as_ref().and_then(value_math) {
            Some(value) => Math::known(name, value),
            None => name,
        };
        let is_curve =
            |code: &Code| matches!(self.value(code), Some(Value::Curve(_) | Value::Function(_)));
        match &code.op {
            Op::Constant(value) => value_math(value).unwrap_or(Math::Text("".into())),
            Op::Pi => Math::Symbol("pi".into()),
            Op::Parameter(index) => {
                Math::Symbol(parameters.get(*index).cloned().unwrap_or_default())
            }
            Op::Node(_)
            | Op::Block(_)
            | Op::Default(..)
            | Op::Output(..)
            | Op::Access(..)
            | Op::Broken => known(Math::Symbol(
                self.design
                    .sources
                    .excerpt(code.span)
                    .trim_matches(['(', ')', ' '])
                    .into(),
            )),
            Op::WithUnit(bare, unit) => Math::WithUnit(Box::new(one(bare)), *unit),
            Op::Convert(inner, _) => one(inner),
            Op::List(items) => Math::List(all(items)),
            Op::Point(pair) => Math::Point(all(&pair[..])),
            Op::Negate(inner) => Math::Negate(Box::new(one(inner))),
            Op::Not(inner) => Math::Not(Box::new(one(inner))),
            // A speed times a ratio multiplies out in the speed's own unit.
            Op::Binary(Operator::Multiply | Operator::Divide, _)
                if self.quantity(code).is_some_and(is_scaled_speed) =>
            {
                self.product(code, parameters)
            }
            Op::Binary(operator, pair) => {
                let math = Math::binary(*operator, one(&pair[0]), one(&pair[1]));
                let absorbs_angles = |result: Quantity| {
                    !result.dimension.is_dimensionless() && !result.dimension.is_rate()
                };
                let is_product = matches!(operator, Operator::Multiply | Operator::Divide);
                if is_product && self.quantity(code).is_some_and(absorbs_angles) {
                    math.in_radians()
                } else {
                    math
                }
            }
            Op::Compare(operands, relations) => Math::Compare(all(operands), relations.clone()),
            Op::If(parts) => Math::conditional(one(&parts[0]), one(&parts[1]), one(&parts[2])),
            Op::Index(pair) => known(Math::item(one(&pair[0]), one(&pair[1]))),
            Op::Builtin(Builtin::Exp, power) if !is_curve(&power[0]) => {
                Math::Function("exp".into(), vec![one(&power[0]).in_radians()])
            }
            Op::Builtin(function, arguments) => {
                let call = Math::Function(function.name().into(), all(arguments));
                if arguments.iter().any(is_curve) {
                    known(call)
                } else {
                    call
                }
            }
            Op::Call(callee, arguments) => {
                let call = Math::Call(Box::new(one(callee)), all(arguments));
                // The arguments of a function show how its value came about, unless that value is to be compared.
                let is_whole = self.design.program.nodes.iter().any(
                    |node| matches!(&node.task, Task::Let { value, .. } if value.span == code.span),
                );
                if is_whole && matches!(self.value(callee), Some(Value::Function(_))) {
                    call
                } else {
                    known(call)
                }
            }
        }
    }
}
