//! Turns a function into a [`Curve`] by adaptive sampling.
//!
//! The period is cut into cells at the known breaks. A cell has seven evenly spaced samples and becomes two cubics.
//! Its fourth differences estimate the error, and it is halved until they are small, which also finds unknown jumps.
//! Where a function is known to be smooth and its higher differences are small too, the seven samples give those between.

use std::convert::Infallible;
use std::f64::consts::TAU;

use super::Curve;

/// The usual error, as a share of the largest value.
const TOLERANCE: f64 = 1e-7;
/// How far inside a cell the function is read at a break, to get the value on that side.
const INSIDE: f64 = 1e-11;
/// The width at which halving stops, because the cell holds a jump.
const NARROWEST: f64 = 1e-12;
/// A cell halved this often holds a jump or a kink.
const SINGULAR_DEPTH: u32 = 7;
/// Halvings for one curve, which noise would otherwise never end.
const HALVINGS: usize = 200_000;
/// The swings in one period that the halvings resolve to the finest tolerance.
const EXACT_SWINGS: f64 = 800.0;
/// Above this many breaks, cells are so narrow that one cubic fits each.
const DENSE: usize = 20_000;

/// The weights of seven even samples in the polynomial through them, halfway between the first four, times 1024.
const HALFWAY: [[f64; 7]; 3] = [
    [231.0, 1386.0, -1155.0, 924.0, -495.0, 154.0, -21.0],
    [-21.0, 378.0, 945.0, -420.0, 189.0, -54.0, 7.0],
    [7.0, -70.0, 525.0, 700.0, -175.0, 42.0, -5.0],
];

/// The plan for sampling functions over one period.
#[derive(Debug, Clone)]
pub struct Sampler {
    period: f64,
    cells_per_turn: f64,
    tolerance: f64,
    is_analytic: bool,
    breaks: Vec<f64>,
    /// Further ends of cells, at which the function is smooth.
    seeds: Vec<f64>,
}

impl Sampler {
    /// Samples every half degree, and closer where the error would exceed the [`TOLERANCE`].
    pub fn new(period: f64) -> Self {
        Self {
            period,
            cells_per_turn: 120.0,
            tolerance: TOLERANCE,
            is_analytic: false,
            breaks: Vec::new(),
            seeds: Vec::new(),
        }
    }

    /// Starts from samples 2° apart, for a function with no narrow features but at its breaks.
    pub fn smooth(period: f64) -> Self {
        Self {
            cells_per_turn: 30.0,
            is_analytic: true,
            ..Self::new(period)
        }
    }

    /// Samples twice as closely and to 1e-10, for a function of which nothing is known.
    pub fn fine(period: f64) -> Self {
        Self {
            cells_per_turn: 240.0,
            tolerance: 1e-10,
            ..Self::new(period)
        }
    }

    /// Samples until the error is well within what a comparison allows.
    pub fn precise(self) -> Self {
        Self {
            tolerance: 2e-11,
            ..self
        }
    }

    /// Starts close enough to see a harmonic of this order.
    pub fn resolving(self, order: f64) -> Self {
        Self {
            cells_per_turn: self.cells_per_turn.max(2.0 * order),
            ..self
        }
    }

    /// Allows a function that swings this often the error that the [`HALVINGS`] can reach.
    pub fn swinging(self, swings: f64) -> Self {
        // The error of a cubic goes with the fourth power of its width.
        Self {
            tolerance: self.tolerance * libm::pow((swings / EXACT_SWINGS).max(1.0), 4.0),
            ..self
        }
    }

    /// Adds angles near which the function has narrow features.
    pub fn seeds(mut self, angles: impl IntoIterator<Item = f64>) -> Self {
        self.seeds.extend(angles);
        self
    }

    /// Adds angles at which the function may jump or kink.
    pub fn breaks(mut self, angles: impl IntoIterator<Item = f64>) -> Self {
        let period = self.period;
        self.breaks
            .extend(angles.into_iter().map(|angle| angle.rem_euclid(period)));
        self
    }

