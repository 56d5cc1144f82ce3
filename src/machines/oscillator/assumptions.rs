//! Checks that an oscillator is given the whole of its force.

use super::solve::{FAINT, MAGNIFICATION, Steady};
use crate::diagnostic::Diagnostic;
use crate::eval::{Block, Omission};
use crate::limits;
use crate::numeric::Harmonic;
use crate::units::measure::NUMBER;

/// The share of the amplitude from which a harmonic that is left out matters.
const NOTICEABLE: f64 = 0.2;

pub fn force_without_direction(block: &Block) -> Option<Diagnostic> {
    let force = block.signal("force")?;
    let message = format!(
        "this force of `{}` is a magnitude, so it never changes its sign",
        force.provenance.omitted_by(Omission::Direction)?
    );
    let hint = "give the component along the spring, such as the sum of each mass times its `ax`, with a minus sign";
    Some(Diagnostic::warning(block.span_of("force"), message).hint(hint))
}

/// A warning if `harmonics` leaves out one that would move the mass noticeably, as one near resonance does.
pub fn dropped_harmonic(block: &Block, steady: &Steady) -> Option<Diagnostic> {
    let kept = block.optional("harmonics")? as usize;
    let force = block.curve("force");
    let past_resonance = (2.0 * steady.ratio / force.base_order()).max(kept as f64 + 4.0).min(limits::ORDER);
    let response = |harmonic: &Harmonic| {
        let magnification = MAGNIFICATION.of([harmonic.order / steady.ratio, block.number("damping_ratio")]);
        harmonic.amplitude() * magnification / block.number("stiffness")
    };
    let excited = |harmonic: &Harmonic| harmonic.amplitude() > FAINT * force.scale();
    let dropped = force.harmonics(past_resonance as usize).into_iter().skip(kept).filter(excited);
    let largest = dropped.max_by(|a, b| response(a).total_cmp(&response(b)))?;
    let amplitude = (steady.displacement.max() - steady.displacement.min()) / 2.0;
    (response(&largest) > NOTICEABLE * amplitude).then(|| {
        let message = format!(
            "order {} of the force is left out, but alone moves `{}` by more than a fifth of its amplitude",
            NUMBER.of(largest.order),
            block.name
        );
        Diagnostic::warning(block.span_of("harmonics"), message)
            .hint("raise `harmonics`, or remove it to keep them all")
    })
}
