//! `material`: the properties that other blocks ask for.

mod declaration;
mod properties;

pub use declaration::field;
pub use properties::{Material, Property};

use crate::diagnostic::Fallible;
use crate::eval::kind::{NoOutput, Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading};
use crate::report::Section;
use declaration::MaterialBlock;

pub static MACHINE: Machine = Machine {
    kind: MaterialBlock::KIND,
    method: &[],
    assumptions: "",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: solver::<NothingToSolve>,
};

/// A material is all in its fields.
struct NothingToSolve;

impl Solution for NothingToSolve {
    type Block<'a> = MaterialBlock<'a>;

    fn solve(_: MaterialBlock, _: &mut Context) -> Fallible<Self> {
        Ok(Self)
    }

    fn output(&self, _: MaterialBlock, output: NoOutput) -> Reading {
        match output {}
    }

    fn report(&self, _: MaterialBlock, _: &mut Section) {}
}
