//! Sketches of a linkage, from its solved geometry. Bare lengths are millimetres on the page.

use std::f64::consts::TAU;

use super::mechanics::kinematics::Kinematics;
use super::mechanics::mechanism::{CRANK, Force, Guide, Link, Mechanism, Slider, State, Torque};
use super::parts::Parts;
use crate::drawing::symbols::{LINE, LOAD, MOTION};
use crate::drawing::{Colour, Pen, Scene, millimetres};
use crate::numeric::plane::{Vec2, angle, bounds, cross, direction, left, xy};
use crate::numeric::{extent, spaced};
use crate::phrase::{Phrase, phrase};

const BAR: Pen = Pen::OUTLINE.wide(0.7);

/// The room for the joints of the opening sketch, and for those of the one with many positions.
const SKETCH_ROOM: Vec2 = xy(130.0, 88.0);
const POSITIONS_ROOM: Vec2 = xy(140.0, 68.0);
/// Keeps the scale finite where all points coincide.
const LARGEST_SCALE: f64 = 1e12;

/// The points of a joint's path in one turn of the crank.
const PATH_STEPS: f64 = 180.0;
/// The positions that are shown of one turn.
const POSITIONS: u32 = 8;

/// The crank angles in degrees at which the mechanism may be shown. Of equals, the last is taken.
const SHOWN_ANGLES: [f64; 9] = [330.0, 300.0, 240.0, 210.0, 150.0, 120.0, 30.0, 45.0, 60.0];
/// Nodes or axes that are this close coincide by design, and no other angle would part them.
const COINCIDENT: f64 = 1e-9;
/// The skew of two links is the sine of their angle. From this one on they are told apart well.
const CLEAR_SKEW: f64 = 0.4;
/// Clearness counts in whole grades, so that angles which are about as clear are equals.
const CLEARNESS_GRADES: f64 = 200.0;

/// Moves the middle of a link off the line of its nodes, so that each has its own direction.
const OFF_CENTRE: Vec2 = xy(1e-6, 2e-6);

/// How far a guide goes on past the travel of its slider.
const GUIDE_OVERRUN: f64 = 6.0;

/// A crank angle at which the joints stand well apart and no two links line up.
pub fn clearest_angle(kinematics: &Kinematics) -> f64 {
    let angles = SHOWN_ANGLES.into_iter().map(f64::to_radians);
    let clearest = angles.max_by_key(|&angle| clearness(kinematics, angle));
    clearest.unwrap_or_default()
}

/// A grade that rises with the least gap between two nodes and the least angle between two links.
fn clearness(kinematics: &Kinematics, angle: f64) -> i64 {
    if kinematics.window(angle).is_some() {
        return 0;
    }

    let State { nodes, links } = kinematics.state(angle);
    let pairs = |count: usize| (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
    let least_gap = pairs(nodes.len())
        .map(|(a, b)| (nodes[a].position - nodes[b].position).norm())
        .filter(|&gap| gap > COINCIDENT)
        .fold(f64::MAX, f64::min);
    let least_skew = pairs(links.len())
        .map(|(a, b)| cross(links[a].axis, links[b].axis).abs())
        .filter(|&skew| skew > COINCIDENT)
        .fold(CLEAR_SKEW, f64::min);
    (least_gap / kinematics.mechanism.size() * least_skew * CLEARNESS_GRADES) as i64
}

/// The millimetres of paper for one SI unit, at which the points fit the room.
pub fn scale_to_fit(points: impl IntoIterator<Item = Vec2>, room: Vec2) -> f64 {
    let (low, high) = bounds(points);
    let size = high - low;
    (room.x / size.x).min(room.y / size.y).min(LARGEST_SCALE)
}

/// The mechanism at one crank angle, with its names and its loads.
pub fn sketch(kinematics: &Kinematics, parts: &Parts, crank_angle: f64) -> Scene {
    let mechanism = &kinematics.mechanism;
    let state = kinematics.state(crank_angle);
    let mut sketch = Sketch::new(kinematics, SKETCH_ROOM);
    sketch.mechanism(&state);
    sketch.crank_angle(crank_angle, &state);

    // What is named first gets the best place.
    sketch.name_nodes(parts, &state);
    sketch.name_crank_angle(crank_angle, &state);
    sketch.name_links(parts, &state);
    sketch.name_sliders(parts, &state);

    for (part, force) in parts.machine.forces().zip(&mechanism.forces) {
        sketch.force(&part.name, force, &state);
    }
    for (part, torque) in parts.machine.torques().zip(&mechanism.torques) {
        sketch.torque(&part.name, torque, &state);
    }
    sketch.scene
}

/// The mechanism at crank angle 0, over its other positions, with the paths of its nodes.
pub fn positions(kinematics: &Kinematics, parts: &Parts) -> Scene {
    let mechanism = &kinematics.mechanism;
    let mut sketch = Sketch::new(kinematics, POSITIONS_ROOM);

    for position in 1..POSITIONS {
        let state = kinematics.state(f64::from(position) * TAU / f64::from(POSITIONS));
        for link in &mechanism.links {
            sketch.link(Pen::THIN.coloured(Colour::SILVER), link, &state);
        }
    }

    let start = kinematics.state(0.0);
    sketch.mechanism(&start);
    for node in mechanism.moving_nodes() {
        sketch.path(node);
    }
    sketch.name_nodes(parts, &start);
    sketch.scene
}

struct Sketch<'a> {
    scene: Scene,
    mechanism: &'a Mechanism,
    /// The states through one period.
    cycle: Vec<State>,
    /// The millimetres of paper for a metre.
    scale: f64,
}

