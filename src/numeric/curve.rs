//! A periodic function of the shaft angle.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::scan::{PIECES, WIDE};
use super::{GAUSS, denoised, polynomial};
use crate::limits;

/// Angles closer than this are the same angle, so a table is read on the right side of a jump.
const SAME_ANGLE: f64 = 1e-13;

/// A periodic function made of cubic pieces, which may jump where they meet. It is cheap to clone.
///
/// Tables, formulas and machine outputs all take this form, so integrals and extremes are exact and written once.
#[derive(Debug, Clone)]
pub struct Curve(Arc<Pieces>);

#[derive(Debug)]
struct Pieces {
    /// The ends of the pieces, rising from 0 to the period.
    knots: Vec<f64>,
    /// Each piece, in powers of the angle from its start.
    cubics: Vec<[f64; 4]>,
    /// The angles at which it may jump or kink, rising.
    breaks: Vec<f64>,
}

/// One piece of a curve.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub start: f64,
    pub width: f64,
    pub cubic: [f64; 4],
}

/// A largest or smallest value, and where it occurs first.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extreme {
    pub angle: f64,
    pub value: f64,
}

impl Curve {
    pub(super) fn new(knots: Vec<f64>, cubics: Vec<[f64; 4]>, breaks: Vec<f64>) -> Self {
        debug_assert_eq!(knots.len(), cubics.len() + 1);
        Self(Arc::new(Pieces {
            knots,
            cubics,
            breaks,
        }))
    }

    pub fn constant(value: f64, period: f64) -> Self {
        Self::new(vec![0.0, period], vec![[value, 0.0, 0.0, 0.0]], Vec::new())
    }

    pub fn period(&self) -> f64 {
        self.0.knots[self.0.cubics.len()]
    }

    /// Whether the two are clones of one curve.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The value, if it is the same at every angle.
    pub fn as_constant(&self) -> Option<f64> {
        let value = self.0.cubics[0][0];
        self.0
            .cubics
            .iter()
            .all(|cubic| *cubic == [value, 0.0, 0.0, 0.0])
            .then_some(value)
    }

    pub fn is_finite(&self) -> bool {
        self.0
            .cubics
            .as_flattened()
            .iter()
            .all(|coefficient| coefficient.is_finite())
    }

    pub fn pieces(&self) -> impl Iterator<Item = Piece> + Clone {
        let Pieces { knots, cubics, .. } = &*self.0;
        knots.windows(2).zip(cubics).map(|(ends, &cubic)| Piece {
            start: ends[0],
            width: ends[1] - ends[0],
            cubic,
        })
    }

    /// The pieces over a stretch that holds whole periods.
    pub fn pieces_over(&self, stretch: f64) -> impl Iterator<Item = Piece> {
        let period = if self.as_constant().is_some() {
            stretch
        } else {
            self.period()
        };
        let is_stretched = period != self.period();
        let cycles = (stretch / period).round().max(1.0) as usize;
        (0..cycles).flat_map(move |cycle| {
            let pieces = self
                .pieces()
                .take(if is_stretched { 1 } else { usize::MAX });
            pieces.map(move |piece| Piece {
                start: piece.start + cycle as f64 * period,
                width: if is_stretched { stretch } else { piece.width },
                ..piece
            })
        })
    }

