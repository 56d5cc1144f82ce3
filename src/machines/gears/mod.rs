//! `gears`: speeds and torques of a train of gears, belts and ropes.

mod assumptions;
mod carriers;
mod declaration;
mod drawing;
mod equilibrium;
mod fit;
mod mesh;
mod planets;
mod report;
mod solve;
mod stage;
mod train;

use crate::diagnostic::Fallible;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{
    BeltOutput, GearsBlock, GearsOutput, GearsQuery, MemberOutput, MeshOutput, SlideOutput,
};
use solve::Gears;
use train::Train;

pub static MACHINE: Machine = Machine {
    kind: GearsBlock::KIND,
    method: &[
        "Each mesh and each belt ties the speeds by one linear equation. Seen from its carrier \
         `c`, a mesh rolls without slip, with the minus sign for an internal one, and a belt or \
         rope keeps its length:",
        "`z_a * (omega_a - omega_c) + z_b * (omega_b - omega_c) == 0`",
        "`omega_a * r_a == v_c + omega_b * r_b`",
        "With as many prescribed speeds as degrees of freedom, these equations give all speeds. \
         By the principle of virtual power, the torques and forces from outside do no work in any \
         motion that the equations allow, which gives those of the driven members:",
        "`total(M_i * omega_i, i) + total(F_k * v_k, k) == 0`",
    ],
    assumptions: "The speeds are constant, the parts are rigid, and there is no friction, so the \
        efficiency is 1. Parallel paths, such as several planets, are taken to share the load \
        evenly. Centre distances are those of gears without profile shift. The strength of the \
        teeth is not checked.",
    literature: &[],
    starter: include_str!("starter.mech"),
    solve: solver::<Gears>,
};

impl Solution for Gears {
    type Block<'a> = GearsBlock<'a>;

    fn solve(block: GearsBlock, context: &mut Context) -> Fallible<Self> {
        let train = Train::of(block)?;
        let gears = solve::gears(block, &train)?;
        let warnings = assumptions::check(&train, &gears.equilibrium.speeds)?;
        context.warnings.extend(warnings);
        Ok(gears)
    }

    fn output<'a>(&self, block: GearsBlock<'a>, query: GearsQuery<'a>) -> Reading {
        let equilibrium = &self.equilibrium;
        match query {
            GearsQuery::Own(output) => match output {
                GearsOutput::Mobility => (equilibrium.mobility as f64).into(),
                GearsOutput::ReducedInertia => match &self.reduction {
                    Some(reduction) => reduction.total_inertia().into(),
                    None => Reading::Needs("a `member` with a `speed` other than 0".into()),
                },
            },
            GearsQuery::Member(member, output) => match output {
                MemberOutput::Speed => equilibrium.speeds[member.index].into(),
                MemberOutput::Torque => equilibrium.loads[member.index].into(),
                MemberOutput::Power => equilibrium.power(member.index).into(),
            },
            GearsQuery::Slide(slide, output) => {
                let body = train::index_of_slide(block, slide);
                match output {
                    SlideOutput::Velocity => equilibrium.speeds[body].into(),
                    SlideOutput::Force => equilibrium.loads[body].into(),
                    SlideOutput::Power => equilibrium.power(body).into(),
                }
            }
            GearsQuery::Mesh(mesh, output) => {
                let torque = self.mesh_torque(mesh);
                let value = match output {
                    MeshOutput::CenterDistance => mesh.center_distance(),
                    MeshOutput::Torque => Some(torque),
                    MeshOutput::TangentialForce => mesh.tangential_force(torque),
                    MeshOutput::RadialForce => mesh.radial_force(torque),
                };
                value.ok_or_else(|| mesh.module.lacks()).into()
            }
            GearsQuery::Belt(belt, BeltOutput::Pull) => {
                let tie = train::index_of_belt(block, belt);
                equilibrium.multipliers[tie].abs().into()
            }
        }
    }

    fn sketch(&self, block: GearsBlock, section: &mut Section) {
        if let Ok(train) = Train::of(block)
            && !train.ties.is_empty()
        {
            let caption = phrase!(
                "The train “{name}” seen along its axes, with pitch circles and senses of motion; \
                 counter-clockwise is positive",
                name = block.name
            );
            section.figure(caption, drawing::sketch(&train, &self.equilibrium.speeds));
        }
    }

    fn report(&self, block: GearsBlock, section: &mut Section) {
        if let Ok(train) = Train::of(block) {
            report::write(self, block, &train, section);
        }
    }
}
