//! Adds texts to a scene: at a fixed place, or wherever there is room near what they name.

use std::f64::consts::TAU;

use super::label::{Align, Label};
use super::pen::Pen;
use super::placing::{CLEARANCE, Place, Waiting, edges_of};
use super::scene::Scene;
use super::shape::Stroke;
use crate::numeric::plane::{Vec2, angle, bounds, clipped, direction, xy};
use crate::numeric::spaced;
use crate::phrase::Phrase;

/// The distances from a point at which its name is tried.
const DISTANCES: [f64; 8] = [1.2, 2.4, 3.8, 6.5, 10.0, 15.0, 21.0, 29.0];
/// The directions in which it is tried, in sixteenths of a turn from the one that is preferred.
const SIXTEENTHS: [f64; 16] = [
    0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0, 6.0, -6.0, 7.0, -7.0, 8.0,
];
/// A name that is farther from its point than this needs a line to it.
const FARTHEST_WITHOUT_LEADER: f64 = 4.0;
const LEADER: Pen = Pen::DIMENSION.wide(0.15);
/// Between the end of such a line and its name.
const LEADER_GAP: f64 = 0.6;

/// The distances from a line at which its name is tried, as multiples of the least.
const ROWS_BESIDE_A_LINE: [f64; 3] = [1.0, 1.8, 2.8];
const STEPS_ALONG_A_LINE: usize = 60;

/// The lower left and the upper right corner of a box.
type Frame = (Vec2, Vec2);

impl Scene {
    /// A centred text in the usual size, not yet added.
    pub fn label(&self, text: impl Into<Phrase>, at: Vec2) -> Label {
        Label::new(text.into(), at, self.typeface)
    }

    /// The width of a text in the usual size.
    pub fn width_of(&self, text: impl Into<Phrase>) -> f64 {
        self.label(text, Vec2::zeros()).width()
    }

    /// Adds a text at a fixed place.
    pub fn write(&mut self, text: impl Into<Phrase>, at: Vec2, align: Align) {
        let label = self.label(text, at).aligned(align);
        self.labels.push(label);
    }

    /// Adds a text unless it would come close to another, and says whether it did.
    pub fn write_if_free(&mut self, label: Label) -> bool {
        let others = edges_of(&self.labels);
        let is_free = label.text_box().contacts(&others, 2.0 * CLEARANCE) == 0;
        if is_free {
            self.labels.push(label);
        }
        is_free
    }

    /// Adds a text, made smaller and then cut short if it is wider than `room`.
    pub fn write_within(&mut self, label: Label, room: f64) {
        self.labels.push(label.fitted(room, self.typeface));
    }

    /// Names a point, as close to it as there is room, and toward `side` if that can be.
    pub fn name(&mut self, text: impl Into<Phrase>, point: Vec2, side: Vec2) {
        self.name_within(text, point, side, None);
    }

    /// Names a point, and keeps the text inside a box.
    pub fn name_within(
        &mut self,
        text: impl Into<Phrase>,
        point: Vec2,
        side: Vec2,
        frame: Option<Frame>,
    ) {
        let label = self.label(text, point);
        let half_size = half_size(&label);

        let mut places = places_around(point, side, half_size);
        if let Some(frame) = frame {
            places.retain(|place| is_inside(frame, place.at, half_size));
        }
        self.waiting.push(Waiting { label, places });
    }

    /// Names a horizontal or vertical line, beside it and as near its start as there is room inside
    /// a box.
    pub fn name_along(&mut self, text: impl Into<Phrase>, [start, end]: [Vec2; 2], frame: Frame) {
        let label = self.label(text, start);
        let half_size = half_size(&label);
        let on_line = |share: f64| start + (end - start) * share;
        let is_horizontal = start.y == end.y;
        let aside = if is_horizontal {
            xy(0.0, half_size.y + 0.7)
        } else {
            xy(half_size.x + 0.9, 0.0)
        };

        let mut places = Vec::new();
        for row in ROWS_BESIDE_A_LINE {
            for point in spaced(0.0, 1.0, STEPS_ALONG_A_LINE).map(on_line) {
                places.push(Place::level(point + aside * row));
                places.push(Place::level(point - aside * row));
            }
        }

        // If all those are taken, it names one of a few points of the line.
        for point in spaced(0.05, 0.95, 6).map(on_line) {
            places.extend(places_around(point, aside, half_size));
        }

        places.retain(|place| is_inside(frame, place.at, half_size));
        self.waiting.push(Waiting { label, places });
    }

    /// Draws a straight line with a gap at each text that is already placed.
    pub fn line_behind_text(&mut self, pen: Pen, [start, end]: [Vec2; 2]) {
        let margin = xy(CLEARANCE, CLEARANCE);
        let gap_at = |label: &Label| {
            let (low, high) = bounds(label.text_box().corners());
            clipped(start, end, low - margin, high + margin)
        };
        let from_start = |point: Vec2| (point - start).norm();

        let mut gaps: Vec<[Vec2; 2]> = self.labels.iter().filter_map(gap_at).collect();
        gaps.sort_by(|[a, _], [b, _]| from_start(*a).total_cmp(&from_start(*b)));
        gaps.push([end, end]);

        // Gaps may overlap, so the pen only ever moves on.
        let mut pen_at = start;
        for [enter, leave] in gaps {
            if from_start(enter) > from_start(pen_at) {
                self.line(pen, [pen_at, enter]);
            }
            if from_start(leave) > from_start(pen_at) {
                pen_at = leave;
            }
        }
    }
}

/// From the middle of a level text to its upper right corner.
fn half_size(label: &Label) -> Vec2 {
    xy(label.width(), label.size) / 2.0
}

fn is_inside((low, high): Frame, middle: Vec2, half_size: Vec2) -> bool {
    (middle - half_size - low).min() >= 0.0 && (high - middle - half_size).min() >= 0.0
}

/// The places for a text round a point, the nearest first.
fn places_around(point: Vec2, side: Vec2, half_size: Vec2) -> Vec<Place> {
    let preferred = angle(side);
    let directions = SIXTEENTHS.map(|turn| direction(preferred + turn * TAU / 16.0));

    let mut places = Vec::with_capacity(DISTANCES.len() * directions.len());
    for distance in DISTANCES {
        for toward in directions {
            // The text touches this spot with its near side: with the middle of an edge if the
            // direction is level or upright, and with a corner if it is diagonal.
            let spot = point + toward * distance;
            let beyond = toward.map(|component| (2.0 * component).clamp(-1.0, 1.0));
            let mut place = Place::level(spot + half_size.component_mul(&beyond));

            if distance > FARTHEST_WITHOUT_LEADER {
                place = place.with(Stroke::line(LEADER, [point, spot - toward * LEADER_GAP]));
            }
            places.push(place);
        }
    }
    places
}
