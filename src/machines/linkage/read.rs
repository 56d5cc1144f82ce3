//! From a `linkage` block to a mechanism.

use super::mechanism::{Guide, Link, Mechanism, Motion, Node, Pose, Slider};
use crate::diagnostic::{Diagnostic, Failure, Fallible, both, gather};
use crate::eval::{Block, Value};
use crate::machines::exclusive;
use crate::numeric::plane::{Vec2, direction, xy};
use crate::units::measure::LENGTH;

/// The blocks behind a mechanism's nodes, links and sliders, in their order.
pub struct Parts<'a> {
    pub machine: &'a Block,
    pub nodes: Vec<&'a Block>,
    pub links: Vec<&'a Block>,
    pub sliders: Vec<&'a Block>,
}

pub fn check_slider(slider: &Block) -> Fallible<()> {
    exclusive(slider.input("on"), slider.input("through"))?;
    exclusive(slider.input("on"), slider.input("direction"))?;
    let is_place = match slider.value("through") {
        Some(Value::Point(pair)) => pair
            .iter()
            .all(|coordinate| coordinate.fits(LENGTH.dimension).is_ok()),
        Some(Value::Block(reference)) => reference.kind == "pivot",
        other => other.is_none(),
    };
    if !is_place {
        Err(slider
            .error("through", "expected a point or a pivot")
            .hint("write a point with its unit, as in `(0, 20) mm`"))?;
    }
    if !(slider.has("on") || (slider.has("through") && slider.has("direction"))) {
        let error = Diagnostic::error(slider.span, format!("`{}` needs a guide", slider.name));
        Err(error
            .hint("give `through` and `direction` for a fixed guide, or `on` for a link's axis"))?;
    }
    Ok(())
}

pub fn position(blocks: &[&Block], part: &Block) -> Option<usize> {
    blocks.iter().position(|block| block.id == part.id)
}

impl<'a> Parts<'a> {
    pub fn of(machine: &'a Block) -> Self {
        let all = |kinds: &[&'a str]| kinds.iter().flat_map(|kind| machine.all(kind)).collect();
        Self {
            machine,
            nodes: all(&["pivot", "joint", "point"]),
            links: all(&["crank", "link"]),
            sliders: all(&["slider"]),
        }
    }

    fn index(&self, among: &[&Block], part: &Block, field: &str) -> Fallible<usize> {
        self.machine
            .part_in(part, field)?
            .and_then(|named| position(among, named))
            .ok_or_else(Failure::upstream)
    }

    pub fn mechanism(&self) -> Fallible<Mechanism> {
        let block = self.machine;
        match block.all("crank").collect::<Vec<_>>()[..] {
            [] => Err(
                Diagnostic::error(block.span, format!("`{}` needs a crank", block.name))
                    .hint("write its driving link as `crank NAME { … }`"),
            )?,
            [_, second, ..] => Err(
                Diagnostic::error(second.span, "a linkage has only one crank")
                    .hint(format!("write `link {}`", second.name)),
            )?,
            [_] => {}
        }
        let node = |part: &&Block| match part.kind.name {
            "pivot" => Ok(Node::Pivot(part.point("at").unwrap_or_default())),
            "joint" => Ok(Node::Joint(part.point("near"))),
            _ => self.index(&self.links, part, "on").map(Node::Point),
        };
        let nodes = gather(self.nodes.iter().map(node))?;
        let links = gather(
            self.links
                .iter()
                .enumerate()
                .map(|(index, part)| self.link(index, part, &nodes)),
        );
        let (links, sliders) = both(
            links,
            gather(self.sliders.iter().map(|part| self.slider(part))),
        )?;
        let forces = block.all("force").map(|part| {
            Ok((
                self.index(&self.nodes, part, "at")?,
                [part.curve("x"), part.curve("y")],
            ))
        });
        let torques = block
            .all("torque")
            .map(|part| Ok((self.index(&self.links, part, "on")?, part.curve("value"))));
        let (forces, torques) = both(gather(forces), gather(torques))?;
        let mechanism = Mechanism {
            nodes,
            links,
            sliders,
            forces,
            torques,
            gravity: block.point("gravity").unwrap_or_default(),
            omega: block.number("speed"),
        };
        self.check(&mechanism).map(|()| mechanism)
    }

    fn link(&self, index: usize, part: &Block, nodes: &[Node]) -> Fallible<Link> {
        let (from, to) = both(
            self.index(&self.nodes, part, "from"),
            self.index(&self.nodes, part, "to"),
        )?;
        if from == to {
            Err(part
                .error(
                    "to",
                    format!(
                        "`{}` starts and ends at `{}`",
                        part.name, self.nodes[to].name
                    ),
                )
                .hint("name two different joints"))?;
        }
        if let Some(field) = [("from", from), ("to", to)]
            .into_iter()
            .find(|&(_, node)| nodes[node] == Node::Point(index))
            .map(|(field, _)| field)
        {
            Err(part
                .error(
                    field,
                    format!(
                        "`{}` cannot end at a point that it carries itself",
                        part.name
                    ),
                )
                .hint("declare that end as a `joint`"))?;
        }
        if index == 0 && !matches!(nodes[from], Node::Pivot(_)) {
            Err(part
                .error("from", "a crank turns about a pivot")
                .hint("name a `pivot` in `from`, and the crank pin in `to`"))?;
        }
        let end = xy(part.number("length"), 0.0);
        let points = (0..nodes.len())
            .filter(|&node| nodes[node] == Node::Point(index))
            .map(|node| (node, self.nodes[node].point("at").unwrap_or_default()));
        let nodes = [(from, Vec2::zeros()), (to, end)]
            .into_iter()
            .chain(points)
            .collect();
        Ok(Link {
            nodes,
            mass: part.number("mass"),
            center: part.point("center").unwrap_or(end / 2.0),
            inertia: part.number("inertia"),
        })
    }

    fn slider(&self, part: &Block) -> Fallible<Slider> {
        let guide = if part.has("on") {
            Guide::Link(self.index(&self.links, part, "on")?)
        } else {
            let through = self
                .machine
                .part_in(part, "through")?
                .map_or(part.point("through"), |pivot| pivot.point("at"))
                .unwrap_or_default();
            Guide::Fixed(Pose {
                origin: Motion::still(through),
                axis: direction(part.number("direction")),
                w: 0.0,
                e: 0.0,
            })
        };
        Ok(Slider {
            node: self.index(&self.nodes, part, "joint")?,
            guide,
            mass: part.number("mass"),
        })
    }

    fn check(&self, mechanism: &Mechanism) -> Fallible<()> {
        let mut failure = Failure::default();
        for (node, part) in self
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, part)| part.kind.name == "joint")
        {
            if mechanism.carriers(node).next().is_none()
                && mechanism
                    .sliders
                    .iter()
                    .filter(|slider| slider.node == node)
                    .count()
                    < 2
            {
                failure.push(
                    Diagnostic::error(
                        part.span,
                        format!("the joint `{}` is on no link", part.name),
                    )
                    .hint("name it in a link's `from` or `to`, or remove it"),
                );
            }
        }
        for (slider, part) in mechanism.sliders.iter().zip(&self.sliders) {
            if let Some(link) = slider
                .guide
                .link()
                .filter(|&link| mechanism.links[link].local(slider.node).is_some())
            {
                let message = format!(
                    "`{}` is fixed to `{}`, so it cannot slide along it",
                    self.nodes[slider.node].name, self.links[link].name
                );
                failure.push(
                    part.error("on", message)
                        .hint("name the pin of another link in `joint`"),
                );
            }
        }
        failure.check()
    }
}
