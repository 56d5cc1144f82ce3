//! Checks that a train can be built as it is written, and that its loads resist.

use super::train::{Body, Train};
use super::{carriers, fit};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::phrase::{Form, Phrase, phrase};
use crate::units::measure::{POWER, SPEED, VELOCITY};

/// The errors of a train that cannot be built, or else its warnings.
pub fn check(train: &Train, speeds: &[f64]) -> Fallible<Vec<Diagnostic>> {
    let mut warnings = carriers::check(train, speeds)?;
    warnings.extend(fit::warnings(train));

    // With a gear in the wrong place, the senses of rotation say nothing.
    if warnings.is_empty() {
        let bodies = train.bodies.iter().zip(speeds);
        warnings.extend(bodies.filter_map(|(&body, &speed)| load_that_drives(body, speed)));
    }
    Ok(warnings)
}

/// A warning if a given torque or force acts in the sense of its motion, without `drives = true`.
fn load_that_drives(body: Body, speed: f64) -> Option<Diagnostic> {
    let load = body.load().quantity()?;
    let power = load.value * speed;
    let is_mistaken = power > 0.0 && !body.is_meant_to_drive();
    if !is_mistaken {
        return None;
    }

    let field = body.load().name();
    let speed_measure = if body.is_slide() { VELOCITY } else { SPEED };
    let message = phrase!(
        "`{name}` moves at {speed}, so its {field} of {load} drives the train with {power} and is \
         no load",
        name = body.name,
        speed = speed_measure.of(speed),
        field,
        load,
        power = POWER.of(power),
    );

    let hint = phrase!(
        "a load opposes its motion: write `{field} = {opposite}`; if it does drive, add \
         `drives = true`",
        field,
        opposite = Phrase::figure(load.with(-load.value), Form::Code(load.digits())),
    );
    Some(body.load().warning(message).hint(hint))
}
