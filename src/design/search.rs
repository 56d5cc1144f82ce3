//! `find` without `where`: the optimiser's view of a spec.

use super::solver::Solver;
use crate::diagnostic::{Diagnostic, Failure, Fallible, gather};
use crate::eval::program::{NodeId, Task};
use crate::eval::{Choices, Mask, Plan, State, Value, Verdict};
use crate::numeric::optimise::{self, Axis, Trial};
use crate::phrase::Phrase;
use crate::syntax::tree::Sense;
use crate::units::Quantity;

/// The trials that the optimiser may spend freely, and those where a trial is only arithmetic.
const TRIALS: usize = 4096;
const CHEAP_TRIALS: usize = 131_072;

/// The result of the optimiser.
pub struct Search {
    /// For each unknown.
    pub choices: Vec<Choices>,
    point: Vec<f64>,
    /// Whether every combination was tried.
    pub is_exhaustive: bool,
}

/// A design near the solution.
pub struct Neighbour {
    pub value: Value,
    /// In steps from the solution.
    pub offset: i32,
    /// The objective and the verdicts, unless it cannot be built.
    pub outcome: Option<(Quantity, Vec<Verdict>)>,
}

fn axis(choices: &Choices) -> Axis {
    match choices {
        Choices::Between(_) => Axis::Continuous,
        Choices::Among(values) => Axis::Whole(values.len() - 1),
    }
}

/// Between the points of a grid, numbers are interpolated, and anything else has no value.
fn value_at(choices: &Choices, x: f64) -> Option<Value> {
    let blend = |a: Quantity, b: Quantity, share: f64| {
        Value::Number(b.with(a.value + (b.value - a.value) * share))
    };
    match choices {
        Choices::Between([_, high]) if x == 1.0 => Some(high.with(high.value).into()),
        // Over several decades, equal ratios count alike.
        Choices::Between([low, high]) if low.value > 0.0 && high.value > 100.0 * low.value => Some(
            high.with(low.value * libm::pow(high.value / low.value, x))
                .into(),
        ),
        Choices::Between([low, high]) => Some(blend(*low, *high, x)),
        Choices::Among(values) if x.fract() == 0.0 => values.get(x as usize).cloned(),
        Choices::Among(values) => Some(blend(
            values[x as usize].as_quantity()?,
            values[x as usize + 1].as_quantity()?,
            x.fract(),
        )),
    }
}

