//! Decides whether a product miscounts the turn.
//!
//! The way in which angles enter a product chooses the rules for it. Among those, the first that
//! fits decides.

mod angle;
mod per_turn;
mod pi;
mod plain;
mod rate;
mod speed;

use super::factor::Factor;
use super::fault::Fault;
use super::formula::Formula;
use crate::units::{Count, Dimension, Turn};

pub fn fault(formula: &Formula) -> Option<Fault> {
    // The power of the angle, and the parts of that which come from speeds and from counters.
    let angles = formula.angle_power_of(|_| true);
    let speeds = formula.speed_power();
    let counters = formula.counter_power();
    let has_amount_per_rev = formula.factors().any(Factor::is_per_rev);

    // A counter makes a speed of a rate: `sqrt(k / m) * 1 rev`, `n * d1 / d2 * 1 rev`.
    let has_one_counter = counters == 1.0 && angles == speeds + 1.0;
    if formula.dimension().is_rate() && has_one_counter && (speeds == 0.0 || speeds == 1.0) {
        let counter = formula.factors().find(|factor| factor.is_counter())?;
        return rate::fault(formula, counter.quantity.count(), speeds);
    }
    // Its place makes a speed of a rate: `v / lead -> rpm`.
    if angles == 0.0 && is_inherited_rate_used_as_speed(formula) {
        return rate::fault(formula, Count::Radians, 0.0);
    }
    // Nothing says whether the speed counts turns or radians: `pi * d * n`.
    if speeds != 0.0 && angles == speeds {
        return speed::fault(formula, speeds);
    }
    // An amount for each turn meets no turns: `L / 0.2 mm/rev`.
    if has_amount_per_rev && angles != 0.0 {
        return angle::fault_of_unspent_amount(formula, angles);
    }
    // The turns are counted off, so that only a conversion can be wrong: `0.2 mm/rev * n / 60`.
    if speeds != 0.0 && angles == 0.0 {
        let mut conversions = formula.conversions(speeds.signum());
        if has_amount_per_rev {
            conversions = formula.with_scales(conversions);
        }
        return Fault::of_conversions(conversions);
    }
    // Nothing says whether the angle counts turns or radians: `lead * 10 rev`.
    if speeds == 0.0 && angles != 0.0 && counters == 0.0 {
        return angle::fault(formula, angles);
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
