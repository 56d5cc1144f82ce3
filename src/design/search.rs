//! `find` without `where`: the optimiser's view of a spec.
//!
//! To the optimiser a design is a point, with one coordinate for each unknown. That runs from 0 to
//! 1 over a range, and counts the values of a list or a grid.

use super::goal::Goal;
use crate::diagnostic::{Diagnostic, Failure, Fallible, gather};
use crate::eval::program::{NodeId, Task};
use crate::eval::{Choices, GridEnd, Mask, Plan, Runner, State, Value};
use crate::limits;
use crate::numeric::optimise::{self, Axis, Best, Trial};
use crate::phrase::{Phrase, phrase};
use crate::syntax::tree::Sense;
use crate::units::Quantity;

/// The optimiser's budget: the trials that it may spend freely.
const TRIALS: usize = 4096;
/// Its budget where a trial is only arithmetic.
const CHEAP_TRIALS: usize = 131_072;

/// The designs that are tried to find the errors of a spec that has no solution.
const TRIALS_FOR_ERRORS: usize = 24;

/// A range whose ends have a greater ratio than this is searched on a logarithmic scale: the middle
/// of `1 mm to 10 m` is 100 mm.
const WIDEST_LINEAR_RANGE: f64 = 100.0;

/// The optimiser may stop this share of a range short of the end that holds it back.
const NEAR_AN_END: f64 = 1e-7;

/// The result of the optimiser.
pub struct Search {
    /// For each unknown.
    pub choices: Vec<Choices>,
    /// The solution, with a coordinate for each unknown.
    pub(super) point: Vec<f64>,
    /// Whether every combination was tried.
    pub is_exhaustive: bool,
}

impl Search {
    /// The sentence that tells the reader how sure it is that the result is the best.
    pub fn claim(&self) -> Phrase {
        Phrase::from(if self.is_exhaustive {
            "This is the best design found by trying every combination of the given values."
        } else {
            "This is the best design found by a search from many starts. It is not proven to be \
             the best there is."
        })
    }

    /// Whether an unknown ended at the low or the high end of its range.
    pub fn is_at_end(&self, unknown: usize) -> bool {
        let coordinate = self.point[unknown];
        match &self.choices[unknown] {
            Choices::Between(_) => !(NEAR_AN_END..=1.0 - NEAR_AN_END).contains(&coordinate),
            Choices::Among(values) => {
                // Only numbers have an order, and so ends.
                let are_numbers = values[0].as_quantity().is_some();
                are_numbers && (coordinate == 0.0 || coordinate as usize == values.len() - 1)
            }
        }
    }
}

/// Leaves the best design in the state, or if there is none, one that shows why. `plan` evaluates
/// what depends on the unknowns.
pub fn run(runner: &Runner, plan: &Plan, state: &mut State, goal: Goal) -> Option<Search> {
    let unknowns = &runner.program.unknowns;
    let choices: Vec<Fallible<Choices>> = unknowns
        .iter()
        .map(|&node| choices_of(runner, node, state))
        .collect();

    // The state may hold the solution of an earlier search, as in a sweep. Running the plan with
    // the unknowns marked as failed clears that, and leaves what does not depend on them.
    for (&node, choices) in unknowns.iter().zip(&choices) {
        let failure = match choices {
            Ok(_) => Failure::upstream(),
            Err(failure) => failure.clone(),
        };
        state.record(node, Err(failure), Vec::new());
    }
    runner.run(plan, state);

    let choices = gather(choices).ok()?;
    let space = Space {
        runner,
        plan,
        nodes: plan.nodes(),
        axes: choices.iter().map(axis).collect(),
        choices: &choices,
        start: state,
    };
    let Some(best) = space.best(goal) else {
        *state = space.least_faulty_design()?;
        return None;
    };

    *state = space.design_at(&best.candidate.point)?;
    Some(Search {
        choices,
        point: best.candidate.point,
        is_exhaustive: best.is_exhaustive,
    })
}

/// The values that an unknown may take, with numbers in rising order.
fn choices_of(runner: &Runner, node: NodeId, state: &State) -> Fallible<Choices> {
    let program = runner.program;
    let unknown = &program.nodes[node];
    let Task::Unknown(domain) = &unknown.task else {
        return Err(Failure::upstream());
    };

    // A range that reads its own unknown is a cycle, which the plan has reported.
    let upstream = Mask::upstream(program, unknown.reads.iter().copied());
    if upstream.has(node) {
        return Err(Failure::upstream());
    }
    if let Some(&other) = program.unknowns.iter().find(|&&other| upstream.has(other)) {
        let message = phrase!(
            "the range of `{name}` depends on the unknown `{other}`",
            name = unknown.name,
            other = program.nodes[other].name,
        );
        let hint = "give it a fixed range, and state the relation with `require`";
        return Err(Diagnostic::error(domain.values.span, message)
            .hint(hint)
            .into());
    }

    let mut choices = runner.interpret(state, |interpreter| {
        interpreter.choices(domain, GridEnd::LeftOut)
    })?;
    if let Choices::Among(values) = &mut choices {
        let size = |value: &Value| value.as_quantity().map_or(0.0, |quantity| quantity.value);
        values.sort_by(|a, b| size(a).total_cmp(&size(b)));
    }
    Ok(choices)
}

