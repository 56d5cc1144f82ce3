//! The range and the round ticks of a chart's axis.

use std::ops::Range;

use crate::numeric::extent;
use crate::phrase::{Form, Phrase, phrase};
use crate::render::numbers::shows_in_degrees;
use crate::report::{Axis, unit_of};
use crate::units::{Digits, Quantity};

/// Beyond these sizes, finding the ticks could overflow or underflow.
const DRAWABLE_SIZES: Range<f64> = 1e-200..1e200;

/// Values whose range is below this share of their size are equal but for rounding.
const FLAT: f64 = 1e-9;

/// An end that misses a tick by this share of a step does so only by rounding.
const TICK_NOISE: f64 = 1e-6;

/// A step that passes a round one by this share does so only by rounding.
const STEP_NOISE: f64 = 1e-9;

/// Lifts a step of 0.1 that rounding has left a little short, so that it gets one decimal only.
const STEP_NUDGE: f64 = 1.001;

/// Where a step needs more decimals than this, or reaches this size, the ticks get [`TICK_DIGITS`]
/// and a power of ten if need be.
const MOST_DECIMALS: usize = 7;
const LARGEST_PLAIN_STEP: f64 = 1e6;

/// Enough to tell the ticks of the narrowest range that is not [`FLAT`] apart.
const TICK_DIGITS: Digits = Digits::Significant(10);

/// Far more than any axis asks for. It ends the loop if the numbers have overflowed.
const MOST_INTERVALS: f64 = 100.0;

/// The least and the greatest value on an axis, in SI. They differ.
#[derive(Clone, Copy)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    /// What the axis must show for these values.
    pub fn of(axis: &Axis, values: impl Iterator<Item = f64>) -> Self {
        // Names stand at 0, 1, 2 and so on, with 0.4 of a step before the first and after the last.
        if !axis.names.is_empty() {
            return Self {
                low: -0.4,
                high: axis.names.len() as f64 - 0.6,
            };
        }

        let zero = axis.has_zero.then_some(0.0);
        let values = values.filter(|value| value.is_finite()).chain(zero);
        let (low, high) = axis.range.unwrap_or_else(|| extent(values));
        let span = Self { low, high };

        // With nothing to show, it reaches one unit from 0.
        if low > high || !DRAWABLE_SIZES.contains(&span.size()) {
            let unit = axis.shown.of(0.0).unit_scale();
            return Self {
                low: zero.unwrap_or(-unit),
                high: unit,
            };
        }

        // A constant lies in the middle, with a tenth of its size on each side.
        if span.width() <= FLAT * span.size() {
            return span.widened(0.1 * span.size());
        }
        span
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// How far it reaches from 0.
    fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// With this much more at each end.
    pub fn widened(self, room: f64) -> Self {
        Self {
            low: self.low - room,
            high: self.high + room,
        }
    }

    /// With the same middle, and this far from there to each end.
    pub fn reaching(self, reach: f64) -> Self {
        let middle = self.low.midpoint(self.high);
        Self {
            low: middle - reach,
            high: middle + reach,
        }
    }
}

/// What becomes of the ends of a span that lie between two ticks.
#[derive(Clone, Copy)]
pub enum Ends {
    Fixed,
    MovedOutToTicks,
}

impl Ends {
    /// A range that the chart states is kept.
    pub fn of(axis: &Axis) -> Self {
        match axis.range {
            Some(_) => Self::Fixed,
            None => Self::MovedOutToTicks,
        }
    }
}

pub struct Tick {
    /// In SI.
    pub value: f64,
    pub text: Phrase,
}

pub struct Ruler {
    span: Span,
    pub ticks: Vec<Tick>,
    /// With the unit.
    pub title: Phrase,
    /// The largest size that it has to show, which chooses its unit.
    pub largest: Quantity,
}

