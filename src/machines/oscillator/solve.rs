//! From an `oscillator` block to its steady motion.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use libm::{pow, sqrt};
use nalgebra::Complex;

use super::declaration::OscillatorBlock;
use super::motion::{self, System};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::limits;
use crate::machines::checks::cycle;
use crate::numeric::plane::Vec2;
use crate::numeric::{Curve, Formula, Harmonic, Sampler, formula, peak};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{ANGULAR_SPEED, NUMBER};

pub const NATURAL_FREQUENCY: Formula<2> = formula!(|k, m| sqrt(k / m));
pub const MAGNIFICATION: Formula<2> =
    formula!(|r, zeta| 1.0 / sqrt(pow(1.0 - pow(r, 2.0), 2.0) + pow(2.0 * zeta * r, 2.0)));
pub const AMPLITUDE: Formula<2> = formula!(|high, low| (high - low) / 2.0);

/// A harmonic below this share of the largest is not excited.
pub const FAINT: f64 = 1e-6;

/// Above this magnification, the motion counts as one without bound.
pub const UNBOUNDED: f64 = 1e6;

/// With fewer free swings in a cycle the motion drowns in rounding, and more take too long.
const SOLVABLE_SWINGS: RangeInclusive<f64> = 1e-4..=10.0 * limits::ORDER;

/// With a damping ratio and a mistuning below this, a free vibration outlasts the search for the
/// steady motion.
const NEARLY_FREE: f64 = 1e-3;

/// The fewest harmonics that are searched for a resonance, and how many if none of those is
/// excited.
const LOW_HARMONICS: f64 = 24.0;
const HIGH_HARMONICS: f64 = 400.0;

/// A series that stands for the whole force has this many harmonics at least, and goes this many
/// times as high as the resonance. The response falls with the square of the order.
const SERIES_HARMONICS: f64 = 200.0;
const SERIES_REACH: f64 = 20.0;

pub struct Oscillator {
    pub natural_frequency: f64,
    /// Absent without a speed.
    pub steady: Option<Steady>,
}

pub struct Steady {
    pub speed: f64,
    /// The natural frequency over the speed.
    pub resonant_order: f64,
    /// Those of the force that are excited, to well past the resonance.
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

pub fn oscillator(block: OscillatorBlock) -> Fallible<Oscillator> {
    if block.force.is_given() {
        block.speed.need("to follow its force")?;
    }

    let natural_frequency = NATURAL_FREQUENCY.of([block.stiffness(), block.mass()]);
    let steady = match block.speed() {
        Some(speed) => Some(Forcing::new(block, speed, natural_frequency)?.steady()?),
        None => None,
    };
    Ok(Oscillator {
        natural_frequency,
        steady,
    })
}

/// An oscillator whose force runs at a speed.
struct Forcing<'a> {
    block: OscillatorBlock<'a>,
    speed: f64,
    resonant_order: f64,
    force: Curve,
    /// Common to the force and the friction.
    period: f64,
}

impl<'a> Forcing<'a> {
    fn new(block: OscillatorBlock<'a>, speed: f64, natural_frequency: f64) -> Fallible<Self> {
        let force = block.force();
        let period = cycle(&block, force.period(), [&block.friction()])?;
        let resonant_order = natural_frequency / speed;

        let swings_per_cycle =
            motion::fastest_rate(resonant_order, block.damping_ratio()) * period / TAU;
        if !SOLVABLE_SWINGS.contains(&swings_per_cycle) {
            let message = phrase!(
                "the natural frequency of `{name}` is {ratio} times its speed, which is outside \
                 the limits",
                name = block.name,
                ratio = NUMBER.of(resonant_order),
            );
            let hint = "check the units; far below resonance the displacement is simply `force / \
                        stiffness`";
            return Err(block.speed.error(message).hint(hint).into());
        }
        Ok(Self {
            block,
            speed,
            resonant_order,
            force,
            period,
        })
    }

    fn steady(&self) -> Fallible<Steady> {
        let harmonics = self.telling_harmonics();
        let displacement = if self.block.has_friction() {
            self.by_integration(&harmonics)?
        } else {
            self.without_friction(&harmonics)?
        };
        Ok(Steady {
            speed: self.speed,
            resonant_order: self.resonant_order,
            harmonics,
            displacement,
        })
    }

    /// The number of the force's harmonic that would resonate. It need not be whole.
    fn resonant_harmonic(&self) -> f64 {
        self.resonant_order / self.force.base_order()
    }

    /// The harmonics that the spec keeps, or else those up to well past the resonance.
    fn telling_harmonics(&self) -> Vec<Harmonic> {
        if let Some(kept) = self.block.harmonics() {
            return self.excited_harmonics(kept as f64);
        }

        let past_resonance = (2.0 * self.resonant_harmonic()).max(LOW_HARMONICS);
        let harmonics = self.excited_harmonics(past_resonance);
        if harmonics.is_empty() && self.force.as_constant().is_none() {
            return self.excited_harmonics(HIGH_HARMONICS);
        }
        harmonics
    }

