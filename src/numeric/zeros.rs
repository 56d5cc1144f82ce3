//! Every root in a range of a function that may have gaps, jumps and poles.
//!
//! The range is sampled on a grid, and the edges of any gap in which the function has no value are
//! found by bisection. Between the gaps, two things can lead to a root:
//!
//! - A change of sign is narrowed down. It is a root if the function dies away there.
//! - A dip toward 0 is followed to its bottom, where it may touch 0, or cross it and come back.

use super::roots::{Sample, narrow, neighbours, summit};
use super::spaced;

/// If the end of a range is this many times its start, even steps pass over its small values.
const WIDE_RATIO: f64 = 50.0;
/// The steps of equal ratio that are then added start no lower than this share of the end, since
/// they cannot start at 0.
const SMALLEST_SHARE: f64 = 1e-9;
/// Points of the two grids that agree to this share are one point.
const SAME_POINT: f64 = 1e-9;
/// Roots that agree to this share of their size are one root. It is wide, since a root at which the
/// function only touches 0 is known to half the digits. Two estimates of a root at x = 0 have no
/// size to go by, and stay two.
const SAME_ROOT: f64 = 1e-7;

/// Halvings that find the edge of a gap, to nearly all the digits of a step of the grid.
const EDGE_HALVINGS: usize = 48;
/// Steps of golden section that find the bottom of a dip, to about 13 digits of its width.
const DIP_STEPS: usize = 64;
/// A dip shallower than this share of its value is only rounding on a level stretch.
const SHALLOWEST_DIP: f64 = 1e-12;

/// To tell a root from a jump or a pole, the function is also read a little aside from its change
/// of sign: this share of the way to the farther of the two samples around it.
const STEP_ASIDE: f64 = 0.01;
/// At a root, the difference has fallen below this share of the one aside. At a jump the two are
/// alike, and at a pole it has grown.
const DIED_AWAY: f64 = 1e-6;
/// An equation holds if its sides agree to this share.
const SIDES_AGREE: f64 = 1e-9;
/// The sides of `x^2 == 0` vanish together, and so never agree to a share. Such a dip touches 0 if
/// its bottom is below this share of its flanks, which are the samples on either side.
const ROUNDING_OF_FLANKS: f64 = 1e-14;
/// Only a dip has flanks, and a change of sign does not.
const NO_FLANKS: f64 = 0.0;

/// The difference of an equation's sides.
#[derive(Debug, Clone, Copy)]
pub struct Residual {
    pub difference: f64,
    /// The larger side, which says what difference is negligible.
    pub size: f64,
}

#[derive(Debug, Default)]
pub struct Zeros {
    /// Rising.
    pub roots: Vec<f64>,
    /// Where the difference is smallest, unless the function is defined nowhere.
    pub closest: Option<f64>,
    /// Whether the sign changes at a jump or a pole.
    pub crosses_break: bool,
}

/// The roots from `low` to `high`, sought from a grid of `intervals` steps. The function gives
/// `None` where it has no value.
pub fn search(
    function: impl FnMut(f64) -> Option<Residual>,
    low: f64,
    high: f64,
    intervals: usize,
) -> Zeros {
    let mut finder = RootFinder {
        function,
        zeros: Zeros::default(),
        least_difference: f64::INFINITY,
    };
    for run in finder.runs_between_gaps(&grid(low, high, intervals)) {
        finder.look_along(&run);
    }

    let mut zeros = finder.zeros;
    let is_same_root = |a: f64, b: f64| (a - b).abs() <= SAME_ROOT * a.abs().max(b.abs());
    zeros.roots.sort_by(f64::total_cmp);
    zeros.roots.dedup_by(|a, b| is_same_root(*a, *b));
    zeros
}

/// Even steps, and over several decades also a quarter as many steps of equal ratio.
fn grid(low: f64, high: f64, intervals: usize) -> Vec<f64> {
    let mut grid: Vec<f64> = spaced(low, high, intervals).collect();
    if low >= 0.0 && high > WIDE_RATIO * low {
        let start = low.max(SMALLEST_SHARE * high);
        let logarithms = spaced(libm::log(start), libm::log(high), intervals / 4);
        grid.extend(logarithms.map(libm::exp).filter(|&x| x > low && x < high));

        grid.sort_by(f64::total_cmp);
        grid.dedup_by(|a, b| (*a - *b).abs() <= SAME_POINT * a.abs());
    }
    grid
}

/// Whether a sample is nearer to 0 than its neighbours, which have its sign.
fn is_dip(before: Sample, here: Sample, after: Sample) -> bool {
    let rise_to = |neighbour: Sample| neighbour.y * here.y.signum() - here.y.abs();
    let (left, right) = (rise_to(before), rise_to(after));
    left >= 0.0 && right >= 0.0 && left + right > SHALLOWEST_DIP * here.y.abs()
}

struct RootFinder<F> {
    function: F,
    zeros: Zeros,
    /// The size of the difference at `zeros.closest`.
    least_difference: f64,
}