impl Ruler {
    /// Its ticks cut the span into `most_intervals` or fewer. Moving the ends out may add to them.
    pub fn new(axis: &Axis, span: Span, most_intervals: f64, ends: Ends) -> Self {
        let largest = axis.shown.of(span.size());
        let title = if largest.unit_symbol().is_empty() {
            axis.title.clone()
        } else {
            phrase!(
                "{title} [{unit}]",
                title = axis.title,
                unit = unit_of(largest)
            )
        };

        let (span, ticks) = if axis.names.is_empty() {
            numbered_ticks(largest, span, most_intervals, ends)
        } else {
            (span, named_ticks(&axis.names))
        };
        Self {
            span,
            ticks,
            title,
            largest,
        }
    }

    /// An SI value in the unit of the axis.
    pub fn quantity(&self, value: f64) -> Quantity {
        self.largest.with(value)
    }

    /// How far along the axis a value is, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        (value - self.span.low) / self.span.width()
    }
}

fn named_ticks(names: &[Phrase]) -> Vec<Tick> {
    let tick = |(index, name): (usize, &Phrase)| Tick {
        value: index as f64,
        text: name.clone(),
    };
    names.iter().enumerate().map(tick).collect()
}

/// The span as it is drawn, and ticks that are round in the unit of `largest`.
fn numbered_ticks(
    largest: Quantity,
    span: Span,
    most_intervals: f64,
    ends: Ends,
) -> (Span, Vec<Tick>) {
    let unit_scale = largest.unit_scale();
    let least_step = span.width() / unit_scale / most_intervals;
    let step = if shows_in_degrees(largest) {
        round_step_in_degrees(least_step)
    } else {
        round_step(least_step)
    };

    // These all count steps from 0.
    let low = span.low / unit_scale / step;
    let high = span.high / unit_scale / step;
    let (first, last) = match ends {
        Ends::Fixed => ((low - TICK_NOISE).ceil(), (high + TICK_NOISE).floor()),
        Ends::MovedOutToTicks => ((low + TICK_NOISE).floor(), (high - TICK_NOISE).ceil()),
    };

    let form = Form::NumberAlone(digits_for(step));
    let mut ticks = Vec::new();
    for index in 0..=(last - first).clamp(0.0, MOST_INTERVALS) as u32 {
        let number = (first + f64::from(index)) * step;
        ticks.push(Tick {
            value: number * unit_scale,
            text: Phrase::figure(Quantity::plain(number), form),
        });
    }

    let drawn_span = match ends {
        Ends::Fixed => span,
        Ends::MovedOutToTicks => Span {
            low: first * step * unit_scale,
            high: last * step * unit_scale,
        },
    };
    (drawn_span, ticks)
}

/// The digits that tell ticks apart which lie `step` from each other.
fn digits_for(step: f64) -> Digits {
    let magnitude = libm::log10(step * STEP_NUDGE).floor();
    let decimals = (-magnitude).max(0.0) as usize;
    if decimals > MOST_DECIMALS || step >= LARGEST_PLAIN_STEP {
        TICK_DIGITS
    } else {
        Digits::Decimals(decimals)
    }
}

/// The smallest of 1, 2, 5, 10 and so on that is at least `least`.
fn round_step(least: f64) -> f64 {
    let least = least * (1.0 - STEP_NOISE);
    let decade = libm::exp10(libm::log10(least).floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * decade);
    steps.find(|&step| step >= least).unwrap_or(10.0 * decade)
}

/// As [`round_step`], but above 10° it is a part of a turn or a round count of turns.
fn round_step_in_degrees(least: f64) -> f64 {
    let eased = least * (1.0 - STEP_NOISE);
    if eased > 10.0 {
        let mut parts_of_a_turn = [15.0, 30.0, 90.0, 180.0].into_iter();
        let part = parts_of_a_turn.find(|&step| step >= eased);
        part.unwrap_or_else(|| 360.0 * round_step((eased / 360.0).max(1.0)))
    } else {
        round_step(least)
    }
}
