//! A torsional system reduced to one speed: its modes, and its response to a harmonic torque.

use nalgebra::{Complex, DMatrix, DVector, Schur, SymmetricEigen};

use crate::numeric::denoised;

pub type Phasor = Complex<f64>;

/// Far more sweeps than an eigenvalue solver needs.
const SWEEPS: usize = 100_000;

#[derive(Debug, Clone, Copy)]
pub struct Disc {
    pub inertia: f64,
    pub damping: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Shaft {
    pub from: usize,
    /// Absent if that end is held.
    pub to: Option<usize>,
    pub stiffness: f64,
    pub damping: f64,
}

pub struct System {
    pub shafts: Vec<Shaft>,
    /// Rising. The first is 0 if the whole can turn freely.
    pub frequencies: Vec<f64>,
    /// One in each column, scaled to a modal inertia of 1.
    pub modes: DMatrix<f64>,
    /// The damping between each two modes.
    pub damping: DMatrix<f64>,
}

/// The state equations in Hessenberg form, so that each frequency takes n² steps and not n³.
///
/// The state is each mode's displacement times its frequency, and then its velocity.
pub struct Transfer {
    /// Row by row.
    matrix: Vec<f64>,
    size: usize,
    /// From the torques on the discs to the state's rates, and from the state to the shafts' torques.
    inputs: DMatrix<f64>,
    outputs: DMatrix<f64>,
    /// From the state to the discs' velocities.
    velocities: DMatrix<f64>,
    /// For each damped vibration, its frequency and its rate of decay.
    pub poles: Vec<(f64, f64)>,
}

impl System {
    /// The discs must hang together. It fails if the numbers are too far apart to compute.
    pub fn new(discs: &[Disc], shafts: Vec<Shaft>, damping_ratio: f64) -> Option<Self> {
        let count = discs.len();
        let assemble = |value: fn(&Shaft) -> f64| {
            let mut matrix = DMatrix::zeros(count, count);
            for shaft in &shafts {
                let ends = || {
                    [(shaft.from, 1.0)]
                        .into_iter()
                        .chain(shaft.to.map(|to| (to, -1.0)))
                };
                ends().for_each(|(i, a)| {
                    ends().for_each(|(j, b)| matrix[(i, j)] += a * b * value(shaft))
                });
            }
            matrix
        };
        let weights = DMatrix::from_diagonal(&DVector::from_iterator(
            count,
            discs.iter().map(|disc| 1.0 / disc.inertia.sqrt()),
        ));
        let symmetric: DMatrix<f64> = &weights * assemble(|shaft| shaft.stiffness) * &weights;
        symmetric
            .iter()
            .all(|entry| entry.is_finite())
            .then_some(())?;
        let eigen = SymmetricEigen::try_new(symmetric, f64::EPSILON, SWEEPS)?;
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        let modes = weights * eigen.eigenvectors.select_columns(&order);
        // Rayleigh's quotient from the twists keeps a low frequency exact beside very high ones.
        let twist = |shaft: &Shaft, mode: usize| {
            modes[(shaft.from, mode)] - shaft.to.map_or(0.0, |to| modes[(to, mode)])
        };
        let square = |mode: usize| {
            shafts
                .iter()
                .map(|shaft| shaft.stiffness * twist(shaft, mode) * twist(shaft, mode))
                .sum::<f64>()
        };
        let rigid = usize::from(shafts.iter().all(|shaft| shaft.to.is_some()));
        let frequencies: Vec<f64> = (0..count)
            .map(|mode| {
                if mode < rigid {
                    0.0
                } else {
                    square(mode).sqrt()
                }
            })
            .collect();
        frequencies
            .get(rigid)
            .is_none_or(|lowest| *lowest > 1e-6 * frequencies[count - 1])
            .then_some(())?;
        let physical = assemble(|shaft| shaft.damping)
            + DMatrix::from_diagonal(&DVector::from_iterator(
                count,
                discs.iter().map(|disc| disc.damping),
            ));
        let modal = DVector::from_iterator(
            count,
            frequencies
                .iter()
                .map(|frequency| 2.0 * damping_ratio * frequency),
        );
        let damping: DMatrix<f64> =
            modes.transpose() * physical * &modes + DMatrix::from_diagonal(&modal);
        damping
            .iter()
            .all(|entry| entry.is_finite())
            .then_some(Self {
                shafts,
                frequencies,
                modes,
                damping,
            })
    }

    /// The modes that twist a shaft.
    pub fn elastic(&self) -> std::ops::Range<usize> {
        usize::from(self.frequencies[0] == 0.0)..self.frequencies.len()
    }

    /// The disc whose amplitude counts as 1 in a mode: the first, unless it all but stands still.
    pub fn reference(&self, mode: usize) -> usize {
        let column = self.modes.column(mode);
        column
            .iter()
            .position(|amplitude| amplitude.abs() > 1e-4 * column.amax())
            .unwrap_or(0)
    }

