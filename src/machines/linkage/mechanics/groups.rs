//! Splits a mechanism into groups, each of which can be placed once those before it are.

use std::cmp::Ordering;

use super::dyad::{Arm, Dyad};
use super::fault::StructureFault;
use super::mechanism::{CRANK, Mechanism, Seat};
use super::newton::Loops;

/// Among more links than this, the smallest rigid group is not sought, and all are solved together.
const MOST_SEARCHED_LINKS: usize = 14;

pub struct Group {
    pub method: Method,
    pub members: Members,
    /// The nodes that it places, each on the link that it is placed from.
    pub seats: Vec<Seat>,
}

pub enum Method {
    Crank,
    Dyad(Dyad),
    Newton(Loops),
}

#[derive(Debug, Clone)]
pub struct Members {
    pub links: Vec<usize>,
    pub sliders: Vec<usize>,
}

impl Members {
    fn new(links: &[usize], sliders: &[usize]) -> Self {
        Self {
            links: links.to_vec(),
            sliders: sliders.to_vec(),
        }
    }

    fn of(dyad: Dyad) -> Self {
        match dyad {
            Dyad::Pinned { arms, .. } => Self::new(&arms.map(|arm| arm.anchor.link), &[]),
            Dyad::Sliding { arm, slider } => Self::new(&[arm.anchor.link], &[slider]),
            Dyad::Slotted { anchor, slider } => Self::new(&[anchor.link], &[slider]),
            Dyad::Crossed { sliders } => Self::new(&[], &sliders),
        }
    }
}

/// The groups in the order in which they are placed. The first is the crank.
pub fn split(mechanism: &Mechanism) -> Result<Vec<Group>, StructureFault> {
    let mut placed = Placed::frame(mechanism);
    if placed.freedom(&[CRANK]) < 1 {
        return Err(StructureFault::Overconstrained(vec![CRANK]));
    }

    let mut groups = vec![placed.take(Method::Crank, Members::new(&[CRANK], &[]))];
    while let Some(group) = placed.take_next()? {
        groups.push(group);
    }

    if placed.nodes.contains(&false) {
        return Err(StructureFault::Loose(Vec::new()));
    }
    Ok(groups)
}

/// For each node, link and slider, whether it is placed so far. The others are open.
struct Placed<'a> {
    mechanism: &'a Mechanism,
    nodes: Vec<bool>,
    links: Vec<bool>,
    sliders: Vec<bool>,
}

impl<'a> Placed<'a> {
    /// Only the pivots.
    fn frame(mechanism: &'a Mechanism) -> Self {
        Self {
            mechanism,
            nodes: mechanism.nodes.iter().map(|node| node.is_pivot()).collect(),
            links: vec![false; mechanism.links.len()],
            sliders: vec![false; mechanism.sliders.len()],
        }
    }

    /// Places a dyad if there is one, or else a larger group, unless nothing is left.
    fn take_next(&mut self) -> Result<Option<Group>, StructureFault> {
        let open_links: Vec<usize> = open(&self.links).collect();
        self.check_constraints(&open_links)?;

        if let Some(dyad) = self.dyad(&open_links) {
            return Ok(Some(self.take(Method::Dyad(dyad), Members::of(dyad))));
        }
        if open_links.is_empty() {
            return Ok(None);
        }

        let links = self.smallest_group(&open_links)?;
        let sliders = self.sliders_of(&links);
        let loops = Loops::new(self.mechanism, &links, &sliders, &self.nodes);
        let members = Members { links, sliders };
        Ok(Some(self.take(Method::Newton(loops), members)))
    }

    fn take(&mut self, method: Method, members: Members) -> Group {
        let mut seats = Vec::new();
        for &link in &members.links {
            self.links[link] = true;
            for &seat in &self.mechanism.links[link].seats {
                if !self.nodes[seat.node] {
                    self.nodes[seat.node] = true;
                    seats.push(seat);
                }
            }
        }
        for &slider in &members.sliders {
            self.sliders[slider] = true;
            self.nodes[self.mechanism.sliders[slider].node] = true;
        }
        Group {
            method,
            members,
            seats,
        }
    }

    /// Rejects an open link or slider that what is placed holds in too many ways.
    fn check_constraints(&self, open_links: &[usize]) -> Result<(), StructureFault> {
        for &link in open_links {
            if self.freedom(&[link]) < 0 {
                return Err(StructureFault::Overconstrained(vec![link]));
            }
        }
        for slider in open(&self.sliders) {
            let pin = self.mechanism.sliders[slider].node;
            if self.has_guide(slider) && self.nodes[pin] {
                let carriers = self.mechanism.carriers(pin).collect();
                return Err(StructureFault::Overconstrained(carriers));
            }
        }
        Ok(())
    }

    /// Whether a slider's guide is in place.
    fn has_guide(&self, slider: usize) -> bool {
        let guide = self.mechanism.sliders[slider].guide;
        guide.link().is_none_or(|link| self.links[link])
    }

