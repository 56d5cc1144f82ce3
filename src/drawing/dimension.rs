//! Dimensions: extension lines, arrows and their text.

use std::f64::consts::{FRAC_PI_2, PI};

use super::lettering::Placing;
use super::pen::Pen;
use super::scene::{Scene, Shape, Stroke};
use crate::numeric::plane::{Vec2, angle, direction, left, xy};
use crate::phrase::{Form, Phrase, phrase};
use crate::units::Digits;
use crate::units::measure::{ANGLE, LENGTH};

const ARROW: f64 = 3.0;
/// From a dimension line to the middle of its text.
const LIFT: f64 = 2.5;
const PEN: Pen = Pen::DIMENSION;

/// A length in metres as a drawing gives it: exact if it has few digits, or else to a hundredth of a millimetre.
pub fn millimetres(length: f64) -> Phrase {
    let microns = length * 1e6;
    let decimals = if (microns - microns.round()).abs() < 1e-6 || microns.abs() < 1e3 {
        3
    } else {
        2
    };
    Phrase::figure(
        LENGTH.shown(&[(0.0, "mm")]).of(length),
        Form::NumberAlone(Digits::AtMost(decimals)),
    )
}

pub fn diameter(length: f64) -> Phrase {
    phrase!("⌀{size}", size = millimetres(length))
}

pub fn radius(length: f64) -> Phrase {
    phrase!("R{size}", size = millimetres(length))
}

pub fn degrees(angle: f64) -> Phrase {
    Phrase::rounded(ANGLE.of(angle), Digits::AtMost(2))
}

