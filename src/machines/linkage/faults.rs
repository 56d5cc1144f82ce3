//! Why a mechanism cannot work, in the names of its parts.

use super::groups::{self, Group};
use super::mechanism::Mechanism;
use super::read::Parts;
use crate::diagnostic::{Diagnostic, counted, listed, quoted};
use crate::drawing::degrees;

#[derive(Debug, Clone, PartialEq)]
pub enum Fault {
    /// These links are held in more ways than they can move.
    Overconstrained(Vec<usize>),
    /// These links can move while the crank stands.
    Loose(Vec<usize>),
    /// This group closes at no crank angle.
    Unassembled(usize),
    /// This group keeps the crank out of these stretches, each of which runs counter-clockwise from its first angle.
    Locked(usize, Vec<[f64; 2]>),
    /// Nothing picks this group's assembly.
    Ambiguous(usize),
    Aperiodic(usize),
}

impl Parts<'_> {
    /// The names of a group's members.
    pub fn members(&self, group: &Group) -> Vec<&str> {
        let links = group.links.iter().map(|&link| &*self.links[link].name);
        links
            .chain(
                group
                    .sliders
                    .iter()
                    .map(|&slider| &*self.sliders[slider].name),
            )
            .collect()
    }

    pub fn explain(&self, fault: &Fault, mechanism: &Mechanism) -> Diagnostic {
        let groups = groups::split(mechanism).unwrap_or_default();
        let about = |index: usize, text: &str, hint: &str| {
            let group = &groups[index];
            let part = group
                .links
                .first()
                .map_or_else(|| self.sliders[group.sliders[0]], |&link| self.links[link]);
            Diagnostic::error(
                part.span,
                text.replace("{}", &quoted(self.members(group), "and")),
            )
            .hint(hint)
        };
        let counted_wrong = |links: &[usize], state: &str, hint: &str| {
            let (name, mobility) = (&self.machine.name, mechanism.mobility());
            let count = if mobility == 1 {
                String::new()
            } else {
                format!("`{name}` has a mobility of {mobility} and needs 1: ")
            };
            let names = if links.is_empty() {
                "a joint between sliders".into()
            } else {
                quoted(links.iter().map(|&link| &self.links[link].name), "and")
            };
            let (bodies, sliders) = (
                counted(
                    mechanism.links.len() + mechanism.sliders.len(),
                    "moving member",
                ),
                counted(mechanism.sliders.len(), "guide"),
            );
            Diagnostic::error(
                links
                    .first()
                    .map_or(self.machine.span, |&link| self.links[link].span),
                format!("{count}{names} {state}"),
            )
            .hint(format!(
                "{hint}\nit has {bodies}, {} and {sliders}",
                counted(mechanism.pins(), "pin joint")
            ))
        };
        match *fault {
            Fault::Overconstrained(ref links) => counted_wrong(
                links,
                "cannot move with the crank",
                "remove a link or a guide, also one that only repeats another",
            ),
            Fault::Loose(ref links) => counted_wrong(
                links,
                "can move while the crank stands",
                "add a link or a guide, or join a free end to a pivot",
            ),
            Fault::Unassembled(group) => about(
                group,
                "{} cannot be assembled at any crank angle",
                "check their lengths, the pivots and the joints' `near`",
            ),
            Fault::Locked(group, ref jams) => {
                let tenths =
                    |angle: f64| degrees((angle.to_degrees() * 10.0).round().to_radians() / 10.0);
                let stretch = |&[from, to]: &[f64; 2]| match (tenths(from), tenths(to)) {
                    (first, last) if first == last => format!("at {first}"),
                    (first, last) if from > to => format!("from {first} through 0° to {last}"),
                    (first, last) => format!("from {first} to {last}"),
                };
                let text = format!(
                    "the crank jams: {{}} lock it {}",
                    listed(jams.iter().map(stretch), "and")
                );
                about(
                    group,
                    &text,
                    "the crank must turn all the way round: shorten it, or change these lengths or their pivots",
                )
            }
            Fault::Ambiguous(group) => about(
                group,
                "{} can be assembled in more than one way",
                "give their joints a `near` that is clearly closer to the place that is meant at crank angle 0",
            ),
            Fault::Aperiodic(group) => about(
                group,
                "the motion of {} does not repeat within eight turns of the crank",
                "change their lengths, so that they keep one assembly",
            ),
        }
    }
}
