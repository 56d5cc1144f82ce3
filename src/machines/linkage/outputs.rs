//! What each output of a linkage is, and what its curve passes on to its readers.

use super::curves::{Curves, Unbounded};
use super::declaration::{
    LinkOutput, LinkageBlock, LinkageOutput, LinkageQuery, NodeOutput, PivotOutput, SliderOutput,
};
use super::mechanics::body::Order;
use super::mechanics::mechanism::Mechanism;
use super::parts::{NodeBlock, link_index};
use crate::drawing::degrees;
use crate::eval::{Omission, Reading};
use crate::numeric::Curve;
use crate::numeric::plane::Vec2;
use crate::phrase::phrase;

/// An output of the whole, or of the node, link or slider with this index in the mechanism.
#[derive(Clone, Copy)]
pub enum Wanted {
    Own(LinkageOutput),
    Node(usize, NodeOutput),
    Link(usize, LinkOutput),
    Slider(usize, SliderOutput),
}

/// Tells outputs apart in a map.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Own(u8),
    Node(usize, u8),
    Link(usize, u8),
    Slider(usize, u8),
}

impl Wanted {
    pub fn by(machine: LinkageBlock, query: LinkageQuery) -> Self {
        let node = |part: NodeBlock, output| Self::Node(part.index(machine), output);
        match query {
            LinkageQuery::Own(output) => Self::Own(output),
            LinkageQuery::Pivot(pivot, PivotOutput::Reaction) => {
                node(NodeBlock::Pivot(pivot), NodeOutput::Reaction)
            }
            LinkageQuery::Joint(joint, output) => node(NodeBlock::Joint(joint), output),
            LinkageQuery::Point(point, output) => node(NodeBlock::Point(point), output),
            LinkageQuery::Crank(crank, output) => Self::Link(link_index(*crank), output),
            LinkageQuery::Link(link, output) => Self::Link(link_index(link), output),
            LinkageQuery::Slider(slider, output) => Self::Slider(slider.index, output),
        }
    }

    pub fn key(self) -> Key {
        match self {
            Self::Own(output) => Key::Own(output as u8),
            Self::Node(node, output) => Key::Node(node, output as u8),
            Self::Link(link, output) => Key::Link(link, output as u8),
            Self::Slider(slider, output) => Key::Slider(slider, output as u8),
        }
    }

    pub fn compute(self, curves: &Curves) -> Reading {
        match self {
            Self::Own(output) => of_the_whole(curves, output),
            Self::Node(node, output) => of_node(curves, node, output),
            Self::Link(link, output) => of_link(curves, link, output),
            Self::Slider(slider, output) => of_slider(curves, slider, output),
        }
    }

    /// Whether its curve holds only at the speed of this linkage.
    pub fn depends_on_the_speed(self, mechanism: &Mechanism) -> bool {
        match self {
            Self::Own(LinkageOutput::ReducedInertia | LinkageOutput::LoadTorque)
            | Self::Node(_, NodeOutput::X | NodeOutput::Y)
            | Self::Link(_, LinkOutput::Angle)
            | Self::Slider(_, SliderOutput::Position) => false,
            // The crank turns evenly, so its own mass gives a force but takes no torque.
            Self::Own(LinkageOutput::DriveTorque) => mechanism.has_driven_inertia(),
            _ if self.is_magnitude_of_a_force() => {
                mechanism.has_driven_inertia() || mechanism.crank().mass > 0.0
            }
            _ => true,
        }
    }

    /// What its curve leaves out, for a reader that would need it: the load torque has no inertia
    /// forces, and the magnitude of a force has no direction.
    pub fn omission(self, mechanism: &Mechanism) -> Option<Omission> {
        if matches!(self, Self::Own(LinkageOutput::LoadTorque)) && mechanism.has_driven_inertia() {
            return Some(Omission::Inertia);
        }
        self.is_magnitude_of_a_force()
            .then_some(Omission::Direction)
    }

    fn is_magnitude_of_a_force(self) -> bool {
        matches!(
            self,
            Self::Own(LinkageOutput::ShakingForce)
                | Self::Node(_, NodeOutput::Reaction)
                | Self::Slider(_, SliderOutput::Reaction)
        )
    }
}

fn of_the_whole(curves: &Curves, output: LinkageOutput) -> Reading {
    match output {
        LinkageOutput::ReducedInertia => Reading::Curve(curves.reduced_inertia()),
        LinkageOutput::LoadTorque => Reading::Curve(curves.load_torque()),
        LinkageOutput::DriveTorque => Reading::Curve(curves.drive_torque()),
        LinkageOutput::ShakingForce => Reading::Curve(curves.shaking_force()),
        LinkageOutput::MinTransmissionAngle => match curves.min_transmission_angle() {
            Some(angle) => angle.into(),
            None => Reading::Absent("it has no two-link group with a pin in the middle".into()),
        },
    }
}

fn of_node(curves: &Curves, node: usize, output: NodeOutput) -> Reading {
    let component = |order, pick: fn(Vec2) -> f64| {
        Reading::Curve(curves.linear(order, |state| pick(state.nodes[node][order])))
    };
    let x = |order| component(order, |vector| vector.x);
    let y = |order| component(order, |vector| vector.y);
    let magnitude = |order| {
        let curve = curves.linear(order, |state| state.nodes[node][order].norm());
        Reading::Curve(curve.never_negative())
    };

    match output {
        NodeOutput::X => x(Order::Position),
        NodeOutput::Y => y(Order::Position),
        NodeOutput::VelocityX => x(Order::Velocity),
        NodeOutput::VelocityY => y(Order::Velocity),
        NodeOutput::Speed => magnitude(Order::Velocity),
        NodeOutput::AccelerationX => x(Order::Acceleration),
        NodeOutput::AccelerationY => y(Order::Acceleration),
        NodeOutput::Acceleration => magnitude(Order::Acceleration),
        NodeOutput::Reaction => if_bounded(curves.joint_force(|forces| forces.reaction(node))),
    }
}

fn of_link(curves: &Curves, link: usize, output: LinkOutput) -> Reading {
    Reading::Curve(match output {
        LinkOutput::Angle => curves.link_angle(link),
        LinkOutput::AngularSpeed => {
            curves.angular(Order::Velocity, |state| state.links[link].spin.speed)
        }
        LinkOutput::AngularAcceleration => curves.angular(Order::Acceleration, |state| {
            state.links[link].spin.acceleration
        }),
    })
}

fn of_slider(curves: &Curves, index: usize, output: SliderOutput) -> Reading {
    let slider = &curves.kinematics.mechanism.sliders[index];
    let travel = |order| Reading::Curve(curves.linear(order, |state| state.travel(slider)[order]));

    match output {
        SliderOutput::Position => travel(Order::Position),
        SliderOutput::Velocity => travel(Order::Velocity),
        SliderOutput::Acceleration => travel(Order::Acceleration),
        SliderOutput::Reaction => {
            if_bounded(curves.joint_force(|forces| forces.guide_forces[index].abs()))
        }
    }
}

fn if_bounded(force: Result<Curve, Unbounded>) -> Reading {
    match force {
        Ok(curve) => Reading::Curve(curve),
        Err(Unbounded { change_point }) => Reading::Absent(phrase!(
            "with rigid links it grows without bound at the change point at {angle}",
            angle = degrees(change_point)
        )),
    }
}
