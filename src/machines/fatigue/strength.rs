//! The safety of a stress cycle against fatigue.

use std::ops::Index;

use libm::{fabs, fmax, pow, sqrt};

use crate::eval::Reading;
use crate::numeric::{Formula, formula, peak};
use crate::phrase::Phrase;

pub const AMPLITUDE: Formula<2> = formula!(|high, low| (high - low) / 2.0);
pub const VON_MISES: Formula<2> =
    formula!(|sigma, tau| sqrt(pow(sigma, 2.0) + 3.0 * pow(tau, 2.0)));
pub const SAFETY: Formula<7> = formula!(|limit, notch, amplitude, size, surface, psi, mean| limit
    / (notch * amplitude / (size * surface) + psi * mean));
pub const COMBINED_SAFETY: Formula<2> = formula!(|a, b| a * b / sqrt(pow(a, 2.0) + pow(b, 2.0)));
pub const YIELD_SAFETY: Formula<2> = formula!(|strength, stress| strength / stress);

/// How a section is loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Bending,
    Torsion,
}

impl Mode {
    pub const BOTH: [Self; 2] = [Self::Bending, Self::Torsion];

    pub fn noun(self) -> Phrase {
        match self {
            Self::Bending => "bending".into(),
            Self::Torsion => "torsion".into(),
        }
    }

    /// The mean stress that counts. Compression earns no credit, and shear harms in either sense.
    pub fn counted_mean(self) -> Formula<2> {
        match self {
            Self::Bending => formula!(|high, low| fmax((high + low) / 2.0, 0.0)),
            Self::Torsion => formula!(|high, low| fabs(high + low) / 2.0),
        }
    }

    /// What a stress of this mode alone is multiplied by, to give von Mises's equivalent stress.
    pub fn von_mises_factor(self) -> f64 {
        match self {
            Self::Bending => 1.0,
            Self::Torsion => sqrt(3.0),
        }
    }
}

/// One value for bending and one for torsion.
#[derive(Debug, Clone, Copy)]
pub struct ByMode<T> {
    pub bending: T,
    pub torsion: T,
}

impl<T> Index<Mode> for ByMode<T> {
    type Output = T;

    fn index(&self, mode: Mode) -> &T {
        match mode {
            Mode::Bending => &self.bending,
            Mode::Torsion => &self.torsion,
        }
    }
}

/// What makes a part weaker than a polished test bar.
#[derive(Debug, Clone, Copy)]
pub struct Factors {
    pub notch: f64,
    pub size: f64,
    pub surface: f64,
    pub mean_sensitivity: f64,
}

impl Factors {
    /// Those that change nothing.
    pub const NEUTRAL: Self = Self {
        notch: 1.0,
        size: 1.0,
        surface: 1.0,
        mean_sensitivity: 0.0,
    };
}

/// The nominal stress of one mode in a part, with the part's strength in that mode.
#[derive(Debug, Clone, Copy)]
pub struct Cycle {
    pub mode: Mode,
    pub min: f64,
    pub max: f64,
    /// The endurance limit of the material.
    pub endurance: f64,
    pub factors: Factors,
}

impl Cycle {
    pub fn amplitude(&self) -> f64 {
        AMPLITUDE.of([self.max, self.min])
    }

    /// The mean stress that counts.
    pub fn mean(&self) -> f64 {
        self.mode.counted_mean().of([self.max, self.min])
    }

    /// Infinite if nothing tires the part.
    pub fn safety(&self) -> f64 {
        SAFETY.of([
            self.endurance,
            self.factors.notch,
            self.amplitude(),
            self.factors.size,
            self.factors.surface,
            self.factors.mean_sensitivity,
            self.mean(),
        ])
    }

    /// The amplitude at which the safety is 1, with this mean stress.
    pub fn bearable_amplitude(&self, mean: f64) -> f64 {
        let factors = self.factors;
        let of_test_bar = self.endurance - factors.mean_sensitivity * mean;
        of_test_bar * factors.size * factors.surface / factors.notch
    }
}

/// The safety under all the cycles together. Infinite if none tires the part.
pub fn combined_safety(cycles: &[Cycle]) -> f64 {
    let safeties = cycles.iter().map(Cycle::safety);
    safeties
        .filter(|&safety| safety != f64::INFINITY)
        .reduce(|a, b| COMBINED_SAFETY.of([a, b]))
        .unwrap_or(f64::INFINITY)
}

/// The largest magnitude of the stress of one mode, or 0 if no cycle has that mode.
pub fn peak_stress(cycles: &[Cycle], mode: Mode) -> f64 {
    let of_mode = cycles.iter().filter(|cycle| cycle.mode == mode);
    peak(of_mode.flat_map(|cycle| [cycle.max, cycle.min]))
}

/// By von Mises, with both stresses at their peaks.
pub fn equivalent_stress(cycles: &[Cycle]) -> f64 {
    VON_MISES.of(Mode::BOTH.map(|mode| peak_stress(cycles, mode)))
}

/// A safety as an output.
pub fn safety_reading(safety: f64) -> Reading {
    if safety == f64::INFINITY {
        Reading::Absent("its stress does not vary, so the safety has no bound".into())
    } else {
        safety.into()
    }
}
