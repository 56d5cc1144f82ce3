//! The mechanism reduced to its crank, by kinetic energy and virtual power.

use super::mechanism::{Force, Mechanism, State, Torque};
use crate::numeric::plane::Vec2;

/// At one crank angle.
pub struct Reduced {
    pub inertia: f64,
    pub load_torque: f64,
    pub drive_torque: f64,
    pub shaking_force: Vec2,
}

pub fn reduce(mechanism: &Mechanism, angle: f64, state: &State) -> Reduced {
    // The torque and the force of inertia are those at unit speed.
    let mut inertia = 0.0;
    let mut inertia_torque = 0.0;
    let mut inertia_force = Vec2::zeros();
    let mut load_torque = 0.0;

    // The masses move with their centres.
    let links = mechanism.links.iter().zip(&state.links);
    let link_masses = links
        .clone()
        .map(|(link, pose)| (link.mass, pose.at(link.center)));
    let sliders = mechanism.sliders.iter();
    let slider_masses = sliders.map(|slider| (slider.mass, state.nodes[slider.node]));
    for (mass, center) in link_masses.chain(slider_masses) {
        inertia += mass * center.velocity.norm_squared();
        inertia_torque += mass * center.velocity.dot(&center.acceleration);
        inertia_force -= center.acceleration * mass;
        load_torque += mass * mechanism.gravity.dot(&center.velocity);
    }

    // The links also turn about them.
    for (link, pose) in links {
        inertia += link.inertia * pose.spin.speed * pose.spin.speed;
        inertia_torque += link.inertia * pose.spin.speed * pose.spin.acceleration;
    }

    // The work of a load in a radian of the crank is its torque there.
    let of_force = |force: &Force| force.at(angle).dot(&state.nodes[force.node].velocity);
    let of_torque = |torque: &Torque| torque.value.at(angle) * state.links[torque.link].spin.speed;
    load_torque += mechanism.forces.iter().map(of_force).sum::<f64>();
    load_torque += mechanism.torques.iter().map(of_torque).sum::<f64>();

    let speed_squared = mechanism.speed * mechanism.speed;
    Reduced {
        inertia,
        load_torque,
        drive_torque: speed_squared * inertia_torque - load_torque,
        shaking_force: inertia_force * speed_squared,
    }
}
