//! Constrained minimisation over a box, with continuous and whole-numbered coordinates.
//!
//! A small grid is tried in full. Otherwise a Halton sample picks several starts that lie apart. From each, COBYLA
//! solves the problem with all coordinates continuous, and branch and bound brings it onto the grid. A pattern search
//! finishes the best, which also copes with steps in the objective and with regions that cannot be evaluated.

use std::cell::RefCell;

use rayon::prelude::*;

const STARTS: usize = 8;
/// Relaxed problems that branch and bound solves from one start.
const BRANCHES: usize = 120;
/// How far inside its constraints COBYLA is asked to stay, since it ends slightly outside.
const SAFE_SIDE: f64 = 1e-10;
/// Rounds of the pattern search. Most problems end within thirty.
const POLISHES: usize = 1000;
const FIRST_STEP: f64 = 0.02;
const PRIMES: [usize; 10] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Axis {
    /// From 0 to 1.
    Continuous,
    /// The whole numbers from 0 to this one.
    Whole(usize),
}

impl Axis {
    fn end(self) -> f64 {
        if let Self::Whole(last) = self {
            last as f64
        } else {
            1.0
        }
    }
}

/// The outcome at one point.
#[derive(Debug, Clone)]
pub struct Trial {
    pub objective: f64,
    /// Each is at least 0 where its constraint holds.
    pub slacks: Vec<f64>,
    /// Whether all constraints hold, by the caller's own judgement.
    pub passed: bool,
}

#[derive(Debug, Clone)]
pub struct Candidate {
    pub point: Vec<f64>,
    pub trial: Trial,
}

pub struct Best {
    /// The best point that passes, or else the nearest to passing.
    pub candidate: Candidate,
    pub is_exhaustive: bool,
}

