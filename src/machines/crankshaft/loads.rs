//! Each throw as a beam on two bearings.
//!
//! Vectors are in the throw's axes: x outward, y in the sense of rotation. A bending moment points
//! to the side that it stretches, so one with a positive x stretches the outward side of the pin.
//!
//! A throw's *place* counts from 0 at the free end. The main journal with the same number stands
//! before it: journal 0, place 0, journal 1, place 1, journal 2, and then the output.

use std::ops::Index;

use super::shape::Shape;
use crate::machines::balance::Balance;
use crate::machines::engine::{Engine, Throw};
use crate::numeric::plane::{Vec2, direction, turned, xy};

/// The shear at the end of a pin is taken this share of its half length further in. A load right at
/// the end then counts as one on the web, on both sides alike.
const INSIDE_THE_PIN: f64 = 1e-9;

/// Of a pin: toward the free end, or toward the output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Before,
    After,
}

/// One value for each side of a pin.
#[derive(Debug, Clone, Copy)]
pub struct BySide<T> {
    pub before: T,
    pub after: T,
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Before => &self.before,
            Side::After => &self.after,
        }
    }
}

/// What the shaft carries at one throw, at one instant.
#[derive(Debug, Clone, Copy)]
pub struct ThrowLoads {
    /// Its share of the load on each of its main bearings.
    pub bearings: BySide<Vec2>,
    /// In the middle of the pin.
    pub pin_moment: Vec2,
    pub pin_torque: f64,
    pub webs: BySide<WebLoads>,
    /// Where the main journals meet the webs.
    pub fillet_moments: BySide<Vec2>,
    /// In the main journal after it.
    pub torque_after: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct WebLoads {
    /// Its x bends the web, and its y twists it.
    pub moment: Vec2,
    /// In the radial direction.
    pub tension: f64,
}

/// The order of an engine's throws along the shaft. The one that is written first is toward the
/// free end, and the last toward the output.
pub struct Lineup {
    /// For each place, the index of its throw in the engine.
    pub throws: Vec<usize>,
    /// 1 if the positions rise toward the output, and else −1.
    pub sense: f64,
}

impl Lineup {
    pub fn of(engine: &Engine) -> Self {
        let position = |index: usize| engine.throws[index].position;
        let count = engine.throws.len();
        let sense = if position(count - 1) < position(0) {
            -1.0
        } else {
            1.0
        };

        let mut throws: Vec<usize> = (0..count).collect();
        throws.sort_by(|&a, &b| (sense * position(a)).total_cmp(&(sense * position(b))));
        Self { throws, sense }
    }
}

/// A force on a throw.
#[derive(Debug, Clone, Copy)]
struct Load {
    /// From the middle of the pin toward the output.
    offset: f64,
    force: Vec2,
}

/// A crankshaft with all that loads it.
pub struct Model<'a> {
    pub engine: &'a Engine,
    pub shape: Shape,
    pub lineup: Lineup,
    /// For each place, the centrifugal forces, which turn with the throw and so never change.
    steady_loads: Vec<Vec<Load>>,
}

impl<'a> Model<'a> {
    pub fn new(engine: &'a Engine, shape: Shape, balance: Option<&Balance>) -> Self {
        let mut model = Self {
            engine,
            shape,
            lineup: Lineup::of(engine),
            steady_loads: Vec::new(),
        };
        for &index in &model.lineup.throws {
            let loads = model.centrifugal_loads(index, balance);
            model.steady_loads.push(loads);
        }
        if let Some(balance) = balance {
            model.add_end_weights(balance);
        }
        model
    }

    pub fn throw_count(&self) -> usize {
        self.lineup.throws.len()
    }

