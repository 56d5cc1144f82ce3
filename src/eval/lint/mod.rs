//! Warnings about formulas that are valid but most likely not what their author meant.

mod never;
mod signs;
mod turns;
mod twice;
mod typing;

use std::f64::consts::TAU;

use super::interpret::Interpreter;
use super::program::{Builtin, Code, Node, Op, Program};
use super::state::State;
use crate::diagnostic::{Diagnostic, Sources, Span, Topic};

/// A spec with its values.
#[derive(Clone, Copy)]
pub struct Linter<'a> {
    pub program: &'a Program,
    pub state: &'a State,
    pub sources: &'a Sources,
}

impl<'a> Linter<'a> {
    /// Warnings for a design that was solved without errors.
    pub fn warnings(self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for node in &self.program.nodes {
            for code in expressions(node) {
                warnings.extend(typing::slip(self, node, code));
                warnings.extend(self.degrees_as_radians(code));
                warnings.extend(never::empty_stretch(self, code));
            }
        }

        // Where a unit is not read as it was meant, the turns cannot be followed either.
        let slips: Vec<Span> = warnings.iter().filter_map(|warning| warning.span).collect();
        let is_sound = |warning: &Diagnostic| {
            !slips
                .iter()
                .any(|&slip| warning.span.is_some_and(|span| span.contains(slip)))
        };
        warnings.extend(turns::warnings(self).into_iter().filter(is_sound));

        warnings.extend(
            self.program
                .requirements
                .iter()
                .filter_map(|&node| signs::passes_by_its_sign(self, node)),
        );
        let blocks = self.program.blocks.iter();
        warnings.extend(
            blocks.filter_map(|block| twice::counted_twice(self.program, self.state, block)),
        );
        warnings
    }

    /// Gives a dimension error a better hint where a unit was misread, in its statement or in a `let` that it reads.
    pub fn explain_slips(self, error: &mut Diagnostic) {
        let Some(span) = error.span.filter(|_| error.topic == Topic::Mismatch) else {
            return;
        };
        let nodes = &self.program.nodes;
        let Some(node) = nodes.iter().find(|node| {
            node.task
                .codes()
                .iter()
                .any(|code| code.span.contains(span))
        }) else {
            return;
        };

        // In another statement, only what no one writes on purpose is suspect.
        let mut nearby = [node]
            .into_iter()
            .chain(node.reads.iter().map(|&read| &nodes[read]));
        let slip = nearby
            .find_map(|node| expressions(node).find_map(|code| typing::slip(self, node, code)))
            .or_else(|| {
                expressions(node).find_map(|code| typing::swallowed_name(self, node, code, true))
            });
        if let Some(Diagnostic {
            message,
            hint: Some(cure),
            ..
        }) = slip
        {
            let otherwise = error
                .hint
                .take()
                .map(|old| format!("\notherwise, {old}"))
                .unwrap_or_default();
            error.hint = Some(format!("{message}; {cure}{otherwise}").into());
        }
    }

    fn text(self, span: Span) -> &'a str {
        self.sources
            .get(span.source)
            .text
            .get(span.range())
            .unwrap_or("")
    }

    fn degrees_as_radians(self, code: &Code) -> Option<Diagnostic> {
        let Op::Builtin(function @ (Builtin::Sin | Builtin::Cos | Builtin::Tan), arguments) =
            &code.op
        else {
            return None;
        };
        let is_closed = !arguments[0].any(&|op| matches!(op, Op::Parameter(_)));
        let argument = is_closed.then(|| {
            Interpreter::new(self.program, self.state)
                .quantity(&arguments[0])
                .ok()
        })??;
        (argument.is_bare() && argument.value.abs() > TAU).then(|| {
            let message = format!(
                "`{}` takes the bare number {argument} as radians",
                function.name()
            );
            Diagnostic::warning(arguments[0].span, message).hint(format!(
                "write `{argument} deg`, or `{argument} rad` if that is meant"
            ))
        })
    }
}

/// All the expressions of a node, and all their parts.
fn expressions(node: &Node) -> impl Iterator<Item = &Code> {
    let mut open = node.task.codes();
    std::iter::from_fn(move || open.pop().inspect(|code| open.extend(code.children())))
}