    /// The pieces of two curves over a common period, cut so that they match and none is wider than `widest`.
    pub fn merged<'a>(
        a: &'a Self,
        b: &'a Self,
        period: f64,
        widest: f64,
    ) -> impl Iterator<Item = (Piece, Piece)> + 'a {
        let (mut firsts, mut seconds, mut start) = (
            a.pieces_over(period).peekable(),
            b.pieces_over(period).peekable(),
            0.0,
        );
        std::iter::from_fn(move || {
            let (a, b) = (*firsts.peek()?, *seconds.peek()?);
            let end = (a.start + a.width)
                .min(b.start + b.width)
                .min(start + widest);
            let cut = |piece: Piece| Piece {
                start,
                width: end - start,
                cubic: polynomial::shifted(piece.cubic, start - piece.start),
            };
            let pair = (cut(a), cut(b));
            firsts.next_if(|piece| piece.start + piece.width <= end + 1e-14);
            seconds.next_if(|piece| piece.start + piece.width <= end + 1e-14);
            start = end;
            Some(pair)
        })
    }

    /// The angles between 0 and `stretch` at which it may jump or kink.
    pub fn breaks(&self, stretch: f64) -> impl Iterator<Item = f64> {
        let period = self.period();
        let cycles = if self.0.breaks.is_empty() {
            0
        } else {
            (stretch / period - 1e-9).ceil() as usize
        };
        let repeated = (0..cycles).flat_map(move |cycle| {
            self.0
                .breaks
                .iter()
                .map(move |at| at + cycle as f64 * period)
        });
        repeated.filter(move |&at| at < stretch)
    }

    pub fn break_count(&self) -> usize {
        self.0.breaks.len()
    }

    /// How many breaks lie between 0 and an angle, and the two that lie next to it.
    pub fn breaks_around(&self, angle: f64) -> Option<(i64, f64, f64)> {
        let breaks = &self.0.breaks;
        let count = i64::try_from(breaks.len())
            .ok()
            .filter(|&count| count > 0)?;
        let cycle = (angle / self.period()).floor().clamp(-1e9, 1e9);
        let within = breaks.partition_point(|&at| at <= angle - cycle * self.period());
        let passed = cycle as i64 * count + within as i64;
        let at = |index: i64| {
            breaks[index.rem_euclid(count) as usize]
                + index.div_euclid(count) as f64 * self.period()
        };
        Some((passed, at(passed - 1), at(passed)))
    }

    /// How many pieces lie between 0 and an angle.
    pub fn pieces_before(&self, angle: f64) -> f64 {
        let cycle = (angle / self.period()).floor();
        let within = self
            .0
            .knots
            .partition_point(|&knot| knot <= angle - cycle * self.period());
        cycle * self.0.cubics.len() as f64 + within as f64
    }

    /// Angles up to `stretch` at which its pieces are so narrow that an even sampling could miss what they hold.
    pub fn details(&self, stretch: f64) -> impl Iterator<Item = f64> {
        let runs = self.0.knots.chunks_exact(PIECES);
        let narrow = runs
            .filter(|run| run[PIECES - 1] - run[0] < 2.0 * WIDE)
            .map(|run| run[PIECES / 2]);
        let period = self.period();
        narrow.flat_map(move |angle| {
            (0..)
                .map(move |cycle| angle + f64::from(cycle) * period)
                .take_while(move |&at| at < stretch)
        })
    }

    /// The piece that holds an angle, and the angle from its start.
    fn locate(&self, angle: f64) -> (&[f64; 4], f64) {
        let Pieces { knots, cubics, .. } = &*self.0;
        let period = self.period();
        let mut angle = if (0.0..period).contains(&angle) {
            angle
        } else {
            angle.rem_euclid(period)
        };
        if angle + SAME_ANGLE >= period {
            angle = 0.0;
        }
        let probe = angle + SAME_ANGLE;
        // Most curves are evenly spaced, which makes this guess right.
        let mut index = ((probe / period * cubics.len() as f64) as usize).min(cubics.len() - 1);
        if !(knots[index] <= probe && probe < knots[index + 1]) {
            index = knots
                .partition_point(|&knot| knot <= probe)
                .clamp(1, cubics.len())
                - 1;
        }
        (&cubics[index], angle - knots[index])
    }

    pub fn at(&self, angle: f64) -> f64 {
        let (cubic, offset) = self.locate(angle);
        polynomial::value(cubic, offset)
    }

    /// The smallest and the largest value.
    pub fn extremes(&self) -> (Extreme, Extreme) {
        let first = Extreme {
            angle: 0.0,
            value: self.0.cubics[0][0],
        };
        let (mut low, mut high) = (first, first);
        for Piece {
            start,
            width,
            cubic,
        } in self.pieces()
        {
            for offset in [0.0, width]
                .into_iter()
                .chain(polynomial::level_points(&cubic, width))
            {
                let point = Extreme {
                    angle: start + offset,
                    value: polynomial::value(&cubic, offset),
                };
                // Of two equal peaks, rounding must not choose.
                let noise = 1e-13 * point.value.abs();
                if point.value < low.value - noise {
                    low = point;
                }
                if point.value > high.value + noise {
                    high = point;
                }
            }
        }
        // Sampling leaves up to a millionth of the peak where a curve only touches 0.
        let scale = 1e4 * low.value.abs().max(high.value.abs());
        (
            Extreme {
                value: denoised(low.value, scale),
                ..low
            },
            Extreme {
                value: denoised(high.value, scale),
                ..high
            },
        )
    }

    pub fn min(&self) -> f64 {
        self.extremes().0.value
    }

    pub fn max(&self) -> f64 {
        self.extremes().1.value
    }

    /// The value of the largest magnitude, with its sign.
    pub fn worst(&self) -> Extreme {
        let (low, high) = self.extremes();
        if -low.value > high.value * (1.0 + 1e-9) {
            low
        } else {
            high
        }
    }

    /// The largest magnitude.
    pub fn peak(&self) -> f64 {
        self.worst().value.abs()
    }

    /// The size of the values, cheaply and roughly.
    pub fn scale(&self) -> f64 {
        let stride = self.0.cubics.len() / 64 + 1;
        super::peak(self.0.cubics.iter().step_by(stride).map(|cubic| cubic[0]))
    }

    pub fn mean(&self) -> f64 {
        let areas = self
            .pieces()
            .map(|piece| polynomial::value(&polynomial::integral(piece.cubic, 0.0), piece.width));
        let (sum, gross) = areas.fold((0.0, 0.0), |(sum, gross), area| {
            (sum + area, gross + area.abs())
        });
        // Sampling leaves more than rounding does.
        denoised(sum, 100.0 * gross) / self.period()
    }

    pub fn rms(&self) -> f64 {
        let square = |piece: Piece| -> f64 {
            let at = |node: f64| polynomial::value(&piece.cubic, node * piece.width);
            GAUSS
                .iter()
                .map(|&(node, weight)| weight * piece.width * at(node) * at(node))
                .sum()
        };
        (self.pieces().map(square).sum::<f64>() / self.period()).sqrt()
    }

    /// A constant, if the curve varies by no more than `noise`.
    pub fn levelled(self, noise: f64) -> Self {
        let first = self.0.cubics[0][0];
        let is_level = self.pieces().all(|piece| {
            [0.0, 0.4].iter().all(|share| {
                (polynomial::value(&piece.cubic, share * piece.width) - first).abs() <= noise
            })
        });
        if is_level {
            Self::constant(
                if first.abs() <= noise { 0.0 } else { first },
                self.period(),
            )
        } else {
            self
        }
    }

    /// A fitted magnitude, with each piece raised that dips below 0 by the error of the fit.
    pub fn never_negative(self) -> Self {
        let raised = |Piece {
                          width, mut cubic, ..
                      }: Piece| {
            let offsets = [0.0, width]
                .into_iter()
                .chain(polynomial::level_points(&cubic, width));
            cubic[0] -= offsets
                .map(|offset| polynomial::value(&cubic, offset))
                .fold(0.0, f64::min);
            cubic
        };
        Self::new(
            self.0.knots.clone(),
            self.pieces().map(raised).collect(),
            self.0.breaks.clone(),
        )
    }

    /// The curve times `factor` plus `offset`.
    pub fn affine(&self, factor: f64, offset: f64) -> Self {
        let cubics = self.0.cubics.iter().map(|c| {
            [
                c[0] * factor + offset,
                c[1] * factor,
                c[2] * factor,
                c[3] * factor,
            ]
        });
        Self::new(
            self.0.knots.clone(),
            cubics.collect(),
            self.0.breaks.clone(),
        )
    }

    /// The curve moved to later angles by `delay`.
    pub fn delayed(&self, delay: f64) -> Self {
        let period = self.period();
        let delay = delay.rem_euclid(period);
        if delay < SAME_ANGLE || delay > period - SAME_ANGLE {
            return self.clone();
        }
        let (mut knots, mut cubics) = (Vec::new(), Vec::new());
        for origin in [delay - period, delay] {
            for piece in self.pieces() {
                let start = origin + piece.start;
                if start + piece.width > SAME_ANGLE && start < period - SAME_ANGLE {
                    knots.push(if knots.is_empty() { 0.0 } else { start });
                    cubics.push(polynomial::shifted(piece.cubic, (-start).max(0.0)));
                }
            }
        }
        knots.push(period);
        let mut breaks: Vec<f64> = self
            .0
            .breaks
            .iter()
            .map(|at| (at + delay) % period)
            .collect();
        breaks.sort_by(f64::total_cmp);
        Self::new(knots, cubics, breaks)
    }

    /// Points close enough to draw straight lines between, with both sides of every jump.
    pub fn points(&self) -> Vec<(f64, f64)> {
        let step = self.period().min(TAU) / 720.0;
        let mut points = Vec::new();
        for Piece {
            start,
            width,
            cubic,
        } in self.pieces()
        {
            let is_straight = cubic[2] == 0.0 && cubic[3] == 0.0;
            let intervals = if is_straight {
                1
            } else {
                (width / step).ceil() as usize
            };
            points.extend(
                super::spaced(0.0, width, intervals.max(1))
                    .map(|x| (start + x, polynomial::value(&cubic, x))),
            );
        }
        points
    }
}

/// The shortest stretch in which all the curves and `period` repeat, unless it is very long.
pub fn common_period<'a>(period: f64, curves: impl IntoIterator<Item = &'a Curve>) -> Option<f64> {
    let periods = curves
        .into_iter()
        .filter(|curve| curve.as_constant().is_none())
        .map(Curve::period);
    periods.chain([period]).try_fold(period, common_multiple)
}

/// The shortest stretch that holds each of two periods a whole number of times, unless it is very long.
pub fn common_multiple(first: f64, second: f64) -> Option<f64> {
    let (short, long) = (first.min(second), first.max(second));
    let fits = |stretch: &f64| ((stretch / short).round() * short - stretch).abs() < 1e-9 * stretch;
    let common = (1..=limits::COMMON_CYCLES)
        .map(|cycles| cycles as f64 * long)
        .find(fits)?;
    (common <= limits::PERIOD_REVOLUTIONS * TAU * (1.0 + 1e-9)).then_some(common)
}
