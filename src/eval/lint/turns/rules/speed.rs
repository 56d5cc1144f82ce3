//! A product with a speed, in which nothing says whether that counts turns or radians.

use super::per_turn::Turning;
use super::{pi, rate};
use crate::eval::lint::turns::factor::Factor;
use crate::eval::lint::turns::fault::{Cause, Fault};
use crate::eval::lint::turns::formula::Formula;
use crate::eval::lint::turns::role::Role;
use crate::eval::lint::turns::side::Side;
use crate::units::measure::{AREA, DENSITY, FORCE, LENGTH, LINE_DENSITY, TIME};
use crate::units::{Count, Dimension};

const FLOW: Dimension = Dimension::new(0, 3, -1);

/// The factors that make `r`, `r^2` and `r^3` of `d`, `d^2` and `d^3`.
const SHARES_OF_A_DIAMETER: [f64; 3] = [0.5, 0.25, 0.125];

/// The speed stands in the formula with this power.
pub fn fault(formula: &Formula, power: f64) -> Option<Fault> {
    let conversions = formula.conversions(Side::of(power));
    let speed = Turning::new(formula, power, &conversions);

    let miscount = if speed.pi_power <= -1.0 {
        divided_by_pi(&speed)
    } else {
        miscount(&speed)
    };
    let fault = match miscount {
        Some(fault) => fault,
        // `9550 * P / n`, `n / 60 -> Hz`
        None if speed.is_converted => Fault::without_two_pi(Cause::Conversion),
        None => return None,
    };
    Some(fault.with(formula.with_scales(conversions)))
}

/// A π on the other side of the line is meant to make turns of the speed. That is right in
/// `2 * pi / omega`, and wrong where the result is still a speed or an angle.
fn divided_by_pi(speed: &Turning) -> Option<Fault> {
    let result = speed.formula.dimension();
    if result.is_angle() {
        // `n * t / (2 * pi)` has the value of its turns, but is still an angle.
        Some(Fault::without_two_pi(Cause::DividedByTwoPi))
    } else if result.carries_angle() {
        // `omega / (2 * pi) -> Hz`
        Some(Fault::new(Cause::DividedByTwoPi, speed.power))
    } else {
        None
    }
}

/// The rules for a speed that no π stands against.
fn miscount(speed: &Turning) -> Option<Fault> {
    let per_radian = Fault::new(Cause::PerRadian, -speed.power);
    if speed.power.abs() == 1.0 && speed.has_amount_per_turn() {
        Some(per_radian)
    } else if has_own_two_pi(speed) {
        Some(Fault::new(Cause::ExtraTwoPi, -speed.power))
    } else if is_a_period(speed) {
        Some(Fault::too_small(Cause::TimeOfRadian))
    } else if is_the_root_of_a_life(speed) {
        Some(per_radian)
    } else if is_a_rate_of_turns(speed) {
        Some(Fault::too_small(Cause::TurnsAsRadians))
    } else if is_a_number_of_turns(speed) || is_a_law_in_turns(speed) {
        Some(per_radian)
    } else {
        None
    }
}

/// Catches `2 * pi * n` and `pi * d * n`, with a π for each power of the speed.
fn has_own_two_pi(speed: &Turning) -> bool {
    let speeds = speed.power.abs();
    speed.pi_power >= speeds
        && pi::is_of_a_turn(speed.formula, speed.side(), speed.pi_power / speeds)
}

/// Catches `1 / n`. Lets `1 / omega` pass, and `L / (r * n)`, which is the time of a journey.
fn is_a_period(speed: &Turning) -> bool {
    let formula = speed.formula;
    speed.power == -1.0
        && !formula.counts(Count::Radians)
        && formula.gives(TIME)
        && !formula.has(LENGTH)
}

/// Catches the turns under the root of a bearing's formula: `F * (n * life / 1e6)^(1 / 3)`.
fn is_the_root_of_a_life(speed: &Turning) -> bool {
    speed.power.fract() != 0.0 && speed.formula.power_of_measure(TIME) == speed.power
}

/// Catches `r * n / lead`, which is the turns of a screw in a second.
fn is_a_rate_of_turns(speed: &Turning) -> bool {
    speed.power == 1.0
        && speed.formula.dimension().is_rate()
        && rate::divides_into_turns(speed.formula)
}

/// Catches `60 * n * life`, where the conversion shows that a handbook counts turns.
fn is_a_number_of_turns(speed: &Turning) -> bool {
    speed.is_converted && speed.formula.dimension().is_angle()
}

/// Catches the laws that are stated in turns a second by convention.
fn is_a_law_in_turns(speed: &Turning) -> bool {
    speed.pi_power == 0.0
        && !speed.formula.counts(Count::Radians)
        && (is_a_law_of_a_rotor(speed)
            || is_sommerfelds_number(speed)
            || is_the_tension_of_a_string(speed))
}

/// Propellers, pumps and stirrers are rated on their diameter: catches `5 * rho * n^3 * d^5`. Lets
/// `rho * n^2 * d^2 / 4` pass, which has the radius.
fn is_a_law_of_a_rotor(speed: &Turning) -> bool {
    let formula = speed.formula;
    let makes_a_radius = |number: &Factor| {
        let value = number.quantity.value;
        let is_even = number.is_whole() && value % 2.0 == 0.0;
        let divides = speed.side().opposite().has(number.power);
        (is_even && divides) || SHARES_OF_A_DIAMETER.contains(&value)
    };
    let is_on_a_diameter = formula.power_of_role(Role::Diameter) * speed.power >= 1.0
        && !formula.numbers().any(makes_a_radius);

    // The laws give a characteristic number, a load from the fluid's density, or a delivery.
    let is_a_delivery =
        formula.dimension() == FLOW && !formula.has(AREA) && formula.dimensioned().count() == 2;
    is_on_a_diameter && (formula.dimension().is_plain() || formula.has(DENSITY) || is_a_delivery)
}

/// Catches `eta * n / p`. Lets `p / (eta * n)` pass: that is the European number, in radians.
fn is_sommerfelds_number(speed: &Turning) -> bool {
    speed.side() == Side::Above && pi::is_a_number_of_an_oil_film(speed.formula)
}

/// Catches `4 * 0.1 kg/m * L^2 * f^2`. With a radius it is the centrifugal tension of a belt.
fn is_the_tension_of_a_string(speed: &Turning) -> bool {
    let formula = speed.formula;
    speed.power == 2.0
        && formula.counts(Count::Cycles)
        && formula.has(LINE_DENSITY)
        && formula.gives(FORCE)
        && !formula.has_radius()
}
