//! Warnings about formulas that are valid but most likely not what their author meant.

mod degrees;
mod never;
mod signs;
mod turns;
mod twice;
mod typing;

use std::iter;

use super::interpret::Interpreter;
use super::program::{Code, Node, Op, Program};
use super::state::State;
use crate::diagnostic::{Diagnostic, Sources, Span, Topic};
use crate::phrase::phrase;
use crate::units::Quantity;
use typing::Suspicion;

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
                warnings.extend(degrees::taken_as_radians(self, code));
                warnings.extend(never::empty_stretch(self, code));
            }
        }

        // Where a unit is not read as it was meant, the turns cannot be followed either.
        let slips: Vec<Span> = warnings.iter().filter_map(|warning| warning.span).collect();
        let holds_a_slip = |span: Span| slips.iter().any(|&slip| span.contains(slip));
        for warning in turns::warnings(self) {
            if !warning.span.is_some_and(holds_a_slip) {
                warnings.push(warning);
            }
        }

        for &requirement in &self.program.requirements {
            warnings.extend(signs::passes_by_its_sign(self, requirement));
        }
        for block in &self.program.blocks {
            warnings.extend(twice::counted_twice(self, block));
        }
        warnings
    }

    /// Gives a dimension error a better hint where a unit was misread, in its statement or in a
    /// `let` that it reads.
    pub fn explain_slips(self, error: &mut Diagnostic) {
        if error.topic == Topic::Mismatch
            && let Some(span) = error.span
            && let Some(slip) = self.slip_near(span)
            && let Some(cure) = slip.hint
        {
            let cause = slip.message;
            error.hint = Some(match error.hint.take() {
                Some(usual) => phrase!("{cause}; {cure}\notherwise, {usual}", cause, cure, usual),
                None => phrase!("{cause}; {cure}", cause, cure),
            });
        }
    }

    /// A misread unit that may have caused an error at this place.
    fn slip_near(self, span: Span) -> Option<Diagnostic> {
        let nodes = &self.program.nodes;
        let statement = nodes.iter().find(|node| {
            let codes = node.task.codes();
            codes.iter().any(|code| code.span.contains(span))
        })?;

        let those_read = statement.reads.iter().map(|&read| &nodes[read]);
        for node in iter::once(statement).chain(those_read) {
            if let Some(slip) = expressions(node).find_map(|code| typing::slip(self, node, code)) {
                return Some(slip);
            }
        }

        // In the faulty statement itself, even what is often written on purpose is suspect.
        expressions(statement)
            .find_map(|code| typing::swallowed_name(self, statement, code, Suspicion::AnyUnit))
    }

    /// The source text of a span, exactly as it was typed.
    fn text(self, span: Span) -> &'a str {
        let source = self.sources.get(span.source);
        source.text.get(span.range()).unwrap_or("")
    }

    fn interpreter(self) -> Interpreter<'a> {
        Interpreter::new(self.program, self.state)
    }

    /// The value of an expression, if it is a number that depends on no function's parameter.
    fn fixed_quantity(self, code: &Code) -> Option<Quantity> {
        if code.reads_a_parameter() {
            return None;
        }
        self.interpreter().quantity(code).ok()
    }
}

/// All the expressions of a node, and all their parts.
fn expressions(node: &Node) -> impl Iterator<Item = &Code> {
    let mut unvisited = node.task.codes();
    iter::from_fn(move || {
        let code = unvisited.pop()?;
        unvisited.extend(code.children());
        Some(code)
    })
}

/// The expression without the `-> unit` at its end, if it has one.
fn without_conversion(code: &Code) -> &Code {
    match &code.op {
        Op::Convert(inner, _) => inner,
        _ => code,
    }
}