impl<F: FnMut(f64) -> Option<Residual>> RootFinder<F> {
    /// The difference at `x`, unless that lies in a gap. The closest approach to 0 is noted.
    fn sample(&mut self, x: f64) -> Option<Sample> {
        let y = (self.function)(x)?.difference;
        if y.abs() < self.least_difference {
            self.least_difference = y.abs();
            self.zeros.closest = Some(x);
        }
        y.is_finite().then_some(Sample { x, y })
    }

    /// The samples of the grid, in runs that each reach from one gap to the next.
    fn runs_between_gaps(&mut self, grid: &[f64]) -> Vec<Vec<Sample>> {
        let samples: Vec<Option<Sample>> = grid.iter().map(|&x| self.sample(x)).collect();

        let mut runs = Vec::new();
        let mut run = Vec::from_iter(samples[0]);
        for index in 1..grid.len() {
            match (samples[index - 1], samples[index]) {
                (Some(last), None) => {
                    run.extend(self.edge_of_gap(last, grid[index]));
                    runs.push(std::mem::take(&mut run));
                }
                (None, Some(first)) => {
                    run.extend(self.edge_of_gap(first, grid[index - 1]));
                    run.push(first);
                }
                (Some(_), Some(next)) => run.push(next),
                (None, None) => {}
            }
        }
        runs.push(run);
        runs
    }

    /// The last point toward `in_gap` at which the function has a value, unless that is `start`.
    fn edge_of_gap(&mut self, start: Sample, mut in_gap: f64) -> Option<Sample> {
        let mut edge = start;
        for _ in 0..EDGE_HALVINGS {
            let middle = edge.x.midpoint(in_gap);
            match self.sample(middle) {
                Some(sample) => edge = sample,
                None => in_gap = middle,
            }
        }
        (edge != start).then_some(edge)
    }

    /// Finds the roots along samples that have no gap between them.
    fn look_along(&mut self, run: &[Sample]) {
        for (index, &here) in run.iter().enumerate() {
            let (before, after) = neighbours(index, run.len());
            let (before, after) = (run[before], run[after]);
            let changes_sign = here.y.min(after.y) < 0.0 && here.y.max(after.y) > 0.0;

            if here.y == 0.0 {
                self.zeros.roots.push(here.x);
            } else if changes_sign {
                self.look_into_sign_change(here, after);
            } else if is_dip(before, here, after) {
                self.look_into_dip(before, here, after);
            }
        }
    }

    fn look_into_sign_change(&mut self, a: Sample, b: Sample) {
        match self.root_between(a, b) {
            Some(root) => self.zeros.roots.push(root),
            None => self.zeros.crosses_break = true,
        }
    }

    /// The root between samples of opposite sign, unless a gap, a jump or a pole changes the sign.
    fn root_between(&mut self, a: Sample, b: Sample) -> Option<f64> {
        let difference = |x| self.sample(x).map(|sample| sample.y).ok_or(());
        let (left, right) = narrow(difference, a, b).ok()?;
        let best = if left.y.abs() <= right.y.abs() {
            left
        } else {
            right
        };

        let is_a_farther = (best.x - a.x).abs() > (best.x - b.x).abs();
        let far_end = if is_a_farther { a } else { b };
        let aside = self.sample(best.x + STEP_ASIDE * (far_end.x - best.x));
        let difference_aside = aside.map_or(0.0, |sample| sample.y.abs());

        let dies_away = best.y.abs() <= DIED_AWAY * difference_aside;
        (dies_away || self.is_negligible(best, NO_FLANKS)).then_some(best.x)
    }

    /// Follows a dip to its bottom, which is one root if it touches 0. If it lies beyond 0, the
    /// sign changes on each side of it.
    fn look_into_dip(&mut self, before: Sample, here: Sample, after: Sample) {
        // `summit` seeks a peak, so a dip from above 0 is flipped. Flipping again undoes that.
        let flipped = |y: f64| if here.y > 0.0 { -y } else { y };
        let height = |x| match self.sample(x) {
            Some(sample) => flipped(sample.y),
            None => f64::NEG_INFINITY,
        };
        let peak = summit(height, before.x, after.x, DIP_STEPS);
        let crosses_zero = peak.y > 0.0;

        let bottom = if peak.y > flipped(here.y) {
            Sample {
                x: peak.x,
                y: flipped(peak.y),
            }
        } else {
            here
        };

        let flanks = before.y.abs().max(after.y.abs());
        if self.is_negligible(bottom, flanks) {
            self.zeros.roots.push(bottom.x);
        } else if crosses_zero {
            self.look_into_sign_change(before, bottom);
            self.look_into_sign_change(bottom, after);
        }
    }

    /// Whether a difference counts as 0, beside the sides of the equation or the flanks of its dip.
    fn is_negligible(&mut self, sample: Sample, flanks: f64) -> bool {
        let Some(residual) = (self.function)(sample.x) else {
            return false;
        };
        sample.y.abs() <= (SIDES_AGREE * residual.size).max(ROUNDING_OF_FLANKS * flanks)
    }
}
