//! The safety of a stress cycle against fatigue.

use libm::{fabs, fmax, pow, sqrt};

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::{Block, Reading};
use crate::machines::material::Material;
use crate::numeric::{Formula, formula};
use crate::units::measure::STRESS;

pub const AMPLITUDE: Formula<2> = formula!(|high, low| (high - low) / 2.0);
pub const VON_MISES: Formula<2> = formula!(|sigma, tau| sqrt(pow(sigma, 2.0) + 3.0 * pow(tau, 2.0)));
pub const COMBINED: Formula<2> = formula!(|a, b| a * b / sqrt(pow(a, 2.0) + pow(b, 2.0)));
pub const SAFETY: Formula<7> = formula!(
    |limit, notch, amplitude, size, surface, psi, mean| limit / (notch * amplitude / (size * surface) + psi * mean)
);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Bending,
    Torsion,
}

#[derive(Debug, Clone, Copy)]
pub struct Cycle {
    pub mode: Mode,
    pub min: f64,
    pub max: f64,
    pub endurance: f64,
    pub notch: f64,
    pub size: f64,
    pub surface: f64,
    pub mean_sensitivity: f64,
}

impl Mode {
    pub fn name(self) -> &'static str {
        if self == Self::Bending { "bending" } else { "torsion" }
    }

    /// The mean stress that counts.
    pub fn mean(self) -> Formula<2> {
        match self {
            Self::Bending => formula!(|high, low| fmax((high + low) / 2.0, 0.0)),
            Self::Torsion => formula!(|high, low| fabs(high + low) / 2.0),
        }
    }
}

impl Cycle {
    /// With the factors of a block, or neutral ones without it.
    pub fn unloaded(mode: Mode, factors: Option<&Block>, material: Material) -> Fallible<Self> {
        let endurance =
            material.need(&format!("{}_endurance", mode.name()), &format!("for the safety in {}", mode.name()))?;
        let factor = |field: &str, neutral: f64| factors.map_or(neutral, |factors| factors.number(field));
        let (notch, size, surface) = (factor("notch", 1.0), factor("size", 1.0), factor("surface", 1.0));
        Ok(Self {
            mode,
            min: 0.0,
            max: 0.0,
            endurance,
            notch,
            size,
            surface,
            mean_sensitivity: factor("mean_sensitivity", 0.0),
        })
    }

    pub fn between(self, min: f64, max: f64) -> Self {
        Self { min, max, ..self }
    }

    pub fn amplitude(&self) -> f64 {
        AMPLITUDE.of([self.max, self.min])
    }

    pub fn mean(&self) -> f64 {
        self.mode.mean().of([self.max, self.min])
    }

    /// Infinite if nothing tires the part.
    pub fn safety(&self) -> f64 {
        SAFETY.of([
            self.endurance,
            self.notch,
            self.amplitude(),
            self.size,
            self.surface,
            self.mean_sensitivity,
            self.mean(),
        ])
    }
}

pub fn combined(cycles: &[Cycle]) -> f64 {
    cycles
        .iter()
        .map(Cycle::safety)
        .filter(|&safety| safety != f64::INFINITY)
        .reduce(|a, b| COMBINED.of([a, b]))
        .unwrap_or(f64::INFINITY)
}

pub fn reading(safety: f64) -> Reading {
    if safety == f64::INFINITY {
        Reading::Absent("its stress does not vary, so the safety has no bound".into())
    } else {
        safety.into()
    }
}

/// A warning if von Mises's stress of the peaks is above the material's strength.
pub fn overload(cycles: &[Cycle], material: Material, part: &Block) -> Option<Diagnostic> {
    let (peak, strength) =
        (VON_MISES.of(peaks(cycles)), material.get("yield_strength").or(material.get("tensile_strength")).ok()?);
    let message = format!(
        "the peak stress in `{}` is {}, which is above the material's strength of {}",
        part.name,
        STRESS.of(peak),
        STRESS.of(strength)
    );
    (peak > strength).then(|| {
        Diagnostic::warning(part.span, message).hint("the fatigue safety does not cover yielding; lower the stress")
    })
}

/// The largest magnitude of the normal stress and of the shear stress.
pub fn peaks(cycles: &[Cycle]) -> [f64; 2] {
    let of =
        |mode: Mode| cycles.iter().filter(move |cycle| cycle.mode == mode).flat_map(|cycle| [cycle.max, cycle.min]);
    [Mode::Bending, Mode::Torsion].map(|mode| crate::numeric::peak(of(mode)))
}
