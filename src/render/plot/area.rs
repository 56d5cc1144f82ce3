//! The rectangle in which a chart's data are drawn, and the scales of its two axes.

use super::ruler::{Ends, Ruler, Span};
use crate::numeric::plane::{Vec2, clipped, xy};
use crate::report::{Chart, Limit, Orientation, Size};

/// A point that is this many millimetres outside the area is on its edge but for rounding.
pub const EDGE_NOISE: f64 = 1e-6;

/// Data that fall below 0 by this share of their top do so only through a solver's noise.
const NEGATIVE_NOISE: f64 = 1e-6;

/// The least millimetres between two ticks, which leave room for their numbers.
const TICK_PITCH: Vec2 = xy(11.5, 5.5);

/// The most intervals between the ticks of a square chart.
const INTERVALS_OF_A_SQUARE: f64 = 6.0;

/// The millimetres above and below the data that a line of text needs.
const ROOM_FOR_TEXT: f64 = 4.8;

/// The share of the data's range that keeps them off the border if no text needs room.
const ROOM_FOR_LINES: f64 = 0.02;

/// How far a square chart reaches from its middle, as a share of the data's wider range. With 0.5,
/// the data would touch the border.
const REACH_OF_A_SQUARE: f64 = 0.58;

pub struct Area {
    pub size: Vec2,
    pub x: Ruler,
    pub y: Ruler,
}

impl Area {
    pub fn of(chart: &Chart) -> Self {
        let size = match chart.size {
            Size::Full => xy(147.0, 44.0),
            Size::Tall => xy(147.0, 80.0),
            Size::Half => xy(61.0, 42.0),
            Size::Square => xy(61.0, 61.0),
        };
        let xs = points(chart).map(|(x, _)| x);
        let ys = points(chart).map(|(_, y)| y);
        let x_span = Span::of(&chart.x, xs.chain(limits(chart, Orientation::Vertical)));
        let mut y_span = Span::of(&chart.y, ys.chain(limits(chart, Orientation::Horizontal)));

        // One scale for both axes keeps the shape of a path.
        if chart.size == Size::Square {
            let reach = REACH_OF_A_SQUARE * x_span.width().max(y_span.width());
            let ruler = |axis, span: Span| {
                Ruler::new(
                    axis,
                    span.reaching(reach),
                    INTERVALS_OF_A_SQUARE,
                    Ends::Fixed,
                )
            };
            return Self {
                size,
                x: ruler(&chart.x, x_span),
                y: ruler(&chart.y, y_span),
            };
        }

        if chart.y.range.is_none() {
            y_span = with_room(y_span, chart, size.y);
        }
        Self {
            size,
            x: Ruler::new(&chart.x, x_span, size.x / TICK_PITCH.x, Ends::of(&chart.x)),
            y: Ruler::new(&chart.y, y_span, size.y / TICK_PITCH.y, Ends::of(&chart.y)),
        }
    }

    /// Where a point of the data lies.
    pub fn place(&self, (x, y): (f64, f64)) -> Vec2 {
        xy(self.x.share(x) * self.size.x, self.y.share(y) * self.size.y)
    }

    pub fn holds(&self, point: Vec2) -> bool {
        (-EDGE_NOISE..=self.size.x + EDGE_NOISE).contains(&point.x)
            && (-EDGE_NOISE..=self.size.y + EDGE_NOISE).contains(&point.y)
    }

    /// The corners of the box that texts keep to, a little inside the border.
    pub fn frame_for_text(&self) -> (Vec2, Vec2) {
        let inset = xy(0.4, 0.4);
        (inset, self.size - inset)
    }

    /// The stretches of a line that lie inside. A point that is not finite makes a gap.
    pub fn visible_runs(&self, points: &[Vec2]) -> Vec<Vec<Vec2>> {
        let slack = xy(EDGE_NOISE, EDGE_NOISE);
        let mut runs: Vec<Vec<Vec2>> = Vec::new();
        for pair in points.windows(2) {
            let sum = pair[0] + pair[1];
            if !(sum.x.is_finite() && sum.y.is_finite()) {
                continue;
            }
            let Some([start, end]) = clipped(pair[0], pair[1], -slack, self.size + slack) else {
                continue;
            };

            match runs.last_mut() {
                Some(run) if run.last() == Some(&start) => run.push(end),
                _ => runs.push(vec![start, end]),
            }
        }
        runs
    }

    /// Where a line across the chart starts and ends, unless it lies outside. It starts at the top
    /// or at the right, where its name is best placed.
    pub fn ends_of(&self, limit: &Limit) -> Option<[Vec2; 2]> {
        // Only the coordinate on the axis of the limit is used.
        let at = self.place((limit.value, limit.value));
        let [start, end] = match limit.orientation {
            Orientation::Vertical => [xy(at.x, self.size.y), xy(at.x, 0.0)],
            Orientation::Horizontal => [xy(self.size.x, at.y), xy(0.0, at.y)],
        };
        self.holds(start).then_some([start, end])
    }
}

/// The points of all series and marks.
fn points(chart: &Chart) -> impl Iterator<Item = (f64, f64)> {
    let of_series = chart.series.iter().flat_map(|series| &series.points);
    let of_marks = chart.marks.iter().map(|mark| mark.at);
    of_series.copied().chain(of_marks)
}

fn limits(chart: &Chart, orientation: Orientation) -> impl Iterator<Item = f64> {
    chart
        .limits
        .iter()
        .filter(move |limit| limit.orientation == orientation)
        .map(|limit| limit.value)
}

/// The span of the y axis, with room above and below the data.
fn with_room(span: Span, chart: &Chart, height: f64) -> Span {
    let has_texts = !chart.marks.is_empty() || !chart.limits.is_empty();
    let share = if has_texts {
        ROOM_FOR_TEXT / height
    } else {
        ROOM_FOR_LINES
    };
    let mut widened = span.widened(span.width() * share);

    // Data that are never negative get no negative ticks.
    if span.low >= -NEGATIVE_NOISE * span.high {
        widened.low = widened.low.max(0.0);
    }
    widened
}