    /// Adds the breaks and the narrow features of curves that the function reads.
    pub fn reading<'a>(self, curves: impl IntoIterator<Item = &'a Curve>) -> Self {
        let period = self.period;
        curves.into_iter().fold(self, |sampler, curve| {
            sampler
                .breaks(curve.breaks(period))
                .seeds(curve.details(period))
        })
    }

    /// Fits one function. Values far below `floor` are noise and need no resolving.
    pub fn fit(&self, floor: f64, mut f: impl FnMut(f64) -> f64) -> Curve {
        let [curve] = self.fit_all([floor], |angle| [f(angle)]);
        curve
    }

    /// Fits several functions that are evaluated together.
    pub fn fit_all<const N: usize>(
        &self,
        floors: [f64; N],
        mut f: impl FnMut(f64) -> [f64; N],
    ) -> [Curve; N] {
        let Ok(curves) = self.try_fit(&floors, |angle, row| {
            row.copy_from_slice(&f(angle));
            Ok::<_, Infallible>(())
        });
        std::array::from_fn(|i| curves[i].clone())
    }

    /// Fits as many functions as there are floors, unless one fails.
    pub fn try_fit<E>(
        &self,
        floors: &[f64],
        f: impl FnMut(f64, &mut [f64]) -> Result<(), E>,
    ) -> Result<Vec<Curve>, E> {
        let width = floors.len();
        let edges = self.edges();
        let mut fit = Fit {
            f,
            tolerance: self.tolerance,
            is_analytic: self.is_analytic,
            spare: Vec::new(),
            scales: floors.to_vec(),
            halvings: 0,
            knots: Vec::with_capacity(2 * edges.len()),
            cubics: (0..width)
                .map(|_| Vec::with_capacity(2 * edges.len()))
                .collect(),
            depths: Vec::with_capacity(edges.len()),
        };
        let cells = || {
            edges.windows(2).map(|pair| Cell {
                start: pair[0],
                end: pair[1],
                depth: 0,
            })
        };
        if edges.iter().filter(|edge| edge.is_break).count() > DENSE {
            let mut rows = vec![0.0; 4 * width];
            for cell in cells() {
                for (i, row) in rows.chunks_mut(width).enumerate() {
                    (fit.f)(cell.node(2 * i), row)?;
                }
                fit.push_cubic(cell.start.angle, cell.width(), &rows);
            }
        } else {
            let size = 7 * width;
            let mut samples = vec![0.0; size * (edges.len() - 1)];
            for (index, cell) in cells().enumerate() {
                let first = index * size;
                let continues = !cell.start.is_break && index > 0;
                if continues {
                    samples.copy_within(first - width..first, first);
                }
                for (i, row) in samples[first..first + size]
                    .chunks_mut(width)
                    .enumerate()
                    .skip(usize::from(continues))
                {
                    (fit.f)(cell.node(i), row)?;
                }
            }
            for row in samples.chunks(width) {
                fit.scales
                    .iter_mut()
                    .zip(row)
                    .for_each(|(scale, value)| *scale = scale.max(value.abs()));
            }
            for (cell, rows) in cells().zip(samples.chunks(size)) {
                fit.refine(cell, rows)?;
            }
        }
        let known = edges[..edges.len() - 1]
            .iter()
            .filter(|edge| edge.is_break)
            .map(|edge| edge.angle);
        Ok(fit.finish(self.period, known.collect()))
    }

    /// The even grid, merged with the breaks.
    fn edges(&self) -> Vec<Edge> {
        let cells = (self.period / TAU * self.cells_per_turn).round().max(24.0) as usize;
        let mut all: Vec<Edge> = super::spaced(0.0, self.period, cells)
            .map(|angle| Edge {
                angle,
                is_break: false,
            })
            .collect();
        all.extend(self.breaks.iter().map(|&angle| Edge {
            angle,
            is_break: true,
        }));
        all.extend(self.seeds.iter().map(|&angle| Edge {
            angle,
            is_break: false,
        }));
        all.sort_by(|a, b| a.angle.total_cmp(&b.angle));
        all.dedup_by(|next, kept| {
            let is_same = next.angle - kept.angle < 10.0 * INSIDE;
            if is_same && next.is_break && !kept.is_break {
                *kept = *next;
            }
            is_same
        });
        let last = all.len() - 1;
        let is_break = all[0].is_break || all[last].is_break;
        (all[0], all[last]) = (
            Edge {
                angle: 0.0,
                is_break,
            },
            Edge {
                angle: self.period,
                is_break,
            },
        );
        all
    }
}

