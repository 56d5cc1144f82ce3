//! From a `linkage` block to a mechanism.

use super::declaration::{
    ForceBlock, LinkBlock, LinkageBlock, PivotBlock, SliderBlock, TorqueBlock,
};
use super::mechanics::body::Pose;
use super::mechanics::mechanism::{
    CRANK, Force, Guide, Link, Mechanism, Node, Seat, Slider, Torque,
};
use super::parts::{NodeBlock, Parts, link_index};
use crate::diagnostic::{Diagnostic, Failure, Fallible, both, gather};
use crate::eval::kind::{FieldType, Input, View};
use crate::numeric::plane::{Vec2, xy};
use crate::phrase::phrase;

pub fn mechanism(parts: &Parts) -> Fallible<Mechanism> {
    let machine = parts.machine;
    check_one_crank(machine)?;

    let nodes = gather(parts.nodes.iter().map(|&part| node(machine, part)))?;

    let links = gather((0..parts.links.len()).map(|index| link(parts, index, &nodes)));
    let sliders = gather(machine.sliders().map(|part| slider(machine, part)));
    let (links, sliders) = both(links, sliders)?;

    let forces = gather(machine.forces().map(|part| force(machine, part)));
    let torques = gather(machine.torques().map(|part| torque(machine, part)));
    let (forces, torques) = both(forces, torques)?;

    let mechanism = Mechanism {
        nodes,
        links,
        sliders,
        forces,
        torques,
        gravity: machine.gravity().unwrap_or_default(),
        speed: machine.speed(),
    };
    check_connections(parts, &mechanism)?;
    Ok(mechanism)
}

fn check_one_crank(machine: LinkageBlock) -> Fallible<()> {
    let mut cranks = machine.cranks();
    if cranks.next().is_none() {
        let message = phrase!("`{name}` needs a crank", name = machine.name);
        let hint = "write its driving link as `crank NAME { … }`";
        return Err(Diagnostic::error(machine.span, message).hint(hint).into());
    }
    if let Some(second) = cranks.next() {
        let error = Diagnostic::error(second.span, "a linkage has only one crank");
        let hint = phrase!("write `link {name}`", name = second.name);
        return Err(error.hint(hint).into());
    }
    Ok(())
}

/// The node that a field names.
fn named_node(machine: LinkageBlock, input: Input) -> Fallible<usize> {
    let part = input.part_of(machine.block)?;
    let index = part.and_then(NodeBlock::of).map(|node| node.index(machine));
    index.ok_or_else(Failure::upstream)
}

/// The link that a field names.
fn named_link(machine: LinkageBlock, input: Input) -> Fallible<usize> {
    let part = input.part_of(machine.block)?;
    let index = part.and_then(LinkBlock::of).map(link_index);
    index.ok_or_else(Failure::upstream)
}

fn node(machine: LinkageBlock, part: NodeBlock) -> Fallible<Node> {
    Ok(match part {
        NodeBlock::Pivot(pivot) => Node::Pivot { at: pivot.at() },
        NodeBlock::Joint(joint) => Node::Joint { near: joint.near() },
        NodeBlock::Point(point) => Node::Point {
            link: named_link(machine, point.on)?,
        },
    })
}

fn link(parts: &Parts, link: usize, nodes: &[Node]) -> Fallible<Link> {
    let part = parts.links[link];
    let [from, to] = ends(parts, link, nodes)?;

    let end = xy(part.length(), 0.0);
    let seat = |node: usize, local: Vec2| Seat { link, node, local };
    let mut seats = vec![seat(from, Vec2::zeros()), seat(to, end)];
    for (node, node_part) in parts.nodes.iter().enumerate() {
        if let NodeBlock::Point(point) = node_part
            && nodes[node] == (Node::Point { link })
        {
            seats.push(seat(node, point.at()));
        }
    }

    Ok(Link {
        seats,
        mass: part.mass(),
        center: part.center().unwrap_or(end / 2.0),
        inertia: part.inertia(),
    })
}

