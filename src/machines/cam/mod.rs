//! `cam`: a disc cam, from its motion programme to a profile that can be cut.

mod assumptions;
mod contact;
mod contour;
mod declaration;
mod disc;
mod drawing;
mod dynamics;
mod inspection;
mod law;
mod lift;
mod motion;
mod notes;
mod outputs;
mod programme;
mod provenance;
mod report;
mod segments;
mod sizing;
mod solve;
mod synthesis;

use super::literature;
use crate::diagnostic::Fallible;
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Provenance, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{CamBlock, CamQuery};
use disc::Side;
use motion::Motion;
use solve::Cam;

pub static MACHINE: Machine = Machine {
    kind: CamBlock::KIND,
    method: &[
        "The segments give the lift `s` and its derivatives by the cam angle `phi` exactly. The \
         profile is the envelope of the follower as the cam sees it, so its normal and its radius \
         of curvature `rho` follow in closed form. The pressure angle `alpha` lies between that \
         normal and the direction in which the roller's centre moves.",
        "The cam overcomes the follower's inertia, its load `F_L` and its spring. With the lever \
         `l`, which is 1 for a translating follower and the distance from the pivot to the \
         roller's centre or to the contact for an oscillating one, the contact force is",
        "`N == (m * ddot(s) + F_L + F_0 + c * s) / (l * cos(alpha))`",
        "Where it would be negative, the conjugate cam takes over, or else the follower lifts \
         off. The contact stress is Hertz's for a line.",
    ],
    assumptions: "The cam turns about the origin at a constant speed. A translating follower \
        moves along +y. An oscillating one has its pivot on +x and touches the cam above the x \
        axis. The base circle belongs to the lowest lift that a segment ends at. All parts are \
        rigid, so the follower does not vibrate, and there is no friction, play or gravity.",
    literature: &[literature::SIMON],
    starter: include_str!("starter.mech"),
    solve: solver::<Cam>,
};

impl Solution for Cam {
    type Block<'a> = CamBlock<'a>;

    fn solve(block: CamBlock, context: &mut Context) -> Fallible<Self> {
        let cam = solve::cam(block, &mut context.warnings)?;
        context.warnings.extend(assumptions::warnings(block, &cam));
        Ok(cam)
    }

    fn output<'a>(&self, block: CamBlock<'a>, query: CamQuery<'a>) -> Reading {
        match query {
            CamQuery::Own(output) => outputs::of_disc(self, block, Side::First, output),
            CamQuery::Conjugate(_, output) => {
                outputs::of_disc(self, block, Side::Conjugate, output)
            }
            CamQuery::Segment(segment, output) => outputs::of_segment(self, segment.index, output),
        }
    }

    fn provenance<'a>(&self, block: CamBlock<'a>, query: CamQuery<'a>) -> Provenance {
        match query {
            CamQuery::Own(output) => provenance::of_disc(self, block, Side::First, output),
            CamQuery::Conjugate(_, output) => {
                provenance::of_disc(self, block, Side::Conjugate, output)
            }
            CamQuery::Segment(..) => Provenance::default(),
        }
    }

    fn is_alternative(&self) -> bool {
        self.motion == Motion::Oscillating
    }

    fn sketch(&self, block: CamBlock, section: &mut Section) {
        let caption = phrase!(
            "The cam “{name}” with its follower at a cam angle of 0°, to scale",
            name = block.name
        );
        section.figure(caption, drawing::sketch(self));
    }

    fn report(&self, block: CamBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}
