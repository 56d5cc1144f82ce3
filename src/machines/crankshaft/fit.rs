//! Checks that the dimensions of a crankshaft suit each other, its engine and its counterweights.

use super::declaration::CrankshaftBlock;
use super::loads::Lineup;
use super::shape::Shape;
use crate::diagnostic::{Diagnostic, Failure, Fallible};
use crate::machines::balance::Balance;
use crate::machines::engine::Engine;
use crate::phrase::phrase;
use crate::units::measure::LENGTH;

/// The share by which the pitch of the throws may differ from the span, as rounded dimensions do.
const PITCH_TOLERANCE: f64 = 0.005;

pub fn check(
    block: CrankshaftBlock,
    engine: &Engine,
    shape: &Shape,
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<()> {
    check_balance(block)?;
    check_rods(block, engine, shape)?;
    check_webs(block, shape)?;
    check_pitch(block, engine, shape, warnings)
}

fn check_balance(block: CrankshaftBlock) -> Fallible<()> {
    let engine = block.engine.other().ok_or_else(Failure::upstream)?;
    let balance: Option<&Balance> = block.balance.solution();
    if balance.is_none_or(|balance| balance.engine == engine.id) {
        return Ok(());
    }

    let message = phrase!(
        "these counterweights are for another engine than `{name}`",
        name = engine.name
    );
    let hint = "name the same engine in both blocks";
    Err(block.balance.error(message).hint(hint).into())
}

fn check_rods(block: CrankshaftBlock, engine: &Engine, shape: &Shape) -> Fallible<()> {
    let mut stations = engine.stations.iter();
    let Some(station) = stations.find(|station| station.offset.abs() >= shape.inner_face()) else {
        return Ok(());
    };

    let message = phrase!(
        "the rod of `{name}` lies {offset} from the middle, which is off this pin",
        name = station.name,
        offset = LENGTH.of(station.offset.abs()),
    );
    let hint = "lengthen the pin, or reduce the cylinder's `offset`";
    Err(block.pin().length.error(message).hint(hint).into())
}

fn check_webs(block: CrankshaftBlock, shape: &Shape) -> Fallible<()> {
    let web = block.web();
    if shape.web_width <= shape.main.bore.max(shape.pin.bore) {
        let message = "the web is no wider than the bore that runs through it";
        let hint = "`width` runs across the throw, and `thickness` along the shaft";
        return Err(web.width.error(message).hint(hint).into());
    }

    // Where journal and pin overlap far, the formula gives the webs a negative equivalent length.
    // If that outweighs those of journal and pin, the stiffness is negative in any material.
    let any_modulus = 1.0;
    if shape.torsional_stiffness(any_modulus) <= 0.0 {
        let message = "journal and pin overlap too far for Ker Wilson's formula";
        let hint = "check their diameters against the stroke";
        return Err(Diagnostic::error(web.span, message).hint(hint).into());
    }
    Ok(())
}

/// Throws that are not one span apart give a warning, or an error if they touch.
fn check_pitch(
    block: CrankshaftBlock,
    engine: &Engine,
    shape: &Shape,
    warnings: &mut Vec<Diagnostic>,
) -> Fallible<()> {
    let lineup = Lineup::of(engine);
    let position = |index: usize| engine.throws[index].position;
    let neighbours = lineup.throws.windows(2);
    let shortest_misfit = neighbours
        .map(|pair| (position(pair[1]) - position(pair[0])).abs())
        .filter(|pitch| (pitch / shape.span() - 1.0).abs() > PITCH_TOLERANCE)
        .reduce(f64::min);
    let Some(pitch) = shortest_misfit else {
        return Ok(());
    };

    let message = phrase!(
        "the engine's throws are {pitch} apart, but a journal, two webs and a pin make {span}",
        pitch = LENGTH.of(pitch),
        span = LENGTH.of(shape.span()),
    );
    if pitch <= shape.throw_length() {
        let hint = "that leaves no room for the main journal that each throw needs; change the \
                    lengths or the positions";
        return Err(Diagnostic::error(block.span, message).hint(hint).into());
    }

    let hint = "each throw is checked over the latter; change the lengths, or the throws' \
                `position`";
    warnings.push(Diagnostic::warning(block.span, message).hint(hint));
    Ok(())
}
