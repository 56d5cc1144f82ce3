//! Checks what a linkage assumes.

use std::f64::consts::TAU;

use libm::pow;

use super::mechanics::kinematics::{Kinematics, Meeting};
use super::mechanics::reduction::reduce;
use super::parts::Parts;
use crate::diagnostic::Diagnostic;
use crate::drawing::degrees;
use crate::machines::pace;
use crate::numeric::spaced;
use crate::phrase::{Phrase, phrase, quoted};
use crate::units::measure::INERTIA;

/// The share of the reduced inertia from which a part that is left out matters.
const NOTICEABLE: f64 = 0.05;

/// Crank angles at which that share is looked at.
const ANGLES: usize = 36;

pub fn warnings(kinematics: &Kinematics, parts: &Parts) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    warnings.extend(near_dead_position(kinematics, parts));
    warnings.extend(changed_assembly(kinematics, parts));
    warnings.extend(pace::at_other_speeds(parts.machine.speed));
    warnings
}

fn near_dead_position(kinematics: &Kinematics, parts: &Parts) -> Option<Diagnostic> {
    let near_miss = kinematics.near_misses.first()?;

    let message = phrase!(
        "{names} come within a degree of a dead position at a crank angle of {angle}",
        names = names(near_miss, kinematics, parts),
        angle = degrees(near_miss.angle),
    );
    let hint = "forces and accelerations are extreme there; if a parallelogram is meant, make its \
                opposite sides exactly equal";
    Some(Diagnostic::warning(parts.machine.span, message).hint(hint))
}

/// A warning if a change point keeps the motion from repeating after one turn.
fn changed_assembly(kinematics: &Kinematics, parts: &Parts) -> Option<Diagnostic> {
    let change_point = kinematics.change_points.first()?;
    if kinematics.period <= TAU {
        return None;
    }

    let message = phrase!(
        "{names} pass into their other assembly at a crank angle of {angle}, so the motion repeats \
         only after {period}",
        names = names(change_point, kinematics, parts),
        angle = degrees(change_point.angle),
        period = degrees(kinematics.period),
    );
    let hint = "the links lie in one line there; to keep the assembly, change a length so that \
                they never do";
    Some(Diagnostic::warning(parts.machine.span, message).hint(hint))
}

/// The members of the group whose assemblies meet.
fn names(meeting: &Meeting, kinematics: &Kinematics, parts: &Parts) -> Phrase {
    let members = &kinematics.groups[meeting.group].members;
    quoted(parts.names(members), "and")
}

/// A warning for each link whose whole mass sits in its middle only because its `inertia` was left
/// out.
pub fn point_masses(kinematics: &Kinematics, parts: &Parts) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (link, part) in parts.links.iter().enumerate() {
        if part.mass() == 0.0 || part.inertia.is_given() || part.center.is_given() {
            continue;
        }

        let as_a_bar = part.mass() * pow(part.length(), 2.0) / 12.0;
        if would_matter(kinematics, link, as_a_bar) {
            let message = phrase!(
                "`{name}` has a mass but no `inertia`, so it counts as a point mass in its middle",
                name = part.name
            );
            let hint = phrase!(
                "give its `inertia`, which is {inertia} for a slender bar; 0 confirms a point mass",
                inertia = INERTIA.of(as_a_bar)
            );
            warnings.push(Diagnostic::warning(part.span, message).hint(hint));
        }
    }
    warnings
}

/// Whether this much more inertia on a link would show in the reduced inertia.
fn would_matter(kinematics: &Kinematics, link: usize, inertia: f64) -> bool {
    let mut most_left_out: f64 = 0.0;
    let mut most_counted: f64 = 0.0;
    for angle in spaced(0.0, kinematics.period, ANGLES) {
        let state = kinematics.state(angle);
        let left_out = inertia * pow(state.links[link].spin.speed, 2.0);
        let counted = reduce(&kinematics.mechanism, angle, &state).inertia;
        most_left_out = most_left_out.max(left_out);
        most_counted = most_counted.max(counted);
    }
    most_left_out > NOTICEABLE * most_counted
}
