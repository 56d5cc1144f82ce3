//! The motion of a point and of a rigid body in the plane, and the load on a body.

use std::ops::{Index, IndexMut};

use crate::numeric::plane::{Vec2, cross, direction, left, turned};

/// A position with its first two derivatives.
#[derive(Debug, Clone, Copy, Default)]
pub struct Motion<T = Vec2> {
    pub position: T,
    pub velocity: T,
    pub acceleration: T,
}

/// Picks one part of a [`Motion`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Position,
    Velocity,
    Acceleration,
}

impl<T> Index<Order> for Motion<T> {
    type Output = T;

    fn index(&self, order: Order) -> &T {
        match order {
            Order::Position => &self.position,
            Order::Velocity => &self.velocity,
            Order::Acceleration => &self.acceleration,
        }
    }
}

impl<T> IndexMut<Order> for Motion<T> {
    fn index_mut(&mut self, order: Order) -> &mut T {
        match order {
            Order::Position => &mut self.position,
            Order::Velocity => &mut self.velocity,
            Order::Acceleration => &mut self.acceleration,
        }
    }
}

impl Motion {
    pub fn still(position: Vec2) -> Self {
        Self {
            position,
            ..Self::default()
        }
    }

    /// The motion of a point at `arm` from this one, on a body that turns.
    pub fn beyond(&self, arm: Vec2, spin: Spin) -> Self {
        let tangential = left(arm) * spin.acceleration;
        let centrifugal = arm * (spin.speed * spin.speed);
        Self {
            position: self.position + arm,
            velocity: self.velocity + left(arm) * spin.speed,
            acceleration: self.acceleration + tangential - centrifugal,
        }
    }

    /// Adds a multiple of another motion, for interpolation.
    pub fn add_weighted(&mut self, other: &Self, weight: f64) {
        self.position += other.position * weight;
        self.velocity += other.velocity * weight;
        self.acceleration += other.acceleration * weight;
    }
}

/// The first two derivatives of a body's angle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Spin {
    pub speed: f64,
    pub acceleration: f64,
}

impl Spin {
    pub const NONE: Self = Self::steady(0.0);

    pub const fn new(speed: f64, acceleration: f64) -> Self {
        Self {
            speed,
            acceleration,
        }
    }

    pub const fn steady(speed: f64) -> Self {
        Self::new(speed, 0.0)
    }
}

/// Where a body is, and how it moves.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pose {
    pub origin: Motion,
    /// Its x axis, as a unit vector.
    pub axis: Vec2,
    pub spin: Spin,
}

impl Pose {
    /// The pose of a part of the frame, whose x axis lies at this angle.
    pub fn fixed(origin: Vec2, angle: f64) -> Self {
        Self {
            origin: Motion::still(origin),
            axis: direction(angle),
            spin: Spin::NONE,
        }
    }

    /// The pose of a body whose point `local` has this motion.
    pub fn about(anchor: &Motion, local: Vec2, axis: Vec2, spin: Spin) -> Self {
        Self {
            origin: anchor.beyond(-turned(local, axis), spin),
            axis,
            spin,
        }
    }

    /// The motion of a point that is given in the body's axes.
    pub fn at(&self, local: Vec2) -> Motion {
        self.origin.beyond(turned(local, self.axis), self.spin)
    }

    /// A point's distance to the left of the x axis.
    pub fn across(&self, point: &Motion) -> Motion<f64> {
        self.coordinate(point, left(self.axis))
    }

    /// A point's distance along the x axis.
    pub fn along(&self, point: &Motion) -> Motion<f64> {
        self.coordinate(point, self.axis)
    }

    /// A point's distance along a unit vector that turns with the body.
    fn coordinate(&self, point: &Motion, unit: Vec2) -> Motion<f64> {
        let position = point.position - self.origin.position;
        let velocity = point.velocity - self.origin.velocity;
        let acceleration = point.acceleration - self.origin.acceleration;

        let spin = self.spin;
        let sideways = left(unit);
        let coriolis = 2.0 * spin.speed * sideways.dot(&velocity);
        let tangential = spin.acceleration * sideways.dot(&position);
        let centripetal = spin.speed * spin.speed * unit.dot(&position);
        Motion {
            position: unit.dot(&position),
            velocity: unit.dot(&velocity) + spin.speed * sideways.dot(&position),
            acceleration: unit.dot(&acceleration) + coriolis + tangential - centripetal,
        }
    }

    /// Adds a multiple of another pose, for interpolation.
    pub fn add_weighted(&mut self, other: &Self, weight: f64) {
        self.origin.add_weighted(&other.origin, weight);
        self.axis += other.axis * weight;
        self.spin.speed += other.spin.speed * weight;
        self.spin.acceleration += other.spin.acceleration * weight;
    }
}

/// The sum of the forces on a body.
#[derive(Debug, Clone, Copy, Default)]
pub struct Load {
    pub force: Vec2,
    /// About the frame's origin.
    pub moment: f64,
}

impl Load {
    pub fn add(&mut self, force: Vec2, at: Vec2) {
        self.force += force;
        self.moment += cross(at, force);
    }

    pub fn moment_about(&self, point: Vec2) -> f64 {
        self.moment - cross(point, self.force)
    }
}
