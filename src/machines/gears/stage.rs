//! Where the wheels and ropes of each stage lie, seen along the axes. The coordinates are metres.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use super::declaration::MeshBlock;
use super::mesh::count;
use super::train::{Tie, Train};
use crate::drawing::millimetres;
use crate::numeric::peak;
use crate::numeric::plane::{Vec2, angle, direction, xy};
use crate::phrase::{Phrase, phrase};

/// A row of wheels on fixed axes is cut after this many ties, so that it stays readable.
const LONGEST_ROW: usize = 4;

/// For a stage that has no module. The sketch is scaled anyway.
const ANY_MODULE: f64 = 1e-3;

/// The angle from one planet to the next, which is about a third of a turn.
const PLANET_SPACING: f64 = 2.094;

/// A planet that meshes with another stands at this angle from that one's outward direction.
const PAIRED_PLANET_ANGLE: f64 = 1.2;

/// Wheels of one body whose radii are within this share of each other are drawn once.
const SAME_RADIUS: f64 = 1e-6;

/// Meshes or belts that hang together and share a carrier.
pub struct Stage<'a> {
    /// There is at least one.
    pub ties: Vec<&'a Tie<'a>>,
    /// Where each body's axis lies.
    pub axes: BTreeMap<usize, Vec2>,
    pub wheels: Vec<Wheel>,
    pub ropes: Vec<[Vec2; 2]>,
    placed_planets: usize,
}

/// A gear or a pulley.
pub struct Wheel {
    pub body: usize,
    pub radius: f64,
    /// Its teeth or its radius, for its label.
    pub size: Phrase,
}

/// Every tie of the train is in one of them.
pub fn stages<'a>(train: &'a Train) -> Vec<Stage<'a>> {
    let mut open: Vec<&Tie> = train.ties.iter().collect();
    let mut stages = Vec::new();
    while !open.is_empty() {
        let mut ties = vec![open.remove(0)];
        while let Some(next) = open.iter().position(|tie| belongs_with(tie, &ties)) {
            ties.push(open.remove(next));
        }
        stages.push(Stage::arranged(train, &ties));
    }
    stages
}

/// Whether a tie is drawn in one view with those that a stage has so far.
fn belongs_with(tie: &Tie, stage: &[&Tie]) -> bool {
    let first = stage[0];
    let is_alike = tie.carrier == first.carrier && tie.is_mesh() == first.is_mesh();
    let has_room = stage.len() < LONGEST_ROW || tie.carrier.is_some();
    let shares_a_body = |other: &&Tie| other.bodies.iter().any(|&body| tie.joins(body));
    is_alike && has_room && stage.iter().any(shares_a_body)
}

/// The way along a tie, from a body that has its place to one that may still need it.
#[derive(Clone, Copy)]
struct Way {
    /// Whether it leads from the tie's second body to its first.
    is_reversed: bool,
    start: Vec2,
    far_body: usize,
}

impl Way {
    /// A value of each side of the tie, with the near one first.
    fn near_first(self, [first, second]: [f64; 2]) -> [f64; 2] {
        if self.is_reversed {
            [second, first]
        } else {
            [first, second]
        }
    }
}

impl<'a> Stage<'a> {
    fn arranged(train: &Train, ties: &[&'a Tie<'a>]) -> Self {
        let first_module = ties.iter().find_map(|tie| tie.mesh()?.module());
        let usual_module = first_module.unwrap_or(ANY_MODULE);
        let largest_size = peak(ties.iter().flat_map(|tie| tie.sizes));

        let mut stage = Self {
            ties: ties.to_vec(),
            axes: BTreeMap::new(),
            wheels: Vec::new(),
            ropes: Vec::new(),
            placed_planets: 0,
        };
        for tie in ties {
            let way = stage.way_along(train, tie);
            let radii = match tie.mesh() {
                Some(mesh) => stage.place_gear(train, tie, mesh, way, usual_module),
                None => {
                    stage.place_pulley(train, tie, way, largest_size);
                    tie.sizes
                }
            };
            stage.add_wheels(tie, radii);
        }
        stage
    }