#[derive(Clone, Copy)]
struct Edge {
    angle: f64,
    is_break: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    start: Edge,
    end: Edge,
    depth: u32,
}

impl Cell {
    fn width(self) -> f64 {
        self.end.angle - self.start.angle
    }

    /// Where one of the seven samples is taken.
    fn node(self, index: usize) -> f64 {
        let inside = |edge: Edge| if edge.is_break { INSIDE } else { 0.0 };
        let even = self.start.angle + self.width() * index as f64 / 6.0;
        even.max(self.start.angle + inside(self.start))
            .min(self.end.angle - inside(self.end))
    }
}

fn fourth_differences(y: [f64; 7]) -> [f64; 3] {
    [0, 1, 2].map(|i| y[i] - 4.0 * y[i + 1] + 6.0 * y[i + 2] - 4.0 * y[i + 3] + y[i + 4])
}

/// Fills the row halfway between one of seven rows and the next.
fn interpolate(rows: &[f64], before: usize, row: &mut [f64]) {
    let (width, mut weights) = (row.len(), HALFWAY[before.min(5 - before)]);
    if before > 2 {
        weights.reverse();
    }
    for (column, value) in row.iter_mut().enumerate() {
        *value = (0..7)
            .map(|i| weights[i] * rows[i * width + column])
            .sum::<f64>()
            / 1024.0;
    }
}

struct Fit<F> {
    f: F,
    tolerance: f64,
    is_analytic: bool,
    /// Buffers for the rows of half cells.
    spare: Vec<Vec<f64>>,
    scales: Vec<f64>,
    halvings: usize,
    knots: Vec<f64>,
    cubics: Vec<Vec<[f64; 4]>>,
    /// The end and the depth of each finished cell.
    depths: Vec<(f64, u32)>,
}

impl<E, F: FnMut(f64, &mut [f64]) -> Result<(), E>> Fit<F> {
    fn refine(&mut self, cell: Cell, rows: &[f64]) -> Result<(), E> {
        let width = self.scales.len();
        if self.is_smooth(rows, cell.depth) {
            self.push_cubic(cell.start.angle, cell.width() / 2.0, &rows[..4 * width]);
            self.push_cubic(cell.node(3), cell.width() / 2.0, &rows[3 * width..]);
        } else if cell.width() < NARROWEST || (self.halvings > HALVINGS && cell.depth >= 2) {
            self.push_steps(cell, rows);
        } else {
            self.halvings += 1;
            let middle = Edge {
                angle: cell.start.angle + cell.width() / 2.0,
                is_break: false,
            };
            let depth = cell.depth + 1;
            let is_known = self.is_analytic && cell.depth < SINGULAR_DEPTH && self.is_sextic(rows);
            let mut half_rows = self.spare.pop().unwrap_or_default();
            half_rows.resize(rows.len(), 0.0);
            for (half, first) in [
                (
                    Cell {
                        end: middle,
                        depth,
                        ..cell
                    },
                    0,
                ),
                (
                    Cell {
                        start: middle,
                        depth,
                        ..cell
                    },
                    3,
                ),
            ] {
                for (i, row) in half_rows.chunks_mut(width).enumerate() {
                    if i % 2 == 0 {
                        row.copy_from_slice(&rows[(first + i / 2) * width..][..width]);
                    } else if is_known {
                        interpolate(rows, first + i / 2, row);
                    } else {
                        (self.f)(half.node(i), row)?;
                    }
                }
                self.refine(half, &half_rows)?;
            }
            self.spare.push(half_rows);
            return Ok(());
        }
        self.depths.push((cell.end.angle, cell.depth));
        Ok(())
    }

