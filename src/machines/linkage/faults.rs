//! Why a mechanism cannot work, in the names of its parts.

use super::mechanics::fault::{Jam, MotionFault, StructureFault};
use super::mechanics::follow::FaultyGroup;
use super::mechanics::mechanism::Mechanism;
use super::parts::Parts;
use crate::diagnostic::Diagnostic;
use crate::drawing::degrees;
use crate::phrase::{Phrase, counted, listed, phrase, quoted};

pub fn of_structure(fault: &StructureFault, mechanism: &Mechanism, parts: &Parts) -> Diagnostic {
    let (StructureFault::Overconstrained(links) | StructureFault::Loose(links)) = fault;
    let (span, names) = match links.first() {
        Some(&first) => {
            let names = links.iter().map(|&link| &parts.links[link].name);
            (parts.links[first].span, quoted(names, "and"))
        }
        None => (parts.machine.span, "a joint between sliders".into()),
    };

    let (mut message, cure) = match fault {
        StructureFault::Overconstrained(_) => (
            phrase!("{names} cannot move with the crank", names),
            "remove a link or a guide, also one that only repeats another",
        ),
        StructureFault::Loose(_) => (
            phrase!("{names} can move while the crank stands", names),
            "add a link or a guide, or join a free end to a pivot",
        ),
    };

    // The count can come out right, if one part is as loose as another is overconstrained.
    let mobility = mechanism.mobility();
    if mobility != 1 {
        message = phrase!(
            "`{name}` has a mobility of {mobility} and needs 1: {message}",
            name = parts.machine.name,
            mobility,
            message,
        );
    }

    let hint = phrase!(
        "{cure}\nit has {members}, {pins} and {guides}",
        cure = Phrase::from(cure),
        members = counted(mechanism.member_count(), "moving member"),
        pins = counted(mechanism.pin_count(), "pin joint"),
        guides = counted(mechanism.sliders.len(), "guide"),
    );
    Diagnostic::error(span, message).hint(hint)
}

pub fn of_motion(group: &FaultyGroup, parts: &Parts) -> Diagnostic {
    let names = quoted(parts.names(&group.members), "and");
    let (message, hint) = match &group.fault {
        MotionFault::Unassembled => (
            phrase!("{names} cannot be assembled at any crank angle", names),
            "check their lengths, the pivots and the joints' `near`",
        ),
        MotionFault::Locked(jams) => (
            phrase!(
                "the crank jams: {names} lock it {stretches}",
                names,
                stretches = listed(jams.iter().map(stretch), "and"),
            ),
            "the crank must turn all the way round: shorten it, or change these lengths or their \
             pivots",
        ),
        MotionFault::Ambiguous => (
            phrase!("{names} can be assembled in more than one way", names),
            "give their joints a `near` that is clearly closer to the place that is meant at crank \
             angle 0",
        ),
        MotionFault::Aperiodic => (
            phrase!(
                "the motion of {names} does not repeat within eight turns of the crank",
                names
            ),
            "change their lengths, so that they keep one assembly",
        ),
    };

    let first_member = parts.members(&group.members).next();
    let span = first_member.map_or(parts.machine.span, |member| member.span);
    Diagnostic::error(span, message).hint(hint)
}

/// As in "from 20° to 75.5°", to a tenth of a degree.
fn stretch(jam: &Jam) -> Phrase {
    let tenths = [jam.from, jam.to].map(|angle| (angle.to_degrees() * 10.0).round());
    let [from, to] = tenths.map(|tenths| degrees(tenths.to_radians() / 10.0));

    if tenths[0] == tenths[1] {
        phrase!("at {from}", from)
    } else if jam.from > jam.to {
        phrase!("from {from} through 0° to {to}", from, to)
    } else {
        phrase!("from {from} to {to}", from, to)
    }
}
