//! The steady motion under a periodic force, as a sum of harmonics or by integration.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use libm::{pow, sqrt};
use nalgebra::Complex;

use super::motion::{self, System, Unsettled};
use crate::limits;
use crate::numeric::{Curve, Formula, Harmonic, Sampler, formula, peak};

pub const MAGNIFICATION: Formula<2> =
    formula!(|r, zeta| 1.0 / sqrt(pow(1.0 - pow(r, 2.0), 2.0) + pow(2.0 * zeta * r, 2.0)));
pub const AMPLITUDE: Formula<2> = formula!(|high, low| (high - low) / 2.0);

/// A harmonic below this share of the largest is noise, and not excited.
pub const FAINT: f64 = 1e-6;

/// The largest harmonic is taken to be at least this share of the force's range, since all those
/// that are looked at may be noise.
const LEAST_HARMONIC: f64 = 0.1;

/// Above this magnification, the motion counts as one without bound.
pub const UNBOUNDED: f64 = 1e6;

/// How many free swings a cycle may hold. With fewer the motion drowns in rounding, and more take
/// too long.
const SOLVABLE_SWINGS: RangeInclusive<f64> = 1e-4..=10.0 * limits::ORDER;

/// With a damping ratio and a mistuning below this, a free vibration outlasts the search for the
/// steady motion.
const NEARLY_FREE: f64 = 1e-3;

/// The search for a resonance goes this many times as high as the harmonic that would resonate.
pub const SEARCH_REACH: f64 = 2.0;

/// That search takes in this many harmonics at least.
const LOW_HARMONICS: f64 = 24.0;

/// It takes in this many if none of the low ones is excited.
const HIGH_HARMONICS: f64 = 400.0;

/// A sum that stands for the whole force has this many harmonics at least, and goes this many times
/// as high as the resonance. The response falls with the square of the order.
const SUM_HARMONICS: f64 = 200.0;
const SUM_REACH: f64 = 20.0;

/// A sprung mass with its loads, which are curves of the shaft angle.
pub struct Forcing {
    /// The natural frequency over the speed.
    pub resonant_order: f64,
    pub damping_ratio: f64,
    pub stiffness: f64,
    pub force: Curve,
    /// Absent if the whole force acts.
    pub kept_harmonics: Option<usize>,
    pub friction: Curve,
    /// Common to the force and the friction.
    pub period: f64,
}

/// Why there is no steady motion to give.
pub enum Fault {
    /// The free swings in a cycle are not within [`SOLVABLE_SWINGS`].
    OutsideLimits,
    /// This order of the force drives the motion without bound.
    Resonance { order: f64 },
    /// The search ran out of cycles, though the motion was not seen to grow.
    NotFound,
}

pub struct Steady {
    /// The natural frequency over the speed.
    pub resonant_order: f64,
    /// Those of the force that are excited, among the kept ones or else to well past the resonance.
    pub harmonics: Vec<Harmonic>,
    pub displacement: Curve,
}

impl Steady {
    pub fn amplitude(&self) -> f64 {
        AMPLITUDE.of([self.displacement.max(), self.displacement.min()])
    }

    pub fn frequency_ratio(&self, harmonic: &Harmonic) -> f64 {
        harmonic.order / self.resonant_order
    }

    /// Absent if no harmonic is excited.
    pub fn resonance_margin(&self) -> Option<f64> {
        let margin = |harmonic| (self.frequency_ratio(harmonic) - 1.0).abs();
        self.harmonics.iter().map(margin).reduce(f64::min)
    }
}

impl Forcing {
    pub fn steady(&self) -> Result<Steady, Fault> {
        let fastest_rate = motion::fastest_rate(self.resonant_order, self.damping_ratio);
        let swings_per_cycle = fastest_rate * self.period / TAU;
        if !SOLVABLE_SWINGS.contains(&swings_per_cycle) {
            return Err(Fault::OutsideLimits);
        }

        // Friction is not linear, so with it the responses to the harmonics do not add.
        let harmonics = self.relevant_harmonics();
        let displacement = if self.friction.max() > 0.0 {
            self.by_integration(&harmonics)?
        } else {
            self.without_friction(&harmonics)?
        };
        Ok(Steady {
            resonant_order: self.resonant_order,
            harmonics,
            displacement,
        })
    }

    /// The number of the force's harmonic that would resonate. It need not be whole, and it is not
    /// the order: of a force that repeats after 720°, harmonic 3 has the order 1.5.
    fn resonant_harmonic(&self) -> f64 {
        self.resonant_order / self.force.base_order()
    }

