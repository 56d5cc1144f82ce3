//! The standard scales of a drawing.

use std::fmt;

/// A scale of the series 1, 2, 5, 10, in steps from full size. Negative steps reduce.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scale(i32);

impl Scale {
    const LARGEST: Self = Self(12);
    const SMALLEST: Self = Self(-30);

    /// The largest at which a length in metres takes no more than `room` on paper.
    pub(super) fn fitting(length: f64, room: f64) -> Self {
        let mut from_largest = (Self::SMALLEST.0..=Self::LARGEST.0).rev().map(Self);
        let fitting = from_largest.find(|scale| scale.millimetres_per_metre() * length <= room);
        fitting.unwrap_or(Self::SMALLEST)
    }

    pub(super) fn smaller_by(self, steps: i32) -> Self {
        Self(self.0 - steps)
    }

    fn reduces(self) -> bool {
        self.0 < 0
    }

    /// The larger of its two numbers: 20 for both 1:20 and 20:1.
    fn ratio(self) -> f64 {
        let steps = self.0.unsigned_abs();
        let first_digit = [1.0, 2.0, 5.0][steps as usize % 3];
        first_digit * libm::exp10(f64::from(steps / 3))
    }

    /// The length on paper over the true length.
    pub fn factor(self) -> f64 {
        if self.reduces() {
            1.0 / self.ratio()
        } else {
            self.ratio()
        }
    }

    /// The length on paper of a metre of the part.
    pub(super) fn millimetres_per_metre(self) -> f64 {
        self.factor() * 1e3
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.reduces() {
            write!(formatter, "1:{:.0}", self.ratio())
        } else {
            write!(formatter, "{:.0}:1", self.ratio())
        }
    }
}
