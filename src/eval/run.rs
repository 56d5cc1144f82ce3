//! Evaluates the nodes of a plan.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::block::{Block, BlockId, Context, Given, Instance};
use super::field;
use super::interpret::{Interpreter, advice, expected};
use super::order::Plan;
use super::program::{NodeId, Program, Task};
use super::schema::{Machine, Period};
use super::state::{Content, State};
use super::value::{Function, Value};
use crate::data::Inputs;
use crate::diagnostic::{Diagnostic, Failure, Fallible, Sources, Span, both, gather};

/// Runs plans of one program. The threads of a sweep or search share it.
pub struct Runner<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    inputs: &'a Inputs,
    /// Set once an evaluation runs out of steps, so that no trial or row repeats it.
    exhausted: OnceLock<Failure>,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, sources: &'a Sources, inputs: &'a Inputs) -> Self {
        Self {
            program,
            sources,
            inputs,
            exhausted: OnceLock::new(),
        }
    }

    /// The error that stopped all evaluation, if one did.
    pub fn exhaustion(&self) -> Option<&Failure> {
        self.exhausted.get()
    }

    pub fn run(&self, plan: &Plan, state: &mut State) {
        for step in &plan.0 {
            match &self.program.nodes[step.node].task {
                // The optimiser gives unknowns their values.
                Task::Unknown(_) => {}
                Task::Equation { range, sides } => self.solve_equation(step, range, sides, state),
                _ => {
                    let mut warnings = Vec::new();
                    let result = self.interpret(state, |interpreter| {
                        let content = self.evaluate(step.node, interpreter, state);
                        warnings = std::mem::take(&mut interpreter.warnings);
                        content
                    });
                    state.record(step.node, result, warnings);
                }
            }
        }
    }

    /// Lends out an interpreter, within the limit on steps.
    pub fn interpret<T>(
        &self,
        state: &State,
        work: impl FnOnce(&mut Interpreter) -> Fallible<T>,
    ) -> Fallible<T> {
        if self.exhausted.get().is_some() {
            return Err(Failure::upstream());
        }
        let mut interpreter = Interpreter::new(self.program, state);
        work(&mut interpreter).inspect_err(|failure| {
            if interpreter.is_exhausted() {
                self.exhausted.get_or_init(|| failure.clone());
            }
        })
    }

    fn evaluate(
        &self,
        node: NodeId,
        interpreter: &mut Interpreter,
        state: &State,
    ) -> Fallible<Content> {
        Ok(Content::Value(match &self.program.nodes[node].task {
            Task::Let {
                value: code,
                replaced: Some(own),
            } => {
                let value = interpreter.value(code)?;
                match interpreter.value(own) {
                    Ok(old) => overriding(&self.program.nodes[node].name, &old, value, code.span)?,
                    Err(_) => value,
                }
            }
            Task::Let { value: code, .. } | Task::Study(code) => interpreter.value(code)?.named(),
            Task::Objective(_, code) => interpreter.quantity(code)?.into(),
            Task::Function { .. } => Value::Function(Arc::new(Function {
                node,
                curves: Default::default(),
            })),
            Task::Field {
                block,
                index,
                value: code,
            } => {
                let plan = self.program.block(*block);
                interpreter.enter(plan.solve);
                field::check(
                    &plan.kind.fields[*index],
                    interpreter.value(code)?,
                    code.span,
                )?
            }
            Task::Require(code) => {
                return Ok(Content::Verdict(Arc::new(interpreter.judge(code, false)?)));
            }
            Task::Solve(block, machine) => return self.solve(*block, machine, interpreter, state),
            Task::Equation { .. } | Task::Unknown(_) | Task::Broken => {
                return Err(Failure::upstream());
            }
        }))
    }

    fn solve(
        &self,
        id: BlockId,
        machine: &'static Machine,
        interpreter: &mut Interpreter,
        state: &State,
    ) -> Fallible<Content> {
        let block = self.assemble(id, interpreter, state)?;
        let folder = self
            .sources
            .get(block.span.source)
            .path
            .parent()
            .unwrap_or(Path::new(""));
        let mut context = Context {
            inputs: self.inputs,
            folder,
            warnings: Vec::new(),
        };
        let solved = (machine.solve)(&block, &mut context)?;
        interpreter.warnings.extend(context.warnings);
        Ok(Content::Machine(Arc::new(Instance {
            machine,
            block,
            solved,
        })))
    }

    /// Collects a block's evaluated fields, and checks it and each block inside it.
    fn assemble(
        &self,
        id: BlockId,
        interpreter: &mut Interpreter,
        state: &State,
    ) -> Fallible<Block> {
        let plan = self.program.block(id);
        let given = |(node, field): (&Option<NodeId>, _)| match node
            .map(|node| (state.value(node), &self.program.nodes[node].task))
        {
            None => Ok(field::default(field).map(|value| Given { value, span: None })),
            Some((Some(value), Task::Field { value: code, .. })) => Ok(Some(Given {
                value: value.clone(),
                span: Some(code.span),
            })),
            Some(_) => Err(Failure::upstream()),
        };
        let fields: Fallible<Vec<_>> = plan
            .fields
            .iter()
            .zip(plan.kind.fields)
            .map(given)
            .collect();
        let own = fields.and_then(|fields| {
            if plan.is_broken {
                return Err(Failure::upstream());
            }
            let (kind, name, span, index) = (plan.kind, plan.name.clone(), plan.span, plan.index);
            let mut block = Block {
                id,
                kind,
                name,
                span,
                fields,
                nested: Vec::new(),
                index,
            };
            gather(
                (0..kind.fields.len()).map(|index| sample_field(&mut block, index, interpreter)),
            )?;
            (kind.check)(&block).map(|()| block)
        });
        let nested = gather(
            plan.nested
                .iter()
                .map(|&part| self.assemble(part, interpreter, state)),
        );
        both(own, nested).map(|(block, nested)| Block { nested, ..block })
    }
}

