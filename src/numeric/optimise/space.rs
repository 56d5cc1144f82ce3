//! The box in which a minimum is sought, and the points that cover it.

use std::ops::Range;

/// The bases of the Halton sequence, one for each axis. No two may share a factor.
const PRIMES: [usize; 10] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Axis {
    /// From 0 to 1.
    Continuous,
    /// The whole numbers from 0 to this one.
    Whole(usize),
}

impl Axis {
    pub(super) fn is_whole(self) -> bool {
        self != Self::Continuous
    }

    /// Its largest coordinate.
    pub(super) fn end(self) -> f64 {
        match self {
            Self::Continuous => 1.0,
            Self::Whole(last) => last as f64,
        }
    }

    pub(super) fn value_count(self) -> f64 {
        match self {
            Self::Continuous => f64::INFINITY,
            Self::Whole(last) => last as f64 + 1.0,
        }
    }

    /// The coordinate at a share of the way along it. Each whole number has an equal part.
    fn at_share(self, share: f64) -> f64 {
        match self {
            Self::Continuous => share,
            Self::Whole(_) => (share * self.value_count()).floor().min(self.end()),
        }
    }
}

/// The range to which one coordinate is confined.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub fn all_of(axis: Axis) -> Self {
        Self {
            low: 0.0,
            high: axis.end(),
        }
    }

    pub fn only(coordinate: f64) -> Self {
        Self {
            low: coordinate,
            high: coordinate,
        }
    }

    pub fn clamp(self, coordinate: f64) -> f64 {
        coordinate.clamp(self.low, self.high)
    }
}

/// The first `count` points of a box whose axes are all whole.
pub fn grid(axes: &[Axis], count: usize) -> Vec<Vec<f64>> {
    (0..count).map(|number| grid_point(axes, number)).collect()
}

/// The coordinates of a point are the digits of its number, with another base for each axis.
fn grid_point(axes: &[Axis], mut number: usize) -> Vec<f64> {
    let mut point = Vec::with_capacity(axes.len());
    for axis in axes {
        let base = axis.value_count() as usize;
        point.push((number % base) as f64);
        number /= base;
    }
    point
}

/// Points that cover a box of up to ten axes evenly, however many are taken: the centre, two
/// opposite corners, and then the Halton sequence.
pub fn scatter(axes: &[Axis], indices: Range<usize>) -> Vec<Vec<f64>> {
    indices.map(|index| scattered_point(axes, index)).collect()
}

fn scattered_point(axes: &[Axis], index: usize) -> Vec<f64> {
    let coordinate = |(axis, base): (&Axis, usize)| {
        axis.at_share(match index {
            0 => 0.5,
            1 => 0.0,
            2 => 1.0,
            _ => mirrored_digits(index, base),
        })
    };
    axes.iter().zip(PRIMES).map(coordinate).collect()
}

/// The digits of a number mirrored about the point, as 123 gives 0.321 in the base ten.
fn mirrored_digits(mut number: usize, base: usize) -> f64 {
    let mut mirrored = 0.0;
    let mut weight = 1.0;
    while number > 0 {
        let digit = (number % base) as f64;
        mirrored += digit * weight / base as f64;
        weight /= base as f64;
        number /= base;
    }
    mirrored
}
