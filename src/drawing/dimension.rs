//! Dimensions: extension lines, arrows and their text.

use std::f64::consts::{FRAC_PI_2, PI};

use super::pen::Pen;
use super::placing::{Place, Waiting};
use super::scene::Scene;
use super::shape::{Stroke, on_circle};
use crate::numeric::plane::{Vec2, angle, direction, left, xy};
use crate::phrase::Phrase;

const PEN: Pen = Pen::DIMENSION;
/// The length of an arrow's head.
const HEAD: f64 = 3.0;
/// From a dimension line to the middle of its text.
const LIFT: f64 = 2.5;
/// The least room from a text to the ends of its line, if it stands between them or outside.
const MARGIN_INSIDE: f64 = 0.6;
const MARGIN_OUTSIDE: f64 = 1.5;

/// An extension line starts this far from the part, and ends this far past the dimension line.
const EXTENSION_GAP: f64 = 0.8;
const EXTENSION_OVERHANG: f64 = 1.5;
/// A point that is no farther than this from the dimension line needs no extension line.
const SHORTEST_EXTENSION: f64 = 1.0;

/// The directions in which a leader is tried, as shares of the spread that it is allowed.
const LEADER_TURNS: [f64; 9] = [0.0, 0.25, -0.25, 0.5, -0.5, 0.75, -0.75, 1.0, -1.0];
/// The spread, in radians, that the leader of a callout is allowed.
const CALLOUT_SPREAD: f64 = 0.6;

/// Where a text is tried: along a dimension line from its middle, and then past its ends.
const ALONG_A_LINE: Tries = Tries {
    count: 60,
    stride: 1.5,
};
const PAST_A_LINE: Tries = Tries {
    count: 16,
    stride: 2.5,
};
/// The same for the arc of an angle.
const ALONG_AN_ARC: Tries = Tries {
    count: 40,
    stride: 2.0,
};
const PAST_AN_ARC: Tries = Tries {
    count: 10,
    stride: 3.0,
};
/// The lengths of a leader that are tried, from the shortest on.
const LEADER_LENGTHS: Tries = Tries {
    count: 24,
    stride: 5.0,
};
const SHORTEST_LEADER: f64 = 7.0;

/// A unit vector with no more than this along x is vertical but for rounding.
const VERTICAL: f64 = 1e-9;

/// Evenly spaced distances at which a text is tried.
#[derive(Clone, Copy)]
struct Tries {
    count: u32,
    stride: f64,
}

impl Tries {
    fn starting_at(self, first: f64) -> impl Iterator<Item = f64> {
        (0..self.count).map(move |step| first + self.stride * f64::from(step))
    }

    /// From 0, to each side in turn.
    fn to_and_fro(self) -> impl Iterator<Item = f64> {
        self.starting_at(0.0).flat_map(|shift| [shift, -shift])
    }
}

/// Where the two arrowheads of a dimension stand. They go outside if there is no room between.
#[derive(Clone, Copy)]
enum Heads {
    Inside,
    Outside,
}

impl Heads {
    fn inside_if(has_room: bool) -> Self {
        if has_room {
            Self::Inside
        } else {
            Self::Outside
        }
    }

    /// Whether the head at the end points on along the line, as 1, or back, as −1.
    fn sense_at_end(self) -> f64 {
        match self {
            Self::Inside => 1.0,
            Self::Outside => -1.0,
        }
    }

    /// How far the line runs past each end. It does so only to carry heads that stand outside.
    fn overhang(self, for_a_head: f64) -> f64 {
        match self {
            Self::Inside => 0.0,
            Self::Outside => for_a_head,
        }
    }
}

impl Scene {
    /// The horizontal distance between two points, on a line at the height `y`.
    pub fn horizontal(&mut self, a: Vec2, b: Vec2, y: f64, text: Phrase) {
        self.distance([a, b], [xy(a.x, y), xy(b.x, y)], xy(1.0, 0.0), text);
    }

    /// The vertical distance between two points, on a line at `x`.
    pub fn vertical(&mut self, a: Vec2, b: Vec2, x: f64, text: Phrase) {
        self.distance([a, b], [xy(x, a.y), xy(x, b.y)], xy(0.0, 1.0), text);
    }

    /// The true distance between two points, on a line `offset` to the left of the way from `a` to
    /// `b`.
    pub fn aligned(&mut self, a: Vec2, b: Vec2, offset: f64, text: Phrase) {
        let along = (b - a).normalize();
        let aside = left(along) * offset;
        self.distance([a, b], [a + aside, b + aside], readable(along), text);
    }

    /// The distance between two points, on a line with these ends. The text reads `along` it.
    fn distance(&mut self, points: [Vec2; 2], mut ends: [Vec2; 2], along: Vec2, text: Phrase) {
        for (point, end) in points.into_iter().zip(ends) {
            self.extension_line(point, end);
        }

        ends.sort_by(|a, b| a.dot(&along).total_cmp(&b.dot(&along)));
        let [start, end] = ends;
        let length = (end - start).norm();
        let heads = Heads::inside_if(length >= 2.0 * HEAD + 1.0);
        let overhang = heads.overhang(HEAD + 1.5);
        self.line(PEN, [start - along * overhang, end + along * overhang]);
        self.arrowhead(PEN, start, -along * heads.sense_at_end(), HEAD);
        self.arrowhead(PEN, end, along * heads.sense_at_end(), HEAD);

        let label = self.label(text, start);
        let half_width = label.width() / 2.0;
        let place_at = |from_start: f64| {
            Place::level(start + along * from_start + left(along) * LIFT).turned(angle(along))
        };

        // The text belongs in the middle, but a centre line often crosses that.
        let fits = |shift: &f64| shift.abs() + half_width + MARGIN_INSIDE <= length / 2.0;
        let shifts = ALONG_A_LINE.to_and_fro().filter(fits);
        let mut places: Vec<Place> = shifts.map(|shift| place_at(length / 2.0 + shift)).collect();

        // Else it goes past either end, and the line is extended to run under it.
        for gap in PAST_A_LINE.starting_at(overhang.max(MARGIN_OUTSIDE)) {
            let shift = gap + half_width;
            let reach = along * (gap + 2.0 * half_width + 0.5);
            places.push(place_at(length + shift).with(Stroke::line(PEN, [end, end + reach])));
            places.push(place_at(-shift).with(Stroke::line(PEN, [start, start - reach])));
        }
        self.waiting.push(Waiting { label, places });
    }

