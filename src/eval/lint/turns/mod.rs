//! Formulas that count a turn once too often or too seldom.
//!
//! A handbook takes a speed as a number of turns, and adds the 2π and the 60 itself. Here the speed already holds
//! both. So each product is split into its factors, and the turn is followed through them. Where it is miscounted,
//! the hint gives the product as it should be written.

mod amounts;
mod conversions;
mod factor;
mod formula;
mod rewrite;
mod role;
mod rules;

use super::Linter;
use crate::diagnostic::Diagnostic;
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::eval::value::Value;
use crate::syntax::tree::Operator;
use crate::units::measure::ANGLE;
use crate::units::{Dimension, Quantity, Turn, Unit};
use factor::{Frame, Product};
use formula::{Formula, Purpose};
use role::Role;

/// What the place of an expression asks for.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    /// The `let` whose value it is.
    owner: Option<NodeId>,
    /// The unit in which it is shown.
    unit: Option<Unit>,
    /// What a field expects.
    dimension: Option<Dimension>,
    /// What it is added to or compared with.
    beside: Option<&'a Code>,
}

pub fn warnings(linter: Linter) -> Vec<Diagnostic> {
    let mut walk = Walk {
        linter,
        visited: Vec::new(),
        warnings: Vec::new(),
    };
    for (id, node) in linter.program.nodes.iter().enumerate() {
        match (&node.task, linter.state.value(id)) {
            (Task::Function { .. }, Some(Value::Function(function))) if function.is_sampled() => {
                walk.function(id, vec![Quantity::computed(1.0, ANGLE.dimension).into()]);
            }
            (Task::Function { .. }, _) => {}
            (Task::Let { value, .. }, _) => {
                walk.visit(
                    value,
                    &Frame::default(),
                    Place {
                        owner: Some(id),
                        ..Place::default()
                    },
                );
            }
            (
                Task::Field {
                    block,
                    index,
                    value,
                },
                _,
            ) => {
                let dimension = Some(
                    linter.program.block(*block).kind.fields[*index]
                        .measure
                        .dimension,
                );
                walk.visit(
                    value,
                    &Frame::default(),
                    Place {
                        dimension,
                        ..Place::default()
                    },
                );
            }
            (task, _) => task
                .codes()
                .into_iter()
                .for_each(|code| walk.visit(code, &Frame::default(), Place::default())),
        }
    }
    walk.warnings
}