/// Turns a function that was given for a curve into that curve.
fn sample_field(block: &mut Block, index: usize, interpreter: &mut Interpreter) -> Fallible<()> {
    if let Some(Given {
        value: Value::Function(function),
        span: Some(span),
    }) = &block.fields[index]
    {
        let (field, span) = (&block.kind.fields[index], *span);
        let signal = interpreter.sample(
            function,
            field.period.map_or(Period::TURN, |period| period(block)),
            span,
        )?;
        block.fields[index] = Some(Given {
            value: field::check(field, Value::Curve(signal), span)?,
            span: Some(span),
        });
    }
    Ok(())
}

/// The new value of a `let`, if it is of the same kind as the old one.
pub fn overriding(name: &str, old: &Value, new: Value, span: Span) -> Fallible<Value> {
    let is_curve = |value: &Value| {
        matches!(
            value,
            Value::Number(_) | Value::Curve(_) | Value::Function(_)
        )
    };
    match (old, &new) {
        (Value::Number(old), Value::Number(number)) if number.fits_anything() => {
            Ok(old.with(0.0).into())
        }
        (Value::Number(old), Value::Number(number)) => {
            old.beside(*number).map(|_| new.clone()).map_err(|why| {
                let message = format!(
                    "`{name}` is {}, but this is {}",
                    old.dimension.describe(),
                    number.dimension.describe()
                );
                Diagnostic::error(span, message)
                    .hint(advice(why, *number, old.dimension, &old.unit_code()))
                    .into()
            })
        }
        _ if std::mem::discriminant(old) == std::mem::discriminant(&new)
            || (is_curve(old) && is_curve(&new)) =>
        {
            Ok(new)
        }
        _ => Err(expected(&old.describe(), &new, span)
            .hint(format!("`{name}` is {} in the spec", old.describe()))
            .into()),
    }
}
