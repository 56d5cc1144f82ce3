//! Bending natural frequencies, from the beam's exact flexibility at Gauss points.

use nalgebra::DMatrix;

use super::statics::{Action, Plane, Support, stations};
use crate::numeric::{polynomial, spaced};

pub const COUNT: usize = 5;
/// Pairs of masses along the beam, which give the fifth frequency to about 0.01 %.
const CELLS: f64 = 24.0;

/// The lowest frequencies for a bending stiffness of 1 in the stiffest section. `steps` holds the ends, the supports and the steps,
/// and `carried` the place and the size of each point mass.
pub fn frequencies(
    steps: &[f64],
    supports: &[Support],
    second_moment: impl Fn(f64) -> f64,
    mass_per_length: impl Fn(f64) -> f64,
    carried: &[(f64, f64)],
) -> Vec<f64> {
    let length = steps[steps.len() - 1];
    let per_length = CELLS.max(4.0 * supports.len() as f64).min(240.0) / length;
    let mut masses = carried.to_vec();
    for ends in steps.windows(2) {
        let cells = ((ends[1] - ends[0]) * per_length).ceil() as usize;
        let width = (ends[1] - ends[0]) / cells as f64;
        for middle in spaced(ends[0], ends[1], cells)
            .take(cells)
            .map(|start| start + width / 2.0)
        {
            masses.extend([-1.0, 1.0].map(|side| {
                (
                    middle + side * width / 12f64.sqrt(),
                    mass_per_length(middle) * width / 2.0,
                )
            }));
        }
    }
    let plane = Plane::new(
        stations(
            length,
            steps
                .iter()
                .copied()
                .chain(masses.iter().map(|mass| mass.0)),
        ),
        supports,
        second_moment,
    );
    let mut matrix = DMatrix::zeros(masses.len(), masses.len());
    for (column, &(at, mass)) in masses.iter().enumerate() {
        let fields = plane.respond(&[(Action::Force(at), 1.0)]).fields;
        for (row, &(place, other)) in masses.iter().enumerate() {
            // The far end starts no field.
            let index = plane.station(place).min(fields.len() - 1);
            let deflection =
                polynomial::value(&fields[index].deflection, place - plane.stations[index]);
            matrix[(row, column)] = deflection * (mass * other).sqrt();
        }
    }
    let scale = matrix.amax();
    if !matrix.iter().all(|entry| (entry / scale).is_finite()) {
        return vec![f64::NAN];
    }
    let mut compliances: Vec<f64> = (matrix / scale)
        .symmetric_eigenvalues()
        .iter()
        .map(|value| value * scale)
        .collect();
    compliances.sort_by(|a, b| b.total_cmp(a));
    compliances
        .into_iter()
        .take(COUNT)
        .map(|compliance| 1.0 / compliance.sqrt())
        .collect()
}