struct Walk<'a> {
    linter: Linter<'a>,
    /// Each function is looked at once for each set of dimensions that it is called with.
    visited: Vec<(NodeId, Vec<Option<Dimension>>)>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, code: &'a Code, frame: &Frame, place: Place<'a>) {
        match &code.op {
            Op::Binary(Operator::Multiply | Operator::Divide, _) => {
                self.product(code, frame, place)
            }
            Op::Node(_)
                if place.unit.is_some() || place.dimension.is_some() || place.beside.is_some() =>
            {
                // A rate that was right where it was named may be taken for a speed here.
                if frame
                    .quantity(self.linter, code)
                    .is_some_and(is_inherited_rate)
                {
                    self.product(code, frame, place);
                }
            }
            Op::Convert(inner, unit) => self.visit(
                inner,
                frame,
                Place {
                    unit: Some(*unit),
                    ..place
                },
            ),
            Op::Negate(inner) => self.visit(inner, frame, place),
            Op::If(parts) => {
                self.visit(&parts[0], frame, Place::default());
                parts[1..]
                    .iter()
                    .for_each(|branch| self.visit(branch, frame, place));
            }
            Op::Binary(Operator::Add | Operator::Subtract, pair) => {
                self.sides(&pair[..], frame, place)
            }
            Op::Compare(operands, _) => self.sides(operands, frame, Place::default()),
            _ => {
                code.children()
                    .for_each(|child| self.visit(child, frame, Place::default()));
                self.call(code, frame);
            }
        }
    }

    fn sides(&mut self, sides: &'a [Code], frame: &Frame, place: Place<'a>) {
        for (index, side) in sides.iter().enumerate() {
            let beside = Some(&sides[if index == 0 { 1 } else { index - 1 }]);
            self.visit(side, frame, Place { beside, ..place });
        }
    }

    fn product(&mut self, code: &'a Code, frame: &Frame, place: Place<'a>) {
        let operands = factor::operands(code);
        let earlier = self.warnings.len();
        if operands.len() > 1 {
            operands
                .iter()
                .for_each(|(operand, _)| self.visit(operand, frame, Place::default()));
        }
        // A fault inside a factor would be told again in the whole.
        if self.warnings.len() > earlier {
            return;
        }

        let is_shown_as_angle = place.unit.is_some_and(|unit| unit.dimension().is_angle());
        let Some(product) = Product::of(self.linter, code, frame, is_shown_as_angle) else {
            return;
        };
        // What it stands beside is evaluated only if that can matter.
        let beside = place
            .beside
            .filter(|_| is_inherited_rate(product.result) || product.result.dimension.is_plain());
        let dimension = (place.unit.map(|unit| unit.dimension()))
            .or(place.dimension)
            .or_else(|| Some(frame.quantity(self.linter, beside?)?.dimension));
        let owner = place.owner.map(|owner| &self.linter.program.nodes[owner]);
        let role = owner.map_or(Role::Other, |owner| Role::of_node(owner, product.result));
        let formula = Formula {
            product: &product,
            purpose: Purpose {
                unit: place.unit,
                dimension,
                role,
            },
            result: product.result,
        };

        // A conversion inside a `let` is told there.
        if let Some(fault) = formula
            .fault()
            .filter(|fault| rewrite::is_possible(&product, fault))
        {
            let has_one_value = frame.arguments.is_empty() && product.is_number;
            self.warnings.push(rewrite::warning(
                &product,
                &fault,
                place.unit,
                has_one_value,
                code.span,
            ));
        }
    }

    fn call(&mut self, code: &Code, frame: &Frame) {
        match &code.op {
            Op::Call(callee, arguments) => {
                let Some(Value::Function(function)) = frame.value(self.linter, callee) else {
                    return;
                };
                let values = arguments
                    .iter()
                    .map(|argument| frame.value(self.linter, argument));
                values
                    .collect::<Option<_>>()
                    .into_iter()
                    .for_each(|values| self.function(function.node, values));
            }
            Op::Builtin(function @ (Builtin::Ln | Builtin::Log10), arguments) => {
                let argument = &arguments[0];
                if frame
                    .quantity(self.linter, argument)
                    .is_some_and(|quantity| quantity.dimension.is_angle())
                {
                    let text = self.linter.sources.excerpt(argument.span);
                    let message = format!(
                        "`{}` takes this angle as a number of radians",
                        function.name()
                    );
                    let hint = format!(
                        "to count its turns, write `({text}) / 1 rev`; for radians, divide by `1 rad`"
                    );
                    self.warnings
                        .push(Diagnostic::warning(argument.span, message).hint(hint));
                }
            }
            _ => {}
        }
    }

    fn function(&mut self, node: NodeId, arguments: Vec<Value>) {
        let Task::Function { parameters, body } = &self.linter.program.nodes[node].task else {
            return;
        };
        let signature = (
            node,
            arguments
                .iter()
                .map(|value| Some(value.as_quantity()?.dimension))
                .collect(),
        );
        // A function that calls itself may make new dimensions without end.
        let visits = self
            .visited
            .iter()
            .filter(|(visited, _)| *visited == node)
            .count();
        if parameters.len() == arguments.len()
            && visits < SIGNATURES
            && !self.visited.contains(&signature)
        {
            self.visited.push(signature);
            self.visit(
                body,
                &Frame {
                    parameters,
                    arguments,
                },
                Place {
                    owner: Some(node),
                    ..Place::default()
                },
            );
        }
    }
}

/// The most sets of dimensions for which one function is looked at.
const SIGNATURES: usize = 4;

fn is_inherited_rate(quantity: Quantity) -> bool {
    quantity.dimension.is_rate() && quantity.turn == Turn::Inherited
}
