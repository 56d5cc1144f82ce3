//! `balance`: an engine's counterweights and balance shafts, and what remains.

mod declaration;
mod drawing;
mod report;
mod solve;

pub use declaration::BalanceBlock;
pub use solve::Balance;

use super::literature;
use crate::diagnostic::Fallible;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading};
use crate::numeric::peak;
use crate::report::Section;
use declaration::BalanceOutput;

pub static MACHINE: Machine = Machine {
    kind: BalanceBlock::KIND,
    method: &[
        "The mass to balance on a throw is its own, that of its big ends, and the share `k` of \
         its reciprocating masses. Weights on the throws stand opposite their pins, one on each \
         web. Two weights in the end planes cancel both the force and the moment that the throws \
         leave. Two shafts that turn at twice the speed, one each way, cancel the force of order \
         2.",
        "What remains of order 1 is the vector sum of the reciprocating masses, the rotating \
         masses and all weights.",
    ],
    assumptions: "The crankshaft is rigid, so the end planes leave the inner moments that the \
        bearings carry. The balance shafts' weights lie in the middle plane, and their rolling \
        moment is left out.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solver::<Balance>,
};

impl Solution for Balance {
    type Block<'a> = BalanceBlock<'a>;

    fn solve(block: BalanceBlock, _: &mut Context) -> Fallible<Self> {
        solve::balance(block)
    }

    fn output(&self, block: BalanceBlock, output: BalanceOutput) -> Reading {
        let remaining = &self.remaining;
        match output {
            BalanceOutput::ThrowWeight => peak(self.throw_weights.iter().copied()).into(),
            BalanceOutput::EndWeight => match self.heavier_end_weight() {
                Some(weight) => weight.mass.into(),
                None => 0.0.into(),
            },
            BalanceOutput::EndAngle => match self.heavier_end_weight() {
                Some(weight) => weight.angle.into(),
                None => Reading::Absent("the method `per_throw` has no end weights".into()),
            },
            BalanceOutput::ShaftWeight => match self.shaft_weights {
                Some(weights) => weights.heavier().into(),
                None => block.shaft_radius.lacks(),
            },
            BalanceOutput::FreeForce1 => remaining.first_order.peak_force().into(),
            BalanceOutput::FreeForce2 => remaining.second_order.peak_force().into(),
            BalanceOutput::FreeMoment1 => remaining.first_order.peak_moment().into(),
            BalanceOutput::FreeMoment2 => remaining.second_order.peak_moment().into(),
            BalanceOutput::RotatingForce => remaining.rotating.peak_force().into(),
            BalanceOutput::RotatingMoment => remaining.rotating.peak_moment().into(),
        }
    }

    fn sketch(&self, block: BalanceBlock, section: &mut Section) {
        if let Some(engine) = block.engine.solution() {
            let caption =
                "The pins and the counterweights from the front, turning counter-clockwise";
            section.figure(caption, drawing::sketch(self, engine));
        }
    }

    fn report(&self, block: BalanceBlock, section: &mut Section) {
        if let Some(engine) = block.engine.solution() {
            report::write(self, block, engine, section);
        }
    }
}
