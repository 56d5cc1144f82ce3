//! The stretch after which curves of different periods repeat together.

use std::f64::consts::TAU;

use super::Curve;
use crate::limits;

/// Periods come from conversions and gear ratios, so they fit each other only to this share.
const ROUNDING: f64 = 1e-9;

/// The shortest stretch in which all the curves and `period` repeat, unless it is very long.
pub fn common_period<'a>(period: f64, curves: impl IntoIterator<Item = &'a Curve>) -> Option<f64> {
    let mut common = period;
    for curve in curves {
        // A constant repeats after any angle.
        if curve.as_constant().is_none() {
            common = common_multiple(common, curve.period())?;
        }
    }

    // If no curve varies, `period` itself has not yet been checked against the longest allowed.
    common_multiple(common, period)
}

/// The shortest stretch that holds each of two periods a whole number of times, unless it is very
/// long.
pub fn common_multiple(first: f64, second: f64) -> Option<f64> {
    let short = first.min(second);
    let long = first.max(second);
    let holds_whole_shorts = |&stretch: &f64| {
        let nearest_multiple = (stretch / short).round() * short;
        (nearest_multiple - stretch).abs() < ROUNDING * stretch
    };

    let mut multiples = (1..=limits::COMMON_CYCLES).map(|cycles| cycles as f64 * long);
    let common = multiples.find(holds_whole_shorts)?;

    let longest = limits::PERIOD_REVOLUTIONS * TAU * (1.0 + ROUNDING);
    (common <= longest).then_some(common)
}
