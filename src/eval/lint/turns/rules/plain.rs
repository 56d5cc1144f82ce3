//! A product into which no angle goes, but in which a plain rate or a number may stand for one.

use crate::eval::lint::turns::factor::Factor;
use crate::eval::lint::turns::fault::{Cause, Fault};
use crate::eval::lint::turns::formula::Formula;
use crate::eval::lint::turns::handbook::FULL_TURN;
use crate::eval::lint::turns::role::Role;
use crate::eval::lint::turns::side::{Side, on_one_side};
use crate::units::Count;
use crate::units::measure::{POWER, TORQUE, VELOCITY};

pub fn fault(formula: &Formula) -> Option<Fault> {
    if formula.dimension().is_plain() {
        return number_as_angle(formula);
    }
    if let Some(conversion) = formula.conversion_of_a_pump() {
        return Fault::of_conversions(vec![conversion]);
    }

    let per_minute_power = formula.power_of(Factor::is_per_minute);
    if per_minute_power == 0.0 && formula.dimension().is_rate() && formula.has_root() {
        critical_speed_in_rpm(formula)
    } else {
        rate_as_speed(formula, per_minute_power)
    }
}

/// A plain number that is used as an angle is taken as radians.
fn number_as_angle(formula: &Formula) -> Option<Fault> {
    if !formula.is_used_as_angle() {
        return None;
    }
    // `h / L * 180 / pi -> deg`
    if let Some(conversion) = formula.conversion_of_degrees(None) {
        return Fault::of_conversions(vec![conversion]);
    }
    // `360 * L / lead -> deg`
    if formula.is_over_a_lead() && formula.power_of_conversion(FULL_TURN) == 1.0 {
        return Fault::of_conversions(vec![FULL_TURN]);
    }

    // Catches `L / lead -> rev` and `L / (pi * d) -> rev`. Lets `L / r -> rev` pass.
    let pi_power = formula.pi_power();
    let is_an_arc_over_a_radius = pi_power == 0.0 && formula.has_radius();
    let is_shown_in_turns = formula.shown_count() == Some(Count::Revolutions);
    let counts_turns = is_shown_in_turns && pi_power <= 0.0 && !is_an_arc_over_a_radius;
    counts_turns.then(|| Fault::too_small(Cause::TurnsAsRadians))
}

/// Catches `9.55 * sqrt(k / m)` and `30 / pi * sqrt(k / m)`.
fn critical_speed_in_rpm(formula: &Formula) -> Option<Fault> {
    // A number below 1, such as 0.159, gives turns a second, which a plain rate may count.
    let conversions = formula.conversions(None);
    let counts_minutes = conversions.iter().any(|conversion| conversion.number > 1.0);
    let counts_turns = formula.pi_power_with(&conversions) == -1.0;
    (counts_minutes && counts_turns)
        .then(|| Fault::too_small(Cause::TurnsAsRadians).with(conversions))
}

/// Catches a rate of turns where radians are needed: `P / 1450 min^-1`, `P / (v / (pi * d))`. Rates
/// in `min^-1` stand in the formula with the power `per_minute_power`.
fn rate_as_speed(formula: &Formula, per_minute_power: f64) -> Option<Fault> {
    let velocity_power = formula.power_of_measure(VELOCITY);
    let is_over_a_circumference = velocity_power != 0.0 && formula.pi_power() == -velocity_power;
    let rate_power = if is_over_a_circumference {
        velocity_power
    } else {
        per_minute_power
    };
    let conversions = if per_minute_power == 0.0 {
        Vec::new()
    } else {
        formula.conversions(Side::of(per_minute_power))
    };

    // With its own π it has its radians, as in `pi * d * 1450 min^-1`.
    if on_one_side(formula.pi_power_with(&conversions), rate_power) {
        return Fault::of_conversions(formula.with_scales(conversions));
    }

    // A rim speed or a centrifugal force.
    let is_on_a_radius = per_minute_power != 0.0
        && formula.has_radius()
        && (formula.gives(VELOCITY) || per_minute_power == 2.0);
    if rate_power != 0.0 && (is_on_a_radius || relates_power_and_torque(formula)) {
        return Some(Fault::new(Cause::TurnsAsRadians, rate_power).with(conversions));
    }
    Fault::of_conversions(conversions)
}

/// Whether it leads from a torque to a power or back. The work of a turn is no torque.
fn relates_power_and_torque(formula: &Formula) -> bool {
    let is_torque = |factor: &Factor| {
        factor.quantity.dimension == TORQUE.dimension && factor.role != Role::PerTurn
    };
    let gives_power = formula.gives(POWER) && formula.factors().any(is_torque);
    let gives_torque = formula.gives(TORQUE) && formula.has(POWER) && !formula.is_shown_as_work();
    gives_power || gives_torque
}
