//! Evaluates expressions.
//!
//! A function that becomes a curve is called thousands of times, so the way to a value is kept
//! lean, and the words of an error are put together only once it has arisen.

mod arithmetic;
mod builtins;
mod calls;
mod collections;
mod conditions;
mod conversion;
mod curves;
mod domain;
mod judge;
mod paths;
mod sampling;
mod trace;

use std::f64::consts::PI;

pub use domain::{Choices, GridEnd};

use super::mismatch::expected;
use super::program::{Code, NodeId, Op, Program};
use super::state::State;
use super::value::Value;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, both, gather};
use crate::limits;
use crate::phrase::phrase;
use crate::syntax::tree::Operator;
use crate::units::Quantity;
use arithmetic::Operation;
use trace::Sampling;

/// Evaluates the expressions of one node, in a state in which all that it reads is known.
pub struct Interpreter<'a> {
    pub(super) program: &'a Program,
    pub(super) state: &'a State,
    /// The node that solves the machine whose field is being evaluated.
    machine: Option<NodeId>,
    /// The arguments of all the calls under way.
    arguments: Vec<Value>,
    /// Where the arguments of the innermost call start.
    frame_start: usize,
    /// How many calls are under way.
    call_depth: usize,
    /// How many expressions are under way, counted through the calls.
    depth: usize,
    steps: u64,
    /// Set while a function is sampled into a curve.
    sampling: Option<Sampling>,
    /// Set while a branch is evaluated only to learn its dimension.
    is_probing: bool,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Interpreter<'a> {
    pub fn new(program: &'a Program, state: &'a State) -> Self {
        Self {
            program,
            state,
            machine: None,
            arguments: Vec::new(),
            frame_start: 0,
            call_depth: 0,
            depth: 0,
            steps: 0,
            sampling: None,
            is_probing: false,
            warnings: Vec::new(),
        }
    }

    /// Prepares it for an expression in the body of a function, as if that were called with these.
    pub(super) fn with_arguments(self, arguments: Vec<Value>) -> Self {
        Self {
            arguments,
            call_depth: 1,
            ..self
        }
    }

    /// Prepares it for a field of the machine that this node solves.
    pub(super) fn enter_machine(&mut self, machine: NodeId) {
        self.machine = Some(machine);
    }

    /// Whether it ran out of steps.
    pub(super) fn is_exhausted(&self) -> bool {
        self.steps > limits::EVALUATION_STEPS
    }

    fn is_in_function(&self) -> bool {
        self.call_depth > 0
    }

    pub fn value(&mut self, code: &Code) -> Fallible<Value> {
        self.steps += 1;
        if self.is_exhausted() || self.depth > limits::EVALUATION_DEPTH {
            return Err(self.over_limit(code.span).into());
        }

        self.depth += 1;
        let value = self.evaluate(code);
        self.depth -= 1;
        value
    }

    pub fn quantity(&mut self, code: &Code) -> Fallible<Quantity> {
        number(&self.value(code)?, code.span)
    }

    /// Evaluates all, to report all their errors. Inside a function it stops at the first, since
    /// recursion would multiply them.
    fn values(&mut self, codes: &[Code]) -> Fallible<Vec<Value>> {
        let stops_at_first_error = self.is_in_function();
        let values = codes.iter().map(|code| self.value(code));
        if stops_at_first_error {
            values.collect()
        } else {
            gather(values)
        }
    }

    /// As [`Self::values`], without a list.
    fn pair(&mut self, [left, right]: &[Code; 2]) -> Fallible<(Value, Value)> {
        match self.value(left) {
            Err(failure) if self.is_in_function() || self.is_exhausted() => Err(failure),
            left => both(left, self.value(right)),
        }
    }

    fn evaluate(&mut self, code: &Code) -> Fallible<Value> {
        let span = code.span;
        match &code.op {
            Op::Constant(Value::Number(number)) => {
                arithmetic::finite(*number, span).map(Value::Number)
            }
            Op::Constant(value) => Ok(value.clone()),
            Op::Pi => Ok(Quantity::plain(PI).into()),

            Op::Parameter(index) => Ok(self.arguments[self.frame_start + index].clone()),
            Op::Node(node) => {
                let value = self.state.value(*node);
                value.cloned().ok_or_else(Failure::upstream)
            }
            Op::Block(block) => self.block(*block),
            Op::Default(block, index) => self.default(*block, *index, span),
            Op::Output(block, output) => self.output(*block, output, span),
            Op::Access(base, member) => self.access(base, member),

            Op::List(items) => collections::list(self.values(items)?, items),
            Op::Point(codes) => {
                let (x, y) = self.pair(codes)?;
                collections::pair(&x, &y, codes).map(Value::Point)
            }
            Op::Index(codes) => {
                let (list, index) = self.pair(codes)?;
                collections::item(&list, &index, codes)
            }

            Op::WithUnit(bare, unit) => conversion::with_unit(&self.value(bare)?, *unit, span),
            Op::Convert(value, unit) => conversion::convert(&self.value(value)?, *unit, span),

            Op::Negate(operand) => {
                let value = self.value(operand)?;
                self.negate(value, span)
            }
            Op::Not(operand) => Ok(Value::Bool(!self.condition(operand)?)),
            Op::Binary(operator, operands) => self.binary(*operator, operands, code),
            Op::Compare(operands, relations) => self.compare(operands, relations).map(Value::Bool),
            Op::If(parts) => self.choose(parts),

            Op::Builtin(function, arguments) => self.builtin(*function, arguments, code),
            Op::Call(callee, arguments) => self.call(callee, arguments, code),
            Op::Broken => Err(Failure::upstream()),
        }
    }

    fn binary(&mut self, operator: Operator, operands: &[Code; 2], code: &Code) -> Fallible<Value> {
        let [left, right] = operands;
        match operator {
            Operator::And => Ok(Value::Bool(self.condition(left)? && self.condition(right)?)),
            Operator::Or => Ok(Value::Bool(self.condition(left)? || self.condition(right)?)),
            Operator::Range => {
                let (low, high) = self.pair(operands)?;
                collections::pair(&low, &high, operands).map(Value::Range)
            }
            _ => {
                let (left, right) = self.pair(operands)?;
                if let Some(sampling) = &mut self.sampling {
                    sampling.note_operator(operator, &left, &right, code);
                }

                let operation = Operation {
                    operator,
                    operands,
                    span: code.span,
                };
                self.calculate(&operation, &left, &right)
            }
        }
    }

    #[cold]
    fn over_limit(&self, span: Span) -> Diagnostic {
        let message = if self.is_exhausted() {
            phrase!(
                "this takes more than the limit of {limit} steps to evaluate",
                limit = limits::EVALUATION_STEPS
            )
        } else {
            phrase!(
                "functions call each other deeper than the limit of {limit}",
                limit = limits::CALL_DEPTH
            )
        };
        let hint = "check that a function which calls itself comes to an end soon";
        Diagnostic::error(span, message).hint(hint)
    }
}

/// Rejects any value but a number.
fn number(value: &Value, span: Span) -> Fallible<Quantity> {
    match value {
        Value::Number(quantity) => Ok(*quantity),
        other => Err(expected("a number", other, span).into()),
    }
}
