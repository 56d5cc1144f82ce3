//! `curve`: a periodic function of the shaft angle, from a file or from lists.

mod declaration;
mod order;
mod points;
mod report;
mod request;
mod solve;
mod source;
mod spacing;

use crate::diagnostic::Fallible;
use crate::eval::kind::{NoOutput, Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading, Value};
use crate::report::Section;
use declaration::CurveBlock;
use solve::Tabulated;

pub static MACHINE: Machine = Machine {
    kind: CurveBlock::KIND,
    method: &[],
    assumptions: "",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: solver::<Tabulated>,
};

impl Solution for Tabulated {
    type Block<'a> = CurveBlock<'a>;

    fn solve(block: CurveBlock, context: &mut Context) -> Fallible<Self> {
        solve::curve(block, context)
    }

    fn output(&self, _: CurveBlock, output: NoOutput) -> Reading {
        match output {}
    }

    fn as_value(&self) -> Option<Value> {
        Some(Value::Curve(self.signal.clone()))
    }

    fn report(&self, block: CurveBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}
