//! A scene, the lines that are drawn in it, and how scenes are put together.

use std::f64::consts::FRAC_PI_4;
use std::mem;

use super::label::Label;
use super::pen::Pen;
use super::placing::{self, Waiting};
use super::shape::{Shape, Stroke, on_circle};
use crate::fonts::Typeface;
use crate::numeric::extent;
use crate::numeric::plane::{Vec2, bounds, direction, xy};

/// The length of an arrow's head.
const HEAD: f64 = 2.6;
/// An arrow of this length is too short to see.
const SHORTEST_ARROW: f64 = 0.3;
/// How far a centre line reaches past its circle.
const CENTRE_LINE_OVERHANG: f64 = 3.0;

/// The spacing of hatch lines. A face that is wider than `LARGE_FACE` gets the coarse one.
const FINE_HATCH: f64 = 1.6;
const COARSE_HATCH: f64 = 2.5;
const LARGE_FACE: f64 = 60.0;
/// Far more hatch lines than a sheet has room for. It bounds the work on a face that is too large.
const MOST_HATCH_LINES: usize = 2000;

#[derive(Debug, Clone, Default)]
pub struct Scene {
    pub typeface: Typeface,
    pub strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
    /// The texts that have no place until the scene is lettered.
    pub(super) waiting: Vec<Waiting>,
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
        self.strokes.push(Stroke::polygon(pen, points));
    }

    /// The upright rectangle with two opposite corners.
    pub fn rectangle(&mut self, pen: Pen, a: Vec2, b: Vec2) {
        self.polygon(pen, [a, xy(b.x, a.y), b, xy(a.x, b.y)]);
    }

    pub fn circle(&mut self, pen: Pen, center: Vec2, radius: f64) {
        let shape = Shape::Circle { center, radius };
        self.strokes.push(Stroke { shape, pen });
    }

    /// The arc between two angles, in either order.
    pub fn arc(&mut self, pen: Pen, center: Vec2, radius: f64, a: f64, b: f64) {
        let arc = Stroke::arc(pen, center, radius, a.min(b), a.max(b));
        self.strokes.push(arc);
    }

    pub(super) fn arrowhead(&mut self, pen: Pen, tip: Vec2, toward: Vec2, length: f64) {
        let head = Stroke::arrowhead(pen, tip, toward, length);
        self.strokes.push(head);
    }

    /// An arrow. One too short to see is left out.
    pub fn arrow(&mut self, pen: Pen, tail: Vec2, tip: Vec2) {
        let length = (tip - tail).norm();
        if length > SHORTEST_ARROW {
            let toward = (tip - tail) / length;
            let head = length.min(HEAD);

            // The line ends inside the head, so that it does not blunt the tip.
            self.line(pen, [tail, tip - toward * (0.8 * head)]);
            self.arrowhead(pen, tip, toward, head);
        }
    }

    /// An arrow along an arc, between two angles.
    pub fn turning_arrow(&mut self, pen: Pen, center: Vec2, radius: f64, from: f64, to: f64) {
        // The arc ends inside the head, and keeps some length however short the arrow is.
        let sweep = to - from;
        let under_head = (2.4 / radius).min(0.8 * sweep.abs());
        let neck = to - under_head.copysign(sweep);
        self.arc(pen, center, radius, from, neck);

        let tip = on_circle(center, radius, to);
        let toward = (tip - on_circle(center, radius, neck)).normalize();
        self.arrowhead(pen, tip, toward, HEAD);
    }

    /// The two centre lines of a circle, which reach a little past it.
    pub fn centre_lines(&mut self, center: Vec2, radius: f64) {
        for axis in [xy(1.0, 0.0), xy(0.0, 1.0)] {
            let reach = axis * (radius + CENTRE_LINE_OVERHANG);
            self.line(Pen::CENTRE, [center - reach, center + reach]);
        }
    }

    /// A cut face: its outline, hatched at 45°.
    pub fn section(&mut self, outline: &[Vec2]) {
        let along = direction(FRAC_PI_4);
        let across = direction(3.0 * FRAC_PI_4);
        let (low, high) = extent(outline.iter().map(|point| point.dot(&across)));
        let spacing = if high - low > LARGE_FACE {
            COARSE_HATCH
        } else {
            FINE_HATCH
        };

        // The lines count from the origin, so that they run on through all faces of a part.
        let first = (low / spacing).ceil() as i64;
        let last = (high / spacing).floor() as i64;
        for number in (first..=last).take(MOST_HATCH_LINES) {
            let mut crossings = crossings(outline, across, number as f64 * spacing);
            crossings.sort_by(|a, b| a.dot(&along).total_cmp(&b.dot(&along)));

            // A line enters and leaves the face in turn.
            for ends in crossings.chunks_exact(2) {
                self.line(Pen::HATCH, ends.iter().copied());
            }
        }
        self.polygon(Pen::OUTLINE, outline.iter().copied());
    }

    /// With each waiting text in a free place, or else in the least crowded.
    pub fn lettered(mut self) -> Self {
        let waiting = mem::take(&mut self.waiting);
        for choice in placing::choose(&waiting, &self.strokes, &self.labels) {
            self.strokes.extend_from_slice(choice.strokes());
            self.labels.push(choice.label());
        }
        self
    }

    /// The texts that touch a line or another text.
    #[cfg(test)]
    pub fn collisions(&self) -> Vec<&Label> {
        placing::collisions(&self.strokes, &self.labels)
    }

    /// The lower left and the upper right corner of the box round all that is placed.
    pub fn bounds(&self) -> (Vec2, Vec2) {
        let points = self.strokes.iter().flat_map(|stroke| stroke.shape.points());
        let text_boxes = self.labels.iter().map(Label::text_box);
        bounds(points.chain(text_boxes.flat_map(|text_box| text_box.corners())))
    }

    /// Enlarged about the origin, then moved. Its text must be placed.
    pub fn transformed(mut self, factor: f64, offset: Vec2) -> Self {
        debug_assert!(self.waiting.is_empty());
        for stroke in &mut self.strokes {
            stroke.shape.transform(factor, offset);
        }
        for label in &mut self.labels {
            label.at = label.at * factor + offset;
            label.size *= factor;
        }
        self
    }

    /// Adds another scene, moved. Its texts keep their measures, so it must have the same typeface.
    pub fn add(&mut self, other: Self, offset: Vec2) {
        debug_assert_eq!(self.typeface, other.typeface);
        let other = other.lettered().transformed(1.0, offset);
        self.strokes.extend(other.strokes);
        self.labels.extend(other.labels);
    }

    /// With another scene to its right, at the same height, as a second view is.
    pub fn beside(self, other: Self, gap: f64) -> Self {
        let mut scene = self.lettered();
        let other = other.lettered();
        let (_, high) = scene.bounds();
        let (other_low, _) = other.bounds();

        scene.add(other, xy(high.x + gap - other_low.x, 0.0));
        scene
    }

    /// With another scene centred below it.
    pub fn above(self, other: Self, gap: f64) -> Self {
        let mut scene = self.lettered();
        let other = other.lettered();
        let (low, high) = scene.bounds();
        let (other_low, other_high) = other.bounds();

        let to_middle = (low.x + high.x - other_low.x - other_high.x) / 2.0;
        scene.add(other, xy(to_middle, low.y - gap - other_high.y));
        scene
    }
}

/// Where a closed outline crosses the line that lies at `level` along the unit vector `across`.
fn crossings(outline: &[Vec2], across: Vec2, level: f64) -> Vec<Vec2> {
    let mut crossings = Vec::new();
    for (start, end) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let start_height = start.dot(&across) - level;
        let end_height = end.dot(&across) - level;
        if (start_height < 0.0) != (end_height < 0.0) {
            let share = start_height / (start_height - end_height);
            crossings.push(start + (end - start) * share);
        }
    }
    crossings
}
