//! The safety of a stress cycle against fatigue.

use libm::{fabs, fmax, pow, sqrt};

use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::{Block, Reading};
use crate::machines::material::Material;
use crate::numeric::{Formula, formula};
use crate::units::measure::STRESS;
use crate::units::{Digits, Number};

/// A mean stress below this share of the endurance limit takes under a tenth off a safety of 4, by Goodman's line.
const NOTICEABLE_MEAN: f64 = 0.05;

pub const AMPLITUDE: Formula<2> = formula!(|high, low| (high - low) / 2.0);
pub const VON_MISES: Formula<2> =
    formula!(|sigma, tau| sqrt(pow(sigma, 2.0) + 3.0 * pow(tau, 2.0)));
pub const COMBINED: Formula<2> = formula!(|a, b| a * b / sqrt(pow(a, 2.0) + pow(b, 2.0)));
pub const SAFETY: Formula<7> = formula!(|limit, notch, amplitude, size, surface, psi, mean| limit
    / (notch * amplitude / (size * surface) + psi * mean));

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
        if self == Self::Bending {
            "bending"
        } else {
            "torsion"
        }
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
        let endurance = material.need(
            &format!("{}_endurance", mode.name()),
            &format!("for the safety in {}", mode.name()),
        )?;
        let factor =
            |field: &str, neutral: f64| factors.map_or(neutral, |factors| factors.number(field));
        let (notch, size, surface) = (
            factor("notch", 1.0),
            factor("size", 1.0),
            factor("surface", 1.0),
        );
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

/// What the safety of `part` leaves out: yielding, and a mean stress for which no sensitivity is given.
pub fn warnings(cycles: &[Cycle], material: Material, part: &Block) -> Vec<Diagnostic> {
    let hint = "the fatigue safety does not cover yielding; lower the stress";
    let overload = material.overload(VON_MISES.of(peaks(cycles)), part, hint);
    let of_cycles = cycles.iter().flat_map(|cycle| {
        [
            idle_mean(cycle, material, part),
            inverted_factor(cycle, part),
        ]
    });
    overload.into_iter().chain(of_cycles.flatten()).collect()
}

/// Some handbooks give the reciprocals of these factors, or percentages. Only a hardened or rolled surface adds much strength.
fn inverted_factor(cycle: &Cycle, part: &Block) -> Option<Diagnostic> {
    let factors = part.one(cycle.mode.name())?;
    let (field, _) = [("size", 1.15), ("surface", 3.0)]
        .into_iter()
        .find(|&(field, most)| factors.number(field) > most)?;
    let message = format!(
        "`{field}` is {}, which makes the part that many times as strong as a test bar",
        factors.shown(field)
    );
    Some(
        Diagnostic::warning(factors.span_of(field), message)
            .hint("a factor that weakens the part is below 1, as in 0.85"),
    )
}

fn idle_mean(cycle: &Cycle, material: Material, part: &Block) -> Option<Diagnostic> {
    let factors = part.one(cycle.mode.name());
    let is_noticeable =
        cycle.mean() > NOTICEABLE_MEAN * cycle.endurance && cycle.mean() > 0.2 * cycle.amplitude();
    if !is_noticeable || factors.is_some_and(|factors| factors.has("mean_sensitivity")) {
        return None;
    }

    // In shear, the strength is that of von Mises.
    let share = if cycle.mode == Mode::Torsion {
        sqrt(3.0)
    } else {
        1.0
    };
    let line = [
        ("tensile_strength", "Goodman's"),
        ("yield_strength", "Soderberg's"),
    ]
    .into_iter()
    .find_map(|(strength, name)| {
        let sensitivity = (share * cycle.endurance / material.get(strength).ok()?).min(1.0);
        Some(format!(
            "; {name} line has {}",
            Number::new(sensitivity, Digits::Decimals(2))
        ))
    });
    let message = format!(
        "the mean stress of {} in {} counts for nothing in `{}`, because `mean_sensitivity` is 0 by default",
        STRESS.of(cycle.mean()),
        cycle.mode.name(),
        part.name
    );
    let hint = format!(
        "give `mean_sensitivity` in `{}`{}, and 0 confirms that it does not count",
        cycle.mode.name(),
        line.unwrap_or_default()
    );
    Some(Diagnostic::warning(factors.unwrap_or(part).span, message).hint(hint))
}

/// The largest magnitude of the normal stress and of the shear stress.
pub fn peaks(cycles: &[Cycle]) -> [f64; 2] {
    let of = |mode: Mode| {
        cycles
            .iter()
            .filter(move |cycle| cycle.mode == mode)
            .flat_map(|cycle| [cycle.max, cycle.min])
    };
    [Mode::Bending, Mode::Torsion].map(|mode| crate::numeric::peak(of(mode)))
}