/// Minimises `f`, which gives `None` where it cannot be evaluated. It may be asked between the whole numbers.
///
/// `budget` is the count of trials that are cheap enough to spend freely. A grid of that size is tried in full.
pub fn minimise(
    axes: &[Axis],
    budget: usize,
    f: &(dyn Fn(&[f64]) -> Option<Trial> + Sync),
) -> Option<Best> {
    let size: f64 = axes
        .iter()
        .map(|axis| {
            if *axis == Axis::Continuous {
                f64::INFINITY
            } else {
                axis.end() + 1.0
            }
        })
        .product();
    let is_exhaustive = size <= budget as f64;
    let evaluate = |points: Vec<Vec<f64>>| -> Vec<Candidate> {
        points
            .into_par_iter()
            .filter_map(|point| {
                Some(Candidate {
                    trial: f(&point)?,
                    point,
                })
            })
            .collect()
    };
    let count = 128 + 64 * axes.len();
    let mut sample = evaluate(if is_exhaustive {
        (0..size as usize).map(|i| grid_point(axes, i)).collect()
    } else {
        scatter(axes, 0..count)
    });
    if !is_exhaustive && !sample.iter().any(|candidate| candidate.trial.passed) {
        sample.extend(evaluate(scatter(axes, count..8 * count)));
    }
    let problem = Problem::new(axes, f, &sample)?;
    sample.sort_by(|a, b| {
        problem
            .rank(&a.trial)
            .partial_cmp(&problem.rank(&b.trial))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    if is_exhaustive {
        return Some(Best {
            candidate: sample.swap_remove(0),
            is_exhaustive,
        });
    }
    let mut ends: Vec<Candidate> = problem
        .starts(&sample)
        .into_par_iter()
        .map(|start| problem.descend(start))
        .collect();
    // On a pure grid, as of gear teeth, the best points can lie scattered.
    if size.is_finite() {
        let count = (budget / problem.moves(FIRST_STEP, 0).len().max(1)).min(sample.len());
        ends.par_extend(
            sample[..count]
                .par_iter()
                .map(|start| problem.polish(start.clone())),
        );
    }
    let best = ends
        .into_iter()
        .reduce(|best, other| problem.better(best, other))?;
    Some(Best {
        candidate: problem.polish(best),
        is_exhaustive,
    })
}

fn grid_point(axes: &[Axis], mut index: usize) -> Vec<f64> {
    let mut digit = |axis: &Axis| {
        let base = axis.end() as usize + 1;
        let digit = index % base;
        index /= base;
        digit as f64
    };
    axes.iter().map(&mut digit).collect()
}

/// The two far corners, the centre, and then the Halton sequence.
pub fn scatter(axes: &[Axis], indices: std::ops::Range<usize>) -> Vec<Vec<f64>> {
    let share = |index: usize, base: usize| match index {
        0..3 => [0.5, 0.0, 1.0][index],
        _ => std::iter::successors(Some((index, 1.0)), |&(rest, weight)| {
            (rest > 0).then(|| (rest / base, weight / base as f64))
        })
        .map(|(rest, weight)| (rest % base) as f64 * weight / base as f64)
        .sum(),
    };
    let place = |axis: &Axis, share: f64| {
        if *axis == Axis::Continuous {
            share
        } else {
            (share * (axis.end() + 1.0)).floor().min(axis.end())
        }
    };
    indices
        .map(|index| {
            axes.iter()
                .zip(PRIMES)
                .map(|(axis, base)| place(axis, share(index, base)))
                .collect()
        })
        .collect()
}

struct Problem<'a> {
    axes: &'a [Axis],
    f: &'a (dyn Fn(&[f64]) -> Option<Trial> + Sync),
    /// Typical sizes, which bring the objective and each slack to the order of 1.
    objective_scale: f64,
    slack_scales: Vec<f64>,
}

type Bounds = Vec<(f64, f64)>;

impl<'a> Problem<'a> {
    fn new(
        axes: &'a [Axis],
        f: &'a (dyn Fn(&[f64]) -> Option<Trial> + Sync),
        sample: &[Candidate],
    ) -> Option<Self> {
        let typical = |value: &dyn Fn(&Trial) -> Option<f64>| {
            let mut sizes: Vec<f64> = sample
                .iter()
                .filter_map(|c| value(&c.trial))
                .map(f64::abs)
                .filter(|&size| size > 1e-300)
                .collect();
            sizes.sort_by(f64::total_cmp);
            sizes.get(sizes.len() / 2).copied().unwrap_or(1.0)
        };
        let constraints = sample
            .iter()
            .map(|candidate| candidate.trial.slacks.len())
            .max()?;
        // A slack is relative to its limit unless that is 0, so only a very odd size needs mending.
        let slack_scale = |i| {
            Some(typical(&|trial| trial.slacks.get(i).copied()))
                .filter(|size| !(1e-1..1e1).contains(size) && *size > 1e-8)
        };
        let slack_scales = (0..constraints)
            .map(|i| slack_scale(i).unwrap_or(1.0))
            .collect();
        Some(Self {
            axes,
            f,
            objective_scale: typical(&|trial| Some(trial.objective)),
            slack_scales,
        })
    }

    fn violation(&self, trial: &Trial) -> f64 {
        trial
            .slacks
            .iter()
            .zip(&self.slack_scales)
            .map(|(slack, scale)| (-slack / scale.max(1.0)).max(0.0))
            .sum()
    }

    /// Passing safely comes first, then passing within the tolerance, then nearness to passing.
    fn rank(&self, trial: &Trial) -> (bool, f64, f64) {
        let violation = self.violation(trial);
        (
            !trial.passed,
            if trial.passed && violation <= 1e-14 {
                0.0
            } else {
                violation
            },
            trial.objective,
        )
    }

    fn better(&self, best: Candidate, other: Candidate) -> Candidate {
        if self.rank(&other.trial) < self.rank(&best.trial) {
            other
        } else {
            best
        }
    }

    fn is_whole(&self, axis: usize) -> bool {
        self.axes[axis] != Axis::Continuous
    }

    /// The best of a sorted sample that lie apart, and some that are good but for their constraints.
    fn starts(&self, sample: &[Candidate]) -> Vec<Candidate> {
        let distance = |a: &Candidate, b: &Candidate| {
            crate::numeric::peak(
                self.axes
                    .iter()
                    .enumerate()
                    .map(|(i, axis)| (a.point[i] - b.point[i]) / axis.end().max(1.0)),
            )
        };
        let merit = |c: &Candidate| {
            c.trial.objective / self.objective_scale + 2.0 * self.violation(&c.trial)
        };
        let mut by_merit: Vec<&Candidate> = sample.iter().collect();
        by_merit.sort_by(|a, b| merit(a).total_cmp(&merit(b)));
        let spacing = if self.axes.len() == 1 { 0.03 } else { 0.12 };
        let mut starts: Vec<Candidate> = Vec::new();
        for candidate in sample.iter().zip(by_merit).flat_map(|(a, b)| [a, b]) {
            if starts.len() < STARTS + self.axes.len()
                && starts
                    .iter()
                    .all(|start| distance(start, candidate) > spacing)
            {
                starts.push(candidate.clone());
            }
        }
        starts
    }

    /// Branch and bound from one start.
    fn descend(&self, start: Candidate) -> Candidate {
        let mut open: Vec<(Bounds, Vec<f64>)> = vec![(
            self.axes.iter().map(|axis| (0.0, axis.end())).collect(),
            start.point.clone(),
        )];
        let mut best = self
            .settle(&start.point, 1e-11)
            .map_or(start.clone(), |settled| self.better(start, settled));
        for _ in 0..if (0..self.axes.len()).any(|axis| self.is_whole(axis)) {
            BRANCHES
        } else {
            0
        } {
            let Some((bounds, point)) = open.pop() else {
                break;
            };
            let Some(relaxed) = self.cobyla(&point, &bounds, 1e-6) else {
                continue;
            };
            let is_hopeless = self.violation(&relaxed.trial) > 1e-4
                || relaxed.trial.objective >= best.trial.objective;
            if is_hopeless && best.trial.passed {
                continue;
            }
            let offness =
                |axis: &usize| (relaxed.point[*axis] - relaxed.point[*axis].round()).abs();
            let fractional =
                (0..self.axes.len()).filter(|axis| self.is_whole(*axis) && offness(axis) > 1e-3);
            match fractional.max_by(|a, b| offness(a).total_cmp(&offness(b))) {
                None => {
                    best = self
                        .settle(&relaxed.point, 1e-11)
                        .map_or(best.clone(), |settled| self.better(best, settled))
                }
                Some(axis) => {
                    let x = relaxed.point[axis];
                    let (mut below, mut above) = (bounds.clone(), bounds);
                    (below[axis].1, above[axis].0) = (x.floor(), x.ceil());
                    let halves = if x.round() == x.floor() {
                        [above, below]
                    } else {
                        [below, above]
                    };
                    open.extend(halves.map(|half| (half, relaxed.point.clone())));
                }
            }
        }
        best
    }

    /// Rounds the whole coordinates and optimises the others.
    fn settle(&self, point: &[f64], tolerance: f64) -> Option<Candidate> {
        let bound = |(axis, x): (usize, &f64)| {
            if self.is_whole(axis) {
                (x.round(), x.round())
            } else {
                (0.0, 1.0)
            }
        };
        self.cobyla(
            point,
            &point.iter().enumerate().map(bound).collect(),
            tolerance,
        )
    }

    /// The best point that COBYLA visits within the bounds.
    fn cobyla(&self, start: &[f64], bounds: &Bounds, tolerance: f64) -> Option<Candidate> {
        let start: Vec<f64> = start
            .iter()
            .zip(bounds)
            .map(|(x, &(low, high))| x.clamp(low, high))
            .collect();
        let free: Vec<usize> = (0..start.len())
            .filter(|&axis| bounds[axis].0 < bounds[axis].1)
            .collect();
        let best = RefCell::new((self.f)(&start).map(|trial| Candidate {
            point: start.clone(),
            trial,
        }));
        if free.is_empty() {
            return best.into_inner();
        }
        // COBYLA asks for the objective and each constraint in turn, so the last point is remembered.
        let last: RefCell<(Vec<f64>, Option<Trial>)> = RefCell::default();
        let read = |shares: &[f64], pick: &dyn Fn(&Trial) -> f64, unbuildable: f64| {
            let mut last = last.borrow_mut();
            if last.0 != shares {
                let mut point = start.clone();
                for (&axis, share) in free.iter().zip(shares) {
                    point[axis] =
                        (share * self.axes[axis].end()).clamp(bounds[axis].0, bounds[axis].1);
                }
                *last = (
                    shares.to_vec(),
                    point
                        .iter()
                        .all(|x| x.is_finite())
                        .then(|| (self.f)(&point))
                        .flatten(),
                );
                let visited = last.1.clone().map(|trial| Candidate { point, trial });
                best.replace_with(|best| {
                    best.take()
                        .into_iter()
                        .chain(visited)
                        .reduce(|a, b| self.better(a, b))
                });
            }
            last.1
                .as_ref()
                .map_or(unbuildable, |trial| pick(trial).clamp(-1e6, 1e6))
        };
        let objective = |shares: &[f64], _: &mut ()| {
            read(
                shares,
                &|trial| trial.objective / self.objective_scale,
                10.0,
            )
        };
        let constraint = |(i, scale): (usize, f64)| {
            let read = &read;
            move |shares: &[f64], _: &mut ()| {
                read(
                    shares,
                    &|trial| {
                        trial
                            .slacks
                            .get(i)
                            .map_or(1.0, |slack| (slack - SAFE_SIDE * scale.min(1.0)) / scale)
                    },
                    -1.0,
                )
            }
        };
        let constraints: Vec<_> = self
            .slack_scales
            .iter()
            .copied()
            .enumerate()
            .map(constraint)
            .collect();
        let shares: Vec<f64> = free
            .iter()
            .map(|&axis| start[axis] / self.axes[axis].end())
            .collect();
        let box_: Bounds = free
            .iter()
            .map(|&axis| {
                (
                    bounds[axis].0 / self.axes[axis].end(),
                    bounds[axis].1 / self.axes[axis].end(),
                )
            })
            .collect();
        let first_step = box_
            .iter()
            .map(|(low, high)| (0.25 * (high - low)).min(0.05))
            .collect();
        let stop = cobyla::StopTols {
            xtol_abs: vec![tolerance; free.len()],
            ..Default::default()
        };
        // However it ends, every point that it tried has been judged.
        let _ = cobyla::minimize(
            objective,
            &shares,
            &box_,
            &constraints,
            (),
            200 + 200 * free.len(),
            cobyla::RhoBeg::Set(first_step),
            Some(stop),
        );
        best.into_inner()
    }

    /// Moves to better neighbours until there is none.
    fn polish(&self, mut best: Candidate) -> Candidate {
        let (mut step, mut trail) = (FIRST_STEP, Vec::new());
        for round in 0..POLISHES {
            trail.push(best.point.clone());
            let moves = self.moves(step, round);
            let try_move = |change: &Vec<(usize, f64)>| {
                let mut point = best.point.clone();
                change.iter().for_each(|&(axis, by)| {
                    point[axis] = (point[axis] + by).clamp(0.0, self.axes[axis].end())
                });
                match () {
                    _ if point == best.point => None,
                    _ if self.is_whole(change[0].0) => self.settle(&point, 1e-10),
                    _ => Some(Candidate {
                        trial: (self.f)(&point)?,
                        point,
                    }),
                }
            };
            let found: Vec<Candidate> = moves.par_iter().filter_map(try_move).collect();
            let before = self.rank(&best.trial);
            best = found
                .into_iter()
                .fold(best, |best, other| self.better(best, other));
            for earlier in [2, 8, 32]
                .into_iter()
                .filter_map(|rounds| trail.len().checked_sub(rounds))
            {
                best = self.follow(best, &trail[earlier]);
            }
            let after = self.rank(&best.trial);
            if (after.0, after.1) == (before.0, before.1)
                && before.2 - after.2 <= 1e-13 * before.2.abs()
            {
                step /= 4.0;
            }
            if step < 1e-12 {
                break;
            }
            // A new start also renews COBYLA's simplex, which can go flat in a long narrow valley.
            if round < 3 {
                best = self
                    .settle(&best.point, 1e-12)
                    .map_or(best.clone(), |settled| self.better(best, settled));
            }
        }
        best
    }

    /// Goes on along the way from an earlier point in ever longer strides, which follows a narrow valley.
    fn follow(&self, mut best: Candidate, earlier: &[f64]) -> Candidate {
        for _ in 0..30 {
            let onward = |(axis, x): (usize, &f64)| {
                if self.is_whole(axis) {
                    *x
                } else {
                    (2.0 * x - earlier[axis]).clamp(0.0, 1.0)
                }
            };
            let point: Vec<f64> = best.point.iter().enumerate().map(onward).collect();
            match (point != best.point).then(|| (self.f)(&point)).flatten() {
                Some(trial) if self.rank(&trial) < self.rank(&best.trial) => {
                    best = Candidate { point, trial }
                }
                _ => break,
            }
        }
        best
    }

    /// Changes of one or two coordinates. Grid moves are tried only while the step is at its first size.
    fn moves(&self, step: f64, round: usize) -> Vec<Vec<(usize, f64)>> {
        let is_mixed = self.axes.contains(&Axis::Continuous);
        let sizes = |axis: usize, alone: bool| -> Vec<f64> {
            let lengths: &[f64] = match (self.is_whole(axis), step == FIRST_STEP && round < 100) {
                (false, _) => &[step],
                (true, false) => &[],
                (true, true) if alone => &[1.0, 2.0, 3.0, 5.0, 8.0, 16.0, 64.0, 512.0],
                (true, true) if is_mixed => &[1.0],
                (true, true) => &[1.0, 2.0, 3.0, 4.0],
            };
            lengths
                .iter()
                .flat_map(|&length| [length, -length])
                .collect()
        };
        let mut moves = Vec::new();
        for first in 0..self.axes.len() {
            moves.extend(sizes(first, true).into_iter().map(|by| vec![(first, by)]));
            for second in (0..first).filter(|&second| self.is_whole(second) == self.is_whole(first))
            {
                for by in sizes(first, false) {
                    moves.extend(
                        sizes(second, false)
                            .into_iter()
                            .map(|other| vec![(first, by), (second, other)]),
                    );
                }
            }
        }
        moves
    }
}
