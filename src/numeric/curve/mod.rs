//! A periodic function of the shaft angle.
//!
//! A curve is a row of cubic pieces from 0 to its period. The pieces meet at *knots*, where nothing
//! need be continuous. Beside them it keeps its *breaks*: the angles at which it truly may jump or
//! kink, so that whatever samples it again can stop there.

mod features;
mod period;
mod statistics;
mod transform;

use std::f64::consts::TAU;
use std::iter;
use std::sync::Arc;

use rayon::iter::Either;

pub use period::{common_multiple, common_period};
pub use statistics::Extreme;
pub(super) use statistics::denoised_integral;

use super::polynomial::{self, Cubic};
use super::spaced;

/// Angles closer than this are the same angle, so a table is read on the right side of a jump.
const SAME_ANGLE: f64 = 1e-13;
/// Pieces that end this close together end at one knot, and leave no sliver between them.
const SAME_KNOT: f64 = 1e-14;
/// The straight lines that draw one turn of a curve, or one period if that is shorter.
const LINES_PER_TURN: f64 = 720.0;

/// A periodic function made of cubic pieces, which may jump where they meet. It is cheap to clone.
///
/// Tables, formulas and machine outputs all take this form, so integrals and extremes are exact and
/// written once.
#[derive(Debug, Clone)]
pub struct Curve {
    data: Arc<Data>,
}

#[derive(Debug)]
struct Data {
    /// The ends of the pieces, rising from 0 to the period.
    knots: Vec<f64>,
    /// Each piece, in powers of the angle from its start.
    cubics: Vec<Cubic>,
    /// The angles at which it may jump or kink, rising.
    breaks: Vec<f64>,
}

/// One piece of a curve.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub start: f64,
    pub width: f64,
    /// In powers of the angle from its start.
    pub cubic: Cubic,
}

impl Piece {
    fn end(&self) -> f64 {
        self.start + self.width
    }

    /// The value at an angle from its start.
    fn at(&self, offset: f64) -> f64 {
        polynomial::value(&self.cubic, offset)
    }

    /// The part of it between two angles.
    fn cut(&self, start: f64, end: f64) -> Self {
        Self {
            start,
            width: end - start,
            cubic: polynomial::shifted(self.cubic, start - self.start),
        }
    }

    fn is_straight(&self) -> bool {
        matches!(self.cubic, [_, _, 0.0, 0.0])
    }
}

impl Curve {
    pub(super) fn new(knots: Vec<f64>, cubics: Vec<Cubic>, breaks: Vec<f64>) -> Self {
        debug_assert_eq!(knots.len(), cubics.len() + 1);
        let data = Arc::new(Data {
            knots,
            cubics,
            breaks,
        });
        Self { data }
    }

    pub fn constant(value: f64, period: f64) -> Self {
        Self::new(vec![0.0, period], vec![[value, 0.0, 0.0, 0.0]], Vec::new())
    }

    pub fn period(&self) -> f64 {
        self.data.knots[self.piece_count()]
    }

    fn piece_count(&self) -> usize {
        self.data.cubics.len()
    }

    /// The value at the angle 0.
    fn first_value(&self) -> f64 {
        self.data.cubics[0][0]
    }

    /// Whether the two are clones of one curve.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.data, &other.data)
    }

    /// The value, if it is the same at every angle.
    pub fn as_constant(&self) -> Option<f64> {
        let value = self.first_value();
        let level = [value, 0.0, 0.0, 0.0];
        let is_constant = self.data.cubics.iter().all(|cubic| *cubic == level);
        is_constant.then_some(value)
    }

    pub fn is_finite(&self) -> bool {
        let mut coefficients = self.data.cubics.as_flattened().iter();
        coefficients.all(|coefficient| coefficient.is_finite())
    }

    /// The value at any angle. At a jump, it is the value after it.
    pub fn at(&self, angle: f64) -> f64 {
        let angle = self.within_period(angle);
        let index = self.index_of_piece_at(angle + SAME_ANGLE);
        polynomial::value(&self.data.cubics[index], angle - self.data.knots[index])
    }

    /// The same angle in the first period, whose end counts as its start.
    fn within_period(&self, angle: f64) -> f64 {
        let period = self.period();

        // The remainder is slow, and most angles need none.
        let angle = if (0.0..period).contains(&angle) {
            angle
        } else {
            angle.rem_euclid(period)
        };
        if angle + SAME_ANGLE >= period {
            0.0
        } else {
            angle
        }
    }

    /// Which piece holds an angle of the first period.
    fn index_of_piece_at(&self, angle: f64) -> usize {
        let knots = &self.data.knots;
        let count = self.piece_count();

        // Most curves are evenly spaced, which makes this guess right.
        let guess = ((angle / self.period() * count as f64) as usize).min(count - 1);
        if knots[guess] <= angle && angle < knots[guess + 1] {
            return guess;
        }

        let knots_passed = knots.partition_point(|&knot| knot <= angle);
        knots_passed.clamp(1, count) - 1
    }

    /// The pieces of one period.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + Clone {
        let Data { knots, cubics, .. } = &*self.data;
        knots.windows(2).zip(cubics).map(|(ends, &cubic)| Piece {
            start: ends[0],
            width: ends[1] - ends[0],
            cubic,
        })
    }

    /// The pieces from 0 to `stretch`, which holds whole periods unless the curve is a constant.
    fn pieces_over(&self, stretch: f64) -> impl Iterator<Item = Piece> {
        let period = self.period();

        // The period of a constant means nothing, so one piece of it covers any other stretch.
        if stretch != period && self.as_constant().is_some() {
            return Either::Left(iter::once(Piece {
                start: 0.0,
                width: stretch,
                cubic: self.data.cubics[0],
            }));
        }

        let cycles = (stretch / period).round().max(1.0) as usize;
        Either::Right((0..cycles).flat_map(move |cycle| {
            let origin = cycle as f64 * period;
            self.pieces().map(move |piece| Piece {
                start: piece.start + origin,
                ..piece
            })
        }))
    }

    /// The pieces of two curves over a common period, cut so that they match and none is wider than
    /// `widest`.
    pub fn merged<'a>(
        first: &'a Self,
        second: &'a Self,
        period: f64,
        widest: f64,
    ) -> impl Iterator<Item = (Piece, Piece)> + 'a {
        let mut firsts = first.pieces_over(period).peekable();
        let mut seconds = second.pieces_over(period).peekable();
        let mut start = 0.0;
        iter::from_fn(move || {
            let first = *firsts.peek()?;
            let second = *seconds.peek()?;
            let end = first.end().min(second.end()).min(start + widest);
            let pair = (first.cut(start, end), second.cut(start, end));

            let is_used_up = |piece: &Piece| piece.end() <= end + SAME_KNOT;
            firsts.next_if(is_used_up);
            seconds.next_if(is_used_up);
            start = end;
            Some(pair)
        })
    }

    /// Points close enough to draw straight lines between, with both sides of every jump.
    pub fn points(&self) -> Vec<(f64, f64)> {
        let step = self.period().min(TAU) / LINES_PER_TURN;
        let mut points = Vec::new();
        for piece in self.pieces() {
            let lines = if piece.is_straight() {
                1
            } else {
                ((piece.width / step).ceil() as usize).max(1)
            };
            let offsets = spaced(0.0, piece.width, lines);
            points.extend(offsets.map(|offset| (piece.start + offset, piece.at(offset))));
        }
        points
    }
}
