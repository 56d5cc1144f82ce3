//! Checks that an engine's pressure and layout are what it takes them for.

use std::f64::consts::TAU;

use super::declaration::{ATMOSPHERE, EngineBlock, ROUNDING};
use super::train::{Engine, Station};
use crate::diagnostic::Diagnostic;
use crate::machines::pace;
use crate::phrase::phrase;
use crate::units::Measure;
use crate::units::measure::{ANGLE, LENGTH, STRESS};

/// No throttle leaves less than this in a cylinder, in pascals. A trace that goes lower counts from
/// the atmosphere.
const DEEPEST_VACUUM: f64 = 5e3;

/// Compression takes the pressure at least this share of the way from its lowest to its peak.
const LEAST_COMPRESSION: f64 = 0.1;

/// An engine that is merely turned over loses a mean pressure of less than this share of its peak.
const MOTORING_LOSS: f64 = 0.03;

/// Banks that differ by less than this angle differ only by rounding.
const SAME_BANK: f64 = 1e-9;

const BARS: Measure = STRESS.shown(&[(0.0, "bar")]);

const FIND_TDC: &str = "set `firing_tdc` to the angle of the curve at which compression ends";

pub fn warnings(block: EngineBlock, engine: &Engine) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    warnings.extend(misplaced_tdc(block));
    warnings.extend(gauge_pressure(block));
    warnings.extend(coinciding_throws(block, engine).or_else(|| overlapping_bores(block, engine)));
    warnings.extend(pace::at_other_speeds(block.speed));
    warnings
}

fn misplaced_tdc(block: EngineBlock) -> Option<Diagnostic> {
    let pressure = block.pressure()?;
    let (lowest, highest) = pressure.extremes();
    let tdc = block.firing_tdc().rem_euclid(pressure.period());
    let compression = pressure.at(tdc) - lowest.value;
    if compression >= LEAST_COMPRESSION * (highest.value - lowest.value) {
        return None;
    }

    let message = phrase!(
        "the pressure is low at the firing top dead centre of {tdc}, and peaks at {peak}",
        tdc = ANGLE.of(tdc),
        peak = ANGLE.of(highest.angle),
    );
    Some(block.firing_tdc.warning(message).hint(FIND_TDC))
}

/// A warning for a four-stroke engine that takes work in. Only a compressor does, with two strokes.
pub fn negative_work(block: EngineBlock, engine: &Engine) -> Option<Diagnostic> {
    let pressure = block.pressure()?;
    if block.strokes() != 4 || misplaced_tdc(block).is_some() {
        return None;
    }

    let mean_pressure = engine.mean_effective_pressure();
    let takes_work_in = mean_pressure < -MOTORING_LOSS * pressure.max();
    if !takes_work_in {
        return None;
    }

    let message = phrase!(
        "`{name}` takes work in: its mean effective pressure is {pressure}",
        name = block.name,
        pressure = STRESS.of(mean_pressure),
    );
    Some(block.firing_tdc.warning(message).hint(FIND_TDC))
}

fn gauge_pressure(block: EngineBlock) -> Option<Diagnostic> {
    let lowest = block.pressure()?.min();
    if block.crankcase_pressure.is_given() || lowest >= DEEPEST_VACUUM {
        return None;
    }

    let message = phrase!(
        "`pressure` falls to {lowest}, but it must be absolute, with {atmosphere} under the piston",
        lowest = STRESS.of(lowest),
        atmosphere = BARS.of(ATMOSPHERE),
    );
    let hint = "if it counts from the atmosphere, add `crankcase_pressure = 0`; if it is \
                absolute, add `crankcase_pressure = 1 bar`";
    Some(block.pressure.warning(message).hint(hint))
}

fn coinciding_throws(block: EngineBlock, engine: &Engine) -> Option<Diagnostic> {
    let do_coincide = engine.throws.iter().enumerate().any(|(index, throw)| {
        let earlier = &engine.throws[..index];
        earlier.iter().any(|other| other.position == throw.position)
    });
    if !do_coincide {
        return None;
    }

    let message = phrase!(
        "throws of `{name}` have the same position, so their forces give no moment",
        name = block.name
    );
    let hint = "give each throw its `position` along the shaft";
    Some(Diagnostic::warning(block.span, message).hint(hint))
}

fn overlapping_bores(block: EngineBlock, engine: &Engine) -> Option<Diagnostic> {
    let least_pitch = block.bore() * (1.0 - ROUNDING);
    for (cylinder, second) in block.cylinders().zip(&engine.stations) {
        for first in &engine.stations[..cylinder.index] {
            let pitch = (engine.position_of(first) - engine.position_of(second)).abs();
            if pitch >= least_pitch || !are_in_one_bank(first, second) {
                continue;
            }

            let message = phrase!(
                "`{first}` and `{second}` are {pitch} apart in one bank, so their bores of {bore} \
                 overlap",
                first = first.name,
                second = second.name,
                pitch = LENGTH.of(pitch),
                bore = block.bore,
            );
            let hint = "check the throws' `position`, and each cylinder's `throw` and `bank`";
            return Some(Diagnostic::warning(cylinder.span, message).hint(hint));
        }
    }
    None
}

fn are_in_one_bank(first: &Station, second: &Station) -> bool {
    libm::remainder(first.bank - second.bank, TAU).abs() < SAME_BANK
}
