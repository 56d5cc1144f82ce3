//! The signs of a schematic.

use super::pen::{Colour, Pen};
use super::scene::Scene;
use crate::numeric::plane::{Vec2, left, xy};

pub const LINE: Pen = Pen::OUTLINE.wide(0.35);
/// Forces and torques.
pub const LOAD: Pen = Pen::THIN.wide(0.45).coloured(Colour::RED);
/// Speeds and senses of motion.
pub const MOTION: Pen = Pen::THIN.wide(0.35).coloured(Colour::BLUE);

impl Scene {
    /// A pin joint.
    pub fn pin(&mut self, at: Vec2) {
        self.circle(LINE.filled(Colour::WHITE), at, 1.0);
    }

    /// A surface of the frame, hatched to the right of the way from `a` to `b`.
    pub fn ground(&mut self, a: Vec2, b: Vec2) {
        let (length, along) = ((b - a).norm(), (b - a).normalize());
        self.line(LINE, [a, b]);
        for step in 1..=((length / 1.3) as usize).min(400) {
            let foot = a + along * (1.3 * step as f64);
            self.line(Pen::HATCH, [foot, foot - (along + left(along)) * 1.3]);
        }
    }

    /// A bearing block below a point.
    pub fn bearing(&mut self, at: Vec2) {
        self.polygon(
            LINE.filled(Colour::WHITE),
            [at, at + xy(-2.4, -4.2), at + xy(2.4, -4.2)],
        );
        self.ground(at + xy(-4.0, -4.2), at + xy(4.0, -4.2));
    }

    pub fn spring(&mut self, a: Vec2, b: Vec2) {
        let side = left((b - a).normalize()) * 1.8;
        let coils = (0..8).map(|i| {
            a + (b - a) * (0.19 + 0.62 * f64::from(i) / 7.0)
                + side * if i % 2 == 0 { 1.0 } else { -1.0 }
        });
        self.line(
            LINE,
            [a, a + (b - a) * 0.15]
                .into_iter()
                .chain(coils)
                .chain([a + (b - a) * 0.85, b]),
        );
    }

    pub fn damper(&mut self, a: Vec2, b: Vec2) {
        let (along, middle) = ((b - a).normalize(), (a + b) / 2.0);
        let (side, bottom, mouth) = (left(along), middle - along * 2.5, middle + along * 2.5);
        self.line(LINE, [a, bottom]);
        self.line(
            LINE,
            [
                mouth + side * 1.9,
                bottom + side * 1.9,
                bottom - side * 1.9,
                mouth - side * 1.9,
            ],
        );
        self.line(LINE, [middle + side * 1.4, middle - side * 1.4]);
        self.line(LINE, [middle, b]);
    }

    /// A block that slides along the unit vector `along`.
    pub fn slider(&mut self, at: Vec2, along: Vec2) {
        let (along, side) = (along * 4.0, left(along) * 2.2);
        self.polygon(
            Pen::BODY,
            [
                at + along + side,
                at - along + side,
                at - along - side,
                at + along - side,
            ],
        );
    }
}
