//! What a top-level kind does with its block.

use super::view::View;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::block::{Block, Context, Reading, Solved};
use crate::eval::provenance::Provenance;
use crate::eval::value::Value;
use crate::report::Section;

/// A solved machine. Each method gets the block again, so a solution keeps only what it has worked
/// out.
pub trait Solution: Sized + Send + Sync + 'static {
    type Block<'a>: View<'a>;

    /// Warnings go to `context.warnings`. This runs for each row of a sweep, so it builds nothing
    /// for the report.
    fn solve(block: Self::Block<'_>, context: &mut Context) -> Fallible<Self>;

    /// The value of an output, which may be computed only now. Match the query without a `_` arm,
    /// so that an output with no answer does not compile.
    fn output<'a>(&self, block: Self::Block<'a>, query: Query<'a, Self>) -> Reading;

    /// What one of its curves passes on to whatever reads it.
    fn provenance<'a>(&self, _block: Self::Block<'a>, _query: Query<'a, Self>) -> Provenance {
        Provenance::default()
    }

    /// The warnings that take too long to work out for each row of a sweep or each trial of the
    /// optimiser.
    fn doubts(&self, _block: Self::Block<'_>) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// Adds the sketch that opens its section.
    fn sketch(&self, _block: Self::Block<'_>, _section: &mut Section) {}

    /// Adds the steps, charts and drawings of its section. The inputs, method and results are added
    /// for it.
    fn report(&self, block: Self::Block<'_>, section: &mut Section);

    /// Whether its outputs are of the alternative quantity that they declare.
    fn is_alternative(&self) -> bool {
        false
    }

    /// What its name stands for in an expression, if not the block itself.
    fn as_value(&self) -> Option<Value> {
        None
    }
}

type Query<'a, S> = <<S as Solution>::Block<'a> as View<'a>>::Query;

/// The `solve` of a [`Machine`](crate::eval::schema::Machine).
pub fn solver<S: Solution>(block: &Block, context: &mut Context) -> Fallible<Box<dyn Solved>> {
    Ok(Box::new(S::solve(View::new(block), context)?))
}

impl<S: Solution> Solved for S {
    fn output(&self, machine: &Block, part: &Block, name: &str) -> Option<Reading> {
        let query = S::Block::query(part, name)?;
        Some(Solution::output(self, View::new(machine), query))
    }

    fn provenance(&self, machine: &Block, part: &Block, name: &str) -> Provenance {
        match S::Block::query(part, name) {
            Some(query) => Solution::provenance(self, View::new(machine), query),
            None => Provenance::default(),
        }
    }

    fn doubts(&self, machine: &Block) -> Vec<Diagnostic> {
        Solution::doubts(self, View::new(machine))
    }

    fn sketch(&self, machine: &Block, section: &mut Section) {
        Solution::sketch(self, View::new(machine), section);
    }

    fn report(&self, machine: &Block, section: &mut Section) {
        Solution::report(self, View::new(machine), section);
    }

    fn is_alternative(&self) -> bool {
        Solution::is_alternative(self)
    }

    fn as_value(&self) -> Option<Value> {
        Solution::as_value(self)
    }
}