impl<'a> Sketch<'a> {
    /// At the scale at which the whole motion fits the room.
    fn new(kinematics: &'a Kinematics, room: Vec2) -> Self {
        let steps = (kinematics.period / TAU * PATH_STEPS) as usize;
        let angles = spaced(0.0, kinematics.period, steps);
        let cycle: Vec<State> = angles.map(|angle| kinematics.state(angle)).collect();

        let nodes = cycle.iter().flat_map(|state| &state.nodes);
        Self {
            scene: Scene::sketch(),
            mechanism: &kinematics.mechanism,
            scale: scale_to_fit(nodes.map(|node| node.position), room),
            cycle,
        }
    }

    /// Where a node is on the page.
    fn place(&self, node: usize, state: &State) -> Vec2 {
        state.position(node) * self.scale
    }

    /// The point on the page at this share of a link's length.
    fn along_link(&self, link: usize, share: f64, state: &State) -> Vec2 {
        let local = self.mechanism.links[link].end() * share;
        state.links[link].at(local).position * self.scale
    }

    /// From the back to the front.
    fn mechanism(&mut self, state: &State) {
        let mechanism = self.mechanism;
        for (index, node) in mechanism.nodes.iter().enumerate() {
            if node.is_pivot() {
                self.scene.bearing(self.place(index, state));
            }
        }

        for link in &mechanism.links {
            let is_plate = link.seats.len() > 2;
            let pen = if is_plate {
                BAR.filled(Colour::PALE)
            } else {
                BAR
            };
            self.link(pen, link, state);
        }

        for slider in &mechanism.sliders {
            self.guide(slider, state);
            let axis = state.guide(slider).axis;
            self.scene.slider(self.place(slider.node, state), axis);
        }

        for node in 0..mechanism.nodes.len() {
            let place = self.place(node, state);
            if mechanism.is_lone_point(node) {
                self.scene.circle(LINE.solid(), place, 0.8);
            } else {
                self.scene.pin(place);
            }
        }
    }

    /// Joins a link's nodes, in order round their middle.
    fn link(&mut self, pen: Pen, link: &Link, state: &State) {
        let seats = link.seats.iter();
        let mut corners: Vec<Vec2> = seats.map(|seat| self.place(seat.node, state)).collect();
        let middle = corners.iter().sum::<Vec2>() / corners.len() as f64 + OFF_CENTRE;
        corners.sort_by(|a, b| angle(a - middle).total_cmp(&angle(b - middle)));
        self.scene.polygon(pen, corners);
    }

