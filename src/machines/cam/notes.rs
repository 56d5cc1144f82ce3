//! Words about a cam that stand in more than one place.

use super::declaration::CamBlock;
use super::lift::Derivative;
use super::motion::Motion;
use super::solve::Cam;
use crate::drawing::{degrees, millimetres};
use crate::phrase::{Form, Phrase, listed, phrase};
use crate::units::measure::LENGTH;

/// As in "the velocity of `feed` jumps at 0° and 90°".
pub fn jumps(
    block: CamBlock,
    derivative: Derivative,
    angles: impl IntoIterator<Item = f64>,
) -> Phrase {
    phrase!(
        "the {derivative} of `{name}` jumps at {angles}",
        derivative = derivative.name(),
        name = block.name,
        angles = listed(angles.into_iter().map(degrees), "and"),
    )
}

/// A sentence on how far apart the two followers of a conjugate pair are fixed.
pub fn follower_spread(cam: &Cam) -> Option<Phrase> {
    let [first, second] = &cam.discs[..] else {
        return None;
    };
    let spread =
        first.base_position() + second.base_position() + second.base_lift - first.base_lift;

    let parts = if first.follower.is_flat() {
        "faces"
    } else {
        cam.motion.choose("rollers' centres", "arms")
    };
    let apart = match cam.motion {
        Motion::Translating => phrase!("{length} apart in y", length = drawn_length(spread)),
        Motion::Oscillating => phrase!("{angle} apart", angle = degrees(spread)),
    };
    Some(phrase!(
        "The two discs have their x axes in line, and the follower's two {parts} are {apart}.",
        parts = Phrase::from(parts),
        apart,
    ))
}

/// A length with the digits of a drawing's dimension, and with the unit that those leave out.
pub fn drawn_length(length: f64) -> Phrase {
    let in_millimetres = LENGTH.shown(&[(0.0, "mm")]).of(length);
    phrase!(
        "{number} {unit}",
        number = millimetres(length),
        unit = Phrase::figure(in_millimetres, Form::UnitAlone),
    )
}
