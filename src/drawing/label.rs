//! A text at its place, and the room that it takes.

use crate::numeric::plane::{Vec2, bounds, clipped, direction, turned, xy};
use crate::phrase::Phrase;

/// How far letters reach above and below the middle of the capitals, as shares of the font's size.
const ASCENT: f64 = 0.42;
const DESCENT_OF_CAPITALS: f64 = 0.4;
const DESCENT: f64 = 0.55;

/// The two ends of a straight line.
pub type Segment = [Vec2; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// Made by [`Scene::label`](super::Scene::label), which measures the text.
#[derive(Debug, Clone)]
pub struct Label {
    pub text: Phrase,
    /// Halfway up its capitals, where `align` says.
    pub at: Vec2,
    pub align: Align,
    /// The size of the font.
    pub size: f64,
    pub angle: f64,
    pub(super) metrics: Metrics,
}

/// What a text measures in the typeface of its scene.
#[derive(Debug, Clone, Copy)]
pub struct Metrics {
    pub width_in_ems: f64,
    /// Whether some of it may reach below the baseline.
    pub may_descend: bool,
}

impl Label {
    /// The height of capitals, as a share of the font's size.
    pub const CAPITALS: f64 = 0.7;

    pub fn aligned(self, align: Align) -> Self {
        Self { align, ..self }
    }

    pub fn sized(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub fn turned(self, angle: f64) -> Self {
        Self { angle, ..self }
    }

    /// The point on its baseline that `align` refers to.
    pub fn foot(&self) -> Vec2 {
        let half_height = xy(0.0, Self::CAPITALS * self.size / 2.0);
        self.at - turned(half_height, direction(self.angle))
    }

    pub(super) fn width(&self) -> f64 {
        self.metrics.width_in_ems * self.size
    }

    pub(super) fn text_box(&self) -> TextBox {
        let width = self.width();
        let start = match self.align {
            Align::Left => 0.0,
            Align::Centre => -width / 2.0,
            Align::Right => -width,
        };
        let descent = if self.metrics.may_descend {
            DESCENT
        } else {
            DESCENT_OF_CAPITALS
        };

        TextBox {
            at: self.at,
            angle: self.angle,
            low: xy(start, -descent * self.size),
            high: xy(start + width, ASCENT * self.size),
        }
    }
}

/// The rectangle that a text fills.
#[derive(Clone, Copy)]
pub struct TextBox {
    at: Vec2,
    angle: f64,
    /// Two opposite corners, from `at` and along the text's own axes.
    low: Vec2,
    high: Vec2,
}

impl TextBox {
    /// The box of the same text at another place.
    pub fn moved(self, at: Vec2, angle: f64) -> Self {
        Self { at, angle, ..self }
    }

    pub fn corners(self) -> [Vec2; 4] {
        let Self { low, high, .. } = self;
        let axis = direction(self.angle);
        let corners = [low, xy(high.x, low.y), high, xy(low.x, high.y)];
        corners.map(|corner| self.at + turned(corner, axis))
    }

    /// Its edges and diagonals, which stand for it as an obstacle.
    pub fn edges(self) -> [Segment; 6] {
        let [a, b, c, d] = self.corners();
        [[a, b], [b, c], [c, d], [d, a], [a, c], [b, d]]
    }

    /// How many of the segments come closer than `clearance`.
    pub fn contacts(self, segments: &[Segment], clearance: f64) -> usize {
        if segments.is_empty() {
            return 0;
        }

        // Most segments are far away, which the upright box round this one shows cheaply.
        let (low, high) = bounds(self.corners());
        let reach = 2.0 * clearance;
        let is_near = |[a, b]: &&Segment| {
            a.x.max(b.x) >= low.x - reach
                && a.x.min(b.x) <= high.x + reach
                && a.y.max(b.y) >= low.y - reach
                && a.y.min(b.y) <= high.y + reach
        };

        // The others are turned into the text's own axes.
        let back = direction(-self.angle);
        let margin = xy(clearance, clearance);
        let touches = |segment: &&Segment| {
            let [start, end] = segment.map(|point| turned(point - self.at, back));
            clipped(start, end, self.low - margin, self.high + margin).is_some()
        };
        segments.iter().filter(is_near).filter(touches).count()
    }
}
