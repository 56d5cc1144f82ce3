//! Finds the products of a spec, each with what its place asks for.

use super::formula::{Formula, Purpose};
use super::frame::Frame;
use super::product::Product;
use super::role::Role;
use super::{rewrite, rules, split, warning};
use crate::diagnostic::Diagnostic;
use crate::eval::lint::Linter;
use crate::eval::program::{Builtin, Code, NodeId, Op, Task};
use crate::eval::value::Value;
use crate::syntax::tree::Operator;
use crate::units::measure::ANGLE;
use crate::units::{Dimension, Quantity, Turn, Unit};

/// The most signatures for which one function is looked at. One that calls itself may make new
/// dimensions without end.
const MOST_SIGNATURES: usize = 4;

pub fn warnings(linter: Linter) -> Vec<Diagnostic> {
    let mut walk = Walk {
        linter,
        visited: Vec::new(),
        warnings: Vec::new(),
    };
    for node in 0..linter.program.nodes.len() {
        walk.node(node);
    }
    walk.warnings
}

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

impl Place<'_> {
    fn value_of(owner: NodeId) -> Self {
        Self {
            owner: Some(owner),
            ..Self::default()
        }
    }

    fn expects_a_dimension(self) -> bool {
        self.unit.is_some() || self.dimension.is_some() || self.beside.is_some()
    }
}

/// A function with the dimensions of its arguments. An argument that is no number has none.
#[derive(PartialEq)]
struct Signature {
    function: NodeId,
    dimensions: Vec<Option<Dimension>>,
}

