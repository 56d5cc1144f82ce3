//! Every root in a range of a function that may have gaps, jumps and poles.

use super::roots::{Sample, narrow, summit};
use super::spaced;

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

/// Scans the range, narrows each change of sign, and looks into each dip for roots that touch or lie close together.
pub fn search(
    f: impl FnMut(f64) -> Option<Residual>,
    low: f64,
    high: f64,
    intervals: usize,
) -> Zeros {
    let mut search = Search {
        f,
        zeros: Zeros::default(),
        least: f64::INFINITY,
    };
    let points = search.scan(low, high, intervals);
    for run in points.split(Option::is_none) {
        let run: Vec<Sample> = run.iter().flatten().copied().collect();
        for (i, &here) in run.iter().enumerate() {
            let (before, after) = (run[i.saturating_sub(1)], run[(i + 1).min(run.len() - 1)]);
            if here.y == 0.0 {
                search.zeros.roots.push(here.x);
            } else if here.y * after.y.signum() < 0.0 && after.y != 0.0 {
                search.bracket(here, after);
            } else if is_dip(before, here, after) {
                search.dip(before, here, after);
            }
        }
    }
    let mut zeros = search.zeros;
    zeros.roots.sort_by(f64::total_cmp);
    zeros
        .roots
        .dedup_by(|a, b| (*a - *b).abs() <= 1e-7 * a.abs().max(b.abs()));
    zeros
}

fn is_dip(before: Sample, here: Sample, after: Sample) -> bool {
    let rise = |other: Sample| other.y * here.y.signum() - here.y.abs();
    rise(before) >= 0.0 && rise(after) >= 0.0 && rise(before) + rise(after) > 1e-12 * here.y.abs()
}

struct Search<F> {
    f: F,
    zeros: Zeros,
    least: f64,
}

impl<F: FnMut(f64) -> Option<Residual>> Search<F> {
    fn sample(&mut self, x: f64) -> Option<Sample> {
        let y = (self.f)(x)?.difference;
        if y.abs() < self.least {
            (self.least, self.zeros.closest) = (y.abs(), Some(x));
        }
        y.is_finite().then_some(Sample { x, y })
    }

    /// Samples in rising order, with `None` for each gap, and a sample at each edge of a gap.
    fn scan(&mut self, low: f64, high: f64, intervals: usize) -> Vec<Option<Sample>> {
        let mut grid: Vec<f64> = spaced(low, high, intervals).collect();
        // In a range over several decades, even steps would pass over the small ones.
        if low >= 0.0 && high > 50.0 * low {
            let start = libm::log(low.max(1e-9 * high));
            grid.extend(
                spaced(start, libm::log(high), intervals / 4)
                    .map(libm::exp)
                    .filter(|&x| x > low && x < high),
            );
            grid.sort_by(f64::total_cmp);
            grid.dedup_by(|a, b| (*a - *b).abs() <= 1e-9 * a.abs());
        }
        let samples: Vec<_> = grid.iter().map(|&x| self.sample(x)).collect();
        let mut points = vec![samples[0]];
        for i in 1..grid.len() {
            match (samples[i - 1], samples[i]) {
                (Some(inside), None) => points.extend(self.edge(inside, grid[i]).map(Some)),
                (None, Some(inside)) => points.extend(self.edge(inside, grid[i - 1]).map(Some)),
                _ => {}
            }
            points.push(samples[i]);
        }
        points
    }

    /// The last point toward `outside` at which the function is defined.
    fn edge(&mut self, start: Sample, mut outside: f64) -> Option<Sample> {
        let mut inside = start;
        for _ in 0..48 {
            let middle = inside.x.midpoint(outside);
            match self.sample(middle) {
                Some(sample) => inside = sample,
                None => outside = middle,
            }
        }
        (inside != start).then_some(inside)
    }

    fn bracket(&mut self, a: Sample, b: Sample) {
        let Ok((left, right)) = narrow(|x| self.sample(x).map(|sample| sample.y).ok_or(()), a, b)
        else {
            self.zeros.crosses_break = true;
            return;
        };
        let best = if left.y.abs() <= right.y.abs() {
            left
        } else {
            right
        };
        // At a root the difference dies away. At a jump it stays, and at a pole it grows.
        let far_end = if (best.x - a.x).abs() > (best.x - b.x).abs() {
            a
        } else {
            b
        };
        let aside = self
            .sample(best.x + 0.01 * (far_end.x - best.x))
            .map_or(0.0, |sample| sample.y.abs());
        if best.y.abs() <= 1e-6 * aside || self.is_negligible(best, 0.0) {
            self.zeros.roots.push(best.x);
        } else {
            self.zeros.crosses_break = true;
        }
    }

    fn is_negligible(&mut self, at: Sample, rise: f64) -> bool {
        (self.f)(at.x)
            .is_some_and(|residual| at.y.abs() <= (1e-9 * residual.size).max(1e-14 * rise))
    }

    fn dip(&mut self, before: Sample, here: Sample, after: Sample) {
        let sign = here.y.signum();
        let depth = |x| {
            self.sample(x)
                .map_or(f64::NEG_INFINITY, |sample| -sign * sample.y)
        };
        let lowest = summit(depth, before.x, after.x, 64);
        let lowest = Sample {
            x: lowest.x,
            y: -sign * lowest.y,
        };
        let lowest = if sign * lowest.y < sign * here.y {
            lowest
        } else {
            here
        };
        if self.is_negligible(lowest, before.y.abs().max(after.y.abs())) {
            self.zeros.roots.push(lowest.x);
        } else if sign * lowest.y < 0.0 {
            self.bracket(before, lowest);
            self.bracket(lowest, after);
        }
    }
}
