//! The pattern search, which finishes a point by comparisons alone.
//!
//! Each round tries to move one coordinate or two, up and down, and takes the best. It then goes on
//! in the direction in which the last rounds have led. After a round without gain the step shrinks,
//! and the search ends when the step is too small to matter.

use rayon::prelude::*;

use super::problem::{Candidate, Problem, Rank};
use super::relaxation::settle;

/// Most problems end within thirty rounds.
const MOST_ROUNDS: usize = 1000;
/// The first step of a continuous coordinate, what divides it, and where it ends.
const FIRST_STEP: f64 = 0.02;
const STEP_DIVISOR: f64 = 4.0;
const LAST_STEP: f64 = 1e-12;
/// A round that lowers the objective by this share has gained only rounding.
const NO_GAIN: f64 = 1e-13;

/// The rounds in which whole coordinates may move. Each such move costs a local search.
const GRID_ROUNDS: usize = 100;
/// The moves of one whole coordinate. The long ones cross a large grid in few rounds.
const GRID_MOVES_ALONE: &[f64] = &[1.0, 2.0, 3.0, 5.0, 8.0, 16.0, 64.0, 512.0];
/// The moves of two together. There can be more on a pure grid, where each costs only one trial.
const GRID_MOVES_PAIRED: &[f64] = &[1.0];
const PURE_GRID_MOVES_PAIRED: &[f64] = &[1.0, 2.0, 3.0, 4.0];
/// The tolerance of the local search after a move on the grid.
const MOVE_TOLERANCE: f64 = 1e-10;

/// The first rounds end with a local search. Its new start renews COBYLA's simplex, which can go
/// flat in a long narrow valley.
const ROUNDS_WITH_RESTART: usize = 3;

/// How many rounds back the directions are taken from. The longer ones even out a zigzag.
const LOOKS_BACK: [usize; 3] = [2, 8, 32];
/// Each stride doubles the way, so this many take even a tiny one across much of an axis.
const MOST_STRIDES: usize = 30;

/// A change of one coordinate.
#[derive(Clone, Copy)]
struct Shift {
    axis: usize,
    by: f64,
}

/// A change of one coordinate, or of two that are both whole or both continuous.
#[derive(Clone, Copy)]
struct Move {
    first: Shift,
    second: Option<Shift>,
}

/// How far the moves of a round go.
#[derive(Clone, Copy)]
struct Reach {
    /// The move of a continuous coordinate.
    step: f64,
    /// Whether whole coordinates move too.
    includes_grid: bool,
}

const FIRST_REACH: Reach = Reach {
    step: FIRST_STEP,
    includes_grid: true,
};

/// Moves to better neighbours until there is none.
pub fn polish(problem: &Problem, mut best: Candidate) -> Candidate {
    let mut reach = FIRST_REACH;
    let mut trail = Vec::new();
    for round in 0..MOST_ROUNDS {
        let rank_before = problem.rank(&best.trial);
        trail.push(best.point.clone());

        if round == GRID_ROUNDS {
            reach.includes_grid = false;
        }
        let neighbours: Vec<Candidate> = moves(problem, reach)
            .par_iter()
            .filter_map(|&change| try_move(problem, &best.point, change))
            .collect();
        for neighbour in neighbours {
            problem.keep_better(&mut best, neighbour);
        }

        for rounds_back in LOOKS_BACK {
            if let Some(earlier) = trail.len().checked_sub(rounds_back) {
                stride_on(problem, &mut best, &trail[earlier]);
            }
        }

        if is_stalled(rank_before, problem.rank(&best.trial)) {
            // No move on the grid has gained either, so the whole coordinates are settled.
            reach.includes_grid = false;
            reach.step /= STEP_DIVISOR;
        }
        if reach.step < LAST_STEP {
            break;
        }

        if round < ROUNDS_WITH_RESTART
            && let Some(settled) = settle(problem, &best.point, LAST_STEP)
        {
            problem.keep_better(&mut best, settled);
        }
    }
    best
}

/// About what it costs to polish a point on a pure grid.
pub fn trials_in_first_round(problem: &Problem) -> usize {
    moves(problem, FIRST_REACH).len()
}

/// Whether a round has gained nothing but rounding.
fn is_stalled(before: Rank, after: Rank) -> bool {
    let gain = before.objective - after.objective;
    after.fails == before.fails
        && after.violation == before.violation
        && gain <= NO_GAIN * before.objective.abs()
}

/// Where a move leads, unless that is nowhere new or cannot be evaluated.
fn try_move(problem: &Problem, from: &[f64], change: Move) -> Option<Candidate> {
    let mut point = from.to_vec();
    for Shift { axis, by } in [change.first].into_iter().chain(change.second) {
        point[axis] = (point[axis] + by).clamp(0.0, problem.axes[axis].end());
    }
    if point == from {
        return None;
    }

    // Another point of the grid may be better only once the continuous coordinates suit it.
    if problem.is_whole(change.first.axis) {
        settle(problem, &point, MOVE_TOLERANCE)
    } else {
        Candidate::at(point, problem.function)
    }
}

/// Goes on along the way from an earlier point in ever longer strides, for as long as that gains.
/// This follows a narrow valley, in which every move along an axis climbs a wall.
fn stride_on(problem: &Problem, best: &mut Candidate, earlier: &[f64]) {
    for _ in 0..MOST_STRIDES {
        let mut point = best.point.clone();
        for (axis, coordinate) in point.iter_mut().enumerate() {
            if !problem.is_whole(axis) {
                *coordinate = (2.0 * *coordinate - earlier[axis]).clamp(0.0, 1.0);
            }
        }
        if point == best.point {
            return;
        }

        match Candidate::at(point, problem.function) {
            Some(onward) if problem.is_better(&onward.trial, &best.trial) => *best = onward,
            _ => return,
        }
    }
}

/// All the moves of one round.
fn moves(problem: &Problem, reach: Reach) -> Vec<Move> {
    let continuous_moves = [reach.step];
    let grid_moves_paired = if problem.is_pure_grid() {
        PURE_GRID_MOVES_PAIRED
    } else {
        GRID_MOVES_PAIRED
    };

    let mut moves = Vec::new();
    for axis in 0..problem.axes.len() {
        let is_whole = problem.is_whole(axis);
        if is_whole && !reach.includes_grid {
            continue;
        }
        let (alone, paired) = if is_whole {
            (GRID_MOVES_ALONE, grid_moves_paired)
        } else {
            (&continuous_moves[..], &continuous_moves[..])
        };

        moves.extend(shifts(axis, alone).map(|first| Move {
            first,
            second: None,
        }));
        for partner in (0..axis).filter(|&partner| problem.is_whole(partner) == is_whole) {
            for first in shifts(axis, paired) {
                let seconds = shifts(partner, paired).map(Some);
                moves.extend(seconds.map(|second| Move { first, second }));
            }
        }
    }
    moves
}

/// Each length up and down an axis.
fn shifts(axis: usize, lengths: &[f64]) -> impl Iterator<Item = Shift> {
    let signed = lengths.iter().flat_map(|&length| [length, -length]);
    signed.map(move |by| Shift { axis, by })
}
