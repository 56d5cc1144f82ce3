//! `beam`: a straight beam or shaft on any supports, loaded in two planes.

mod assumptions;
mod bending;
mod declaration;
mod drawing;
mod effect;
mod modes;
mod read;
mod report;
mod sections;
mod solve;
mod statics;
mod worst;

use super::literature;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::{Input, Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Provenance, Reading};
use crate::phrase::phrase;
use crate::report::Section;
use declaration::{BeamBlock, BeamOutput, BeamQuery, PointOutput, SupportBlock, SupportOutput};
use effect::{Effect, Plane};
use solve::Beam;

pub static MACHINE: Machine = Machine {
    kind: BeamBlock::KIND,
    method: &[
        "Euler and Bernoulli's beam. x runs along it, and the axes are right-handed. In each of \
         the two planes the deflection `w` follows from",
        "`E * I * diff(w, x, 2) == M`",
        "which is integrated exactly from load to load. Equilibrium and the conditions at the \
         supports give the reactions, also where the beam is statically indeterminate. Where loads \
         vary, the worst place and the worst angle of the cycle govern. The natural frequencies \
         come from the same deflections, with the mass at Gauss points.",
    ],
    assumptions: "Deflections are small, supports are rigid, and loads vary slowly beside the \
        first natural frequency. Self-weight, shear deformation, axial force, torsion and notches \
        are left out. A carried mass has no weight and no rotary inertia. A section given by its \
        second moment and modulus is taken to be alike about every axis.",
    literature: &[literature::SASSMANN],
    starter: include_str!("starter.mech"),
    solve: solver::<Beam>,
};

impl Solution for Beam {
    type Block<'a> = BeamBlock<'a>;

    fn solve(block: BeamBlock, _: &mut Context) -> Fallible<Self> {
        solve::beam(block)
    }

    fn output<'a>(&self, block: BeamBlock<'a>, query: BeamQuery<'a>) -> Reading {
        match query {
            BeamQuery::Own(output) => own_output(self, block, output),
            BeamQuery::Support(support, output) => support_output(self, support, output),
            BeamQuery::Point(point, output) => {
                let effect = match output {
                    PointOutput::Moment => Effect::Moment,
                    PointOutput::Stress => Effect::Stress,
                    PointOutput::Deflection => Effect::Deflection,
                    PointOutput::Slope => Effect::Slope,
                };
                self.largest_at(block, effect, point.at()).into()
            }
        }
    }

    fn provenance<'a>(&self, block: BeamBlock<'a>, _: BeamQuery<'a>) -> Provenance {
        let signals: Vec<_> = block.load_sizes().filter_map(Input::signal).collect();
        Provenance::joined(signals.iter().map(|signal| &signal.provenance))
    }

    fn doubts(&self, block: BeamBlock) -> Vec<Diagnostic> {
        assumptions::warnings(block, self)
    }

    fn sketch(&self, block: BeamBlock, section: &mut Section) {
        drawing::add_sketches(self, block, section);
    }

    fn report(&self, block: BeamBlock, section: &mut Section) {
        report::write(self, block, section);
    }
}

fn own_output(beam: &Beam, block: BeamBlock, output: BeamOutput) -> Reading {
    let largest = |effect| beam.largest(block, effect).map(|worst| worst.value).into();
    match output {
        BeamOutput::MaxMoment => largest(Effect::Moment),
        BeamOutput::MaxShear => largest(Effect::Shear),
        BeamOutput::MaxStress => largest(Effect::Stress),
        BeamOutput::MaxDeflection => largest(Effect::Deflection),
        BeamOutput::Frequencies => match beam.frequencies(block).clone() {
            Ok(frequencies) => Reading::List(frequencies),
            Err(absent) => absent,
        },
    }
}

fn support_output(beam: &Beam, support: SupportBlock, output: SupportOutput) -> Reading {
    let force = |plane, angle| beam.support_force(support.index, plane, angle);
    let moment = |plane, angle| beam.support_moment(support.index, plane, angle);
    match output {
        SupportOutput::Y => beam.over_cycle(|angle| force(Plane::Xy, angle)),
        SupportOutput::Z => beam.over_cycle(|angle| force(Plane::Xz, angle)),
        SupportOutput::MomentY | SupportOutput::MomentZ if !support.clamped() => {
            Reading::Needs(phrase!("`clamped = true` in `{name}`", name = support.name))
        }
        SupportOutput::MomentY => beam.over_cycle(|angle| moment(Plane::Xz, angle)),
        SupportOutput::MomentZ => beam.over_cycle(|angle| moment(Plane::Xy, angle)),
        SupportOutput::MaxReaction => beam.max_reaction(support.index).into(),
    }
}
