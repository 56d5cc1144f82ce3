//! Which block stands behind each node, link and slider of the mechanism.

use std::sync::Arc;

use super::declaration::{
    JointBlock, LinkBlock, LinkageBlock, PivotBlock, PointBlock, SliderBlock,
};
use super::mechanics::groups::Members;
use crate::eval::Block;

/// The blocks of a linkage, in the order of the mechanism's lists.
pub struct Parts<'a> {
    pub machine: LinkageBlock<'a>,
    pub nodes: Vec<NodeBlock<'a>>,
    pub links: Vec<LinkBlock<'a>>,
    pub sliders: Vec<SliderBlock<'a>>,
}

#[derive(Clone, Copy)]
pub enum NodeBlock<'a> {
    Pivot(PivotBlock<'a>),
    Joint(JointBlock<'a>),
    Point(PointBlock<'a>),
}

impl<'a> Parts<'a> {
    pub fn of(machine: LinkageBlock<'a>) -> Self {
        Self {
            machine,
            nodes: nodes(machine).collect(),
            links: links(machine).collect(),
            sliders: machine.sliders().collect(),
        }
    }

    /// The links of a group, and then its sliders.
    pub fn members(&self, members: &Members) -> impl Iterator<Item = &'a Block> {
        let links = members.links.iter().map(|&link| self.links[link].block);
        let sliders = members.sliders.iter();
        links.chain(sliders.map(|&slider| self.sliders[slider].block))
    }

    pub fn names(&self, members: &Members) -> impl Iterator<Item = &'a Arc<str>> {
        self.members(members).map(|member| &member.name)
    }
}

impl<'a> NodeBlock<'a> {
    pub fn block(self) -> &'a Block {
        match self {
            Self::Pivot(pivot) => pivot.block,
            Self::Joint(joint) => joint.block,
            Self::Point(point) => point.block,
        }
    }

    pub fn name(self) -> &'a str {
        &self.block().name
    }
}

/// The place of a pivot, a joint or a point among the mechanism's nodes.
pub fn node_index(machine: LinkageBlock, part: &Block) -> Option<usize> {
    nodes(machine).position(|node| node.block().id == part.id)
}

/// The place of a crank or a link among the mechanism's links.
pub fn link_index(machine: LinkageBlock, part: &Block) -> Option<usize> {
    links(machine).position(|link| link.id == part.id)
}

fn nodes(machine: LinkageBlock<'_>) -> impl Iterator<Item = NodeBlock<'_>> {
    let pivots = machine.pivots().map(NodeBlock::Pivot);
    let joints = machine.joints().map(NodeBlock::Joint);
    let points = machine.points().map(NodeBlock::Point);
    pivots.chain(joints).chain(points)
}

/// The crank comes first.
fn links(machine: LinkageBlock<'_>) -> impl Iterator<Item = LinkBlock<'_>> {
    machine.cranks().map(|crank| *crank).chain(machine.links())
}
