//! A torsional system that is reduced to one speed, and its natural modes.

use std::ops::Range;

use nalgebra::{Complex, DMatrix, DVector, SymmetricEigen};

use crate::numeric::{denoised, magnitude};

/// The amplitude and the phase of a harmonic quantity.
pub type Phasor = Complex<f64>;

/// Far more sweeps than an eigenvalue solver needs.
const SWEEPS: usize = 100_000;

/// The lowest frequency must be above this share of the highest. The eigenvalues are their squares,
/// and the lowest would otherwise drown in the rounding of the highest.
const LEAST_FREQUENCY_SHARE: f64 = 1e-6;

/// A disc that moves by less than this share of the largest amplitude is a node of the mode.
const NODE: f64 = 1e-4;

/// Harmonics come from fitted curves, so they are this many times as noisy as exact arithmetic.
const NOISE_OF_HARMONICS: f64 = 100.0;

#[derive(Debug, Clone, Copy)]
pub struct Disc {
    pub inertia: f64,
    /// To the frame.
    pub damping: f64,
}

/// It joins two discs, which it gives by their indices.
#[derive(Debug, Clone, Copy)]
pub struct Shaft {
    pub from: usize,
    /// Absent if that end is held.
    pub to: Option<usize>,
    pub stiffness: f64,
    pub damping: f64,
}

impl Shaft {
    /// The amplitudes of its two ends in one column of `modes`.
    pub fn end_amplitudes(&self, modes: &DMatrix<f64>, mode: usize) -> [f64; 2] {
        let first = modes[(self.from, mode)];
        let second = self.to.map_or(0.0, |to| modes[(to, mode)]);
        [first, second]
    }

    /// How far its first end turns against its second in one column of `modes`.
    pub fn twist(&self, modes: &DMatrix<f64>, mode: usize) -> f64 {
        let [first, second] = self.end_amplitudes(modes, mode);
        first - second
    }
}

/// Discs that hang together, and the shafts that join them.
pub struct Parts {
    pub discs: Vec<Disc>,
    pub shafts: Vec<Shaft>,
}

impl Parts {
    /// The matrix of the shafts' stiffnesses or dampings, with a row and a column for each disc.
    fn shaft_matrix(&self, value_of: fn(&Shaft) -> f64) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.discs.len(), self.discs.len());
        for shaft in &self.shafts {
            let value = value_of(shaft);
            matrix[(shaft.from, shaft.from)] += value;
            if let Some(to) = shaft.to {
                matrix[(to, to)] += value;
                matrix[(shaft.from, to)] -= value;
                matrix[(to, shaft.from)] -= value;
            }
        }
        matrix
    }

    /// The mode shapes, one in each column by rising frequency, each with a modal inertia of 1.
    fn modes(&self) -> Option<DMatrix<f64>> {
        // Weighting each disc by its inertia makes the eigenvalue problem a plain symmetric one.
        let weights = diagonal(self.discs.iter().map(|disc| 1.0 / disc.inertia.sqrt()));
        let symmetric = &weights * self.shaft_matrix(|shaft| shaft.stiffness) * &weights;
        if !is_finite(&symmetric) {
            return None;
        }

        let eigen = SymmetricEigen::try_new(symmetric, f64::EPSILON, SWEEPS)?;
        let mut rising: Vec<usize> = (0..self.discs.len()).collect();
        rising.sort_by(|&a, &b| eigen.eigenvalues[a].total_cmp(&eigen.eigenvalues[b]));
        Some(weights * eigen.eigenvectors.select_columns(&rising))
    }

    /// By Rayleigh's quotient from the twists. Unlike an eigenvalue, that keeps a low frequency
    /// exact beside very high ones.
    fn frequency(&self, modes: &DMatrix<f64>, mode: usize) -> f64 {
        let modal_stiffness = |shaft: &Shaft| {
            let twist = shaft.twist(modes, mode);
            shaft.stiffness * twist * twist
        };
        self.shafts.iter().map(modal_stiffness).sum::<f64>().sqrt()
    }

    /// The damping of the discs and the shafts, between each two modes.
    fn damping_between(&self, modes: &DMatrix<f64>) -> DMatrix<f64> {
        let of_shafts = self.shaft_matrix(|shaft| shaft.damping);
        let of_discs = diagonal(self.discs.iter().map(|disc| disc.damping));
        modes.transpose() * (of_shafts + of_discs) * modes
    }
}