    /// See [`Steady::harmonics`].
    fn relevant_harmonics(&self) -> Vec<Harmonic> {
        if let Some(kept) = self.kept_harmonics {
            return self.excited_harmonics(kept as f64);
        }

        let past_resonance = (SEARCH_REACH * self.resonant_harmonic()).max(LOW_HARMONICS);
        let harmonics = self.excited_harmonics(past_resonance);
        if harmonics.is_empty() && self.force.as_constant().is_none() {
            return self.excited_harmonics(HIGH_HARMONICS);
        }
        harmonics
    }

    /// Of the first `count` harmonics, those that are more than noise.
    fn excited_harmonics(&self, count: f64) -> Vec<Harmonic> {
        let mut harmonics = self.force.harmonics(count.min(limits::ORDER) as usize);

        let floor = LEAST_HARMONIC * (self.force.max() - self.force.min());
        let largest = peak(harmonics.iter().map(|harmonic| harmonic.amplitude())).max(floor);
        harmonics.retain(|harmonic| harmonic.amplitude() > FAINT * largest);
        harmonics
    }

    /// The displacement by whichever of the two methods suits.
    fn without_friction(&self, harmonics: &[Harmonic]) -> Result<Curve, Fault> {
        for &Harmonic { order, .. } in harmonics {
            if MAGNIFICATION.of([order / self.resonant_order, self.damping_ratio]) > UNBOUNDED {
                return Err(Fault::Resonance { order });
            }
        }

        if self.kept_harmonics.is_some() {
            return Ok(self.by_sum(harmonics));
        }

        // Integration seeks a motion that repeats, so it cannot tell a free vibration that fits the
        // cycle from the forced one. The sum holds only the forced one.
        if self.free_vibration_fits_the_cycle() {
            let count = (SUM_REACH * self.resonant_harmonic()).max(SUM_HARMONICS);
            return Ok(self.by_sum(&self.excited_harmonics(count)));
        }
        self.by_integration(harmonics)
    }

    /// Whether a whole number of free swings, hardly damped, fills the force's period. Swings too
    /// fast for a sum to reach well past them do not count.
    fn free_vibration_fits_the_cycle(&self) -> bool {
        let swings = self.resonant_harmonic();
        let mistuning = (swings - swings.round()).abs();
        let is_within_the_sum = swings > 0.5 && swings < limits::ORDER / 2.0;
        self.damping_ratio < NEARLY_FREE && mistuning < NEARLY_FREE && is_within_the_sum
    }

    /// The displacement as the sum of the responses to the mean force and to these harmonics.
    fn by_sum(&self, harmonics: &[Harmonic]) -> Curve {
        let response = |&Harmonic { order, phasor }| {
            let ratio = order / self.resonant_order;
            let dynamic_factor =
                Complex::new(1.0 - ratio * ratio, 2.0 * self.damping_ratio * ratio);
            Harmonic {
                order,
                phasor: phasor / dynamic_factor / self.stiffness,
            }
        };

        let responses: Vec<Harmonic> = harmonics.iter().map(response).collect();
        let mean_deflection = self.force.mean() / self.stiffness;
        Curve::from_harmonics(mean_deflection, &responses, self.force.period())
    }

    /// The displacement from the equation of motion: the state is sought that returns after a
    /// cycle, and a curve is fitted to the motion from there.
    fn by_integration(&self, harmonics: &[Harmonic]) -> Result<Curve, Fault> {
        let force = match self.kept_harmonics {
            Some(_) => Curve::from_harmonics(self.force.mean(), harmonics, self.force.period()),
            None => self.force.clone(),
        };

        // The mean only shifts the motion, and would hide a small vibration.
        let compliance = 1.0 / self.stiffness;
        let mean_deflection = force.mean() / self.stiffness;
        let system = System::new(
            self.resonant_order,
            self.damping_ratio,
            &force.affine(compliance, -mean_deflection),
            &self.friction.affine(compliance, 0.0),
            self.period,
        );

        let nearest_harmonic = self.resonant_harmonic().round().max(1.0);
        let start = system.periodic_state().map_err(|reason| match reason {
            Unsettled::Grows => Fault::Resonance {
                order: nearest_harmonic * force.base_order(),
            },
            Unsettled::OutOfCycles => Fault::NotFound,
        })?;

        let trace = system.trace(start);
        let noise_floor = 0.0;
        let vibration = Sampler::new(self.period)
            .resolving(self.resonant_order)
            .breaks(trace.events())
            .fit(noise_floor, |angle| trace.displacement(angle));
        Ok(vibration.affine(1.0, mean_deflection))
    }
}