    /// As long as its slider needs it.
    fn guide(&mut self, slider: &Slider, state: &State) {
        let guide = state.guide(slider);
        let scale = self.scale;
        let on_axis = |along: f64| guide.origin.position * scale + guide.axis * along;

        let travels = self.cycle.iter().map(|state| state.travel(slider).position);
        let (lowest, highest) = extent(travels);
        let start = on_axis(lowest * scale - GUIDE_OVERRUN);
        let end = on_axis(highest * scale + GUIDE_OVERRUN);

        match slider.guide {
            Guide::Fixed(_) => {
                let below_the_slider = left(guide.axis) * 2.4;
                self.scene
                    .ground(start - below_the_slider, end - below_the_slider);
            }
            // It must reach the link's origin, even if the slider never does.
            Guide::Link(_) => {
                let start = if lowest < 0.0 { start } else { on_axis(0.0) };
                let end = if highest > 0.0 { end } else { on_axis(0.0) };
                self.scene.line(BAR, [start, end]);
            }
        }
    }

    fn path(&mut self, node: usize) {
        let positions = self.cycle.iter().map(|state| state.position(node));
        let points = positions.map(|position| position * self.scale);
        self.scene.line(MOTION.wide(0.3), points);
    }

    /// The radius of the arrow that shows the crank angle.
    fn arrow_radius(&self) -> f64 {
        (0.6 * self.scale * self.mechanism.crank().length()).clamp(6.0, 11.0)
    }

    fn crank_angle(&mut self, crank_angle: f64, state: &State) {
        let pivot = self.crank_pivot(state);
        let radius = self.arrow_radius();
        let zero_line = [pivot + xy(1.0, 0.0), pivot + xy(radius + 4.0, 0.0)];
        self.scene.line(Pen::THIN, zero_line);
        self.scene
            .turning_arrow(MOTION, pivot, radius, 0.0, crank_angle);
    }

    fn name_crank_angle(&mut self, crank_angle: f64, state: &State) {
        let outward = direction(crank_angle / 2.0);
        let place = self.crank_pivot(state) + outward * self.arrow_radius();
        self.scene.name("φ", place, outward);
    }

    fn crank_pivot(&self, state: &State) -> Vec2 {
        state.links[CRANK].origin.position * self.scale
    }

    fn name_nodes(&mut self, parts: &Parts, state: &State) {
        for (node, part) in parts.nodes.iter().enumerate() {
            let name = Phrase::verbatim(part.name());
            let place = self.place(node, state);
            self.scene.name(name, place, xy(-0.5, 1.0));
        }
    }

    fn name_links(&mut self, parts: &Parts, state: &State) {
        for (link, part) in parts.links.iter().enumerate() {
            let length = millimetres(part.length());
            let label = phrase!("{name}, {length} mm", name = part.name, length);
            let place = self.along_link(link, 0.62, state);
            self.scene.name(label, place, -left(state.links[link].axis));
        }
    }

    fn name_sliders(&mut self, parts: &Parts, state: &State) {
        for (part, slider) in parts.sliders.iter().zip(&self.mechanism.sliders) {
            let side = left(state.guide(slider).axis);
            let place = self.place(slider.node, state) + side * 2.2;
            self.scene.name(Phrase::verbatim(&*part.name), place, side);
        }
    }

    /// It points as it does where its larger component is largest.
    fn force(&mut self, name: &str, force: &Force, state: &State) {
        let larger = if force.x.peak() > force.y.peak() {
            &force.x
        } else {
            &force.y
        };
        let strongest = force.at(larger.worst().angle);
        let toward = strongest.try_normalize(0.0).unwrap_or(xy(1.0, 0.0));

        let node = self.place(force.node, state);
        let tip = node + toward * 15.0;
        self.scene.arrow(LOAD, node + toward * 1.2, tip);
        self.scene.name(Phrase::verbatim(name), tip, toward);
    }

    /// It turns as it does where it is largest.
    fn torque(&mut self, name: &str, torque: &Torque, state: &State) {
        let center = self.along_link(torque.link, 0.35, state);
        let radius = 4.5;

        // The arc lies about its top, where the name goes.
        let top = 1.57;
        let half_sweep = 2.0 * torque.value.worst().value.signum();
        self.scene
            .turning_arrow(LOAD, center, radius, top - half_sweep, top + half_sweep);

        let place = center + xy(0.0, radius);
        self.scene.name(Phrase::verbatim(name), place, xy(0.0, 1.0));
    }
}
