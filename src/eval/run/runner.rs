//! Goes through a plan, and records what each node gives.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::assemble::assemble;
use super::overriding::overriding;
use crate::data::Inputs;
use crate::diagnostic::{Failure, Fallible, Sources};
use crate::eval::block::{Block, Context, Instance};
use crate::eval::field;
use crate::eval::interpret::Interpreter;
use crate::eval::order::Plan;
use crate::eval::program::{NodeId, Program, Task};
use crate::eval::schema::Machine;
use crate::eval::state::{Content, State};
use crate::eval::value::{Function, Value};

/// Runs plans of one program. The threads of a sweep or search share it.
pub struct Runner<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    inputs: &'a Inputs,
    /// Set once an evaluation runs out of steps, so that no trial or row repeats it.
    exhaustion: OnceLock<Failure>,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program, sources: &'a Sources, inputs: &'a Inputs) -> Self {
        Self {
            program,
            sources,
            inputs,
            exhaustion: OnceLock::new(),
        }
    }

    /// The error that stopped all evaluation, if one did.
    pub fn exhaustion(&self) -> Option<&Failure> {
        self.exhaustion.get()
    }

    pub fn run(&self, plan: &Plan, state: &mut State) {
        for step in &plan.steps {
            match &self.program.nodes[step.node].task {
                // The optimiser gives unknowns their values.
                Task::Unknown(_) => {}
                Task::Equation { range, sides } => self.solve_equation(step, range, sides, state),
                _ => self.run_node(step.node, state),
            }
        }
    }

    /// Lends out an interpreter, within the limit on steps.
    pub fn interpret<T>(
        &self,
        state: &State,
        work: impl FnOnce(&mut Interpreter) -> Fallible<T>,
    ) -> Fallible<T> {
        if self.exhaustion().is_some() {
            return Err(Failure::upstream());
        }

        let mut interpreter = Interpreter::new(self.program, state);
        let result = work(&mut interpreter);
        if let Err(failure) = &result
            && interpreter.is_exhausted()
        {
            self.exhaustion.get_or_init(|| failure.clone());
        }
        result
    }

    fn run_node(&self, node: NodeId, state: &mut State) {
        let mut warnings = Vec::new();
        let result = self.interpret(state, |interpreter| {
            let content = self.evaluate(node, interpreter);
            warnings = std::mem::take(&mut interpreter.warnings);
            content
        });
        state.record(node, result, warnings);
    }

    fn evaluate(&self, id: NodeId, interpreter: &mut Interpreter) -> Fallible<Content> {
        let node = &self.program.nodes[id];
        let value = match &node.task {
            Task::Let {
                value: code,
                replaced: Some(own_code),
            } => {
                // The spec's own value only says what kind of value `--set` may give.
                let new = interpreter.value(code)?;
                match interpreter.value(own_code) {
                    Ok(old) => overriding(&node.name, &old, new, code.span)?,
                    Err(_) => new,
                }
            }
            Task::Let { value: code, .. } | Task::Study(code) => interpreter.value(code)?.named(),
            Task::Objective(_, code) => interpreter.quantity(code)?.into(),
            Task::Function { .. } => Value::Function(Arc::new(Function::new(id))),
            Task::Field {
                block,
                index,
                value: code,
            } => {
                let block = self.program.block(*block);
                interpreter.enter_machine(block.solve);
                let value = interpreter.value(code)?;
                field::check(&block.kind.fields[*index], value, code.span)?
            }
            Task::Require(condition) => {
                let verdict = interpreter.judge(condition)?;
                return Ok(Content::Verdict(Arc::new(verdict)));
            }
            Task::Solve(block, machine) => {
                let block = assemble(*block, interpreter)?;
                let instance = self.solve(machine, block, interpreter)?;
                return Ok(Content::Machine(Arc::new(instance)));
            }
            Task::Equation { .. } | Task::Unknown(_) | Task::Broken => {
                return Err(Failure::upstream());
            }
        };
        Ok(Content::Value(value))
    }

    fn solve(
        &self,
        machine: &'static Machine,
        block: Block,
        interpreter: &mut Interpreter,
    ) -> Fallible<Instance> {
        let file = &self.sources.get(block.span.source).path;
        let mut context = Context {
            inputs: self.inputs,
            folder: file.parent().unwrap_or(Path::new("")),
            warnings: Vec::new(),
        };

        let solved = (machine.solve)(&block, &mut context)?;
        interpreter.warnings.extend(context.warnings);
        Ok(Instance {
            machine,
            block,
            solved,
        })
    }
}
