//! Speeds and loads of bodies that linear equations tie together.

use nalgebra::{DMatrix, DVector};

use crate::numeric::denoised;

/// A singular value below this counts as 0, in rows of length 1.
const SINGULAR: f64 = 1e-11;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Drive {
    Speed(f64),
    Load(f64),
}

pub struct Solution {
    pub mobility: usize,
    pub speeds: Vec<f64>,
    /// From outside, on each body.
    pub loads: Vec<f64>,
    /// For each equation, the factor that turns its coefficients into its loads on the bodies.
    pub multipliers: Vec<f64>,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// The count of prescribed speeds is not the mobility.
    Count { mobility: usize },
    /// The count is right, but these bodies are still free, while other speeds are prescribed twice.
    Undetermined(Vec<usize>),
}

/// `ties` has a row for each equation and a column for each body.
pub fn solve(ties: &DMatrix<f64>, drives: &[Drive]) -> Result<Solution, Fault> {
    let norms: Vec<f64> = ties
        .row_iter()
        .map(|row| row.norm().max(f64::MIN_POSITIVE))
        .collect();
    // A further row and column of zeros keep the matrices from being empty.
    let rows = DMatrix::from_fn(ties.nrows() + 1, drives.len() + 1, |i, j| {
        ties.get((i, j)).map_or(0.0, |entry| entry / norms[i])
    });
    let mobility = drives.len() - rows.rank(SINGULAR);
    let is_free = |body: usize| matches!(drives.get(body), Some(Drive::Load(_)));
    if (0..drives.len()).filter(|&body| !is_free(body)).count() != mobility {
        return Err(Fault::Count { mobility });
    }
    let free = DMatrix::from_fn(rows.nrows(), rows.ncols(), |i, j| {
        if is_free(j) { rows[(i, j)] } else { 0.0 }
    });
    let inverse = free
        .clone()
        .pseudo_inverse(SINGULAR)
        .unwrap_or_else(|_| free.transpose());
    let reached = &inverse * &free;
    let loose: Vec<usize> = (0..drives.len())
        .filter(|&body| is_free(body) && reached[(body, body)] < 1.0 - 1e-4)
        .collect();
    if !loose.is_empty() {
        return Err(Fault::Undetermined(loose));
    }
    let given = |pick: fn(Drive) -> f64| {
        DVector::from_fn(rows.ncols(), |body, _| {
            drives.get(body).copied().map_or(0.0, pick)
        })
    };
    let mut speeds = given(|drive| {
        if let Drive::Speed(speed) = drive {
            speed
        } else {
            0.0
        }
    });
    let applied = given(|drive| {
        if let Drive::Load(load) = drive {
            load
        } else {
            0.0
        }
    });
    let mut multipliers = DVector::zeros(rows.nrows());
    // The second round wins back the digits that a large ratio costs.
    for _ in 0..2 {
        speeds -= &inverse * (&rows * &speeds);
        multipliers -= inverse.transpose() * (free.transpose() * &multipliers + &applied);
    }
    let loads = -rows.transpose() * &multipliers;
    let clean = |values: &DVector<f64>, index: usize| denoised(values[index], 1e-3 * values.amax());
    let (speeds, loads) = (0..drives.len())
        .map(|body| match drives[body] {
            Drive::Speed(speed) => (speed, clean(&loads, body)),
            Drive::Load(load) => (clean(&speeds, body), load),
        })
        .unzip();
    Ok(Solution {
        mobility,
        speeds,
        loads,
        multipliers: norms
            .iter()
            .enumerate()
            .map(|(row, norm)| clean(&multipliers, row) / norm)
            .collect(),
    })
}
