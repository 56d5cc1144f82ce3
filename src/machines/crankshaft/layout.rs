//! The whole crankshaft as its drawing shows it, in metres.
//!
//! Positions count from the first pin toward the output. Directions are those in the end view, in
//! which the first throw points up.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use libm::{pow, sin};

use super::loads::Model;
use super::shape::Shape;
use crate::drawing::arc_points;
use crate::machines::balance::Balance;
use crate::numeric::peak;
use crate::numeric::plane::{Vec2, direction, turned, xy};
use crate::numeric::roots::root;

/// An angle this short of a full turn is 0 but for rounding.
const ROUNDING: f64 = 1e-9;

/// The least half angle of a sector that is tried. One of 0 would have no outer radius.
const THINNEST_SECTOR: f64 = 1e-9;

/// Where a throw or a counterweight is.
#[derive(Clone, Copy)]
pub struct Placement {
    pub position: f64,
    /// The direction of its centre.
    pub toward: f64,
}

impl Placement {
    /// How far it trails the first throw.
    pub fn trailing_angle(self) -> f64 {
        (FRAC_PI_2 - self.toward + ROUNDING).rem_euclid(TAU) - ROUNDING
    }
}

/// A counterweight, as a sector round the main journal that is as thick as a web.
#[derive(Clone, Copy)]
pub struct Weight {
    pub placement: Placement,
    pub mass: f64,
    pub half_angle: f64,
    pub outer_radius: f64,
}

pub struct Layout {
    pub shape: Shape,
    pub throws: Vec<Placement>,
    /// In pairs: the two on the webs of one throw follow each other. A throw may have none.
    pub web_weights: Vec<Weight>,
    pub end_weights: Vec<Weight>,
    /// Of the centres of all the weights.
    pub weight_radius: f64,
}

impl Layout {
    /// `density` is that of the counterweights.
    pub fn new(model: &Model, balance: Option<&Balance>, density: f64) -> Self {
        let throws = (0..model.throw_count()).map(|place| model.throw(place));
        let mut layout = Self {
            shape: model.shape,
            throws: throws
                .map(|throw| placement(model, throw.position, throw.angle))
                .collect(),
            web_weights: Vec::new(),
            end_weights: Vec::new(),
            weight_radius: 0.0,
        };
        if let Some(balance) = balance {
            layout.add_weights(model, balance, density);
        }
        layout
    }

    fn add_weights(&mut self, model: &Model, balance: &Balance, density: f64) {
        self.weight_radius = balance.radius;
        let shape = self.shape;
        let weight = |placement: Placement, mass: f64| {
            let sector = Sector {
                area: mass / (density * shape.web_thickness),
                inner_radius: shape.main.diameter / 2.0,
            };
            let half_angle = sector.half_angle_for(balance.radius);
            Weight {
                placement,
                mass,
                half_angle,
                outer_radius: sector.outer_radius(half_angle),
            }
        };

        for (throw, &index) in self.throws.iter().zip(&model.lineup.throws) {
            let mass = balance.throw_weights[index];
            if mass > 0.0 {
                let on_webs = [-1.0, 1.0].map(|side| Placement {
                    position: throw.position + side * shape.web_offset(),
                    toward: throw.toward + PI,
                });
                self.web_weights
                    .extend(on_webs.map(|placement| weight(placement, mass)));
            }
        }

        for end in balance.end_weights.iter().filter(|end| end.mass > 0.0) {
            let placement = placement(model, end.position, end.angle);
            self.end_weights.push(weight(placement, end.mass));
        }
    }

    pub fn weights(&self) -> impl Iterator<Item = &Weight> {
        self.web_weights.iter().chain(&self.end_weights)
    }

    /// From end to end.
    pub fn length(&self) -> f64 {
        self.shape
            .length(self.throws[self.throws.len() - 1].position)
    }

    /// The farthest that anything lies from the axis.
    pub fn reach(&self) -> f64 {
        let of_weights = self.weights().map(|weight| weight.outer_radius);
        let any_direction = 0.0;
        let of_webs = self.web_corners(any_direction).map(|corner| corner.norm());
        peak(of_weights.chain(of_webs))
    }

    /// In the end view, of a throw that points in this direction.
    pub fn web_corners(&self, toward: f64) -> [Vec2; 4] {
        let bottom = self.shape.web_bottom();
        let top = self.shape.web_top();
        let half_width = self.shape.web_width / 2.0;
        let corners = [
            xy(bottom, -half_width),
            xy(top, -half_width),
            xy(top, half_width),
            xy(bottom, half_width),
        ];
        corners.map(|corner| turned(corner, direction(toward)))
    }

    /// In the end view.
    pub fn outline(&self, weight: &Weight) -> impl Iterator<Item = Vec2> {
        let start = weight.placement.toward - weight.half_angle;
        let end = weight.placement.toward + weight.half_angle;
        let outer_arc = arc_points(Vec2::zeros(), weight.outer_radius, start, end);
        let inner_arc = arc_points(Vec2::zeros(), self.shape.main.diameter / 2.0, end, start);
        outer_arc.chain(inner_arc)
    }
}

/// Converts a position and a trailing angle as the engine gives them.
fn placement(model: &Model, position: f64, angle: f64) -> Placement {
    Placement {
        position: model.offset_from(0, position),
        toward: FRAC_PI_2 - (angle - model.throw(0).angle),
    }
}

/// A sector of a ring whose angle is yet to be chosen. The thinner it is, the farther it reaches.
struct Sector {
    area: f64,
    inner_radius: f64,
}

impl Sector {
    fn outer_radius(&self, half_angle: f64) -> f64 {
        (self.area / half_angle + self.inner_radius * self.inner_radius).sqrt()
    }

    fn centre_radius(&self, half_angle: f64) -> f64 {
        let cubes = pow(self.outer_radius(half_angle), 3.0) - pow(self.inner_radius, 3.0);
        2.0 / 3.0 * cubes * sin(half_angle) / self.area
    }

    /// The half angle that puts its centre at this radius.
    fn half_angle_for(&self, radius: f64) -> f64 {
        root(
            |half_angle| self.centre_radius(half_angle) - radius,
            THINNEST_SECTOR,
            PI,
        )
    }
}