    fn dyad(&self, open_links: &[usize]) -> Option<Dyad> {
        open(&self.nodes)
            .find_map(|node| self.dyad_around(node, open_links))
            .or_else(|| open(&self.sliders).find_map(|slider| self.slotted_dyad(slider)))
    }

    /// The dyad that has this node as its middle joint.
    fn dyad_around(&self, middle: usize, open_links: &[usize]) -> Option<Dyad> {
        let mut arms = open_links.iter().filter_map(|&link| self.arm(link, middle));
        let mut guided = self
            .mechanism
            .sliders_at(middle)
            .filter(|&slider| !self.sliders[slider] && self.has_guide(slider));

        match (arms.next(), arms.next()) {
            (Some(first), Some(second)) => Some(Dyad::Pinned {
                arms: [first, second],
                middle,
            }),
            (Some(arm), None) => Some(Dyad::Sliding {
                arm,
                slider: guided.next()?,
            }),
            (None, _) => Some(Dyad::Crossed {
                sliders: [guided.next()?, guided.next()?],
            }),
        }
    }

    /// The dyad of a slider whose pin is placed, with the link along which it slides.
    fn slotted_dyad(&self, slider: usize) -> Option<Dyad> {
        let pin = self.mechanism.sliders[slider].node;
        let link = self.mechanism.sliders[slider].guide.link()?;
        if self.links[link] || !self.nodes[pin] {
            return None;
        }

        let anchor = self.anchor(link)?;
        Some(Dyad::Slotted { anchor, slider })
    }

    /// The first placed node of a link.
    fn anchor(&self, link: usize) -> Option<Seat> {
        let seats = &self.mechanism.links[link].seats;
        seats.iter().copied().find(|seat| self.nodes[seat.node])
    }

    /// A link as an arm, if it reaches from a placed node to this one.
    fn arm(&self, link: usize, node: usize) -> Option<Arm> {
        let anchor = self.anchor(link)?;
        let end = self.mechanism.links[link].seat(node)?;
        (end.local != anchor.local).then_some(Arm {
            anchor,
            local_reach: end.local - anchor.local,
        })
    }

    /// The sliders whose pin and guide are both in place once these links are.
    fn sliders_of(&self, links: &[usize]) -> Vec<usize> {
        let is_among_them = |link: usize| links.contains(&link);
        let is_completed = |&index: &usize| {
            let slider = &self.mechanism.sliders[index];
            let gets_guide = slider.guide.link().is_some_and(is_among_them);
            if self.nodes[slider.node] {
                return gets_guide;
            }

            let gets_pin = self.mechanism.carriers(slider.node).any(is_among_them);
            gets_pin && (gets_guide || self.has_guide(index))
        };
        open(&self.sliders).filter(is_completed).collect()
    }

    /// The degrees of freedom of some links, with all that is placed held still.
    fn freedom(&self, links: &[usize]) -> i64 {
        let seats = links
            .iter()
            .flat_map(|&link| &self.mechanism.links[link].seats);
        let mut open_nodes: Vec<usize> = seats.clone().map(|seat| seat.node).collect();
        open_nodes.retain(|&node| !self.nodes[node]);
        open_nodes.sort();
        open_nodes.dedup();

        // Each seat is a pin joint, except for the first one of an open node.
        let pins = seats.count() - open_nodes.len();
        let guides = self.sliders_of(links).len();
        3 * links.len() as i64 - 2 * pins as i64 - guides as i64
    }

    /// The fewest open links that have no freedom left.
    fn smallest_group(&self, open_links: &[usize]) -> Result<Vec<usize>, StructureFault> {
        for links in subsets(open_links) {
            match self.freedom(&links).cmp(&0) {
                Ordering::Greater => {}
                Ordering::Equal => return Ok(links),
                Ordering::Less => return Err(StructureFault::Overconstrained(links)),
            }
        }
        Err(StructureFault::Loose(open_links.to_vec()))
    }
}

/// The indices of those that are not placed.
fn open(is_placed: &[bool]) -> impl Iterator<Item = usize> {
    (0..is_placed.len()).filter(|&index| !is_placed[index])
}

/// The sets of links that are tried as a group, by rising size. The last one has them all.
fn subsets(links: &[usize]) -> impl Iterator<Item = Vec<usize>> {
    let mut masks: Vec<u32> = if links.len() <= MOST_SEARCHED_LINKS {
        (1..1 << links.len()).collect()
    } else {
        Vec::new()
    };
    masks.sort_by_key(|mask| mask.count_ones());

    let picked_by = |mask: u32| {
        let bits = (0..links.len()).filter(|bit| mask >> bit & 1 == 1);
        bits.map(|bit| links[bit]).collect()
    };
    masks.into_iter().map(picked_by).chain([links.to_vec()])
}
