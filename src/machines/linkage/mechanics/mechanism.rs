//! A mechanism as plain numbers, and its state at one crank angle.
//!
//! Nodes, links and sliders refer to each other by their places in the mechanism's lists.

use super::body::{Motion, Pose};
use crate::numeric::plane::{Vec2, xy};
use crate::numeric::{Curve, Formula, formula, peak};

/// The degrees of freedom by Grübler's count.
pub const MOBILITY: Formula<3> =
    formula!(|members, pins, guides| 3.0 * members - 2.0 * (pins + guides));

/// The crank's place among the links.
pub const CRANK: usize = 0;

pub struct Mechanism {
    pub nodes: Vec<Node>,
    pub links: Vec<Link>,
    pub sliders: Vec<Slider>,
    pub forces: Vec<Force>,
    pub torques: Vec<Torque>,
    pub gravity: Vec2,
    /// The angular speed of the crank.
    pub speed: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Node {
    Pivot {
        at: Vec2,
    },
    Joint {
        /// Its rough place at crank angle 0.
        near: Option<Vec2>,
    },
    Point {
        /// The link that carries it.
        link: usize,
    },
}

pub struct Link {
    /// Those of `from` and `to` come first, and those of its points after them.
    pub seats: Vec<Seat>,
    pub mass: f64,
    /// The centre of mass, in the link's axes.
    pub center: Vec2,
    pub inertia: f64,
}

/// Where a node sits on a link.
#[derive(Debug, Clone, Copy)]
pub struct Seat {
    pub link: usize,
    pub node: usize,
    /// In the link's axes.
    pub local: Vec2,
}

pub struct Slider {
    /// Its pin.
    pub node: usize,
    pub guide: Guide,
    pub mass: f64,
}

/// A slider runs along the x axis of its guide.
#[derive(Clone, Copy)]
pub enum Guide {
    Fixed(Pose),
    Link(usize),
}

/// A force from outside, in the frame's axes.
pub struct Force {
    pub node: usize,
    pub x: Curve,
    pub y: Curve,
}

/// A torque from outside.
pub struct Torque {
    pub link: usize,
    pub value: Curve,
}

/// The mechanism at one crank angle.
#[derive(Clone)]
pub struct State {
    pub nodes: Vec<Motion>,
    pub links: Vec<Pose>,
}

impl Mechanism {
    pub fn crank(&self) -> &Link {
        &self.links[CRANK]
    }

    /// Where the crank sits on the frame.
    pub fn crank_pivot(&self) -> Seat {
        self.crank().seats[0]
    }

    /// The links that hold a node.
    pub fn carriers(&self, node: usize) -> impl Iterator<Item = usize> {
        let seats = self.links.iter().filter_map(move |link| link.seat(node));
        seats.map(|seat| seat.link)
    }

    /// The sliders whose pin is this node.
    pub fn sliders_at(&self, node: usize) -> impl Iterator<Item = usize> {
        (0..self.sliders.len()).filter(move |&slider| self.sliders[slider].node == node)
    }

    /// The nodes that are no pivots.
    pub fn moving_nodes(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| !self.nodes[node].is_pivot())
    }

    /// Whether a node is a point that no other link holds.
    pub fn is_lone_point(&self, node: usize) -> bool {
        matches!(self.nodes[node], Node::Point { .. }) && self.carriers(node).count() == 1
    }

    /// The count of the bodies that move.
    pub fn member_count(&self) -> usize {
        self.links.len() + self.sliders.len()
    }

    /// The count of pin joints, where one between three members counts twice.
    pub fn pin_count(&self) -> usize {
        let joints_at = |node: usize| {
            let frame = usize::from(self.nodes[node].is_pivot());
            let members = self.carriers(node).count() + self.sliders_at(node).count() + frame;
            members.saturating_sub(1)
        };
        (0..self.nodes.len()).map(joints_at).sum()
    }

