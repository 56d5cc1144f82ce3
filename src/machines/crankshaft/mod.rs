//! `crankshaft`: fatigue safety, bearing loads, stiffness and the drawing of a crankshaft.

mod declaration;
mod drawing;
mod end_view;
mod fatigue_report;
mod fit;
mod history;
mod layout;
mod load_report;
mod loads;
mod report;
mod shape;
mod side_view;
mod sketch;
mod solve;
mod spots;
mod survey;

use super::engine::Engine;
use super::literature;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::{Solution, View, solver};
use crate::eval::schema::Machine;
use crate::eval::{Context, Reading};
use crate::numeric::peak;
use crate::report::Section;
use declaration::{CrankshaftBlock, CrankshaftOutput, CrankshaftQuery, JournalOutput, WebOutput};
use solve::Crankshaft;
use spots::Part;

pub static MACHINE: Machine = Machine {
    kind: CrankshaftBlock::KIND,
    method: &[
        "Each throw is a beam on two simple supports in the middles of its main journals. Over \
         the whole cycle it carries its rods with their big ends at their offsets, its own \
         rotating mass at the middle of the pin, and the counterweights in their planes. The \
         torque of the throws before it passes through, and the output is taken after the last.",
        "A main journal is twisted by the torque `M_j` that it passes on. A pin is bent at its \
         oil hole, which is in its middle, and twisted by `M_j + R_t * r`, where `R_t` is the \
         tangential load on the bearing before it. A web is bent and pulled by the radial load on \
         its bearing and twisted by the tangential one; both of its faces are checked. The \
         highest and the lowest stress of the cycle give the fatigue safety: the endurance limit \
         over the amplitude, weighted by the part's factors, plus a share of the mean.",
    ],
    assumptions: "The shaft is taken as cut at each main bearing, so neighbouring throws do not \
        clamp each other, and the bearings are rigid. Main journals are bent only if they have \
        `bending` factors, and then at their fillets. Torsional vibration, the bending of a web \
        in its own plane, and loads from a flywheel, propeller or belt are left out. Stresses are \
        nominal: fillets and oil holes count only through the notch factors. The rotating mass of \
        a throw is the one given for the engine, and is not derived from these dimensions. The \
        mass counts the webs as rectangles.",
    literature: &[literature::PRIBORSKY],
    starter: include_str!("starter.mech"),
    solve: solver::<Crankshaft>,
};

impl Solution for Crankshaft {
    type Block<'a> = CrankshaftBlock<'a>;

    fn solve(block: CrankshaftBlock, context: &mut Context) -> Fallible<Self> {
        let engine = Engine::timed(block.engine)?;
        let crankshaft = solve::crankshaft(block, engine);
        fit::check(block, engine, &crankshaft.shape, &mut context.warnings)?;
        Ok(crankshaft)
    }

    fn output<'a>(&self, block: CrankshaftBlock<'a>, query: CrankshaftQuery<'a>) -> Reading {
        let Some(engine) = block.engine.solution() else {
            return block.engine.lacks();
        };
        let survey = || self.survey(block, engine);
        let of_journals = |part: Part, output: JournalOutput| match output {
            JournalOutput::Safety => self.least_safety(block, engine, Some(part)),
            JournalOutput::TorqueRange => survey().torque_range(part).into(),
        };

        match query {
            CrankshaftQuery::Own(output) => match output {
                CrankshaftOutput::Safety => self.least_safety(block, engine, None),
                CrankshaftOutput::BearingLoad => peak(survey().bearing_loads()).into(),
                CrankshaftOutput::BearingLoads => Reading::List(survey().bearing_loads().collect()),
                CrankshaftOutput::ThrowStiffness => self.throw_stiffness(block).into(),
                CrankshaftOutput::Mass => self.mass(block, engine).into(),
            },
            CrankshaftQuery::Main(_, output) => of_journals(Part::Main, output),
            CrankshaftQuery::Pin(_, output) => of_journals(Part::Pin, output),
            CrankshaftQuery::Web(_, WebOutput::Safety) => {
                self.least_safety(block, engine, Some(Part::Web))
            }
        }
    }

    fn doubts(&self, block: CrankshaftBlock) -> Vec<Diagnostic> {
        match block.engine.solution() {
            Some(engine) => self.fatigue_warnings(block, engine),
            None => Vec::new(),
        }
    }

    fn sketch(&self, _: CrankshaftBlock, section: &mut Section) {
        section.figure(sketch::caption(&self.shape), sketch::throw(&self.shape));
    }

    fn report(&self, block: CrankshaftBlock, section: &mut Section) {
        if let Some(engine) = block.engine.solution() {
            let model = self.model(block, engine);
            report::write(self, block, &model, section);
            section.sheets.push(drawing::sheet(self, block, &model));
        }
    }
}
