//! The polygons of the velocities and the accelerations. Bare lengths are millimetres on the page.

use super::drawing::scale_to_fit;
use super::mechanics::kinematics::Kinematics;
use super::mechanics::mechanism::Mechanism;
use super::parts::Parts;
use crate::drawing::symbols::{LINE, MOTION};
use crate::drawing::{Align, Pen, Scene};
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::Phrase;
use crate::units::Measure;
use crate::units::measure::{ACCELERATION, VELOCITY};

/// The room for one polygon, and the gap between the two.
const ROOM: Vec2 = xy(56.0, 46.0);
const GAP: f64 = 16.0;

const LONGEST_SCALE_BAR: f64 = 30.0;

/// Both polygons at one crank angle, side by side.
pub fn draw(kinematics: &Kinematics, parts: &Parts, crank_angle: f64) -> Scene {
    let mechanism = &kinematics.mechanism;
    let speed = mechanism.speed;
    let nodes = kinematics.state(crank_angle).nodes;

    let velocities = nodes.iter().map(|node| node.velocity * speed);
    let accelerations = nodes.iter().map(|node| node.acceleration * (speed * speed));
    let left = polygon(mechanism, parts, velocities.collect(), VELOCITY);
    let right = polygon(mechanism, parts, accelerations.collect(), ACCELERATION);
    left.beside(right, GAP)
}

/// An arrow from one pole for the vector of each node.
fn polygon(mechanism: &Mechanism, parts: &Parts, vectors: Vec<Vec2>, measure: Measure) -> Scene {
    let mut scene = Scene::sketch();
    let pole = Vec2::zeros();
    let scale = scale_to_fit(vectors.iter().copied().chain([pole]), ROOM);

    // The tips of a link's nodes form an image of that link.
    for link in &mechanism.links {
        let tips = link.seats.iter().map(|seat| vectors[seat.node] * scale);
        scene.polygon(Pen::THIN.dashed(&[1.5, 0.8]), tips);
    }

    for node in mechanism.moving_nodes() {
        let name = Phrase::verbatim(parts.nodes[node].name());
        let tip = vectors[node] * scale;
        scene.arrow(MOTION, pole, tip);
        scene.name(name, tip, vectors[node]);
    }

    let away_from_the_arrows = -vectors.iter().sum::<Vec2>();
    scene.circle(LINE.solid(), pole, 0.6);
    scene.name("pole", pole, away_from_the_arrows);
    with_scale_bar(scene.lettered(), scale, measure)
}

/// Puts a bar below the scene, and moves both up so that the bars of all polygons are level.
fn with_scale_bar(mut scene: Scene, scale: f64, measure: Measure) -> Scene {
    let value = round_value_of_the_bar(scale);
    let length = value * scale;
    let (low, high) = scene.bounds();
    let middle = low.x.midpoint(high.x);
    let start = xy(middle - LONGEST_SCALE_BAR / 2.0, low.y - 5.0);

    let bracket = [
        xy(0.0, 1.0),
        Vec2::zeros(),
        xy(length, 0.0),
        xy(length, 1.0),
    ];
    let label_place = start + xy(length + 2.0, 0.5);
    scene.line(LINE, bracket.map(|corner| start + corner));
    scene.write(measure.of(value), label_place, Align::Left);
    scene.transformed(1.0, xy(0.0, -start.y))
}

/// The largest of 1, 2 or 5 times a power of ten that fits the bar.
fn round_value_of_the_bar(scale: f64) -> f64 {
    let decade = libm::exp10(libm::log10(LONGEST_SCALE_BAR / scale).floor());
    let fits = |value: &f64| value * scale <= LONGEST_SCALE_BAR;
    let larger_values = [5.0 * decade, 2.0 * decade];
    larger_values.into_iter().find(fits).unwrap_or(decade)
}
