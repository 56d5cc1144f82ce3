//! `fatigue`: the safety of a section against fatigue in bending and torsion.

mod assumptions;
mod declaration;
mod part;
mod report;
mod solve;
mod strength;

pub use assumptions::warnings;
pub use declaration::{BendingFactorsBlock, TorsionFactorsBlock};
pub use part::StressedPart;
pub use report::{NOMINAL_STRESS, SafetyOutputs, haigh_diagrams, safety_steps};
pub use strength::{ByMode, Cycle, Factors, Mode, combined_safety, safety_reading};

use super::literature;
use crate::diagnostic::Fallible;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading};
use crate::report::Section;
use declaration::{FatigueBlock, FatigueOutput, FatigueQuery};
use solve::Fatigue;

pub static MACHINE: Machine = Machine {
    kind: FatigueBlock::KIND,
    method: &[
        "Each stress is split into its amplitude and its mean. The amplitude is raised for the \
         notch, the size and the surface, and the mean counts with the material's sensitivity to \
         it, which is a straight line in the Haigh diagram:",
        "`n_sigma == sigma_e / (K * sigma_a / (epsilon_size * epsilon_surface) + psi * sigma_m)`",
        "A compressive mean earns no credit, and a mean shear stress counts by its magnitude. \
         Bending and torsion combine as",
        "`n == n_sigma * n_tau / sqrt(n_sigma^2 + n_tau^2)`",
    ],
    assumptions: "The safety is for unlimited life, with nominal stresses whose amplitude and \
        mean grow together, and bending and torsion in phase. Yielding is not part of it and has \
        its own safety; a stress above the material's strength gives a warning, and so does a \
        mean stress for which no sensitivity is given.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solver::<Fatigue>,
};

impl Solution for Fatigue {
    type Block<'a> = FatigueBlock<'a>;

    fn solve(block: FatigueBlock, context: &mut Context) -> Fallible<Self> {
        let part = solve::stressed_part(block);
        let fatigue = solve::fatigue(block, &part)?;
        context.warnings.extend(warnings(&part, &fatigue.cycles));
        Ok(fatigue)
    }

    fn output<'a>(&self, block: FatigueBlock<'a>, query: FatigueQuery<'a>) -> Reading {
        let FatigueQuery::Own(output) = query;
        match output {
            FatigueOutput::BendingSafety => self.safety_in(block, Mode::Bending),
            FatigueOutput::TorsionSafety => self.safety_in(block, Mode::Torsion),
            FatigueOutput::Safety => safety_reading(combined_safety(&self.cycles)),
            FatigueOutput::YieldSafety => self.yield_safety(block),
        }
    }

    fn report(&self, block: FatigueBlock, section: &mut Section) {
        report::write(&self.cycles, block, section);
    }
}
