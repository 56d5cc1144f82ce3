//! Evaluates expressions.

mod arithmetic;
mod builtins;
mod curves;
mod mismatch;
mod paths;
mod sampling;

use std::sync::Arc;

use super::program::{Code, NodeId, Op, Program, Task};
use super::state::State;
use super::value::{Function, Value};
use crate::diagnostic::{Diagnostic, Failure, Fallible, Span, both, counted, gather};
use crate::limits;
use crate::syntax::tree::{Operator, Relation};
use crate::units::Quantity;

pub(super) use arithmetic::holds;
pub(super) use curves::require_bound;
pub(super) use mismatch::{advice, expected};

/// Evaluates the expressions of one node, in a state in which all that it reads is known.
pub struct Interpreter<'a> {
    program: &'a Program,
    state: &'a State,
    /// The node that solves the machine whose field is being evaluated.
    machine: Option<NodeId>,
    /// The arguments of the calls under way, and where those of the innermost start.
    arguments: Vec<Value>,
    frame: usize,
    calls: usize,
    depth: usize,
    steps: u64,
    /// Set while a function is sampled into a curve.
    sampling: Option<sampling::Sampling>,
    /// Set while a branch is evaluated only to learn its dimension.
    is_probing: bool,
    pub(super) warnings: Vec<Diagnostic>,
}

impl<'a> Interpreter<'a> {
    pub fn new(program: &'a Program, state: &'a State) -> Self {
        let (machine, arguments, sampling) = (None, Vec::new(), None);
        Self {
            program,
            state,
            machine,
            arguments,
            frame: 0,
            calls: 0,
            depth: 0,
            steps: 0,
            sampling,
            is_probing: false,
            warnings: Vec::new(),
        }
    }

    /// Prepares it for a part of a function's body.
    pub(super) fn with_arguments(self, arguments: Vec<Value>) -> Self {
        Self {
            arguments,
            calls: 1,
            ..self
        }
    }

    /// Prepares it for a field of the machine that this node solves.
    pub(super) fn enter(&mut self, machine: NodeId) {
        self.machine = Some(machine);
    }

    /// Whether it ran out of steps.
    pub(super) fn is_exhausted(&self) -> bool {
        self.steps > limits::EVALUATION_STEPS
    }

    pub fn value(&mut self, code: &Code) -> Fallible<Value> {
        self.steps += 1;
        if self.is_exhausted() || self.depth > limits::EVALUATION_DEPTH {
            return Err(self.over_limit(code.span));
        }
        self.depth += 1;
        let value = self.evaluate(code);
        self.depth -= 1;
        value
    }

    fn over_limit(&self, span: Span) -> Failure {
        let message = if self.is_exhausted() {
            format!(
                "this takes more than the limit of {} steps to evaluate",
                limits::EVALUATION_STEPS
            )
        } else {
            format!(
                "functions call each other deeper than the limit of {}",
                limits::CALL_DEPTH
            )
        };
        Diagnostic::error(span, message)
            .hint("check that a function which calls itself comes to an end soon")
            .into()
    }

    pub fn quantity(&mut self, code: &Code) -> Fallible<Quantity> {
        let value = self.value(code)?;
        value
            .as_quantity()
            .ok_or_else(|| expected("a number", &value, code.span).into())
    }

    pub(super) fn condition(&mut self, code: &Code) -> Fallible<bool> {
        match self.value(code)? {
            Value::Bool(truth) => Ok(truth),
            other => Err(expected("a condition", &other, code.span)
                .hint("compare it with a limit, using `<=` or `>=`")
                .into()),
        }
    }

    /// Evaluates all, to report all their errors. Inside a function it stops at the first, which recursion would multiply.
    pub(super) fn values(&mut self, codes: &[Code]) -> Fallible<Vec<Value>> {
        let in_function = self.calls > 0;
        let values = codes.iter().map(|code| self.value(code));
        if in_function {
            values.collect()
        } else {
            gather(values)
        }
    }

    fn pair(&mut self, [left, right]: &[Code; 2]) -> Fallible<(Value, Value)> {
        match self.value(left) {
            Err(failure) if self.calls > 0 || self.is_exhausted() => Err(failure),
            left => both(left, self.value(right)),
        }
    }

