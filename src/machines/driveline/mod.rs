//! `driveline`: torsional vibration of discs and shafts, geared and branched too.

mod assumptions;
mod crest;
mod critical_report;
mod declaration;
mod drawing;
mod excitation;
mod forcing;
mod high_orders;
mod reduction;
mod report;
mod response;
mod shaft_inertia;
mod solve;
mod system;
mod transfer;
mod vector_sum_report;
mod vibration_report;

use super::literature;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{DiscOutput, DrivelineBlock, DrivelineOutput, DrivelineQuery, ShaftOutput};
use solve::Driveline;

pub static MACHINE: Machine = Machine {
    kind: DrivelineBlock::KIND,
    method: &[
        "The inertias `vector(J)`, stiffnesses `vector(K)` and damping `vector(C)` are reduced to \
         the reference speed with the square of their speed ratios. The natural frequencies and \
         the mode shapes `vector(a)` solve the symmetric problem",
        "`(vector(K) - omega^2 * vector(J)) * vector(a) == 0`",
        "For each order `nu` of the reference speed `Omega`, with the imaginary unit `j`, the \
         angles `vector(theta)` of the discs solve",
        "`(vector(K) - (nu * Omega)^2 * vector(J) + j * nu * Omega * vector(C)) * vector(theta) \
         == vector(M_nu)`",
        "The orders add with their phases, and a shaft's vibratory torque is the largest \
         magnitude of that sum, without the mean. The speed range is sampled across every damped \
         resonance, and the highest peaks are then refined.",
    ],
    assumptions: "The system is linear, the shafts have no inertia, and gears have no play. The \
        speed is steady at every point of the range. A throw has the cycle mean of its varying \
        inertia. Its gas torque stays as given, and its inertia torque goes with the square of \
        the speed. Excitations whose periods do not repeat together add their peaks.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solver::<Driveline>,
};

impl Solution for Driveline {
    type Block<'a> = DrivelineBlock<'a>;

    fn solve(block: DrivelineBlock, context: &mut Context) -> Fallible<Self> {
        let warnings = &mut context.warnings;
        let parts = reduction::parts(block)?;
        warnings.extend(assumptions::stray_shafts(block));

        let driveline = solve::driveline(block, parts, warnings)?;
        warnings.extend(assumptions::warnings(block, &driveline));
        warnings.extend(shaft_inertia::warning(block, &driveline));
        Ok(driveline)
    }

    fn output<'a>(&self, block: DrivelineBlock<'a>, query: DrivelineQuery<'a>) -> Reading {
        match query {
            DrivelineQuery::Own(DrivelineOutput::Frequencies) => {
                Reading::List(self.system.elastic_frequencies().into())
            }
            DrivelineQuery::Own(DrivelineOutput::CriticalSpeeds) => match block.speed_range() {
                Some(_) => Reading::List(self.critical_speeds()),
                None => block.speed_range.lacks(),
            },
            DrivelineQuery::Disc(disc, DiscOutput::ModeShape) => {
                Reading::List(self.mode_shape(disc))
            }
            DrivelineQuery::Shaft(shaft, output) => match output {
                ShaftOutput::Stiffness => self.own_stiffness(shaft).into(),
                ShaftOutput::MaxTorque => self.peak(block, shaft).map(|peak| peak.torque).into(),
                ShaftOutput::MaxStress => self.peak_stress(block, shaft).into(),
                ShaftOutput::WorstSpeed => self.peak(block, shaft).map(|peak| peak.speed).into(),
            },
        }
    }

    fn doubts(&self, block: DrivelineBlock) -> Vec<Diagnostic> {
        let mut doubts = assumptions::overloads(block, self);
        doubts.extend(high_orders::warning(block, self));
        doubts
    }

    fn sketch(&self, block: DrivelineBlock, section: &mut Section) {
        let caption = phrase!(
            "The driveline “{name}”; the size of a disc follows its reduced inertia",
            name = block.name
        );
        section.figure(caption, drawing::schematic(&self.system, block));
    }

    fn report(&self, block: DrivelineBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}
