//! Checks that the inertia of the shafts, which a driveline leaves out, does not matter.

use std::f64::consts::PI;

use libm::pow;

use super::declaration::{DrivelineBlock, ShaftBlock};
use super::solve::Driveline;
use super::system::System;
use crate::diagnostic::Diagnostic;
use crate::machines::material::Material;
use crate::machines::tube;
use crate::phrase::phrase;
use crate::units::measure::{FREQUENCY, INERTIA, TORSIONAL_STIFFNESS};

/// The speed of a shear wave in steel, aluminium and titanium alike, in m/s. It stands in for a
/// density that is not given.
const SHEAR_WAVE_SPEED: f64 = 3200.0;

/// The share by which a frequency may be too high. That is about the width of a resonance.
const FREQUENCY_ERROR: f64 = 0.02;

/// Modes up to this multiple of the highest excitation take part in the response.
const REACH: f64 = 1.25;

/// A shaft whose dimensions are given.
struct MassiveShaft<'a> {
    block: ShaftBlock<'a>,
    /// At its own speed.
    inertia: f64,
}

impl<'a> MassiveShaft<'a> {
    fn of(block: ShaftBlock<'a>) -> Option<Self> {
        let material = Material::named_by(block.material);
        let density = match material.density().number() {
            Some(density) => density,
            None => material.shear_modulus().number()? / (SHEAR_WAVE_SPEED * SHEAR_WAVE_SPEED),
        };

        // The polar moment of area is twice that about a diameter.
        let second_moment = tube::SECOND_MOMENT.of(block.diameters()?);
        let inertia = density * 2.0 * second_moment * block.length()?;
        Some(Self { block, inertia })
    }

    fn end_amplitudes(&self, system: &System, mode: usize) -> [f64; 2] {
        system.shafts[self.block.index].end_amplitudes(&system.modes, mode)
    }

    /// What it adds to the modal inertia of the discs, which is 1, if it twists evenly.
    fn modal_inertia(&self, system: &System, mode: usize) -> f64 {
        let [a, b] = self.end_amplitudes(system, mode);
        self.inertia * pow(self.block.ratio(), 2.0) * (a * a + a * b + b * b) / 3.0
    }

    /// The inertia that adds as much if a disc at each of its ends has it.
    fn inertia_for_each_end(&self, system: &System, mode: usize) -> f64 {
        let [a, b] = self.end_amplitudes(system, mode);
        self.inertia * (a * a + a * b + b * b) / (3.0 * (a * a + b * b))
    }
}

/// One warning at most, if the shafts' inertia lowers a mode that matters or adds one.
pub fn warning(block: DrivelineBlock, driveline: &Driveline) -> Option<Diagnostic> {
    let system = &driveline.system;
    let shafts: Vec<MassiveShaft> = block.shafts().filter_map(MassiveShaft::of).collect();
    let highest_excitation = highest_excitation(block, driveline);

    // The lowest mode always matters, and so does every mode if the excitation is unknown.
    let matters = |&mode: &usize| {
        let is_in_reach = |highest: f64| system.frequencies[mode] <= REACH * highest;
        system.mode_number(mode) == 1 || highest_excitation.is_none_or(is_in_reach)
    };
    let mut modes = system.elastic_modes().filter(matters);
    if let Some(warning) = modes.find_map(|mode| lowered_mode(driveline, &shafts, mode)) {
        return Some(warning);
    }

    let highest_excitation = highest_excitation?;
    shafts
        .iter()
        .find_map(|shaft| own_mode(driveline, shaft, highest_excitation))
}

/// The highest frequency that is excited in the range, if any is.
fn highest_excitation(block: DrivelineBlock, driveline: &Driveline) -> Option<f64> {
    let [_, top_speed] = block.speed_range()?;
    Some(top_speed * driveline.excitation.highest_order()?)
}

/// If the shafts together lower a frequency noticeably, a warning for the one that does so most.
fn lowered_mode(driveline: &Driveline, shafts: &[MassiveShaft], mode: usize) -> Option<Diagnostic> {
    let system = &driveline.system;
    let added = |shaft: &MassiveShaft| shaft.modal_inertia(system, mode);

    // By Rayleigh's quotient, with the mode's shape unchanged.
    let frequency = system.frequencies[mode];
    let lowered = frequency / (1.0 + shafts.iter().map(added).sum::<f64>()).sqrt();
    if lowered >= (1.0 - FREQUENCY_ERROR) * frequency {
        return None;
    }

    let shaft = shafts.iter().max_by(|a, b| added(a).total_cmp(&added(b)))?;
    let message = phrase!(
        "the inertia of `{name}`, about {inertia}, is left out; with that of the shafts, mode \
         {mode} falls from {frequency} to about {lowered}",
        name = shaft.block.name,
        inertia = INERTIA.of(shaft.inertia),
        mode = system.mode_number(mode),
        frequency = FREQUENCY.of(frequency),
        lowered = FREQUENCY.of(lowered),
    );
    let hint = phrase!(
        "add {inertia} to each disc at its ends, and give it a `stiffness` of {stiffness} in \
         place of its `length`; split a long one with further discs",
        inertia = INERTIA.of(shaft.inertia_for_each_end(system, mode)),
        stiffness = TORSIONAL_STIFFNESS.of(driveline.own_stiffness(shaft.block)),
    );
    Some(Diagnostic::warning(shaft.block.span, message).hint(hint))
}

/// Between heavy discs a shaft has a mode of its own, in which half a wave fits its length.
fn own_mode(
    driveline: &Driveline,
    shaft: &MassiveShaft,
    highest_excitation: f64,
) -> Option<Diagnostic> {
    let frequency = PI * (driveline.own_stiffness(shaft.block) / shaft.inertia).sqrt();
    if frequency > highest_excitation {
        return None;
    }

    let message = phrase!(
        "`{name}` has a mode of its own at about {frequency}, which is excited but left out",
        name = shaft.block.name,
        frequency = FREQUENCY.of(frequency),
    );
    let hint = "split it with further discs that carry its inertia, and give each part its \
                `stiffness`";
    Some(Diagnostic::warning(shaft.block.span, message).hint(hint))
}
