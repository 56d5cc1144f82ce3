//! Properties over random mechanisms, for every kind of group.

use proptest::prelude::*;

use super::forces::Equilibrium;
use super::groups::Method;
use super::mechanism::*;
use super::motion::Kinematics;
use crate::numeric::Curve;
use crate::numeric::plane::{Vec2, direction, xy};

fn link(ends: [usize; 2], length: f64, points: &[(usize, Vec2)]) -> Link {
    let nodes = [(ends[0], Vec2::zeros()), (ends[1], xy(length, 0.0))]
        .into_iter()
        .chain(points.iter().copied())
        .collect();
    Link {
        nodes,
        mass: 1.0 + length,
        center: xy(0.4, 0.1) * length,
        inertia: 0.1 * length,
    }
}

/// A crank O–A, and one of five chains on it. Each number of `r` lies within ±1.
fn chain(kind: usize, r: [f64; 6]) -> Mechanism {
    let pivot = |x: f64, y: f64| Node::Pivot(xy(x, y));
    let near = |x: f64, y: f64| Node::Joint(Some(xy(x, y)));
    let fixed = |node, through: Vec2, angle: f64| Slider {
        node,
        guide: Guide::Fixed(Pose {
            origin: Motion::still(through),
            axis: direction(angle),
            w: 0.0,
            e: 0.0,
        }),
        mass: 2.0,
    };
    let along = |node, link| Slider {
        node,
        guide: Guide::Link(link),
        mass: 0.7,
    };
    let (nodes, links, sliders) = match kind {
        // A four-bar, with a slider driven from its coupler.
        0 => (
            vec![
                pivot(4.0 + r[0] / 2.0, r[1]),
                near(3.0, 3.0 * r[2].signum()),
                Node::Point(1),
                near(12.0, 0.0),
            ],
            vec![
                link([1, 3], 4.0 + r[3] / 2.0, &[(4, xy(2.0, r[4]))]),
                link([2, 3], 3.5, &[]),
                link([4, 5], 9.0, &[]),
            ],
            vec![fixed(5, xy(0.0, r[5]), 0.2 * r[0])],
        ),
        // A slotted link, with a second pin that slides on it and on the frame.
        1 => (
            vec![pivot(r[0], -3.0 + r[1]), near(0.0, 3.0), Node::Joint(None)],
            vec![link([2, 3], 6.0, &[])],
            vec![along(1, 1), along(4, 1), fixed(4, xy(0.0, 4.0), 0.1 * r[2])],
        ),
        // A Scotch yoke.
        2 => (
            vec![near(1.0, -2.0), near(1.0, 2.0)],
            vec![link([2, 3], 4.5 + r[0] / 4.0, &[])],
            vec![
                along(1, 1),
                fixed(2, xy(0.0, -2.0), 0.0),
                fixed(3, xy(0.0, 2.0), 0.0),
            ],
        ),
        // A plate on three links, which no pair of links places.
        3 => (
            vec![
                pivot(12.0 + r[0] / 2.0, -8.0),
                pivot(9.0 + r[1] / 2.0, 11.7),
                near(8.0, 0.0),
                near(14.0, 0.0),
                Node::Point(2),
            ],
            vec![
                link([1, 4], 7.0, &[]),
                link([4, 5], 6.0, &[(6, xy(2.0 + r[2] / 2.0, 4.0))]),
                link([2, 5], 8.2, &[]),
                link([3, 6], 7.8, &[]),
            ],
            vec![],
        ),
        // A link that slides through a swivel on the frame, with a slider on its own axis.
        _ => (
            vec![
                pivot(3.0 + r[0], r[1]),
                near(7.0, 0.0),
                pivot(6.0, 5.0),
                near(12.0, 0.0),
            ],
            vec![link([1, 3], 6.0, &[]), link([4, 5], 9.0 + r[2] / 2.0, &[])],
            vec![along(2, 1), along(5, 1)],
        ),
    };
    let nodes: Vec<Node> = [pivot(0.0, 0.0), Node::Joint(None)]
        .into_iter()
        .chain(nodes)
        .collect();
    let constant = |value: f64| Curve::constant(value, std::f64::consts::TAU);
    Mechanism {
        forces: (1..nodes.len())
            .map(|node| (node, [constant(30.0 * r[3]), constant(20.0 * r[4])]))
            .collect(),
        nodes,
        links: [link([0, 1], 0.8 + 0.2 * r[5], &[])]
            .into_iter()
            .chain(links)
            .collect(),
        sliders,
        torques: vec![(1, constant(15.0 * r[5]))],
        gravity: xy(0.0, -9.81),
        omega: 3.0,
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn loops_close_rates_are_derivatives_and_both_drive_torques_agree(kind in 0..5usize, r in proptest::array::uniform6(-1.0..1.0f64), angle in 0.0..6.2f64) {
        let kinematics = Kinematics::new(chain(kind, r)).unwrap();
        let (mechanism, state) = (&kinematics.mechanism, kinematics.state(angle));
        prop_assert_eq!(mechanism.mobility(), 1);
        prop_assert_eq!(kinematics.groups.iter().any(|group| matches!(group.method, Method::Newton(_))), kind == 2 || kind == 3);
        for (link, pose) in mechanism.links.iter().zip(&state.links) {
            prop_assert!((pose.axis.norm() - 1.0).abs() < 1e-12);
            for &(node, local) in &link.nodes {
                prop_assert!((pose.at(local).p - state.nodes[node].p).norm() < 1e-11);
            }
        }
        for slider in &mechanism.sliders {
            prop_assert!(state.guide(slider).across(&state.nodes[slider.node]).iter().all(|gap| gap.abs() < 1e-10));
        }
        let (before, after) = (kinematics.state(angle - 1e-5), kinematics.state(angle + 1e-5));
        for ((before, after), now) in before.nodes.iter().zip(&after.nodes).zip(&state.nodes) {
            prop_assert!(((after.p - before.p) / 2e-5 - now.v).norm() < 1e-6);
            prop_assert!(((after.v - before.v) / 2e-5 - now.a).norm() < 1e-6);
        }
        let mut forces = Equilibrium::new(mechanism, &kinematics.groups);
        forces.solve(angle, &state);
        prop_assert!((forces.drive_torque - mechanism.reduced(angle, &state).drive_torque).abs() < 1e-8);
    }
}
