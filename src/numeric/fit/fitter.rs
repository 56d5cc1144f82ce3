//! Halves cells until cubics fit them, and gathers those into curves.
//!
//! Several functions are fitted at once. Their samples lie in flat buffers of *rows*: one row for
//! each angle, with one column for each function.

use std::array;

use super::cell::{Cell, Edge};
use super::samples::{MIDDLE, SAMPLES, STEPS, Samples, cubic_through};
use crate::numeric::Curve;
use crate::numeric::polynomial::Cubic;

/// The usual error, as a share of the largest value.
pub const USUAL_TOLERANCE: f64 = 1e-7;
/// Where a function is smooth, its fourth difference is this many times the error of the cubic.
const DIFFERENCE_PER_ERROR: f64 = 24.0;
/// At a kink the error is as large as the fourth difference, so that may be no more than this.
const DIFFERENCE_AT_A_KINK: f64 = 2.0 * USUAL_TOLERANCE;

/// A cell halved this often holds a jump or a kink.
const SINGULAR_DEPTH: u32 = 7;
/// The width at which halving stops, because the cell holds a jump.
const NARROWEST: f64 = 1e-12;
/// Halvings for one curve, which noise would otherwise never end.
const MOST_HALVINGS: usize = 200_000;
/// Once those are spent, the cells that remain are still halved to this depth.
const ASSURED_DEPTH: u32 = 2;
/// Above this many breaks, cells are so narrow that one cubic fits each.
const DENSE_BREAKS: usize = 20_000;

#[derive(Debug, Clone, Copy)]
pub struct Accuracy {
    /// The error that is allowed, as a share of the largest value.
    pub tolerance: f64,
    /// Whether the function is known to be so smooth that samples may be interpolated.
    pub may_interpolate: bool,
}

/// A cell that needs no more halving.
struct Finished {
    end: f64,
    depth: u32,
}

pub struct Fitter<F> {
    /// Writes the value of each function at an angle.
    fill_row: F,
    accuracy: Accuracy,
    /// The size of each function, of which the tolerance is a share.
    scales: Vec<f64>,
    halvings: usize,
    /// Buffers for the rows of half cells, kept so that halving seldom allocates.
    spare_buffers: Vec<Vec<f64>>,

    /// The starts of the pieces so far, which all the curves share.
    knots: Vec<f64>,
    /// The pieces so far of each function.
    cubics: Vec<Vec<Cubic>>,
    finished: Vec<Finished>,
}

impl<E, F: FnMut(f64, &mut [f64]) -> Result<(), E>> Fitter<F> {
    /// `floors` holds the least size of each function. There is room at first for `cells` cells.
    pub fn new(fill_row: F, floors: &[f64], accuracy: Accuracy, cells: usize) -> Self {
        let pieces = 2 * cells;
        Self {
            fill_row,
            accuracy,
            scales: floors.to_vec(),
            halvings: 0,
            spare_buffers: Vec::new(),
            knots: Vec::with_capacity(pieces),
            cubics: floors.iter().map(|_| Vec::with_capacity(pieces)).collect(),
            finished: Vec::with_capacity(cells),
        }
    }

    /// The curve of each function. The edges rise from 0 to the period.
    pub fn fit(mut self, edges: &[Edge]) -> Result<Vec<Curve>, E> {
        let break_count = edges.iter().filter(|edge| edge.is_break).count();
        if break_count > DENSE_BREAKS {
            self.fit_one_cubic_each(edges)?;
        } else {
            self.fit_by_halving(edges)?;
        }
        Ok(self.into_curves(edges))
    }

    fn columns(&self) -> usize {
        self.scales.len()
    }

    fn fit_one_cubic_each(&mut self, edges: &[Edge]) -> Result<(), E> {
        let columns = self.columns();
        let mut rows = vec![0.0; 4 * columns];
        for cell in Cell::between(edges) {
            // Every other one of the seven samples makes the four that a cubic needs.
            for (index, row) in rows.chunks_mut(columns).enumerate() {
                (self.fill_row)(cell.sample_angle(2 * index), row)?;
            }
            self.push_cubic(cell.start.angle, cell.width(), &rows);
        }
        Ok(())
    }

    fn fit_by_halving(&mut self, edges: &[Edge]) -> Result<(), E> {
        // The tolerance follows the largest value, so all cells are sampled before any is judged.
        let rows = self.sample_cells(edges)?;
        for row in rows.chunks(self.columns()) {
            for (scale, value) in self.scales.iter_mut().zip(row) {
                *scale = scale.max(value.abs());
            }
        }

        let rows_by_cell = rows.chunks(SAMPLES * self.columns());
        for (cell, cell_rows) in Cell::between(edges).zip(rows_by_cell) {
            self.refine(cell, cell_rows)?;
        }
        Ok(())
    }

    /// The seven rows of each cell in turn.
    fn sample_cells(&mut self, edges: &[Edge]) -> Result<Vec<f64>, E> {
        let columns = self.columns();
        let mut rows = vec![0.0; (edges.len() - 1) * SAMPLES * columns];
        let mut filled = 0;
        for cell in Cell::between(edges) {
            // Unless a break parts them, a cell starts with the last row of the one before.
            let shares_first_row = filled > 0 && !cell.start.is_break;
            for index in 0..SAMPLES {
                if index == 0 && shares_first_row {
                    rows.copy_within(filled - columns..filled, filled);
                } else {
                    (self.fill_row)(cell.sample_angle(index), &mut rows[filled..][..columns])?;
                }
                filled += columns;
            }
        }
        Ok(rows)
    }

