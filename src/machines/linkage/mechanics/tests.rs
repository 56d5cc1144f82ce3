//! Properties over random mechanisms, for every kind of group.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::body::Pose;
use super::equilibrium::Equilibrium;
use super::follow::follow;
use super::groups::{Method, split};
use super::kinematics::Kinematics;
use super::mechanism::*;
use super::reduction::reduce;
use crate::numeric::Curve;
use crate::numeric::plane::{Vec2, xy};

/// Each number lies within ±1.
type Random = [f64; 6];

const CRANK_PIN: usize = 1;

/// What the crank drives.
#[derive(Debug, Clone, Copy)]
enum Chain {
    /// A four-bar, with a slider driven from its coupler.
    FourBar,
    /// A slotted link, with a second pin that slides on it and on the frame.
    SlottedLink,
    ScotchYoke,
    /// A plate on three links, which no pair of links places.
    Triad,
    /// A link that slides through a swivel on the frame, with a slider on its own axis.
    Swivel,
}

const CHAINS: &[Chain] = &[
    Chain::FourBar,
    Chain::SlottedLink,
    Chain::ScotchYoke,
    Chain::Triad,
    Chain::Swivel,
];

/// Each of these adds a part, and returns its index if it has a use.
impl Mechanism {
    fn node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn pivot(&mut self, x: f64, y: f64) -> usize {
        self.node(Node::Pivot { at: xy(x, y) })
    }

    fn joint(&mut self, x: f64, y: f64) -> usize {
        let near = Some(xy(x, y));
        self.node(Node::Joint { near })
    }

    fn point(&mut self, link: usize, local: Vec2) -> usize {
        let node = self.node(Node::Point { link });
        self.links[link].seats.push(Seat { link, node, local });
        node
    }

    fn link(&mut self, from: usize, to: usize, length: f64) -> usize {
        let link = self.links.len();
        let seat = |node, local| Seat { link, node, local };
        self.links.push(Link {
            seats: vec![seat(from, Vec2::zeros()), seat(to, xy(length, 0.0))],
            mass: 1.0 + length,
            center: xy(0.4, 0.1) * length,
            inertia: 0.1 * length,
        });
        link
    }

    fn slider_on_the_frame(&mut self, node: usize, through: Vec2, angle: f64) {
        self.sliders.push(Slider {
            node,
            guide: Guide::Fixed(Pose::fixed(through, angle)),
            mass: 2.0,
        });
    }

    fn slider_along(&mut self, node: usize, link: usize) {
        self.sliders.push(Slider {
            node,
            guide: Guide::Link(link),
            mass: 0.7,
        });
    }
}

fn add_chain(mechanism: &mut Mechanism, chain: Chain, random: Random) {
    match chain {
        Chain::FourBar => {
            let pivot = mechanism.pivot(4.0 + random[0] / 2.0, random[1]);
            let middle = mechanism.joint(3.0, 3.0 * random[2].signum());
            let coupler = mechanism.link(CRANK_PIN, middle, 4.0 + random[3] / 2.0);
            mechanism.link(pivot, middle, 3.5);

            let point = mechanism.point(coupler, xy(2.0, random[4]));
            let end = mechanism.joint(12.0, 0.0);
            mechanism.link(point, end, 9.0);
            mechanism.slider_on_the_frame(end, xy(0.0, random[5]), 0.2 * random[0]);
        }
        Chain::SlottedLink => {
            let pivot = mechanism.pivot(random[0], -3.0 + random[1]);
            let tip = mechanism.joint(0.0, 3.0);
            let slotted = mechanism.link(pivot, tip, 6.0);
            mechanism.slider_along(CRANK_PIN, slotted);

            let ram = mechanism.node(Node::Joint { near: None });
            mechanism.slider_along(ram, slotted);
            mechanism.slider_on_the_frame(ram, xy(0.0, 4.0), 0.1 * random[2]);
        }
        Chain::ScotchYoke => {
            let bottom = mechanism.joint(1.0, -2.0);
            let top = mechanism.joint(1.0, 2.0);
            let yoke = mechanism.link(bottom, top, 4.5 + random[0] / 4.0);
            mechanism.slider_along(CRANK_PIN, yoke);
            mechanism.slider_on_the_frame(bottom, xy(0.0, -2.0), 0.0);
            mechanism.slider_on_the_frame(top, xy(0.0, 2.0), 0.0);
        }
        Chain::Triad => {
            let lower_pivot = mechanism.pivot(12.0 + random[0] / 2.0, -8.0);
            let upper_pivot = mechanism.pivot(9.0 + random[1] / 2.0, 11.7);
            let left = mechanism.joint(8.0, 0.0);
            let right = mechanism.joint(14.0, 0.0);
            mechanism.link(CRANK_PIN, left, 7.0);

            let plate = mechanism.link(left, right, 6.0);
            let top = mechanism.point(plate, xy(2.0 + random[2] / 2.0, 4.0));
            mechanism.link(lower_pivot, right, 8.2);
            mechanism.link(upper_pivot, top, 7.8);
        }
        Chain::Swivel => {
            let swivel = mechanism.pivot(3.0 + random[0], random[1]);
            let tip = mechanism.joint(7.0, 0.0);
            let rod = mechanism.link(CRANK_PIN, tip, 6.0);
            mechanism.slider_along(swivel, rod);

            let pivot = mechanism.pivot(6.0, 5.0);
            let end = mechanism.joint(12.0, 0.0);
            mechanism.link(pivot, end, 9.0 + random[2] / 2.0);
            mechanism.slider_along(end, rod);
        }
    }
}