    pub fn throw(&self, place: usize) -> &'a Throw {
        &self.engine.throws[self.lineup.throws[place]]
    }

    /// How far a position in the engine lies toward the output from the pin at a place.
    pub fn offset_from(&self, place: usize, position: f64) -> f64 {
        self.lineup.sense * (position - self.throw(place).position)
    }

    /// The centrifugal force of a counterweight.
    fn weight_force(&self, balance: &Balance, mass: f64) -> f64 {
        let speed = self.engine.cylinder.speed;
        mass * (balance.radius * speed * speed)
    }

    /// Of the engine's throw with this index: its own mass, its counterweights and its big ends.
    fn centrifugal_loads(&self, index: usize, balance: Option<&Balance>) -> Vec<Load> {
        let cylinder = &self.engine.cylinder;
        let outward = |offset: f64, force: f64| Load {
            offset,
            force: xy(force, 0.0),
        };

        let own_force = self.engine.throws[index].mass * cylinder.pin_acceleration();
        let weight_force = match balance {
            Some(balance) => self.weight_force(balance, balance.throw_weights[index]),
            None => 0.0,
        };
        let mut loads = vec![
            outward(0.0, own_force),
            outward(-self.shape.web_offset(), -weight_force),
            outward(self.shape.web_offset(), -weight_force),
        ];

        let big_end_force = cylinder.rotating_mass * cylinder.pin_acceleration();
        for station in self.engine.stations_on(index) {
            loads.push(outward(self.lineup.sense * station.offset, big_end_force));
        }
        loads
    }

    /// Each weight in an end plane loads the throw that is nearest to it.
    fn add_end_weights(&mut self, balance: &Balance) {
        for weight in &balance.end_weights {
            let distance = |place: usize| self.offset_from(place, weight.position).abs();
            let places = 0..self.throw_count();
            let nearest = places
                .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(0);

            let toward = direction(self.throw(nearest).angle - weight.angle);
            let load = Load {
                offset: self.offset_from(nearest, weight.position),
                force: toward * self.weight_force(balance, weight.mass),
            };
            self.steady_loads[nearest].push(load);
        }
    }

    /// For each place, what the shaft carries at this angle of the cycle.
    pub fn at(&self, angle: f64) -> Vec<ThrowLoads> {
        let mut throws = Vec::with_capacity(self.throw_count());
        let mut loads = Vec::new();
        let mut torque = 0.0;
        for (&index, steady_loads) in self.lineup.throws.iter().zip(&self.steady_loads) {
            let torque_before = torque;
            loads.clone_from(steady_loads);
            for station in self.engine.stations_on(index) {
                let instant = self.engine.cylinder.at(angle - station.firing_angle);
                loads.push(Load {
                    offset: self.lineup.sense * station.offset,
                    force: xy(-instant.radial_force, instant.tangential_force),
                });
                torque += instant.tangential_force * self.shape.crank_radius;
            }
            throws.push(self.throw_loads(&loads, torque_before, torque));
        }
        throws
    }

    fn throw_loads(&self, loads: &[Load], torque_before: f64, torque_after: f64) -> ThrowLoads {
        let shape = &self.shape;
        let beam = Beam::new(loads, shape.span());

        // What a web passes from its main journal to the pin is the shear at that end of the pin.
        // So a counterweight on the web has already been taken off the bearing's load.
        let pin_end = shape.inner_face() * (1.0 - INSIDE_THE_PIN);
        let shear_before = beam.shear(-pin_end);
        let shear_after = beam.shear(pin_end);
        ThrowLoads {
            bearings: BySide {
                before: beam.first_bearing,
                after: beam.second_bearing(),
            },
            pin_moment: beam.moment(0.0),
            pin_torque: torque_before + shear_before.y * shape.crank_radius,
            webs: BySide {
                before: WebLoads {
                    moment: beam.moment(-shape.web_offset()),
                    tension: shear_before.x,
                },
                after: WebLoads {
                    moment: beam.moment(shape.web_offset()),
                    tension: -shear_after.x,
                },
            },
            fillet_moments: BySide {
                before: beam.moment(-shape.outer_face()),
                after: beam.moment(shape.outer_face()),
            },
            torque_after,
        }
    }

    /// The size of the load on the bearing of a main journal, from the throws on its two sides.
    pub fn bearing_load(&self, throws: &[ThrowLoads], journal: usize) -> f64 {
        // They add up in the axes of a throw at the angle 0.
        let share = |place: usize, side: Side| {
            turned(
                throws[place].bearings[side],
                direction(-self.throw(place).angle),
            )
        };

        let mut load = Vec2::zeros();
        if journal > 0 {
            load += share(journal - 1, Side::After);
        }
        if journal < throws.len() {
            load += share(journal, Side::Before);
        }
        load.norm()
    }
}

/// A beam on two simple supports. Its cuts and the offsets of its loads count from its middle.
struct Beam<'a> {
    loads: &'a [Load],
    span: f64,
    /// The load on the support before it.
    first_bearing: Vec2,
}

impl<'a> Beam<'a> {
    fn new(loads: &'a [Load], span: f64) -> Self {
        let share = |load: &Load| load.force * (0.5 - load.offset / span);
        Self {
            loads,
            span,
            first_bearing: loads.iter().map(share).sum(),
        }
    }

    fn second_bearing(&self) -> Vec2 {
        let total: Vec2 = self.loads.iter().map(|load| load.force).sum();
        total - self.first_bearing
    }

    fn loads_before(&self, cut: f64) -> impl Iterator<Item = &Load> {
        self.loads.iter().filter(move |load| load.offset < cut)
    }

    fn shear(&self, cut: f64) -> Vec2 {
        let of_loads: Vec2 = self.loads_before(cut).map(|load| load.force).sum();
        self.first_bearing - of_loads
    }

    fn moment(&self, cut: f64) -> Vec2 {
        let moment_of = |load: &Load| load.force * (cut - load.offset);
        let of_loads: Vec2 = self.loads_before(cut).map(moment_of).sum();
        self.first_bearing * (cut + self.span / 2.0) - of_loads
    }
}