    /// Adds the pieces of a cell, given its seven rows.
    fn refine(&mut self, cell: Cell, rows: &[f64]) -> Result<(), E> {
        let is_out_of_halvings = self.halvings > MOST_HALVINGS && cell.depth >= ASSURED_DEPTH;
        if self.cubics_fit(cell, rows) {
            let half_width = cell.width() / 2.0;
            let later_rows = &rows[MIDDLE * self.columns()..];
            self.push_cubic(cell.start.angle, half_width, rows);
            self.push_cubic(cell.sample_angle(MIDDLE), half_width, later_rows);
        } else if cell.width() < NARROWEST || is_out_of_halvings {
            self.push_steps(cell, rows);
        } else {
            return self.refine_halves(cell, rows);
        }

        self.finished.push(Finished {
            end: cell.end.angle,
            depth: cell.depth,
        });
        Ok(())
    }

    fn refine_halves(&mut self, cell: Cell, rows: &[f64]) -> Result<(), E> {
        self.halvings += 1;
        let columns = self.columns();
        let can_interpolate = self.accuracy.may_interpolate
            && cell.depth < SINGULAR_DEPTH
            && self.holds_for_each_function(rows, Samples::are_nearly_sextic);

        let mut half_rows = self.spare_buffers.pop().unwrap_or_default();
        half_rows.resize(rows.len(), 0.0);
        for (half, first_step) in cell.halves().into_iter().zip([0, MIDDLE]) {
            // The even samples of a half are the cell's own. The odd ones lie halfway between.
            for (index, row) in half_rows.chunks_mut(columns).enumerate() {
                let step = first_step + index / 2;
                if index.is_multiple_of(2) {
                    row.copy_from_slice(&rows[step * columns..][..columns]);
                } else if can_interpolate {
                    for (column, value) in row.iter_mut().enumerate() {
                        *value = Samples(self.column(rows, column)).halfway_along(step);
                    }
                } else {
                    (self.fill_row)(half.sample_angle(index), row)?;
                }
            }
            self.refine(half, &half_rows)?;
        }
        self.spare_buffers.push(half_rows);
        Ok(())
    }

    /// The values of one function in the first `N` rows.
    fn column<const N: usize>(&self, rows: &[f64], column: usize) -> [f64; N] {
        array::from_fn(|row| rows[row * self.columns() + column])
    }

    /// Whether each function's samples pass a test, which also gets the error that is allowed.
    fn holds_for_each_function(&self, rows: &[f64], test: impl Fn(Samples, f64) -> bool) -> bool {
        self.scales.iter().enumerate().all(|(column, scale)| {
            // Halving may come upon a peak that is higher than all the first samples.
            let samples = Samples(self.column(rows, column));
            let size = scale.max(samples.middle().abs());
            test(samples, self.accuracy.tolerance * size)
        })
    }

    /// Whether two cubics are close enough to each function in a cell.
    fn cubics_fit(&self, cell: Cell, rows: &[f64]) -> bool {
        let difference_per_error = if cell.depth < SINGULAR_DEPTH {
            DIFFERENCE_PER_ERROR
        } else {
            (DIFFERENCE_AT_A_KINK / self.accuracy.tolerance).min(DIFFERENCE_PER_ERROR)
        };
        self.holds_for_each_function(rows, |samples, allowed_error| {
            samples.are_nearly_cubic(difference_per_error * allowed_error)
        })
    }

    /// Adds to each curve the cubic through the first four rows, which are spread over `width`.
    fn push_cubic(&mut self, start: f64, width: f64, rows: &[f64]) {
        let steps_per_radian = 3.0 / width;
        self.knots.push(start);
        for column in 0..self.columns() {
            let cubic = cubic_through(self.column(rows, column), steps_per_radian);
            self.cubics[column].push(cubic);
        }
    }

    /// Adds a level piece for each step of a cell that no cubic fits, so that nothing overshoots.
    fn push_steps(&mut self, cell: Cell, rows: &[f64]) {
        for (step, row) in rows.chunks(self.columns()).take(STEPS).enumerate() {
            self.knots.push(cell.after_steps(step));
            for (cubics, &value) in self.cubics.iter_mut().zip(row) {
                cubics.push([value, 0.0, 0.0, 0.0]);
            }
        }
    }

    /// The jumps and kinks that halving has closed in on: where the cells are deepest.
    fn discovered_breaks(&self) -> Vec<f64> {
        let mut breaks = Vec::new();
        let mut depth_before = 0;
        for (index, cell) in self.finished.iter().enumerate() {
            let depth_after = self.finished.get(index + 1).map_or(0, |next| next.depth);
            let is_deepest = cell.depth > depth_before && cell.depth >= depth_after;
            if is_deepest && cell.depth >= SINGULAR_DEPTH {
                breaks.push(cell.end);
            }
            depth_before = cell.depth;
        }
        breaks
    }

    fn into_curves(mut self, edges: &[Edge]) -> Vec<Curve> {
        let last = edges.len() - 1;
        let period = edges[last].angle;
        self.knots.push(period);

        // A break at the end of the period counts at its start.
        let known = edges[..last].iter().filter(|edge| edge.is_break);
        let mut breaks: Vec<f64> = known.map(|edge| edge.angle).collect();
        breaks.extend(self.discovered_breaks().iter().map(|angle| angle % period));
        breaks.sort_by(f64::total_cmp);

        let curve = |cubics| Curve::new(self.knots.clone(), cubics, breaks.clone());
        self.cubics.into_iter().map(curve).collect()
    }
}
