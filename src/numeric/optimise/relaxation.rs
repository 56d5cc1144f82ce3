//! The local search, which treats every coordinate that may move as continuous.
//!
//! It is Powell's COBYLA, which fits planes to the objective and the constraints through its last
//! few points, and so needs no slopes. It sees each free coordinate as a share of its axis, and all
//! values scaled to the order of 1. Its own answer is not used: every point that it asks for is
//! ranked, and the best is kept.

use std::cell::RefCell;

use cobyla::{RhoBeg, StopTols};

use super::problem::{Candidate, Problem, Trial};
use super::space::Bounds;

/// How far inside its constraints COBYLA is asked to stay, since it ends slightly outside.
const SAFE_SIDE: f64 = 1e-10;
/// Scaled values are cut off here, so that one near a pole does not swamp the planes.
const LARGEST_VALUE: f64 = 1e6;
/// A point that cannot be evaluated is made to look poor and to fail, so that COBYLA turns back.
const OBJECTIVE_WITHOUT_TRIAL: f64 = 10.0;
const SLACK_WITHOUT_TRIAL: f64 = -1.0;
/// A constraint that a trial does not have holds there.
const SLACK_WITHOUT_CONSTRAINT: f64 = 1.0;

/// The first step is this share of its axis, so that the search stays near its start.
const FIRST_STEP: f64 = 0.05;
/// Within narrow bounds, it is this share of their width.
const FIRST_STEP_WITHIN_BOUNDS: f64 = 0.25;
/// A search may take this many trials, and as many again for each free coordinate.
const TRIALS: usize = 200;

/// Rounds the whole coordinates of a point and optimises the others.
pub fn settle(problem: &Problem, point: &[f64], tolerance: f64) -> Option<Candidate> {
    let mut bounds = Vec::with_capacity(point.len());
    for (&axis, coordinate) in problem.axes.iter().zip(point) {
        bounds.push(if axis.is_whole() {
            Bounds::only(coordinate.round())
        } else {
            Bounds::all_of(axis)
        });
    }
    solve(problem, point, &bounds, tolerance)
}

/// The best point that COBYLA visits within the bounds. It stops when its steps are as small as
/// `tolerance`, which is a share of each axis.
pub fn solve(
    problem: &Problem,
    start: &[f64],
    bounds: &[Bounds],
    tolerance: f64,
) -> Option<Candidate> {
    let tour = Tour::new(problem, start, bounds);
    if tour.free_axes.is_empty() {
        return tour.best;
    }

    let mut start_shares = Vec::new();
    let mut share_bounds = Vec::new();
    let mut first_steps = Vec::new();
    for &axis in &tour.free_axes {
        let end = problem.axes[axis].end();
        let low = bounds[axis].low / end;
        let high = bounds[axis].high / end;
        start_shares.push(tour.start[axis] / end);
        share_bounds.push((low, high));
        first_steps.push((FIRST_STEP_WITHIN_BOUNDS * (high - low)).min(FIRST_STEP));
    }
    let most_trials = TRIALS + TRIALS * start_shares.len();
    let stop = StopTols {
        xtol_abs: vec![tolerance; start_shares.len()],
        ..Default::default()
    };

    // COBYLA takes one closure for the objective and one for each constraint. All share the tour.
    let tour = &RefCell::new(tour);
    let objective = |shares: &[f64], _: &mut ()| tour.borrow_mut().objective(shares);
    let constraints: Vec<_> = (0..problem.slack_scales.len())
        .map(|index| move |shares: &[f64], _: &mut ()| tour.borrow_mut().slack(index, shares))
        .collect();

    // However it ends, every point that it tried has been judged.
    let _ = cobyla::minimize(
        objective,
        &start_shares,
        &share_bounds,
        &constraints,
        (),
        most_trials,
        RhoBeg::Set(first_steps),
        Some(stop),
    );
    tour.borrow_mut().best.take()
}

/// The points that one run of COBYLA visits.
struct Tour<'a> {
    problem: &'a Problem<'a>,
    bounds: &'a [Bounds],
    start: Vec<f64>,
    /// The axes along which the bounds leave room to move.
    free_axes: Vec<usize>,
    /// COBYLA asks for the objective and each constraint in turn, so the last point is remembered.
    last_shares: Vec<f64>,
    last_trial: Option<Trial>,
    best: Option<Candidate>,
}

impl<'a> Tour<'a> {
    fn new(problem: &'a Problem<'a>, start: &[f64], bounds: &'a [Bounds]) -> Self {
        let within_bounds = |(&coordinate, bounds): (&f64, &Bounds)| bounds.clamp(coordinate);
        let start: Vec<f64> = start.iter().zip(bounds).map(within_bounds).collect();
        let is_free = |&axis: &usize| bounds[axis].low < bounds[axis].high;
        Self {
            problem,
            bounds,
            free_axes: (0..start.len()).filter(is_free).collect(),
            last_shares: Vec::new(),
            last_trial: None,
            best: Candidate::at(start.clone(), problem.function),
            start,
        }
    }

    fn objective(&mut self, shares: &[f64]) -> f64 {
        self.visit(shares);
        let Some(trial) = &self.last_trial else {
            return OBJECTIVE_WITHOUT_TRIAL;
        };

        let objective = self.problem.scaled_objective(trial);
        objective.clamp(-LARGEST_VALUE, LARGEST_VALUE)
    }

    fn slack(&mut self, constraint: usize, shares: &[f64]) -> f64 {
        self.visit(shares);
        let Some(trial) = &self.last_trial else {
            return SLACK_WITHOUT_TRIAL;
        };
        let Some(slack) = trial.slacks.get(constraint) else {
            return SLACK_WITHOUT_CONSTRAINT;
        };

        let scale = self.problem.slack_scales[constraint];
        let safe_slack = slack - SAFE_SIDE * scale.min(1.0);
        (safe_slack / scale).clamp(-LARGEST_VALUE, LARGEST_VALUE)
    }

    /// Tries the point at these shares of the free axes, unless it is the last one again.
    fn visit(&mut self, shares: &[f64]) {
        if self.last_shares == shares {
            return;
        }
        shares.clone_into(&mut self.last_shares);

        let mut point = self.start.clone();
        for (&axis, share) in self.free_axes.iter().zip(shares) {
            point[axis] = self.bounds[axis].clamp(share * self.problem.axes[axis].end());
        }
        self.last_trial = if point.iter().all(|coordinate| coordinate.is_finite()) {
            (self.problem.function)(&point)
        } else {
            None
        };

        let Some(trial) = &self.last_trial else {
            return;
        };
        let beats = |best: &Candidate| self.problem.is_better(trial, &best.trial);
        if self.best.as_ref().is_none_or(beats) {
            let trial = trial.clone();
            self.best = Some(Candidate { point, trial });
        }
    }
}
