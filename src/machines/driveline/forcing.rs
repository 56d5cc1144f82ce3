//! From the `excitation` and the `throw` of each disc to the excitation of the driveline.

use super::declaration::{DiscBlock, DrivelineBlock, EngineThrow};
use super::excitation::{Excitation, Growth, ROUNDING, Source};
use super::system::Phasor;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::machines::engine::Engine;
use crate::numeric::{Curve, Harmonic, turn};
use crate::phrase::phrase;
use crate::units::measure::NUMBER;

/// Harmonics that hold less than this share of a torque's variance do not stand for that torque.
const LEAST_KEPT_VARIANCE: f64 = 0.8;

/// A sum of unit phasors whose square is below this has cancelled, but for rounding.
const CANCELLED: f64 = 1e-20;

/// With the orders up to `max_order`, which counts in turns of each torque's own disc.
pub fn excitation(
    block: DrivelineBlock,
    max_order: f64,
    warnings: &mut Vec<Diagnostic>,
) -> Excitation {
    let mut excitation = Excitation::new(block.discs().count());
    let mut spectra = Spectra {
        max_order,
        known: Vec::new(),
    };

    for disc in block.discs() {
        if let Some(torque) = disc.excitation()
            && torque.as_constant().is_none()
        {
            let kept = harmonics(&torque, max_order);
            warnings.extend(truncated_torque(disc, &torque, &kept, max_order));
            excitation.add(source(disc, torque.period(), Growth::Steady), kept);
        }
        if let Some(throw) = disc.engine_throw() {
            add_throw(&mut excitation, disc, throw, spectra.of(throw.engine));
        }
    }
    excitation
}

/// The harmonics of a curve up to an order.
pub fn harmonics(curve: &Curve, max_order: f64) -> Vec<Harmonic> {
    let count = max_order / curve.base_order() * (1.0 + ROUNDING);
    curve.harmonics(count.min(limits::ORDER) as usize)
}

/// The sum of the phases that the cylinders of a throw have in one order.
pub fn phase_sum(throw: EngineThrow, order: f64) -> Phasor {
    let stations = throw.engine.stations_on(throw.index);
    let sum: Phasor = stations
        .map(|station| turn(-order * station.firing_angle))
        .sum();
    if sum.norm_sqr() < CANCELLED {
        Phasor::default()
    } else {
        sum
    }
}

fn source(disc: DiscBlock, period: f64, growth: Growth) -> Source {
    Source {
        disc: disc.index,
        ratio: disc.ratio(),
        period,
        growth,
    }
}

fn add_throw(
    excitation: &mut Excitation,
    disc: DiscBlock,
    throw: EngineThrow,
    spectrum: &Spectrum,
) {
    let of_throw = |harmonic: &Harmonic, scale: f64| Harmonic {
        order: harmonic.order,
        phasor: harmonic.phasor * scale * phase_sum(throw, harmonic.order),
    };
    let engine = throw.engine;

    let gas = spectrum.gas.iter().map(|harmonic| of_throw(harmonic, 1.0));
    excitation.add(source(disc, engine.period, Growth::Steady), gas);

    // The engine gives the torque of inertia at its own speed, and `Inertial` takes it at 1 rad/s.
    let to_unit_speed = 1.0 / (engine.cylinder.speed * engine.cylinder.speed);
    let inertia = spectrum
        .inertia
        .iter()
        .map(|harmonic| of_throw(harmonic, to_unit_speed));
    excitation.add(source(disc, engine.period, Growth::Inertial), inertia);
}

/// The harmonics of the torque of one cylinder.
struct Spectrum<'a> {
    engine: &'a Engine,
    gas: Vec<Harmonic>,
    inertia: Vec<Harmonic>,
}

/// A spectrum is slow to work out, so all the throws of an engine share one.
struct Spectra<'a> {
    max_order: f64,
    known: Vec<Spectrum<'a>>,
}

impl<'a> Spectra<'a> {
    fn of(&mut self, engine: &'a Engine) -> &Spectrum<'a> {
        let is_its = |spectrum: &Spectrum| std::ptr::eq(spectrum.engine, engine);
        if let Some(index) = self.known.iter().position(is_its) {
            return &self.known[index];
        }

        let torque = engine.torque_parts();
        self.known.push(Spectrum {
            engine,
            gas: harmonics(&torque.gas, self.max_order),
            inertia: harmonics(&torque.inertia, self.max_order),
        });
        &self.known[self.known.len() - 1]
    }
}

/// A warning if the harmonics that are kept miss much of a disc's torque.
fn truncated_torque(
    disc: DiscBlock,
    torque: &Curve,
    kept: &[Harmonic],
    max_order: f64,
) -> Option<Diagnostic> {
    let variance_of = |harmonic: &Harmonic| harmonic.phasor.norm_sqr() / 2.0;
    let kept_variance: f64 = kept.iter().map(variance_of).sum();
    let deviation = torque.affine(1.0, -torque.mean()).rms();
    let misses_much = kept_variance < LEAST_KEPT_VARIANCE * deviation * deviation;
    if !misses_much {
        return None;
    }

    let message = phrase!(
        "much of the excitation of `{name}` lies above order {order}, and is left out",
        name = disc.name,
        order = NUMBER.of(max_order),
    );
    Some(disc.excitation.warning(message).hint("raise `max_order`"))
}
