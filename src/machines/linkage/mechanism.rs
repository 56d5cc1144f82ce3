//! A mechanism as plain numbers, and its state at one crank angle. Rates count per radian of the crank.

use crate::numeric::Curve;
use crate::numeric::plane::{Vec2, left, turned};

pub struct Mechanism {
    /// The pivots, joints and points.
    pub nodes: Vec<Node>,
    /// The crank comes first.
    pub links: Vec<Link>,
    pub sliders: Vec<Slider>,
    /// Each with its node.
    pub forces: Vec<(usize, [Curve; 2])>,
    /// Each with its link.
    pub torques: Vec<(usize, Curve)>,
    pub gravity: Vec2,
    pub omega: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Node {
    Pivot(Vec2),
    /// With its rough place at crank angle 0.
    Joint(Option<Vec2>),
    /// With the link that carries it.
    Point(usize),
}

pub struct Link {
    /// Its nodes, each in its axes. `from` and `to` come first.
    pub nodes: Vec<(usize, Vec2)>,
    pub mass: f64,
    pub center: Vec2,
    pub inertia: f64,
}

pub struct Slider {
    pub node: usize,
    pub guide: Guide,
    pub mass: f64,
}

#[derive(Clone, Copy)]
pub enum Guide {
    Fixed(Pose),
    Link(usize),
}

/// A position with its first two derivatives.
#[derive(Debug, Clone, Copy, Default)]
pub struct Motion {
    pub p: Vec2,
    pub v: Vec2,
    pub a: Vec2,
}

/// The place of a body, and the first two derivatives of its angle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Pose {
    pub origin: Motion,
    /// Its x axis, as a unit vector.
    pub axis: Vec2,
    pub w: f64,
    pub e: f64,
}

#[derive(Clone)]
pub struct State {
    pub nodes: Vec<Motion>,
    pub links: Vec<Pose>,
}

impl Mechanism {
    /// The links that hold a node.
    pub fn carriers(&self, node: usize) -> impl Iterator<Item = usize> {
        (0..self.links.len()).filter(move |&link| self.links[link].local(node).is_some())
    }

    /// The count of pin joints, where one between three members counts twice.
    pub fn pins(&self) -> usize {
        let members = |node: usize| {
            let sliders = self
                .sliders
                .iter()
                .filter(|slider| slider.node == node)
                .count();
            self.carriers(node).count()
                + sliders
                + usize::from(matches!(self.nodes[node], Node::Pivot(_)))
        };
        (0..self.nodes.len())
            .map(|node| members(node).saturating_sub(1))
            .sum()
    }

    /// The degrees of freedom by Grübler's count.
    pub fn mobility(&self) -> i64 {
        3 * (self.links.len() + self.sliders.len()) as i64
            - 2 * (self.pins() + self.sliders.len()) as i64
    }

    /// The longest arm of any link.
    pub fn size(&self) -> f64 {
        crate::numeric::peak(
            self.links
                .iter()
                .flat_map(|link| &link.nodes)
                .map(|(_, local)| local.norm()),
        )
    }

    pub fn loads(&self) -> impl Iterator<Item = &Curve> {
        self.forces
            .iter()
            .flat_map(|(_, components)| components)
            .chain(self.torques.iter().map(|(_, torque)| torque))
    }

    /// A state in which only the pivots are in place.
    pub fn blank(&self) -> State {
        let motion = |node: &Node| {
            if let &Node::Pivot(p) = node {
                Motion::still(p)
            } else {
                Motion::default()
            }
        };
        State {
            nodes: self.nodes.iter().map(motion).collect(),
            links: vec![Pose::default(); self.links.len()],
        }
    }
}

impl Link {
    pub fn local(&self, node: usize) -> Option<Vec2> {
        self.nodes
            .iter()
            .find(|(own, _)| *own == node)
            .map(|&(_, local)| local)
    }
}

impl Guide {
    pub fn link(self) -> Option<usize> {
        if let Self::Link(link) = self {
            Some(link)
        } else {
            None
        }
    }
}

impl Motion {
    pub fn still(p: Vec2) -> Self {
        Self {
            p,
            ..Self::default()
        }
    }

    /// The motion of a point at `arm` from this one, on a body that turns.
    pub fn beyond(&self, arm: Vec2, w: f64, e: f64) -> Self {
        Self {
            p: self.p + arm,
            v: self.v + left(arm) * w,
            a: self.a + left(arm) * e - arm * (w * w),
        }
    }
}

impl Pose {
    /// The pose of a body whose point `local` has this motion.
    pub fn about(anchor: &Motion, local: Vec2, axis: Vec2, w: f64, e: f64) -> Self {
        Self {
            origin: anchor.beyond(-turned(local, axis), w, e),
            axis,
            w,
            e,
        }
    }

    pub fn at(&self, local: Vec2) -> Motion {
        self.origin.beyond(turned(local, self.axis), self.w, self.e)
    }

    /// A point's distance to the left of the x axis, with its derivatives.
    pub fn across(&self, point: &Motion) -> [f64; 3] {
        self.measure(point, left(self.axis))
    }

    /// A point's distance along the x axis, with its derivatives.
    pub fn along(&self, point: &Motion) -> [f64; 3] {
        self.measure(point, self.axis)
    }

    fn measure(&self, point: &Motion, unit: Vec2) -> [f64; 3] {
        let (p, v, a, turn) = (
            point.p - self.origin.p,
            point.v - self.origin.v,
            point.a - self.origin.a,
            left(unit),
        );
        let second = unit.dot(&a) + 2.0 * self.w * turn.dot(&v) + self.e * turn.dot(&p)
            - self.w * self.w * unit.dot(&p);
        [unit.dot(&p), unit.dot(&v) + self.w * turn.dot(&p), second]
    }
}

impl State {
    pub fn guide(&self, slider: &Slider) -> Pose {
        match slider.guide {
            Guide::Fixed(pose) => pose,
            Guide::Link(link) => self.links[link],
        }
    }

    /// Adds a multiple of another state, for interpolation.
    pub fn add(&mut self, other: &Self, weight: f64) {
        let add = |own: &mut Motion, other: &Motion| {
            *own = Motion {
                p: own.p + other.p * weight,
                v: own.v + other.v * weight,
                a: own.a + other.a * weight,
            }
        };
        self.nodes
            .iter_mut()
            .zip(&other.nodes)
            .for_each(|(own, other)| add(own, other));
        for (own, other) in self.links.iter_mut().zip(&other.links) {
            add(&mut own.origin, &other.origin);
            (own.axis, own.w, own.e) = (
                own.axis + other.axis * weight,
                own.w + other.w * weight,
                own.e + other.e * weight,
            );
        }
    }
}
