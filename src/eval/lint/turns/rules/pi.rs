//! Tells the π of a turn from that of a circle's area, of a round section or of a law.

use crate::eval::lint::turns::factor::Factor;
use crate::eval::lint::turns::formula::Formula;
use crate::eval::lint::turns::side::Side;
use crate::units::measure::{FORCE, LENGTH, POWER, STRESS, TORQUE, VELOCITY};
use crate::units::{Count, Dimension};

const VISCOSITY: Dimension = Dimension::new(1, -1, -1);
const DAMPING: Dimension = Dimension::new(1, 0, -1);

/// Whether a π is that of a turn. It stands on this side of the line, as the speed or the angle
/// does.
pub fn is_of_a_turn(formula: &Formula, side: Side, pis_for_each_speed: f64) -> bool {
    if pis_for_each_speed == 1.0 && is_a_law_with_one_pi(formula, side) {
        return false;
    }
    // A circle has only one π, and would not give one to each power of the speed, as
    // `4 * pi^2 * m * r * n^2` does.
    if pis_for_each_speed >= 2.0 || formula.speed_power().abs() >= 2.0 {
        return true;
    }
    // Beside rad/s, a π has many honest uses.
    if formula.counts(Count::Radians) && !gives_what_handbooks_convert_to(formula) {
        return false;
    }
    is_a_circumference(formula, side) || !has_round_section(formula, side)
}

/// Whether it is a plain number made of a viscosity, a speed and a pressure.
pub fn is_a_number_of_an_oil_film(formula: &Formula) -> bool {
    let viscosities = formula.power_of(|factor| factor.is(VISCOSITY));
    formula.dimension().is_plain() && formula.has(STRESS) && viscosities == formula.speed_power()
}

/// Lets Petroff's friction pass, `pi * eta * omega / p * r / c`, and the viscous equivalent of dry
/// friction, `4 * F / (pi * n * h)`.
fn is_a_law_with_one_pi(formula: &Formula, side: Side) -> bool {
    let is_petroffs = is_a_number_of_an_oil_film(formula) && formula.has_radius();
    let is_dry_friction =
        side == Side::Below && formula.has(FORCE) && formula.dimension() == DAMPING;
    (is_petroffs || is_dry_friction) && !formula.is_doubled()
}

/// Whether the result is one for which a handbook multiplies a speed by 2π.
fn gives_what_handbooks_convert_to(formula: &Formula) -> bool {
    formula.dimension().is_rate()
        || formula.dimension().is_dimensionless()
        || formula.gives(VELOCITY)
        || formula.gives(POWER)
        || formula.gives(TORQUE)
}

/// Catches `p * pi * d * n`, which has one radius or diameter and no square of a length.
fn is_a_circumference(formula: &Formula, side: Side) -> bool {
    let lengths = || lengths_beside(formula, side);
    let radii = lengths().filter(|length| length.role.is_radial());
    side == Side::Above && radii.count() == 1 && lengths().all(|length| length.power == 1.0)
}

/// Lets `16 * P / (pi * n * d^3)` pass, and other formulas with an area, a volume or a stress.
fn has_round_section(formula: &Formula, side: Side) -> bool {
    let lengths: f64 = lengths_beside(formula, side)
        .map(|length| side.power_here(length.power))
        .sum();
    let lengths_in_result = formula.dimension().length_power().unwrap_or(0.0);
    lengths >= 2.0 || lengths_in_result.abs() >= 2.0 || formula.gives(STRESS) || formula.has(STRESS)
}

/// The lengths on the same side of the line as the speed.
fn lengths_beside<'a>(formula: &'a Formula, side: Side) -> impl Iterator<Item = &'a Factor> {
    formula
        .factors()
        .filter(move |factor| factor.is(LENGTH.dimension) && side.has(factor.power))
}
