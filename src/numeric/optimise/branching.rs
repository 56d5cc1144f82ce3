//! Branch and bound, which brings the whole coordinates onto their grid.
//!
//! A branch is solved with all coordinates continuous. If a whole one ends between two numbers, the
//! branch is split into the parts below and above, and each is solved in turn. No point of the grid
//! is better than the continuous result around it, so a branch whose result is poor is dropped.

use super::problem::{Candidate, Problem};
use super::relaxation::{self, settle};
use super::space::Bounds;

/// The most branches that are solved from one start.
const MOST_BRANCHES: usize = 120;
/// The continuous result of a branch only guides the search, so it may be rough.
const ROUGH_TOLERANCE: f64 = 1e-6;
/// A point on the grid may become the answer, so it is solved finely.
const FINE_TOLERANCE: f64 = 1e-11;
/// A violation above this is more than the rough tolerance explains.
const CLEAR_VIOLATION: f64 = 1e-4;
/// A rough coordinate this near to a whole number is on the grid.
const ON_GRID: f64 = 1e-3;

/// A part of the box that is yet to be searched.
#[derive(Clone)]
struct Branch {
    bounds: Vec<Bounds>,
    start: Vec<f64>,
}

impl Branch {
    /// The parts on either side of its start along a whole axis, the nearer one last.
    fn split(self, axis: usize) -> [Self; 2] {
        let coordinate = self.start[axis];
        let mut below = self.clone();
        let mut above = self;
        below.bounds[axis].high = coordinate.floor();
        above.bounds[axis].low = coordinate.ceil();

        if coordinate.round() == coordinate.floor() {
            [above, below]
        } else {
            [below, above]
        }
    }
}

/// The best point of the grid that is found from one start.
pub fn descend(problem: &Problem, start: Candidate) -> Candidate {
    let whole_box = Branch {
        bounds: problem.axes.iter().copied().map(Bounds::all_of).collect(),
        start: start.point.clone(),
    };

    let mut best = start;
    if let Some(settled) = settle(problem, &best.point, FINE_TOLERANCE) {
        problem.keep_better(&mut best, settled);
    }
    if !problem.axes.iter().any(|axis| axis.is_whole()) {
        return best;
    }

    let mut open = vec![whole_box];
    for _ in 0..MOST_BRANCHES {
        let Some(Branch { bounds, start }) = open.pop() else {
            break;
        };
        let Some(relaxed) = relaxation::solve(problem, &start, &bounds, ROUGH_TOLERANCE) else {
            continue;
        };

        // Until some point passes, even a poor branch may come nearer to that.
        let is_hopeless = problem.violation(&relaxed.trial) > CLEAR_VIOLATION
            || relaxed.trial.objective >= best.trial.objective;
        if is_hopeless && best.trial.passed {
            continue;
        }

        if let Some(axis) = axis_farthest_off_grid(problem, &relaxed.point) {
            let start = relaxed.point;
            open.extend(Branch { bounds, start }.split(axis));
        } else if let Some(settled) = settle(problem, &relaxed.point, FINE_TOLERANCE) {
            problem.keep_better(&mut best, settled);
        }
    }
    best
}

/// Nothing, if the point is on the grid.
fn axis_farthest_off_grid(problem: &Problem, point: &[f64]) -> Option<usize> {
    let off_grid = |axis: usize| (point[axis] - point[axis].round()).abs();
    (0..problem.axes.len())
        .filter(|&axis| problem.is_whole(axis) && off_grid(axis) > ON_GRID)
        .max_by(|&a, &b| off_grid(a).total_cmp(&off_grid(b)))
}
