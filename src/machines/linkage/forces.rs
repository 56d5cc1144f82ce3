//! The mechanism reduced to its crank, and the forces in its joints.

use super::dyad::{Arm, Dyad};
use super::groups::{Group, Method};
use super::mechanism::{Mechanism, Motion, Node, State};
use super::newton::Closure;
use crate::numeric::plane::{Vec2, cross, left, solve_pair, xy};

/// By kinetic energy and virtual power.
#[derive(Default)]
pub struct Reduced {
    pub inertia: f64,
    pub load_torque: f64,
    pub drive_torque: f64,
    pub shaking_force: Vec2,
}

impl Mechanism {
    pub fn reduced(&self, angle: f64, state: &State) -> Reduced {
        let mut sum = Reduced::default();
        let mut add_mass = |mass: f64, center: Motion| {
            sum.inertia += mass * center.v.norm_squared();
            sum.drive_torque += mass * center.v.dot(&center.a);
            sum.load_torque += mass * self.gravity.dot(&center.v);
            sum.shaking_force -= center.a * mass;
        };
        self.links
            .iter()
            .zip(&state.links)
            .for_each(|(link, pose)| add_mass(link.mass, pose.at(link.center)));
        self.sliders
            .iter()
            .for_each(|slider| add_mass(slider.mass, state.nodes[slider.node]));
        for (link, pose) in self.links.iter().zip(&state.links) {
            sum.inertia += link.inertia * pose.w * pose.w;
            sum.drive_torque += link.inertia * pose.w * pose.e;
        }
        sum.load_torque += self
            .forces
            .iter()
            .map(|(node, [x, y])| xy(x.at(angle), y.at(angle)).dot(&state.nodes[*node].v))
            .sum::<f64>();
        sum.load_torque += self
            .torques
            .iter()
            .map(|(link, torque)| torque.at(angle) * state.links[*link].w)
            .sum::<f64>();
        let square = self.omega * self.omega;
        Reduced {
            drive_torque: square * sum.drive_torque - sum.load_torque,
            shaking_force: sum.shaking_force * square,
            ..sum
        }
    }
}

/// The joint forces at one crank angle. Its buffers serve for the next angle too.
pub struct Equilibrium<'a> {
    mechanism: &'a Mechanism,
    groups: &'a [Group],
    /// On each link so far: the force, and its moment about the frame's origin.
    loads: Vec<(Vec2, f64)>,
    /// On each pin so far.
    pins: Vec<Vec2>,
    /// For each pin, the largest square of its force on a link, and the sum of those forces.
    records: Vec<(f64, Vec2)>,
    /// The force of each guide on its slider, to the left.
    pub normals: Vec<f64>,
    pub drive_torque: f64,
}

impl<'a> Equilibrium<'a> {
    pub fn new(mechanism: &'a Mechanism, groups: &'a [Group]) -> Self {
        let Mechanism {
            nodes,
            links,
            sliders,
            ..
        } = mechanism;
        let (loads, pins, records) = (
            vec![Default::default(); links.len()],
            vec![Vec2::zeros(); nodes.len()],
            vec![Default::default(); nodes.len()],
        );
        Self {
            mechanism,
            groups,
            loads,
            pins,
            records,
            normals: vec![0.0; sliders.len()],
            drive_torque: 0.0,
        }
    }

    /// The largest force between a pin and one of its members. The frame or a slider takes what the links do not.
    pub fn reaction(&self, node: usize) -> f64 {
        let (mut square, sum) = self.records[node];
        let sliders = || {
            self.mechanism
                .sliders
                .iter()
                .zip(&self.normals)
                .filter(|(slider, _)| slider.node == node)
        };
        match (self.mechanism.nodes[node], sliders().count()) {
            (Node::Pivot(_), _) => square = square.max(self.pins[node].norm_squared()),
            (_, 0) => {}
            (_, 1) => square = square.max(sum.norm_squared()),
            _ => square = sliders().fold(square, |square, (_, normal)| square.max(normal * normal)),
        }
        square.sqrt()
    }

    pub fn solve(&mut self, angle: f64, state: &State) {
        let mechanism = self.mechanism;
        let square = mechanism.omega * mechanism.omega;
        self.pins.fill(Vec2::zeros());
        self.records.fill(Default::default());
        for ((load, link), pose) in self
            .loads
            .iter_mut()
            .zip(&mechanism.links)
            .zip(&state.links)
        {
            let center = pose.at(link.center);
            let force = (mechanism.gravity - center.a * square) * link.mass;
            *load = (
                force,
                cross(center.p, force) - link.inertia * pose.e * square,
            );
        }
        for slider in &mechanism.sliders {
            self.pins[slider.node] +=
                (mechanism.gravity - state.nodes[slider.node].a * square) * slider.mass;
        }
        for (node, [x, y]) in &mechanism.forces {
            match mechanism.nodes[*node] {
                Node::Point(link) => {
                    self.push(link, state.nodes[*node].p, xy(x.at(angle), y.at(angle)))
                }
                _ => self.pins[*node] += xy(x.at(angle), y.at(angle)),
            }
        }
        mechanism
            .torques
            .iter()
            .for_each(|(link, torque)| self.loads[*link].1 += torque.at(angle));
        self.groups
            .iter()
            .rev()
            .for_each(|group| self.balance(group, state));
    }