fn diagonal(entries: impl ExactSizeIterator<Item = f64>) -> DMatrix<f64> {
    DMatrix::from_diagonal(&DVector::from_iterator(entries.len(), entries))
}

fn is_finite(matrix: &DMatrix<f64>) -> bool {
    matrix.iter().all(|entry| entry.is_finite())
}

pub struct System {
    pub discs: Vec<Disc>,
    pub shafts: Vec<Shaft>,
    /// Rising. The first is 0 if the whole can turn freely.
    pub frequencies: Vec<f64>,
    /// A row for each disc and a column for each mode, which is scaled to a modal inertia of 1.
    pub modes: DMatrix<f64>,
    /// The damping between each two modes.
    pub damping: DMatrix<f64>,
    /// The index of the first mode that is no rigid rotation.
    first_elastic: usize,
}

impl System {
    /// It fails if the numbers are too far apart to compute.
    pub fn new(parts: Parts, damping_ratio: f64) -> Option<Self> {
        let modes = parts.modes()?;
        let count = parts.discs.len();

        // Unless a shaft is held, the first mode is a rigid rotation.
        let turns_freely = parts.shafts.iter().all(|shaft| shaft.to.is_some());
        let first_elastic = usize::from(turns_freely);
        let mut frequencies = vec![0.0; first_elastic];
        frequencies.extend((first_elastic..count).map(|mode| parts.frequency(&modes, mode)));

        let highest = frequencies[count - 1];
        let lowest = frequencies.get(first_elastic);
        let is_resolved = lowest.is_none_or(|&lowest| lowest > LEAST_FREQUENCY_SHARE * highest);
        if !is_resolved {
            return None;
        }

        let from_ratio = frequencies
            .iter()
            .map(|frequency| 2.0 * damping_ratio * frequency);
        let damping = parts.damping_between(&modes) + diagonal(from_ratio);
        is_finite(&damping).then_some(Self {
            discs: parts.discs,
            shafts: parts.shafts,
            frequencies,
            modes,
            damping,
            first_elastic,
        })
    }

    /// The modes that twist a shaft.
    pub fn elastic_modes(&self) -> Range<usize> {
        self.first_elastic..self.frequencies.len()
    }

    pub fn elastic_frequencies(&self) -> &[f64] {
        &self.frequencies[self.elastic_modes()]
    }

    /// The number by which the user knows an elastic mode. The lowest has 1.
    pub fn mode_number(&self, mode: usize) -> usize {
        mode + 1 - self.first_elastic
    }

    /// The damping of a mode by itself, with a modal inertia of 1.
    pub fn modal_damping(&self, mode: usize) -> f64 {
        self.damping[(mode, mode)]
    }

    /// The disc whose amplitude counts as 1 in a mode: the first that is no node.
    pub fn reference_disc(&self, mode: usize) -> usize {
        let amplitudes = self.modes.column(mode);
        let moves = |amplitude: &f64| amplitude.abs() > NODE * amplitudes.amax();
        amplitudes.iter().position(moves).unwrap_or(0)
    }

    /// The amplitude of that disc, with a modal inertia of 1.
    pub fn reference_amplitude(&self, mode: usize) -> f64 {
        self.modes[(self.reference_disc(mode), mode)]
    }

    /// The amplitude of each disc, with that of the reference disc at 1.
    pub fn shape(&self, mode: usize) -> Vec<f64> {
        let amplitudes = self.modes.column(mode);
        let largest = amplitudes.amax();
        let reference = self.reference_amplitude(mode);
        let scaled = |&amplitude: &f64| denoised(amplitude, largest) / reference;
        amplitudes.iter().map(scaled).collect()
    }

    /// How strongly harmonic torques on the discs excite a mode. It is 0 if they cancel.
    pub fn modal_torque(&self, mode: usize, torques: &[Phasor]) -> f64 {
        let amplitudes = self.modes.column(mode);
        let terms = torques.iter().zip(amplitudes.iter());
        let net: Phasor = terms.map(|(torque, amplitude)| torque * amplitude).sum();

        let gross_torque: f64 = torques.iter().copied().map(magnitude).sum();
        let gross = amplitudes.amax() * gross_torque;
        denoised(magnitude(net), NOISE_OF_HARMONICS * gross)
    }
}
