//! `engine`: the crank train of a piston engine or compressor of any layout.

mod assumptions;
mod charts;
mod cylinder;
mod declaration;
mod drawing;
mod firing;
mod free;
mod report;
mod solve;
mod timing;
mod train;

pub use charts::over_the_cycle;
pub use declaration::{EngineBlock, ThrowBlock, field};
pub use free::{
    FREE_FORCE_1, FREE_FORCE_2, FREE_MOMENT_1, FREE_MOMENT_2, Free, ROTATING_FORCE,
    ROTATING_MOMENT, Shake, VectorPair,
};
pub use train::{Engine, Throw};

use super::literature;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Omission, Provenance, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use cylinder::Instant;
use declaration::{EngineOutput, EngineQuery};

pub static MACHINE: Machine = Machine {
    kind: EngineBlock::KIND,
    method: &[
        "The kinematics are exact. With the crank angle `alpha` from top dead centre and the \
         rod's angle `beta`:",
        "`x == r * (1 - cos(alpha)) + l * (1 - cos(beta))`",
        "`sin(beta) == lambda * sin(alpha)`",
        "The rod is split into a mass that goes with the piston and one that turns with the pin. \
         The gas force and the inertia force add up to `F`, which loads the pin tangentially and \
         radially:",
        "`F == (p - p_0) * A - m_rec * ddot(x)`",
        "`F_t == F * sin(alpha + beta) / cos(beta)`",
        "`F_r == F * cos(alpha + beta) / cos(beta)`",
        "Every cylinder has the same cycle, delayed by its firing angle. The free forces of each \
         order are added as vectors along the cylinders' axes, and their moments are taken about \
         the middle between the outer throws.",
    ],
    assumptions: "The speed is constant, the parts are rigid and there is no friction or gravity. \
        Each cylinder's axis meets that of the crankshaft, and each rod runs on the pin itself. \
        Splitting the rod keeps its mass and its centre, but not its exact inertia.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solver::<Engine>,
};

impl Solution for Engine {
    type Block<'a> = EngineBlock<'a>;

    fn solve(block: EngineBlock, context: &mut Context) -> Fallible<Self> {
        let engine = solve::engine(block)?;
        context
            .warnings
            .extend(assumptions::warnings(block, &engine));
        Ok(engine)
    }

    fn output<'a>(&self, block: EngineBlock<'a>, query: EngineQuery<'a>) -> Reading {
        use EngineOutput as Output;

        let EngineQuery::Own(output) = query;
        let cylinder = &self.cylinder;
        let load = |value: fn(Instant) -> f64| Reading::Curve(self.load_curve(value));
        match output {
            Output::PistonTravel => {
                Reading::Curve(self.motion_curve(|at| at.travel).never_negative())
            }
            Output::PistonVelocity => {
                Reading::Curve(self.motion_curve(|at| cylinder.piston_velocity(at)))
            }
            Output::PistonAcceleration => {
                Reading::Curve(self.motion_curve(|at| cylinder.piston_acceleration(at)))
            }

            Output::GasForce => {
                Reading::Curve(cylinder.overpressure.affine(cylinder.piston_area, 0.0))
            }
            Output::RodForce => load(|at| at.rod_force),
            Output::SideForce => load(|at| at.side_force),
            Output::TangentialForce => load(|at| at.tangential_force),
            Output::RadialForce => load(|at| at.radial_force),
            Output::CylinderTorque => Reading::Curve(self.cylinder_torque()),

            Output::Torque | Output::GasTorque | Output::FiringAngles if !self.is_timed => {
                block.firing_order.lacks()
            }
            Output::Torque => Reading::Curve(self.summed(&self.cylinder_torque())),
            Output::GasTorque => Reading::Curve(self.summed(&self.torque_parts().gas)),
            Output::FiringAngles => Reading::List(self.firing_angles().collect()),
            Output::ReducedInertia => Reading::Curve(self.reduced_inertia()),

            Output::Displacement => self.displacement().into(),
            Output::MeanPistonSpeed => self.mean_piston_speed().into(),
            Output::Imep | Output::IndicatedPower if !block.pressure.is_given() => {
                block.pressure.lacks()
            }
            Output::Imep => self.mean_effective_pressure().into(),
            Output::IndicatedPower => self.indicated_power().into(),

            Output::FreeForce1 => self.free().first_order.peak_force().into(),
            Output::FreeForce2 => self.free().second_order.peak_force().into(),
            Output::FreeMoment1 => self.free().first_order.peak_moment().into(),
            Output::FreeMoment2 => self.free().second_order.peak_moment().into(),
            Output::RotatingForce => self.free().rotating.peak_force().into(),
            Output::RotatingMoment => self.free().rotating.peak_moment().into(),
        }
    }

    fn provenance<'a>(&self, block: EngineBlock<'a>, query: EngineQuery<'a>) -> Provenance {
        use EngineOutput as Output;

        let EngineQuery::Own(output) = query;
        let has_inertia_force = self.cylinder.reciprocating_mass > 0.0;
        let depends_on_speed = match output {
            Output::PistonTravel
            | Output::GasForce
            | Output::GasTorque
            | Output::ReducedInertia => false,
            Output::PistonVelocity | Output::PistonAcceleration => true,
            Output::RodForce
            | Output::SideForce
            | Output::TangentialForce
            | Output::RadialForce
            | Output::CylinderTorque
            | Output::Torque => has_inertia_force,

            // These are no curves.
            Output::Displacement
            | Output::MeanPistonSpeed
            | Output::Imep
            | Output::IndicatedPower
            | Output::FiringAngles
            | Output::FreeForce1
            | Output::FreeForce2
            | Output::FreeMoment1
            | Output::FreeMoment2
            | Output::RotatingForce
            | Output::RotatingMoment => return Provenance::default(),
        };

        let omits_inertia = output == Output::GasTorque && has_inertia_force;
        Provenance::at(block.speed, depends_on_speed)
            .omitting(omits_inertia.then_some(Omission::Inertia))
    }

    fn doubts(&self, block: EngineBlock) -> Vec<Diagnostic> {
        Vec::from_iter(assumptions::negative_work(block, self))
    }

    fn sketch(&self, block: EngineBlock, section: &mut Section) {
        let caption = phrase!(
            "The crank train “{name}” from the front, turning counter-clockwise, and its throws \
             along the shaft",
            name = block.name
        );
        section.figure(caption, drawing::sketch(self));
    }

    fn report(&self, block: EngineBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}