    fn push(&mut self, link: usize, at: Vec2, force: Vec2) {
        self.loads[link] = (
            self.loads[link].0 + force,
            self.loads[link].1 + cross(at, force),
        );
    }

    fn record(&mut self, node: usize, force: Vec2) {
        self.records[node] = (
            self.records[node].0.max(force.norm_squared()),
            self.records[node].1 + force,
        );
    }

    /// The moment on a link about a node.
    fn moment(&self, link: usize, node: usize, state: &State) -> f64 {
        self.loads[link].1 - cross(state.nodes[node].p, self.loads[link].0)
    }

    /// A pin presses on a link, and is pressed back.
    fn connect(&mut self, node: usize, link: usize, force: Vec2, state: &State) {
        self.push(link, state.nodes[node].p, force);
        self.pins[node] -= force;
        self.record(node, force);
    }

    /// A guide presses on its slider's pin, and is pressed back.
    fn guide(&mut self, index: usize, normal: f64, state: &State) {
        let slider = &self.mechanism.sliders[index];
        let force = left(state.guide(slider).axis) * normal;
        self.normals[index] = normal;
        self.pins[slider.node] += force;
        slider
            .guide
            .link()
            .into_iter()
            .for_each(|link| self.push(link, state.nodes[slider.node].p, -force));
    }

    /// Hands what has gathered on the group's own pins to the links that carry them.
    fn gather(&mut self, group: &Group, state: &State) {
        for &(node, link, _) in &group.places {
            self.push(link, state.nodes[node].p, self.pins[node]);
        }
    }

    fn balance(&mut self, group: &Group, state: &State) {
        let mechanism = self.mechanism;
        self.gather(group, state);
        // A force that arises on one of the group's own pins goes to that pin's link at once.
        let pass_on = |this: &mut Self, node: usize, force: Vec2| {
            if let Some(&(_, link, _)) = group.places.iter().find(|place| place.0 == node) {
                this.push(link, state.nodes[node].p, force);
            }
        };
        let hang = |this: &mut Self, Arm { link, anchor, .. }: Arm| {
            this.connect(anchor, link, -this.loads[link].0, state)
        };
        let normal = |slider: usize| left(state.guide(&mechanism.sliders[slider]).axis);
        match &group.method {
            Method::Crank => {
                let pivot = mechanism.links[0].nodes[0].0;
                self.drive_torque = -self.moment(0, pivot, state);
                self.connect(pivot, 0, -self.loads[0].0, state);
            }
            &Method::Dyad(Dyad::Pinned([a, b], middle)) => {
                let force = solve_pair([
                    (left(a.arm(state)), self.moment(a.link, a.anchor, state)),
                    (left(b.arm(state)), -self.moment(b.link, b.anchor, state)),
                ]);
                self.connect(middle, b.link, force, state);
                pass_on(self, middle, -force);
                [a, b].into_iter().for_each(|arm| hang(self, arm));
            }
            &Method::Dyad(Dyad::Sliding(arm, slider)) => {
                let force = -self.moment(arm.link, arm.anchor, state)
                    / cross(arm.arm(state), normal(slider));
                self.guide(slider, force, state);
                pass_on(self, mechanism.sliders[slider].node, normal(slider) * force);
                hang(self, arm);
            }
            &Method::Dyad(Dyad::Slotted(arm, slider)) => {
                let lever =
                    state.nodes[mechanism.sliders[slider].node].p - state.nodes[arm.anchor].p;
                self.guide(
                    slider,
                    self.moment(arm.link, arm.anchor, state) / cross(lever, normal(slider)),
                    state,
                );
                hang(self, arm);
            }
            &Method::Dyad(Dyad::Crossed([first, second])) => {
                let load = self.pins[mechanism.sliders[first].node];
                for (own, other) in [(first, second), (second, first)] {
                    self.guide(
                        own,
                        -cross(load, normal(other)) / cross(normal(own), normal(other)),
                        state,
                    );
                }
            }
            Method::Newton(loops) => {
                let forces = loops.forces(mechanism, state, |link| self.loads[link]);
                for (row, closure) in loops.closures.iter().enumerate() {
                    match *closure {
                        Closure::Pin([end, _], unit) if unit.x == 1.0 => {
                            end.on.into_iter().for_each(|(link, _)| {
                                self.connect(
                                    end.node,
                                    link,
                                    xy(forces[row], forces[row + 1]),
                                    state,
                                )
                            });
                        }
                        Closure::Pin(..) => {}
                        Closure::Guide(_, slider) => self.guide(slider, forces[row], state),
                    }
                }
            }
        }
        for &(node, ..) in &group.places {
            self.record(node, self.pins[node]);
        }
    }
}
