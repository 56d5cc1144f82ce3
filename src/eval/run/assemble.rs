//! Puts a block together from the values of its fields.

use crate::diagnostic::{Failure, Fallible, both, gather};
use crate::eval::block::{Block, BlockId, Given};
use crate::eval::field;
use crate::eval::interpret::Interpreter;
use crate::eval::program::{NodeId, Task};
use crate::eval::schema::Period;
use crate::eval::value::Value;

/// A block with all that is inside it. A faulty block does not keep the others from being checked.
pub fn assemble(id: BlockId, interpreter: &mut Interpreter) -> Fallible<Block> {
    let parts = &interpreter.program.block(id).nested;
    let block = without_parts(id, interpreter);
    let nested = gather(parts.iter().map(|&part| assemble(part, interpreter)));

    let (block, nested) = both(block, nested)?;
    Ok(Block { nested, ..block })
}

/// A block with its own fields, which have passed the check of its kind.
fn without_parts(id: BlockId, interpreter: &mut Interpreter) -> Fallible<Block> {
    let plan = interpreter.program.block(id);
    if plan.is_broken {
        return Err(Failure::upstream());
    }

    let mut fields = Vec::with_capacity(plan.fields.len());
    for (node, declared) in plan.fields.iter().zip(plan.kind.fields) {
        fields.push(match *node {
            Some(node) => Some(written(node, interpreter)?),
            None => field::default(declared).map(|value| Given { value, span: None }),
        });
    }
    let mut block = Block {
        id,
        kind: plan.kind,
        name: plan.name.clone(),
        span: plan.span,
        fields,
        nested: Vec::new(),
        index: plan.index,
    };

    // Functions become curves only now, since the other fields may decide their period.
    let indices = 0..block.fields.len();
    gather(indices.map(|index| sample_if_function(&mut block, index, interpreter)))?;

    (plan.kind.check)(&block)?;
    Ok(block)
}

/// The value of a field that the spec gives, whose node has run.
fn written(node: NodeId, interpreter: &Interpreter) -> Fallible<Given> {
    let task = &interpreter.program.nodes[node].task;
    match (interpreter.state.value(node), task) {
        (Some(value), Task::Field { value: code, .. }) => Ok(Given {
            value: value.clone(),
            span: Some(code.span),
        }),
        _ => Err(Failure::upstream()),
    }
}

/// Turns a function that was given for a field into a curve.
fn sample_if_function(
    block: &mut Block,
    index: usize,
    interpreter: &mut Interpreter,
) -> Fallible<()> {
    let Some(Given {
        value: Value::Function(function),
        span: Some(span),
    }) = &block.fields[index]
    else {
        return Ok(());
    };

    let declared = &block.kind.fields[index];
    let period = declared.period.map_or(Period::TURN, |period| period(block));
    let signal = interpreter.sample(function, period, *span)?;
    block.fields[index] = Some(Given {
        value: field::check(declared, Value::Curve(signal), *span)?,
        span: Some(*span),
    });
    Ok(())
}
