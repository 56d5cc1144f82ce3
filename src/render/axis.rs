//! The range and the round ticks of a chart's axis.

use crate::numeric::extent;
use crate::report::Axis;
use crate::units::{Digits, Number, Quantity};

pub struct Ruler {
    /// The ends, in SI.
    pub low: f64,
    pub high: f64,
    /// In SI, each with its text.
    pub ticks: Vec<(f64, String)>,
    /// With the unit.
    pub title: String,
    /// A quantity in its unit.
    pub pattern: Quantity,
}

/// The least and the greatest value that the axis must show, which differ.
pub fn span(axis: &Axis, values: impl Iterator<Item = f64>) -> (f64, f64) {
    let values = values
        .filter(|value| value.is_finite())
        .chain(axis.has_zero.then_some(0.0));
    let (low, high) = axis.range.unwrap_or_else(|| extent(values));
    let size = low.abs().max(high.abs());
    match () {
        _ if !axis.names.is_empty() => (-0.4, axis.names.len() as f64 - 0.6),
        _ if low > high || !(1e-200..1e200).contains(&size) => {
            let unit = axis.shown.pattern(0.0).unit_scale();
            (if axis.has_zero { 0.0 } else { -unit }, unit)
        }
        _ if high - low <= 1e-9 * size => (low - 0.1 * size, high + 0.1 * size),
        _ => (low, high),
    }
}

impl Ruler {
    /// With at most about `most` intervals. Unless the ends are `fixed`, they move out to ticks.
    pub fn new(axis: &Axis, (low, high): (f64, f64), most: f64, fixed: bool) -> Self {
        let pattern = axis.shown.pattern(low.abs().max(high.abs()));
        let (unit, scale) = (pattern.unit_symbol(), pattern.unit_scale());
        let title = if unit.is_empty() {
            super::text::on_paper(&axis.title)
        } else {
            format!("{} [{unit}]", axis.title)
        };
        if !axis.names.is_empty() {
            return Self {
                low,
                high,
                ticks: (0..)
                    .map(f64::from)
                    .zip(axis.names.iter().map(super::text::on_paper))
                    .collect(),
                title,
                pattern,
            };
        }
        let step = round_step((high - low) / scale / most, unit == "°");
        let (from, to) = (low / scale / step, high / scale / step);
        let (first, last) = if fixed {
            ((from - 1e-6).ceil(), (to + 1e-6).floor())
        } else {
            ((from + 1e-6).floor(), (to - 1e-6).ceil())
        };
        let decimals = (-libm::log10(step * 1.001).floor()).max(0.0) as usize;
        let digits = if decimals > 7 || step >= 1e6 {
            Digits::Significant(10)
        } else {
            Digits::Decimals(decimals)
        };
        let tick = |index: u32| {
            let number = (first + f64::from(index)) * step;
            (number * scale, Number::new(number, digits).print())
        };
        let ticks = (0..=(last - first).clamp(0.0, 100.0) as u32)
            .map(tick)
            .collect();
        let (low, high) = if fixed {
            (low, high)
        } else {
            (first * step * scale, last * step * scale)
        };
        Self {
            low,
            high,
            ticks,
            title,
            pattern,
        }
    }

    /// How far along the axis a value is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

/// The smallest round step that is at least `least`.
fn round_step(least: f64, is_degrees: bool) -> f64 {
    let least = least * (1.0 - 1e-9);
    if is_degrees && least > 10.0 {
        return [15.0, 30.0, 90.0, 180.0]
            .into_iter()
            .find(|&step| step >= least)
            .unwrap_or_else(|| 360.0 * round_step((least / 360.0).max(1.0), false));
    }
    let decade = libm::exp10(libm::log10(least).floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * decade)
        .find(|&step| step >= least)
        .unwrap_or(10.0 * decade)
}