    /// Whether each function's seven samples pass a test, which also gets the error that is allowed.
    fn all(&self, rows: &[f64], test: impl Fn([f64; 7], f64) -> bool) -> bool {
        let width = self.scales.len();
        self.scales.iter().enumerate().all(|(column, scale)| {
            let y: [f64; 7] = std::array::from_fn(|i| rows[i * width + column]);
            test(y, self.tolerance * scale.max(y[3].abs()))
        })
    }

    fn is_smooth(&self, rows: &[f64], depth: u32) -> bool {
        // The error is a 24th of the difference where the function is smooth, but all of it at a kink.
        let factor = if depth < SINGULAR_DEPTH {
            24.0
        } else {
            (2.0 * TOLERANCE / self.tolerance).min(24.0)
        };
        // A NaN counts as smooth: halving cannot mend it, and the caller rejects the curve.
        self.all(rows, |y, allowed| {
            !fourth_differences(y)
                .iter()
                .any(|difference| difference.abs() > factor * allowed)
        })
    }

    /// Whether the polynomial through all seven samples is good enough. Its error is a sixtieth of the seventh
    /// difference, and each difference is at most about a third of the one before.
    fn is_sextic(&self, rows: &[f64]) -> bool {
        self.all(rows, |y, allowed| {
            let [a, b, c] = fourth_differences(y);
            let (fifth, sixth) = ((c - a).abs() / 2.0, (a - 2.0 * b + c).abs());
            // At a kink they grow instead.
            let dies_away = sixth <= (0.3 * super::peak([a, b, c])).max(allowed);
            dies_away && fifth <= 500.0 * allowed && sixth <= 100.0 * allowed
        })
    }

    /// Adds the cubic through four evenly spaced rows.
    fn push_cubic(&mut self, start: f64, span: f64, rows: &[f64]) {
        let width = self.scales.len();
        let per_step = 3.0 / span;
        self.knots.push(start);
        for (column, cubics) in self.cubics.iter_mut().enumerate() {
            let [a, b, c, d] = std::array::from_fn(|i| rows[i * width + column]);
            let (first, second, third) = (b - a, (c - b) - (b - a), (d - a) - 3.0 * (c - b));
            cubics.push([
                a,
                (first - second / 2.0 + third / 3.0) * per_step,
                (second - third) / 2.0 * per_step * per_step,
                third / 6.0 * per_step * per_step * per_step,
            ]);
        }
    }

    /// Adds a level piece for each sample of a cell that no cubic fits, so that nothing overshoots.
    fn push_steps(&mut self, cell: Cell, rows: &[f64]) {
        for (i, row) in rows.chunks(self.scales.len()).take(6).enumerate() {
            self.knots
                .push(cell.start.angle + cell.width() * i as f64 / 6.0);
            self.cubics
                .iter_mut()
                .zip(row)
                .for_each(|(cubics, &value)| cubics.push([value, 0.0, 0.0, 0.0]));
        }
    }

    fn finish(mut self, period: f64, mut breaks: Vec<f64>) -> Vec<Curve> {
        let depth = |i: Option<usize>| {
            i.and_then(|i| self.depths.get(i))
                .map_or(0, |&(_, depth)| depth)
        };
        for (i, &(end, here)) in self.depths.iter().enumerate() {
            if here >= SINGULAR_DEPTH
                && here > depth(i.checked_sub(1))
                && here >= depth(Some(i + 1))
            {
                breaks.push(end % period);
            }
        }
        breaks.sort_by(f64::total_cmp);
        self.knots.push(period);
        self.cubics
            .into_iter()
            .map(|cubics| Curve::new(self.knots.clone(), cubics, breaks.clone()))
            .collect()
    }
}
