//! Checks that an oscillator is given the whole of its force, and a likely damping.

use super::declaration::OscillatorBlock;
use super::solve::Oscillator;
use super::steady::{FAINT, MAGNIFICATION, SEARCH_REACH, Steady};
use crate::diagnostic::{Diagnostic, Topic};
use crate::eval::Omission;
use crate::limits;
use crate::machines::{checks, pace};
use crate::numeric::Harmonic;
use crate::phrase::phrase;
use crate::units::measure::NUMBER;

/// A harmonic that is left out matters above this share of the amplitude. The warning calls it "a
/// fifth".
const NOTICEABLE: f64 = 0.2;

/// How many harmonics past the last one kept are looked at, even where the resonance lies lower.
const NEXT_HARMONICS: usize = 4;

pub fn warnings(block: OscillatorBlock, oscillator: &Oscillator) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    warnings.extend(constant_force(block));
    warnings.extend(force_without_direction(block));
    warnings.extend(checks::damping_in_per_cent(block.damping_ratio));
    warnings.extend(pace::at_other_speeds(block.speed));
    if let Some(steady) = &oscillator.steady {
        warnings.extend(dropped_harmonic(block, steady));
    }
    warnings
}

fn constant_force(block: OscillatorBlock) -> Option<Diagnostic> {
    if block.force().as_constant()? == 0.0 {
        return None;
    }

    let message = phrase!(
        "the force on `{name}` is constant, so it does not vibrate",
        name = block.name
    );
    let hint = "for a harmonic force, write `let F(a) = amplitude * sin(a)` and `force = F`";
    Some(block.force.warning(message).hint(hint))
}

/// A warning for a force that is only a magnitude, such as a linkage's `shaking_force`.
fn force_without_direction(block: OscillatorBlock) -> Option<Diagnostic> {
    let force = block.force.signal()?;
    let source = force.provenance.omitted_by(Omission::Direction)?;

    let message = phrase!(
        "this force of `{source}` is a magnitude, so it never changes its sign",
        source
    );
    let hint = "give the component along the spring, such as the sum of each mass times its \
                `ax`, with a minus sign";
    Some(
        block
            .force
            .warning(message)
            .hint(hint)
            .about(Topic::MarkedText),
    )
}

/// A warning if `harmonics` leaves out one that would move the mass noticeably, as one near
/// resonance does.
fn dropped_harmonic(block: OscillatorBlock, steady: &Steady) -> Option<Diagnostic> {
    let kept = block.harmonics()?;
    let force = block.force();
    let past_resonance = SEARCH_REACH * steady.resonant_order / force.base_order();
    let count = past_resonance
        .max((kept + NEXT_HARMONICS) as f64)
        .min(limits::ORDER);

    let response = |harmonic: &Harmonic| {
        let magnification =
            MAGNIFICATION.of([steady.frequency_ratio(harmonic), block.damping_ratio()]);
        harmonic.amplitude() * magnification / block.stiffness()
    };
    let dropped = force.harmonics(count as usize).into_iter().skip(kept);
    let strongest = dropped
        .filter(|harmonic| harmonic.amplitude() > FAINT * force.scale())
        .max_by(|a, b| response(a).total_cmp(&response(b)))
        .filter(|harmonic| response(harmonic) > NOTICEABLE * steady.amplitude())?;

    let message = phrase!(
        "order {order} of the force is left out, but alone moves `{name}` by more than a fifth \
         of its amplitude",
        order = NUMBER.of(strongest.order),
        name = block.name,
    );
    let hint = "raise `harmonics`, or remove it to keep them all";
    Some(block.harmonics.warning(message).hint(hint))
}
