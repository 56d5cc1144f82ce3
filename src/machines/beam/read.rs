//! From a `beam` block to its supports and its loads.

use super::declaration::{BeamBlock, LoadBlock, PointBlock, SectionBlock, SupportBlock};
use super::effect::Plane;
use super::statics::{Action, SAME_PLACE, Support};
use crate::diagnostic::{Diagnostic, Fallible, gather};
use crate::eval::Block;
use crate::eval::kind::{Input, View};
use crate::numeric::Curve;
use crate::phrase::phrase;

/// Supports within this share of the beam's length stand at one place, where nothing decides how
/// they share their load.
const SAME_SUPPORT: f64 = 1e-6;

/// One component of a load.
pub struct Load {
    pub plane: Plane,
    pub action: Action,
    /// Over the cycle.
    pub size: Curve,
}

/// Rejects every place that lies past the end of the beam.
pub fn check_places(block: BeamBlock) -> Fallible<()> {
    let places = block.nested.iter().flat_map(places_of);
    gather(places.map(|place| check_place(place, block)))?;
    Ok(())
}

/// The fields of a block inside a beam that give places along it.
fn places_of(part: &Block) -> Vec<Input<'_>> {
    if let Some(section) = SectionBlock::of(part) {
        vec![section.from, section.to]
    } else if let Some(load) = LoadBlock::of(part) {
        vec![load.at, load.from, load.to]
    } else if let Some(support) = SupportBlock::of(part) {
        vec![support.at]
    } else {
        Vec::from_iter(PointBlock::of(part).map(|point| point.at))
    }
}

fn check_place(place: Input, block: BeamBlock) -> Fallible<()> {
    let end = block.length() * (1.0 + SAME_PLACE);
    if place.number().is_none_or(|x| x <= end) {
        return Ok(());
    }

    let message = phrase!(
        "{place} lies past the end of the beam, which is {length} long",
        place,
        length = block.length,
    );
    let hint = "places count from the beam's left end";
    Err(place.error(message).hint(hint).into())
}

/// In the order of the text.
pub fn supports(block: BeamBlock) -> Fallible<Vec<Support>> {
    for support in block.supports() {
        check_apart(support, block)?;
    }

    let read = |support: SupportBlock| Support {
        at: support.at(),
        is_clamped: support.clamped(),
    };
    let supports: Vec<Support> = block.supports().map(read).collect();
    check_held(&supports, block)?;
    Ok(supports)
}

/// Rejects a support that stands where an earlier one does.
fn check_apart(support: SupportBlock, block: BeamBlock) -> Fallible<()> {
    let tolerance = SAME_SUPPORT * block.length();
    let mut earlier = block.supports().take(support.index);
    let Some(twin) = earlier.find(|other| (other.at() - support.at()).abs() <= tolerance) else {
        return Ok(());
    };

    let message = phrase!(
        "`{name}` stands where `{twin}` does",
        name = support.name,
        twin = twin.name,
    );
    let hint = "move one, or use one support with `clamped = true`";
    Err(support.at.error(message).hint(hint).into())
}

fn check_held(supports: &[Support], block: BeamBlock) -> Fallible<()> {
    let name = &block.name;
    let message = match supports {
        [] => phrase!("`{name}` is free to move", name),
        [only] if !only.is_clamped => {
            phrase!("`{name}` is free to turn about its only support", name)
        }
        _ => return Ok(()),
    };
    let hint = "it needs two supports, or one with `clamped = true`";
    Err(Diagnostic::error(block.span, message).hint(hint).into())
}

/// Each component that the loads give.
pub fn loads(block: BeamBlock) -> Vec<Load> {
    let mut loads = Vec::new();
    for load in block.loads() {
        let mut add = |plane: Plane, action: Action, size: Option<Curve>| {
            let sign = match action {
                Action::Couple(_) => plane.sign_of_moment(),
                Action::Force(_) | Action::Spread { .. } => 1.0,
            };
            loads.extend(size.map(|size| Load {
                plane,
                action,
                size: size.affine(sign, 0.0),
            }));
        };

        if let Some(at) = load.at() {
            add(Plane::Xy, Action::Force(at), load.y());
            add(Plane::Xz, Action::Force(at), load.z());
            add(Plane::Xy, Action::Couple(at), load.moment_z());
            add(Plane::Xz, Action::Couple(at), load.moment_y());
        } else if let (Some(from), Some(to)) = (load.from(), load.to()) {
            add(Plane::Xy, Action::Spread { from, to }, load.y());
            add(Plane::Xz, Action::Spread { from, to }, load.z());
        }
    }
    loads
}
