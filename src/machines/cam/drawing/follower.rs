//! The follower, as the sketch and the drawing both show it.

use crate::drawing::{Pen, Scene};
use crate::machines::cam::contact::Contact;
use crate::machines::cam::disc::Disc;
use crate::machines::cam::programme::Programme;
use crate::numeric::plane::{Vec2, left, xy};

/// Of the plate that stands for a flat face.
pub const PLATE_THICKNESS: f64 = 2.5;

/// How far that plate goes past the stretch that is touched.
const PLATE_OVERHANG: f64 = 3.0;

/// How far the stem of a translating follower goes past its roller or its face.
const STEM_LENGTH: f64 = 14.0;

/// A knife edge shows as a roller of this radius.
const LEAST_ROLLER_RADIUS: f64 = 0.3;

/// Draws the follower, and gives the point of it that its dimensions refer to.
pub fn draw(scene: &mut Scene, pen: Pen, disc: &Disc, programme: &Programme, scale: f64) -> Vec2 {
    let figure = Figure {
        pen,
        disc,
        programme,
        scale,
        contact: disc.contacts()(programme.at(0.0)),
    };
    match (disc.follower.roller_radius, pivot(disc, scale)) {
        (Some(radius), pivot) => figure.roller(scene, radius, pivot),
        (None, None) => figure.translating_face(scene),
        (None, Some(pivot)) => figure.oscillating_face(scene, pivot),
    }
}

/// Where an oscillating follower has its pivot on paper.
pub fn pivot(disc: &Disc, scale: f64) -> Option<Vec2> {
    Some(xy(disc.follower.pivot_distance? * scale, 0.0))
}

struct Figure<'a> {
    pen: Pen,
    disc: &'a Disc,
    programme: &'a Programme,
    scale: f64,
    contact: Contact,
}

impl Figure<'_> {
    /// A roller on its arm or its stem. Gives its centre.
    fn roller(&self, scene: &mut Scene, radius: f64, pivot: Option<Vec2>) -> Vec2 {
        let center = self.contact.pitch * self.scale;
        scene.circle(
            self.pen,
            center,
            (radius * self.scale).max(LEAST_ROLLER_RADIUS),
        );

        let unfilled = Pen {
            fill: None,
            ..self.pen
        };
        scene.line(unfilled, [center, pivot.unwrap_or(center + self.stem())]);
        center
    }

    /// A plate that spans its stem and all that is touched. Gives the foot of the stem.
    fn translating_face(&self, scene: &mut Scene) -> Vec2 {
        let offset = self.disc.follower.offset;
        let above_axis = xy(0.0, self.contact.pitch.y * self.scale);
        let at = |x: f64| above_axis + xy(1.0, 0.0) * x;

        let (leftmost, rightmost) = self.disc.touched_face(self.programme);
        let start = at(leftmost.min(offset) * self.scale - PLATE_OVERHANG);
        let end = at(rightmost.max(offset) * self.scale + PLATE_OVERHANG);
        self.plate(scene, start, end);

        let foot = at(offset * self.scale);
        let back_of_plate = foot + self.contact.normal * PLATE_THICKNESS;
        scene.line(self.pen, [back_of_plate, foot + self.stem()]);
        foot
    }

    /// A plate that starts beside its pivot. Gives the point of the face nearest to the pivot.
    fn oscillating_face(&self, scene: &mut Scene, pivot: Vec2) -> Vec2 {
        let normal = self.contact.normal;
        let foot = pivot - normal * (self.disc.follower.offset * self.scale);
        let along = left(normal) * self.disc.side.sign();

        let (_, farthest) = self.disc.touched_face(self.programme);
        let length = farthest.max(0.0) * self.scale + PLATE_OVERHANG;
        self.plate(scene, foot, foot + along * length);
        scene.line(self.pen, [pivot, foot]);
        foot
    }

    /// A plate whose face runs between two points.
    fn plate(&self, scene: &mut Scene, start: Vec2, end: Vec2) {
        let thickness = self.contact.normal * PLATE_THICKNESS;
        scene.polygon(self.pen, [start, end, end + thickness, start + thickness]);
    }

    /// From the roller's centre or the face to the end of the stem.
    fn stem(&self) -> Vec2 {
        let length = self.disc.follower.radius() * self.scale + STEM_LENGTH;
        xy(0.0, self.disc.side.sign() * length)
    }
}
