//! Lines, and the pens that they are drawn with.

use std::f64::consts::TAU;

use super::pen::Pen;
use crate::numeric::plane::{Vec2, direction, left};
use crate::numeric::spaced;

/// The straight lines that trace a full circle.
const CHORDS_PER_TURN: f64 = 180.0;
/// An arc of many turns is traced with no more than this.
const MOST_CHORDS: f64 = 2.0 * CHORDS_PER_TURN;
/// A circle below this radius is a dot, and an octagon traces it well enough.
const DOT_RADIUS: f64 = 1.5;

#[derive(Debug, Clone)]
pub enum Shape {
    Line(Vec<Vec2>),
    Polygon(Vec<Vec2>),
    Circle {
        center: Vec2,
        radius: f64,
    },
    /// Counter-clockwise from `start` to `end`, which is larger.
    Arc {
        center: Vec2,
        radius: f64,
        start: f64,
        end: f64,
    },
}

#[derive(Debug, Clone)]
pub struct Stroke {
    pub shape: Shape,
    pub pen: Pen,
}

/// The point at an angle on a circle.
pub fn on_circle(center: Vec2, radius: f64, angle: f64) -> Vec2 {
    center + direction(angle) * radius
}

/// Points along an arc, from one end to the other in either sense.
pub fn arc_points(
    center: Vec2,
    radius: f64,
    start: f64,
    end: f64,
) -> impl DoubleEndedIterator<Item = Vec2> {
    let turns = (end - start).abs() / TAU;
    let chords = (turns * CHORDS_PER_TURN).ceil().clamp(1.0, MOST_CHORDS);
    spaced(start, end, chords as usize).map(move |angle| on_circle(center, radius, angle))
}

impl Shape {
    /// Points that trace it. A closed shape ends where it starts.
    pub fn points(&self) -> Vec<Vec2> {
        match *self {
            Self::Line(ref points) => points.clone(),
            Self::Polygon(ref points) => points.iter().chain(points.first()).copied().collect(),
            Self::Circle { center, radius } if radius < DOT_RADIUS => {
                let corner = |angle| on_circle(center, radius, angle);
                spaced(0.0, TAU, 8).map(corner).collect()
            }
            Self::Circle { center, radius } => arc_points(center, radius, 0.0, TAU).collect(),
            Self::Arc {
                center,
                radius,
                start,
                end,
            } => arc_points(center, radius, start, end).collect(),
        }
    }

    /// Enlarges it about the origin, and then moves it.
    pub(super) fn transform(&mut self, factor: f64, offset: Vec2) {
        match self {
            Self::Line(points) | Self::Polygon(points) => {
                for point in points {
                    *point = *point * factor + offset;
                }
            }
            Self::Circle { center, radius } | Self::Arc { center, radius, .. } => {
                *center = *center * factor + offset;
                *radius *= factor;
            }
        }
    }
}

impl Stroke {
    pub fn line(pen: Pen, points: impl IntoIterator<Item = Vec2>) -> Self {
        let shape = Shape::Line(points.into_iter().collect());
        Self { shape, pen }
    }

    pub fn polygon(pen: Pen, points: impl IntoIterator<Item = Vec2>) -> Self {
        let shape = Shape::Polygon(points.into_iter().collect());
        Self { shape, pen }
    }

    /// The arc counter-clockwise from `start` to `end`, which is larger.
    pub fn arc(pen: Pen, center: Vec2, radius: f64, start: f64, end: f64) -> Self {
        let shape = Shape::Arc {
            center,
            radius,
            start,
            end,
        };
        Self { shape, pen }
    }

    /// An arrowhead whose tip points along the unit vector `toward`.
    pub fn arrowhead(pen: Pen, tip: Vec2, toward: Vec2, length: f64) -> Self {
        // It is wider for a thick pen, so that it stands out from its line.
        let half_width = 0.1 * length + 0.6 * pen.width;
        let base = tip - toward * length;
        let aside = left(toward) * half_width;
        Self::polygon(pen.solid(), [tip, base + aside, base - aside])
    }
}
