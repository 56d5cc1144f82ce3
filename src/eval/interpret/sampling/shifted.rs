//! A call such as `blow(a - 90 deg)` of a function that is written for one period, and so does not
//! repeat.

use super::doubt::Doubt;
use super::subject::Subject;
use super::survey::{Probe, Survey};
use crate::eval::interpret::trace::{ShiftedCall, Trace};
use crate::eval::value::Function;
use crate::numeric::{extent, spaced};

/// How far from a threshold, or from an end of the period, a call is sure to be on one side of it.
const BESIDE: f64 = 1e-6;

/// The calls that find the thresholds of a function span these shares of the period, which keep
/// clear of its ends.
const TRIED_SHARES: [f64; 2] = [0.01, 0.99];
const TRIED_CELLS: usize = 4;

/// An angle runs evenly if it strays less than this from a straight line.
const STRAIGHT: f64 = 1e-6;

/// A rate within this of 1 is that of the argument itself.
const SAME_RATE: f64 = 1e-6;

impl<'p> Subject<'_, 'p> {
    /// A doubt about the first function that is called with another angle than the argument, and
    /// is not written for that.
    pub fn shifted_function(&mut self, survey: &Survey) -> Option<Doubt<'p>> {
        // The shifted angle most likely goes farthest at the ends of the period.
        let ends = [BESIDE, survey.period - BESIDE];
        let at_ends = ends.map(|angle| Some(self.traced_at(angle).ok()?.trace));
        let traces = survey.traces().chain(at_ends.iter().flatten());
        let calls: Vec<&ShiftedCall> = traces.flat_map(|trace| &trace.calls).collect();

        let mut checked = Vec::new();
        for call in &calls {
            let callee = &call.function;
            if checked.contains(&callee.node) {
                continue;
            }
            checked.push(callee.node);

            let own_calls = calls
                .iter()
                .filter(|call| call.function.node == callee.node);
            let (lowest, highest) = extent(own_calls.map(|call| call.angle));
            if let Some(doubt) = self.doubt_callee(survey, callee, lowest, highest) {
                return Some(doubt);
            }
        }
        None
    }

    /// A doubt about a function that is called at the angles from `lowest` to `highest`.
    fn doubt_callee(
        &mut self,
        survey: &Survey,
        callee: &Function,
        lowest: f64,
        highest: f64,
    ) -> Option<Doubt<'p>> {
        let period = survey.period;
        let name = &self.node_of(callee).name;

        let thresholds = self.thresholds_of(callee, period);
        let is_inside = |threshold: &f64| (0.0..=period).contains(threshold);
        let is_written_for_one_period = !thresholds.is_empty() && thresholds.iter().all(is_inside);
        if !is_written_for_one_period {
            return None;
        }

        // If it repeated, it would switch again one period before and after each threshold.
        let mut telling_angles = thresholds
            .iter()
            .flat_map(|threshold| [threshold - BESIDE, threshold + BESIDE])
            .flat_map(|angle| [angle - period, angle + period])
            .chain([lowest, highest])
            .filter(|angle| (lowest..=highest).contains(angle) && !(0.0..period).contains(angle));
        if let Some(angle) =
            telling_angles.find(|&angle| self.differs_outside(callee, angle, period))
        {
            return Some(Doubt::CallsOutside {
                callee: name,
                angle,
            });
        }

        let runs_through_a_part = survey.thresholds.is_empty() && is_slowed(survey, callee);
        runs_through_a_part.then_some(Doubt::CallsOnlyPart {
            callee: name,
            from: lowest,
            to: highest,
        })
    }

    /// The angles that a function compares its argument with.
    fn thresholds_of(&mut self, function: &Function, period: f64) -> Vec<f64> {
        let [first, last] = TRIED_SHARES.map(|share| share * period);
        spaced(first, last, TRIED_CELLS)
            .filter_map(|angle| self.traced_call(function, angle).ok())
            .flat_map(|traced| traced.trace.thresholds)
            .collect()
    }
}

/// The angle of a probe, and the one that it passes on to another function.
struct Passing {
    own: f64,
    passed: f64,
}

/// Whether every probe calls the function at an angle that runs evenly, and slower than its own.
fn is_slowed(survey: &Survey, callee: &Function) -> bool {
    let passing_of = |probe: &Probe| {
        Some(Passing {
            own: probe.angle,
            passed: first_call(&probe.trace, callee)?.angle,
        })
    };
    let passings: Option<Vec<Passing>> = survey.probes.iter().map(passing_of).collect();
    let Some(all @ [first, second, ..]) = passings.as_deref() else {
        return false;
    };

    let rate = (second.passed - first.passed) / (second.own - first.own);
    let is_on_the_line = |passing: &Passing| {
        let on_the_line = first.passed + rate * (passing.own - first.own);
        (on_the_line - passing.passed).abs() < STRAIGHT
    };
    all.iter().all(is_on_the_line) && rate != 0.0 && rate.abs() < 1.0 - SAME_RATE
}

fn first_call<'a>(trace: &'a Trace, callee: &Function) -> Option<&'a ShiftedCall> {
    let mut calls = trace.calls.iter();
    calls.find(|call| call.function.node == callee.node)
}
