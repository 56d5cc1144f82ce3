//! Splits a mechanism into groups, each of which can be placed once those before it are.

use super::dyad::{Arm, Dyad};
use super::faults::Fault;
use super::mechanism::{Mechanism, Node};
use super::newton::Loops;
use crate::numeric::plane::Vec2;

/// Among more links than this, the smallest rigid group is not sought, and all are solved together.
const SEARCHED: usize = 14;

pub enum Method {
    Crank,
    Dyad(Dyad),
    Newton(Loops),
}

pub struct Group {
    pub method: Method,
    pub links: Vec<usize>,
    pub sliders: Vec<usize>,
    /// The nodes that it places, each with the link that it is placed from and its place on that link.
    pub places: Vec<(usize, usize, Vec2)>,
}

/// What is placed so far.
struct Known<'a> {
    mechanism: &'a Mechanism,
    nodes: Vec<bool>,
    links: Vec<bool>,
    sliders: Vec<bool>,
}

pub fn split(mechanism: &Mechanism) -> Result<Vec<Group>, Fault> {
    let nodes = mechanism
        .nodes
        .iter()
        .map(|node| matches!(node, Node::Pivot(_)))
        .collect();
    let mut known = Known {
        mechanism,
        nodes,
        links: vec![false; mechanism.links.len()],
        sliders: vec![false; mechanism.sliders.len()],
    };
    if known.freedom(&[0]) < 1 {
        return Err(Fault::Overconstrained(vec![0]));
    }
    let mut groups = vec![known.take(Method::Crank, vec![0], Vec::new())];
    loop {
        let open: Vec<usize> = (0..mechanism.links.len())
            .filter(|&link| !known.links[link])
            .collect();
        if let Some(&link) = open.iter().find(|&&link| known.freedom(&[link]) < 0) {
            return Err(Fault::Overconstrained(vec![link]));
        }
        if let Some(slider) = known
            .open_sliders()
            .find(|&slider| known.has_guide(slider) && known.nodes[mechanism.sliders[slider].node])
        {
            return Err(Fault::Overconstrained(
                mechanism.carriers(mechanism.sliders[slider].node).collect(),
            ));
        }
        if let Some(dyad) = known.dyad(&open) {
            let (links, sliders) = dyad.members();
            groups.push(known.take(Method::Dyad(dyad), links, sliders));
        } else if open.is_empty() {
            return if known.nodes.contains(&false) {
                Err(Fault::Loose(open))
            } else {
                Ok(groups)
            };
        } else {
            let links = known.smallest_group(&open)?;
            let sliders = known.sliders_of(&links);
            let loops = Loops::new(mechanism, &links, &sliders, &known.nodes);
            groups.push(known.take(Method::Newton(loops), links, sliders));
        }
    }
}

impl Known<'_> {
    fn take(&mut self, method: Method, links: Vec<usize>, sliders: Vec<usize>) -> Group {
        let mut places = Vec::new();
        for &link in &links {
            self.links[link] = true;
            let new = self.mechanism.links[link]
                .nodes
                .iter()
                .filter(|&&(node, _)| !std::mem::replace(&mut self.nodes[node], true));
            places.extend(new.map(|&(node, local)| (node, link, local)));
        }
        for &slider in &sliders {
            (
                self.sliders[slider],
                self.nodes[self.mechanism.sliders[slider].node],
            ) = (true, true);
        }
        Group {
            method,
            links,
            sliders,
            places,
        }
    }

    fn open_sliders(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.sliders.len()).filter(|&slider| !self.sliders[slider])
    }

    fn has_guide(&self, slider: usize) -> bool {
        self.mechanism.sliders[slider]
            .guide
            .link()
            .is_none_or(|link| self.links[link])
    }

    fn dyad(&self, open: &[usize]) -> Option<Dyad> {
        let Mechanism { links, sliders, .. } = self.mechanism;
        let anchor = |link: usize| {
            links[link]
                .nodes
                .iter()
                .copied()
                .find(|&(node, _)| self.nodes[node])
        };
        let arm = |link: usize, node: usize| {
            let ((anchor, local), end) = (anchor(link)?, links[link].local(node)?);
            (end != local).then_some(Arm {
                link,
                anchor,
                local,
                reach: end - local,
            })
        };
        let at_node = |node: usize| {
            let mut arms = open.iter().filter_map(|&link| arm(link, node));
            let mut guided = self
                .open_sliders()
                .filter(|&slider| sliders[slider].node == node && self.has_guide(slider));
            match (arms.next(), arms.next(), guided.next(), guided.next()) {
                (Some(first), Some(second), ..) => Some(Dyad::Pinned([first, second], node)),
                (Some(arm), _, Some(slider), _) => Some(Dyad::Sliding(arm, slider)),
                (_, _, Some(first), Some(second)) => Some(Dyad::Crossed([first, second])),
                _ => None,
            }
        };
        let slotted = |slider: usize| {
            let link = sliders[slider]
                .guide
                .link()
                .filter(|&link| !self.links[link] && self.nodes[sliders[slider].node])?;
            anchor(link).map(|(anchor, local)| {
                Dyad::Slotted(
                    Arm {
                        link,
                        anchor,
                        local,
                        reach: Vec2::zeros(),
                    },
                    slider,
                )
            })
        };
        (0..self.nodes.len())
            .filter(|&node| !self.nodes[node])
            .find_map(at_node)
            .or_else(|| self.open_sliders().find_map(slotted))
    }

    /// The sliders whose pin and guide are both in place once these links are.
    fn sliders_of(&self, links: &[usize]) -> Vec<usize> {
        let holds = |slider: &usize| {
            let (node, guide) = (
                self.mechanism.sliders[*slider].node,
                self.mechanism.sliders[*slider].guide.link(),
            );
            let (has_pin, has_guide) = (
                self.mechanism
                    .carriers(node)
                    .any(|link| links.contains(&link)),
                guide.is_some_and(|link| links.contains(&link)),
            );
            if self.nodes[node] {
                has_guide
            } else {
                has_pin && (has_guide || self.has_guide(*slider))
            }
        };
        self.open_sliders().filter(holds).collect()
    }

    /// The degrees of freedom of some links, with all that is placed held still.
    fn freedom(&self, links: &[usize]) -> i64 {
        let mut nodes: Vec<usize> = links
            .iter()
            .flat_map(|&link| &self.mechanism.links[link].nodes)
            .map(|&(node, _)| node)
            .collect();
        let incidences = nodes.len() as i64;
        nodes.retain(|&node| !self.nodes[node]);
        nodes.sort();
        nodes.dedup();
        3 * links.len() as i64
            - 2 * (incidences - nodes.len() as i64)
            - self.sliders_of(links).len() as i64
    }

    fn smallest_group(&self, open: &[usize]) -> Result<Vec<usize>, Fault> {
        let mut masks: Vec<u32> = if open.len() <= SEARCHED {
            (1..1 << open.len()).collect()
        } else {
            Vec::new()
        };
        masks.sort_by_key(|mask| mask.count_ones());
        let subsets = masks.into_iter().map(|mask| {
            (0..open.len())
                .filter(|bit| mask >> bit & 1 == 1)
                .map(|bit| open[bit])
                .collect::<Vec<_>>()
        });
        match subsets
            .chain([open.to_vec()])
            .map(|links| (self.freedom(&links), links))
            .find(|(freedom, _)| *freedom <= 0)
        {
            Some((0, links)) => Ok(links),
            Some((_, links)) => Err(Fault::Overconstrained(links)),
            None => Err(Fault::Loose(open.to_vec())),
        }
    }
}