    fn evaluate(&mut self, code: &Code) -> Fallible<Value> {
        let span = code.span;
        match &code.op {
            Op::Constant(Value::Number(quantity)) => {
                arithmetic::finite(*quantity, span).map(Value::Number)
            }
            Op::Constant(value) => Ok(value.clone()),
            Op::Pi => Ok(Quantity::plain(std::f64::consts::PI).into()),
            Op::Parameter(index) => Ok(self.arguments[self.frame + index].clone()),
            Op::Node(node) => self
                .state
                .value(*node)
                .cloned()
                .ok_or_else(Failure::upstream),
            Op::Block(block) => self.block(*block),
            Op::Default(block, index) => self.default(*block, *index, span),
            Op::Output(block, output) => self.output(*block, output, span),
            Op::Access(base, member) => self.access(base, member),
            Op::Index(pair) => self
                .pair(pair)
                .and_then(|(list, index)| paths::index(&list, &index, pair)),
            Op::List(items) => self
                .values(items)
                .and_then(|values| arithmetic::list(values, items)),
            Op::Point(pair) => self
                .pair(pair)
                .and_then(|(x, y)| arithmetic::alike(&x, &y, pair))
                .map(Value::Point),
            Op::WithUnit(bare, unit) => arithmetic::with_unit(&self.value(bare)?, *unit, span),
            Op::Convert(value, unit) => arithmetic::convert(&self.value(value)?, *unit, span),
            Op::Negate(operand) => self
                .value(operand)
                .and_then(|value| self.negate(value, span)),
            Op::Not(operand) => Ok(Value::Bool(!self.condition(operand)?)),
            Op::Binary(Operator::And, pair) => Ok(Value::Bool(
                self.condition(&pair[0])? && self.condition(&pair[1])?,
            )),
            Op::Binary(Operator::Or, pair) => Ok(Value::Bool(
                self.condition(&pair[0])? || self.condition(&pair[1])?,
            )),
            Op::Binary(Operator::Range, pair) => self
                .pair(pair)
                .and_then(|(low, high)| arithmetic::alike(&low, &high, pair))
                .map(Value::Range),
            Op::Binary(operator, pair) => {
                let (a, b) = self.pair(pair)?;
                if let Some(sampling) = &mut self.sampling {
                    sampling.note_operator(*operator, &a, &b, code);
                }
                self.binary(*operator, a, b, pair, span)
            }
            Op::Compare(operands, relations) => self.compare(operands, relations).map(Value::Bool),
            Op::If(parts) => self.choose(parts),
            Op::Builtin(function, arguments) => {
                let values = self.values(arguments)?;
                if let Some(sampling) = &mut self.sampling {
                    sampling.note_builtin(*function, &values, code);
                }
                self.builtin(*function, values, arguments, span)
            }
            Op::Call(callee, arguments) => self.call(callee, arguments, code),
            Op::Broken => Err(Failure::upstream()),
        }
    }

    fn compare(&mut self, operands: &[Code], relations: &[Relation]) -> Fallible<bool> {
        let values = self.values(operands)?;
        let mut all_hold = true;
        for (i, &relation) in relations.iter().enumerate() {
            let (a, b) = (&values[i], &values[i + 1]);
            let is_exact = self
                .sampling
                .as_mut()
                .is_some_and(|sampling| sampling.note_comparison(a, relation, b, &operands[i]));
            all_hold &= holds(a, relation, b, [&operands[i], &operands[i + 1]], is_exact)?;
        }
        Ok(all_hold)
    }

    /// An `if`. The other branch is tried too, to check its dimension and to lend it to a bare 0.
    fn choose(&mut self, [condition, yes, no]: &[Code; 3]) -> Fallible<Value> {
        let (taken, other) = if self.condition(condition)? {
            (yes, no)
        } else {
            (no, yes)
        };
        let value = self.value(taken)?;
        let Value::Number(quantity) = value else {
            return Ok(value);
        };
        if self.is_probing || self.sampling.is_some() || self.calls > 1 {
            return Ok(value);
        }
        let steps = self.steps;
        // The probe gets a small allowance, because the branch may recurse without end.
        (self.is_probing, self.steps) = (true, steps.max(limits::EVALUATION_STEPS - 2000));
        let probe = self.value(other);
        (self.is_probing, self.steps) = (false, steps);
        match probe {
            Ok(Value::Number(alternative)) => match quantity.beside(alternative) {
                Ok(like) => Ok(if quantity.fits_anything() {
                    like.into()
                } else {
                    value
                }),
                Err(why) => Err(mismatch::between(
                    "the branches of this `if` give {} and {}",
                    why,
                    [quantity, alternative],
                    [taken, other],
                )),
            },
            _ => Ok(value),
        }
    }

    fn call(&mut self, callee: &Code, arguments: &[Code], code: &Code) -> Fallible<Value> {
        let (target, values) = both(self.value(callee), self.values(arguments))?;
        match target {
            Value::Function(function) => {
                if let Some(sampling) = &mut self.sampling {
                    sampling.note_call(&function, &values);
                }
                self.apply(&function, values, code.span)
            }
            Value::Curve(signal) => self.read_curve(&signal, &values, code),
            other => Err(expected("a function or a curve", &other, callee.span)
                .hint("a product needs `*` before the bracket")
                .into()),
        }
    }

    fn apply(
        &mut self,
        function: &Arc<Function>,
        values: impl IntoIterator<Item = Value>,
        span: Span,
    ) -> Fallible<Value> {
        let node = &self.program.nodes[function.node];
        let Task::Function { parameters, body } = &node.task else {
            return Err(Failure::upstream());
        };
        let (outer, frame) = (self.frame, self.arguments.len());
        self.arguments.extend(values);
        let count = self.arguments.len() - frame;
        let result = if count != parameters.len() {
            let message = format!(
                "`{}` takes {}, but has {count}",
                node.name,
                counted(parameters.len(), "argument")
            );
            Err(Diagnostic::error(span, message)
                .hint(format!(
                    "call it as `{}({})`",
                    node.name,
                    parameters.join(", ")
                ))
                .into())
        } else if self.calls >= limits::CALL_DEPTH {
            Err(self.over_limit(span))
        } else {
            (self.frame, self.calls) = (frame, self.calls + 1);
            let result = self.value(body);
            (self.frame, self.calls) = (outer, self.calls - 1);
            result.map_err(|failure| {
                let given: Vec<String> = self.arguments[frame..]
                    .iter()
                    .map(Value::to_string)
                    .collect();
                let remark = format!("in `{}({})`", node.name, given.join(", "));
                if self.calls == 0 {
                    failure.map(|error| error.label(span, remark.clone()))
                } else {
                    failure
                }
            })
        };
        self.arguments.truncate(frame);
        result
    }
}
