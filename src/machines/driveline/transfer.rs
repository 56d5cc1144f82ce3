//! The steady response of a system to harmonic torques of one frequency.
//!
//! The state holds each mode's displacement times its frequency, and then each mode's velocity. It
//! is kept in a basis in which its matrix has Hessenberg form, with only one diagonal below the
//! main one. Each frequency then takes n² steps and not n³.

use nalgebra::{DMatrix, Schur};

use super::system::{Phasor, System};
use crate::numeric::magnitude;

/// Schur's method ends at this accuracy, a little above rounding, or after this many iterations for
/// each mode. The poles only say where to sample, so a failure does little harm.
const POLE_ACCURACY: f64 = 1e-14;
const ITERATIONS_PER_MODE: usize = 200;

/// A damped free vibration.
#[derive(Debug, Clone, Copy)]
pub struct Pole {
    pub frequency: f64,
    /// The rate at which it dies away, which is also half the width of its resonance.
    pub decay: f64,
}

pub struct Transfer {
    /// The length of the state.
    size: usize,
    /// From the state to its rates, row by row.
    matrix: Vec<f64>,
    /// From the torques on the discs to the state's rates.
    inputs: DMatrix<f64>,
    /// From the state to the shafts' torques.
    shaft_torques: DMatrix<f64>,
    /// From the state to the discs' velocities.
    disc_velocities: DMatrix<f64>,
    pub poles: Vec<Pole>,
}

impl Transfer {
    pub fn of(system: &System) -> Self {
        let count = system.frequencies.len();
        let (basis, matrix) = state_matrix(system).hessenberg().unpack();
        let to_displacements = basis.rows(0, count);
        let to_velocities = basis.rows(count, count);

        let disc_velocities = &system.modes * to_velocities;
        Self {
            size: 2 * count,
            matrix: matrix.transpose().as_slice().into(),
            inputs: disc_velocities.transpose(),
            shaft_torques: modal_shaft_torques(system) * to_displacements,
            disc_velocities,
            poles: poles(system, matrix),
        }
    }

    /// What torques on the discs do to the rates of the state.
    pub fn input(&self, torques: &[Phasor]) -> Vec<Phasor> {
        let rows = 0..self.size;
        rows.map(|row| row_times(&self.inputs, row, torques))
            .collect()
    }

    /// Turns an input into the steady state at its frequency, by solving
    /// `(j · frequency − matrix) · state = input`. `scratch` is overwritten; reusing it saves an
    /// allocation.
    pub fn respond(&self, frequency: f64, state: &mut [Phasor], scratch: &mut Vec<Phasor>) {
        scratch.clear();
        scratch.extend(self.matrix.iter().map(|&entry| Phasor::new(-entry, 0.0)));
        for row in 0..self.size {
            scratch[row * self.size + row].im = frequency;
        }

        eliminate(scratch, state);
        substitute_back(scratch, state);
    }

    pub fn shaft_torque(&self, shaft: usize, state: &[Phasor]) -> Phasor {
        row_times(&self.shaft_torques, shaft, state)
    }

    /// Of a disc's angle, in a state of this frequency.
    pub fn disc_amplitude(&self, disc: usize, frequency: f64, state: &[Phasor]) -> f64 {
        magnitude(row_times(&self.disc_velocities, disc, state)) / frequency
    }
}

/// From the state to its rates, in the basis of the modes.
fn state_matrix(system: &System) -> DMatrix<f64> {
    let count = system.frequencies.len();
    let mut matrix = DMatrix::zeros(2 * count, 2 * count);
    for (mode, &frequency) in system.frequencies.iter().enumerate() {
        let velocity = count + mode;
        matrix[(mode, velocity)] = frequency;
        matrix[(velocity, mode)] = -frequency;
        for other in 0..count {
            matrix[(velocity, count + other)] = -system.damping[(mode, other)];
        }
    }
    matrix
}

/// From the first half of the state, in the basis of the modes, to the shafts' torques.
fn modal_shaft_torques(system: &System) -> DMatrix<f64> {
    let mut torques = DMatrix::zeros(system.shafts.len(), system.frequencies.len());
    for (row, shaft) in system.shafts.iter().enumerate() {
        for mode in system.elastic_modes() {
            let twist = shaft.twist(&system.modes, mode);
            torques[(row, mode)] = shaft.stiffness * twist / system.frequencies[mode];
        }
    }
    torques
}

/// The eigenvalues of the state's matrix that oscillate.
fn poles(system: &System, matrix: DMatrix<f64>) -> Vec<Pole> {
    let is_damped = system.damping.amax() > 0.0;
    let iterations = ITERATIONS_PER_MODE * system.frequencies.len();
    if is_damped && let Some(schur) = Schur::try_new(matrix, POLE_ACCURACY, iterations) {
        let pole = |root: &Phasor| Pole {
            frequency: root.im,
            decay: root.re.abs(),
        };
        let roots = schur.complex_eigenvalues();
        return roots
            .iter()
            .filter(|root| root.im > 0.0)
            .map(pole)
            .collect();
    }

    // Each mode by itself is exact without damping, and otherwise a fair guess.
    let pole = |mode: usize| Pole {
        frequency: system.frequencies[mode],
        decay: system.modal_damping(mode) / 2.0,
    };
    system.elastic_modes().map(pole).collect()
}

fn row_times(matrix: &DMatrix<f64>, row: usize, vector: &[Phasor]) -> Phasor {
    let entries = vector.iter().enumerate();
    entries
        .map(|(column, entry)| entry * matrix[(row, column)])
        .sum()
}

/// Gauss's elimination with pivoting, for a Hessenberg matrix that is stored row by row. Each pivot
/// is replaced by its reciprocal.
fn eliminate(matrix: &mut [Phasor], right_side: &mut [Phasor]) {
    let size = right_side.len();
    for i in 0..size - 1 {
        // Only the next row has an entry below the pivot.
        let (row, rest) = matrix[i * size..].split_at_mut(size);
        let next_row = &mut rest[..size];
        if next_row[i].norm_sqr() > row[i].norm_sqr() {
            row[i..].swap_with_slice(&mut next_row[i..]);
            right_side.swap(i, i + 1);
        }

        row[i] = row[i].inv();
        let factor = next_row[i] * row[i];
        for (below, above) in next_row[i + 1..].iter_mut().zip(&row[i + 1..]) {
            *below -= factor * above;
        }
        right_side[i + 1] -= factor * right_side[i];
    }

    let last_pivot = &mut matrix[size * size - 1];
    *last_pivot = last_pivot.inv();
}

/// Replaces the right side by the solution, from the last row up, after [`eliminate`].
fn substitute_back(matrix: &[Phasor], solution: &mut [Phasor]) {
    let size = solution.len();
    for i in (0..size).rev() {
        let row = &matrix[i * size..(i + 1) * size];
        let solved = row[i + 1..].iter().zip(&solution[i + 1..]);
        let known: Phasor = solved.map(|(entry, value)| entry * value).sum();
        solution[i] = (solution[i] - known) * row[i];
    }
}