/// The same line's direction, so that text along it reads from below or from the right.
fn readable(along: Vec2) -> Vec2 {
    if along.x > 1e-9 || (along.x.abs() <= 1e-9 && along.y > 0.0) {
        along
    } else {
        -along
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

    /// The true distance between two points, on a line `offset` to the left of the way from `a` to `b`.
    pub fn aligned(&mut self, a: Vec2, b: Vec2, offset: f64, text: Phrase) {
        let along = (b - a).normalize();
        self.distance(
            [a, b],
            [a, b].map(|point| point + left(along) * offset),
            readable(along),
            text,
        );
    }

    fn distance(&mut self, points: [Vec2; 2], mut ends: [Vec2; 2], along: Vec2, text: Phrase) {
        for (point, end) in points
            .into_iter()
            .zip(ends)
            .filter(|(point, end)| (end - point).norm() > 1.0)
        {
            let outward = (end - point).normalize();
            self.line(PEN, [point + outward * 0.8, end + outward * 1.5]);
        }
        ends.sort_by(|a, b| a.dot(&along).total_cmp(&b.dot(&along)));
        let ([start, end], length) = (ends, (ends[1] - ends[0]).norm());
        let (inward, overhang) = if length >= 2.0 * ARROW + 1.0 {
            (1.0, 0.0)
        } else {
            (-1.0, ARROW + 1.5)
        };
        self.line(PEN, [start - along * overhang, end + along * overhang]);
        self.strokes.extend([
            Stroke::arrowhead(PEN, start, -along * inward, ARROW),
            Stroke::arrowhead(PEN, end, along * inward, ARROW),
        ]);

        let half = self.width_of(&text) / 2.0;
        let label = |position: f64| {
            self.label(&text, start + along * position + left(along) * LIFT)
                .turned(angle(along))
        };
        // A centre line often crosses the middle.
        let shifts = (0..60).flat_map(|step| [1.0, -1.0].map(|side| side * 1.5 * f64::from(step)));
        let inside = shifts.filter(|shift| shift.abs() + half + 0.6 <= length / 2.0);
        let mut placings: Vec<Placing> = inside
            .map(|shift| Placing {
                label: label(length / 2.0 + shift),
                strokes: Vec::new(),
            })
            .collect();
        for gap in (0..16).map(|step| overhang.max(1.5) + 2.5 * f64::from(step)) {
            for (from, position, side) in [(end, length, 1.0), (start, 0.0, -1.0)] {
                let strokes = vec![Stroke::line(
                    PEN,
                    [from, from + along * (side * (gap + 2.0 * half + 0.5))],
                )];
                placings.push(Placing {
                    label: label(position + side * (gap + half)),
                    strokes,
                });
            }
        }
        self.waiting.push(placings);
    }

    /// A leader that points at a circle from outside, within `spread` of the angle `toward`.
    pub fn radial(&mut self, center: Vec2, radius: f64, [toward, spread]: [f64; 2], text: Phrase) {
        let turns = [0.0, 0.25, -0.25, 0.5, -0.5, 0.75, -0.75, 1.0, -1.0]
            .map(|share| direction(toward + share * spread));
        let lengths = (0..24).map(|step| 7.0 + 5.0 * f64::from(step));
        let leaders = lengths
            .flat_map(|length| turns.map(|outward| (center + outward * radius, outward, length)));
        self.waiting.push(
            leaders
                .map(|(tip, outward, length)| self.leader(tip, outward, length, &text))
                .collect(),
        );
    }

    /// A leader that points at a place.
    pub fn callout(&mut self, tip: Vec2, toward: f64, text: Phrase) {
        self.radial(tip, 0.0, [toward, 0.6], text);
    }

    fn leader(&self, tip: Vec2, outward: Vec2, length: f64, text: &Phrase) -> Placing {
        let (knee, shelf) = (
            tip + outward * length,
            xy((self.width_of(text) + 2.5).copysign(outward.x), 0.0),
        );
        let strokes = vec![
            Stroke::line(PEN, [tip, knee, knee + shelf]),
            Stroke::arrowhead(PEN, tip, -outward, ARROW),
        ];
        Placing {
            label: self.label(text, knee + shelf * 0.53 + xy(0.0, LIFT)),
            strokes,
        }
    }

    /// The angle between two rays, on an arc. The caller draws the rays.
    pub fn angular(&mut self, center: Vec2, radius: f64, [a, b]: [f64; 2], text: Phrase) {
        let (start, end) = (a.min(b), a.max(b));
        let head = ARROW / radius;
        let inward = if end - start > 2.3 * head { 1.0 } else { -1.0 };
        let overhang = if inward > 0.0 { 0.0 } else { 1.5 * head };
        self.arc(PEN, center, radius, start - overhang, end + overhang);
        for (at, sense) in [(start, -inward), (end, inward)] {
            self.strokes.push(Stroke::arrowhead(
                PEN,
                center + direction(at) * radius,
                left(direction(at - sense * head / 2.0)) * sense,
                ARROW,
            ));
        }
        let half = self.width_of(&text) / 2.0;
        let label = |at: f64| {
            // On the lower half the text stands inside the arc, so that it is above it.
            let along = readable(direction(at - FRAC_PI_2));
            let is_inside = left(along).dot(&direction(at)) < 0.0;
            let distance = if is_inside {
                radius - LIFT - half * half / (2.0 * radius)
            } else {
                radius + LIFT
            };
            self.label(&text, center + direction(at) * distance)
                .turned(angle(along))
        };
        let (middle, room) = (
            start.midpoint(end),
            (end - start) / 2.0 - (half + 0.6) / radius,
        );
        let shifts =
            (0..40).flat_map(|step| [1.0, -1.0].map(|side| side * 2.0 * f64::from(step) / radius));
        let mut placings: Vec<Placing> = shifts
            .filter(|shift| shift.abs() <= room)
            .map(|shift| Placing {
                label: label(middle + shift),
                strokes: Vec::new(),
            })
            .collect();
        for gap in (0..10).map(|step| (overhang * radius).max(1.5) + 3.0 * f64::from(step)) {
            let (shift, reach) = ((gap + half) / radius, ((gap + 2.0 * half) / radius).min(PI));
            for (at, start, end) in [
                (end + shift, end, end + reach),
                (start - shift, start - reach, start),
            ] {
                placings.push(Placing {
                    label: label(at),
                    strokes: vec![Stroke {
                        shape: Shape::Arc {
                            center,
                            radius,
                            start,
                            end,
                        },
                        pen: PEN,
                    }],
                });
            }
        }
        self.waiting.push(placings);
    }
}
