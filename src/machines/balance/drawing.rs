//! The pins and the counterweights from the front. The coordinates are millimetres on the page.

use std::f64::consts::{FRAC_PI_2, PI};

use super::solve::Balance;
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Colour, Scene};
use crate::machines::engine::Engine;
use crate::numeric::plane::{Vec2, direction};
use crate::phrase::{Phrase, joined, phrase};
use crate::units::Quantity;
use crate::units::measure::MASS;

/// How far from the axis the pins, their names and the weights are drawn.
const PIN_REACH: f64 = 17.0;
const PIN_NAME_REACH: f64 = 18.0;
const WEB_WEIGHT_REACH: f64 = 8.0;
const END_WEIGHT_REACH: f64 = 12.5;

const WEIGHT_RADIUS: f64 = 2.0;

/// The arrow for the sense of rotation lies outside the pins, on the upper left. Its ends are
/// angles on the page.
const ARROW_RADIUS: f64 = 20.0;
const ARROW_TAIL: f64 = 2.0;
const ARROW_TIP: f64 = 2.6;

/// Points that are closer than this differ only by rounding, and share a label.
const SAME_POINT: f64 = 1e-6;

/// A label lists no more pins or weights than this, so that it fits the page. Either makes about
/// 40 characters, as in "pin t1; pin t2; pin t3; pin t4; pin t5".
const LISTED_PINS: usize = 5;
const LISTED_WEIGHTS: usize = 3;

pub fn sketch(balance: &Balance, engine: &Engine) -> Scene {
    let mut scene = Scene::sketch();
    let mut labels = Labels::default();
    let centre = Vec2::zeros();

    for throw in &engine.throws {
        let outward = trailing(throw.angle);
        scene.line(LINE.wide(0.8), [centre, outward * PIN_REACH]);
        labels.add(outward * PIN_NAME_REACH, Entry::Pin(&throw.name));
    }

    for (throw, &mass) in engine.throws.iter().zip(&balance.throw_weights) {
        if mass > 0.0 {
            let beside = draw_weight(
                &mut scene,
                throw.angle + PI,
                WEB_WEIGHT_REACH,
                Colour::SILVER,
            );
            labels.add(beside, Entry::WebWeights(MASS.of(mass)));
        }
    }
    for end in balance.end_weights.iter().filter(|end| end.mass > 0.0) {
        let beside = draw_weight(&mut scene, end.angle, END_WEIGHT_REACH, Colour::GREY);
        labels.add(beside, Entry::EndWeight(MASS.of(end.mass)));
    }

    // The joints lie on top of all lines.
    for throw in &engine.throws {
        scene.pin(trailing(throw.angle) * PIN_REACH);
    }
    scene.pin(centre);
    scene.turning_arrow(MOTION, centre, ARROW_RADIUS, ARROW_TAIL, ARROW_TIP);

    labels.write(&mut scene);
    scene
}

/// The direction on the page that trails the vertical by this angle.
fn trailing(angle: f64) -> Vec2 {
    direction(FRAC_PI_2 - angle)
}

/// Draws a weight on its arm, and returns the point at its side for its label.
fn draw_weight(scene: &mut Scene, angle: f64, reach: f64, colour: Colour) -> Vec2 {
    let centre = trailing(angle) * reach;
    scene.line(LINE, [Vec2::zeros(), centre]);
    scene.circle(LINE.filled(colour), centre, WEIGHT_RADIUS);
    centre + trailing(angle + FRAC_PI_2) * WEIGHT_RADIUS
}

/// One of the things that a label names.
#[derive(Clone, Copy)]
enum Entry<'a> {
    Pin(&'a str),
    WebWeights(Quantity),
    EndWeight(Quantity),
}

impl Entry<'_> {
    fn phrase(&self) -> Phrase {
        match self {
            Self::Pin(name) => phrase!("pin {name}", name),
            Self::WebWeights(mass) => phrase!("2 × {mass}", mass),
            Self::EndWeight(mass) => phrase!("end, {mass}", mass),
        }
    }

    /// How many entries of its sort a label has room for.
    fn most_in_a_label(self) -> usize {
        match self {
            Self::Pin(_) => LISTED_PINS,
            Self::WebWeights(_) | Self::EndWeight(_) => LISTED_WEIGHTS,
        }
    }

    /// Whether the two are alike as far as their digits show.
    fn repeats(self, other: Self) -> bool {
        match (self, other) {
            (Self::WebWeights(a), Self::WebWeights(b))
            | (Self::EndWeight(a), Self::EndWeight(b)) => {
                a.unit == b.unit && a.number(a.digits()) == b.number(b.digits())
            }
            _ => false,
        }
    }
}

/// From the front, pins and weights may hide one another. Those at one point share a label.
#[derive(Default)]
struct Labels<'a>(Vec<Label<'a>>);

struct Label<'a> {
    point: Vec2,
    entries: Vec<Entry<'a>>,
}

impl<'a> Labels<'a> {
    fn add(&mut self, point: Vec2, entry: Entry<'a>) {
        let mut labels = self.0.iter_mut();
        let Some(label) = labels.find(|label| (label.point - point).norm() < SAME_POINT) else {
            let entries = vec![entry];
            self.0.push(Label { point, entries });
            return;
        };

        if label.entries.len() < entry.most_in_a_label() {
            label.entries.push(entry);
        }
    }

    fn write(self, scene: &mut Scene) {
        for Label { point, mut entries } in self.0 {
            entries.dedup_by(|entry, before| entry.repeats(*before));
            let text = joined(entries.iter().map(Entry::phrase), "; ");

            // The axis is the origin, so a point is also the direction that leads away from it.
            let outward = point;
            scene.name(text, point, outward);
        }
    }
}
