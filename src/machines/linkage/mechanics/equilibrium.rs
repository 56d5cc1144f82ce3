//! The forces in the joints, from the equilibrium of each group with its inertia forces.

use super::body::{Load, Motion};
use super::dyad::{Arm, Dyad};
use super::groups::{Group, Method};
use super::kinematics::Kinematics;
use super::mechanism::{Mechanism, Node, Seat, State};
use super::newton::{Component, Constraint, Loops};
use crate::numeric::plane::{Vec2, cross, left, solve_pair, xy};

/// The joint forces at one crank angle. Its buffers serve for the next angle too.
pub struct Equilibrium<'a> {
    mechanism: &'a Mechanism,
    groups: &'a [Group],
    /// What acts on each link so far.
    link_loads: Vec<Load>,
    /// What acts on each pin so far.
    pin_loads: Vec<Vec2>,
    pin_forces: Vec<PinForces>,
    /// The force of each guide on its slider, to the left.
    pub guide_forces: Vec<f64>,
    pub drive_torque: f64,
}

/// The forces of one pin on its links.
#[derive(Clone, Copy, Default)]
struct PinForces {
    largest_square: f64,
    sum: Vec2,
}

impl PinForces {
    fn record(&mut self, force: Vec2) {
        self.largest_square = self.largest_square.max(force.norm_squared());
        self.sum += force;
    }
}

impl<'a> Equilibrium<'a> {
    pub fn new(kinematics: &'a Kinematics) -> Self {
        let mechanism = &kinematics.mechanism;
        Self {
            mechanism,
            groups: &kinematics.groups,
            link_loads: vec![Load::default(); mechanism.links.len()],
            pin_loads: vec![Vec2::zeros(); mechanism.nodes.len()],
            pin_forces: vec![PinForces::default(); mechanism.nodes.len()],
            guide_forces: vec![0.0; mechanism.sliders.len()],
            drive_torque: 0.0,
        }
    }

    pub fn solve(&mut self, angle: f64, state: &State) {
        self.pin_loads.fill(Vec2::zeros());
        self.pin_forces.fill(PinForces::default());
        self.apply_masses(state);
        self.apply_loads(angle, state);

        // Each group passes its forces on to those that carry it.
        for group in self.groups.iter().rev() {
            self.balance(group, state);
        }
    }

    /// The largest force between a pin and one of its members.
    pub fn reaction(&self, node: usize) -> f64 {
        let on_links = self.pin_forces[node];
        let mut largest_square = on_links.largest_square;
        let mut consider = |square: f64| largest_square = largest_square.max(square);

        // The frame or a slider takes what the links do not.
        let sliders = || self.mechanism.sliders_at(node);
        if self.mechanism.nodes[node].is_pivot() {
            consider(self.pin_loads[node].norm_squared());
        } else if sliders().count() == 1 {
            consider(on_links.sum.norm_squared());
        } else {
            for slider in sliders() {
                consider(self.guide_forces[slider] * self.guide_forces[slider]);
            }
        }
        largest_square.sqrt()
    }

    /// Starts the loads with the weights and the inertia forces.
    fn apply_masses(&mut self, state: &State) {
        let mechanism = self.mechanism;
        let speed_squared = mechanism.speed * mechanism.speed;
        let force_on = |mass: f64, center: &Motion| {
            (mechanism.gravity - center.acceleration * speed_squared) * mass
        };

        for (index, (link, pose)) in mechanism.links.iter().zip(&state.links).enumerate() {
            let center = pose.at(link.center);
            let force = force_on(link.mass, &center);
            let inertia_torque = link.inertia * pose.spin.acceleration * speed_squared;
            let moment = cross(center.position, force) - inertia_torque;
            self.link_loads[index] = Load { force, moment };
        }
        for slider in &mechanism.sliders {
            self.pin_loads[slider.node] += force_on(slider.mass, &state.nodes[slider.node]);
        }
    }

    /// Adds the forces and torques from outside.
    fn apply_loads(&mut self, angle: f64, state: &State) {
        for force in &self.mechanism.forces {
            let node = force.node;
            match self.mechanism.nodes[node] {
                Node::Point { link } => self.push(link, node, force.at(angle), state),
                Node::Pivot { .. } | Node::Joint { .. } => self.pin_loads[node] += force.at(angle),
            }
        }
        for torque in &self.mechanism.torques {
            self.link_loads[torque.link].moment += torque.value.at(angle);
        }
    }

    /// Finds the forces that hold one group, once the later groups have put theirs on it.
    fn balance(&mut self, group: &Group, state: &State) {
        // What has gathered on the group's own pins goes to the links that carry them.
        for seat in &group.seats {
            self.push(seat.link, seat.node, self.pin_loads[seat.node], state);
        }

        match group.method {
            Method::Crank => self.balance_crank(state),
            Method::Dyad(Dyad::Pinned { arms, middle }) => {
                self.balance_pinned(group, arms, middle, state);
            }
            Method::Dyad(Dyad::Sliding { arm, slider }) => {
                self.balance_sliding(group, arm, slider, state);
            }
            Method::Dyad(Dyad::Slotted { anchor, slider }) => {
                self.balance_slotted(anchor, slider, state);
            }
            Method::Dyad(Dyad::Crossed { sliders }) => self.balance_crossed(sliders, state),
            Method::Newton(ref loops) => self.balance_loops(loops, state),
        }

        for seat in &group.seats {
            self.pin_forces[seat.node].record(self.pin_loads[seat.node]);
        }
    }

