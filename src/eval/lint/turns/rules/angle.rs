//! A product with an angle or with an amount for each angle, where no speed makes up for it.

use super::per_turn::Turning;
use super::pi;
use crate::eval::lint::turns::fault::{Cause, Fault};
use crate::eval::lint::turns::formula::Formula;
use crate::eval::lint::turns::side::{Side, on_one_side};
use crate::units::Count;
use crate::units::measure::{AREA, INERTIA, STRESS, TORQUE, VOLUME};

/// An angle stands in the formula with this power, and nothing says what it counts.
pub fn fault(formula: &Formula, power: f64) -> Option<Fault> {
    // A ratio of speeds or a stiffness in `N*m/rad` is no matter for these rules.
    if formula.dimensioned().any(|factor| factor.brings_an_angle()) {
        return None;
    }
    // `phi * pi / 180`
    if let Some(conversion) = formula.conversion_of_degrees(Side::of(power)) {
        return Fault::of_conversions(vec![conversion]);
    }
    // What stays an angle has not been taken as a number.
    if formula.dimension().has_angle() {
        return None;
    }
    // The turns of a life, under the root of a bearing's formula.
    if power.fract() != 0.0 {
        return Some(Fault::new(Cause::PerRadian, -power));
    }

    // Only an angle in `rev` is in doubt, and a π against it has already made turns of it.
    let angle = Turning::new(formula, power, &[]);
    if formula.counts(Count::Radians) || power.abs() != 1.0 || angle.pi_power <= -1.0 {
        None
    } else if angle.has_amount_per_turn() {
        // `lead * 10 rev`
        Some(Fault::new(Cause::PerRadian, -power))
    } else if angle.pi_power >= 1.0 && pi::is_of_a_turn(formula, angle.side(), angle.pi_power) {
        // `pi * d * 10 rev`
        Some(Fault::new(Cause::ExtraTwoPi, -power))
    } else {
        None
    }
}

/// No angle cancels the `/rev` of an amount such as `feed = 0.2 mm/rev`, so the formula uses the
/// feed of one radian. `power` is that of the angle which remains: -1 in `F * feed`.
pub fn fault_of_amount_per_rev(formula: &Formula, power: f64) -> Option<Fault> {
    // `L / feed -> rev`, `v / feed`
    let gives_the_angle =
        power == 1.0 && (formula.dimension().is_rate() || formula.is_used_as_angle());
    // `F * feed / (2 * pi)`, `F * feed / 1 rev`
    let takes_the_turn_again =
        on_one_side(formula.pi_power(), power) || on_one_side(formula.unit_angle_power(), power);
    if !takes_the_turn_again && (gives_the_angle || uses_a_lever(formula)) {
        return None;
    }

    let conversions = formula.with_scales(formula.conversions(None));
    Some(Fault::new(Cause::PerRadian, -power).with(conversions))
}

/// A feed for each radian acts like a lever arm. Lets the formulas pass that use it as one: the
/// torque `F * feed`, the inertia `m * feed^2` and the slope `feed / r`.
fn uses_a_lever(formula: &Formula) -> bool {
    if is_a_cut(formula) {
        return false;
    }
    let is_only_scaled = formula.dimensioned().count() == 1;
    let is_a_slope = formula.has_radius() && formula.dimension().is_dimensionless();
    let involves = |measure| formula.gives(measure) || formula.has(measure);
    is_only_scaled || is_a_slope || involves(TORQUE) || involves(INERTIA)
}

/// Catches `2000 MPa * feed * d^2 / 8`: a stress on a chip, whose thickness is the feed. A piston
/// would show its area.
fn is_a_cut(formula: &Formula) -> bool {
    formula.has(STRESS) && !formula.has(AREA) && !formula.has(VOLUME) && formula.pi_power() == 0.0
}