struct Walk<'a> {
    linter: Linter<'a>,
    /// Each function is looked at once for each signature that it is called with.
    visited: Vec<Signature>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Walk<'a> {
    fn node(&mut self, node: NodeId) {
        let program = self.linter.program;
        let frame = Frame::default();
        match &program.nodes[node].task {
            // A function that serves as a curve takes an angle. The arguments of any other are
            // known only where it is called.
            Task::Function { .. } => {
                if let Some(Value::Function(function)) = self.linter.state.value(node)
                    && function.is_sampled()
                {
                    let some_angle = Quantity::computed(1.0, ANGLE.dimension);
                    self.function(node, vec![some_angle.into()]);
                }
            }
            Task::Let { value, .. } => self.visit(value, &frame, Place::value_of(node)),
            Task::Field {
                block,
                index,
                value,
            } => {
                let field = &program.block(*block).kind.fields[*index];
                let place = Place {
                    dimension: Some(field.measure.dimension),
                    ..Place::default()
                };
                self.visit(value, &frame, place);
            }
            task => {
                for code in task.codes() {
                    self.visit(code, &frame, Place::default());
                }
            }
        }
    }

    fn visit(&mut self, code: &'a Code, frame: &Frame, place: Place<'a>) {
        match &code.op {
            Op::Binary(Operator::Multiply | Operator::Divide, _) => {
                self.product(code, frame, place)
            }
            // A rate that was right where it was named may be taken for a speed here.
            Op::Node(_) if place.expects_a_dimension() => {
                let quantity = frame.quantity(self.linter, code);
                if quantity.is_some_and(is_inherited_rate) {
                    self.product(code, frame, place);
                }
            }
            Op::Convert(inner, unit) => {
                let unit = Some(*unit);
                self.visit(inner, frame, Place { unit, ..place });
            }
            Op::Negate(inner) => self.visit(inner, frame, place),
            Op::If(parts) => {
                let [condition, then, otherwise] = &**parts;
                self.visit(condition, frame, Place::default());
                self.visit(then, frame, place);
                self.visit(otherwise, frame, place);
            }
            Op::Binary(Operator::Add | Operator::Subtract, terms) => {
                self.sides(&terms[..], frame, place)
            }
            Op::Compare(operands, _) => self.sides(operands, frame, Place::default()),
            Op::Call(callee, arguments) => {
                self.children(code, frame);
                self.call(callee, arguments, frame);
            }
            Op::Builtin(logarithm @ (Builtin::Ln | Builtin::Log10), arguments) => {
                self.children(code, frame);
                self.logarithm(*logarithm, &arguments[0], frame);
            }
            _ => self.children(code, frame),
        }
    }

    fn children(&mut self, code: &'a Code, frame: &Frame) {
        for child in code.children() {
            self.visit(child, frame, Place::default());
        }
    }

    /// The terms of a sum or the sides of a comparison, each of which has to fit its neighbour.
    fn sides(&mut self, sides: &'a [Code], frame: &Frame, place: Place<'a>) {
        for (index, side) in sides.iter().enumerate() {
            let neighbour = if index == 0 { 1 } else { index - 1 };
            let beside = Some(&sides[neighbour]);
            self.visit(side, frame, Place { beside, ..place });
        }
    }

    /// A chain of `*` and `/`, or a name alone.
    fn product(&mut self, code: &'a Code, frame: &Frame, place: Place<'a>) {
        let earlier_warnings = self.warnings.len();
        let operands = split::operands(code);
        if operands.len() > 1 {
            for (operand, _) in operands {
                self.visit(operand, frame, Place::default());
            }
        }

        // A fault inside a factor would be reported a second time for the whole.
        if self.warnings.len() == earlier_warnings {
            self.warnings.extend(self.judge(code, frame, place));
        }
    }

    /// The warning for a product as a whole.
    fn judge(&self, code: &Code, frame: &Frame, place: Place) -> Option<Diagnostic> {
        let product = Product::of(self.linter, code, frame, place.unit)?;
        let formula = Formula {
            product: &product,
            purpose: self.purpose(product.result, frame, place),
        };
        let fault = rules::fault(&formula)?;

        // A conversion that lies inside an operand, such as the name of a `let`, cannot be
        // written out of this product.
        if !rewrite::is_possible(&product, &fault) {
            return None;
        }
        Some(warning::miscounted_turn(&formula, &fault, code.span))
    }

    /// What a product with this result is used as.
    fn purpose(&self, result: Quantity, frame: &Frame, place: Place) -> Purpose {
        let mut dimension = place.unit.map(|unit| unit.dimension()).or(place.dimension);

        // What it stands beside is evaluated only if that can matter.
        let may_stand_for_an_angle = is_inherited_rate(result) || result.dimension.is_plain();
        if dimension.is_none()
            && may_stand_for_an_angle
            && let Some(neighbour) = place.beside
        {
            let neighbour = frame.quantity(self.linter, neighbour);
            dimension = neighbour.map(|quantity| quantity.dimension);
        }

        let role = match place.owner {
            Some(owner) => Role::of_node(&self.linter.program.nodes[owner], result),
            None => Role::Other,
        };
        Purpose {
            unit: place.unit,
            dimension,
            role,
        }
    }

    /// Catches `log10(n * life)`, where the number of turns is meant.
    fn logarithm(&mut self, logarithm: Builtin, argument: &Code, frame: &Frame) {
        let quantity = frame.quantity(self.linter, argument);
        if quantity.is_some_and(|quantity| quantity.dimension.is_angle()) {
            let warning = warning::logarithm_of_angle(self.linter, logarithm, argument);
            self.warnings.push(warning);
        }
    }

    /// Follows a call into its function.
    fn call(&mut self, callee: &Code, arguments: &[Code], frame: &Frame) {
        let Some(Value::Function(function)) = frame.value(self.linter, callee) else {
            return;
        };
        let values = arguments
            .iter()
            .map(|argument| frame.value(self.linter, argument))
            .collect();
        if let Some(values) = values {
            self.function(function.node, values);
        }
    }

    /// Looks at the body of a function, unless it was seen with such arguments before.
    fn function(&mut self, function: NodeId, arguments: Vec<Value>) {
        let Task::Function { parameters, body } = &self.linter.program.nodes[function].task else {
            return;
        };
        if parameters.len() != arguments.len() {
            return;
        }

        let dimension_of = |value: &Value| value.as_quantity().map(|quantity| quantity.dimension);
        let signature = Signature {
            function,
            dimensions: arguments.iter().map(dimension_of).collect(),
        };
        let visits = self
            .visited
            .iter()
            .filter(|earlier| earlier.function == function);
        if visits.count() >= MOST_SIGNATURES || self.visited.contains(&signature) {
            return;
        }
        self.visited.push(signature);

        let frame = Frame {
            parameters,
            arguments,
        };
        self.visit(body, &frame, Place::value_of(function));
    }
}

/// Whether it is a rate into which a speed went in an earlier `let`, such as `v / L`.
fn is_inherited_rate(quantity: Quantity) -> bool {
    quantity.dimension.is_rate() && quantity.turn == Turn::Inherited
}
