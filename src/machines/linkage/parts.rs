//! Which block stands behind each node, link and slider of the mechanism.

use std::sync::Arc;

use super::declaration::{
    CrankBlock, JointBlock, LinkBlock, LinkageBlock, PivotBlock, PointBlock, SliderBlock,
};
use super::mechanics::groups::Members;
use super::mechanics::mechanism::CRANK;
use crate::eval::Block;
use crate::eval::kind::View;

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
    /// Absent for a block of any other kind.
    pub fn of(part: &'a Block) -> Option<Self> {
        let pivot = PivotBlock::of(part).map(Self::Pivot);
        pivot
            .or_else(|| JointBlock::of(part).map(Self::Joint))
            .or_else(|| PointBlock::of(part).map(Self::Point))
    }

    /// Its place among the mechanism's nodes, in the order of `nodes` below.
    pub fn index(self, machine: LinkageBlock) -> usize {
        let pivot_count = machine.pivots().count();
        match self {
            Self::Pivot(pivot) => pivot.index,
            Self::Joint(joint) => pivot_count + joint.index,
            Self::Point(point) => pivot_count + machine.joints().count() + point.index,
        }
    }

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

/// The place of a crank or a link among the mechanism's links. A mechanism has only one crank.
pub fn link_index(link: LinkBlock) -> usize {
    if link.is(CrankBlock::KIND) {
        CRANK
    } else {
        CRANK + 1 + link.index
    }
}

/// The pivots, then the joints, then the points.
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
