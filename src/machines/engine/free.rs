//! Free forces and their moments, as sums of vectors that turn with the shaft and against it.
//!
//! A vector is a complex number in the plane across the shaft, as it stands at the shaft angle 0.

use std::iter::Sum;
use std::ops::Add;

use nalgebra::Complex;

use crate::eval::schema::Output;
use crate::numeric::{denoised, magnitude, turn};
use crate::report::Table;
use crate::units::measure::{FORCE, TORQUE};

// An engine has these outputs before it is balanced, and its `balance` has them after.
pub const FREE_FORCE_1: Output = Output::number(
    "F_1",
    FORCE,
    "Free force of order 1. This and the next five are peak magnitudes",
);
pub const FREE_FORCE_2: Output = Output::number("F_2", FORCE, "Free force of order 2");
pub const FREE_MOMENT_1: Output = Output::number("M_1", TORQUE, "Free moment of order 1");
pub const FREE_MOMENT_2: Output = Output::number("M_2", TORQUE, "Free moment of order 2");
pub const ROTATING_FORCE: Output = Output::number("F_rot", FORCE, "Force of the rotating masses");
pub const ROTATING_MOMENT: Output =
    Output::number("M_rot", TORQUE, "Moment of the rotating masses");

/// A cylinder in the middle of the engine has the arm 0, but for the rounding of the positions. So
/// that its moment counts as noise, `gross_moment` takes each arm as this much longer, in metres.
const ARM_ALLOWANCE: f64 = 1e-3;

/// What shakes an engine's frame.
#[derive(Debug, Clone, Copy)]
pub struct Free {
    pub first_order: Shake,
    pub second_order: Shake,
    pub rotating: Shake,
}

impl Free {
    /// Adds the peak forces and moments to a table whose rows are the rotating masses and the two
    /// orders.
    pub fn add_columns(
        &self,
        table: Table,
        force_heading: &'static str,
        moment_heading: &'static str,
    ) -> Table {
        let rows = [self.rotating, self.first_order, self.second_order];
        table
            .numbers(force_heading, FORCE, rows.iter().map(Shake::peak_force))
            .numbers(moment_heading, TORQUE, rows.iter().map(Shake::peak_moment))
    }
}

/// The force of one order, and its moment about the middle of the engine.
#[derive(Debug, Clone, Copy, Default)]
pub struct Shake {
    pub force: VectorPair,
    pub moment: VectorPair,
    /// The force if none of its terms cancelled. A tiny share of this is only rounding.
    gross_force: f64,
    /// The same for the moment.
    gross_moment: f64,
}

impl Shake {
    /// A force that turns with the shaft, at `arm` from the middle.
    pub fn rotating(force: Complex<f64>, arm: f64) -> Self {
        let force = VectorPair {
            forward: force,
            backward: Complex::default(),
        };
        Self::new(force, arm)
    }

    /// A force along a cylinder's axis, which peaks when the shaft angle times the order is
    /// `phase`. Each of the two vectors gives half of it.
    pub fn reciprocating(amplitude: f64, bank: f64, phase: f64, arm: f64) -> Self {
        let force = VectorPair {
            forward: turn(bank - phase) * (amplitude / 2.0),
            backward: turn(bank + phase) * (amplitude / 2.0),
        };
        Self::new(force, arm)
    }

    fn new(force: VectorPair, arm: f64) -> Self {
        Self {
            force,
            moment: VectorPair {
                forward: force.forward * arm,
                backward: force.backward * arm,
            },
            gross_force: force.peak(),
            gross_moment: force.peak() * (arm.abs() + ARM_ALLOWANCE),
        }
    }

    pub fn peak_force(&self) -> f64 {
        denoised(self.force.peak(), self.gross_force)
    }

    pub fn peak_moment(&self) -> f64 {
        denoised(self.moment.peak(), self.gross_moment)
    }
}

impl Add for Shake {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            force: self.force + other.force,
            moment: self.moment + other.moment,
            gross_force: self.gross_force + other.gross_force,
            gross_moment: self.gross_moment + other.gross_moment,
        }
    }
}

impl Sum for Shake {
    fn sum<I: Iterator<Item = Self>>(shakes: I) -> Self {
        shakes.fold(Self::default(), Add::add)
    }
}

/// A vector that turns with the shaft, and one that turns as fast against it.
#[derive(Debug, Clone, Copy, Default)]
pub struct VectorPair {
    pub forward: Complex<f64>,
    pub backward: Complex<f64>,
}

impl VectorPair {
    /// The largest magnitude of their sum. The two line up twice in each of their turns.
    fn peak(self) -> f64 {
        magnitude(self.forward) + magnitude(self.backward)
    }
}

impl Add for VectorPair {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            forward: self.forward + other.forward,
            backward: self.backward + other.backward,
        }
    }
}
