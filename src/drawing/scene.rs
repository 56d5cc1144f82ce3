//! Lines and text.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::lettering::{Label, Placing};
use super::pen::Pen;
use crate::fonts::Typeface;
use crate::numeric::plane::{Vec2, bounds, direction, left, xy};
use crate::numeric::{extent, spaced};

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

#[derive(Debug, Clone, Default)]
pub struct Scene {
    pub typeface: Typeface,
    pub strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
    /// For each text that waits until all lines are drawn, its possible places with the best first.
    pub(super) waiting: Vec<Vec<Placing>>,
}

/// Points along an arc, from one end to the other in either sense.
pub fn arc_points(
    center: Vec2,
    radius: f64,
    start: f64,
    end: f64,
) -> impl DoubleEndedIterator<Item = Vec2> {
    let intervals = ((end - start).abs() / TAU * 180.0).ceil().clamp(1.0, 360.0) as usize;
    spaced(start, end, intervals).map(move |angle| center + direction(angle) * radius)
}

impl Shape {
    /// Points that trace it. A closed shape ends where it starts.
    pub fn points(&self) -> Vec<Vec2> {
        match *self {
            Self::Line(ref points) => points.clone(),
            Self::Polygon(ref points) => points.iter().chain(points.first()).copied().collect(),
            Self::Circle { center, radius } if radius < 1.5 => spaced(0.0, TAU, 8)
                .map(|angle| center + direction(angle) * radius)
                .collect(),
            Self::Circle { center, radius } => arc_points(center, radius, 0.0, TAU).collect(),
            Self::Arc {
                center,
                radius,
                start,
                end,
            } => arc_points(center, radius, start, end).collect(),
        }
    }
}

impl Stroke {
    pub fn line(pen: Pen, points: impl IntoIterator<Item = Vec2>) -> Self {
        Self {
            shape: Shape::Line(points.into_iter().collect()),
            pen,
        }
    }

    /// An arrowhead whose tip points along the unit vector `toward`.
    pub fn arrowhead(pen: Pen, tip: Vec2, toward: Vec2, length: f64) -> Self {
        let (base, side) = (
            tip - toward * length,
            left(toward) * (0.1 * length + 0.6 * pen.width),
        );
        Self {
            shape: Shape::Polygon(vec![tip, base + side, base - side]),
            pen: pen.solid(),
        }
    }
}

impl Scene {
    /// An empty sketch or chart of the report.
    pub fn sketch() -> Self {
        Self::default()
    }

    /// An empty view of a drawing.
    pub fn view() -> Self {
        Self {
            typeface: Typeface::Sans,
            ..Self::default()
        }
    }

    pub fn line(&mut self, pen: Pen, points: impl IntoIterator<Item = Vec2>) {
        self.strokes.push(Stroke::line(pen, points));
    }

    pub fn polygon(&mut self, pen: Pen, points: impl IntoIterator<Item = Vec2>) {
        self.strokes.push(Stroke {
            shape: Shape::Polygon(points.into_iter().collect()),
            pen,
        });
    }

    pub fn rectangle(&mut self, pen: Pen, a: Vec2, b: Vec2) {
        self.polygon(pen, [a, xy(b.x, a.y), b, xy(a.x, b.y)]);
    }

    pub fn circle(&mut self, pen: Pen, center: Vec2, radius: f64) {
        self.strokes.push(Stroke {
            shape: Shape::Circle { center, radius },
            pen,
        });
    }

    /// The arc between two angles, in either order.
    pub fn arc(&mut self, pen: Pen, center: Vec2, radius: f64, a: f64, b: f64) {
        self.strokes.push(Stroke {
            shape: Shape::Arc {
                center,
                radius,
                start: a.min(b),
                end: a.max(b),
            },
            pen,
        });
    }

    /// An arrow. One too short to see is left out.
    pub fn arrow(&mut self, pen: Pen, tail: Vec2, tip: Vec2) {
        let length = (tip - tail).norm();
        if length > 0.3 {
            let (toward, head) = ((tip - tail) / length, length.min(2.6));
            self.line(pen, [tail, tip - toward * (0.8 * head)]);
            self.strokes.push(Stroke::arrowhead(pen, tip, toward, head));
        }
    }