    pub fn shape(&self, mode: usize) -> Vec<f64> {
        let column = self.modes.column(mode);
        column
            .iter()
            .map(|&amplitude| denoised(amplitude, column.amax()) / column[self.reference(mode)])
            .collect()
    }

    /// The work of harmonic torques on a mode.
    pub fn modal_torque(&self, mode: usize, torques: &[Phasor]) -> f64 {
        let terms = || {
            self.modes
                .column(mode)
                .into_iter()
                .zip(torques)
                .map(|(amplitude, torque)| torque * amplitude)
                .collect::<Vec<_>>()
        };
        let gross = self.modes.column(mode).amax()
            * torques
                .iter()
                .map(|torque| torque.norm_sqr().sqrt())
                .sum::<f64>();
        denoised(
            terms().iter().sum::<Phasor>().norm_sqr().sqrt(),
            100.0 * gross,
        )
    }

    pub fn transfer(&self) -> Transfer {
        let count = self.frequencies.len();
        let entry = |i: usize, j: usize| match (i < count, j < count) {
            (true, false) if j == i + count => self.frequencies[i],
            (false, true) if i == j + count => -self.frequencies[j],
            (false, false) => -self.damping[(i - count, j - count)],
            _ => 0.0,
        };
        let (basis, matrix) = DMatrix::from_fn(2 * count, 2 * count, entry)
            .hessenberg()
            .unpack();
        let torque = |row: usize, mode: usize| {
            let Shaft {
                from,
                to,
                stiffness,
                ..
            } = self.shafts[row];
            let twist = self.modes[(from, mode)] - to.map_or(0.0, |to| self.modes[(to, mode)]);
            if self.frequencies[mode] == 0.0 {
                0.0
            } else {
                stiffness * twist / self.frequencies[mode]
            }
        };
        let is_damped = self.damping.amax() > 0.0;
        let roots = is_damped
            .then(|| Schur::try_new(matrix.clone(), 1e-14, 200 * count))
            .flatten()
            .map(|schur| schur.complex_eigenvalues());
        let poles = match roots {
            Some(roots) => roots
                .iter()
                .filter(|root| root.im > 0.0)
                .map(|root| (root.im, root.re.abs()))
                .collect(),
            None => self
                .elastic()
                .map(|mode| (self.frequencies[mode], self.damping[(mode, mode)] / 2.0))
                .collect(),
        };
        let velocities = &self.modes * basis.rows(count, count);
        Transfer {
            size: 2 * count,
            matrix: matrix.transpose().as_slice().into(),
            inputs: velocities.transpose(),
            outputs: DMatrix::from_fn(self.shafts.len(), count, torque) * basis.rows(0, count),
            velocities,
            poles,
        }
    }
}

fn product(matrix: &DMatrix<f64>, row: usize, vector: &[Phasor]) -> Phasor {
    vector
        .iter()
        .enumerate()
        .map(|(column, entry)| entry * matrix[(row, column)])
        .sum()
}

impl Transfer {
    /// What torques on the discs do to the state.
    pub fn input(&self, torques: &[Phasor]) -> Vec<Phasor> {
        (0..self.size)
            .map(|row| product(&self.inputs, row, torques))
            .collect()
    }

    /// Turns an input into the steady state at its frequency, by elimination with pivoting.
    pub fn respond(&self, frequency: f64, state: &mut [Phasor], work: &mut Vec<Phasor>) {
        let n = self.size;
        work.clear();
        work.extend(self.matrix.iter().map(|&entry| Phasor::new(-entry, 0.0)));
        (0..n).for_each(|i| work[i * n + i].im = frequency);
        for i in 0..n {
            let (upper, lower) = work[i * n..].split_at_mut(n);
            if i + 1 < n && lower[i].norm_sqr() > upper[i].norm_sqr() {
                upper[i..].swap_with_slice(&mut lower[i..n]);
                state.swap(i, i + 1);
            }
            upper[i] = upper[i].inv();
            if i + 1 < n {
                let factor = lower[i] * upper[i];
                lower[i + 1..n]
                    .iter_mut()
                    .zip(&upper[i + 1..])
                    .for_each(|(below, above)| *below -= factor * above);
                state[i + 1] -= factor * state[i];
            }
        }
        for i in (0..n).rev() {
            let known: Phasor = work[i * n + i + 1..(i + 1) * n]
                .iter()
                .zip(&state[i + 1..])
                .map(|(entry, value)| entry * value)
                .sum();
            state[i] = (state[i] - known) * work[i * n + i];
        }
    }

    pub fn torque(&self, shaft: usize, state: &[Phasor]) -> Phasor {
        product(&self.outputs, shaft, state)
    }

    pub fn amplitude(&self, disc: usize, frequency: f64, state: &[Phasor]) -> f64 {
        product(&self.velocities, disc, state).norm_sqr().sqrt() / frequency
    }
}