/// A crank with a chain on it, a force on each node past the first, and a torque.
fn kinematics(chain: Chain, random: Random) -> Kinematics {
    let mut mechanism = Mechanism {
        nodes: Vec::new(),
        links: Vec::new(),
        sliders: Vec::new(),
        forces: Vec::new(),
        torques: Vec::new(),
        gravity: xy(0.0, -9.81),
        speed: 3.0,
    };
    let shaft = mechanism.pivot(0.0, 0.0);
    let crank_pin = mechanism.node(Node::Joint { near: None });
    mechanism.link(shaft, crank_pin, 0.8 + 0.2 * random[5]);
    add_chain(&mut mechanism, chain, random);

    for node in CRANK_PIN..mechanism.nodes.len() {
        mechanism.forces.push(Force {
            node,
            x: Curve::constant(30.0 * random[3], TAU),
            y: Curve::constant(20.0 * random[4], TAU),
        });
    }
    mechanism.torques.push(Torque {
        link: CRANK + 1,
        value: Curve::constant(15.0 * random[5], TAU),
    });

    let groups = split(&mechanism).unwrap();
    follow(mechanism, groups).unwrap()
}

fn assert_loops_close(mechanism: &Mechanism, state: &State) {
    for pose in &state.links {
        assert!((pose.axis.norm() - 1.0).abs() < 1e-12);
    }
    for &seat in mechanism.links.iter().flat_map(|link| &link.seats) {
        assert!((state.seat(seat).position - state.position(seat.node)).norm() < 1e-11);
    }
    for slider in &mechanism.sliders {
        let gap = state.guide(slider).across(&state.nodes[slider.node]);
        for part in [gap.position, gap.velocity, gap.acceleration] {
            assert!(part.abs() < 1e-10);
        }
    }
}

fn assert_rates_are_derivatives(kinematics: &Kinematics, angle: f64) {
    let step = 1e-5;
    let states = [angle - step, angle, angle + step].map(|angle| kinematics.state(angle));
    for node in 0..kinematics.mechanism.nodes.len() {
        let [before, now, after] = states.each_ref().map(|state| state.nodes[node]);
        let velocity = (after.position - before.position) / (2.0 * step);
        let acceleration = (after.velocity - before.velocity) / (2.0 * step);
        assert!((velocity - now.velocity).norm() < 1e-6);
        assert!((acceleration - now.acceleration).norm() < 1e-6);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn loops_close_rates_are_derivatives_and_both_drive_torques_agree(
        chain in proptest::sample::select(CHAINS),
        random in proptest::array::uniform6(-1.0..1.0f64),
        angle in 0.0..6.2f64,
    ) {
        let kinematics = kinematics(chain, random);
        let mechanism = &kinematics.mechanism;
        prop_assert_eq!(mechanism.mobility(), 1);

        let mut methods = kinematics.groups.iter().map(|group| &group.method);
        let needs_newton = methods.any(|method| matches!(method, Method::Newton(_)));
        prop_assert_eq!(needs_newton, matches!(chain, Chain::ScotchYoke | Chain::Triad));

        let state = kinematics.state(angle);
        assert_loops_close(mechanism, &state);
        assert_rates_are_derivatives(&kinematics, angle);

        let mut equilibrium = Equilibrium::new(&kinematics);
        equilibrium.solve(angle, &state);
        let by_virtual_power = reduce(mechanism, angle, &state).drive_torque;
        prop_assert!((equilibrium.drive_torque - by_virtual_power).abs() < 1e-8);
    }
}