/// All the designs that the unknowns allow.
struct Space<'a> {
    runner: &'a Runner<'a>,
    plan: &'a Plan,
    /// The nodes of the plan, which are those that depend on an unknown.
    nodes: Vec<NodeId>,
    axes: Vec<Axis>,
    choices: &'a [Choices],
    /// It holds what does not depend on an unknown.
    start: &'a State,
}

impl Space<'_> {
    fn design_at(&self, point: &[f64]) -> Option<State> {
        let mut state = self.start.clone();
        let unknowns = self.runner.program.unknowns.iter().zip(self.choices);
        for ((&node, choices), &coordinate) in unknowns.zip(point) {
            state.set(node, value_at(choices, coordinate)?);
        }
        self.runner.run(self.plan, &mut state);
        Some(state)
    }

    /// Absent if the spec is faulty, or if no design could be evaluated.
    fn best(&self, goal: Goal) -> Option<Best> {
        let budget = self.budget();
        if goal == Goal::FurtherErrors || self.start.errors().next().is_some() {
            return None;
        }
        let trial_at = |point: &[f64]| self.judge(&self.design_at(point)?);
        optimise::minimise(&self.axes, budget, &trial_at)
    }

    /// The design with the fewest errors shows those that no choice of the unknowns avoids.
    fn least_faulty_design(&self) -> Option<State> {
        if self.axes.len() > limits::UNKNOWNS {
            return None;
        }
        let points = optimise::scatter(&self.axes, 0..TRIALS_FOR_ERRORS);
        let designs = points.iter().filter_map(|point| self.design_at(point));
        designs.min_by_key(|design| design.errors().count())
    }

    /// How many trials are cheap enough to spend freely, judged by the design at the centre.
    fn budget(&self) -> usize {
        let centre = optimise::scatter(&self.axes, 0..1).pop();
        match centre.and_then(|point| self.design_at(&point)) {
            Some(design) if self.is_arithmetic(&design) => CHEAP_TRIALS,
            _ => TRIALS,
        }
    }

    /// Whether a trial, and all that it reads, needs no machine, no equation and no curve.
    fn is_arithmetic(&self, design: &State) -> bool {
        let program = self.runner.program;
        let is_slow = |node: NodeId| match (&program.nodes[node].task, design.value(node)) {
            (Task::Solve(..) | Task::Equation { .. }, _) => true,
            (_, Some(Value::Function(function))) => function.is_sampled(),
            _ => false,
        };

        let needed = Mask::upstream(program, self.nodes.iter().copied());
        !(0..program.nodes.len()).any(|node| needed.has(node) && is_slow(node))
    }

    /// The outcome of a design, if all that depends on the unknowns could be evaluated.
    fn judge(&self, design: &State) -> Option<Trial> {
        if !self.nodes.iter().all(|&node| design.is_solved(node)) {
            return None;
        }

        let program = self.runner.program;
        let objective = program.objective?;
        let value = design.value(objective)?.as_quantity()?.value;

        // The optimiser only minimises.
        let task = &program.nodes[objective].task;
        let is_maximised = matches!(task, Task::Objective(Sense::Maximize, _));
        let cost = if is_maximised { -value } else { value };

        // A requirement that no unknown reaches cannot guide the search.
        let verdicts = || self.nodes.iter().filter_map(|&node| design.verdict(node));
        let slacks = verdicts().flat_map(|verdict| &verdict.slacks);
        Some(Trial {
            objective: cost,
            slacks: slacks.copied().collect(),
            passed: verdicts().all(|verdict| verdict.passed),
        })
    }
}

fn axis(choices: &Choices) -> Axis {
    match choices {
        Choices::Between(_) => Axis::Continuous,
        Choices::Among(values) => Axis::Whole(values.len() - 1),
    }
}

/// The value of an unknown at a coordinate. Between two items of a list or a grid, numbers are
/// interpolated, and other values give none.
fn value_at(choices: &Choices, coordinate: f64) -> Option<Value> {
    let values = match choices {
        Choices::Between([low, high]) => return Some(in_range(*low, *high, coordinate).into()),
        Choices::Among(values) => values,
    };

    let index = coordinate as usize;
    if coordinate.fract() == 0.0 {
        return values.get(index).cloned();
    }
    let below = values[index].as_quantity()?;
    let above = values[index + 1].as_quantity()?;
    Some(blend(below, above, coordinate.fract()).into())
}

/// The number at a coordinate from 0 to 1.
pub fn in_range(low: Quantity, high: Quantity, coordinate: f64) -> Quantity {
    // Rounding must not miss the end.
    if coordinate == 1.0 {
        return high.with(high.value);
    }

    let spans_decades = low.value > 0.0 && high.value > WIDEST_LINEAR_RANGE * low.value;
    if spans_decades {
        high.with(low.value * libm::pow(high.value / low.value, coordinate))
    } else {
        blend(low, high, coordinate)
    }
}

fn blend(from: Quantity, to: Quantity, share: f64) -> Quantity {
    to.with(from.value + (to.value - from.value) * share)
}
