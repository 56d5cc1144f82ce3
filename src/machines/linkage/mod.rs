//! `linkage`: a planar mechanism of pins and sliders that a crank drives.

mod assumptions;
mod curves;
mod declaration;
mod drawing;
mod family;
mod faults;
mod mechanics;
mod outputs;
mod parts;
mod polygons;
mod read;
mod report;
mod solve;

use super::literature;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::drawing::degrees;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Provenance, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{LinkageBlock, LinkageQuery};
use outputs::Wanted;
use parts::Parts;
use solve::Linkage;

pub static MACHINE: Machine = Machine {
    kind: LinkageBlock::KIND,
    method: &[
        "The mechanism is split into groups that can each be placed once those before them are. A \
         group of two members is solved in closed form, and a larger one by Newton's method. \
         Velocities and accelerations follow exactly from the derivatives of the loop equations. \
         Each group keeps its assembly, and goes smoothly through a change point. Where both \
         assemblies meet at crank angle 0, the one that moves more evenly is taken.",
        "A prime marks the derivative by the crank angle `phi`. By the equality of kinetic energy \
         and by virtual power, with the centres of mass `r_i` and the angles `theta_i` of the \
         links:",
        "`J == total(m_i * abs(prime(r_i))^2 + J_i * prime(theta_i)^2, i)`",
        "`M_L == total(F_k * prime(r_k), k) + total(T_k * prime(theta_k), k) + \
         total(m_i * g * prime(r_i), i)`",
        "`M_D == 1 / 2 * prime(J) * omega^2 - M_L`",
        "The joint forces follow from the equilibrium of each group with its inertia forces, from \
         the last group back to the crank.",
    ],
    assumptions: "The links are rigid and lie in one plane, the joints have no play and no \
        friction, and the crank turns at a constant speed. A slider is a point mass at its joint, \
        and a link without a given centre of mass has it in its middle. Links may pass through \
        each other, and guides have no ends.",
    literature: &[literature::HORKY, literature::SASSMANN],
    starter: include_str!("starter.mech"),
    solve: solver::<Linkage>,
};

impl Solution for Linkage {
    type Block<'a> = LinkageBlock<'a>;

    fn solve(block: LinkageBlock, context: &mut Context) -> Fallible<Self> {
        let parts = Parts::of(block);
        let kinematics = solve::kinematics(&parts)?;
        context
            .warnings
            .extend(assumptions::warnings(&kinematics, &parts));
        Linkage::new(block, kinematics)
    }

    fn output(&self, block: LinkageBlock, query: LinkageQuery) -> Reading {
        self.reading(Wanted::by(block, query))
    }

    fn provenance(&self, block: LinkageBlock, query: LinkageQuery) -> Provenance {
        let wanted = Wanted::by(block, query);
        let mechanism = &self.kinematics().mechanism;
        Provenance::at(block.speed, wanted.depends_on_the_speed(mechanism))
            .omitting(wanted.omission(mechanism))
    }

    fn doubts(&self, block: LinkageBlock) -> Vec<Diagnostic> {
        assumptions::point_masses(self.kinematics(), &Parts::of(block))
    }

    fn sketch(&self, block: LinkageBlock, section: &mut Section) {
        let angle = drawing::clearest_angle(self.kinematics());
        let caption = phrase!(
            "The mechanism “{name}” at a crank angle of {angle}, to scale",
            name = block.name,
            angle = degrees(angle),
        );
        let scene = drawing::sketch(self.kinematics(), &Parts::of(block), angle);
        section.figure(caption, scene);
    }

    fn report(&self, block: LinkageBlock, section: &mut Section) {
        report::write(self, &Parts::of(block), section);
    }
}
