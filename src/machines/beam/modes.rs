//! Bending natural frequencies, from the beam's exact flexibility at Gauss points.
//!
//! The beam's own mass is gathered into point masses. A unit force on each in turn gives the
//! deflections at all, and the eigenvalues of that matrix, weighted by the masses, are 1/ω².

use nalgebra::DMatrix;

use super::statics::{Action, Statics, Support, stations};
use crate::numeric::spaced;

/// How many frequencies are found.
pub const COUNT: usize = 5;

/// Cells along the beam, each with a pair of masses. They give the fifth frequency to about 0.01 %.
const FEWEST_CELLS: f64 = 24.0;
/// A beam on many supports vibrates in shorter waves.
const CELLS_PER_SUPPORT: f64 = 4.0;
/// The work grows with the cube of their count.
const MOST_CELLS: f64 = 240.0;

#[derive(Clone, Copy)]
pub struct PointMass {
    pub at: f64,
    pub mass: f64,
}

/// The beam's own mass, as two masses at the Gauss points of each cell. No cell reaches over one of
/// `own_stations`: the ends, the supports, the points and the changes of section.
pub fn lumped(
    own_stations: &[f64],
    supports: &[Support],
    mass_per_length: impl Fn(f64) -> f64,
) -> Vec<PointMass> {
    let length = own_stations[own_stations.len() - 1];
    let cells_in_all = (CELLS_PER_SUPPORT * supports.len() as f64).clamp(FEWEST_CELLS, MOST_CELLS);
    let cells_per_length = cells_in_all / length;

    let mut masses = Vec::new();
    for ends in own_stations.windows(2) {
        let (start, end) = (ends[0], ends[1]);
        let cells = ((end - start) * cells_per_length).ceil() as usize;
        let width = (end - start) / cells as f64;
        let to_gauss_point = width / 12_f64.sqrt();

        for cell_start in spaced(start, end, cells).take(cells) {
            let middle = cell_start + width / 2.0;
            let mass = mass_per_length(middle) * width / 2.0;
            for at in [middle - to_gauss_point, middle + to_gauss_point] {
                masses.push(PointMass { at, mass });
            }
        }
    }
    masses
}

/// The lowest frequencies in one plane, for a bending stiffness of 1 in the stiffest section.
pub fn frequencies(
    own_stations: &[f64],
    supports: &[Support],
    second_moment: impl Fn(f64) -> f64,
    masses: &[PointMass],
) -> Vec<f64> {
    let length = own_stations[own_stations.len() - 1];
    let places = masses.iter().map(|mass| mass.at);
    let stations = stations(length, own_stations.iter().copied().chain(places));
    let statics = Statics::new(stations, supports, second_moment);

    // Weighting by the roots of both masses keeps the matrix symmetric.
    let mut matrix = DMatrix::zeros(masses.len(), masses.len());
    for (column, loaded) in masses.iter().enumerate() {
        let response = statics.respond(&[(Action::Force(loaded.at), 1.0)]);
        for (row, moved) in masses.iter().enumerate() {
            let weight = (loaded.mass * moved.mass).sqrt();
            matrix[(row, column)] = statics.deflection(&response, moved.at) * weight;
        }
    }

    // The search for eigenvalues might not end on a NaN.
    let scale = matrix.amax();
    matrix /= scale;
    if !matrix.iter().all(|entry| entry.is_finite()) {
        return vec![f64::NAN];
    }

    let eigenvalues = matrix.symmetric_eigenvalues();
    let mut compliances: Vec<f64> = eigenvalues.iter().map(|value| value * scale).collect();
    compliances.sort_by(|a, b| b.total_cmp(a));

    let largest = compliances.into_iter().take(COUNT);
    largest.map(|compliance| 1.0 / compliance.sqrt()).collect()
}
