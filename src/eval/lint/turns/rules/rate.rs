//! A rate that is made a speed: by `1 rev`, by `1 rad`, or by being used as one.

use crate::eval::lint::turns::factor::Factor;
use crate::eval::lint::turns::fault::{Cause, Fault};
use crate::eval::lint::turns::formula::Formula;
use crate::eval::lint::turns::handbook::Conversion;
use crate::eval::lint::turns::role::Role;
use crate::eval::lint::turns::side::Side;
use crate::units::Count;
use crate::units::measure::{LENGTH, POWER, TORQUE, VELOCITY, VOLUME};

/// The numbers that only turn a diameter into a radius or back, or change a sign.
const NEUTRAL_NUMBERS: [f64; 3] = [0.5, 1.0, 2.0];

/// `taken_as` is what the formula makes the rate count. `speed_side` is given if the rate is made
/// from a speed, as `n * d1 / d2` is.
pub fn fault(formula: &Formula, taken_as: Count, speed_side: Option<Side>) -> Option<Fault> {
    let mut conversions = formula.conversions(speed_side);
    let pi_power = formula.pi_power_with(&conversions);
    if pi_power <= -1.0 || divides_into_turns(formula) {
        conversions = formula.with_scales(conversions);
    }

    let is_taken_as_turns = taken_as == Count::Revolutions;
    if is_in_turns(formula, pi_power) {
        if !is_taken_as_turns {
            return Some(Fault::too_small(Cause::TurnsAsRadians).with(conversions));
        }
    } else if is_taken_as_turns && is_in_radians(formula, pi_power, speed_side, &conversions) {
        return Some(Fault::too_large(Cause::RadiansAsTurns).with(conversions));
    }
    Fault::of_conversions(conversions)
}

/// Finds the turns in `sqrt(k / m) / (2 * pi)`, in `275 min^-1` and in `v / lead`.
fn is_in_turns(formula: &Formula, pi_power: f64) -> bool {
    if pi_power <= -1.0 {
        return true;
    }
    let is_per_minute = pi_power == 0.0 && formula.dimensioned().all(Factor::is_per_minute);
    !formula.has_root() && (is_per_minute || divides_into_turns(formula))
}

/// Finds the radians in `sqrt(k / m)`, in `2 * pi / t`, in `n * d1 / d2` and in `v / r`.
fn is_in_radians(
    formula: &Formula,
    pi_power: f64,
    speed_side: Option<Side>,
    conversions: &[Conversion],
) -> bool {
    if !formula.has_root() {
        return pi_power >= 1.0 || speed_side.is_some() || divides_into_radians(formula);
    }

    // A coefficient before a root may hold the 2π, as the 0.56 of a cantilever does.
    formula.factors().all(|factor| {
        factor.is_rooted
            || factor.is_unit_angle()
            || Conversion::among(conversions, factor).is_some()
    })
}

/// Whether a rate is a flow over what one turn takes of it: `v / lead`, `30 L/min / V`.
pub fn divides_into_turns(formula: &Formula) -> bool {
    // A speed and a radius make a velocity too.
    let has_velocity = formula.has(VELOCITY) || formula.has_radius();
    let has_speed = formula.speed_power() != 0.0;

    let is_over_a_lead = formula.is_over_a_lead() && (has_velocity || !has_speed);
    let is_over_a_volume = formula.power_of_measure(VOLUME) == -1.0;
    is_over_a_lead || is_over_a_volume || (has_velocity && is_over_a_belt(formula))
}

/// Catches how often a belt bends, `2 * v / L -> Hz` or `2 * r * n / L`. Lets `omega * r / L` pass,
/// the speed of a lever: a length without a role needs hertz or a count of pulleys to be a belt's.
fn is_over_a_belt(formula: &Formula) -> bool {
    let is_other_length =
        |factor: &Factor| factor.is(LENGTH.dimension) && factor.role == Role::Other;
    if formula.power_of(is_other_length) != -1.0 {
        return false;
    }

    // Below the line may stand the 2 that makes a radius, but no part of a gear ratio.
    let has_no_ratio = formula
        .numbers()
        .all(|number| number.power > 0.0 || number.quantity.value == 2.0);
    let counts_pulleys =
        formula.speed_power() != 0.0 && formula.is_multiplied_by_a_count() && has_no_ratio;
    counts_pulleys || formula.shown_count() == Some(Count::Cycles)
}

/// Whether a rate is `v / r` or `P / M`. With a coefficient, `v / d` may be any frequency.
fn divides_into_radians(formula: &Formula) -> bool {
    let has_coefficient = formula
        .numbers()
        .any(|number| !NEUTRAL_NUMBERS.contains(&number.quantity.value.abs()));
    let is_velocity_over_radius = formula.power_of_measure(VELOCITY) == 1.0
        && formula.power_of(|factor| factor.role.is_radial()) == -1.0;
    let is_power_over_torque = formula.power_of_measure(POWER) == 1.0
        && formula.power_of(|factor| factor.quantity.dimension == TORQUE.dimension) == -1.0;
    (is_velocity_over_radius && !has_coefficient) || is_power_over_torque
}
