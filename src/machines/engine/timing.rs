//! From an engine's `firing_order` and its cylinders' `fires` to the angle at which each fires.

use std::f64::consts::TAU;

use super::declaration::{CylinderBlock, EngineBlock};
use super::firing::{self, NoTdcLeft, Slot, wrapped};
use crate::diagnostic::{Diagnostic, Fallible};
use crate::eval::kind::View;
use crate::phrase::{joined, phrase, quoted};
use crate::units::measure::ANGLE;

/// A hint lists the top dead centres of no more cylinders than this, to stay readable.
const LISTED_CYLINDERS: usize = 24;

pub struct Timing {
    /// For each cylinder as it is written, its firing angle after the first to fire.
    pub angles: Vec<f64>,
    /// Whether the spec says in which turn each cylinder fires. One of which it does not is taken
    /// to fire in the first turn.
    pub is_complete: bool,
}

/// `tdcs` holds a shaft angle at which each cylinder is at top dead centre. There is at least one.
pub fn timing(block: EngineBlock, tdcs: &[f64]) -> Fallible<Timing> {
    let cylinders: Vec<CylinderBlock> = block.cylinders().collect();
    let order = firing_order(block)?;
    let first = match order.first() {
        Some(&first) => first,
        None => first_without_order(&cylinders, block.period()),
    };

    let slot = |cylinder: &CylinderBlock| Slot {
        tdc: wrapped(tdcs[cylinder.index] - tdcs[first.index], TAU),
        stated: stated_angle(*cylinder, block.period()),
    };
    let slots: Vec<Slot> = cylinders.iter().map(slot).collect();
    for (&cylinder, &slot) in cylinders.iter().zip(&slots) {
        check_stated_angle(cylinder, slot, first)?;
    }

    if order.is_empty() {
        let is_known =
            |cylinder: &CylinderBlock| cylinder.fires.is_given() || cylinder.id == first.id;
        return Ok(Timing {
            angles: slots
                .iter()
                .map(|slot| slot.stated.unwrap_or(slot.tdc))
                .collect(),
            is_complete: cylinders.iter().all(is_known),
        });
    }
    Ok(Timing {
        angles: angles_for_order(block, &order, &slots)?,
        is_complete: true,
    })
}

/// Every cylinder once, or none if no order is given.
fn firing_order(block: EngineBlock<'_>) -> Fallible<Vec<CylinderBlock<'_>>> {
    if !block.firing_order.is_given() {
        return Ok(Vec::new());
    }

    let order = block.firing_order.parts_of(block.block)?;
    for cylinder in block.cylinders() {
        let name = &cylinder.name;
        let mentions = order.iter().filter(|listed| listed.id == cylinder.id);
        let message = match mentions.count() {
            1 => continue,
            0 => phrase!("`{name}` is missing from the firing order", name),
            _ => phrase!("`{name}` stands more than once in the firing order", name),
        };
        let error = block.firing_order.error(message);
        return Err(error.hint("list every cylinder once").into());
    }
    Ok(order.into_iter().map(CylinderBlock::new).collect())
}

/// The cylinder that has `fires = 0`, or else the first that has no `fires`.
fn first_without_order<'a>(cylinders: &[CylinderBlock<'a>], period: f64) -> CylinderBlock<'a> {
    let all = || cylinders.iter().copied();
    let at_zero = all().find(|&cylinder| stated_angle(cylinder, period) == Some(0.0));
    let unstated = all().find(|cylinder| !cylinder.fires.is_given());
    at_zero.or(unstated).unwrap_or(cylinders[0])
}

fn stated_angle(cylinder: CylinderBlock, period: f64) -> Option<f64> {
    Some(wrapped(cylinder.fires()?, period))
}

/// A cylinder can fire only at its top dead centre, and the first only at 0.
fn check_stated_angle(cylinder: CylinderBlock, slot: Slot, first: CylinderBlock) -> Fallible<()> {
    let Some(angle) = slot.stated else {
        return Ok(());
    };

    let is_first = cylinder.id == first.id;
    let hint = if is_first && angle != 0.0 {
        phrase!("the first cylinder fires at {zero}", zero = ANGLE.of(0.0))
    } else if !firing::is_at_tdc(angle, slot.tdc) {
        phrase!(
            "it reaches top dead centre at {tdc}, and every {turn} from there",
            tdc = ANGLE.of(slot.tdc),
            turn = ANGLE.of(TAU),
        )
    } else {
        return Ok(());
    };

    let message = phrase!(
        "`{name}` cannot fire {angle} after `{first}`",
        name = cylinder.name,
        angle = ANGLE.of(angle),
        first = first.name,
    );
    Err(cylinder.fires.error(message).hint(hint).into())
}

/// The most even angles that keep the firing order. Both `slots` and the result list the cylinders
/// as the spec writes them, and not as they fire.
fn angles_for_order(
    block: EngineBlock,
    order: &[CylinderBlock],
    slots: &[Slot],
) -> Fallible<Vec<f64>> {
    let slots_in_order: Vec<Slot> = order.iter().map(|cylinder| slots[cylinder.index]).collect();
    let angles_in_order = firing::most_even(&slots_in_order, block.period())
        .map_err(|NoTdcLeft { place }| impossible_order(block, order, place, slots))?;

    let mut angles = vec![0.0; slots.len()];
    for (cylinder, angle) in order.iter().zip(angles_in_order) {
        angles[cylinder.index] = angle;
    }
    Ok(angles)
}

/// The error for an order in which the cylinder at `place` cannot follow those before it.
fn impossible_order(
    block: EngineBlock,
    order: &[CylinderBlock],
    place: usize,
    slots: &[Slot],
) -> Diagnostic {
    let message = phrase!(
        "this crankshaft cannot give the firing order: no top dead centre is left for `{name}` \
         after {earlier}",
        name = order[place].name,
        earlier = quoted(order[..place].iter().map(|cylinder| &cylinder.name), "and"),
    );

    let listed = block.cylinders().zip(slots).take(LISTED_CYLINDERS);
    let tdcs = listed.map(|(cylinder, slot)| {
        phrase!(
            "{name} {tdc}",
            name = cylinder.name,
            tdc = ANGLE.of(slot.tdc)
        )
    });
    let hint = phrase!(
        "the top dead centres are at: {tdcs}\n\
         for cylinders that fire together, give each its `fires`",
        tdcs = joined(tdcs, ", ")
    );
    block.firing_order.error(message).hint(hint)
}
