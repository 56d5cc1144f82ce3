//! Speeds and loads of bodies that linear equations tie together.

use nalgebra::{DMatrix, DVector};

use crate::numeric::denoised;

/// A singular value below this counts as 0, in rows of length 1.
const SINGULAR: f64 = 1e-11;

/// A body is loose if more than this share of its motion is beyond the reach of the equations. A
/// smaller share is the rounding of the pseudo-inverse.
const LOOSE_SHARE: f64 = 1e-4;

/// Rounding noise is judged against this share of the largest value, and not against all of it: in
/// a train with a large ratio, a very small speed or load may be a true one.
const NOISE_SCALE: f64 = 1e-3;

/// The equations are solved a second time for what the first solution misses, which wins back the
/// digits that a large ratio costs.
const ROUNDS: usize = 2;

/// What is known of a body. The other of the two is solved for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Drive {
    Speed(f64),
    Load(f64),
}

impl Drive {
    pub fn speed(self) -> Option<f64> {
        match self {
            Self::Speed(speed) => Some(speed),
            Self::Load(_) => None,
        }
    }

    fn load(self) -> Option<f64> {
        match self {
            Self::Speed(_) => None,
            Self::Load(load) => Some(load),
        }
    }
}

pub struct Equilibrium {
    /// The degrees of freedom.
    pub mobility: usize,
    pub speeds: Vec<f64>,
    /// From outside, on each body.
    pub loads: Vec<f64>,
    /// For each equation, the factor that turns its coefficients into its loads on the bodies.
    pub multipliers: Vec<f64>,
}

impl Equilibrium {
    /// That a body takes in from outside.
    pub fn power(&self, body: usize) -> f64 {
        self.speeds[body] * self.loads[body]
    }
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// The count of prescribed speeds is not the mobility.
    Count { mobility: usize },
    /// The count is right, but these bodies are still free, while other speeds are prescribed
    /// twice.
    Undetermined(Vec<usize>),
}

/// `ties` has a row for each equation and a column for each body.
pub fn solve(ties: &DMatrix<f64>, drives: &[Drive]) -> Result<Equilibrium, Fault> {
    // Rows of length 1 make teeth and metres comparable. A further row and column of zeros keep the
    // matrices from being empty.
    let norms: Vec<f64> = ties
        .row_iter()
        .map(|row| row.norm().max(f64::MIN_POSITIVE))
        .collect();
    let rows = DMatrix::from_fn(ties.nrows() + 1, drives.len() + 1, |row, body| {
        let entry = ties.get((row, body));
        entry.map_or(0.0, |entry| entry / norms[row])
    });

    let mobility = drives.len() - rows.rank(SINGULAR);
    let prescribed_speeds = drives.iter().filter_map(|drive| drive.speed());
    if prescribed_speeds.count() != mobility {
        return Err(Fault::Count { mobility });
    }
    let free = FreeColumns::of(&rows, drives)?;

    // Each round corrects what the equations, and the balance of the free bodies, still miss.
    let mut speeds = known(drives, Drive::speed);
    let applied_loads = known(drives, Drive::load);
    let mut multipliers = DVector::zeros(rows.nrows());
    for _ in 0..ROUNDS {
        speeds -= &free.inverse * (&rows * &speeds);
        let unbalanced = free.columns.transpose() * &multipliers + &applied_loads;
        multipliers -= free.inverse.transpose() * unbalanced;
    }
    let loads = -rows.transpose() * &multipliers;

    // What the spec gives stays exactly as it is.
    let speed = |body: usize| drives[body].speed().unwrap_or_else(|| clean(&speeds, body));
    let load = |body: usize| drives[body].load().unwrap_or_else(|| clean(&loads, body));
    let multiplier = |row: usize| clean(&multipliers, row) / norms[row];
    Ok(Equilibrium {
        mobility,
        speeds: (0..drives.len()).map(speed).collect(),
        loads: (0..drives.len()).map(load).collect(),
        multipliers: (0..norms.len()).map(multiplier).collect(),
    })
}

/// The equations in the speeds that are not prescribed. The other columns are 0.
struct FreeColumns {
    columns: DMatrix<f64>,
    /// The pseudo-inverse, since parallel paths repeat an equation.
    inverse: DMatrix<f64>,
}

impl FreeColumns {
    fn of(rows: &DMatrix<f64>, drives: &[Drive]) -> Result<Self, Fault> {
        let is_free = |body: usize| matches!(drives.get(body), Some(Drive::Load(_)));
        let columns = DMatrix::from_fn(rows.nrows(), rows.ncols(), |row, body| {
            if is_free(body) {
                rows[(row, body)]
            } else {
                0.0
            }
        });
        let inverse = columns
            .clone()
            .pseudo_inverse(SINGULAR)
            .unwrap_or_else(|_| columns.transpose());

        // The product has 1 on its diagonal for each speed that the equations determine.
        let reached = &inverse * &columns;
        let loose: Vec<usize> = (0..drives.len())
            .filter(|&body| is_free(body) && reached[(body, body)] < 1.0 - LOOSE_SHARE)
            .collect();
        if !loose.is_empty() {
            return Err(Fault::Undetermined(loose));
        }
        Ok(Self { columns, inverse })
    }
}

/// The known speeds or loads, with 0 for the unknown ones and for the further column.
fn known(drives: &[Drive], value: fn(Drive) -> Option<f64>) -> DVector<f64> {
    DVector::from_fn(drives.len() + 1, |body, _| {
        drives.get(body).copied().and_then(value).unwrap_or(0.0)
    })
}

/// One of the values, or 0 if it is only rounding noise beside the others.
fn clean(values: &DVector<f64>, index: usize) -> f64 {
    denoised(values[index], NOISE_SCALE * values.amax())
}
