//! From an `oscillator` block to plain numbers, and from a fault of the mechanics to an error.

use libm::sqrt;

use super::declaration::OscillatorBlock;
use super::steady::{Fault, Forcing, Steady};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::machines::checks::cycle;
use crate::numeric::{Formula, formula};
use crate::phrase::{Phrase, phrase};
use crate::units::measure::{ANGULAR_SPEED, NUMBER};

pub const NATURAL_FREQUENCY: Formula<2> = formula!(|k, m| sqrt(k / m));
pub const RESONANT_ORDER: Formula<2> = formula!(|natural, speed| natural / speed);

pub struct Oscillator {
    pub natural_frequency: f64,
    /// Absent without a speed.
    pub steady: Option<Steady>,
}

pub fn oscillator(block: OscillatorBlock) -> Fallible<Oscillator> {
    if block.force.is_given() {
        block.speed.need("to follow its force")?;
    }

    let natural_frequency = NATURAL_FREQUENCY.of([block.stiffness(), block.mass()]);
    let steady = match block.speed() {
        Some(speed) => Some(steady(block, natural_frequency, speed)?),
        None => None,
    };
    Ok(Oscillator {
        natural_frequency,
        steady,
    })
}

fn steady(block: OscillatorBlock, natural_frequency: f64, speed: f64) -> Fallible<Steady> {
    let force = block.force();
    let friction = block.friction();
    let resonant_order = RESONANT_ORDER.of([natural_frequency, speed]);
    let forcing = Forcing {
        resonant_order,
        damping_ratio: block.damping_ratio(),
        stiffness: block.stiffness(),
        kept_harmonics: block.harmonics(),
        period: cycle(&block, force.period(), [&friction])?,
        force,
        friction,
    };

    let error = |fault| match fault {
        Fault::OutsideLimits => outside_limits(block, resonant_order),
        Fault::Resonance { order } => resonance(block, order, natural_frequency),
        Fault::NotFound => no_steady_motion(block),
    };
    forcing.steady().map_err(|fault| error(fault).into())
}

fn outside_limits(block: OscillatorBlock, resonant_order: f64) -> Diagnostic {
    let message = phrase!(
        "the natural frequency of `{name}` is {ratio} times its speed, which is outside the limits",
        name = block.name,
        ratio = NUMBER.of(resonant_order),
    );
    let hint =
        "check the units; far below resonance the displacement is simply `force / stiffness`";
    block.speed.error(message).hint(hint)
}

fn resonance(block: OscillatorBlock, order: f64, natural_frequency: f64) -> Diagnostic {
    let message = phrase!(
        "`{name}` is in resonance: order {order} of its force meets the natural frequency of \
         {frequency}",
        name = block.name,
        order = NUMBER.of(order),
        frequency = ANGULAR_SPEED.of(natural_frequency),
    );

    let cause = match (block.has_friction(), block.is_damped()) {
        (false, false) => "without damping the motion has no bound",
        (false, true) => "its damping is too weak to bound the motion",
        (true, false) => "its friction is too weak to bound the motion",
        (true, true) => "its friction and its damping are too weak to bound the motion",
    };
    let hint = phrase!(
        "{cause}; {cure}",
        cause = Phrase::from(cause),
        cure = cure(block)
    );
    Diagnostic::error(block.span, message).hint(hint)
}

fn no_steady_motion(block: OscillatorBlock) -> Diagnostic {
    let message = phrase!(
        "no steady motion of `{name}` was found within the limit on the cycles",
        name = block.name
    );
    Diagnostic::error(block.span, message).hint(cure(block))
}

/// What to do about a motion that does not settle.
fn cure(block: OscillatorBlock) -> Phrase {
    Phrase::from(if block.is_damped() {
        "change the `damping_ratio`, the spring, the mass or the speed"
    } else {
        "give a `damping_ratio`, or change the spring, the mass or the speed"
    })
}