    /// An arrow along an arc.
    pub fn turning_arrow(&mut self, pen: Pen, center: Vec2, radius: f64, from: f64, to: f64) {
        let neck = to
            - (2.4 / radius)
                .min(0.8 * (to - from).abs())
                .copysign(to - from);
        let (base, tip) = (
            center + direction(neck) * radius,
            center + direction(to) * radius,
        );
        self.arc(pen, center, radius, from, neck);
        self.strokes
            .push(Stroke::arrowhead(pen, tip, (tip - base).normalize(), 2.6));
    }

    /// The two centre lines of a circle, which reach a little past it.
    pub fn centre_lines(&mut self, center: Vec2, radius: f64) {
        for axis in [xy(1.0, 0.0), xy(0.0, 1.0)] {
            self.line(
                Pen::CENTRE,
                [
                    center - axis * (radius + 3.0),
                    center + axis * (radius + 3.0),
                ],
            );
        }
    }

    /// A cut face: its outline, hatched at 45°.
    pub fn section(&mut self, outline: &[Vec2]) {
        let (along, across) = (direction(FRAC_PI_4), direction(3.0 * FRAC_PI_4));
        let (low, high) = extent(outline.iter().map(|point| point.dot(&across)));
        let spacing = if high - low > 60.0 { 2.5 } else { 1.6 };
        for step in ((low / spacing).ceil() as i64..=(high / spacing).floor() as i64).take(2000) {
            let level = step as f64 * spacing;
            let crossing = |(a, b): (&Vec2, &Vec2)| {
                let (from, to) = (a.dot(&across) - level, b.dot(&across) - level);
                ((from < 0.0) != (to < 0.0)).then(|| a + (b - a) * (from / (from - to)))
            };
            let mut crossings: Vec<Vec2> = outline
                .iter()
                .zip(outline.iter().cycle().skip(1))
                .filter_map(crossing)
                .collect();
            crossings.sort_by(|a, b| a.dot(&along).total_cmp(&b.dot(&along)));
            crossings
                .chunks_exact(2)
                .for_each(|ends| self.line(Pen::HATCH, ends.iter().copied()));
        }
        self.polygon(Pen::OUTLINE, outline.iter().copied());
    }

    /// The corners of the box round all that is placed.
    pub fn bounds(&self) -> (Vec2, Vec2) {
        let corners = self
            .labels
            .iter()
            .flat_map(|label| label.corners(self.typeface));
        bounds(
            self.strokes
                .iter()
                .flat_map(|stroke| stroke.shape.points())
                .chain(corners),
        )
    }

    /// Enlarged about the origin, then moved. Its text must be placed.
    pub fn transformed(mut self, factor: f64, offset: Vec2) -> Self {
        debug_assert!(self.waiting.is_empty());
        let shift = |point: &mut Vec2| *point = *point * factor + offset;
        for stroke in &mut self.strokes {
            match &mut stroke.shape {
                Shape::Line(points) | Shape::Polygon(points) => points.iter_mut().for_each(shift),
                Shape::Circle { center, radius } | Shape::Arc { center, radius, .. } => {
                    (_, *radius) = (shift(center), *radius * factor)
                }
            }
        }
        self.labels
            .iter_mut()
            .for_each(|label| (_, label.size) = (shift(&mut label.at), label.size * factor));
        self
    }

    /// Adds another scene, moved.
    pub fn add(&mut self, other: Self, offset: Vec2) {
        let other = other.lettered().transformed(1.0, offset);
        self.strokes.extend(other.strokes);
        self.labels.extend(other.labels);
    }

    /// With another scene to its right, at the same height, as a second view is.
    pub fn beside(self, other: Self, gap: f64) -> Self {
        let (mut first, second) = (self.lettered(), other.lettered());
        let offset = first.bounds().1.x + gap - second.bounds().0.x;
        first.add(second, xy(offset, 0.0));
        first
    }

    /// With another scene centred below it.
    pub fn above(self, other: Self, gap: f64) -> Self {
        let (mut first, second) = (self.lettered(), other.lettered());
        let ((low, high), (other_low, other_high)) = (first.bounds(), second.bounds());
        first.add(
            second,
            xy(
                (low.x + high.x - other_low.x - other_high.x) / 2.0,
                low.y - gap - other_high.y,
            ),
        );
        first
    }
}
