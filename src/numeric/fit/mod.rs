//! Turns a function into a [`Curve`] by adaptive sampling.
//!
//! 1. The period is cut into even cells, and again at the known breaks ([`cell`]).
//! 2. A cell has seven evenly spaced samples and becomes two cubics, each through four of them.
//!    Their fourth differences estimate the error ([`samples`]).
//! 3. A cell is halved until that error is small ([`fitter`]). This also closes in on jumps and
//!    kinks that were not announced, and they become breaks of the curve.
//!
//! Where a function is known to be smooth and its higher differences are small too, the seven
//! samples give those between them, and halving costs no further calls.

mod cell;
mod fitter;
mod samples;

use std::convert::Infallible;
use std::f64::consts::TAU;

use super::{Curve, spaced};
use cell::{Edge, merged_edges};
use fitter::{Accuracy, Fitter, USUAL_TOLERANCE};

/// A cell has six steps, so these counts of cells give samples 2°, ½° and ¼° apart.
const FEW_CELLS_PER_TURN: f64 = 30.0;
const USUAL_CELLS_PER_TURN: f64 = 120.0;
const MANY_CELLS_PER_TURN: f64 = 240.0;
/// A period that is only a small part of a turn still gets this many cells.
const FEWEST_CELLS: f64 = 24.0;
/// Twelve samples for each swing of a harmonic, so that none hides between them.
const CELLS_PER_SWING: f64 = 2.0;

/// The error of [`Sampler::fine`], as a share of the largest value.
const FINE_TOLERANCE: f64 = 1e-10;
/// The error of [`Sampler::precise`], which is well within what a comparison allows.
const PRECISE_TOLERANCE: f64 = 2e-11;
/// Up to this many swings in a period, the halvings suffice for the finest tolerance.
const EXACT_SWINGS: f64 = 800.0;

/// The plan for sampling functions over one period.
#[derive(Debug, Clone)]
pub struct Sampler {
    period: f64,
    cells_per_turn: f64,
    accuracy: Accuracy,
    breaks: Vec<f64>,
    /// Further ends of cells, at which the function is smooth.
    seeds: Vec<f64>,
}

impl Sampler {
    /// Samples every half degree, and closer where the error would exceed the usual tolerance.
    pub fn new(period: f64) -> Self {
        Self {
            period,
            cells_per_turn: USUAL_CELLS_PER_TURN,
            accuracy: Accuracy {
                tolerance: USUAL_TOLERANCE,
                may_interpolate: false,
            },
            breaks: Vec::new(),
            seeds: Vec::new(),
        }
    }

    /// Starts from samples 2° apart, for a function with no narrow features but at its breaks.
    pub fn smooth(period: f64) -> Self {
        let mut sampler = Self::new(period);
        sampler.cells_per_turn = FEW_CELLS_PER_TURN;
        sampler.accuracy.may_interpolate = true;
        sampler
    }

    /// Samples twice as closely and to a finer tolerance, for a function of which nothing is known.
    pub fn fine(period: f64) -> Self {
        let mut sampler = Self::new(period);
        sampler.cells_per_turn = MANY_CELLS_PER_TURN;
        sampler.accuracy.tolerance = FINE_TOLERANCE;
        sampler
    }

    /// Samples until the error is well within what a comparison allows.
    pub fn precise(mut self) -> Self {
        self.accuracy.tolerance = PRECISE_TOLERANCE;
        self
    }

    /// Starts close enough to see a harmonic of this order.
    pub fn resolving(mut self, order: f64) -> Self {
        self.cells_per_turn = self.cells_per_turn.max(CELLS_PER_SWING * order);
        self
    }

    /// Loosens the tolerance for a function that swings so often in a period that the fit would run
    /// out of halvings.
    pub fn swinging(mut self, swings: f64) -> Self {
        // The error of a cubic goes with the fourth power of its width.
        let widening = (swings / EXACT_SWINGS).max(1.0);
        self.accuracy.tolerance *= libm::pow(widening, 4.0);
        self
    }

    /// Adds angles near which the function has narrow features.
    pub fn seeds(mut self, angles: impl IntoIterator<Item = f64>) -> Self {
        self.seeds.extend(angles);
        self
    }

    /// Adds angles at which the function may jump or kink.
    pub fn breaks(mut self, angles: impl IntoIterator<Item = f64>) -> Self {
        let within_period = |angle: f64| angle.rem_euclid(self.period);
        self.breaks.extend(angles.into_iter().map(within_period));
        self
    }

    /// Adds the breaks and the narrow features of curves that the function reads.
    pub fn reading<'a>(mut self, curves: impl IntoIterator<Item = &'a Curve>) -> Self {
        let period = self.period;
        for curve in curves {
            self = self.breaks(curve.breaks(period));
            self = self.seeds(curve.narrow_places(period));
        }
        self
    }

    /// Fits one function. Values far below `floor` are noise and need no resolving.
    pub fn fit(&self, floor: f64, mut function: impl FnMut(f64) -> f64) -> Curve {
        let [curve] = self.fit_all([floor], |angle| [function(angle)]);
        curve
    }

    /// Fits several functions that are evaluated together.
    pub fn fit_all<const N: usize>(
        &self,
        floors: [f64; N],
        mut functions: impl FnMut(f64) -> [f64; N],
    ) -> [Curve; N] {
        let Ok(curves) = self.try_fit(&floors, |angle, row| {
            row.copy_from_slice(&functions(angle));
            Ok::<_, Infallible>(())
        });
        std::array::from_fn(|index| curves[index].clone())
    }

    /// Fits as many functions as there are floors, unless one fails. `fill_row` writes their values
    /// at an angle.
    pub fn try_fit<E>(
        &self,
        floors: &[f64],
        fill_row: impl FnMut(f64, &mut [f64]) -> Result<(), E>,
    ) -> Result<Vec<Curve>, E> {
        let edges = self.edges();
        Fitter::new(fill_row, floors, self.accuracy, edges.len()).fit(&edges)
    }

    /// The ends of the first cells: the even grid, the breaks and the seeds.
    fn edges(&self) -> Vec<Edge> {
        let turns = self.period / TAU;
        let cells = (turns * self.cells_per_turn).round().max(FEWEST_CELLS) as usize;

        let grid = spaced(0.0, self.period, cells).map(Edge::smooth);
        let breaks = self.breaks.iter().copied().map(Edge::at_break);
        let seeds = self.seeds.iter().copied().map(Edge::smooth);
        merged_edges(grid.chain(breaks).chain(seeds).collect(), self.period)
    }
}
