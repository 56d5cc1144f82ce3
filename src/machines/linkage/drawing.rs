//! Sketches of a linkage, from its solved geometry.

use std::f64::consts::TAU;

use super::mechanism::{Guide, Link, Motion, Node, State};
use super::motion::Kinematics;
use super::read::Parts;
use crate::drawing::symbols::{LINE, LOAD, MOTION};
use crate::drawing::{Align, Colour, Pen, Scene, millimetres};
use crate::numeric::plane::{Vec2, angle, bounds, cross, left, xy};
use crate::numeric::{extent, spaced};
use crate::units::Measure;
use crate::units::measure::{ACCELERATION, VELOCITY};

const BAR: Pen = Pen::OUTLINE.wide(0.7);

/// A crank angle at which the joints stand well apart and no two links line up.
pub fn clearest_angle(kinematics: &Kinematics) -> f64 {
    let clearness = |degrees: &f64| {
        let State { nodes, links } = kinematics.state(degrees.to_radians());
        let pairs = |count: usize| (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
        let gap = pairs(nodes.len())
            .map(|(a, b)| (nodes[a].p - nodes[b].p).norm())
            .filter(|&gap| gap > 1e-9)
            .fold(f64::MAX, f64::min);
        let skew = pairs(links.len())
            .map(|(a, b)| cross(links[a].axis, links[b].axis).abs())
            .filter(|&skew| skew > 1e-9)
            .fold(0.4, f64::min);
        let is_flat = kinematics.window(degrees.to_radians()).is_some();
        if is_flat {
            0
        } else {
            (gap / kinematics.mechanism.size() * skew * 200.0) as i64
        }
    };
    [330.0, 300.0, 240.0, 210.0, 150.0, 120.0, 30.0, 45.0, 60.0]
        .into_iter()
        .max_by_key(clearness)
        .unwrap_or(60.0)
        .to_radians()
}

fn states(kinematics: &Kinematics) -> Vec<State> {
    spaced(
        0.0,
        kinematics.period,
        (kinematics.period / TAU * 180.0) as usize,
    )
    .map(|angle| kinematics.state(angle))
    .collect()
}

/// The millimetres of paper for a metre, at which the points fit the room.
fn scale(points: impl IntoIterator<Item = Vec2>, room: Vec2) -> f64 {
    let (low, high) = bounds(points);
    (room.x / (high.x - low.x))
        .min(room.y / (high.y - low.y))
        .min(1e12)
}

/// A link's nodes, in order round their middle.
fn plate(link: &Link, state: &State, k: f64) -> Vec<Vec2> {
    let mut corners: Vec<Vec2> = link
        .nodes
        .iter()
        .map(|&(node, _)| state.nodes[node].p * k)
        .collect();
    let middle = corners.iter().sum::<Vec2>() / corners.len() as f64 + xy(1e-6, 2e-6);
    corners.sort_by(|a, b| angle(a - middle).total_cmp(&angle(b - middle)));
    corners
}

fn draw(scene: &mut Scene, kinematics: &Kinematics, cycle: &[State], state: &State, k: f64) {
    let mechanism = &kinematics.mechanism;
    for (index, node) in mechanism.nodes.iter().enumerate() {
        if matches!(node, Node::Pivot(_)) {
            scene.bearing(state.nodes[index].p * k);
        }
    }
    for link in &mechanism.links {
        scene.polygon(
            if link.nodes.len() > 2 {
                BAR.filled(Colour::PALE)
            } else {
                BAR
            },
            plate(link, state, k),
        );
    }
    for slider in &mechanism.sliders {
        let guide = state.guide(slider);
        let (low, high) = extent(
            cycle
                .iter()
                .map(|state| state.guide(slider).along(&state.nodes[slider.node])[0]),
        );
        let at = |along: f64, beyond: f64| guide.origin.p * k + guide.axis * (along * k + beyond);
        match slider.guide {
            Guide::Fixed(_) => scene.ground(
                at(low, -6.0) - left(guide.axis) * 2.4,
                at(high, 6.0) - left(guide.axis) * 2.4,
            ),
            Guide::Link(_) => scene.line(
                BAR,
                [
                    if low < 0.0 {
                        at(low, -6.0)
                    } else {
                        at(0.0, 0.0)
                    },
                    if high > 0.0 {
                        at(high, 6.0)
                    } else {
                        at(0.0, 0.0)
                    },
                ],
            ),
        }
        scene.slider(state.nodes[slider.node].p * k, guide.axis);
    }
    for (index, node) in mechanism.nodes.iter().enumerate() {
        let is_free = matches!(node, Node::Point(_)) && mechanism.carriers(index).count() == 1;
        if is_free {
            scene.circle(LINE.solid(), state.nodes[index].p * k, 0.8)
        } else {
            scene.pin(state.nodes[index].p * k)
        }
    }
}

fn name_nodes(scene: &mut Scene, parts: &Parts, state: &State, k: f64) {
    for (part, node) in parts.nodes.iter().zip(&state.nodes) {
        scene.name(&*part.name, node.p * k, xy(-0.5, 1.0));
    }
}

pub fn mechanism(kinematics: &Kinematics, parts: &Parts, at: f64) -> Scene {
    let (mut scene, cycle, state, mechanism) = (
        Scene::sketch(),
        states(kinematics),
        kinematics.state(at),
        &kinematics.mechanism,
    );
    let k = scale(
        cycle
            .iter()
            .flat_map(|state| &state.nodes)
            .map(|node| node.p),
        xy(130.0, 88.0),
    );
    draw(&mut scene, kinematics, &cycle, &state, k);
    let (pivot, radius) = (
        state.links[0].origin.p * k,
        (0.6 * k * mechanism.links[0].nodes[1].1.x).clamp(6.0, 11.0),
    );
    scene.line(
        Pen::THIN,
        [pivot + xy(1.0, 0.0), pivot + xy(radius + 4.0, 0.0)],
    );
    scene.turning_arrow(MOTION, pivot, radius, 0.0, at);
    name_nodes(&mut scene, parts, &state, k);
    scene.name(
        "φ",
        pivot + crate::numeric::plane::direction(at / 2.0) * radius,
        crate::numeric::plane::direction(at / 2.0),
    );
    for ((part, link), pose) in parts.links.iter().zip(&mechanism.links).zip(&state.links) {
        let end = link.nodes[1].1;
        scene.name(
            format!("{}, {} mm", part.name, millimetres(end.x)),
            pose.at(end * 0.62).p * k,
            -left(pose.axis),
        );
    }
    for (part, slider) in parts.sliders.iter().zip(&mechanism.sliders) {
        let side = left(state.guide(slider).axis);
        scene.name(
            &*part.name,
            state.nodes[slider.node].p * k + side * 2.2,
            side,
        );
    }
    for (part, (node, [x, y])) in parts.machine.all("force").zip(&mechanism.forces) {
        let worst = if x.peak() > y.peak() { x } else { y }.worst().angle;
        let (tail, toward) = (
            state.nodes[*node].p * k,
            xy(x.at(worst), y.at(worst))
                .try_normalize(0.0)
                .unwrap_or(xy(1.0, 0.0)),
        );
        scene.arrow(LOAD, tail + toward * 1.2, tail + toward * 15.0);
        scene.name(&*part.name, tail + toward * 15.0, toward);
    }
    for (part, (link, torque)) in parts.machine.all("torque").zip(&mechanism.torques) {
        let (center, sense) = (
            state.links[*link]
                .at(mechanism.links[*link].nodes[1].1 * 0.35)
                .p
                * k,
            torque.worst().value.signum(),
        );
        scene.turning_arrow(LOAD, center, 4.5, 1.57 - 2.0 * sense, 1.57 + 2.0 * sense);
        scene.name(&*part.name, center + xy(0.0, 4.5), xy(0.0, 1.0));
    }
    scene
}

pub fn positions(kinematics: &Kinematics, parts: &Parts) -> Scene {
    let (mut scene, cycle, mechanism) =
        (Scene::sketch(), states(kinematics), &kinematics.mechanism);
    let k = scale(
        cycle
            .iter()
            .flat_map(|state| &state.nodes)
            .map(|node| node.p),
        xy(140.0, 68.0),
    );
    for state in (1..8).map(|step| kinematics.state(f64::from(step) * TAU / 8.0)) {
        mechanism.links.iter().for_each(|link| {
            scene.polygon(Pen::THIN.coloured(Colour::SILVER), plate(link, &state, k))
        });
    }
    draw(&mut scene, kinematics, &cycle, &cycle[0], k);
    for node in
        (0..mechanism.nodes.len()).filter(|&node| !matches!(mechanism.nodes[node], Node::Pivot(_)))
    {
        scene.line(
            MOTION.wide(0.3),
            cycle.iter().map(|state| state.nodes[node].p * k),
        );
    }
    name_nodes(&mut scene, parts, &cycle[0], k);
    scene
}

pub fn polygons(kinematics: &Kinematics, parts: &Parts, angle: f64) -> Scene {
    let (state, mechanism) = (kinematics.state(angle), &kinematics.mechanism);
    let polygon = |measure: Measure, vector: &dyn Fn(&Motion) -> Vec2| {
        let (mut scene, tips): (_, Vec<Vec2>) =
            (Scene::sketch(), state.nodes.iter().map(vector).collect());
        let k = scale(tips.iter().copied().chain([Vec2::zeros()]), xy(56.0, 46.0));
        for link in &mechanism.links {
            scene.polygon(
                Pen::THIN.dashed(&[1.5, 0.8]),
                link.nodes.iter().map(|&(node, _)| tips[node] * k),
            );
        }
        for (part, tip) in parts
            .nodes
            .iter()
            .zip(&tips)
            .filter(|(part, _)| part.kind.name != "pivot")
        {
            scene.arrow(MOTION, Vec2::zeros(), tip * k);
            scene.name(&*part.name, tip * k, *tip);
        }
        scene.circle(LINE.solid(), Vec2::zeros(), 0.6);
        scene.name("pole", Vec2::zeros(), -tips.iter().sum::<Vec2>());
        let mut scene = scene.lettered();
        let (low, high) = scene.bounds();
        let decade = libm::exp10(libm::log10(30.0 / k).floor());
        let unit = [5.0, 2.0]
            .into_iter()
            .map(|factor| factor * decade)
            .find(|unit| unit * k <= 30.0)
            .unwrap_or(decade);
        let start = xy(low.x.midpoint(high.x) - 15.0, low.y - 5.0);
        scene.line(
            LINE,
            [
                xy(0.0, 1.0),
                Vec2::zeros(),
                xy(unit * k, 0.0),
                xy(unit * k, 1.0),
            ]
            .map(|point| start + point),
        );
        scene.write(
            measure.of(unit).print(),
            start + xy(unit * k + 2.0, 0.5),
            Align::Left,
        );
        scene.transformed(1.0, xy(0.0, -start.y))
    };
    let omega = mechanism.omega;
    polygon(VELOCITY, &|node| node.v * omega).beside(
        polygon(ACCELERATION, &|node| node.a * (omega * omega)),
        16.0,
    )
}
