//! `oscillator`: a mass on a spring under a periodic force.
//!
//! `solve.rs` reads the block and words the errors. The mechanics, in `steady.rs` and `motion.rs`,
//! know only numbers and curves.

mod assumptions;
mod declaration;
mod drawing;
mod motion;
mod report;
mod solve;
mod steady;

use super::literature;
use crate::diagnostic::Fallible;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Provenance, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{OscillatorBlock, OscillatorOutput};
use solve::Oscillator;

pub static MACHINE: Machine = Machine {
    kind: OscillatorBlock::KIND,
    method: &[
        "The mass obeys",
        "`m * ddot(x) + 2 * zeta * sqrt(k * m) * dot(x) + k * x == F - R * sign(dot(x))`",
        "and stays at rest while `abs(F - k * x) <= R`. Without friction, each harmonic of the \
         force with the frequency ratio `r` is magnified by",
        "`V == 1 / sqrt((1 - r^2)^2 + (2 * zeta * r)^2)`",
        "and the harmonics add in phase. To include all of them, and for friction, the equation \
         is integrated by power series from each stop or start to the next, and the state is \
         sought that repeats after one cycle.",
    ],
    assumptions: "There is one degree of freedom, a linear spring without mass, and a constant \
        speed. The friction is the same at rest as in motion. The motion is the steady one, so \
        starting and passing through a resonance are not covered. Where the mass sticks and only \
        friction damps it, the middle of its motion can depend on how it was started.",
    literature: &[literature::SASSMANN],
    starter: include_str!("starter.mech"),
    solve: solver::<Oscillator>,
};

impl Solution for Oscillator {
    type Block<'a> = OscillatorBlock<'a>;

    fn solve(block: OscillatorBlock, context: &mut Context) -> Fallible<Self> {
        let oscillator = solve::oscillator(block)?;
        context
            .warnings
            .extend(assumptions::warnings(block, &oscillator));
        Ok(oscillator)
    }

    fn output(&self, block: OscillatorBlock, output: OscillatorOutput) -> Reading {
        match (output, &self.steady) {
            (OscillatorOutput::NaturalFrequency, _) => self.natural_frequency.into(),
            (_, None) => block.speed.lacks(),
            (OscillatorOutput::ResonanceMargin, Some(steady)) => match steady.resonance_margin() {
                Some(margin) => margin.into(),
                None => Reading::Absent("its force is constant".into()),
            },
            (OscillatorOutput::Amplitude, Some(steady)) => steady.amplitude().into(),
            (OscillatorOutput::Displacement, Some(steady)) => (&steady.displacement).into(),
            (OscillatorOutput::SpringForce, Some(steady)) => {
                Reading::Curve(steady.displacement.affine(block.stiffness(), 0.0))
            }
        }
    }

    fn provenance(&self, block: OscillatorBlock, _: OscillatorOutput) -> Provenance {
        // The motion changes with the speed, so no other block may take it at another.
        let is_binding = true;
        Provenance::at(block.speed, is_binding)
    }

    fn sketch(&self, block: OscillatorBlock, section: &mut Section) {
        let caption = phrase!("The model of “{name}”", name = block.name);
        section.figure(caption, drawing::sketch(block));
    }

    fn report(&self, block: OscillatorBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}
