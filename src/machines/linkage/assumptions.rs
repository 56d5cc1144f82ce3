//! Checks what a linkage assumes.

use super::motion::Kinematics;
use super::read::Parts;
use crate::diagnostic::Diagnostic;
use crate::numeric::{peak, spaced};
use crate::units::measure::INERTIA;

/// The share of the reduced inertia from which a part that is left out matters.
const NOTICEABLE: f64 = 0.05;
/// Crank angles at which that share is looked at.
const ANGLES: usize = 36;

/// A warning for each link whose whole mass sits in its middle only because its `inertia` was left out.
pub fn point_masses(kinematics: &Kinematics, parts: &Parts) -> Vec<Diagnostic> {
    let mechanism = &kinematics.mechanism;
    let mut warnings = Vec::new();
    for (index, (link, part)) in mechanism.links.iter().zip(&parts.links).enumerate() {
        if link.mass == 0.0 || part.has("inertia") || part.has("center") {
            continue;
        }
        let as_a_bar = link.mass * libm::pow(part.number("length"), 2.0) / 12.0;
        let states =
            || spaced(0.0, kinematics.period, ANGLES).map(|angle| (angle, kinematics.state(angle)));
        let left_out =
            peak(states().map(|(_, state)| as_a_bar * libm::pow(state.links[index].w, 2.0)));
        let counted = peak(states().map(|(angle, state)| mechanism.reduced(angle, &state).inertia));
        if left_out > NOTICEABLE * counted {
            let message = format!(
                "`{}` has a mass but no `inertia`, so it counts as a point mass in its middle",
                part.name
            );
            let hint = format!(
                "give its `inertia`, which is {} for a slender bar; 0 confirms a point mass",
                INERTIA.of(as_a_bar)
            );
            warnings.push(Diagnostic::warning(part.span, message).hint(hint));
        }
    }
    warnings
}
