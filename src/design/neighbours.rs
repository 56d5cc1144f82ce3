//! The designs around the optimiser's solution, which show what holds it in its place.

use super::search::{Search, in_range};
use super::solver::Solver;
use crate::eval::program::Program;
use crate::eval::{Choices, State, Value, Verdict};
use crate::units::Quantity;

/// The steps that are taken to each side of the solution.
const STEPS: i32 = 4;

/// A step in a range, as a share of the solved value.
const RELATIVE_STEP: f64 = 0.025;

/// In a range that reaches zero, the solved value counts as at least this share of the width, so
/// that the steps do not vanish with it.
const SMALLEST_SIZE: f64 = 0.1;

/// A design near the solution.
pub struct Neighbour {
    /// The value of the unknown that differs.
    pub value: Value,
    /// In steps from the solution.
    pub offset: i32,
    /// Absent if it cannot be built.
    pub assessment: Option<Assessment>,
}

pub struct Assessment {
    pub objective: Quantity,
    /// For each requirement.
    pub verdicts: Vec<Verdict>,
}

/// For each unknown, the designs in which it alone differs from the solution.
pub fn of_each_unknown(solver: &Solver, search: &Search, solution: &State) -> Vec<Vec<Neighbour>> {
    let plan = solver.trial_plan(&[]);
    let neighbour = |unknown: usize, offset: i32| {
        let value = value_beside(&search.choices[unknown], search.point[unknown], offset)?;

        let mut design = solution.clone();
        design.set(solver.program.unknowns[unknown], value.clone());
        solver.runner.run(&plan, &mut design);
        Some(Neighbour {
            value,
            offset,
            assessment: assess(solver.program, &design),
        })
    };

    let neighbourhood = |unknown: usize| {
        let offsets = -STEPS..=STEPS;
        offsets
            .filter_map(|offset| neighbour(unknown, offset))
            .collect()
    };
    (0..solver.program.unknowns.len())
        .map(neighbourhood)
        .collect()
}

fn assess(program: &Program, design: &State) -> Option<Assessment> {
    if design.errors().next().is_some() {
        return None;
    }

    let objective = design.value(program.objective?)?.as_quantity()?;
    let requirements = program.requirements.iter();
    let verdicts = requirements.map(|&node| design.verdict(node).cloned());
    Some(Assessment {
        objective,
        verdicts: verdicts.collect::<Option<_>>()?,
    })
}

/// The value some steps from the solved coordinate, unless that leaves the choices.
fn value_beside(choices: &Choices, coordinate: f64, offset: i32) -> Option<Value> {
    match choices {
        Choices::Among(values) => {
            let index = (coordinate as usize).checked_add_signed(offset as isize)?;
            values.get(index).cloned()
        }
        &Choices::Between([low, high]) => {
            let solved = in_range(low, high, coordinate).value;
            let value = solved + f64::from(offset) * step(solved, low.value, high.value);
            let is_allowed = offset == 0 || (low.value..=high.value).contains(&value);
            is_allowed.then(|| high.with(value).into())
        }
    }
}

/// The distance from one neighbour to the next, in a range from `low` to `high`.
fn step(solved: f64, low: f64, high: f64) -> f64 {
    let width = high - low;
    let size = if low > 0.0 {
        solved
    } else {
        solved.abs().max(SMALLEST_SIZE * width)
    };

    // The steps to both sides together span no more than the range.
    (RELATIVE_STEP * size).min(width / f64::from(2 * STEPS))
}