    /// Of the first `count` harmonics, those that are more than noise.
    fn excited_harmonics(&self, count: f64) -> Vec<Harmonic> {
        let mut harmonics = self.force.harmonics(count.min(limits::ORDER) as usize);

        // All of them may be noise, so the range of the force sets a floor.
        let floor = 0.1 * (self.force.max() - self.force.min());
        let largest = peak(harmonics.iter().map(|harmonic| harmonic.amplitude())).max(floor);
        harmonics.retain(|harmonic| harmonic.amplitude() > FAINT * largest);
        harmonics
    }

    fn without_friction(&self, harmonics: &[Harmonic]) -> Fallible<Curve> {
        let damping_ratio = self.block.damping_ratio();
        let is_unbounded = |harmonic: &&Harmonic| {
            MAGNIFICATION.of([harmonic.order / self.resonant_order, damping_ratio]) > UNBOUNDED
        };
        if let Some(harmonic) = harmonics.iter().find(is_unbounded) {
            return Err(self.resonance(harmonic.order).into());
        }

        if self.block.harmonics.is_given() {
            return Ok(self.by_series(harmonics));
        }

        // Integration cannot tell a free vibration that fits the cycle from the forced one, but the
        // series can.
        if self.free_vibration_fits_the_cycle() {
            let count = (SERIES_REACH * self.resonant_harmonic()).max(SERIES_HARMONICS);
            return Ok(self.by_series(&self.excited_harmonics(count)));
        }
        self.by_integration(harmonics)
    }

    fn free_vibration_fits_the_cycle(&self) -> bool {
        let harmonic = self.resonant_harmonic();
        let mistuning = (harmonic - harmonic.round()).abs();
        let is_within_the_series = harmonic > 0.5 && harmonic < limits::ORDER / 2.0;
        self.block.damping_ratio() < NEARLY_FREE && mistuning < NEARLY_FREE && is_within_the_series
    }

    /// The sum of the responses to these harmonics.
    fn by_series(&self, harmonics: &[Harmonic]) -> Curve {
        let stiffness = self.block.stiffness();
        let response = |&Harmonic { order, phasor }| {
            let ratio = order / self.resonant_order;
            let dynamic_factor = Complex::new(
                1.0 - ratio * ratio,
                2.0 * self.block.damping_ratio() * ratio,
            );
            Harmonic {
                order,
                phasor: phasor / dynamic_factor / stiffness,
            }
        };

        let responses: Vec<Harmonic> = harmonics.iter().map(response).collect();
        Curve::from_harmonics(
            self.force.mean() / stiffness,
            &responses,
            self.force.period(),
        )
    }

    fn by_integration(&self, harmonics: &[Harmonic]) -> Fallible<Curve> {
        let force = if self.block.harmonics.is_given() {
            Curve::from_harmonics(self.force.mean(), harmonics, self.force.period())
        } else {
            self.force.clone()
        };

        // The mean only shifts the motion, and would hide a small vibration.
        let stiffness = self.block.stiffness();
        let mean_deflection = force.mean() / stiffness;
        let varying = force.affine(1.0 / stiffness, -mean_deflection);
        let friction = self.block.friction().affine(1.0 / stiffness, 0.0);
        let system = System::new(
            self.resonant_order,
            self.block.damping_ratio(),
            &varying,
            &friction,
            self.period,
        );

        let state = if varying.peak() == 0.0 {
            Some(Vec2::zeros())
        } else {
            system.periodic_state()
        };
        let Some(state) = state else {
            let nearest_harmonic = self.resonant_harmonic().round().max(1.0);
            return Err(self.resonance(nearest_harmonic * force.base_order()).into());
        };

        let arcs = system.trace(state);
        let events = arcs.iter().filter(|arc| arc.is_event).map(|arc| arc.start);
        let sampler = Sampler::new(self.period)
            .resolving(self.resonant_order)
            .breaks(events);
        let vibration = sampler.fit(0.0, |angle| motion::displacement(&arcs, angle));
        Ok(vibration.affine(1.0, mean_deflection))
    }

    fn resonance(&self, order: f64) -> Diagnostic {
        let message = phrase!(
            "`{name}` is in resonance: order {order} of its force meets the natural frequency of \
             {frequency}",
            name = self.block.name,
            order = NUMBER.of(order),
            frequency = ANGULAR_SPEED.of(self.resonant_order * self.speed),
        );
        let cause = Phrase::from(if self.block.has_friction() {
            "its friction is too weak to bound the motion"
        } else {
            "without damping the motion has no bound"
        });
        let hint = phrase!(
            "{cause}; give a `damping_ratio`, or change the spring, the mass or the speed",
            cause
        );
        Diagnostic::error(self.block.span, message).hint(hint)
    }
}
