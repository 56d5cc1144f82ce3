//! Free forces and their moments, as sums of vectors that turn with the shaft and against it.

use nalgebra::Complex;

use crate::eval::schema::Output;
use crate::numeric::{denoised, turn};
use crate::report::Table;
use crate::units::measure::{FORCE, TORQUE};

pub const OUTPUTS: [Output; 6] = [
    Output::new(
        "free_force_1",
        "F_1",
        FORCE,
        "Free force of order 1. This and the next five are peak magnitudes",
    ),
    Output::new("free_force_2", "F_2", FORCE, "Free force of order 2"),
    Output::new("free_moment_1", "M_1", TORQUE, "Free moment of order 1"),
    Output::new("free_moment_2", "M_2", TORQUE, "Free moment of order 2"),
    Output::new(
        "rotating_force",
        "F_rot",
        FORCE,
        "Force of the rotating masses",
    ),
    Output::new(
        "rotating_moment",
        "M_rot",
        TORQUE,
        "Moment of the rotating masses",
    ),
];

/// Of one order. Each pair is the part that turns forward and the part that turns backward.
#[derive(Debug, Clone, Copy, Default)]
pub struct Shake {
    pub force: [Complex<f64>; 2],
    pub moment: [Complex<f64>; 2],
    /// The sums of the magnitudes, which say what is rounding.
    gross: [f64; 2],
}

impl Shake {
    /// A force that turns with the shaft, at `arm` from the middle.
    pub fn rotating(force: Complex<f64>, arm: f64) -> Self {
        Self::of([force, Complex::default()], arm)
    }

    /// A force along a cylinder's axis, which peaks when the shaft angle times the order is `phase`.
    pub fn reciprocating(amplitude: f64, bank: f64, phase: f64, arm: f64) -> Self {
        Self::of(
            [bank - phase, bank + phase].map(|angle| turn(angle) * (amplitude / 2.0)),
            arm,
        )
    }

    fn of(force: [Complex<f64>; 2], arm: f64) -> Self {
        Self {
            force,
            moment: force.map(|part| part * arm),
            gross: [peak(force), peak(force) * (arm.abs() + 1e-3)],
        }
    }

    pub fn peak_force(&self) -> f64 {
        denoised(peak(self.force), self.gross[0])
    }

    pub fn peak_moment(&self) -> f64 {
        denoised(peak(self.moment), self.gross[1])
    }
}

pub fn magnitude(vector: Complex<f64>) -> f64 {
    vector.norm_sqr().sqrt()
}

/// The two parts line up twice in each of their turns.
fn peak(parts: [Complex<f64>; 2]) -> f64 {
    parts.into_iter().map(magnitude).sum()
}

impl std::iter::Sum for Shake {
    fn sum<I: Iterator<Item = Self>>(shakes: I) -> Self {
        shakes.fold(Self::default(), |a, b| Self {
            force: [0, 1].map(|i| a.force[i] + b.force[i]),
            moment: [0, 1].map(|i| a.moment[i] + b.moment[i]),
            gross: [0, 1].map(|i| a.gross[i] + b.gross[i]),
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Free {
    pub first: Shake,
    pub second: Shake,
    pub rotating: Shake,
}

impl Free {
    /// One of [`OUTPUTS`].
    pub fn output(&self, name: &str) -> Option<f64> {
        let (first, second, rotating) = (self.first, self.second, self.rotating);
        let values = [
            first.peak_force(),
            second.peak_force(),
            first.peak_moment(),
            second.peak_moment(),
            rotating.peak_force(),
            rotating.peak_moment(),
        ];
        OUTPUTS
            .iter()
            .position(|output| output.name == name)
            .map(|index| values[index])
    }

    /// Adds its two columns to a table whose rows are the rotating masses and the two orders.
    pub fn columns(&self, table: Table, when: &str) -> Table {
        let shakes = [self.rotating, self.first, self.second];
        table
            .numbers(
                format!("Force{when}"),
                FORCE,
                shakes.iter().map(Shake::peak_force),
            )
            .numbers(
                format!("Moment{when}"),
                TORQUE,
                shakes.iter().map(Shake::peak_moment),
            )
    }
}