/// The nodes `from` and `to` of a link, if they can serve as its ends.
fn ends(parts: &Parts, link: usize, nodes: &[Node]) -> Fallible<[usize; 2]> {
    let part = parts.links[link];
    let from = named_node(parts.machine, part.from);
    let to = named_node(parts.machine, part.to);
    let (from, to) = both(from, to)?;

    if from == to {
        let message = phrase!(
            "`{name}` starts and ends at `{node}`",
            name = part.name,
            node = parts.nodes[to].name(),
        );
        let hint = "name two different joints";
        return Err(part.to.error(message).hint(hint).into());
    }

    for (input, node) in [(part.from, from), (part.to, to)] {
        if nodes[node] == (Node::Point { link }) {
            let message = phrase!(
                "`{name}` cannot end at a point that it carries itself",
                name = part.name
            );
            let hint = "declare that end as a `joint`";
            return Err(input.error(message).hint(hint).into());
        }
    }

    if link == CRANK && !nodes[from].is_pivot() {
        let error = part.from.error("a crank turns about a pivot");
        let hint = "name a `pivot` in `from`, and the crank pin in `to`";
        return Err(error.hint(hint).into());
    }
    Ok([from, to])
}

fn slider(machine: LinkageBlock, part: SliderBlock) -> Fallible<Slider> {
    // By the slider's own check, it has either a `direction` or a link.
    let guide = match part.direction() {
        Some(direction) => Guide::Fixed(Pose::fixed(guide_point(machine, part)?, direction)),
        None => Guide::Link(named_link(machine, part.on)?),
    };
    Ok(Slider {
        node: named_node(machine, part.joint)?,
        guide,
        mass: part.mass(),
    })
}

/// The point that `through` gives or names.
fn guide_point(machine: LinkageBlock, slider: SliderBlock) -> Fallible<Vec2> {
    let point = match slider.through.part_of(machine.block)? {
        Some(pivot) => PivotBlock::of(pivot).map(PivotBlock::at),
        None => slider.through().and_then(Vec2::read),
    };
    Ok(point.unwrap_or_default())
}

fn force(machine: LinkageBlock, part: ForceBlock) -> Fallible<Force> {
    Ok(Force {
        node: named_node(machine, part.at)?,
        x: part.x(),
        y: part.y(),
    })
}

fn torque(machine: LinkageBlock, part: TorqueBlock) -> Fallible<Torque> {
    Ok(Torque {
        link: named_link(machine, part.on)?,
        value: part.value(),
    })
}

/// Rejects each joint that nothing holds, and each slider that cannot slide.
fn check_connections(parts: &Parts, mechanism: &Mechanism) -> Fallible<()> {
    let mut failure = Failure::default();

    for (node, part) in parts.nodes.iter().enumerate() {
        // Two guides hold a pin without any link.
        let is_held =
            mechanism.carriers(node).next().is_some() || mechanism.sliders_at(node).count() >= 2;
        if let NodeBlock::Joint(joint) = part
            && !is_held
        {
            let message = phrase!("the joint `{name}` is on no link", name = joint.name);
            let hint = "name it in a link's `from` or `to`, or remove it";
            failure.push(Diagnostic::error(joint.span, message).hint(hint));
        }
    }

    for (slider, part) in mechanism.sliders.iter().zip(&parts.sliders) {
        if let Some(link) = slider.guide.link()
            && mechanism.links[link].seat(slider.node).is_some()
        {
            let message = phrase!(
                "`{pin}` is fixed to `{link}`, so it cannot slide along it",
                pin = parts.nodes[slider.node].name(),
                link = parts.links[link].name,
            );
            let hint = "name the pin of another link in `joint`";
            failure.push(part.on.error(message).hint(hint));
        }
    }
    failure.check()
}
