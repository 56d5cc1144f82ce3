//! Lengths and angles as a drawing gives them.

use crate::phrase::{Form, Phrase, phrase};
use crate::units::measure::{ANGLE, LENGTH};
use crate::units::{Digits, Measure};

const MILLIMETRES: Measure = LENGTH.shown(&[(0.0, "mm")]);

/// A length this near to a whole count of microns is off only by the conversion of its unit.
const WHOLE_MICRONS: f64 = 1e-6;

/// A length in metres, in millimetres without the unit. It is given to a micron if that is exact or
/// it is under a millimetre, and else to a hundredth.
pub fn millimetres(length: f64) -> Phrase {
    let microns = length * 1e6;
    let is_exact = (microns - microns.round()).abs() < WHOLE_MICRONS;
    let is_small = microns.abs() < 1000.0;
    let decimals = if is_exact || is_small { 3 } else { 2 };

    let form = Form::NumberAlone(Digits::AtMost(decimals));
    Phrase::figure(MILLIMETRES.of(length), form)
}

pub fn diameter(length: f64) -> Phrase {
    phrase!("⌀{size}", size = millimetres(length))
}

pub fn radius(length: f64) -> Phrase {
    phrase!("R{size}", size = millimetres(length))
}

pub fn degrees(angle: f64) -> Phrase {
    Phrase::rounded(ANGLE.of(angle), Digits::AtMost(2))
}
