//! Constrained minimisation over a box, with continuous and whole-numbered coordinates.
//!
//! A small grid is tried in full. Any other problem takes three stages:
//!
//! 1. A Halton sample covers the box ([`space`]), and its best points that lie apart become starts.
//! 2. From each, COBYLA solves the problem with all coordinates continuous ([`relaxation`]), and
//!    branch and bound brings the result onto the grid ([`branching`]).
//! 3. A pattern search finishes the best ([`pattern`]). It also copes with steps in the objective
//!    and with regions that cannot be evaluated.
//!
//! Points are tried in parallel but compared in a fixed order, so every run has the same result.

mod branching;
mod pattern;
mod problem;
mod relaxation;
mod space;

use std::cmp::Ordering;

use rayon::prelude::*;

pub use problem::{Candidate, Trial};
pub use space::{Axis, scatter};

use super::peak;
use problem::{Function, Problem};

/// The first sample has this many points, and more for each axis.
const SAMPLE_BASE: usize = 128;
const SAMPLE_PER_AXIS: usize = 64;
/// If none of them passes, the sample grows to this many times its size.
const SAMPLE_GROWTH: usize = 8;

/// There are this many starts, and one more for each axis.
const STARTS: usize = 8;
/// The share of some axis by which two starts must differ, so that they may lead to different ends.
const START_SPACING: f64 = 0.12;
/// One axis alone would have no room for all the starts at that spacing.
const START_SPACING_ON_A_LINE: f64 = 0.03;
/// The weight of a violation beside the objective, among the starts that need not pass.
const PENALTY: f64 = 2.0;

pub struct Best {
    /// The best point that passes, or else the nearest to passing.
    pub candidate: Candidate,
    /// Whether every point was tried.
    pub is_exhaustive: bool,
}

/// Minimises a function, which gives `None` where it cannot be evaluated. It may be asked between
/// the whole numbers.
///
/// `budget` is the count of trials that are cheap enough to spend freely. A grid of that size is
/// tried in full.
pub fn minimise(axes: &[Axis], budget: usize, function: &Function) -> Option<Best> {
    let point_count: f64 = axes.iter().map(|axis| axis.value_count()).product();
    let is_exhaustive = point_count <= budget as f64;
    let mut sample = if is_exhaustive {
        evaluate(space::grid(axes, point_count as usize), function)
    } else {
        scattered_sample(axes, function)
    };

    let problem = Problem::new(axes, function, &sample)?;
    sample.sort_by(|a, b| {
        let order = problem.rank(&a.trial).partial_cmp(&problem.rank(&b.trial));
        order.unwrap_or(Ordering::Equal)
    });

    let candidate = if is_exhaustive {
        sample.swap_remove(0)
    } else {
        search(&problem, &sample, budget)?
    };
    Some(Best {
        candidate,
        is_exhaustive,
    })
}

/// Those of the points that can be evaluated, in their order.
fn evaluate(points: Vec<Vec<f64>>, function: &Function) -> Vec<Candidate> {
    let candidate_at = |point| Candidate::at(point, function);
    points.into_par_iter().filter_map(candidate_at).collect()
}

fn scattered_sample(axes: &[Axis], function: &Function) -> Vec<Candidate> {
    let count = SAMPLE_BASE + SAMPLE_PER_AXIS * axes.len();
    let mut sample = evaluate(scatter(axes, 0..count), function);
    if !sample.iter().any(|candidate| candidate.trial.passed) {
        let further_points = scatter(axes, count..SAMPLE_GROWTH * count);
        sample.extend(evaluate(further_points, function));
    }
    sample
}

/// The best point that can be reached from a sample, which is sorted with its best first.
fn search(problem: &Problem, sample: &[Candidate], budget: usize) -> Option<Candidate> {
    let mut ends: Vec<Candidate> = starts(problem, sample)
        .into_par_iter()
        .map(|start| branching::descend(problem, start))
        .collect();

    // On a pure grid, as of gear teeth, the best points can lie scattered.
    if problem.is_pure_grid() {
        let affordable = budget / pattern::trials_in_first_round(problem).max(1);
        let further_starts = sample[..affordable.min(sample.len())].par_iter();
        ends.par_extend(further_starts.map(|start| pattern::polish(problem, start.clone())));
    }

    let mut ends = ends.into_iter();
    let mut best = ends.next()?;
    for end in ends {
        problem.keep_better(&mut best, end);
    }
    Some(pattern::polish(problem, best))
}

/// The best of a sorted sample that lie apart, and some that are good but for their constraints.
fn starts(problem: &Problem, sample: &[Candidate]) -> Vec<Candidate> {
    let penalised = |candidate: &Candidate| {
        let trial = &candidate.trial;
        problem.scaled_objective(trial) + PENALTY * problem.violation(trial)
    };
    let mut by_penalty: Vec<&Candidate> = sample.iter().collect();
    by_penalty.sort_by(|a, b| penalised(a).total_cmp(&penalised(b)));

    let axes = problem.axes;
    let spacing = if axes.len() == 1 {
        START_SPACING_ON_A_LINE
    } else {
        START_SPACING
    };

    // The two orders take turns.
    let mut starts: Vec<Candidate> = Vec::new();
    for candidate in sample.iter().zip(by_penalty).flat_map(|(a, b)| [a, b]) {
        if starts.len() == STARTS + axes.len() {
            break;
        }
        let is_apart = |start: &Candidate| distance(axes, &start.point, &candidate.point) > spacing;
        if starts.iter().all(is_apart) {
            starts.push(candidate.clone());
        }
    }
    starts
}

/// The largest share of an axis by which two points differ.
fn distance(axes: &[Axis], a: &[f64], b: &[f64]) -> f64 {
    let share = |index: usize| (a[index] - b[index]) / axes[index].end().max(1.0);
    peak((0..axes.len()).map(share))
}
