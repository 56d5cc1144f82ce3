//! The loads on a crankshaft through its cycle, for the charts and the tables of the report.

use super::loads::{Model, Side, ThrowLoads};
use super::spots::Member;
use crate::numeric::spaced;
use crate::phrase::{Phrase, phrase};

const SAMPLES_PER_DEGREE: f64 = 2.0;

pub struct History<'a> {
    pub model: &'a Model<'a>,
    /// Each angle, with the loads at each place.
    samples: Vec<(f64, Vec<ThrowLoads>)>,
}

impl<'a> History<'a> {
    pub fn of(model: &'a Model<'a>) -> Self {
        let period = model.engine.period;
        let steps = (period.to_degrees() * SAMPLES_PER_DEGREE).round() as usize;
        let angles = spaced(0.0, period, steps);
        Self {
            model,
            samples: angles.map(|angle| (angle, model.at(angle))).collect(),
        }
    }

    pub fn angles(&self) -> impl Iterator<Item = f64> {
        self.samples.iter().map(|&(angle, _)| angle)
    }

    /// The points of a value that follows from the loads, against the crank angle.
    pub fn line(&self, value: impl Fn(&[ThrowLoads]) -> f64) -> Vec<(f64, f64)> {
        let samples = self.samples.iter();
        samples
            .map(|(angle, throws)| (*angle, value(throws)))
            .collect()
    }

    /// What the report calls a member.
    pub fn name(&self, member: Member) -> Phrase {
        let name_at = |place: usize| &self.model.throw(place).name;
        match member {
            Member::Main { journal } => phrase!("main journal {number}", number = journal + 1),
            Member::Pin { place } => phrase!("pin of “{throw}”", throw = name_at(place)),
            Member::Web { place, side } => match side {
                Side::Before => phrase!("web before “{throw}”", throw = name_at(place)),
                Side::After => phrase!("web after “{throw}”", throw = name_at(place)),
            },
        }
    }
}
