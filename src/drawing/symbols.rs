//! The signs of a schematic.

use super::pen::{Colour, Pen};
use super::scene::Scene;
use crate::numeric::plane::{Vec2, left, xy};

pub const LINE: Pen = Pen::OUTLINE.wide(0.35);
/// Forces and torques.
pub const LOAD: Pen = Pen::THIN.wide(0.45).coloured(Colour::RED);
/// Speeds and senses of motion.
pub const MOTION: Pen = Pen::THIN.wide(0.35).coloured(Colour::BLUE);

/// For a sign that hides the lines behind it.
const OPAQUE: Pen = LINE.filled(Colour::WHITE);

/// The spacing and the depth of the hatching of the frame.
const GROUND_HATCH: f64 = 1.3;
/// More hatch lines than a page has room for, which bounds the work on a surface that is too long.
const MOST_GROUND_LINES: usize = 400;

impl Scene {
    /// A pin joint.
    pub fn pin(&mut self, at: Vec2) {
        self.circle(OPAQUE, at, 1.0);
    }

    /// A surface of the frame, hatched to the right of the way from `a` to `b`.
    pub fn ground(&mut self, a: Vec2, b: Vec2) {
        self.line(LINE, [a, b]);

        let along = (b - a).normalize();
        let slant = (along + left(along)) * GROUND_HATCH;
        let lines = ((b - a).norm() / GROUND_HATCH) as usize;
        for step in 1..=lines.min(MOST_GROUND_LINES) {
            let foot = a + along * (GROUND_HATCH * step as f64);
            self.line(Pen::HATCH, [foot, foot - slant]);
        }
    }

    /// A bearing block below a point.
    pub fn bearing(&mut self, at: Vec2) {
        let on_base = |x: f64| at + xy(x, -4.2);
        self.polygon(OPAQUE, [at, on_base(-2.4), on_base(2.4)]);
        self.ground(on_base(-4.0), on_base(4.0));
    }

    /// A zigzag with a straight piece at each end.
    pub fn spring(&mut self, a: Vec2, b: Vec2) {
        let on_axis = |share: f64| a + (b - a) * share;
        let aside = left((b - a).normalize()) * 1.8;

        // Eight corners, to each side in turn, lie evenly from 19 % to 81 % of the way.
        let mut points = vec![a, on_axis(0.15)];
        for corner in 0..8 {
            let side = if corner % 2 == 0 { aside } else { -aside };
            points.push(on_axis(0.19 + 0.62 * f64::from(corner) / 7.0) + side);
        }
        points.extend([on_axis(0.85), b]);
        self.line(LINE, points);
    }

    /// A cylinder that is joined to `a`, and a piston that is joined to `b`.
    pub fn damper(&mut self, a: Vec2, b: Vec2) {
        let along = (b - a).normalize();
        let middle = (a + b) / 2.0;

        let bottom = middle - along * 2.5;
        let mouth = middle + along * 2.5;
        let wall = left(along) * 1.9;
        let cylinder = [mouth + wall, bottom + wall, bottom - wall, mouth - wall];
        self.line(LINE, [a, bottom]);
        self.line(LINE, cylinder);

        let piston = left(along) * 1.4;
        self.line(LINE, [middle + piston, middle - piston]);
        self.line(LINE, [middle, b]);
    }

    /// A block that slides along the unit vector `along`.
    pub fn slider(&mut self, at: Vec2, along: Vec2) {
        let front = at + along * 4.0;
        let back = at - along * 4.0;
        let aside = left(along) * 2.2;
        let corners = [front + aside, back + aside, back - aside, front - aside];
        self.polygon(Pen::BODY, corners);
    }
}
