//! Checks that the follower moves smoothly, within its stroke, and stays on its cam.

use super::declaration::CamBlock;
use super::lift::Derivative;
use super::notes;
use super::programme::{Programme, Seam};
use super::sizing::LIMIT_ROUNDING;
use super::solve::Cam;
use crate::diagnostic::{Diagnostic, Span};
use crate::drawing::degrees;
use crate::machines::pace;
use crate::phrase::phrase;
use crate::units::measure::SPEED;

/// An overshoot below this share of the stroke is too small to matter.
const SLIGHT_OVERSHOOT: f64 = 1e-6;

/// The overshoot that rounding may give a motion without a stroke.
const ROUNDING_OVERSHOOT: f64 = 1e-12;

pub fn warnings(block: CamBlock, cam: &Cam) -> Vec<Diagnostic> {
    let mut warnings = pace::at_other_speeds(block.speed);
    warnings.extend(velocity_jumps(block, &cam.programme));
    warnings.extend(acceleration_jumps(block, &cam.programme));
    warnings.extend(overshoot(block, cam));
    warnings.extend(separation(block, cam));
    warnings
}

fn velocity_jumps(block: CamBlock, programme: &Programme) -> Option<Diagnostic> {
    let hint = "the follower is struck there, which the forces leave out, and where the velocity \
                drops the profile has an edge; use a law that starts and ends at rest";
    Some(jumps(block, programme, Derivative::Velocity)?.hint(hint))
}

fn acceleration_jumps(block: CamBlock, programme: &Programme) -> Option<Diagnostic> {
    let hint = "the force jumps there too, and sets the follower vibrating; `cycloidal`, \
                `modified_sine` and `poly345` avoid it";
    Some(jumps(block, programme, Derivative::Acceleration)?.hint(hint))
}

/// One warning for all the jumps of a derivative, which points at the first.
fn jumps(block: CamBlock, programme: &Programme, derivative: Derivative) -> Option<Diagnostic> {
    let seams: Vec<Seam> = programme.jumps(derivative).collect();
    let place = segment_place(block, seams.first()?.segment);
    let angles = seams.iter().map(|seam| seam.angle);
    Some(Diagnostic::warning(
        place,
        notes::jumps(block, derivative, angles),
    ))
}

fn overshoot(block: CamBlock, cam: &Cam) -> Option<Diagnostic> {
    let programme = &cam.programme;
    let overshoot = programme
        .greatest(|_, lift| (programme.lowest - lift.value).max(lift.value - programme.highest));
    if overshoot.value <= SLIGHT_OVERSHOOT * programme.stroke() + ROUNDING_OVERSHOOT {
        return None;
    }

    let message = phrase!(
        "the lift of `{name}` overshoots the ends of its segments by {distance} at {angle}",
        name = block.name,
        distance = cam.motion.measure(Derivative::Lift).of(overshoot.value),
        angle = degrees(overshoot.angle),
    );
    let hint = "if that is not meant, change the polynomial's conditions";
    let place = segment_place(block, programme.segment_at(overshoot.angle));
    Some(Diagnostic::warning(place, message).hint(hint))
}

/// Where a segment stands in the spec.
fn segment_place(block: CamBlock, index: usize) -> Span {
    let segment = block.segments().nth(index);
    segment.map_or(block.span, |segment| segment.block.span)
}

/// A warning for a single cam that runs so fast that its follower lifts off.
fn separation(block: CamBlock, cam: &Cam) -> Option<Diagnostic> {
    if cam.has_conjugate() {
        return None;
    }
    let Cam {
        dynamics,
        programme,
        ..
    } = cam;
    let separation_speed = dynamics
        .separation_speed(programme)
        .filter(|speed| speed * (1.0 + LIMIT_ROUNDING) < dynamics.speed)?;

    let demand = dynamics.curve(programme, |angle, lift| dynamics.demand(angle, lift));
    let (least_demand, _) = demand.extremes();
    let message = phrase!(
        "the follower of `{name}` leaves the cam around {angle}, from a speed of {speed} on",
        name = block.name,
        angle = degrees(least_demand.angle),
        speed = SPEED.of(separation_speed),
    );
    let hint = "raise `spring_preload` or `spring_rate`, or add `conjugate {}`";
    Some(Diagnostic::warning(block.follower().span, message).hint(hint))
}