    fn balance_crank(&mut self, state: &State) {
        let pivot = self.mechanism.crank_pivot();
        self.drive_torque = -self.moment_about(pivot, state);
        self.hang(pivot, state);
    }

    /// The force in the middle joint cancels the moment of each link about its anchor.
    fn balance_pinned(&mut self, group: &Group, arms: [Arm; 2], middle: usize, state: &State) {
        let [first, second] = arms;
        let first_moment = self.moment_about(first.anchor, state);
        let second_moment = self.moment_about(second.anchor, state);
        let force = solve_pair([
            (left(first.reach(state)), first_moment),
            (left(second.reach(state)), -second_moment),
        ]);

        self.press_link(second.anchor.link, middle, force, state);
        self.pass_on(group, middle, -force, state);
        self.hang(first.anchor, state);
        self.hang(second.anchor, state);
    }

    /// The guide cancels the moment of the link about its anchor.
    fn balance_sliding(&mut self, group: &Group, arm: Arm, slider: usize, state: &State) {
        let pin = self.mechanism.sliders[slider].node;
        let normal = self.normal(slider, state);
        let force = -self.moment_about(arm.anchor, state) / cross(arm.reach(state), normal);

        self.press_slider(slider, force, state);
        self.pass_on(group, pin, normal * force, state);
        self.hang(arm.anchor, state);
    }

    /// The slider cancels the moment of the slotted link about its anchor.
    fn balance_slotted(&mut self, anchor: Seat, slider: usize, state: &State) {
        let pin = self.mechanism.sliders[slider].node;
        let lever = state.position(pin) - state.position(anchor.node);
        let force = self.moment_about(anchor, state) / cross(lever, self.normal(slider, state));

        self.press_slider(slider, force, state);
        self.hang(anchor, state);
    }

    /// The two guides share the load on the pin.
    fn balance_crossed(&mut self, [first, second]: [usize; 2], state: &State) {
        let load = self.pin_loads[self.mechanism.sliders[first].node];
        for (own, other) in [(first, second), (second, first)] {
            let own_normal = self.normal(own, state);
            let other_normal = self.normal(other, state);
            let force = -cross(load, other_normal) / cross(own_normal, other_normal);
            self.press_slider(own, force, state);
        }
    }

    fn balance_loops(&mut self, loops: &Loops, state: &State) {
        let forces = loops.forces(self.mechanism, state, &self.link_loads);
        for (row, constraint) in loops.constraints.iter().enumerate() {
            match *constraint {
                // A pin's force is read whole at its row for x, which that for y follows.
                Constraint::Pin {
                    component: Component::Y,
                    ..
                } => {}
                Constraint::Pin { seat, .. } => {
                    let force = xy(forces[row], forces[row + 1]);
                    self.press_link(seat.link, seat.node, force, state);
                }
                Constraint::Guide { slider, .. } => self.press_slider(slider, forces[row], state),
            }
        }
    }

    /// The moment on a link about one of its nodes.
    fn moment_about(&self, seat: Seat, state: &State) -> f64 {
        self.link_loads[seat.link].moment_about(state.position(seat.node))
    }

    /// The unit vector to the left of a slider's guide.
    fn normal(&self, slider: usize, state: &State) -> Vec2 {
        left(state.guide(&self.mechanism.sliders[slider]).axis)
    }

    /// A force acts on a link at a node.
    fn push(&mut self, link: usize, node: usize, force: Vec2, state: &State) {
        self.link_loads[link].add(force, state.position(node));
    }

    /// A force that arises on one of the group's own pins goes to that pin's link at once.
    fn pass_on(&mut self, group: &Group, node: usize, force: Vec2, state: &State) {
        if let Some(seat) = group.seats.iter().find(|seat| seat.node == node) {
            self.push(seat.link, node, force, state);
        }
    }

    /// A pin presses on a link, and is pressed back.
    fn press_link(&mut self, link: usize, node: usize, force: Vec2, state: &State) {
        self.push(link, node, force, state);
        self.pin_loads[node] -= force;
        self.pin_forces[node].record(force);
    }

    /// A guide presses on its slider's pin, and is pressed back.
    fn press_slider(&mut self, index: usize, guide_force: f64, state: &State) {
        let slider = &self.mechanism.sliders[index];
        let force = self.normal(index, state) * guide_force;
        self.guide_forces[index] = guide_force;
        self.pin_loads[slider.node] += force;
        if let Some(link) = slider.guide.link() {
            self.push(link, slider.node, -force, state);
        }
    }

    /// The pin on which a link hangs takes all the force that is left on it.
    fn hang(&mut self, anchor: Seat, state: &State) {
        let force = -self.link_loads[anchor.link].force;
        self.press_link(anchor.link, anchor.node, force, state);
    }
}