    /// If neither body has its place yet, the one at the start is put at the origin.
    fn way_along(&mut self, train: &Train, tie: &Tie) -> Way {
        // A planet is placed from its central gear.
        let [first, second] = tie.bodies;
        let is_reversed = !self.axes.contains_key(&first)
            && (self.axes.contains_key(&second) || train.is_planet(first));

        let (near_body, far_body) = if is_reversed {
            (second, first)
        } else {
            (first, second)
        };
        Way {
            is_reversed,
            start: *self.axes.entry(near_body).or_default(),
            far_body,
        }
    }

    /// Gives the far body this place, unless it has one. Returns the one that it has then.
    fn settle(&mut self, way: Way, place: Vec2) -> Vec2 {
        *self.axes.entry(way.far_body).or_insert(place)
    }

    /// Returns the radii of the two pitch circles.
    fn place_gear(
        &mut self,
        train: &Train,
        tie: &Tie,
        mesh: MeshBlock,
        way: Way,
        usual_module: f64,
    ) -> [f64; 2] {
        let module = mesh.module().unwrap_or(usual_module);
        let radii = tie.sizes.map(|teeth| teeth * module / 2.0);
        let distance = if mesh.internal() {
            (radii[0] - radii[1]).abs()
        } else {
            radii[0] + radii[1]
        };

        if !self.axes.contains_key(&way.far_body) {
            let place = match tie.carrier {
                Some(_) => self.place_on_carrier(train, way, distance),
                None => way.start + xy(distance, 0.0),
            };
            self.settle(way, place);
        }

        // Without a module, the circles are made to touch.
        let end = self.axes[&way.far_body];
        if mesh.module().is_none() && distance > 0.0 && end != way.start {
            return radii.map(|radius| radius * (end - way.start).norm() / distance);
        }
        radii
    }

    /// The central gears stand at the origin, and the planets around them.
    fn place_on_carrier(&mut self, train: &Train, way: Way, distance: f64) -> Vec2 {
        if way.start == Vec2::zeros() {
            let turn = self.placed_planets as f64 * PLANET_SPACING;
            self.placed_planets += 1;
            direction(FRAC_PI_2 + turn) * distance
        } else if train.is_planet(way.far_body) {
            way.start + direction(angle(way.start) - PAIRED_PLANET_ANGLE) * distance
        } else {
            Vec2::zeros()
        }
    }

    /// The gaps between the pulleys follow the largest radius in the stage.
    fn place_pulley(&mut self, train: &Train, tie: &Tie, way: Way, largest_radius: f64) {
        let [first_radius, second_radius] = tie.sizes;
        let [near_radius, far_radius] = way.near_first(tie.sizes);
        let start = way.start;

        // A slide, or a pulley on one, hangs below the first pulley on one upright rope.
        let [_, second] = tie.bodies;
        if tie.carrier.is_some() || train.bodies[second].is_slide() {
            let height = 2.6 * largest_radius + 0.2 * first_radius.abs();
            let rise = if way.is_reversed { height } else { -height };
            let end = self.settle(way, start + xy(near_radius - far_radius, rise));
            let rope = [start + xy(near_radius, 0.0), end + xy(far_radius, 0.0)];
            self.ropes.push(rope);
            return;
        }

        // Other pulleys stand in a row.
        let distance = first_radius.abs() + second_radius.abs() + 0.8 * largest_radius;
        let end = self.settle(way, start + xy(distance, 0.0));

        // The belt runs along two common tangents, which cross if the radii differ in sign.
        let sign = near_radius.signum();
        let cosine = (near_radius - far_radius) * sign / (end - start).norm();
        let to_contact = libm::acos(cosine.clamp(-1.0, 1.0));
        for turn in [to_contact, -to_contact] {
            let normal = direction(angle(end - start) + turn) * sign;
            let rope = [start + normal * near_radius, end + normal * far_radius];
            self.ropes.push(rope);
        }
    }

    fn add_wheels(&mut self, tie: &Tie, radii: [f64; 2]) {
        for (body, radius) in tie.bodies.into_iter().zip(radii.map(f64::abs)) {
            let is_this_wheel = |wheel: &Wheel| {
                wheel.body == body && (wheel.radius / radius - 1.0).abs() < SAME_RADIUS
            };
            if radius == 0.0 || self.wheels.iter().any(is_this_wheel) {
                continue;
            }

            let size = if tie.is_mesh() {
                phrase!("z = {teeth}", teeth = count(tie.size_of(body)))
            } else {
                phrase!("r = {radius} mm", radius = millimetres(radius))
            };
            self.wheels.push(Wheel { body, radius, size });
        }
    }
}