    /// From a point of the part to an end of its dimension line.
    fn extension_line(&mut self, point: Vec2, end: Vec2) {
        if (end - point).norm() > SHORTEST_EXTENSION {
            let outward = (end - point).normalize();
            let near_part = point + outward * EXTENSION_GAP;
            self.line(PEN, [near_part, end + outward * EXTENSION_OVERHANG]);
        }
    }

    /// A leader that points at a circle from outside, within `spread` of the angle `toward`.
    pub fn radial(&mut self, center: Vec2, radius: f64, [toward, spread]: [f64; 2], text: Phrase) {
        let label = self.label(text, center);
        let directions = LEADER_TURNS.map(|share| direction(toward + share * spread));

        let mut places = Vec::new();
        for length in LEADER_LENGTHS.starting_at(SHORTEST_LEADER) {
            for outward in directions {
                let tip = center + outward * radius;
                places.push(on_leader(tip, outward, length, label.width()));
            }
        }
        self.waiting.push(Waiting { label, places });
    }

    /// A leader that points at a place.
    pub fn callout(&mut self, tip: Vec2, toward: f64, text: Phrase) {
        self.radial(tip, 0.0, [toward, CALLOUT_SPREAD], text);
    }

    /// The angle between two rays, on an arc. The caller draws the rays.
    pub fn angular(&mut self, center: Vec2, radius: f64, [a, b]: [f64; 2], text: Phrase) {
        let start = a.min(b);
        let end = a.max(b);
        let head_angle = HEAD / radius;
        let heads = Heads::inside_if(end - start > 2.3 * head_angle);
        let overhang = heads.overhang(1.5 * head_angle);
        self.arc(PEN, center, radius, start - overhang, end + overhang);

        // A head lies along the tangent at its own middle, so that its base is on the arc too.
        for (tip, sense) in [(start, -heads.sense_at_end()), (end, heads.sense_at_end())] {
            let toward = left(direction(tip - sense * head_angle / 2.0)) * sense;
            self.arrowhead(PEN, on_circle(center, radius, tip), toward, HEAD);
        }

        let label = self.label(text, center);
        let half_width = label.width() / 2.0;
        let place_at = |angle: f64| above_arc(center, radius, angle, half_width);

        // The text belongs in the middle, or as near to it as there is room.
        let middle = start.midpoint(end);
        let room = (end - start) / 2.0 - (half_width + MARGIN_INSIDE) / radius;
        let shifts = ALONG_AN_ARC
            .to_and_fro()
            .map(|along_arc| along_arc / radius);
        let shifts = shifts.filter(|shift| shift.abs() <= room);
        let mut places: Vec<Place> = shifts.map(|shift| place_at(middle + shift)).collect();

        // Else it goes past either end, and the arc is extended to run under it.
        let arc = |from: f64, to: f64| Stroke::arc(PEN, center, radius, from, to);
        for gap in PAST_AN_ARC.starting_at((overhang * radius).max(MARGIN_OUTSIDE)) {
            let shift = (gap + half_width) / radius;
            let reach = ((gap + 2.0 * half_width) / radius).min(PI);
            places.push(place_at(end + shift).with(arc(end, end + reach)));
            places.push(place_at(start - shift).with(arc(start - reach, start)));
        }
        self.waiting.push(Waiting { label, places });
    }
}

/// The place of a text on the level shelf at the end of a leader.
fn on_leader(tip: Vec2, outward: Vec2, length: f64, text_width: f64) -> Place {
    let knee = tip + outward * length;
    let shelf = xy((text_width + 2.5).copysign(outward.x), 0.0);

    // A little past the middle, the text stays clear of the knee.
    Place::level(knee + shelf * 0.53 + xy(0.0, LIFT))
        .with(Stroke::line(PEN, [tip, knee, knee + shelf]))
        .with(Stroke::arrowhead(PEN, tip, -outward, HEAD))
}

/// The place of a text along the tangent of an arc, at the angle `at`.
fn above_arc(center: Vec2, radius: f64, at: f64, half_width: f64) -> Place {
    let along = readable(direction(at - FRAC_PI_2));

    // On the lower half of a circle, a text above the arc is inside the circle. The arc then rises
    // toward the ends of the text, which has to stand higher by that much.
    let is_inside = left(along).dot(&direction(at)) < 0.0;
    let distance = if is_inside {
        let sagitta = half_width * half_width / (2.0 * radius);
        radius - LIFT - sagitta
    } else {
        radius + LIFT
    };
    Place::level(on_circle(center, distance, at)).turned(angle(along))
}

/// `along` or its opposite, whichever lets a text along it be read from below or from the right.
fn readable(along: Vec2) -> Vec2 {
    let points_right = along.x > VERTICAL;
    let points_up = along.x.abs() <= VERTICAL && along.y > 0.0;
    if points_right || points_up {
        along
    } else {
        -along
    }
}