impl Solver<'_> {
    /// Leaves the best design in the state.
    pub fn search(&self, plan: &Plan, state: &mut State, is_faulty: bool) -> Option<Search> {
        let unknowns = &self.program().unknowns;
        let choices: Vec<_> = unknowns
            .iter()
            .map(|&node| self.choices(node, state))
            .collect();
        for (&node, choices) in unknowns.iter().zip(&choices) {
            state.record(
                node,
                Err(choices.as_ref().err().cloned().unwrap_or_default()),
                Vec::new(),
            );
        }
        self.runner.run(plan, state);
        let choices = gather(choices).ok()?;
        let axes: Vec<Axis> = choices.iter().map(axis).collect();
        let nodes = plan.nodes();
        let start = &*state;
        let design_at = |point: &[f64]| {
            let mut state = start.clone();
            for ((&node, choices), &x) in unknowns.iter().zip(&choices).zip(point) {
                state.set(node, value_at(choices, x)?);
            }
            self.runner.run(plan, &mut state);
            Some(state)
        };
        let can_search = !is_faulty && start.errors().next().is_none();
        let centre = optimise::scatter(&axes, 0..1)
            .pop()
            .and_then(|point| design_at(&point));
        let is_cheap = centre.is_some_and(|design| self.is_arithmetic(&design, &nodes));
        let budget = if is_cheap { CHEAP_TRIALS } else { TRIALS };
        let best = can_search
            .then(|| {
                optimise::minimise(&axes, budget, &|point| {
                    self.judge(&design_at(point)?, &nodes)
                })
            })
            .flatten();
        let Some(best) = best else {
            // The design with the fewest errors shows those that no choice of the unknowns avoids.
            let designs = optimise::scatter(&axes, 0..if axes.len() > 10 { 0 } else { 24 })
                .into_iter()
                .filter_map(|point| design_at(&point));
            *state = designs.min_by_key(|design| design.errors().count())?;
            return None;
        };
        *state = design_at(&best.candidate.point)?;
        Some(Search {
            choices,
            point: best.candidate.point,
            is_exhaustive: best.is_exhaustive,
        })
    }

    /// Whether some nodes, and all that they read, need no machine and no curve.
    fn is_arithmetic(&self, state: &State, nodes: &[NodeId]) -> bool {
        let (program, upstream) = (
            self.program(),
            Mask::upstream(self.program(), nodes.iter().copied()),
        );
        (0..program.nodes.len())
            .filter(|&node| upstream.has(node))
            .all(
                |node| match (&program.nodes[node].task, state.value(node)) {
                    (Task::Solve(..) | Task::Equation { .. }, _) => false,
                    (_, Some(Value::Function(function))) => !function.is_sampled(),
                    _ => true,
                },
            )
    }

    fn choices(&self, node: NodeId, state: &State) -> Fallible<Choices> {
        let program = self.program();
        let unknown = &program.nodes[node];
        let Task::Unknown(domain) = &unknown.task else {
            return Err(Failure::upstream());
        };
        let upstream = Mask::upstream(program, unknown.reads.iter().copied());
        if upstream.has(node) {
            return Err(Failure::upstream());
        }
        if let Some(&other) = program.unknowns.iter().find(|&&other| upstream.has(other)) {
            let message = format!(
                "the range of `{}` depends on the unknown `{}`",
                unknown.name, program.nodes[other].name
            );
            Err(Diagnostic::error(domain.values.span, message)
                .hint("give it a fixed range, and state the relation with `require`"))?;
        }
        let mut choices = self
            .runner
            .interpret(state, |interpreter| interpreter.choices(domain, false))?;
        if let Choices::Among(values) = &mut choices {
            let size = |value: &Value| value.as_quantity().map_or(0.0, |quantity| quantity.value);
            values.sort_by(|a, b| size(a).total_cmp(&size(b)));
        }
        Ok(choices)
    }

    /// The outcome of a design, if all the `nodes` that depend on the unknowns could be evaluated.
    fn judge(&self, state: &State, nodes: &[NodeId]) -> Option<Trial> {
        let program = self.program();
        nodes
            .iter()
            .all(|&node| state.is_solved(node))
            .then_some(())?;
        let objective = program.objective?;
        let sign = if matches!(
            program.nodes[objective].task,
            Task::Objective(Sense::Maximize, _)
        ) {
            -1.0
        } else {
            1.0
        };
        // A requirement that no unknown reaches cannot guide the search.
        let verdicts = || nodes.iter().filter_map(|&node| state.verdict(node));
        Some(Trial {
            objective: sign * state.value(objective)?.as_quantity()?.value,
            slacks: verdicts()
                .flat_map(|verdict| verdict.slacks.iter().copied())
                .collect(),
            passed: verdicts().all(|verdict| verdict.passed),
        })
    }

    pub fn neighbourhoods(&self, search: &Search, solution: &State) -> Vec<Vec<Neighbour>> {
        let program = self.program();
        let plan = self.trial_plan(&[]);
        let around = |(index, &node): (usize, &NodeId)| {
            let neighbour = |offset: i32| {
                let value = search.value_beside(index, offset)?;
                let mut state = solution.clone();
                state.set(node, value.clone());
                self.runner.run(&plan, &mut state);
                let verdicts: Option<Vec<Verdict>> = program
                    .requirements
                    .iter()
                    .map(|&node| state.verdict(node).cloned())
                    .collect();
                let objective = program
                    .objective
                    .and_then(|node| state.value(node)?.as_quantity());
                Some(Neighbour {
                    value,
                    offset,
                    outcome: objective
                        .zip(verdicts)
                        .filter(|_| state.errors().next().is_none()),
                })
            };
            (-4..=4).filter_map(neighbour).collect()
        };
        program.unknowns.iter().enumerate().map(around).collect()
    }
}

impl Search {
    /// What can be said for the result.
    pub fn claim(&self) -> Phrase {
        if self.is_exhaustive {
            "This is the best design found by trying every combination of the given values.".into()
        } else {
            "This is the best design found by a search from many starts. It is not proven to be the best there is.".into()
        }
    }

    /// Whether an unknown ended at the low or the high end of its range.
    pub fn is_at_end(&self, unknown: usize) -> bool {
        let x = self.point[unknown];
        match &self.choices[unknown] {
            Choices::Between(_) => !(1e-7..=1.0 - 1e-7).contains(&x),
            Choices::Among(values) => {
                values[0].as_quantity().is_some() && (x == 0.0 || x as usize == values.len() - 1)
            }
        }
    }

    /// A value some steps from the solution: grid steps, or 2.5 % each. It stays within the range.
    fn value_beside(&self, unknown: usize, offset: i32) -> Option<Value> {
        let (choices, x) = (&self.choices[unknown], self.point[unknown]);
        match choices {
            Choices::Among(values) => values
                .get((x as usize).checked_add_signed(offset as isize)?)
                .cloned(),
            Choices::Between([low, high]) => {
                let (solved, width) = (
                    value_at(choices, x)?.as_quantity()?.value,
                    high.value - low.value,
                );
                let size = if low.value > 0.0 {
                    solved
                } else {
                    solved.abs().max(0.1 * width)
                };
                let value = solved + f64::from(offset) * (0.025 * size).min(width / 8.0);
                (offset == 0 || (low.value..=high.value).contains(&value))
                    .then(|| high.with(value).into())
            }
        }
    }
}
