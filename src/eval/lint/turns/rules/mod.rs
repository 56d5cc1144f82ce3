//! Decides whether a product miscounts the turn.
//!
//! The way in which angles enter a product chooses the rules for it. Among those, the first that
//! fits decides.
//!
//! A test "catches" a formula that gets a warning through it, and "lets pass" one that does not.

mod angle;
mod per_turn;
mod pi;
mod plain;
mod rate;
mod speed;

use super::factor::Factor;
use super::fault::Fault;
use super::formula::Formula;
use super::side::Side;
use crate::units::{Count, Dimension, Turn};

pub fn fault(formula: &Formula) -> Option<Fault> {
    // The power of the angle in all, and the parts of it that speeds and unit angles bring.
    let angle_power = formula.angle_power_of(|_| true);
    let speed_power = formula.speed_power();
    let unit_angle_power = formula.unit_angle_power();
    let speed_side = Side::of(speed_power);
    let has_amount_per_rev = formula.factors().any(Factor::is_per_rev);

    // A unit angle makes a speed of a rate: `sqrt(k / m) * 1 rev`, `n * d1 / d2 * 1 rev`.
    let has_one_unit_angle = unit_angle_power == 1.0 && angle_power == speed_power + 1.0;
    let has_at_most_one_speed = speed_power == 0.0 || speed_power == 1.0;
    if formula.dimension().is_rate() && has_one_unit_angle && has_at_most_one_speed {
        let unit_angle = formula.factors().find(|factor| factor.is_unit_angle())?;
        return rate::fault(formula, unit_angle.quantity.count(), speed_side);
    }
    // Its place makes a speed of a rate: `v / lead -> rpm`.
    if angle_power == 0.0 && is_inherited_rate_used_as_speed(formula) {
        return rate::fault(formula, Count::Radians, None);
    }
    // Nothing says whether the speed counts turns or radians: `pi * d * n`.
    if speed_power != 0.0 && angle_power == speed_power {
        return speed::fault(formula, speed_power);
    }
    // An amount for each turn meets no turns: `L / 0.2 mm/rev`.
    if has_amount_per_rev && angle_power != 0.0 {
        return angle::fault_of_amount_per_rev(formula, angle_power);
    }
    // The turns cancel, so that only a conversion can be wrong: `0.2 mm/rev * n / 60`.
    if speed_power != 0.0 && angle_power == 0.0 {
        let mut conversions = formula.conversions(speed_side);
        if has_amount_per_rev {
            conversions = formula.with_scales(conversions);
        }
        return Fault::of_conversions(conversions);
    }
    // Nothing says whether the angle counts turns or radians: `lead * 10 rev`.
    if speed_power == 0.0 && angle_power != 0.0 && unit_angle_power == 0.0 {
        return angle::fault(formula, angle_power);
    }
    // A plain rate or a number may stand for a speed or an angle: `P / 1450 min^-1`.
    if !formula.factors().any(Factor::brings_an_angle) {
        return plain::fault(formula);
    }
    None
}

fn is_inherited_rate_used_as_speed(formula: &Formula) -> bool {
    let is_used_as_speed = formula
        .purpose
        .dimension
        .is_some_and(Dimension::carries_angle);
    formula.dimension().is_rate()
        && formula.product.result.turn == Turn::Inherited
        && is_used_as_speed
}