    pub fn mobility(&self) -> i64 {
        let counts = [self.member_count(), self.pin_count(), self.sliders.len()];
        MOBILITY.of(counts.map(|count| count as f64)) as i64
    }

    /// The longest arm of any link.
    pub fn size(&self) -> f64 {
        let seats = self.links.iter().flat_map(|link| &link.seats);
        peak(seats.map(|seat| seat.local.norm()))
    }

    /// The curves of all forces and torques.
    pub fn loads(&self) -> impl Iterator<Item = &Curve> {
        let components = self.forces.iter().flat_map(Force::components);
        components.chain(self.torques.iter().map(|torque| &torque.value))
    }

    /// Whether any member beyond the crank has a mass or an inertia.
    pub fn has_driven_inertia(&self) -> bool {
        self.links[CRANK + 1..].iter().any(Link::has_inertia)
            || self.sliders.iter().any(|slider| slider.mass > 0.0)
    }

    /// A state in which only the pivots are in place.
    pub fn blank_state(&self) -> State {
        let mut state = State {
            nodes: vec![Motion::default(); self.nodes.len()],
            links: vec![Pose::default(); self.links.len()],
        };
        self.place_pivots(&mut state);
        state
    }

    pub fn place_pivots(&self, state: &mut State) {
        for (node, motion) in self.nodes.iter().zip(&mut state.nodes) {
            if let Node::Pivot { at } = *node {
                *motion = Motion::still(at);
            }
        }
    }
}

impl Node {
    pub fn is_pivot(self) -> bool {
        matches!(self, Self::Pivot { .. })
    }

    /// The rough place of a joint, if it has one.
    pub fn near(self) -> Option<Vec2> {
        match self {
            Self::Joint { near } => near,
            Self::Pivot { .. } | Self::Point { .. } => None,
        }
    }
}

impl Link {
    pub fn seat(&self, node: usize) -> Option<Seat> {
        self.seats.iter().copied().find(|seat| seat.node == node)
    }

    /// Its second end, in its axes.
    pub fn end(&self) -> Vec2 {
        self.seats[1].local
    }

    pub fn length(&self) -> f64 {
        self.end().x
    }

    /// Whether it has a mass or an inertia.
    pub fn has_inertia(&self) -> bool {
        self.mass > 0.0 || self.inertia > 0.0
    }
}

impl Guide {
    pub fn link(self) -> Option<usize> {
        match self {
            Self::Fixed(_) => None,
            Self::Link(link) => Some(link),
        }
    }
}

impl Force {
    pub fn at(&self, angle: f64) -> Vec2 {
        xy(self.x.at(angle), self.y.at(angle))
    }

    pub fn components(&self) -> [&Curve; 2] {
        [&self.x, &self.y]
    }
}

impl State {
    pub fn position(&self, node: usize) -> Vec2 {
        self.nodes[node].position
    }

    /// The motion of a seat, as it follows from the pose of its link.
    pub fn seat(&self, seat: Seat) -> Motion {
        self.links[seat.link].at(seat.local)
    }

    pub fn guide(&self, slider: &Slider) -> Pose {
        match slider.guide {
            Guide::Fixed(pose) => pose,
            Guide::Link(link) => self.links[link],
        }
    }

    /// How far a slider is along its guide.
    pub fn travel(&self, slider: &Slider) -> Motion<f64> {
        self.guide(slider).along(&self.nodes[slider.node])
    }

    /// Sets all to zero, to start a sum.
    pub fn clear(&mut self) {
        self.nodes.fill(Motion::default());
        self.links.fill(Pose::default());
    }

    /// Adds a multiple of another state, for interpolation.
    pub fn add_weighted(&mut self, other: &Self, weight: f64) {
        for (own, other) in self.nodes.iter_mut().zip(&other.nodes) {
            own.add_weighted(other, weight);
        }
        for (own, other) in self.links.iter_mut().zip(&other.links) {
            own.add_weighted(other, weight);
        }
    }
}
